//! The top-level names of a translated program: its data types and signatures (sections 4.1.1 and 4.1.2).

use cumin::Cumin;
use frontend::data::{DataType, DataTypes};
use frontend::typed::{FunctionId, Origin, Program};
use frontend::types::{Scheme, Type, TypeKind};
use frontend::{Name, grow};
use rustc_hash::{FxHashMap, FxHashSet};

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
}

impl Interface {
    pub fn of(program: &Program<Cumin>) -> Interface {
        let mut interface = Interface {
            data: DataTypes::default(),
            functions: Vec::new(),
            by_name: FxHashMap::default(),
            set: suffixed(SET, |name| program.data.find(name).is_some()),
        };
        for (_, declared) in program.data.iter() {
            let mut translated = DataType { name: interface.data_name(&declared.name), ..declared.clone() };
            for field in translated.constructors.iter_mut().flat_map(|constructor| &mut constructor.fields) {
                *field = interface.ty(field);
            }
            interface.data.add(translated);
        }
        let in_prelude = |function: &&frontend::typed::Function<Cumin>| function.origin == Origin::Prelude;
        let prelude: FxHashSet<_> = program.functions.iter().filter(in_prelude).map(|it| &it.name).collect();
        for function in &program.functions {
            // The thesis's tools do not let a function hide one of the prelude.
            let name = if function.origin == Origin::User && prelude.contains(&function.name) {
                suffixed(&function.name, |name| program.visible.contains_key(name))
            } else {
                function.name.clone()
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
        let is_taken = |name: &str| self.find(name).is_some();
        if is_taken(name) { suffixed(name, is_taken) } else { name.into() }
    }

    /// `⌊τ⌋` (figure 4.1).
    pub fn ty(&self, source: &Type) -> Type {
        let inner = |ty| grow(|| self.ty(ty));
        match source.kind() {
            TypeKind::Data(name, arguments) if !arguments.is_empty() || &**name == SET => {
                Type::new(TypeKind::Data(self.data_name(name), arguments.iter().map(inner).collect()))
            }
            TypeKind::Function(argument, result) => Type::function(inner(argument), Type::set(inner(result))),
            _ => source.clone(),
        }
    }

    /// The signature of a translated function (section 4.1.4).
    pub fn scheme(&self, source: &Scheme) -> Scheme {
        Scheme { body: Type::set(self.ty(&source.body)), ..source.clone() }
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

/// The first of `name1`, `name2`, … that is not taken.
fn suffixed(name: &str, is_taken: impl Fn(&str) -> bool) -> Name {
    let mut candidates = (1..).map(|number| format!("{name}{number}"));
    candidates.find(|candidate| !is_taken(candidate)).expect("only finitely many names are taken").into()
}
