//! What a language adds to the forms that CuMin and SaLT share.

use std::fmt::{self, Debug};
use std::str::FromStr;

use crate::check::{Checker, Expectation, Pending};
use crate::parse::{Parse, Tokens};
use crate::print::{Doc, Printer, Shape};
use crate::{Span, syntax};

pub trait Language: Copy + Debug + 'static {
    const DIALECT: Dialect;

    /// Its own expression forms, as parsed.
    type Syntax: Clone + Debug;
    /// The same forms, checked.
    type Typed: Clone + Debug;

    /// Parses a whole expression: [`crate::parse::equality`], and any operator that binds less tightly.
    fn parse_operators(input: Tokens<'_>) -> Parse<'_, syntax::Expr<Self>>;

    /// Parses one of its own forms that starts with a token of its own.
    fn parse_form(input: Tokens<'_>) -> Parse<'_, Self::Syntax>;

    fn check_form(
        checker: &mut Checker<'_, Self>,
        form: &Self::Syntax,
        span: Span,
        expected: &Expectation,
    ) -> Pending<Self>;

    fn shape(form: &Self::Syntax) -> Shape;

    fn print_form<'a>(printer: &Printer<'a>, form: &Self::Syntax) -> Doc<'a>;
}

/// Which of the two languages, where that is known only at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Cumin,
    Salt,
}

impl Dialect {
    pub fn name(self) -> &'static str {
        match self {
            Dialect::Cumin => "CuMin",
            Dialect::Salt => "SaLT",
        }
    }

    /// Also the name of its command.
    pub fn extension(self) -> &'static str {
        match self {
            Dialect::Cumin => "cumin",
            Dialect::Salt => "salt",
        }
    }

    pub fn of_path(path: &str) -> Option<Dialect> {
        let (_, extension) = path.rsplit_once('.')?;
        [Dialect::Cumin, Dialect::Salt].into_iter().find(|it| extension.eq_ignore_ascii_case(it.extension()))
    }

    /// The default first.
    pub fn preludes(self) -> &'static [Prelude] {
        match self {
            Dialect::Cumin => &[Prelude::Cumin, Prelude::None],
            Dialect::Salt => &[Prelude::Salt, Prelude::Cumin, Prelude::None],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prelude {
    /// In SaLT, its translation.
    Cumin,
    Salt,
    None,
}

impl Prelude {
    pub fn name(self) -> &'static str {
        match self {
            Prelude::Cumin => "cumin",
            Prelude::Salt => "salt",
            Prelude::None => "none",
        }
    }
}

impl fmt::Display for Prelude {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Prelude {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let all = [Prelude::Cumin, Prelude::Salt, Prelude::None];
        let found = all.into_iter().find(|prelude| name.eq_ignore_ascii_case(prelude.name()));
        found.ok_or_else(|| format!("there is no prelude called `{name}`"))
    }
}
