//! The types of generated programs, and the declarations that every program starts with.

use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    Nat,
    Variable(char),
    Data(&'static str, Vec<Type>),
    Function(Box<Type>, Box<Type>),
}

pub const A: Type = Type::Variable('a');
pub const B: Type = Type::Variable('b');
const C: Type = Type::Variable('c');

pub fn data<const N: usize>(name: &'static str, arguments: [Type; N]) -> Type {
    Type::Data(name, arguments.into())
}

pub fn boolean() -> Type {
    data("Bool", [])
}

pub fn list(element: Type) -> Type {
    data("List", [element])
}

pub fn function(parameters: impl Into<Vec<Type>>, result: Type) -> Type {
    parameters
        .into()
        .into_iter()
        .rfold(result, |result, parameter| Type::Function(parameter.into(), result.into()))
}

/// Types for type variables.
pub type Substitution = Vec<(char, Type)>;

impl Type {
    /// All parameters, and the final result.
    pub fn split(&self) -> (Vec<Type>, &Type) {
        let (mut parameters, mut result) = (Vec::new(), self);
        while let Type::Function(parameter, rest) = result {
            parameters.push((**parameter).clone());
            result = rest;
        }
        (parameters, result)
    }

    pub fn substitute(&self, known: &Substitution) -> Type {
        match self {
            Type::Nat => Type::Nat,
            Type::Variable(name) => {
                known.iter().find(|(it, _)| it == name).map_or(self, |(_, ty)| ty).clone()
            }
            Type::Data(name, types) => {
                Type::Data(name, types.iter().map(|ty| ty.substitute(known)).collect())
            }
            Type::Function(parameter, result) => {
                function([parameter.substitute(known)], result.substitute(known))
            }
        }
    }

    /// Whether more types for `variables` make this `wanted`.
    pub fn matches(&self, wanted: &Type, variables: &[char], known: &mut Substitution) -> bool {
        match (self, wanted) {
            (Type::Variable(name), _) if variables.contains(name) => {
                match known.iter().find(|(it, _)| it == name) {
                    Some((_, ty)) => ty == wanted,
                    None => {
                        known.push((*name, wanted.clone()));
                        true
                    }
                }
            }
            (Type::Data(name, types), Type::Data(other, wanted)) => {
                name == other
                    && types.iter().zip(wanted).all(|(ty, wanted)| ty.matches(wanted, variables, known))
            }
            (Type::Function(a, b), Type::Function(c, d)) => {
                a.matches(c, variables, known) && b.matches(d, variables, known)
            }
            _ => self == wanted,
        }
    }

    /// Whether it is a Data type, if just the variables `constrained` are.
    pub fn is_data(&self, constrained: &[char]) -> bool {
        match self {
            Type::Nat => true,
            Type::Variable(name) => constrained.contains(name),
            Type::Data("Box" | "Steps", _) | Type::Function(..) => false,
            Type::Data(_, types) => types.iter().all(|ty| ty.is_data(constrained)),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Nat => write!(f, "Nat"),
            Type::Variable(name) => write!(f, "{name}"),
            Type::Data(name, types) if types.is_empty() => write!(f, "{name}"),
            Type::Data(name, types) => write!(f, "({name} {})", joined(types, " ")),
            Type::Function(parameter, result) => write!(f, "({parameter} -> {result})"),
        }
    }
}

pub fn joined(items: impl IntoIterator<Item: ToString>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

/// A function, a constructor or a local variable.
#[derive(Clone, Debug)]
pub struct Declared {
    pub name: String,
    pub variables: Vec<char>,
    /// The variables with a `Data` constraint.
    pub constrained: Vec<char>,
    pub ty: Type,
}

impl Declared {
    pub fn new(name: &str, variables: &str, ty: Type) -> Declared {
        Declared {
            name: name.to_owned(),
            variables: variables.chars().collect(),
            constrained: Vec::new(),
            ty,
        }
    }

    /// Its name with an instantiation.
    pub fn at(&self, known: &Substitution) -> String {
        match &self.variables[..] {
            [] => self.name.clone(),
            variables => {
                let types = variables.iter().map(|&variable| Type::Variable(variable).substitute(known));
                format!("{}<:{}:>", self.name, joined(types, ", "))
            }
        }
    }
}

/// Those of the prelude and of `library.cumin`. The first of each type is not recursive.
pub fn constructors() -> Vec<Declared> {
    let (tree, steps, colour) = (|| data("Tree", [A]), || data("Steps", []), || data("Colour", []));
    [
        ("False", "", vec![], boolean()),
        ("True", "", vec![], boolean()),
        ("Pair", "ab", vec![A, B], data("Pair", [A, B])),
        ("Nil", "a", vec![], list(A)),
        ("Cons", "a", vec![A, list(A)], list(A)),
        ("Nothing", "a", vec![], data("Maybe", [A])),
        ("Just", "a", vec![A], data("Maybe", [A])),
        ("Left", "ab", vec![A], data("Either", [A, B])),
        ("Right", "ab", vec![B], data("Either", [A, B])),
        ("Unit", "", vec![], data("Unit", [])),
        ("Red", "", vec![], colour()),
        ("Green", "", vec![], colour()),
        ("Blue", "", vec![], colour()),
        ("Leaf", "a", vec![], tree()),
        ("Node", "a", vec![tree(), A, tree()], tree()),
        ("Box", "a", vec![function([A], A), A], data("Box", [A])),
        ("Stop", "", vec![Type::Nat], steps()),
        ("Step", "", vec![function([Type::Nat], Type::Nat), steps()], steps()),
    ]
    .map(|(name, variables, fields, result)| Declared::new(name, variables, function(fields, result)))
    .into()
}

/// Functions of the prelude and the library. `choose` is used only as often as a program is meant to guess.
pub fn prelude() -> Vec<Declared> {
    let pair = || data("Pair", [A, B]);
    [
        ("and", "", vec![boolean(), boolean()], boolean()),
        ("or", "", vec![boolean(), boolean()], boolean()),
        ("append", "a", vec![list(A), list(A)], list(A)),
        ("orbit", "ab", vec![function([A], A), A, list(B)], list(A)),
        ("not", "", vec![boolean()], boolean()),
        ("id", "a", vec![A], A),
        ("const", "ab", vec![A, B], A),
        ("fst", "ab", vec![pair()], A),
        ("snd", "ab", vec![pair()], B),
        ("flip", "abc", vec![function([A, B], C), B, A], C),
        ("guard", "a", vec![boolean(), A], A),
        ("length", "a", vec![list(A)], Type::Nat),
        ("map", "ab", vec![function([A], B), list(A)], list(B)),
        ("filter", "a", vec![function([A], boolean()), list(A)], list(A)),
        ("foldr", "ab", vec![function([A, B], B), B, list(A)], B),
        ("maybe", "ab", vec![B, function([A], B), data("Maybe", [A])], B),
        ("either", "abc", vec![function([A], C), function([B], C), data("Either", [A, B])], C),
    ]
    .map(|(name, variables, parameters, result)| Declared::new(name, variables, function(parameters, result)))
    .into()
}
