//! Conjectures: that the facts determine a guess, or that they contradict each other.
//!
//! To show that `length p1` and `length p2` agree where `append p1 [x1]` and `append p2 [x2]` are one list, it is
//! easier to show the stronger `p1 = p2`. A lemma also leaves out the facts that would not recur in an induction.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::demand::inductive_position;
use super::search::{Allowance, Attempt, Failure, Search};
use crate::proof::{
    Claim, Extent, Fact, Goal, Head, Label, Lemma, Mode, Proof, Relation, Run, Slot, Sort, Statement, Step,
    Substitution, Term, Terms, Ty,
};

/// In terms built and rewritten. Each conjecture gets the first amount, and then the likeliest get the second.
const WORK_OF_A_LEMMA: [usize; 2] = [4_000, 40_000];
const MOST_PAIRS: usize = 6;

/// What becomes of the arguments of the recursive calls among the facts.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Arguments {
    Kept,
    /// Each that is a call becomes a variable.
    Named,
    /// Each becomes a variable, so that an accumulator may change.
    Generalised,
    /// They stay, but only those that the function recurs on keep their sizes.
    Measured,
    /// The same, and each of the others becomes a variable of its own.
    Apart,
}

struct Conjecture {
    statement: Statement,
    instance: Substitution,
}

impl Search<'_, '_> {
    pub(super) fn by_lemma(&mut self, goal: &Goal, allowance: Allowance, may_be_absurd: bool) -> Attempt {
        if allowance.lemmas == 0 || goal.facts.is_empty() {
            return Err(Failure::Stuck);
        } else if allowance.lemmas < Allowance::FULL.lemmas {
            return self.by_cancellation(goal, allowance);
        }
        let absurdity = may_be_absurd.then(|| [0u8, 1].map(|number| self.terms.number(number)));
        let (mut failure, pairs) = (Failure::False, differences(self.terms, goal));
        for sides in pairs.iter().copied().chain(absurdity) {
            match self.lemma(goal, sides, allowance) {
                Ok(step) => return self.take(goal, step, allowance),
                Err(Failure::Stuck) => failure = Failure::Stuck,
                Err(Failure::False) => {}
            }
        }
        let with_sizes = Allowance { uses_sizes: true, ..allowance };
        if (failure == Failure::Stuck || self.terms[goal.claim.sides[0]].ty == Ty::NAT)
            && !allowance.uses_sizes
            && let Some(step) = self.size_step(goal, with_sizes)
        {
            return self.take(goal, step, with_sizes);
        }
        Err(Failure::Stuck)
    }

    /// Inside an induction, two calls of one function with one value may have equal arguments. From
    /// `append (rev r1) [x1] = append (rev r2) [x2]` it concludes `rev r1 == rev r2`, and then `x1 = x2`.
    fn by_cancellation(&mut self, goal: &Goal, allowance: Allowance) -> Attempt {
        let pairs = goal
            .facts
            .iter()
            .enumerate()
            .flat_map(|(at, &one)| goal.facts[..at].iter().map(move |&other| [other, one]));
        let mut conjectures =
            pairs.filter_map(|facts| cancellation(self.terms, goal, facts, allowance.has_cancelled));
        let Conjecture { statement, instance } = conjectures.next().ok_or(Failure::Stuck)?;
        let proof = self.within(WORK_OF_A_LEMMA[1], &statement, Allowance { lemmas: 0, ..Allowance::FULL });
        let lemma = Rc::new(Lemma { statement, proof: proof.map_err(|_| Failure::Stuck)? });
        self.take(goal, Step::Lemma { lemma, instance }, Allowance { has_cancelled: true, ..allowance })
    }

    fn lemma(&mut self, goal: &Goal, sides: [Term; 2], allowance: Allowance) -> Attempt<Step> {
        let inner = Allowance { lemmas: allowance.lemmas - 1, ..Allowance::FULL };
        let mut conjectures: Vec<_> = conjectures(self.terms, goal, sides).into_iter().enumerate().collect();
        for work in WORK_OF_A_LEMMA {
            let mut unfinished = Vec::new();
            for (position, Conjecture { statement, instance }) in conjectures {
                let end = self.terms.work + work;
                match self.within(work, &statement, inner) {
                    Ok(proof) => {
                        return Ok(Step::Lemma { lemma: Rc::new(Lemma { statement, proof }), instance });
                    }
                    // The others assume less.
                    Err(Failure::False) if position == 0 => return Err(Failure::False),
                    Err(_) if self.terms.work > end => {
                        unfinished.push((position, Conjecture { statement, instance }))
                    }
                    Err(_) => {}
                }
            }
            conjectures = unfinished;
            conjectures.truncate(2);
        }
        Err(Failure::Stuck)
    }

