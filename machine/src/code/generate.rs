//! From core terms to flat code: the terms whose value is needed now. `lazy` has the others.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::link::{Context, Routine};
use super::{
    Builtin, Continuation, EntryId, Instruction, Operand, Place, Procedure, Register, Resumption, Slow,
    Table, TableArm, Target,
};
use crate::core::{Case, Expr, Local, Operation, Term, grow};
use crate::memory::{Layout, Selector, Word};

/// Every frame saves the left operands that wait for a right one. Past this many, the right one is a thunk.
const MOST_WAITING: u32 = 16;

/// Where the value of a term goes.
#[derive(Clone, Copy)]
pub(super) enum Destination<'a> {
    /// Out of the procedure.
    Exit,
    Register(Register, Place),
    /// To a register that only `==` reads, so that it may hold an unbound logic variable.
    Comparison(Register, Place),
    /// To the arms of a `case`. A known constructor jumps straight to its arm and is never built, which is
    /// case-of-case and case-of-known-constructor without copying code.
    Arms(&'a Arms),
}

pub(super) struct Arms {
    /// Holds the scrutinee for arms that unpack it.
    pub subject: Register,
    pub table: Rc<Table>,
    /// For each arm, the registers of its fields and the place where they are loaded already.
    pub unpacked: Vec<(Vec<Register>, Place)>,
}

pub(super) struct Generator<'a, 'w> {
    pub context: &'a mut Context<'w>,
    procedure: Procedure,
    exit: Continuation,
    locals: FxHashMap<Local, Operand>,
    /// What a thunk holds, in order. It grows as the body mentions outer variables.
    captures: Vec<(Local, Register)>,
    /// The registers that are evaluated on every path to here, and the order in which they became so.
    evaluated: FxHashSet<Register>,
    evaluated_order: Vec<Register>,
    waiting_operands: u32,
    /// The resumptions that receive an operand of a `==` that is not emitted yet.
    comparands: Vec<usize>,
}

impl<'a, 'w> Generator<'a, 'w> {
    pub fn procedure(context: &'a mut Context<'w>, parameters: usize) -> Self {
        Generator {
            context,
            procedure: Procedure { parameters, registers: parameters, ..Procedure::default() },
            exit: Continuation::Caller,
            locals: FxHashMap::default(),
            captures: Vec::new(),
            evaluated: FxHashSet::default(),
            evaluated_order: Vec::new(),
            waiting_operands: 0,
            comparands: Vec::new(),
        }
    }

    /// For a thunk whose first captures are `captured`.
    pub fn thunk(context: &'a mut Context<'w>, captured: &[Local]) -> Self {
        let mut generator = Generator::procedure(context, 1);
        let (cell, level) = (Register(0), generator.register());
        generator.exit = Continuation::Update { cell, level };
        generator.emit(Instruction::Enter { cell, level });
        generator.emit(Instruction::Unpack { node: cell, fields: Vec::new() });
        captured.iter().for_each(|&local| _ = generator.local(local));
        generator
    }

    /// Installs the procedure for `body`, and gives what it captures.
    pub fn finish(mut self, entry: EntryId, body: &Term) -> Vec<Local> {
        self.deliver(body, Destination::Exit);
        if let Continuation::Update { cell, .. } = self.exit {
            let fields = (0..).zip(self.captures.iter().map(|&(_, register)| register)).collect();
            self.procedure.instructions[1] = Instruction::Unpack { node: cell, fields };
            let selector = self.captures.first().and_then(|&(first, _)| selector(body, first));
            self.context.code.layouts[entry.index()] =
                Layout { fields: self.captures.len().max(1) as u32, selector };
        }
        self.context.code.install(entry, self.procedure);
        self.captures.into_iter().map(|(local, _)| local).collect()
    }

    pub fn emit(&mut self, instruction: Instruction) {
        self.procedure.instructions.push(instruction);
    }

    pub fn register(&mut self) -> Register {
        self.procedure.registers += 1;
        Register(self.procedure.registers as u32 - 1)
    }

