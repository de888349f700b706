//! `equiv` and `:equiv`: whether two expressions have the same partial values.

use std::ops::ControlFlow;

use cumin::Cumin;
use determinism::{Distinction, Equivalence, HOLE, Hand, Progress, Results, Side};
use serde_json::{Value, json};

use crate::failure::{Failure, Fallible};
use crate::host::{Activity, Host, Stream};
use crate::loaded::Loaded;
use crate::options::Format;
use crate::quantity::counted;
use crate::style::{Palette, Tone, indent, one_line};

/// The results of one side that are shown.
const MOST_RESULTS: usize = 8;

/// Prints the verdict, and returns it.
pub fn print(
    host: &dyn Host,
    loaded: &Loaded<Cumin>,
    texts: [&str; 2],
    format: Format,
) -> Fallible<Equivalence> {
    let equivalence = decide(host, loaded, texts)?;
    match format {
        Format::Json => host.print_json(&document(&equivalence))?,
        Format::Text => host.print(&text(&equivalence, texts, host.palette(Stream::Results)))?,
    }
    Ok(equivalence)
}

/// Takes `LEFT ≅ RIGHT` or `LEFT = RIGHT`. Inside an expression, `=` can only belong to a `let`.
pub fn at_prompt(host: &dyn Host, loaded: &Loaded<Cumin>, text: &str) -> Fallible {
    let sides = split(text).ok_or_else(|| Failure::Usage("write `:equiv LEFT = RIGHT`".into()))?;
    print(host, loaded, sides.map(str::trim), Format::Text).map(drop)
}

fn split(text: &str) -> Option<[&str; 2]> {
    let parses = |part: &str| {
        let mut sources = frontend::Sources::default();
        let file = sources.add("<expression>", part);
        frontend::parse::parse_expression::<Cumin>(&sources, file).value.is_some()
    };
    let is_alone = |at: usize| !text[..at].ends_with('=') && !text[at + 1..].starts_with(['=', '>']);
    let signs = text.match_indices(['=', '≅']).filter(|&(at, sign)| sign != "=" || is_alone(at));
    let splits: Vec<_> = signs.map(|(at, sign)| [&text[..at], &text[at + sign.len()..]]).collect();
    // If no left side can be read, the fault in it is reported.
    splits.iter().find(|[left, _]| parses(left)).or(splits.last()).copied()
}

/// Fails unless the verdict is `equivalent`.
pub fn require(equivalence: &Equivalence) -> Fallible {
    match equivalence {
        Equivalence::Equivalent { .. } => Ok(()),
        _ => Err(Failure::Input("not proved equivalent".into())),
    }
}

pub fn decide(host: &dyn Host, loaded: &Loaded<Cumin>, texts: [&str; 2]) -> Fallible<Equivalence> {
    let mut sources = loaded.sources.clone();
    let files = Hand::BOTH.map(|hand| sources.add(format!("<{}>", hand.name()), texts[hand as usize]));
    let checked = determinism::check_sides(&sources, files, &loaded.program).map_err(|errors| {
        host.show(&sources, &errors);
        Failure::Reported
    })?;
    let sides = [0, 1].map(|at| Side { expression: &checked[at], text: texts[at] });
    let equivalence = determinism::equiv(&loaded.program, sides, &mut |Progress { done, total }| {
        host.progress(Some(Activity::Working { what: "looking for a proof or a context", done, total }));
        if host.interrupt().is_raised() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    host.progress(None);
    host.check_interrupt()?;
    Ok(equivalence)
}

/// Keys that do not apply are left out.
pub fn document(equivalence: &Equivalence) -> Value {
    let mut document = json!({ "verdict": equivalence.name() });
    match equivalence {
        Equivalence::Equivalent { reason, proof } => {
            document["reason"] = reason.as_str().into();
            if let Some(proof) = proof {
                document["proof"] = proof.as_str().into();
            }
        }
        Equivalence::Different(Distinction { context, definitions, result, only, outcomes, .. }) => {
            let mut example = json!({ "context": context, "result": result, "only": only.name() });
            for (hand, Results { values, is_complete }) in Hand::BOTH.into_iter().zip(outcomes) {
                example[hand.name()] = json!({ "results": values, "complete": is_complete });
            }
            if !definitions.is_empty() {
                example["definitions"] = definitions.as_str().into();
            }
            document["counterexample"] = example;
        }
        Equivalence::Unknown { contexts, .. } => document["contexts"] = (*contexts).into(),
    }
    if let Some(hand) = equivalence.fewer() {
        document["fewer"] = hand.name().into();
    }
    document
}

/// `texts` are the two sides.
pub fn text(equivalence: &Equivalence, texts: [&str; 2], palette: Palette) -> String {
    let heading = |tone, reason: &str| format!("{}: {reason}\n", palette.paint(tone, equivalence.name()));
    let mut text = match equivalence {
        Equivalence::Equivalent { reason, proof } => {
            heading(Tone::Good, reason)
                + &proof.as_ref().map(|proof| format!("\n{}", indent(proof))).unwrap_or_default()
        }
        Equivalence::Different(distinction) => {
            let Distinction { context, result, only, .. } = distinction;
            let reason =
                format!("`{}` gives {} only with the {}", one_line(context), one_line(result), only.name());
            heading(Tone::Bad, &reason) + &palette.highlight(&session(distinction, texts))
        }
        Equivalence::Unknown { contexts, .. } => heading(
            Tone::Doubtful,
            &format!("no proof, and no difference in {}", counted(*contexts as u64, "context")),
        ),
    };
    if let Some(hand) = equivalence.fewer() {
        text += &format!(
            "\nEvery value of the {} is proved to be one of the {}.\n",
            hand.name(),
            hand.other().name()
        );
    }
    text
}

/// Both sides in the context, as they would be typed and answered.
fn session(
    Distinction { context, definitions, result, outcomes, .. }: &Distinction,
    texts: [&str; 2],
) -> String {
    let mut session =
        if definitions.is_empty() { String::new() } else { format!("\n{}", indent(definitions)) };
    for (side, Results { values, is_complete }) in texts.into_iter().zip(outcomes) {
        let is_word = side.trim().chars().all(|it| it.is_alphanumeric() || "_'".contains(it));
        let side =
            if is_word || context == HOLE { side.trim().to_owned() } else { format!("({})", side.trim()) };
        session += &format!("\n  > {}\n", one_line(&context.replace(HOLE, &side)));
        let shown = values.iter().enumerate().filter(|&(at, value)| at < MOST_RESULTS || value == result);
        let shown: Vec<_> = shown.map(|(_, value)| format!("   = {value}\n")).collect();
        session += &shown.concat();
        if shown.len() < values.len() || !is_complete {
            session += "   ...\n";
        } else if values.is_empty() {
            session += "   -- no result\n";
        }
    }
    session
}
