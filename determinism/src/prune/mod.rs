//! Removes the draws whose element nothing can look at.
//!
//! What is looked at depends on the caller: `fst (f x)` uses only half of what `f` returns. So a function is
//! copied for each kind of use that lets it drop more.

mod shapes;
mod usage;

use std::slice;

use frontend::grow;
use frontend::typed::FunctionId;
use rustc_hash::FxHashMap;
use translate::term::{Kind, Term};
use translate::{Interface, simplify};

use self::usage::{Site, Usage};
use crate::calls::{at, components, guesses};
use crate::implications::{Mark, Solution};
use crate::marks::Twins;

/// Copies of one recursive group. Further callers get the one that returns everything.
const MOST_COPIES: usize = 32;

/// One copy of a function. In its body, a [`FunctionId`] is the position of a copy.
pub(crate) struct Definition {
    /// The function of the interface that it is a copy of.
    pub source: FunctionId,
    pub body: Term,
}

pub(crate) struct Pruned {
    pub definitions: Vec<Definition>,
    /// For each function of the interface, the copy that serves any caller.
    pub roots: Vec<FunctionId>,
}

pub(crate) fn prune(interface: &Interface, twins: &Twins, bodies: &[Term]) -> Pruned {
    let components = components(bodies.iter());
    let mut pruner = Pruner {
        usage: &Usage::infer(interface, bodies, &components),
        bodies,
        groups: Vec::new(),
        places: vec![Place::default(); bodies.len()],
        definitions: Vec::new(),
    };
    let mut roots = vec![FunctionId(0); bodies.len()];
    for members in &components {
        let group = pruner.groups.len();
        let reaches_guess = members.iter().any(|&id| {
            let calls_guess = |site: &Site| {
                matches!(site, Site::Call { callee, .. } if pruner.groups[pruner.places[at(*callee)].group].reaches_guess)
            };
            guesses(&bodies[at(id)]) || pruner.usage.functions[at(id)].sites.iter().any(calls_guess)
        });
        let takes_function =
            members.iter().any(|&id| twins.occur_in_arguments(interface, &interface[id].scheme.body));
        pruner.groups.push(Group { members, reaches_guess, takes_function, ..Group::default() });
        for (position, &id) in (0..).zip(members) {
            pruner.places[at(id)] = Place { group, position };
        }
        for &id in members {
            roots[at(id)] = pruner.copy(id, |_| true);
        }
    }
    Pruned { definitions: pruner.definitions, roots }
}

/// What becomes of a [`Site`] in one copy.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Decision {
    Keep,
    Drop,
    Call(FunctionId),
    RecursiveCall,
}

/// A strongly connected component, which is copied as a whole. Each map leads to the copy of the first member.
#[derive(Default)]
struct Group<'a> {
    members: &'a [FunctionId],
    reaches_guess: bool,
    takes_function: bool,
    by_assumptions: FxHashMap<Vec<Mark>, u32>,
    by_decisions: FxHashMap<Vec<Decision>, u32>,
}

impl Group<'_> {
    /// Any other group is deterministic as it stands, and its witnesses read better if it is left so.
    fn is_worth_pruning(&self) -> bool {
        self.reaches_guess || self.takes_function
    }
}

#[derive(Clone, Copy, Default)]
struct Place {
    group: usize,
    position: u32,
}

struct Pruner<'a> {
    usage: &'a Usage,
    bodies: &'a [Term],
    groups: Vec<Group<'a>>,
    places: Vec<Place>,
    definitions: Vec<Definition>,
}

impl Pruner<'_> {
    /// The copy of a function for a caller that uses some positions of its outline.
    fn copy(&mut self, id: FunctionId, is_used: impl Fn(usize) -> bool) -> FunctionId {
        let Place { group, position } = self.places[at(id)];
        let known = &self.groups[group];
        let specialises = known.is_worth_pruning() && known.by_assumptions.len() < MOST_COPIES;
        let outline = &self.usage.functions[at(id)].outline;
        let is_assumed = |output| known.is_worth_pruning() && (!specialises || is_used(output));
        let assumed = self.usage.shapes.marks.assumptions(&outline.marks, &outline.outputs, is_assumed);
        let first = known.by_assumptions.get(&assumed).copied().unwrap_or_else(|| {
            let decisions = grow(|| self.decide(group, &assumed));
            let first = self.groups[group].by_decisions.get(&decisions).copied();
            let first = first.unwrap_or_else(|| self.define(group, decisions));
            self.groups[group].by_assumptions.insert(assumed, first);
            first
        });
        FunctionId(first + position)
    }

    fn decide(&mut self, group: usize, assumed: &[Mark]) -> Vec<Decision> {
        let (usage, marks) = (self.usage, &self.usage.shapes.marks);
        let solution: Option<Solution> = self.groups[group].is_worth_pruning().then(|| marks.solve(assumed));
        let is_used = |mark| solution.as_ref().is_none_or(|solution| marks.is_on(mark, solution));
        let sites = self.groups[group].members.iter().flat_map(|&id| &usage.functions[at(id)].sites);
        let decide = |site: &Site| match site {
            Site::Draw { used } if is_used(*used) => Decision::Keep,
            Site::Draw { .. } => Decision::Drop,
            Site::Call { callee, marks } => {
                Decision::Call(self.copy(*callee, |position| is_used(marks[position])))
            }
            Site::RecursiveCall => Decision::RecursiveCall,
        };
        sites.map(decide).collect()
    }

    fn define(&mut self, group: usize, decisions: Vec<Decision>) -> u32 {
        let first = self.definitions.len() as u32;
        let mut pending = decisions.iter();
        let drops = decisions.contains(&Decision::Drop);
        for &source in self.groups[group].members {
            let body = self.rewrite(&self.bodies[at(source)], first, &mut pending);
            self.definitions.push(Definition { source, body: if drops { simplify(&body) } else { body } });
        }
        self.groups[group].by_decisions.insert(decisions, first);
        first
    }

    fn rewrite(&self, term: &Term, first: u32, decisions: &mut slice::Iter<Decision>) -> Term {
        let is_site = matches!(**term, Kind::Bind { .. } | Kind::Function { .. });
        let decision = if is_site { decisions.next() } else { None };
        let rewritten = term.map_children(|child, _| self.rewrite(child, first, decisions));
        let Some(&decision) = decision else { return rewritten };
        let mut kind = (*rewritten).clone();
        match (&mut kind, decision) {
            (Kind::Bind { set, element, .. }, Decision::Drop) => {
                *set = Term::from(Kind::Failed(element.clone())).singleton();
            }
            (Kind::Function { id, .. }, Decision::Call(copy)) => *id = copy,
            (Kind::Function { id, .. }, _) => *id = FunctionId(first + self.places[at(*id)].position),
            _ => {}
        }
        kind.into()
    }
}
