//! A checked program with its sources, and the expressions that are asked of it.

use std::any::Any;

use cumin::Cumin;
use frontend::diagnostic::nearest;
use frontend::typed::{Expr, FunctionId, Program};
use frontend::{Diagnostic, FileId, Language, Name, Outcome, Sources};

use crate::arguments::Input;
use crate::failure::{Failure, Fallible};
use crate::{files, terminal};

/// Only `check` shows more warnings than this.
const MOST_WARNINGS: usize = 3;

pub(crate) struct Loaded<L: Language> {
    pub(crate) sources: Sources,
    pub(crate) program: Program<L>,
}

/// A checked expression.
pub(crate) struct Question<'a, L: Language> {
    /// The program's, and the text of the expression.
    pub(crate) sources: Sources,
    pub(crate) program: &'a Program<L>,
    pub(crate) expr: Expr<L>,
}

impl<L: Language> Loaded<L> {
    /// Without a file, the program is just the prelude.
    pub(crate) fn open(input: &Input) -> Fallible<Self> {
        let mut sources = Sources::default();
        let prelude = input.prelude.of::<L>()?;
        let outcome = files::read_or_nothing(&mut sources, input.file.as_deref(), L::DIALECT)?
            .and_then(|file| frontend::load(&mut sources, file, prelude));
        Ok(Loaded { program: accept::<L, _>(&sources, outcome)?, sources })
    }

    pub(crate) fn ask(&self, text: &str) -> Fallible<Question<'_, L>> {
        let (sources, expr) = self.check(text, frontend::load_expression)?;
        Ok(Question { sources, program: &self.program, expr })
    }

    /// Checks an expression. An unused variable in a one-off question is not worth a warning.
    pub(crate) fn check<T>(
        &self,
        text: &str,
        checker: impl FnOnce(&Sources, FileId, &Program<L>) -> Outcome<T>,
    ) -> Fallible<(Sources, T)> {
        let mut sources = self.sources.clone();
        let file = sources.add("<expression>", text);
        let mut outcome = checker(&sources, file, &self.program);
        outcome.diagnostics.retain(Diagnostic::is_error);
        let checked = accept::<L, _>(&sources, outcome)?;
        Ok((sources, checked))
    }

    pub(crate) fn find_function(&self, name: &str) -> Option<FunctionId> {
        self.program.visible.get(&frontend::lex::normalise(name.trim())).copied()
    }

    pub(crate) fn function(&self, name: &str) -> Fallible<FunctionId> {
        self.find_function(name).ok_or_else(|| {
            let hint = did_you_mean(name, self.program.visible.keys().map(|name| &**name));
            Failure::Input(format!("there is no function `{name}`{hint}"))
        })
    }

    /// Everything that an expression may name.
    pub(crate) fn names(&self) -> Vec<Name> {
        let program = &self.program;
        let data = program.data.iter().flat_map(|(_, data)| {
            std::iter::once(&data.name).chain(data.constructors.iter().map(|constructor| &constructor.name))
        });
        program.visible.keys().chain(data).cloned().collect()
    }

    /// For a `feature` that SaLT lacks.
    pub(crate) fn as_cumin(&self, feature: &str) -> Fallible<&Loaded<Cumin>> {
        let loaded = (self as &dyn Any).downcast_ref();
        loaded.ok_or_else(|| Failure::Usage(format!("{feature} is for CuMin only")))
    }
}

/// Shows what a phase has to say, and goes on unless that includes an error. A warning gets only a line here.
pub(crate) fn accept<L: Language, T>(sources: &Sources, outcome: Outcome<T>) -> Fallible<T> {
    let (errors, warnings): (Vec<_>, Vec<_>) =
        outcome.diagnostics.into_iter().partition(Diagnostic::is_error);
    for warning in warnings.iter().take(MOST_WARNINGS) {
        let place = warning.span().and_then(|span| Some((sources.name(span.file), sources.location(span)?)));
        let place = place.map(|(file, at)| format!("{file}:{}:{}: ", at.line, at.column)).unwrap_or_default();
        terminal::warning(&(place + &warning.message));
    }
    if warnings.len() > MOST_WARNINGS {
        terminal::note(&format!("there are more warnings, which `{} check` shows", L::DIALECT.extension()));
    }
    terminal::show(sources, &errors);
    outcome.value.ok_or(Failure::Reported)
}

/// The end of a message about an unknown name; empty if nothing is near.
pub(crate) fn did_you_mean<'a>(typo: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    nearest(typo, names).map(|name| format!("; did you mean `{name}`?")).unwrap_or_default()
}
