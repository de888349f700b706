//! Whatever is called deterministic has one maximal value, on partial arguments too.
//!
//! The functions are generated, or are proved ones that have been changed in one place. The judges are the
//! denotational semantics, and the machine's partial values, which reach larger arguments.

use std::ops::ControlFlow;

use cumin::Cumin;
use determinism::{Subject, Verdict};
use frontend::lex::{Class, highlight};
use frontend::typed::{FunctionId, Origin, Program};
use frontend::types::{Type, TypeKind};
use frontend::value::{Maximal, Node, Value};
use frontend::{Name, Sources};
use quickcheck::Gen;
use salt::Salt;
use search::{Parts, Settings, Stop, Strategy};
use translate::{Packaging, Rendering};

use crate::generator::rules;
use crate::harness::{Loaded, setting};

const TEXTBOOK: &str = include_str!("../programs/textbook.cumin");
const CALLS_OF_A_FUNCTION: usize = 12;
/// Values at the first index must have a common bound at the second.
const INDICES: [u32; 2] = [4, 6];

#[derive(Debug, Default)]
struct Tally {
    proved: usize,
    refuted: usize,
    /// The calls on which a judge came to an end, with a value.
    denoted: usize,
    evaluated: usize,
}

/// A small value, with `failed` here and there.
fn argument(program: &Program<Cumin>, ty: &Type, depth: usize, random: &mut Gen) -> String {
    if *random.choose(&[0, 1, 2, 3, 4, 5, 6, 7, 8]).unwrap() == 0 {
        return "failed".into();
    }
    match ty.kind() {
        TypeKind::Nat => random.choose(&[0, 0, 1, 1, 2, 3, 4]).unwrap().to_string(),
        TypeKind::Data(name, arguments) => {
            let constructors = &program.data[program.data.find(name).unwrap()].constructors;
            let constructor =
                if depth == 0 { &constructors[0] } else { random.choose(constructors).unwrap() };
            let id = program.data.find_constructor(&constructor.name).unwrap();
            let fields = program.data.field_types(id, arguments);
            let fields: Vec<_> =
                fields.iter().map(|it| argument(program, it, depth.saturating_sub(1), random)).collect();
            format!("({} {})", constructor.name, fields.join(" "))
        }
        TypeKind::Function(parameter, result)
            if parameter == result && *random.choose(&[true, false]).unwrap() =>
        {
            "id".into()
        }
        TypeKind::Function(_, result) => format!("(const {})", argument(program, result, depth, random)),
        TypeKind::Variable(_) | TypeKind::Set(_) => unreachable!("the type is an instance"),
    }
}

pub fn call(program: &Program<Cumin>, id: FunctionId, random: &mut Gen) -> String {
    let (function, boolean) = (&program[id], Type::new(TypeKind::Data(Name::from("Bool"), Vec::new())));
    let types = vec![boolean; function.scheme.variables.len()];
    let mut text = format!("{}<:{}:>", function.name, vec!["Bool"; types.len()].join(", "));
    let mut ty = function.scheme.instantiate(&types);
    while let TypeKind::Function(parameter, result) = ty.kind().clone() {
        text += &format!(" {}", argument(program, &parameter, 3, random));
        ty = result;
    }
    text
}

fn judge(source: &str, name: &str, random: &mut Gen, tally: &mut Tally) {
    let loaded = Loaded::<Cumin>::new(source);
    let (program, id) = (&loaded.program, loaded.program.visible[name]);
    let report =
        determinism::analyse(program, Subject::Functions(&[id]), &mut |_| ControlFlow::Continue(())).unwrap();
    let verdict = &report.entries()[0].verdict;
    tally.refuted += usize::from(matches!(verdict, Verdict::Nondeterministic(_)));
    if !verdict.is_deterministic() {
        return;
    }
    tally.proved += usize::from(verdict.proof().is_some());
    let target = Loaded::<Salt>::new(
        &translate::program(program, Rendering::Simplified, Packaging::WithPrelude).unwrap(),
    );
    for _ in 0..CALLS_OF_A_FUNCTION {
        let goal = call(program, id, random);
        let has_value = |values: &[Value]| values.iter().any(|it| it.0 != [Node::Failed]);
        let is_plain = |values: &[Value]| {
            !values.iter().flat_map(|it| &it.0).any(|it| matches!(it, Node::GivenUp | Node::Partial { .. }))
        };
        let settings = Settings {
            strategy: Strategy::Fair,
            parts: Parts::Partial { depth: 8 },
            steps: Some(4_000),
            ..Settings::default()
        };
        let found = loaded.values(&goal, settings);
        if is_plain(&found.results) {
            let are_compatible =
                found.results.iter().all(|a| found.results.iter().all(|b| a.is_compatible_with(b)));
            let is_single = found.stop != Stop::Complete || Maximal::among(&found.results).len() <= 1;
            assert!(
                are_compatible && is_single,
                "{source}\n{goal}: {:?}\n{verdict:?}",
                loaded.printed(found)
            );
            tally.evaluated += usize::from(has_value(&found.results));
        }
        let term = translate::expression(program, &loaded.expression(&goal), Rendering::Simplified).unwrap();
        let lower =
            target.denoted_values(&term, INDICES[0], Settings { steps: Some(10_000), ..Settings::default() });
        if lower.stop == Stop::Complete && lower.results.len() > 1 {
            let upper = target.denoted_values(&term, INDICES[1], Settings::default());
            let is_bound = |bound| lower.results.iter().all(|value| value.is_below(bound));
            assert!(
                upper.stop != Stop::Complete || upper.results.iter().any(is_bound),
                "{source}\n{goal}: {:?}\n{verdict:?}",
                target.printed(lower)
            );
        }
        tally.denoted += usize::from(lower.stop == Stop::Complete && has_value(&lower.results));
    }
}

