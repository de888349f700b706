//! A search tree with the words that every kind of picture puts on it.

use cumin::Cumin;
use cumin::rules::tree::{Cut, NodeKind, Tree};
use frontend::value::Printer;
use frontend::{Location, Sources, Span};
use serde::Serialize;

use crate::loaded::Question;
use crate::style::{self, one_line};

/// Longer labels end in `…`.
const WIDEST_LABEL: usize = 100;

#[derive(Clone, Debug)]
pub struct Sketch {
    pub title: String,
    /// The root is the first, and every node comes before its children.
    pub nodes: Vec<Node>,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub role: Role,
    pub label: String,
    /// A place in the source, or the reason for a cut.
    pub detail: Option<String>,
    pub edge: Option<String>,
    pub children: Vec<usize>,
    /// Where it guesses or fails.
    pub place: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Guess,
    Result,
    Failure,
    Cut,
}

impl Role {
    /// The fill and the outline. Shapes and words tell the roles apart too, for print in grey.
    pub(crate) fn colours(self) -> (&'static str, &'static str) {
        match self {
            Role::Guess => ("#e7f0fd", "#3569b5"),
            Role::Result => ("#e3f6e5", "#2b7d3a"),
            Role::Failure => ("#fdeaea", "#b83a3a"),
            Role::Cut => ("#f6f6f6", "#777777"),
        }
    }
}

impl Sketch {
    pub fn new(tree: &Tree, question: &Question<Cumin>) -> Sketch {
        let printer = Printer::plain(&question.program);
        let nodes = tree.nodes.iter().map(|node| {
            let (role, label, detail) = match &node.kind {
                NodeKind::Guess { variable, ty, place: span } => {
                    (Role::Guess, format!("{variable} :: {ty}"), place(&question.sources, *span))
                }
                NodeKind::Result(value) => (Role::Result, printer.text(value), None),
                NodeKind::Failure(span) => (Role::Failure, "failure".into(), place(&question.sources, *span)),
                NodeKind::Cut(why) => (Role::Cut, "cut".into(), Some(reason(*why).into())),
            };
            let place = match node.kind {
                NodeKind::Guess { place, .. } | NodeKind::Failure(place) => Some(place),
                NodeKind::Result(_) | NodeKind::Cut(_) => None,
            };
            let edge = node.edge.as_deref().map(shorten);
            Node { role, label: shorten(&label), detail, edge, children: node.children.clone(), place }
        });
        Sketch { title: shorten(&one_line(&question.text)), nodes: nodes.collect() }
    }
}

fn shorten(label: &str) -> String {
    style::shorten(label, WIDEST_LABEL)
}

fn reason(cut: Cut) -> &'static str {
    match cut {
        Cut::Depth => "depth limit",
        Cut::Steps => "still computing",
        Cut::Unvisited => "not explored",
    }
}

fn place(sources: &Sources, span: Span) -> Option<String> {
    let Location { line, column } = sources.location(span)?;
    let file = sources.name(span.file).rsplit(std::path::is_separator).next()?;
    Some(format!("{file}:{line}:{column}"))
}
