//! What an editor can know of a file, however faulty it is.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::{Meaning, Mention, Notes};
use crate::diagnostic::arrange;
use crate::load::{check_leniently, read};
use crate::syntax::{Declaration, Module};
use crate::typed::{FunctionId, Origin, Program};
use crate::{Diagnostic, FileId, Language, Sources, check_module};

pub struct Analysis<L: Language> {
    /// Has every declaration that could be read. It is not fit to run; [`Self::sound_part`] is.
    pub program: Program<L>,
    pub diagnostics: Vec<Diagnostic>,
    /// In source order.
    pub mentions: Vec<Mention>,
    module: Module<L>,
    unsound: Vec<FunctionId>,
}

pub fn analyse<L: Language>(sources: &mut Sources, file: FileId) -> Analysis<L> {
    let (parsed, mut notes) = (read(sources, file), Notes::default());
    let module = parsed.module.clone();
    let (program, diagnostics) = check_leniently(sources, parsed, None, Some(&mut notes));
    let Notes { mut mentions, unsound } = notes;
    mentions.sort_by_key(|mention| mention.span.start);
    Analysis { program, diagnostics: arrange(diagnostics), mentions, module, unsound }
}

impl<L: Language> Analysis<L> {
    /// The program without the functions that are faulty or may call one that is. The others mean the same
    /// however those are mended. `None` if a fault remains outside the functions.
    pub fn sound_part(&self, sources: &mut Sources) -> Option<Program<L>> {
        let own: Vec<_> = self.program.functions().filter(|(_, it)| it.origin == Origin::User).collect();
        let mut callers = FxHashMap::<_, Vec<_>>::default();
        for mention in &self.mentions {
            if let Meaning::Function(callee) = mention.meaning {
                let caller = own.partition_point(|(_, it)| it.span.start <= mention.span.start) - 1;
                callers.entry(callee).or_default().push(own[caller].0);
            }
        }
        let (mut waiting, mut dropped) = (self.unsound.clone(), FxHashSet::default());
        while let Some(id) = waiting.pop() {
            dropped.insert(&self.program[id].name);
            waiting.extend(callers.remove(&id).into_iter().flatten());
        }
        let mut module = self.module.clone();
        module
            .declarations
            .retain(|it| matches!(it, Declaration::Data(_)) || !dropped.contains(&it.name().name));
        check_module(sources, &module, None).value
    }
}
