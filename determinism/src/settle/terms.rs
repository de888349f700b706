//! The forms that settling looks for, and the comparison of terms. Only small terms come here.

use std::mem::discriminant;

use frontend::data::{ConstructorId, DataTypes};
use frontend::types::{Type, TypeKind};
use frontend::{Name, grow};
use translate::term::{Alternative, Binder, Kind, Term};

/// A variable in scope.
#[derive(Clone)]
pub(super) struct Local {
    pub binder: Binder,
    /// The term that it is bound to, or the set that it is drawn from.
    pub definition: Option<Term>,
}

impl Local {
    pub(super) fn parameter(binder: &Binder) -> Local {
        Local { binder: binder.clone(), definition: None }
    }
}

/// `bound >>= \binder -> body`, or `(\binder -> body) bound`.
#[derive(Clone, Copy)]
pub(super) struct Link<'t> {
    pub kind: LinkKind,
    pub bound: &'t Term,
    pub binder: &'t Binder,
    pub body: &'t Term,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LinkKind {
    Draw,
    Let,
}

impl<'t> Link<'t> {
    pub(super) fn of(term: &'t Term) -> Option<Link<'t>> {
        let (kind, bound, function) = match &**term {
            Kind::Bind { set, function, .. } => (LinkKind::Draw, set, function),
            Kind::Apply(function, argument) => (LinkKind::Let, argument, function),
            _ => return None,
        };
        let Kind::Lambda(binder, body) = &**function else { return None };
        Some(Link { kind, bound, binder, body })
    }

    /// The same link with other parts.
    pub(super) fn around(self, bound: Term, body: Term) -> Term {
        match self.kind {
            LinkKind::Draw => bound.bind(self.binder.clone(), body),
            LinkKind::Let => Term::lambda(self.binder.clone(), body).apply(bound),
        }
    }

    pub(super) fn local(self) -> Local {
        Local { binder: self.binder.clone(), definition: Some(self.bound.clone()) }
    }
}

pub(super) fn instantiate(term: &Term, variables: &[Name], arguments: &[Type]) -> Term {
    let ty = |ty: &Type| ty.substitute(variables, arguments);
    let binder = |binder: &Binder| Binder { hint: binder.hint.clone(), ty: ty(&binder.ty) };
    let mut kind = (*term.map_children(|child, _| instantiate(child, variables, arguments))).clone();
    match &mut kind {
        Kind::Function { types, .. } | Kind::Constructor(_, types) => *types = types.iter().map(ty).collect(),
        Kind::Failed(element) | Kind::Unknown { element, .. } | Kind::Bind { element, .. } => {
            *element = ty(element)
        }
        Kind::Lambda(parameter, _) => *parameter = binder(parameter),
        Kind::Case(_, alternatives) => {
            alternatives
                .iter_mut()
                .flat_map(|alternative| &mut alternative.binders)
                .for_each(|it| *it = binder(it));
        }
        _ => {}
    }
    kind.into()
}

pub(super) fn size(term: &Term) -> usize {
    let mut size = 0;
    term.walk(&mut |_| size += 1);
    size
}

/// The constructors of a data type, and its arguments.
pub(super) fn constructors_of<'t>(
    data: &DataTypes,
    ty: &'t Type,
) -> Option<(Vec<ConstructorId>, &'t [Type])> {
    let TypeKind::Data(name, arguments) = ty.kind() else { return None };
    let id = data.find(name)?;
    let tags = 0..data[id].constructors.len() as u32;
    Some((tags.map(|tag| ConstructorId { data: id, tag }).collect(), arguments))
}

pub(super) fn construct(id: ConstructorId, types: &[Type], fields: impl IntoIterator<Item = Term>) -> Term {
    fields.into_iter().fold(Kind::Constructor(id, types.to_vec()).into(), Term::apply)
}

/// A constructor and its arguments.
pub(super) fn as_construction(term: &Term) -> Option<(ConstructorId, &[Type], Vec<&Term>)> {
    let (head, arguments) = term.spine();
    let Kind::Constructor(id, types) = &**head else { return None };
    Some((*id, types, arguments))
}

/// The first alternative that takes a value built with `constructor`.
pub(super) fn matching(alternatives: &[Alternative], constructor: ConstructorId) -> Option<&Alternative> {
    alternatives.iter().find(|alternative| alternative.constructor.is_none_or(|id| id == constructor))
}

/// Whether it is `failed`, or `{failed}`, whatever its variables are.
pub(super) fn fails(term: &Term) -> bool {
    if let Some(link) = Link::of(term) {
        return fails(link.body);
    }
    match &**term {
        Kind::Failed(_) => true,
        Kind::Singleton(inner) | Kind::Apply(inner, _) | Kind::Bind { function: inner, .. } => fails(inner),
        Kind::Plus(left, right) | Kind::Equal(left, right) => fails(left) || fails(right),
        Kind::Case(scrutinee, alternatives) => match as_construction(scrutinee) {
            Some((constructor, ..)) => matching(alternatives, constructor).is_none_or(|it| fails(&it.body)),
            None => fails(scrutinee) || alternatives.iter().all(|alternative| fails(&alternative.body)),
        },
        _ => false,
    }
}

/// Whether `lesser` is `greater` with some parts failing. Every form is monotone, so it then has no other values.
pub(super) fn approximates(lesser: &Term, greater: &Term) -> bool {
    fails(lesser) || corresponds(lesser, greater, approximates)
}

/// Whether they differ at most in the names of variables.
pub(super) fn same(left: &Term, right: &Term) -> bool {
    corresponds(left, right, same)
}

/// Whether both have the same form, with related parts.
fn corresponds(left: &Term, right: &Term, are_related: fn(&Term, &Term) -> bool) -> bool {
    let patterns =
        |alternatives: &[Alternative]| alternatives.iter().map(|it| it.constructor).collect::<Vec<_>>();
    let same_root = match (&**left, &**right) {
        (Kind::Variable(a), Kind::Variable(b)) => a == b,
        (Kind::Nat(a), Kind::Nat(b)) => a == b,
        (Kind::Function { id: a, types: s, .. }, Kind::Function { id: b, types: t, .. }) => (a, s) == (b, t),
        (Kind::Constructor(a, s), Kind::Constructor(b, t)) => (a, s) == (b, t),
        (Kind::Failed(a), Kind::Failed(b)) => a == b,
        (Kind::Lambda(a, _), Kind::Lambda(b, _)) => a.ty == b.ty,
        (Kind::Unknown { element: a, .. }, Kind::Unknown { element: b, .. }) => a == b,
        (Kind::Case(_, a), Kind::Case(_, b)) => patterns(a) == patterns(b),
        (a, b) => discriminant(a) == discriminant(b),
    };
    let children = |term| {
        let mut children = Vec::new();
        Term::each_child(term, |child, _| children.push(child));
        children
    };
    same_root && children(left).into_iter().zip(children(right)).all(|(a, b)| grow(|| are_related(a, b)))
}
