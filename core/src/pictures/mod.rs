//! Search trees and derivations, drawn as text, DOT, SVG and LaTeX.

mod dot;
mod latex;
mod layout;
mod sketch;
mod svg;
mod text;

pub use dot::dot;
pub use latex::proof_tree;
pub use sketch::{Node, Role, Sketch};
pub use svg::{Frame, frames, svg};
pub use text::{indented, outline};
