//! Errors and warnings as data.

use std::fmt;
use std::ops::Range;

use frontend::{Colour, Sources};

/// An error or a warning. It displays as `cumin check` shows it, with its source lines.
///
/// ```
/// use cumin_toolchain::{Program, Severity};
///
/// let program = Program::new("zero :: Nat -> Nat\nzero n = 0")?;
/// let [warning] = program.warnings() else { unreachable!() };
/// assert_eq!(warning.severity, Severity::Warning);
/// let span = warning.span().unwrap();
/// assert_eq!((span.start.line, span.start.column, span.bytes.clone()), (2, 6, 24..25));
/// # Ok::<(), cumin_toolchain::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it stops the program from running.
    pub severity: Severity,
    /// One line.
    pub message: String,
    /// The place of the fault first, and then those that explain it. Empty for a fault with a file as a whole.
    pub labels: Vec<Label>,
    /// What to do about it.
    pub notes: Vec<String>,
    rendered: String,
}

/// How serious a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The program cannot run.
    Error,
    /// It runs, but perhaps not as meant.
    Warning,
    /// Nothing is wrong.
    Note,
}

/// A place that a [`Diagnostic`] points at.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The place.
    pub span: Span,
    /// What is said of it, which may be nothing.
    pub text: String,
}

/// A stretch of source text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Span {
    /// The name of the [`Source`](crate::Source), `<expression>`, or that of a prelude.
    pub file: String,
    /// Offsets into the text, after it was decoded to UTF-8.
    pub bytes: Range<usize>,
    /// Its first character.
    pub start: Position,
    /// Just past its last character.
    pub end: Position,
}

/// A place in source text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Position {
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1 in characters, with tab stops 8 apart.
    pub column: usize,
}

impl Diagnostic {
    /// The place of the fault.
    pub fn span(&self) -> Option<&Span> {
        self.labels.first().map(|label| &label.span)
    }

    pub(crate) fn all(diagnostics: &[frontend::Diagnostic], sources: &Sources) -> Vec<Diagnostic> {
        diagnostics.iter().map(|diagnostic| Diagnostic::new(diagnostic, sources)).collect()
    }

    fn new(diagnostic: &frontend::Diagnostic, sources: &Sources) -> Diagnostic {
        let labels = diagnostic.labels.iter();
        Diagnostic {
            severity: match diagnostic.severity {
                frontend::Severity::Error => Severity::Error,
                frontend::Severity::Warning => Severity::Warning,
                frontend::Severity::Note => Severity::Note,
            },
            message: diagnostic.message.clone(),
            labels: labels
                .filter_map(|it| Some(Label { span: Span::of(it.span, sources)?, text: it.text.clone() }))
                .collect(),
            notes: diagnostic.notes.clone(),
            rendered: sources.render(std::slice::from_ref(diagnostic), Colour::Plain).trim_end().into(),
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.rendered)
    }
}

impl Span {
    /// `None` for generated code.
    pub(crate) fn of(span: frontend::Span, sources: &Sources) -> Option<Span> {
        let position = |span| sources.location(span).map(|at| Position { line: at.line, column: at.column });
        let (start, end) = (position(span)?, position(frontend::Span { start: span.end, ..span })?);
        Some(Span { file: sources.name(span.file).into(), bytes: span.range(), start, end })
    }
}
