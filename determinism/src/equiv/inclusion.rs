//! Proves that two expressions are equal, or that every value of one is a value of the other.

use cumin::Cumin;
use frontend::typed::Expr;

use super::Hand;
use crate::explain;
use crate::proof::{Checked, Relation, Step, Terms, Theory};
use crate::prove::prove;

pub(super) enum Inclusions {
    Both {
        reason: String,
        proof: Option<String>,
    },
    /// This side has no value that the other lacks.
    One(Hand),
    Neither,
}

/// How a statement was proved, from the plainest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Method {
    Evaluation,
    Cases,
    Induction,
}

struct Argument {
    method: Method,
    text: String,
}

pub(super) fn compare(
    informed: &Theory,
    is_reachable: &[bool],
    [left, right]: [&Expr<Cumin>; 2],
) -> Inclusions {
    // A function that is known to be deterministic is not looked into, and a transparent one has no fuel to do
    // induction on. So it may help to know less.
    let plain = Theory::new(informed.program, informed.calls);
    let fuelled = Theory::with_fuel(informed.program, informed.calls);
    let theories = [informed, &plain, &fuelled];
    let attempt = |relation, sides| {
        let is_new = |at: usize| at == 0 || !theories[at].agrees_with(theories[at - 1], is_reachable);
        (0..theories.len()).filter(|&at| is_new(at)).find_map(|at| argument(theories[at], relation, sides))
    };
    if let Some(Argument { method, text }) = attempt(Relation::Equal, [left, right]) {
        return Inclusions::Both {
            reason: reason(method),
            proof: (method > Method::Evaluation).then_some(text),
        };
    }
    match [[left, right], [right, left]].map(|sides| attempt(Relation::Below, sides)) {
        [Some(there), Some(back)] => {
            let method = there.method.max(back.method);
            let indented = |text: &str| text.lines().map(|line| format!("  {line}\n")).collect::<String>();
            let proof = format!(
                "Every value of the left is one of the right:\n{}Every value of the right is one of the left:\n{}",
                indented(&there.text),
                indented(&back.text),
            );
            Inclusions::Both { reason: reason(method), proof: (method > Method::Evaluation).then_some(proof) }
        }
        [Some(_), None] => Inclusions::One(Hand::Left),
        [None, Some(_)] => Inclusions::One(Hand::Right),
        [None, None] => Inclusions::Neither,
    }
}

fn argument(theory: &Theory, relation: Relation, sides: [&Expr<Cumin>; 2]) -> Option<Argument> {
    let mut terms = Terms::new(theory);
    let statement = terms.comparison(relation, sides)?;
    let checked = prove(&mut terms, &statement).ok()?;
    Some(Argument { method: method(&checked), text: explain::cases(&mut terms, &checked) })
}

fn method(root: &Checked) -> Method {
    let (mut pending, mut method) = (vec![root], Method::Evaluation);
    while let Some(Checked { step, cases, lemma, .. }) = pending.pop() {
        method = method.max(match step {
            Some(Step::Induction { .. }) => Method::Induction,
            Some(Step::Split(_) | Step::Compare(..) | Step::Narrow { .. } | Step::Pick { .. }) => {
                Method::Cases
            }
            _ => Method::Evaluation,
        });
        pending.extend(cases.iter().chain(lemma.as_deref()));
    }
    method
}

fn reason(method: Method) -> String {
    match method {
        Method::Evaluation => "both simplify to the same term",
        Method::Cases => "by cases",
        Method::Induction => "by induction",
    }
    .into()
}
