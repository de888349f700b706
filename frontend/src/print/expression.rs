//! The layout of the expressions that both languages have.

use super::{Doc, INDENT, MAX_INDENT, Printer};
use crate::syntax::{Alternative, Expr, ExprKind, Instantiation, Pattern};
use crate::{Language, Span, grow};

/// From the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    /// `>>=`, and the forms that reach as far to the right as they can.
    Loose,
    Equality,
    Sum,
    Application,
    Atom,
}

/// Where an expression that takes several lines starts, after a `=` or `->`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placement {
    NextLine,
    /// For a form that indents all its further lines itself.
    SameLine,
    /// Likewise, but only if its first words fit.
    SameLineIfRoom,
}

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub precedence: Precedence,
    pub placement: Placement,
}

pub fn shape<L: Language>(expr: &Expr<L>) -> Shape {
    let precedence = match &*expr.kind {
        ExprKind::Own(form) => return L::shape(form),
        ExprKind::Case(..) => return Shape { precedence: Precedence::Loose, placement: Placement::SameLine },
        ExprKind::Equal(..) => Precedence::Equality,
        ExprKind::Plus(..) => Precedence::Sum,
        ExprKind::Apply(..) => Precedence::Application,
        _ => Precedence::Atom,
    };
    Shape { precedence, placement: Placement::NextLine }
}

impl<'a> Printer<'a> {
    /// In parentheses if it binds less tightly than `context`.
    pub fn expression<L: Language>(&self, expr: &Expr<L>, context: Precedence) -> Doc<'a> {
        let comments = self.comments(expr.span);
        let doc = || grow(|| self.bare(expr));
        comments + if shape(expr).precedence < context { self.text("(") + doc() + ")" } else { doc() }
    }

    /// What follows a `=` or `->`, with the space or line break before it.
    pub fn hanging<L: Language>(&self, body: &Expr<L>) -> Doc<'a> {
        let doc = || self.expression(body, Precedence::Loose);
        match self.placement(body) {
            Placement::SameLine => self.text(" ") + doc(),
            Placement::SameLineIfRoom => self.soft_line() + doc(),
            Placement::NextLine => self.indented(|| self.break_before(body.span, false) + doc()).group(),
        }
    }

    /// `{inner}`
    pub fn braced<L: Language>(&self, inner: &Expr<L>) -> Doc<'a> {
        // `{` and `--` would open a block comment.
        let open = self.text(if self.has_comments(inner.span) { "{ " } else { "{" });
        let doc = || self.expression(inner, Precedence::Loose);
        open + if self.placement(inner) == Placement::NextLine { self.indented_by(1, doc) } else { doc() }
            + "}"
    }

    fn placement<L: Language>(&self, expr: &Expr<L>) -> Placement {
        if self.has_comments(expr.span) { Placement::NextLine } else { shape(expr).placement }
    }

    /// `name<:types:>`
    pub fn instantiated(&self, name: &str, types: &Instantiation) -> Doc<'a> {
        self.text(match types {
            None => name.into(),
            Some(types) => {
                format!("{name}<:{}:>", types.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "))
            }
        })
    }

    /// `first`, and each of `others` after `operator`: on one line, or else each on its own.
    pub fn operands<L: Language>(
        &self,
        first: &Expr<L>,
        operator: &'a str,
        others: &[&Expr<L>],
        context: Precedence,
    ) -> Doc<'a> {
        let first = self.expression(first, context);
        let operand = |doc, other: &&Expr<L>| {
            doc + self.break_before(other.span, false)
                + self.comments(other.span)
                + operator
                + self.expression(other, context)
        };
        (first + self.indented(|| others.iter().fold(self.nil(), operand))).group()
    }

    fn bare<L: Language>(&self, expr: &Expr<L>) -> Doc<'a> {
        match &*expr.kind {
            ExprKind::Variable(name, types) | ExprKind::Constructor(name, types) => {
                self.instantiated(&name.name, types)
            }
            ExprKind::Failed(types) => self.instantiated("failed", types),
            ExprKind::Nat(number) => match self.original {
                Some(original) => self.text(original.spelling(expr.span)),
                None => self.text(number.to_string()),
            },
            ExprKind::List(items, types) => self.list(items, expr.span) + self.instantiated("]", types),
            ExprKind::Apply(..) => {
                let (function, arguments) = expr.spine();
                self.operands(function, "", &arguments, Precedence::Atom)
            }
            ExprKind::Plus(..) => {
                let (first, others) = expr.chain(ExprKind::as_sum);
                self.operands(first, "+ ", &others, Precedence::Application)
            }
            ExprKind::Equal(left, right) => self.operands(left, "== ", &[right], Precedence::Sum),
            ExprKind::Case(scrutinee, alternatives) => self.case(scrutinee, alternatives, expr.span),
            ExprKind::Own(form) => L::print_form(self, form),
        }
    }

    /// Without the closing bracket. Items of one word fill the lines; others get a line each.
    fn list<L: Language>(&self, items: &[Expr<L>], span: Span) -> Doc<'a> {
        let is_word = |item: &Expr<L>| {
            matches!(*item.kind, ExprKind::Nat(_) | ExprKind::Variable(..) | ExprKind::Constructor(..))
        };
        let (fills, end) = (items.iter().all(is_word), Span { start: span.end.saturating_sub(1), ..span });
        let doc = self.indented_by(1, || {
            let items = items.iter().enumerate().fold(self.nil(), |doc, (index, item)| {
                let separator = match index {
                    0 => self.nil(),
                    _ if fills && !self.has_comments(item.span) => self.text(",") + self.line().group(),
                    _ => self.text(",") + self.break_before(item.span, false),
                };
                doc + separator + self.expression(item, Precedence::Loose)
            });
            items + self.closing_comments(end)
        });
        self.text("[") + doc.group()
    }

    fn case<L: Language>(&self, scrutinee: &Expr<L>, alternatives: &[Alternative<L>], span: Span) -> Doc<'a> {
        let is_too_deep = self.indent.get() + 2 * INDENT > MAX_INDENT;
        let is_spread = !self.was_on_one_line(span);
        // Braces and semicolons stand in for the layout rule where it cannot be used.
        let punctuation = |text: &'a str| match alternatives {
            _ if is_too_deep => self.text(text),
            [_] => self.nil(),
            _ => self.nil().flat_alt(text),
        };
        let doc = self.indented(|| {
            let head = self.text("case ")
                + self.indented(|| self.expression(scrutinee, Precedence::Equality))
                + " of";
            alternatives.iter().enumerate().fold(head, |doc, (index, Alternative { pattern, body })| {
                let start = pattern.span();
                let pattern = match pattern {
                    Pattern::Constructor(name, fields) => {
                        format!("{}{} ->", name.name, super::types::spaced(fields))
                    }
                    Pattern::Variable(name) => format!("{} ->", name.name),
                };
                let before =
                    punctuation(if index == 0 { " {" } else { ";" }) + self.break_before(start, is_spread);
                doc + before + self.comment_lines(start) + pattern + self.hanging(body)
            })
        });
        (doc + punctuation(" }")).group()
    }
}
