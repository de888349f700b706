//! What has gone wrong so far, and what not to complain about again because of it.

use rustc_hash::FxHashSet;

use crate::diagnostic::nearest;
use crate::limits::MAX_DIAGNOSTICS;
use crate::syntax::Identifier;
use crate::{Diagnostic, Name, Span};

#[derive(Default)]
pub(crate) struct Faults {
    diagnostics: Vec<Diagnostic>,
    errors: usize,
    /// Names that a declaration with a syntax error may have meant to declare.
    doubtful: FxHashSet<Name>,
    /// Names that are declared twice, so that no use of them can be judged.
    ambiguous: FxHashSet<Name>,
    errors_before_declaration: usize,
    /// The messages given in this declaration, each with the place that caused it, if that is not its own.
    given: FxHashSet<(String, Option<Span>)>,
    is_muted: bool,
}

impl Faults {
    pub fn doubting(doubtful: FxHashSet<Name>) -> Self {
        Faults { doubtful, ..Faults::default() }
    }

    pub fn into_diagnostics(self) -> Vec<Diagnostic> {
        self.diagnostics
    }

    pub(super) fn start_declaration(&mut self) {
        (self.errors_before_declaration, self.is_muted) = (self.errors, false);
        self.given = FxHashSet::default();
    }

    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        self.errors += usize::from(diagnostic.is_error());
        if !self.is_muted {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Reports a mistake that may show in several places of a declaration only at the first.
    pub(super) fn report_once(&mut self, error: Diagnostic, cause: Option<Span>) {
        if self.given.insert((error.message.clone(), cause)) { self.report(error) } else { self.errors += 1 }
    }

    /// Keeps quiet about the rest of this declaration.
    pub(super) fn mute(&mut self) {
        self.is_muted = true;
    }

    pub(super) fn errors(&self) -> usize {
        self.errors
    }

    pub(super) fn declaration_has_errors(&self) -> bool {
        self.errors > self.errors_before_declaration
    }

    /// Each error may cost as much as its types are large, so checking gives up where no one would read on.
    pub(super) fn is_declaration_hopeless(&self) -> bool {
        self.errors - self.errors_before_declaration >= MAX_DIAGNOSTICS
    }

    pub(super) fn is_doubtful(&self, name: &str) -> bool {
        self.doubtful.contains(name)
    }

    pub(super) fn is_ambiguous(&self, name: &str) -> bool {
        self.ambiguous.contains(name)
    }

    pub(super) fn make_ambiguous(&mut self, name: &Name) {
        self.ambiguous.insert(name.clone());
    }

    /// The name that `typo` may stand for. The search is costly, so it is left out where no one will read it.
    pub(super) fn suggest<'a>(
        &self,
        typo: &str,
        names: impl IntoIterator<Item = &'a str>,
    ) -> Option<&'a str> {
        (self.errors < MAX_DIAGNOSTICS).then(|| nearest(typo, names)).flatten()
    }

    /// Reports each name that occurs again in `names`, which are each a `what`.
    pub(super) fn require_distinct(&mut self, names: &[Identifier], what: &str, advice: &str) {
        if names.len() < 2 {
            return;
        }
        let mut seen = rustc_hash::FxHashMap::default();
        for Identifier { name, span } in names.iter().filter(|name| !name.is_wildcard()) {
            if let Some(first) = seen.insert(name, *span) {
                let error = Diagnostic::error(format!("`{name}` is the name of two {what}"));
                self.report_once(error.at(*span, "the second").also(first, "the first").help(advice), None);
            }
        }
    }
}

/// The error for a second declaration of a name.
pub(super) fn declared_twice(what: &str, second: &Identifier, first: Span) -> Diagnostic {
    Diagnostic::error(format!("the {what} `{}` is declared twice", second.name))
        .at(second.span, "the second declaration")
        .also(first, "the first")
        .help("rename or remove one of them")
}
