//! `translate`, `cumin2salt`, `:translate` and `:steps`.

use cumin::Cumin;
use frontend::Span;
use frontend::typed::{Expr, ExprKind, FunctionId, Program};
use frontend::types::{Type, TypeKind};
use translate::{IllTyped, Packaging, Rendering};

use crate::failure::Fallible;
use crate::host::Host;
use crate::loaded::{Loaded, Question};
use crate::style::{Palette, Tone, indent};

/// How far a translation is taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Literal,
    Simplified,
    Tightened,
}

pub fn program(program: &Program<Cumin>, stage: Stage, packaging: Packaging) -> Result<String, IllTyped> {
    match stage {
        Stage::Literal => translate::program(program, Rendering::Literal, packaging),
        Stage::Simplified => translate::program(program, Rendering::Simplified, packaging),
        Stage::Tightened => determinism::tighten(program, packaging),
    }
}

pub fn expression(
    Question { program, expr, .. }: &Question<Cumin>,
    stage: Stage,
) -> Result<String, IllTyped> {
    match stage {
        Stage::Literal => translate::expression(program, expr, Rendering::Literal),
        Stage::Simplified => translate::expression(program, expr, Rendering::Simplified),
        Stage::Tightened => determinism::tighten_expression(program, expr),
    }
}

/// The name of a function stands for its definition here, because its translation is only that name again.
pub fn at_prompt(host: &dyn Host, loaded: &Loaded<Cumin>, text: &str) -> Fallible {
    let program = &loaded.program;
    let translation = match loaded.find_function(text) {
        Some(id) => {
            host.accept_generated(&loaded.sources, translate::function(program, id, Rendering::Simplified))?
        }
        None => {
            let question = loaded.ask(host, text)?;
            host.accept_generated(&question.sources, expression(&question, Stage::Simplified))?
        }
    };
    host.print_code(&format!("{}\n", translation.trim_end()))
}

/// The simplification of one function or expression, or else of each function of the file.
/// Each step repeats the whole term, so the steps go to `write` one by one.
pub fn steps(
    host: &dyn Host,
    loaded: &Loaded<Cumin>,
    text: Option<&str>,
    palette: Palette,
    write: &mut dyn FnMut(&str) -> Fallible,
) -> Fallible {
    let program = &loaded.program;
    let function = |id: FunctionId| (format!("-- {}\n", program[id].name), reference(program, id));
    let subjects = match text.map(|text| (text, loaded.find_function(text))) {
        None => loaded.own_functions().into_iter().map(function).collect(),
        Some((_, Some(id))) => vec![function(id)],
        Some((text, None)) => vec![(String::new(), loaded.ask(host, text)?.expr)],
    };
    let indented = |code: &str| palette.highlight(&indent(code));
    for (index, (heading, expr)) in subjects.iter().enumerate() {
        let steps = translate::steps(program, expr);
        let gap = if index == 0 { "" } else { "\n" };
        write(&format!("{gap}{}{}", palette.highlight(heading), indented(&steps.start())))?;
        for step in steps {
            host.check_interrupt()?;
            let law = palette.paint(Tone::Strong, &format!("≅ {}", step.law));
            write(&format!("{law}\n{}", indented(&step.result)))?;
        }
    }
    Ok(())
}

/// The function at its own type variables.
fn reference(program: &Program<Cumin>, id: FunctionId) -> Expr<Cumin> {
    let scheme = &program[id].scheme;
    let variables = scheme.variables.iter().map(|name| Type::new(TypeKind::Variable(name.clone())));
    Expr {
        span: Span::NONE,
        ty: scheme.body.clone(),
        kind: ExprKind::Function(id, variables.collect()).into(),
    }
}
