//! The map of a type: the function that applies the relating functions wherever its variables occur.
//!
//! | Type | Its map |
//! | --- | --- |
//! | without a variable | `id` |
//! | `a` | what is given for `a` in a result, or in an argument |
//! | `T s t` | `mapT` of the maps of `s` and `t`, derived from the declaration of `T` |
//! | `s -> t` | `around` the maps of `s` and `t`, where results and arguments change roles in `s` |
//!
//! So with `g` in arguments, `(a -> Bool)` has the map `around g id`, and with `g` in results, `[a]` has `map g`.

use std::collections::BTreeMap;
use std::fmt::Write;

use cumin::Cumin;
use frontend::data::{DataId, DataType};
use frontend::typed::{Origin, Program};
use frontend::types::{Scheme, Type, TypeKind};
use frontend::{Name, grow};

use super::Refusal;
use super::names::{Names, usual_names};

/// Where in a type the relating functions apply. Everywhere else it is `id`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Polarity {
    Results,
    Arguments,
}

impl Polarity {
    pub(super) fn opposite(self) -> Polarity {
        match self {
            Polarity::Results => Polarity::Arguments,
            Polarity::Arguments => Polarity::Results,
        }
    }
}

/// Each type variable with the name of its function.
pub(super) type Functions<'a> = [(&'a Name, &'a str)];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Helper {
    Map(DataId),
    Around,
    Identity,
}

/// Writes maps, and keeps track of the helpers that they need.
pub(super) struct Maps<'p> {
    program: &'p Program<Cumin>,
    pub names: Names,
    helpers: BTreeMap<Helper, String>,
    undefined: Vec<Helper>,
}

/// In parentheses unless it is one word.
pub(super) fn atom(code: &str) -> String {
    if code.contains(' ') { format!("({code})") } else { code.into() }
}

/// `map argument`, or just `argument` if there is no map.
pub(super) fn applied(map: Option<String>, argument: &str) -> String {
    map.map_or(argument.into(), |map| format!("{map} {}", atom(argument)))
}

impl<'p> Maps<'p> {
    pub(super) fn new(program: &'p Program<Cumin>, names: Names) -> Self {
        Maps { program, names, helpers: BTreeMap::new(), undefined: Vec::new() }
    }

    /// `None` for `id`, and for any map of `id`.
    pub(super) fn of(&mut self, ty: &Type, functions: &Functions, polarity: Polarity) -> Option<String> {
        let mut inner = |ty, polarity| grow(|| self.of(ty, functions, polarity));
        let (helper, parts) = match ty.kind() {
            TypeKind::Variable(variable) if polarity == Polarity::Results => {
                return functions
                    .iter()
                    .find(|(name, _)| *name == variable)
                    .map(|&(_, function)| function.into());
            }
            TypeKind::Variable(_) | TypeKind::Nat | TypeKind::Set(_) => return None,
            TypeKind::Function(argument, result) => {
                (Helper::Around, vec![inner(argument, polarity.opposite()), inner(result, polarity)])
            }
            TypeKind::Data(name, arguments) => {
                let parts = arguments.iter().map(|argument| inner(argument, polarity)).collect();
                (Helper::Map(self.program.data.find(name).expect("the type was checked")), parts)
            }
        };
        if parts.iter().all(Option::is_none) {
            return None;
        }
        let mut map = self.name(helper);
        for part in parts {
            map = format!("{map} {}", atom(&part.unwrap_or_else(|| self.name(Helper::Identity))));
        }
        Some(map)
    }

    fn name(&mut self, helper: Helper) -> String {
        if let Some(name) = self.helpers.get(&helper) {
            return name.clone();
        }
        let program = self.program;
        let is_the_preludes =
            |name| program.visible.get(name).is_some_and(|&id| program[id].origin == Origin::Prelude);
        let wish = match helper {
            Helper::Map(id) if &*program.data[id].name == "List" && is_the_preludes("map") => {
                return "map".into();
            }
            Helper::Identity if is_the_preludes("id") => return "id".into(),
            Helper::Map(id) => format!("map{}", program.data[id].name),
            Helper::Around => "around".into(),
            Helper::Identity => "id".into(),
        };
        let name = self.names.fresh(&[&wish]);
        self.helpers.insert(helper, name.clone());
        self.undefined.push(helper);
        name
    }

