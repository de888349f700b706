//! The values that terms denote. Each is made through a [`Budget`], which holds the work to the limits.

use std::ops::Deref;

use frontend::data::ConstructorId;
use frontend::typed::LocalId;
use frontend::types::Type;
use frontend::value::order::{self, Symbol};
use frontend::value::{Maximal, Node, Value};
use frontend::{Deep, Name};
use num_bigint::BigUint;
use search::{Charge, Meter, Settings, Stats, Stop, Watch};

use super::Expr;

/// What an allocation costs besides its content: the counts of references, and the allocator's own words.
const OVERHEAD_BYTES: usize = 48;
const STEPS_BETWEEN_CHECKS: u64 = 256;

#[derive(Clone)]
pub(super) enum Denotation<'p> {
    /// The least element of any type: also the function that is ⊥ everywhere, and the set {⊥}.
    Bottom,
    Nat(Shared<BigUint>),
    /// A function if it has fewer arguments than fields.
    Constructor(ConstructorId, Shared<Vec<Denotation<'p>>>),
    Function(Shared<Closure<'p>>),
    /// All that is below one of these elements. There is at least one.
    Set(Shared<Vec<Denotation<'p>>>),
}

pub(super) struct Closure<'p> {
    pub parameter: LocalId,
    pub body: &'p Expr,
    pub environment: Environment<'p>,
}

/// What the meaning of a term depends on: the index, and its free variables and type variables.
#[derive(Clone)]
pub(super) struct Environment<'p> {
    pub index: u32,
    types: Option<(&'p [Name], Shared<Vec<Type>>)>,
    variables: Option<Shared<Binding<'p>>>,
}

struct Binding<'p> {
    variable: LocalId,
    value: Denotation<'p>,
    outer: Option<Shared<Binding<'p>>>,
}

/// An allocation that counts towards the memory limit for as long as it lives.
pub(super) struct Shared<T>(Deep<(T, Charge)>);

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Shared(self.0.clone())
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &(*self.0).0
    }
}

impl<'p> Denotation<'p> {
    /// The elements that describe a set. Any other value is taken as the set of what is below it.
    pub(super) fn elements(&self) -> &[Denotation<'p>] {
        match self {
            Denotation::Set(elements) => elements,
            other => std::slice::from_ref(other),
        }
    }
}

impl<'p> Environment<'p> {
    pub(super) fn at(index: u32) -> Self {
        Environment { index, types: None, variables: None }
    }

    pub(super) fn with_types(self, variables: &'p [Name], types: Vec<Type>, budget: &Budget) -> Self {
        Environment { types: (!types.is_empty()).then(|| (variables, budget.share_all(types))), ..self }
    }

    pub(super) fn with(self, variable: LocalId, value: Denotation<'p>, budget: &Budget) -> Self {
        let binding = Binding { variable, value, outer: self.variables };
        Environment { variables: Some(budget.share(binding, 0)), ..self }
    }

    pub(super) fn value(&self, variable: LocalId) -> Denotation<'p> {
        let mut bindings = std::iter::successors(self.variables.as_ref(), |binding| binding.outer.as_ref());
        bindings.find(|binding| binding.variable == variable).expect("the term was checked").value.clone()
    }

    pub(super) fn ty(&self, ty: &Type) -> Type {
        self.types.as_ref().map_or_else(|| ty.clone(), |(variables, types)| ty.substitute(variables, types))
    }
}

/// A node of a value, for comparing. Functions and sets are known to be equal only if they are the same object.
#[derive(PartialEq, Eq, Hash)]
enum Part<'a> {
    Bottom,
    Nat(&'a BigUint),
    Constructor(ConstructorId, usize),
    Function(*const ()),
    Set(*const ()),
}

impl Symbol for Part<'_> {
    fn arity(&self) -> usize {
        if let Part::Constructor(_, arguments) = self { *arguments } else { 0 }
    }

    fn is_bottom(&self) -> bool {
        matches!(self, Part::Bottom)
    }
}

/// A union of sets in the making.
pub(super) struct Union<'p> {
    elements: Vec<Denotation<'p>>,
    /// How many elements were left when those below others were last dropped.
    pruned: usize,
    charge: Charge,
}

pub(super) struct Budget {
    pub stats: Stats,
    pub meter: Meter,
    watch: Watch,
}

impl Budget {
    pub(super) fn new(settings: &Settings) -> Budget {
        Budget { stats: Stats::default(), meter: Meter::default(), watch: Watch::new(settings) }
    }

    pub(super) fn start(&mut self) {
        self.watch.resume();
    }

    pub(super) fn step(&mut self) -> Result<(), Stop> {
        self.stats.steps += 1;
        if !self.stats.steps.is_multiple_of(STEPS_BETWEEN_CHECKS) {
            return Ok(());
        }
        self.stats.peak_memory = self.stats.peak_memory.max(self.meter.bytes());
        self.watch.check(self.stats.steps, self.meter.bytes())
    }

