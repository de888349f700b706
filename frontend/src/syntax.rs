//! Programs as written: what the parser makes and the printer prints (figures 2.4 and 2.8).

use num_bigint::BigUint;
use rustc_hash::FxHashSet;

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
    /// Whether it has a leading `{-# GENERATED #-}`, which turns warnings off.
    pub is_generated: bool,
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

impl Identifier {
    pub fn generated(name: impl Into<Name>) -> Self {
        Identifier { name: name.into(), span: Span::NONE }
    }

    pub(crate) fn is_wildcard(&self) -> bool {
        &*self.name == "_"
    }
}

impl<L: Language> Module<L> {
    /// Adds the declarations of `additions`, in place of those with the same names.
    pub fn redefine(&mut self, additions: Module<L>) {
        let replaced: FxHashSet<_> = additions.declarations.iter().map(|new| &new.name().name).collect();
        self.declarations.retain(|old| !replaced.contains(&old.name().name));
        self.declarations.extend(additions.declarations);
    }
}

impl<L: Language> Declaration<L> {
    pub fn name(&self) -> &Identifier {
        match self {
            Declaration::Data(data) => &data.name,
            Declaration::Function(function) => &function.name,
        }
    }

    pub fn span(&self) -> Span {
        match self {
            Declaration::Data(data) => data.span,
            Declaration::Function(function) => function.span,
        }
    }
}

impl Type {
    pub fn new(span: Span, kind: TypeKind) -> Self {
        Type { span, kind: Deep::new(kind) }
    }

    pub fn generated(kind: TypeKind) -> Self {
        Type::new(Span::NONE, kind)
    }
}

impl<L: Language> Expr<L> {
    pub fn new(span: Span, kind: ExprKind<L>) -> Self {
        Expr { span, kind: Deep::new(kind) }
    }

    pub fn generated(kind: ExprKind<L>) -> Self {
        Expr::new(Span::NONE, kind)
    }

    /// `f a b` as `f` and `[a, b]`.
    pub(crate) fn spine(&self) -> (&Self, Vec<&Self>) {
        self.chain(|kind| match kind {
            ExprKind::Apply(function, argument) => Some((function, argument)),
            _ => None,
        })
    }

    /// The first operand and the others of an operator that associates to the left.
    pub fn chain(&self, split: impl Fn(&ExprKind<L>) -> Option<(&Self, &Self)>) -> (&Self, Vec<&Self>) {
        let (mut first, mut others) = (self, Vec::new());
        while let Some((left, right)) = split(&first.kind) {
            others.push(right);
            first = left;
        }
        others.reverse();
        (first, others)
    }
}

impl Pattern {
    pub(crate) fn span(&self) -> Span {
        match self {
            Pattern::Constructor(name, fields) => name.span.to(fields.last().unwrap_or(name).span),
            Pattern::Variable(name) => name.span,
        }
    }
}

impl<L: Language> ExprKind<L> {
    pub(crate) fn as_sum(&self) -> Option<(&Expr<L>, &Expr<L>)> {
        match self {
            ExprKind::Plus(left, right) => Some((left, right)),
            _ => None,
        }
    }
}
