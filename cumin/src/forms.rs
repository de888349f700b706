//! The expression forms that only CuMin has (figure 2.4).

use frontend::syntax::{self, Identifier};
use frontend::typed::{self, Binder};

#[derive(Clone, Copy, Debug)]
pub struct Cumin;

#[derive(Clone, Debug)]
pub enum Syntax {
    Let { variable: Identifier, bound: syntax::Expr<Cumin>, body: syntax::Expr<Cumin> },
    Free { variable: Identifier, ty: syntax::Type, body: syntax::Expr<Cumin> },
}

#[derive(Clone, Debug)]
pub enum Typed {
    Let { variable: Binder, bound: typed::Expr<Cumin>, body: typed::Expr<Cumin> },
    Free { variable: Binder, body: typed::Expr<Cumin> },
}
