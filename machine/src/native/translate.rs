//! From flat code to Cranelift's. It mirrors `execute::interpret`, instruction by instruction.

use std::collections::BTreeMap;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value, types};
use cranelift_frontend::Variable;
use rustc_hash::{FxHashMap, FxHashSet};

use super::emit::{Emitter, Field, HEADER, Next, Pointers, bytes};
use super::toolchain::Failure;
use crate::code::{
    Builtin, Code, Continuation, EntryId, Instruction, Opening, Operand, Place, Procedure, Register, Slow,
    Table, Target,
};
use crate::core::{Constructor, Operation};
use crate::memory::{Header, Word};

/// Compiling more of Cranelift's instructions than this would be a pause that a user notices.
const MOST_INSTRUCTIONS: usize = 12_000;

struct Translator<'e, 'a> {
    out: &'e mut Emitter<'a>,
    procedure: &'e Procedure,
    entry: EntryId,
    /// Where a call of the entry itself jumps to.
    again: Block,
    stack_at_start: Variable,
    /// Between two instructions the stack is as it was at the entry.
    stack: Value,
    heap: Variable,
    registers: FxHashMap<Register, Variable>,
    /// The blocks that earlier code jumps to, by the index of their first instruction.
    pending: BTreeMap<usize, Block>,
    immediates: FxHashSet<Value>,
    /// For a `Bool` that comes from a comparison, that comparison.
    conditions: FxHashMap<Value, Value>,
}

pub(super) fn translate(
    out: &mut Emitter,
    entry: EntryId,
    opening: Opening,
    code: &Code,
) -> Result<(), Failure> {
    let (pointers, arguments) = out.receive(code.parameters(entry));
    let mut translator = Translator {
        procedure: code.procedure(opening),
        entry,
        again: out.create_block(),
        stack_at_start: out.declare_var(types::I64),
        stack: pointers.stack,
        heap: out.declare_var(types::I64),
        registers: FxHashMap::default(),
        pending: BTreeMap::new(),
        immediates: FxHashSet::default(),
        conditions: FxHashMap::default(),
        out,
    };
    translator.out.def_var(translator.heap, pointers.heap);
    let start = translator.open(opening, arguments);
    translator.instructions_from(start)
}

impl Translator<'_, '_> {
    /// Admits the entry and loads its registers. Gives the index of its first instruction.
    fn open(&mut self, opening: Opening, arguments: Vec<Value>) -> usize {
        let Some(index) = opening.resumption else {
            self.start_again(self.stack, &arguments);
            self.out.switch_to_block(self.again);
            self.stack = self.out.use_var(self.stack_at_start);
            let arguments: Vec<Value> =
                (0..arguments.len() as u32).map(|at| self.get(Register(at))).collect();
            self.admit(opening, &arguments);
            return 0;
        };
        self.admit(opening, &arguments);
        let resumption = &self.procedure.resumptions[index as usize];
        self.set(resumption.result, arguments[0]);
        for (index, &register) in resumption.saved.iter().enumerate() {
            let value = self.out.load(self.stack, bytes(1 + index));
            self.set(register, value);
        }
        self.stack = self.out.offset(self.stack, bytes(1 + resumption.saved.len()));
        resumption.at
    }

    fn start_again(&mut self, stack: Value, arguments: &[Value]) {
        self.out.def_var(self.stack_at_start, stack);
        (0..).zip(arguments).for_each(|(at, &value)| self.set(Register(at), value));
        self.out.ins().jump(self.again, &[]);
    }

    /// The checks of `State::admit`. If one fails, it fails again in Rust, which then knows what to do.
    fn admit(&mut self, opening: Opening, arguments: &[Value]) {
        if opening.allocates == 0 && opening.resumption.is_some() {
            return;
        }
        let refused = self.out.cold_block();
        if opening.allocates > 0 {
            let heap = self.out.use_var(self.heap);
            let (needed, end) =
                (self.out.offset(heap, bytes(opening.allocates)), self.out.get(Field::HEAP_END));
            let has_room = self.out.ins().icmp(IntCC::UnsignedLessThanOrEqual, needed, end);
            self.out.require(has_room, refused);
        }
        if opening.resumption.is_none() {
            let fuel = self.out.require_stack_and_fuel(self.stack, refused);
            let fuel = self.out.offset(fuel, -1);
            self.out.set(Field::FUEL, fuel);
        }
        self.aside(refused, |this| this.transfer(Next::Exit(this.entry), this.stack, arguments));
    }

