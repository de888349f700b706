//! An open file, with all that is known of it.

use std::sync::OnceLock;

use frontend::lex::{self, Class};
use frontend::typed::Program;
use frontend::{Analysis, Diagnostic, FileId, Language, Severity, Sources, Span};

pub(super) struct Document<L: Language> {
    pub sources: Sources,
    pub file: FileId,
    pub analysis: Analysis<L>,
    /// Without the comments.
    pub tokens: Vec<(Span, Class)>,
    pub sound_part: OnceLock<Option<Program<L>>>,
}

/// A diagnostic whose places all lie in the file.
pub struct Problem {
    pub severity: Severity,
    pub span: Span,
    /// With its label and its notes, a line each.
    pub message: String,
    pub related: Vec<(Span, String)>,
}

impl<L: Language> Document<L> {
    pub fn new(name: &str, text: String) -> Self {
        let mut sources = Sources::default();
        let file = sources.add(name, text);
        let analysis = frontend::analyse(&mut sources, file);
        let tokens =
            lex::highlight(sources.text(file)).into_iter().filter(|(_, class)| *class != Class::Comment);
        let tokens = tokens.map(|(range, class)| (Span::new(file, range), class)).collect();
        Document { sources, file, analysis, tokens, sound_part: OnceLock::new() }
    }

    pub fn problem(&self, diagnostic: &Diagnostic) -> Problem {
        let primary = diagnostic.labels.first().filter(|label| label.span.file == self.file);
        let details = primary.map(|label| &label.text).into_iter().chain(&diagnostic.notes);
        let related = diagnostic.labels.iter().skip(1).filter(|label| label.span.file == self.file);
        Problem {
            severity: diagnostic.severity,
            span: primary.map_or(Span::new(self.file, 0..0), |label| label.span),
            message: details
                .filter(|text| !text.is_empty())
                .fold(diagnostic.message.clone(), |message, detail| message + "\n" + detail),
            related: related.map(|label| (label.span, label.text.clone())).collect(),
        }
    }
}
