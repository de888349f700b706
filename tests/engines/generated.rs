//! Generated programs.

use cumin::Cumin;
use salt::Salt;
use search::{Settings, Strategy, Variables};
use translate::{Packaging, Rendering};

use crate::compare::{Engines, literal};
use crate::harness::{Loaded, comparable, for_all};

const STEPS: u64 = 30_000;

fn down_to(depth: u64) -> Settings {
    Settings { depth: Some(depth), ..literal(Strategy::BreadthFirst) }
}

#[test]
fn the_machine_agrees_with_the_rules() {
    for_all(|sample| {
        let loaded = Loaded::<Cumin>::new(&sample.source);
        let mut engines = Engines::new(&loaded);
        for goal in &sample.goals {
            comparable([9, 4].into_iter().any(|depth| engines.agree(goal, &down_to(depth), STEPS) > 0));
        }
    });
}

#[test]
fn symbolic_answers_agree_with_the_rules() {
    for_all(|sample| {
        let loaded = Loaded::<Cumin>::new(&sample.source);
        let (mut engines, settings) =
            (Engines::new(&loaded), Settings { variables: Variables::Symbolic, ..down_to(5) });
        for goal in &sample.goals {
            let references = engines.references(goal, &settings, STEPS);
            comparable(!references.is_empty());
            for (settings, wanted) in references.iter().take(2) {
                assert_eq!(
                    engines.machine(goal, settings).results,
                    wanted.results,
                    "{goal} with {settings:?}"
                );
            }
        }
    });
}

#[test]
fn a_translation_on_the_machine_agrees_with_its_source_under_the_rules() {
    for_all(|sample| {
        let source = Loaded::<Cumin>::new(&sample.source);
        let text =
            translate::program(&source.program, Rendering::Literal, Packaging::WithoutPrelude).unwrap();
        let target = Loaded::<Salt>::new(&text);
        let mut engines = Engines::new(&target);
        for goal in sample.goals.iter().rev().take(3) {
            let translated =
                translate::expression(&source.program, &source.expression(goal), Rendering::Literal).unwrap();
            let references = Engines::new(&source).references(goal, &down_to(5), STEPS);
            comparable(!references.is_empty());
            for (settings, wanted) in references.iter().take(2) {
                engines.expect(&translated, settings, wanted);
            }
        }
    });
}
