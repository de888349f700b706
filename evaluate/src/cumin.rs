//! Lowers CuMin, which is nearly the core language already.

use cumin::{Cumin, Typed};
use frontend::typed::{Expr, ExprKind, Function};
use machine::core::{self, Arguments, Term};

use crate::lower::{Lower, Lowering, Spine};
use crate::symbols::Input;

impl Lower for Cumin {
    const ARGUMENTS: Arguments = Arguments::Shown;

    fn spine(function: &Function<Cumin>) -> Spine<'_, Cumin> {
        let parameters = function.parameters.iter().map(|binder| (Input::Argument, Some(binder))).collect();
        Spine { parameters, body: &function.body, finish: Cumin::term }
    }

    fn term(lowering: &mut Lowering<Cumin>, expr: &Expr<Cumin>) -> Term {
        let (variable, bound, body) = match &*expr.kind {
            ExprKind::Own(Typed::Let { variable, bound, body }) => (variable, lowering.term(bound), body),
            ExprKind::Own(Typed::Free { variable, body }) => {
                (variable, core::Expr::Free(lowering.descriptor(&variable.ty)).into(), body)
            }
            _ => return lowering.shared_form(expr),
        };
        core::Expr::Let(lowering.bind(variable), bound, lowering.term(body)).into()
    }
}
