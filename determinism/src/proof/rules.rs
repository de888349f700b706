//! The rules of inference: the goals that each step leaves, or `None` if the step does not apply.
//!
//! Each rule has one property: if some values of the variables make the facts true and the claim false, then
//! they do so, together with values for the new variables, in one of the goals that it leaves.

use frontend::data::ConstructorId;
use frontend::types::TypeKind;
use num_bigint::BigInt;
use rustc_hash::{FxHashMap, FxHashSet};

use super::arithmetic::Linear;
use super::goal::{Claim, Closure, Extent, Fact, Goal, Relation, Run, Slot, Statement};
use super::term::{Callee, Head, Label, Mode, Sort, Term, Terms, Ty};
use super::theory::Standing;
use super::{Side, Step, Substitution};

/// `hypothesis` is the statement that a [`Step::Induction`] refers to.
pub(crate) fn apply(
    terms: &mut Terms,
    goal: &Goal,
    step: &Step,
    hypothesis: Option<&Statement>,
) -> Option<Vec<Goal>> {
    let is_about_choices = matches!(step, Step::TwoRuns | Step::Isolate(_));
    if is_about_choices != (goal.claim.relation == Relation::Single) || !is_in_scope(terms, goal, step) {
        return None;
    }
    terms.work += goal.variable_count() / 8;
    let mut rule = Rule { terms, goal: goal.clone() };
    rule.goal.assumed = None;
    let mut goals = match step {
        Step::TwoRuns => rule.two_runs(),
        Step::Isolate(part) => rule.isolate(*part)?,
        Step::Unfold(call) => rule.unfold(*call)?,
        Step::Split(term) => rule.split(*term)?,
        Step::Compare(left, right) => rule.compare([*left, *right])?,
        Step::Combine(multiples) => rule.combine(multiples)?,
        Step::Witness(call) => rule.witness(*call)?,
        Step::Congruence => rule.congruence()?,
        Step::Extend => rule.extend()?,
        Step::Lesser(side) => rule.lesser(*side)?,
        Step::Pick { variable, value } => rule.pick(*variable, *value)?,
        Step::Narrow { variable, constructor } => rule.narrow(*variable, *constructor)?,
        Step::Induction { instance, .. } => rule.conclude(hypothesis?, instance)?,
        Step::Lemma { lemma, instance } => rule.conclude(&lemma.statement, instance)?,
    };
    goals.iter_mut().for_each(|goal| goal.solve(terms));
    Some(goals)
}

/// Whether the step mentions only variables that the goal does.
fn is_in_scope(terms: &Terms, goal: &Goal, step: &Step) -> bool {
    let mentioned = match step {
        Step::Isolate(term) | Step::Unfold(term) | Step::Split(term) | Step::Witness(term) => vec![*term],
        Step::Narrow { variable, .. } => vec![*variable],
        Step::Compare(left, right) | Step::Pick { variable: left, value: right } => vec![*left, *right],
        Step::Induction { instance, .. } | Step::Lemma { instance, .. } => {
            instance.iter().map(|it| it.1).collect()
        }
        Step::TwoRuns | Step::Combine(_) | Step::Congruence | Step::Extend | Step::Lesser(_) => return true,
    };
    let scope = terms.variables(&goal.roots());
    terms.variables(&mentioned).iter().all(|variable| scope.contains(variable))
}

/// The claim of a statement for the terms in `instance`, if the goal's facts imply the statement's for them.
pub(crate) fn instantiate(
    terms: &mut Terms,
    goal: &Goal,
    statement: &Statement,
    instance: &Substitution,
) -> Option<Claim> {
    let mut replaced: FxHashMap<_, _> = instance.iter().copied().collect();
    if replaced.len() != instance.len() || replaced.len() != statement.variables.len() {
        return None;
    }
    let mut chosen = FxHashSet::default();
    for (variable, slot) in &statement.variables {
        let (value, ty) = (*replaced.get(variable)?, terms[*variable].ty);
        let fits = match terms.is_existential(*variable) {
            true => terms.is_variable(value) && terms.is_existential(value) && chosen.insert(value),
            false => {
                !terms.is_existential(value)
                    && value != Term::NO_ORACLE
                    && goal.extent(terms, value) >= slot.extent
                    && (terms.is_wild(*variable) || !terms.is_wild(value))
            }
        };
        if !fits || terms[value].ty != ty {
            return None;
        }
    }
    let mut instance = |term| {
        let instance = terms.replace(term, &mut replaced);
        goal.normal(terms, instance)
    };
    let holds = statement.facts.iter().all(|fact| instance(fact.term) == instance(fact.value));
    holds.then(|| Claim { sides: statement.claim.sides.map(instance), ..statement.claim })
}

