//! Arithmetic on known numbers that do not fit in a word.

use dashu_int::UBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use num_bigint::BigUint;

use super::Executor;
use crate::core::Operation;
use crate::memory::{Header, Heap, Kind, Need, Word};
use crate::solver::Int;
use crate::state::Step;

/// In the header of a `Big`. Only the solver's own numbers can be negative.
const NEGATIVE: u32 = 1;

/// The 64-bit digit of a small or big number at `index`.
fn digit(number: Word, index: usize) -> u64 {
    match number.as_nat() {
        Some(small) => [small, 0][index.min(1)],
        None if index < number.header().size() => number.field(index).0,
        None => 0,
    }
}

fn digit_count(number: Word) -> usize {
    if number.is_immediate() { 1 } else { number.header().size() }
}

fn bytes(number: Word) -> Vec<u8> {
    (0..digit_count(number)).flat_map(|index| digit(number, index).to_le_bytes()).collect()
}

pub(super) fn read_natural(number: Word) -> BigUint {
    BigUint::from_bytes_le(&bytes(number))
}

pub(super) fn read_integer(number: Word) -> Int {
    if let Some(small) = number.as_nat() {
        return small.into();
    }
    let magnitude = match number.header().size() {
        1 => Int::from(number.field(0).0),
        _ => UBig::from_le_bytes(&bytes(number)).into(),
    };
    if number.header().id() == NEGATIVE { -magnitude } else { magnitude }
}

/// The most words that [`write_integer`] allocates.
pub(super) fn words_for_integer(number: &Int) -> usize {
    2 + number.bit_len() / 64
}

pub(super) fn write_integer(heap: &mut Heap, number: &Int) -> Word {
    let (magnitude, sign) = (number.unsigned_abs(), if *number < Int::ZERO { NEGATIVE } else { 0 });
    match u64::try_from(&magnitude) {
        Ok(small) if small <= Word::MAX_NAT && sign != NEGATIVE => Word::nat(small),
        Ok(digit) => heap.allocate_object(Kind::Big, sign, &[Word(digit)]),
        Err(_) => {
            let bytes = magnitude.to_le_bytes();
            let digit =
                |bytes: &[u8]| Word(bytes.iter().rfold(0, |digit, &byte| digit << 8 | u64::from(byte)));
            let digits = bytes.chunks(size_of::<u64>()).map(digit);
            heap.allocate(Header::object(Kind::Big, sign, digits.len()), digits.len(), digits)
        }
    }
}

impl Executor<'_> {
    /// Any operation on two numbers, which may be big or wait for logic variables.
    pub(super) fn compute(&mut self, operation: Operation, left: Word, right: Word) -> Step {
        self.state.check_fuel()?;
        let (Ok(left), Ok(right)) = (self.state.resolve(left), self.state.resolve(right)) else {
            return self.compute_unknown(operation, left, right);
        };
        let result = match operation.on_immediates(left, right) {
            Some(result) => result,
            None if operation == Operation::Add => self.add(left, right)?,
            None if operation == Operation::EqualNat => Word::truth(left.is_same_number(right)),
            None => {
                self.state.heap.reserve(digit_count(left) + 2)?;
                let (left, right) = (read_integer(left), read_integer(right));
                match operation {
                    Operation::AtMost => Word::truth(left <= right),
                    Operation::AtLeast => Word::truth(left >= right),
                    Operation::Quotient => write_integer(&mut self.state.heap, &(left / right)),
                    Operation::Remainder => write_integer(&mut self.state.heap, &(left % right)),
                    _ => write_integer(&mut self.state.heap, &(left - right).max(Int::ZERO)),
                }
            }
        };
        self.state.fuel -= 1 + digit_count(left).max(digit_count(right)) as i64 / 4;
        self.state.give_back(result);
        Ok(())
    }

    /// A sum that is not small, digit by digit.
    fn add(&mut self, left: Word, right: Word) -> Result<Word, Need> {
        let count = digit_count(left).max(digit_count(right));
        self.state.heap.reserve(count + 2)?;
        let mut carry = false;
        self.scratch.clear();
        self.scratch.extend((0..count).map(|index| {
            let sum;
            (sum, carry) = digit(left, index).carrying_add(digit(right, index), carry);
            Word(sum)
        }));
        self.scratch.extend(carry.then_some(Word(1)));
        Ok(self.state.heap.allocate_object(Kind::Big, 0, &self.scratch))
    }
}
