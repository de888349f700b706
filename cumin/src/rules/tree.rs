//! The top of a search tree, unfolded so that it can be drawn.

use std::collections::VecDeque;

use frontend::Span;
use frontend::types::Type;
use frontend::value::Value;
use search::{Settings, Stats, Stop, Strategy, Watch};

use super::answer::{Answer, Leaf};
use super::branch::{self, Branch};
use super::derivation::Derivation;
use super::evaluation::TURN;
use super::functional::{Candidates, Fork, least_with_bits};
use super::heap::Variable;
use super::print::{Notation, Printer};
use super::rule::Judgement;
use super::{Expr, Program};

/// How much of a tree is unfolded, besides the limits of the search.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub nodes: usize,
    pub results: Option<u64>,
    /// A branch that takes more steps than this from one node to the next is given up. Each that is halves
    /// the allowance of the rest, down to a fiftieth, so that a tree full of loops is still drawn at once.
    pub steps_per_edge: u64,
}

#[derive(Clone, Debug)]
pub struct Tree {
    /// The root is the first, and every node comes before its children.
    pub nodes: Vec<Node>,
    /// The limit of the search that ended the unfolding, if one did.
    pub stop: Option<Stop>,
    pub stats: Stats,
}

#[derive(Clone, Debug)]
pub struct Node {
    /// The constructor, number or range of numbers on the edge from its parent.
    pub edge: Option<String>,
    pub kind: NodeKind,
    pub children: Vec<usize>,
}

#[derive(Clone, Debug)]
pub enum NodeKind {
    Guess { variable: String, ty: Type, place: Span },
    Result(Value),
    Failure(Span),
    Cut(Cut),
}

/// Why the tree is not shown below a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cut {
    Depth,
    /// The branch was still computing after [`Extent::steps_per_edge`].
    Steps,
    /// The unfolding ended before it got here.
    Unvisited,
}

/// Unfolds the tree of `expr` level by level, or from the left under depth-first search.
pub fn unfold(program: &Program, expr: &Expr, settings: &Settings, extent: Extent) -> Tree {
    let tree = Tree { nodes: Vec::new(), stop: None, stats: Stats::default() };
    let mut unfolder = Unfolder::new(tree, settings, extent);
    unfolder.add(Branch::root(program, expr, Judgement::Forced, settings.variables), None);
    unfolder.finish()
}

impl Tree {
    /// Unfolds what lies behind the cut at `node`. The first new node takes its place, and all others keep theirs.
    pub fn open(
        self,
        node: usize,
        program: &Program,
        expr: &Expr,
        settings: &Settings,
        extent: Extent,
    ) -> Tree {
        let mut path = self.path(node);
        let (last, mut branch) =
            (path.pop(), Branch::root(program, expr, Judgement::Forced, settings.variables));
        let mut unfolder = Unfolder::new(Tree { stop: None, ..self }, settings, extent);
        unfolder.vacant = Some(node);
        let Some((parent, position)) = last else {
            unfolder.add(branch, None);
            return unfolder.finish();
        };
        branch = follow(branch, &path);
        let (variable, mut fork) = fork_at(branch);
        let child = fork.nth(position).expect("a cut stands for a child");
        // A cut in the last place also stands for the siblings that follow.
        if unfolder.tree.nodes[parent].children.len() == position + 1 && !fork.is_exhausted() {
            unfolder.forks.push_back((parent, variable, fork));
        }
        unfolder.add(child, Some((parent, variable)));
        unfolder.finish()
    }

    /// The derivation of the result at `node`, or `None` if that is no result.
    pub fn derivation(
        &self,
        node: usize,
        program: &Program,
        expr: &Expr,
        settings: &Settings,
    ) -> Option<Result<Derivation, Stop>> {
        self.nodes.get(node).filter(|node| matches!(node.kind, NodeKind::Result(_)))?;
        let root = Branch::root(program, expr, Judgement::Forced, settings.variables);
        let mut branch = follow(root.clone(), &self.path(node));
        let branch::Node::Result(value) = run_to_node(&mut branch) else { return None };
        Some(Derivation::read(
            &Leaf { branch: &branch, value: &value, settings, watch: &Watch::new(settings) },
            &root,
        ))
    }

    /// The edges from the root to `node`, each as a parent and a position among its children.
    fn path(&self, mut node: usize) -> Vec<(usize, usize)> {
        let mut path = Vec::new();
        for (index, earlier) in self.nodes[..node].iter().enumerate().rev() {
            if let Some(position) = earlier.children.iter().position(|child| *child == node) {
                path.push((index, position));
                node = index;
            }
        }
        path.reverse();
        path
    }
}

/// Walks a path of the tree again.
fn follow<'p>(root: Branch<'p>, path: &[(usize, usize)]) -> Branch<'p> {
    path.iter().fold(root, |branch, &(_, position)| {
        fork_at(branch).1.nth(position).expect("the path was taken before")
    })
}

fn fork_at(mut branch: Branch<'_>) -> (Variable, Fork<'_>) {
    let branch::Node::Guess(variable, candidates) = run_to_node(&mut branch) else {
        unreachable!("only a guess has children");
    };
    (variable, Fork::new(branch, variable, candidates))
}

/// Only for a branch that is known to reach one.
fn run_to_node(branch: &mut Branch<'_>) -> branch::Node {
    loop {
        match branch.node() {
            Some(node) => return node,
            None => branch.run(TURN),
        };
    }
}

