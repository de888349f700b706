//! Native code for the builtins that a search runs most: returning to a frozen frame, an update that depends on a
//! guess, and structural equality.
//!
//! Each mirrors its namesake in `execute` step for step, but only on the common path. For the rest it leaves
//! native code before it has changed anything, and the builtin runs again in Rust.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value, types};
use cranelift_frontend::Variable;

use super::emit::{Emitter, Field, HEADER, Next, Pointers, bytes};
use crate::code::{Builtin, EntryId};
use crate::memory::{Header, Kind, READABLE_BEFORE_NODE, Word};

pub(super) const COMPILED: [Builtin; 6] = [
    Builtin::Underflow,
    Builtin::Record,
    Builtin::Equal,
    Builtin::EqualLeft,
    Builtin::EqualRight,
    Builtin::EqualNext,
];

pub(super) fn translate(out: &mut Emitter, builtin: Builtin) {
    let (pointers, arguments) = out.receive(builtin.parameters());
    let (first, stack) = (arguments[0], pointers.stack);
    let (operands, popped) = match builtin {
        Builtin::Underflow => return underflow(out, pointers, first),
        Builtin::Record => {
            return record(out, pointers, [first, arguments[1], arguments[2]], |out| {
                out.give_back(pointers, arguments[2])
            });
        }
        Builtin::Equal => ([first, arguments[1]], 0),
        Builtin::EqualLeft => ([first, out.load(stack, bytes(1))], 2),
        Builtin::EqualRight => ([out.load(stack, bytes(1)), first], 2),
        _ => {
            let is_false = out.is(first, Word::FALSE.bits());
            out.leave_if(is_false, |out| {
                let stack = out.offset(stack, bytes(3));
                out.give_back(Pointers { stack, ..pointers }, first);
            });
            ([1, 2].map(|index| out.load(stack, bytes(index))), 3)
        }
    };
    let stack = out.offset(stack, bytes(popped));
    Comparison::new(out, Pointers { stack, ..pointers }, operands).emit();
}

/// Thaws one frame and returns to it.
fn underflow(out: &mut Emitter, pointers: Pointers, value: Value) {
    let (frame, bottom) = (out.get(Field::FROZEN), pointers.stack);
    let header = out.load(frame, HEADER);
    out.spend_step();
    // Most frozen frames are updates, which need not be copied.
    let code = out.mask(header, Header::ID_MASK);
    let is_update = out.is(code, EntryId::UPDATE.frame(2).bits() & Header::ID_MASK);
    out.leave_if(is_update, |out| {
        let [location, outer, below] = [1, 2, 3].map(|index| out.load(frame, HEADER + bytes(index)));
        out.set(Field::FROZEN, below);
        record(out, pointers, [location, outer, value], |out| {
            out.transfer(Next::Known(Builtin::Underflow.entry()), pointers, &[value]);
        });
    });
    let size = out.size_in_bytes(header);
    let (link, top) = (out.ins().iadd(frame, size), out.ins().isub(bottom, size));
    let below = out.load(link, HEADER);
    out.set(Field::FROZEN, below);

    // The saved values are copied from the last, several at a time. What is copied beyond the first lands above
    // the new top, or where the header is written next.
    let (copy, done) = (out.create_block(), out.create_block());
    let [from, to] = [link, bottom].map(|start| out.new_variable(start));
    out.ins().jump(copy, &[]);
    out.switch_to_block(copy);
    let [source, target] = [from, to]
        .map(|variable| out.use_var(variable))
        .map(|end| out.offset(end, -bytes(READABLE_BEFORE_NODE)));
    for index in 0..READABLE_BEFORE_NODE {
        let word = out.load(source, HEADER + bytes(index));
        out.store(target, bytes(index), word);
    }
    out.def_var(from, source);
    out.def_var(to, target);
    let first_saved = out.offset(top, bytes(1));
    let has_more = out.ins().icmp(IntCC::UnsignedGreaterThan, target, first_saved);
    out.ins().brif(has_more, copy, &[], done, &[]);
    out.seal_block(copy);
    out.proceed_in(done);
    let without_link = out.ins().iadd_imm_s(header, -1 << Header::UPPER_SHIFT);
    out.store(top, 0, without_link);
    out.transfer(Next::NamedBy(header), Pointers { stack: top, ..pointers }, &[value]);
}

