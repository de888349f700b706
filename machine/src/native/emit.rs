//! The calling convention of native code, and the small pieces that it is built from.
//!
//! An entry's function takes the state, the top of the stack, the next free word of the nursery, and its first
//! arguments. The other arguments stay where the interpreter keeps them.

use std::mem::offset_of;
use std::ops::{Deref, DerefMut};

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{AbiParam, Block, InstBuilder, MemFlagsData, Signature, Value, types};
use cranelift_codegen::isa::{CallConv, TargetFrontendConfig};
use cranelift_frontend::{FunctionBuilder, Variable};

use crate::code::{Builtin, EntryId};
use crate::memory::{Header, Kind, Word};
use crate::state::State;

/// The state, the top of the stack and the next free word.
const POINTERS: usize = 3;
/// How many of an entry's arguments are passed in registers.
pub(super) const IN_REGISTERS: usize = 3;
/// The integer registers that Cranelift's tail convention has for arguments on AArch64. It has more on x86-64.
const ARGUMENT_REGISTERS: usize = 6;
// The entrance and the exit serve entries of any arity, which is sound only if nothing is passed on the stack.
const _: () = assert!(POINTERS + IN_REGISTERS <= ARGUMENT_REGISTERS);

/// From a tagged pointer to the header of an object, or of a thunk that has been entered.
pub(super) const HEADER: i32 = -(Word::OBJECT_TAG as i32);

/// The bytes of so many words.
pub(super) fn bytes(words: usize) -> i32 {
    (words * size_of::<Word>()) as i32
}

pub(super) fn signature(arguments: usize) -> Signature {
    let mut signature = Signature::new(CallConv::Tail);
    signature.params = vec![AbiParam::new(types::I64); POINTERS + arguments.min(IN_REGISTERS)];
    signature
}

/// A word of the state, by its offset.
#[derive(Clone, Copy)]
pub(super) struct Field(usize);

impl Field {
    pub const HEAP_NEXT: Field = Field(offset_of!(State, heap.nursery.next));
    pub const HEAP_END: Field = Field(offset_of!(State, heap.nursery.end));
    pub const YOUNG_START: Field = Field(offset_of!(State, heap.young_start));
    pub const YOUNG_BYTES: Field = Field(offset_of!(State, heap.young_bytes));
    pub const STACK_TOP: Field = Field(offset_of!(State, stack.top));
    pub const STACK_LIMIT: Field = Field(offset_of!(State, stack.limit));
    pub const FROZEN: Field = Field(offset_of!(State, stack.frozen));
    pub const STAGED_NEXT: Field = Field(offset_of!(State, links.staged_next));
    pub const STAGED_END: Field = Field(offset_of!(State, links.staged_end));
    pub const FUEL: Field = Field(offset_of!(State, fuel));
    pub const LEVEL: Field = Field(offset_of!(State, level));
    pub const PRIVATE: Field = Field(offset_of!(State, private));
    const TABLE: Field = Field(offset_of!(State, links.table));
    const ARGUMENTS: Field = Field(offset_of!(State, links.arguments));
}

/// The two pointers that native code keeps out of memory.
#[derive(Clone, Copy)]
pub(super) struct Pointers {
    pub stack: Value,
    pub heap: Value,
}

/// Where control goes.
#[derive(Clone, Copy)]
pub(super) enum Next {
    Known(EntryId),
    /// The entry that this header names.
    NamedBy(Value),
    /// Back to Rust, which is to run this entry.
    Exit(EntryId),
}

pub(super) struct Emitter<'a> {
    builder: FunctionBuilder<'a>,
    start: Block,
    pub state: Value,
}

impl<'a> Emitter<'a> {
    pub fn new(mut builder: FunctionBuilder<'a>) -> Self {
        let start = builder.create_block();
        builder.append_block_params_for_function_params(start);
        builder.switch_to_block(start);
        builder.seal_block(start);
        Emitter { state: builder.block_params(start)[0], builder, start }
    }

    pub fn finish(mut self, target: TargetFrontendConfig) {
        self.builder.seal_all_blocks();
        self.builder.finalize(target);
    }

    pub fn parameter(&self, index: usize) -> Value {
        self.block_params(self.start)[index]
    }

    pub fn constant(&mut self, bits: u64) -> Value {
        self.ins().iconst(types::I64, bits as i64)
    }

    pub fn load(&mut self, address: Value, offset: i32) -> Value {
        self.ins().load(types::I64, MemFlagsData::trusted(), address, offset)
    }