struct Unfolder<'a, 'p> {
    tree: Tree,
    /// The guesses that have children left, each with its node and its variable.
    forks: VecDeque<(usize, Variable, Fork<'p>)>,
    /// The cut whose place the next node takes.
    vacant: Option<usize>,
    results: u64,
    steps_per_edge: u64,
    settings: &'a Settings,
    extent: Extent,
    watch: Watch,
}

impl<'a, 'p> Unfolder<'a, 'p> {
    fn new(tree: Tree, settings: &'a Settings, extent: Extent) -> Self {
        let mut watch = Watch::new(settings);
        watch.resume();
        let steps_per_edge = extent.steps_per_edge;
        Unfolder {
            tree,
            forks: VecDeque::new(),
            vacant: None,
            results: 0,
            steps_per_edge,
            settings,
            extent,
            watch,
        }
    }

    /// Adds children while there is room, and a cut for those that are left.
    fn finish(mut self) -> Tree {
        while self.has_room()
            && let Some((parent, variable, fork)) = self.forks.front_mut()
        {
            let (parent, variable) = (*parent, *variable);
            let child = fork.next();
            if fork.is_exhausted() {
                self.forks.pop_front();
            }
            if let Some(child) = child {
                self.add(child, Some((parent, variable)));
            }
        }
        for (parent, variable, mut fork) in std::mem::take(&mut self.forks) {
            let Some(first) = fork.next() else { continue };
            let edge = edge_label(&first, variable) + if fork.is_exhausted() { "" } else { ", …" };
            self.push(Some((parent, edge)), NodeKind::Cut(Cut::Unvisited));
        }
        self.tree
    }

    fn has_room(&self) -> bool {
        self.tree.stop.is_none()
            && self.tree.nodes.len() < self.extent.nodes
            && self.extent.results.is_none_or(|most| self.results < most)
    }

    fn add(&mut self, branch: Branch<'p>, from: Option<(usize, Variable)>) {
        let edge = from.map(|(parent, variable)| (parent, edge_label(&branch, variable)));
        let kind = self.visit(branch).unwrap_or_else(|stop| {
            self.tree.stop = Some(stop);
            NodeKind::Cut(Cut::Unvisited)
        });
        self.push(edge, kind);
    }

    fn push(&mut self, from: Option<(usize, String)>, kind: NodeKind) {
        let (index, (parent, edge)) = (self.tree.nodes.len(), from.unzip());
        let node = Node { edge, kind, children: Vec::new() };
        if let Some(cut) = self.vacant.take() {
            self.tree.nodes[cut] = node;
            return;
        }
        self.tree.nodes.push(node);
        if let Some(parent) = parent {
            self.tree.nodes[parent].children.push(index);
        }
    }

    /// Runs a branch to its node, which is the next to be pushed.
    fn visit(&mut self, mut branch: Branch<'p>) -> Result<NodeKind, Stop> {
        let stats = &mut self.tree.stats;
        let give_up = stats.steps.saturating_add(self.steps_per_edge);
        while branch.node().is_none() && stats.steps < give_up {
            self.watch.check(stats.steps, branch.meter.bytes())?;
            stats.steps += branch.run(TURN.min(give_up - stats.steps));
            stats.peak_memory = stats.peak_memory.max(branch.meter.bytes());
        }
        Ok(match branch.node() {
            None => {
                self.steps_per_edge = (self.steps_per_edge / 2).max(self.extent.steps_per_edge / 50);
                NodeKind::Cut(Cut::Steps)
            }
            Some(branch::Node::Failure(place)) => {
                stats.failures += 1;
                NodeKind::Failure(place)
            }
            Some(branch::Node::Result(value)) => {
                self.results += 1;
                let leaf =
                    Leaf { branch: &branch, value: &value, settings: self.settings, watch: &self.watch };
                NodeKind::Result(Value::read(&leaf, &branch)?)
            }
            Some(branch::Node::Guess(..)) if self.settings.depth == Some(branch.depth()) => {
                NodeKind::Cut(Cut::Depth)
            }
            Some(branch::Node::Guess(variable, candidates)) => {
                stats.guesses += 1;
                let (ty, place) = branch.logic_variable(variable);
                let name = Printer::new(&branch, Notation::Brief).name(variable);
                let index = self.vacant.unwrap_or(self.tree.nodes.len());
                let fork = (index, variable, Fork::new(branch, variable, candidates));
                match self.settings.strategy {
                    Strategy::DepthFirst => self.forks.push_front(fork),
                    _ => self.forks.push_back(fork),
                }
                NodeKind::Guess { variable: name, ty, place }
            }
        })
    }
}

/// What a child has just chosen for `variable`.
fn edge_label(child: &Branch<'_>, variable: Variable) -> String {
    match child.node() {
        Some(branch::Node::Guess(_, Candidates::BitsFrom(bits))) => format!("{}..", least_with_bits(bits)),
        Some(branch::Node::Guess(_, Candidates::Bits(1))) => "1".into(),
        Some(branch::Node::Guess(_, Candidates::Bits(bits))) => {
            format!("{}..{}", least_with_bits(bits), least_with_bits(bits + 1) - 1u8)
        }
        _ => Printer::new(child, Notation::Brief).binding(variable).1,
    }
}
