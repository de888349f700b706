//! Looks for a call with two different values.
//!
//! Every limit is a count, never a time, so the same call is found on every run.

mod arguments;
mod trial;
mod values;

use cumin::Cumin;
use frontend::typed::{self, FunctionId, Program};
use frontend::types::Type;
use frontend::value::{Printer, Value};
use frontend::{Sources, parse, print};
use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use translate::term::Kind;

use self::arguments::{Enumerator, Expr, Vocabulary, apply, instance, split_arrows};
use self::trial::{Runner, Trial};
use self::values::{Difference, compare};
use crate::analysis::Analysis;
use crate::calls::at;

/// How far the size of a call's arguments may exceed their number.
const MOST_EXTRA_SIZE: usize = 40;
/// Each call first gets few steps, out of a budget for them all.
const STEPS_OF_A_GLANCE: u64 = 2_000;
const STEPS_OF_ALL_GLANCES: u64 = 44_000;
/// After so many of those, each size gets only one call, so that long lists have a turn too.
const STEPS_OF_THOROUGH_GLANCES: u64 = 38_000;
/// Then the first calls that were cut short share these.
const STEPS_OF_ALL_RETRIES: u64 = 60_000;
const MOST_RETRIES: usize = 3;
/// The results of a call that are compared, if they hold functions.
const MOST_VALUES: usize = 4;
/// The arguments on which two functions in results are compared.
const MOST_PROBES: usize = 8;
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
        Some(Callee(parsed(text)?, expression.ty.clone()))
    }
}

pub(crate) struct Refuter<'a> {
    program: &'a Program<Cumin>,
    analysis: &'a Analysis,
    vocabulary: Vocabulary<'a>,
    runner: Runner<'a>,
}

impl<'a> Refuter<'a> {
    pub(crate) fn new(program: &'a Program<Cumin>, analysis: &'a Analysis) -> Self {
        let is_passable =
            |id| is_visible(program, id) && analysis.inference.is_free_of_sets(analysis.root(id));
        let passable = program.functions().filter(|&(id, _)| is_passable(id)).take(MOST_FUNCTIONS_PASSED);
        let functions = passable.map(|(_, function)| (&function.name, &function.scheme)).collect();
        let vocabulary = Vocabulary::new(&program.data, functions);
        Refuter { program, analysis, vocabulary, runner: Runner::new(program) }
    }

    pub(crate) fn refute(&mut self, source: FunctionId, Callee(head, ty): &Callee) -> Option<Counterexample> {
        let enumerator = Enumerator::new(&mut self.vocabulary, notable_numbers(self.analysis, source));
        Hunt { program: self.program, runner: &mut self.runner, enumerator, spent: 0 }.refute(head, ty)
    }
}

/// The search for one function's counterexample.
struct Hunt<'h, 'a> {
    program: &'a Program<Cumin>,
    runner: &'h mut Runner<'a>,
    enumerator: Enumerator<'h, 'a>,
    /// In steps.
    spent: u64,
}

/// Why a call is no counterexample.
enum Miss {
    HasOneValue,
    IsCut,
}

impl Hunt<'_, '_> {
    fn refute(&mut self, head: &Expr, ty: &Type) -> Option<Counterexample> {
        let (parameters, _) = split_arrows(ty);
        let mut cut = Vec::new();
        'glances: for extra in 0..=MOST_EXTRA_SIZE {
            for arguments in self.enumerator.tuples(&parameters, parameters.len() + extra).iter() {
                let call = apply(head, arguments);
                match self.try_call(&call, STEPS_OF_A_GLANCE) {
                    Ok(counterexample) => return Some(counterexample),
                    Err(Miss::IsCut) => cut.push(call),
                    Err(Miss::HasOneValue) => {}
                }
                if self.spent >= STEPS_OF_ALL_GLANCES {
                    break 'glances;
                } else if self.spent >= STEPS_OF_THOROUGH_GLANCES {
                    break;
                }
            }
        }
        cut.truncate(MOST_RETRIES);
        cut.iter().find_map(|call| self.try_call(call, STEPS_OF_ALL_RETRIES / cut.len() as u64).ok())
    }

    fn try_call(&mut self, call: &Expr, steps: u64) -> Result<Counterexample, Miss> {
        for enough in [2, MOST_VALUES] {
            let (trial, ty) = self.run(call, steps, enough).ok_or(Miss::HasOneValue)?;
            if let [first, others @ ..] = &trial.values[..]
                && let Some(second) = others.iter().find(|other| self.are_different(&ty, first, other))
            {
                let results = [first, second].map(|value| Printer::plain(self.program).text(value));
                return Ok(Counterexample { call: print::expression(call), results });
            }
            if trial.values.len() < enough {
                return Err(if trial.is_complete { Miss::HasOneValue } else { Miss::IsCut });
            }
        }
        Err(Miss::HasOneValue)
    }

    /// The call is checked as the REPL would check it, so what the user pastes is what was run.
    fn run(&mut self, call: &Expr, steps: u64, enough: usize) -> Option<(Trial, Type)> {
        let goal = frontend::check_expression(self.program, call).value?;
        let trial = self.runner.run(&goal, steps, enough);
        self.spent += trial.steps;
        Some((trial, goal.ty))
    }

    fn are_different(&mut self, ty: &Type, left: &Value, right: &Value) -> bool {
        match compare(&self.program.data, ty, left, right) {
            Difference::Plain => true,
            Difference::InFunctions(pairs) => {
                pairs.iter().take(MOST_VALUES).any(|(functions, ty)| self.tell_apart(functions, ty).is_some())
            }
        }
    }

    /// Arguments on which one of two functions has a value that the other is sure not to have.
    fn tell_apart(&mut self, functions: &[Value; 2], ty: &Type) -> Option<Vec<Expr>> {
        let [left, right] = functions.each_ref().map(|it| parsed(&Printer::plain(self.program).text(it)));
        let (heads, (parameters, result)) = ([left?, right?], split_arrows(ty));
        let sizes = parameters.len()..=parameters.len() + MOST_EXTRA_SIZE;
        let probes: Vec<_> = sizes
            .flat_map(|size| self.enumerator.tuples(&parameters, size).to_vec())
            .take(MOST_PROBES)
            .collect();
        let data = &self.program.data;
        let lacks = |trial: &Trial, value: &Value| {
            let is_other = |it| matches!(compare(data, result, it, value), Difference::Plain);
            trial.is_complete && trial.values.iter().all(is_other)
        };
        probes.into_iter().find(|arguments| {
            let trials = heads
                .each_ref()
                .map(|head| self.run(&apply(head, arguments), STEPS_OF_A_GLANCE, MOST_VALUES));
            let [Some((left, _)), Some((right, _))] = trials else { return false };
            left.values.iter().any(|it| lacks(&right, it)) || right.values.iter().any(|it| lacks(&left, it))
        })
    }
}

fn parsed(text: &str) -> Option<Expr> {
    let mut sources = Sources::default();
    let file = sources.add("<expression>", text);
    parse::parse_expression(&sources, file).value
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
