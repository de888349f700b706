//! Free theorems: what a polymorphic signature alone says about a function (`docs/laws.md`).
//!
//! A function cannot look at values of a type that it does not know. So it makes no difference whether a function `g`
//! is applied to them before or after. For `filter :: (a -> Bool) -> [a] -> [a]` the two sides are
//!
//! ```text
//! map g (filter (around g id p) xs)       filter works on a; g comes after it, and before p
//! filter p (map g xs)                     filter works on a'; g comes before it
//! ```
//!
//! In CuMin that is true only of a `g` that meets some [`Condition`]s. `maps` writes the two sides, and `instance`
//! checks the conditions and the equation for given functions.

mod instance;
mod maps;
mod names;

use std::fmt;

use cumin::Cumin;
use frontend::typed::{FunctionId, Program};
use frontend::types::{Type, TypeKind};
use frontend::{Name, grow};

pub use instance::{Answer, Check, Comparison, Evidence, Given, Instance, Rejection};
use maps::{Maps, Polarity, applied, atom, primed, variable_types};
use names::{Names, usual_names};

#[derive(Clone, Debug)]
pub struct Theorem {
    pub function: FunctionId,
    pub name: Name,
    /// One for each type variable, in the order of `forall`.
    pub relating: Vec<Relating>,
    pub arguments: Vec<Argument>,
    pub left: Side,
    pub right: Side,
    /// The type of both sides.
    pub result: Type,
    /// The helpers that the sides call, as text to append to the program.
    pub definitions: String,
    /// All the names that the program and the theorem use.
    names: Names,
}

/// The function `name :: variable -> target`.
#[derive(Clone, Debug)]
pub struct Relating {
    pub name: String,
    pub variable: Name,
    pub target: Name,
    pub conditions: &'static [Condition],
}

#[derive(Clone, Debug)]
pub struct Argument {
    pub name: String,
    pub ty: Type,
}

/// `after (f argument …)`
#[derive(Clone, Debug)]
pub struct Side {
    pub after: Option<String>,
    /// Each is a word, or in parentheses.
    pub arguments: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    Strict,
    Multideterministic,
    Onto,
    KeepsEquality,
}

const FOR_ANY_VARIABLE: &[Condition] = &[Condition::Strict, Condition::Multideterministic];
const FOR_A_DATA_VARIABLE: &[Condition] =
    &[Condition::Strict, Condition::Multideterministic, Condition::Onto, Condition::KeepsEquality];

/// Why a function has no free theorem here.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    NoTypeVariable,
    /// A type variable stands under this data type, which has a function in a field.
    FunctionField(Name),
}

impl Theorem {
    pub fn of(program: &Program<Cumin>, id: FunctionId) -> Result<Theorem, Refusal> {
        let (function, mut names) = (&program[id], Names::outside(program));
        let scheme = &function.scheme;
        if scheme.variables.is_empty() {
            return Err(Refusal::NoTypeVariable);
        }
        let targets = primed(&scheme.variables);
        let relating: Vec<_> = (scheme.variables.iter().zip(&targets))
            .map(|(variable, target)| Relating {
                name: names.fresh(&["g", "h", "i", "j", "g"]),
                variable: variable.clone(),
                target: target.clone(),
                conditions: if scheme.data.contains(variable) {
                    FOR_A_DATA_VARIABLE
                } else {
                    FOR_ANY_VARIABLE
                },
            })
            .collect();

        let (mut parameters, mut result) = (Vec::new(), &scheme.body);
        while let TypeKind::Function(parameter, rest) = result.kind() {
            parameters.push(parameter);
            result = rest;
        }
        let target_types = variable_types(&targets);
        let related = |ty, polarity| relate(ty, &scheme.variables, &target_types, polarity);
        let arguments: Vec<_> = (parameters.iter().enumerate())
            .map(|(position, ty)| {
                let written =
                    function.parameters.get(position).map(|it| &*it.name).filter(|it| !it.starts_with('_'));
                let wishes: Vec<_> = written.into_iter().chain(usual_names(ty).iter().copied()).collect();
                Argument { name: names.fresh(&wishes), ty: related(ty, Polarity::Arguments) }
            })
            .collect();

        let functions: Vec<_> = relating.iter().map(|it| (&it.variable, &*it.name)).collect();
        let mut maps = Maps::new(program, names);
        let [left, right] = [Polarity::Results, Polarity::Arguments].map(|polarity| Side {
            after: maps.of(result, &functions, polarity),
            arguments: (parameters.iter().zip(&arguments))
                .map(|(ty, argument)| {
                    atom(&applied(maps.of(ty, &functions, polarity.opposite()), &argument.name))
                })
                .collect(),
        });
        Ok(Theorem {
            function: id,
            name: function.name.clone(),
            definitions: maps.definitions()?,
            result: related(result, Polarity::Results),
            names: maps.names,
            relating,
            arguments,
            left,
            right,
        })
    }

