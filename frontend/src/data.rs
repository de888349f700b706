//! Checked data declarations.

use rustc_hash::FxHashMap;

use crate::typed::Origin;
use crate::types::{Scheme, Type, TypeKind};
use crate::{Name, Span};

#[derive(Clone, Debug)]
pub struct DataType {
    pub name: Name,
    pub span: Span,
    pub origin: Origin,
    pub parameters: Vec<Name>,
    pub constructors: Vec<Constructor>,
    /// The parameters that must be Data types for this to be one (section 2.5.4); `None` if it never is.
    pub data_condition: Option<Vec<usize>>,
}

impl DataType {
    /// The type applied to its own parameters.
    pub fn applied(&self) -> Type {
        let parameters = self.parameters.iter().map(|name| Type::new(TypeKind::Variable(name.clone())));
        Type::new(TypeKind::Data(self.name.clone(), parameters.collect()))
    }

    /// `List a is a Data type if a is`
    pub fn describe_condition(&self) -> String {
        let needed =
            self.data_condition.as_ref().map(|needed| needed.iter().map(|&at| &*self.parameters[at]));
        let condition = match needed.map(Vec::from_iter).as_deref() {
            None => "is never a Data type, so it can be neither guessed nor compared".into(),
            Some([]) => "is a Data type".into(),
            Some([only]) => format!("is a Data type if {only} is"),
            Some(several) => format!("is a Data type if {} are", several.join(" and ")),
        };
        format!("{} {condition}", self.applied())
    }
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: Name,
    pub span: Span,
    pub fields: Vec<Type>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DataId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ConstructorId {
    pub data: DataId,
    /// Its position in the declaration.
    pub tag: u32,
}

/// Why a data type is never a Data type.
#[derive(Clone, Debug)]
pub(crate) struct Obstacle {
    pub constructor: ConstructorId,
    pub field: Span,
    /// The part of the field's type that is a function, a set, or a data type with an obstacle of its own.
    pub culprit: Type,
}

/// The data types of a program, the prelude's first.
#[derive(Clone, Debug, Default)]
pub struct DataTypes {
    types: Vec<DataType>,
    by_name: FxHashMap<Name, DataId>,
    constructors: FxHashMap<Name, ConstructorId>,
    pub(crate) obstacles: FxHashMap<DataId, Obstacle>,
}

impl DataTypes {
    pub fn add(&mut self, declared: DataType) -> DataId {
        let data = DataId(self.types.len() as u32);
        self.by_name.insert(declared.name.clone(), data);
        for (tag, constructor) in (0..).zip(&declared.constructors) {
            self.constructors.insert(constructor.name.clone(), ConstructorId { data, tag });
        }
        self.types.push(declared);
        data
    }

    pub fn iter(&self) -> impl Iterator<Item = (DataId, &DataType)> {
        (0..).map(DataId).zip(&self.types)
    }

    pub fn find(&self, name: &str) -> Option<DataId> {
        self.by_name.get(name).copied()
    }

    pub fn find_constructor(&self, name: &str) -> Option<ConstructorId> {
        self.constructors.get(name).copied()
    }

    /// Whether `Bool` has just `False` and `True`, in either order, as `==` needs.
    pub fn has_standard_bool(&self) -> bool {
        self.find("Bool").is_some_and(|id| {
            self[id].parameters.is_empty() && self.has_exactly(id, &[("False", &[]), ("True", &[])])
        })
    }

    /// Whether `List a` has just `Nil` and `Cons a (List a)`, in either order, as list literals need.
    pub fn has_standard_list(&self) -> bool {
        let Some(id) = self.find("List") else { return false };
        let [parameter] = &self[id].parameters[..] else { return false };
        let element = Type::new(TypeKind::Variable(parameter.clone()));
        let list = Type::new(TypeKind::Data(self[id].name.clone(), vec![element.clone()]));
        self.has_exactly(id, &[("Nil", &[]), ("Cons", &[element, list])])
    }

    fn has_exactly(&self, id: DataId, wanted: &[(&str, &[Type])]) -> bool {
        let constructors = &self[id].constructors;
        let has = |&(name, fields): &(&str, &[Type])| {
            constructors.iter().any(|constructor| &*constructor.name == name && constructor.fields == fields)
        };
        constructors.len() == wanted.len() && wanted.iter().all(has)
    }

    pub(crate) fn get_mut(&mut self, id: DataId) -> &mut DataType {
        &mut self.types[id.0 as usize]
    }

    pub fn constructor_scheme(&self, id: ConstructorId) -> Scheme {
        let owner = &self[id.data];
        let body = self[id]
            .fields
            .iter()
            .rfold(owner.applied(), |result, field| Type::function(field.clone(), result));
        Scheme { variables: owner.parameters.clone(), data: Vec::new(), body }
    }

    /// The types of a constructor's fields when its data type is applied to `arguments`.
    pub fn field_types(&self, constructor: ConstructorId, arguments: &[Type]) -> Vec<Type> {
        let parameters = &self[constructor.data].parameters;
        self[constructor].fields.iter().map(|field| field.substitute(parameters, arguments)).collect()
    }
}

impl std::ops::Index<DataId> for DataTypes {
    type Output = DataType;

    fn index(&self, id: DataId) -> &DataType {
        &self.types[id.0 as usize]
    }
}

impl std::ops::Index<ConstructorId> for DataTypes {
    type Output = Constructor;

    fn index(&self, id: ConstructorId) -> &Constructor {
        &self[id.data].constructors[id.tag as usize]
    }
}
