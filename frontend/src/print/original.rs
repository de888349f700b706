//! What the formatter keeps of a text besides its syntax tree: comments, blank lines, the spelling of numbers.
//!
//! The printer writes the tokens of the text in their order, apart from parentheses and some other punctuation, which
//! it drops or adds as it needs. So a comment has a fixed place: the gap between two *kept* tokens. In
//!
//! ```text
//! f ((a) -- one
//!    -- two
//!    + b)
//! ```
//!
//! the kept tokens are `f`, `a`, `+` and `b`, and both comments lie in the gap between `a` and `+`. The first *follows*
//! `a`, and the second *stands over* `+`. A cursor moves along as the printer writes, and hands out each gap's comments.

use std::cell::{Cell, RefCell};
use std::ops::Range;

use crate::lex::{Kind, Stream};
use crate::text::{advance, is_blank, is_line_end};
use crate::{Sources, Span};

pub(super) struct Original<'a> {
    sources: &'a Sources,
    stream: &'a Stream<'a>,
    is_dropped: RefCell<Vec<bool>>,
    /// For each `{`, the position of its `}`.
    closing_brace: Vec<usize>,
    comments: Vec<Comment>,
    /// The first kept token that has not been written.
    next_token: Cell<usize>,
    next_comment: Cell<usize>,
}

pub(super) struct Comment {
    pub range: Range<usize>,
    /// With `\n` for every line end.
    pub text: String,
    /// Whether code stands before it on its line. If not, it stands over the code that follows.
    pub follows_code: bool,
    /// Whether it is on a later line than the comment before it.
    pub starts_line: bool,
    pub ends_line: bool,
    column: u32,
    /// Set if it is the last line of a block, such as an alternative that was commented out: that block's indentation.
    pub indent: Cell<Option<usize>>,
}

/// How many line ends there are in `text`.
fn line_ends(text: &str) -> usize {
    text.matches(is_line_end).count() - text.matches("\r\n").count()
}

impl<'a> Original<'a> {
    pub fn new(sources: &'a Sources, stream: &'a Stream<'a>) -> Self {
        let mut is_dropped = vec![false; stream.tokens.len()];
        let mut closing_brace = vec![0; stream.tokens.len()];
        let mut open_braces = Vec::new();
        for (at, token) in stream.tokens.iter().enumerate() {
            let before = |distance: usize| at.checked_sub(distance).map(|at| stream.kind(at));
            is_dropped[at] = match token.kind {
                Kind::OpenParen | Kind::CloseParen | Kind::Semicolon => true,
                Kind::FatArrow => before(2) == Some(Kind::OpenParen) && before(1) == Some(Kind::CloseParen),
                Kind::OpenBrace => {
                    open_braces.push(at);
                    before(1) == Some(Kind::Of)
                }
                Kind::CloseBrace => open_braces.pop().is_some_and(|open| {
                    closing_brace[open] = at;
                    is_dropped[open]
                }),
                _ => false,
            };
        }
        Original {
            sources,
            stream,
            comments: comments(stream, &is_dropped),
            is_dropped: RefCell::new(is_dropped),
            closing_brace,
            next_token: Cell::new(0),
            next_comment: Cell::new(0),
        }
    }

    pub fn has_comments_left(&self) -> bool {
        self.next_comment.get() < self.comments.len()
    }

    /// The tokens of some code that the printer is about to write.
    pub fn tokens_of(&self, code: &str) -> Vec<(Kind, Range<usize>)> {
        let stream = Stream::new(self.stream.file, code);
        (0..stream.tokens.len() - 1).map(|at| (stream.kind(at), stream.span(at).range())).collect()
    }

    /// Moves past the next kept token, which the printer has written as one of this kind.
    pub fn advance(&self, written: Kind) {
        let (mut at, mut is_dropped) = (self.next_token.get(), self.is_dropped.borrow_mut());
        if written == Kind::Upper && self.stream.kind(at) == Kind::OpenBrace {
            // The type `{t}` is written `Set t`.
            is_dropped[self.closing_brace[at]] = true;
        }
        at += 1;
        while is_dropped.get(at) == Some(&true) {
            at += 1;
        }
        self.next_token.set(at);
    }

    pub fn next_kind(&self) -> Kind {
        self.stream.kind(self.next_token.get())
    }

