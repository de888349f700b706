//! The shapes of values, as far as a program builds or inspects them, with a mark on each part that says
//! whether it is used. Values that meet have their shapes unified.

use std::collections::{BTreeMap, VecDeque};

use frontend::data::ConstructorId;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::implications::{Implications, Mark};

/// Parts of a function's type that are told apart. Those further in are merged.
const MOST_PARTS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Shape(usize);

/// A place for a value, which is evaluated only if `used` is on.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub used: Mark,
    pub shape: Shape,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Part {
    Argument,
    Result,
    Field(ConstructorId, usize),
}

enum Node {
    SameAs(Shape),
    Parts(BTreeMap<Part, Slot>),
    /// Every part, however deep, has this mark.
    Uniform(Mark),
}

/// A function's shape, to be copied at each call. Shapes and marks are named by position; shape 0 is the whole.
#[derive(Default)]
pub(super) struct Outline {
    nodes: Vec<OutlineNode>,
    pub marks: Vec<Mark>,
    /// The marks of the parts that the function hands out, and that a caller may therefore use.
    pub outputs: Vec<usize>,
}

enum OutlineNode {
    Parts(Vec<(Part, usize, usize)>),
    Uniform(usize),
}

#[derive(Default)]
pub(super) struct Shapes {
    nodes: Vec<Node>,
    pub marks: Implications,
}

impl Shapes {
    pub(super) fn fresh(&mut self) -> Shape {
        self.add(Node::Parts(BTreeMap::new()))
    }

    pub(super) fn fresh_slot(&mut self) -> Slot {
        Slot { used: self.marks.fresh(), shape: self.fresh() }
    }

    /// The shape of a value that is used in full if `used` is on.
    pub(super) fn fully_used(&mut self, used: Mark) -> Shape {
        let inside = self.marks.fresh();
        self.marks.imply(used, inside);
        self.add(Node::Uniform(inside))
    }

    pub(super) fn part(&mut self, shape: Shape, part: Part) -> Slot {
        let shape = self.find(shape);
        match &self.nodes[shape.0] {
            Node::Uniform(used) => return Slot { used: *used, shape },
            Node::Parts(parts) if let Some(slot) = parts.get(&part) => return *slot,
            _ => {}
        }
        let slot = self.fresh_slot();
        if let Node::Parts(parts) = &mut self.nodes[shape.0] {
            parts.insert(part, slot);
        }
        slot
    }

    /// The value in `source` goes to `target`, and is used if it is used there.
    pub(super) fn flow(&mut self, source: Slot, target: Slot) {
        self.marks.imply(target.used, source.used);
        self.unify(source.shape, target.shape);
    }

