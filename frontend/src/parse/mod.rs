//! From tokens to syntax trees, with `nom`. The grammar needs one token of lookahead, so a parser that has consumed
//! a token fails for good, and the place where it stopped is the place to explain.

mod entry;
mod explain;
mod expression;
mod foreign;
mod input;
mod item;
mod layout;
mod module;
mod slips;
mod symbols;
mod types;

use nom::Finish;

use crate::lex::Stream;
use crate::limits::{MAX_NESTING, in_thousands};
use crate::syntax::{Expr, Module};
use crate::{Diagnostic, FileId, Language, Outcome, Sources, Span};
use explain::Fault;
use input::Fence;

pub use crate::lex::Kind;
pub use entry::{Entry, EntryKind, classify};
pub use expression::{chain, equality, expression};
pub(crate) use foreign::keyword as foreign_keyword;
pub use input::{Expected, Failure, Parse, Tokens, closing, expect, require, token, variable};
pub(crate) use item::Definition;
pub(crate) use module::{Damage, Parsed, module};
pub use types::{applied_type, instantiation, ty};

pub fn parse_module<L: Language>(sources: &Sources, file: FileId) -> Outcome<Module<L>> {
    module(&Stream::new(file, sources.text(file))).into_outcome()
}

pub fn parse_expression<L: Language>(sources: &Sources, file: FileId) -> Outcome<Expr<L>> {
    let stream = expression_stream(file, sources.text(file));
    if let Some(error) = excessive_nesting(&stream) {
        return Outcome::failure(error);
    }
    match lone_expression(&stream) {
        Ok(expr) => Outcome::new(expr, Vec::new()),
        Err(failure) => Outcome::failure(
            Fault { stream: &stream, dialect: L::DIALECT, start: 0, margin: 0, failure }.explain(),
        ),
    }
}

impl<L: Language> Parsed<L> {
    pub fn into_outcome(mut self) -> Outcome<Module<L>> {
        self.errors.extend(self.damage.unsigned.iter().map(|definition| definition.missing_signature(None)));
        Outcome::new(self.module, self.errors)
    }
}

fn expression_stream(file: FileId, text: &str) -> Stream<'_> {
    let mut stream = Stream::new(file, text);
    if stream.kind(1) == Kind::HasType {
        stream.split_lambda(0);
    }
    stream
}

fn lone_expression<L: Language>(stream: &Stream) -> Result<Expr<L>, Failure> {
    let (rest, expr) = expression(Tokens::new(stream, 0, Fence::NONE)).finish()?;
    if rest.peek() == Kind::End { Ok(expr) } else { Err(rest.failure(Expected::End)) }
}

/// Finds too many open brackets without the cost of parsing up to them.
fn excessive_nesting(stream: &Stream) -> Option<Diagnostic> {
    let mut depth = 0_u32;
    let at = stream.tokens.iter().position(|token| {
        depth = (depth + u32::from(token.kind.is_opening())).saturating_sub(token.kind.is_closing().into());
        depth > MAX_NESTING
    })?;
    Some(too_deep(stream.span(at)))
}

fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(format!("the nesting here passes the limit of {} levels", in_thousands(MAX_NESTING)))
        .at(span, "")
        .help("move inner parts into functions of their own")
}
