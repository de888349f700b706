//! Solves at compile time the equations that stand for subtraction, division and comparison.
//!
//! ```text
//! let d :: Nat free in guard (b + d == a) body      case b ≤ a of True -> let d = a - b in body
//!
//! let d :: Nat free in guard (d + d == a) body      case a ≥ 0 of True -> case a mod 2 == 0 of
//!                                                     True -> let d = a div 2 in body
//! ```
//!
//! The condition is that the equation is required, that nothing has seen `d` before it, and that `d` occurs only
//! as a summand, on one side. Then at most one `d` gets past the equation, so results and their multiplicities
//! stay. If `a` or `b` turns out to be unknown too, the new operations hand them to the solver.

use num_bigint::BigUint;

use super::exclusion::{self, is_arithmetic};
use crate::core::{Arm, Case, Constructor, Definition, Expr, Local, Operation, Program, Term, grow};

/// A variable is followed only through a scope of this size, which keeps the pass linear.
const LARGEST_SCOPE: u32 = 1000;
const LARGEST_COPIED: u32 = 24;

/// The definition with its equations solved, if it has any that can be.
pub(super) fn compile(definition: &Definition, program: &Program) -> Option<Definition> {
    let mut pass = Pass { program, locals: definition.locals, unknowns: Vec::new(), has_solved: false };
    let is_worthwhile = definition.body.contains(|expr| match expr {
        Expr::Compute(operation, ..) => operation.is_order(),
        _ => pass.is_unknown_number(expr),
    });
    let body = is_worthwhile.then(|| pass.term(&definition.body))?;
    pass.has_solved.then(|| Definition {
        parameters: definition.parameters.clone(),
        locals: pass.locals,
        body,
    })
}

/// A `case` on a `Bool` that fails unless the condition is `truth`.
fn require(condition: Term, truth: bool, body: Term) -> Term {
    let arms = vec![Arm { constructor: Constructor::truth(truth), fields: Vec::new(), body }];
    Expr::Case(Case { scrutinee: condition, arms, otherwise: None }).into()
}

/// The only value of the condition that does not lead to failure, and the term that follows.
fn required(case: &Case) -> Option<(bool, &Term)> {
    match case.on_truths()? {
        [Some(body), None] => Some((false, body)),
        [None, Some(body)] => Some((true, body)),
        _ => None,
    }
}

/// Turns `guard (and p q) body` into `guard p (guard q body)`, and likewise for any `case` of which only one
/// alternative can meet the requirement.
fn unnest(outer: &Case) -> Option<Term> {
    let (Expr::Case(inner), (truth, body)) = (&*outer.scrutinee, required(outer)?) else { return None };
    let is = |term: &Term, truth| matches!(**term, Expr::Construct(it, _) if it == Constructor::truth(truth));
    let can_meet = |term: &Term| !is(term, !truth) && !matches!(**term, Expr::Fail);
    let go_on = |term: &Term| match term {
        _ if is(term, truth) => body.clone(),
        _ if can_meet(term) => require(term.clone(), truth, body.clone()),
        _ => Expr::Fail.into(),
    };
    let is_single = inner.bodies().filter(|term| can_meet(term)).count() == 1;
    is_single.then(|| Expr::Case(inner.with_bodies(go_on)).into())
}

fn summands<'t>(term: &'t Term, all: &mut Vec<&'t Term>) {
    match &**term {
        Expr::Compute(Operation::Add, left, right) => grow(|| {
            summands(left, all);
            summands(right, all);
        }),
        _ => all.push(term),
    }
}

fn compute(operation: Operation, left: &Term, right: &Term) -> Term {
    Expr::Compute(operation, left.clone(), right.clone()).into()
}

fn number(value: usize) -> Term {
    Expr::Nat(BigUint::from(value)).into()
}

/// The variable that an equation is solved for.
#[derive(Clone, Copy)]
enum Unknown {
    Named(Local),
    /// It is used only once, so the simplifier has moved it into the sum.
    Anonymous,
}

