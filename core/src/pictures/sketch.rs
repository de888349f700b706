//! A search tree with the words that every kind of picture puts on it.

use std::path::Path;

use cumin::Cumin;
use cumin::rules::tree::{Cut, NodeKind, Tree};
use frontend::value::Printer;
use frontend::{Location, Sources, Span};

use crate::loaded::Question;
use crate::style::{self, one_line};

/// Longer labels end in `…`.
const WIDEST_LABEL: usize = 100;

pub struct Sketch {
    pub(super) title: String,
    /// The root is the first, and every node comes before its children.
    pub(super) nodes: Vec<Node>,
}

pub(super) struct Node {
    pub(super) role: Role,
    pub(super) label: String,
    /// A place in the source, or the reason for a cut.
    pub(super) detail: Option<String>,
    pub(super) edge: Option<String>,
    pub(super) children: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Guess,
    Result,
    Failure,
    Cut,
}

impl Role {
    /// The fill and the outline. Shapes and words tell the roles apart too, for print in grey.
    pub(super) fn colours(self) -> (&'static str, &'static str) {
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
            let edge = node.edge.as_deref().map(shorten);
            Node { role, label: shorten(&label), detail, edge, children: node.children.clone() }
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
    let file = Path::new(sources.name(span.file)).file_name()?.to_string_lossy();
    Some(format!("{file}:{line}:{column}"))
}
