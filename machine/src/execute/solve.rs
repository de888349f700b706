//! Operations on numbers that wait for logic variables.
//!
//! A variable of type `Nat` is not guessed when its value is needed. Arithmetic on it builds a sum, and a
//! comparison becomes a constraint: at once if only one outcome can lead to a result, and else in two branches,
//! one for each outcome. Numbers are enumerated only when a result needs them.

use dashu_int::ops::RemEuclid;

use super::Executor;
use super::number::{read_integer, words_for_integer, write_integer};
use super::problem::{Problem, component, words_for_number};
use super::touch::words_to_touch;
use crate::code::{Builtin, Unknown};
use crate::core::Operation;
use crate::memory::Word;
use crate::solver::{Constraint, Contradiction, Form, Int, Range, Satisfiability};
use crate::state::{Pause, Step};
use crate::tree::Options;

impl From<Contradiction> for Pause {
    fn from(Contradiction: Contradiction) -> Pause {
        Pause::Failed
    }
}

/// Whether the first number is a variable that can simply be bound to the second.
fn can_be_bound(variable: Word, number: Word) -> bool {
    match variable.is_cell().then(|| Unknown::of(variable)) {
        None | Some(Unknown::Sum) => false,
        Some(Unknown::Number) => component(variable).is_none() && !number.is_cell(),
        // No sum can contain a variable that is untouched.
        Some(_) => true,
    }
}

