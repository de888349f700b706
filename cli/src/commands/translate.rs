//! `translate`, `cumin2salt`, `:translate` and `:steps`.

use cumin::Cumin;
use frontend::Span;
use frontend::typed::{Expr, ExprKind, FunctionId, Origin, Program};
use frontend::types::{Type, TypeKind};
use translate::{IllTyped, Level, Packaging};

use crate::arguments::Translate;
use crate::failure::{Failure, Fallible};
use crate::files::Destination;
use crate::interrupt;
use crate::loaded::Loaded;
use crate::terminal::{self, Palette, Tone};

impl From<IllTyped> for Failure {
    fn from(bug: IllTyped) -> Failure {
        Failure::Input(bug.to_string())
    }
}

pub(super) fn run(arguments: &Translate) -> Fallible {
    let destination = Destination::new(arguments.output.as_deref(), arguments.input.file.as_deref())?;
    let loaded = Loaded::<Cumin>::open(&arguments.input)?;
    if arguments.steps {
        return steps(&loaded, arguments.expr.as_deref(), destination);
    }
    let program = &loaded.program;
    let level = if arguments.simplify { Level::Simplified } else { Level::Literal };
    let packaging = if arguments.with_prelude { Packaging::WithPrelude } else { Packaging::WithoutPrelude };
    destination.write(&match (&arguments.expr, arguments.tighten) {
        (None, false) => translate::program(program, level, packaging)?,
        (None, true) => determinism::tighten(program, packaging)?,
        (Some(text), false) => translate::expression(program, &loaded.ask(text)?.expr, level)? + "\n",
        (Some(text), true) => determinism::tighten_expression(program, &loaded.ask(text)?.expr)? + "\n",
    })
}

/// The name of a function stands for its definition here, because its translation is only that name again.
pub(crate) fn at_prompt(loaded: &Loaded<Cumin>, text: &str) -> Fallible {
    let program = &loaded.program;
    let translation = match loaded.find_function(text) {
        Some(id) => translate::function(program, id, Level::Simplified)?,
        None => translate::expression(program, &loaded.ask(text)?.expr, Level::Simplified)?,
    };
    terminal::print_line(&Palette::of_stdout().highlight(translation.trim_end()))
}

/// The simplification of one function or expression, or else of each function of the file.
pub(crate) fn steps(loaded: &Loaded<Cumin>, text: Option<&str>, destination: Destination<'_>) -> Fallible {
    let (program, palette) = (&loaded.program, destination.palette());
    let function = |id: FunctionId| (format!("-- {}\n", program[id].name), reference(program, id));
    let subjects = match text.map(|text| (text, loaded.find_function(text))) {
        None => program
            .functions()
            .filter(|(_, it)| it.origin == Origin::User)
            .map(|(id, _)| function(id))
            .collect(),
        Some((_, Some(id))) => vec![function(id)],
        Some((text, None)) => vec![(String::new(), loaded.ask(text)?.expr)],
    };
    let indented = |code: &str| palette.highlight(&terminal::indent(code));
    let mut unwritten = String::new();
    for (index, (heading, expr)) in subjects.iter().enumerate() {
        let steps = translate::steps(program, expr);
        unwritten += if index == 0 { "" } else { "\n" };
        unwritten += &(palette.highlight(heading) + &indented(&steps.start()));
        for step in steps {
            if interrupt::flag().is_raised() {
                return Err(Failure::Interrupted);
            }
            unwritten += &format!(
                "{}\n{}",
                palette.paint(Tone::Strong, &format!("≅ {}", step.law)),
                indented(&step.result)
            );
            // Each step repeats the whole term, so there can be far more than is worth holding.
            if let Destination::StandardOutput = destination {
                destination.write(&std::mem::take(&mut unwritten))?;
            }
        }
    }
    destination.write(&unwritten)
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
