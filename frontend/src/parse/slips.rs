//! Messages for one wrong or missing token, where it is plain what was meant.

use super::explain::Fault;
use super::input::Expected;
use crate::lex::Kind;
use crate::{Diagnostic, Dialect};

impl Fault<'_> {
    pub(super) fn slip(&self) -> Option<Diagnostic> {
        self.call_with_parentheses()
            .or_else(|| self.slip_in_type())
            .or_else(|| self.slip_in_head())
            .or_else(|| self.slip_in_alternative())
            .or_else(|| self.slip_in_binding())
    }

    fn here(&self, message: &str, label: &str) -> Diagnostic {
        Diagnostic::error(message).at(self.span(), label)
    }

    /// `f(a, b)`, in a call or on the left of `=`.
    fn call_with_parentheses(&self) -> Option<Diagnostic> {
        let stream = self.stream;
        let (opening, comma) = match self.failure.expected {
            Expected::Closing(Kind::CloseParen, opening) => (opening as usize, self.at()),
            Expected::Parameter if self.dialect == Dialect::Cumin => (self.at(), self.at() + 2),
            _ => return None,
        };
        let name = opening.checked_sub(1)?;
        let is_call = matches!(stream.kind(name), Kind::Lower | Kind::Upper)
            && stream.kind(opening) == Kind::OpenParen
            && stream.touches_next(name)
            && stream.kind(comma) == Kind::Comma;
        is_call.then(|| {
            Diagnostic::error("arguments are separated by spaces, not by commas")
                .at(stream.span(comma), "")
                .example("leave out the parentheses too", &format!("{} a b", stream.spelling(name)))
        })
    }

    fn slip_in_type(&self) -> Option<Diagnostic> {
        let (stream, expected) = (self.stream, self.failure.expected);
        if !self.is_in_data() && !self.is_in_signature() {
            return None;
        }
        Some(match (expected, self.found()) {
            (Expected::End, Kind::Comma) if self.is_in_data() => self
                .here("constructors are separated by `|`", "write `|`")
                .example("and the fields of one by spaces", "data Shape = Dot | Box Nat Nat"),
            (Expected::End, Kind::Comma) => self
                .here("the types of the arguments are separated by `->`", "write `->`")
                .example("the last type is that of the result", "add :: Nat -> Nat -> Nat"),
            (Expected::Closing(Kind::CloseBracket, _), Kind::Comma) => self
                .here("a list type has one type of item", "")
                .help("`[Nat]` is a list of any length, and `(Nat, Bool)` is a pair"),
            (Expected::Token(Kind::Dot), Kind::Comma) => self
                .here("the variables of `forall` are separated by spaces", "remove this")
                .example("write", "const :: forall a b. a -> b -> a"),
            (Expected::Type, Kind::Forall) if self.previous() == Kind::Dot => self
                .here("a signature has only one `forall`", "the second")
                .example("list all variables after the first", "const :: forall a b. a -> b -> a"),
            (Expected::Constraint, Kind::Upper)
                if stream.kind(self.at() + 1) == Kind::FatArrow && self.previous() != Kind::Upper =>
            {
                Diagnostic::error("a function type has the arrow `->`")
                    .at(stream.span(self.at() + 1), "write `->`")
                    .help("`=>` stands only after a constraint, such as `Data a`")
            }
            _ => return None,
        })
    }

    fn slip_in_head(&self) -> Option<Diagnostic> {
        Some(match (self.failure.expected, self.found()) {
            (Expected::Declaration, Kind::Upper) if self.stream.spelling(self.at()) == "Data" => {
                self.here("a data declaration starts with `data`, in lower case", "write `data`")
            }
            (Expected::Parameter, Kind::Arrow | Kind::EqualEqual | Kind::Case | Kind::Let)
                if self.follows_signature() =>
            {
                self.here("expected `=` before the body of the definition", "expected `=`")
                    .help("a definition reads `name parameters = expression`")
            }
            _ => return None,
        })
    }

    /// Whether the item above is the signature of this one.
    fn follows_signature(&self) -> bool {
        let stream = self.stream;
        let starts_item =
            |&at: &usize| stream.token(at).starts_line && stream.token(at).column <= self.margin;
        (0..self.start).rfind(starts_item).is_some_and(|above| {
            stream.spelling(above) == stream.spelling(self.start) && stream.kind(above + 1) == Kind::HasType
        })
    }

    fn slip_in_alternative(&self) -> Option<Diagnostic> {
        Some(match (self.failure.expected, self.found()) {
            (Expected::Pattern, Kind::Bar) => self
                .here("an alternative does not start with `|`", "remove this")
                .example("give each its own line, in one column", "case b of\n  True -> 1\n  False -> 0"),
            (Expected::PatternEnd, Kind::FatArrow) => {
                self.here("an alternative has the arrow `->`", "write `->`")
            }
            (Expected::PatternEnd, Kind::Lower)
                if self.previous() == Kind::Lower && self.line_has(self.at() - 1, Kind::Arrow) =>
            {
                Diagnostic::error(format!("`{}` is no constructor", self.stream.spelling(self.at() - 1)))
                    .at(self.stream.span(self.at() - 1), "a lower-case name is a variable, and has no fields")
                    .help("the names of constructors start with a capital letter")
            }
            _ => return None,
        })
    }

    fn slip_in_binding(&self) -> Option<Diagnostic> {
        const LAMBDA: &str = "\\x :: Nat -> \\y :: Nat -> x + y";
        let is_lambda_variable = self.previous() == Kind::Lambda;
        Some(match (self.failure.expected, self.found()) {
            (Expected::Variable, Kind::Free) if self.stream.kind(self.at() + 1) == Kind::Lower => self
                .here("`free` stands after the variable and its type", "")
                .example("write", "let x :: Nat free in ..."),
            (Expected::Token(Kind::Free), Kind::In) => {
                self.here("expected `free`, but found `in`", "expected `free` before this").example(
                    "a `let` declares a logic variable, or names a value",
                    "let x :: Nat free in ...\nlet x = 1 in ...",
                )
            }
            (Expected::Variable, Kind::OpenParen) if is_lambda_variable => self
                .here("a lambda binds one variable, without parentheses", "")
                .example("write a lambda for each variable", LAMBDA),
            (Expected::LambdaType, Kind::Foreign) if self.stream.spelling(self.at()) == ":" => {
                self.here("the type of a variable follows two colons", "write `::`")
            }
            (Expected::Token(Kind::Arrow), Kind::Dot) => {
                self.here("the body of a lambda follows `->`", "write `->`").example("write", LAMBDA)
            }
            _ => return None,
        })
    }
}
