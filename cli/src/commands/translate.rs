//! `translate` and `cumin2salt`.

use ::translate::Packaging;
use cumin::Cumin;
use cumin_core::reports::translate::{self, Stage};
use cumin_core::{Fallible, Loaded};

use crate::arguments::Translate;
use crate::files::{self, Destination};
use crate::terminal::TERMINAL;

pub(super) fn run(arguments: &Translate) -> Fallible {
    let destination = Destination::new(arguments.output.as_deref(), arguments.input.file.as_deref())?;
    let loaded = files::open::<Cumin>(&arguments.input)?;
    if arguments.steps {
        return steps(&loaded, arguments.expr.as_deref(), destination);
    }
    let stage = match (arguments.tighten, arguments.simplify) {
        (true, _) => Stage::Tightened,
        (false, true) => Stage::Simplified,
        (false, false) => Stage::Literal,
    };
    let packaging = if arguments.with_prelude { Packaging::WithPrelude } else { Packaging::WithoutPrelude };
    destination.write(&match &arguments.expr {
        None => TERMINAL
            .accept_generated(&loaded.sources, translate::program(&loaded.program, stage, packaging))?,
        Some(text) => {
            let question = loaded.ask(TERMINAL, text)?;
            TERMINAL.accept_generated(&question.sources, translate::expression(&question, stage))? + "\n"
        }
    })
}

/// A file is written whole, but standard output gets each step at once.
fn steps(loaded: &Loaded<Cumin>, text: Option<&str>, destination: Destination<'_>) -> Fallible {
    let mut unwritten = String::new();
    translate::steps(TERMINAL, loaded, text, destination.palette(), &mut |step| match destination {
        Destination::StandardOutput => destination.write(step),
        Destination::File(_) => {
            unwritten += step;
            Ok(())
        }
    })?;
    destination.write(&unwritten)
}