    pub fn register_for(&mut self, local: Local) -> Register {
        let register = self.register();
        self.bind(local, register.into());
        register
    }

    pub fn bind(&mut self, local: Local, operand: Operand) {
        self.locals.insert(local, operand);
    }

    pub fn local(&mut self, local: Local) -> Operand {
        self.locals.get(&local).copied().unwrap_or_else(|| {
            let register = self.register_for(local);
            self.captures.push((local, register));
            register.into()
        })
    }

    pub fn place(&mut self) -> Place {
        self.procedure.places.push(u32::MAX);
        Place(self.procedure.places.len() as u32 - 1)
    }

    /// Puts `place` at the next instruction.
    pub fn mark(&mut self, place: Place) {
        self.procedure.places[place.0 as usize] = self.procedure.instructions.len() as u32;
    }

    pub fn know_evaluated(&mut self, register: Register) -> Operand {
        if self.evaluated.insert(register) {
            self.evaluated_order.push(register);
        }
        register.into()
    }

    /// The register of an operand that may still be a cell.
    pub fn unevaluated(&self, operand: Operand) -> Option<Register> {
        match operand {
            Operand::Register(register) if !self.evaluated.contains(&register) => Some(register),
            _ => None,
        }
    }

    /// Generates one of several paths: what it evaluates is not known afterwards.
    pub fn path(&mut self, generate: impl FnOnce(&mut Self)) {
        let known = self.evaluated_order.len();
        generate(self);
        self.evaluated_order.drain(known..).for_each(|register| _ = self.evaluated.remove(&register));
    }

    /// Comes back after the instruction that is emitted next.
    fn resume(&mut self, result: Register) -> Continuation {
        let (entry, at) = (self.context.code.reserve(), self.procedure.instructions.len() + 1);
        self.procedure.resumptions.push(Resumption {
            entry,
            at,
            result,
            saved: Box::default(),
            compared_for: None,
        });
        Continuation::Resume(self.procedure.resumptions.len() as u32 - 1)
    }

    /// Emits an instruction that may call other code for a result.
    fn resuming(
        &mut self,
        result: Register,
        instruction: impl FnOnce(Continuation) -> Instruction,
    ) -> Operand {
        let continuation = self.resume(result);
        self.emit(instruction(continuation));
        self.know_evaluated(result)
    }

    fn evaluate(&mut self, operand: Operand) -> Operand {
        let Some(register) = self.unevaluated(operand) else { return operand };
        self.resuming(register, |next| Instruction::Evaluate { register, slow: Slow::Call(next) })
    }

    /// The flat normal form of a term.
    fn value(&mut self, term: &Term) -> Operand {
        grow(|| match &**term {
            Expr::Local(_) | Expr::Nat(_) | Expr::Construct(..) | Expr::Partial(..) | Expr::Free(_) => {
                let operand = self.delay(term);
                self.evaluate(operand)
            }
            Expr::Call(..) | Expr::Apply(..) => {
                let (target, arguments) = self.prepare_call(term);
                let result = self.register();
                self.resuming(result, |continuation| Instruction::Call { target, arguments, continuation })
            }
            Expr::Compute(Operation::Equal, left, right) if self.context.mode.unifies() => {
                self.unify(left, right)
            }
            Expr::Compute(operation, left, right) => self.compute(*operation, left, right),
            Expr::Let(..) | Expr::Force(..) => {
                let body = self.bindings(term);
                self.value(body)
            }
            Expr::Case(_) | Expr::Fail => {
                let (result, after) = (self.register(), self.place());
                self.deliver(term, Destination::Register(result, after));
                self.mark(after);
                self.know_evaluated(result)
            }
        })
    }

    fn compute(&mut self, operation: Operation, left: &Term, right: &Term) -> Operand {
        let left = self.value(left);
        self.waiting_operands += 1;
        let right = if self.waiting_operands > MOST_WAITING { self.delay(right) } else { self.value(right) };
        let right = self.evaluate(right);
        self.waiting_operands -= 1;
        self.operate(operation, left, right)
    }

