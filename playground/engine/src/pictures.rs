//! The search tree as the page draws it, and the derivations of its results.

use cumin::Cumin;
use cumin_core::options::TreeOptions;
use cumin_core::pictures::{self, Frame, Role};
use cumin_core::reports::tree::Unfolded;
use cumin_core::{Fallible, Host, Question, Stream};
use serde::{Deserialize, Serialize};

use crate::offsets::{self, Range};
use crate::prompt::{Context, Prompt};
use crate::transcript::{Attempt, Transcript};

/// About what a pane shows at a size that can be read.
const NODES: u32 = 24;

#[derive(Deserialize)]
pub(crate) struct TreeRequest {
    context: Context,
    expression: String,
    /// The cuts that the user has clicked on, in order.
    opened: Vec<usize>,
}

#[derive(Serialize)]
pub(crate) struct Tree {
    nodes: Vec<Node>,
    summary: String,
    svg: String,
}

#[derive(Serialize)]
struct Node {
    role: Role,
    label: String,
    detail: Option<String>,
    edge: Option<String>,
    children: Vec<usize>,
    #[serde(flatten)]
    frame: Frame,
    /// Its place in the editor, if it has one there.
    source: Option<Range>,
}

pub(crate) fn tree(prompt: &mut Prompt<Cumin>, request: &TreeRequest) -> Attempt<Tree> {
    Transcript::attempt(|host| {
        let (question, unfolded) = unfold(host, prompt, request)?;
        let (sketch, file) = (unfolded.sketch(&question), &request.context.file);
        let (svg, frames) = (pictures::svg(&sketch), pictures::frames(&sketch));
        let nodes = sketch.nodes.into_iter().zip(frames).map(|(node, frame)| {
            let pictures::Node { role, label, detail, edge, children, place } = node;
            let is_in_file = |span: &_| {
                question.sources.location(*span).is_some() && question.sources.name(span.file) == file.name
            };
            let source =
                place.filter(is_in_file).map(|span| offsets::range(question.sources.text(span.file), span));
            Node { role, label, detail, edge, children, frame, source }
        });
        Ok(Tree { nodes: nodes.collect(), summary: unfolded.summary().sentence, svg })
    })
}

pub(crate) fn derivation(prompt: &mut Prompt<Cumin>, request: &TreeRequest, node: usize) -> Attempt<String> {
    Transcript::attempt(|host| {
        let (question, unfolded) = unfold(host, prompt, request)?;
        Ok(pictures::indented(&unfolded.derivation(&question, node)?, host.palette(Stream::Results)))
    })
}

fn unfold(
    host: &dyn Host,
    prompt: &mut Prompt<Cumin>,
    request: &TreeRequest,
) -> Fallible<(Question<Cumin>, Unfolded)> {
    let repl = prompt.open(host, &request.context)?;
    let question = repl.session.loaded().ask(host, &request.expression)?;
    let drawing =
        TreeOptions { nodes: Some(NODES), symbolic: repl.options.results.symbolic, ..TreeOptions::default() };
    let mut unfolded = Unfolded::new(&question, &repl.options.search, &drawing, host.default_settings());
    for &cut in &request.opened {
        unfolded.open(&question, cut);
    }
    Ok((question, unfolded))
}
