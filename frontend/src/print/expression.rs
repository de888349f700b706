//! The layout of the expressions that both languages have.

use super::comments::Stands;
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
        let doc = || grow(|| self.bare(expr));
        if shape(expr).precedence < context { self.code("(") + doc() + self.code(")") } else { doc() }
    }

    /// A `head` that ends in `=` or `->`, and what follows it.
    pub fn hanging<L: Language>(&self, head: String, body: &Expr<L>) -> Doc<'a> {
        let breaks = self.comment_breaks.get();
        let head = self.code(head);
        let doc = || self.expression(body, Precedence::Loose);
        let step = if self.comment_breaks.get() > breaks { INDENT } else { 0 };
        head + self.indented_by(step, || match self.placement(body) {
            Placement::SameLine => self.space() + doc(),
            Placement::SameLineIfRoom => self.soft_line() + doc(),
            Placement::NextLine => self.indented(|| self.line() + doc()).group(),
        })
    }

    /// `{inner}`
    pub fn braced<L: Language>(&self, inner: &Expr<L>) -> Doc<'a> {
        let open = self.code("{");
        let step = usize::from(self.placement(inner) == Placement::NextLine);
        open + self.indented_by(step, || self.touching(0) + self.expression(inner, Precedence::Loose))
            + self.touching(1)
            + self.code("}")
    }

    fn placement<L: Language>(&self, expr: &Expr<L>) -> Placement {
        if self.must_break() { Placement::NextLine } else { shape(expr).placement }
    }

    /// `name<:types:>`
    pub fn instantiated(&self, name: &str, types: &Instantiation) -> Doc<'a> {
        self.code(match types {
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
            let separator = match operator {
                "" => self.line(),
                _ => self.infix(operator, Stands::AtLineStart, || self.line()),
            };
            doc + separator + self.expression(other, context)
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
                Some(original) => self.code(original.spelling(expr.span)),
                None => self.text(number.to_string()),
            },
            ExprKind::List(items, types) => {
                self.list(items) + self.touching(0) + self.instantiated("]", types)
            }
            ExprKind::Apply(..) => {
                let (function, arguments) = expr.spine();
                self.operands(function, "", &arguments, Precedence::Atom)
            }
            ExprKind::Plus(..) => {
                let (first, others) = expr.chain(ExprKind::as_sum);
                self.operands(first, "+", &others, Precedence::Application)
            }
            ExprKind::Equal(left, right) => self.operands(left, "==", &[right], Precedence::Sum),
            ExprKind::Case(scrutinee, alternatives) => self.case(scrutinee, alternatives, expr.span),
            ExprKind::Own(form) => L::print_form(self, form),
        }
    }

    /// Without the closing bracket. Items of one word fill the lines; others get a line each.
    fn list<L: Language>(&self, items: &[Expr<L>]) -> Doc<'a> {
        let is_word = |item: &Expr<L>| {
            matches!(*item.kind, ExprKind::Nat(_) | ExprKind::Variable(..) | ExprKind::Constructor(..))
        };
        let fills = items.iter().all(is_word);
        let open = self.code("[");
        let doc = self.indented_by(1, || {
            items.iter().enumerate().fold(self.nil(), |doc, (index, item)| {
                let line = || if fills { self.line().group() } else { self.line() };
                let separator =
                    if index == 0 { self.touching(0) } else { self.infix(",", Stands::AtLineEnd, line) };
                doc + separator + self.expression(item, Precedence::Loose)
            })
        });
        open + doc.group()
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
            let mut doc = self.code("case")
                + self.indented(|| self.space() + self.expression(scrutinee, Precedence::Equality))
                + self.code(" of");
            for (index, Alternative { pattern, body }) in alternatives.iter().enumerate() {
                let head = match pattern {
                    Pattern::Constructor(name, fields) => {
                        format!("{}{} ->", name.name, super::types::spaced(fields))
                    }
                    Pattern::Variable(name) => format!("{} ->", name.name),
                };
                doc += punctuation(if index == 0 { " {" } else { ";" }) + self.aligned_break(is_spread);
                doc += self.hanging(head, body);
            }
            if let Some(last) = alternatives.last().filter(|_| is_spread) {
                self.end_block(last.pattern.span());
            }
            doc
        });
        (doc + punctuation(" }")).group()
    }
}
