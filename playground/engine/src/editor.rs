//! What the page shows of the program while it is being written.

use std::sync::Arc;

use cumin::Cumin;
use cumin_core::editor::{self, CandidateKind, OpenFile};
use cumin_core::repl::{self, Completion};
use cumin_core::reports::translate::{self as translation, Stage};
use cumin_core::{Loaded, Source};
use frontend::{Name, Severity, Span};
use serde::Serialize;
use translate::Packaging;

use crate::File;
use crate::offsets::{self, Range};
use crate::transcript::{Attempt, Transcript};

/// Keeps the analysis of the file that was last asked about.
#[derive(Default)]
pub(crate) struct Editor(Option<Analysed>);

pub(crate) struct Analysed {
    file: File,
    analysis: Arc<dyn OpenFile>,
}

#[derive(Serialize)]
pub(crate) struct Problem {
    #[serde(flatten)]
    range: Range,
    severity: Severity,
    message: String,
}

#[derive(Serialize)]
pub(crate) struct Hover {
    #[serde(flatten)]
    range: Range,
    code: String,
    remarks: Vec<String>,
    /// The name, if it is a function's.
    function: Option<String>,
}

#[derive(Serialize)]
pub(crate) struct Candidate {
    label: String,
    /// One of CodeMirror's.
    r#type: &'static str,
    detail: String,
}

#[derive(Serialize)]
pub(crate) struct Words {
    from: usize,
    words: Vec<String>,
}

#[derive(Serialize)]
pub(crate) struct Verdict {
    name: String,
    /// The end of the signature.
    at: usize,
    verdict: &'static str,
    reason: String,
    r#type: String,
}

impl Editor {
    pub(crate) fn open(&mut self, file: File) -> &Analysed {
        self.0.take_if(|known| known.file != file);
        self.0.get_or_insert_with(|| Analysed {
            analysis: editor::open(file.dialect(), &file.name, file.text.clone()),
            file,
        })
    }
}

impl Analysed {
    pub(crate) fn problems(&self) -> Vec<Problem> {
        let problem = |it: editor::Problem| Problem {
            range: self.range(it.span),
            severity: it.severity,
            message: it.message,
        };
        self.analysis.problems().into_iter().map(problem).collect()
    }

    pub(crate) fn hover(&self, at: usize) -> Option<Hover> {
        let editor::Hover { span, code, remarks, function } =
            self.analysis.hover(offsets::byte(&self.file.text, at))?;
        Some(Hover {
            range: self.range(span),
            code,
            remarks,
            function: function.map(|_| self.file.text[span.range()].into()),
        })
    }

    pub(crate) fn completions(&self, at: usize) -> Vec<Candidate> {
        let candidate = |editor::Candidate { label, kind, detail }| {
            let r#type = match kind {
                CandidateKind::Function => "function",
                CandidateKind::Constructor => "enum",
                CandidateKind::Variable => "variable",
                CandidateKind::Type => "type",
                CandidateKind::Keyword => "keyword",
            };
            Candidate { label, r#type, detail: detail.unwrap_or_default() }
        };
        self.analysis.completions(offsets::byte(&self.file.text, at)).into_iter().map(candidate).collect()
    }

    /// For the prompt, where `typed` is the text before the cursor.
    pub(crate) fn entry_completions(&self, typed: &str) -> Words {
        let names: Vec<Name> =
            self.analysis.completions(0).iter().map(|it| it.label.as_str().into()).collect();
        match repl::complete(self.file.dialect(), &names, typed) {
            Completion::Words { start, words } => Words { from: offsets::units(&typed[..start]), words },
            Completion::Path => Words { from: 0, words: Vec::new() },
        }
    }

    pub(crate) fn formatted(&self) -> Option<String> {
        self.analysis.formatted()
    }

    pub(crate) fn verdicts(&self) -> Vec<Verdict> {
        let signatures = self.analysis.signatures();
        let functions: Vec<_> = signatures.iter().map(|(id, _)| *id).collect();
        let verdict = |(id, verdict): (_, editor::Verdict)| {
            let (_, signature) = signatures.iter().find(|it| it.0 == id)?;
            let name = self.file.text[signature.range()]
                .split(|c: char| c == ':' || c.is_whitespace())
                .next()?
                .into();
            let editor::Verdict { name: verdict, reason, ty, .. } = verdict;
            Some(Verdict { name, at: self.range(*signature).to, verdict, reason, r#type: ty })
        };
        self.analysis.verdicts(&functions, &mut || true).into_iter().filter_map(verdict).collect()
    }

    fn range(&self, span: Span) -> Range {
        offsets::range(&self.file.text, span)
    }
}

/// The text of a file in any encoding that the command line reads.
pub(crate) fn decode(name: &str, bytes: &[u8]) -> Attempt<String> {
    Transcript::attempt(|host| {
        let Source { sources, file } = Source::new(name, bytes);
        Ok(sources.text(host.accept::<Cumin, _>(&sources, file)?).trim_start_matches('\u{feff}').into())
    })
}

pub(crate) fn translation(file: &File, stage: Stage) -> Attempt<String> {
    Transcript::attempt(|host| {
        let loaded = Loaded::<Cumin>::open(host, Source::new(&file.name, file.text.as_bytes()), None)?;
        host.accept_generated(
            &loaded.sources,
            translation::program(&loaded.program, stage, Packaging::WithoutPrelude),
        )
    })
}
