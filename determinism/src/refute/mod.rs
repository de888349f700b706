//! Looks for a call with two different values.
//!
//! Arguments are enumerated by size, drawn at random (`sample`), and left to the machine (`narrowing`). Where the
//! ordinary results of a call show nothing, its partial values may, and an `observer` then makes the difference
//! an ordinary one. Every limit is a count, never a time, so the same call is found on every run.

pub(crate) mod arguments;
mod functions;
mod narrowing;
pub(crate) mod observer;
pub(crate) mod sample;
pub(crate) mod trial;
pub(crate) mod values;

use cumin::Cumin;
use frontend::typed::{FunctionId, Program};
use frontend::types::{Type, TypeKind};
use frontend::value::{Maximal, Node, Printer, Value};
use frontend::{Name, print};
use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use search::Parts;
use translate::term::Kind;

use self::arguments::{Enumerator, Expr, Holes, Vocabulary, apply, failed, instance, is_visible, parsed};
use self::observer::observer;
use self::sample::{Sample, Sampler, simpler};
use self::trial::{Runner, Trial};
use self::values::{Difference, clash, compare};
use crate::analysis::Analysis;
use crate::calls::at;
use crate::types::{holds_functions, split_arrows};

/// How far the size of a call's arguments may exceed their number.
const MOST_EXTRA_SIZE: usize = 40;
/// Each call first gets few steps, out of a budget for them all.
const STEPS_OF_A_GLANCE: u64 = 2_000;
const STEPS_OF_ALL_GLANCES: u64 = 44_000;
/// With `Bool` for the type variables, and at partial values, there is less to try.
const STEPS_OF_LATER_GLANCES: u64 = 20_000;
/// In the last part of a budget, each size gets only one call, so that long lists have a turn too.
const STEPS_OF_HASTY_GLANCES: u64 = 6_000;
/// Then the first calls that were cut short share these.
const STEPS_OF_ALL_RETRIES: u64 = 60_000;
const MOST_RETRIES: usize = 3;
const STEPS_OF_A_SAMPLE: u64 = 1_200;
const STEPS_OF_ALL_SAMPLES: u64 = 80_000;
/// The results of a call that are compared, if they are partial or hold functions.
const MOST_VALUES: usize = 8;
/// How many constructors deep partial values are read. The shallow ones give short observers.
const PARTIAL_DEPTHS: [u32; 3] = [2, 5, 16];
/// Functions that are read for notable numbers.
const MOST_FUNCTIONS_READ: usize = 16;
const MOST_NOTABLE_NUMBERS: usize = 9;

/// A call on fixed arguments, and two of its values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counterexample {
    pub call: String,
    pub results: [String; 2],
    /// Whether they are maximal partial values, which only `--partial` prints.
    pub is_partial: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Callee<'a> {
    Function(FunctionId),
    Expression { source: FunctionId, ty: &'a Type, text: &'a str },
}

pub(crate) struct Refuter<'a> {
    program: &'a Program<Cumin>,
    analysis: &'a Analysis,
    vocabulary: Vocabulary<'a>,
    runner: Runner<'a>,
}

impl<'a> Refuter<'a> {
    pub(crate) fn new(program: &'a Program<Cumin>, analysis: &'a Analysis) -> Self {
        let vocabulary = Vocabulary::new(
            program,
            |id| analysis.inference.is_free_of_sets(analysis.root(id)),
            Holes::Avoided,
        );
        Refuter { program, analysis, vocabulary, runner: Runner::new(program) }
    }

    pub(crate) fn refute(&mut self, callee: Callee) -> Option<Counterexample> {
        let (source, instances) = match callee {
            Callee::Function(id) => (id, instances(self.program, id)),
            Callee::Expression { source, ty, text } => (source, vec![(parsed(text)?, ty.clone())]),
        };
        let mut hunt = Hunt {
            program: self.program,
            runner: &mut self.runner,
            enumerator: Enumerator::new(&mut self.vocabulary, notable_numbers(self.analysis, source)),
            hands_out_choices: self.analysis.inference.hands_out_sets(self.analysis.root(source)),
        };
        let ((head, ty), others) = instances.split_first()?;
        let (simplest, simplest_type) = instances.last()?;
        hunt.by_results(head, ty, STEPS_OF_ALL_GLANCES)
            .or_else(|| hunt.by_partial_values(head, ty))
            .or_else(|| {
                others.iter().find_map(|(head, ty)| hunt.by_results(head, ty, STEPS_OF_LATER_GLANCES))
            })
            .or_else(|| hunt.by_sampling(simplest, simplest_type))
            .or_else(|| hunt.by_narrowing(simplest, simplest_type))
    }
}

