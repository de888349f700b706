//! A goal: a claim to be proved from some facts. It is kept in solved form.
//!
//! A *pattern* is made of variables, ⊥, constructors, partial applications and sums. Any other term is *stuck*.
//! Assuming an equation gives each stuck part a variable as its name and unifies the patterns that remain, so
//! every fact is a rewrite rule from a stuck term to a pattern. From `(append p [x] == Cons y ys) = True` it
//! keeps `append p [x] → Cons y ys`, and notes that `y` and `ys` are whole.

use frontend::grow;
use rustc_hash::FxHashMap;

use super::arithmetic::Linear;
use super::term::{Head, Label, Sort, Term, Terms, Ty};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    /// The values that the side has for all its choices have a greatest one. Both sides are the same.
    Single,
    /// One side is below the other.
    Agree,
    /// The left is at most as defined as the right, for some values of the existential variables.
    Below,
    Equal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Claim {
    pub relation: Relation,
    pub sides: [Term; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fact {
    pub term: Term,
    pub value: Term,
}

/// What a variable ranges over. Each is part of the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Extent {
    Any,
    Finite,
    /// Finite, and without ⊥.
    Whole,
}

/// Which of the two sides a variable is a choice of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Run {
    Both,
    First,
    Second,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    pub extent: Extent,
    pub label: Label,
    pub run: Run,
    /// The pattern that has replaced it.
    pub value: Option<Term>,
    /// For a choice, the oracle that it is part of, and whether it is a proper part.
    pub source: Option<(Term, bool)>,
}

impl Slot {
    pub(crate) fn new(extent: Extent, label: Label, run: Run) -> Slot {
        Slot { extent, label, run, value: None, source: None }
    }
}

/// For all values of the variables, the facts imply the claim.
#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub variables: Vec<(Term, Slot)>,
    pub facts: Vec<Fact>,
    pub claim: Claim,
}

/// Why a goal needs no proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Closure {
    Contradiction,
    /// A side is ⊥.
    Fails,
    Same,
    /// The claim is that of a lemma or of an induction hypothesis.
    Known,
}

#[derive(Clone, Debug)]
pub(crate) struct Goal {
    /// By the numbers of the variables.
    slots: Vec<Option<Slot>>,
    pub facts: Vec<Fact>,
    pub claim: Claim,
    pub closure: Option<Closure>,
    /// The equation that the last step added, for explanations.
    pub assumed: Option<[Term; 2]>,
}

type Memo = FxHashMap<Term, Term>;

impl Goal {
    /// `None` if a variable is missing from the statement's list, or is existential in the wrong place.
    pub(crate) fn of(terms: &mut Terms, statement: &Statement) -> Option<Goal> {
        let Statement { variables, facts, claim } = statement;
        let mut goal =
            Goal { slots: Vec::new(), facts: facts.clone(), claim: *claim, closure: None, assumed: None };
        for &(variable, slot) in variables {
            let number = number(terms, variable)?;
            goal.slots.resize(goal.slots.len().max(number + 1), None);
            if goal.slots[number].replace(Slot { value: None, source: None, ..slot }).is_some() {
                return None;
            }
        }
        let mut roots = goal.roots();
        let is_listed = |variable: &Term| variables.iter().any(|(listed, _)| listed == variable);
        let is_complete = terms.variables(&roots).iter().all(is_listed);
        if claim.relation == Relation::Below {
            roots.pop();
        }
        if !is_complete || roots.iter().any(|&root| terms.is_existential(root)) {
            return None;
        }
        goal.facts.clear();
        facts.iter().for_each(|fact| goal.assume(terms, fact.term, fact.value));
        goal.solve(terms);
        Some(goal)
    }

    pub(crate) fn statement(&self, terms: &Terms) -> Statement {
        let variables = terms.variables(&self.roots()).into_iter().map(|it| (it, *self.slot(terms, it)));
        Statement { variables: variables.collect(), facts: self.facts.clone(), claim: self.claim }
    }

    /// Both sides of each fact, and then of the claim.
    pub(crate) fn roots(&self) -> Vec<Term> {
        self.facts.iter().flat_map(|fact| [fact.term, fact.value]).chain(self.claim.sides).collect()
    }

    /// With those that are gone.
    pub(super) fn variable_count(&self) -> usize {
        self.slots.len()
    }

