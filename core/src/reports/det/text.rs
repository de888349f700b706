//! The determinism report for people: a table, or an explanation of each verdict.

use determinism::{Counterexample, Entry, Guess, Report, Trail, Verdict};
use frontend::{Diagnostic, Sources};

use crate::failure::Fallible;
use crate::host::{Host, Stream};
use crate::style::{self, Palette, Tone, one_line};

/// A longer cell pushes the rest of its own row to the right, and no other.
const WIDEST_COLUMN: usize = 44;
/// How many calls are shown from each end of a long chain.
const CHAIN_ENDS: usize = 4;

pub(super) fn table(entries: &[Entry], palette: Palette) -> String {
    let heading =
        ["function", "verdict", "type", "reason"].map(|title| (title.to_string(), Some(Tone::Faint)));
    let row = |entry: &Entry| {
        let verdict = (entry.verdict.name().into(), Some(tone(&entry.verdict)));
        [
            (one_line(&entry.name), Some(Tone::Strong)),
            verdict,
            (entry.ty.clone(), None),
            (one_line(&entry.reason), None),
        ]
    };
    let rows: Vec<_> = std::iter::once(heading).chain(entries.iter().map(row)).collect();
    let widths: [usize; 4] = std::array::from_fn(|column| {
        let widths = rows.iter().map(|row| style::width(&row[column].0));
        widths.filter(|width| *width <= WIDEST_COLUMN).max().unwrap_or_default()
    });
    let mut text = String::new();
    for row in &rows {
        let mut line = String::new();
        for ((cell, tone), width) in row.iter().zip(widths) {
            line += &tone.map_or_else(|| cell.clone(), |tone| palette.paint(tone, cell));
            line += &" ".repeat(width.saturating_sub(style::width(cell)) + 2);
        }
        text += &format!("{}\n", line.trim_end());
    }
    text
}

pub fn explain(host: &dyn Host, report: &Report, sources: &Sources) -> Fallible {
    let palette = host.palette(Stream::Results);
    for entry in report.entries() {
        let Entry { name, verdict, ty, reason, .. } = entry;
        let mut text = format!("{} :: {ty}\n", palette.paint(Tone::Strong, &one_line(name)));
        text += &format!("{}: {}\n\n", palette.paint(tone(verdict), verdict.name()), one_line(reason));
        if let Verdict::Nondeterministic(Counterexample { call, results: [first, second], is_partial }) =
            verdict
        {
            let call = one_line(call);
            text += if *is_partial { "  > :set partial=on\n" } else { "" };
            text += &palette.highlight(&format!("  > {call}\n   = {first}\n   = {second}\n\n"));
        }
        if let Some(witness) = report.witness(entry) {
            text += &palette.highlight(&(style::indent(&witness) + "\n"));
        }
        if let Some(argument) = verdict.proof().or(entry.doubt.as_deref()) {
            text += &(style::indent(argument) + "\n");
        }
        let blames: Vec<_> = report.trails(entry).iter().map(blame).collect();
        host.print(&(text + &sources.render(&blames, palette.0)))?;
    }
    Ok(())
}

fn blame(Trail { calls, guess }: &Trail) -> Diagnostic {
    let is_shown = |index: usize| index < CHAIN_ENDS || index + CHAIN_ENDS >= calls.len();
    let mut chain: Vec<_> = calls
        .iter()
        .enumerate()
        .map(|(index, call)| if is_shown(index) { &call.name } else { "…" })
        .collect();
    chain.dedup_by(|next, previous| *next == "…" && *previous == "…");
    let route = if chain.is_empty() { String::new() } else { format!(", by way of {}", chain.join(" → ")) };
    let note = match guess {
        Guess::Variable(it) => {
            Diagnostic::note(format!("it may guess `{}`{route}", it.name)).at(it.span, "the free variable")
        }
        Guess::Choice(it) => {
            Diagnostic::note(format!("it may call `{}`{route}", it.name)).at(it.span, "the choice")
        }
    };
    let shown = calls.iter().enumerate().filter(|(index, _)| is_shown(*index));
    shown.fold(note, |note, (index, call)| {
        note.also(call.span, format!("{}. calls `{}`", index + 1, call.name))
    })
}

fn tone(verdict: &Verdict) -> Tone {
    match verdict {
        Verdict::Deterministic { .. } | Verdict::Conditional { .. } => Tone::Good,
        Verdict::Multideterministic { .. } => Tone::Choice,
        Verdict::Nondeterministic(_) => Tone::Bad,
        Verdict::Unknown => Tone::Doubtful,
    }
}
