//! Types a body with marked types, and notes which marks imply which.
//!
//! A singleton may stand in for a set along the spine of a type, because a conversion is easy to write
//! there. In arguments and inside data the marks must agree.

use frontend::data::ConstructorId;
use frontend::typed::FunctionId;
use frontend::types::{Type, TypeKind};
use frontend::{Deep, grow};
use rustc_hash::FxHashSet;
use translate::term::{Alternative, Binder, Hint, Kind, Term};

use super::types::{Form, Marked};
use super::{Inference, Subject};
use crate::calls::at;
use crate::implications::Mark;

/// A term with marked types, from which any solution of the marks gives a SaLT term.
pub(super) type Plan = Deep<Step>;

pub(super) enum Step {
    /// A variable or a number.
    Plain(Term),
    /// `marks` copy the callee's own, and are missing inside a recursive group.
    Function {
        id: FunctionId,
        types: Vec<Marked>,
        marks: Option<Vec<Mark>>,
    },
    Constructor {
        id: ConstructorId,
        types: Vec<Marked>,
        inner: Option<Mark>,
    },
    Failed(Marked),
    Unknown(Marked),
    Lambda((Hint, Marked), Plan),
    Binary(fn(Term, Term) -> Kind, Plan, Plan),
    /// A `let` if `mark`, which is that of the set, is off.
    Bind {
        mark: Mark,
        set: Plan,
        element: Marked,
        function: Plan,
    },
    Case {
        scrutinee: Plan,
        inner: Option<Mark>,
        branches: Vec<Branch>,
    },
    Convert {
        plan: Plan,
        from: Marked,
        to: Marked,
    },
}

pub(super) struct Branch {
    pub constructor: Option<ConstructorId>,
    pub variables: Vec<(Hint, Marked)>,
    pub body: Plan,
}

type Typed = (Plan, Marked);

pub(super) struct Typer<'a> {
    pub subject: Subject<'a>,
    pub inference: &'a mut Inference,
    pub group: &'a FxHashSet<FunctionId>,
    /// Marks that are on and off for good.
    pub needed: Mark,
    pub singleton: Mark,
    pub variables: Vec<Marked>,
}

