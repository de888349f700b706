//! The core language: untyped, lazy, without lambdas. Both source languages are lowered to it.
//!
//! Building a program is safe. Running one is not, unless it is well typed: see
//! [`Machine::search`](crate::Machine::search).

mod inhabited;
mod operation;
mod program;

use std::ops::Deref;
use std::rc::Rc;

use num_bigint::BigUint;

pub(crate) use inhabited::Inhabitation;
pub use operation::Operation;
pub(crate) use program::Family;
pub use program::{Arguments, Definition, Domain, Program, TypeStep, Variant};

/// Runs one level of a recursion over a term, on a new stack segment if this one is nearly used up.
pub(crate) fn grow<R>(step: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 4 << 20, step)
}

/// A variable. The binders of one definition are all different.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Local(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Function(pub(crate) u32);

/// A constructor of data, or of the type descriptors that guessing needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Constructor(pub(crate) u32);

impl Constructor {
    pub const FALSE: Constructor = Constructor(0);
    pub const TRUE: Constructor = Constructor(1);

    pub(crate) fn truth(holds: bool) -> Constructor {
        if holds { Constructor::TRUE } else { Constructor::FALSE }
    }
}

/// Arguments, fields and the bound term of a `Let` are lazy; everything else is evaluated left to right.
#[derive(Debug)]
pub enum Expr {
    Local(Local),
    Nat(BigUint),
    /// With all its fields.
    Construct(Constructor, Vec<Term>),
    /// With exactly as many arguments as it has parameters.
    Call(Function, Vec<Term>),
    /// With fewer arguments than it has parameters.
    Partial(Function, Vec<Term>),
    Apply(Term, Vec<Term>),
    Compute(Operation, Term, Term),
    /// A new logic variable of the type that the descriptor stands for.
    Free(Term),
    Fail,
    Let(Local, Term, Term),
    /// A `Let` that evaluates its term first. Only the optimiser makes it.
    Force(Local, Term, Term),
    Case(Case),
}

#[derive(Debug)]
pub struct Case {
    pub scrutinee: Term,
    /// At least one, and at most one for each constructor.
    pub arms: Vec<Arm>,
    pub otherwise: Option<Term>,
}

#[derive(Debug)]
pub struct Arm {
    pub constructor: Constructor,
    pub fields: Vec<Local>,
    pub body: Term,
}

/// A shared expression of any depth.
#[derive(Clone, Debug)]
pub struct Term {
    expr: Rc<Expr>,
    size: u32,
}

impl Term {
    /// The number of nodes.
    pub(crate) fn size(&self) -> u32 {
        self.size
    }

    /// Whether a node of the term passes `test`.
    pub(crate) fn contains(&self, mut test: impl FnMut(&Expr) -> bool) -> bool {
        let mut pending = vec![self];
        while let Some(term) = pending.pop() {
            if test(term) {
                return true;
            }
            term.for_each_part(|part| pending.push(part));
        }
        false
    }

    pub(crate) fn mentions(&self, local: Local) -> bool {
        self.contains(|expr| matches!(expr, Expr::Local(other) if *other == local))
    }

    /// The same node with other terms directly below it.
    pub(crate) fn with_parts(&self, mut change: impl FnMut(&Term) -> Term) -> Term {
        let all = |terms: &[Term], change| terms.iter().map(change).collect();
        Term::from(match &**self {
            Expr::Local(_) | Expr::Nat(_) | Expr::Fail => return self.clone(),
            Expr::Construct(constructor, fields) => Expr::Construct(*constructor, all(fields, change)),
            Expr::Call(function, arguments) => Expr::Call(*function, all(arguments, change)),
            Expr::Partial(function, arguments) => Expr::Partial(*function, all(arguments, change)),
            Expr::Apply(function, arguments) => Expr::Apply(change(function), all(arguments, change)),
            Expr::Compute(operation, left, right) => Expr::Compute(*operation, change(left), change(right)),
            Expr::Free(descriptor) => Expr::Free(change(descriptor)),
            Expr::Let(local, bound, body) => Expr::Let(*local, change(bound), change(body)),
            Expr::Force(local, bound, body) => Expr::Force(*local, change(bound), change(body)),
            Expr::Case(case) => {
                let scrutinee = change(&case.scrutinee);
                Expr::Case(Case { scrutinee, ..case.with_bodies(change) })
            }
        })
    }

