//! The declarations of a file: as document symbols, and with their verdicts as inlay hints.

use std::ops::RangeInclusive;

use frontend::Span;
use frontend::typed::{Function, FunctionId, Origin};
use serde_json::{Value, json};

use super::document::Document;
use super::verdicts::Judged;

/// The protocol's `SymbolKind`.
#[derive(Clone, Copy)]
enum Kind {
    Data = 10,
    Function = 12,
    Constructor = 22,
}

impl<L: Judged> Document<L> {
    fn own_functions(&self) -> impl Iterator<Item = (FunctionId, &Function<L>)> {
        self.analysis.program.functions().filter(|(_, function)| function.origin == Origin::User)
    }

    pub fn symbols(&self) -> Vec<Value> {
        let symbol = |name: &str, kind: Kind, whole: Span, selection: Span| json!({ "name": name, "kind": kind as u8, "range": self.range(whole), "selectionRange": self.range(selection) });
        let mut symbols = Vec::new();
        for (_, data) in self.analysis.program.data.iter().filter(|(_, data)| data.origin == Origin::User) {
            let mut parent = symbol(&data.name, Kind::Data, data.span, self.name_of_data(data.span));
            parent["children"] = data
                .constructors
                .iter()
                .map(|it| symbol(&it.name, Kind::Constructor, it.span, it.span))
                .collect();
            symbols.push((data.span.start, parent));
        }
        for (_, function) in self.own_functions() {
            let mut entry = symbol(&function.name, Kind::Function, function.span, function.name_span);
            entry["detail"] = function.scheme.to_string().into();
            symbols.push((function.span.start, entry));
        }
        symbols.sort_by_key(|&(start, _)| start);
        symbols.into_iter().map(|(_, symbol)| symbol).collect()
    }

    /// Each verdict stands after the signature of its function.
    pub fn hints(&self, shown: RangeInclusive<u32>) -> Vec<Value> {
        let signature =
            |id| self.analysis.program[id].name_span.to(self.last_of_signature(&self.analysis.program[id]));
        let is_shown =
            |&id: &FunctionId| signature(id).start <= *shown.end() && signature(id).end >= *shown.start();
        let functions: Vec<_> = self.own_functions().map(|(id, _)| id).filter(is_shown).collect();
        let hints = self.verdicts(&functions).into_iter().map(|(id, verdict)| {
            json!({
                "position": self.range(signature(id)).end,
                "label": verdict.name,
                "tooltip": { "kind": "markdown", "value": verdict.explanation },
                "paddingLeft": true,
            })
        });
        hints.collect()
    }

    /// The token before the name of the definition, which is the next to start in the signature's column.
    fn last_of_signature(&self, function: &Function<L>) -> Span {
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
