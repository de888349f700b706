//! Counts the uses of each lambda's variable, which decide whether β-reduction would duplicate work.

use frontend::grow;
use rustc_hash::FxHashMap;

use crate::term::{Binder, Kind, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Uses {
    Never,
    Once(Place),
    Many,
}

/// What lies between a binder and the one use of its variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Direct,
    /// The right side of a `>>=`.
    AfterDraw,
    /// A lambda that may be called any number of times.
    InFunction,
}

/// Uses in the argument of a lambda that ignores it do not count, so a chain of dead `let`s goes in one pass.
pub(super) struct UseTable(FxHashMap<*const Kind, Uses>);

impl UseTable {
    pub(super) fn of(term: &Term, free_variables: usize) -> UseTable {
        let mut counter = Counter::default();
        counter.enter(free_variables);
        counter.term(term);
        UseTable(counter.table)
    }

    pub(super) fn get(&self, lambda: &Term) -> Uses {
        self.0.get(&std::ptr::from_ref(&**lambda)).copied().unwrap_or(Uses::Many)
    }
}

/// How many lambdas of each kind enclose a place.
#[derive(Clone, Copy, Default)]
struct Nesting {
    draws: usize,
    functions: usize,
}

#[derive(Default)]
struct Counter {
    table: FxHashMap<*const Kind, Uses>,
    variables: Vec<(Nesting, Uses)>,
    nesting: Nesting,
}

impl Counter {
    fn term(&mut self, term: &Term) {
        match &**term {
            Kind::Variable(index) => {
                let level = self.variables.len() - 1 - index.0;
                let (bound, uses) = &mut self.variables[level];
                *uses = match uses {
                    Uses::Never if self.nesting.functions > bound.functions => Uses::Once(Place::InFunction),
                    Uses::Never if self.nesting.draws > bound.draws => Uses::Once(Place::AfterDraw),
                    Uses::Never => Uses::Once(Place::Direct),
                    _ => Uses::Many,
                };
            }
            Kind::Lambda(..) => {
                self.nesting.functions += 1;
                self.lambda(term);
                self.nesting.functions -= 1;
            }
            Kind::Apply(function, argument) if matches!(**function, Kind::Lambda(..)) => {
                if self.lambda(function) != Uses::Never {
                    grow(|| self.term(argument));
                }
            }
            Kind::Bind { set, function, .. } if matches!(**function, Kind::Lambda(..)) => {
                grow(|| self.term(set));
                self.nesting.draws += 1;
                self.lambda(function);
                self.nesting.draws -= 1;
            }
            _ => term.each_child(|child, binders| self.scope(binders, child)),
        }
    }

    fn lambda(&mut self, lambda: &Term) -> Uses {
        self.enter(1);
        lambda.each_child(|body, _| self.term(body));
        let (_, uses) = self.variables.pop().expect("it was just pushed");
        self.table.insert(&**lambda, uses);
        uses
    }

    fn scope(&mut self, binders: &[Binder], body: &Term) {
        let outside = self.variables.len();
        self.enter(binders.len());
        self.term(body);
        self.variables.truncate(outside);
    }

    fn enter(&mut self, variables: usize) {
        self.variables.extend(std::iter::repeat_n((self.nesting, Uses::Never), variables));
    }
}
