//! Messages for lines that start in the wrong column. The parser notices these late, often at the next `->` or `=`.
//!
//! ```text
//! f b = case b of
//!   True -> 1
//!    False -> 0
//! ```
//!
//! The last line starts too far right, so it continues the alternative above: the parser reads `1 False`, and stops at
//! the `->`. Each function here recognises one such mistake from where the parser stopped and what it expected there,
//! and then blames the start of the line.

use super::explain::Fault;
use super::input::Expected;
use crate::Diagnostic;
use crate::lex::Kind;

impl Fault<'_> {
    pub(super) fn layout(&self) -> Option<Diagnostic> {
        self.swallowed_declaration()
            .or_else(|| self.misplaced_alternative())
            .or_else(|| self.indented_declaration())
            .or_else(|| self.outdented_continuation())
    }

    fn column(&self, at: usize) -> u32 {
        self.stream.token(at).column
    }

    fn misplaced(&self, at: usize, message: String) -> Diagnostic {
        Diagnostic::error(message).at(self.stream.span(at), format!("this is in column {}", self.column(at)))
    }

    /// Columns do not matter after `of {`, so a missing `}` shows only in the next declaration.
    fn swallowed_declaration(&self) -> Option<Diagnostic> {
        let next = self.next_item();
        if self.failure.fence.column > 0 || self.margin == 0 || next > self.at() || self.found() == Kind::End
        {
            return None;
        }
        let mut closed = 0;
        let opening = (self.start..next).rfind(|&at| {
            closed += i32::from(self.stream.kind(at) == Kind::CloseBrace)
                - i32::from(self.stream.kind(at) == Kind::OpenBrace);
            closed < 0
        })?;
        Some(self.unclosed(Kind::CloseBrace, opening, next - 1))
    }

    /// Whether the line starts with a pattern and an arrow, which the parser did not take for an alternative.
    fn has_missed_alternative(&self, line: usize) -> bool {
        let looks_like_one =
            self.is_name(line) && self.line_has(line, Kind::Arrow) && !self.surely_declares(line);
        looks_like_one
            && (self.was_cut_off_from_its_case(line)
                || self.was_read_as_arguments(line)
                || self.was_read_as_definition(line))
    }

    /// The line starts too far left, so the parser stopped at its first token.
    fn was_cut_off_from_its_case(&self, line: usize) -> bool {
        let expected = self.failure.expected;
        self.at() == line
            && (expected == Expected::Declaration
                || expected == Expected::Pattern && self.found() == Kind::End)
    }

    /// The line starts too far right, so its pattern went on with the expression above, up to the arrow.
    fn was_read_as_arguments(&self, line: usize) -> bool {
        line > self.start
            && self.found() == Kind::Arrow
            && matches!(self.failure.expected, Expected::End | Expected::Closing(..))
            && (line..self.at()).all(|at| self.is_name(at))
    }

    /// The line is a catch-all in the column of the declarations, so its variable passed for a function's name.
    fn was_read_as_definition(&self, line: usize) -> bool {
        line == self.start
            && self.margin > 0
            && self.failure.expected == Expected::Parameter
            && self.found() == Kind::Arrow
    }

    fn is_name(&self, at: usize) -> bool {
        matches!(self.stream.kind(at), Kind::Upper | Kind::Lower)
    }

    fn misplaced_alternative(&self) -> Option<Diagnostic> {
        let (line, expected) = (self.line_start(), self.failure.expected);
        if !self.has_missed_alternative(line) {
            return None;
        }
        if self.stream.kind(line.checked_sub(1)?) == Kind::Of {
            let message =
                format!("this alternative must be indented past column {}", self.failure.fence.column);
            return Some(
                self.misplaced(line, message).help("a line that is not indented starts a new declaration"),
            );
        }
        if let Expected::Closing(Kind::CloseBrace, brace) = expected
            && self.stream.kind((brace as usize).saturating_sub(1)) == Kind::Of
        {
            let error =
                Diagnostic::error("expected `;` before this alternative").at(self.stream.span(line), "");
            return Some(
                error.help("between `{` and `}`, alternatives are separated by `;`, whatever their columns"),
            );
        }
        let first = self.nearest_block(line)?;
        let column = self.column(first);
        (column != self.column(line)).then(|| {
            self.misplaced(
                line,
                format!("this alternative must start in column {column}, like the first one"),
            )
            .also(self.stream.span(first), format!("the first alternative starts in column {column}"))
            .help("line up the alternatives of a `case`; a tab moves on to column 9, 17, 25 and so on")
        })
    }

    /// The first alternative of the `case` that the line most likely belongs to.
    fn nearest_block(&self, line: usize) -> Option<usize> {
        let in_declaration = |&at: &usize| at + 1 == line || self.column(at + 1) > self.margin;
        (0..line)
            .rev()
            .take_while(in_declaration)
            .filter(|&at| self.stream.kind(at) == Kind::Of && self.stream.kind(at + 1) != Kind::OpenBrace)
            .map(|of| of + 1)
            .min_by_key(|&first| self.column(first).abs_diff(self.column(line)))
    }

    /// A declaration that starts too far right continues the one above, until its `::` or `=` makes no sense.
    fn indented_declaration(&self) -> Option<Diagnostic> {
        let (line, margin) = (self.line_start(), self.margin);
        let is_stuck =
            matches!(self.failure.expected, Expected::End | Expected::NoTypeArgument | Expected::PatternEnd);
        let has_read_only_names = (line..self.at()).all(|at| self.is_name(at));
        (margin > 0
            && line > self.start
            && is_stuck
            && has_read_only_names
            && self.column(line) > margin
            && self.may_declare(line)
            && self.found() != Kind::Bar)
            .then(|| {
                self.misplaced(
                    line,
                    format!("this declaration must start in column {margin}, like the others"),
                )
                .help("an indented line continues the declaration above it")
            })
    }

    /// A line that should continue the one above, but starts too far left and so ends it.
    fn outdented_continuation(&self) -> Option<Diagnostic> {
        let (line, fence) = (self.line_start(), self.failure.fence);
        let kind = self.stream.kind(line);
        let continues = matches!(
            kind,
            Kind::In | Kind::Of | Kind::Bar | Kind::Arrow | Kind::FatArrow | Kind::Equals | Kind::HasType
        ) || matches!(kind, Kind::Plus | Kind::EqualEqual | Kind::Bind | Kind::Comma);
        let is_cut_off = self.found() == Kind::End && kind != Kind::End && line == self.at();
        let starts_something = self.may_declare(line) || !continues && self.line_has(line, Kind::Arrow);
        let is_stray = continues && line == self.at() && line > 0 && fence.first as usize == line;
        if !(is_cut_off && !starts_something || is_stray) {
            return None;
        }
        let error = self.misplaced(line, format!("this line must be indented past column {}", fence.column));
        let construct = if fence.column == self.margin { "declaration" } else { "alternative" };
        let error = if is_stray {
            error
        } else {
            error.also(self.stream.span(fence.first as usize), format!("to continue this {construct}"))
        };
        Some(
            error.help(format!(
                "a line continues the {construct} above only if it starts further to the right"
            )),
        )
    }
}
