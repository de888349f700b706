//! What the rows of a store imply together, by Fourier–Motzkin elimination.
//!
//! To eliminate a variable, each of its lower bounds is compared with each of its upper bounds. From
//! `x + 1 ≤ y` and `2y ≤ 9`, eliminating `y` leaves `2x + 2 ≤ 9`, which for integers is `x ≤ 3`. Variables are
//! eliminated from the last to the first, so the bounds of each are in terms of earlier ones, and a solution
//! can be read off from the first to the last.
//!
//! All that is derived is true, but not all that is true is derived: the method ignores holes, it can miss gaps
//! between integers, and it stops deriving where the inequalities multiply.

use std::collections::BTreeMap;

use super::allowed::{ceiling, floor};
use super::form::value_of;
use super::{Constraint, Contradiction, Form, Int, Store, Terms, Variable};
use crate::core::grow;

/// How many bounds a variable may have before no more are derived for it. Those that mention at most one other
/// variable carry the plain ranges, and have more room.
const MOST_BOUNDS: usize = 24;
const MOST_SHORT_BOUNDS: usize = 96;
/// What the search for a solution may spend. A projection costs one for each row and each variable.
const MOST_EFFORT: usize = 1 << 14;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Satisfiability {
    Satisfiable,
    Unsatisfiable,
    Unknown,
}

/// Bounds on a natural number.
#[derive(Debug)]
pub(crate) struct Range {
    pub low: Int,
    pub high: Option<Int>,
}

/// For each variable, the inequalities `terms + constant ≥ 0` in which it is the last.
struct Projection(Vec<BTreeMap<Terms, Int>>);

impl Projection {
    fn new(variables: usize, inequalities: impl Iterator<Item = Form>) -> Result<Projection, Contradiction> {
        let mut projection = Projection(vec![BTreeMap::new(); variables]);
        for inequality in inequalities {
            projection.add(inequality, usize::MAX)?;
        }
        for index in (0..variables).rev() {
            projection.eliminate(Variable(index as u32))?;
        }
        Ok(projection)
    }

    /// Adds `form ≥ 0`, unless its last variable has `most` other bounds.
    fn add(&mut self, form: Form, most: usize) -> Result<(), Contradiction> {
        if form.is_natural() {
            return Ok(());
        }
        let Some(&(last, _)) = form.terms.last() else { return Err(Contradiction) };
        let (bounds, content) = (&mut self.0[last.index()], form.content());
        let (terms, constant) = (form.terms_over(&content), floor(&form.constant, &content));
        if let Some(known) = bounds.get_mut(&terms) {
            *known = constant.min(known.clone());
        } else if bounds.len() < most {
            bounds.insert(terms, constant);
        }
        Ok(())
    }

    fn eliminate(&mut self, variable: Variable) -> Result<(), Contradiction> {
        let factor = |form: &Form| form.terms[form.terms.len() - 1].1.clone();
        let bounds = self.0[variable.index()].iter();
        let bounds =
            bounds.map(|(terms, constant)| Form { terms: terms.clone(), constant: constant.clone() });
        let (mut lower, mut upper): (Vec<Form>, Vec<Form>) =
            bounds.chain([variable.into()]).partition(|form| factor(form) > Int::ZERO);
        // The shortest go first, since room may run out.
        lower.sort_by_key(|form| form.terms.len());
        upper.sort_by_key(|form| form.terms.len());
        for below in &lower {
            for above in &upper {
                let derived = below.times(&-factor(above)).plus(&factor(below), above);
                let most = match derived.terms.len() {
                    0 | 1 => usize::MAX,
                    2 => MOST_SHORT_BOUNDS,
                    _ => MOST_BOUNDS,
                };
                self.add(derived, most)?;
            }
        }
        Ok(())
    }

    /// The range of the next variable, once the earlier ones have these values.
    fn range_after(&self, values: &[Int]) -> Range {
        let mut range = Range { low: Int::ZERO, high: None };
        for (terms, constant) in &self.0[values.len()] {
            let ((_, factor), earlier) = terms.split_last().expect("a bound mentions its variable");
            let rest = value_of(earlier, values) + constant;
            if *factor > Int::ZERO {
                range.low = range.low.max(ceiling(&-rest, factor));
            } else {
                range.high = range.high.into_iter().chain([floor(&rest, &-factor)]).min();
            }
        }
        range
    }
}

