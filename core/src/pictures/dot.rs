//! A search tree in the language of Graphviz.

use super::sketch::{Role, Sketch};

pub fn dot(sketch: &Sketch) -> String {
    let mut text = format!(
        "digraph search {{\n  \
         graph [label=\"{}\", labelloc=t, ordering=out, fontname=monospace];\n  \
         node [shape=box, fontname=monospace, fontsize=12];\n  \
         edge [arrowhead=none, fontname=monospace, fontsize=11];\n",
        escape(&sketch.title)
    );
    for (index, node) in sketch.nodes.iter().enumerate() {
        let detail = node.detail.as_ref().map(|detail| format!("\\n{}", escape(detail))).unwrap_or_default();
        let (fill, outline) = node.role.colours();
        let style = match node.role {
            Role::Guess => "filled,rounded",
            Role::Result => "filled,bold",
            Role::Failure => "filled",
            Role::Cut => "filled,dashed",
        };
        let label = escape(&node.label) + &detail;
        text += &format!(
            "  n{index} [label=\"{label}\", style=\"{style}\", fillcolor=\"{fill}\", color=\"{outline}\"];\n"
        );
        for &child in &node.children {
            let edge = escape(sketch.nodes[child].edge.as_deref().unwrap_or_default());
            text += &format!("  n{index} -> n{child} [label=\" {edge}\"];\n");
        }
    }
    text + "}\n"
}

/// Graphviz reads entities even in a quoted label.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
