//! Gives each function its entries, and generates the code of those that a goal needs.

use rustc_hash::FxHashMap;

use super::generate::Generator;
use super::{Code, EntryId, Operand, Register};
use crate::core::{Definition, Expr, Function, Program, Term};
use crate::optimise::{Mode, Optimiser};

/// Functions up to this size are copied into their thunk and their closures, which spares a jump and a frame.
const MOST_FUSED: u32 = 60;

/// A way to run a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Routine {
    /// With its arguments.
    Direct(Function),
    /// As a thunk that holds its arguments.
    Thunk(Function),
    /// As a closure that holds this many of them, with the rest.
    Closure(Function, usize),
}

#[derive(Default)]
pub(crate) struct Linker {
    entries: FxHashMap<Routine, EntryId>,
    pending: Vec<(Routine, EntryId)>,
}

/// What generating code reads and writes.
pub(super) struct Context<'a> {
    pub program: &'a Program,
    pub code: &'a mut Code,
    pub mode: Mode,
    linker: &'a mut Linker,
}

impl Linker {
    /// The entry of a thunk for `goal`, which has no parameters and was optimised.
    pub fn link(
        &mut self,
        goal: Function,
        program: &Program,
        optimiser: &Optimiser,
        code: &mut Code,
    ) -> EntryId {
        let mut context = Context { program, code, mode: optimiser.mode, linker: self };
        let entry = context.entry(Routine::Thunk(goal));
        while let Some((routine, entry)) = context.linker.pending.pop() {
            context.generate(routine, entry, optimiser);
        }
        entry
    }
}

impl Context<'_> {
    pub fn entry(&mut self, routine: Routine) -> EntryId {
        *self.linker.entries.entry(routine).or_insert_with(|| {
            let entry = self.code.reserve();
            self.linker.pending.push((routine, entry));
            entry
        })
    }

    fn generate(&mut self, routine: Routine, entry: EntryId, optimiser: &Optimiser) {
        let (Routine::Direct(function) | Routine::Thunk(function) | Routine::Closure(function, _)) = routine;
        let Definition { parameters, mut body, .. } = optimiser.definition(function).clone();
        if body.size() > MOST_FUSED && routine != Routine::Direct(function) {
            body = Expr::Call(function, parameters.iter().copied().map(Term::from).collect()).into();
        }
        let generator = match routine {
            Routine::Direct(_) => {
                let mut generator = Generator::procedure(self, parameters.len());
                (0..)
                    .zip(parameters)
                    .for_each(|(at, local)| generator.bind(local, Operand::from(Register(at))));
                generator
            }
            Routine::Thunk(_) => Generator::thunk(self, &parameters),
            Routine::Closure(_, held) => {
                self.code.origins[entry.index()] = Some(function);
                let (held, given) = parameters.split_at(held);
                let mut generator = Generator::procedure(self, 1 + given.len());
                (1..).zip(given).for_each(|(at, &local)| generator.bind(local, Operand::from(Register(at))));
                let fields =
                    (1..).zip(held).map(|(at, &local)| (at, generator.register_for(local))).collect();
                generator.emit(super::Instruction::Unpack { node: Register(0), fields });
                generator
            }
        };
        generator.finish(entry, &body);
    }
}
