//! A checked program with its sources, and the expressions that are asked of it.

use std::any::Any;
use std::sync::Arc;

use cumin::Cumin;
use frontend::diagnostic::nearest;
use frontend::typed::{Expr, FunctionId, Origin, Program};
use frontend::{Diagnostic, FileId, Language, Name, Outcome, Prelude, Sources};

use crate::failure::{Failure, Fallible};
use crate::host::Host;

/// A file that has been read and decoded, with what there is to say about its encoding.
pub struct Source {
    pub sources: Sources,
    pub file: Outcome<FileId>,
}

impl Source {
    pub fn new(name: &str, bytes: &[u8]) -> Source {
        let mut sources = Sources::default();
        Source { file: sources.add_bytes(name, bytes), sources }
    }

    /// For a program that is just the prelude.
    pub fn empty() -> Source {
        Source::new("<no file>", &[])
    }
}

#[derive(Clone)]
pub struct Loaded<L: Language> {
    pub sources: Sources,
    pub program: Arc<Program<L>>,
}

/// A checked expression.
pub struct Question<L: Language> {
    /// The program's, and the text of the expression.
    pub sources: Sources,
    pub program: Arc<Program<L>>,
    pub expr: Expr<L>,
    pub text: String,
}

impl<L: Language> Question<L> {
    /// For a `feature` that SaLT lacks.
    pub fn as_cumin(&self, feature: &str) -> Fallible<&Question<Cumin>> {
        only_in_cumin(self, feature)
    }
}

impl<L: Language> Loaded<L> {
    pub fn new(sources: Sources, program: Program<L>) -> Self {
        Loaded { sources, program: Arc::new(program) }
    }

    pub fn open(
        host: &dyn Host,
        Source { mut sources, file }: Source,
        prelude: Option<Prelude>,
    ) -> Fallible<Self> {
        let outcome = file.and_then(|file| frontend::load(&mut sources, file, prelude));
        let program = host.accept::<L, _>(&sources, outcome)?;
        Ok(Loaded::new(sources, program))
    }

    pub fn ask(&self, host: &dyn Host, text: &str) -> Fallible<Question<L>> {
        let (sources, expr) = self.check(host, text, frontend::load_expression)?;
        Ok(Question { sources, program: self.program.clone(), expr, text: text.into() })
    }

    /// The functions that are not the prelude's, in the order of the source.
    pub fn own_functions(&self) -> Vec<FunctionId> {
        self.program.functions().filter(|(_, it)| it.origin == Origin::User).map(|(id, _)| id).collect()
    }

    /// Checks an expression. An unused variable in a one-off question is not worth a warning.
    pub fn check<T>(
        &self,
        host: &dyn Host,
        text: &str,
        checker: impl FnOnce(&Sources, FileId, &Program<L>) -> Outcome<T>,
    ) -> Fallible<(Sources, T)> {
        let mut sources = self.sources.clone();
        let file = sources.add("<expression>", text);
        let mut outcome = checker(&sources, file, &self.program);
        outcome.diagnostics.retain(Diagnostic::is_error);
        let checked = host.accept::<L, _>(&sources, outcome)?;
        Ok((sources, checked))
    }

    pub fn find_function(&self, name: &str) -> Option<FunctionId> {
        self.program.visible.get(&frontend::lex::normalise(name.trim())).copied()
    }

    pub fn function(&self, name: &str) -> Fallible<FunctionId> {
        self.find_function(name).ok_or_else(|| {
            let hint = did_you_mean(name, self.program.visible.keys().map(|name| &**name));
            Failure::Input(format!("there is no function `{name}`{hint}"))
        })
    }

    /// Everything that an expression may name.
    pub fn names(&self) -> Vec<Name> {
        let program = &self.program;
        let data = program.data.iter().flat_map(|(_, data)| {
            std::iter::once(&data.name).chain(data.constructors.iter().map(|constructor| &constructor.name))
        });
        program.visible.keys().chain(data).cloned().collect()
    }

    /// For a `feature` that SaLT lacks.
    pub fn as_cumin(&self, feature: &str) -> Fallible<&Loaded<Cumin>> {
        only_in_cumin(self, feature)
    }
}

fn only_in_cumin<'a, T: Any>(value: &'a dyn Any, feature: &str) -> Fallible<&'a T> {
    value.downcast_ref().ok_or_else(|| Failure::Usage(format!("{feature} is for CuMin only")))
}

/// The end of a message about an unknown name; empty if nothing is near.
pub fn did_you_mean<'a>(typo: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    nearest(typo, names).map(|name| format!("; did you mean `{name}`?")).unwrap_or_default()
}
