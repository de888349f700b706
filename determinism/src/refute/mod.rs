//! Looks for a call with two different values.
//!
//! Every limit is a count, never a time, so the same call is found on every run.

mod arguments;

use cumin::Cumin;
use frontend::typed::{self, FunctionId, Program};
use frontend::types::Type;
use frontend::value::Printer;
use frontend::{Sources, parse, print};
use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use search::{Event, Search, Settings, Stop, Strategy};
use translate::term::Kind;

use self::arguments::{Enumerator, Expr, Vocabulary, apply, instance, split_arrows};
use crate::analysis::Analysis;
use crate::calls::at;

const MOST_CALLS: usize = 200;
/// How far the size of a call's arguments may exceed their number.
const MOST_EXTRA_SIZE: usize = 40;
/// Each call first gets few steps, out of a budget for them all.
const STEPS_OF_A_GLANCE: u64 = 1_000;
const STEPS_OF_ALL_GLANCES: u64 = 40_000;
/// Then the first calls that were cut short share these.
const STEPS_OF_ALL_RETRIES: u64 = 60_000;
const MOST_RETRIES: usize = 3;
const MEMORY: u64 = 64 << 20;
/// Functions that are considered as arguments, and that are read for notable numbers.
const MOST_FUNCTIONS_PASSED: usize = 1_000;
const MOST_FUNCTIONS_READ: usize = 16;
const MOST_NOTABLE_NUMBERS: usize = 9;

/// A call on fixed arguments, and two of its values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counterexample {
    pub call: String,
    pub results: [String; 2],
}

/// What is called, and its type without variables.
pub(crate) struct Callee(Expr, Type);

impl Callee {
    /// `None` for a function of the prelude that the file hides.
    pub(crate) fn function(program: &Program<Cumin>, id: FunctionId) -> Option<Callee> {
        let (expression, ty) = instance(&program[id].name, &program[id].scheme, &FxHashMap::default());
        is_visible(program, id).then_some(Callee(expression, ty))
    }

    pub(crate) fn expression(expression: &typed::Expr<Cumin>, text: &str) -> Option<Callee> {
        let mut sources = Sources::default();
        let file = sources.add("<expression>", text);
        Some(Callee(parse::parse_expression(&sources, file).value?, expression.ty.clone()))
    }
}

enum Trial {
    Refutes([String; 2]),
    Ends { steps: u64 },
    IsCut,
}

pub(crate) struct Refuter<'a> {
    program: &'a Program<Cumin>,
    analysis: &'a Analysis,
    vocabulary: Vocabulary<'a>,
}

impl<'a> Refuter<'a> {
    pub(crate) fn new(program: &'a Program<Cumin>, analysis: &'a Analysis) -> Self {
        let is_passable =
            |id| is_visible(program, id) && analysis.inference.is_free_of_sets(analysis.root(id));
        let passable = program.functions().filter(|&(id, _)| is_passable(id)).take(MOST_FUNCTIONS_PASSED);
        let functions = passable.map(|(_, function)| (&function.name, &function.scheme)).collect();
        let vocabulary = Vocabulary::new(&program.data, functions);
        Refuter { program, analysis, vocabulary }
    }

    pub(crate) fn refute(&mut self, source: FunctionId, Callee(head, ty): &Callee) -> Option<Counterexample> {
        let Refuter { program, analysis, vocabulary } = self;
        let mut enumerator = Enumerator::new(vocabulary, notable_numbers(analysis, source));
        let (parameters, _) = split_arrows(ty);
        let sizes = parameters.len()..=parameters.len() + MOST_EXTRA_SIZE;
        let calls = sizes.flat_map(|size| enumerator.tuples(&parameters, size).to_vec());
        let refutation =
            |call: &Expr, results| Some(Counterexample { call: print::expression(call), results });

        let (mut spent, mut cut) = (0, Vec::new());
        for call in calls.take(MOST_CALLS).map(|arguments| apply(head, &arguments)) {
            // The call is checked as the REPL would check it, so what the user pastes is what was run.
            let Some(goal) = frontend::check_expression(program, &call).value else { continue };
            match try_call(program, &goal, STEPS_OF_A_GLANCE) {
                Trial::Refutes(results) => return refutation(&call, results),
                Trial::Ends { steps } => spent += steps,
                Trial::IsCut => {
                    spent += STEPS_OF_A_GLANCE;
                    cut.push((call, goal));
                }
            }
            if spent >= STEPS_OF_ALL_GLANCES {
                break;
            }
        }
        cut.truncate(MOST_RETRIES);
        cut.iter().find_map(|(call, goal)| {
            match try_call(program, goal, STEPS_OF_ALL_RETRIES / cut.len() as u64) {
                Trial::Refutes(results) => refutation(call, results),
                _ => None,
            }
        })
    }
}

fn try_call(program: &Program<Cumin>, goal: &typed::Expr<Cumin>, steps: u64) -> Trial {
    let settings = Settings {
        strategy: Strategy::Fair,
        steps: Some(steps),
        memory: Some(MEMORY),
        ..Settings::default()
    };
    let mut search = cumin::rules::reduced_forms(program, goal, &settings);
    let mut first = None;
    loop {
        match search.advance() {
            Event::Working => {}
            Event::Stopped(Stop::Complete) => return Trial::Ends { steps: search.stats().steps },
            Event::Stopped(_) => return Trial::IsCut,
            Event::Found => {
                let Ok(value) = search.answer() else { return Trial::IsCut };
                let first = first.get_or_insert_with(|| value.clone());
                if *first != value {
                    let results = [&*first, &value].map(|value| Printer::plain(program).text(value));
                    if results[0] != results[1] {
                        return Trial::Refutes(results);
                    }
                }
            }
        }
    }
}

fn is_visible(program: &Program<Cumin>, id: FunctionId) -> bool {
    program.visible.get(&program[id].name) == Some(&id)
}

/// The literals near a function, and their neighbours, unless they are so small that they come early anyway.
fn notable_numbers(analysis: &Analysis, source: FunctionId) -> Vec<BigUint> {
    let (mut read, mut numbers) = (vec![analysis.root(source)], Vec::new());
    let mut next = 0;
    while let Some(&definition) = read.get(next) {
        next += 1;
        analysis.pruned.definitions[at(definition)].body.walk(&mut |term| match &**term {
            Kind::Function { id, .. } if read.len() < MOST_FUNCTIONS_READ && !read.contains(id) => {
                read.push(*id)
            }
            Kind::Nat(number) if numbers.len() < MOST_NOTABLE_NUMBERS && *number > BigUint::from(3u8) => {
                let near = [number.clone(), number - 1u8, number + 1u8];
                let new: Vec<_> = near.into_iter().filter(|it| !numbers.contains(it)).collect();
                numbers.extend(new);
            }
            _ => {}
        });
    }
    numbers
}
