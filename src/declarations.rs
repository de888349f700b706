//! What a program declares.

use cumin_core::Loaded;
use frontend::Language;
use frontend::typed::Origin;

use crate::diagnostic::Span;

/// A function of a program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Function {
    /// Its name.
    pub name: String,
    /// Its type with all quantifiers, such as `forall a. List a -> Nat`.
    pub signature: String,
    /// Its signature and its definition.
    pub span: Span,
}

/// A data type of a program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DataType {
    /// Its name.
    pub name: String,
    /// Its type variables.
    pub parameters: Vec<String>,
    /// In the order in which a search guesses them.
    pub constructors: Vec<Constructor>,
    /// Its declaration.
    pub span: Span,
}

/// One alternative of a [`DataType`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Constructor {
    /// Its name.
    pub name: String,
    /// The types of its fields.
    pub fields: Vec<String>,
}

pub(crate) fn functions<L: Language>(loaded: &Loaded<L>) -> Vec<Function> {
    let function = |id| {
        let function = &loaded.program[id];
        let span = Span::of(function.span, &loaded.sources)?;
        Some(Function { name: function.name.to_string(), signature: function.scheme.to_string(), span })
    };
    loaded.own_functions().into_iter().filter_map(function).collect()
}

pub(crate) fn data_types<L: Language>(loaded: &Loaded<L>) -> Vec<DataType> {
    let own = loaded.program.data.iter().filter(|(_, data)| data.origin == Origin::User);
    let described = own.filter_map(|(_, data)| {
        let constructors = data.constructors.iter();
        Some(DataType {
            name: data.name.to_string(),
            parameters: texts(&data.parameters),
            constructors: constructors
                .map(|it| Constructor { name: it.name.to_string(), fields: texts(&it.fields) })
                .collect(),
            span: Span::of(data.span, &loaded.sources)?,
        })
    });
    described.collect()
}

fn texts(items: &[impl ToString]) -> Vec<String> {
    items.iter().map(ToString::to_string).collect()
}
