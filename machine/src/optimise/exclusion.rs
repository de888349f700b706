//! Turns a choice between rules that exclude each other into a test, as the indexing of Prolog does.
//!
//! ```text
//! choose (case a ≤ b of True -> x) (case b + 1 ≤ a of True -> y)      case a ≤ b of True -> x; False -> y
//! ```
//!
//! The solver must prove that no path through the leading tests of one rule agrees with a path through those of
//! the other. The second rule must also evaluate every variable that the first one tests, or a failure or choice
//! in such a variable would now reach it. A choice is only merged where an equation was solved, so that other
//! programs keep their search tree.

use rustc_hash::FxHashMap;

use crate::core::{Arm, Case, Constructor, Expr, Local, Operation, Program, Term};
use crate::solver::{Constraint, Contradiction, Form, Int, Satisfiability, Store, integer};

/// These bound the work of the solver on one choice.
const LARGEST_TEST: u32 = 32;
const MOST_TESTS: usize = 4;
const LARGEST_COPIED: u32 = 256;

/// A comparison of numbers, and its outcome.
#[derive(Clone, Copy)]
struct Test<'t> {
    comparison: &'t Term,
    holds: bool,
}

/// The leading tests on one way through a rule that does not fail at once, and the term that follows them.
struct Path<'t> {
    tests: Vec<Test<'t>>,
    rest: &'t Term,
}

pub(super) fn is_arithmetic(expr: &Expr) -> bool {
    match expr {
        Expr::Local(_) | Expr::Nat(_) => true,
        Expr::Compute(operation, left, right) => {
            !operation.is_comparison() && is_arithmetic(left) && is_arithmetic(right)
        }
        _ => false,
    }
}

/// The comparison that a term starts with, and what follows `False` and `True` unless it is failure.
fn leading_test(term: &Term) -> Option<(&Term, [Option<&Term>; 2])> {
    let Expr::Case(case) = &**term else { return None };
    let Expr::Compute(operation, left, right) = &*case.scrutinee else { return None };
    let is_numeric = operation.is_order() || *operation == Operation::EqualNat;
    (is_numeric && case.scrutinee.size() <= LARGEST_TEST && is_arithmetic(left) && is_arithmetic(right))
        .then_some((&case.scrutinee, case.on_truths()?))
}

fn paths(rule: &Term) -> Vec<Path<'_>> {
    let (mut pending, mut paths) = (vec![Path { tests: Vec::new(), rest: rule }], Vec::new());
    while let Some(path) = pending.pop() {
        let Some((comparison, bodies)) = leading_test(path.rest).filter(|_| path.tests.len() < MOST_TESTS)
        else {
            paths.push(path);
            continue;
        };
        for (holds, rest) in [false, true].into_iter().zip(bodies) {
            let tests = [&path.tests[..], &[Test { comparison, holds }]].concat();
            pending.extend(rest.map(|rest| Path { tests, rest }));
        }
    }
    paths
}

/// Whether the variables of `comparison` are all among those of `tests`.
fn evaluate_all_of(tests: &[Test], comparison: &Term) -> bool {
    let is_tested = |local| tests.iter().any(|test| test.comparison.mentions(local));
    !comparison.contains(|expr| matches!(expr, Expr::Local(local) if !is_tested(*local)))
}

/// Tests as constraints, in which each variable of the program is one of the solver.
#[derive(Default)]
struct Conjunction {
    store: Store,
    variables: FxHashMap<Local, Form>,
}

impl Conjunction {
    fn is_impossible<'t>(tests: impl IntoIterator<Item = Test<'t>>) -> bool {
        let mut all = Conjunction::default();
        tests.into_iter().try_for_each(|test| all.assume(test)).is_err()
            || all.store.satisfiability() == Satisfiability::Unsatisfiable
    }

    fn assume(&mut self, test: Test) -> Result<(), Contradiction> {
        let Expr::Compute(operation, left, right) = &**test.comparison else {
            unreachable!("a test compares")
        };
        let constraint = Constraint::comparing(*operation, self.form(left)?, self.form(right)?);
        self.store.post(if test.holds { constraint } else { constraint.negated() })
    }

    fn form(&mut self, term: &Term) -> Result<Form, Contradiction> {
        Ok(match &**term {
            Expr::Local(local) => {
                self.variables.entry(*local).or_insert_with(|| self.store.variable().into()).clone()
            }
            Expr::Nat(number) => integer(number).into(),
            Expr::Compute(operation, left, right) => {
                let (left, right) = (self.form(left)?, self.form(right)?);
                match operation {
                    Operation::Add => left.plus(&Int::ONE, &right),
                    Operation::Subtract => left.minus(&right),
                    Operation::Quotient => self.store.divide(left, &right.constant)?.0,
                    _ => self.store.divide(left, &right.constant)?.1,
                }
            }
            _ => unreachable!("the operands of a test are arithmetic"),
        })
    }
}

