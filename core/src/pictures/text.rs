//! Search trees and derivations for the terminal.

use cumin::rules::derivation::{Derivation, Inference};
use cumin::rules::{Judgement, Rule};

use super::sketch::{Node, Role, Sketch};
use crate::quantity::counted;
use crate::style::{Palette, Tone};

/// Deeper lines start again at the left, behind the number of levels that are left out.
const MOST_LEVELS: usize = 32;

pub fn outline(sketch: &Sketch, palette: Palette) -> String {
    let mut text = String::new();
    // For each level above the node in hand, whether more siblings follow there.
    let mut continues: Vec<bool> = Vec::new();
    let mut pending = vec![(0, 0usize, false)];
    while let Some((index, level, has_sibling)) = pending.pop() {
        let node = &sketch.nodes[index];
        if let Some(above) = level.checked_sub(1) {
            continues.truncate(above);
            let (hidden, mut guides) = margin(above);
            guides.extend(continues[hidden..].iter().map(|more| if *more { "│  " } else { "   " }));
            text += &palette.paint(Tone::Faint, &(guides + if has_sibling { "├─ " } else { "└─ " }));
            continues.push(has_sibling);
        }
        if let Some(edge) = &node.edge {
            text += &format!("{edge} → ");
        }
        text += &(describe(node, palette) + "\n");
        let children = node.children.iter().rev().enumerate();
        pending.extend(children.map(|(from_last, child)| (*child, level + 1, from_last > 0)));
    }
    text
}

fn describe(node: &Node, palette: Palette) -> String {
    let (tone, word, joint) = match node.role {
        Role::Guess => (Tone::Choice, "guess ", " at "),
        Role::Result => (Tone::Good, "result ", ""),
        Role::Failure => (Tone::Bad, "", " at "),
        Role::Cut => (Tone::Doubtful, "", ": "),
    };
    let detail = node.detail.as_ref().map(|detail| palette.paint(Tone::Faint, &format!("{joint}{detail}")));
    palette.paint(tone, &format!("{word}{}", node.label)) + &detail.unwrap_or_default()
}

/// How many of `levels` are left out, and the mark that says so.
fn margin(levels: usize) -> (usize, String) {
    let hidden = levels - levels % MOST_LEVELS;
    (hidden, if hidden == 0 { String::new() } else { format!("+{hidden} ") })
}

/// One inference a line, above its premises: the rule, the judgement, and what the rule does to the heap.
pub fn indented(derivation: &Derivation, palette: Palette) -> String {
    let widest = derivation.inferences.iter().map(|inference| rule_name(inference).chars().count()).max();
    let width = widest.unwrap_or_default();
    let mut text = String::new();
    for inference in &derivation.inferences {
        let Inference { level, rule, judgement, expression, value, .. } = inference;
        let tone = if *rule == Rule::Guess { Tone::Choice } else { Tone::Strong };
        let name = palette.paint(tone, &format!("{:width$}", rule_name(inference)));
        let (hidden, mark) = margin(*level);
        let guides = palette.paint(Tone::Faint, &(mark + &"│ ".repeat(level - hidden)));
        let arrow = match judgement {
            Judgement::Logical => "⇓*",
            Judgement::Functional => "⇓",
            Judgement::Forced => "⇓!",
        };
        text += &format!("{name}  {guides}{expression} {} {value}", palette.paint(Tone::Keyword, arrow));
        if !inference.heap_changes.is_empty() {
            let changes: Vec<_> =
                inference.heap_changes.iter().map(|(name, to)| format!("{name} ↦ {to}")).collect();
            text += &palette.paint(Tone::Good, &format!("   [{}]", changes.join(", ")));
        }
        text.push('\n');
    }
    if derivation.omitted > 0 {
        text += &format!("… and {}\n", counted(derivation.omitted, "more inference"));
    }
    text
}

fn rule_name(Inference { rule, choice, .. }: &Inference) -> String {
    choice.as_ref().map_or_else(|| rule.to_string(), |choice| format!("{rule} {choice}"))
}
