//! Search trees and derivations, drawn as text, DOT, SVG and LaTeX.

mod dot;
mod latex;
mod layout;
mod sketch;
mod svg;
mod text;

pub use dot::dot;
pub use latex::proof_tree;
pub use sketch::Sketch;
pub use svg::svg;
pub use text::{indented, outline};
