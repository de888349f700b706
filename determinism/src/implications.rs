//! Marks that are off until an implication turns them on. Both flow analyses are solved this way.

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashSet;

pub(crate) type Mark = NodeIndex;

#[derive(Default)]
pub(crate) struct Implications {
    /// A node's weight says whether the mark is on in every solution.
    graph: DiGraph<bool, ()>,
}

/// The marks that some assumptions turn on, beyond those that are always on.
#[derive(Default)]
pub(crate) struct Solution(FxHashSet<Mark>);

/// What a function's body implies about the marks of its type, which are named by position.
#[derive(Clone, Default)]
pub(crate) struct Summary {
    pub always: Vec<usize>,
    pub implied: Vec<(usize, usize)>,
}

impl Implications {
    pub(crate) fn fresh(&mut self) -> Mark {
        self.graph.add_node(false)
    }

    pub(crate) fn imply(&mut self, cause: Mark, effect: Mark) {
        if cause != effect {
            self.graph.add_edge(cause, effect, ());
        }
    }

    pub(crate) fn equate(&mut self, left: Mark, right: Mark) {
        self.imply(left, right);
        self.imply(right, left);
    }

    /// Turns marks on for good. Every implication that leads on from them must be known by now.
    pub(crate) fn establish(&mut self, marks: &[Mark]) {
        for mark in self.solve(marks).0 {
            self.graph[mark] = true;
        }
    }

    pub(crate) fn is_always(&self, mark: Mark) -> bool {
        self.graph[mark]
    }

    pub(crate) fn is_on(&self, mark: Mark, solution: &Solution) -> bool {
        self.is_always(mark) || solution.0.contains(&mark)
    }

    pub(crate) fn solve(&self, assumed: &[Mark]) -> Solution {
        let (mut reached, mut pending) = (FxHashSet::default(), assumed.to_vec());
        while let Some(mark) = pending.pop() {
            if !self.is_always(mark) && reached.insert(mark) {
                pending.extend(self.graph.neighbors(mark));
            }
        }
        Solution(reached)
    }

    /// `inputs` are the positions in `marks` that a caller may turn on.
    pub(crate) fn summarise(&self, marks: &[Mark], inputs: &[usize]) -> Summary {
        let positions = || 0..marks.len();
        let mut summary = Summary::default();
        summary.always.extend(positions().filter(|&position| self.is_always(marks[position])));
        for &cause in inputs {
            let Solution(reached) = self.solve(&[marks[cause]]);
            let effects = positions().filter(|&effect| effect != cause && reached.contains(&marks[effect]));
            summary.implied.extend(effects.map(|effect| (cause, effect)));
        }
        summary
    }

    /// Makes `marks` a copy of a function's own, whose permanent marks follow from `condition`.
    pub(crate) fn instantiate(&mut self, summary: &Summary, marks: &[Mark], condition: Mark) {
        for &position in &summary.always {
            self.imply(condition, marks[position]);
        }
        for &(cause, effect) in &summary.implied {
            self.imply(marks[cause], marks[effect]);
        }
    }

    /// What an instance of a function must assume about its own marks to serve a caller's copy of them.
    pub(crate) fn assumptions(
        &self,
        own: &[Mark],
        inputs: &[usize],
        is_on: impl Fn(usize) -> bool,
    ) -> Vec<Mark> {
        let raised = inputs.iter().filter(|&&position| is_on(position)).map(|&position| own[position]);
        let mut assumed: Vec<_> = raised.filter(|&mark| !self.is_always(mark)).collect();
        assumed.sort_unstable();
        assumed.dedup();
        assumed
    }
}
