//! No instance of a free theorem is refuted while its conditions hold.

use cumin_toolchain::{Answer, Equivalence, Program};

use crate::harness::{comparable, for_some};

const HELPERS: &str = "
shift :: Nat -> Nat
shift n = n + 1
partly :: Nat -> Bool
partly n = guard (not (n == 1)) (n == 0)
wrap :: Bool -> Maybe Bool
wrap b = case b of { False -> Nothing; True -> Just failed }
";

/// These meet the conditions for any type variable, and the first two those for a `Data` variable as well.
const FUNCTIONS: [&str; 6] =
    ["not", "id<:Maybe Bool:>", "choose id shift", "partly", "wrap", "length<:Bool:>"];

#[test]
fn no_instance_whose_conditions_hold_is_refuted() {
    for_some(10, |sample| {
        let program = Program::new(&(sample.source.clone() + HELPERS)).unwrap();
        let generated = program.functions().into_iter().filter(|it| it.name.ends_with(char::is_numeric));
        for (number, function) in (sample.source.len()..).zip(generated) {
            let Ok(theorem) = program.theorem(&function.name) else { continue };
            let with: Vec<_> = (theorem.relating.iter().zip(number..))
                .map(|(it, at)| {
                    (&*it.variable, FUNCTIONS[at % if it.conditions.len() > 2 { 2 } else { FUNCTIONS.len() }])
                })
                .collect();
            let instance = program.theorem_instance(&function.name, &with).unwrap();
            assert!(instance.checks.iter().all(|check| check.answer != Answer::Fails), "{instance:#?}");
            comparable(instance.checks.iter().all(|check| check.answer == Answer::Holds));
            assert!(
                !matches!(instance.comparison.equivalence, Equivalence::Different { .. }),
                "{instance:#?}"
            );
        }
    });
}

/// The property above means little unless the search for contexts can refute such instances.
#[test]
fn some_instances_whose_conditions_fail_are_refuted() {
    let refutes = |seed| {
        let program = Program::new(&crate::generator::Sample::from_seed(seed).source).unwrap();
        let generated = program.functions().into_iter().filter(|it| it.name.ends_with(char::is_numeric));
        let mut instances = generated
            .filter_map(|it| program.theorem_instance(&it.name, &[("a", "choose<:Bool:> False")]).ok());
        instances.any(|it| matches!(it.comparison.equivalence, Equivalence::Different { .. }))
    };
    assert!((0..20).any(refutes));
}
