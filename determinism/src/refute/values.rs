//! Compares two results. `[id]` and `[plus 0]` are printed differently, but no program can tell them apart.

use frontend::data::DataTypes;
use frontend::types::{Type, TypeKind};
use frontend::value::{Node, Value};

pub(super) enum Difference {
    /// In a number or a constructor.
    Plain,
    /// At most in these functions, which stand at the same place in both and have this type.
    InFunctions(Vec<([Value; 2], Type)>),
}

pub(super) fn compare(data: &DataTypes, ty: &Type, left: &Value, right: &Value) -> Difference {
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

/// The number of nodes of the first tree.
fn tree_size(nodes: &[Node]) -> usize {
    let (mut size, mut missing) = (0, 1);
    while missing > 0 {
        missing = missing - 1 + nodes[size].arguments();
        size += 1;
    }
    size
}