    /// The term with every variable renamed, at its binder too.
    pub(crate) fn renamed(&self, rename: &impl Fn(Local) -> Local) -> Term {
        let mut term = grow(|| self.with_parts(|part| part.renamed(rename)));
        match Rc::get_mut(&mut term.expr) {
            Some(Expr::Let(local, ..) | Expr::Force(local, ..)) => *local = rename(*local),
            Some(Expr::Case(case)) => {
                for field in case.arms.iter_mut().flat_map(|arm| &mut arm.fields) {
                    *field = rename(*field);
                }
            }
            _ => {}
        }
        if let Expr::Local(local) = *term { rename(local).into() } else { term }
    }
}

impl From<Expr> for Term {
    fn from(expr: Expr) -> Term {
        let mut size = 1u32;
        expr.for_each_part(|part| size = size.saturating_add(part.size));
        Term { expr: Rc::new(expr), size }
    }
}

impl From<Local> for Term {
    fn from(local: Local) -> Term {
        Expr::Local(local).into()
    }
}

impl Deref for Term {
    type Target = Expr;

    fn deref(&self) -> &Expr {
        &self.expr
    }
}

impl Drop for Term {
    fn drop(&mut self) {
        if self.size > 32
            && let Some(expr) = Rc::get_mut(&mut self.expr)
        {
            grow(|| *expr = Expr::Fail);
        }
    }
}

impl Expr {
    /// Whether a copy of it costs nothing and means the same.
    pub(crate) fn is_atom(&self) -> bool {
        match self {
            Expr::Local(_) | Expr::Nat(_) => true,
            Expr::Construct(_, parts) | Expr::Partial(_, parts) => parts.is_empty(),
            _ => false,
        }
    }

    /// Whether it is in flat normal form as it stands.
    pub(crate) fn is_value(&self) -> bool {
        matches!(self, Expr::Nat(_) | Expr::Construct(..) | Expr::Partial(..))
    }

    pub(crate) fn for_each_part<'a>(&'a self, mut visit: impl FnMut(&'a Term)) {
        match self {
            Expr::Local(_) | Expr::Nat(_) | Expr::Fail => {}
            Expr::Construct(_, parts) | Expr::Call(_, parts) | Expr::Partial(_, parts) => {
                parts.iter().for_each(visit);
            }
            Expr::Apply(function, arguments) => {
                visit(function);
                arguments.iter().for_each(visit);
            }
            Expr::Compute(_, first, second) | Expr::Let(_, first, second) | Expr::Force(_, first, second) => {
                visit(first);
                visit(second);
            }
            Expr::Free(descriptor) => visit(descriptor),
            Expr::Case(case) => {
                visit(&case.scrutinee);
                case.bodies().for_each(visit);
            }
        }
    }
}

impl Case {
    pub(crate) fn bodies(&self) -> impl Iterator<Item = &Term> {
        self.arms.iter().map(|arm| &arm.body).chain(&self.otherwise)
    }

    /// Whether some constructor has no arm.
    pub(crate) fn may_fail(&self, program: &Program) -> bool {
        self.otherwise.is_none() && self.arms.len() < program.family(self.arms[0].constructor).size
    }

    /// The same `case` with other bodies, which are asked for in the order of [`Case::bodies`].
    pub(crate) fn with_bodies(&self, mut change: impl FnMut(&Term) -> Term) -> Case {
        let arm = |arm: &Arm| Arm { fields: arm.fields.clone(), body: change(&arm.body), ..*arm };
        let arms = self.arms.iter().map(arm).collect();
        Case { scrutinee: self.scrutinee.clone(), arms, otherwise: self.otherwise.as_ref().map(change) }
    }

    /// For a `case` on a `Bool`, what follows `False` and what follows `True`, unless that is plain failure.
    pub(crate) fn on_truths(&self) -> Option<[Option<&Term>; 2]> {
        let truths = [Constructor::FALSE, Constructor::TRUE];
        let body = |truth| {
            let arm = self.arms.iter().find(|arm| arm.constructor == truth);
            let body = arm.map(|arm| &arm.body).or(self.otherwise.as_ref());
            body.filter(|body| !matches!(***body, Expr::Fail))
        };
        truths.contains(&self.arms[0].constructor).then(|| truths.map(body))
    }
}
