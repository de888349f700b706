//! The steps among which the search has to choose, the likeliest first.

use frontend::types::TypeKind;
use num_bigint::Sign;
use rustc_hash::FxHashSet;

use super::demand::{Need, Scrutinees, evident, need};
use super::search::Search;
use crate::proof::{Goal, Head, Linear, Relation, Run, Side, Step, Term, Terms, Ty, apply};

/// Terms that are tried for an existential variable.
const MOST_PICKS: usize = 4;
/// In steps. Further down, no existential variable of a recursive type is taken apart.
const DEEPEST_NARROWING: usize = 40;
/// The fields of the two sides that are looked into.
const MOST_FIELDS: usize = 200;

/// A step among which the search has to choose.
pub(super) struct Move {
    pub step: Step,
    pub kind: MoveKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum MoveKind {
    /// It loses nothing, and can be repeated only finitely often.
    Free,
    /// It loses nothing, and can be repeated for ever.
    Induction,
    /// It may turn a true goal into a false one.
    Gamble,
}

impl Search<'_, '_> {
    pub(super) fn moves(&mut self, goal: &Goal, claim: &[Need], facts: &[Need]) -> Vec<Move> {
        let mut moves = Vec::new();
        let mut add = |kind, step| moves.push(Move { step, kind });
        let (relation, [left, right]) = (goal.claim.relation, goal.claim.sides);
        let are_constructed =
            [left, right].iter().all(|&it| matches!(self.terms[it].head, Head::Constructor(_)));
        let is_congruent = apply(self.terms, goal, &Step::Congruence, None).is_some();
        // Two functions are compared by applying them, which would lead back here.
        let compares_functions = self.terms[left].head == Head::Apply
            && self.terms[left].children.get(1) != self.terms[right].children.get(1);
        if is_congruent && !compares_functions {
            add(if are_constructed { MoveKind::Free } else { MoveKind::Gamble }, Step::Congruence);
        }
        if let Some(&Need::Expand(call)) = claim.iter().find(|it| matches!(it, Need::Expand(_))) {
            add(MoveKind::Free, Step::Unfold(call));
        }
        if let Some(step) = self.inside_fields(goal) {
            add(MoveKind::Free, step);
        }
        let is_function = matches!(self.terms.type_of(self.terms[left].ty).kind(), TypeKind::Function(..));
        if is_function && relation != Relation::Agree && !self.terms.is_existential(right) {
            add(MoveKind::Free, Step::Extend);
        }
        let mut inducted = Vec::new();
        for (position, &need) in facts.iter().chain(claim).enumerate() {
            let is_fact = position < facts.len();
            match need {
                Need::Enter(call) | Need::Opaque(call) if is_fact && self.has_whole_value(goal, call) => {
                    add(MoveKind::Free, Step::Witness(call));
                }
                Need::Induct(term) | Need::Enter(term) if inducted.contains(&term) => {}
                Need::Induct(term) => {
                    inducted.push(term);
                    add(self.kind_of_split(term), Step::Split(term));
                }
                Need::Enter(call) => {
                    inducted.push(call);
                    add(MoveKind::Induction, Step::Unfold(call));
                    if !is_fact
                        && self.terms[call].children[0] == Term::NO_ORACLE
                        && self.is_splittable(goal, call)
                    {
                        add(MoveKind::Induction, Step::Split(call));
                    }
                }
                _ => {}
            }
        }
        for term in self.open_parts(goal, claim) {
            add(self.kind_of_split(term), Step::Split(term));
        }
        if let Some(step) = self.comparison(goal) {
            add(MoveKind::Induction, step);
        }
        if let Some(variable) = self.open_choice(right) {
            self.choices(goal, variable).into_iter().for_each(|step| add(MoveKind::Gamble, step));
        }
        if relation == Relation::Agree
            && (is_function
                || are_constructed && !is_congruent && self.terms[left].head == self.terms[right].head)
        {
            add(MoveKind::Gamble, Step::Lesser(Side::Left));
            add(MoveKind::Gamble, Step::Lesser(Side::Right));
        }
        moves
    }

    fn kind_of_split(&self, term: Term) -> MoveKind {
        if self.terms.is_bounded(self.terms[term].ty) { MoveKind::Free } else { MoveKind::Induction }
    }

    fn has_whole_value(&self, goal: &Goal, call: Term) -> bool {
        matches!(self.terms[call].head, Head::Call(_))
            && self.terms[call].children[0] == Term::NO_ORACLE
            && goal.facts.iter().any(|fact| fact.term == call && goal.is_whole(self.terms, fact.value))
    }

    pub(super) fn is_splittable(&self, goal: &Goal, term: Term) -> bool {
        let ty = self.terms[term].ty;
        !self.terms.is_existential(term)
            && if ty == Ty::NAT {
                !goal.is_whole(self.terms, term)
            } else {
                self.terms.constructors(ty).is_some()
            }
    }

    /// Evaluates inside the constructors of the sides, where their fields cannot be compared one by one.
    fn inside_fields(&mut self, goal: &Goal) -> Option<Step> {
        if goal.claim.relation == Relation::Equal {
            return None;
        }
        let mut pending: Vec<_> = goal.claim.sides.into_iter().rev().collect();
        for _ in 0..MOST_FIELDS {
            let term = pending.pop()?;
            let is_choice = |&it: &Term| goal.slot(self.terms, it).run != Run::Both;
            if !self.terms.variables(&[term]).iter().any(is_choice) {
                continue;
            }
            if let Head::Constructor(_) | Head::Partial(_) = self.terms[term].head {
                pending.extend(self.terms[term].children.iter().rev());
                continue;
            }
            let step = match need(self.terms, term, Scrutinees::Opaque) {
                Need::Expand(call) => Some(Step::Unfold(call)),
                other => evident(other),
            };
            if step.is_some() {
                return step;
            }
        }
        None
    }

