//! Determinism verdicts for an open file. A function gets one only if no fault in the file can change it.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use cumin::Cumin;
use determinism::{Entry, Subject};
use frontend::Language;
use frontend::typed::{FunctionId, Origin, Program};
use salt::Salt;

use super::document::Document;

const PATIENCE: Duration = Duration::from_secs(1);

pub(super) struct Verdict {
    pub name: &'static str,
    /// In Markdown.
    pub explanation: String,
}

pub(super) trait Judged: Language {
    /// A verdict for each of `functions`, or none at all.
    fn judge(program: &Program<Self>, functions: &[FunctionId]) -> Vec<Verdict>;
}

impl Judged for Cumin {
    fn judge(program: &Program<Cumin>, functions: &[FunctionId]) -> Vec<Verdict> {
        // Giving up on counterexamples leaves a verdict `unknown`, which is never false.
        let started = Instant::now();
        let mut go_on =
            |_| if started.elapsed() < PATIENCE { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
        let report = determinism::analyse(program, Subject::Functions(functions), &mut go_on);
        let verdict = |Entry { verdict, ty, reason, .. }: &Entry| Verdict {
            name: verdict.name(),
            explanation: format!("**{}**: {reason}\n\nWith only the sets it needs: `{ty}`", verdict.name()),
        };
        report.iter().flat_map(|report| report.entries()).map(verdict).collect()
    }
}

/// The type of a SaLT function says all there is to say.
impl Judged for Salt {
    fn judge(_: &Program<Salt>, _: &[FunctionId]) -> Vec<Verdict> {
        Vec::new()
    }
}

impl<L: Judged> Document<L> {
    pub fn verdicts(&self, functions: &[FunctionId]) -> Vec<(FunctionId, Verdict)> {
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
        here.into_iter().zip(L::judge(sound, &there)).collect()
    }
}
