//! Writes a plan out as SaLT, without the sets that a solution marks as singletons.

use frontend::data::ConstructorId;
use frontend::typed::FunctionId;
use frontend::types::{Type, TypeKind};
use frontend::{Span, grow};
use translate::term::{Alternative, Binder, Hint, Kind, Term};

use super::Subject;
use super::infer::{Plan, Step};
use super::types::{Form, Marked};
use crate::implications::{Implications, Mark, Solution};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum DataNames {
    /// A data type whose functions return no sets becomes its twin.
    Twins,
    /// For readers, who know only the original.
    Original,
}

#[derive(Clone, Copy)]
pub(super) struct Eraser<'a> {
    pub subject: Subject<'a>,
    pub marks: &'a Implications,
    pub solution: &'a Solution,
    pub names: DataNames,
}

/// Makes the term for a top-level function from its type arguments and the caller's copies of its marks.
pub(super) type Linker<'a> = dyn FnMut(FunctionId, Vec<Type>, Option<&[Mark]>) -> Term + 'a;

impl Eraser<'_> {
    pub(super) fn is_needed(self, mark: Mark) -> bool {
        self.marks.is_on(mark, self.solution)
    }

    pub(super) fn ty(self, ty: &Marked) -> Type {
        grow(|| match &**ty {
            Form::Plain(plain) => plain.clone(),
            Form::Data { id, arguments, inner } => {
                let id = if self.uses_twin(*inner) { self.subject.twins.of(*id) } else { *id };
                Type::new(TypeKind::Data(self.subject.interface.data[id].name.clone(), self.types(arguments)))
            }
            Form::Function(argument, result) => Type::function(self.ty(argument), self.ty(result)),
            Form::Set(mark, element) if self.is_needed(*mark) => Type::set(self.ty(element)),
            Form::Set(_, element) => self.ty(element),
        })
    }

    pub(super) fn term(self, plan: &Plan, link: &mut Linker) -> Term {
        grow(|| match &**plan {
            Step::Plain(term) => term.clone(),
            Step::Function { id, types, marks } => link(*id, self.types(types), marks.as_deref()),
            Step::Constructor { id, types, inner } => {
                Kind::Constructor(self.constructor(*id, *inner), self.types(types)).into()
            }
            Step::Failed(ty) => Kind::Failed(self.ty(ty)).into(),
            Step::Unknown(element) => {
                Kind::Unknown { element: self.ty(element), variable: "x".into(), span: Span::NONE }.into()
            }
            Step::Lambda(variable, body) => Term::lambda(self.binder(variable), self.term(body, link)),
            Step::Binary(form, left, right) => form(self.term(left, link), self.term(right, link)).into(),
            Step::Bind { mark, set, element, function } => {
                let (set, function) = (self.term(set, link), self.term(function, link));
                match self.is_needed(*mark) {
                    true => Kind::Bind { set, element: self.ty(element), function }.into(),
                    false => function.apply(set),
                }
            }
            Step::Case { scrutinee, inner, branches } => {
                let scrutinee = self.term(scrutinee, link);
                let alternatives = branches.iter().map(|branch| Alternative {
                    constructor: branch.constructor.map(|id| self.constructor(id, *inner)),
                    binders: branch.variables.iter().map(|variable| self.binder(variable)).collect(),
                    body: self.term(&branch.body, link),
                });
                Kind::Case(scrutinee, alternatives.collect()).into()
            }
            Step::Convert { plan, from, to } => convert(self.term(plan, link), &self.ty(from), &self.ty(to)),
        })
    }

    fn types(self, types: &[Marked]) -> Vec<Type> {
        types.iter().map(|ty| self.ty(ty)).collect()
    }

    fn binder(self, (hint, ty): &(Hint, Marked)) -> Binder {
        Binder { hint: hint.clone(), ty: self.ty(ty) }
    }

    fn constructor(self, id: ConstructorId, inner: Option<Mark>) -> ConstructorId {
        if self.uses_twin(inner) { self.subject.twins.constructor(id) } else { id }
    }

    fn uses_twin(self, inner: Option<Mark>) -> bool {
        self.names == DataNames::Twins && inner.is_some_and(|mark| !self.is_needed(mark))
    }
}

/// Wraps a term in the singletons that `to` has along its spine and `from` lacks.
pub(crate) fn convert(term: Term, from: &Type, to: &Type) -> Term {
    grow(|| match (from.kind(), to.kind()) {
        _ if from == to => term,
        (TypeKind::Set(from), TypeKind::Set(to)) => {
            term.bind(Binder::of(from.clone()), convert(Term::variable(0), from, to).singleton())
        }
        (_, TypeKind::Set(to)) => convert(term, from, to).singleton(),
        (TypeKind::Function(parameter, result), TypeKind::Function(_, wanted)) => match &*term {
            Kind::Lambda(binder, body) => Term::lambda(binder.clone(), convert(body.clone(), result, wanted)),
            _ => {
                let call = convert(Term::variable(1).apply(Term::variable(0)), result, wanted);
                let wrapper = Term::lambda(Binder::of(parameter.clone()), call);
                Term::lambda(Binder::of(from.clone()), wrapper).apply(term)
            }
        },
        // The types differ elsewhere, which the checker will refuse.
        _ => term,
    })
}
