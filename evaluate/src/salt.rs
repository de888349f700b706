//! Lowers SaLT. A set is a function that draws one element each time it is applied:
//!
//! | Drawing from | is |
//! | --- | --- |
//! | `{e}` | `e` |
//! | `s >>= f` | drawing from `f x`, where `x` is a lazy draw from `s` |
//! | `unknown` | a new logic variable |
//!
//! Lambdas and draws that follow each other become the parameters of one function. So a translated
//! `{\x -> {\y -> e}}` is called as directly as its source.

use frontend::grow;
use frontend::typed::{Expr, ExprKind, Function};
use frontend::types::TypeKind;
use machine::core::{self, Arguments, Constructor, Term};
use salt::{Salt, Typed};

use crate::lower::{Lower, Lowering, Spine};
use crate::symbols::Input;

fn is_set(expr: &Expr<Salt>) -> bool {
    matches!(expr.ty.kind(), TypeKind::Set(_))
}

/// A `case` counts because it may fail, and a set never does: its element fails.
fn is_abstraction(expr: &Expr<Salt>) -> bool {
    match *expr.kind {
        ExprKind::Own(_) => true,
        ExprKind::Case(_) | ExprKind::Failed => is_set(expr),
        _ => false,
    }
}

fn spine(mut body: &Expr<Salt>) -> Spine<'_, Salt> {
    let mut parameters = Vec::new();
    loop {
        let (parameter, rest) = match &*body.kind {
            ExprKind::Own(Typed::Lambda { variable, body }) => ((Input::Argument, Some(variable)), body),
            ExprKind::Own(Typed::Singleton(element)) => ((Input::Draw, None), element),
            _ if is_set(body) => {
                parameters.push((Input::Draw, None));
                return Spine { parameters, body, finish: draw };
            }
            _ => return Spine { parameters, body, finish: Salt::term },
        };
        parameters.push(parameter);
        body = rest;
    }
}

/// One element of a set.
fn draw(lowering: &mut Lowering<Salt>, set: &Expr<Salt>) -> Term {
    let nothing = || Term::from(core::Expr::Construct(Constructor::FALSE, Vec::new()));
    grow(|| match &*set.kind {
        ExprKind::Own(Typed::Singleton(element)) => lowering.term(element),
        ExprKind::Own(Typed::Unknown { element }) => core::Expr::Free(lowering.descriptor(element)).into(),
        ExprKind::Own(Typed::Bind { set, function }) => {
            let element = draw(lowering, set);
            Term::from(match &*function.kind {
                ExprKind::Own(Typed::Lambda { variable, body }) => {
                    core::Expr::Let(lowering.bind(variable), element, draw(lowering, body))
                }
                _ => core::Expr::Apply(lowering.term(function), vec![element, nothing()]),
            })
        }
        ExprKind::Failed => core::Expr::Fail.into(),
        ExprKind::Case(case) => lowering.case(case, draw),
        _ => core::Expr::Apply(lowering.term(set), vec![nothing()]).into(),
    })
}

impl Lower for Salt {
    const ARGUMENTS: Arguments = Arguments::Hidden;

    fn spine(function: &Function<Salt>) -> Spine<'_, Salt> {
        spine(&function.body)
    }

    fn term(lowering: &mut Lowering<Salt>, expr: &Expr<Salt>) -> Term {
        if is_abstraction(expr) { lowering.lift(&spine(expr)) } else { lowering.shared_form(expr) }
    }

    fn goal(lowering: &mut Lowering<Salt>, expr: &Expr<Salt>) -> Term {
        if is_set(expr) { draw(lowering, expr) } else { lowering.term(expr) }
    }
}
