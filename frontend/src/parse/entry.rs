//! What was typed at a prompt: an expression or declarations, finished or not.

use nom::Finish;

use super::input::{Failure, Fence, Tokens};
use super::item::{Item, item};
use super::{expression_stream, lone_expression};
use crate::lex::{Kind, Stream};
use crate::{Dialect, Language, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    pub kind: EntryKind,
    /// False if nothing is wrong yet but more must follow.
    pub complete: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntryKind {
    Blank,
    Expression,
    Declarations,
}

pub fn classify<L: Language>(text: &str) -> Entry {
    let file = Span::NONE.file;
    let stream =
        if L::DIALECT == Dialect::Salt { expression_stream(file, text) } else { Stream::new(file, text) };
    let ran_out = |failure: Failure| {
        matches!(stream.kind(failure.position as usize), Kind::End | Kind::UnclosedComment)
    };
    let (kind, complete) = if stream.kind(0) == Kind::End {
        (EntryKind::Blank, true)
    } else if starts_with_declaration(&stream) {
        (
            EntryKind::Declarations,
            ends_with_signature::<L>(&stream).map_or_else(|it| !ran_out(it), |open| !open),
        )
    } else {
        (EntryKind::Expression, !lone_expression::<L>(&stream).is_err_and(ran_out))
    };
    Entry { kind, complete }
}

fn starts_with_declaration(stream: &Stream) -> bool {
    // Patterns count as parameters here, so that their message is the one for a definition.
    let in_head =
        |kind| matches!(kind, Kind::Lower | Kind::Upper | Kind::Number) || is_pattern_punctuation(kind);
    let after_head = stream.tokens.iter().find(|token| !in_head(token.kind));
    stream.kind(0) == Kind::Lower
        && (stream.spelling(0) == "data"
            || stream.kind(1) == Kind::HasType
            || after_head.is_some_and(|token| token.kind == Kind::Equals))
}

fn is_pattern_punctuation(kind: Kind) -> bool {
    matches!(kind, Kind::OpenParen | Kind::CloseParen | Kind::OpenBracket | Kind::CloseBracket | Kind::Comma)
}

fn ends_with_signature<L: Language>(stream: &Stream) -> Result<bool, Failure> {
    let (mut start, mut is_signature) = (0, false);
    while stream.kind(start) != Kind::End {
        let fence = Fence { column: stream.token(0).column, first: start as u32 };
        let (rest, item) = item::<L>(Tokens::new(stream, start, fence)).finish()?;
        (start, is_signature) = (rest.position(), matches!(item, Item::Signature(..)));
    }
    Ok(is_signature)
}