/// Gives a thunk its value within the running branch's own segment. `go_on` must then end the block.
fn record(out: &mut Emitter, pointers: Pointers, arguments: [Value; 3], go_on: impl FnOnce(&mut Emitter)) {
    let [location, outer, value] = arguments;
    let [in_rust, for_good, written] = [(); 3].map(|()| out.create_block());
    let header = out.load(location, HEADER);
    let (level, private) = (out.get(Field::LEVEL), out.get(Field::PRIVATE));
    let kind = out.mask(header, Header::KIND_MASK);
    let is_thunk =
        out.ins().icmp_imm_s(IntCC::UnsignedLessThanOrEqual, kind, Header::kind_bits(Kind::Thunk) as i64);
    out.require(is_thunk, in_rust);
    let is_own = out.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, level, private);
    out.require(is_own, in_rust);
    let born = out.mask(header, Header::LEVEL_MASK);
    let is_private = out.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, born, private);
    out.divert(is_private, for_good);

    let (next, end) = (out.get(Field::STAGED_NEXT), out.get(Field::STAGED_END));
    let has_room = out.ins().icmp(IntCC::UnsignedLessThan, next, end);
    out.require(has_room, in_rust);
    // The fields of a busy thunk are garbage.
    let (is_busy, nothing) = (out.has_kind(header, Kind::Busy), out.constant(Word::NOTHING.bits()));
    let content = out.load(location, HEADER + bytes(1));
    let content = out.ins().select(is_busy, nothing, content);
    for (index, word) in [location, header, content].into_iter().enumerate() {
        out.store(next, bytes(index), word);
    }
    let next = out.offset(next, bytes(3));
    out.set(Field::STAGED_NEXT, next);
    let code = out.mask(header, Header::ID_MASK);
    let bound = out.ins().bor_imm_s(code, Header::kind_bits(Kind::Bound) as i64);
    let bound = out.ins().bor(bound, level);
    out.store(location, HEADER, bound);
    out.ins().jump(written, &[]);

    out.proceed_in(for_good);
    out.require_young(location, in_rust);
    let evaluated = out.constant(Header::EVALUATED.bits());
    out.store(location, HEADER, evaluated);
    out.ins().jump(written, &[]);

    out.proceed_in(written);
    out.store(location, HEADER + bytes(1), value);
    let level = out.ins().umax(level, outer);
    out.set(Field::LEVEL, level);
    go_on(out);

    out.proceed_in(in_rust);
    out.transfer(Next::Exit(Builtin::Record.entry()), pointers, &arguments);
}

/// The loop of structural equality.
struct Comparison<'e, 'a> {
    out: &'e mut Emitter<'a>,
    heap: Value,
    stack: Variable,
    operands: [Variable; 2],
    again: Block,
    in_rust: Block,
}

impl<'e, 'a> Comparison<'e, 'a> {
    fn new(out: &'e mut Emitter<'a>, pointers: Pointers, operands: [Value; 2]) -> Self {
        let (stack, operands) = (out.new_variable(pointers.stack), operands.map(|it| out.new_variable(it)));
        Comparison {
            heap: pointers.heap,
            stack,
            operands,
            again: out.create_block(),
            in_rust: out.cold_block(),
            out,
        }
    }

    fn pointers(&mut self) -> Pointers {
        Pointers { stack: self.out.use_var(self.stack), heap: self.heap }
    }

    fn operands(&mut self) -> [Value; 2] {
        self.operands.map(|operand| self.out.use_var(operand))
    }

    fn go_on_with(&mut self, operands: [Value; 2]) {
        for (variable, value) in self.operands.into_iter().zip(operands) {
            self.out.def_var(variable, value);
        }
        self.out.ins().jump(self.again, &[]);
    }

