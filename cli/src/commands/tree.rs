//! `tree` and `:tree`: the top of a search tree as a picture.

use cumin::Cumin;
use cumin::rules::tree::{self, Cut, Extent, NodeKind};
use search::Stop;

use crate::arguments::{ResultOptions, SearchOptions, Tree, TreeFormat, TreeOptions};
use crate::failure::Fallible;
use crate::files::Destination;
use crate::loaded::Loaded;
use crate::pictures::{self, Sketch};
use crate::results::{End, Summary};

/// About what fits on a screen or a slide.
const NODES: u32 = 60;
/// For a user who has said where to cut.
const NODES_WITHIN_A_LIMIT: u32 = 2000;
const STEPS_PER_EDGE: u64 = 1_000_000;

pub(super) fn run(Tree { query, drawing, output, search }: &Tree) -> Fallible {
    let destination = Destination::new(output.as_deref(), query.input.file.as_deref())?;
    let drawing = TreeOptions { format: drawing.format.or(super::format_of(output.as_deref())), ..*drawing };
    draw(&Loaded::open(&query.input)?, &query.expr, search, &drawing, destination)
}

pub(crate) fn draw(
    loaded: &Loaded<Cumin>,
    text: &str,
    search: &SearchOptions,
    drawing: &TreeOptions,
    destination: Destination<'_>,
) -> Fallible {
    let question = loaded.ask(text)?;
    let settings = search.settings(ResultOptions { symbolic: drawing.symbolic, ..ResultOptions::default() });
    let is_limited = search.depth.is_some() || search.limit.is_some();
    let extent = Extent {
        nodes: drawing.nodes.unwrap_or(if is_limited { NODES_WITHIN_A_LIMIT } else { NODES }) as usize,
        results: search.limit,
        steps_per_edge: drawing.steps.unwrap_or(STEPS_PER_EDGE),
    };
    let tree = tree::unfold(question.program, &question.expr, &settings, extent);
    let sketch = Sketch::new(&tree, &question, text);
    // An interrupted command leaves its output file as it was.
    if tree.stop != Some(Stop::Interrupted) || matches!(destination, Destination::StandardOutput) {
        destination.write(&match drawing.format.unwrap_or(TreeFormat::Text) {
            TreeFormat::Text => pictures::outline(&sketch, destination.palette()),
            TreeFormat::Dot => pictures::dot(&sketch),
            TreeFormat::Svg => pictures::svg(&sketch),
        })?;
    }

    let results = tree.nodes.iter().filter(|node| matches!(node.kind, NodeKind::Result(_))).count() as u64;
    let is_cut = |why| tree.nodes.iter().any(|node| matches!(node.kind, NodeKind::Cut(cut) if cut == why));
    let end = match tree.stop {
        Some(stop) => End::Search(stop),
        None if is_cut(Cut::Unvisited) && search.limit == Some(results) => End::Limit,
        None if is_cut(Cut::Unvisited) => End::Nodes(extent.nodes),
        None if is_cut(Cut::Steps) => End::Search(Stop::Steps),
        None if is_cut(Cut::Depth) => End::Search(Stop::Depth),
        None => End::Search(Stop::Complete),
    };
    Summary::new(results, end, &settings, tree.stats).conclude(search.stats)
}