    pub(crate) fn slot(&self, terms: &Terms, variable: Term) -> &Slot {
        number(terms, variable).and_then(|number| self.slots[number].as_ref()).expect("it is a variable here")
    }

    pub(super) fn slot_mut(&mut self, terms: &Terms, variable: Term) -> &mut Slot {
        number(terms, variable).and_then(|number| self.slots[number].as_mut()).expect("it is a variable here")
    }

    /// The second run's copy of a choice of the first.
    pub(crate) fn twin(&self, terms: &mut Terms, choice: Term) -> Option<Term> {
        let label = self.slot(terms, choice).label;
        let is_twin = |slot: &Option<Slot>| {
            slot.is_some_and(|it| it.label == label && it.run == Run::Second && it.source.is_none())
        };
        Some(terms.variable(self.slots.iter().position(is_twin)?, Sort::Tame, terms[choice].ty))
    }

    pub(crate) fn fresh(&mut self, terms: &mut Terms, sort: Sort, ty: Ty, slot: Slot) -> Term {
        self.slots.push(Some(slot));
        terms.variable(self.slots.len() - 1, sort, ty)
    }

    /// The most that is known about a term in normal form.
    pub(crate) fn extent(&self, terms: &Terms, term: Term) -> Extent {
        let mut least = Extent::Whole;
        let (mut pending, mut seen) = (vec![term], rustc_hash::FxHashSet::default());
        while let Some(part) = pending.pop() {
            let at_least = if terms.is_bounded(terms[part].ty) { Extent::Finite } else { Extent::Any };
            match terms[part].head {
                Head::Constructor(_) | Head::Sum { .. } => {
                    pending.extend(terms[part].children.iter().filter(|&&child| seen.insert(child)));
                }
                Head::Variable { .. } => least = least.min(self.slot(terms, part).extent.max(at_least)),
                Head::Failed => least = least.min(Extent::Finite),
                _ => least = least.min(at_least),
            }
        }
        least
    }

    pub(crate) fn is_whole(&self, terms: &Terms, term: Term) -> bool {
        self.extent(terms, term) == Extent::Whole
    }

    /// The fact as a linear equation between numbers, if it is one.
    pub(crate) fn equation(&self, terms: &Terms, fact: Fact) -> Option<Linear> {
        let (&Head::Equal, &[left, right]) = (&terms[fact.term].head, &terms[fact.term].children[..]) else {
            return None;
        };
        let is_number = |side: Term| terms[side].ty == Ty::NAT && self.is_whole(terms, side);
        (terms.as_boolean(fact.value)? && is_number(left) && is_number(right))
            .then(|| Linear::difference(terms, left, right))
    }

    /// The term, rewritten by all that is known.
    pub(crate) fn normal(&self, terms: &mut Terms, term: Term) -> Term {
        self.rewrite(terms, term, &mut Memo::default())
    }

    fn rewrite(&self, terms: &mut Terms, term: Term, memo: &mut Memo) -> Term {
        if let Some(&known) = memo.get(&term) {
            return known;
        }
        terms.work += 1;
        let mut next = grow(|| self.rewrite_parts(terms, term, memo));
        if next == term && is_stuck(terms, term) {
            next = self.facts.iter().find(|fact| fact.term == term).map_or(term, |fact| fact.value);
        }
        let normal = if next == term { term } else { grow(|| self.rewrite(terms, next, memo)) };
        memo.insert(term, normal);
        normal
    }

    /// One round of rewriting, which uses no fact about the term as a whole.
    fn rewrite_parts(&self, terms: &mut Terms, term: Term, memo: &mut Memo) -> Term {
        if terms.is_variable(term) {
            return self.slot(terms, term).value.unwrap_or(term);
        }
        let children = terms[term].children.clone();
        if let Head::Case(_) = terms[term].head {
            let scrutinee = self.rewrite(terms, children[0], memo);
            match terms[scrutinee].head {
                Head::Constructor(id) => return children[1 + id.tag as usize],
                Head::Failed => return terms.failed(terms[term].ty),
                _ => {}
            }
        }
        let new: Vec<_> = children.iter().map(|&child| self.rewrite(terms, child, memo)).collect();
        let ty = terms[term].ty;
        if new[..] != children[..] {
            return terms.build(terms[term].head.clone(), &new, ty);
        }
        if terms[term].head != Head::Equal || !new.iter().all(|&side| self.is_whole(terms, side)) {
            return term;
        }
        match Linear::difference(terms, new[0], new[1]).reduced() {
            _ if new[0] == new[1] => terms.boolean(true, ty),
            _ if terms[new[0]].ty != Ty::NAT => term,
            None => terms.boolean(false, ty),
            Some(equation) => {
                let sides = equation.sides(terms);
                terms.build(Head::Equal, &sides, ty)
            }
        }
    }

