//! The derivation of a result (section 3.4), recorded while its path through the search tree is run again.

use search::Stop;

use super::answer::{Answer, Leaf};
use super::branch::{Branch, Frame, Goal, Node};
use super::functional::Choice;
use super::heap::Variable;
use super::logical::Waiting;
use super::print::{Notation, Printer};
use super::rule::{Judgement, Rule};
use super::term::Evaluated;

/// Nobody reads more inferences than this; the rest are only counted.
const MOST_INFERENCES: usize = 5000;

#[derive(Clone, Debug)]
pub struct Derivation {
    /// In preorder: each is followed by the derivations of its premises.
    pub inferences: Vec<Inference>,
    /// How many more there are after those.
    pub omitted: u64,
}

/// One use of a rule, with its conclusion.
#[derive(Clone, Debug)]
pub struct Inference {
    /// How many inferences lie between this one and the root.
    pub level: usize,
    pub rule: Rule,
    pub judgement: Judgement,
    pub expression: String,
    pub value: String,
    /// What a Guess rule chose: a constructor or a number.
    pub choice: Option<String>,
    /// The variables that the rule itself adds or updates, with what it binds them to.
    pub heap_changes: Vec<(String, String)>,
    /// Whether some of its premises are among the omitted inferences.
    pub is_abridged: bool,
}

impl Answer for Derivation {
    const JUDGEMENT: Judgement = Judgement::Forced;

    fn read<'p>(leaf: &Leaf<'_, 'p>, root: &Branch<'p>) -> Result<Derivation, Stop> {
        let mut choices: Vec<Choice> = leaf.branch.path.iter().cloned().collect();
        let derivation = Derivation { inferences: Vec::new(), omitted: 0 };
        let mut recorder = Recorder { branch: root.clone(), derivation, open: Vec::new(), hidden_from: None };
        loop {
            leaf.check(recorder.branch.meter.bytes() as usize)?;
            recorder.observe_goal();
            match recorder.branch.node() {
                None => recorder.step(),
                Some(Node::Guess(variable, _)) => {
                    recorder.choose(variable, choices.pop().expect("the path has a choice for each guess"));
                }
                Some(Node::Result(_) | Node::Failure(_)) => return Ok(recorder.derivation),
            }
        }
    }
}

struct Recorder<'p> {
    branch: Branch<'p>,
    derivation: Derivation,
    /// The inferences whose value is not known yet, each with the branch's height at its start.
    open: Vec<(usize, usize)>,
    /// The height at the start of the outermost omitted inference that is open.
    hidden_from: Option<usize>,
}

impl Recorder<'_> {
    fn observe_goal(&mut self) {
        let height = self.branch.height();
        match self.branch.goal.clone() {
            Goal::Evaluate(..) if self.derivation.inferences.len() == MOST_INFERENCES => {
                self.derivation.omitted += 1;
                if let Some(parent) = self.innermost() {
                    parent.is_abridged = true;
                    self.hidden_from = Some(height);
                }
            }
            Goal::Evaluate(judgement, term) => {
                let level = self.open.len();
                self.open.push((self.derivation.inferences.len(), height));
                self.derivation.inferences.push(Inference {
                    level,
                    rule: Rule::Val,
                    judgement,
                    expression: Printer::new(&self.branch, Notation::Brief).term(&term),
                    value: String::new(),
                    choice: None,
                    heap_changes: Vec::new(),
                    is_abridged: false,
                });
            }
            Goal::Return(value) => self.conclude(value, height),
            Goal::Guess(..) | Goal::Stuck(_) => {}
        }
    }

    /// Closes every inference that started at `height`: a rule shares the value of its last premise.
    fn conclude(&mut self, value: Evaluated, height: usize) {
        self.hidden_from = self.hidden_from.filter(|hidden| *hidden < height);
        let mut printer = Printer::new(&self.branch, Notation::Brief);
        let value = value.into();
        while let Some((index, _)) = self.open.pop_if(|(_, start)| *start == height) {
            let inference = &mut self.derivation.inferences[index];
            inference.value = match inference.judgement {
                Judgement::Forced => printer.reduced(&value),
                Judgement::Logical | Judgement::Functional => printer.term(&value),
            };
        }
    }

    fn step(&mut self) {
        let first_fresh = self.branch.heap.next_variable();
        let looked_up = match (&self.branch.goal, self.branch.innermost_waiting()) {
            (Goal::Return(_), Some(Frame::Logical(Waiting::Lookup(variable)))) => Some(*variable),
            _ => None,
        };
        // Looking up a value writes the same value back, which is no change to show.
        let updated = looked_up.filter(|_| !self.only_premise_is_val());
        if let Some(rule) = self.branch.step()
            && let Some(inference) = self.innermost()
        {
            inference.rule = rule;
        }
        self.record_changes(updated, first_fresh);
    }

    fn only_premise_is_val(&self) -> bool {
        let premises = self.open.last().map(|(index, _)| &self.derivation.inferences[index + 1..]);
        matches!(premises, Some([Inference { rule: Rule::Val, .. }]))
    }

    fn choose(&mut self, variable: Variable, choice: Choice) {
        let first_fresh = self.branch.heap.next_variable();
        self.branch.choose(variable, choice.clone());
        let chosen = match choice {
            Choice::Constructor(id) => self.branch.program.data[id].name.to_string(),
            Choice::Number(number) => number.to_string(),
            Choice::Narrow(_) => return,
        };
        if let Some(inference) = self.innermost() {
            inference.choice = Some(chosen);
        }
        self.record_changes(Some(variable), first_fresh);
    }

    fn record_changes(&mut self, updated: Option<Variable>, first_fresh: Variable) {
        let (None, Some(&(index, _))) = (self.hidden_from, self.open.last()) else { return };
        let mut printer = Printer::new(&self.branch, Notation::Brief);
        let changed = updated.into_iter().chain(self.branch.heap.variables_from(first_fresh));
        self.derivation.inferences[index]
            .heap_changes
            .extend(changed.map(|variable| printer.binding(variable)));
    }

    /// The inference that the branch is working on, unless that is omitted.
    fn innermost(&mut self) -> Option<&mut Inference> {
        let (index, _) = self.open.last().filter(|_| self.hidden_from.is_none())?;
        Some(&mut self.derivation.inferences[*index])
    }
}