    /// Fills a block that leaves the main path, and then goes on with that path.
    fn aside(&mut self, block: Block, fill: impl FnOnce(&mut Self)) {
        let main = self.out.create_block();
        self.out.ins().jump(main, &[]);
        self.out.proceed_in(block);
        fill(self);
        self.out.proceed_in(main);
    }

    fn instructions_from(&mut self, mut at: usize) -> Result<(), Failure> {
        while self.out.func.dfg.num_insts() <= MOST_INSTRUCTIONS {
            let instruction = &self.procedure.instructions[at];
            self.instruction(instruction);
            at += 1;
            if instruction.falls_through() && !matches!(instruction, Instruction::Call { .. }) {
                let Some(&joint) = self.pending.get(&at) else { continue };
                self.out.ins().jump(joint, &[]);
            }
            let Some((next, block)) = self.pending.pop_first() else { return Ok(()) };
            self.out.proceed_in(block);
            at = next;
        }
        Err(Failure::Unsuitable)
    }

    fn instruction(&mut self, instruction: &Instruction) {
        match *instruction {
            Instruction::Move { to, from } => {
                let value = self.get(from);
                self.set(to, value);
            }
            Instruction::Unpack { node, ref fields } => {
                let node = self.get(node);
                for &(index, to) in fields {
                    let value = self.out.load(node, HEADER + bytes(1 + index as usize));
                    self.set(to, value);
                }
            }
            Instruction::Allocate { to, header, ref fields } => self.allocate(to, header, fields),
            Instruction::Evaluate { register, slow } => self.evaluate(register, slow),
            Instruction::Compute { operation, to, left, right, slow } => {
                self.compute(operation, to, [left, right], slow)
            }
            Instruction::Switch { value, ref table } => self.switch(value, table),
            Instruction::Goto(place) => {
                let block = self.block_at(place);
                self.out.ins().jump(block, &[]);
            }
            Instruction::Call { target, ref arguments, continuation } => {
                self.call(target, arguments, continuation)
            }
            Instruction::Return(value) => {
                let value = self.get(value);
                self.give_back(self.stack, value);
            }
            Instruction::Enter { cell, level } => self.enter(cell, level),
            Instruction::Update { cell, level, value } => self.update(cell, level, value),
            Instruction::Fail => {
                let nothing = self.get(Word::NOTHING);
                self.transfer(Next::Known(Builtin::Fail.entry()), self.stack, &[nothing]);
            }
        }
    }

    fn variable(&mut self, register: Register) -> Variable {
        *self.registers.entry(register).or_insert_with(|| self.out.declare_var(types::I64))
    }

    fn get(&mut self, operand: impl Into<Operand>) -> Value {
        match operand.into() {
            Operand::Register(register) => {
                let variable = self.variable(register);
                self.out.use_var(variable)
            }
            Operand::Constant(word) => {
                let value = self.out.constant(word.bits());
                self.immediates.extend(word.is_immediate().then_some(value));
                value
            }
        }
    }

    fn all(&mut self, operands: &[impl Into<Operand> + Copy]) -> Vec<Value> {
        operands.iter().map(|&operand| self.get(operand)).collect()
    }

    fn set(&mut self, register: Register, value: Value) {
        let variable = self.variable(register);
        self.out.def_var(variable, value);
    }

    fn block_at(&mut self, place: Place) -> Block {
        *self.pending.entry(self.procedure.at(place)).or_insert_with(|| self.out.create_block())
    }

    fn transfer(&mut self, next: Next, stack: Value, arguments: &[Value]) {
        let heap = self.out.use_var(self.heap);
        self.out.transfer(next, Pointers { stack, heap }, arguments);
    }

    fn give_back(&mut self, stack: Value, value: Value) {
        let heap = self.out.use_var(self.heap);
        self.out.give_back(Pointers { stack, heap }, value);
    }

