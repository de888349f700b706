//! What an editor shows of a file, however faulty it is. The language server and the playground present it.

mod completion;
mod document;
mod hover;
mod names;
mod outline;
mod verdicts;

use std::sync::Arc;

use cumin::Cumin;
use frontend::typed::FunctionId;
use frontend::{Dialect, FileId, Sources, Span};
use salt::Salt;

pub use completion::{Candidate, CandidateKind};
pub use document::Problem;
pub use hover::Hover;
pub use outline::{Symbol, SymbolKind};
pub use verdicts::Verdict;

use document::Document;

/// One version of a file of either language. Offsets count bytes. Only [`Self::verdicts`] may take long.
pub trait OpenFile: Send + Sync {
    fn dialect(&self) -> Dialect;

    fn source(&self) -> (&Sources, FileId);

    fn problems(&self) -> Vec<Problem>;

    fn hover(&self, offset: u32) -> Option<Hover>;

    /// `None` for a name of the prelude too, which is no file that an editor could open.
    fn definition(&self, offset: u32) -> Option<Span>;

    fn completions(&self, offset: u32) -> Vec<Candidate>;

    fn symbols(&self) -> Vec<Symbol>;

    /// The file's own functions, each with the span of its signature.
    fn signatures(&self) -> Vec<(FunctionId, Span)>;

    /// `None` if the text has a syntax error.
    fn formatted(&self) -> Option<String>;

    /// The verdicts of those `functions` that have one. Once `go_on` says no, the undecided ones stay `unknown`.
    fn verdicts(
        &self,
        functions: &[FunctionId],
        go_on: &mut dyn FnMut() -> bool,
    ) -> Vec<(FunctionId, Verdict)>;
}

pub fn open(dialect: Dialect, name: &str, text: String) -> Arc<dyn OpenFile> {
    match dialect {
        Dialect::Cumin => Arc::new(Document::<Cumin>::new(name, text)),
        Dialect::Salt => Arc::new(Document::<Salt>::new(name, text)),
    }
}

impl<L: frontend::Language> OpenFile for Document<L>
where
    Self: Send + Sync,
{
    fn dialect(&self) -> Dialect {
        L::DIALECT
    }

    fn source(&self) -> (&Sources, FileId) {
        (&self.sources, self.file)
    }

    fn problems(&self) -> Vec<Problem> {
        self.analysis.diagnostics.iter().map(|diagnostic| self.problem(diagnostic)).collect()
    }

    fn hover(&self, offset: u32) -> Option<Hover> {
        self.describe(offset)
    }

    fn definition(&self, offset: u32) -> Option<Span> {
        self.binder(offset).filter(|span| span.file == self.file)
    }

    fn completions(&self, offset: u32) -> Vec<Candidate> {
        self.candidates(offset)
    }

    fn symbols(&self) -> Vec<Symbol> {
        self.declarations()
    }

    fn signatures(&self) -> Vec<(FunctionId, Span)> {
        self.own_functions().map(|(id, it)| (id, it.name_span.to(self.last_of_signature(it)))).collect()
    }

    fn formatted(&self) -> Option<String> {
        frontend::format::<L>(&self.sources, self.file).value
    }

    fn verdicts(
        &self,
        functions: &[FunctionId],
        go_on: &mut dyn FnMut() -> bool,
    ) -> Vec<(FunctionId, Verdict)> {
        // The type of a SaLT function says all there is to say.
        let in_cumin = (self as &dyn std::any::Any).downcast_ref::<Document<Cumin>>();
        in_cumin.map_or_else(Vec::new, |document| document.judge(functions, go_on))
    }
}
