//! The case analysis of a proof. Cases in which a run fails are left out, and so are steps that only evaluate.

use frontend::grow;
use frontend::typed::Origin;

use super::print::{Names, text};
use crate::proof::{Callee, Checked, Closure, Goal, Head, Relation, Run, Side, Step, Term, Terms, Ty};

/// Among the reasons, it says that the goal at hand is about only a part of the results.
const BY_PARTS: &str = "parts";
const MOST_CONJUNCTS: usize = 6;
const MOST_LINES: usize = 32;
/// In characters. Conditions that do not fit on one line get one each.
const WIDEST_LINE: usize = 96;

/// What a part of the proof comes to. The greater one wins among cases.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Fails,
    Impossible,
    Holds,
}

pub(super) struct Teller<'a, 't> {
    terms: &'a mut Terms<'t>,
    names: Names,
    lines: Vec<String>,
    /// The lemmas that are to be shown after the main proof, and the statements of all so far.
    lemmas: Vec<&'a Checked>,
    statements: Vec<String>,
}

impl<'a, 't> Teller<'a, 't> {
    pub(super) fn tell(terms: &'a mut Terms<'t>, proof: &'a Checked) -> String {
        let mut teller = Teller {
            terms,
            names: Names::default(),
            lines: Vec::new(),
            lemmas: Vec::new(),
            statements: Vec::new(),
        };
        teller.root(proof, 0);
        let mut shown = 0;
        while let Some(&lemma) = teller.lemmas.get(shown) {
            teller.lines.push(format!("Lemma {}: {}", shown + 1, teller.statements[shown]));
            teller.root(lemma, 1);
            shown += 1;
        }
        if teller.lines.len() > MOST_LINES {
            let omitted = teller.lines.drain(MOST_LINES - 1..).count();
            teller.lines.push(format!("… and {omitted} more lines"));
        }
        teller.lines.iter().map(|line| format!("{line}\n")).collect()
    }

    fn root(&mut self, proof: &'a Checked, depth: usize) {
        self.names = named(self.terms, &proof.goal);
        self.case(proof, depth, Vec::new(), Vec::new());
        if proof.goal.claim.relation == Relation::Single {
            self.line(depth, "In every other case, one run fails.".into());
        }
    }

    /// `conditions` lead here, and `reasons` have been used on the way. Neither has been written yet.
    fn case(
        &mut self,
        proof: &'a Checked,
        depth: usize,
        mut conditions: Vec<String>,
        mut reasons: Vec<String>,
    ) {
        let Checked { goal, step, cases, lemma, .. } = proof;
        let Some(step) = step.as_ref().filter(|_| !is_plain(proof)) else {
            let conclusion = self.conclusion(proof, &reasons);
            return self.clause(depth, &conditions, &conclusion);
        };
        match step {
            Step::Lesser(side) if !proof.cases.iter().any(uses_induction) => {
                let run = if *side == Side::Left { 1 } else { 2 };
                return self.clause(
                    depth,
                    &conditions,
                    &format!("what run {run} gives is only less defined"),
                );
            }
            Step::Congruence if cases.iter().filter(|case| case.goal.closure.is_none()).count() == 1 => {
                reasons.push(BY_PARTS.into())
            }
            Step::Induction { .. } => reasons.push("induction".into()),
            Step::Lemma { .. } => reasons.extend(lemma.as_deref().map(|lemma| self.cite(lemma))),
            _ => {}
        }
        let is_evaluation = match step {
            Step::Split(term) => {
                !self.terms.is_variable(*term) && !self.terms.subterms(&goal.claim.sides).contains(term)
            }
            _ => false,
        };
        let is_shown = |case: &&Checked| match outcome(case) {
            Outcome::Fails => false,
            Outcome::Impossible => {
                !(is_evaluation || is_undefined(self.terms, &case.goal)) || !is_plain(case)
            }
            Outcome::Holds => true,
        };
        let shown: Vec<_> = cases.iter().filter(is_shown).collect();
        if let [only] = shown[..] {
            conditions.extend(
                condition(self.terms, &mut self.names, goal, step, &only.goal).filter(|_| !is_evaluation),
            );
            return grow(|| self.case(only, depth, conditions, reasons));
        }
        if shown.is_empty() {
            return self.clause(depth, &conditions, "impossible");
        }
        self.clause(depth, &conditions, "");
        for case in shown {
            let known = self.names.len();
            let heading = match step {
                Step::Congruence | Step::Isolate(_) => Some(self.claim(&case.goal)),
                _ => condition(self.terms, &mut self.names, goal, step, &case.goal),
            };
            let depth = depth + usize::from(!conditions.is_empty());
            grow(|| self.case(case, depth, heading.into_iter().collect(), reasons.clone()));
            self.names.truncate(known);
        }
    }

