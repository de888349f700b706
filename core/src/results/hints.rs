//! What the REPL says unasked about a search that shows nothing.

use cumin::rules::{self, CommonestFailure};
use evaluate::{Evaluator, Lower};
use frontend::value::{Maximal, Node, Printer, Value};
use search::{Event, Parts, Search, Settings, Strategy};

use crate::loaded::Question;
use crate::quantity::counted;

/// Each of these searches takes a few hundredths of a second at most, so the prompt comes back at once.
const STEPS_OF_THE_RULES: u64 = 200_000;
const STEPS_OF_THE_MACHINE: u64 = 5_000_000;
const MOST_VALUES: usize = 1000;

/// How many constructors deep a value is shown, and how many characters of it or of a source line.
const DEPTH: u32 = 8;
const WIDTH: usize = 100;

/// Where the branches failed, and a partial value if there is one.
pub(super) fn why_no_result<L: Lower>(question: &Question<L>, settings: &Settings) -> Option<String> {
    let is_telling = |value: &Value| !matches!(value.0[..], [Node::Failed | Node::GivenUp]);
    let more =
        partial_value(question, settings, is_telling).map(|value| format!("`:set partial` shows {value}"));
    let parts: Vec<_> = place_of_failure(question, settings).into_iter().chain(more).collect();
    (!parts.is_empty()).then(|| parts.join("; "))
}

/// The beginning of a value that has no end in sight.
pub(super) fn endless_value<L: Lower>(question: &Question<L>, settings: &Settings) -> String {
    let beginning = partial_value(question, settings, |value| value.0.contains(&Node::GivenUp));
    let beginning = beginning.map(|value| format!(": {value}")).unwrap_or_default();
    format!("a value keeps growing, and may be infinite{beginning}; `:set partial` shows more of it")
}

fn place_of_failure<L: Lower>(question: &Question<L>, settings: &Settings) -> Option<String> {
    let Question { sources, program, expr, .. } = question.as_cumin("the rules engine").ok()?;
    let settings = Settings { strategy: Strategy::Fair, ..settings.clone() };
    let CommonestFailure { place, branches, out_of, is_complete } =
        rules::commonest_failure(program, expr, &settings, STEPS_OF_THE_RULES)?;
    let at = sources.location(place)?;
    let line = &sources.text(place.file)[sources.line_range(place.file, at.line - 1)?];
    let how_many = match (branches == out_of, is_complete) {
        (true, true) if out_of == 1 => "evaluation fails".into(),
        (true, true) => "every branch fails".into(),
        (false, true) => format!("{branches} of {} fail", counted(out_of, "branch")),
        (_, false) => format!("{branches} of the first {} fail", counted(out_of, "failing branch")),
    };
    Some(format!(
        "{how_many} at {}:{}:{}, in `{}`",
        sources.name(place.file),
        at.line,
        at.column,
        cut(line.trim())
    ))
}

/// The first maximal value of a short search that is `wanted`.
fn partial_value<L: Lower>(
    question: &Question<L>,
    settings: &Settings,
    wanted: impl Fn(&Value) -> bool,
) -> Option<String> {
    let settings = Settings {
        parts: Parts::Partial { depth: DEPTH },
        steps: Some(STEPS_OF_THE_MACHINE),
        interrupt: settings.interrupt.clone(),
        memory: settings.memory,
        backend: settings.backend,
        ..Settings::default()
    };
    let mut evaluator = Evaluator::new(&question.program);
    let mut search = evaluator.search(&question.expr, &settings);
    let mut values = Vec::new();
    while values.len() < MOST_VALUES {
        match search.advance() {
            Event::Working => {}
            Event::Found => values.push(search.answer().ok()?),
            Event::Stopped(_) => break,
        }
    }
    let value = Maximal::among(&values).into_iter().find(wanted)?;
    Some(format!("`{}`", cut(&Printer::plain(&question.program).text(&value))))
}

fn cut(text: &str) -> String {
    match text.char_indices().nth(WIDTH) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}
