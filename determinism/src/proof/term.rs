//! First-order terms, each stored once, so that equal terms have equal numbers.
//!
//! There are no binders: an alternative of a `case` reaches its fields by projections of the scrutinee.

use std::ops::Index;
use std::rc::Rc;

use frontend::data::{ConstructorId, DataId, DataTypes};
use frontend::typed::FunctionId;
use frontend::types::{Type, TypeKind};
use frontend::{Name, Span, grow};
use num_bigint::BigUint;
use rustc_hash::{FxHashMap, FxHashSet};

use super::definitions::Template;
use super::theory::Theory;
use crate::types::holds_functions;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Term(u32);

/// A type, stored once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Ty(u32);

/// What a variable is called in an explanation, stored once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Label(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sort {
    /// Any value in which every function is deterministic.
    Tame,
    /// Any value.
    Wild,
    /// A guess or an oracle that the proof may choose. The others are universally quantified.
    Existential,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Mode {
    /// A function that is known to be deterministic. On tame arguments a call means its one maximal value.
    Exact,
    /// A recursive call in a proof by fixed-point induction: deterministic, and below the function itself.
    Assumed,
    /// One run, which uses up its oracle as it goes, and is ⊥ where the oracle ends.
    Running,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Callee {
    pub id: FunctionId,
    pub types: Rc<[Ty]>,
    pub mode: Mode,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Target {
    Constructor(ConstructorId),
    Function(Callee),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    Variable {
        number: u32,
        sort: Sort,
    },
    Failed,
    Constructor(ConstructorId),
    /// A constant plus multiples of the children, which are sorted. It is strict in all of them.
    Sum {
        constant: BigUint,
        coefficients: Rc<[BigUint]>,
    },
    Partial(Target),
    /// The children are the oracle and the arguments.
    Call(Callee),
    /// The children are the oracle, the function and its argument.
    Apply,
    /// The children are the scrutinee, and an alternative for each constructor.
    Case(DataId),
    Field(ConstructorId, usize),
    Equal,
    /// How many constructors lie on the spine of a value and have a field on it: the length of a list.
    Size,
    /// Stands for the oracle of a call that does not choose.
    NoOracle,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Node {
    pub head: Head,
    pub children: Rc<[Term]>,
    pub ty: Ty,
}

#[derive(Clone, Copy)]
struct Traits {
    is_wild: bool,
    is_existential: bool,
}

struct TypeEntry {
    ty: Type,
    holds_functions: bool,
    is_bounded: bool,
}

pub(crate) struct Terms<'t> {
    pub theory: &'t Theory<'t>,
    nodes: Vec<(Node, Traits)>,
    numbers: FxHashMap<Node, Term>,
    types: Vec<TypeEntry>,
    type_numbers: FxHashMap<Type, Ty>,
    labels: Vec<(Name, Span)>,
    /// What the program calls the fields of each constructor.
    pub(super) field_labels: FxHashMap<(ConstructorId, usize), Label>,
    /// The same for each projection in a body, which may differ from one `case` to the next.
    pub projection_labels: FxHashMap<Term, Label>,
    pub(super) templates: FxHashMap<Callee, Option<Rc<Template>>>,
    pub(super) reductions: FxHashMap<(Head, Vec<Term>), Term>,
    /// How many terms were asked for, which measures the work done.
    pub work: usize,
}

impl Ty {
    pub(crate) const NAT: Ty = Ty(0);
    pub(crate) const ORACLE: Ty = Ty(1);
}

impl Label {
    pub(crate) const NONE: Label = Label(0);
}

impl Term {
    pub(crate) const NO_ORACLE: Term = Term(0);
}

impl Index<Term> for Terms<'_> {
    type Output = Node;

    fn index(&self, term: Term) -> &Node {
        &self.nodes[term.0 as usize].0
    }
}

impl<'t> Terms<'t> {
    pub(crate) fn new(theory: &'t Theory<'t>) -> Self {
        let mut terms = Terms {
            theory,
            nodes: Vec::new(),
            numbers: FxHashMap::default(),
            types: Vec::new(),
            type_numbers: FxHashMap::default(),
            labels: vec![("".into(), Span::NONE)],
            field_labels: FxHashMap::default(),
            projection_labels: FxHashMap::default(),
            templates: FxHashMap::default(),
            reductions: FxHashMap::default(),
            work: 0,
        };
        terms.ty(&Type::nat());
        // No program can spell this name.
        terms.ty(&Type::new(TypeKind::Variable("an oracle".into())));
        terms.intern(Head::NoOracle, &[], Ty::ORACLE);
        terms
    }

    pub(crate) fn data(&self) -> &'t DataTypes {
        &self.theory.program.data
    }

    pub(crate) fn ty(&mut self, ty: &Type) -> Ty {
        if let Some(&known) = self.type_numbers.get(ty) {
            return known;
        }
        let number = Ty(self.types.len() as u32);
        let (holds_functions, is_bounded) = (holds_functions(self.data(), ty), self.theory.is_bounded(ty));
        self.types.push(TypeEntry { ty: ty.clone(), holds_functions, is_bounded });
        self.type_numbers.insert(ty.clone(), number);
        number
    }

    pub(crate) fn type_of(&self, ty: Ty) -> &Type {
        &self.types[ty.0 as usize].ty
    }

    pub(crate) fn holds_functions(&self, ty: Ty) -> bool {
        self.types[ty.0 as usize].holds_functions
    }

    /// Whether the type has no infinite values.
    pub(crate) fn is_bounded(&self, ty: Ty) -> bool {
        self.types[ty.0 as usize].is_bounded
    }

    pub(crate) fn constructors(&self, ty: Ty) -> Option<Vec<ConstructorId>> {
        let TypeKind::Data(name, _) = self.type_of(ty).kind() else { return None };
        let data = self.data().find(name)?;
        Some(
            (0..self.data()[data].constructors.len() as u32).map(|tag| ConstructorId { data, tag }).collect(),
        )
    }

    /// The types of the fields, if the constructor makes a value of type `ty`.
    pub(crate) fn field_types(&mut self, constructor: ConstructorId, ty: Ty) -> Vec<Ty> {
        let TypeKind::Data(_, arguments) = self.type_of(ty).kind() else { return Vec::new() };
        self.data().field_types(constructor, arguments).iter().map(|field| self.ty(field)).collect()
    }

    pub(crate) fn label(&mut self, name: &str, span: Span) -> Label {
        self.labels.push((name.into(), span));
        Label(self.labels.len() as u32 - 1)
    }

    /// The name of the parameter that a function would get next.
    pub(super) fn parameter_label(&mut self, function: Term) -> Label {
        let Head::Partial(Target::Function(callee)) = &self[function].head else { return Label::NONE };
        self.label(&self.theory.program[callee.id].parameters[self[function].children.len()].name, Span::NONE)
    }

    pub(crate) fn spelling(&self, label: Label) -> &(Name, Span) {
        &self.labels[label.0 as usize]
    }

    /// Whether the value may hold a function that chooses.
    pub(crate) fn is_wild(&self, term: Term) -> bool {
        self.nodes[term.0 as usize].1.is_wild
    }

    /// Whether it has an existential variable.
    pub(crate) fn is_existential(&self, term: Term) -> bool {
        self.nodes[term.0 as usize].1.is_existential
    }

    pub(crate) fn is_variable(&self, term: Term) -> bool {
        matches!(self[term].head, Head::Variable { .. })
    }

    pub(crate) fn is_failed(&self, term: Term) -> bool {
        self[term].head == Head::Failed
    }

    pub(crate) fn variable(&mut self, number: usize, sort: Sort, ty: Ty) -> Term {
        let sort = if sort == Sort::Wild && !self.holds_functions(ty) { Sort::Tame } else { sort };
        self.intern(Head::Variable { number: number as u32, sort }, &[], ty)
    }

    pub(crate) fn failed(&mut self, ty: Ty) -> Term {
        self.intern(Head::Failed, &[], ty)
    }

    pub(crate) fn number(&mut self, number: impl Into<BigUint>) -> Term {
        self.intern(Head::Sum { constant: number.into(), coefficients: Rc::new([]) }, &[], Ty::NAT)
    }

    /// `True` or `False`, at the type of a comparison.
    pub(crate) fn boolean(&mut self, value: bool, ty: Ty) -> Term {
        let constructor = self.data().find_constructor(if value { "True" } else { "False" });
        self.intern(Head::Constructor(constructor.expect("`==` needs the standard `Bool`")), &[], ty)
    }

    pub(crate) fn as_boolean(&self, term: Term) -> Option<bool> {
        let Head::Constructor(id) = self[term].head else { return None };
        Some(&*self.data()[id].name == "True")
    }

    /// `None` in a program without the standard `Bool`.
    pub(crate) fn equal(&mut self, left: Term, right: Term) -> Option<Term> {
        let ty =
            self.data().has_standard_bool().then(|| Type::new(TypeKind::Data("Bool".into(), Vec::new())))?;
        let ty = self.ty(&ty);
        Some(self.build(Head::Equal, &[left, right], ty))
    }

    pub(super) fn intern(&mut self, head: Head, children: &[Term], ty: Ty) -> Term {
        self.work += 1;
        let node = Node { head, children: children.into(), ty };
        if let Some(&known) = self.numbers.get(&node) {
            return known;
        }
        let is_wild_itself = match &node.head {
            Head::Variable { sort, .. } => *sort == Sort::Wild,
            Head::Call(callee) => callee.mode != Mode::Exact,
            Head::Partial(Target::Function(callee)) => match callee.mode {
                Mode::Exact => false,
                // The assumption says nothing about the functions in a result.
                Mode::Assumed => {
                    let missing = self.theory.program[callee.id].parameters.len() - children.len();
                    holds_functions(self.data(), result_after(self.type_of(ty), missing))
                }
                Mode::Running => true,
            },
            _ => false,
        };
        let traits = Traits {
            is_wild: self.holds_functions(ty)
                && (is_wild_itself || children.iter().any(|&it| self.is_wild(it))),
            is_existential: matches!(node.head, Head::Variable { sort: Sort::Existential, .. })
                || children.iter().any(|&child| self.is_existential(child)),
        };
        let term = Term(self.nodes.len() as u32);
        self.numbers.insert(node.clone(), term);
        self.nodes.push((node, traits));
        term
    }

    /// Replaces subterms, all at once and outermost first. The map also remembers the work done.
    pub(crate) fn replace(&mut self, term: Term, replaced: &mut FxHashMap<Term, Term>) -> Term {
        if let Some(&known) = replaced.get(&term) {
            return known;
        }
        let Node { head, children, ty } = self[term].clone();
        let new: Vec<_> = children.iter().map(|&child| grow(|| self.replace(child, replaced))).collect();
        let result = if new[..] == children[..] { term } else { self.build(head, &new, ty) };
        replaced.insert(term, result);
        result
    }

    /// Each subterm of the roots once, in preorder.
    pub(crate) fn subterms(&self, roots: &[Term]) -> Vec<Term> {
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending: Vec<_> = roots.iter().rev().copied().collect();
        while let Some(term) = pending.pop() {
            if seen.insert(term) {
                found.push(term);
                pending.extend(self[term].children.iter().rev());
            }
        }
        found
    }

    pub(crate) fn variables(&self, roots: &[Term]) -> Vec<Term> {
        let mut subterms = self.subterms(roots);
        subterms.retain(|&term| self.is_variable(term));
        subterms
    }

    /// Whether `part` is a field of `whole`, or a field of a field, and so on.
    pub(crate) fn is_inside(&self, part: Term, whole: Term) -> bool {
        let (mut pending, mut seen) = (vec![whole], FxHashSet::default());
        while let Some(term) = pending.pop() {
            if matches!(self[term].head, Head::Constructor(_)) && seen.insert(term) {
                if self[term].children.contains(&part) {
                    return true;
                }
                pending.extend(self[term].children.iter());
            }
        }
        false
    }
}

fn result_after(mut ty: &Type, arguments: usize) -> &Type {
    for _ in 0..arguments {
        if let TypeKind::Function(_, result) = ty.kind() {
            ty = result;
        }
    }
    ty
}
