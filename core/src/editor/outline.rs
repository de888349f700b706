//! The declarations of a file, and where their parts stand.

use frontend::typed::{Function, FunctionId, Origin};
use frontend::{Language, Span};

use super::document::Document;

pub struct Symbol {
    pub name: String,
    pub kind: SymbolKind,
    pub detail: Option<String>,
    pub whole: Span,
    pub name_span: Span,
    pub children: Vec<Symbol>,
}

#[derive(Clone, Copy)]
pub enum SymbolKind {
    Data,
    Function,
    Constructor,
}

impl<L: Language> Document<L> {
    pub fn own_functions(&self) -> impl Iterator<Item = (FunctionId, &Function<L>)> {
        self.analysis.program.functions().filter(|(_, function)| function.origin == Origin::User)
    }

    pub fn declarations(&self) -> Vec<Symbol> {
        let symbol = |name: &str, kind, whole, name_span| Symbol {
            name: name.into(),
            kind,
            detail: None,
            whole,
            name_span,
            children: Vec::new(),
        };
        let mut symbols = Vec::new();
        for (_, data) in self.analysis.program.data.iter().filter(|(_, data)| data.origin == Origin::User) {
            let constructors = data.constructors.iter();
            symbols.push(Symbol {
                children: constructors
                    .map(|it| symbol(&it.name, SymbolKind::Constructor, it.span, it.span))
                    .collect(),
                ..symbol(&data.name, SymbolKind::Data, data.span, self.name_of_data(data.span))
            });
        }
        for (_, function) in self.own_functions() {
            symbols.push(Symbol {
                detail: Some(function.scheme.to_string()),
                ..symbol(&function.name, SymbolKind::Function, function.span, function.name_span)
            });
        }
        symbols.sort_by_key(|symbol| symbol.whole.start);
        symbols
    }

    /// The token before the name of the definition, which is the next to start in the signature's column.
    pub fn last_of_signature(&self, function: &Function<L>) -> Span {
        let column = |span| self.sources.location(span).map(|location| location.column);
        let first = self.tokens.partition_point(|(span, _)| span.start < function.span.start);
        let tokens = self.tokens[first..].iter().map(|&(span, _)| span).skip(1);
        let is_definition =
            |span| self.name(span) == function.name && column(span) == column(function.name_span);
        tokens
            .take_while(|&span| span.end <= function.span.end && !is_definition(span))
            .last()
            .unwrap_or(function.name_span)
    }
}
