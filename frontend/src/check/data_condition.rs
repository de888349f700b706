//! Which data types are Data types, and on what condition: the fixpoint of section 2.5.4.
//!
//! Each type starts as a Data type without conditions and gains those that its fields call for. Types are visited
//! after the ones they use, and again only if one of those changes.

use std::collections::BTreeSet;

use petgraph::Direction::Incoming;
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::FxHashMap;

use crate::data::{ConstructorId, DataId, DataTypes, Obstacle};
use crate::syntax::DataDeclaration;
use crate::types::{Type, TypeKind};

pub(super) fn infer(data: &mut DataTypes, added: &[(DataId, &DataDeclaration)]) {
    let declarations: FxHashMap<_, _> = added.iter().copied().collect();
    let mut uses = DiGraphMap::<DataId, (), rustc_hash::FxBuildHasher>::default();
    for &(id, _) in added {
        uses.add_node(id);
        for used in mentioned(data, id).into_iter().filter(|used| declarations.contains_key(used)) {
            uses.add_edge(id, used, ());
        }
    }
    let order: Vec<_> = kosaraju_scc(&uses).into_iter().flatten().collect();
    let ranks: FxHashMap<_, _> = order.iter().copied().zip(0..).collect();
    let mut waiting: BTreeSet<usize> = (0..order.len()).collect();
    while let Some(id) = waiting.pop_first().map(|rank| order[rank]) {
        // An obstacle stays as it was found, so that following obstacles never leads in a circle.
        if data[id].data_condition.is_none() {
            continue;
        }
        let condition = condition(data, id, declarations[&id]);
        let condition = condition.map_err(|obstacle| data.obstacles.insert(id, obstacle)).ok();
        if condition != data[id].data_condition {
            data.get_mut(id).data_condition = condition;
            waiting.extend(uses.neighbors_directed(id, Incoming).map(|user| ranks[&user]));
        }
    }
}

fn mentioned(data: &DataTypes, id: DataId) -> Vec<DataId> {
    let mut stack: Vec<_> =
        data[id].constructors.iter().flat_map(|constructor| &constructor.fields).collect();
    let mut found = Vec::new();
    while let Some(ty) = stack.pop() {
        if let TypeKind::Data(name, arguments) = ty.kind() {
            found.extend(data.find(name));
            stack.extend(arguments);
        }
    }
    found
}

/// The parameters of `id` that must be Data types, by what is known of all types so far.
fn condition(data: &DataTypes, id: DataId, declaration: &DataDeclaration) -> Result<Vec<usize>, Obstacle> {
    let mut needed = BTreeSet::new();
    for (tag, (constructor, (_, written))) in
        (0..).zip(data[id].constructors.iter().zip(&declaration.constructors))
    {
        for (field, written) in constructor.fields.iter().zip(written) {
            require(data, id, field, &mut needed).map_err(|culprit| Obstacle {
                constructor: ConstructorId { data: id, tag },
                field: written.span,
                culprit: culprit.clone(),
            })?;
        }
    }
    Ok(needed.into_iter().collect())
}

/// Adds the parameters of `owner` that make `field` a Data type, or finds the part of it that never is one.
fn require<'a>(
    data: &DataTypes,
    owner: DataId,
    field: &'a Type,
    needed: &mut BTreeSet<usize>,
) -> Result<(), &'a Type> {
    let mut stack = vec![field];
    while let Some(ty) = stack.pop() {
        match ty.kind() {
            TypeKind::Nat => {}
            TypeKind::Variable(name) => {
                needed.extend(data[owner].parameters.iter().position(|it| it == name))
            }
            TypeKind::Function(..) | TypeKind::Set(_) => return Err(ty),
            TypeKind::Data(name, arguments) => {
                let condition = data.find(name).and_then(|id| data[id].data_condition.as_ref()).ok_or(ty)?;
                stack.extend(condition.iter().map(|&at| &arguments[at]));
            }
        }
    }
    Ok(())
}
