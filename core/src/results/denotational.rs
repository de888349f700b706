//! The denotational engine for both languages. CuMin has its meaning through the literal translation.

use std::any::Any;
use std::sync::Arc;

use evaluate::Lower;
use frontend::Sources;
use frontend::typed::{Expr, Program};
use frontend::value::Value;
use salt::Salt;
use search::{Search, Settings};
use translate::{Packaging, Rendering};

use crate::failure::{Failure, Fallible};
use crate::loaded::Question;

/// The maximal values at `index`. A translation declares the data types in the order of its source, so its values can
/// be printed as the source's.
pub(super) fn search<L: Lower>(
    question: &Question<L>,
    index: u32,
    settings: &Settings,
) -> Fallible<impl Search<Answer = Value> + use<L>> {
    let (program, expr) = match (question as &dyn Any).downcast_ref::<Question<Salt>>() {
        Some(question) => (question.program.clone(), question.expr.clone()),
        None => translated(question.as_cumin("translation")?)?,
    };
    Ok(salt::denotation::maximal_values(program, expr, index, settings))
}

fn translated(
    Question { program, expr, .. }: &Question<cumin::Cumin>,
) -> Fallible<(Arc<Program<Salt>>, Expr<Salt>)> {
    let mut sources = Sources::default();
    let file = sources
        .add("<translation>", translate::program(program, Rendering::Literal, Packaging::WithPrelude)?);
    let goal =
        sources.add("<translated expression>", translate::expression(program, expr, Rendering::Literal)?);
    let outcome = frontend::load(&mut sources, file, None).and_then(|program| {
        frontend::load_expression(&sources, goal, &program).map(|expr| (Arc::new(program), expr))
    });
    // The translator has checked both, but their texts may pass the limit on nesting.
    outcome
        .into_result()
        .map_err(|errors| Failure::Input(format!("in the translation, {}", errors[0].message)))
}