    fn cite(&mut self, lemma: &'a Checked) -> String {
        let (goal, mut names) = (&lemma.goal, named(self.terms, &lemma.goal));
        let mut show = |term| text(self.terms, goal, &mut names, term);
        let facts: Vec<_> = goal
            .facts
            .iter()
            .map(|fact| equation(self.terms, show(fact.term), fact.value, &mut show))
            .collect();
        let claim = match goal.claim.sides.map(show) {
            [left, right] if left == "0" && right == "1" => "that is impossible".into(),
            [left, right] => format!("{left} = {right}"),
        };
        let statement = if facts.is_empty() {
            format!("{claim}.")
        } else {
            format!("if {}, then {claim}.", facts.join(" and "))
        };
        let position = self.statements.iter().position(|known| *known == statement).unwrap_or_else(|| {
            self.lemmas.push(lemma);
            self.statements.push(statement);
            self.statements.len() - 1
        });
        format!("lemma {}", position + 1)
    }

    fn claim(&mut self, goal: &Goal) -> String {
        let [left, right] = goal.claim.sides.map(|side| text(self.terms, goal, &mut self.names, side));
        if goal.claim.relation == Relation::Single {
            format!("for {left}")
        } else {
            format!("for {left} and {right}")
        }
    }

    fn conclusion(&mut self, proof: &Checked, reasons: &[String]) -> String {
        let conclusion = match (outcome(proof), proof.goal.closure) {
            (Outcome::Fails, _) => "there is no value".into(),
            (Outcome::Impossible, _) => "impossible".into(),
            (_, Some(Closure::Same)) if !reasons.iter().any(|it| it == BY_PARTS) => {
                let both =
                    if proof.goal.claim.relation == Relation::Agree { "both give" } else { "both are" };
                format!(
                    "{both} {}",
                    text(self.terms, &proof.goal, &mut self.names, proof.goal.claim.sides[0])
                )
            }
            _ => "it holds".to_owned(),
        };
        let mut reasons = reasons.to_vec();
        reasons.retain(|it| it != BY_PARTS);
        reasons.dedup();
        if reasons.is_empty() { conclusion } else { format!("{conclusion}, by {}", reasons.join(" and ")) }
    }

    fn clause(&mut self, depth: usize, conditions: &[String], conclusion: &str) {
        let Some((first, others)) = conditions.split_first() else {
            return if conclusion.is_empty() {
            } else {
                self.line(depth, conclusion.into())
            };
        };
        // "chooses guard c x and c" says `c` twice.
        let is_repeated = |at: usize| conditions[at].contains(&format!("chooses guard ({})", others[at]));
        let others =
            others.iter().enumerate().filter(|&(at, _)| !is_repeated(at)).map(|(_, condition)| condition);
        let mut line = if first.starts_with("for ") { first.clone() } else { format!("if {first}") };
        for condition in others {
            if line.chars().count() + condition.chars().count() > WIDEST_LINE {
                self.line(depth, std::mem::take(&mut line));
            }
            line += &format!(" and {condition}");
        }
        self.line(depth, format!("{line}: {conclusion}").trim_end().into());
    }

    fn line(&mut self, depth: usize, line: String) {
        self.lines.push("  ".repeat(depth.min(12)) + &line);
    }
}

/// Gives the variables of a goal their names, before any other can take them.
fn named(terms: &Terms, goal: &Goal) -> Names {
    let mut names = Names::default();
    for variable in terms.variables(&goal.roots()).into_iter().filter(|&it| terms[it].ty != Ty::ORACLE) {
        names.of(terms, goal, variable);
    }
    names
}

fn outcome(proof: &Checked) -> Outcome {
    match proof.goal.closure {
        None if matches!(proof.step, Some(Step::Lesser(_))) => Outcome::Holds,
        Some(Closure::Fails) => Outcome::Fails,
        Some(Closure::Contradiction) => Outcome::Impossible,
        Some(Closure::Same | Closure::Known) => Outcome::Holds,
        None => proof.cases.iter().map(|case| grow(|| outcome(case))).max().unwrap_or(Outcome::Holds),
    }
}

fn uses_induction(proof: &Checked) -> bool {
    matches!(proof.step, Some(Step::Induction { .. }))
        || proof.cases.iter().any(|case| grow(|| uses_induction(case)))
}