struct Rule<'r, 't> {
    terms: &'r mut Terms<'t>,
    goal: Goal,
}

impl Rule<'_, '_> {
    fn two_runs(mut self) -> Vec<Goal> {
        let [term, _] = self.goal.claim.sides;
        let mut renamed = FxHashMap::default();
        for choice in self.choices(term) {
            let slot = Slot { run: Run::Second, ..*self.goal.slot(self.terms, choice) };
            renamed.insert(choice, self.goal.fresh(self.terms, Sort::Tame, self.terms[choice].ty, slot));
        }
        let second = self.terms.replace(term, &mut renamed);
        vec![self.claiming(Relation::Agree, [term, second])]
    }

    fn isolate(mut self, part: Term) -> Option<Vec<Goal>> {
        let ty = self.terms[part].ty;
        let value =
            self.goal.fresh(self.terms, Sort::Wild, ty, Slot::new(Extent::Any, Label::NONE, Run::Both));
        let rest = self.terms.replace(self.goal.claim.sides[0], &mut FxHashMap::from_iter([(part, value)]));
        let others = self.choices(rest);
        let is_independent =
            ty != Ty::ORACLE && self.choices(part).iter().all(|choice| !others.contains(choice));
        is_independent.then(|| [part, rest].map(|term| self.claiming(Relation::Single, [term; 2])).into())
    }

    fn choices(&self, term: Term) -> Vec<Term> {
        let mut variables = self.terms.variables(&[term]);
        variables.retain(|&variable| self.goal.slot(self.terms, variable).run != Run::Both);
        variables
    }

    fn unfold(mut self, call: Term) -> Option<Vec<Goal>> {
        let Head::Call(callee) = self.terms[call].head.clone() else { return None };
        let is_transparent = self.terms.theory.standing(callee.id) == Standing::Transparent;
        let children = self.terms[call].children.clone();
        let (oracle, is_running) = (children[0], callee.mode == Mode::Running);
        let has_oracle = self.terms.is_variable(oracle);
        if !(is_running && has_oracle || callee.mode == Mode::Exact && is_transparent) {
            return None;
        }
        let template = self.terms.template(&callee)?;
        let is_existential = self.terms.is_existential(oracle);
        let mut replaced: FxHashMap<_, _> =
            template.parameters.iter().copied().zip(children[1..].to_vec()).collect();
        for &(choice, label) in &template.choices {
            let run = if has_oracle { self.goal.slot(self.terms, oracle).run } else { Run::Both };
            let source = has_oracle.then_some((oracle, is_running && !is_existential));
            let slot = Slot { source, ..Slot::new(Extent::Finite, label, run) };
            let sort = if is_existential { Sort::Existential } else { Sort::Tame };
            replaced.insert(choice, self.goal.fresh(self.terms, sort, self.terms[choice].ty, slot));
        }
        let mut outcomes = vec![self.terms.replace(template.body, &mut replaced)];
        if is_running && !is_existential {
            outcomes.insert(0, self.terms.failed(self.terms[call].ty));
        }
        let goals: Vec<_> = outcomes.into_iter().map(|outcome| self.replacing(call, outcome)).collect();
        // Elsewhere the same oracle could now be chosen differently.
        let is_shared = is_existential && self.terms.variables(&goals[0].roots()).contains(&oracle);
        (!is_shared).then_some(goals)
    }

    fn split(mut self, term: Term) -> Option<Vec<Goal>> {
        let ty = self.terms[term].ty;
        let slot = match self.terms.is_variable(term) {
            true => Slot { value: None, source: None, ..*self.goal.slot(self.terms, term) },
            false => Slot::new(Extent::Any, Label::NONE, Run::Both),
        };
        if self.terms.is_existential(term) {
            return None;
        }
        let mut values = vec![self.terms.failed(ty)];
        if ty == Ty::NAT {
            values.push(self.goal.fresh(self.terms, Sort::Tame, ty, Slot { extent: Extent::Whole, ..slot }));
        } else {
            let sort = if self.terms.is_wild(term) { Sort::Wild } else { Sort::Tame };
            for constructor in self.terms.constructors(ty)? {
                values.push(self.construction(constructor, ty, sort, slot.run));
            }
        }
        Some(values.into_iter().map(|value| self.assuming(term, value)).collect())
    }

