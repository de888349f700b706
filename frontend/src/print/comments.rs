//! What the formatter keeps of a text besides its syntax tree: comments, blank lines, the spelling of numbers.
//!
//! The printer takes the comments in order. Each comes out before the next thing that follows it in the text, or at
//! the end of the line before, if that is where it was.

use std::cell::Cell;
use std::ops::Range;

use pretty::DocAllocator;

use super::{Doc, Printer};
use crate::lex::{Kind, Stream};
use crate::syntax::Function;
use crate::text::{is_blank, is_line_end};
use crate::{Language, Sources, Span};

pub(super) struct Original<'a> {
    sources: &'a Sources,
    stream: &'a Stream<'a>,
    comments: Vec<Comment>,
    next: Cell<usize>,
}

pub(super) struct Comment {
    pub range: Range<usize>,
    /// With `\n` for every line end.
    pub text: String,
    /// Its start, or that of the parentheses that open just before it, which the printer may drop.
    anchor: u32,
    /// Whether it follows code and ends the line.
    is_trailing: bool,
    is_inline: bool,
}

/// How many line ends there are in `blanks`.
fn line_ends(blanks: &str) -> usize {
    blanks.matches(is_line_end).count() - blanks.matches("\r\n").count()
}

impl<'a> Original<'a> {
    pub fn new(sources: &'a Sources, stream: &'a Stream<'a>) -> Self {
        let mut original = Original { sources, stream, comments: Vec::new(), next: Cell::new(0) };
        let (mut token, mut parentheses) = (0, None);
        for range in &stream.comments {
            while (stream.token(token).start as usize) < range.start {
                let opens = stream.kind(token) == Kind::OpenParen;
                parentheses = opens.then(|| parentheses.unwrap_or(stream.token(token).start));
                token += 1;
            }
            let text = stream.text[range.clone()].replace("\r\n", "\n").replace('\r', "\n");
            let after = &stream.text[range.end..];
            let rest = after.trim_start_matches(is_blank);
            let ends_line = rest.is_empty() || line_ends(&after[..after.len() - rest.len()]) > 0;
            let is_trailing = ends_line && token > 0 && original.line_ends_before(range.start) == 0;
            let (anchor, is_inline) =
                (parentheses.unwrap_or(range.start as u32), !ends_line && !text.contains('\n'));
            original.comments.push(Comment { range: range.clone(), text, anchor, is_trailing, is_inline });
        }
        original
    }

    /// The line ends in the blanks before `offset`.
    pub fn line_ends_before(&self, offset: usize) -> usize {
        let before = &self.stream.text[..offset];
        line_ends(&before[before.trim_end_matches(is_blank).len()..])
    }

    pub fn spelling(&self, span: Span) -> &'a str {
        self.sources.snippet(span)
    }

    /// The name that starts the definition of `function`.
    pub fn definition<L: Language>(&self, function: &Function<L>) -> Span {
        let after_signature =
            self.stream.tokens.partition_point(|token| token.start < function.signature.body.span.end);
        let name = (after_signature..).find(|&at| matches!(self.stream.kind(at), Kind::Lower | Kind::End));
        self.stream.span(name.expect("the stream has an end"))
    }

    fn peek(&self, before: u32) -> Option<&Comment> {
        self.comments.get(self.next.get()).filter(|comment| comment.anchor <= before)
    }

    pub fn take(&self, before: u32) -> Option<&Comment> {
        self.peek(before).inspect(|_| self.next.set(self.next.get() + 1))
    }

    pub fn take_trailing(&self, before: u32) -> Option<&Comment> {
        self.peek(before).filter(|comment| comment.is_trailing).and_then(|_| self.take(before))
    }
}

impl<'a> Printer<'a> {
    pub(super) fn was_on_one_line(&self, span: Span) -> bool {
        self.original.is_some_and(|original| {
            let line = |offset| original.sources.line_index(span.file, offset as usize);
            line(span.start) == line(span.end)
        })
    }

    /// Whether a line began with `next`, or with parentheses that open just before it.
    pub fn started_line(&self, next: Span) -> bool {
        self.original.is_some_and(|Original { stream, .. }| {
            let first = stream.tokens.partition_point(|token| token.start < next.start);
            let opening =
                stream.tokens[..first].iter().rev().take_while(|token| token.kind == Kind::OpenParen);
            opening.chain([&stream.token(first)]).any(|token| token.starts_line)
        })
    }

    pub(super) fn has_comments(&self, next: Span) -> bool {
        self.original.is_some_and(|original| original.peek(next.start).is_some())
    }

    /// The comments before `next`.
    pub fn comments(&self, next: Span) -> Doc<'a> {
        self.leading(next, |comment| comment.is_inline)
    }

    /// The comments before `next`, which must be the first thing on its line.
    pub(super) fn comment_lines(&self, next: Span) -> Doc<'a> {
        self.leading(next, |_| false)
    }

    fn leading(&self, next: Span, stays_in_line: impl Fn(&Comment) -> bool) -> Doc<'a> {
        let comments = std::iter::from_fn(|| self.original?.take(next.start));
        comments.fold(self.nil(), |doc, comment| {
            doc + self.text(&comment.text)
                + if stays_in_line(comment) { self.text(" ") } else { self.hard_line() }
        })
    }

    /// The comments before the closing bracket at `end`.
    pub(super) fn closing_comments(&self, end: Span) -> Doc<'a> {
        if self.has_comments(end) {
            self.break_before(end, true) + self.comment_lines(end)
        } else {
            self.nil()
        }
    }

    /// A place to break the line before `next`, with the comment that ended the line there.
    pub fn break_before(&self, next: Span, is_forced: bool) -> Doc<'a> {
        match self.original.and_then(|original| original.take_trailing(next.start)) {
            Some(comment) => {
                // It counts as taking no room, so that a long comment does not break up the code before it.
                let text = self.arena.alloc(pretty::Doc::BorrowedText(&comment.text));
                let space = self.arena.alloc(pretty::Doc::BorrowedText(" "));
                let roomless = |text| pretty::DocBuilder(self.arena, pretty::Doc::RenderLen(0, text).into());
                roomless(space) + roomless(text) + self.hard_line()
            }
            None if is_forced => self.hard_line(),
            None => self.line(),
        }
    }
}
