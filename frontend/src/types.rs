//! Checked types and type schemes (section 2.2).

use std::ops::Deref;

use crate::{Deep, Name, grow};

/// A type, cheap to clone. Equal parts are often shared.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Type(Deep<TypeKind>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TypeKind {
    Variable(Name),
    Nat,
    Data(Name, Vec<Type>),
    Function(Type, Type),
    /// Only in SaLT.
    Set(Type),
}

impl Type {
    pub fn new(kind: TypeKind) -> Type {
        Type(Deep::new(kind))
    }

    pub fn nat() -> Type {
        Type::new(TypeKind::Nat)
    }

    pub fn function(argument: Type, result: Type) -> Type {
        Type::new(TypeKind::Function(argument, result))
    }

    pub fn set(element: Type) -> Type {
        Type::new(TypeKind::Set(element))
    }

    pub fn kind(&self) -> &TypeKind {
        &self.0
    }

    /// Replaces each of `variables` by the argument at its position.
    pub fn substitute(&self, variables: &[Name], arguments: &[Type]) -> Type {
        if variables.is_empty() {
            return self.clone();
        }
        let inner = |ty: &Type| grow(|| ty.substitute(variables, arguments));
        match self.kind() {
            TypeKind::Variable(name) => variables
                .iter()
                .position(|variable| variable == name)
                .map_or(self, |at| &arguments[at])
                .clone(),
            TypeKind::Nat => self.clone(),
            TypeKind::Data(name, types) => {
                Type::new(TypeKind::Data(name.clone(), types.iter().map(inner).collect()))
            }
            TypeKind::Function(argument, result) => Type::function(inner(argument), inner(result)),
            TypeKind::Set(element) => Type::set(inner(element)),
        }
    }
}

impl Deref for Type {
    type Target = TypeKind;

    fn deref(&self) -> &TypeKind {
        self.kind()
    }
}

/// `forall variables. (Data …) => body`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scheme {
    pub variables: Vec<Name>,
    /// The variables with a `Data` constraint.
    pub data: Vec<Name>,
    pub body: Type,
}

impl Scheme {
    pub fn instantiate(&self, arguments: &[Type]) -> Type {
        self.body.substitute(&self.variables, arguments)
    }
}
