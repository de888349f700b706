//! Collections that branches share, and whose every node counts towards the memory limit.
//!
//! How much a branch has had to copy depends on what it changed since it forked. A library's collections do not tell,
//! so these two are our own.

use std::rc::Rc;

use search::{Charge, Meter};

/// A stack whose copies share their tails.
pub(super) struct Stack<T> {
    top: Option<Rc<Link<T>>>,
    len: usize,
}

struct Link<T> {
    item: T,
    below: Option<Rc<Link<T>>>,
    _charge: Charge,
}

impl<T> Stack<T> {
    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn top(&self) -> Option<&T> {
        self.top.as_ref().map(|link| &link.item)
    }

    /// `owned` is the size of what only `item` points to.
    pub(super) fn push(&mut self, item: T, owned: u64, meter: &Meter) {
        let _charge = meter.charge(Meter::allocation::<Link<T>>() + owned);
        self.top = Some(Rc::new(Link { item, below: self.top.take(), _charge }));
        self.len += 1;
    }

    pub(super) fn drop_top(&mut self) {
        if let Some(link) = self.top.take() {
            self.top.clone_from(&link.below);
            self.len -= 1;
        }
    }

    /// From the top.
    pub(super) fn iter(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.top.as_ref(), |link| link.below.as_ref()).map(|link| &link.item)
    }
}

impl<T> Default for Stack<T> {
    fn default() -> Self {
        Stack { top: None, len: 0 }
    }
}

impl<T> Clone for Stack<T> {
    fn clone(&self) -> Self {
        Stack { top: self.top.clone(), len: self.len }
    }
}

/// Link by link, since recursion would overflow on a long one.
impl<T> Drop for Stack<T> {
    fn drop(&mut self) {
        while let Some(link) = self.top.take().and_then(Rc::into_inner) {
            self.top = link.below;
        }
    }
}

const BITS_PER_LEVEL: u32 = 4;
const WIDTH: usize = 1 << BITS_PER_LEVEL;

/// A vector as a trie over the digits of its indices. A change copies the shared nodes on the way to its item.
pub(super) struct Vector<T> {
    root: Rc<Node<T>>,
    /// How many levels of inner nodes lie above the leaves.
    height: u32,
    len: usize,
    meter: Meter,
}

enum Node<T> {
    Inner([Option<Rc<Node<T>>>; WIDTH], Charge),
    Leaf([Option<Rc<T>>; WIDTH], Charge),
}

impl<T> Node<T> {
    fn empty(height: u32, meter: &Meter) -> Self {
        let charge = meter.charge(Meter::allocation::<Self>());
        if height == 0 {
            Node::Leaf(Default::default(), charge)
        } else {
            Node::Inner(Default::default(), charge)
        }
    }
}

impl<T> Clone for Node<T> {
    fn clone(&self) -> Self {
        match self {
            Node::Inner(children, charge) => Node::Inner(children.clone(), charge.clone()),
            Node::Leaf(items, charge) => Node::Leaf(items.clone(), charge.clone()),
        }
    }
}

fn digit(index: usize, height: u32) -> usize {
    (index >> (height * BITS_PER_LEVEL)) % WIDTH
}

impl<T> Vector<T> {
    pub(super) fn new(meter: &Meter) -> Self {
        Vector { root: Rc::new(Node::empty(0, meter)), height: 0, len: 0, meter: meter.clone() }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn push(&mut self, item: T) {
        if self.len == WIDTH << (self.height * BITS_PER_LEVEL) {
            self.height += 1;
            let mut root = Node::empty(self.height, &self.meter);
            if let Node::Inner(children, _) = &mut root {
                children[0] = Some(self.root.clone());
            }
            self.root = Rc::new(root);
        }
        self.len += 1;
        self.set(self.len - 1, item);
    }

    pub(super) fn set(&mut self, index: usize, item: T) {
        let (mut node, mut height) = (&mut self.root, self.height);
        loop {
            match Rc::make_mut(node) {
                Node::Leaf(items, _) => return items[digit(index, 0)] = Some(Rc::new(item)),
                Node::Inner(children, _) => {
                    let child = &mut children[digit(index, height)];
                    height -= 1;
                    node = child.get_or_insert_with(|| Rc::new(Node::empty(height, &self.meter)));
                }
            }
        }
    }
}

impl<T> Clone for Vector<T> {
    fn clone(&self) -> Self {
        Vector { root: self.root.clone(), meter: self.meter.clone(), ..*self }
    }
}

impl<T> std::ops::Index<usize> for Vector<T> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        let (mut node, mut height) = (&self.root, self.height);
        loop {
            match &**node {
                Node::Leaf(items, _) => {
                    return items[digit(index, 0)].as_ref().expect("the index is in bounds");
                }
                Node::Inner(children, _) => {
                    node = children[digit(index, height)].as_ref().expect("the index is in bounds");
                    height -= 1;
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_of_a_vector_pays_for_what_it_changes_and_leaves_the_original_alone() {
        let meter = Meter::default();
        let mut original = Vector::new(&meter);
        (0..5000).for_each(|item| original.push(item));
        let before = meter.bytes();
        let mut copy = original.clone();
        copy.set(4096, 7);
        assert_eq!(meter.bytes() - before, 4 * Meter::allocation::<Node<usize>>());
        assert!((0..5000).all(|at| original[at] == at && copy[at] == if at == 4096 { 7 } else { at }));
        drop((original, copy));
        assert_eq!(meter.bytes(), 0);
    }

    #[test]
    fn a_long_stack_is_dropped_without_recursion() {
        let (meter, mut stack) = (Meter::default(), Stack::default());
        (0..1_000_000).for_each(|item| stack.push(item, 0, &meter));
        let mut shorter = stack.clone();
        shorter.drop_top();
        drop(stack);
        assert_eq!((shorter.top(), shorter.len()), (Some(&999_998), 999_999));
        drop(shorter);
        assert_eq!(meter.bytes(), 0);
    }
}
