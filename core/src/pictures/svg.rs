//! A search tree as a picture that stands alone.

use super::layout::{self, Position};
use super::sketch::{Node, Role, Sketch};
use crate::style;

const FONTS: &str = "'DejaVu Sans Mono', Menlo, Consolas, monospace";
/// The width of a character of those fonts, as a share of their size.
const ADVANCE: f64 = 0.61;
const TITLE_SIZE: f64 = 15.0;
const LABEL_SIZE: f64 = 13.0;
const EDGE_SIZE: f64 = 12.0;
const DETAIL_SIZE: f64 = 10.0;

const MARGIN: f64 = 16.0;
const TITLE_HEIGHT: f64 = 48.0;
const LEVEL_HEIGHT: f64 = 92.0;
const PADDING: f64 = 10.0;
const GAP: f64 = 16.0;
/// The room above a node for the label of its edge.
const EDGE_LABEL_HEIGHT: f64 = 19.0;

/// The box of a node. `(x, y)` is the middle of its top side.
#[derive(serde::Serialize)]
pub struct Frame {
    x: f64,
    y: f64,
    width: f64,
    height: f64,
}

/// The layout of [`svg`], for a shell that draws the nodes itself.
pub fn frames(sketch: &Sketch) -> Vec<Frame> {
    let frame = |(node, at): (&Node, Position)| Frame {
        x: at.x,
        y: at.level as f64 * LEVEL_HEIGHT,
        width: box_width(node),
        height: box_height(node),
    };
    sketch.nodes.iter().zip(layout::place(&sketch.nodes, room)).map(frame).collect()
}

pub fn svg(sketch: &Sketch) -> String {
    let positions = layout::place(&sketch.nodes, room);
    let placed = || sketch.nodes.iter().zip(&positions);
    let tree_width = placed().map(|(node, at)| at.x + room(node) / 2.0).fold(0.0, f64::max);
    let width = (tree_width.max(text_width(Some(&sketch.title), TITLE_SIZE)) + 2.0 * MARGIN).ceil();
    let corner =
        |at: &Position| (at.x + (width - tree_width) / 2.0, TITLE_HEIGHT + at.level as f64 * LEVEL_HEIGHT);
    let height = placed().map(|(node, at)| corner(at).1 + box_height(node)).fold(0.0, f64::max) + MARGIN;

    let mut picture = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"{FONTS}\" text-anchor=\"middle\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n"
    );
    picture += &text((width / 2.0, MARGIN + TITLE_SIZE), TITLE_SIZE, "#111111", &sketch.title);
    for (node, at) in placed() {
        let (x, y) = corner(at);
        picture += &draw_node(node, (x, y));
        for &child in &node.children {
            picture += &draw_edge((x, y + box_height(node)), &sketch.nodes[child], corner(&positions[child]));
        }
    }
    picture + "</svg>\n"
}

/// `(x, y)` is the middle of the top side.
fn draw_node(node: &Node, (x, y): (f64, f64)) -> String {
    let (fill, outline) = node.role.colours();
    let style = match node.role {
        Role::Guess => " rx=\"12\"",
        Role::Result => " stroke-width=\"2\"",
        Role::Failure => "",
        Role::Cut => " stroke-dasharray=\"4 3\"",
    };
    let (width, height) = (box_width(node), box_height(node));
    let mut shapes = format!(
        "<rect x=\"{:.1}\" y=\"{y}\" width=\"{width:.1}\" height=\"{height}\" fill=\"{fill}\" \
         stroke=\"{outline}\"{style}/>\n",
        x - width / 2.0
    );
    shapes += &text((x, y + 18.0), LABEL_SIZE, "#111111", &node.label);
    if let Some(detail) = &node.detail {
        shapes += &text((x, y + 32.0), DETAIL_SIZE, "#555555", detail);
    }
    shapes
}

/// A curve that ends above the label of the edge, so that no line crosses a word.
fn draw_edge((from_x, from_y): (f64, f64), child: &Node, (x, y): (f64, f64)) -> String {
    let label =
        text((x, y - 6.0), EDGE_SIZE, Role::Guess.colours().1, child.edge.as_deref().unwrap_or_default());
    let end = y - EDGE_LABEL_HEIGHT;
    let bend = (from_y + end) / 2.0;
    format!(
        "<path d=\"M{from_x:.1} {from_y} C{from_x:.1} {bend} {x:.1} {bend} {x:.1} {end}\" fill=\"none\" \
         stroke=\"#777777\"/>\n{label}"
    )
}

fn text((x, y): (f64, f64), size: f64, colour: &str, content: &str) -> String {
    // XML has no way to write these, not even as references.
    let is_forbidden =
        |c| matches!(c, '\0'..='\u{8}' | '\u{b}' | '\u{c}' | '\u{e}'..' ' | '\u{fffe}' | '\u{ffff}');
    let content = content
        .replace(is_forbidden, "\u{fffd}")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;");
    format!("<text x=\"{x:.1}\" y=\"{y}\" font-size=\"{size}\" fill=\"{colour}\">{content}</text>\n")
}

fn room(node: &Node) -> f64 {
    box_width(node).max(text_width(node.edge.as_deref(), EDGE_SIZE)) + GAP
}

fn box_width(node: &Node) -> f64 {
    text_width(Some(&node.label), LABEL_SIZE).max(text_width(node.detail.as_deref(), DETAIL_SIZE))
        + 2.0 * PADDING
}

fn box_height(node: &Node) -> f64 {
    if node.detail.is_some() { 40.0 } else { 27.0 }
}

fn text_width(text: Option<&str>, size: f64) -> f64 {
    text.map_or(0, style::width) as f64 * size * ADVANCE
}
