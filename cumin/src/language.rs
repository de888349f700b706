//! How `let` and `let … free` are parsed, checked (figure 2.7) and printed.

use frontend::check::{Checker, Demand, Expectation, Pending};
use frontend::parse::{self, Expected, Kind, Parse, Tokens, closing, expression, require, variable};
use frontend::print::{Doc, Placement, Precedence, Printer, Shape};
use frontend::syntax::{Expr, ExprKind};
use frontend::typed::ExprKind::Own;
use frontend::{Dialect, Language, Span};
use nom::Parser;
use nom::sequence::{preceded, terminated};

use crate::{Cumin, Syntax, Typed};

impl Language for Cumin {
    const DIALECT: Dialect = Dialect::Cumin;

    type Syntax = Syntax;
    type Typed = Typed;

    fn parse_operators(input: Tokens<'_>) -> Parse<'_, Expr<Cumin>> {
        parse::equality(input)
    }

    fn parse_form(input: Tokens<'_>) -> Parse<'_, Syntax> {
        let (rest, variable) = preceded(parse::token(Kind::Let), variable).parse(input)?;
        let body = preceded(closing(Kind::In, input), expression);
        match rest.peek() {
            Kind::Equals => {
                let (rest, (bound, body)) = (expression, body).parse(rest.skip())?;
                Ok((rest, Syntax::Let { variable, bound, body }))
            }
            Kind::HasType => {
                let (rest, (ty, body)) =
                    (terminated(parse::ty, require(Kind::Free)), body).parse(rest.skip())?;
                Ok((rest, Syntax::Free { variable, ty, body }))
            }
            _ => rest.fail(Expected::LetBinding),
        }
    }

    fn check_form(
        checker: &mut Checker<'_, Cumin>,
        form: &Syntax,
        span: Span,
        expected: &Expectation,
    ) -> Pending<Cumin> {
        match form {
            Syntax::Let { variable, bound, body } => {
                let bound = checker.defining(variable, |checker| checker.infer(bound));
                let (variable, body) =
                    checker.with(variable, bound.ty(), |checker| checker.check(body, expected));
                Pending::new(span, expected.ty, move |resolver| {
                    let (bound, variable) = (resolver.expr(bound), resolver.binder(variable));
                    Own(Typed::Let { variable, bound, body: resolver.expr(body) })
                })
            }
            Syntax::Free { variable, ty: written, body } => {
                let ty = checker.annotation(written);
                checker.require_data(ty, written.span, Demand::LogicVariable);
                let (variable, body) = checker.with(variable, ty, |checker| checker.check(body, expected));
                Pending::new(span, expected.ty, move |resolver| {
                    Own(Typed::Free { variable: resolver.binder(variable), body: resolver.expr(body) })
                })
            }
        }
    }

    fn shape(_: &Syntax) -> Shape {
        Shape { precedence: Precedence::Loose, placement: Placement::NextLine }
    }

    /// A single `let` may share a line with its body, if it did before. Several get a line each, without further indentation.
    fn print_form<'a>(printer: &Printer<'a>, mut form: &Syntax) -> Doc<'a> {
        let (mut doc, mut is_chain) = (printer.nil(), false);
        loop {
            let (binding, body) = match form {
                Syntax::Let { variable, bound, body } => {
                    let binding = printer.hanging(format!("let {} =", variable.name), bound);
                    ((binding + printer.line() + printer.code("in")).group(), body)
                }
                Syntax::Free { variable, ty, body } => {
                    (printer.code(format!("let {} :: {ty} free in", variable.name)), body)
                }
            };
            let ExprKind::Own(next) = &*body.kind else {
                let separator = printer.line_break(is_chain || printer.started_line(body.span));
                return (doc + binding + separator + printer.expression(body, Precedence::Loose)).group();
            };
            doc += binding + printer.line_break(true);
            (form, is_chain) = (next, true);
        }
    }
}
