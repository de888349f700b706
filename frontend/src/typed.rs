//! Checked programs: every name is resolved, every instantiation is present, every expression has its type.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use crate::data::{ConstructorId, DataTypes};
use crate::types::{Scheme, Type};
use crate::{Deep, Language, Name, Prelude, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Prelude,
    User,
}

#[derive(Clone, Debug)]
pub struct Program<L: Language> {
    pub prelude: Prelude,
    pub data: DataTypes,
    /// The prelude's first. A hidden function stays, because the prelude still calls it.
    pub functions: Vec<Function<L>>,
    /// What each name means in the user's code.
    pub visible: FxHashMap<Name, FunctionId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionId(pub u32);

impl<L: Language> Program<L> {
    pub(crate) fn empty(prelude: Prelude) -> Self {
        Program { prelude, data: DataTypes::default(), functions: Vec::new(), visible: FxHashMap::default() }
    }

    pub fn functions(&self) -> impl Iterator<Item = (FunctionId, &Function<L>)> {
        (0..).map(FunctionId).zip(&self.functions)
    }
}

impl<L: Language> std::ops::Index<FunctionId> for Program<L> {
    type Output = Function<L>;

    fn index(&self, id: FunctionId) -> &Function<L> {
        &self.functions[id.0 as usize]
    }
}

#[derive(Clone, Debug)]
pub struct Function<L: Language> {
    pub name: Name,
    /// The name in the signature.
    pub name_span: Span,
    /// The signature and the definition.
    pub span: Span,
    pub origin: Origin,
    pub scheme: Scheme,
    /// Always empty in SaLT.
    pub parameters: Vec<Binder>,
    pub body: Expr<L>,
}

/// Tells the local variables of one function, or of one lone expression, apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LocalId(pub u32);

#[derive(Clone, Debug)]
pub struct Binder {
    pub id: LocalId,
    /// `_` for a wildcard.
    pub name: Name,
    pub span: Span,
    pub ty: Type,
}

#[derive(Clone, Debug)]
pub struct Expr<L: Language> {
    pub span: Span,
    pub ty: Type,
    pub kind: Deep<ExprKind<L>>,
}

#[derive(Clone, Debug)]
pub enum ExprKind<L: Language> {
    Local(LocalId),
    Nat(BigUint),
    Function(FunctionId, Vec<Type>),
    Constructor(ConstructorId, Vec<Type>),
    /// `[a, b]<:t:>`, which means nested `Cons`. Kept flat so that a long list is no deep tree.
    List {
        element: Type,
        items: Vec<Expr<L>>,
    },
    Apply(Expr<L>, Expr<L>),
    Plus(Expr<L>, Expr<L>),
    Equal(Expr<L>, Expr<L>),
    Failed,
    Case(Case<L>),
    Own(L::Typed),
}

#[derive(Clone, Debug)]
pub struct Case<L: Language> {
    pub scrutinee: Expr<L>,
    /// At least one, in source order.
    pub alternatives: Vec<Alternative<L>>,
    pub catch_all: Option<(Binder, Expr<L>)>,
}

#[derive(Clone, Debug)]
pub struct Alternative<L: Language> {
    pub constructor: ConstructorId,
    pub constructor_span: Span,
    pub fields: Vec<Binder>,
    pub body: Expr<L>,
}