pub fn seeded() -> Gen {
    Gen::from_size_and_seed(100, setting("CUMIN_SEED", 2015))
}

#[test]
fn generated_rules_and_equations() {
    let (mut random, mut tally, samples) =
        (seeded(), Tally::default(), 2 * setting("CUMIN_SAMPLES", 100) as usize);
    for _ in 0..samples {
        judge(&rules::program(&mut random), "f", &mut random, &mut tally);
    }
    assert!(
        tally.proved.min(tally.refuted).min(tally.denoted).min(tally.evaluated) >= samples / 8,
        "{tally:?}"
    );
}

/// The text with one token changed: a number, an operand, a constructor, a function, or a `+ 1`.
pub fn mutant(source: &str, region: std::ops::Range<usize>, random: &mut Gen) -> String {
    let text = &source[region.clone()];
    let body = text.find(" =").map_or(0, |at| at + 2);
    let tokens: Vec<_> = highlight(text).into_iter().filter(|(range, _)| range.start >= body).collect();
    let words: Vec<_> =
        text[body..].split(|it: char| !it.is_alphanumeric()).filter(|it| !it.is_empty()).collect();
    let mut places: Vec<_> =
        words.iter().map(|it| it.as_ptr() as usize - text.as_ptr() as usize).zip(&words).collect();
    places.retain(|&(at, _)| {
        !tokens
            .iter()
            .any(|(range, class)| range.contains(&at) && matches!(class, Class::Keyword | Class::Comment))
    });
    let &(at, &word) = random.choose(&places).unwrap();
    let other = *random.choose(&words).unwrap();
    let options = match word {
        "and" | "or" => vec!["and".into(), "or".into(), "const".into()],
        "True" | "False" => vec![format!("(not {word})"), "False".into(), "True".into()],
        "not" => vec!["id".into()],
        "guard" => vec!["(flip const)".into()],
        _ if word.parse::<u32>().is_ok() => vec!["0".into(), "1".into(), "2".into()],
        _ => vec![
            other.into(),
            other.into(),
            other.into(),
            format!("({word} + 1)"),
            "failed".into(),
            format!("(choose {word} {other})"),
        ],
    };
    let start = region.start + at;
    format!("{}{}{}", &source[..start], random.choose(&options).unwrap(), &source[start + word.len()..])
}

pub fn is_well_typed(source: &str) -> bool {
    let mut sources = Sources::default();
    let file = sources.add("mutant", source);
    frontend::load::<Cumin>(&mut sources, file, None).value.is_some()
}

/// The data types, and the functions that one function needs.
fn excerpt(program: &Program<Cumin>, id: FunctionId) -> Vec<&'static str> {
    let mut texts = vec![&TEXTBOOK[program[id].span.range()]];
    let own = || program.functions.iter().filter(|it| it.origin == Origin::User);
    while let Some(needed) = own().find(|it| {
        let mentions =
            |text: &&str| text.split(|it: char| !it.is_alphanumeric()).any(|word| word == &*it.name);
        texts.iter().any(mentions) && !texts.contains(&&TEXTBOOK[it.span.range()])
    }) {
        texts.push(&TEXTBOOK[needed.span.range()]);
    }
    texts
}

#[test]
fn near_misses_of_proved_functions() {
    let (mut random, mut tally, textbook) = (seeded(), Tally::default(), Loaded::<Cumin>::new(TEXTBOOK));
    let (program, report) = (&textbook.program, textbook.report());
    let guesses = |name: &str| {
        ["free", "choose"].iter().any(|it| TEXTBOOK[program[program.visible[name]].span.range()].contains(it))
    };
    let proved: Vec<_> =
        report.entries().iter().filter(|it| it.verdict.is_deterministic() && guesses(&it.name)).collect();
    let data: String =
        TEXTBOOK.lines().filter(|line| line.starts_with("data ")).map(|line| format!("{line}\n")).collect();
    let (mut judged, samples) = (0, 2 * setting("CUMIN_SAMPLES", 100) as usize);
    while judged < samples {
        let name = &random.choose(&proved).unwrap().name;
        let texts = excerpt(program, program.visible[&**name]);
        let source = format!("{data}{}\n", texts.join("\n"));
        let changed = if *random.choose(&[true, true, false]).unwrap() {
            texts[0]
        } else {
            random.choose(&texts).unwrap()
        };
        let start = source.find(changed).unwrap();
        let mutant = mutant(&source, start..start + changed.len(), &mut random);
        if mutant != source && is_well_typed(&mutant) {
            judge(&mutant, name, &mut random, &mut tally);
            judged += 1;
        }
    }
    assert!(
        tally.proved.min(tally.refuted).min(tally.denoted).min(tally.evaluated) >= samples / 8,
        "{tally:?}"
    );
}