impl Typer<'_> {
    pub(super) fn check(&mut self, term: &Term, expected: &Marked) -> Plan {
        let typed = self.infer(term);
        self.convert(typed, expected)
    }

    fn infer(&mut self, term: &Term) -> Typed {
        let nat = || Marked::from(Form::Plain(Type::nat()));
        let (step, ty) = match &**term {
            Kind::Variable(index) => (Step::Plain(term.clone()), index.select(&self.variables).clone()),
            Kind::Nat(_) => (Step::Plain(term.clone()), nat()),
            Kind::Function { id, types, .. } => self.function(*id, types),
            Kind::Constructor(id, types) => self.constructor(*id, types),
            Kind::Failed(ty) => {
                let ty = self.fresh(ty);
                (Step::Failed(ty.clone()), ty)
            }
            Kind::Unknown { element, .. } => {
                let element = self.fresh(element);
                (Step::Unknown(element.clone()), Form::Set(self.needed, element).into())
            }
            Kind::Lambda(binder, body) => {
                let parameter = self.fresh(&binder.ty);
                return self.lambda(binder, parameter, body);
            }
            Kind::Singleton(element) => {
                let (plan, ty) = self.child(element);
                return (plan, Form::Set(self.singleton, ty).into());
            }
            Kind::Apply(function, argument) => {
                let argument = self.child(argument);
                let ((function, _), parameter, result) = self.applied(function, &argument.1);
                (Step::Binary(Kind::Apply, function, self.convert(argument, &parameter)), result)
            }
            Kind::Plus(left, right) => {
                (Step::Binary(Kind::Plus, self.child(left).0, self.child(right).0), nat())
            }
            Kind::Equal(left, right) => {
                let ((left, left_type), (right, right_type)) = (self.child(left), self.child(right));
                self.unify(&left_type, &right_type);
                let boolean = Type::new(TypeKind::Data("Bool".into(), Vec::new()));
                (Step::Binary(Kind::Equal, left, right), self.fresh(&boolean))
            }
            Kind::Bind { set, function, .. } => self.bind(set, function),
            Kind::Case(scrutinee, alternatives) => self.case(scrutinee, alternatives),
        };
        (Deep::new(step), ty)
    }

    fn child(&mut self, term: &Term) -> Typed {
        grow(|| self.infer(term))
    }

    fn function(&mut self, id: FunctionId, types: &[Type]) -> (Step, Marked) {
        let types: Vec<_> = types.iter().map(|ty| self.fresh(ty)).collect();
        let Inference { marks, functions } = &mut *self.inference;
        let callee = &functions[at(id)];
        let copies = (!self.group.contains(&id)).then(|| {
            let copies: Vec<_> = callee.marks.iter().map(|_| marks.fresh()).collect();
            marks.instantiate(&callee.summary, &copies, self.needed);
            let chosen: Vec<_> =
                callee.inputs.iter().filter(|input| !callee.summary.always.contains(input)).collect();
            if chosen.len() > self.subject.purpose.most_independent_marks() {
                chosen.windows(2).for_each(|pair| marks.equate(copies[*pair[0]], copies[*pair[1]]));
            }
            copies
        });
        let scheme = self.subject.scheme(id);
        let mut pending = copies.as_ref().unwrap_or(&callee.marks).iter().copied();
        let next = &mut || pending.next().expect("there is a mark for each set");
        let ty = self.subject.mark(&scheme.body, (&scheme.variables, &types), next);
        (Step::Function { id, types, marks: copies }, ty)
    }

    fn constructor(&mut self, id: ConstructorId, types: &[Type]) -> (Step, Marked) {
        let types: Vec<_> = types.iter().map(|ty| self.fresh(ty)).collect();
        let inner = self.subject.twins.has(id.data).then(|| self.inference.marks.fresh());
        let result = Marked::from(Form::Data { id: id.data, arguments: types.clone(), inner });
        let fields = self.fields(id, &types, inner).into_iter();
        (
            Step::Constructor { id, types, inner },
            fields.rfold(result, |ty, field| Form::Function(field, ty).into()),
        )
    }

    fn fields(&self, id: ConstructorId, arguments: &[Marked], inner: Option<Mark>) -> Vec<Marked> {
        let data = &self.subject.interface.data;
        let next = &mut || inner.expect("only a type that holds functions has sets in its fields");
        data[id]
            .fields
            .iter()
            .map(|ty| self.subject.mark(ty, (&data[id.data].parameters, arguments), next))
            .collect()
    }

    fn lambda(&mut self, binder: &Binder, parameter: Marked, body: &Term) -> Typed {
        self.variables.push(parameter.clone());
        let (body, result) = self.child(body);
        self.variables.pop();
        let ty = Form::Function(parameter.clone(), result);
        (Deep::new(Step::Lambda((binder.hint.clone(), parameter), body)), ty.into())
    }

    /// A function that is given a value of type `argument`, with its parameter and result types.
    fn applied(&mut self, function: &Term, argument: &Marked) -> (Typed, Marked, Marked) {
        let function = match &**function {
            Kind::Lambda(binder, body) => self.lambda(binder, argument.clone(), body),
            _ => self.child(function),
        };
        let Form::Function(parameter, result) = &*function.1 else { unreachable!("the term is well-typed") };
        let (parameter, result) = (parameter.clone(), result.clone());
        (function, parameter, result)
    }

    fn bind(&mut self, set: &Term, function: &Term) -> (Step, Marked) {
        let set = self.child(set);
        let &Form::Set(mark, ref drawn) = &*set.1 else { unreachable!("the term is well-typed") };
        let (function, element, result) = self.applied(function, drawn);
        let Form::Set(_, returned) = &*result else { unreachable!("the term is well-typed") };
        let union = self.inference.marks.fresh();
        self.inference.marks.imply(mark, union);
        let ty = Marked::from(Form::Set(union, returned.clone()));
        let set = self.convert(set, &Form::Set(mark, element.clone()).into());
        let function = self.convert(function, &Form::Function(element.clone(), ty.clone()).into());
        (Step::Bind { mark, set, element, function }, ty)
    }

    fn case(&mut self, scrutinee: &Term, alternatives: &[Alternative]) -> (Step, Marked) {
        let (scrutinee, examined) = self.child(scrutinee);
        let &Form::Data { ref arguments, inner, .. } = &*examined else {
            unreachable!("the term is well-typed")
        };
        let mut joined = None;
        let branches = alternatives.iter().map(|Alternative { constructor, binders, body }| {
            let types =
                constructor.map_or_else(|| vec![examined.clone()], |id| self.fields(id, arguments, inner));
            let outside = self.variables.len();
            self.variables.extend(types);
            let body = self.child(body);
            let hints = binders.iter().map(|binder| binder.hint.clone());
            let variables = hints.zip(self.variables.drain(outside..)).collect();
            let joined = joined.get_or_insert_with(|| self.with_fresh_spine(&body.1));
            Branch { constructor: *constructor, variables, body: self.convert(body, joined) }
        });
        let branches = branches.collect();
        (Step::Case { scrutinee, inner, branches }, joined.expect("a case has an alternative"))
    }

    fn convert(&mut self, (plan, from): Typed, to: &Marked) -> Plan {
        let (mut source, mut target) = (&from, to);
        loop {
            (source, target) = match (&**source, &**target) {
                (Form::Set(cause, source), Form::Set(effect, target)) => {
                    self.inference.marks.imply(*cause, *effect);
                    (source, target)
                }
                (Form::Function(left, source), Form::Function(right, target)) => {
                    self.unify(left, right);
                    (source, target)
                }
                _ => break self.unify(source, target),
            };
        }
        match &*from {
            Form::Set(..) | Form::Function(..) => Deep::new(Step::Convert { plan, from, to: to.clone() }),
            _ => plan,
        }
    }

    fn unify(&mut self, left: &Marked, right: &Marked) {
        let [lefts, rights] = [left, right].map(|ty| {
            let mut marks = Vec::new();
            ty.collect_marks(&mut marks);
            marks
        });
        lefts.into_iter().zip(rights).for_each(|(left, right)| self.inference.marks.equate(left, right));
    }

    fn fresh(&mut self, ty: &Type) -> Marked {
        self.subject.mark(ty, (&[], &[]), &mut || self.inference.marks.fresh())
    }

    fn with_fresh_spine(&mut self, ty: &Marked) -> Marked {
        grow(|| match &**ty {
            Form::Set(_, element) => {
                Form::Set(self.inference.marks.fresh(), self.with_fresh_spine(element)).into()
            }
            Form::Function(argument, result) => {
                Form::Function(argument.clone(), self.with_fresh_spine(result)).into()
            }
            _ => ty.clone(),
        })
    }
}
