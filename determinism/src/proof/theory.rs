//! What a proof may take for granted about a program.

use cumin::Cumin;
use frontend::data::{DataId, DataTypes};
use frontend::grow;
use frontend::typed::{FunctionId, Program};
use frontend::types::{Type, TypeKind};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::calls::{CallGraph, at};

/// What is known about a function, given that its arguments are tame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    /// It has no guess, and calls only deterministic functions. So a call equals its body.
    Transparent,
    /// It guesses, but has one maximal value, in which every function is deterministic too.
    Determined,
    Unproved,
}

pub(crate) struct Theory<'p> {
    pub program: &'p Program<Cumin>,
    pub calls: &'p CallGraph,
    standings: Vec<Standing>,
    /// The data types that contain themselves, or one that does.
    unbounded: FxHashSet<DataId>,
}

impl<'p> Theory<'p> {
    /// Knows only that a function which can reach no guess is deterministic.
    pub(crate) fn new(program: &'p Program<Cumin>, calls: &'p CallGraph) -> Self {
        let standings = vec![Standing::Unproved; calls.len()];
        let mut theory = Theory { program, calls, standings, unbounded: unbounded(&program.data) };
        calls.components.iter().for_each(|members| theory.learn(members, |_| false));
        theory
    }

    /// Takes no recursive function for deterministic. So its calls get oracles, which is fixed-point induction.
    pub(crate) fn with_fuel(program: &'p Program<Cumin>, calls: &'p CallGraph) -> Self {
        let mut theory = Theory::new(program, calls);
        theory.standings.fill(Standing::Unproved);
        for members in calls.components.iter().filter(|members| !calls.is_recursive(members[0])) {
            theory.learn(members, |_| false);
        }
        theory
    }

    /// Whether both know the same about some functions.
    pub(crate) fn agrees_with(&self, other: &Theory, is_relevant: &[bool]) -> bool {
        self.standings
            .iter()
            .zip(&other.standings)
            .zip(is_relevant)
            .all(|((a, b), is_relevant)| a == b || !is_relevant)
    }

    /// Records which members of a component of the call graph are deterministic. Callees come first.
    pub(crate) fn learn(&mut self, members: &[FunctionId], is_deterministic: impl Fn(FunctionId) -> bool) {
        let is_plain = |&id: &FunctionId| {
            let is_settled = |&callee: &FunctionId| {
                self.calls.are_mutual(id, callee) || self.standing(callee) != Standing::Unproved
            };
            !self.calls.guesses(id) && self.calls.callees(id).iter().all(is_settled)
        };
        let is_transparent = members.iter().all(is_plain);
        for &id in members {
            self.standings[at(id)] = match is_transparent {
                true => Standing::Transparent,
                false if is_deterministic(id) => Standing::Determined,
                false => Standing::Unproved,
            };
        }
    }

    pub(crate) fn standing(&self, id: FunctionId) -> Standing {
        self.standings[at(id)]
    }

    pub(super) fn is_bounded(&self, ty: &Type) -> bool {
        let TypeKind::Data(name, arguments) = ty.kind() else { return true };
        self.program.data.find(name).is_some_and(|id| !self.unbounded.contains(&id))
            && arguments.iter().all(|argument| grow(|| self.is_bounded(argument)))
    }
}

/// What is left when the types whose fields are all bounded have been taken away, one after the other.
fn unbounded(data: &DataTypes) -> FxHashSet<DataId> {
    let (mut users, mut waiting) = (FxHashMap::<DataId, Vec<DataId>>::default(), FxHashMap::default());
    let mut ready = Vec::new();
    for (id, declared) in data.iter() {
        let mut parts: Vec<_> = declared.constructors.iter().flat_map(|it| &it.fields).collect();
        let mut count = 0;
        while let Some(part) = parts.pop() {
            if let TypeKind::Data(name, arguments) = part.kind() {
                users.entry(data.find(name).expect("the program was checked")).or_default().push(id);
                parts.extend(arguments);
                count += 1;
            }
        }
        if count == 0 {
            ready.push(id);
        } else {
            waiting.insert(id, count);
        }
    }
    while let Some(id) = ready.pop() {
        for user in users.remove(&id).unwrap_or_default() {
            let count = waiting.get_mut(&user).expect("it waits for this type");
            *count -= 1;
            if *count == 0 {
                waiting.remove(&user);
                ready.push(user);
            }
        }
    }
    waiting.into_keys().collect()
}
