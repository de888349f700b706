//! Numbers that do not fit in a word: big ones, and sums that wait for logic variables.

use num_bigint::BigUint;

use super::{Executor, State, Step};
use crate::memory::{Header, Kind, Word};

/// A constant plus multiples of unbound variables, in the order in which they were met.
#[derive(Default)]
pub(super) struct Linear {
    pub constant: BigUint,
    pub terms: Vec<(Word, BigUint)>,
}

impl Linear {
    fn add_term(&mut self, variable: Word, factor: BigUint) {
        match self.terms.iter_mut().find(|(known, _)| *known == variable) {
            Some((_, sum)) => *sum += factor,
            None => self.terms.push((variable, factor)),
        }
    }
}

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

fn unbounded(number: Word) -> BigUint {
    let halves = (0..digit_count(number))
        .map(|index| digit(number, index))
        .flat_map(|digit| [digit as u32, (digit >> 32) as u32]);
    BigUint::new(halves.collect())
}

/// The words that [`State::number`] may allocate.
pub(super) fn words_for(number: &BigUint) -> usize {
    1 + number.iter_u64_digits().len()
}

impl State {
    /// What is known of a number in this branch.
    pub(super) fn linear(&mut self, number: Word) -> Linear {
        if !number.has_kind(Kind::Sum) {
            return Linear { constant: unbounded(number), terms: Vec::new() };
        }
        let mut linear = Linear { constant: unbounded(number.field(0)), terms: Vec::new() };
        for index in (1..number.header().size()).step_by(2) {
            let factor = unbounded(number.field(index + 1));
            match self.resolve(number.field(index)) {
                Ok(value) => linear.constant += factor * unbounded(value),
                Err(variable) => linear.terms.push((variable, factor)),
            }
        }
        linear
    }

    pub(super) fn number(&mut self, number: &BigUint) -> Word {
        Word::small(number).unwrap_or_else(|| {
            let digits = number.iter_u64_digits();
            self.heap.allocate(Header::object(Kind::Big, 0, digits.len()), digits.len(), digits.map(Word))
        })
    }
}

impl Executor<'_> {
    pub(super) fn add(&mut self, left: Word, right: Word) -> Step {
        if left.has_kind(Kind::Sum) || right.has_kind(Kind::Sum) {
            return self.add_sums(left, right);
        }
        let (state, count) = (&mut self.state, digit_count(left).max(digit_count(right)));
        state.heap.reserve(count + 2)?;
        state.tick()?;
        state.fuel -= count as i64 / 4;
        let mut carry = false;
        self.scratch.clear();
        self.scratch.extend((0..count).map(|index| {
            let sum;
            (sum, carry) = digit(left, index).carrying_add(digit(right, index), carry);
            Word(sum)
        }));
        self.scratch.extend(carry.then_some(Word(1)));
        let sum = state.heap.allocate_object(Kind::Big, 0, &self.scratch);
        state.give_back(sum);
        Ok(())
    }

    fn add_sums(&mut self, left: Word, right: Word) -> Step {
        let state = &mut self.state;
        let (mut sum, right) = (state.linear(left), state.linear(right));
        sum.constant += right.constant;
        right.terms.into_iter().for_each(|(variable, factor)| sum.add_term(variable, factor));
        state.heap.reserve(
            2 + words_for(&sum.constant)
                + sum.terms.iter().map(|(_, factor)| 2 + words_for(factor)).sum::<usize>(),
        )?;
        state.tick()?;
        state.fuel -= sum.terms.len() as i64;
        let mut fields = vec![state.number(&sum.constant)];
        sum.terms.iter().for_each(|(variable, factor)| fields.extend([*variable, state.number(factor)]));
        let result =
            if sum.terms.is_empty() { fields[0] } else { state.heap.allocate_object(Kind::Sum, 0, &fields) };
        state.give_back(result);
        Ok(())
    }
}
