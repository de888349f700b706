//! From syntax trees to text that parses back to the same trees.
//!
//! Every line break inside a declaration or an alternative is indented past its first token, as the layout rule
//! needs. Indentation stops growing at [`MAX_INDENT`]; from there on, `case` is written with braces.

mod comments;
mod declaration;
mod expression;
mod format;
mod original;
mod types;

use std::cell::Cell;

use pretty::{Arena, DocAllocator, DocBuilder};

use crate::Language;
use crate::syntax::{DataDeclaration, Declaration, Expr, Module};
use original::Original;

pub use expression::{Placement, Precedence, Shape, shape};
pub use format::format;
pub use types::parenthesised_if_function;

const WIDTH: usize = 100;
const INDENT: usize = 2;
const MAX_INDENT: usize = 32;

pub type Doc<'a> = DocBuilder<'a, Arena<'a>>;

pub struct Printer<'a> {
    arena: &'a Arena<'a>,
    indent: Cell<usize>,
    /// The text that is being formatted, if any.
    original: Option<&'a Original<'a>>,
    /// How often a comment has broken a line so far.
    comment_breaks: Cell<usize>,
    /// Whether everything is to fit on one line.
    is_flat: bool,
}

pub fn module<L: Language>(module: &Module<L>) -> String {
    let generated = if module.is_generated { "\n{-# GENERATED #-}" } else { "" };
    let pragma =
        module.prelude.iter().map(|prelude| format!("{{-# PRELUDE {} #-}}{generated}", prelude.name));
    let parts: Vec<_> =
        pragma.chain(module.declarations.iter().map(declaration)).map(|part| part + "\n").collect();
    parts.join("\n")
}

pub fn declaration<L: Language>(declaration: &Declaration<L>) -> String {
    render(None, |printer| printer.declaration(declaration))
}

pub fn data(declaration: &DataDeclaration) -> String {
    render(None, |printer| printer.data(declaration))
}

pub fn expression<L: Language>(expr: &Expr<L>) -> String {
    render(None, |printer| printer.expression(expr, Precedence::Loose))
}

/// With braces in place of layout, so that it can be typed at a prompt.
pub fn expression_on_one_line<L: Language>(expr: &Expr<L>) -> String {
    render_within(isize::MAX as usize, None, |printer| printer.expression(expr, Precedence::Loose).group())
}

fn render(original: Option<&Original>, build: impl for<'a> FnOnce(&Printer<'a>) -> Doc<'a>) -> String {
    render_within(WIDTH, original, build)
}

fn render_within(
    width: usize,
    original: Option<&Original>,
    build: impl for<'a> FnOnce(&Printer<'a>) -> Doc<'a>,
) -> String {
    let (arena, mut text) = (Arena::new(), String::new());
    let doc = build(&Printer {
        arena: &arena,
        indent: Cell::new(0),
        original,
        comment_breaks: Cell::new(0),
        is_flat: width > WIDTH,
    });
    doc.render_fmt(width, &mut text).expect("writing to a string cannot fail");
    text
}

impl<'a> Printer<'a> {
    /// Anything but tokens of the original, which go through [`Printer::code`].
    fn text(&self, text: impl Into<std::borrow::Cow<'a, str>>) -> Doc<'a> {
        self.arena.text(text)
    }

    pub fn nil(&self) -> Doc<'a> {
        self.arena.nil()
    }

    /// Indents the line breaks in what `build` makes.
    pub fn indented(&self, build: impl FnOnce() -> Doc<'a>) -> Doc<'a> {
        self.indented_by(INDENT, build)
    }

    fn indented_by(&self, step: usize, build: impl FnOnce() -> Doc<'a>) -> Doc<'a> {
        let outer = self.indent.get();
        self.indent.set((outer + step).min(MAX_INDENT));
        let doc = build();
        doc.nest((self.indent.replace(outer) - outer) as isize)
    }
}
