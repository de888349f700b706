//! Errors and warnings as data.

mod render;
mod report;
mod wording;

use serde::Serialize;

use crate::Span;
use crate::limits::MAX_DIAGNOSTICS;

pub use render::Colour;
pub use report::Report;
pub use wording::nearest;
pub(crate) use wording::{capitalised, count, ordinal};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
    Note,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    /// The primary ones first.
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub text: String,
    pub primary: bool,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Diagnostic::new(Severity::Error, message.into())
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Diagnostic::new(Severity::Warning, message.into())
    }

    pub fn note(message: impl Into<String>) -> Self {
        Diagnostic::new(Severity::Note, message.into())
    }

    fn new(severity: Severity, message: String) -> Self {
        Diagnostic { severity, message, labels: Vec::new(), notes: Vec::new() }
    }

    /// Points at the fault.
    pub fn at(mut self, span: Span, text: impl Into<String>) -> Self {
        let primaries = self.labels.partition_point(|label| label.primary);
        self.labels.insert(primaries, Label { span, text: text.into(), primary: true });
        self
    }

    /// Points at something that explains the fault.
    pub fn also(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push(Label { span, text: text.into(), primary: false });
        self
    }

    /// Says what to do, below the source.
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    /// Says what to do, and shows it.
    pub(crate) fn example(self, text: &str, code: &str) -> Self {
        self.help(code.lines().fold(format!("{text}:"), |note, line| format!("{note}\n    {line}")))
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.span)
    }
}

/// What a phase made, and everything it has to say.
#[derive(Clone, Debug)]
#[must_use]
pub struct Outcome<T> {
    /// `None` exactly if there is an error.
    pub value: Option<T>,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
}

impl<T> Outcome<T> {
    pub(crate) fn new(value: T, diagnostics: Vec<Diagnostic>) -> Self {
        let value = (!diagnostics.iter().any(Diagnostic::is_error)).then_some(value);
        Outcome { value, diagnostics: arrange(diagnostics) }
    }

    pub(crate) fn failure(error: Diagnostic) -> Self {
        Outcome { value: None, diagnostics: vec![error] }
    }

    /// Goes on to the next phase unless there is an error.
    pub fn and_then<U>(self, next: impl FnOnce(T) -> Outcome<U>) -> Outcome<U> {
        let Outcome { value, mut diagnostics } = self;
        let value = value.map(next).and_then(|outcome| {
            diagnostics.extend(outcome.diagnostics);
            outcome.value
        });
        Outcome { value, diagnostics }
    }

    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Outcome<U> {
        Outcome { value: self.value.map(change), diagnostics: self.diagnostics }
    }

    /// The value without its warnings, or else all diagnostics.
    pub fn into_result(self) -> Result<T, Vec<Diagnostic>> {
        self.value.ok_or(self.diagnostics)
    }
}

/// Sorts by place, and replaces a flood by its count.
pub(crate) fn arrange(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|diagnostic| diagnostic.span().map(|span| span.start));
    for (severity, noun) in [(Severity::Error, "more error"), (Severity::Warning, "more warning")] {
        let mut seen = 0;
        diagnostics.retain(|diagnostic| {
            seen += usize::from(diagnostic.severity == severity);
            diagnostic.severity != severity || seen <= MAX_DIAGNOSTICS
        });
        if seen > MAX_DIAGNOSTICS {
            diagnostics
                .push(Diagnostic::new(severity, format!("and {}", count(seen - MAX_DIAGNOSTICS, noun))));
        }
    }
    diagnostics
}
