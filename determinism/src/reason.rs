//! The words of a report: names, reasons, and the text of a proof.

use cumin::Cumin;
use frontend::Name;
use frontend::typed::{FunctionId, Origin, Program};

use crate::analysis::{Analysis, goal_id};
use crate::blame::{Blame, Guess};
use crate::calls::at;
use crate::explain;
use crate::proof::{Standing, Terms};
use crate::proved::Proved;
use crate::refute::Counterexample;
use crate::report::{Evidence, Subject, Verdict};

/// In characters. A call and its results that are longer are shortened, and left to the explanation.
const LONGEST_EXAMPLE: usize = 48;
const MOST_CALLEES_NAMED: usize = 3;

pub(crate) struct Words<'a> {
    pub program: &'a Program<Cumin>,
    pub subject: Subject<'a>,
    pub analysis: &'a Analysis,
    pub proved: &'a Proved<'a>,
}

impl Words<'_> {
    pub(crate) fn name(&self, source: FunctionId) -> Name {
        match self.subject {
            _ if source < goal_id(self.program) => self.program[source].name.clone(),
            Subject::Expression { text, .. } if source == goal_id(self.program) => text.trim().into(),
            _ => self.analysis.interface[source].name.clone(),
        }
    }

    pub(crate) fn blame(&self) -> Blame {
        let is_choose =
            |id| self.program.functions.get(at(id)).is_some_and(|it| it.origin == Origin::Prelude);
        let is_innocent = |id| {
            self.proved.proofs.contains_key(&id) && self.proved.theory.standing(id) != Standing::Unproved
        };
        Blame::new(&self.analysis.pruned.definitions, |id| self.name(id), is_choose, is_innocent)
    }

    /// Its own proof, or else the proofs that it rests on.
    pub(crate) fn proof(&self, source: FunctionId) -> String {
        match self.proved.proofs.get(&source) {
            Some(own) => own.text.clone(),
            None => format!(
                "The other sets that it would need come from {}.\nA proof shows that they are singletons.\n",
                self.proved_callees(source)
            ),
        }
    }

    /// The functions that it calls and that need more sets without the proofs than with them.
    fn proved_callees(&self, source: FunctionId) -> String {
        let is_improved = |&&id: &&FunctionId| {
            let [before, after] =
                [&self.analysis.inference, &self.proved.inference].map(|it| it.needs(self.analysis.root(id)));
            id != source && (before.spine != after.spine || self.proved.proofs.contains_key(&id))
        };
        let callees = self.proved.theory.calls.callees(source).iter().filter(is_improved);
        let mut names: Vec<_> =
            callees.take(MOST_CALLEES_NAMED + 1).map(|&id| format!("`{}`", self.name(id))).collect();
        match names.len() {
            0 => names.push("what it calls".into()),
            length if length > MOST_CALLEES_NAMED => names[MOST_CALLEES_NAMED] = "others".into(),
            _ => {}
        }
        enumerate(&names)
    }

    pub(crate) fn reason(&self, source: FunctionId, verdict: &Verdict, blame: &Blame) -> String {
        let root = self.analysis.root(source);
        let guess = |[variable, choice]: [&str; 2]| {
            let Some(guess) = blame.nearest_guess(root) else { return choice.to_owned() };
            let verb = if let Guess::Variable(_) = guess { variable } else { choice };
            match guess.mention() {
                it if it.within == self.name(source) => format!("{verb} `{}`", it.name),
                it => format!("{verb} `{}` in `{}`", it.name, it.within),
            }
        };
        match verdict {
            Verdict::Deterministic { evidence: Evidence::Witness(_) } => self.witnessed(source),
            Verdict::Deterministic { evidence: Evidence::Proof(_) } => {
                match self.proved.proofs.get(&source) {
                    Some(own) => own.reason.clone(),
                    None => format!("by the proof for {}", self.proved_callees(source)),
                }
            }
            Verdict::Conditional { depends_on, .. } => {
                let positions = enumerate(&depends_on.iter().map(usize::to_string).collect::<Vec<_>>());
                match depends_on.len() {
                    1 => format!("if argument {positions} is deterministic"),
                    _ => format!("if arguments {positions} are deterministic"),
                }
            }
            Verdict::Multideterministic { .. } => {
                format!("{} once, for all calls", guess(["guesses", "calls"]))
            }
            Verdict::Nondeterministic(counterexample) => example(counterexample),
            Verdict::Unknown if self.proved.inference.needs(root).spine.contains(&true) => {
                let doubt = self.proved.doubts.get(&source).map(|it| format!("; {}", it.reason));
                format!("may {}{}", guess(["guess", "call"]), doubt.unwrap_or_default())
            }
            Verdict::Unknown => format!("hands out a function that may {}", guess(["guess", "call"])),
        }
    }

    fn witnessed(&self, source: FunctionId) -> String {
        let Some(solved) = self.analysis.settled.get(&source) else { return "needs no set".into() };
        let function = self.program.functions.get(at(source));
        match function.and_then(|it| explain::solution(&mut Terms::new(&self.proved.theory), it, solved)) {
            Some(solution) => solution,
            None if solved.is_empty() => "its branches exclude each other, or agree".into(),
            None => "equations determine its guesses".into(),
        }
    }
}

fn example(Counterexample { call, results: [first, second], .. }: &Counterexample) -> String {
    let call = call.split_whitespace().collect::<Vec<_>>().join(" ");
    let whole = format!("`{call}` gives {first} and {second}");
    if whole.chars().count() <= LONGEST_EXAMPLE {
        return whole;
    }
    let shortened: String = call.chars().take(LONGEST_EXAMPLE).collect();
    format!("`{shortened}{}` has two values", if shortened.len() < call.len() { "…" } else { "" })
}

/// `a`, `a and b`, `a, b and c`
pub(crate) fn enumerate(items: &[String]) -> String {
    match items.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}
