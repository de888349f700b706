//! Tokens as a highlighter sees them.

use std::ops::Range;

use super::{Kind, Stream};
use crate::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Keyword,
    /// A constructor or a type.
    Constructor,
    Variable,
    Number,
    Operator,
    Bracket,
    Comment,
    Invalid,
}

/// Everything in `text` but its blanks, in order.
pub fn highlight(text: &str) -> Vec<(Range<usize>, Class)> {
    let stream = Stream::new(Span::NONE.file, text);
    let tokens = (0..stream.tokens.len() - 1).map(|at| (stream.span(at).range(), class(&stream, at)));
    let mut pieces: Vec<_> = stream.comments.iter().map(|range| (range.clone(), Class::Comment)).collect();
    pieces.extend(tokens);
    pieces.sort_by_key(|(range, _)| range.start);
    pieces
}

fn class(stream: &Stream, at: usize) -> Class {
    match stream.kind(at) {
        Kind::Lower if stream.token(at).starts_line && stream.spelling(at) == "data" => Class::Keyword,
        Kind::Lower => Class::Variable,
        Kind::Upper => Class::Constructor,
        Kind::Number => Class::Number,
        Kind::UnclosedComment => Class::Comment,
        Kind::Foreign => Class::Invalid,
        kind if kind.is_keyword() => Class::Keyword,
        kind if kind.is_opening() || kind.is_closing() => Class::Bracket,
        _ => Class::Operator,
    }
}
