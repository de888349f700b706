//! Random well-typed CuMin programs, as source text.
//!
//! They are higher-order and polymorphic, with choices, free variables, equations and partial applications.
//! Recursion is structural, so each branch ends, but a free number or list can make a search tree infinite.

#![allow(dead_code, reason = "each test binary uses only a part")]

mod expressions;
mod guesses;
pub mod puzzles;
pub mod rules;
mod types;

use std::fmt::{self, Write};

use quickcheck::{Arbitrary, Gen};

use self::expressions::{Generator, Recursion};
use self::types::{A, B, Declared, Substitution, Type, data, function, joined, list};

#[derive(Clone)]
pub struct Sample {
    pub source: String,
    /// Expressions of Data types.
    pub goals: Vec<String>,
    /// Fixed arguments for the functions whose results are of Data types.
    pub calls: Vec<Call>,
}

#[derive(Clone)]
pub struct Call {
    pub function: String,
    /// The function with an instantiation.
    pub head: String,
    pub arguments: Vec<Argument>,
}

/// Two expressions of one type, each with a single value.
#[derive(Clone)]
pub struct Argument {
    /// Any functions in it are deterministic.
    pub tame: String,
    /// Any functions in it guess.
    pub wild: String,
}

impl Sample {
    pub fn from_seed(seed: u64) -> Sample {
        Sample::arbitrary(&mut Gen::from_size_and_seed(100, seed))
    }
}

impl fmt::Debug for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{}\n-- {}\n", self.source, self.goals.join("\n-- "))
    }
}

impl Arbitrary for Sample {
    fn arbitrary(random: &mut Gen) -> Sample {
        let mut generator = Generator::new(random);
        let mut source = include_str!("library.cumin").to_owned();
        for group in 0..4 + generator.below(6) {
            generator.guessing = [0, 5, 15, 30][generator.below(4)];
            define_group(&mut generator, group, &mut source);
        }
        generator.variables.clear();
        generator.constrained.clear();
        let (mut goals, mut calls) = (Vec::new(), Vec::new());
        for declared in generator.functions.clone() {
            let known: Substitution =
                declared.variables.iter().map(|&it| (it, generator.data_type(0))).collect();
            let ty = declared.ty.substitute(&known);
            let (parameters, result) = ty.split();
            if result.is_data(&[]) {
                let head = declared.at(&known);
                goals.push(format!(
                    "{head} {}",
                    joined(parameters.iter().map(|ty| generator.expression(ty, 2)), " ")
                ));
                let argument =
                    |ty| Argument { tame: generator.value(ty, false), wild: generator.value(ty, true) };
                calls.push(Call {
                    function: declared.name,
                    head,
                    arguments: parameters.iter().map(argument).collect(),
                });
            }
        }
        generator.guessing = 25;
        for _ in 0..2 {
            let ty = generator.data_type(2);
            goals.push(generator.expression(&ty, 4));
        }
        Sample { source, goals, calls }
    }
}

/// One function, or two of the same type that call each other.
fn define_group(generator: &mut Generator, group: usize, source: &mut String) {
    let variables = [&[][..], &[], &[A], &[A, B]][generator.below(4)];
    generator.variables = "ab".chars().take(variables.len()).collect();
    generator.constrained =
        generator.variables.clone().into_iter().filter(|_| generator.chance(40)).collect();
    // A parameter of each variable's type makes sure that there are values of it.
    let mut parameters = variables.to_vec();
    parameters.extend((0..generator.below(3)).map(|_| generator.ty(2)));
    let position = parameters.len();
    let is_recursive = generator.chance(35);
    if is_recursive {
        let options =
            vec![list(generator.ty(1)), list(Type::Nat), data("Tree", [generator.ty(0)]), data("Steps", [])];
        parameters.extend(generator.pick(options));
    }
    let result = if generator.chance(60) { generator.data_type(1) } else { generator.ty(2) };
    // Parameters that the definition does not bind: it guesses once for all of them.
    let is_point_free = !is_recursive && generator.chance(25);
    let result = if is_point_free { function([generator.ty(1)], result) } else { result };
    if is_point_free && variables.is_empty() {
        parameters.clear();
    }
    let names = &["f", "g"][..1 + usize::from(is_recursive && generator.chance(30))];
    let members = names.iter().map(|name| Declared {
        name: format!("{name}{group}"),
        variables: generator.variables.clone(),
        constrained: generator.constrained.clone(),
        ty: function(parameters.clone(), result.clone()),
    });
    let members: Vec<_> = members.collect();

    for member in &members {
        let bound: Vec<_> = parameters.iter().map(|ty| generator.bind_for_good(ty.clone())).collect();
        let depth = 2 + generator.below(3);
        let alternative = |generator: &mut Generator, parts: Vec<String>| {
            let calls = |smaller: String| {
                members.iter().map(move |callee| Recursion {
                    callee: callee.clone(),
                    position,
                    smaller: smaller.clone(),
                })
            };
            generator.recursions = parts.into_iter().flat_map(calls).collect();
            generator.expression(&result, 3)
        };
        let body = is_recursive
            .then(|| generator.case(&bound[position], &parameters[position], alternative))
            .flatten();
        let body = body.unwrap_or_else(|| match is_point_free && generator.chance(50) {
            true => generator.guess(&result, 2),
            false => generator.expression(&result, depth),
        });
        generator.locals.clear();
        generator.recursions.clear();
        let Declared { name, variables, constrained, ty } = member;
        let quantifier =
            if variables.is_empty() { String::new() } else { format!("forall {}. ", joined(variables, " ")) };
        let context = joined(constrained.iter().map(|variable| format!("Data {variable}")), ", ");
        let bound = bound.join(" ");
        writeln!(source, "\n{name} :: {quantifier}({context}) => {ty}\n{name} {bound} = {body}")
            .expect("a string takes any text");
    }
    generator.functions.extend(members);
}
