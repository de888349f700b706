//! Types with unknowns, as a graph with union-find. Shared parts stay shared, so unifying takes about linear time.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::types::{Type, TypeKind};
use crate::{Name, grow};

/// A type in the [`Store`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ty(u32);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Head {
    /// Not known yet.
    Open,
    /// The type of something faulty. It agrees with every type.
    Faulty,
    /// A variable of the signature. It agrees only with itself.
    Variable(Name),
    Nat,
    Data(Name),
    Function,
    Set,
}

struct Node {
    head: Head,
    arguments: Range<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Clash {
    Different,
    Infinite,
}

#[derive(Default)]
pub(super) struct Store {
    nodes: Vec<Node>,
    parents: Vec<Ty>,
    arguments: Vec<Ty>,
    /// The earlier parents, to undo a unification that fails.
    trail: Vec<(Ty, Ty)>,
    has_faulty: bool,
}

/// How a faulty part of a [`Type`] is written. No program can use this name.
const FAULTY: &str = "?";

pub(super) fn faulty_type() -> Type {
    Type::new(TypeKind::Variable(FAULTY.into()))
}

impl Head {
    pub fn apply(&self, mut arguments: Vec<Type>) -> Type {
        let mut last = || arguments.pop().expect("functions and sets have their arguments");
        match self {
            Head::Open | Head::Nat => Type::nat(),
            Head::Faulty => faulty_type(),
            Head::Variable(name) => Type::new(TypeKind::Variable(name.clone())),
            Head::Set => Type::set(last()),
            Head::Function => {
                let result = last();
                Type::function(last(), result)
            }
            Head::Data(name) => Type::new(TypeKind::Data(name.clone(), arguments)),
        }
    }
}

impl Ty {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Store {
    pub fn add(&mut self, head: Head, arguments: &[Ty]) -> Ty {
        let (ty, start) = (Ty(self.nodes.len() as u32), self.arguments.len() as u32);
        self.has_faulty |= head == Head::Faulty;
        self.arguments.extend(arguments);
        self.nodes.push(Node { head, arguments: start..self.arguments.len() as u32 });
        self.parents.push(ty);
        ty
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn has_faulty(&self) -> bool {
        self.has_faulty
    }

    /// Adds `ty`, with each of `variables` replaced by the argument at its position.
    pub fn import(&mut self, ty: &Type, variables: &[Name], arguments: &[Ty]) -> Ty {
        let mut inner = |ty| grow(|| self.import(ty, variables, arguments));
        let (head, parts) = match ty.kind() {
            TypeKind::Variable(name) => match variables.iter().position(|variable| variable == name) {
                Some(at) => return arguments[at],
                None if &**name == FAULTY => (Head::Faulty, Vec::new()),
                None => (Head::Variable(name.clone()), Vec::new()),
            },
            TypeKind::Nat => (Head::Nat, Vec::new()),
            TypeKind::Data(name, types) => (Head::Data(name.clone()), types.iter().map(inner).collect()),
            TypeKind::Function(argument, result) => (Head::Function, vec![inner(argument), inner(result)]),
            TypeKind::Set(element) => (Head::Set, vec![inner(element)]),
        };
        self.add(head, &parts)
    }

    /// The representative of all the types that were unified with `ty`.
    pub fn root(&mut self, mut ty: Ty) -> Ty {
        loop {
            let parent = self.parents[ty.index()];
            let grandparent = self.parents[parent.index()];
            if parent == grandparent {
                return parent;
            }
            self.link(ty, grandparent);
            ty = grandparent;
        }
    }

    fn link(&mut self, from: Ty, to: Ty) {
        self.trail.push((from, std::mem::replace(&mut self.parents[from.index()], to)));
    }

    pub fn view(&mut self, ty: Ty) -> (&Head, &[Ty]) {
        let root = self.root(ty);
        self.node(root)
    }

    fn node(&self, root: Ty) -> (&Head, &[Ty]) {
        let Node { head, arguments } = &self.nodes[root.index()];
        (head, &self.arguments[arguments.start as usize..arguments.end as usize])
    }

    /// Makes the two types equal, or else changes nothing.
    pub fn unify(&mut self, left: Ty, right: Ty) -> Result<(), Clash> {
        self.trail.clear();
        self.merge(left, right).inspect_err(|_| {
            for (ty, parent) in self.trail.drain(..).rev() {
                self.parents[ty.index()] = parent;
            }
        })
    }

    fn merge(&mut self, left: Ty, right: Ty) -> Result<(), Clash> {
        let (left, right) = (self.root(left), self.root(right));
        match (self.node(left), self.node(right)) {
            _ if left == right => Ok(()),
            ((Head::Open, _), _) => self.solve(left, right),
            (_, (Head::Open, _)) => self.solve(right, left),
            ((Head::Faulty, _), _) | (_, (Head::Faulty, _)) => Ok(()),
            ((one, _), (other, _)) if one != other => Err(Clash::Different),
            ((_, arguments), _) => {
                let count = arguments.len();
                self.link(left, right);
                (0..count)
                    .try_for_each(|at| grow(|| self.merge(self.node(left).1[at], self.node(right).1[at])))
            }
        }
    }

    /// A full occurs check at every step would take quadratic time. This one looks only at the top of the
    /// solution; the [`super::Resolver`] finds the rare cycle that it misses.
    fn solve(&mut self, unknown: Ty, solution: Ty) -> Result<(), Clash> {
        const PARTS_CHECKED: u32 = 64;
        if self.occurs(unknown, solution, &mut { PARTS_CHECKED }) {
            return Err(Clash::Infinite);
        }
        self.link(unknown, solution);
        Ok(())
    }

    fn occurs(&mut self, unknown: Ty, ty: Ty, budget: &mut u32) -> bool {
        let root = self.root(ty);
        let count = self.node(root).1.len().min(*budget as usize);
        *budget -= count as u32;
        root == unknown || (0..count).any(|at| self.occurs(unknown, self.node(root).1[at], budget))
    }

    /// Turns the unknowns in `ty` into variables, named in order of appearance.
    pub fn generalise(&mut self, ty: Ty) -> Vec<Name> {
        let (mut variables, mut seen, mut stack) = (Vec::new(), FxHashSet::default(), vec![ty]);
        while let Some(ty) = stack.pop() {
            let root = self.root(ty);
            if !seen.insert(root) {
                continue;
            }
            if self.nodes[root.index()].head == Head::Open {
                let name = letter(variables.len());
                self.nodes[root.index()].head = Head::Variable(name.clone());
                variables.push(name);
            }
            stack.extend(self.node(root).1.iter().rev());
        }
        variables
    }

    /// Writes types for one message. Unknowns get letters other than those `taken`, and a huge type is cut short.
    pub fn show<const N: usize>(&mut self, types: [Ty; N], taken: &[Name]) -> [String; N] {
        const PARTS_SHOWN: u32 = 60;
        let mut letters = (0..).map(letter).filter(|name| !taken.contains(name));
        let mut names = FxHashMap::default();
        let mut name =
            |ty| names.entry(ty).or_insert_with(|| letters.next().expect("letters never end")).clone();
        types.map(|ty| self.sketch(ty, &mut { PARTS_SHOWN }, &mut name).to_string())
    }

    fn sketch(&mut self, ty: Ty, budget: &mut u32, name: &mut impl FnMut(Ty) -> Name) -> Type {
        let root = self.root(ty);
        let Some(left) = budget.checked_sub(1) else { return Head::Variable("…".into()).apply(Vec::new()) };
        *budget = left;
        let (head, arguments) = match self.node(root) {
            (Head::Open | Head::Faulty, _) => (Head::Variable(name(root)), Vec::new()),
            (head, arguments) => (head.clone(), arguments.to_vec()),
        };
        head.apply(arguments.into_iter().map(|argument| self.sketch(argument, budget, name)).collect())
    }
}

/// `a` to `z`, then `a1` and so on.
fn letter(index: usize) -> Name {
    let letter = char::from(b'a' + (index % 26) as u8);
    if index < 26 { letter.to_string().into() } else { format!("{letter}{}", index / 26).into() }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Store {
        fn leaf(&mut self, head: Head) -> Ty {
            self.add(head, &[])
        }

        fn arrow(&mut self, argument: Ty, result: Ty) -> Ty {
            self.add(Head::Function, &[argument, result])
        }

        fn text(&mut self, ty: Ty) -> String {
            let [text] = self.show([ty], &[]);
            text
        }
    }

    #[test]
    fn solutions_reach_every_use_of_an_unknown() {
        let mut store = Store::default();
        let [a, b, nat] = [Head::Open, Head::Open, Head::Nat].map(|head| store.leaf(head));
        let (left, right) = (store.arrow(a, a), store.arrow(b, nat));
        assert_eq!(store.unify(left, right), Ok(()));
        assert_eq!([store.text(b), store.text(left)], ["Nat", "Nat -> Nat"]);
    }

    #[test]
    fn a_clash_undoes_what_was_solved_before_it() {
        let mut store = Store::default();
        let [a, nat, boolean] =
            [Head::Open, Head::Nat, Head::Data("Bool".into())].map(|head| store.leaf(head));
        let (left, right) = (store.arrow(a, a), store.arrow(nat, boolean));
        assert_eq!(store.unify(left, right), Err(Clash::Different));
        assert_eq!([store.text(left), store.text(right)], ["a -> a", "Nat -> Bool"]);
    }

    #[test]
    fn no_type_contains_itself() {
        let mut store = Store::default();
        let [a, nat] = [Head::Open, Head::Nat].map(|head| store.leaf(head));
        let function = store.arrow(nat, a);
        assert_eq!(store.unify(a, function), Err(Clash::Infinite));
        assert_eq!(store.unify(function, a), Err(Clash::Infinite));
    }

    #[test]
    fn a_signature_variable_agrees_only_with_itself_and_a_faulty_type_with_all() {
        let mut store = Store::default();
        let [a, also_a, b] = ["a", "a", "b"].map(|name| store.leaf(Head::Variable(name.into())));
        let [nat, faulty] = [Head::Nat, Head::Faulty].map(|head| store.leaf(head));
        let outcomes = [also_a, b, nat, faulty].map(|other| store.unify(a, other).is_ok());
        assert_eq!(outcomes, [true, false, false, true]);
        assert_eq!(store.unify(faulty, nat), Ok(()));
        assert_eq!(store.text(a), "a");
    }

    #[test]
    fn shared_parts_are_unified_once() {
        let mut store = Store::default();
        let [a, nat] = [Head::Open, Head::Nat].map(|head| store.leaf(head));
        let [left, right] = [a, nat].map(|leaf| (0..200).fold(leaf, |ty, _| store.arrow(ty, ty)));
        assert_eq!(store.unify(left, right), Ok(()));
        assert_eq!(store.text(a), "Nat");
    }
}
