//! Reads the continuation to see what will become of a value. Solving rests on this.
//!
//! Looking at the frames, and not at the source, finds an equation's context through calls, thunks and
//! higher-order functions alike.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::code::{
    Builtin, Code, Continuation, Entry, EntryId, Instruction, Opening, Operand, Operation, Procedure,
    Register, Slow, Target,
};
use crate::memory::{Header, Word};

/// How far to look, in frames and in calls.
const MOST_FRAMES: usize = 1 << 12;
const DEEPEST_CALL: u32 = 4;

/// The procedure, the first instruction, and the register of the first argument.
fn open(code: &Code, opening: Opening) -> (&Procedure, usize, Register) {
    let procedure = code.procedure(opening);
    match opening.resumption.map(|index| &procedure.resumptions[index as usize]) {
        Some(resumption) => (procedure, resumption.at, resumption.result),
        None => (procedure, 0, Register(0)),
    }
}

/// Whether the branch is sure to fail if `False` is returned to these frames.
pub(super) fn false_fails(code: &Code, frames: impl Iterator<Item = Header>) -> bool {
    let mut value = Word::FALSE;
    for frame in frames.take(MOST_FRAMES) {
        match code.entries[EntryId::of(frame).index()] {
            Entry::Builtin(Builtin::EqualNext) if value == Word::FALSE => {}
            Entry::Builtin(_) => return false,
            Entry::Code(opening) => {
                let (procedure, at, result) = open(code, opening);
                match fate(code, procedure, at, [(result, value)].into_iter().collect(), DEEPEST_CALL) {
                    Some(Fate::Fails) => return true,
                    Some(Fate::Returns(returned)) => value = returned,
                    None => return false,
                }
            }
        }
    }
    false
}

enum Fate {
    Fails,
    Returns(Word),
}

/// Runs code on the immediates in `known`, as long as nothing else matters.
fn fate(
    code: &Code,
    procedure: &Procedure,
    mut at: usize,
    mut known: FxHashMap<Register, Word>,
    depth: u32,
) -> Option<Fate> {
    loop {
        let instruction = &procedure.instructions[at];
        let get = |operand: Operand| match operand {
            Operand::Register(register) => known.get(&register).copied(),
            Operand::Constant(word) => word.is_immediate().then_some(word),
        };
        at += 1;
        let mut written = None;
        match *instruction {
            Instruction::Move { to, from } => written = get(from).map(|word| (to, word)),
            Instruction::Unpack { .. } | Instruction::Allocate { .. } => {}
            Instruction::Evaluate { slow: Slow::GiveUp(place), .. }
            | Instruction::Compute { slow: Slow::GiveUp(place), .. }
            | Instruction::Goto(place) => at = procedure.at(place),
            Instruction::Evaluate { register, .. } => _ = get(register.into())?,
            Instruction::Compute { operation, to, left, right, .. } => {
                written = Some((to, operation.on_immediates(get(left)?, get(right)?)?))
            }
            Instruction::Switch { value, ref table } => {
                at = procedure.at(table.place(get(value.into())?.constructor()))
            }
            Instruction::Call { target: Target::Known(entry), ref arguments, continuation } => {
                let Entry::Code(callee) = code.entries[entry.index()] else { return None };
                let arguments = (0..)
                    .zip(arguments)
                    .filter_map(|(at, &argument)| Some((Register(at), get(argument)?)))
                    .collect();
                match (fate(code, code.procedure(callee), 0, arguments, depth.checked_sub(1)?)?, continuation)
                {
                    (Fate::Returns(word), Continuation::Resume(index)) => {
                        written = Some((procedure.resumptions[index as usize].result, word))
                    }
                    (fate, _) => return Some(fate),
                }
            }
            Instruction::Return(value) | Instruction::Update { value, .. } => {
                return get(value).map(Fate::Returns);
            }
            Instruction::Fail => return Some(Fate::Fails),
            Instruction::Call { .. } | Instruction::Enter { .. } => return None,
        }
        instruction.for_each_write(|register| _ = known.remove(&register));
        known.extend(written);
    }
}

/// Whether a number that is returned to these frames seems to end up in an equation that must hold.
///
/// A wrong answer costs no result: the guess only comes later, or the equation is searched literally.
pub(super) fn feeds_equation(code: &Code, mut frames: impl Iterator<Item = Header>) -> bool {
    // The frames of calls that are yet to be made, innermost last.
    let mut planned: Vec<Header> = Vec::new();
    let mut callee: Option<(Opening, Vec<Register>)> = None;
    for _ in 0..MOST_FRAMES {
        let (opening, carriers) = match callee.take() {
            Some(callee) => callee,
            None => match planned
                .pop()
                .or_else(|| frames.next())
                .map(|frame| code.entries[EntryId::of(frame).index()])
            {
                Some(Entry::Code(opening)) => (opening, vec![open(code, opening).2]),
                Some(Entry::Builtin(Builtin::EqualLeft | Builtin::EqualRight)) => {
                    return false_fails(code, frames);
                }
                _ => return false,
            },
        };
        let (procedure, at, _) = open(code, opening);
        let mut carriers = Carriers(carriers.into_iter().collect());
        let Some(user) = first_use(procedure, at, &mut carriers) else { return false };
        if let Some(Continuation::Resume(index)) = user.continuation() {
            planned.push(procedure.resumptions[index as usize].frame());
        }
        match user {
            Instruction::Compute { .. } => return false_fails(code, planned.into_iter().rev().chain(frames)),
            Instruction::Call { target: Target::Known(entry), arguments, .. }
                if let Entry::Code(opening) = code.entries[entry.index()] =>
            {
                let carried = (0..).zip(arguments).filter(|(_, argument)| carriers.contains(argument));
                callee = Some((opening, carried.map(|(at, _)| Register(at)).collect()));
            }
            _ => {}
        }
    }
    true
}

/// The registers that hold a number or a sum with it.
struct Carriers(FxHashSet<Register>);

impl Carriers {
    fn contains(&self, operand: &Operand) -> bool {
        matches!(operand, Operand::Register(register) if self.0.contains(register))
    }
}

/// On some path from `at`, the first instruction that compares, passes or returns the number.
fn first_use<'a>(procedure: &'a Procedure, at: usize, carriers: &mut Carriers) -> Option<&'a Instruction> {
    let (mut pending, mut seen) = (vec![at], FxHashSet::default());
    while let Some(at) = pending.pop() {
        let instruction = &procedure.instructions[at];
        match instruction {
            _ if !seen.insert(at) => continue,
            Instruction::Move { to, from } if carriers.contains(from) => _ = carriers.0.insert(*to),
            Instruction::Compute { operation, to, left, right, slow: Slow::Call(_) }
                if carriers.contains(left) || carriers.contains(right) =>
            {
                if *operation == Operation::Equal {
                    return Some(instruction);
                }
                carriers.0.insert(*to);
            }
            Instruction::Call { target: Target::Known(_), arguments, .. }
                if arguments.iter().any(|argument| carriers.contains(argument)) =>
            {
                return Some(instruction);
            }
            Instruction::Return(value) | Instruction::Update { value, .. } if carriers.contains(value) => {
                return Some(instruction);
            }
            _ => {}
        }
        instruction.for_each_jump(|place| pending.push(procedure.at(place)));
        if instruction.falls_through() {
            pending.push(at + 1);
        }
    }
    None
}
