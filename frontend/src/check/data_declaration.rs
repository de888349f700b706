//! Checking data declarations.

use rustc_hash::FxHashSet;

use super::annotation::{Annotations, Binding};
use super::faults::declared_twice;
use super::{Faults, data_condition};
use crate::data::{Constructor, DataId, DataType, DataTypes};
use crate::syntax::{self, DataDeclaration, Identifier};
use crate::typed::Origin;
use crate::types::{Type, TypeKind};
use crate::{Diagnostic, Dialect, Name, print};

pub(super) fn declare(
    data: &mut DataTypes,
    declarations: &[&DataDeclaration],
    dialect: Dialect,
    origin: Origin,
    faults: &mut Faults,
) {
    // All names come first, because the types may refer to one another.
    let (mut added, mut repeated) = (Vec::new(), FxHashSet::default());
    for &declaration in declarations {
        faults.start_declaration();
        let name = &declaration.name;
        faults.require_distinct(
            &declaration.parameters,
            "type parameters",
            "give each parameter its own name",
        );
        let error = match data.find(&name.name) {
            Some(id) if data[id].origin == origin => declared_twice("type", name, data[id].span),
            Some(id) if !repeats(declaration, data, id, dialect) => differs_from_prelude(name, &data[id]),
            Some(id) if repeated.insert(id) => continue,
            Some(id) => declared_twice("type", name, data[id].span),
            None if &*name.name == "Nat" || &*name.name == "Set" && dialect == Dialect::Salt => {
                built_in(name)
            }
            None => {
                added.push((add_without_fields(data, declaration, origin, faults), declaration));
                continue;
            }
        };
        faults.report(error);
        faults.make_ambiguous(&name.name);
        declaration.constructors.iter().for_each(|(constructor, _)| faults.make_ambiguous(&constructor.name));
    }
    for &(id, declaration) in &added {
        faults.start_declaration();
        let fields = fields(declaration, data, dialect, faults);
        for (constructor, fields) in data.get_mut(id).constructors.iter_mut().zip(fields) {
            constructor.fields = fields;
        }
    }
    data_condition::infer(data, &added);
}

fn parameters(declaration: &DataDeclaration) -> Vec<Name> {
    declaration.parameters.iter().map(|parameter| parameter.name.clone()).collect()
}

fn fields(
    declaration: &DataDeclaration,
    data: &DataTypes,
    dialect: Dialect,
    faults: &mut Faults,
) -> Vec<Vec<Type>> {
    let variables = &parameters(declaration);
    let mut annotations = Annotations { data, dialect, variables, binding: Binding::DataParameters, faults };
    let resolve = |(_, fields): &(_, Vec<_>)| fields.iter().map(|field| annotations.resolve(field)).collect();
    declaration.constructors.iter().map(resolve).collect()
}

fn add_without_fields(
    data: &mut DataTypes,
    declaration: &DataDeclaration,
    origin: Origin,
    faults: &mut Faults,
) -> DataId {
    let mut own = rustc_hash::FxHashMap::default();
    for (constructor, _) in &declaration.constructors {
        let error =
            match (own.insert(&constructor.name, constructor.span), data.find_constructor(&constructor.name))
            {
                (Some(first), _) => declared_twice("constructor", constructor, first),
                (_, Some(id)) if data[id.data].origin == origin => {
                    declared_twice("constructor", constructor, data[id].span)
                }
                (_, Some(id)) => taken_by_prelude(constructor, &data[id.data]),
                (None, None) => continue,
            };
        faults.report(error);
        faults.make_ambiguous(&constructor.name);
    }
    let constructor = |(Identifier { name, span }, _): &(_, _)| Constructor {
        name: name.clone(),
        span: *span,
        fields: Vec::new(),
    };
    data.add(DataType {
        name: declaration.name.name.clone(),
        span: declaration.span,
        origin,
        parameters: parameters(declaration),
        constructors: declaration.constructors.iter().map(constructor).collect(),
        data_condition: Some(Vec::new()),
    })
}

/// Whether `declaration` is that of `id` again, whatever it calls the parameters.
fn repeats(declaration: &DataDeclaration, data: &DataTypes, id: DataId, dialect: Dialect) -> bool {
    let known = &data[id];
    if known.parameters.len() != declaration.parameters.len()
        || known.constructors.len() != declaration.constructors.len()
    {
        return false;
    }
    let renamed: Vec<_> =
        parameters(declaration).into_iter().map(|name| Type::new(TypeKind::Variable(name))).collect();
    let declared =
        declaration.constructors.iter().zip(fields(declaration, data, dialect, &mut Faults::default()));
    known.constructors.iter().zip(declared).all(|(constructor, ((name, _), fields))| {
        let expected = constructor.fields.iter().map(|field| field.substitute(&known.parameters, &renamed));
        constructor.name == name.name && expected.eq(fields)
    })
}

fn differs_from_prelude(Identifier { name, span }: &Identifier, known: &DataType) -> Diagnostic {
    Diagnostic::error(format!("the prelude has a different type `{name}`"))
        .at(*span, "")
        .example("the prelude declares", &print::data(&syntax::DataDeclaration::from(known)))
        .help("use that one, rename yours, or do without the prelude: `--prelude none`")
}

fn taken_by_prelude(Identifier { name, span }: &Identifier, owner: &DataType) -> Diagnostic {
    Diagnostic::error(format!("`{name}` is already a constructor of the prelude's type `{}`", owner.name))
        .at(*span, "")
        .help("rename yours, or do without the prelude: `--prelude none`")
}

fn built_in(Identifier { name, span }: &Identifier) -> Diagnostic {
    Diagnostic::error(format!("the type `{name}` is built in, so it cannot be declared"))
        .at(*span, "")
        .help("give yours another name")
}
