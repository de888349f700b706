//! How lambdas and the forms for sets are parsed, checked (figure 2.10) and printed.

use frontend::check::{Checker, Demand, Expectation, Pending, Reason};
use frontend::parse::{self, Expected, Kind, Parse, Tokens, closing, expect, expression, require, token};
use frontend::print::{self, Doc, Placement, Precedence, Printer, Shape};
use frontend::syntax::{self, Expr, ExprKind, Identifier};
use frontend::typed::ExprKind::Own;
use frontend::{Dialect, Language, Span};
use nom::Parser;
use nom::sequence::{delimited, terminated};

use crate::{Salt, Syntax, Typed};

impl Language for Salt {
    const DIALECT: Dialect = Dialect::Salt;

    type Syntax = Syntax;
    type Typed = Typed;

    fn parse_operators(input: Tokens<'_>) -> Parse<'_, Expr<Salt>> {
        parse::chain(input, parse::equality, Kind::Bind, |set, function| {
            ExprKind::Own(Syntax::Bind { set, function })
        })
    }

    fn parse_form(input: Tokens<'_>) -> Parse<'_, Syntax> {
        match input.peek() {
            Kind::Lambda => {
                let has_type = expect(Expected::LambdaType, token(Kind::HasType));
                let ty = delimited(has_type, parse::applied_type, require(Kind::Arrow));
                let lambda = |(variable, ty, body)| Syntax::Lambda { variable, ty, body };
                (parse::variable, ty, expression).map(lambda).parse(input.skip())
            }
            Kind::Unknown => parse::instantiation.map(Syntax::Unknown).parse(input.skip()),
            Kind::OpenBrace => terminated(expression, closing(Kind::CloseBrace, input))
                .map(Syntax::Singleton)
                .parse(input.skip()),
            _ => input.decline(Expected::Expression),
        }
    }

    fn check_form(
        checker: &mut Checker<'_, Salt>,
        form: &Syntax,
        span: Span,
        expected: &Expectation,
    ) -> Pending<Salt> {
        let found = match form {
            Syntax::Lambda { variable, ty, body } => {
                check_lambda(checker, variable, ty, body, span, expected)
            }
            Syntax::Unknown(types) => {
                let element = checker.instantiate("`unknown`", 1, types, span)[0];
                checker.require_data(element, span, Demand::Unknown);
                Pending::new(span, checker.set(element), move |resolver| {
                    Own(Typed::Unknown { element: resolver.ty(element) })
                })
            }
            Syntax::Singleton(element) => {
                let ty = checker.as_set(expected.ty).unwrap_or_else(|| checker.open());
                let element = checker.check(element, &expected.part(ty));
                Pending::new(span, checker.set(ty), |resolver| Own(Typed::Singleton(resolver.expr(element))))
            }
            Syntax::Bind { set, function } => check_bind(checker, set, function, span, expected),
        };
        checker.expect(span, found.ty(), expected);
        found
    }

    fn shape(form: &Syntax) -> Shape {
        let (precedence, placement) = match form {
            Syntax::Lambda { .. } => (Precedence::Loose, Placement::SameLineIfRoom),
            Syntax::Bind { .. } => (Precedence::Loose, Placement::NextLine),
            Syntax::Singleton(inner) if !matches!(*inner.kind, ExprKind::Own(Syntax::Singleton(_))) => {
                (Precedence::Atom, print::shape(inner).placement)
            }
            Syntax::Singleton(_) | Syntax::Unknown(_) => (Precedence::Atom, Placement::NextLine),
        };
        Shape { precedence, placement }
    }

    fn print_form<'a>(printer: &Printer<'a>, form: &Syntax) -> Doc<'a> {
        match form {
            Syntax::Lambda { variable, ty, body } => printer.hanging(lambda_head(variable, ty), body),
            Syntax::Unknown(types) => printer.instantiated("unknown", types),
            Syntax::Singleton(element) => printer.braced(element),
            Syntax::Bind { set, function } => print_binds(printer, set, function),
        }
    }
}

fn check_lambda(
    checker: &mut Checker<'_, Salt>,
    variable: &Identifier,
    written: &syntax::Type,
    body: &Expr<Salt>,
    span: Span,
    expected: &Expectation,
) -> Pending<Salt> {
    let ty = checker.annotation(written);
    let (argument, result) = checker.as_function(expected.ty).unwrap_or_else(|| (ty, checker.open()));
    checker.expect_parameter(written.span, ty, &expected.part(argument));
    let (variable, body) = checker.with(variable, ty, |checker| checker.check(body, &expected.part(result)));
    Pending::new(span, checker.function(argument, result), move |resolver| {
        Own(Typed::Lambda { variable: resolver.binder(variable), body: resolver.expr(body) })
    })
}

fn check_bind(
    checker: &mut Checker<'_, Salt>,
    set: &Expr<Salt>,
    function: &Expr<Salt>,
    span: Span,
    expected: &Expectation,
) -> Pending<Salt> {
    let drawn = checker.open();
    let source = Expectation::new(checker.set(drawn), Reason::Rule("`>>=` draws from the set on its left"));
    let set = checker.check(set, &source);
    let element = checker.as_set(expected.ty).unwrap_or_else(|| checker.open());
    let result = checker.set(element);
    let reason =
        Reason::Rule("the function after `>>=` takes each element of the set before it, and gives a set");
    let ty = checker.function(drawn, result);
    let function = checker.check(function, &Expectation::new(ty, reason));
    Pending::new(span, result, |resolver| {
        Own(Typed::Bind { set: resolver.expr(set), function: resolver.expr(function) })
    })
}

fn lambda_head(variable: &Identifier, ty: &syntax::Type) -> String {
    format!("\\{} :: {} ->", variable.name, print::parenthesised_if_function(ty))
}

fn split_bind(kind: &ExprKind<Salt>) -> Option<(&Expr<Salt>, &Expr<Salt>)> {
    match kind {
        ExprKind::Own(Syntax::Bind { set, function }) => Some((set, function)),
        _ => None,
    }
}

/// Binds to lambdas read like statements: on one line, or else a line each, without further indentation.
fn print_binds<'a, 'e>(
    printer: &Printer<'a>,
    mut set: &'e Expr<Salt>,
    mut function: &'e Expr<Salt>,
) -> Doc<'a> {
    let mut doc = printer.nil();
    loop {
        let (first, mut others) = set.chain(split_bind);
        let ExprKind::Own(Syntax::Lambda { variable, ty, body }) = &*function.kind else {
            others.push(function);
            return (doc + printer.operands(first, ">>=", &others, Precedence::Equality)).group();
        };
        doc += printer.operands(first, ">>=", &others, Precedence::Equality) + printer.soft_line();
        doc += printer.code(format!(">>= {}", lambda_head(variable, ty))) + printer.line();
        let Some(next) = split_bind(&body.kind) else {
            return (doc + printer.expression(body, Precedence::Loose)).group();
        };
        (set, function) = next;
    }
}
