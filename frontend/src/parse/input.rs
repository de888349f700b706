//! The parsers' input: a place in the token stream, seen through the layout rule.
//!
//! A declaration or an alternative ends at the next token that is not to the right of its first one. So the input
//! carries a fence, and a token at or left of the fence looks like the end of the text.

use std::iter::{Copied, Enumerate};
use std::slice;

use nom::error::{ErrorKind, ParseError};
use nom::{Err, IResult, Needed, Parser};

use crate::lex::{Kind, Stream, Token};
use crate::limits::MAX_NESTING;
use crate::syntax::Identifier;
use crate::{Span, grow};

pub type Parse<'a, T> = IResult<Tokens<'a>, T, Failure>;

#[derive(Clone, Copy)]
pub struct Tokens<'a> {
    pub(super) stream: &'a Stream<'a>,
    position: u32,
    end: u32,
    fence: Fence,
    depth: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Fence {
    pub column: u32,
    /// The token that starts the declaration or alternative. It alone may stand on the fence.
    pub first: u32,
}

impl Fence {
    pub const NONE: Fence = Fence { column: 0, first: 0 };
}

/// Where parsing stopped, and what it needed there.
#[derive(Clone, Copy, Debug)]
pub struct Failure {
    pub(super) position: u32,
    pub(super) fence: Fence,
    pub(super) expected: Expected,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    Token(Kind),
    /// The counterpart of the token at this position: a closing bracket, `of` or `in`.
    Closing(Kind, u32),
    Expression,
    Type,
    Pattern,
    /// The `->` after a pattern.
    PatternEnd,
    Variable,
    TypeName,
    Constructor,
    Constraint,
    Declaration,
    /// A parameter, or the `=` after them.
    Parameter,
    /// `=` or `::` after `let x`.
    LetBinding,
    /// The `::` after `\x`.
    LambdaType,
    /// The end of the declaration or lone expression.
    End,
    /// Anything but the argument of a type variable.
    NoTypeArgument,
    /// Anything but a second `==`.
    NoComparison,
    LessNesting,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(stream: &'a Stream<'a>, position: usize, fence: Fence) -> Self {
        Tokens { stream, position: position as u32, end: stream.tokens.len() as u32 - 1, fence, depth: 0 }
    }

    pub(super) fn position(self) -> usize {
        self.position as usize
    }

    /// The next token, whatever its column.
    pub(super) fn raw(self) -> Token {
        self.stream.token(self.position())
    }

    pub fn peek(self) -> Kind {
        let token = self.raw();
        let inside = token.column > self.fence.column || self.position == self.fence.first;
        if inside && self.position < self.end { token.kind } else { Kind::End }
    }

    pub(super) fn spelling(self) -> &'a str {
        self.stream.spelling(self.position())
    }

    pub fn skip(self) -> Self {
        Tokens { position: self.position + 1, ..self }
    }

    /// From the next token to the last one that was consumed to reach `rest`.
    pub(super) fn span_to(self, rest: Tokens) -> Span {
        self.stream.span(self.position()).to(self.stream.span(rest.position() - 1))
    }

    pub(super) fn failure(self, expected: Expected) -> Failure {
        Failure { position: self.position, fence: self.fence, expected }
    }

    /// Fails, but lets another parser try.
    pub fn decline<T>(self, expected: Expected) -> Parse<'a, T> {
        Err(Err::Error(self.failure(expected)))
    }

    /// Fails for good.
    pub fn fail<T>(self, expected: Expected) -> Parse<'a, T> {
        Err(Err::Failure(self.failure(expected)))
    }

    pub(super) fn fenced<T>(self, fence: Fence, parser: impl FnOnce(Self) -> Parse<'a, T>) -> Parse<'a, T> {
        let (rest, value) = parser(Tokens { fence, ..self })?;
        Ok((Tokens { fence: self.fence, ..rest }, value))
    }

    /// Runs `parser` one level of nesting deeper.
    pub(super) fn nested<T>(self, parser: impl FnOnce(Self) -> Parse<'a, T>) -> Parse<'a, T> {
        if self.depth > MAX_NESTING {
            return self.fail(Expected::LessNesting);
        }
        let (rest, value) = grow(|| parser(Tokens { depth: self.depth + 1, ..self }))?;
        Ok((Tokens { depth: self.depth, ..rest }, value))
    }

    fn remaining(&self) -> &'a [Token] {
        &self.stream.tokens[self.position()..self.end as usize]
    }
}

