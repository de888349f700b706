//! How often each variable of a definition is used, and whether a guess can come before the use.

use std::ops::Range;

use crate::core::{Definition, Expr, Local, Term, grow};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Occurrence {
    Never,
    /// Once, and nothing is evaluated between the binder and the use.
    Promptly,
    Once,
    /// More than once, but never twice on one path through its `case` expressions.
    OncePerPath,
    Often,
}

pub(super) struct Analysed {
    pub parameters: Vec<Local>,
    pub body: Term,
    pub occurrences: Vec<Occurrence>,
}

impl Analysed {
    pub fn new(definition: &Definition) -> Analysed {
        let locals = definition.locals as usize;
        let mut walk = Walk {
            occurrences: vec![Occurrence::Never; locals],
            bound_in: vec![0; locals],
            stretch: 0,
            stretches: 0,
            uses: 0,
            last_use: vec![0; locals],
            earlier_arms: Vec::new(),
        };
        walk.evaluated(&definition.body);
        Analysed {
            parameters: definition.parameters.clone(),
            body: definition.body.clone(),
            occurrences: walk.occurrences,
        }
    }
}

/// Divides a term into *stretches* of code within which nothing is evaluated.
struct Walk {
    occurrences: Vec<Occurrence>,
    bound_in: Vec<u32>,
    stretch: u32,
    stretches: u32,
    /// Numbers the uses of variables in the order of the walk.
    uses: u32,
    last_use: Vec<u32>,
    /// For each `case` around this place, outermost first, the uses in its arms before this one.
    earlier_arms: Vec<Range<u32>>,
}

impl Walk {
    fn end_stretch(&mut self) {
        self.stretches += 1;
        self.stretch = self.stretches;
    }

    fn count(&mut self, Local(local): Local) {
        let last = std::mem::replace(&mut self.last_use[local as usize], self.uses);
        self.uses += 1;
        let candidate = self.earlier_arms.partition_point(|uses| uses.end <= last);
        let is_on_another_path = self.earlier_arms.get(candidate).is_some_and(|uses| uses.contains(&last));
        let occurrence = &mut self.occurrences[local as usize];
        *occurrence = match occurrence {
            Occurrence::Never if self.bound_in[local as usize] == self.stretch => Occurrence::Promptly,
            Occurrence::Never => Occurrence::Once,
            Occurrence::Often => Occurrence::Often,
            _ if is_on_another_path => Occurrence::OncePerPath,
            _ => Occurrence::Often,
        };
    }

    fn delayed(&mut self, term: &Term) {
        match &**term {
            Expr::Local(local) => self.count(*local),
            Expr::Nat(_) | Expr::Construct(..) | Expr::Partial(..) | Expr::Free(_) => {
                grow(|| term.for_each_part(|part| self.delayed(part)));
            }
            _ => {
                let outer = self.stretch;
                self.end_stretch();
                self.evaluated(term);
                self.stretch = outer;
            }
        }
    }

    /// `first_use` is the number of the first use in any arm of the same `case`.
    fn arm(&mut self, body: &Term, first_use: u32) {
        self.earlier_arms.push(first_use..self.uses);
        self.evaluated(body);
        self.earlier_arms.pop();
    }

    fn evaluated(&mut self, term: &Term) {
        grow(|| match &**term {
            Expr::Local(_) | Expr::Nat(_) | Expr::Construct(..) | Expr::Partial(..) | Expr::Free(_) => {
                self.delayed(term)
            }
            Expr::Fail => {}
            Expr::Call(_, arguments) => arguments.iter().for_each(|argument| self.delayed(argument)),
            Expr::Apply(function, arguments) => {
                arguments.iter().for_each(|argument| self.delayed(argument));
                self.evaluated(function);
            }
            Expr::Compute(_, left, right) => {
                self.evaluated(left);
                self.evaluated(right);
            }
            Expr::Let(local, bound, body) | Expr::Force(local, bound, body) => {
                let before = self.stretch;
                self.bound_in[local.0 as usize] = before;
                self.evaluated(body);
                if self.occurrences[local.0 as usize] != Occurrence::Never {
                    self.stretch = before;
                    self.delayed(bound);
                }
            }
            Expr::Case(case) => {
                let before = self.stretch;
                self.evaluated(&case.scrutinee);
                // Each arm of a plain choice runs once, so nothing in it is repeated.
                let start = if matches!(*case.scrutinee, Expr::Free(_)) { before } else { self.stretch };
                let first_use = self.uses;
                for arm in &case.arms {
                    self.stretch = start;
                    self.arm(&arm.body, first_use);
                }
                if let Some(otherwise) = &case.otherwise {
                    self.end_stretch();
                    self.arm(otherwise, first_use);
                }
            }
        });
        if !term.is_value() {
            self.end_stretch();
        }
    }
}