fn branch(condition: Term, if_true: Term, if_false: Term) -> Term {
    let arm = |truth, body| Arm { constructor: Constructor::truth(truth), fields: Vec::new(), body };
    let arms = vec![arm(false, if_false), arm(true, if_true)];
    Expr::Case(Case { scrutinee: condition, arms, otherwise: None }).into()
}

fn truth(holds: bool) -> Term {
    Expr::Construct(Constructor::truth(holds), Vec::new()).into()
}

/// A `Bool` that says whether the path is taken.
fn condition(path: &Path) -> Term {
    path.tests.iter().rfold(truth(true), |rest, test| match test.holds {
        true => branch(test.comparison.clone(), rest, truth(false)),
        false => branch(test.comparison.clone(), truth(false), rest),
    })
}

/// The rule without the leading tests that `known` decides.
fn given<'t>(known: Test<'t>, mut rule: &'t Term) -> &'t Term {
    while let Some((comparison, bodies)) = leading_test(rule)
        && evaluate_all_of(&[known], comparison)
    {
        let is_certain =
            |holds: &bool| Conjunction::is_impossible([known, Test { comparison, holds: !holds }]);
        let Some(body) = [false, true].into_iter().find(is_certain).and_then(|it| bodies[usize::from(it)])
        else {
            break;
        };
        rule = body;
    }
    rule
}

/// One rule after the other, if the first has a single path that excludes the second.
fn in_turn(first: &Term, second: &Term) -> Option<Term> {
    let (own, others) = (paths(first), paths(second));
    let [path] = &own[..] else { return None };
    let all_tests = || others.iter().chain([path]).flat_map(|path| &path.tests);
    let was_solved =
        all_tests().any(|test| matches!(**test.comparison, Expr::Compute(it, ..) if it.is_order()));
    let is_excluded = |other: &Path| {
        path.tests.iter().all(|test| evaluate_all_of(&other.tests, test.comparison))
            && Conjunction::is_impossible(path.tests.iter().chain(&other.tests).copied())
    };
    if !was_solved || !others.iter().all(is_excluded) {
        return None;
    }
    Some(match path.tests[..] {
        [test @ Test { comparison, holds: true }] => branch(
            comparison.clone(),
            path.rest.clone(),
            given(Test { holds: false, ..test }, second).clone(),
        ),
        _ => branch(condition(path), path.rest.clone(), second.clone()),
    })
}

/// A choice between two rules as one term without a choice, if they exclude each other.
pub(super) fn merge_rules(one: &Term, other: &Term) -> Option<Term> {
    in_turn(one, other).or_else(|| in_turn(other, one))
}

/// The two alternatives of a `case` on a type such as `Bool`.
fn two_rules<'t>(case: &'t Case, program: &Program) -> Option<&'t [Arm; 2]> {
    let family = program.family(case.arms[0].constructor);
    case.arms.as_array().filter(|_| family.size == 2 && family.with_fields == 0)
}

/// The term without its choice, if it is one between two rules that exclude each other.
pub(super) fn merge(term: &Term, program: &Program) -> Option<Term> {
    match &**term {
        Expr::Case(case) if matches!(*case.scrutinee, Expr::Free(_)) => {
            let [one, other] = two_rules(case, program)?;
            merge_rules(&one.body, &other.body)
        }
        // The rules may also mention the variable that chooses between them.
        Expr::Let(local, bound, body) if matches!(**bound, Expr::Free(_)) => {
            let Expr::Case(case) = &**body else { return None };
            let is_chosen = matches!(*case.scrutinee, Expr::Local(it) if it == *local);
            let rule = |arm: &Arm| {
                with_value(&arm.body, *local, &Expr::Construct(arm.constructor, Vec::new()).into())
            };
            let [one, other] =
                two_rules(case, program).filter(|_| is_chosen && body.size() <= LARGEST_COPIED)?;
            merge_rules(&rule(one), &rule(other))
        }
        _ => None,
    }
}

fn with_value(term: &Term, local: Local, value: &Term) -> Term {
    match **term {
        Expr::Local(it) if it == local => value.clone(),
        _ => term.with_parts(|part| with_value(part, local, value)),
    }
}
