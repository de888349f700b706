//! Substitution and comparison, done the plain way. Only small terms come here.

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

/// Replaces each free variable by what `replace` makes of its index.
pub(super) fn map_variables(term: &Term, replace: &impl Fn(usize) -> Term) -> Term {
    fn under(term: &Term, depth: usize, replace: &impl Fn(usize) -> Term) -> Term {
        match **term {
            Kind::Variable(index) if index.0 >= depth => raise(&replace(index.0 - depth), depth),
            _ => term.map_children(|child, binders| under(child, depth + binders.len(), replace)),
        }
    }
    under(term, 0, replace)
}

/// The body of some binders, with `values` for them from the outermost in.
pub(super) fn substitute(body: &Term, values: &[Term]) -> Term {
    map_variables(body, &|index| match index.checked_sub(values.len()) {
        Some(outer) => Term::variable(outer),
        None => values[values.len() - 1 - index].clone(),
    })
}

/// Makes a term the body of binders for some of its free variables. It undoes [`substitute`].
pub(super) fn close_over(term: &Term, variables: &[usize]) -> Term {
    let bound = |index| variables.iter().rev().position(|&variable| variable == index);
    map_variables(term, &|index| Term::variable(bound(index).unwrap_or(index + variables.len())))
}

/// The same term for when its two nearest binders have changed places.
pub(super) fn swap_nearest(term: &Term) -> Term {
    map_variables(term, &|index| Term::variable(if index < 2 { 1 - index } else { index }))
}

/// Each once, from the left.
pub(super) fn free_variables(term: &Term) -> Vec<usize> {
    fn collect(term: &Term, depth: usize, found: &mut Vec<usize>) {
        match **term {
            Kind::Variable(index) if index.0 >= depth && !found.contains(&(index.0 - depth)) => {
                found.push(index.0 - depth);
            }
            _ => term.each_child(|child, binders| collect(child, depth + binders.len(), found)),
        }
    }
    let mut found = Vec::new();
    collect(term, 0, &mut found);
    found
}

/// The same term, for use under `binders` more binders.
pub(super) fn raise(term: &Term, binders: usize) -> Term {
    fn above(term: &Term, depth: usize, by: usize) -> Term {
        match **term {
            Kind::Variable(index) if index.0 >= depth => Term::variable(index.0 + by),
            _ => term.map_children(|child, binders| above(child, depth + binders.len(), by)),
        }
    }
    above(term, 0, binders)
}

/// The same term outside its nearest `binders` binders, unless it uses one of them.
pub(super) fn lower(term: &Term, binders: usize) -> Option<Term> {
    fn uses_any(term: &Term, from: usize, count: usize) -> bool {
        let mut found = matches!(**term, Kind::Variable(index) if (from..from + count).contains(&index.0));
        term.each_child(|child, binders| found = found || uses_any(child, from + binders.len(), count));
        found
    }
    (!uses_any(term, 0, binders)).then(|| map_variables(term, &|index| Term::variable(index - binders)))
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