    pub fn store(&mut self, address: Value, offset: i32, value: Value) {
        self.ins().store(MemFlagsData::trusted(), value, address, offset);
    }

    pub fn get(&mut self, field: Field) -> Value {
        self.load(self.state, field.0 as i32)
    }

    pub fn set(&mut self, field: Field, value: Value) {
        self.store(self.state, field.0 as i32, value);
    }

    pub fn load_argument(&mut self, index: usize) -> Value {
        let arguments = self.get(Field::ARGUMENTS);
        self.load(arguments, bytes(index))
    }

    pub fn store_argument(&mut self, index: usize, value: Value) {
        let arguments = self.get(Field::ARGUMENTS);
        self.store(arguments, bytes(index), value);
    }

    pub fn offset(&mut self, value: Value, by: i32) -> Value {
        if by == 0 { value } else { self.ins().iadd_imm_s(value, i64::from(by)) }
    }

    pub fn mask(&mut self, value: Value, mask: u64) -> Value {
        self.ins().band_imm_s(value, mask as i64)
    }

    pub fn is(&mut self, value: Value, bits: u64) -> Value {
        self.ins().icmp_imm_s(IntCC::Equal, value, bits as i64)
    }

    /// Goes on in a block whose predecessors are all known.
    pub fn proceed_in(&mut self, block: Block) {
        self.seal_block(block);
        self.switch_to_block(block);
    }

    pub fn cold_block(&mut self) -> Block {
        let block = self.create_block();
        self.set_cold_block(block);
        block
    }

    /// Goes on if the condition is not zero, and else leaves for `otherwise`.
    pub fn require(&mut self, condition: Value, otherwise: Block) {
        let next = self.create_block();
        self.ins().brif(condition, next, &[], otherwise, &[]);
        self.proceed_in(next);
    }

    /// Leaves for `target` if the condition is not zero, and else goes on.
    pub fn divert(&mut self, condition: Value, target: Block) {
        let next = self.create_block();
        self.ins().brif(condition, target, &[], next, &[]);
        self.proceed_in(next);
    }

    /// Runs `leave`, which must end its block, if the condition is not zero. Otherwise it goes on.
    pub fn leave_if(&mut self, condition: Value, leave: impl FnOnce(&mut Self)) {
        let (aside, next) = (self.create_block(), self.create_block());
        self.ins().brif(condition, aside, &[], next, &[]);
        self.proceed_in(aside);
        leave(self);
        self.proceed_in(next);
    }

    pub fn new_variable(&mut self, value: Value) -> Variable {
        let variable = self.declare_var(types::I64);
        self.def_var(variable, value);
        variable
    }

    pub fn has_kind(&mut self, header: Value, kind: Kind) -> Value {
        let bits = self.mask(header, Header::KIND_MASK);
        self.is(bits, Header::kind_bits(kind))
    }

    /// The bytes of the fields of an object or a frame.
    pub fn size_in_bytes(&mut self, header: Value) -> Value {
        let shifted =
            self.ins().ushr_imm_u(header, i64::from(Header::UPPER_SHIFT - size_of::<Word>().ilog2()));
        self.mask(shifted, u64::from(u32::MAX) * size_of::<Word>() as u64)
    }

    pub fn spend_step(&mut self) {
        let fuel = self.get(Field::FUEL);
        let fuel = self.offset(fuel, -1);
        self.set(Field::FUEL, fuel);
    }

