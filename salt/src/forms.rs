//! The expression forms that only SaLT has (figure 2.8).

use frontend::syntax::{self, Identifier, Instantiation};
use frontend::typed::{self, Binder};
use frontend::types::Type;

#[derive(Clone, Copy, Debug)]
pub struct Salt;

#[derive(Clone, Debug)]
pub enum Syntax {
    Lambda { variable: Identifier, ty: syntax::Type, body: syntax::Expr<Salt> },
    Unknown(Instantiation),
    Singleton(syntax::Expr<Salt>),
    Bind { set: syntax::Expr<Salt>, function: syntax::Expr<Salt> },
}

#[derive(Clone, Debug)]
pub enum Typed {
    Lambda { variable: Binder, body: typed::Expr<Salt> },
    Unknown { element: Type },
    Singleton(typed::Expr<Salt>),
    Bind { set: typed::Expr<Salt>, function: typed::Expr<Salt> },
}
