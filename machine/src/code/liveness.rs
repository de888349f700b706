//! Works out, backwards, which registers each frame must save and how much each entry allocates.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Continuation, Instruction, Procedure, Register};

/// Fills in the resumptions and drops unused loads. Gives, for each instruction, the most words that are
/// allocated from there until control leaves the procedure.
pub(super) fn analyse(procedure: &mut Procedure) -> Vec<usize> {
    let Procedure { instructions, places, resumptions, .. } = procedure;
    let targets: FxHashSet<u32> = places.iter().copied().collect();
    let mut live_at: FxHashMap<u32, Vec<Register>> = FxHashMap::default();
    let mut allocations = vec![0; instructions.len() + 1];
    let mut live = BTreeSet::new();
    for (at, instruction) in instructions.iter_mut().enumerate().rev() {
        if !instruction.falls_through() {
            live.clear();
        } else if !matches!(instruction, Instruction::Call { .. }) {
            allocations[at] = allocations[at + 1];
        }
        match instruction {
            Instruction::Unpack { fields, .. } => fields.retain(|(_, register)| live.contains(register)),
            Instruction::Allocate { fields, .. } => allocations[at] += 1 + fields.len(),
            _ => {}
        }
        instruction.for_each_write(|register| _ = live.remove(&register));
        if let Some(Continuation::Resume(index)) = instruction.continuation() {
            let resumption = &mut resumptions[index as usize];
            live.remove(&resumption.result);
            resumption.saved = live.iter().copied().collect();
        }
        instruction.for_each_jump(|place| {
            let target = places[place.0 as usize];
            live.extend(&live_at[&target]);
            allocations[at] = allocations[at].max(allocations[target as usize]);
        });
        instruction.for_each_read(|register| _ = live.insert(register));
        if targets.contains(&(at as u32)) {
            live_at.insert(at as u32, live.iter().copied().collect());
        }
    }
    allocations
}
