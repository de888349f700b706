//! `tree` and `:tree`: the top of a search tree as a picture.

use cumin::Cumin;
use cumin::rules::derivation::Derivation;
use cumin::rules::tree::{self, Cut, Extent, NodeKind, Tree};
use search::{Settings, Stop};

use crate::failure::{Failure, Fallible};
use crate::loaded::Question;
use crate::options::{Defaults, ResultOptions, SearchOptions, TreeOptions};
use crate::pictures::Sketch;
use crate::results::{End, Summary};

/// About what fits on a screen or a slide.
const NODES: u32 = 60;
/// For a user who has said where to cut.
const NODES_WITHIN_A_LIMIT: u32 = 2000;
const STEPS_PER_EDGE: u64 = 1_000_000;
/// How many nodes appear when a cut is opened.
const NODES_BEHIND_A_CUT: usize = 8;

/// The top of a search tree, which can be unfolded further.
pub struct Unfolded {
    pub tree: Tree,
    settings: Settings,
    extent: Extent,
}

pub fn sketch(
    question: &Question<Cumin>,
    search: &SearchOptions,
    drawing: &TreeOptions,
    defaults: Defaults,
) -> (Sketch, Summary) {
    let unfolded = Unfolded::new(question, search, drawing, defaults);
    (unfolded.sketch(question), unfolded.summary())
}

impl Unfolded {
    pub fn new(
        question: &Question<Cumin>,
        search: &SearchOptions,
        drawing: &TreeOptions,
        defaults: Defaults,
    ) -> Self {
        let results = ResultOptions { symbolic: drawing.symbolic, ..ResultOptions::default() };
        let settings = search.settings(results, defaults);
        let is_limited = search.depth.is_some() || search.limit.is_some();
        let extent = Extent {
            nodes: drawing.nodes.unwrap_or(if is_limited { NODES_WITHIN_A_LIMIT } else { NODES }) as usize,
            results: search.limit,
            steps_per_edge: drawing.steps.unwrap_or(STEPS_PER_EDGE),
        };
        Unfolded {
            tree: tree::unfold(&question.program, &question.expr, &settings, extent),
            settings,
            extent,
        }
    }

    /// Goes on behind the cut at `node`, past the limit that made it. Any other node stays as it is.
    pub fn open(&mut self, question: &Question<Cumin>, node: usize) {
        let Some(NodeKind::Cut(why)) = self.tree.nodes.get(node).map(|node| &node.kind) else { return };
        if *why == Cut::Steps {
            self.extent.steps_per_edge = self.extent.steps_per_edge.saturating_mul(2);
        }
        self.extent =
            Extent { nodes: self.tree.nodes.len() + NODES_BEHIND_A_CUT, results: None, ..self.extent };
        let settings = Settings { depth: None, ..self.settings.clone() };
        self.tree = self.tree.clone().open(node, &question.program, &question.expr, &settings, self.extent);
    }

    pub fn derivation(&self, question: &Question<Cumin>, node: usize) -> Fallible<Derivation> {
        match self.tree.derivation(node, &question.program, &question.expr, &self.settings) {
            Some(Ok(derivation)) => Ok(derivation),
            Some(Err(_)) => Err(Failure::Input("the derivation is too large for the limit on memory".into())),
            None => Err(Failure::Usage("only a result has a derivation".into())),
        }
    }

    pub fn sketch(&self, question: &Question<Cumin>) -> Sketch {
        Sketch::new(&self.tree, question)
    }

    pub fn summary(&self) -> Summary {
        let Unfolded { tree, settings, extent } = self;
        let results =
            tree.nodes.iter().filter(|node| matches!(node.kind, NodeKind::Result(_))).count() as u64;
        let is_cut =
            |why| tree.nodes.iter().any(|node| matches!(node.kind, NodeKind::Cut(cut) if cut == why));
        let end = match tree.stop {
            Some(stop) => End::Search(stop),
            None if is_cut(Cut::Unvisited) && extent.results == Some(results) => End::Limit,
            None if is_cut(Cut::Unvisited) => End::Nodes(extent.nodes),
            None if is_cut(Cut::Steps) => End::Search(Stop::Steps),
            None if is_cut(Cut::Depth) => End::Search(Stop::Depth),
            None => End::Search(Stop::Complete),
        };
        Summary::new(results, end, settings, tree.stats)
    }
}