    /// The helpers that the maps so far need, as text to append to the program.
    pub(super) fn definitions(&mut self) -> Result<String, Refusal> {
        let mut definitions = BTreeMap::new();
        while let Some(helper) = self.undefined.pop() {
            definitions.insert(helper, self.definition(helper)?);
        }
        Ok(definitions.into_values().collect::<Vec<_>>().join("\n"))
    }

    fn definition(&mut self, helper: Helper) -> Result<String, Refusal> {
        let (name, mut locals) = (self.name(helper), self.names.clone());
        Ok(match helper {
            Helper::Map(id) => self.data_map(&name, &self.program.data[id], locals)?,
            Helper::Around => {
                let [pre, post, k, x] = ["pre", "post", "k", "x"].map(|wish| locals.fresh(&[wish]));
                format!(
                    "{name} :: forall a b c d. (a -> b) -> (c -> d) -> (b -> c) -> a -> d\n\
                     {name} {pre} {post} {k} {x} = {post} ({k} ({pre} {x}))\n"
                )
            }
            Helper::Identity => {
                format!("{name} :: forall a. a -> a\n{name} {0} = {0}\n", locals.fresh(&["x"]))
            }
        })
    }

    /// Takes the value apart, and maps each field lazily.
    fn data_map(&mut self, name: &str, data: &DataType, mut locals: Names) -> Result<String, Refusal> {
        let fields = || data.constructors.iter().flat_map(|constructor| &constructor.fields);
        if fields().any(|field| has_part(field, &|part| matches!(part, TypeKind::Function(..)))) {
            return Err(Refusal::FunctionField(data.name.clone()));
        }
        let is_used = |parameter: &Name| {
            fields().any(|field| {
                has_part(field, &|part| matches!(part, TypeKind::Variable(it) if it == parameter))
            })
        };
        let parameters: Vec<_> = (data.parameters.iter())
            .map(
                |parameter| if is_used(parameter) { locals.fresh(&["f", "g", "h", "f"]) } else { "_".into() },
            )
            .collect();
        let functions: Vec<_> = data.parameters.iter().zip(parameters.iter().map(String::as_str)).collect();
        let whole = locals.fresh(&["value"]);
        let mut text = format!(
            "{name} :: {}\n{name} {} {whole} = case {whole} of\n",
            map_scheme(data),
            parameters.join(" ")
        );
        for constructor in &data.constructors {
            let (mut pattern, mut result) = (constructor.name.to_string(), constructor.name.to_string());
            let mut locals = locals.clone();
            for field in &constructor.fields {
                let variable = locals.fresh(usual_names(field));
                let mapped = applied(self.of(field, &functions, Polarity::Results), &variable);
                pattern = format!("{pattern} {variable}");
                result = format!("{result} {}", atom(&mapped));
            }
            writeln!(text, "  {pattern} -> {result}").expect("a string takes any text");
        }
        Ok(text)
    }
}

fn has_part(ty: &Type, is_wanted: &impl Fn(&TypeKind) -> bool) -> bool {
    let inner = |ty| grow(|| has_part(ty, is_wanted));
    is_wanted(ty.kind())
        || match ty.kind() {
            TypeKind::Variable(_) | TypeKind::Nat => false,
            TypeKind::Data(_, arguments) => arguments.iter().any(inner),
            TypeKind::Function(argument, result) => inner(argument) || inner(result),
            TypeKind::Set(element) => inner(element),
        }
}

/// For each type variable a second one: `a'` for `a`.
pub(super) fn primed(variables: &[Name]) -> Vec<Name> {
    let mut names = Names::avoiding(variables);
    variables.iter().map(|variable| names.fresh(&[&format!("{variable}'")]).into()).collect()
}

pub(super) fn variable_types(variables: &[Name]) -> Vec<Type> {
    variables.iter().map(|name| Type::new(TypeKind::Variable(name.clone()))).collect()
}

/// `(a -> a') -> T a -> T a'`
fn map_scheme(data: &DataType) -> Scheme {
    let targets = primed(&data.parameters);
    let (from, to) = (variable_types(&data.parameters), variable_types(&targets));
    let whole = Type::function(data.applied(), data.applied().substitute(&data.parameters, &to));
    let body = from
        .into_iter()
        .zip(to)
        .rfold(whole, |rest, (from, to)| Type::function(Type::function(from, to), rest));
    Scheme { variables: [data.parameters.clone(), targets].concat(), data: Vec::new(), body }
}