    pub(super) fn within(
        &mut self,
        work: usize,
        statement: &Statement,
        allowance: Allowance,
    ) -> Attempt<Option<Proof>> {
        let limit = self.limit;
        self.limit = limit.min(self.terms.work + work);
        let attempt = self.statement(statement, allowance);
        self.limit = limit;
        attempt
    }
}

/// That two calls among the arguments are equal, or, if `is_for_claim`, that the two facts alone imply the claim.
fn cancellation(
    terms: &mut Terms,
    goal: &Goal,
    facts @ [one, other]: [Fact; 2],
    is_for_claim: bool,
) -> Option<Conjecture> {
    let is_call = |term: Term| matches!(terms[term].head, Head::Call(_));
    let [ours, theirs] = [one.term, other.term].map(|it| &terms[it]);
    (one.value == other.value && ours.head == theirs.head && is_call(one.term)).then_some(())?;
    if is_for_claim {
        let mentioned = terms.variables(&[one.term, other.term]);
        let is_about_them = goal.claim.sides.iter().all(|side| mentioned.contains(side));
        return is_about_them
            .then(|| conjecture(terms, goal, facts.into(), goal.claim.sides, Arguments::Kept));
    }
    let mut arguments = ours.children.iter().copied().zip(theirs.children.iter().copied());
    let (left, right) = arguments
        .find(|&(a, b)| a != b && is_call(a) && is_call(b) && !terms.holds_functions(terms[a].ty))?;
    let comparison = terms.equal(left, right)?;
    let sides = [comparison, terms.boolean(true, terms[comparison].ty)];
    Some(conjecture(terms, goal, facts.into(), sides, Arguments::Named))
}

/// The variables that stand at the same places in both sides of the claim, and differ.
fn differences(terms: &Terms, goal: &Goal) -> Vec<[Term; 2]> {
    let (mut pending, mut seen, mut pairs) = (vec![goal.claim.sides], FxHashSet::default(), Vec::new());
    let constrained = terms.variables(&goal.roots()[..2 * goal.facts.len()]);
    while let Some(pair @ [left, right]) = pending.pop().filter(|_| pairs.len() < MOST_PAIRS) {
        if left == right || terms[left].ty != terms[right].ty || !seen.insert(pair) {
            continue;
        }
        if pair.iter().any(|it| constrained.contains(it)) && !terms.is_existential(right) {
            pairs.push(pair);
        } else if terms[left].head == terms[right].head {
            let unshared = |ours: Term, theirs: Term| {
                let is_shared = move |it: &Term| {
                    matches!(terms[ours].head, Head::Sum { .. }) && terms[theirs].children.contains(it)
                };
                terms[ours].children.iter().copied().filter(move |it| !is_shared(it)).collect::<Vec<_>>()
            };
            pending.extend(
                unshared(left, right).into_iter().zip(unshared(right, left)).rev().map(|(a, b)| [a, b]),
            );
        }
    }
    pairs.retain(|&[left, _]| terms[left].ty != Ty::ORACLE);
    pairs
}

