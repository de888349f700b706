//! What the program's constructors, types and functions are called in the machine, and the way back.

use frontend::Name;
use frontend::data::{ConstructorId, DataId, DataTypes};
use frontend::typed::FunctionId;
use frontend::types::{Type, TypeKind};
use machine::core::{Constructor, Domain, Function, Program, TypeStep, Variant};
use rustc_hash::FxHashMap;
use search::Instantiations;

/// What a type descriptor is built with.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TypeHead {
    Nat,
    Data(Name, usize),
    Function,
    Set,
    /// A type variable without a descriptor. It is never guessed, being only a phantom argument.
    Erased,
}

impl TypeHead {
    /// The head of a type that is no variable, and its arguments.
    pub fn of(ty: &Type) -> (TypeHead, Vec<&Type>) {
        match ty.kind() {
            TypeKind::Variable(_) => (TypeHead::Erased, Vec::new()),
            TypeKind::Nat => (TypeHead::Nat, Vec::new()),
            TypeKind::Data(name, arguments) => {
                (TypeHead::Data(name.clone(), arguments.len()), arguments.iter().collect())
            }
            TypeKind::Function(argument, result) => (TypeHead::Function, vec![argument, result]),
            TypeKind::Set(element) => (TypeHead::Set, vec![element]),
        }
    }

    fn arity(&self) -> usize {
        match self {
            TypeHead::Nat | TypeHead::Erased => 0,
            TypeHead::Set => 1,
            TypeHead::Function => 2,
            TypeHead::Data(_, arity) => *arity,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum ConstructorMeaning {
    Data(ConstructorId),
    Type(TypeHead),
}

/// What a parameter of a SaLT abstraction receives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    Argument,
    /// Nothing: applying a set draws an element.
    Draw,
}

/// How a partial application is shown.
#[derive(Clone, Debug)]
pub(crate) enum FunctionMeaning {
    /// Its first arguments are type descriptors.
    Named {
        id: FunctionId,
        descriptors: usize,
        instantiations: Instantiations,
    },
    Constructor(ConstructorId),
    /// As a function or a set, by its next input.
    Opaque(Vec<Input>),
}

#[derive(Default)]
pub(crate) struct Symbols {
    families: FxHashMap<DataId, Vec<Constructor>>,
    descriptors: FxHashMap<TypeHead, Constructor>,
    /// Descriptors whose domain is not defined yet.
    undefined: Vec<(DataId, Constructor)>,
    pub functions: FxHashMap<(FunctionId, Instantiations), Function>,
    /// For a constructor, the function that its partial applications apply.
    pub builders: FxHashMap<ConstructorId, Function>,
    pub constructor_meanings: FxHashMap<Constructor, ConstructorMeaning>,
    pub function_meanings: FxHashMap<Function, FunctionMeaning>,
}

impl Symbols {
    pub fn constructor(&mut self, id: ConstructorId, data: &DataTypes, core: &mut Program) -> Constructor {
        let family = self.families.entry(id.data).or_insert_with(|| {
            let declared = &data[id.data].constructors;
            let shape: Vec<(&str, usize)> =
                declared.iter().map(|constructor| (&*constructor.name, constructor.fields.len())).collect();
            let family = match shape[..] {
                [("False", 0), ("True", 0)] => vec![Constructor::FALSE, Constructor::TRUE],
                [("True", 0), ("False", 0)] => vec![Constructor::TRUE, Constructor::FALSE],
                _ => core.declare_constructors(&shape.iter().map(|&(_, arity)| arity).collect::<Vec<_>>()),
            };
            let meanings = (0..).map(|tag| ConstructorMeaning::Data(ConstructorId { tag, ..id }));
            self.constructor_meanings.extend(family.iter().copied().zip(meanings));
            family
        });
        family[id.tag as usize]
    }

    pub fn descriptor(&mut self, head: TypeHead, data: &DataTypes, core: &mut Program) -> Constructor {
        *self.descriptors.entry(head).or_insert_with_key(|head| {
            let descriptor = core.declare_constructors(&[head.arity()])[0];
            match head {
                TypeHead::Nat => core.define_domain(descriptor, Domain::Nat),
                TypeHead::Data(name, _) => self.undefined.extend(data.find(name).map(|id| (id, descriptor))),
                _ => {}
            }
            self.constructor_meanings.insert(descriptor, ConstructorMeaning::Type(head.clone()));
            descriptor
        })
    }

    /// Tells the machine how to guess every data type that has a descriptor.
    pub fn define_domains(&mut self, data: &DataTypes, core: &mut Program) {
        while let Some((id, descriptor)) = self.undefined.pop() {
            let mut variants = Vec::new();
            for (tag, declared) in (0..).zip(&data[id].constructors) {
                let constructor = self.constructor(ConstructorId { data: id, tag }, data, core);
                variants
                    .push(Variant { constructor, fields: self.type_steps(&declared.fields, id, data, core) });
            }
            core.define_domain(descriptor, Domain::Data(variants));
        }
    }

    fn type_steps(
        &mut self,
        fields: &[Type],
        owner: DataId,
        data: &DataTypes,
        core: &mut Program,
    ) -> Vec<TypeStep> {
        let parameters = &data[owner].parameters;
        let variables = parameters.iter().map(|name| Type::new(TypeKind::Variable(name.clone())));
        let same = Type::new(TypeKind::Data(data[owner].name.clone(), variables.collect()));
        // Right to left in preorder, which is postorder backwards.
        let (mut steps, mut pending) = (Vec::new(), fields.iter().collect::<Vec<_>>());
        while let Some(ty) = pending.pop() {
            steps.push(match ty.kind() {
                TypeKind::Variable(name)
                    if let Some(at) = parameters.iter().position(|known| known == name) =>
                {
                    TypeStep::Argument(at)
                }
                _ if *ty == same => TypeStep::Same,
                _ => {
                    let (head, arguments) = TypeHead::of(ty);
                    pending.extend(arguments);
                    TypeStep::Build(self.descriptor(head, data, core))
                }
            });
        }
        steps.reverse();
        steps
    }
}