    /// The constructor with a new variable in each field.
    fn construction(&mut self, constructor: ConstructorId, ty: Ty, sort: Sort, run: Run) -> Term {
        let mut fields = Vec::new();
        for (position, field) in self.terms.field_types(constructor, ty).into_iter().enumerate() {
            let label = self.terms.field_labels.get(&(constructor, position)).copied().unwrap_or(Label::NONE);
            fields.push(self.goal.fresh(self.terms, sort, field, Slot::new(Extent::Any, label, run)));
        }
        self.terms.build(Head::Constructor(constructor), &fields, ty)
    }

    fn compare(mut self, sides: [Term; 2]) -> Option<Vec<Goal>> {
        let is_number = |&side: &Term| {
            self.terms[side].ty == Ty::NAT
                && !self.terms.is_existential(side)
                && self.goal.is_whole(self.terms, side)
        };
        if !sides.iter().all(is_number) {
            return None;
        }
        let gap = self.goal.fresh(
            self.terms,
            Sort::Tame,
            Ty::NAT,
            Slot::new(Extent::Whole, Label::NONE, Run::Both),
        );
        let [left, right] = sides;
        let [above_left, above_right] = sides.map(|side| self.terms.sum(1, &[side, gap]));
        Some(
            [(left, right), (above_left, right), (left, above_right)]
                .map(|(a, b)| self.assuming(a, b))
                .into(),
        )
    }

    fn combine(mut self, multiples: &[(usize, BigInt)]) -> Option<Vec<Goal>> {
        let mut sum = Linear::default();
        for (position, factor) in multiples {
            sum.add(&self.goal.equation(self.terms, *self.goal.facts.get(*position)?)?, factor);
        }
        let [left, right] = sum.sides(self.terms);
        Some(vec![self.assuming(left, right)])
    }

    fn witness(mut self, call: Term) -> Option<Vec<Goal>> {
        let Head::Call(callee) = self.terms[call].head.clone() else { return None };
        let Fact { value, .. } =
            self.goal.facts.remove(self.goal.facts.iter().position(|it| it.term == call)?);
        let mut children = self.terms[call].children.to_vec();
        if children[0] != Term::NO_ORACLE || !self.goal.is_whole(self.terms, value) {
            return None;
        }
        children[0] = self.oracle(Sort::Tame, Run::Both);
        let run = Head::Call(Callee { mode: Mode::Running, ..callee });
        let run = self.terms.build(run, &children, self.terms[call].ty);
        Some(vec![self.assuming(run, value)])
    }

    fn oracle(&mut self, sort: Sort, run: Run) -> Term {
        self.goal.fresh(self.terms, sort, Ty::ORACLE, Slot::new(Extent::Finite, Label::NONE, run))
    }

    /// Every form is monotone in all its parts.
    fn congruence(self) -> Option<Vec<Goal>> {
        let Claim { relation, sides } = self.goal.claim;
        let [left, right] = sides.map(|side| &self.terms[side]);
        if left.head != right.head || left.children.len() != right.children.len() || left.children.is_empty()
        {
            return None;
        }
        let mut chosen = FxHashSet::default();
        for &part in right.children.iter() {
            let mut variables = self.terms.variables(&[part]).into_iter();
            if !variables.all(|variable| !self.terms.is_existential(variable) || chosen.insert(variable)) {
                return None;
            }
        }
        let mut pairs: Vec<_> =
            left.children.iter().zip(right.children.iter()).map(|(&a, &b)| [a, b]).collect();
        pairs.retain(|[a, b]| a != b);
        if let Some(&[ours, theirs]) =
            pairs.first().filter(|[oracle, _]| self.terms[*oracle].ty == Ty::ORACLE)
        {
            // The right side copies the choices of the left.
            if !self.terms.is_existential(theirs) || ours == Term::NO_ORACLE {
                return None;
            }
            pairs.remove(0);
        }
        // A greater function may need another oracle to give as much.
        let has_fixed_oracle = right
            .children
            .first()
            .is_some_and(|&it| self.terms[it].ty == Ty::ORACLE && it != Term::NO_ORACLE)
            && !self.terms.is_existential(right.children[0]);
        let fits = |&[a, b]: &[Term; 2]| {
            self.terms[a].ty == self.terms[b].ty
                && (relation == Relation::Equal
                    || !has_fixed_oracle
                    || !self.terms.holds_functions(self.terms[a].ty))
        };
        // `Pair 1 failed` and `Pair failed 2` agree field by field, and yet do not agree.
        let applies = pairs.iter().all(fits) && (relation != Relation::Agree || pairs.len() == 1);
        applies.then(|| pairs.iter().map(|&pair| self.claiming(relation, pair)).collect())
    }

