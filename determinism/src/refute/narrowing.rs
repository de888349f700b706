//! Lets the machine find the arguments: it runs `let x free in case f x == f x of False -> x`.
//!
//! Narrowing builds only the parts of `x` that `f` looks at, and solves its equations, so it finds
//! the one argument that a guard asks for.
//! Functions cannot be guessed, and are enumerated as before.

use cumin::Syntax;
use frontend::syntax::{self, Alternative, ExprKind, Identifier, Pattern};
use frontend::types::{Type, TypeKind};
use frontend::value::Node;

use super::arguments::{Expr, apply, number};
use super::{Counterexample, Hunt, MOST_EXTRA_SIZE};
use crate::types::{holds_functions, split_arrows};

const STEPS_OF_NARROWING: u64 = 36_000;
const STEPS_OF_A_CONFIRMATION: u64 = 10_000;
/// Lists of function arguments that share the steps.
const MOST_FUNCTION_TUPLES: usize = 6;
/// In nodes. Larger arguments would explain nothing.
const LARGEST_ARGUMENTS: usize = 300;

impl Hunt<'_, '_> {
    pub(super) fn by_narrowing(&mut self, head: &Expr, ty: &Type) -> Option<Counterexample> {
        let (data, (parameters, result)) = (&self.program.data, split_arrows(ty));
        let (functional, guessed): (Vec<_>, Vec<_>) =
            parameters.iter().cloned().partition(|it| holds_functions(data, it));
        if guessed.is_empty() || holds_functions(data, result) {
            return None;
        }
        let sizes = functional.len()..=functional.len() + MOST_EXTRA_SIZE;
        let tuples: Vec<_> = sizes
            .flat_map(|size| self.enumerator.tuples(&functional, size).to_vec())
            .take(MOST_FUNCTION_TUPLES)
            .collect();
        // No program can spell these names, so they hide nothing.
        let names: Vec<_> = (0..guessed.len()).map(|at| Identifier::generated(format!("{at}th"))).collect();
        let variables: Vec<_> =
            names.iter().map(|name| Expr::generated(ExprKind::Variable(name.clone(), None))).collect();
        tuples.iter().find_map(|functions| {
            let call = |values: &[Expr]| {
                let (mut functions, mut values) = (functions.iter(), values.iter());
                let mut next = |ty| if holds_functions(data, ty) { functions.next() } else { values.next() };
                apply(head, &parameters.iter().filter_map(|ty| next(ty).cloned()).collect::<Vec<_>>())
            };
            let goal = disagreement(&call(&variables), &variables);
            let goal = names.iter().zip(&guessed).rfold(goal, |body, (name, ty)| {
                Expr::generated(ExprKind::Own(Syntax::Free {
                    variable: name.clone(),
                    ty: syntax::Type::from(ty),
                    body,
                }))
            });
            let found = self.runner.narrow(&goal, STEPS_OF_NARROWING / tuples.len() as u64, 1)?;
            let mut nodes = found.values.first().filter(|it| it.0.len() <= LARGEST_ARGUMENTS)?.0.iter();
            let values =
                guessed.iter().map(|ty| nodes.next().and_then(|_pair| self.argument(&mut nodes, ty)));
            let call = call(&values.collect::<Option<Vec<_>>>()?);
            self.results(&call, STEPS_OF_A_CONFIRMATION)
                .ok()
                .or_else(|| self.partial_values(&call, STEPS_OF_A_CONFIRMATION))
        })
    }

    /// The next tree as an expression, with the smallest value for each variable.
    fn argument(&mut self, nodes: &mut std::slice::Iter<Node>, ty: &Type) -> Option<Expr> {
        Some(match (nodes.next()?, ty.kind()) {
            (Node::Nat(small), _) => number(*small),
            (Node::BigNat(large), _) => number((**large).clone()),
            (Node::Constructor { id, .. }, TypeKind::Data(_, arguments)) => {
                let fields = self.program.data.field_types(*id, arguments);
                let fields =
                    fields.iter().map(|field| self.argument(nodes, field)).collect::<Option<Vec<_>>>()?;
                let name = Identifier::generated(self.program.data[*id].name.clone());
                self.enumerator.construct(&Expr::generated(ExprKind::Constructor(name, None)), &fields)
            }
            _ => self.enumerator.smallest(ty),
        })
    }
}

/// `case call == call of False -> Pair x (Pair y 0)`
fn disagreement(call: &Expr, variables: &[Expr]) -> Expr {
    let pair = Expr::generated(ExprKind::Constructor(Identifier::generated("Pair"), None));
    let body = variables.iter().rfold(number(0u8), |rest, variable| apply(&pair, &[variable.clone(), rest]));
    let pattern = Pattern::Constructor(Identifier::generated("False"), Vec::new());
    let comparison = Expr::generated(ExprKind::Equal(call.clone(), call.clone()));
    Expr::generated(ExprKind::Case(comparison, vec![Alternative { pattern, body }]))
}
