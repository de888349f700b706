//! A goal: a claim to be proved from some facts. It is kept in the solved form of `unify`.

use frontend::grow;
use rustc_hash::{FxHashMap, FxHashSet};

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

pub(super) type Memo = FxHashMap<Term, Term>;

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
        let (mut pending, mut seen) = (vec![term], FxHashSet::default());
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

    pub(super) fn rewrite(&self, terms: &mut Terms, term: Term, memo: &mut Memo) -> Term {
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
    pub(super) fn rewrite_parts(&self, terms: &mut Terms, term: Term, memo: &mut Memo) -> Term {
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
}

pub(super) fn is_stuck(terms: &Terms, term: Term) -> bool {
    matches!(
        terms[term].head,
        Head::Call(_) | Head::Apply | Head::Case(_) | Head::Field(..) | Head::Equal | Head::Size
    )
}

pub(super) fn number(terms: &Terms, term: Term) -> Option<usize> {
    let Head::Variable { number, .. } = terms[term].head else { return None };
    Some(number as usize)
}
