//! Checks two expressions at one type.

use cumin::Cumin;
use frontend::syntax::{self, ExprKind};
use frontend::typed::{self, Program};
use frontend::{Diagnostic, FileId, Sources, check_expression, parse};

/// Each may settle what the other leaves open, as `not` does for `id`.
pub fn check_sides(
    sources: &Sources,
    files: [FileId; 2],
    program: &Program<Cumin>,
) -> Result<[typed::Expr<Cumin>; 2], Vec<Diagnostic>> {
    let [left, right] =
        both(files.map(|file| parse::parse_expression::<Cumin>(sources, file).into_result()))?;
    let list = syntax::Expr::generated(ExprKind::List(vec![left.clone(), right.clone()], None));
    if let Some(checked) = check_expression(program, &list).value
        && let typed::ExprKind::List { items, .. } = &*checked.kind
    {
        return Ok([items[0].clone(), items[1].clone()]);
    }
    let [left, right] = both([left, right].map(|side| check_expression(program, &side).into_result()))?;
    if left.ty == right.ty {
        return Ok([left, right]);
    }
    let mismatch = Diagnostic::error("the two expressions have different types")
        .at(right.span, format!("this has the type `{}`", right.ty))
        .also(left.span, format!("this has the type `{}`", left.ty));
    Err(vec![mismatch])
}

fn both<T>(results: [Result<T, Vec<Diagnostic>>; 2]) -> Result<[T; 2], Vec<Diagnostic>> {
    match results {
        [Ok(left), Ok(right)] => Ok([left, right]),
        results => {
            Err(results.into_iter().filter_map(Result::err).flatten().filter(Diagnostic::is_error).collect())
        }
    }
}