pub fn token<'a>(kind: Kind) -> impl Fn(Tokens<'a>) -> Parse<'a, ()> {
    move |input| {
        if input.peek() == kind { Ok((input.skip(), ())) } else { input.decline(Expected::Token(kind)) }
    }
}

/// Makes `parser` the only way on.
pub fn expect<'a, T>(
    expected: Expected,
    mut parser: impl Parser<Tokens<'a>, Output = T, Error = Failure>,
) -> impl FnMut(Tokens<'a>) -> Parse<'a, T> {
    move |input| match parser.parse(input) {
        Err(Err::Error(_)) => input.fail(expected),
        result => result,
    }
}

pub fn require<'a>(kind: Kind) -> impl FnMut(Tokens<'a>) -> Parse<'a, ()> {
    expect(Expected::Token(kind), token(kind))
}

/// Requires the token that closes what the first token of `opening` opened.
pub fn closing<'a>(kind: Kind, opening: Tokens<'a>) -> impl FnMut(Tokens<'a>) -> Parse<'a, ()> {
    expect(Expected::Closing(kind, opening.position), token(kind))
}

pub(super) fn name<'a>(kind: Kind) -> impl Fn(Tokens<'a>) -> Parse<'a, Identifier> {
    move |input| {
        let (rest, ()) = token(kind)(input)?;
        Ok((rest, Identifier { name: input.stream.name(input.position()), span: input.span_to(rest) }))
    }
}

/// The name that a `let` or a lambda binds.
pub fn variable(input: Tokens<'_>) -> Parse<'_, Identifier> {
    expect(Expected::Variable, name(Kind::Lower))(input)
}

/// Items between commas, from the opening bracket that `input` starts with to its `close`.
pub(super) fn bracketed<'a, T>(
    input: Tokens<'a>,
    item: impl Fn(Tokens<'a>) -> Parse<'a, T>,
    close: Kind,
) -> Parse<'a, Vec<T>> {
    if input.skip().peek() == close {
        return Ok((input.skip().skip(), Vec::new()));
    }
    let items = nom::multi::separated_list1(token(Kind::Comma), item);
    nom::sequence::terminated(items, closing(close, input)).parse(input.skip())
}

impl<'a> ParseError<Tokens<'a>> for Failure {
    fn from_error_kind(input: Tokens<'a>, _: ErrorKind) -> Self {
        input.failure(Expected::End)
    }

    fn append(_: Tokens<'a>, _: ErrorKind, other: Self) -> Self {
        other
    }
}

impl<'a> nom::Input for Tokens<'a> {
    type Item = Kind;
    type Iter = std::iter::Map<Copied<slice::Iter<'a, Token>>, fn(Token) -> Kind>;
    type IterIndices = Enumerate<Self::Iter>;

    fn input_len(&self) -> usize {
        (self.end - self.position) as usize
    }

    fn take(&self, count: usize) -> Self {
        Tokens { end: self.position + count as u32, ..*self }
    }

    fn take_from(&self, count: usize) -> Self {
        Tokens { position: self.position + count as u32, ..*self }
    }

    fn take_split(&self, count: usize) -> (Self, Self) {
        (self.take_from(count), self.take(count))
    }

    fn position<P: Fn(Kind) -> bool>(&self, predicate: P) -> Option<usize> {
        self.iter_elements().position(predicate)
    }

    fn iter_elements(&self) -> Self::Iter {
        self.remaining().iter().copied().map(|token| token.kind)
    }

    fn iter_indices(&self) -> Self::IterIndices {
        self.iter_elements().enumerate()
    }

    fn slice_index(&self, count: usize) -> Result<usize, Needed> {
        if count <= self.input_len() { Ok(count) } else { Err(Needed::new(count - self.input_len())) }
    }
}
