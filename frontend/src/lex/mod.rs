//! From text to tokens. Lexing never fails: what fits no token becomes [`Kind::Foreign`], for the parser to explain.

mod highlight;
mod token;

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::text::{advance, is_blank, is_line_end};
use crate::{FileId, Name, Span};

pub use highlight::{Class, highlight};
pub(crate) use token::Token;
pub use token::{KEYWORDS, Kind, is_reserved};

/// The tokens and comments of one text.
pub(crate) struct Stream<'a> {
    pub file: FileId,
    pub text: &'a str,
    /// The last one is [`Kind::End`].
    pub tokens: Vec<Token>,
    pub comments: Vec<Range<usize>>,
}

impl<'a> Stream<'a> {
    pub fn new(file: FileId, text: &'a str) -> Self {
        let mut stream = Stream { file, text, tokens: Vec::new(), comments: Vec::new() };
        let (mut start, mut column, mut starts_line) = (0, 1, true);
        while start < text.len() {
            let (lexeme, length) = scan(&text[start..]);
            let end = start + length;
            match lexeme {
                Lexeme::Token(kind) => {
                    stream.tokens.push(Token {
                        kind,
                        starts_line,
                        start: start as u32,
                        end: end as u32,
                        column,
                    });
                    starts_line = false;
                    if kind == Kind::HasType {
                        stream.recognise_lambda();
                    }
                }
                Lexeme::Comment => stream.comments.push(start..end),
                Lexeme::Blank => {}
            }
            starts_line |= text[start..end].contains(is_line_end);
            column = advance(column, &text[start..end]);
            start = end;
        }
        let end = text.len() as u32;
        stream.tokens.push(Token { kind: Kind::End, starts_line: true, start: end, end, column: 0 });
        stream
    }

    /// The token at `index`, or the end.
    pub fn token(&self, index: usize) -> Token {
        self.tokens[index.min(self.tokens.len() - 1)]
    }

    pub fn kind(&self, index: usize) -> Kind {
        self.token(index).kind
    }

    pub fn span(&self, index: usize) -> Span {
        let Token { start, end, .. } = self.token(index);
        Span { file: self.file, start, end }
    }

    pub fn spelling(&self, index: usize) -> &'a str {
        &self.text[self.span(index).range()]
    }

    /// Whether nothing stands between this token and the next.
    pub fn touches_next(&self, index: usize) -> bool {
        self.token(index).end == self.token(index + 1).start
    }

    pub fn name(&self, index: usize) -> Name {
        normalise(self.spelling(index))
    }

    /// `λ` is a letter, so it starts a lambda only where a name makes no sense: before `x ::`, in an expression.
    fn recognise_lambda(&mut self) {
        let Some(variable) = self.tokens.len().checked_sub(2) else { return };
        let margin = self.tokens[0].column;
        let could_be_lambda = |at: usize| {
            let Token { kind, starts_line, column, .. } = self.tokens[at];
            let is_bound = at > 0 && matches!(self.kind(at - 1), Kind::Lambda | Kind::Let);
            // A lone expression may start with a lambda. The parser tells that from a signature.
            let is_declared = at > 0 && starts_line && column <= margin;
            kind == Kind::Lower && !is_bound && !is_declared
        };
        let named = self.kind(variable) == Kind::Lower && !self.tokens[variable].starts_line;
        if named && variable > 0 && self.spelling(variable - 1) == "λ" && could_be_lambda(variable - 1) {
            self.tokens[variable - 1].kind = Kind::Lambda;
        } else if variable > 0 && could_be_lambda(variable) {
            self.split_lambda(variable);
        }
    }

    /// Turns the name `λx` at `index` into `λ` and `x`.
    pub fn split_lambda(&mut self, index: usize) {
        let Some(rest) = self.spelling(index).strip_prefix('λ').filter(|rest| !rest.is_empty()) else {
            return;
        };
        let (Lexeme::Token(kind), _) = scan(rest) else { return };
        let whole = self.tokens[index];
        let start = whole.end - rest.len() as u32;
        self.tokens[index] = Token { kind: Kind::Lambda, end: start, ..whole };
        self.tokens
            .insert(index + 1, Token { kind, starts_line: false, start, column: whole.column + 1, ..whole });
    }
}

pub fn normalise(word: &str) -> Name {
    if word.is_ascii() { word.into() } else { word.nfc().collect::<String>().into() }
}

pub(crate) fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\'' || !c.is_ascii() && is_combining_mark(c)
}

enum Lexeme {
    Token(Kind),
    Comment,
    Blank,
}

/// What `text`, which is not empty, starts with, and its length.
fn scan(text: &str) -> (Lexeme, usize) {
    let first = text.chars().next().expect("the text is not empty");
    match first {
        _ if is_blank(first) => (Lexeme::Blank, length_while(text, is_blank)),
        _ if first.is_alphabetic() || first == '_' => {
            let length = length_while(text, continues_name);
            (Lexeme::Token(word_kind(first, &text[..length])), length)
        }
        '0'..='9' => {
            let (radix, prefix) = radix(text);
            (Lexeme::Token(Kind::Number), prefix + length_while(&text[prefix..], |c| c.is_digit(radix)))
        }
        '-' if text.starts_with("--") => (Lexeme::Comment, length_while(text, |c| !is_line_end(c))),
        '{' if text.starts_with("{-") => match block_comment_length(text) {
            Some(length) => (Lexeme::Comment, length),
            None => (Lexeme::Token(Kind::UnclosedComment), text.len()),
        },
        '"' | '`' | '\'' if !text.starts_with("```") => {
            let inside = 1 + length_while(&text[1..], |c| c != first && !is_line_end(c));
            (Lexeme::Token(Kind::Foreign), if text[inside..].starts_with(first) { inside + 1 } else { 1 })
        }
        _ => match token::SYMBOLS.iter().find(|(spelling, _)| text.starts_with(spelling)) {
            Some(&(spelling, kind)) => (Lexeme::Token(kind), spelling.len()),
            None => (Lexeme::Token(Kind::Foreign), first.len_utf8()),
        },
    }
}

fn length_while(text: &str, holds: impl Fn(char) -> bool) -> usize {
    text.find(|c| !holds(c)).unwrap_or(text.len())
}

fn word_kind(first: char, word: &str) -> Kind {
    // Capitals and title-case letters are those that lower-casing changes.
    if first.is_uppercase() || !first.is_ascii() && !first.to_lowercase().eq([first]) {
        return Kind::Upper;
    }
    KEYWORDS.iter().find(|&&(keyword, _)| keyword == word).map_or(Kind::Lower, |&(_, kind)| kind)
}

/// The base of the number that `text` starts with, and the length of the prefix that says so.
pub(crate) fn radix(text: &str) -> (u32, usize) {
    match text.as_bytes() {
        [b'0', b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit() => (16, 2),
        [b'0', b'o' | b'O', b'0'..=b'7', ..] => (8, 2),
        _ => (10, 0),
    }
}

fn block_comment_length(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (0_usize, 0);
    loop {
        match text.as_bytes().get(at..at + 2)? {
            b"{-" => (depth, at) = (depth + 1, at + 2),
            b"-}" if depth == 1 => return Some(at + 2),
            b"-}" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
}