    /// Variables and opaque calls whose constructors may settle the claim, or a fact that two values differ.
    fn open_parts(&mut self, goal: &Goal, claim: &[Need]) -> Vec<Term> {
        let mut parts = Vec::new();
        for (side, need) in goal.claim.sides.into_iter().zip(claim) {
            match self.terms[side].head {
                Head::Sum { .. } => parts.extend(self.terms[side].children.iter()),
                _ if matches!(need, Need::Opaque(_)) => parts.push(side),
                _ => {}
            }
        }
        // Two variables of a recursive type differ or not for some other reason.
        if parts == goal.claim.sides && parts.iter().all(|&it| self.terms.is_variable(it)) {
            let is_measured = goal.facts.iter().any(|fact| self.terms[fact.term].head == Head::Size);
            parts.retain(|&it| is_measured || self.terms.is_bounded(self.terms[it].ty));
        }
        for fact in goal.facts.iter().filter(|fact| self.terms[fact.term].head == Head::Equal) {
            let sides = &self.terms[fact.term].children;
            let has_constructor = sides.iter().any(|&it| matches!(self.terms[it].head, Head::Constructor(_)));
            let is_decisive = |&it: &Term| {
                !matches!(self.terms[it].head, Head::Constructor(_) | Head::Sum { .. })
                    && (has_constructor || self.terms.is_bounded(self.terms[it].ty))
            };
            parts.extend(sides.iter().copied().filter(is_decisive));
        }
        parts.retain(|&part| self.is_splittable(goal, part));
        parts.truncate(2);
        parts
    }

    /// Two numbers whose order the linear equations may care about.
    fn comparison(&mut self, goal: &Goal) -> Option<Step> {
        let equations: Vec<_> =
            goal.facts.iter().filter_map(|&fact| goal.equation(self.terms, fact)).collect();
        let is_constrained = |terms: &Terms, sides: [Term; 2]| {
            let Linear { summands, .. } = Linear::difference(terms, sides[0], sides[1]);
            let is_number = |&side: &Term| {
                terms[side].ty == Ty::NAT && goal.is_whole(terms, side) && !terms.is_existential(side)
            };
            let is_undecided = summands.values().any(|it| it.sign() == Sign::Minus)
                && summands.values().any(|it| it.sign() == Sign::Plus);
            (sides.iter().all(is_number) && !summands.is_empty()).then(|| {
                (
                    is_undecided,
                    equations
                        .iter()
                        .any(|equation| summands.keys().any(|it| equation.summands.contains_key(it))),
                )
            })
        };
        if is_constrained(self.terms, goal.claim.sides) == Some((true, true)) {
            return Some(Step::Compare(goal.claim.sides[0], goal.claim.sides[1]));
        }
        let denials = goal.facts.iter().filter(|fact| self.terms.as_boolean(fact.value) == Some(false));
        let denied: Vec<_> =
            denials.filter(|fact| self.terms[fact.term].head == Head::Equal).map(|fact| fact.term).collect();
        for comparison in &denied {
            let sides = [0, 1].map(|at| self.terms[*comparison].children[at]);
            if is_constrained(self.terms, sides).is_some_and(|(_, is_linked)| is_linked) {
                return Some(Step::Compare(sides[0], sides[1]));
            }
        }
        // What is left is a variable that an equation bounds, or one of two that it balances.
        let Linear { summands, .. } = equations.first()?;
        let largest =
            |sign| summands.iter().filter(|it| it.1.sign() == sign).max_by_key(|it| it.1.magnitude());
        let zero = self.terms.number(0u8);
        let [ours, theirs] = [Sign::Plus, Sign::Minus].map(|sign| largest(sign).map_or(zero, |it| *it.0));
        Some(Step::Compare(ours, theirs))
    }

    /// The existential variable that a term, or else one of its fields, is waiting for.
    fn open_choice(&mut self, term: Term) -> Option<Term> {
        let (mut pending, mut seen) = (vec![term], FxHashSet::default());
        while let Some(term) = pending.pop() {
            if self.terms.is_existential(term) && seen.insert(term) {
                match need(self.terms, term, Scrutinees::Evaluated) {
                    Need::Choose(variable) => return Some(variable),
                    Need::Nothing => pending.extend(self.terms[term].children.iter().rev()),
                    _ => {}
                }
            }
        }
        None
    }

    fn choices(&mut self, goal: &Goal, variable: Term) -> Vec<Step> {
        let ty = self.terms[variable].ty;
        let constructors = self.terms.constructors(ty).unwrap_or_default();
        let is_enumeration = !constructors.is_empty()
            && constructors.iter().all(|&it| self.terms.data()[it].fields.is_empty());
        let [left, right] = goal.claim.sides;
        let mut values = if right == variable { vec![left] } else { self.terms.subterms(&[left, right]) };
        values.extend(self.terms.variables(&goal.roots()));
        values.retain(|&it| {
            self.terms[it].ty == ty
                && !self.terms.is_existential(it)
                && (right == variable || !is_enumeration)
        });
        values.truncate(if right == variable { 1 } else { MOST_PICKS });
        let picks = values.into_iter().map(|value| Step::Pick { variable, value });
        let can_narrow = right != variable && (self.terms.is_bounded(ty) || self.depth() < DEEPEST_NARROWING);
        let constructors = constructors.into_iter().filter(|_| can_narrow);
        picks.chain(constructors.map(|constructor| Step::Narrow { variable, constructor })).collect()
    }
}
