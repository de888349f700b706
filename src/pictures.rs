//! Search trees and derivations.

use cumin::Cumin;
use cumin::rules::tree::NodeKind;
use cumin::rules::{Judgement, derivation};
use cumin_core::Question;
use cumin_core::options::TreeOptions;
use cumin_core::pictures::{self, Sketch};
use cumin_core::reports::{derive, tree::Unfolded};
use cumin_core::results::Answer;
use cumin_core::style::Palette;

use crate::diagnostic::Span;
use crate::error::Error;
use crate::results::End;
use crate::search::Search;
use crate::value::{Owner, Value};

/// The top of a search tree, from [`Program::tree`](crate::Program::tree).
///
/// ```
/// use cumin_toolchain::{End, NodeLabel, Program, Search};
///
/// let tree = Program::new("")?.tree("choose 7 failed", &Search::new(), 60)?;
/// let [left, right] = tree.nodes[0].children[..] else { unreachable!() };
/// assert!(matches!(&tree.nodes[left].label, NodeLabel::Result(value) if value.as_nat() == Some(7)));
/// assert!(matches!(tree.nodes[right].label, NodeLabel::Failure { .. }));
/// assert_eq!(tree.end, End::Complete);
/// assert!(tree.to_text().contains("False → result 7") && tree.to_svg().starts_with("<svg"));
/// # Ok::<(), cumin_toolchain::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tree {
    /// The root is the first, and every node comes before its children.
    pub nodes: Vec<Node>,
    /// Whether this is the whole tree, or which limit cut it.
    pub end: End,
    sketch: Sketch,
}

/// A node of a [`Tree`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node {
    /// What happens here.
    pub label: NodeLabel,
    /// The constructor, number or range of numbers that its parent chose; `None` for the root.
    pub edge: Option<String>,
    /// Positions in [`Tree::nodes`].
    pub children: Vec<usize>,
}

/// What happens at a [`Node`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NodeLabel {
    /// A logic variable is guessed.
    #[non_exhaustive]
    Guess {
        /// Its name, numbered as in derivations.
        variable: String,
        /// Its type.
        ty: String,
        /// The place in the source that led here.
        span: Option<Span>,
    },
    /// The branch has this result.
    Result(Value),
    /// The branch has none.
    #[non_exhaustive]
    Failure {
        /// The place in the source that failed.
        span: Option<Span>,
    },
    /// A limit hides what lies here.
    Cut,
}

impl Tree {
    pub(crate) fn of(question: &Question<Cumin>, search: &Search, nodes: usize) -> Tree {
        let nodes = Some(u32::try_from(nodes).unwrap_or(u32::MAX));
        let drawing =
            TreeOptions { nodes, symbolic: search.options.results.symbolic, ..TreeOptions::default() };
        let unfolded = Unfolded::new(question, &search.options.search, &drawing, search.defaults());
        let (sketch, end) = (unfolded.sketch(question), End::of(unfolded.summary().end));
        let label = |kind| match kind {
            NodeKind::Guess { variable, ty, place } => {
                NodeLabel::Guess { variable, ty: ty.to_string(), span: Span::of(place, &question.sources) }
            }
            NodeKind::Result(value) => NodeLabel::Result(Value::new(
                Answer::Value(value),
                Owner::Cumin(question.program.clone()),
                None,
            )),
            NodeKind::Failure(place) => NodeLabel::Failure { span: Span::of(place, &question.sources) },
            NodeKind::Cut(_) => NodeLabel::Cut,
        };
        let nodes = unfolded.tree.nodes.into_iter();
        let nodes =
            nodes.map(|node| Node { label: label(node.kind), edge: node.edge, children: node.children });
        Tree { nodes: nodes.collect(), end, sketch }
    }

    /// As `cumin tree` prints it.
    pub fn to_text(&self) -> String {
        pictures::outline(&self.sketch, Palette::PLAIN)
    }

    /// For Graphviz.
    pub fn to_dot(&self) -> String {
        pictures::dot(&self.sketch)
    }

    /// A picture that needs no other program.
    pub fn to_svg(&self) -> String {
        pictures::svg(&self.sketch)
    }
}

/// The proof of one result by the rules of the semantics, from [`Program::derive`](crate::Program::derive).
///
/// ```
/// use cumin_toolchain::{Program, Search};
///
/// let derivation = Program::new("")?.derive("choose 3 4", &Search::new(), 2)?;
/// assert_eq!(derivation.inferences[0].value, "4");
/// assert!(derivation.inferences.iter().any(|it| it.rule == "Guess" && it.choice.as_deref() == Some("True")));
/// assert!(derivation.to_latex().contains(r"\begin{document}"));
/// # Ok::<(), cumin_toolchain::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Derivation {
    /// In preorder: each is followed by the derivations of its premises.
    pub inferences: Vec<Inference>,
    /// How many more there are, past the first 5,000.
    pub omitted: u64,
    original: derivation::Derivation,
}

/// One use of a rule, with its conclusion.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inference {
    /// How many inferences lie between this one and the root.
    pub depth: usize,
    /// The name of the rule in the thesis, such as `Lookup`.
    pub rule: String,
    /// What is evaluated.
    pub expression: String,
    /// How far it is evaluated.
    pub form: Form,
    /// What it evaluates to.
    pub value: String,
    /// What a Guess rule chose.
    pub choice: Option<String>,
    /// The variables that the rule itself adds or updates, with what it binds them to.
    pub heap_changes: Vec<(String, String)>,
}

/// How far an [`Inference`] evaluates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// `⇓*`, to a flat normal form or a logic variable.
    Value,
    /// `⇓`, to flat normal form.
    Flat,
    /// `⇓!`, to reduced normal form.
    Reduced,
}

impl Derivation {
    pub(crate) fn of(
        question: &Question<Cumin>,
        search: &Search,
        result: usize,
    ) -> Result<Derivation, Error> {
        if result == 0 {
            return Err(Error::saying("results count from 1".into()));
        }
        let (found, summary) =
            derive::search(question, result as u64, &search.options.search, search.defaults(), &|_| {});
        let original = found.ok_or_else(|| {
            Error::saying(format!("there is no result {result} to derive: {}", summary.sentence))
        })?;
        let inference = |it: &derivation::Inference| Inference {
            depth: it.level,
            rule: it.rule.to_string(),
            expression: it.expression.clone(),
            form: match it.judgement {
                Judgement::Logical => Form::Value,
                Judgement::Functional => Form::Flat,
                Judgement::Forced => Form::Reduced,
            },
            value: it.value.clone(),
            choice: it.choice.clone(),
            heap_changes: it.heap_changes.clone(),
        };
        Ok(Derivation {
            inferences: original.inferences.iter().map(inference).collect(),
            omitted: original.omitted,
            original,
        })
    }

    /// As `cumin derive` prints it.
    pub fn to_text(&self) -> String {
        pictures::indented(&self.original, Palette::PLAIN)
    }

    /// A whole document for `pdflatex`.
    pub fn to_latex(&self) -> String {
        pictures::proof_tree(&self.original)
    }
}
