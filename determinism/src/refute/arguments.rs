//! Enumerates small arguments by size: numbers, data, and deterministic functions that are in scope.

use std::collections::VecDeque;
use std::rc::Rc;

use cumin::Cumin;
use frontend::data::DataTypes;
use frontend::syntax::{self, ExprKind, Identifier};
use frontend::typed::{FunctionId, Program};
use frontend::types::{Scheme, Type, TypeKind};
use frontend::{Name, Sources, parse};
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use crate::types::{has_at_most, split_arrows};

pub(crate) type Expr = syntax::Expr<Cumin>;
/// Lists of arguments.
type Tuples = Rc<[Vec<Expr>]>;

/// Arguments, or lists of them, that are kept for each size.
const MOST_OF_A_SIZE: usize = 48;
const LARGEST_SMALLEST_VALUE: usize = 40;
const MOST_FUNCTIONS_PASSED: usize = 1_000;
const MOST_FUNCTIONS_OF_A_TYPE: usize = 24;
/// Arguments that a function may already have when it is passed, as in `const 0`.
const MOST_PARTIAL_ARGUMENTS: usize = 3;
/// In names and arrows. A nested data type has ever larger types inside.
const LARGEST_TYPE: usize = 64;

/// A function or constructor by name, with the types of the arguments that make it a value of some type.
pub(super) struct Head {
    pub expression: Expr,
    pub parameters: Vec<Type>,
}

/// Whether arguments may have `failed` in them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Holes {
    Avoided,
    Included,
}

/// What may be passed for each type. It is the same for every function of a program.
pub(crate) struct Vocabulary<'a> {
    data: &'a DataTypes,
    functions: Vec<(&'a Name, &'a Scheme)>,
    holes: Holes,
    heads: FxHashMap<Type, Rc<[Head]>>,
}

impl<'a> Vocabulary<'a> {
    pub(crate) fn new(
        program: &'a Program<Cumin>,
        is_passable: impl Fn(FunctionId) -> bool,
        holes: Holes,
    ) -> Self {
        let passable = program.functions().filter(|&(id, _)| is_visible(program, id) && is_passable(id));
        let functions = passable.take(MOST_FUNCTIONS_PASSED).map(|(_, it)| (&it.name, &it.scheme)).collect();
        Vocabulary { data: &program.data, functions, holes, heads: FxHashMap::default() }
    }

    fn heads(&mut self, ty: &Type) -> Rc<[Head]> {
        if !self.heads.contains_key(ty) {
            let mut heads = self.constructors(ty);
            if matches!(ty.kind(), TypeKind::Function(..)) {
                let fitting =
                    self.functions.iter().flat_map(|&(name, scheme)| partial_applications(name, scheme, ty));
                heads.extend(fitting.take(MOST_FUNCTIONS_OF_A_TYPE));
            }
            self.heads.insert(ty.clone(), heads.into());
        }
        self.heads[ty].clone()
    }

    /// Constructors that make a value of the type, or that do so when given the type's arguments.
    fn constructors(&self, ty: &Type) -> Vec<Head> {
        let (missing, result) = split_arrows(ty);
        let TypeKind::Data(name, arguments) = result.kind() else { return Vec::new() };
        let declared = &self.data[self.data.find(name).expect("the program was checked")];
        let heads = declared.constructors.iter().filter_map(|constructor| {
            let fields =
                constructor.fields.iter().map(|field| field.substitute(&declared.parameters, arguments));
            let parameters = fields.collect::<Vec<_>>().strip_suffix(&missing[..])?.to_vec();
            let name = Identifier::generated(constructor.name.clone());
            Some(Head { expression: Expr::generated(ExprKind::Constructor(name, None)), parameters })
        });
        let mut heads: Vec<_> = heads.collect();
        if self.holes == Holes::Avoided
            && missing.is_empty()
            && heads.iter().all(|head| head.parameters.contains(ty))
        {
            // The type has no finite value, so an argument has to end somehow.
            heads.push(Head { expression: failed(), parameters: Vec::new() });
        }
        heads
    }
}

pub(crate) struct Enumerator<'v, 'a> {
    vocabulary: &'v mut Vocabulary<'a>,
    /// Numbers that the function may treat specially.
    notable: Vec<BigUint>,
    tuples: FxHashMap<(Vec<Type>, usize), Tuples>,
}

