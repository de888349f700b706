//! What a stress test asserts before each instruction: the kinds and bounds that well-typed code guarantees.

use crate::code::{Code, Instruction, Operand, Target};
use crate::core::Operation;
use crate::memory::{Kind, Word};

fn is_constructor(word: Word) -> bool {
    if word.is_immediate() { word.as_nat().is_none() } else { word.has_kind(Kind::Constructor) }
}

/// An unbound cell may stand for a number, and may have been bound since it was evaluated.
fn is_number(word: Word) -> bool {
    let word = word.followed();
    word.as_nat().is_some() || word.has_kind(Kind::Big) || word.has_kind(Kind::Variable)
}

pub(super) fn check_operands(instruction: &Instruction, code: &Code, get: impl Fn(Operand) -> Word) {
    let is_sound = match *instruction {
        Instruction::Unpack { node, ref fields } => {
            let node = get(node.into());
            let has = |index: u32| (index as usize) < node.header().field_count(&code.layouts);
            // A thunk that has just been entered may be busy, and its header then no longer names its code.
            !node.is_immediate() && (node.has_kind(Kind::Busy) || fields.iter().all(|&(index, _)| has(index)))
        }
        Instruction::Switch { value, .. } => is_constructor(get(value.into())),
        Instruction::Compute { operation, left, right, .. } => {
            operation == Operation::Equal || is_number(get(left)) && is_number(get(right))
        }
        Instruction::Call { target: Target::Closure(closure), .. } => get(closure).has_kind(Kind::Closure),
        Instruction::Enter { cell, .. } => get(cell.into()).has_kind(Kind::Thunk),
        _ => true,
    };
    assert!(is_sound, "{instruction:?} has an operand of the wrong kind, so the core program is ill-typed");
}
