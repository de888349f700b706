//! Nameless SaLT terms (section 4.3.1). A variable counts the binders between itself and its own.

mod variables;

use std::ops::Deref;
use std::slice;

use frontend::data::ConstructorId;
use frontend::typed::FunctionId;
use frontend::types::{Type, TypeKind};
use frontend::{Deep, Name, Span, grow};
use num_bigint::BigUint;

/// Names a binder by its distance from the variable: 0 is the nearest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Index(pub usize);

/// Names a binder by its distance from the root, which stays the same under further binders.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct DeBruijnLevel(pub usize);

impl Index {
    /// What a stack with one entry for each enclosing binder holds for this variable.
    pub fn select<T>(self, stack: &[T]) -> &T {
        &stack[stack.len() - 1 - self.0]
    }
}

impl DeBruijnLevel {
    /// A variable for this binder, in a place that `depth` binders enclose.
    pub(crate) fn variable(self, depth: usize) -> Term {
        Term::variable(depth - 1 - self.0)
    }
}

/// What to call a variable when the term is printed. It has no bearing on the meaning.
#[derive(Clone, Debug)]
pub enum Hint {
    Source(Name),
    Generated(Name),
}

#[derive(Clone, Debug)]
pub struct Binder {
    pub hint: Hint,
    pub ty: Type,
}

impl Binder {
    pub fn generated(name: &str, ty: Type) -> Binder {
        Binder { hint: Hint::Generated(name.into()), ty }
    }

    /// Named by convention after its type.
    pub fn of(ty: Type) -> Binder {
        let name = match ty.kind() {
            TypeKind::Nat => "n",
            TypeKind::Function(..) => "f",
            TypeKind::Data(name, _) if &**name == "Bool" => "b",
            TypeKind::Data(name, _) if &**name == "List" => "xs",
            _ => "x",
        };
        Binder::generated(name, ty)
    }
}

#[derive(Clone, Debug)]
pub struct Term(Deep<Kind>);

#[derive(Clone, Debug)]
pub enum Kind {
    Variable(Index),
    Nat(BigUint),
    /// With fewer arguments than `arity` it does no work, so it may be copied like a lambda.
    Function {
        id: FunctionId,
        types: Vec<Type>,
        arity: usize,
        span: Span,
    },
    Constructor(ConstructorId, Vec<Type>),
    Failed(Type),
    /// `variable` and `span` are those of the `let … free` that it comes from.
    Unknown {
        element: Type,
        variable: Name,
        span: Span,
    },
    Lambda(Binder, Term),
    Apply(Term, Term),
    Plus(Term, Term),
    Equal(Term, Term),
    Singleton(Term),
    Bind {
        set: Term,
        element: Type,
        function: Term,
    },
    Case(Term, Vec<Alternative>),
}

#[derive(Clone, Debug)]
pub struct Alternative {
    /// `None` for the catch-all, which binds the scrutinee.
    pub constructor: Option<ConstructorId>,
    pub binders: Vec<Binder>,
    pub body: Term,
}

impl From<Kind> for Term {
    fn from(kind: Kind) -> Term {
        Term(Deep::new(kind))
    }
}

impl Deref for Term {
    type Target = Kind;

    fn deref(&self) -> &Kind {
        &self.0
    }
}

impl Term {
    pub fn variable(index: usize) -> Term {
        Kind::Variable(Index(index)).into()
    }

    pub fn lambda(binder: Binder, body: Term) -> Term {
        Kind::Lambda(binder, body).into()
    }

    pub fn apply(self, argument: Term) -> Term {
        Kind::Apply(self, argument).into()
    }

    pub fn singleton(self) -> Term {
        Kind::Singleton(self).into()
    }

    /// `self >>= \binder -> body`
    pub fn bind(self, binder: Binder, body: Term) -> Term {
        Kind::Bind { set: self, element: binder.ty.clone(), function: Term::lambda(binder, body) }.into()
    }

    pub fn is_variable(&self, index: usize) -> bool {
        matches!(**self, Kind::Variable(found) if found == Index(index))
    }

    /// `f a b` as `f` and `[a, b]`.
    pub fn spine(&self) -> (&Term, Vec<&Term>) {
        let (mut head, mut arguments) = (self, Vec::new());
        while let Kind::Apply(function, argument) = &**head {
            arguments.push(argument);
            head = function;
        }
        arguments.reverse();
        (head, arguments)
    }

    /// Visits the direct subterms from left to right, each with the variables that this term binds in it.
    pub fn each_child<'t>(&'t self, mut visit: impl FnMut(&'t Term, &'t [Binder])) {
        grow(|| match &**self {
            Kind::Lambda(binder, body) => visit(body, slice::from_ref(binder)),
            Kind::Singleton(element) => visit(element, &[]),
            Kind::Apply(left, right)
            | Kind::Plus(left, right)
            | Kind::Equal(left, right)
            | Kind::Bind { set: left, function: right, .. } => {
                visit(left, &[]);
                visit(right, &[]);
            }
            Kind::Case(scrutinee, alternatives) => {
                visit(scrutinee, &[]);
                alternatives.iter().for_each(|alternative| visit(&alternative.body, &alternative.binders));
            }
            _ => {}
        });
    }

    /// Replaces the direct subterms, in the order of [`Term::each_child`].
    pub fn map_children(&self, mut map: impl FnMut(&Term, &[Binder]) -> Term) -> Term {
        grow(|| {
            Term::from(match &**self {
                Kind::Lambda(binder, body) => {
                    Kind::Lambda(binder.clone(), map(body, slice::from_ref(binder)))
                }
                Kind::Singleton(element) => Kind::Singleton(map(element, &[])),
                Kind::Apply(left, right) => Kind::Apply(map(left, &[]), map(right, &[])),
                Kind::Plus(left, right) => Kind::Plus(map(left, &[]), map(right, &[])),
                Kind::Equal(left, right) => Kind::Equal(map(left, &[]), map(right, &[])),
                Kind::Bind { set, element, function } => {
                    Kind::Bind { set: map(set, &[]), element: element.clone(), function: map(function, &[]) }
                }
                Kind::Case(scrutinee, alternatives) => {
                    let scrutinee = map(scrutinee, &[]);
                    let mapped = |old: &Alternative| old.with_body(map(&old.body, &old.binders));
                    Kind::Case(scrutinee, alternatives.iter().map(mapped).collect())
                }
                _ => return self.clone(),
            })
        })
    }

    /// Visits this term and everything in it, in preorder.
    pub fn walk<'t>(&'t self, visit: &mut impl FnMut(&'t Term)) {
        visit(self);
        self.each_child(|child, _| child.walk(visit));
    }

    /// The top-level functions that it mentions, with repetitions.
    pub fn callees(&self) -> Vec<FunctionId> {
        let mut callees = Vec::new();
        self.walk(&mut |term| {
            if let Kind::Function { id, .. } = **term {
                callees.push(id);
            }
        });
        callees
    }
}

impl Alternative {
    pub fn with_body(&self, body: Term) -> Alternative {
        Alternative { constructor: self.constructor, binders: self.binders.clone(), body }
    }
}
