//! The top-level names of a translated program: its data types and signatures (sections 4.1.1 and 4.1.2).

use cumin::Cumin;
use frontend::data::{DataType, DataTypes};
use frontend::typed::{FunctionId, Origin, Program};
use frontend::types::{Scheme, Type, TypeKind};
use frontend::{Name, Span, grow};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::naming::portable;

/// The one name that a CuMin data type may have and a SaLT one may not.
const SET: &str = "Set";

#[derive(Clone, Debug)]
pub struct Signature {
    pub name: Name,
    pub scheme: Scheme,
}

/// What the identifiers in terms stand for. Those of the source program keep their numbers.
#[derive(Clone, Debug)]
pub struct Interface {
    pub data: DataTypes,
    functions: Vec<Signature>,
    by_name: FxHashMap<Name, FunctionId>,
    /// What a data type called `Set` is called instead.
    set: Name,
    /// What the type variables that the thesis's tools cannot read are called instead.
    type_variables: FxHashMap<Name, Name>,
    /// Where each function of the source is declared.
    places: Vec<Span>,
}

impl Interface {
    pub fn of(program: &Program<Cumin>) -> Interface {
        let mut interface = Interface {
            data: DataTypes::default(),
            functions: Vec::new(),
            by_name: FxHashMap::default(),
            set: suffixed(SET, |name| program.data.find(name).is_some()),
            type_variables: renamed_type_variables(program),
            places: program.functions.iter().map(|function| function.name_span).collect(),
        };
        for (_, declared) in program.data.iter() {
            let mut translated = DataType {
                name: interface.data_name(&declared.name),
                parameters: interface.variables(&declared.parameters),
                ..declared.clone()
            };
            for field in translated.constructors.iter_mut().flat_map(|constructor| &mut constructor.fields) {
                *field = interface.ty(field);
            }
            interface.data.add(translated);
        }
        let in_prelude = |function: &&frontend::typed::Function<Cumin>| function.origin == Origin::Prelude;
        let prelude: FxHashSet<_> = program.functions.iter().filter(in_prelude).map(|it| &it.name).collect();
        for function in &program.functions {
            // The thesis's tools do not let a function hide one of the prelude.
            let hides = function.origin == Origin::User && prelude.contains(&function.name);
            let is_taken = |name: &str| program.visible.contains_key(name) || interface.find(name).is_some();
            let name = match portable(&function.name) {
                Some(name) => unused(&name, is_taken),
                None if hides => suffixed(&function.name, is_taken),
                None => function.name.clone(),
            };
            let scheme = interface.scheme(&function.scheme);
            interface.declare(Signature { name, scheme });
        }
        interface
    }

    pub fn declare(&mut self, signature: Signature) -> FunctionId {
        let id = FunctionId(self.functions.len() as u32);
        self.by_name.insert(signature.name.clone(), id);
        self.functions.push(signature);
        id
    }

    pub fn find(&self, name: &str) -> Option<FunctionId> {
        self.by_name.get(name).copied()
    }

    /// `name`, with a suffix if a function has it already.
    pub fn unused_name(&self, name: &str) -> Name {
        unused(name, |name| self.find(name).is_some())
    }

    /// Where the source declares the function that is called `name` in the translation.
    pub(crate) fn place(&self, name: &str) -> Option<Span> {
        self.places.get(self.find(name)?.0 as usize).copied()
    }

    /// `⌊τ⌋` (figure 4.1).
    pub fn ty(&self, source: &Type) -> Type {
        let inner = |ty| grow(|| self.ty(ty));
        match source.kind() {
            TypeKind::Data(name, arguments) if !arguments.is_empty() || &**name == SET => {
                Type::new(TypeKind::Data(self.data_name(name), arguments.iter().map(inner).collect()))
            }
            TypeKind::Function(argument, result) => Type::function(inner(argument), Type::set(inner(result))),
            TypeKind::Variable(name) if self.type_variables.contains_key(name) => {
                Type::new(TypeKind::Variable(self.type_variables[name].clone()))
            }
            _ => source.clone(),
        }
    }

    /// The signature of a translated function (section 4.1.4).
    pub fn scheme(&self, source: &Scheme) -> Scheme {
        let (variables, data) = (self.variables(&source.variables), self.variables(&source.data));
        Scheme { variables, data, body: Type::set(self.ty(&source.body)) }
    }

    fn variables(&self, sources: &[Name]) -> Vec<Name> {
        sources.iter().map(|name| self.type_variables.get(name).unwrap_or(name).clone()).collect()
    }

    fn data_name(&self, source: &Name) -> Name {
        if &**source == SET { self.set.clone() } else { source.clone() }
    }
}

impl std::ops::Index<FunctionId> for Interface {
    type Output = Signature;

    fn index(&self, id: FunctionId) -> &Signature {
        &self.functions[id.0 as usize]
    }
}

fn renamed_type_variables(program: &Program<Cumin>) -> FxHashMap<Name, Name> {
    let of_data = program.data.iter().flat_map(|(_, data)| &data.parameters);
    let all: Vec<_> = of_data.chain(program.functions.iter().flat_map(|it| &it.scheme.variables)).collect();
    let mut taken: FxHashSet<Name> = all.iter().copied().cloned().collect();
    let mut renamed = FxHashMap::default();
    for source in all {
        if let Some(stem) = portable(source).filter(|_| !renamed.contains_key(source)) {
            let name = unused(&stem, |name| taken.contains(name));
            taken.insert(name.clone());
            renamed.insert(source.clone(), name);
        }
    }
    renamed
}

/// `name`, with a suffix if it is taken.
fn unused(name: &str, is_taken: impl Fn(&str) -> bool) -> Name {
    if is_taken(name) { suffixed(name, is_taken) } else { name.into() }
}

/// The first of `name1`, `name2`, … that is not taken.
fn suffixed(name: &str, is_taken: impl Fn(&str) -> bool) -> Name {
    let mut candidates = (1..).map(|number| format!("{name}{number}"));
    candidates.find(|candidate| !is_taken(candidate)).expect("only finitely many names are taken").into()
}
