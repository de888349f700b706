//! The heap of definition 1: a persistent map from variables to expressions and `free` markers.

use frontend::Span;
use frontend::types::{Type, TypeKind};
use search::{Charge, Meter};

use super::persistent::Vector;
use super::term::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Variable(usize);

impl Variable {
    /// Counts from 1, in order of creation.
    pub(super) fn number(self) -> usize {
        self.0 + 1
    }
}

#[derive(Clone)]
pub(super) enum Content<'p> {
    Term(Term<'p>),
    /// A logic variable, with the place in the user's code that it comes from.
    Free(Type, Span),
}

struct Cell<'p> {
    name: &'p str,
    content: Content<'p>,
    _charge: Charge,
}

#[derive(Clone)]
pub(super) struct Heap<'p> {
    cells: Vector<Cell<'p>>,
    meter: Meter,
}

impl<'p> Heap<'p> {
    pub(super) fn new(meter: &Meter) -> Self {
        Heap { cells: Vector::new(meter), meter: meter.clone() }
    }

    /// Binds a fresh variable, which is called after `name` when it is shown.
    pub(super) fn add(&mut self, name: &'p str, content: Content<'p>) -> Variable {
        let fresh = self.next_variable();
        self.cells.push(self.cell(name, content));
        fresh
    }

    pub(super) fn update(&mut self, variable: Variable, term: Term<'p>) {
        self.cells.set(variable.0, self.cell(self.name(variable), Content::Term(term)));
    }

    pub(super) fn name(&self, variable: Variable) -> &'p str {
        self.cells[variable.0].name
    }

    pub(super) fn next_variable(&self) -> Variable {
        Variable(self.cells.len())
    }

    /// `first` and every variable that was added after it.
    pub(super) fn variables_from(&self, first: Variable) -> impl Iterator<Item = Variable> + use<> {
        (first.0..self.cells.len()).map(Variable)
    }

    fn cell(&self, name: &'p str, content: Content<'p>) -> Cell<'p> {
        let owned = match &content {
            Content::Term(term) => term.bytes(),
            Content::Free(..) => Meter::allocation::<TypeKind>(),
        };
        Cell { name, content, _charge: self.meter.charge(Meter::allocation::<Cell>() + owned) }
    }
}

impl<'p> std::ops::Index<Variable> for Heap<'p> {
    type Output = Content<'p>;

    fn index(&self, variable: Variable) -> &Content<'p> {
        &self.cells[variable.0].content
    }
}
