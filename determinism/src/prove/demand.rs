//! What a term in normal form needs before it shows its outermost constructor.

use frontend::grow;

use crate::proof::{Callee, Fact, Goal, Head, Mode, Relation, Standing, Step, Term, Terms, Ty};

/// In subterms. A larger function that does not choose is unfolded only if nothing else helps.
const LARGEST_SMALL_BODY: usize = 14;

/// Ordered from the cheapest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Need {
    /// The body of a function that is not recursive.
    Unfold(Term),
    /// The value of a scrutinee.
    Split(Term),
    /// The body of a recursive function, whose first `case` can be decided.
    Advance(Term),
    /// The body of a large function that is not recursive.
    Expand(Term),
    /// The value of an argument that a recursive function looks at first.
    Induct(Term),
    /// The body of a recursive function that does not start by looking at an argument.
    Enter(Term),
    /// The value of an existential variable.
    Choose(Term),
    /// A variable, or a call that cannot be unfolded.
    Opaque(Term),
    Nothing,
}

/// Whether to look into a scrutinee that is a call, or to split on it as it is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scrutinees {
    Opaque,
    Evaluated,
}

pub(super) fn need(terms: &mut Terms, term: Term, scrutinees: Scrutinees) -> Need {
    terms.work += 1;
    let children = terms[term].children.clone();
    let inner = |terms: &mut Terms, part| grow(|| need(terms, part, scrutinees));
    match terms[term].head.clone() {
        Head::Variable { .. } if terms.is_existential(term) => Need::Choose(term),
        Head::Variable { .. } => Need::Opaque(term),
        Head::Failed | Head::Constructor(_) | Head::Partial(_) | Head::NoOracle => Need::Nothing,
        Head::Sum { .. } => children.iter().map(|&it| inner(terms, it)).min().unwrap_or(Need::Nothing),
        Head::Equal if terms.is_existential(term) => match operands(terms, term, scrutinees) {
            Need::Opaque(part) => Need::Induct(part),
            other => other,
        },
        Head::Equal => Need::Split(term),
        Head::Case(_) | Head::Field(..) => {
            let scrutinee = children[0];
            let is_nested = matches!(terms[scrutinee].head, Head::Case(_) | Head::Field(..));
            match inner(terms, scrutinee) {
                need if is_nested || terms.is_existential(scrutinee) => need,
                need @ (Need::Unfold(_) | Need::Advance(_)) if scrutinees == Scrutinees::Evaluated => need,
                _ => Need::Split(scrutinee),
            }
        }
        Head::Size => as_argument(inner(terms, children[0])),
        Head::Apply => match inner(terms, children[1]) {
            Need::Opaque(_) | Need::Nothing => Need::Opaque(term),
            other => other,
        },
        Head::Call(callee) => {
            let is_opaque = callee.mode != Mode::Running
                && (callee.mode == Mode::Assumed
                    || terms.theory.standing(callee.id) != Standing::Transparent);
            let Some(template) = terms.template(&callee).filter(|_| !is_opaque) else {
                return Need::Opaque(term);
            };
            if !terms.theory.calls.is_recursive(callee.id) {
                let is_small = children[0] != Term::NO_ORACLE
                    || terms.subterms(&[template.body]).len() <= LARGEST_SMALL_BODY;
                return if is_small { Need::Unfold(term) } else { Need::Expand(term) };
            }
            match inductive_position(terms, &callee).map(|position| inner(terms, children[1 + position])) {
                None => Need::Enter(term),
                Some(Need::Nothing) => Need::Advance(term),
                Some(other) => as_argument(other),
            }
        }
    }
}

/// What the two sides of a comparison need.
pub(super) fn operands(terms: &mut Terms, comparison: Term, scrutinees: Scrutinees) -> Need {
    let sides = terms[comparison].children.clone();
    sides.iter().map(|&side| grow(|| need(terms, side, scrutinees))).min().unwrap_or(Need::Nothing)
}

fn as_argument(need: Need) -> Need {
    if let Need::Opaque(term) = need { Need::Induct(term) } else { need }
}

/// The argument that a function's body looks at before anything else.
pub(super) fn inductive_position(terms: &mut Terms, callee: &Callee) -> Option<usize> {
    let template = terms.template(callee)?;
    let mut focus = template.body;
    while let Head::Case(_) = terms[focus].head {
        focus = terms[focus].children[0];
    }
    template.parameters.iter().position(|&parameter| parameter == focus && focus != template.body)
}

/// The step for a need that leaves no doubt.
pub(super) fn evident(need: Need) -> Option<Step> {
    match need {
        Need::Unfold(call) => Some(Step::Unfold(call)),
        Need::Split(term) => Some(Step::Split(term)),
        _ => None,
    }
}

/// Left side first.
pub(super) fn claim_needs(terms: &mut Terms, goal: &Goal) -> Vec<Need> {
    let is_about_runs = goal.claim.relation == Relation::Agree;
    let scrutinees = if is_about_runs { Scrutinees::Opaque } else { Scrutinees::Evaluated };
    goal.claim.sides.map(|side| need(terms, side, scrutinees)).into()
}

/// Those of facts whose value shows a constructor come first, since a split there has few outcomes.
pub(super) fn fact_needs(terms: &mut Terms, goal: &Goal) -> Vec<Need> {
    let mut needs = Vec::new();
    for fact in &goal.facts {
        let wanted = match terms[fact.term].head {
            Head::Equal => match operands(terms, fact.term, Scrutinees::Opaque) {
                Need::Opaque(_) => Need::Nothing,
                other => other,
            },
            _ => match need(terms, fact.term, Scrutinees::Opaque) {
                Need::Induct(_) if let Some(call) = decisive_argument(terms, fact) => Need::Induct(call),
                other => other,
            },
        };
        let value = &terms[fact.value];
        let rank = match value.head {
            Head::Failed => 3,
            Head::Variable { .. } => 2,
            Head::Sum { ref constant, .. } if constant.bits() == 0 && !value.children.is_empty() => 2,
            _ => usize::from(terms.is_bounded(value.ty) && value.ty != Ty::NAT),
        };
        needs.push((rank, wanted));
    }
    // Older variables come first, so that none is put off for ever.
    needs.sort_by_key(|&(rank, need)| (rank, age(terms, need)));
    needs.into_iter().map(|(_, need)| need).collect()
}

/// The inner call of `append (rev r) [x] = []`. Whatever it is, the fact is decided at once.
fn decisive_argument(terms: &mut Terms, fact: &Fact) -> Option<Term> {
    let Head::Call(callee) = terms[fact.term].head.clone() else { return None };
    let position = inductive_position(terms, &callee)?;
    let (argument, value) = (terms[fact.term].children[1 + position], &terms[fact.value]);
    let is_end = matches!(value.head, Head::Constructor(_))
        && value.children.is_empty()
        && !terms.is_bounded(value.ty);
    (is_end && matches!(terms[argument].head, Head::Call(_))).then_some(argument)
}

fn age(terms: &Terms, need: Need) -> u32 {
    let variable = match need {
        Need::Induct(term) => term,
        Need::Enter(call) => terms[call].children[0],
        _ => return 0,
    };
    if let Head::Variable { number, .. } = terms[variable].head { number } else { u32::MAX }
}
