//! Names for the variables and helpers of a theorem, none of which hides anything in the program.

use cumin::Cumin;
use frontend::lex::is_reserved;
use frontend::typed::Program;
use frontend::types::{Type, TypeKind};
use rustc_hash::FxHashSet;

#[derive(Clone, Debug)]
pub(super) struct Names {
    taken: FxHashSet<String>,
}

impl Names {
    pub(super) fn outside(program: &Program<Cumin>) -> Names {
        Names::avoiding(program.visible.keys())
    }

    pub(super) fn avoiding(taken: impl IntoIterator<Item = impl ToString>) -> Names {
        Names { taken: taken.into_iter().map(|name| name.to_string()).collect() }
    }

    /// The first of `wishes` that is free, or else the last one with a number.
    pub(super) fn fresh(&mut self, wishes: &[&str]) -> String {
        let stem = wishes.last().expect("there is a wish");
        let numbered = (1..).map(|number| format!("{stem}{number}"));
        let mut candidates = wishes.iter().map(ToString::to_string).chain(numbered);
        let name = candidates.find(|name| !is_reserved(name) && !self.taken.contains(name));
        let name = name.expect("only finitely many names are taken");
        self.taken.insert(name.clone());
        name
    }
}

/// What variables of a type are usually called.
pub(super) fn usual_names(ty: &Type) -> &'static [&'static str] {
    match ty.kind() {
        TypeKind::Nat => &["n", "m"],
        TypeKind::Function(..) => &["k"],
        TypeKind::Data(name, _) if &**name == "List" => &["xs", "ys", "zs"],
        _ => &["x", "y", "z"],
    }
}
