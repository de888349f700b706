//! The translation from CuMin to SaLT (chapter 4).
//!
//! `rules` makes nameless [`term`]s, `simplify` rewrites them, and `write` names, checks and prints them.

#![doc(hidden)]

mod interface;
mod naming;
mod rules;
mod simplify;
pub mod term;
mod write;

use cumin::Cumin;
use frontend::typed::{Expr, ExprKind, FunctionId, Origin, Program};
use frontend::types::Type;
use frontend::{Prelude, print};

pub use interface::{Interface, Signature};
pub use rules::{translate_expression, translate_function};
use simplify::Rewrites;
pub use simplify::{Law, simplify, simplify_open};
use term::Term;
pub use write::{Checked, IllTyped};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rendering {
    /// Figure 4.2 and nothing else.
    Literal,
    Simplified,
}

impl Rendering {
    fn finish(self, term: Term) -> Term {
        match self {
            Rendering::Literal => term,
            Rendering::Simplified => simplify(&term),
        }
    }
}

/// Whether a translated file has its own copy of the prelude.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Packaging {
    WithoutPrelude,
    WithPrelude,
}

impl Packaging {
    /// The prelude that the translation of `program` runs with.
    pub fn prelude(self, program: &Program<Cumin>) -> Prelude {
        match self {
            Packaging::WithoutPrelude => program.prelude,
            Packaging::WithPrelude => Prelude::None,
        }
    }

    pub fn includes(self, origin: Origin) -> bool {
        self == Packaging::WithPrelude || origin == Origin::User
    }
}

/// The text of a SaLT file.
pub fn program(
    program: &Program<Cumin>,
    rendering: Rendering,
    packaging: Packaging,
) -> Result<String, IllTyped> {
    let interface = Interface::of(program);
    let included = program.functions().filter(|(_, function)| packaging.includes(function.origin));
    let definitions =
        included.map(|(id, function)| (id, rendering.finish(translate_function(&interface, function))));
    Ok(interface.module(packaging.prelude(program), definitions)?.text())
}

/// The signature and definition of one function.
pub fn function(program: &Program<Cumin>, id: FunctionId, rendering: Rendering) -> Result<String, IllTyped> {
    let interface = Interface::of(program);
    let term = rendering.finish(translate_function(&interface, &program[id]));
    interface.check_alone(&interface[id], &term)?;
    Ok(print::declaration(&interface.declaration(&interface[id], &term)))
}

/// The text of a SaLT expression, which runs against any translation of the program.
pub fn expression(
    program: &Program<Cumin>,
    expression: &Expr<Cumin>,
    rendering: Rendering,
) -> Result<String, IllTyped> {
    let interface = Interface::of(program);
    let term = rendering.finish(translate_expression(&interface, expression));
    interface.checked_expression(&term, Type::set(interface.ty(&expression.ty))).map_err(
        |fault| match fault {
            IllTyped::TypeTooLarge(_) => IllTyped::TypeTooLarge(expression.span),
            internal @ IllTyped::Internal(_) => internal,
        },
    )
}

/// The simplification of an expression, or of a function's definition if the expression only names one.
pub fn steps(program: &Program<Cumin>, expression: &Expr<Cumin>) -> Steps {
    let interface = Interface::of(program);
    let start = match &*expression.kind {
        ExprKind::Function(id, _) => translate_function(&interface, &program[*id]),
        _ => translate_expression(&interface, expression),
    };
    Steps { interface, rewrites: Rewrites::of(start.clone()), start }
}

pub struct Steps {
    interface: Interface,
    start: Term,
    rewrites: Rewrites,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub law: Law,
    pub result: String,
}

impl Steps {
    /// The literal translation.
    pub fn start(&self) -> String {
        print::expression(&self.interface.syntax(&self.start))
    }
}

impl Iterator for Steps {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        let (law, term) = self.rewrites.next()?;
        Some(Step { law, result: print::expression(&self.interface.syntax(&term)) })
    }
}
