//! Search trees and derivations, drawn as text, DOT, SVG and LaTeX.

mod dot;
mod latex;
mod layout;
mod sketch;
mod svg;
mod text;

pub(crate) use dot::dot;
pub(crate) use latex::proof_tree;
pub(crate) use sketch::Sketch;
pub(crate) use svg::svg;
pub(crate) use text::{indented, outline};
