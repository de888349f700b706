//! Writing types, and turning checked ones back into syntax.

use std::fmt::{self, Display, Formatter};

use crate::data::DataType;
use crate::syntax::{DataDeclaration, Identifier, Signature, Type, TypeKind};
use crate::types::{self, Scheme};
use crate::{Name, Span, grow};

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        grow(|| match &*self.kind {
            TypeKind::Variable(name) => f.write_str(name),
            TypeKind::Named(name, arguments) => {
                f.write_str(&name.name)?;
                arguments.iter().try_for_each(|argument| write!(f, " {}", atomic(argument)))
            }
            TypeKind::Function(argument, result) => {
                write!(f, "{} -> {result}", parenthesised_if_function(argument))
            }
            TypeKind::List(element) => write!(f, "[{element}]"),
            TypeKind::Pair(first, second) => write!(f, "({first}, {second})"),
        })
    }
}

fn parenthesised_if(needed: bool, ty: &Type) -> impl Display {
    fmt::from_fn(move |f| if needed { write!(f, "({ty})") } else { ty.fmt(f) })
}

pub fn parenthesised_if_function(ty: &Type) -> impl Display {
    parenthesised_if(matches!(*ty.kind, TypeKind::Function(..)), ty)
}

pub(super) fn atomic(ty: &Type) -> impl Display {
    let is_applied = matches!(&*ty.kind, TypeKind::Named(_, arguments) if !arguments.is_empty());
    parenthesised_if(is_applied || matches!(*ty.kind, TypeKind::Function(..)), ty)
}

/// Each name after a space.
pub(super) fn spaced(names: &[Identifier]) -> impl Display {
    fmt::from_fn(move |f| names.iter().try_for_each(|name| write!(f, " {}", name.name)))
}

/// `forall a. Data a => `, or as much of it as there is.
pub(super) fn quantifier(signature: &Signature) -> String {
    let forall = signature.variables.as_ref().map(|variables| format!("forall{}. ", spaced(variables)));
    let constraints: Vec<_> =
        signature.data.iter().map(|variable| format!("Data {}", variable.name)).collect();
    let context = match &constraints[..] {
        [] => String::new(),
        [only] => format!("{only} => "),
        several => format!("({}) => ", several.join(", ")),
    };
    forall.unwrap_or_default() + &context
}

impl Display for Signature {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", quantifier(self), self.body)
    }
}

impl Display for types::Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(&Type::from(self).to_string())
    }
}

impl Display for Scheme {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(&Signature::from(self).to_string())
    }
}

impl From<&types::Type> for Type {
    fn from(ty: &types::Type) -> Self {
        let inner = |ty| grow(|| Type::from(ty));
        Type::generated(match ty.kind() {
            types::TypeKind::Variable(name) => TypeKind::Variable(name.clone()),
            types::TypeKind::Nat => TypeKind::Named(Identifier::generated("Nat"), Vec::new()),
            types::TypeKind::Data(name, arguments) => {
                TypeKind::Named(Identifier::generated(name.clone()), arguments.iter().map(inner).collect())
            }
            types::TypeKind::Function(argument, result) => TypeKind::Function(inner(argument), inner(result)),
            types::TypeKind::Set(element) => {
                TypeKind::Named(Identifier::generated("Set"), vec![inner(element)])
            }
        })
    }
}

fn identifiers(names: &[Name]) -> Vec<Identifier> {
    names.iter().cloned().map(Identifier::generated).collect()
}

impl From<&Scheme> for Signature {
    fn from(Scheme { variables, data, body }: &Scheme) -> Self {
        let variables = (!variables.is_empty()).then(|| identifiers(variables));
        Signature { variables, data: identifiers(data), body: body.into() }
    }
}

impl From<&DataType> for DataDeclaration {
    fn from(ty: &DataType) -> Self {
        let constructors = ty.constructors.iter().map(|constructor| {
            (
                Identifier::generated(constructor.name.clone()),
                constructor.fields.iter().map(Type::from).collect(),
            )
        });
        DataDeclaration {
            span: Span::NONE,
            name: Identifier::generated(ty.name.clone()),
            parameters: identifiers(&ty.parameters),
            constructors: constructors.collect(),
        }
    }
}
