//! Linear constraints over the natural numbers. This module knows nothing of the heap or the search.
//!
//! A [`Store`] keeps equations in *solved form*: each one defines a variable, which then occurs nowhere else.
//! All other constraints are *rows*, which say what values a sum of the remaining variables may take.
//!
//! For example, hens and goats have 35 heads and 94 legs:
//!
//! | Posted | Solved | Rows |
//! | --- | --- | --- |
//! | `h + g = 35` | `g = 35 - h` | `h ≤ 35`, because `g` is natural |
//! | `h ≠ 7` | `g = 35 - h` | `h ≤ 35` and `h ≠ 7` |
//! | `2h + 4g = 94`, which is now `46 - 2h = 0` | `g = 12`, `h = 23` | none |
//!
//! An equation without a coefficient of 1 or -1 goes through Euclid's algorithm, as in Pugh's Omega test. For
//! `3x = 5y + 1`, the part `2y + 1` of the right side must be some `3t`, and so `x = y + t`. The new equation has
//! smaller coefficients, and the next step gives `y = 3u - 2` and `x = 5u - 3`, with the row `u ≥ 1`.
//!
//! Each solution of the posted constraints is exactly one solution of the rows. So a search that enumerates the
//! remaining variables finds every solution once.

mod allowed;
mod form;
mod project;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use dashu_int::ops::{Abs, RemEuclid};

pub(crate) use allowed::Allowed;
pub(crate) use form::{Form, Int, Terms, Variable, integer};
pub(crate) use project::{Range, Satisfiability};

use crate::core::Operation;

/// The constraints have no solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Contradiction;

#[derive(Clone, Debug)]
pub(crate) enum Constraint {
    Zero(Form),
    NonZero(Form),
    NonNegative(Form),
}

impl Constraint {
    /// That a comparison of two numbers gives `True`.
    pub fn comparing(operation: Operation, left: Form, right: Form) -> Constraint {
        match operation {
            Operation::AtMost => Constraint::NonNegative(right.minus(&left)),
            Operation::AtLeast => Constraint::NonNegative(left.minus(&right)),
            _ => Constraint::Zero(left.minus(&right)),
        }
    }

    pub fn negated(self) -> Constraint {
        match self {
            Constraint::Zero(form) => Constraint::NonZero(form),
            Constraint::NonZero(form) => Constraint::Zero(form),
            Constraint::NonNegative(form) => Constraint::NonNegative(Form::from(Int::NEG_ONE).minus(&form)),
        }
    }

