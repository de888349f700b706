//! Keeps the facts of a goal in solved form.
//!
//! A *pattern* is made of variables, ⊥, constructors, partial applications and sums. Any other term is *stuck*.
//! Assuming an equation gives each stuck part a variable as its name and unifies the patterns that remain, so
//! every fact is a rewrite rule from a stuck term to a pattern. From `(append p [x] == Cons y ys) = True` it
//! keeps `append p [x] → Cons y ys`, and notes that `y` and `ys` are whole.

use frontend::grow;
use rustc_hash::FxHashSet;

use super::goal::{Closure, Extent, Fact, Goal, Memo, Relation, Run, Slot, is_stuck, number};
use super::term::{Head, Label, Sort, Term, Terms, Ty};

impl Goal {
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
        let (mut pending, mut seen) = (vec![pattern], FxHashSet::default());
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
