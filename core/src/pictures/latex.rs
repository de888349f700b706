//! A derivation as a LaTeX document. A tree too large for a page is split into named parts, as in section 3.4.

use std::collections::BTreeSet;

use cumin::rules::Judgement;
use cumin::rules::derivation::{Derivation, Inference};

use crate::quantity::counted;

/// What fits on a page, in characters and in inferences.
const PAGE_WIDTH: usize = 150;
const PAGE_HEIGHT: usize = 24;
/// What the name of a rule or of a part takes, in characters.
const NAME_WIDTH: usize = 10;

/// The names of the letters from α to ω in math mode.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi circ pi rho \
                     varsigma sigma tau upsilon phi chi psi omega";

/// The source of a tree, with an estimate of its size.
struct Proof {
    /// The position of its root among the inferences.
    root: usize,
    source: String,
    width: usize,
    height: usize,
}

pub fn proof_tree(derivation: &Derivation) -> String {
    let mut parts = split(&derivation.inferences);
    parts.sort_by_key(|part| part.root);
    let mut body = String::new();
    for Proof { root, source, .. } in &parts {
        let name = if *root == 0 { String::new() } else { format!("{}:", part_name(*root)) };
        body += &format!("\\derivation{{{name}}}{{%\n{source}}}\n\n");
    }
    if derivation.omitted > 0 {
        body += &format!("\\bigskip The dots stand for {}.\n", counted(derivation.omitted, "more inference"));
    }

    let choices = derivation.inferences.iter().filter_map(|inference| inference.choice.as_ref());
    let longest_choice = choices.map(|choice| choice.chars().count()).max().unwrap_or_default();
    let gap = (3 + longest_choice / 2).clamp(5, 20);
    let fallbacks: String =
        body.chars().filter(|c| *c > 'ÿ').collect::<BTreeSet<_>>().into_iter().map(fallback).collect();
    format!(
        "{}{fallbacks}\n% The room for the name of a rule\n\\newcommand{{\\also}}{{\\hspace{{{gap}em}}}}\n\n\
         \\begin{{document}}\n\\catcode`\\'=\\active \\def'{{\\textquotesingle}}\n\n{body}\\end{{document}}\n",
        include_str!("preamble.tex")
    )
}

/// Builds the trees from the leaves up, and moves a premise out where its rule would grow too large.
fn split(inferences: &[Inference]) -> Vec<Proof> {
    let mut parts = Vec::new();
    // The trees whose conclusion is yet to come, the first premise on top.
    let mut waiting: Vec<Proof> = Vec::new();
    for (root, inference) in inferences.iter().enumerate().rev() {
        let is_premise = |proof: &mut Proof| inferences[proof.root].level > inference.level;
        let mut premises: Vec<Proof> = std::iter::from_fn(|| waiting.pop_if(is_premise)).collect();
        loop {
            let is_too_wide = row_width(&premises) > PAGE_WIDTH;
            let movable =
                premises.iter_mut().filter(|it| it.height >= if is_too_wide { 1 } else { PAGE_HEIGHT });
            let Some(largest) = movable.max_by_key(|premise| premise.width) else { break };
            let name = Proof { source: part_name(largest.root), width: NAME_WIDTH, height: 0, ..*largest };
            parts.push(std::mem::replace(largest, name));
        }
        waiting.push(infer(root, inference, &premises));
    }
    parts.extend(waiting);
    parts
}

fn row_width(premises: &[Proof]) -> usize {
    premises.iter().map(|premise| premise.width + NAME_WIDTH).sum::<usize>().saturating_sub(NAME_WIDTH)
}

fn infer(root: usize, inference: &Inference, premises: &[Proof]) -> Proof {
    let Inference { rule, judgement, expression, value, choice, heap_changes, is_abridged, .. } = inference;
    let index =
        choice.as_ref().map(|choice| format!("\\textsubscript{{{}}}", escape(choice))).unwrap_or_default();
    let arrow = match judgement {
        Judgement::Logical => "\\Downarrow^*",
        Judgement::Functional => "\\Downarrow",
        Judgement::Forced => "\\Downarrow^!",
    };
    let mut conclusion = format!("{} ${arrow}$ {}", code(expression), code(value));
    let mut width = expression.chars().count() + 4 + value.chars().count();
    if !heap_changes.is_empty() {
        let changes = heap_changes.iter().map(|(name, to)| format!("{} $\\mapsto$ {}", code(name), code(to)));
        conclusion += &format!("\\quad[{}]", changes.collect::<Vec<_>>().join(", "));
        width += heap_changes
            .iter()
            .map(|(name, to)| name.chars().count() + 6 + to.chars().count())
            .sum::<usize>();
    }
    let above = premises.iter().map(|premise| &*premise.source).chain(is_abridged.then_some("$\\cdots$"));
    let above = above.collect::<Vec<_>>().join("\\also\n");
    Proof {
        root,
        source: format!("\\by{{{rule}{index}}}{{{conclusion}}}{{%\n{above}}}"),
        width: width.max(row_width(premises)),
        height: 1 + premises.iter().map(|premise| premise.height).max().unwrap_or_default(),
    }
}

/// A part is called after the line that its root has in the text form.
fn part_name(root: usize) -> String {
    format!("$\\mathcal{{D}}_{{{}}}$", root + 1)
}

fn code(text: &str) -> String {
    format!("\\texttt{{{}}}", escape(text))
}

fn escape(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        '_' | '{' | '}' => format!("\\{c}"),
        '₀'..='₉' => format!("\\textsubscript{{{}}}", u32::from(c) - u32::from('₀')),
        _ => c.into(),
    });
    escaped.collect()
}

/// Lets pdfLaTeX get past a letter that its fonts may lack.
fn fallback(letter: char) -> String {
    let code = u32::from(letter);
    let greek = code.checked_sub('α'.into()).and_then(|index| GREEK.split(' ').nth(index as usize));
    let shown = greek.map_or_else(|| format!("<U+{code:04X}>"), |name| format!("\\ensuremath{{\\{name}}}"));
    format!("\\fallback{{{letter}}}{{{code:04X}}}{{{shown}}}\n")
}
