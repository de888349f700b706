//! Guesses the substitutions under which a goal is an instance of a statement. The rules decide if it is.

use num_bigint::Sign;
use rustc_hash::FxHashMap;

use crate::proof::{Fact, Goal, Head, Linear, Relation, Statement, Substitution, Term, Terms};

const MOST_INSTANCES: usize = 8;
const MOST_TASKS: usize = 600;

#[derive(Clone, Copy)]
enum Task {
    /// A term of the statement, and the one of the goal that it is to become.
    Match(Term, Term),
    /// The same, for a sum. It waits for the other tasks, since summands have no order.
    Sum(Term, Term),
    /// A fact of the statement, which is to become any fact of the goal.
    Fact(Fact),
    /// A term of the statement, which is to become any subterm of the goal.
    Anywhere(Term),
}

#[derive(Clone)]
struct State {
    /// The last comes first.
    tasks: Vec<Task>,
    bound: FxHashMap<Term, Term>,
}

pub(super) fn instances(terms: &mut Terms, statement: &Statement, goal: &Goal) -> Vec<Substitution> {
    let ([left, right], [ours, theirs]) = (statement.claim.sides, goal.claim.sides);
    let mut facts = statement.facts.clone();
    facts.sort_by_key(|fact| !matches!(terms[fact.term].head, Head::Equal | Head::Size));
    let facts = facts.into_iter().map(Task::Fact);
    let starts: Vec<Vec<_>> = match statement.claim.relation {
        Relation::Equal => {
            // A side without a call would match nearly anything.
            let has_call =
                |side| terms.subterms(&[side]).iter().any(|&it| matches!(terms[it].head, Head::Call(_)));
            let orders = [[right, left], [left, right]].into_iter();
            let orders =
                orders.filter(|&[second, first]| has_call(first) || first == left && !has_call(second));
            orders.map(|sides| sides.map(Task::Anywhere).into_iter().chain(facts.clone()).collect()).collect()
        }
        relation if relation != goal.claim.relation => Vec::new(),
        _ => [[theirs, ours], [ours, theirs]]
            .map(|[a, b]| facts.clone().chain([Task::Match(right, b), Task::Match(left, a)]).collect())
            .into(),
    };
    let mut pending: Vec<_> =
        starts.into_iter().map(|tasks| State { tasks, bound: FxHashMap::default() }).collect();
    let (mut matcher, mut found) = (Matcher { terms, goal }, Vec::new());
    for _ in 0..MOST_TASKS {
        let Some(mut state) = pending.pop().filter(|_| found.len() < MOST_INSTANCES) else { break };
        match state.tasks.pop() {
            Some(task) => matcher.perform(task, state, &mut pending),
            None => {
                let values = statement
                    .variables
                    .iter()
                    .map(|&(variable, _)| Some((variable, *state.bound.get(&variable)?)));
                found.extend(
                    values.collect::<Option<Substitution>>().filter(|instance| !found.contains(instance)),
                );
            }
        }
    }
    found
}

struct Matcher<'m, 't> {
    terms: &'m mut Terms<'t>,
    goal: &'m Goal,
}