    /// The frame that a value is to be returned to, unless that is on the stack already.
    fn frame(&mut self, continuation: Continuation) -> Option<(Header, Vec<Value>)> {
        match continuation {
            Continuation::Caller => None,
            Continuation::Update { cell, level } => {
                Some((EntryId::UPDATE.frame(2), self.all(&[cell, level])))
            }
            Continuation::Resume(index) => {
                let resumption = &self.procedure.resumptions[index as usize];
                Some((resumption.frame(), self.all(&resumption.saved)))
            }
        }
    }

    /// Pushes that frame, and gives the new top of the stack.
    fn save(&mut self, continuation: Continuation) -> Value {
        self.frame(continuation)
            .map_or(self.stack, |(header, saved)| self.out.push(self.stack, header, &saved))
    }

    fn allocate(&mut self, to: Register, header: Header, fields: &[Operand]) {
        let node = self.out.use_var(self.heap);
        let first = if header.is_cell() {
            let level = self.out.get(Field::LEVEL);
            self.out.ins().bor_imm_s(level, header.bits() as i64)
        } else {
            self.out.constant(header.bits())
        };
        self.out.store(node, 0, first);
        for (index, &field) in fields.iter().enumerate() {
            let value = self.get(field);
            self.out.store(node, bytes(1 + index), value);
        }
        let (tagged, next) =
            (self.out.offset(node, header.tag() as i32), self.out.offset(node, bytes(1 + fields.len())));
        self.set(to, tagged);
        self.out.def_var(self.heap, next);
    }

    fn evaluate(&mut self, register: Register, slow: Slow) {
        let word = self.get(register);
        if self.immediates.contains(&word) {
            return;
        }
        let variable = self.variable(register);
        match slow {
            Slow::GiveUp(place) => {
                let block = self.block_at(place);
                self.out.follow(variable, |out, _, _, _| _ = out.ins().jump(block, &[]));
            }
            Slow::Call(continuation) => {
                let (frame, stack, heap) =
                    (self.frame(continuation), self.stack, self.out.use_var(self.heap));
                self.out.resolve(variable, |out, cell, header| {
                    let stack = frame.map_or(stack, |(frame, saved)| out.push(stack, frame, &saved));
                    out.transfer(Next::NamedBy(header), Pointers { stack, heap }, &[cell]);
                });
            }
        }
    }

    fn compute(&mut self, operation: Operation, to: Register, operands: [Operand; 2], slow: Slow) {
        let [left, right] = operands.map(|operand| self.get(operand));
        let doubtful: Vec<Value> =
            [left, right].into_iter().filter(|value| !self.immediates.contains(value)).collect();
        let can_be_slow = matches!(operation, Operation::Add | Operation::Subtract) || !doubtful.is_empty();
        let slow_path = match slow {
            _ if !can_be_slow => None,
            Slow::GiveUp(place) => Some(self.block_at(place)),
            Slow::Call(_) => Some(self.out.cold_block()),
        };
        let both = doubtful.into_iter().reduce(|left, right| self.out.ins().band(left, right));
        if let Some((both, slow_path)) = both.zip(slow_path) {
            let are_immediate = self.out.mask(both, 1);
            self.out.require(are_immediate, slow_path);
        }
        // A number `n` is the word `4n + 1`, so words compare as their numbers do.
        let result = match operation {
            Operation::Equal | Operation::EqualNat => self.compare(IntCC::Equal, left, right),
            Operation::AtMost => self.compare(IntCC::UnsignedLessThanOrEqual, left, right),
            Operation::AtLeast => self.compare(IntCC::UnsignedGreaterThanOrEqual, left, right),
            Operation::Add | Operation::Subtract => {
                let untagged = match operands[1] {
                    Operand::Constant(word) => self.out.constant(word.bits() - 1),
                    Operand::Register(_) => self.out.offset(right, -1),
                };
                let (result, direction) = match operation {
                    Operation::Add => {
                        (self.out.ins().iadd(left, untagged), IntCC::UnsignedGreaterThanOrEqual)
                    }
                    _ => (self.out.ins().isub(left, untagged), IntCC::UnsignedLessThanOrEqual),
                };
                let fits = self.out.ins().icmp(direction, result, left);
                self.out.require(fits, slow_path.expect("a result that wraps around has a slow path"));
                result
            }
            Operation::Quotient | Operation::Remainder => {
                let [dividend, divisor] = [left, right].map(|word| self.out.ins().ushr_imm_u(word, 2));
                let number = match operation {
                    Operation::Quotient => self.out.ins().udiv(dividend, divisor),
                    _ => self.out.ins().urem(dividend, divisor),
                };
                let shifted = self.out.ins().ishl_imm_u(number, 2);
                self.out.offset(shifted, 1)
            }
        };
        if let (Slow::Call(continuation), Some(slow_path)) = (slow, slow_path) {
            self.aside(slow_path, |this| {
                let (stack, name) = (this.save(continuation), this.get(operation.word()));
                this.transfer(Next::Known(operation.builtin().entry()), stack, &[left, right, name]);
            });
        }
        self.immediates.insert(result);
        self.set(to, result);
    }