    /// The comments before the next kept token that have not been written.
    pub fn pending(&self) -> &[Comment] {
        self.comments_before(self.stream.token(self.next_token.get()).start)
    }

    /// Likewise, with those between that token and the next.
    pub fn pending_around_token(&self) -> &[Comment] {
        let is_dropped = self.is_dropped.borrow();
        let after = (self.next_token.get() + 1..).find(|&at| is_dropped.get(at) != Some(&true));
        self.comments_before(self.stream.token(after.expect("the tokens end")).start)
    }

    fn comments_before(&self, offset: u32) -> &[Comment] {
        let rest = &self.comments[self.next_comment.get()..];
        &rest[..rest.partition_point(|comment| comment.range.start < offset as usize)]
    }

    /// Takes the pending comments: those that follow the last token, and those that stand over the next.
    pub fn take(&self) -> (&[Comment], &[Comment]) {
        let pending = self.pending();
        self.next_comment.set(self.next_comment.get() + pending.len());
        pending.split_at(following(pending))
    }

    /// A block has just been written, whose lines started in `column`. The comments directly under it that start there
    /// or further right are its last lines, and get its `indent`, unless an inner block has them.
    pub fn end_block(&self, column: u32, indent: usize) {
        let pending = self.pending();
        for comment in &pending[following(pending)..] {
            if comment.column < column || self.has_blank_line_before(comment.range.start) {
                break;
            }
            comment.indent.set(comment.indent.get().or(Some(indent)));
        }
    }

    pub fn has_blank_line_before(&self, offset: usize) -> bool {
        let before = &self.stream.text[..offset];
        line_ends(&before[before.trim_end_matches(is_blank).len()..]) > 1
    }

    pub fn spelling(&self, span: Span) -> &'a str {
        self.sources.snippet(span)
    }

    fn first_token(&self, span: Span) -> usize {
        self.stream.tokens.partition_point(|token| token.start < span.start)
    }

    pub fn column(&self, span: Span) -> u32 {
        self.stream.token(self.first_token(span)).column
    }

    pub fn is_on_one_line(&self, span: Span) -> bool {
        let line = |offset| self.sources.line_index(span.file, offset as usize);
        line(span.start) == line(span.end)
    }

    /// Whether a line begins with `span`, or with parentheses that open just before it.
    pub fn starts_line(&self, span: Span) -> bool {
        let first = self.first_token(span);
        let opening =
            self.stream.tokens[..first].iter().rev().take_while(|token| token.kind == Kind::OpenParen);
        opening.chain([&self.stream.token(first)]).any(|token| token.starts_line)
    }
}

/// How many of the comments in a gap can stay on the line of the token before them.
fn following(comments: &[Comment]) -> usize {
    let on_the_line = comments.iter().take_while(|comment| comment.follows_code);
    on_the_line.clone().position(|comment| comment.ends_line).map_or(on_the_line.count(), |last| last + 1)
}

fn comments(stream: &Stream<'_>, is_dropped: &[bool]) -> Vec<Comment> {
    let mut comments = Vec::new();
    let (mut token, mut read, mut column, mut follows_code) = (0, 0, 1, false);
    for range in &stream.comments {
        // A comment after an opening bracket that starts a line is about what comes next.
        let mut code_end = None;
        while (stream.token(token).start as usize) < range.start {
            if !is_dropped[token] || stream.kind(token).is_closing() {
                code_end = Some(stream.token(token).end as usize);
            }
            token += 1;
        }
        follows_code = (follows_code || code_end.is_some())
            && line_ends(&stream.text[code_end.unwrap_or(read)..range.start]) == 0;
        column = advance(column, &stream.text[read..range.start]);
        read = range.start;
        let text = stream.text[range.clone()].replace("\r\n", "\n").replace('\r', "\n");
        let after = &stream.text[range.end..];
        let rest = after.trim_start_matches(is_blank);
        let ends_line =
            rest.is_empty() || line_ends(&stream.text[range.start..stream.text.len() - rest.len()]) > 0;
        let previous_end = comments.last().map_or(0, |previous: &Comment| previous.range.end);
        let starts_line = line_ends(&stream.text[previous_end..range.start]) > 0;
        let indent = Cell::new(None);
        comments.push(Comment {
            range: range.clone(),
            text,
            follows_code,
            starts_line,
            ends_line,
            column,
            indent,
        });
    }
    comments
}