/// The function with `Nat` for its type variables, and with `Bool`. None for one that the file hides.
fn instances(program: &Program<Cumin>, id: FunctionId) -> Vec<(Expr, Type)> {
    let (name, scheme) = (&program[id].name, &program[id].scheme);
    let boolean = Type::new(TypeKind::Data("Bool".into(), Vec::new()));
    let booleans: FxHashMap<Name, _> =
        scheme.variables.iter().map(|it| (it.clone(), boolean.clone())).collect();
    let mut instances = vec![instance(name, scheme, &FxHashMap::default())];
    if !booleans.is_empty() && program.data.has_standard_bool() {
        instances.push(instance(name, scheme, &booleans));
    }
    instances.retain(|_| is_visible(program, id));
    instances
}

/// The search for one function's counterexample.
struct Hunt<'h, 'a> {
    program: &'a Program<Cumin>,
    runner: &'h mut Runner<'a>,
    enumerator: Enumerator<'h, 'a>,
    /// Whether a function inside a result may choose.
    hands_out_choices: bool,
}

/// Why a call is no counterexample.
enum Miss {
    HasOneValue,
    IsCut,
}

impl Hunt<'_, '_> {
    /// Gives `attempt` ever larger arguments, until it finds something or the steps are spent.
    fn glance(
        &mut self,
        ty: &Type,
        steps: u64,
        mut attempt: impl FnMut(&mut Self, &[Expr]) -> Option<Counterexample>,
    ) -> Option<Counterexample> {
        let (parameters, end) = (split_arrows(ty).0, self.runner.spent + steps);
        for extra in 0..=MOST_EXTRA_SIZE {
            for arguments in self.enumerator.tuples(&parameters, parameters.len() + extra).iter() {
                if let Some(counterexample) = attempt(self, arguments) {
                    return Some(counterexample);
                } else if self.runner.spent >= end {
                    return None;
                } else if self.runner.spent >= end - STEPS_OF_HASTY_GLANCES {
                    break;
                }
            }
        }
        None
    }

    fn by_results(&mut self, head: &Expr, ty: &Type, steps: u64) -> Option<Counterexample> {
        let mut cut = Vec::new();
        let found = self.glance(ty, steps, |hunt, arguments| {
            let call = apply(head, arguments);
            hunt.results(&call, STEPS_OF_A_GLANCE)
                .map_err(|miss| cut.extend(matches!(miss, Miss::IsCut).then_some(call)))
                .ok()
        });
        cut.truncate(if steps == STEPS_OF_ALL_GLANCES { MOST_RETRIES } else { 0 });
        found.or_else(|| {
            cut.iter().find_map(|call| self.results(call, STEPS_OF_ALL_RETRIES / cut.len() as u64).ok())
        })
    }

    fn by_sampling(&mut self, head: &Expr, ty: &Type) -> Option<Counterexample> {
        let (parameters, mut sampler) = (split_arrows(ty).0, Sampler::new());
        let attempt = |hunt: &mut Self, samples: &[Sample]| {
            let arguments: Vec<_> =
                samples.iter().map(|sample| sample.expression(&hunt.enumerator)).collect();
            hunt.results(&apply(head, &arguments), STEPS_OF_A_SAMPLE).ok()
        };
        let end = self.runner.spent + STEPS_OF_ALL_SAMPLES;
        let (mut samples, mut counterexample) = loop {
            if parameters.is_empty() || self.runner.spent >= end {
                return None;
            }
            let samples: Vec<_> =
                parameters.iter().map(|ty| sampler.sample(&mut self.enumerator, ty)).collect();
            if let Some(counterexample) = attempt(self, &samples) {
                break (samples, counterexample);
            }
        };
        let end = self.runner.spent + STEPS_OF_ALL_SAMPLES;
        while let Some(shrunk) = simpler(&mut self.enumerator, &samples).into_iter().find_map(|samples| {
            let counterexample = (self.runner.spent < end).then(|| attempt(self, &samples))??;
            Some((samples, counterexample))
        }) {
            (samples, counterexample) = shrunk;
        }
        Some(counterexample)
    }

