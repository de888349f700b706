//! The few words that a report gives for a verdict.

use crate::blame::Mention;
use crate::marks::Needs;
use crate::refute::Counterexample;
use crate::report::Verdict;

/// In characters. A call and its results that are longer are left to the explanation.
const LONGEST_EXAMPLE: usize = 48;

pub(crate) fn reason(name: &str, verdict: &Verdict, needs: &Needs, guess: Option<&Mention>) -> String {
    let guess = guess.map_or_else(String::new, |guess| match &*guess.within == name {
        true => format!("`{}`", guess.name),
        false => format!("`{}` in `{}`", guess.name, guess.within),
    });
    match verdict {
        Verdict::Deterministic { .. } => "needs no set".to_owned(),
        Verdict::Conditional { depends_on, .. } => {
            let positions: Vec<_> = depends_on.iter().map(usize::to_string).collect();
            match positions.split_last() {
                Some((last, others @ [_, ..])) => {
                    format!("if arguments {} and {last} are deterministic", others.join(", "))
                }
                _ => format!("if argument {} is deterministic", positions.concat()),
            }
        }
        Verdict::Multideterministic { .. } => format!("guesses {guess} once, for all calls"),
        Verdict::Nondeterministic(Counterexample { call, results: [first, second] }) => {
            let fits = |text: &String| text.chars().count() <= LONGEST_EXAMPLE && !text.contains('\n');
            let examples =
                [format!("`{call}` gives {first} and {second}"), format!("`{call}` has two values")];
            examples.into_iter().find(fits).unwrap_or_else(|| "two values were found".to_owned())
        }
        Verdict::Unknown if needs.spine.contains(&true) => format!("may guess {guess}"),
        Verdict::Unknown => format!("hands out a function that may guess {guess}"),
    }
}