impl<'v, 'a> Enumerator<'v, 'a> {
    pub(crate) fn new(vocabulary: &'v mut Vocabulary<'a>, notable: Vec<BigUint>) -> Self {
        Enumerator { vocabulary, notable, tuples: FxHashMap::default() }
    }

    /// Lists with one argument for each type, whose sizes add up to `size`.
    pub(crate) fn tuples(&mut self, types: &[Type], size: usize) -> Tuples {
        match types {
            [] if size == 0 => return Rc::new([Vec::new()]),
            _ if types.is_empty()
                || size < types.len()
                || !types.iter().all(|it| has_at_most(it, LARGEST_TYPE)) =>
            {
                return Rc::new([]);
            }
            _ => {}
        }
        let key = (types.to_vec(), size);
        if let Some(known) = self.tuples.get(&key) {
            return known.clone();
        }
        let tuples: Rc<[_]> = match types {
            [only] => {
                let hole = (size == 1 && self.vocabulary.holes == Holes::Included).then(failed);
                self.values(only, size).into_iter().chain(hole).map(|value| vec![value]).collect()
            }
            _ => {
                let (left, right) = types.split_at(types.len() / 2);
                let splits = (left.len()..size).map(|share| {
                    let lefts = self.tuples(left, share);
                    let rights =
                        if lefts.is_empty() { lefts.clone() } else { self.tuples(right, size - share) };
                    (lefts, rights)
                });
                interleave(splits.collect::<Vec<_>>().iter().map(|(lefts, rights)| pairs(lefts, rights)))
                    .into()
            }
        };
        self.tuples.insert(key, tuples.clone());
        tuples
    }

    pub(super) fn heads(&mut self, ty: &Type) -> Rc<[Head]> {
        if has_at_most(ty, LARGEST_TYPE) { self.vocabulary.heads(ty) } else { Rc::new([]) }
    }

    pub(super) fn notable(&self) -> &[BigUint] {
        &self.notable
    }

    pub(super) fn has_holes(&self) -> bool {
        self.vocabulary.holes == Holes::Included
    }

    pub(crate) fn smallest(&mut self, ty: &Type) -> Expr {
        let mut sizes = (1..=LARGEST_SMALLEST_VALUE).map(|size| self.tuples(std::slice::from_ref(ty), size));
        sizes.find_map(|tuples| Some(tuples.first()?[0].clone())).unwrap_or_else(failed)
    }

    /// An application, as a list literal where that is possible.
    pub(super) fn construct(&self, head: &Expr, arguments: &[Expr]) -> Expr {
        let value = apply(head, arguments);
        as_literal(&value).filter(|_| self.vocabulary.data.has_standard_list()).unwrap_or(value)
    }

    fn values(&mut self, ty: &Type, size: usize) -> Vec<Expr> {
        if let TypeKind::Nat = ty.kind() {
            let mut numbers = vec![BigUint::from(size)];
            match size {
                1 => numbers.insert(0, BigUint::ZERO),
                2 => numbers.extend(self.notable.iter().cloned()),
                _ => {}
            }
            return numbers.into_iter().map(number).collect();
        }
        let heads = self.vocabulary.heads(ty);
        let arguments: Vec<_> = heads.iter().map(|head| self.tuples(&head.parameters, size - 1)).collect();
        let this = &*self;
        let built = heads.iter().zip(&arguments).map(|(head, tuples)| {
            tuples.iter().map(move |arguments| this.construct(&head.expression, arguments))
        });
        interleave(built)
    }
}

/// A function by name, with `Nat` for the variables that `known` leaves open. The type arguments are written
/// only where inference could ask for them.
pub(crate) fn instance(name: &Name, scheme: &Scheme, known: &FxHashMap<Name, Type>) -> (Expr, Type) {
    let types: Vec<_> =
        scheme.variables.iter().map(|it| known.get(it).cloned().unwrap_or_else(Type::nat)).collect();
    let written = (!scheme.data.is_empty()).then(|| types.iter().map(syntax::Type::from).collect());
    (
        Expr::generated(ExprKind::Variable(Identifier::generated(name.clone()), written)),
        scheme.instantiate(&types),
    )
}