    fn into_row(self) -> (Form, Allowed) {
        match self {
            Constraint::Zero(form) => {
                (form, Allowed { high: Some(Int::ZERO), ..Allowed::at_least(Int::ZERO) })
            }
            Constraint::NonZero(form) => (form, Allowed { holes: vec![Int::ZERO], ..Allowed::default() }),
            Constraint::NonNegative(form) => (form, Allowed::at_least(Int::ZERO)),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Store {
    variables: u32,
    solved: Vec<(Variable, Form)>,
    /// The coefficients of a row have no common divisor and the first is positive, so that constraints on the
    /// same sum meet in one row. Each row allows more than one value.
    rows: BTreeMap<Terms, Allowed>,
}

impl Store {
    pub fn variable(&mut self) -> Variable {
        self.variables += 1;
        Variable(self.variables - 1)
    }

    /// How many variables there are. Solving an equation may have added some.
    pub fn variable_count(&self) -> usize {
        self.variables as usize
    }

    pub fn solved(&self) -> &[(Variable, Form)] {
        &self.solved
    }

    pub fn rows(&self) -> &BTreeMap<Terms, Allowed> {
        &self.rows
    }

    /// The form in terms of the variables that are not solved.
    pub fn reduce(&self, form: Form) -> Form {
        self.solved.iter().fold(form, |form, (variable, definition)| form.substitute(*variable, definition))
    }

    /// Adds a constraint. It finds every contradiction among equations, and most among bounds;
    /// [`Store::satisfiability`] looks harder. After an error the store is of no use.
    pub fn post(&mut self, constraint: Constraint) -> Result<(), Contradiction> {
        let (form, allowed) = constraint.into_row();
        self.restrict(form, allowed)?;
        self.check_bounds()
    }

    /// A copy with one more constraint.
    pub fn with(&self, constraint: Constraint) -> Result<Store, Contradiction> {
        let mut store = self.clone();
        store.post(constraint)?;
        Ok(store)
    }

    /// The quotient and the remainder of a natural number by a positive one.
    pub fn divide(&mut self, dividend: Form, divisor: &Int) -> Result<(Form, Form), Contradiction> {
        let quotient = Form::from(self.variable());
        let remainder = dividend.plus(&-divisor, &quotient);
        let below_divisor = Allowed { high: Some(divisor - Int::ONE), ..Allowed::at_least(Int::ZERO) };
        self.restrict(remainder.clone(), below_divisor)?;
        Ok((self.reduce(quotient), self.reduce(remainder)))
    }

    /// Adds a row, without comparing its bounds with those of other sums.
    pub fn restrict(&mut self, form: Form, allowed: Allowed) -> Result<(), Contradiction> {
        let mut equations = Vec::new();
        self.insert(self.reduce(form), allowed, &mut equations)?;
        while let Some(equation) = equations.pop() {
            self.eliminate(self.reduce(equation), &mut equations)?;
        }
        Ok(())
    }

    /// Meets a row with what is known of its sum. If one value is left, it becomes an equation instead.
    fn insert(
        &mut self,
        form: Form,
        allowed: Allowed,
        equations: &mut Vec<Form>,
    ) -> Result<(), Contradiction> {
        let Some((_, first)) = form.terms.first() else {
            return if allowed.contains(&form.constant) { Ok(()) } else { Err(Contradiction) };
        };
        let divisor = form.content() * first.signum();
        let sum = Form::from(form.terms_over(&divisor));
        let evident = if sum.is_natural() { Allowed::at_least(Int::ZERO) } else { Allowed::default() };
        let known = self.rows.remove(&sum.terms).unwrap_or_else(|| evident.clone());
        let allowed = known.meet(allowed.preimage(&divisor, &form.constant));
        match (&allowed.low, &allowed.high) {
            (Some(low), Some(high)) if low > high => return Err(Contradiction),
            (Some(low), Some(high)) if low == high => equations.push(sum.shifted(&-low)),
            _ if allowed == evident => {}
            _ => _ = self.rows.insert(sum.terms, allowed),
        }
        Ok(())
    }

    /// Takes one step towards solving `equation = 0`.
    fn eliminate(&mut self, equation: Form, equations: &mut Vec<Form>) -> Result<(), Contradiction> {
        let content = equation.content();
        if content.is_zero() {
            return if equation.constant.is_zero() { Ok(()) } else { Err(Contradiction) };
        } else if !(&equation.constant % &content).is_zero() {
            return Err(Contradiction);
        }
        let equation = Form { terms: equation.terms_over(&content), constant: &equation.constant / &content };
        let (variable, factor) = pivot(&equation).clone();
        // The equation as `size * variable = other`.
        let size = (&factor).abs();
        let other = equation.substitute(variable, &Form::default()).times(&-factor.signum());
        if size.is_one() {
            return self.define(variable, other, equations);
        }
        // The remainders are not negative, so the multiple of `size` that they add up to is a natural number.
        let remainder = |number: &Int| Int::from(number.rem_euclid(&size));
        let remainders =
            other.terms.iter().map(|(variable, factor)| (*variable, remainder(factor))).collect();
        let remainders = Form::new(remainders, remainder(&other.constant));
        let (whole, multiple) = (other.minus(&remainders), Form::from(self.variable()));
        let quotient = Form { terms: whole.terms_over(&size), constant: &whole.constant / &size };
        self.define(variable, quotient.plus(&Int::ONE, &multiple), equations)?;
        // Pushed last, it is solved next, so that its coefficients keep shrinking.
        equations.push(remainders.plus(&-size, &multiple));
        Ok(())
    }

    /// Replaces a variable everywhere.
    fn define(
        &mut self,
        variable: Variable,
        definition: Form,
        equations: &mut Vec<Form>,
    ) -> Result<(), Contradiction> {
        for (_, earlier) in &mut self.solved {
            *earlier = std::mem::take(earlier).substitute(variable, &definition);
        }
        let mentions = |terms: &Terms, _: &mut Allowed| terms.iter().any(|(other, _)| *other == variable);
        let changed: Vec<(Terms, Allowed)> = self.rows.extract_if(.., mentions).collect();
        for (terms, allowed) in changed {
            self.insert(Form::from(terms).substitute(variable, &definition), allowed, equations)?;
        }
        self.insert(definition.clone(), Allowed::at_least(Int::ZERO), equations)?;
        self.solved.push((variable, definition));
        Ok(())
    }
}

/// The term to solve an equation for: one with the smallest coefficient. Among those, a variable that stands
/// alone on its side leaves no row behind; otherwise the last is taken, so that the first ones get enumerated.
fn pivot(equation: &Form) -> &(Variable, Int) {
    let positive = equation.terms.iter().filter(|(_, factor)| *factor > Int::ZERO).count();
    let has_company = |factor: &Int| {
        let on_its_side = if *factor > Int::ZERO { positive } else { equation.terms.len() - positive };
        on_its_side > 1 || equation.constant.signum() == factor.signum()
    };
    let terms = equation.terms.iter().rev();
    terms.min_by_key(|(_, factor)| (factor.abs(), has_company(factor))).expect("it has a variable")
}
