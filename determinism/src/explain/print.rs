//! Writes the terms of a proof as CuMin, in the names that the user gave.

use frontend::types::TypeKind;

use crate::proof::{Goal, Head, Linear, Run, Target, Term, Terms, Ty};

/// In subterms. What lies beyond is written as `…`.
const LARGEST_TERM: usize = 24;

/// The names of the variables on the way to one goal.
#[derive(Default)]
pub(super) struct Names(Vec<(Term, String)>);

impl Names {
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn truncate(&mut self, length: usize) {
        self.0.truncate(length);
    }

    pub(super) fn of(&mut self, terms: &Terms, goal: &Goal, variable: Term) -> String {
        if let Some((_, name)) = self.0.iter().find(|(known, _)| *known == variable) {
            return name.clone();
        }
        let slot = goal.slot(terms, variable);
        let stem = match (&*terms.spelling(slot.label).0, terms.type_of(terms[variable].ty).kind()) {
            ("", TypeKind::Nat) => "k",
            ("", TypeKind::Function(..)) => "f",
            ("", TypeKind::Data(name, _)) if &**name == "List" => "vs",
            ("", _) => "v",
            (name, _) => name,
        };
        let run = match slot.run {
            Run::Both => "",
            Run::First => "₁",
            Run::Second => "₂",
        };
        let mut candidates = (0..).map(|primes| format!("{stem}{}{run}", "'".repeat(primes)));
        let name = candidates
            .find(|name| self.0.iter().all(|(_, taken)| taken != name))
            .expect("few names are taken");
        self.0.push((variable, name.clone()));
        name
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Comparison,
    Sum,
    Application,
    Atom,
}

pub(super) struct Printer<'p, 't> {
    terms: &'p Terms<'t>,
    goal: &'p Goal,
    names: &'p mut Names,
    room: usize,
}

pub(super) fn text(terms: &Terms, goal: &Goal, names: &mut Names, term: Term) -> String {
    Printer { terms, goal, names, room: LARGEST_TERM }.at(Precedence::Comparison, term)
}

impl Printer<'_, '_> {
    fn at(&mut self, least: Precedence, term: Term) -> String {
        let (text, precedence) = self.form(term);
        if precedence < least { format!("({text})") } else { text }
    }

    fn form(&mut self, term: Term) -> (String, Precedence) {
        let (terms, program) = (self.terms, self.terms.theory.program);
        let children = &terms[term].children[..];
        if self.room == 0 && !children.is_empty() {
            return ("…".into(), Precedence::Atom);
        }
        self.room = self.room.saturating_sub(1);
        match &terms[term].head {
            Head::Variable { .. } => (self.names.of(terms, self.goal, term), Precedence::Atom),
            Head::Failed => ("failed".into(), Precedence::Atom),
            Head::Constructor(_) if let Some(items) = self.items(term) => {
                let items: Vec<_> =
                    items.into_iter().map(|item| self.at(Precedence::Comparison, item)).collect();
                (format!("[{}]", items.join(", ")), Precedence::Atom)
            }
            Head::Constructor(id) | Head::Partial(Target::Constructor(id)) => {
                self.call(&program.data[*id].name, children)
            }
            Head::Partial(Target::Function(callee)) => self.call(&program[callee.id].name, children),
            Head::Call(callee) => self.call(&program[callee.id].name, &children[1..]),
            Head::Apply => {
                let function = self.at(Precedence::Application, children[1]);
                self.call(&function, &children[2..])
            }
            Head::Size => (format!("|{}|", self.at(Precedence::Comparison, children[0])), Precedence::Atom),
            Head::Sum { .. } if let Some(name) = self.parameter(term) => (name, Precedence::Atom),
            Head::Sum { .. } => self.sum(term),
            Head::Equal => {
                // What is known stands on the right, as people write it.
                let mut sides = [children[0], children[1]];
                sides.sort_by_key(|&side| std::cmp::Reverse(self.latest_run(side)));
                let [left, right] = sides.map(|side| self.at(Precedence::Sum, side));
                (format!("{left} == {right}"), Precedence::Comparison)
            }
            Head::Case(_) => (
                format!("case {} of …", self.at(Precedence::Comparison, children[0])),
                Precedence::Comparison,
            ),
            Head::Field(..) if let Some(&label) = terms.projection_labels.get(&term) => {
                (terms.spelling(label).0.to_string(), Precedence::Atom)
            }
            Head::Field(..) | Head::NoOracle => ("…".into(), Precedence::Atom),
        }
    }

    fn call(&mut self, function: &str, arguments: &[Term]) -> (String, Precedence) {
        let mut text = function.to_owned();
        for &argument in arguments {
            text += &format!(" {}", self.at(Precedence::Atom, argument));
        }
        (text, if arguments.is_empty() { Precedence::Atom } else { Precedence::Application })
    }

    fn sum(&mut self, term: Term) -> (String, Precedence) {
        let Linear { constant, summands } = Linear::of(self.terms, term);
        let mut parts = Vec::new();
        for (summand, coefficient) in summands {
            let text = self.at(Precedence::Application, summand);
            match usize::try_from(&coefficient) {
                Ok(copies @ ..=3) => parts.extend(vec![text; copies]),
                _ => parts.push(format!("{coefficient} × {text}")),
            }
        }
        let precedence = if parts.is_empty() { Precedence::Atom } else { Precedence::Sum };
        if parts.is_empty() || constant.bits() > 0 {
            parts.push(constant.to_string());
        }
        (parts.join(" + "), precedence)
    }

    /// The name of an argument that an equation has turned into this sum.
    fn parameter(&self, sum: Term) -> Option<String> {
        let is_it = |&&(variable, _): &&(Term, String)| {
            let slot = self.goal.slot(self.terms, variable);
            slot.value == Some(sum) && slot.run == Run::Both && self.latest_run(sum).0 > 0
        };
        self.names
            .0
            .iter()
            .filter(|(it, _)| self.terms[*it].ty == Ty::NAT)
            .find(is_it)
            .map(|(_, name)| name.clone())
    }

    /// 0 for a term without choices, and else the number of the last run that has one in it; then its size.
    fn latest_run(&self, term: Term) -> (u8, bool) {
        let run = |variable| match self.goal.slot(self.terms, variable).run {
            Run::Both => 0,
            Run::First => 1,
            Run::Second => 2,
        };
        let variables = self.terms.variables(&[term]);
        (variables.iter().copied().map(run).max().unwrap_or(0), !variables.is_empty())
    }

    /// The elements of a list whose spine is whole.
    fn items(&self, mut list: Term) -> Option<Vec<Term>> {
        let mut items = Vec::new();
        while self.terms.data().has_standard_list() && items.len() <= LARGEST_TERM {
            let Head::Constructor(id) = self.terms[list].head else { break };
            match (&*self.terms.data()[id].name, &self.terms[list].children[..]) {
                ("Nil", []) => return Some(items),
                ("Cons", &[item, rest]) => {
                    items.push(item);
                    list = rest;
                }
                _ => break,
            }
        }
        None
    }
}