    /// `==` on operands that are evaluated, but not guessed if the equation can bind them instead.
    fn unify(&mut self, left: &Term, right: &Term) -> Operand {
        let outer = self.comparands.len();
        let left = self.comparand(left);
        self.waiting_operands += 1;
        let right =
            if self.waiting_operands > MOST_WAITING { self.delay(right) } else { self.comparand(right) };
        self.waiting_operands -= 1;
        let outcome = self.procedure.resumptions.len() as u32;
        for index in self.comparands.drain(outer..) {
            self.procedure.resumptions[index].compared_for = Some(outcome);
        }
        self.operate(Operation::Equal, left, right)
    }

    fn comparand(&mut self, term: &Term) -> Operand {
        if term.is_value() {
            return self.value(term);
        }
        let (result, after) = (self.register(), self.place());
        grow(|| self.deliver(term, Destination::Comparison(result, after)));
        self.mark(after);
        result.into()
    }

    fn operate(&mut self, operation: Operation, left: Operand, right: Operand) -> Operand {
        let to = self.register();
        self.resuming(to, |next| Instruction::Compute { operation, to, left, right, slow: Slow::Call(next) })
    }

    fn prepare_call(&mut self, call: &Expr) -> (Target, Box<[Operand]>) {
        match call {
            Expr::Call(function, arguments) => (
                Target::Known(self.context.entry(Routine::Direct(*function))),
                self.delay_all(arguments).into(),
            ),
            Expr::Apply(function, arguments) => {
                // Built first, the arguments are shared by the branches that the function may start.
                let arguments = self.delay_all(arguments).into();
                (Target::Closure(self.value(function)), arguments)
            }
            _ => unreachable!("only calls are prepared"),
        }
    }

