//! Messages for what Haskell, Curry or the other language has and this one lacks. Each shows the way to write it here.

use super::explain::Fault;
use super::input::Expected;
use crate::lex::Kind;
use crate::{Diagnostic, Dialect, Span};

/// The message for a word that is a keyword elsewhere. Here it is a name, so the checker may meet it first.
pub(crate) fn keyword(word: &str, span: Span, dialect: Dialect) -> Option<Diagnostic> {
    let lacks = |what: &str| Diagnostic::error(format!("{} has no {what}", dialect.name())).at(span, "");
    Some(match (word, dialect) {
        ("if", _) => lacks("`if`")
            .example("use `case` on the condition", "case condition of\n  True -> ...\n  False -> ..."),
        ("fcase", _) => lacks("`fcase`").help("write `case`, which already guesses an unknown value"),
        ("where", Dialect::Cumin) => lacks("`where`").example(
            "bind values with `let`, and define helper functions at the top level",
            "let y = x + 1 in y + y\nlet n :: Nat free in n + n",
        ),
        ("where", Dialect::Salt) => lacks("`where`").help("define helpers at the top level"),
        ("do", Dialect::Cumin) => {
            lacks("`do`").example("name intermediate results with `let`", "let x = coin in x + x")
        }
        ("do", Dialect::Salt) => {
            lacks("`do`").example("draw from a set with `>>=`", "coin >>= \\x :: Nat -> {x + x}")
        }
        _ => return None,
    })
}

