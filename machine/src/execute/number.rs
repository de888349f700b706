//! Arithmetic on known numbers that do not fit in a word.

use dashu_int::UBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use num_bigint::BigUint;

use super::Executor;
use crate::core::Operation;
use crate::memory::{Heap, Need, Sign, Word};
use crate::solver::Int;
use crate::state::Step;

fn digit_count(number: Word) -> usize {
    number.digits().len()
}

fn bytes(number: Word) -> Vec<u8> {
    number.digits().flat_map(u64::to_le_bytes).collect()
}

pub(super) fn read_natural(number: Word) -> BigUint {
    BigUint::from_bytes_le(&bytes(number))
}

pub(super) fn read_integer(number: Word) -> Int {
    let mut digits = number.digits();
    let magnitude = match (digits.next(), digits.next()) {
        (Some(digit), None) => Int::from(digit),
        _ => UBig::from_le_bytes(&bytes(number)).into(),
    };
    if number.sign() == Sign::Negative { -magnitude } else { magnitude }
}

/// The most words that [`write_integer`] allocates.
pub(super) fn words_for_integer(number: &Int) -> usize {
    2 + number.bit_len() / 64
}

pub(super) fn write_integer(heap: &mut Heap, number: &Int) -> Word {
    let (magnitude, sign) =
        (number.unsigned_abs(), if *number < Int::ZERO { Sign::Negative } else { Sign::Positive });
    match u64::try_from(&magnitude) {
        Ok(small) if small <= Word::MAX_NAT && sign == Sign::Positive => Word::nat(small),
        Ok(digit) => heap.allocate_big(sign, 1, [digit].into_iter()),
        Err(_) => {
            let bytes = magnitude.to_le_bytes();
            let digit = |bytes: &[u8]| bytes.iter().rfold(0, |digit, &byte| digit << 8 | u64::from(byte));
            let digits = bytes.chunks(size_of::<u64>()).map(digit);
            heap.allocate_big(sign, digits.len(), digits)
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
        let padded = |number: Word| number.digits().chain(std::iter::repeat(0));
        let mut carry = false;
        self.digits.clear();
        for (one, other) in padded(left).zip(padded(right)).take(count) {
            let sum;
            (sum, carry) = one.carrying_add(other, carry);
            self.digits.push(sum);
        }
        self.digits.extend(carry.then_some(1));
        Ok(self.state.heap.allocate_big(Sign::Positive, self.digits.len(), self.digits.iter().copied()))
    }
}