    fn extend(mut self) -> Option<Vec<Goal>> {
        let Claim { relation, sides: [left, right] } = self.goal.claim;
        let TypeKind::Function(parameter, result) = self.terms.type_of(self.terms[left].ty).kind().clone()
        else {
            return None;
        };
        // A function is chosen before its argument is known.
        if relation == Relation::Agree || self.terms.is_existential(right) {
            return None;
        }
        let (parameter, result) = (self.terms.ty(&parameter), self.terms.ty(&result));
        let label = self.terms.parameter_label(left);
        let argument =
            self.goal.fresh(self.terms, Sort::Wild, parameter, Slot::new(Extent::Finite, label, Run::Both));
        let ours = self.oracle(Sort::Tame, Run::First);
        let theirs =
            if relation == Relation::Below { self.oracle(Sort::Existential, Run::Second) } else { ours };
        let calls = [[ours, left, argument], [theirs, right, argument]];
        let sides = calls.map(|children| self.terms.build(Head::Apply, &children, result));
        Some(vec![self.claiming(relation, sides)])
    }

    fn lesser(self, side: Side) -> Option<Vec<Goal>> {
        let Claim { relation, sides: [left, right] } = self.goal.claim;
        let sides = if side == Side::Left { [left, right] } else { [right, left] };
        (relation == Relation::Agree).then(|| vec![self.claiming(Relation::Below, sides)])
    }

    fn pick(mut self, variable: Term, value: Term) -> Option<Vec<Goal>> {
        let applies = self.terms.is_variable(variable)
            && self.terms.is_existential(variable)
            && !self.terms.is_existential(value)
            && self.terms[variable].ty == self.terms[value].ty
            && value != Term::NO_ORACLE;
        applies.then(|| vec![self.replacing(variable, value)])
    }

    fn narrow(mut self, variable: Term, constructor: ConstructorId) -> Option<Vec<Goal>> {
        let ty = self.terms[variable].ty;
        let applies = self.terms.is_variable(variable)
            && self.terms.is_existential(variable)
            && self.terms.constructors(ty)?.contains(&constructor);
        let value = applies.then(|| self.construction(constructor, ty, Sort::Existential, Run::Second))?;
        Some(vec![self.replacing(variable, value)])
    }

    /// An equation becomes a fact. Any other claim must be the goal's own.
    fn conclude(mut self, statement: &Statement, instance: &Substitution) -> Option<Vec<Goal>> {
        let Claim { relation, sides: [left, right] } =
            instantiate(self.terms, &self.goal, statement, instance)?;
        let Claim { relation: wanted, sides } = self.goal.claim;
        let is_wanted = match relation {
            Relation::Equal => return Some(vec![self.assuming(left, right)]),
            Relation::Single => false,
            Relation::Agree => sides == [left, right] || sides == [right, left],
            Relation::Below => sides == [left, right],
        };
        self.goal.closure = Some(Closure::Known);
        (is_wanted && relation == wanted).then_some(vec![self.goal])
    }

    fn claiming(&self, relation: Relation, sides: [Term; 2]) -> Goal {
        let mut goal = self.goal.clone();
        goal.claim = Claim { relation, sides };
        goal
    }

    fn assuming(&mut self, left: Term, right: Term) -> Goal {
        let mut goal = self.goal.clone();
        goal.assume(self.terms, left, right);
        goal.assumed = Some([left, right]);
        goal
    }

    fn replacing(&mut self, old: Term, new: Term) -> Goal {
        let mut goal = self.goal.clone();
        let mut replaced = FxHashMap::from_iter([(old, new)]);
        goal.assumed = Some([old, new]);
        for fact in &mut goal.facts {
            fact.term = self.terms.replace(fact.term, &mut replaced);
        }
        goal.claim.sides = goal.claim.sides.map(|side| self.terms.replace(side, &mut replaced));
        goal
    }
}
