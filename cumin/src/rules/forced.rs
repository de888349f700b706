//! Evaluation to reduced normal form, `Δ : e ⇓! Δ' : v` (figure 3.3).
//!
//! Forcing leaves every part of the result evaluated on the heap, so only its flat normal form is passed on.

use std::rc::Rc;

use super::branch::{Branch, Frame, Goal, Step};
use super::rule::{Judgement, Rule};
use super::term::{Call, Evaluated, Flat, Term};

/// What a rule of figure 3.3 remembers while one of its premises is derived.
#[derive(Clone)]
pub(super) enum Waiting {
    Head,
    Argument(Rc<Call>, usize),
}

impl<'p> Branch<'p> {
    pub(super) fn force(&mut self, term: Term<'p>) -> Step<'p> {
        (None, self.premise(self.as_far_as_shown(), term, Frame::Forced(Waiting::Head)))
    }

    /// Force if there are arguments, and RNF if not.
    pub(super) fn resume_forced(&mut self, waiting: Waiting, value: Evaluated) -> Step<'p> {
        match (waiting, value) {
            (Waiting::Head, Evaluated::Flat(Flat::Call(call))) if !call.arguments.is_empty() => {
                (Some(Rule::Force), self.force_arguments(call, 0))
            }
            (Waiting::Head, value) => (Some(Rule::Rnf), Goal::Return(value)),
            (Waiting::Argument(call, done), _) => (None, self.force_arguments(call, done + 1)),
        }
    }

    fn force_arguments(&mut self, call: Rc<Call>, next: usize) -> Goal<'p> {
        match call.arguments.get(next) {
            Some(&argument) => {
                let frame = Frame::Forced(Waiting::Argument(call, next));
                self.premise(Judgement::Forced, Term::Variable(argument), frame)
            }
            None => Goal::Return(Evaluated::Flat(Flat::Call(call))),
        }
    }
}
