//! Functional evaluation, `Δ : e ⇓ Δ' : v` (figure 3.2). Its Guess rules are where the search tree forks.

use std::rc::Rc;

use frontend::Span;
use frontend::data::{ConstructorId, DataId};
use frontend::types::{Type, TypeKind};
use num_bigint::BigUint;

use super::branch::{Branch, Frame, Goal, Step};
use super::heap::{Content, Variable};
use super::rule::{Judgement, Rule};
use super::term::{Call, Evaluated, Flat, Term};

/// What a logic variable may still become. Numbers are spread out so that every node has finitely many children.
#[derive(Clone)]
pub(super) enum Candidates {
    Constructors(DataId),
    /// A node of the spine: the numbers of this many bits or more.
    BitsFrom(u64),
    /// The numbers of exactly this many bits, at least one.
    Bits(u64),
}

/// An edge of the search tree.
#[derive(Clone)]
pub(super) enum Choice {
    Constructor(ConstructorId),
    Number(Rc<BigUint>),
    Narrow(Candidates),
}

/// The children of a node, made one by one.
pub(super) struct Fork<'p> {
    parent: Branch<'p>,
    variable: Variable,
    candidates: Candidates,
    taken: u64,
}

impl<'p> Branch<'p> {
    pub(super) fn evaluate_functionally(&mut self, term: Term<'p>) -> Step<'p> {
        (None, self.premise(Judgement::Logical, term, Frame::Functional))
    }

    /// FNF, or one of the Guess rules.
    pub(super) fn resume_functional(&mut self, value: Evaluated) -> Step<'p> {
        let Evaluated::Logic(variable) = value else {
            return (Some(Rule::Fnf), Goal::Return(value));
        };
        let data = match self.logic_variable(variable).0.kind() {
            TypeKind::Data(name, _) => self.program.data.find(name),
            _ => None,
        };
        (
            Some(Rule::Guess),
            Goal::Guess(variable, data.map_or(Candidates::BitsFrom(0), Candidates::Constructors)),
        )
    }

    /// Follows one edge from the node at which `variable` is guessed.
    pub(super) fn choose(&mut self, variable: Variable, choice: Choice) {
        self.path.push(choice.clone(), 0, &self.meter);
        let guessed = match choice {
            Choice::Narrow(fewer) => {
                self.goal = Goal::Guess(variable, fewer);
                return;
            }
            Choice::Number(number) => Flat::Nat(number),
            Choice::Constructor(constructor) => Flat::Call(self.with_free_fields(variable, constructor)),
        };
        self.heap.update(variable, guessed.clone().into());
        self.goal = Goal::Return(Evaluated::Flat(guessed));
    }

    fn with_free_fields(&mut self, variable: Variable, constructor: ConstructorId) -> Rc<Call> {
        let (ty, place) = self.logic_variable(variable);
        let TypeKind::Data(_, arguments) = ty.kind() else {
            unreachable!("only a data type has constructors");
        };
        let name = self.heap.name(variable);
        let types = self.program.data.field_types(constructor, arguments);
        let fields =
            types.into_iter().map(|field| self.heap.add(name, Content::Free(field, place))).collect();
        Call::constructor(constructor, arguments, fields)
    }

    pub(super) fn logic_variable(&self, variable: Variable) -> (Type, Span) {
        match &self.heap[variable] {
            Content::Free(ty, place) => (ty.clone(), *place),
            Content::Term(_) => unreachable!("only a logic variable is guessed"),
        }
    }
}

impl<'p> Fork<'p> {
    pub(super) fn new(parent: Branch<'p>, variable: Variable, candidates: Candidates) -> Self {
        Fork { parent, variable, candidates, taken: 0 }
    }

    pub(super) fn parent(&self) -> &Branch<'p> {
        &self.parent
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.next_choice().is_none()
    }

    fn next_choice(&self) -> Option<Choice> {
        match (&self.candidates, self.taken) {
            (&Candidates::Constructors(data), tag) => {
                let constructors = self.parent.program.data[data].constructors.len() as u64;
                (tag < constructors).then_some(Choice::Constructor(ConstructorId { data, tag: tag as u32 }))
            }
            (Candidates::BitsFrom(0), 0) => Some(Choice::Number(Rc::new(BigUint::ZERO))),
            (Candidates::BitsFrom(bits), 0) => Some(Choice::Narrow(Candidates::Bits(*bits))),
            (Candidates::BitsFrom(bits), 1) => Some(Choice::Narrow(Candidates::BitsFrom(bits + 1))),
            (Candidates::BitsFrom(_), _) => None,
            (Candidates::Bits(bits), offset) => {
                let number = least_with_bits(*bits) + offset;
                (number.bits() == *bits).then(|| Choice::Number(Rc::new(number)))
            }
        }
    }
}

impl<'p> Iterator for Fork<'p> {
    type Item = Branch<'p>;

    fn next(&mut self) -> Option<Branch<'p>> {
        let choice = self.next_choice()?;
        self.taken += 1;
        let mut child = self.parent.clone();
        child.choose(self.variable, choice);
        Some(child)
    }
}

pub(super) fn least_with_bits(bits: u64) -> BigUint {
    (BigUint::from(1u8) << bits) >> 1
}