impl Matcher<'_, '_> {
    /// Adds each way to go on to `pending`.
    fn perform(&mut self, task: Task, mut state: State, pending: &mut Vec<State>) {
        self.terms.work += 1;
        let mut branch = |state: &State, tasks: &[Task]| {
            let mut next = state.clone();
            next.tasks.extend(tasks);
            pending.push(next);
        };
        match task {
            Task::Match(pattern, term) if self.terms[pattern].ty != self.terms[term].ty => {}
            Task::Match(pattern, term) if self.terms.is_variable(pattern) => {
                if *state.bound.entry(pattern).or_insert(term) == term {
                    pending.push(state);
                }
            }
            Task::Match(pattern, term) if matches!(self.terms[pattern].head, Head::Sum { .. }) => {
                state.tasks.insert(0, Task::Sum(pattern, term));
                pending.push(state);
            }
            Task::Match(pattern, term) => {
                // The goal may know the term by the name that a fact has given it.
                let named = self.goal.facts.iter().filter(|fact| fact.value == term).map(|fact| fact.term);
                for candidate in
                    named.chain([term]).filter(|&it| self.terms[it].head == self.terms[pattern].head)
                {
                    self.parts(pattern, candidate).iter().for_each(|tasks| branch(&state, tasks));
                }
            }
            Task::Sum(pattern, term) => match self.remainder(pattern, term, &state) {
                Some(tasks) => branch(&state, &tasks),
                None if self.terms[pattern].head == self.terms[term].head => {
                    self.parts(pattern, term).iter().for_each(|tasks| branch(&state, tasks));
                }
                None => {}
            },
            Task::Fact(Fact { term, value }) if self.is_bound(term, &state) => {
                let instance = self.terms.replace(term, &mut state.bound.clone());
                branch(&state, &[Task::Match(value, self.goal.normal(self.terms, instance))]);
            }
            Task::Fact(Fact { term, value }) => {
                for fact in
                    self.goal.facts.iter().filter(|fact| self.terms[fact.term].head == self.terms[term].head)
                {
                    branch(&state, &[Task::Match(term, fact.term), Task::Match(value, fact.value)]);
                }
            }
            Task::Anywhere(pattern) if self.terms.is_variable(pattern) || self.is_bound(pattern, &state) => {
                pending.push(state);
            }
            Task::Anywhere(pattern)
                if let Head::Sum { .. } | Head::Constructor(_) = self.terms[pattern].head =>
            {
                branch(
                    &state,
                    &self.terms[pattern].children.iter().map(|&it| Task::Anywhere(it)).collect::<Vec<_>>(),
                );
            }
            Task::Anywhere(pattern) => {
                let subterms = self.terms.subterms(&self.goal.roots()).into_iter().rev();
                for term in subterms.filter(|&it| self.terms[it].head == self.terms[pattern].head) {
                    branch(&state, &[Task::Match(pattern, term)]);
                }
            }
        }
    }

    /// The ways to pair the children of two terms with the same head.
    fn parts(&self, pattern: Term, term: Term) -> Vec<Vec<Task>> {
        let [ours, theirs] = [pattern, term].map(|it| &self.terms[it].children);
        let mut ways = Vec::new();
        if ours.len() == theirs.len() {
            if let Head::Equal | Head::Sum { .. } = self.terms[pattern].head {
                ways.push(ours.iter().zip(theirs.iter().rev()).map(|(&a, &b)| Task::Match(a, b)).collect());
            }
            ways.push(ours.iter().zip(theirs.iter()).map(|(&a, &b)| Task::Match(a, b)).collect());
        }
        ways
    }

    /// What is left to do for a sum in which at most one summand is unknown.
    fn remainder(&mut self, pattern: Term, term: Term, state: &State) -> Option<Vec<Task>> {
        let Linear { constant, summands } = Linear::of(self.terms, pattern);
        let mut rest = Linear::of(self.terms, term);
        rest.constant -= constant;
        let mut unknown = Vec::new();
        for (summand, coefficient) in summands {
            if self.is_bound(summand, state) {
                let instance = self.terms.replace(summand, &mut state.bound.clone());
                let instance = self.goal.normal(self.terms, instance);
                rest.add(&Linear::of(self.terms, instance), &-coefficient);
            } else {
                unknown.push((summand, coefficient));
            }
        }
        let [(summand, coefficient)] = &unknown[..] else { return unknown.is_empty().then(Vec::new) };
        let mut numbers: Vec<_> = rest.summands.values_mut().chain([&mut rest.constant]).collect();
        if numbers.iter().any(|it| it.sign() == Sign::Minus || (&**it % coefficient).sign() != Sign::NoSign) {
            return None;
        }
        numbers.iter_mut().for_each(|it| **it /= coefficient);
        Some(vec![Task::Match(*summand, rest.positive_part(self.terms))])
    }

    fn is_bound(&self, pattern: Term, state: &State) -> bool {
        self.terms.variables(&[pattern]).iter().all(|variable| state.bound.contains_key(variable))
    }
}