pub(crate) fn apply(function: &Expr, arguments: &[Expr]) -> Expr {
    let apply = |function, argument: &Expr| Expr::generated(ExprKind::Apply(function, argument.clone()));
    arguments.iter().fold(function.clone(), apply)
}

pub(crate) fn number(number: impl Into<BigUint>) -> Expr {
    Expr::generated(ExprKind::Nat(number.into()))
}

pub(crate) fn failed() -> Expr {
    Expr::generated(ExprKind::Failed(None))
}

pub(crate) fn parsed(text: &str) -> Option<Expr> {
    let mut sources = Sources::default();
    let file = sources.add("<expression>", text);
    parse::parse_expression(&sources, file).value
}

pub(crate) fn is_visible(program: &Program<Cumin>, id: FunctionId) -> bool {
    program.visible.get(&program[id].name) == Some(&id)
}

fn partial_applications(name: &Name, scheme: &Scheme, wanted: &Type) -> Vec<Head> {
    let (mut rest, mut heads) = (&scheme.body, Vec::new());
    for given in 0..=MOST_PARTIAL_ARGUMENTS {
        let TypeKind::Function(_, result) = rest.kind() else { break };
        let mut known = FxHashMap::default();
        if matches(rest, wanted, &mut known) {
            let (expression, ty) = instance(name, scheme, &known);
            heads.push(Head { expression, parameters: split_arrows(&ty).0[..given].to_vec() });
        }
        rest = result;
    }
    heads
}

/// Whether some values of the pattern's variables make it `ty`, which is small.
fn matches(pattern: &Type, ty: &Type, known: &mut FxHashMap<Name, Type>) -> bool {
    match (pattern.kind(), ty.kind()) {
        (TypeKind::Variable(name), _) => known.entry(name.clone()).or_insert_with(|| ty.clone()) == ty,
        (TypeKind::Data(name, patterns), TypeKind::Data(found, types)) => {
            name == found && patterns.iter().zip(types).all(|(pattern, ty)| matches(pattern, ty, known))
        }
        (TypeKind::Function(a, b), TypeKind::Function(c, d)) => matches(a, c, known) && matches(b, d, known),
        (pattern, ty) => matches!((pattern, ty), (TypeKind::Nat, TypeKind::Nat)),
    }
}

/// `Nil` as `[]`, and `Cons x [y]` as `[x, y]`.
fn as_literal(value: &Expr) -> Option<Expr> {
    let is_named =
        |it: &Expr, wanted| matches!(&*it.kind, ExprKind::Constructor(name, _) if &*name.name == wanted);
    let items = match &*value.kind {
        _ if is_named(value, "Nil") => Vec::new(),
        ExprKind::Apply(partial, tail) => match (&*partial.kind, &*tail.kind) {
            (ExprKind::Apply(cons, first), ExprKind::List(rest, _)) if is_named(cons, "Cons") => {
                std::iter::once(first).chain(rest).cloned().collect()
            }
            _ => return None,
        },
        _ => return None,
    };
    Some(Expr::generated(ExprKind::List(items, None)))
}

/// Joins each left with each right, by diagonals, so that the first few vary on both sides.
fn pairs<'t>(lefts: &'t [Vec<Expr>], rights: &'t [Vec<Expr>]) -> impl Iterator<Item = Vec<Expr>> + 't {
    let diagonals = 0..if rights.is_empty() { 0 } else { lefts.len() + rights.len() };
    let pairs = diagonals
        .flat_map(move |sum| (0..=sum).filter_map(move |at| lefts.get(at).zip(rights.get(sum - at))));
    pairs.map(|(left, right)| [&left[..], right].concat())
}

/// The first of each group, then the second of each, and so on. Items that are not kept are never made.
fn interleave<G: Iterator>(groups: impl Iterator<Item = G>) -> Vec<G::Item> {
    let (mut turns, mut items): (VecDeque<G>, _) = (groups.collect(), Vec::new());
    while items.len() < MOST_OF_A_SIZE
        && let Some(mut group) = turns.pop_front()
    {
        if let Some(item) = group.next() {
            items.push(item);
            turns.push_back(group);
        }
    }
    items
}