    /// Goes on if the stack has room and fuel is left, and gives the fuel.
    pub fn require_stack_and_fuel(&mut self, stack: Value, otherwise: Block) -> Value {
        let limit = self.get(Field::STACK_LIMIT);
        let has_room = self.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, stack, limit);
        self.require(has_room, otherwise);
        let fuel = self.get(Field::FUEL);
        let has_fuel = self.ins().icmp_imm_s(IntCC::SignedGreaterThan, fuel, 0);
        self.require(has_fuel, otherwise);
        fuel
    }

    /// Goes on if the node is young. The collector must be told when an old one changes.
    pub fn require_young(&mut self, node: Value, otherwise: Block) {
        let start = self.get(Field::YOUNG_START);
        let (distance, size) = (self.ins().isub(node, start), self.get(Field::YOUNG_BYTES));
        let is_young = self.ins().icmp(IntCC::UnsignedLessThan, distance, size);
        self.require(is_young, otherwise);
    }

    /// Gives the new top of the stack.
    pub fn push(&mut self, stack: Value, header: Header, saved: &[Value]) -> Value {
        let (size, header) = (bytes(1 + saved.len()), self.constant(header.bits()));
        for (index, &value) in [header].iter().chain(saved).enumerate() {
            self.store(stack, bytes(index) - size, value);
        }
        self.offset(stack, -size)
    }

    pub fn give_back(&mut self, pointers: Pointers, value: Value) {
        let frame = self.load(pointers.stack, 0);
        self.transfer(Next::NamedBy(frame), pointers, &[value]);
    }

    /// Follows the word in a variable through evaluated cells. At any other cell it runs `at_cell` with the cell
    /// and its header, which must end the block or jump to the block that it is given, to follow that cell too.
    pub fn follow(&mut self, word: Variable, at_cell: impl FnOnce(&mut Self, Value, Value, Block)) {
        let [inspect, follow, done] = [(); 3].map(|()| self.create_block());
        let first = self.use_var(word);
        let tag = self.mask(first, Word::TAG_MASK);
        self.ins().brif(tag, done, &[], inspect, &[]);

        self.switch_to_block(inspect);
        let cell = self.use_var(word);
        let header = self.load(cell, 0);
        let is_evaluated = self.is(header, Header::EVALUATED.bits());
        self.divert(is_evaluated, follow);
        at_cell(self, cell, header, follow);

        self.proceed_in(follow);
        let content = self.load(cell, bytes(1));
        self.def_var(word, content);
        let tag = self.mask(content, Word::TAG_MASK);
        self.ins().brif(tag, done, &[], inspect, &[]);
        self.seal_block(inspect);
        self.proceed_in(done);
    }

    /// As `State::resolve`. `unevaluated` gets a cell without a value and its header, and must end the block.
    pub fn resolve(&mut self, word: Variable, unevaluated: impl FnOnce(&mut Self, Value, Value)) {
        self.follow(word, |out, cell, header, follow| {
            let (bound, is_bound) = (out.cold_block(), out.has_kind(header, Kind::Bound));
            out.divert(is_bound, bound);
            unevaluated(out, cell, header);

            out.proceed_in(bound);
            let (own, level) = (out.mask(header, Header::LEVEL_MASK), out.get(Field::LEVEL));
            let level = out.ins().umax(own, level);
            out.set(Field::LEVEL, level);
            out.ins().jump(follow, &[]);
        });
    }

    /// What an entry with so many arguments is given.
    pub fn receive(&mut self, arguments: usize) -> (Pointers, Vec<Value>) {
        let pointers = Pointers { stack: self.parameter(1), heap: self.parameter(2) };
        let argument = |index| match index {
            ..IN_REGISTERS => self.parameter(POINTERS + index),
            _ => self.load_argument(index),
        };
        (pointers, (0..arguments).map(argument).collect())
    }

    /// Ends the block with a tail call.
    pub fn transfer(&mut self, next: Next, pointers: Pointers, arguments: &[Value]) {
        let (passed, stored) = arguments.split_at(arguments.len().min(IN_REGISTERS));
        (IN_REGISTERS..).zip(stored).for_each(|(index, &value)| self.store_argument(index, value));
        let id = match next {
            Next::Known(entry) | Next::Exit(entry) => self.constant(entry.0.into()),
            Next::NamedBy(header) => self.id_of(header),
        };
        let state = self.state;
        self.ins().istore32(MemFlagsData::trusted(), id, state, offset_of!(State, entry) as i32);
        let table = self.get(Field::TABLE);
        let function = match next {
            Next::Known(entry) => self.load(table, bytes(entry.index())),
            // This builtin never has code of its own.
            Next::Exit(_) => self.load(table, bytes(Builtin::Fail.entry().index())),
            Next::NamedBy(_) => {
                let offset = self.ins().ishl_imm_u(id, size_of::<Word>().ilog2() as i64);
                let slot = self.ins().iadd(table, offset);
                self.load(slot, 0)
            }
        };
        let signature = self.import_signature(signature(arguments.len()));
        let values = [&[state, pointers.stack, pointers.heap], passed].concat();
        self.ins().return_call_indirect(signature, function, &values);
    }

    /// The entry or constructor that a header or a constructor without fields names.
    pub fn id_of(&mut self, header: Value) -> Value {
        let id = self.mask(header, Header::ID_MASK);
        self.ins().ushr_imm_u(id, i64::from(Header::ID_SHIFT))
    }
}

impl<'a> Deref for Emitter<'a> {
    type Target = FunctionBuilder<'a>;

    fn deref(&self) -> &Self::Target {
        &self.builder
    }
}

impl DerefMut for Emitter<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.builder
    }
}