    fn compare(&mut self, relation: IntCC, left: Value, right: Value) -> Value {
        let holds = self.out.ins().icmp(relation, left, right);
        let (yes, no) = (self.get(Word::TRUE), self.get(Word::FALSE));
        let truth = self.out.ins().select(holds, yes, no);
        self.conditions.insert(truth, holds);
        truth
    }

    fn switch(&mut self, register: Register, table: &Table) {
        let value = self.get(register);
        if let Some(&holds) = self.conditions.get(&value) {
            let [yes, no] =
                [Constructor::TRUE, Constructor::FALSE].map(|truth| self.block_at(table.place(truth)));
            self.out.ins().brif(holds, yes, &[], no, &[]);
            return;
        }
        self.out.switch(value, table, |out, place| {
            *self.pending.entry(self.procedure.at(place)).or_insert_with(|| out.create_block())
        });
    }

    fn call(&mut self, target: Target, arguments: &[Operand], continuation: Continuation) {
        let (stack, mut arguments) = (self.save(continuation), self.all(arguments));
        match target {
            Target::Known(entry) if entry == self.entry => self.start_again(stack, &arguments),
            Target::Known(entry) => self.transfer(Next::Known(entry), stack, &arguments),
            Target::Closure(closure) => {
                let (closure, inexact) = (self.get(closure), self.out.cold_block());
                let missing = self.out.load(closure, HEADER + bytes(1));
                let is_exact = self.out.is(missing, Word::nat(arguments.len() as u64).bits());
                self.out.require(is_exact, inexact);
                self.aside(inexact, |this| {
                    let stack = this.out.push(stack, Builtin::Apply.frame(arguments.len()), &arguments);
                    this.transfer(Next::Known(Builtin::Apply.entry()), stack, &[closure]);
                });
                let header = self.out.load(closure, HEADER);
                arguments.insert(0, closure);
                self.transfer(Next::NamedBy(header), stack, &arguments);
            }
        }
    }

    fn enter(&mut self, cell: Register, level: Register) {
        let node = self.get(cell);
        let (location, outer) = (self.out.offset(node, -HEADER), self.out.get(Field::LEVEL));
        self.set(cell, location);
        self.set(level, outer);
        let header = self.out.load(node, 0);
        let (own, private) = (self.out.mask(header, Header::LEVEL_MASK), self.out.get(Field::PRIVATE));
        self.out.set(Field::LEVEL, own);
        let is_private = self.out.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, own, private);
        let header = self.out.ins().select(is_private, own, header);
        self.out.store(node, 0, header);
    }

    fn update(&mut self, cell: Register, level: Register, value: Operand) {
        let [location, outer, value] = [cell.into(), level.into(), value].map(|operand| self.get(operand));
        let (slow_path, header) = (self.out.cold_block(), self.out.load(location, HEADER));
        let (own, level) = (self.out.mask(header, Header::THUNK_LEVEL_MASK), self.out.get(Field::LEVEL));
        let is_shared = self.out.ins().icmp(IntCC::Equal, own, level);
        self.out.require(is_shared, slow_path);
        self.out.require_young(location, slow_path);

        let evaluated = self.out.constant(Header::EVALUATED.bits());
        self.out.store(location, HEADER, evaluated);
        self.out.store(location, HEADER + bytes(1), value);
        self.out.set(Field::LEVEL, outer);
        self.give_back(self.stack, value);

        self.out.proceed_in(slow_path);
        self.transfer(Next::Known(Builtin::Record.entry()), self.stack, &[location, outer, value]);
    }
}