    fn results(&mut self, call: &Expr, steps: u64) -> Result<Counterexample, Miss> {
        let mut trial = self.runner.run(call, Parts::Whole, steps, 2).ok_or(Miss::HasOneValue)?;
        if trial.values.len() == 2 && holds_functions(&self.program.data, &trial.ty) {
            trial = self.runner.run(call, Parts::Whole, steps, MOST_VALUES).ok_or(Miss::HasOneValue)?;
        }
        let Trial { values, is_complete, ty } = &trial;
        let [first, others @ ..] = &values[..] else {
            return Err(if *is_complete { Miss::HasOneValue } else { Miss::IsCut });
        };
        let is_other =
            |other: &&Value| matches!(compare(&self.program.data, ty, first, other), Difference::Plain);
        match others.iter().find(is_other) {
            Some(second) => Ok(self.counterexample(call, [first, second], false)),
            None if others.is_empty() && !is_complete => Err(Miss::IsCut),
            None => self.by_functions(call, &trial).ok_or(Miss::HasOneValue),
        }
    }

    /// A value without fields is whole as soon as it is defined, so only other types can hide anything.
    fn by_partial_values(&mut self, head: &Expr, ty: &Type) -> Option<Counterexample> {
        let TypeKind::Data(name, _) = split_arrows(ty).1.kind() else { return None };
        if self.program.data[self.program.data.find(name)?].constructors.iter().all(|it| it.fields.is_empty())
        {
            return None;
        }
        let mut is_first = true;
        self.glance(ty, STEPS_OF_LATER_GLANCES, |hunt, arguments| {
            // A branch that joins two others may be the only one that needs some argument.
            let holes = (0..arguments.len()).filter(|_| is_first).map(|hole| {
                arguments
                    .iter()
                    .enumerate()
                    .map(|(at, it)| if at == hole { failed() } else { it.clone() })
                    .collect()
            });
            let tuples: Vec<Vec<_>> = std::iter::once(arguments.to_vec()).chain(holes).collect();
            is_first = false;
            tuples
                .iter()
                .find_map(|arguments| hunt.partial_values(&apply(head, arguments), STEPS_OF_A_GLANCE))
        })
    }

    fn partial_values(&mut self, call: &Expr, steps: u64) -> Option<Counterexample> {
        for depth in PARTIAL_DEPTHS {
            let Trial { values, is_complete, ty } =
                self.runner.run(call, Parts::Partial { depth }, steps, 4 * MOST_VALUES)?;
            let pairs = values
                .iter()
                .enumerate()
                .flat_map(|(at, left)| values[..at].iter().map(move |right| (left, right)));
            let clashes = pairs.filter_map(|(left, right)| clash(&self.program.data, &ty, left, right));
            if let Some(clash) = clashes.min_by_key(|clash| clash.path.len()) {
                return self.results(&observer(self.program, call, &clash), steps * 4).ok();
            }
            if values.iter().all(|value| !value.0.contains(&Node::GivenUp)) {
                let is_decisive = is_complete && !holds_functions(&self.program.data, &ty);
                let maximal = Maximal::among(&values);
                let [first, second, ..] = &maximal[..] else { return None };
                return is_decisive.then(|| self.counterexample(call, [first, second], true));
            }
        }
        None
    }

    fn counterexample(&self, call: &Expr, values: [&Value; 2], is_partial: bool) -> Counterexample {
        let results = values.map(|value| Printer::plain(self.program).text(value));
        Counterexample { call: print::expression_on_one_line(call), results, is_partial }
    }
}

/// The literals near a function, and their neighbours, unless they are so small that they come early anyway.
pub(crate) fn notable_numbers(analysis: &Analysis, source: FunctionId) -> Vec<BigUint> {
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
