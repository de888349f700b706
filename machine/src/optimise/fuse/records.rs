//! Copies of a loop that accumulates a record, in which each field is an accumulator of its own.
//!
//! ```text
//! case loop (Pair 0 0) xs of Pair s n -> s + n
//! loop acc xs = case xs of
//!   Nil -> acc
//!   Cons y ys -> loop (case acc of Pair s n -> Pair (s + y) (n + 1)) ys
//! ```
//!
//! [`unpacking`] gives a loop over `s` and `n` that ends in `Pair s n`. With the [`Continuation`] moved to its end, it
//! ends in `s + n`. Then both are demanded, and neither becomes a chain of thunks. Neither step moves any evaluation.

use super::results::{has_result, is_local, terms, with_results};
use crate::core::{Arm, Case, Constructor, Definition, Expr, Function, Local, Term};

/// The largest code after a loop that is copied to its ends.
const MOST_CONTINUED: u32 = 40;

fn is_call_of(function: Function, expr: &Expr) -> bool {
    matches!(expr, Expr::Call(callee, _) if *callee == function)
}

/// A copy that takes the fields of the parameter number `at` after the other parameters, if the function is a loop
/// that looks at them.
pub(super) fn unpacking(
    function: Function,
    Definition { parameters, locals, body }: &Definition,
    at: usize,
    constructor: Constructor,
    count: usize,
) -> Option<Definition> {
    let record = parameters[at];
    let looks = body.contains(|expr| matches!(expr, Expr::Case(case) if is_local(&case.scrutinee, record)));
    // A record that is only passed on unchanged is no accumulator, and its fields would crowd the registers.
    let changes = |expr: &Expr| match expr {
        Expr::Call(_, arguments) => is_call_of(function, expr) && !arguments[at].is_atom(),
        _ => false,
    };
    (looks && has_result(body, changes)).then(|| {
        let fields: Vec<_> = (*locals..).take(count).map(Local).collect();
        Definition {
            body: Expr::Let(record, Expr::Construct(constructor, terms(&fields)).into(), body.clone()).into(),
            parameters: [&parameters[..at], &parameters[at + 1..], &fields].concat(),
            locals: locals + count as u32,
        }
    })
}

/// The one arm of a `case` on the result of a loop.
pub(super) struct Continuation<'a> {
    function: Function,
    source: &'a Definition,
    arm: &'a Arm,
    /// The variables that the arm needs from around it.
    pub free: Vec<Local>,
    /// Those that it binds itself.
    bound: Vec<Local>,
}

impl<'a> Continuation<'a> {
    /// `None` unless the function calls itself only in tail position, and ends in a constructor.
    pub fn of(function: Function, source: &'a Definition, arm: &'a Arm) -> Option<Self> {
        let without_tail_calls = with_results(&source.body, &mut |result| match &**result {
            Expr::Call(callee, arguments) if *callee == function => {
                Expr::Partial(*callee, arguments.clone()).into()
            }
            _ => result.clone(),
        });
        let is_loop = has_result(&source.body, |result| is_call_of(function, result))
            && !without_tail_calls.contains(|expr| is_call_of(function, expr));
        if !is_loop || arm.body.size() > MOST_CONTINUED || !has_result(&source.body, Expr::is_value) {
            return None;
        }
        let (mut bound, mut free) = (arm.fields.clone(), Vec::new());
        arm.body.contains(|expr| {
            match expr {
                Expr::Local(local) if !free.contains(local) => free.push(*local),
                Expr::Let(local, ..) | Expr::Force(local, ..) => bound.push(*local),
                Expr::Case(case) => bound.extend(case.arms.iter().flat_map(|arm| &arm.fields)),
                _ => {}
            }
            false
        });
        free.retain(|local| !bound.contains(local));
        Some(Continuation { function, source, arm, free, bound })
    }

    /// The definition of `copy`: the loop, with the free variables as further parameters and the arm at each end.
    pub fn after_loop(&self, copy: Function) -> Definition {
        let Continuation { function, source, arm, free, bound } = self;
        let passed: Vec<_> = (source.locals..).take(free.len()).map(Local).collect();
        let mut locals = source.locals + free.len() as u32;
        let body = with_results(&source.body, &mut |result| match &**result {
            Expr::Call(callee, arguments) if callee == function => {
                Expr::Call(copy, [arguments.clone(), terms(&passed)].concat()).into()
            }
            _ => {
                let first = locals;
                locals += bound.len() as u32;
                let rename = |local: Local| match free.iter().position(|it| *it == local) {
                    Some(at) => passed[at],
                    None => {
                        Local(first + bound.iter().position(|it| *it == local).expect("it is bound") as u32)
                    }
                };
                let fields = arm.fields.iter().copied().map(rename).collect();
                let arms =
                    vec![Arm { constructor: arm.constructor, fields, body: arm.body.renamed(&rename) }];
                Term::from(Expr::Case(Case { scrutinee: result.clone(), arms, otherwise: None }))
            }
        });
        Definition { parameters: [source.parameters.clone(), passed].concat(), locals, body }
    }
}
