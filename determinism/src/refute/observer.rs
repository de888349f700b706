//! Deterministic contexts that bring one place of a partial value to light, as `fst` does for `Pair coin failed`.

use std::rc::Rc;

use cumin::Cumin;
use frontend::data::ConstructorId;
use frontend::syntax::{Alternative, ExprKind, Identifier, Pattern};
use frontend::typed::{Origin, Program};

use super::arguments::{Expr, apply, number};
use super::values::Clash;

/// Puts an expression in a context.
pub(crate) type Context = Rc<dyn Fn(&Expr) -> Expr>;

/// An expression whose ordinary results tell the two sides of the clash apart.
pub(crate) fn observer(program: &Program<Cumin>, whole: &Expr, clash: &Clash) -> Expr {
    let part = follow(program, &clash.path)(whole);
    match clash.constructor {
        Some(constructor) if !clash.is_whole => test(program, constructor)(&part),
        _ => part,
    }
}

/// Selects a field, then a field of that, and so on.
pub(crate) fn follow(program: &Program<Cumin>, path: &[(ConstructorId, usize)]) -> Context {
    let selectors: Vec<_> =
        path.iter().map(|&(constructor, field)| select(program, constructor, field)).collect();
    Rc::new(move |whole| selectors.iter().fold(whole.clone(), |part, select| select(&part)))
}

/// `fst □`, or `case □ of Cons _ x -> x`
pub(crate) fn select(program: &Program<Cumin>, constructor: ConstructorId, field: usize) -> Context {
    let variable = |name| Expr::generated(ExprKind::Variable(Identifier::generated(name), None));
    let is_pair = program.data[constructor.data].origin == Origin::Prelude
        && &*program.data[constructor].name == "Pair";
    let selector = ["fst", "snd"].get(field).filter(|&&name| {
        is_pair && program.visible.get(name).is_some_and(|&id| program[id].origin == Origin::Prelude)
    });
    match selector.map(|&name| variable(name)) {
        Some(selector) => Rc::new(move |whole| apply(&selector, std::slice::from_ref(whole))),
        None => case(vec![Alternative {
            pattern: pattern(program, constructor, Some(field)),
            body: variable("x"),
        }]),
    }
}

/// `case □ of { Cons _ _ -> True; _ -> False }`
pub(crate) fn test(program: &Program<Cumin>, constructor: ConstructorId) -> Context {
    let [no, yes] =
        [("False", 0u8), ("True", 1)].map(|(name, digit)| match program.data.has_standard_bool() {
            true => Expr::generated(ExprKind::Constructor(Identifier::generated(name), None)),
            false => number(digit),
        });
    let mut alternatives = vec![Alternative { pattern: pattern(program, constructor, None), body: yes }];
    if program.data[constructor.data].constructors.len() > 1 {
        alternatives.push(Alternative { pattern: Pattern::Variable(Identifier::generated("_")), body: no });
    }
    case(alternatives)
}

fn case(alternatives: Vec<Alternative<Cumin>>) -> Context {
    Rc::new(move |scrutinee| Expr::generated(ExprKind::Case(scrutinee.clone(), alternatives.clone())))
}

fn pattern(program: &Program<Cumin>, constructor: ConstructorId, named: Option<usize>) -> Pattern {
    let declared = &program.data[constructor];
    let fields =
        (0..declared.fields.len()).map(|at| Identifier::generated(if Some(at) == named { "x" } else { "_" }));
    Pattern::Constructor(Identifier::generated(declared.name.clone()), fields.collect())
}