/// Whether evaluation alone shows that no case below has a result.
fn is_plain(proof: &Checked) -> bool {
    let is_evaluation =
        !matches!(proof.step, Some(Step::Induction { .. } | Step::Lemma { .. } | Step::Lesser(_)));
    let is_plain_case = |case| grow(|| is_plain(case));
    !matches!(proof.goal.closure, Some(Closure::Same | Closure::Known))
        && is_evaluation
        && (proof.step.is_none() || !proof.cases.is_empty())
        && proof.cases.iter().all(is_plain_case)
}

/// Whether this is the case in which the term of the last step is ⊥.
fn is_undefined(terms: &Terms, case: &Goal) -> bool {
    case.assumed.is_some_and(|[_, value]| terms.is_failed(value))
}

/// Whether the term is the guess inside the prelude's `choose`.
pub(super) fn is_choose(terms: &Terms, goal: &Goal, term: Term) -> bool {
    terms.is_variable(term) && {
        let slot = goal.slot(terms, term);
        slot.source.is_some()
            && terms.spelling(slot.label).1 == frontend::Span::NONE
            && terms[term].ty != Ty::ORACLE
    }
}

/// What is assumed in going from `goal` by `step` to `case`.
pub(super) fn condition(
    terms: &mut Terms,
    names: &mut Names,
    goal: &Goal,
    step: &Step,
    case: &Goal,
) -> Option<String> {
    let [assumed, value] = case.assumed?;
    match *step {
        Step::Split(term) | Step::Narrow { variable: term, .. } if is_choose(terms, goal, term) => {
            let Head::Constructor(id) = terms[value].head else { return None };
            let is_case =
                |&it: &Term| matches!(terms[it].head, Head::Case(_)) && terms[it].children[0] == term;
            let choice = terms.subterms(&goal.roots()).into_iter().find(is_case)?;
            let chosen = terms[choice].children[1 + id.tag as usize];
            let is_another =
                matches!(&terms[chosen].head, Head::Call(callee) if is_prelude(terms, callee, "choose"));
            let who = match (goal.slot(terms, term).run, goal.claim.relation) {
                (Run::Both, _) => "it",
                (Run::First, Relation::Below) => "the one",
                (Run::Second, Relation::Below) => "the other",
                (Run::First, _) => "run 1",
                (Run::Second, _) => "run 2",
            };
            (!is_another).then(|| format!("{who} chooses {}", text(terms, goal, names, chosen)))
        }
        Step::Split(term) | Step::Narrow { variable: term, .. } | Step::Pick { variable: term, .. } => {
            if matches!(step, Step::Split(_))
                && terms.as_boolean(value) == Some(true)
                && let parts @ [_, _, ..] = &conjuncts(terms, term)[..]
            {
                return Some(
                    parts.iter().map(|&it| text(terms, goal, names, it)).collect::<Vec<_>>().join(" and "),
                );
            }
            let left = (terms[term].ty != Ty::ORACLE).then(|| text(terms, goal, names, term))?;
            if terms.is_variable(value) && matches!(step, Step::Split(_)) {
                return Some(format!("{left} is a number"));
            }
            Some(equation(terms, left, value, &mut |it| text(terms, case, names, it)))
        }
        Step::Compare(left, right) => {
            let sign = match (assumed == left, value == right) {
                (true, true) => "=",
                (false, _) => "<",
                (true, false) => ">",
            };
            Some(format!("{} {sign} {}", text(terms, goal, names, left), text(terms, goal, names, right)))
        }
        _ => None,
    }
}

/// The operands of the prelude's `and`.
fn conjuncts(terms: &Terms, term: Term) -> Vec<Term> {
    let (mut pending, mut conjuncts) = (vec![term], Vec::new());
    while let Some(term) = pending.pop() {
        match &terms[term].head {
            Head::Call(callee)
                if is_prelude(terms, callee, "and") && pending.len() + conjuncts.len() < MOST_CONJUNCTS =>
            {
                pending.extend(terms[term].children[1..].iter().rev());
            }
            _ => conjuncts.push(term),
        }
    }
    conjuncts
}

fn is_prelude(terms: &Terms, callee: &Callee, name: &str) -> bool {
    let function = &terms.theory.program[callee.id];
    function.origin == Origin::Prelude && &*function.name == name
}

/// `a == b`, `not (a == b)` or `f x = Cons y ys`
fn equation(terms: &Terms, left: String, value: Term, show: &mut dyn FnMut(Term) -> String) -> String {
    let is_boolean =
        matches!(terms[value].head, Head::Constructor(id) if &*terms.data()[id.data].name == "Bool");
    match terms.as_boolean(value).filter(|_| is_boolean && left.contains(' ')) {
        Some(true) => left,
        Some(false) => format!("not ({left})"),
        None => format!("{left} = {}", show(value)),
    }
}
