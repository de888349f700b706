//! Places the nodes of a tree side by side, after Reingold and Tilford: each subtree is pushed against its
//! left neighbours as far as their outlines allow, and each parent is centred above its children.

use super::sketch::Node;

/// What a subtree covers on one level, relative to its root.
#[derive(Clone, Copy)]
struct Extent {
    left: f64,
    right: f64,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Position {
    /// The middle of the node. The leftmost edge of any node is at 0.
    pub(super) x: f64,
    pub(super) level: usize,
}

/// `width` includes the gap that a node keeps to its neighbours.
pub(super) fn place(nodes: &[Node], width: impl Fn(&Node) -> f64) -> Vec<Position> {
    let mut positions = vec![Position::default(); nodes.len()];
    let mut outlines: Vec<Vec<Extent>> = vec![Vec::new(); nodes.len()];
    // Children come after their parent, so this goes from the leaves up, with `x` relative to the parent.
    for (index, node) in nodes.iter().enumerate().rev() {
        let mut below: Vec<Extent> = Vec::new();
        for &child in &node.children {
            positions[child].x = adjoin(&mut below, &std::mem::take(&mut outlines[child]));
        }
        let middle = node.children.last().map_or(0.0, |last| positions[*last].x / 2.0);
        for &child in &node.children {
            positions[child].x -= middle;
        }
        let own = Extent { left: -width(node) / 2.0, right: width(node) / 2.0 };
        outlines[index] = std::iter::once(own).chain(below.iter().map(|it| it.moved(-middle))).collect();
    }
    positions[0].x = outlines[0].iter().map(|extent| -extent.left).fold(0.0, f64::max);
    for (index, node) in nodes.iter().enumerate() {
        let parent = positions[index];
        for &child in &node.children {
            positions[child] = Position { x: parent.x + positions[child].x, level: parent.level + 1 };
        }
    }
    positions
}

/// Adds `next` at the right of `outline`, and returns how far it had to move.
fn adjoin(outline: &mut Vec<Extent>, next: &[Extent]) -> f64 {
    let shift = outline.iter().zip(next).map(|(old, new)| old.right - new.left).fold(0.0, f64::max);
    for (level, extent) in next.iter().map(|extent| extent.moved(shift)).enumerate() {
        match outline.get_mut(level) {
            Some(old) => old.right = extent.right,
            None => outline.push(extent),
        }
    }
    shift
}

impl Extent {
    fn moved(self, by: f64) -> Extent {
        Extent { left: self.left + by, right: self.right + by }
    }
}

#[cfg(test)]
mod tests {
    use super::super::sketch::Role;
    use super::*;

    #[test]
    fn nodes_on_a_level_keep_their_order_and_never_overlap() {
        let shape: [(usize, &[usize]); 8] =
            [(2, &[1, 2, 3]), (1, &[4, 5]), (9, &[]), (1, &[6, 7]), (3, &[]), (30, &[]), (20, &[]), (1, &[])];
        let nodes = shape.map(|(width, children)| {
            let label = "x".repeat(width);
            Node {
                role: Role::Guess,
                label,
                detail: None,
                edge: None,
                children: children.to_vec(),
                place: None,
            }
        });
        let width = |node: &Node| node.label.len() as f64;
        let positions = place(&nodes, width);
        for (left, right) in [(1, 2), (2, 3), (4, 5), (5, 6), (6, 7)] {
            assert_eq!(positions[left].level, positions[right].level);
            assert!(
                positions[right].x - positions[left].x >= (width(&nodes[left]) + width(&nodes[right])) / 2.0
            );
        }
        assert_eq!(positions[0].x, (positions[1].x + positions[3].x) / 2.0);
        assert_eq!(positions[4].x, 1.5);
    }
}