    pub(super) fn unify(&mut self, left: Shape, right: Shape) {
        let mut pending = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            let mut both = [self.find(left), self.find(right)];
            both.sort_by_key(|shape| self.weight(*shape));
            let [absorbed, kept] = both;
            if absorbed == kept {
                continue;
            }
            let old = std::mem::replace(&mut self.nodes[absorbed.0], Node::SameAs(kept));
            match (old, &mut self.nodes[kept.0]) {
                (Node::Uniform(left), Node::Uniform(right)) => self.marks.equate(left, *right),
                (Node::Parts(parts), target) => {
                    for (part, slot) in parts {
                        let other = match target {
                            Node::Parts(others) => *others.entry(part).or_insert(slot),
                            Node::Uniform(used) => Slot { used: *used, shape: kept },
                            Node::SameAs(_) => unreachable!("`find` follows links"),
                        };
                        self.marks.equate(slot.used, other.used);
                        pending.push((slot.shape, other.shape));
                    }
                }
                _ => unreachable!("`find` follows links, and a uniform shape outweighs the others"),
            }
        }
    }

    /// Merges the parts past the first [`MOST_PARTS`], so that a call costs constant time.
    pub(super) fn trim(&mut self, whole: Shape) {
        let (mut pending, mut seen, mut count) = (VecDeque::from([whole]), FxHashSet::default(), 0);
        while let Some(shape) = pending.pop_front() {
            let shape = self.find(shape);
            let Node::Parts(parts) = &self.nodes[shape.0] else { continue };
            if parts.is_empty() || !seen.insert(shape) {
                continue;
            }
            count += parts.len();
            if count <= MOST_PARTS {
                pending.extend(parts.values().map(|slot| slot.shape));
            } else {
                let merged = self.marks.fresh();
                let uniform = self.add(Node::Uniform(merged));
                self.unify(shape, uniform);
            }
        }
    }

    pub(super) fn outline(&mut self, whole: Shape) -> Outline {
        let mut outline = Outline::default();
        let mut order = vec![self.find(whole)];
        let mut positions = FxHashMap::from_iter([(order[0], 0)]);
        while let Some(shape) = order.get(outline.nodes.len()) {
            let first_mark = outline.marks.len();
            let node = match &self.nodes[shape.0] {
                Node::Uniform(used) => {
                    outline.marks.push(*used);
                    OutlineNode::Uniform(first_mark)
                }
                Node::Parts(parts) => {
                    let parts = parts.clone().into_iter().zip(first_mark..).map(|((part, slot), mark)| {
                        let shape = self.find(slot.shape);
                        outline.marks.push(slot.used);
                        let position = positions.entry(shape).or_insert_with(|| {
                            order.push(shape);
                            order.len() - 1
                        });
                        (part, mark, *position)
                    });
                    OutlineNode::Parts(parts.collect())
                }
                Node::SameAs(_) => unreachable!("`find` follows links"),
            };
            outline.nodes.push(node);
        }
        outline.outputs = outputs(&outline.nodes);
        outline
    }

    /// A fresh copy of an outline, and the copies of its marks.
    pub(super) fn copy(&mut self, outline: &Outline) -> (Shape, Vec<Mark>) {
        let marks: Vec<_> = outline.marks.iter().map(|_| self.marks.fresh()).collect();
        let first = self.nodes.len();
        let slot = |&(part, mark, shape): &(Part, usize, usize)| {
            (part, Slot { used: marks[mark], shape: Shape(first + shape) })
        };
        self.nodes.extend(outline.nodes.iter().map(|node| match node {
            OutlineNode::Parts(parts) => Node::Parts(parts.iter().map(slot).collect()),
            OutlineNode::Uniform(mark) => Node::Uniform(marks[*mark]),
        }));
        (Shape(first), marks)
    }

    fn add(&mut self, node: Node) -> Shape {
        self.nodes.push(node);
        Shape(self.nodes.len() - 1)
    }

    fn find(&mut self, mut shape: Shape) -> Shape {
        while let Node::SameAs(parent) = self.nodes[shape.0] {
            if let Node::SameAs(grandparent) = self.nodes[parent.0] {
                self.nodes[shape.0] = Node::SameAs(grandparent);
            }
            shape = parent;
        }
        shape
    }

    fn weight(&self, shape: Shape) -> usize {
        match &self.nodes[shape.0] {
            Node::Parts(parts) => parts.len(),
            _ => usize::MAX,
        }
    }
}

/// The marks in positive positions: the direction of a value turns at each argument on the way to it.
fn outputs(nodes: &[OutlineNode]) -> Vec<usize> {
    let (mut pending, mut seen, mut outputs) = (vec![(0, true)], FxHashSet::default(), Vec::new());
    while let Some((node, outwards)) = pending.pop() {
        match &nodes[node] {
            _ if !seen.insert((node, outwards)) => {}
            OutlineNode::Uniform(mark) => outputs.push(*mark),
            OutlineNode::Parts(parts) => {
                for &(part, mark, shape) in parts {
                    let outwards = outwards != (part == Part::Argument);
                    outputs.extend(outwards.then_some(mark));
                    pending.push((shape, outwards));
                }
            }
        }
    }
    outputs
}