    /// Emits the bindings at the head of a term, and gives the rest.
    fn bindings<'t>(&mut self, mut term: &'t Term) -> &'t Term {
        loop {
            let (local, operand, body) = match &**term {
                Expr::Let(local, bound, body) => (local, self.delay(bound), body),
                Expr::Force(local, bound, body) => (local, self.value(bound), body),
                _ => return term,
            };
            self.bind(*local, operand);
            term = body;
        }
    }

    /// Evaluates a term and sends its value on. Control does not fall through.
    fn deliver(&mut self, term: &Term, destination: Destination) {
        let term = self.bindings(term);
        match (&**term, destination) {
            (Expr::Fail, _) => self.emit(Instruction::Fail),
            (Expr::Case(case), _) => grow(|| self.case(case, destination)),
            (Expr::Call(..) | Expr::Apply(..), Destination::Exit) => {
                let (target, arguments) = self.prepare_call(term);
                self.emit(Instruction::Call { target, arguments, continuation: self.exit });
            }
            // No frame but an update waits for the cell, so a logic variable can come back unguessed.
            (Expr::Local(_) | Expr::Free(_), Destination::Exit) => {
                let value = self.delay(term);
                if let Some(register) = self.unevaluated(value) {
                    self.emit(Instruction::Evaluate { register, slow: Slow::Call(self.exit) });
                }
                self.send(value, destination);
            }
            // The copy is evaluated, so the variable itself does not count as evaluated afterwards.
            (Expr::Local(_) | Expr::Free(_), Destination::Comparison(register, after)) => {
                let from = self.delay(term);
                self.emit(Instruction::Move { to: register, from });
                if self.unevaluated(from).is_some() {
                    self.comparands.push(self.procedure.resumptions.len());
                    let slow = Slow::Call(self.resume(register));
                    self.emit(Instruction::Evaluate { register, slow });
                }
                self.emit(Instruction::Goto(after));
            }
            (Expr::Call(..) | Expr::Apply(..), Destination::Comparison(..)) => {
                let value = self.value(term);
                self.comparands.push(self.procedure.resumptions.len() - 1);
                self.send(value, destination);
            }
            (Expr::Construct(constructor, fields), Destination::Arms(arms)) => {
                let Some(arm) = arms.table.arms.iter().position(|arm| arm.constructor == *constructor) else {
                    return self.emit(Instruction::Goto(arms.table.otherwise));
                };
                let (registers, place) = &arms.unpacked[arm];
                for (&to, from) in registers.iter().zip(self.delay_all(fields)) {
                    self.emit(Instruction::Move { to, from });
                }
                self.emit(Instruction::Goto(*place));
            }
            (Expr::Free(descriptor), Destination::Arms(_)) => {
                let (target, arguments) =
                    (Target::Known(Builtin::GuessFresh.entry()), [self.delay(descriptor)].into());
                let result = self.register();
                let value = self.resuming(result, |continuation| Instruction::Call {
                    target,
                    arguments,
                    continuation,
                });
                self.send(value, destination);
            }
            _ => {
                let value = self.value(term);
                self.send(value, destination);
            }
        }
    }

    pub fn send(&mut self, value: Operand, destination: Destination) {
        match (destination, self.exit) {
            (Destination::Exit, Continuation::Update { cell, level }) => {
                self.emit(Instruction::Update { cell, level, value });
            }
            (Destination::Exit, _) => self.emit(Instruction::Return(value)),
            (Destination::Register(to, after) | Destination::Comparison(to, after), _) => {
                self.emit(Instruction::Move { to, from: value });
                self.emit(Instruction::Goto(after));
            }
            (Destination::Arms(arms), _) => {
                self.emit(Instruction::Move { to: arms.subject, from: value });
                self.emit(Instruction::Switch { value: arms.subject, table: arms.table.clone() });
            }
        }
    }

    fn case(&mut self, case: &Case, destination: Destination) {
        let arms = self.arms(case);
        self.deliver(&case.scrutinee, Destination::Arms(&arms));
        self.emit_arms(case, &arms, |generator, body| match body {
            Some(body) => generator.deliver(body, destination),
            None => generator.emit(Instruction::Fail),
        });
    }

    pub fn arms(&mut self, case: &Case) -> Arms {
        let (mut targets, mut unpacked) = (Vec::new(), Vec::new());
        for arm in &case.arms {
            targets.push(TableArm {
                constructor: arm.constructor,
                has_fields: !arm.fields.is_empty(),
                place: self.place(),
            });
            unpacked.push((arm.fields.iter().map(|_| self.register()).collect(), self.place()));
        }
        let family = self.context.program.family(case.arms[0].constructor);
        Arms { subject: self.register(), table: Rc::new(Table::new(family, targets, self.place())), unpacked }
    }

    /// `body` gets each arm's term, and `None` where the `case` has none.
    pub fn emit_arms(&mut self, case: &Case, arms: &Arms, mut body: impl FnMut(&mut Self, Option<&Term>)) {
        for ((arm, target), (registers, unpacked)) in
            case.arms.iter().zip(&arms.table.arms).zip(&arms.unpacked)
        {
            self.mark(target.place);
            if target.has_fields {
                let fields = (0..).zip(registers.iter().copied()).collect();
                self.emit(Instruction::Unpack { node: arms.subject, fields });
            }
            self.mark(*unpacked);
            arm.fields
                .iter()
                .zip(registers)
                .for_each(|(&local, &register)| self.bind(local, register.into()));
            self.path(|generator| body(generator, Some(&arm.body)));
        }
        if !arms.table.is_exhaustive() {
            self.mark(arms.table.otherwise);
            self.path(|generator| body(generator, case.otherwise.as_ref()));
        }
    }
}

/// The field of `subject` that a term gives, if for some constructor it does nothing else.
fn selector(term: &Term, subject: Local) -> Option<Selector> {
    let Expr::Case(case) = &**term else { return None };
    let is = |term: &Term, local| matches!(**term, Expr::Local(it) if it == local);
    case.arms.iter().filter(|_| is(&case.scrutinee, subject)).find_map(|arm| {
        let field = arm.fields.iter().position(|&field| is(&arm.body, field))?;
        Some(Selector { constructor: arm.constructor, field: field as u32 })
    })
}

impl From<Word> for Operand {
    fn from(word: Word) -> Operand {
        Operand::Constant(word)
    }
}