impl Store {
    /// The bounds of all rows, each as a form that is not negative.
    fn inequalities(&self) -> impl Iterator<Item = Form> {
        self.rows.iter().flat_map(|(terms, allowed)| {
            let sum = Form::from(terms.clone());
            let high = allowed.high.clone().map(|high| Form::from(high).minus(&sum));
            allowed.low.as_ref().map(|low| sum.shifted(&-low)).into_iter().chain(high)
        })
    }

    pub(super) fn check_bounds(&self) -> Result<(), Contradiction> {
        // Rows of single variables cannot contradict each other.
        if self.rows.keys().all(|terms| terms.len() == 1) {
            return Ok(());
        }
        Projection::new(self.variable_count(), self.inequalities()).map(drop)
    }

    /// Bounds that a form keeps to in every solution. It must be natural in all of them.
    pub fn range(&self, form: Form) -> Result<Range, Contradiction> {
        // A new first variable stands for the form.
        let make_room = |mut form: Form| {
            for (variable, _) in &mut form.terms {
                variable.0 += 1;
            }
            form
        };
        let difference = make_room(self.reduce(form)).minus(&Variable(0).into());
        let equation = [difference.times(&Int::NEG_ONE), difference];
        let inequalities = self.inequalities().map(make_room).chain(equation);
        Ok(Projection::new(self.variable_count() + 1, inequalities)?.range_after(&[]))
    }

    pub fn satisfiability(&self) -> Satisfiability {
        self.search(&mut { MOST_EFFORT })
    }

    /// Pays for one projection, if enough effort is left.
    fn spend(&self, effort: &mut usize) -> Option<()> {
        *effort = effort.checked_sub(self.rows.len() + self.variable_count())?;
        Some(())
    }

    /// Branch and bound, for as long as the effort lasts.
    fn search(&self, effort: &mut usize) -> Satisfiability {
        match Projection::new(self.variable_count(), self.inequalities()) {
            Err(Contradiction) => return Satisfiability::Unsatisfiable,
            Ok(projection) if self.has_least_solution(&projection) => return Satisfiability::Satisfiable,
            Ok(_) => {}
        }
        let Some(split) = self.split(effort) else { return Satisfiability::Unknown };
        let mut verdict = Satisfiability::Unsatisfiable;
        for store in [split.clone(), split.negated()].into_iter().flat_map(|case| self.with(case)) {
            match grow(|| store.search(effort)) {
                Satisfiability::Satisfiable => return Satisfiability::Satisfiable,
                Satisfiability::Unknown => verdict = Satisfiability::Unknown,
                Satisfiability::Unsatisfiable => {}
            }
        }
        verdict
    }

    /// Whether giving each variable in turn its least possible value leads to a solution.
    fn has_least_solution(&self, projection: &Projection) -> bool {
        let mut with_holes = vec![Vec::new(); self.variable_count()];
        for (terms, allowed) in self.rows.iter().filter(|(_, allowed)| !allowed.holes.is_empty()) {
            with_holes[terms[terms.len() - 1].0.index()].push((terms, &allowed.holes));
        }
        let mut values = Vec::new();
        for (index, rows) in with_holes.iter().enumerate() {
            let Range { low, high } = projection.range_after(&values);
            values.push(low);
            while rows.iter().any(|(terms, holes)| holes.binary_search(&value_of(terms, &values)).is_ok()) {
                values[index] += Int::ONE;
            }
            if high.is_some_and(|high| values[index] > high) {
                return false;
            }
        }
        true
    }

    /// A constraint that, like its negation, makes the store simpler: it halves a finite range, or cuts a row
    /// at a hole.
    fn split(&self, effort: &mut usize) -> Option<Constraint> {
        let is_free = |variable: &Variable| self.solved.iter().all(|(solved, _)| solved != variable);
        for variable in (0..self.variables).map(Variable).filter(is_free) {
            self.spend(effort)?;
            if let Ok(Range { low, high: Some(high) }) = self.range(variable.into()) {
                let below_middle = Form::from(floor(&(&low + &high), &Int::from(2))).minus(&variable.into());
                return Some(if low == high { Constraint::Zero } else { Constraint::NonNegative }(
                    below_middle,
                ));
            }
        }
        let (terms, hole) =
            self.rows.iter().find_map(|(terms, allowed)| Some((terms, allowed.holes.first()?)))?;
        Some(Constraint::NonNegative(Form::from(hole.clone()).minus(&terms.clone().into())))
    }
}
