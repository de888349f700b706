//! Evaluates a term with free variables as far as its outermost constructor.
//!
//! A set is taken for its element and arguments are passed by name. That is exact until evaluation meets a
//! guess, and there it gives up.

use frontend::data::ConstructorId;
use num_bigint::BigUint;
use translate::Interface;
use translate::term::{Alternative, Index, Kind, Term};

use super::terms::{instantiate, matching, size};
use crate::calls::at;

/// The nodes that may be copied for one function of the program.
const FUEL: usize = 40_000;

pub(super) enum Head {
    Construction(ConstructorId, Vec<Term>),
    Number(BigUint),
    Variable(Index),
    /// It has come to `term`, which must first know the constructor of `variable`.
    Blocked {
        variable: Index,
        term: Term,
    },
    Fails,
    /// It may be anything.
    Opaque,
}

/// What waits for the value of the term in focus.
enum Frame {
    Argument(Term),
    Alternatives(Vec<Alternative>),
}

pub(super) struct Symbolic<'a> {
    interface: &'a Interface,
    bodies: &'a [Term],
    fuel: usize,
}

impl<'a> Symbolic<'a> {
    pub(super) fn new(interface: &'a Interface, bodies: &'a [Term]) -> Self {
        Symbolic { interface, bodies, fuel: FUEL }
    }

    /// `None` once the fuel has run out.
    pub(super) fn spend(&mut self, nodes: usize) -> Option<()> {
        self.fuel = self.fuel.saturating_sub(nodes);
        (self.fuel > 0).then_some(())
    }

    pub(super) fn head(&mut self, term: &Term) -> Head {
        self.evaluate(term.clone()).unwrap_or(Head::Opaque)
    }

    fn evaluate(&mut self, mut focus: Term) -> Option<Head> {
        let mut frames = Vec::new();
        loop {
            focus = match &*focus {
                Kind::Singleton(element) => element.clone(),
                Kind::Apply(function, argument) | Kind::Bind { function, set: argument, .. } => {
                    frames.push(Frame::Argument(argument.clone()));
                    function.clone()
                }
                Kind::Case(scrutinee, alternatives) => {
                    frames.push(Frame::Alternatives(alternatives.clone()));
                    scrutinee.clone()
                }
                Kind::Function { id, types, .. } => {
                    let body = self.bodies.get(at(*id))?;
                    self.spend(1)?;
                    self.spend(size(body))?;
                    instantiate(body, &self.interface[*id].scheme.variables, types)
                }
                Kind::Lambda(_, body) => self.enter(body, &[pop_argument(&mut frames)?])?,
                Kind::Constructor(id, _) => {
                    let fields: Vec<_> = std::iter::from_fn(|| pop_argument(&mut frames)).collect();
                    let Some(Frame::Alternatives(alternatives)) = frames.pop() else {
                        return Some(Head::Construction(*id, fields));
                    };
                    match matching(&alternatives, *id) {
                        None => return Some(Head::Fails),
                        Some(taken) if taken.constructor.is_some() => self.enter(&taken.body, &fields)?,
                        Some(other) => {
                            self.enter(&other.body, &[fields.into_iter().fold(focus.clone(), Term::apply)])?
                        }
                    }
                }
                Kind::Variable(index) => {
                    return match frames.last() {
                        None => Some(Head::Variable(*index)),
                        Some(Frame::Argument(_)) => None,
                        Some(Frame::Alternatives(_)) => {
                            Some(Head::Blocked { variable: *index, term: surround(focus.clone(), frames) })
                        }
                    };
                }
                Kind::Nat(number) => return Some(Head::Number(number.clone())),
                Kind::Failed(_) => return Some(Head::Fails),
                Kind::Unknown { .. } | Kind::Plus(..) | Kind::Equal(..) => return None,
            };
        }
    }

    fn enter(&mut self, body: &Term, values: &[Term]) -> Option<Term> {
        let entered = body.substitute(values);
        self.spend(size(&entered)).map(|()| entered)
    }
}

fn pop_argument(frames: &mut Vec<Frame>) -> Option<Term> {
    match frames.pop_if(|frame| matches!(frame, Frame::Argument(_)))? {
        Frame::Argument(argument) => Some(argument),
        Frame::Alternatives(_) => None,
    }
}

fn surround(focus: Term, frames: Vec<Frame>) -> Term {
    frames.into_iter().rfold(focus, |inner, frame| match frame {
        Frame::Argument(argument) => inner.apply(argument),
        Frame::Alternatives(alternatives) => Kind::Case(inner, alternatives).into(),
    })
}
