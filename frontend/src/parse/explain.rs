//! Turns the place where a parser stopped into a message about the mistake that led there.

use super::input::{Expected, Failure};
use crate::lex::{Kind, Stream, Token};
use crate::{Diagnostic, Dialect, Span};

/// A failure, with what surrounds it.
pub(super) struct Fault<'a> {
    pub stream: &'a Stream<'a>,
    pub dialect: Dialect,
    /// The first token of the declaration.
    pub start: usize,
    /// The column of the declarations; 0 in a lone expression.
    pub margin: u32,
    pub failure: Failure,
}

impl Fault<'_> {
    /// Tries the explanations from the most telling to the plainest.
    pub fn explain(&self) -> Diagnostic {
        if self.failure.expected == Expected::LessNesting {
            return super::too_deep(self.span());
        }
        self.unclosed_comment()
            .or_else(|| self.foreign_keyword())
            .or_else(|| self.slip())
            .or_else(|| self.layout())
            .or_else(|| self.foreign_syntax())
            .or_else(|| self.forgotten_keyword())
            .or_else(|| self.lone_call())
            .unwrap_or_else(|| self.unexpected())
    }

    /// Where to go on parsing.
    pub fn next_item(&self) -> usize {
        let is_next = |at: usize| {
            let Token { kind, starts_line, column, .. } = self.stream.token(at);
            let is_item = if at < self.at() { self.surely_declares(at) } else { self.may_declare(at) };
            kind == Kind::End || starts_line && column <= self.margin && is_item
        };
        (self.start + 1..).find(|&at| is_next(at)).expect("the stream has an end")
    }

    /// Whether `name ::` or `data Name` starts here.
    pub fn surely_declares(&self, at: usize) -> bool {
        let next = self.stream.kind(at + 1);
        self.stream.kind(at) == Kind::Lower
            && (next == Kind::HasType || next == Kind::Upper && self.stream.spelling(at) == "data")
    }

    pub fn may_declare(&self, at: usize) -> bool {
        self.surely_declares(at)
            || self.stream.kind(at) == Kind::Lower && self.line_has(at, Kind::Equals)
            || self.stream.spelling(at) == "import"
    }

    /// Whether `wanted` is the first `=` or `->` in the rest of the line.
    pub fn line_has(&self, at: usize, wanted: Kind) -> bool {
        let mut line = self.stream.tokens[at..].iter().skip(1).take_while(|token| !token.starts_line);
        let found = line.find(|token| {
            matches!(token.kind, Kind::Equals | Kind::Arrow | Kind::Let | Kind::Of | Kind::Lambda)
        });
        found.is_some_and(|token| token.kind == wanted)
    }

    pub fn at(&self) -> usize {
        self.failure.position as usize
    }

    pub fn span(&self) -> Span {
        self.stream.span(self.at())
    }

    /// The token that the parser saw: the end, if the layout rule hid the real one.
    pub fn found(&self) -> Kind {
        let (token, fence) = (self.stream.token(self.at()), self.failure.fence);
        if token.column > fence.column || self.failure.position == fence.first {
            token.kind
        } else {
            Kind::End
        }
    }

    pub fn previous(&self) -> Kind {
        if self.at() > self.start { self.stream.kind(self.at() - 1) } else { Kind::End }
    }

    /// The first token of the failure's line.
    pub fn line_start(&self) -> usize {
        (self.start..=self.at()).rfind(|&at| self.stream.token(at).starts_line).unwrap_or(self.start)
    }

    pub fn is_in_data(&self) -> bool {
        self.margin > 0 && self.stream.spelling(self.start) == "data"
    }

    pub fn is_in_signature(&self) -> bool {
        self.margin > 0 && self.stream.kind(self.start + 1) == Kind::HasType
    }

    fn unclosed_comment(&self) -> Option<Diagnostic> {
        let span = self.span();
        (self.stream.kind(self.at()) == Kind::UnclosedComment).then(|| {
            Diagnostic::error("this comment is never closed")
                .at(Span { end: span.start + 2, ..span }, "it opens here")
                .help("end it with `-}`; comments nest, so each `{-` inside it needs its own `-}`")
        })
    }

    /// Says that the closing token of `opening` is missing after the token `last`.
    pub fn unclosed(&self, closing: Kind, opening: usize, last: usize) -> Diagnostic {
        let (open, close) = (self.stream.spelling(opening), closing.spelling());
        let message = match closing {
            Kind::Of | Kind::In => format!("this `{open}` has no `{close}`"),
            _ => format!("this `{open}` is never closed"),
        };
        Diagnostic::error(message)
            .at(self.stream.span(opening), "it opens here")
            .also(self.after(last), format!("expected `{close}`"))
    }

    /// A missing `of` or `in` shows only later, because the next line reads as more arguments.
    fn forgotten_keyword(&self) -> Option<Diagnostic> {
        let Expected::Closing(closing @ (Kind::Of | Kind::In), opening) = self.failure.expected else {
            return None;
        };
        let opening = opening as usize;
        let next_line = match closing {
            Kind::Of => Some(self.line_start()).filter(|&line| line > opening && self.found() == Kind::Arrow),
            _ => (opening + 1..self.at()).find(|&at| {
                self.stream.token(at).starts_line
                    && self.stream.token(at).column <= self.stream.token(opening).column
            }),
        };
        Some(self.unclosed(closing, opening, next_line? - 1))
    }

    /// An expression at the top level, which starts like a definition.
    fn lone_call(&self) -> Option<Diagnostic> {
        let item = self.start..self.next_item();
        let has_equals = item.clone().any(|at| self.stream.kind(at) == Kind::Equals);
        (self.failure.expected == Expected::Parameter && !has_equals).then(|| {
            Diagnostic::error("this is not a definition, because it has no `=`")
                .at(self.stream.span(item.start).to(self.stream.span(item.end - 1)), "")
                .help("a definition reads `name = expression`, and a signature `name :: type`")
                .help(format!(
                    "to evaluate an expression, type it into the REPL or use `{} eval`",
                    self.dialect.extension()
                ))
        })
    }

    fn after(&self, token: usize) -> Span {
        let span = self.stream.span(token);
        Span { start: span.end, ..span }
    }

    fn unexpected(&self) -> Diagnostic {
        let (at, found, expected) = (self.at(), self.found(), self.failure.expected);
        let (text, wanted) = (self.stream.spelling(at), describe(expected));
        match (expected, found) {
            (Expected::Closing(closing, opening), Kind::End) => {
                self.unclosed(closing, opening as usize, at - 1)
            }
            (Expected::Token(Kind::Equals), Kind::End) if self.is_in_data() => {
                Diagnostic::error("a data type needs at least one constructor")
                    .at(self.after(at - 1), "expected `=`")
                    .example("list them after `=`", "data Coin = Heads | Tails")
            }
            (_, Kind::End) if at == 0 => {
                Diagnostic::error(format!("expected {wanted}, but there is nothing")).at(self.span(), "")
            }
            (_, Kind::End) => {
                Diagnostic::error(format!("expected {wanted} after `{}`", self.stream.spelling(at - 1)))
                    .at(self.after(at - 1), format!("{wanted} is missing here"))
            }
            (Expected::NoComparison, _) => Diagnostic::error("`==` cannot be chained")
                .at(self.span(), "the second `==`")
                .example("join two comparisons with `and`, or use parentheses", "and (a == b) (b == c)"),
            (Expected::NoTypeArgument, _) => Diagnostic::error(format!(
                "the type variable `{}` cannot take an argument",
                self.stream.spelling(at - 1)
            ))
            .at(self.stream.span(at - 1), "a lower-case name is a type variable")
            .help("the names of types start with a capital letter, and `->` stands between argument types"),
            (Expected::End, Kind::Semicolon) => Diagnostic::error("unexpected `;`")
                .at(self.span(), "")
                .help("remove it: a declaration ends where the next one starts, on a new line"),
            (Expected::End, Kind::Of | Kind::In) => {
                let opening = if found == Kind::Of { "case" } else { "let" };
                Diagnostic::error(format!("this `{text}` has no `{opening}`")).at(self.span(), "").help(format!(
                    "check the spelling of the `{opening}` before it; `{text}` is a reserved word, so it cannot be a name"
                ))
            }
            (Expected::End, _) if found.is_closing() => {
                Diagnostic::error(format!("this `{text}` closes nothing"))
                    .at(self.span(), "")
                    .help("remove it, or add the bracket that it should close")
            }
            (Expected::End, _) => Diagnostic::error(format!("unexpected `{text}`"))
                .at(self.span(), "this does not continue what stands before it"),
            _ => self.advise(
                Diagnostic::error(format!("expected {wanted}, but found `{text}`"))
                    .at(self.span(), format!("expected {wanted}")),
            ),
        }
    }

    fn advise(&self, error: Diagnostic) -> Diagnostic {
        let (found, text) = (self.found(), self.stream.spelling(self.at()));
        match (self.failure.expected, found) {
            (Expected::Closing(_, opening), _) => {
                let opening = opening as usize;
                error.also(
                    self.stream.span(opening),
                    format!("to go with this `{}`", self.stream.spelling(opening)),
                )
            }
            (
                Expected::Variable
                | Expected::Parameter
                | Expected::Declaration
                | Expected::Pattern
                | Expected::PatternEnd,
                _,
            ) if found.is_keyword() && !(found == Kind::Let && self.at() == self.start) => {
                error.help(format!("`{text}` is a reserved word, so it cannot be a name"))
            }
            (Expected::TypeName | Expected::Constructor, Kind::Lower) => {
                error.help("the names of types and constructors start with a capital letter")
            }
            (Expected::Variable | Expected::Declaration, Kind::Upper) => {
                error.help("the names of functions and variables start with a lower-case letter")
            }
            (Expected::Expression, Kind::CloseBracket) if self.previous() == Kind::Comma => {
                error.help("remove the comma after the last item")
            }
            (Expected::PatternEnd, Kind::Equals) => error.example("an alternative has an arrow", "True -> 1"),
            (Expected::Declaration, _) => error.example(
                "a file holds data declarations and functions",
                "data Coin = Heads | Tails\n\ntwo :: Nat\ntwo = 1 + 1",
            ),
            (Expected::Constraint, _) => error
                .example("a constraint is `Data` and a type variable", "same :: Data a => a -> a -> Bool"),
            (Expected::Token(Kind::Dot), _) => {
                error.example("a dot ends the variables of `forall`", "id :: forall a. a -> a")
            }
            _ => error,
        }
    }
}

fn describe(expected: Expected) -> String {
    match expected {
        Expected::Token(kind) | Expected::Closing(kind, _) => return format!("`{}`", kind.spelling()),
        Expected::Expression => "an expression",
        Expected::Type => "a type",
        Expected::Pattern => "a pattern",
        Expected::PatternEnd => "`->`",
        Expected::Variable => "a variable",
        Expected::TypeName => "the name of the type",
        Expected::Constructor => "a constructor",
        Expected::Constraint => "a constraint",
        Expected::Declaration => "a declaration",
        Expected::Parameter => "`=`",
        Expected::LetBinding => "`=` or `::`",
        Expected::LambdaType => "`::`",
        Expected::End | Expected::NoTypeArgument | Expected::NoComparison | Expected::LessNesting => {
            "the end"
        }
    }
    .into()
}
