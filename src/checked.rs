//! What the programs of both languages have in common.

use cumin_core::{Loaded, Question};
use frontend::Language;

use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::source::Source;

#[derive(Clone)]
pub(crate) struct Checked<L: Language> {
    pub loaded: Loaded<L>,
    pub warnings: Vec<Diagnostic>,
}

impl<L: Language> Checked<L> {
    pub(crate) fn load(source: &Source) -> Result<Self, Error> {
        let cumin_core::Source { mut sources, file } = source.decode();
        let outcome = file.and_then(|file| frontend::load(&mut sources, file, source.prelude));
        let warnings = Diagnostic::all(&outcome.diagnostics, &sources);
        let program = Error::unless(outcome, &sources)?;
        Ok(Checked { loaded: Loaded::new(sources, program), warnings })
    }

    pub(crate) fn ask(&self, expression: &str) -> Result<Question<L>, Error> {
        let (mut sources, program) = (self.loaded.sources.clone(), self.loaded.program.clone());
        let file = sources.add_bytes("<expression>", expression.as_bytes());
        let goal = file.and_then(|file| frontend::load_expression(&sources, file, &program));
        Ok(Question { expr: Error::unless(goal, &sources)?, sources, program, text: expression.into() })
    }

    pub(crate) fn type_of(&self, expression: &str) -> Result<String, Error> {
        let mut sources = self.loaded.sources.clone();
        let file = sources.add_bytes("<expression>", expression.as_bytes());
        let scheme = file.and_then(|file| frontend::type_of(&sources, file, &self.loaded.program));
        Ok(Error::unless(scheme, &sources)?.to_string())
    }
}