    /// `owned` is the size of what `content` points to.
    pub(super) fn share<T>(&self, content: T, owned: usize) -> Shared<T> {
        let bytes = size_of::<(T, Charge)>() + owned + OVERHEAD_BYTES;
        Shared(Deep::new((content, self.meter.charge(bytes as u64))))
    }

    pub(super) fn share_all<T>(&self, items: Vec<T>) -> Shared<Vec<T>> {
        let owned = items.capacity() * size_of::<T>();
        self.share(items, owned)
    }

    pub(super) fn nat<'p>(&self, number: BigUint) -> Denotation<'p> {
        let digits = number.bits() as usize / 8;
        Denotation::Nat(self.share(number, digits + OVERHEAD_BYTES))
    }

    pub(super) fn constructor<'p>(&self, id: ConstructorId, fields: Vec<Denotation<'p>>) -> Denotation<'p> {
        Denotation::Constructor(id, self.share_all(fields))
    }

    pub(super) fn empty_union<'p>(&self) -> Union<'p> {
        Union { elements: Vec::new(), pruned: 1, charge: self.meter.charge(0) }
    }

    pub(super) fn include<'p>(&mut self, union: &mut Union<'p>, element: Denotation<'p>) -> Result<(), Stop> {
        /// Pruning waits until there are this many times more elements, which keeps its total cost linear.
        const GROWTH: usize = 8;
        let capacity = union.elements.capacity();
        union.elements.push(element);
        union.charge.add(((union.elements.capacity() - capacity) * size_of::<Denotation>()) as u64);
        if union.elements.len() > GROWTH * union.pruned {
            self.prune(union)?;
        }
        self.step()
    }

    pub(super) fn finish<'p>(&mut self, mut union: Union<'p>) -> Result<Denotation<'p>, Stop> {
        if union.elements.len() > union.pruned {
            self.prune(&mut union)?;
        }
        union.elements.shrink_to_fit();
        Ok(Denotation::Set(self.share_all(union.elements)))
    }

    /// Drops elements that are below others, which leaves the set as it is.
    fn prune(&mut self, union: &mut Union<'_>) -> Result<(), Stop> {
        let mut charge = self.meter.charge(0);
        let trees: Vec<_> = union
            .elements
            .iter()
            .map(|element| self.flatten(element, &mut charge))
            .collect::<Result<_, _>>()?;
        let kept = order::maximal(&trees.iter().map(Vec::as_slice).collect::<Vec<_>>());
        for (place, &position) in kept.iter().enumerate() {
            union.elements.swap(place, position);
        }
        union.elements.truncate(kept.len());
        union.pruned = kept.len();
        Ok(())
    }

    /// The nodes of a value in preorder. Shared parts are repeated, so they can be far more than the value holds.
    fn flatten<'a>(&mut self, value: &'a Denotation<'_>, charge: &mut Charge) -> Result<Vec<Part<'a>>, Stop> {
        /// A tree's place in the tables of [`order::maximal`].
        const COMPARING_BYTES: u64 = 160;
        charge.add(COMPARING_BYTES);
        let (mut parts, mut unread) = (Vec::with_capacity(1), vec![value]);
        while let Some(value) = unread.pop() {
            self.step()?;
            // A vector has room for up to twice its length.
            charge.add(2 * size_of::<Part>() as u64);
            parts.push(match value {
                Denotation::Bottom => Part::Bottom,
                Denotation::Nat(number) => Part::Nat(number),
                Denotation::Constructor(id, fields) => {
                    unread.extend(fields.iter().rev());
                    Part::Constructor(*id, fields.len())
                }
                Denotation::Function(closure) => Part::Function(closure.0.address().cast()),
                Denotation::Set(elements) => Part::Set(elements.0.address().cast()),
            });
        }
        Ok(parts)
    }

    /// The maximal elements as they are printed, where all functions look alike.
    pub(super) fn read(&mut self, elements: &[Denotation<'_>]) -> Result<Vec<Value>, Stop> {
        let (mut values, mut charge) = (Vec::new(), self.meter.charge(0));
        for element in elements {
            let parts = self.flatten(element, &mut charge)?;
            charge.add((parts.len() * size_of::<Node>()) as u64);
            let nodes = parts.into_iter().map(|part| match part {
                Part::Bottom => Node::Failed,
                Part::Nat(number) => Node::nat(number),
                Part::Constructor(id, arguments) => Node::Constructor { id, arguments: arguments as u32 },
                Part::Function(_) => Node::Function,
                Part::Set(_) => Node::Set,
            });
            values.push(Value(nodes.collect()));
        }
        Ok(Maximal::among(&values))
    }
}