    /// Adds `left = right`. Call [`Goal::solve`] afterwards.
    pub(super) fn assume(&mut self, terms: &mut Terms, left: Term, right: Term) {
        let [left, right] = [left, right].map(|side| self.pattern(terms, side));
        self.unify(terms, left, right);
    }

    /// A pattern that equals the term, with new variables for its stuck parts.
    fn pattern(&mut self, terms: &mut Terms, term: Term) -> Term {
        let term = self.normal(terms, term);
        let (head, children, ty) = (terms[term].head.clone(), terms[term].children.clone(), terms[term].ty);
        match head {
            Head::Variable { .. } | Head::Failed => term,
            Head::Constructor(_) | Head::Sum { .. } | Head::Partial(_) => {
                if terms.subterms(&[term]).iter().all(|&part| !is_stuck(terms, part)) {
                    return term;
                }
                let parts: Vec<_> = children.iter().map(|&it| grow(|| self.pattern(terms, it))).collect();
                terms.build(head, &parts, ty)
            }
            _ => {
                let sort = if terms.is_wild(term) { Sort::Wild } else { Sort::Tame };
                let slot = Slot::new(Extent::Any, Label::NONE, Run::Both);
                let value = self.fresh(terms, sort, ty, slot);
                self.facts.push(Fact { term, value });
                value
            }
        }
    }

    /// An equation that cannot be put in solved form is dropped, which only makes the goal harder.
    fn unify(&mut self, terms: &mut Terms, left: Term, right: Term) {
        let (left, right) = (self.normal(terms, left), self.normal(terms, right));
        if left == right || self.closure.is_some() {
            return;
        }
        // The newer variable goes, so that the user's names stay.
        let (left, right) =
            if number(terms, left) >= number(terms, right) { (left, right) } else { (right, left) };
        let is_whole = self.is_whole(terms, left) || self.is_whole(terms, right);
        match (terms[left].head.clone(), terms[right].head.clone()) {
            (Head::Variable { .. }, _) if !terms.variables(&[right]).contains(&left) => {
                self.bind(terms, left, right);
            }
            _ if terms[left].ty == Ty::NAT && is_whole => {
                [left, right].into_iter().for_each(|side| self.restrict(terms, side, Extent::Whole));
                if let Some(term) = terms.equal(left, right) {
                    let value = terms.boolean(true, terms[term].ty);
                    self.facts.push(Fact { term, value });
                }
            }
            (Head::Variable { .. }, _) => {
                self.refute_if(terms.is_inside(left, right) && self.extent(terms, left) >= Extent::Finite);
            }
            (Head::Constructor(a), Head::Constructor(b)) if a == b => {
                for (&a, &b) in terms[left].children.clone().iter().zip(terms[right].children.clone().iter())
                {
                    grow(|| self.unify(terms, a, b));
                }
            }
            (Head::Constructor(_), _) | (_, Head::Constructor(_)) => self.refute_if(true),
            _ => {}
        }
    }

    fn bind(&mut self, terms: &mut Terms, variable: Term, value: Term) {
        let slot = self.slot_mut(terms, variable);
        slot.value = Some(value);
        let Slot { extent, label, run, .. } = *slot;
        if terms.is_variable(value) && self.slot(terms, value).label == Label::NONE {
            let heir = self.slot_mut(terms, value);
            (heir.label, heir.run) = (label, run);
        }
        self.restrict(terms, value, extent);
    }

    /// Notes that a pattern lies in an extent, and so do its parts.
    fn restrict(&mut self, terms: &mut Terms, pattern: Term, extent: Extent) {
        let pattern = self.normal(terms, pattern);
        let (mut pending, mut seen) = (vec![pattern], rustc_hash::FxHashSet::default());
        while let Some(part) = pending.pop() {
            match terms[part].head {
                Head::Variable { .. } => {
                    let slot = self.slot_mut(terms, part);
                    slot.extent = slot.extent.max(extent);
                }
                Head::Constructor(_) | Head::Sum { .. } => {
                    pending.extend(terms[part].children.iter().filter(|&&child| seen.insert(child)));
                }
                Head::Failed => self.refute_if(extent == Extent::Whole),
                _ => {}
            }
        }
    }