/// The first has all the facts that bear on the claim.
fn conjectures(terms: &mut Terms, goal: &Goal, sides: [Term; 2]) -> Vec<Conjecture> {
    let all = connected(terms, &goal.facts, &sides);
    let is_call = |fact: &Fact| matches!(terms[fact.term].head, Head::Call(_));
    let is_measure = |fact: &Fact| terms[fact.term].head == Head::Size;
    let calls: Vec<_> = all.iter().copied().filter(is_call).collect();
    let mut groups = vec![all.clone(), calls.clone()];
    for fact in &calls {
        groups
            .push(calls.iter().copied().filter(|it| terms[it.term].head == terms[fact.term].head).collect());
    }
    if terms.variables(&sides).is_empty() {
        groups.extend(calls.iter().map(|&fact| vec![fact]));
    }
    let mut variants: Vec<(Vec<Fact>, Arguments)> = Vec::new();
    if all.iter().any(is_measure) {
        // A call that gives a number has said what it can in its size lemma.
        let is_structural = |it: &Fact| is_measure(it) || is_call(it) && terms[it.term].ty != Ty::NAT;
        let structural: Vec<_> = all.iter().copied().filter(is_structural).collect();
        variants = vec![
            (all.clone(), Arguments::Kept),
            (structural.clone(), Arguments::Measured),
            (structural, Arguments::Apart),
        ];
    } else {
        for arguments in [Arguments::Kept, Arguments::Generalised] {
            for group in &groups {
                let is_wanted = variants.is_empty()
                    || !calls.is_empty() && (arguments == Arguments::Kept || group.iter().all(is_call));
                if is_wanted && !variants.contains(&(group.clone(), arguments)) {
                    variants.push((group.clone(), arguments));
                }
            }
        }
    }
    variants.into_iter().map(|(facts, arguments)| conjecture(terms, goal, facts, sides, arguments)).collect()
}

/// The facts that share variables with the roots, directly or by way of other facts. All, if the roots have none.
fn connected(terms: &Terms, facts: &[Fact], roots: &[Term]) -> Vec<Fact> {
    let mut reached = terms.variables(roots);
    let mut is_kept = vec![reached.is_empty(); facts.len()];
    let variables: Vec<_> = facts.iter().map(|fact| terms.variables(&[fact.term, fact.value])).collect();
    while let Some(next) =
        (0..facts.len()).find(|&at| !is_kept[at] && variables[at].iter().any(|it| reached.contains(it)))
    {
        is_kept[next] = true;
        reached.extend(&variables[next]);
    }
    facts.iter().zip(is_kept).filter_map(|(&fact, is_kept)| is_kept.then_some(fact)).collect()
}

fn conjecture(
    terms: &mut Terms,
    goal: &Goal,
    mut facts: Vec<Fact>,
    sides: [Term; 2],
    arguments: Arguments,
) -> Conjecture {
    let mut scope = goal.clone();
    let (mut meanings, mut names) = (FxHashMap::default(), FxHashMap::default());
    // The variables that an induction may be about.
    let mut inductive = Vec::new();
    for fact in facts.iter_mut().filter(|_| arguments != Arguments::Kept) {
        let Head::Call(callee) = terms[fact.term].head.clone() else { continue };
        let position = inductive_position(terms, &callee).filter(|_| callee.mode != Mode::Assumed);
        let mut children = terms[fact.term].children.to_vec();
        for (at, argument) in children[1..].iter_mut().enumerate() {
            let is_apart = arguments == Arguments::Apart && position != Some(at);
            let ty = terms[*argument].ty;
            let is_replaced = match arguments {
                Arguments::Named => matches!(terms[*argument].head, Head::Call(_)),
                Arguments::Measured => false,
                _ => is_apart || !terms.is_variable(*argument),
            };
            if is_replaced && !terms.holds_functions(ty) {
                let slot = Slot::new(goal.extent(terms, *argument), Label::NONE, Run::Both);
                let name = scope.fresh(terms, Sort::Tame, ty, slot);
                let name = if is_apart { name } else { *names.entry(*argument).or_insert(name) };
                meanings.insert(name, std::mem::replace(argument, name));
            }
            if position == Some(at) && callee.mode == Mode::Exact {
                inductive.push(*argument);
            }
        }
        inductive.push(children[0]);
        if arguments == Arguments::Generalised {
            inductive.extend(terms.variables(&[fact.value]));
        }
        fact.term = terms.build(Head::Call(callee), &children, terms[fact.term].ty);
    }
    if matches!(arguments, Arguments::Measured | Arguments::Apart) {
        facts.retain(|fact| {
            terms[fact.term].head != Head::Size || inductive.contains(&terms[fact.term].children[0])
        });
    }
    scope.facts = facts;
    scope.claim =
        Claim { relation: Relation::Equal, sides: sides.map(|side| terms.replace(side, &mut names)) };
    let mut statement = scope.statement(terms);
    for (variable, slot) in &mut statement.variables {
        if arguments == Arguments::Generalised && !inductive.contains(variable) {
            slot.extent = Extent::Any;
        }
    }
    let instance =
        statement.variables.iter().map(|&(it, _)| (it, meanings.get(&it).copied().unwrap_or(it))).collect();
    Conjecture { statement, instance }
}
