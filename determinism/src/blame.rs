//! Finds the guesses that a function can still reach after pruning, and the calls that lead to them.

use std::collections::VecDeque;

use frontend::typed::FunctionId;
use frontend::{Name, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use translate::term::Kind;

use crate::calls::at;
use crate::prune::Definition;

const MOST_TRAILS: usize = 5;

/// A function or a free variable, where it is written.
#[derive(Clone, Debug)]
pub struct Mention {
    pub name: Name,
    pub span: Span,
    /// The function that it stands in.
    pub within: Name,
}

#[derive(Clone, Debug)]
pub enum Guess {
    Variable(Mention),
    /// A call of the prelude's `choose`, whose own variable would mean nothing to the user.
    Choice(Mention),
}

impl Guess {
    pub fn mention(&self) -> &Mention {
        let (Guess::Variable(mention) | Guess::Choice(mention)) = self;
        mention
    }
}

#[derive(Clone, Debug)]
pub struct Trail {
    /// From the subject inwards.
    pub calls: Vec<Mention>,
    pub guess: Guess,
}

/// The calls and guesses of each definition.
pub(crate) struct Blame {
    calls: Vec<Vec<(FunctionId, Mention)>>,
    guesses: Vec<Vec<Guess>>,
    /// The definition with the nearest guess.
    nearest: Vec<Option<usize>>,
}

impl Blame {
    /// Each function that is given here takes the id of a source.
    pub(crate) fn new(
        definitions: &[Definition],
        name_of_source: impl Fn(FunctionId) -> Name,
        is_choose: impl Fn(FunctionId) -> bool,
        is_innocent: impl Fn(FunctionId) -> bool,
    ) -> Blame {
        let name = |id| name_of_source(definitions[at(id)].source);
        let guesses_itself = |id| crate::calls::guesses(&definitions[at(id)].body);
        let mut callers = vec![Vec::new(); definitions.len()];
        let mut blame = Blame { calls: Vec::new(), guesses: Vec::new(), nearest: Vec::new() };
        for (caller, definition) in definitions.iter().enumerate() {
            let mention = |name, span| Mention { name, span, within: name_of_source(definition.source) };
            let (mut calls, mut guesses) = (Vec::new(), Vec::new());
            definition.body.walk(&mut |term| match &**term {
                _ if is_innocent(definition.source) => {}
                Kind::Function { id, span, .. }
                    if is_choose(definitions[at(*id)].source) && guesses_itself(*id) =>
                {
                    guesses.push(Guess::Choice(mention(name(*id), *span)));
                }
                Kind::Function { id, span, .. } => {
                    callers[at(*id)].push(caller);
                    calls.push((*id, mention(name(*id), *span)));
                }
                Kind::Unknown { variable, span, .. } => {
                    guesses.push(Guess::Variable(mention(variable.clone(), *span)))
                }
                _ => {}
            });
            blame.nearest.push((!guesses.is_empty()).then_some(caller));
            blame.calls.push(calls);
            blame.guesses.push(guesses);
        }
        let mut pending: VecDeque<_> = blame.nearest.iter().flatten().copied().collect();
        while let Some(callee) = pending.pop_front() {
            for &caller in &callers[callee] {
                if blame.nearest[caller].is_none() {
                    blame.nearest[caller] = blame.nearest[callee];
                    pending.push_back(caller);
                }
            }
        }
        blame
    }

    pub(crate) fn nearest_guess(&self, definition: FunctionId) -> Option<&Guess> {
        self.guesses[self.nearest[at(definition)]?].first()
    }

    /// The shortest way to each of the nearest guesses.
    pub(crate) fn trails(&self, start: FunctionId) -> Vec<Trail> {
        let mut reached_by: FxHashMap<FunctionId, (FunctionId, &Mention)> = FxHashMap::default();
        let (mut pending, mut seen, mut trails) = (VecDeque::from([start]), FxHashSet::default(), Vec::new());
        while let Some(definition) = pending.pop_front() {
            for guess in self.guesses[at(definition)].iter().filter(|guess| seen.insert(guess.mention().span))
            {
                let steps =
                    std::iter::successors(reached_by.get(&definition), |(caller, _)| reached_by.get(caller));
                let mut calls: Vec<_> = steps.map(|&(_, call)| call.clone()).collect();
                calls.reverse();
                trails.push(Trail { calls, guess: guess.clone() });
                if trails.len() == MOST_TRAILS {
                    return trails;
                }
            }
            for (callee, call) in &self.calls[at(definition)] {
                if *callee != start && self.nearest[at(*callee)].is_some() && !reached_by.contains_key(callee)
                {
                    reached_by.insert(*callee, (definition, call));
                    pending.push_back(*callee);
                }
            }
        }
        trails
    }
}
