//! An open file, with all that is known of it.

use std::cell::OnceCell;

use cumin::Cumin;
use frontend::lex::{self, Class};
use frontend::typed::Program;
use frontend::{Analysis, Diagnostic, Dialect, FileId, Language, Severity, Sources, Span};
use salt::Salt;
use serde_json::{Value, json};

use super::protocol::{Position, Query, Range};
use super::verdicts::Judged;

/// A [`Document`] of either language.
pub(super) trait Service {
    fn dialect(&self) -> Dialect;
    fn diagnostics(&self) -> Vec<Value>;
    fn answer(&self, query: Query) -> Value;
}

pub(super) fn open(dialect: Dialect, uri: &str, text: String) -> Box<dyn Service> {
    match dialect {
        Dialect::Cumin => Box::new(Document::<Cumin>::new(uri, text)),
        Dialect::Salt => Box::new(Document::<Salt>::new(uri, text)),
    }
}

pub(super) struct Document<L: Language> {
    pub sources: Sources,
    pub file: FileId,
    pub analysis: Analysis<L>,
    /// Without the comments.
    pub tokens: Vec<(Span, Class)>,
    pub sound_part: OnceCell<Option<Program<L>>>,
}

impl<L: Language> Document<L> {
    fn new(uri: &str, text: String) -> Self {
        let mut sources = Sources::default();
        let file = sources.add(uri, text);
        let analysis = frontend::analyse(&mut sources, file);
        let tokens =
            lex::highlight(sources.text(file)).into_iter().filter(|(_, class)| *class != Class::Comment);
        let tokens = tokens.map(|(range, class)| (Span::new(file, range), class)).collect();
        Document { sources, file, analysis, tokens, sound_part: OnceCell::new() }
    }

    pub fn offset(&self, position: Position) -> u32 {
        position.offset(&self.sources, self.file) as u32
    }

    pub fn range(&self, span: Span) -> Range {
        Range::of(&self.sources, span)
    }

    /// `None` for a place in the prelude, which is no file that an editor could open.
    pub fn location(&self, span: Span) -> Option<Value> {
        (span.file == self.file)
            .then(|| json!({ "uri": self.sources.name(self.file), "range": self.range(span) }))
    }

    fn diagnostic(&self, diagnostic: &Diagnostic) -> Value {
        let primary = diagnostic.labels.first().filter(|label| label.span.file == self.file);
        let details = primary
            .map(|label| &label.text)
            .into_iter()
            .chain(&diagnostic.notes)
            .filter(|text| !text.is_empty());
        let related = diagnostic.labels.iter().skip(1).filter_map(|label| {
            Some(json!({ "location": self.location(label.span)?, "message": label.text }))
        });
        json!({
            "range": primary.map(|label| self.range(label.span)).unwrap_or_default(),
            "severity": match diagnostic.severity { Severity::Error => 1, Severity::Warning => 2, Severity::Note => 3 },
            "source": L::DIALECT.extension(),
            "message": details.fold(diagnostic.message.clone(), |message, detail| message + "\n" + detail),
            "relatedInformation": related.collect::<Vec<_>>(),
        })
    }

    /// One edit of the whole text, or none if it is formatted already or has a syntax error.
    fn formatting(&self) -> Vec<Value> {
        let text = self.sources.text(self.file);
        let formatted =
            frontend::format::<L>(&self.sources, self.file).value.filter(|formatted| formatted != text);
        let whole = self.range(Span::new(self.file, 0..text.len()));
        formatted.into_iter().map(|formatted| json!({ "range": whole, "newText": formatted })).collect()
    }
}

impl<L: Judged> Service for Document<L> {
    fn dialect(&self) -> Dialect {
        L::DIALECT
    }

    fn diagnostics(&self) -> Vec<Value> {
        self.analysis.diagnostics.iter().map(|diagnostic| self.diagnostic(diagnostic)).collect()
    }

    fn answer(&self, query: Query) -> Value {
        match query {
            Query::Hover(position) => self.hover(self.offset(position)).into(),
            Query::Definition(position) => self.definition(self.offset(position)).into(),
            Query::Completion(position) => self.completions(self.offset(position)).into(),
            Query::Symbols => self.symbols().into(),
            Query::Formatting => self.formatting().into(),
            Query::Hints(range) => self.hints(self.offset(range.start)..=self.offset(range.end)).into(),
        }
    }
}
