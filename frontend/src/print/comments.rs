//! Writes tokens and the space between them, and with that the comments of the text that is being formatted.
//!
//! A comment is written at the first place in its gap where the printer could put a space. So every token and every
//! line break goes through these functions, in the order of the text.

use pretty::DocAllocator;

use super::original::{Comment, Original};
use super::{Doc, INDENT, Printer};
use crate::Span;
use crate::lex::Kind;

/// Where an operator or a separator stands when its operands are on different lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stands {
    AtLineEnd,
    AtLineStart,
}

fn breaks_line(comments: &[Comment]) -> bool {
    comments.iter().any(|comment| comment.ends_line || !comment.follows_code)
}

impl<'a> Printer<'a> {
    /// Tokens on one line, unless a comment between them ends it.
    pub fn code(&self, code: impl Into<std::borrow::Cow<'a, str>>) -> Doc<'a> {
        let code = code.into();
        let Some(original) = self.commented() else { return self.text(code) };
        let (mut doc, mut written) = (self.nil(), 0);
        for (kind, range) in original.tokens_of(&code) {
            if kind != Kind::CloseParen {
                doc += self.gap(self.text(code[written..range.start].to_owned()), INDENT);
            }
            if !matches!(kind, Kind::OpenParen | Kind::CloseParen) {
                original.advance(kind);
            }
            written = range.end;
            doc += code[range].to_owned();
        }
        doc
    }

    /// A space, unless a comment ends the line.
    pub(super) fn space(&self) -> Doc<'a> {
        self.gap(self.text(" "), INDENT)
    }

    /// No space, unless there is a comment. After one that ends the line, the next is indented by `step` more.
    pub(super) fn touching(&self, step: usize) -> Doc<'a> {
        self.gap(self.nil(), step)
    }

    /// A space if the enclosing group fits on the line, or else a line break.
    pub fn line(&self) -> Doc<'a> {
        self.gap(self.arena.line(), 0)
    }

    /// A line break, or if it is not forced, the same as [`Printer::line`].
    pub fn line_break(&self, is_forced: bool) -> Doc<'a> {
        self.gap(if is_forced { self.arena.hardline() } else { self.arena.line() }, 0)
    }

    /// A space if the next words fit on the line, or else an indented line break.
    pub fn soft_line(&self) -> Doc<'a> {
        self.gap((self.arena.hardline() + " ".repeat(INDENT)).flat_alt(" ").group(), INDENT)
    }

    /// The break before a token whose column matters, so that no comment may stand before it on its line.
    pub(super) fn aligned_break(&self, is_forced: bool) -> Doc<'a> {
        let plain = if is_forced { self.arena.hardline() } else { self.arena.line() };
        self.gap_with(plain, 0, |_| true)
    }

    /// An operator with a place to break the line on one side of it: where it `stands`, or where a comment breaks it.
    pub(super) fn infix(&self, operator: &'a str, stands: Stands, line: impl FnOnce() -> Doc<'a>) -> Doc<'a> {
        let (before, after) = self.commented().map_or((false, false), |original| {
            let (before, after) = original.pending_around_token().split_at(original.pending().len());
            (breaks_line(before), breaks_line(after))
        });
        let space = |is_broken: bool| match operator {
            "," if !is_broken => self.touching(0),
            _ => self.gap(self.text(" "), 0),
        };
        if before || stands == Stands::AtLineStart && !after {
            line() + self.code(operator) + space(true)
        } else {
            space(false) + self.code(operator) + line()
        }
    }

    /// Whether a comment will break the line before the next token.
    pub(super) fn must_break(&self) -> bool {
        self.commented().is_some_and(|original| breaks_line(original.pending()))
    }

    /// Keeps the comments under the last line of a block that has just been written, and that began with `first`.
    pub(super) fn end_block(&self, first: Span) {
        if let Some(original) = self.commented() {
            original.end_block(original.column(first), self.indent.get());
        }
    }

    pub(super) fn was_on_one_line(&self, span: Span) -> bool {
        self.is_flat || self.original.is_some_and(|original| original.is_on_one_line(span))
    }

    /// Whether a line began with `next`, or with parentheses that open just before it.
    pub fn started_line(&self, next: Span) -> bool {
        self.original.is_some_and(|original| original.starts_line(next))
    }

    fn commented(&self) -> Option<&'a Original<'a>> {
        self.original.filter(|original| original.has_comments_left())
    }

    fn gap(&self, plain: Doc<'a>, step: usize) -> Doc<'a> {
        self.gap_with(plain, step, |comment| comment.ends_line)
    }

    /// The pending comments, with `plain` after them if none breaks the line, and else a break indented by `step`.
    fn gap_with(&self, plain: Doc<'a>, step: usize, has_own_line: impl Fn(&Comment) -> bool) -> Doc<'a> {
        let Some(original) = self.commented().filter(|original| !original.pending().is_empty()) else {
            return plain;
        };
        let is_broken = self.must_break();
        let (following, above) = original.take();
        let mut doc = following.iter().fold(self.nil(), |doc, comment| doc + self.following(comment));
        if !is_broken {
            let touches = original.next_kind().is_closing() || original.next_kind() == Kind::Comma;
            return doc + if matches!(*plain, pretty::Doc::Nil) && !touches { self.text(" ") } else { plain };
        }
        self.comment_breaks.set(self.comment_breaks.get() + 1);
        let line_break = |indent: Option<usize>| {
            let step = indent.map_or(step as isize, |indent| indent as isize - self.indent.get() as isize);
            // A line break takes the indentation of what follows it, so something must follow inside the nesting.
            let nothing = pretty::DocBuilder(self.arena, pretty::Doc::BorrowedText("").into());
            (self.arena.hardline() + nothing).nest(step)
        };
        let mut is_line_over = true;
        for comment in above {
            let indent = comment.indent.get().filter(|_| has_own_line(comment));
            doc += if is_line_over || comment.starts_line { line_break(indent) } else { self.text(" ") }
                + self.text(&comment.text);
            is_line_over = has_own_line(comment);
        }
        doc + if is_line_over { line_break(None) } else { self.text(" ") }
    }

    /// One that ends the line counts as taking no room, so that a long comment does not break up the code before it.
    fn following(&self, comment: &'a Comment) -> Doc<'a> {
        let piece = |text: &'a str| match comment.ends_line {
            true => {
                let text = self.arena.alloc(pretty::Doc::BorrowedText(text));
                pretty::DocBuilder(self.arena, pretty::Doc::RenderLen(0, text).into())
            }
            false => self.text(text),
        };
        piece(" ") + piece(&comment.text)
    }
}
