//! Programs as written: what the parser makes and the printer prints (figures 2.4 and 2.8).

use num_bigint::BigUint;

use crate::{Deep, Language, Name, Span};

#[derive(Clone, Debug)]
pub struct Identifier {
    pub name: Name,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Module<L: Language> {
    /// The name in a leading `{-# PRELUDE name #-}`.
    pub prelude: Option<Identifier>,
    pub declarations: Vec<Declaration<L>>,
}

#[derive(Clone, Debug)]
pub enum Declaration<L: Language> {
    Data(DataDeclaration),
    Function(Function<L>),
}

#[derive(Clone, Debug)]
pub struct DataDeclaration {
    pub span: Span,
    pub name: Identifier,
    pub parameters: Vec<Identifier>,
    pub constructors: Vec<(Identifier, Vec<Type>)>,
}

#[derive(Clone, Debug)]
pub struct Function<L: Language> {
    pub span: Span,
    pub name: Identifier,
    pub signature: Signature,
    pub parameters: Vec<Identifier>,
    pub body: Expr<L>,
}

#[derive(Clone, Debug)]
pub struct Signature {
    /// `None` without `forall`.
    pub variables: Option<Vec<Identifier>>,
    /// The variables with a `Data` constraint.
    pub data: Vec<Identifier>,
    pub body: Type,
}

#[derive(Clone, Debug)]
pub struct Type {
    pub span: Span,
    pub kind: Deep<TypeKind>,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    Variable(Name),
    /// A data type, `Nat`, or SaLT's `Set`.
    Named(Identifier, Vec<Type>),
    Function(Type, Type),
    /// `[t]`
    List(Type),
    /// `(s, t)`
    Pair(Type, Type),
}

#[derive(Clone, Debug)]
pub struct Expr<L: Language> {
    pub span: Span,
    pub kind: Deep<ExprKind<L>>,
}

/// `<:s, t:>`, or `None` where it is left out.
pub type Instantiation = Option<Vec<Type>>;

#[derive(Clone, Debug)]
pub enum ExprKind<L: Language> {
    /// A local variable or a function.
    Variable(Identifier, Instantiation),
    Constructor(Identifier, Instantiation),
    Nat(BigUint),
    List(Vec<Expr<L>>, Instantiation),
    Apply(Expr<L>, Expr<L>),
    Plus(Expr<L>, Expr<L>),
    Equal(Expr<L>, Expr<L>),
    Failed(Instantiation),
    Case(Expr<L>, Vec<Alternative<L>>),
    Own(L::Syntax),
}

#[derive(Clone, Debug)]
pub struct Alternative<L: Language> {
    pub pattern: Pattern,
    pub body: Expr<L>,
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Constructor(Identifier, Vec<Identifier>),
    Variable(Identifier),
}
