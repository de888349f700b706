//! A translation has the types and the results of its source.

use cumin::Cumin;
use salt::Salt;
use search::Stop;
use translate::{Interface, Packaging, Rendering};

use crate::harness::{Loaded, comparable, for_all, squeezed};

#[test]
fn translation_preserves_types() {
    for_all(|sample| {
        let source = Loaded::<Cumin>::new(&sample.source).program;
        let interface = Interface::of(&source);
        let translations = [Rendering::Literal, Rendering::Simplified]
            .map(|it| translate::program(&source, it, Packaging::WithPrelude));
        for text in translations.into_iter().chain([determinism::tighten(&source, Packaging::WithPrelude)]) {
            let target = Loaded::<Salt>::new(&text.unwrap()).program;
            for function in &source.functions {
                assert_eq!(target[target.visible[&function.name]].scheme, interface.scheme(&function.scheme));
            }
        }
    });
}

#[test]
fn translation_preserves_the_search_tree() {
    for_all(|sample| {
        let source = Loaded::<Cumin>::new(&sample.source);
        for rendering in [Rendering::Literal, Rendering::Simplified] {
            let target = Loaded::<Salt>::new(
                &translate::program(&source.program, rendering, Packaging::WithoutPrelude).unwrap(),
            );
            for goal in &sample.goals {
                let translated =
                    translate::expression(&source.program, &source.expression(goal), rendering).unwrap();
                for depth in [2, 6] {
                    let (wanted, found) = (source.leaves(goal, depth), target.leaves(&translated, depth));
                    if comparable(![wanted.stop, found.stop].contains(&Stop::Steps)) {
                        assert_eq!(wanted, found, "{goal}");
                    }
                }
            }
        }
    });
}

#[test]
fn tightening_preserves_the_set_of_results() {
    for_all(|sample| {
        let source = Loaded::<Cumin>::new(&sample.source);
        let target =
            Loaded::<Salt>::new(&determinism::tighten(&source.program, Packaging::WithoutPrelude).unwrap());
        for goal in &sample.goals {
            let tightened =
                determinism::tighten_expression(&source.program, &source.expression(goal)).unwrap();
            let (wanted, found) = (source.evaluate(goal), target.evaluate(&tightened));
            assert!(wanted.is_consistent_with(&found), "{goal}: {wanted:?} {found:?}");
        }
    });
}

#[test]
fn the_steps_end_in_the_simplified_translation() {
    for_all(|sample| {
        let source = Loaded::<Cumin>::new(&sample.source);
        let shortest = sample.goals.iter().filter(|goal| goal.contains('(')).min_by_key(|goal| goal.len());
        let Some(goal) = shortest.filter(|goal| comparable(goal.len() < 200)) else { return };
        let goal = source.expression(goal);
        let steps = translate::steps(&source.program, &goal);
        let mut terms = vec![steps.start()];
        terms.extend(steps.map(|step| step.result));
        assert_eq!(
            terms.last(),
            translate::expression(&source.program, &goal, Rendering::Simplified).ok().as_ref()
        );
        assert!(terms.windows(2).all(|pair| pair[0] != pair[1]), "a step changes nothing: {terms:#?}");
    });
}

/// To renew it, run `cumin translate -s --with-prelude` on an empty file and keep the comment at the top.
#[test]
fn the_second_salt_prelude_is_the_translation_of_the_cumin_prelude() {
    let current =
        translate::program(&Loaded::new("").program, Rendering::Simplified, Packaging::WithPrelude).unwrap();
    let declarations =
        |text: &str| squeezed(&text[text.find("data Pair").expect("it starts with data types")..]);
    assert_eq!(declarations(include_str!("../../prelude/src/translated.salt")), declarations(&current));
}
