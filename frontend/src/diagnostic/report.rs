//! Diagnostics for other programs: the entries of `check --format json`.

use serde::Serialize;

use super::{Diagnostic, Label, Severity};
use crate::{Location, Sources, Span, printable};

#[derive(Clone, Debug, Serialize)]
pub struct Report {
    pub severity: Severity,
    pub message: String,
    /// Left out where the fault is with a file as a whole.
    #[serde(flatten)]
    place: Option<Place>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    related: Vec<Place>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notes: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
struct Place {
    file: String,
    line: usize,
    column: usize,
    /// Just past the last character.
    end_line: usize,
    end_column: usize,
    #[serde(skip_serializing_if = "String::is_empty")]
    label: String,
}

impl Sources {
    pub fn report(&self, diagnostic: &Diagnostic) -> Report {
        let mut places = diagnostic.labels.iter().filter_map(|label| self.place(label));
        Report {
            severity: diagnostic.severity,
            message: printable(&diagnostic.message).into(),
            place: places.next(),
            related: places.collect(),
            notes: diagnostic.notes.iter().map(|note| printable(note).into()).collect(),
        }
    }

    fn place(&self, &Label { span, ref text, .. }: &Label) -> Option<Place> {
        let Location { line, column } = self.location(span)?;
        let end = self.location(Span { start: span.end, ..span })?;
        let (file, label) = (self.name(span.file).into(), printable(text).into());
        Some(Place { file, line, column, end_line: end.line, end_column: end.column, label })
    }
}
