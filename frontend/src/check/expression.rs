//! The typing rules that both languages have (figure 2.7), and the tools for a language's own.

use super::annotation::{Annotations, Binding, Builtin};
use super::scope::Target;
use super::store::Head;
use super::{Checker, Demand, Expectation, Pending, Reason, Ty};
use crate::data::ConstructorId;
use crate::diagnostic::count;
use crate::syntax::{self, Expr, ExprKind, Identifier, Instantiation};
use crate::typed::{self, FunctionId};
use crate::{Diagnostic, Language, Span, grow};

impl<L: Language> Checker<'_, L> {
    pub fn infer(&mut self, expr: &Expr<L>) -> Pending<L> {
        let ty = self.open();
        self.check(expr, &Expectation::new(ty, Reason::Unstated))
    }

    pub fn check(&mut self, expr: &Expr<L>, expected: &Expectation) -> Pending<L> {
        let span = expr.span;
        if self.faults.is_declaration_hopeless() {
            return Pending::failed(span, expected.ty);
        }
        grow(|| {
            let found = match &*expr.kind {
                ExprKind::Case(scrutinee, alternatives) => {
                    return self.case(scrutinee, alternatives, span, expected);
                }
                ExprKind::Own(form) => return L::check_form(self, form, span, expected),
                ExprKind::Variable(name, types) => self.variable(name, types, span),
                ExprKind::Constructor(name, types) => self.constructor(name, types, span),
                ExprKind::Nat(number) => {
                    let number = number.clone();
                    Pending::new(span, self.nat(), |_| typed::ExprKind::Nat(number))
                }
                ExprKind::List(items, types) => self.list(items, types, span, expected),
                ExprKind::Apply(..) => self.application(expr),
                ExprKind::Plus(left, right) => self.plus(left, right, span),
                ExprKind::Equal(left, right) => self.equal(left, right, span),
                ExprKind::Failed(types) => {
                    Pending::failed(span, self.instantiate("`failed`", 1, types, span)[0])
                }
            };
            self.expect(span, found.ty(), expected);
            found
        })
    }

    pub fn open(&mut self) -> Ty {
        self.store.add(Head::Open, &[])
    }

    pub fn faulty(&mut self) -> Ty {
        self.store.add(Head::Faulty, &[])
    }

    fn nat(&mut self) -> Ty {
        self.store.add(Head::Nat, &[])
    }

    pub fn function(&mut self, argument: Ty, result: Ty) -> Ty {
        self.store.add(Head::Function, &[argument, result])
    }

    pub fn set(&mut self, element: Ty) -> Ty {
        self.store.add(Head::Set, &[element])
    }

    /// The argument and the result, if `ty` is already known to be a function type.
    pub fn as_function(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        match self.store.view(ty) {
            (Head::Function, &[argument, result]) => Some((argument, result)),
            _ => None,
        }
    }

    pub fn as_set(&mut self, ty: Ty) -> Option<Ty> {
        match self.store.view(ty) {
            (Head::Set, &[element]) => Some(element),
            _ => None,
        }
    }

    pub(super) fn is_open(&mut self, ty: Ty) -> bool {
        *self.store.view(ty).0 == Head::Open
    }

    pub fn annotation(&mut self, ty: &syntax::Type) -> Ty {
        let (data, variables, faults) = (&self.program.data, &self.variables, &mut *self.faults);
        let resolved =
            Annotations { data, dialect: L::DIALECT, variables, binding: Binding::Signature, faults }
                .resolve(ty);
        self.store.import(&resolved, &[], &[])
    }

    /// The `wanted` type arguments of `what`: as written, or else open.
    pub fn instantiate(
        &mut self,
        what: impl std::fmt::Display,
        wanted: usize,
        written: &Instantiation,
        span: Span,
    ) -> Vec<Ty> {
        match written {
            None => (0..wanted).map(|_| self.open()).collect(),
            Some(types) if types.len() == wanted => types.iter().map(|ty| self.annotation(ty)).collect(),
            Some(types) => {
                let error = Diagnostic::error(format!("{what} takes {}", count(wanted, "type argument")))
                    .at(span, format!("here it has {}", count(types.len(), "type argument")))
                    .help(match wanted {
                        0 => "it is not polymorphic, so leave out `<: :>`",
                        _ => "give one for each type variable, in order, or leave out `<: :>` to have them inferred",
                    });
                self.faults.report(error);
                vec![self.faulty(); wanted]
            }
        }
    }

    fn variable(&mut self, name: &Identifier, types: &Instantiation, span: Span) -> Pending<L> {
        match self.find_variable(name) {
            Some(Target::Local(id)) => {
                self.instantiate(format_args!("the variable `{}`", name.name), 0, types, span);
                Pending::new(span, self.scope[id].ty, move |_| typed::ExprKind::Local(id))
            }
            Some(Target::Function(id)) => self.top_level(id, types, span),
            Some(Target::Constructor(_)) | None => Pending::failed(span, self.faulty()),
        }
    }

    fn top_level(&mut self, id: FunctionId, types: &Instantiation, span: Span) -> Pending<L> {
        let typed::Function { name, scheme, .. } = &self.program[id];
        let arguments = self.instantiate(format_args!("`{name}`"), scheme.variables.len(), types, span);
        for (variable, &argument) in scheme.variables.iter().zip(&arguments) {
            if scheme.data.contains(variable) {
                self.require_data(argument, span, Demand::Function(id, variable.clone()));
            }
        }
        let mut import = || self.store.import(&scheme.body, &scheme.variables, &arguments);
        let ty =
            if arguments.is_empty() { *self.monomorphic.entry(id).or_insert_with(import) } else { import() };
        Pending::new(span, ty, move |resolver| typed::ExprKind::Function(id, resolver.types(&arguments)))
    }

    fn constructor(&mut self, name: &Identifier, types: &Instantiation, span: Span) -> Pending<L> {
        let Some(id) = self.find_constructor(name) else { return Pending::failed(span, self.faulty()) };
        let wanted = self.program.data[id.data].parameters.len();
        let arguments = self.instantiate(format_args!("`{}`", name.name), wanted, types, span);
        let (fields, result) = self.constructor_type(id, &arguments);
        let ty = fields.into_iter().rfold(result, |result, field| self.function(field, result));
        Pending::new(span, ty, move |resolver| typed::ExprKind::Constructor(id, resolver.types(&arguments)))
    }

    /// The types of the fields, and of the whole.
    pub(super) fn constructor_type(&mut self, id: ConstructorId, arguments: &[Ty]) -> (Vec<Ty>, Ty) {
        let (data, store) = (&self.program.data, &mut self.store);
        let fields =
            data[id].fields.iter().map(|field| store.import(field, &data[id.data].parameters, arguments));
        (fields.collect(), store.add(Head::Data(data[id.data].name.clone()), arguments))
    }

    fn builtin(
        &mut self,
        builtin: Builtin,
        is_standard: bool,
        arguments: &[Ty],
        needed_by: &str,
        span: Span,
    ) -> Ty {
        if is_standard {
            return self.store.add(Head::Data(builtin.name().into()), arguments);
        }
        builtin.report_missing(needed_by, span, &self.program.data, self.faults);
        self.faulty()
    }

    fn list(
        &mut self,
        items: &[Expr<L>],
        types: &Instantiation,
        span: Span,
        expected: &Expectation,
    ) -> Pending<L> {
        let mut item = Expectation::new(self.instantiate("a list", 1, types, span)[0], Reason::Unstated);
        match (types.as_deref(), self.store.view(expected.ty)) {
            (Some([written]), _) => {
                item = Expectation::new(item.ty, Reason::Place(written.span, "this gives the items the type"))
            }
            (None, (Head::Data(name), &[ty])) if &**name == "List" => item = expected.part(ty),
            _ => {}
        }
        let items: Vec<_> = items
            .iter()
            .map(|next| self.check_alike(next, &mut item, "this earlier item has type"))
            .collect();
        let ty = self.builtin(
            Builtin::List,
            self.program.data.has_standard_list(),
            &[item.ty],
            "a list literal",
            span,
        );
        Pending::new(span, ty, move |resolver| typed::ExprKind::List {
            items: items.into_iter().map(|item| resolver.expr(item)).collect(),
            element: resolver.ty(item.ty),
        })
    }

    /// Checks one of several expressions of one type. If it is the first to tell that type, it is the reason
    /// for the others.
    pub(super) fn check_alike(
        &mut self,
        expr: &Expr<L>,
        expected: &mut Expectation,
        why: &'static str,
    ) -> Pending<L> {
        let was_open = self.is_open(expected.ty);
        let checked = self.check(expr, expected);
        if was_open {
            *expected = Expectation::new(expected.ty, Reason::Place(expr.span, why));
        }
        checked
    }

    fn application(&mut self, whole: &Expr<L>) -> Pending<L> {
        let (head, arguments) = whole.spine();
        let name = match &*head.kind {
            ExprKind::Variable(name, _) | ExprKind::Constructor(name, _) => Some(&name.name),
            _ => None,
        };
        let mut applied = self.infer(head);
        let (head_type, errors) = (applied.ty(), self.faults.errors());
        for (index, argument) in arguments.iter().enumerate() {
            // After one bad argument, the others are most likely just out of place.
            let is_lost = self.faults.errors() > errors;
            let parts = if is_lost { None } else { self.callable(applied.ty()) };
            let (parameter, result) = parts.unwrap_or_else(|| {
                if !is_lost && *self.store.view(applied.ty()).0 != Head::Faulty {
                    self.too_many_arguments(head.span, name, head_type, &arguments, index);
                }
                (self.faulty(), self.faulty())
            });
            let reason = Reason::Argument { function: head.span, name: name.cloned(), index };
            let checked = self.check(argument, &Expectation::new(parameter, reason));
            let result = if self.faults.errors() > errors { self.faulty() } else { result };
            let span = if index + 1 == arguments.len() { whole.span } else { whole.span.to(argument.span) };
            applied = Pending::new(span, result, |resolver| {
                typed::ExprKind::Apply(resolver.expr(applied), resolver.expr(checked))
            });
        }
        applied
    }

    fn callable(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        if self.is_open(ty) {
            let (argument, result) = (self.open(), self.open());
            let function = self.function(argument, result);
            self.store.unify(ty, function).ok()?;
        }
        self.as_function(ty)
    }

    fn plus(&mut self, left: &Expr<L>, right: &Expr<L>, span: Span) -> Pending<L> {
        self.report_split_call(left, "+", right);
        let number = Expectation::new(self.nat(), Reason::Rule("`+` adds two numbers"));
        let (left, right) = (self.check(left, &number), self.check(right, &number));
        Pending::new(span, number.ty, |resolver| {
            typed::ExprKind::Plus(resolver.expr(left), resolver.expr(right))
        })
    }

    fn equal(&mut self, left: &Expr<L>, right: &Expr<L>, span: Span) -> Pending<L> {
        let (first, last) =
            (left.chain(ExprKind::as_sum).0, right.kind.as_sum().map_or(right, |(_, last)| last));
        self.report_split_call(first, "==", last);
        let (errors, reason) =
            (self.faults.errors(), Reason::Place(left.span, "the other side of `==` has type"));
        let left = self.infer(left);
        let right = self.check(right, &Expectation::new(left.ty(), reason));
        if self.faults.errors() == errors {
            self.require_data(left.ty(), span, Demand::Comparison);
        }
        let ty = self.builtin(Builtin::Bool, self.program.data.has_standard_bool(), &[], "`==`", span);
        Pending::new(span, ty, |resolver| typed::ExprKind::Equal(resolver.expr(left), resolver.expr(right)))
    }
}
