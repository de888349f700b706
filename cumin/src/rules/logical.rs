//! Logical evaluation, `Δ : e ⇓* Δ' : v` (figure 3.1).
//!
//! Where several rules apply to an application, the order is that of section 3.5.2: Fun, Apply, Flatten.

use std::rc::Rc;

use frontend::Span;
use frontend::typed::{Binder, Case, ExprKind};
use num_bigint::BigUint;

use super::Expr;
use super::branch::{Branch, Frame, Goal, Step};
use super::heap::{Content, Variable};
use super::rule::{Judgement, Rule};
use super::term::{Call, Evaluated, Flat, Head, Scope, TYPE_BYTES, Term, number_bytes};
use crate::{Cumin, Typed};

/// What a rule of figure 3.1 remembers while one of its premises is derived.
#[derive(Clone)]
pub(super) enum Waiting<'p> {
    Lookup(Variable),
    Apply { argument: Term<'p> },
    PlusLeft { right: Term<'p> },
    PlusRight { left: Rc<BigUint> },
    EqualLeft { right: Term<'p> },
    EqualRight { left: Flat },
    EqualField { left: Rc<Call>, right: Rc<Call>, field: usize },
    Case(&'p Case<Cumin>, Scope<'p>, Span),
}

impl Waiting<'_> {
    /// The size of what it may be alone in keeping.
    pub(super) fn bytes(&self) -> u64 {
        match self {
            Waiting::Apply { argument: term }
            | Waiting::PlusLeft { right: term }
            | Waiting::EqualLeft { right: term } => term.bytes(),
            Waiting::PlusRight { left } | Waiting::EqualRight { left: Flat::Nat(left) } => number_bytes(left),
            Waiting::EqualRight { left: Flat::Call(left) } => left.bytes(),
            Waiting::EqualField { left, right, .. } => left.bytes() + right.bytes(),
            Waiting::Lookup(_) | Waiting::Case(..) => 0,
        }
    }
}

impl<'p> Branch<'p> {
    pub(super) fn evaluate_logically(&mut self, term: Term<'p>) -> Step<'p> {
        match term {
            Term::Nat(number) => val(Evaluated::Flat(Flat::Nat(number))),
            Term::Variable(variable) => match self.heap[variable].clone() {
                Content::Free(..) => val(Evaluated::Logic(variable)),
                Content::Term(bound) => self.lookup(variable, bound),
            },
            Term::Call(call) => match call.head {
                Head::Function(id) if !call.lacks_arguments(self.program) => {
                    let function = &self.program[id];
                    if call.built_types > 0 {
                        self.instantiations.push((), call.built_types * TYPE_BYTES, &self.meter);
                    }
                    self.continue_with(
                        Rule::Fun,
                        &function.body,
                        &Scope::of_body(function, &call, &self.meter),
                    )
                }
                _ => val(Evaluated::Flat(Flat::Call(call))),
            },
            Term::Apply(parts) => {
                let (function, argument) = Rc::unwrap_or_clone(parts);
                self.application(function, argument)
            }
            Term::Flattened(call, argument) => {
                let bound = Content::Term(Rc::unwrap_or_clone(argument));
                let fresh = self.heap.add(call.next_parameter(self.program), bound);
                (Some(Rule::Let), Goal::Evaluate(Judgement::Logical, Term::Call(call.with_argument(fresh))))
            }
            Term::Equal(left, right) => self.equal(Term::Variable(left), Term::Variable(right)),
            Term::List(element, items, scope) => {
                let cons = Term::Call(Call::built_in(self.program, "Cons", &[scope.ty(element)]));
                let head = Term::apply(self.program, cons, Term::new(self.program, &items[0], &scope));
                self.application(head, Term::list(self.program, element, &items[1..], &scope))
            }
            Term::Source(expr, scope) => self.evaluate_source(expr, scope),
        }
    }

    fn evaluate_source(&mut self, expr: &'p Expr, scope: Scope<'p>) -> Step<'p> {
        let program = self.program;
        let term = |part| Term::new(program, part, &scope);
        match &*expr.kind {
            ExprKind::Own(Typed::Let { variable, bound, body }) => {
                self.bind(Rule::Let, variable, Content::Term(term(bound)), body, scope)
            }
            ExprKind::Own(Typed::Free { variable, body }) => {
                let free = Content::Free(scope.ty(&variable.ty), scope.place(variable.span));
                self.bind(Rule::Free, variable, free, body, scope)
            }
            ExprKind::Apply(function, argument) => self.application(term(function), term(argument)),
            ExprKind::Plus(left, right) => {
                (Some(Rule::Plus), self.operand(term(left), Waiting::PlusLeft { right: term(right) }))
            }
            ExprKind::Equal(left, right) => self.equal(term(left), term(right)),
            ExprKind::Case(case) => {
                (None, self.operand(term(&case.scrutinee), Waiting::Case(case, scope, expr.span)))
            }
            ExprKind::Failed => (None, Goal::Stuck(scope.place(expr.span))),
            ExprKind::Local(_)
            | ExprKind::Nat(_)
            | ExprKind::Function(..)
            | ExprKind::Constructor(..)
            | ExprKind::List { .. } => self.evaluate_logically(term(expr)),
        }
    }

    pub(super) fn resume_logical(&mut self, waiting: Waiting<'p>, value: Evaluated) -> Step<'p> {
        use Evaluated::Flat as Is;
        match (waiting, value) {
            (Waiting::Lookup(variable), value) => {
                self.heap.update(variable, value.clone().into());
                (None, Goal::Return(value))
            }
            (Waiting::Apply { argument }, function) => {
                let applied = Term::apply(self.program, function.into(), argument);
                (None, Goal::Evaluate(Judgement::Logical, applied))
            }
            (Waiting::PlusLeft { right }, Is(Flat::Nat(left))) => {
                (None, self.operand(right, Waiting::PlusRight { left }))
            }
            (Waiting::PlusRight { left }, Is(Flat::Nat(right))) => {
                (None, Goal::Return(Is(Flat::Nat(Rc::new(&*left + &*right)))))
            }
            (Waiting::EqualLeft { right }, Is(left)) => {
                (None, self.operand(right, Waiting::EqualRight { left }))
            }
            (Waiting::EqualRight { left: Flat::Nat(left) }, Is(Flat::Nat(right))) => {
                self.decide(Rule::EqNat, left == right)
            }
            (Waiting::EqualRight { left: Flat::Call(left) }, Is(Flat::Call(right))) => {
                if left.head == right.head {
                    self.compare_fields(left, right, 0)
                } else {
                    self.decide(Rule::NEqCon, false)
                }
            }
            (Waiting::EqualField { left, right, field }, Is(Flat::Call(verdict))) => {
                if verdict.head.name(self.program) == "True" {
                    self.compare_fields(left, right, field + 1)
                } else {
                    self.decide(Rule::NEq, false)
                }
            }
            (Waiting::Case(case, scope, span), Is(Flat::Call(scrutinee))) => {
                self.select(case, scope, span, scrutinee)
            }
            _ => unreachable!("an operand is well-typed and in flat normal form"),
        }
    }

    /// Lookup. The heap is updated when the value is there, which is what makes choices shared.
    fn lookup(&mut self, variable: Variable, bound: Term<'p>) -> Step<'p> {
        (
            Some(Rule::Lookup),
            self.premise(Judgement::Logical, bound, Frame::Logical(Waiting::Lookup(variable))),
        )
    }

    /// Let, Free and CaseVar, which all put a fresh variable on the heap.
    fn bind(
        &mut self,
        rule: Rule,
        variable: &'p Binder,
        content: Content<'p>,
        body: &'p Expr,
        scope: Scope<'p>,
    ) -> Step<'p> {
        let fresh = self.heap.add(&variable.name, content);
        if scope.is_question() {
            self.named_by_user.push(fresh, 0, &self.meter);
        }
        self.continue_with(rule, body, &scope.with([variable], &[fresh]))
    }

    /// Flatten if the function is in flat normal form, and Apply to get it there.
    fn application(&mut self, function: Term<'p>, argument: Term<'p>) -> Step<'p> {
        match function {
            Term::Call(call) if call.lacks_arguments(self.program) => {
                let flattened = Term::Flattened(call, Rc::new(argument));
                (Some(Rule::Flatten), Goal::Evaluate(Judgement::Logical, flattened))
            }
            _ => {
                let frame = Frame::Logical(Waiting::Apply { argument });
                (Some(Rule::Apply), self.premise(Judgement::Logical, function, frame))
            }
        }
    }

    /// The first premise of EqNat, Eq, NEq and NEqCon.
    fn equal(&mut self, left: Term<'p>, right: Term<'p>) -> Step<'p> {
        (None, self.operand(left, Waiting::EqualLeft { right }))
    }

    /// Eq, if `field` and all that follow it are equal too.
    fn compare_fields(&mut self, left: Rc<Call>, right: Rc<Call>, field: usize) -> Step<'p> {
        if field == left.arguments.len() {
            return self.decide(Rule::Eq, true);
        }
        let fields = Term::Equal(left.arguments[field], right.arguments[field]);
        (None, self.operand(fields, Waiting::EqualField { left, right, field }))
    }

    fn decide(&self, rule: Rule, equal: bool) -> Step<'p> {
        let verdict = Call::built_in(self.program, if equal { "True" } else { "False" }, &[]);
        (Some(rule), Goal::Return(Evaluated::Flat(Flat::Call(verdict))))
    }

    /// CaseCon, or else CaseVar.
    fn select(
        &mut self,
        case: &'p Case<Cumin>,
        scope: Scope<'p>,
        span: Span,
        scrutinee: Rc<Call>,
    ) -> Step<'p> {
        let matching =
            case.alternatives.iter().find(|it| Head::Constructor(it.constructor) == scrutinee.head);
        match (matching, &case.catch_all) {
            (Some(alternative), _) => {
                let scope = scope.with(&alternative.fields, &scrutinee.arguments);
                self.continue_with(Rule::CaseCon, &alternative.body, &scope)
            }
            (None, Some((variable, body))) => {
                self.bind(Rule::CaseVar, variable, Content::Term(Term::Call(scrutinee)), body, scope)
            }
            (None, None) => (None, Goal::Stuck(scope.place(span))),
        }
    }

    /// A premise that evaluates functionally.
    fn operand(&mut self, term: Term<'p>, waiting: Waiting<'p>) -> Goal<'p> {
        self.premise(Judgement::Functional, term, Frame::Logical(waiting))
    }

    /// A last premise, whose value is that of the conclusion, so that nothing has to wait for it.
    fn continue_with(&self, rule: Rule, expr: &'p Expr, scope: &Scope<'p>) -> Step<'p> {
        (Some(rule), Goal::Evaluate(Judgement::Logical, Term::new(self.program, expr, scope)))
    }
}

/// Val.
fn val<'p>(value: Evaluated) -> Step<'p> {
    (Some(Rule::Val), Goal::Return(value))
}