    fn emit(mut self) {
        self.out.ins().jump(self.again, &[]);
        self.out.switch_to_block(self.again);
        let pointers = self.pointers();
        self.out.require_stack_and_fuel(pointers.stack, self.in_rust);
        self.evaluate(0, Builtin::EqualLeft);
        self.evaluate(1, Builtin::EqualRight);

        let [left, right] = self.operands();
        let [objects, immediates, unequal] = [(); 3].map(|()| self.out.create_block());
        let either = self.out.ins().bor(left, right);
        let has_immediate = self.out.mask(either, 1);
        self.out.ins().brif(has_immediate, immediates, &[], objects, &[]);
        self.out.proceed_in(objects);
        self.objects(unequal);
        self.out.proceed_in(immediates);
        self.immediates(unequal);

        self.out.proceed_in(unequal);
        let no = self.out.constant(Word::FALSE.bits());
        self.out.give_back(pointers, no);
        self.out.proceed_in(self.in_rust);
        let operands = self.operands();
        self.out.transfer(Next::Exit(Builtin::Equal.entry()), pointers, &operands);
    }

    /// Follows an operand to its value, or enters its thunk with a frame for the other one.
    fn evaluate(&mut self, index: usize, frame: Builtin) {
        let (pointers, other) = (self.pointers(), self.operands()[1 - index]);
        let in_rust = self.in_rust;
        self.out.resolve(self.operands[index], |out, cell, header| {
            let is_variable = out.has_kind(header, Kind::Variable);
            out.divert(is_variable, in_rust);
            let stack = out.push(pointers.stack, frame.frame(1), &[other]);
            out.transfer(Next::NamedBy(header), Pointers { stack, ..pointers }, &[cell]);
        });
    }

    fn immediates(&mut self, unequal: Block) {
        let ([left, right], pointers) = (self.operands(), self.pointers());
        self.out.spend_step();
        let are_same = self.out.ins().icmp(IntCC::Equal, left, right);
        self.out.require(are_same, unequal);
        let frame = self.out.load(pointers.stack, 0);
        let code = self.out.mask(frame, Header::ID_MASK);
        let is_last = self.out.ins().icmp_imm_s(
            IntCC::NotEqual,
            code,
            (Builtin::EqualNext.frame(2).bits() & Header::ID_MASK) as i64,
        );
        self.out.leave_if(is_last, |out| {
            let yes = out.constant(Word::TRUE.bits());
            out.transfer(Next::NamedBy(frame), pointers, &[yes]);
        });
        let next = [1, 2].map(|index| self.out.load(pointers.stack, bytes(index)));
        let stack = self.out.offset(pointers.stack, bytes(3));
        self.out.def_var(self.stack, stack);
        self.go_on_with(next);
    }

    fn objects(&mut self, unequal: Block) {
        let operands = self.operands();
        let [one, other] = operands.map(|object| self.out.load(object, HEADER));
        let is_constructor = self.out.has_kind(one, Kind::Constructor);
        self.out.require(is_constructor, self.in_rust);
        self.out.spend_step();
        let difference = self.out.ins().bxor(one, other);
        let differ = self.out.mask(difference, Header::ID_MASK);
        self.out.divert(differ, unequal);

        // The fields are pushed from the last down to the second.
        let size = self.out.size_in_bytes(one);
        let offset = self.out.declare_var(types::I64);
        self.out.def_var(offset, size);
        let (next_field, pushed) = (self.out.create_block(), self.out.create_block());
        self.out.ins().jump(next_field, &[]);
        self.out.switch_to_block(next_field);
        let at = self.out.use_var(offset);
        let fields = operands.map(|object| {
            let address = self.out.ins().iadd(object, at);
            self.out.load(address, HEADER)
        });
        let is_first = self.out.is(at, bytes(1) as u64);
        self.out.divert(is_first, pushed);
        let stack = self.out.use_var(self.stack);
        let stack = self.out.push(stack, Builtin::EqualNext.frame(2), &fields);
        self.out.def_var(self.stack, stack);
        let at = self.out.offset(at, -bytes(1));
        self.out.def_var(offset, at);
        self.out.ins().jump(next_field, &[]);
        self.out.seal_block(next_field);
        self.out.proceed_in(pushed);
        self.go_on_with(fields);
    }
}