    fn refute_if(&mut self, is_contradictory: bool) {
        if is_contradictory {
            self.closure = Some(Closure::Contradiction);
        }
    }

    /// Restores the solved form, and closes the goal if it is trivial.
    pub(super) fn solve(&mut self, terms: &mut Terms) {
        let mut memo = Memo::default();
        let mut position = 0;
        while position < self.facts.len() && self.closure.is_none() {
            if self.revise(terms, position, &mut memo) {
                memo.clear();
                position = 0;
            } else {
                position += 1;
            }
        }
        if self.closure.is_some() {
            return;
        }
        let [left, right] = self.claim.sides.map(|side| self.rewrite(terms, side, &mut memo));
        self.claim.sides = [left, right];
        self.closure = match self.claim.relation {
            Relation::Single => {
                let is_choice = |&variable: &Term| self.slot(terms, variable).run != Run::Both;
                (!terms.variables(&[left]).iter().any(is_choice)).then_some(Closure::Same)
            }
            Relation::Agree | Relation::Below if terms.is_failed(left) => Some(Closure::Fails),
            Relation::Agree if terms.is_failed(right) => Some(Closure::Fails),
            _ => (left == right).then_some(Closure::Same),
        };
    }

    /// Draws the consequences of one fact, and says whether there were any.
    fn revise(&mut self, terms: &mut Terms, position: usize, memo: &mut Memo) -> bool {
        let Fact { term, value } = self.facts[position];
        let value = self.rewrite(terms, value, memo);
        self.facts[position].value = value;
        let is_repeated = self.facts[..position].iter().any(|earlier| earlier.term == term);
        if is_repeated || !is_stuck(terms, term) || self.rewrite_parts(terms, term, memo) != term {
            self.facts.remove(position);
            self.assume(terms, term, value);
            return true;
        }
        let children = terms[term].children.clone();
        let are_whole = |goal: &Goal| children.iter().all(|&child| goal.is_whole(terms, child));
        match terms[term].head {
            Head::Size | Head::Equal if are_whole(self) && !self.is_whole(terms, value) => {
                self.restrict(terms, value, Extent::Whole);
                true
            }
            Head::Equal => {
                let (sides, are_whole) = ([children[0], children[1]], are_whole(self));
                terms
                    .as_boolean(value)
                    .is_some_and(|holds| self.compared(terms, position, sides, holds, are_whole))
            }
            _ => false,
        }
    }

    /// The fact at `position` says that `==` gave an answer on `sides`.
    fn compared(
        &mut self,
        terms: &mut Terms,
        position: usize,
        sides: [Term; 2],
        holds: bool,
        are_whole: bool,
    ) -> bool {
        let is_numeric = terms[sides[0]].ty == Ty::NAT;
        if !holds && sides[0] == sides[1] {
            self.refute_if(true);
        } else if is_numeric && !are_whole {
            for side in sides {
                let pattern = self.pattern(terms, side);
                self.restrict(terms, pattern, Extent::Whole);
            }
        } else if !holds {
            return false;
        } else if !is_numeric || sides.iter().any(|&side| terms.is_variable(side)) {
            // `==` says `True` only after it has seen all of both sides.
            self.facts.remove(position);
            let [left, right] = sides.map(|side| self.pattern(terms, side));
            [left, right].into_iter().for_each(|side| self.restrict(terms, side, Extent::Whole));
            self.unify(terms, left, right);
        } else {
            let zero = terms.number(0u8);
            let Some(at) = sides.iter().position(|&side| side == zero) else { return false };
            self.facts.remove(position);
            for &summand in terms[sides[1 - at]].children.clone().iter() {
                self.unify(terms, summand, zero);
            }
        }
        true
    }
}

fn is_stuck(terms: &Terms, term: Term) -> bool {
    matches!(
        terms[term].head,
        Head::Call(_) | Head::Apply | Head::Case(_) | Head::Field(..) | Head::Equal | Head::Size
    )
}

fn number(terms: &Terms, term: Term) -> Option<usize> {
    let Head::Variable { number, .. } = terms[term].head else { return None };
    Some(number as usize)
}