    /// The two sides as CuMin expressions.
    pub fn equation(&self) -> [String; 2] {
        [&self.left, &self.right].map(|side| side.calling(&self.name))
    }

    /// The two sides as sets in SaLT, with the types of the lambdas left out.
    pub fn sets(&self) -> [String; 2] {
        let mut names = self.names.clone();
        let (function, result) = (names.fresh(&["f"]), names.fresh(&["r"]));
        [&self.left, &self.right].map(|side| {
            let applications =
                side.arguments.iter().map(|it| format!(" >>= \\{function} -> {function} {it}"));
            let after = side.after.iter().map(|map| format!(" >>= \\{result} -> {{{map} {result}}}"));
            applications.chain(after).fold(self.name.to_string(), |set, step| set + &step)
        })
    }

    /// All the variables of the equation with their types, the relating functions first.
    pub fn variables(&self) -> impl Iterator<Item = (&str, Type)> {
        let variable = |name: &Name| Type::new(TypeKind::Variable(name.clone()));
        let functions = self
            .relating
            .iter()
            .map(move |it| (&*it.name, Type::function(variable(&it.variable), variable(&it.target))));
        functions.chain(self.arguments.iter().map(|it| (&*it.name, it.ty.clone())))
    }
}

impl Side {
    fn calling(&self, function: &str) -> String {
        let call = self.arguments.iter().fold(function.to_owned(), |call, argument| call + " " + argument);
        applied(self.after.clone(), &call)
    }
}

/// Puts `targets` for `variables`, but only in the results of `ty`, or only in its arguments.
fn relate(ty: &Type, variables: &[Name], targets: &[Type], polarity: Polarity) -> Type {
    let inner = |ty, polarity| grow(|| relate(ty, variables, targets, polarity));
    match ty.kind() {
        TypeKind::Variable(_) if polarity == Polarity::Results => ty.substitute(variables, targets),
        TypeKind::Function(argument, result) => {
            Type::function(inner(argument, polarity.opposite()), inner(result, polarity))
        }
        TypeKind::Data(name, arguments) => {
            Type::new(TypeKind::Data(name.clone(), arguments.iter().map(|it| inner(it, polarity)).collect()))
        }
        _ => ty.clone(),
    }
}

impl Condition {
    pub fn name(self) -> &'static str {
        match self {
            Condition::Strict => "strict",
            Condition::Multideterministic => "multideterministic",
            Condition::Onto => "onto",
            Condition::KeepsEquality => "keeps-equality",
        }
    }

    /// Whether parametricity itself needs it, and not just the way back from SaLT.
    pub fn is_needed_in_salt(self) -> bool {
        self != Condition::Multideterministic
    }

    /// What it asks of the function `g`.
    pub fn meaning(self, g: &str) -> String {
        match self {
            Condition::Strict => format!("`{g} failed` has no value, not even a partial one"),
            Condition::Multideterministic => format!("{g} may choose once, but not at each call"),
            Condition::Onto => format!("whatever {g} chooses, every value is below some `{g} x`"),
            Condition::KeepsEquality => {
                format!("whatever {g} chooses, `{g} x == {g} y` is `x == y`, on partial values too")
            }
        }
    }

    /// What a function `f` may do with values of the type `a`, that makes the condition necessary.
    pub fn reason(self, f: &str, a: &str) -> String {
        match self {
            Condition::Strict => format!("{f} may make an `{a}` from nothing, by failing or looping"),
            Condition::Multideterministic => {
                format!("{f} may copy an `{a}`, and then one side calls the function twice")
            }
            Condition::Onto => format!("{f} may guess an `{a}`"),
            Condition::KeepsEquality => format!("{f} may compare values of `{a}`"),
        }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Refusal::NoTypeVariable => f.write_str("its type has no type variable"),
            Refusal::FunctionField(data) => {
                write!(
                    f,
                    "a type variable stands under `{data}`, which has a function in a field, and so has no map"
                )
            }
        }
    }
}
