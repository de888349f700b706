//! Determinism verdicts for an open file. A function gets one only if no fault in the file can change it.

use std::ops::ControlFlow;

use cumin::Cumin;
use determinism::{Entry, Subject};
use frontend::typed::{FunctionId, Origin};

use super::document::Document;

pub struct Verdict {
    pub name: &'static str,
    /// A few words, with code in backquotes.
    pub reason: String,
    /// The type with only the sets that it needs.
    pub ty: String,
    /// The proof, or the branches for which there is none, as lines of plain text.
    pub argument: Option<String>,
}

impl Document<Cumin> {
    pub fn judge(
        &self,
        functions: &[FunctionId],
        go_on: &mut dyn FnMut() -> bool,
    ) -> Vec<(FunctionId, Verdict)> {
        let Some(sound) = self.sound_part.get_or_init(|| self.analysis.sound_part(&mut self.sources.clone()))
        else {
            return Vec::new();
        };
        let counterpart = |&id: &FunctionId| {
            let function = &self.analysis.program[id];
            let there =
                if function.origin == Origin::Prelude { id } else { *sound.visible.get(&function.name)? };
            (sound[there].name_span == function.name_span).then_some((id, there))
        };
        let (here, there): (Vec<_>, Vec<_>) = functions.iter().filter_map(counterpart).unzip();
        if there.is_empty() {
            return Vec::new();
        }
        let mut progress = |_| if go_on() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
        let report = determinism::analyse(sound, Subject::Functions(&there), &mut progress);
        let verdict = |Entry { verdict, ty, reason, doubt, .. }: &Entry| Verdict {
            name: verdict.name(),
            reason: reason.clone(),
            ty: ty.clone(),
            argument: verdict.proof().map(str::to_owned).or_else(|| doubt.clone()),
        };
        here.into_iter().zip(report.iter().flat_map(|report| report.entries()).map(verdict)).collect()
    }
}