struct Pass<'a> {
    program: &'a Program,
    locals: u32,
    /// The logic variables in scope that were not solved for.
    unknowns: Vec<Local>,
    has_solved: bool,
}

impl Pass<'_> {
    fn fresh(&mut self) -> Local {
        self.locals += 1;
        Local(self.locals - 1)
    }

    fn is_unknown_number(&self, expr: &Expr) -> bool {
        matches!(expr, Expr::Free(descriptor)
            if matches!(**descriptor, Expr::Construct(head, _) if self.program.describes_nat(head)))
    }

    fn term(&mut self, term: &Term) -> Term {
        grow(|| match &**term {
            Expr::Let(local, bound, body) if self.is_unknown_number(bound) => {
                let solved = (body.size() <= LARGEST_SCOPE).then(|| self.solve_for(*local, body));
                if let Some(solved) = solved.flatten() {
                    self.has_solved = true;
                    return self.term(&solved);
                }
                self.unknowns.push(*local);
                let body = self.term(body);
                self.unknowns.pop();
                Expr::Let(*local, bound.clone(), body).into()
            }
            Expr::Case(case) => {
                let has_unknown = |condition: &Term| {
                    condition.size() <= LARGEST_SCOPE && condition.contains(|it| self.is_unknown_number(it))
                };
                if has_unknown(&case.scrutinee) {
                    if let Some(unnested) = unnest(case) {
                        return self.term(&unnested);
                    } else if let Some(solved) = self.solve_equation(Unknown::Anonymous, case) {
                        self.has_solved = true;
                        return self.term(&solved);
                    }
                }
                self.parts_then_choice(term)
            }
            _ => self.parts_then_choice(term),
        })
    }

    fn parts_then_choice(&mut self, term: &Term) -> Term {
        let term = term.with_parts(|part| self.term(part));
        let merged = exclusion::merge(&term, self.program);
        self.has_solved |= merged.is_some();
        merged.unwrap_or(term)
    }

    /// The scope of a variable without the variable, if on every path its first use is an equation that gives it.
    fn solve_for(&mut self, unknown: Local, scope: &Term) -> Option<Term> {
        grow(|| match &**scope {
            _ if !scope.mentions(unknown) => Some(scope.clone()),
            Expr::Let(local, bound, body) if !bound.mentions(unknown) => {
                let outer = self.unknowns.len();
                self.unknowns.extend(self.is_unknown_number(bound).then_some(*local));
                let body = self.solve_for(unknown, body);
                self.unknowns.truncate(outer);
                Some(Expr::Let(*local, bound.clone(), body?).into())
            }
            Expr::Case(case) if !case.scrutinee.mentions(unknown) => {
                let bodies: Option<Vec<Term>> = case.bodies().map(|it| self.solve_for(unknown, it)).collect();
                let mut bodies = bodies?.into_iter();
                Some(Expr::Case(case.with_bodies(|_| bodies.next().expect("one for each body"))).into())
            }
            Expr::Case(case) => match unnest(case) {
                Some(unnested) => self.solve_for(unknown, &unnested),
                None => self
                    .solve_equation(Unknown::Named(unknown), case)
                    .or_else(|| self.solve_either(unknown, case)),
            },
            _ => None,
        })
    }

    /// `guard (or p q) body` for two equations, which is a choice between `guard p body` and `guard q body` if they
    /// never give a value together.
    fn solve_either(&mut self, unknown: Local, case: &Case) -> Option<Term> {
        let (Expr::Case(inner), (true, body)) = (&*case.scrutinee, required(case)?) else { return None };
        let [Some(second), Some(if_first)] = inner.on_truths()? else { return None };
        let is_or = matches!(**if_first, Expr::Construct(Constructor::TRUE, _));
        let is_plain = |equation: &Term| match &**equation {
            Expr::Compute(_, left, right) => is_arithmetic(left) && is_arithmetic(right),
            _ => false,
        };
        // The body is copied, so it must not bind anything.
        let can_be_copied =
            body.size() <= LARGEST_COPIED && !body.contains(|it| matches!(it, Expr::Let(..) | Expr::Case(_)));
        let equations = [&inner.scrutinee, second];
        // Whichever equation holds, the variables of the first have been evaluated.
        let skips_some =
            inner.scrutinee.contains(|it| matches!(it, Expr::Local(local) if !second.mentions(*local)));
        if !is_or || !can_be_copied || skips_some || !equations.into_iter().all(is_plain) {
            return None;
        }
        let [first, second] =
            equations.map(|it| self.solve_for(unknown, &require(it.clone(), true, body.clone())));
        exclusion::merge_rules(&first?, &second?)
    }

    fn solve_equation(&mut self, unknown: Unknown, case: &Case) -> Option<Term> {
        let (Expr::Compute(Operation::Equal | Operation::EqualNat, left, right), (true, body)) =
            (&*case.scrutinee, required(case)?)
        else {
            return None;
        };
        let is_solved_for = |expr: &Expr| match unknown {
            Unknown::Named(local) => matches!(expr, Expr::Local(it) if *it == local),
            Unknown::Anonymous => self.is_unknown_number(expr),
        };
        let [(on_left, left), (on_right, right)] = [left, right].map(|side| {
            let mut all = Vec::new();
            summands(side, &mut all);
            let (own, others): (Vec<&Term>, Vec<&Term>) = all.into_iter().partition(|it| is_solved_for(it));
            (own.len(), others)
        });
        let factor = on_left + on_right;
        let is_one_variable = matches!(unknown, Unknown::Named(_)) || factor == 1;
        // An equation between unknowns is better left to the solver, which can choose what to solve for.
        let is_unknown = |expr: &Expr| match expr {
            Expr::Local(local) if self.unknowns.contains(local) => true,
            _ => is_solved_for(expr) || self.is_unknown_number(expr),
        };
        let has_other_unknown = left.iter().chain(&right).any(|summand| summand.contains(is_unknown));
        if (on_left > 0) == (on_right > 0) || !is_one_variable || has_other_unknown {
            return None;
        }

        let mut named = Vec::new();
        let (left, right) = (self.sum(&left, &mut named), self.sum(&right, &mut named));
        let (order, larger, smaller) = if on_left > 0 {
            (Operation::AtMost, &right, &left)
        } else {
            (Operation::AtLeast, &left, &right)
        };
        let difference = match &**smaller {
            Expr::Nat(zero) if zero.bits() == 0 => larger.clone(),
            _ => compute(Operation::Subtract, larger, smaller),
        };
        let mut body = body.clone();
        if let Unknown::Named(old) = unknown {
            // Each path that solves for the variable gets a binder of its own.
            let new = self.fresh();
            let value = match factor {
                1 => difference.clone(),
                _ => compute(Operation::Quotient, &difference, &number(factor)),
            };
            body = Expr::Let(new, value, body.renamed(&|it| if it == old { new } else { it })).into();
        }
        if factor > 1 {
            let remainder = compute(Operation::Remainder, &difference, &number(factor));
            body = require(compute(Operation::EqualNat, &remainder, &number(0)), true, body);
        }
        let solved = require(compute(order, &left, &right), true, body);
        Some(named.into_iter().rfold(solved, |body, (local, bound)| Expr::Let(local, bound, body).into()))
    }

    /// A sum of atoms, which can be copied. The other summands get names.
    fn sum(&mut self, summands: &[&Term], named: &mut Vec<(Local, Term)>) -> Term {
        let atom = |summand: &&Term| {
            if summand.is_atom() {
                return Term::clone(summand);
            }
            let local = self.fresh();
            named.push((local, Term::clone(summand)));
            local.into()
        };
        let sum = summands.iter().map(atom).reduce(|sum, next| compute(Operation::Add, &sum, &next));
        sum.unwrap_or_else(|| number(0))
    }
}
