//! Tells a checked proof as a short case analysis, and a failed one as the two branches that it could not join.

mod cases;
mod print;

use cumin::{Cumin, Typed};
use frontend::Span;
use frontend::typed::{ExprKind, Function};
use rustc_hash::FxHashSet;

use self::cases::{Teller, condition};
use self::print::{Names, text};
use crate::calls::walk;
use crate::proof::{Checked, Closure, Goal, Head, Mode, Relation, Run, Step, Target, Term, Terms, Ty};
use crate::prove::Obstacle;
use crate::reason::enumerate;

/// In characters. A longer term is left to the full text.
const LONGEST_IN_A_REASON: usize = 44;
const MOST_GUESSES_NAMED: usize = 4;

#[derive(Clone, Debug)]
pub(crate) struct Explanation {
    /// A few words.
    pub reason: String,
    pub text: String,
}

/// For a proof of determinism.
pub(crate) fn proof(terms: &mut Terms, checked: &Checked) -> Explanation {
    let is_recursive = terms.subterms(&checked.goal.roots()).into_iter().any(|it| match &terms[it].head {
        Head::Call(callee) | Head::Partial(Target::Function(callee)) => callee.mode == Mode::Assumed,
        _ => false,
    });
    let mut text = "Take two runs on the same arguments; ₁ and ₂ mark what each one guesses.\n".to_owned();
    if is_recursive {
        text += "The recursive calls agree, by fixed-point induction.\n";
    }
    text += &Teller::tell(terms, checked);
    Explanation { reason: reason(terms, checked), text }
}

/// The case analysis alone.
pub(crate) fn cases(terms: &mut Terms, checked: &Checked) -> String {
    Teller::tell(terms, checked)
}

fn reason(terms: &mut Terms, checked: &Checked) -> String {
    let (mut results, mut pending, mut has_rules) = (FxHashSet::default(), vec![checked], false);
    // Whether some results are not among those of the closed goals.
    let mut is_open_ended = false;
    let mut determined = terms.variables(&checked.goal.roots());
    while let Some(Checked { goal, step, cases, .. }) = pending.pop() {
        if goal.closure == Some(Closure::Same) {
            results.insert(goal.claim.sides[0]);
            let here = determined_guesses(terms, &checked.goal, goal);
            determined.retain(|guess| here.contains(guess));
        }
        is_open_ended |= matches!(step, Some(Step::Induction { .. } | Step::Congruence | Step::Lesser(_)));
        has_rules |= matches!(step, Some(Step::Split(term)) if cases::is_choose(terms, goal, *term));
        pending.extend(cases);
    }
    determined.retain(|_| !results.is_empty());
    match Vec::from_iter(results)[..] {
        [] if !is_open_ended => "never has a value".into(),
        [only]
            if !is_open_ended
                && terms.variables(&[only]).is_empty()
                && terms.subterms(&[only]).len() <= 4 =>
        {
            format!("can only give {}", text(terms, &checked.goal, &mut Names::default(), only))
        }
        _ if has_rules => "its rules exclude each other, or agree".into(),
        _ if !determined.is_empty() => determination(terms, &checked.goal, &determined),
        _ => "any two runs agree".into(),
    }
}

/// The guesses of the first run that `leaf` knows to be those of the second.
fn determined_guesses(terms: &mut Terms, root: &Goal, leaf: &Goal) -> Vec<Term> {
    let mut guesses = terms.variables(&root.roots());
    guesses.retain(|&it| root.slot(terms, it).run == Run::First && terms[it].ty != Ty::ORACLE);
    guesses.retain(|&guess| {
        leaf.twin(terms, guess).is_some_and(|twin| leaf.normal(terms, guess) == leaf.normal(terms, twin))
    });
    guesses
}

/// "`append p [x] == xs` determines `p` and `x`"
fn determination(terms: &Terms, goal: &Goal, guesses: &[Term]) -> String {
    let mentions_one =
        |&term: &Term| terms.variables(&[term]).iter().any(|&it| goal.slot(terms, it).run != Run::Both);
    // A condition is a comparison, or a call of some other test.
    let is_test = |&it: &Term| terms.type_of(terms[it].ty).to_string() == "Bool" && mentions_one(&it);
    let is_innermost = |&it: &Term| match terms[it].head {
        Head::Call(_) | Head::Apply => !terms[it].children.iter().any(is_test),
        _ => terms[it].head == Head::Equal,
    };
    let equations = terms.subterms(&goal.roots()).into_iter().filter(is_test).filter(is_innermost);
    let mut names = Names::default();
    let mut plain = |term| text(terms, goal, &mut names, term).replace('₁', "");
    let equations: Vec<_> = equations.map(&mut plain).collect();
    let guesses = match guesses.len() {
        ..=MOST_GUESSES_NAMED => {
            enumerate(&guesses.iter().map(|&it| format!("`{}`", plain(it))).collect::<Vec<_>>())
        }
        many => format!("{many} guesses"),
    };
    match &equations[..] {
        [only] if only.chars().count() <= LONGEST_IN_A_REASON && !only.contains('…') => {
            format!("`{only}` determines {guesses}")
        }
        [_] => format!("its condition determines {guesses}"),
        _ => format!("its conditions determine {guesses}"),
    }
}

/// The same words for a function whose witness computes the guesses that are declared at `solved`.
pub(crate) fn solution(terms: &mut Terms, function: &Function<Cumin>, solved: &[Span]) -> Option<String> {
    let mut has_own = false;
    walk(&function.body, |expr| {
        has_own |= matches!(&*expr.kind, ExprKind::Own(Typed::Free { variable, .. }) if solved.contains(&variable.span));
    });
    let statement = has_own
        .then(|| terms.determinism(&function.parameters, &function.body, &[], &FxHashSet::default()))??;
    let goal = Goal::of(terms, &statement)?;
    let mut guesses = terms.variables(&goal.roots());
    guesses.retain(|&it| solved.contains(&terms.spelling(goal.slot(terms, it).label).1));
    guesses.sort_by_key(|&it| terms.spelling(goal.slot(terms, it).label).1);
    (!guesses.is_empty()).then(|| determination(terms, &goal, &guesses))
}

/// `None` if the search never came to compare two results.
pub(crate) fn doubt(terms: &mut Terms, Obstacle { path }: &Obstacle) -> Option<Explanation> {
    let (last, _) = path.last().filter(|(goal, _)| goal.claim.relation == Relation::Agree)?;
    let mut names = Names::default();
    let mut conditions = Vec::new();
    for ((goal, step), (next, _)) in path.iter().zip(&path[1..]) {
        conditions.extend(step.as_ref().and_then(|step| condition(terms, &mut names, goal, step, next)));
    }
    let [left, right] = last.claim.sides.map(|side| text(terms, last, &mut names, side));
    let mut text =
        "These two branches could not be shown to agree; ₁ and ₂ mark what each one guesses.\n".to_owned();
    for (position, condition) in conditions.iter().enumerate() {
        text += &format!("{} {condition}\n", if position == 0 { "if" } else { "and" });
    }
    text += &format!("then run 1 gives {left}\nand run 2 gives {right}\n");
    let reason = match left.chars().count() + right.chars().count() {
        ..=LONGEST_IN_A_REASON if left == right => format!("two calls of `{left}` may differ"),
        ..=LONGEST_IN_A_REASON => format!("`{left}` and `{right}` may differ"),
        _ => "two branches may differ".into(),
    };
    Some(Explanation { reason, text })
}