impl Executor<'_> {
    /// An operation on two evaluated numbers, of which at least one is an unbound cell.
    pub(super) fn compute_unknown(&mut self, operation: Operation, left: Word, right: Word) -> Step {
        self.tidy_touched()?;
        self.state.fuel -= 1;
        if operation.is_comparison() {
            return self.compare(operation, left.followed(), right.followed());
        }
        let mut problem = Problem::default();
        let (left, right) = (problem.form(left), problem.form(right));
        let result = match operation {
            Operation::Add => left.plus(&Int::ONE, &right),
            Operation::Subtract => left.minus(&right),
            _ => return self.divide(operation, problem, left, &right.constant),
        };
        self.state.heap.reserve(words_to_touch(problem.cells.len()) + words_for_number(&result))?;
        self.state.fuel -= problem.cost;
        self.depend_on_branch();
        self.touch(&mut problem.cells.clone())?;
        let result = self.write_number(&result, &problem.cells);
        self.state.give_back(result);
        Ok(())
    }

    fn read_rows(&mut self, problem: &mut Problem) {
        problem.read_rows();
        self.state.fuel -= problem.cost;
        self.depend_on_branch();
    }

    fn divide(&mut self, operation: Operation, mut problem: Problem, dividend: Form, divisor: &Int) -> Step {
        self.read_rows(&mut problem);
        let (quotient, remainder) = problem.store.divide(dividend, divisor)?;
        let result = if operation == Operation::Quotient { quotient } else { remainder };
        let cells = self.commit(problem, words_for_number(&result))?;
        let result = self.write_number(&result, &cells);
        self.state.give_back(result);
        Ok(())
    }

    /// The problem that two numbers belong to, and the constraint that their comparison gives `True`.
    fn read_comparison(&mut self, operation: Operation, left: Word, right: Word) -> (Problem, Constraint) {
        let mut problem = Problem::default();
        let (left, right) = (problem.form(left), problem.form(right));
        self.read_rows(&mut problem);
        (problem, Constraint::comparing(operation, left, right))
    }

    fn compare(&mut self, operation: Operation, left: Word, right: Word) -> Step {
        self.depend_on_branch();
        let is_required = self.is_required();
        if is_required && !operation.is_order() {
            if can_be_bound(left, right) {
                return self.bind_to_leaf(left, right);
            } else if can_be_bound(right, left) {
                return self.bind_to_leaf(right, left);
            }
        }
        let is_forbidden = self.is_forbidden();
        let (mut problem, constraint) = self.read_comparison(operation, left, right);
        let if_true = (!is_forbidden).then(|| problem.store.with(constraint.clone()).ok()).flatten();
        let if_false = (!is_required).then(|| problem.store.with(constraint.negated()).ok()).flatten();
        let truth;
        (truth, problem.store) = match (if_true, if_false) {
            (None, None) => return Err(Pause::Failed),
            (Some(store), None) => (Word::TRUE, store),
            (None, Some(store)) => (Word::FALSE, store),
            (Some(_), Some(_)) => {
                self.prepare_guess()?;
                self.state.push(Builtin::Assume, [left, right, operation.word()]);
                return self.fork(Word::NOTHING, Word::NOTHING, Options::two_numbers());
            }
        };
        self.commit(problem, 0)?;
        self.state.give_back(truth);
        self.count_solved()
    }

    /// Begins one of the two branches of a comparison.
    pub(super) fn assume(&mut self, branch: Word) -> Step {
        let [left, right, operation] = self.state.peek();
        let (mut problem, constraint) = self.read_comparison(Operation::of(operation), left, right);
        let holds = branch == Word::nat(0);
        problem.store.post(if holds { constraint } else { constraint.negated() })?;
        self.commit(problem, 0)?;
        self.state.stack.pop();
        self.state.give_back(Word::truth(holds));
        Ok(())
    }

    /// Gives the value of a sum, which becomes an ordinary number or variable as soon as it can.
    pub(super) fn evaluate_sum(&mut self, sum: Word) -> Result<Word, Pause> {
        let mut problem = Problem::default();
        let form = problem.form(sum);
        self.state.fuel -= problem.cost;
        self.depend_on_branch();
        if !form.terms.is_empty() && form.as_variable().is_none() {
            return Ok(sum);
        }
        self.state.heap.reserve(words_for_number(&form))?;
        let value = self.write_number(&form, &problem.cells);
        self.bind(sum, value);
        Ok(value)
    }

    /// Guesses an unbound number, or a variable in it, within the bounds that the constraints imply.
    pub(super) fn enumerate_number(&mut self, mut unknown: Word) -> Step {
        if Unknown::of(unknown) == Unknown::Sum {
            let value = self.evaluate_sum(unknown)?;
            if value != unknown {
                self.state.give_back(value);
                return Ok(());
            }
        }
        let mut problem = Problem::default();
        let mut form = problem.form(unknown);
        // Where every variable is going to be enumerated, taking one at a time follows the literal search.
        if self.enumerates_touched {
            (unknown, form) = (problem.cells[form.terms[0].0.index()], form.terms[0].0.into());
        }
        if Unknown::of(unknown) != Unknown::Sum && component(unknown).is_none() {
            return self.guess_number(unknown);
        }
        self.read_rows(&mut problem);

        // The form is `stride * steps + offset`, and `steps` is natural because the form is.
        let stride = form.content();
        let offset = Int::from((&form.constant).rem_euclid(&stride));
        let steps = Form { terms: form.terms_over(&stride), constant: (&form.constant - &offset) / &stride };
        let Range { low, high } = problem.store.range(steps)?;
        let most = high.map(|high| high - &low).and_then(|most| u64::try_from(most).ok());
        // A short range is quicker to try than to decide.
        let is_long = most.is_none_or(|most| most > 64);
        if is_long && problem.store.satisfiability() == Satisfiability::Unsatisfiable {
            return Err(Pause::Failed);
        }
        let least = low * &stride + offset;
        self.prepare_fork(words_for_integer(&least) + words_for_integer(&stride))?;
        let [least, stride] = [least, stride].map(|number| write_integer(&mut self.state.heap, &number));
        self.state.push(Builtin::Assign, [unknown, least, stride]);
        let most = most.map_or(Word::MAX_NAT, |most| most.min(Word::MAX_NAT));
        self.fork(Word::NOTHING, Word::NOTHING, Options::numbers(most))
    }

    /// Begins one of the branches of [`Executor::enumerate_number`].
    pub(super) fn assign(&mut self, steps: Word) -> Step {
        let [unknown, least, stride] = self.state.peek();
        let value = read_integer(least) + read_integer(stride) * read_integer(steps);
        let mut problem = Problem::default();
        let form = problem.form(unknown);
        self.read_rows(&mut problem);
        problem.store.post(Constraint::Zero(form.shifted(&-value)))?;
        self.commit(problem, 0)?;
        self.state.stack.pop();
        self.state.give_back(Word::NOTHING);
        Ok(())
    }

    /// Whether the rows of a variable have a solution.
    pub(super) fn satisfiability(&mut self, variable: Word) -> Satisfiability {
        let mut problem = Problem::default();
        problem.form(variable);
        self.read_rows(&mut problem);
        problem.store.satisfiability()
    }
}
