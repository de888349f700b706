//! Rewrites beyond the simplifier's. They keep the set of values, but not the search tree.

use frontend::data::{ConstructorId, DataTypes};
use translate::simplify_open;
use translate::term::{Alternative, Kind, Term};

use super::terms::{as_construction, matching};

/// The constructors that `==` answers with.
#[derive(Clone, Copy)]
pub(super) struct Booleans {
    pub no: ConstructorId,
    pub yes: ConstructorId,
}

impl Booleans {
    pub(super) fn of(data: &DataTypes) -> Option<Booleans> {
        let (no, yes) = (data.find_constructor("False")?, data.find_constructor("True")?);
        data.has_standard_bool().then_some(Booleans { no, yes })
    }

    /// `case condition of { False -> no; True -> yes }`
    pub(super) fn branch(self, condition: Term, no: Term, yes: Term) -> Term {
        let alternative = |id, body| Alternative { constructor: Some(id), binders: Vec::new(), body };
        Kind::Case(condition, vec![alternative(self.no, no), alternative(self.yes, yes)]).into()
    }

    fn constant(self, value: bool) -> Term {
        Kind::Constructor(if value { self.yes } else { self.no }, Vec::new()).into()
    }

    /// `left == right`, where both sides show their outermost form.
    fn compare(self, left: &Term, right: &Term) -> Option<Term> {
        if let (Kind::Nat(left), Kind::Nat(right)) = (&**left, &**right) {
            return Some(self.constant(left == right));
        }
        let ((left, _, lefts), (right, _, rights)) = (as_construction(left)?, as_construction(right)?);
        if left != right {
            return Some(self.constant(false));
        }
        let fields = lefts.into_iter().zip(rights).map(|(a, b)| Kind::Equal(a.clone(), b.clone()).into());
        let all = fields.rev().reduce(|rest, first| self.branch(first, self.constant(false), rest));
        Some(all.unwrap_or_else(|| self.constant(true)))
    }
}

/// Evaluates what it can of a term that stands under `depth` binders.
pub(super) fn reduce(term: &Term, depth: usize, booleans: Option<Booleans>) -> Term {
    let mut reducer = Reducer { booleans, changed: true };
    let mut term = term.clone();
    while std::mem::take(&mut reducer.changed) {
        term = reducer.term(&simplify_open(&term, depth));
    }
    term
}

struct Reducer {
    booleans: Option<Booleans>,
    changed: bool,
}

impl Reducer {
    fn term(&mut self, term: &Term) -> Term {
        let term = term.map_children(|child, _| self.term(child));
        let rewritten = self.rewrite(&term);
        self.changed |= rewritten.is_some();
        rewritten.unwrap_or(term)
    }

    fn rewrite(&self, term: &Term) -> Option<Term> {
        match &**term {
            // No set is empty, so an element that nothing uses need not be drawn.
            Kind::Bind { function, .. } if let Kind::Lambda(_, body) = &**function => body.shift_down(1),
            Kind::Plus(left, right) if let (Kind::Nat(left), Kind::Nat(right)) = (&**left, &**right) => {
                Some(Kind::Nat(left + right).into())
            }
            Kind::Equal(left, right) => self.booleans?.compare(left, right),
            Kind::Case(scrutinee, alternatives) => {
                known_constructor(scrutinee, alternatives).or_else(|| case_rule(scrutinee, alternatives))
            }
            _ => None,
        }
    }
}

fn known_constructor(scrutinee: &Term, alternatives: &[Alternative]) -> Option<Term> {
    let (constructor, _, fields) = as_construction(scrutinee)?;
    let taken = matching(alternatives, constructor)?;
    let values = if taken.constructor.is_some() { fields } else { vec![scrutinee] };
    Some(
        taken
            .binders
            .iter()
            .zip(values)
            .enumerate()
            .rfold(taken.body.clone(), |body, (depth, (binder, value))| {
                Term::lambda(binder.clone(), body).apply(value.shift_up(depth))
            }),
    )
}

/// `case e of { p -> {x}; … }` is `{case e of { p -> x; … }}` (section 5.3).
fn case_rule(scrutinee: &Term, alternatives: &[Alternative]) -> Option<Term> {
    let elements = alternatives.iter().map(|alternative| match &*alternative.body {
        Kind::Singleton(element) => Some(alternative.with_body(element.clone())),
        _ => None,
    });
    Some(Term::from(Kind::Case(scrutinee.clone(), elements.collect::<Option<_>>()?)).singleton())
}
