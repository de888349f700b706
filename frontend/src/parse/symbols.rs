//! Messages for the operators, literals and stray characters that neither language has.

use super::explain::Fault;
use super::input::Expected;
use crate::lex::Kind;
use crate::{Diagnostic, Dialect};

impl Fault<'_> {
    pub(super) fn foreign_token(&self) -> Option<Diagnostic> {
        let text = self.stream.spelling(self.at());
        let first = text.chars().next().filter(|_| self.found() == Kind::Foreign)?;
        let operator = || self.lacks(&format!("`{text}`"));
        let guess = match self.dialect {
            Dialect::Cumin => "let d :: Nat free in guard (b + d == a) d",
            Dialect::Salt => "unknown<:Nat:> >>= \\d :: Nat -> guard (b + d == a) {d}",
        };
        let times = match self.dialect {
            Dialect::Cumin => {
                "times :: Nat -> Nat -> Nat\n\
                 times a b = case a == 0 of\n  True -> 0\n  \
                 False -> let n :: Nat free in guard (n + 1 == a) (b + times n b)"
            }
            Dialect::Salt => "triple :: Nat -> Nat\ntriple = \\n :: Nat -> n + n + n",
        };
        Some(match text {
            "!" if self.is_in_data() => {
                self.lacks("strict fields").help("remove the `!`: all fields are lazy")
            }
            ":" if self.is_in_data() => self.own_operator(self.at()),
            "*" if self.previous() == Kind::Forall => {
                self.lacks("starred type variables").example("write a constraint", "forall a. Data a => ...")
            }
            "@" if self.failure.expected != Expected::PatternEnd
                && self.failure.expected != Expected::Parameter =>
            {
                self.lacks("`@` for type arguments")
                    .example("leave it out, or write an instantiation", "Nil<:Nat:>")
            }
            "!!" => operator().help("define a function that walks down the list"),
            ">>" | "<$>" | "<*>" if self.dialect == Dialect::Salt => {
                operator().example("draw from a set with `>>=`", "s >>= \\x :: Nat -> {x + 1}")
            }
            ">>" | "<$>" | "<*>" => {
                operator().help("any expression may have several results; apply functions to it directly")
            }
            "```" => Diagnostic::error("this is the fence of a Markdown code block")
                .at(self.span(), "")
                .help("remove this line"),
            "?" | "∪" | "<|>" => operator().example("use `choose`", "choose a b"),
            "=:=" => operator().example(
                "compare with `==`, and let `guard` fail where that is false",
                "guard (a == b) result",
            ),
            "&>" | "&" => {
                operator().example("use `guard`, and `and` for several conditions", "guard (and c d) result")
            }
            "–" | "—" => operator().help("a word processor may have put it in place of `--` or `-`"),
            "-" | "−" => {
                operator().example("numbers are never negative; for `a - b`, guess the difference", guess)
            }
            "<" if self.stream.kind(self.at() + 1) == Kind::Upper => {
                operator().example("an instantiation stands between `<:` and `:>`", "id<:Nat:>")
            }
            "’" | "′" => operator().help("write the plain apostrophe `'`"),
            "<" | "<=" | ">" | ">=" | "≤" | "≥" => {
                operator().example("for `b <= a`, guess the difference, which exists only then", guess)
            }
            "*" | "×" | "/" | "%" | "^" => operator()
                .example("the only arithmetic is `+`; define a function that adds repeatedly", times),
            "/=" | "!=" | "≠" => operator().example("use `not`", "not (a == b)"),
            "&&" | "∧" => operator().example("use `and`", "and a b"),
            "||" | "∨" => operator().example("use `or`", "or a b"),
            "!" | "¬" => operator().example("use `not`", "not a"),
            ":" => self.lacks("`:` for lists").example("use `Cons`", "Cons x xs"),
            "++" => operator().example("join two lists with `foldr`", "foldr Cons ys xs"),
            "$" => operator().example("use parentheses", "f (g x)"),
            ".." => self.lacks("ranges").help("write the items out, or define a function that counts"),
            "<-" => operator().help("use `map` and `filter` for lists"),
            "@" => self.lacks("as-patterns").help("use the matched variable itself"),
            "//" | "/*" | "#" => {
                self.lacks(&format!("`{text}` comments")).help("write `-- a comment` or `{- a comment -}`")
            }
            "-}" => Diagnostic::error("this `-}` closes no comment")
                .at(self.span(), "")
                .help("a comment opens with `{-`"),
            "∷" => operator().help("write `::`"),
            "≫" => operator().help("SaLT's bind is written `>>=` or `≫=`"),
            _ if first == '`' => {
                self.lacks("backquotes").example("write the function before its arguments", "f a b")
            }
            _ if matches!(first, '"' | '\'' | '“' | '‘') => self
                .lacks("strings or characters")
                .help("declare a data type with a constructor for each symbol, or use numbers"),
            _ => Diagnostic::error(format!("unexpected character `{text}` (U+{:04X})", u32::from(first)))
                .at(self.span(), "")
                .help("remove it; such characters often come along when text is pasted"),
        })
    }
}