impl Fault<'_> {
    pub(super) fn lacks(&self, what: &str) -> Diagnostic {
        self.lacks_at(self.span(), what)
    }

    fn lacks_at(&self, span: Span, what: &str) -> Diagnostic {
        Diagnostic::error(format!("{} has no {what}", self.dialect.name())).at(span, "")
    }

    /// Such a word reads as a name, so the parser stops only later.
    pub(super) fn foreign_keyword(&self) -> Option<Diagnostic> {
        let (stream, start) = (self.stream, self.start);
        let head = self.lacks_declaration().filter(|_| self.margin > 0 && !self.is_in_signature());
        let find = |word, end| (start..end).find(|&at| stream.spelling(at) == word);
        head.or_else(|| {
            let conditional = find("if", self.at()).filter(|_| find("then", self.next_item()).is_some());
            let at = conditional
                .or_else(|| find("where", self.at() + 1))
                .or_else(|| find("do", self.at()))
                .or_else(|| find("fcase", self.at()))?;
            if self.is_in_data() {
                return (stream.spelling(at) == "where").then(|| {
                    self.lacks_at(stream.span(at), "`data … where`")
                        .example("list the constructors after `=`", "data Shape = Dot | Box Nat Nat")
                });
            }
            keyword(stream.spelling(at), stream.span(at), self.dialect)
        })
    }

    pub(super) fn lacks_declaration(&self) -> Option<Diagnostic> {
        let lacks = |what| self.lacks_at(self.stream.span(self.start), what);
        if self.at() != self.start + 1 || self.found() == Kind::End {
            return None;
        }
        Some(match self.stream.spelling(self.start) {
            "import" => lacks("`import`")
                .help("a program is one file, and the prelude is always there; remove this line"),
            "module" => lacks("`module` header").help("a program is one file; remove this line"),
            "type" => {
                lacks("type synonyms").example("write the type out, or wrap it", "data Name = Name [Nat]")
            }
            "newtype" => lacks("`newtype`").help("write `data` instead"),
            "class" | "instance" => lacks("type classes")
                .help("pass the operations as arguments; `==` already works on every Data type"),
            "infix" | "infixl" | "infixr" => self.own_operator(self.start),
            _ => return None,
        })
    }

    pub(super) fn foreign_syntax(&self) -> Option<Diagnostic> {
        self.foreign_head()
            .or_else(|| self.foreign_pattern())
            .or_else(|| self.other_language())
            .or_else(|| self.foreign_token())
            .or_else(|| self.foreign_binding())
            .or_else(|| self.foreign_punctuation())
    }

    /// The left side of a definition, and the context of a signature.
    fn foreign_head(&self) -> Option<Diagnostic> {
        let text = self.stream.spelling(self.at());
        Some(match (self.failure.expected, self.found()) {
            (Expected::Parameter, Kind::Number) if self.line_has(self.start, Kind::Equals) => {
                let name = self.stream.spelling(self.start);
                let head = if self.dialect == Dialect::Cumin { "n =" } else { "= \\n :: Nat ->" };
                self.lacks("equations with patterns").example(
                    "write one equation, and compare the argument with `==`",
                    &format!("{name} {head} case n == {text} of\n  True -> ...\n  False -> ..."),
                )
            }
            (Expected::Parameter, Kind::Upper | Kind::OpenParen | Kind::OpenBracket)
                if self.line_has(self.start, Kind::Equals) =>
            {
                let head =
                    if self.dialect == Dialect::Cumin { "size xs =" } else { "size = \\xs :: [Nat] ->" };
                self.lacks("equations with patterns").example(
                    "write one equation, and take the argument apart with `case`",
                    &format!("{head} case xs of\n  Nil -> 0\n  Cons _ rest -> 1 + size rest"),
                )
            }
            (Expected::Parameter, Kind::Lower) if self.line_has(self.start, Kind::Equals) => {
                self.lacks("parameters on the left of `=`").example(
                    "write a lambda for each",
                    &format!("{} = \\{text} :: Nat -> ...", self.stream.spelling(self.start)),
                )
            }
            (Expected::Parameter | Expected::PatternEnd, Kind::Bar) => self.lacks("guards").example(
                "use `case` on the condition, or `guard`, which fails unless it holds",
                "case n == 0 of\n  True -> ...\n  False -> ...",
            ),
            (Expected::Declaration, Kind::OpenParen) if self.stream.kind(self.at() + 1) == Kind::Foreign => {
                self.own_operator(self.at())
            }
            (Expected::Parameter, Kind::Foreign | Kind::Plus)
                if self.at() == self.start + 1
                    && self.line_has(self.start, Kind::Equals)
                    && text.is_ascii() =>
            {
                self.own_operator(self.at())
            }
            (Expected::Declaration, Kind::Foreign) if text == ">" => self
                .lacks("literate files")
                .help("remove the `>` before each line of code, and make the rest comments"),
            (Expected::Parameter, Kind::Comma) => {
                self.lacks("signatures for several names").help("give each function its own signature")
            }
            (Expected::Parameter, Kind::Foreign) if text == ":" && self.at() == self.start + 1 => {
                Diagnostic::error("a signature has two colons").at(self.span(), "write `::`")
            }
            (Expected::Constraint, Kind::Upper) if self.stream.spelling(self.at() - 1) != "Data" => {
                self.lacks(&format!("class `{text}`")).example(
                    "the only constraint is `Data`, for types whose values can be compared and guessed",
                    "same :: Data a => a -> a -> Bool",
                )
            }
            (Expected::End, Kind::Lower) if text == "deriving" => self
                .lacks("`deriving`")
                .help("remove it: values can be printed, and compared with `==`, without it"),
            _ => return None,
        })
    }

    fn foreign_pattern(&self) -> Option<Diagnostic> {
        const LISTS: &str = "case xs of\n  Nil -> ...\n  Cons y ys -> ...";
        let text = self.stream.spelling(self.at());
        Some(match (self.failure.expected, self.found()) {
            (Expected::Pattern | Expected::PatternEnd, Kind::Number) => self
                .lacks("patterns for numbers")
                .example("compare with `==`", &format!("case n == {text} of\n  True -> ...\n  False -> ...")),
            (Expected::Pattern, Kind::OpenBracket) => {
                self.lacks("list patterns").example("match `Nil` and `Cons`", LISTS)
            }
            (Expected::PatternEnd, Kind::Foreign) if text == ":" => {
                self.lacks("`:` for lists").example("match `Cons`", LISTS)
            }
            (Expected::PatternEnd, Kind::Comma) => {
                self.lacks("tuple patterns").example("match `Pair`", "case p of\n  Pair x y -> ...")
            }
            (Expected::PatternEnd, Kind::Upper | Kind::OpenParen | Kind::OpenBracket)
                if self.line_has(self.at() - 1, Kind::Arrow) =>
            {
                self.lacks("nested patterns").example(
                    "give the field a name, and look at it with a second `case`",
                    "case xs of\n  Cons y ys -> case ys of\n    Nil -> ...",
                )
            }
            (Expected::PatternEnd, Kind::OpenTypes) => self
                .lacks("instantiations in patterns")
                .help("remove it: the type is that of the matched value"),
            _ => return None,
        })
    }

    fn other_language(&self) -> Option<Diagnostic> {
        let (stream, found) = (self.stream, self.found());
        let is_word = |at: &usize| stream.kind(*at) == Kind::Lower;
        let greek = (self.start..self.at())
            .rev()
            .take_while(is_word)
            .find(|&at| stream.spelling(at).starts_with('λ'));
        let lambda = greek
            .filter(|_| matches!(found, Kind::Arrow | Kind::Dot))
            .or((found == Kind::Lambda).then_some(self.at()));
        let in_expression =
            matches!(self.failure.expected, Expected::Expression | Expected::End | Expected::Closing(..))
                && !self.is_in_data()
                && !self.is_in_signature();
        if !in_expression {
            return None;
        }
        Some(match (self.dialect, found, lambda) {
            (Dialect::Cumin, _, Some(at)) => self.lacks_at(stream.span(at), "lambda expressions").example(
                "define a function at the top level, and apply it to the variables that it needs",
                "add :: Nat -> Nat -> Nat\nadd n x = x + n\n\n... map (add n) xs",
            ),
            (Dialect::Salt, Kind::Arrow | Kind::Dot, Some(at)) => untyped_lambda(stream.span(at)),
            (Dialect::Salt, Kind::Arrow, None) if let Some(at) = self.bare_function_type() => {
                Diagnostic::error("a function type in a lambda needs parentheses")
                    .at(stream.span(at), "without them, this arrow ends the type and starts the body")
                    .example("write", "\\f :: (Nat -> Nat) -> f 1")
            }
            (Dialect::Cumin, Kind::Bind, _) => self
                .lacks("`>>=`")
                .example("that is SaLT; here `let` names one chosen value", "let x = coin in x + x"),
            (Dialect::Cumin, Kind::OpenBrace, _) => self
                .lacks("sets")
                .help("`{x}` is SaLT; here any expression may have several results, so write `x`"),
            (Dialect::Cumin, Kind::Unknown, _) => self
                .lacks("`unknown`")
                .example("that is SaLT; declare a logic variable", "let x :: Bool free in x"),
            (Dialect::Salt, Kind::Let, _) => self.lacks("`let`").example(
                "bind a value with a lambda, and guess one with `unknown`",
                "(\\x :: Nat -> x + x) 2\nunknown<:Bool:> >>= \\b :: Bool -> {not b}",
            ),
            _ => return None,
        })
    }

    /// The first arrow of `\f :: s -> t ->`, if the parser stopped at the second.
    fn bare_function_type(&self) -> Option<usize> {
        let is_in_type = |&at: &usize| {
            let kind = self.stream.kind(at);
            matches!(kind, Kind::Upper | Kind::Lower) || kind.is_opening() || kind.is_closing()
        };
        let arrow = (self.start..self.at()).rfind(|at| !is_in_type(at))?;
        let colons = (self.start..arrow).rfind(|at| !is_in_type(at))?;
        (self.stream.kind(arrow) == Kind::Arrow && self.stream.kind(colons) == Kind::HasType).then_some(arrow)
    }

    fn foreign_binding(&self) -> Option<Diagnostic> {
        Some(match (self.failure.expected, self.found()) {
            (Expected::LambdaType, found) if found != Kind::End => {
                untyped_lambda(self.stream.span(self.at() - 1))
            }
            (Expected::LetBinding, Kind::Free | Kind::Comma) => {
                Diagnostic::error("each logic variable needs its own `let` and its type")
                    .at(self.span(), "expected `::` and a type")
                    .example("write", "let x :: Nat free in let y :: Bool free in ...")
            }
            (Expected::LetBinding, Kind::Lower) => self
                .lacks("local functions")
                .help("`let` binds a single variable; define the function at the top level"),
            (Expected::Variable, Kind::OpenParen | Kind::Upper)
                if self.previous() == Kind::Let && self.stream.kind(self.at() + 1) != Kind::Equals =>
            {
                self.lacks("patterns in `let`").example("use `case`", "case p of\n  Pair x y -> ...")
            }
            (Expected::Token(Kind::Free), Kind::Equals) => self
                .lacks("type annotations on `let`")
                .help("write `let x = ... in`; only `let x :: t free in` has a type"),
            (Expected::Closing(Kind::In, _), Kind::Semicolon | Kind::Comma | Kind::Equals)
                if self.found() != Kind::Equals || self.line_start() + 1 == self.at() =>
            {
                let at = if self.found() == Kind::Equals { self.at() - 1 } else { self.at() };
                Diagnostic::error("a `let` binds only one variable")
                    .at(self.stream.span(at), "expected `in`")
                    .example("write one `let` for each", "let x = 1 in\nlet y = 2 in\nx + y")
            }
            _ => return None,
        })
    }

    fn foreign_punctuation(&self) -> Option<Diagnostic> {
        let (expected, in_type) = (self.failure.expected, self.is_in_data() || self.is_in_signature());
        let after_expression = !in_type && matches!(expected, Expected::End | Expected::Closing(..));
        Some(match (expected, self.found()) {
            (Expected::Closing(Kind::CloseParen, _), Kind::Comma) if in_type => self
                .lacks("tuples of more than two")
                .example("nest pairs, or declare a data type", "(a, (b, c))"),
            (Expected::Closing(Kind::CloseParen, _), Kind::Comma) => {
                self.lacks("tuple values").example("use `Pair`; `(a, b)` is only a type", "Pair x y")
            }
            (Expected::Closing(Kind::CloseBrace, _), Kind::HasType) if self.is_in_data() => self
                .lacks("records")
                .example("list only the types of the fields", "data Point = Point Nat Nat"),
            (Expected::Closing(Kind::CloseBrace, open), Kind::Comma)
                if self.stream.kind((open as usize).saturating_sub(1)) != Kind::Of && !in_type =>
            {
                self.lacks("set literals with several elements")
                    .example("join singletons with `choose`", "choose {0} {1}")
            }
            (Expected::Closing(Kind::CloseBracket, _), Kind::Bar) => {
                self.lacks("list comprehensions").example("use `map` and `filter`", "map f (filter p xs)")
            }
            (Expected::Type, Kind::CloseParen)
                if self.stream.spelling(self.at().saturating_sub(2)) == "IO" =>
            {
                self.lacks_at(self.stream.span(self.at() - 2), "input or output")
                    .help("a program needs no `main`: evaluate any expression, and its results are printed")
            }
            (Expected::Expression, Kind::CloseBrace) if self.previous() == Kind::OpenBrace => {
                self.lacks("empty set").example("a set without a result is written", "failed<:Set Nat:>")
            }
            (Expected::Expression | Expected::Type, Kind::CloseParen)
                if self.previous() == Kind::OpenParen =>
            {
                self.lacks("`()`").example("declare such a type", "data Unit = Unit")
            }
            (Expected::Expression, Kind::Plus | Kind::EqualEqual) if self.previous() == Kind::OpenParen => {
                self.section()
            }
            (Expected::Expression, Kind::CloseParen)
                if matches!(self.previous(), Kind::Plus | Kind::EqualEqual) =>
            {
                self.section()
            }
            (Expected::Type, Kind::Forall) => self
                .lacks("`forall` inside a type")
                .help("`forall` may stand only at the start of a signature"),
            (_, Kind::Dot) if after_expression && self.previous() == Kind::Number => {
                self.lacks("fractions").help("the only numbers are those of `Nat`: 0, 1, 2 and so on")
            }
            (_, Kind::Dot)
                if self.previous() == Kind::Upper
                    && self.stream.touches_next(self.at() - 1)
                    && self.stream.touches_next(self.at()) =>
            {
                self.lacks("qualified names").help("a program is one file; write only the name after the dot")
            }
            (_, Kind::Dot) if after_expression => self
                .lacks("`.` for composition")
                .example("apply one function to the result of the other", "f (g x)"),
            (_, Kind::HasType) if after_expression => self
                .lacks("type annotations on expressions")
                .example("instantiate a function or constructor instead", "Nil<:Nat:>"),
            (_, Kind::Equals) if after_expression => Diagnostic::error("unexpected `=` inside an expression")
                .at(self.span(), "")
                .help("to compare two values, write `==`"),
            (_, Kind::Semicolon) if after_expression && self.line_has(self.at(), Kind::Arrow) => {
                Diagnostic::error("`;` separates alternatives only between braces")
                    .at(self.span(), "")
                    .example(
                        "add the braces, or give each alternative its own line",
                        "case b of { True -> 1; False -> 0 }",
                    )
            }
            _ => return None,
        })
    }

    pub(super) fn own_operator(&self, at: usize) -> Diagnostic {
        self.lacks_at(self.stream.span(at), "operators of your own").help("define a function with a name")
    }

    fn section(&self) -> Diagnostic {
        self.lacks("operator sections").example(
            "an operator needs both operands; define a function",
            "add :: Nat -> Nat -> Nat\nadd a b = a + b",
        )
    }
}

fn untyped_lambda(span: Span) -> Diagnostic {
    Diagnostic::error("the variable of a lambda needs a type")
        .at(span, "expected `::` and a type after this")
        .example(
            "write one lambda for each variable, with parentheses around a function type",
            "\\f :: (Nat -> Nat) -> \\x :: Nat -> f x",
        )
}
