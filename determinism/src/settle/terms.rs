//! Substitution and comparison, done the plain way. Only small terms come here.

use std::mem::discriminant;

use frontend::Name;
use frontend::data::ConstructorId;
use frontend::types::Type;
use translate::term::{Alternative, Binder, Kind, Term};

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

/// The body of a `>>=` or a `let`, whose one binder is the nearest.
pub(super) fn continuation(term: &Term) -> Option<(&Term, &Binder, &Term)> {
    let (Kind::Bind { set: bound, function, .. } | Kind::Apply(function, bound)) = &**term else {
        return None;
    };
    let Kind::Lambda(binder, body) = &**function else { return None };
    Some((bound, binder, body))
}

/// Whether it is `failed`, or `{failed}`, whatever its variables are.
pub(super) fn fails(term: &Term) -> bool {
    if let Some((_, _, body)) = continuation(term) {
        return fails(body);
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
    let patterns =
        |alternatives: &[Alternative]| alternatives.iter().map(|it| it.constructor).collect::<Vec<_>>();
    let same_root = match (&**lesser, &**greater) {
        (Kind::Variable(a), Kind::Variable(b)) => a == b,
        (Kind::Nat(a), Kind::Nat(b)) => a == b,
        (Kind::Function { id: a, types: s, .. }, Kind::Function { id: b, types: t, .. }) => (a, s) == (b, t),
        (Kind::Constructor(a, _), Kind::Constructor(b, _)) => a == b,
        (Kind::Unknown { element: a, .. }, Kind::Unknown { element: b, .. }) => a == b,
        (Kind::Case(_, a), Kind::Case(_, b)) => patterns(a) == patterns(b),
        (a, b) => discriminant(a) == discriminant(b),
    };
    let [lessers, greaters] = [lesser, greater].map(|term| {
        let mut children = Vec::new();
        term.each_child(|child, _| children.push(child));
        children
    });
    fails(lesser) || same_root && lessers.iter().zip(greaters).all(|(a, b)| approximates(a, b))
}
