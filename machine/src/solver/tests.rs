//! The solver against brute force.

use std::collections::BTreeSet;

use quickcheck::Gen;

use super::form::value_of;
use super::*;

const VARIABLES: u32 = 3;
/// Brute force tries every value up to this one.
const MOST: i64 = 7;

fn form(factors: &[i64], constant: i64) -> Form {
    Form::new((0..).map(Variable).zip(factors.iter().map(|&it| it.into())).collect(), constant.into())
}

fn store_of(variables: u32, constraints: &[Constraint]) -> Result<Store, Contradiction> {
    let mut store = Store { variables, ..Store::default() };
    constraints.iter().try_for_each(|constraint| store.post(constraint.clone()))?;
    Ok(store)
}

fn random_constraints(random: &mut Gen) -> Vec<Constraint> {
    let kinds = [Constraint::Zero, Constraint::NonZero, Constraint::NonNegative, Constraint::NonNegative];
    let count = *random.choose(&[1, 2, 3, 4, 5]).unwrap();
    let constraint = |_| {
        let factors =
            [(); 3].map(|()| *random.choose(&[0, 0, 0, 1, 1, -1, -1, 2, -2, 3, -3, 5, -7]).unwrap());
        let constant = *random.choose(&[0, 0, 1, -1, 2, -2, -3, 4, -5, -6, 9, -12]).unwrap();
        random.choose(&kinds).unwrap()(form(&factors, constant))
    };
    (0..count).map(constraint).collect()
}

fn brute_force(constraints: &[Constraint]) -> BTreeSet<Vec<Int>> {
    let holds = |values: &Vec<Int>| {
        let rows = constraints.iter().cloned().map(Constraint::into_row);
        { rows }.all(|(form, allowed)| allowed.contains(&(value_of(&form.terms, values) + form.constant)))
    };
    let point = |at: i64| [at / 64, at / 8 % 8, at % 8].map(Int::from).to_vec();
    (0..(MOST + 1).pow(VARIABLES)).map(point).filter(holds).collect()
}

/// All solutions of a bounded store, found as the machine finds them.
fn enumerate(store: &Store, found: &mut Vec<Vec<Int>>) {
    let is_free = |variable: &Variable| store.solved.iter().all(|(solved, _)| solved != variable);
    let Some(variable) = (0..store.variables).map(Variable).find(is_free) else {
        return found.push((0..VARIABLES).map(|at| store.reduce(Variable(at).into()).constant).collect());
    };
    let Ok(mut range) = store.range(variable.into()) else { return };
    while range.low <= *range.high.as_ref().expect("a bounded store has bounded variables") {
        if let Ok(store) = store.with(Constraint::Zero(Form::from(variable).shifted(&-&range.low))) {
            enumerate(&store, found);
        }
        range.low += Int::ONE;
    }
}

#[test]
fn a_bounded_store_has_each_solution_exactly_once() {
    let (mut random, mut solvable) = (Gen::from_size_and_seed(10, 1), 0);
    for sample in 0..1500 {
        let mut constraints = random_constraints(&mut random);
        let at = sample % (constraints.len() + 1);
        let bounds = [[-1, 0, 0], [0, -1, 0], [0, 0, -1]].map(|it| Constraint::NonNegative(form(&it, MOST)));
        constraints.splice(at..at, bounds);
        let (wanted, mut found) = (Vec::from_iter(brute_force(&constraints)), Vec::new());
        if let Ok(store) = store_of(VARIABLES, &constraints) {
            enumerate(&store, &mut found);
            let verdict =
                if wanted.is_empty() { Satisfiability::Unsatisfiable } else { Satisfiability::Satisfiable };
            assert_eq!(store.satisfiability(), verdict, "{constraints:?}");
        }
        found.sort();
        assert_eq!(found, wanted, "{constraints:?}");
        solvable += usize::from(!wanted.is_empty());
    }
    assert!((500..1300).contains(&solvable), "{solvable} samples had solutions");
}

#[test]
fn an_unbounded_store_loses_no_solution_and_is_nearly_always_decided() {
    let (mut random, mut compared, mut unknown) = (Gen::from_size_and_seed(10, 2), 0, 0);
    for _ in 0..1500 {
        let constraints = random_constraints(&mut random);
        let store = store_of(VARIABLES, &constraints);
        let verdict = store.as_ref().map_or(Satisfiability::Unsatisfiable, Store::satisfiability);
        unknown += usize::from(verdict == Satisfiability::Unknown);
        let solutions = brute_force(&constraints);
        let Some(last) = solutions.last() else { continue };
        assert_ne!(verdict, Satisfiability::Unsatisfiable, "{constraints:?}");
        let range = store.unwrap().range(form(&[1, 0, 0], 0)).unwrap();
        assert!(range.low <= solutions.first().unwrap()[0], "{constraints:?}");
        assert!(range.high.is_none_or(|high| high >= last[0]), "{constraints:?}");
        compared += 1;
    }
    assert!(compared > 500 && unknown < 30, "{compared} compared, {unknown} unknown");
}

#[test]
fn an_equation_without_a_unit_coefficient_gets_a_parameter() {
    let store = store_of(2, &[Constraint::Zero(form(&[3, -5], -1))]).unwrap();
    let [x, y] = [0, 1].map(|at| store.reduce(Variable(at).into()));
    let summary = |form: &Form| (form.terms.len(), form.content(), form.constant.clone());
    assert_eq!([summary(&x), summary(&y)], [(1, 5.into(), (-3).into()), (1, 3.into(), (-2).into())]);
    assert_eq!(Vec::from_iter(store.rows().values()), [&Allowed::at_least(Int::ONE)]);
}

#[test]
fn a_cycle_of_bounds_leaves_no_room_for_a_difference() {
    let cycle = [[-1, 1, 0], [0, -1, 1], [1, 0, -1]].map(|it| Constraint::NonNegative(form(&it, 0)));
    let store = store_of(3, &cycle).unwrap();
    assert_eq!(store.satisfiability(), Satisfiability::Satisfiable);
    let apart = store.with(Constraint::NonZero(form(&[2, -1, -1], 0)));
    assert!(!apart.is_ok_and(|store| store.satisfiability() != Satisfiability::Unsatisfiable));
}
