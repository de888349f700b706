//! Compares two results. `[id]` and `[plus 0]` are printed differently, but no program can tell them apart.

use frontend::data::{ConstructorId, DataTypes};
use frontend::types::{Type, TypeKind};
use frontend::value::{Node, Value};

pub(crate) enum Difference {
    /// In a number or a constructor.
    Plain,
    /// At most in these functions, which stand at the same place in both and have this type.
    InFunctions(Vec<([Value; 2], Type)>),
}

pub(crate) fn compare(data: &DataTypes, ty: &Type, left: &Value, right: &Value) -> Difference {
    let (mut types, mut functions) = (vec![ty.clone()], Vec::new());
    let mut rests = [&left.0[..], &right.0[..]];
    while let Some(ty) = types.pop() {
        let is_function = matches!(ty.kind(), TypeKind::Function(..));
        let [left, right] = rests.each_mut().map(|rest| {
            let (taken, others) = rest.split_at(if is_function { tree_size(rest) } else { 1 });
            *rest = others;
            taken
        });
        match (ty.kind(), left) {
            _ if left != right && !is_function => return Difference::Plain,
            _ if left != right => functions.push(([left, right].map(|it| Value(it.to_vec())), ty.clone())),
            (TypeKind::Data(_, arguments), [Node::Constructor { id, .. }]) => {
                types.extend(data.field_types(*id, arguments).into_iter().rev());
            }
            _ => {}
        }
    }
    Difference::InFunctions(functions)
}

/// A place at which two partial values are both defined, and differ.
pub(crate) struct Clash {
    /// The constructors on the way there, each with the position of a field.
    pub path: Vec<(ConstructorId, usize)>,
    /// That of the first value there, unless it is a number.
    pub constructor: Option<ConstructorId>,
    /// Whether both values are whole from there on.
    pub is_whole: bool,
}

/// The leftmost one. Functions never clash, since they may be alike in all but name.
pub(crate) fn clash(data: &DataTypes, ty: &Type, left: &Value, right: &Value) -> Option<Clash> {
    let mut pending = vec![(ty.clone(), Vec::new(), [&left.0[..], &right.0[..]])];
    while let Some((ty, path, trees)) = pending.pop() {
        let is_open = |node: &Node| matches!(node, Node::Failed | Node::GivenUp);
        if matches!(ty.kind(), TypeKind::Function(..)) || trees.iter().any(|tree| is_open(&tree[0])) {
            continue;
        }
        let constructor = if let Node::Constructor { id, .. } = trees[0][0] { Some(id) } else { None };
        if trees[0][0] != trees[1][0] {
            let is_whole =
                !crate::types::holds_functions(data, &ty) && !trees.iter().copied().flatten().any(is_open);
            return Some(Clash { path, constructor, is_whole });
        }
        if let (Some(id), TypeKind::Data(_, arguments)) = (constructor, ty.kind()) {
            let [lefts, rights] = trees.map(fields);
            for (at, ty) in data.field_types(id, arguments).into_iter().enumerate().rev() {
                pending.push((ty, [&path[..], &[(id, at)]].concat(), [lefts[at], rights[at]]));
            }
        }
    }
    None
}

/// The trees right below the root of a tree.
pub(crate) fn fields(tree: &[Node]) -> Vec<&[Node]> {
    let mut rest = &tree[1..];
    let mut next = |_| {
        let (field, others) = rest.split_at(tree_size(rest));
        rest = others;
        field
    };
    (0..tree[0].arguments()).map(&mut next).collect()
}

/// The number of nodes of the first tree.
fn tree_size(nodes: &[Node]) -> usize {
    let (mut size, mut missing) = (0, 1);
    while missing > 0 {
        missing = missing - 1 + nodes[size].arguments();
        size += 1;
    }
    size
}
