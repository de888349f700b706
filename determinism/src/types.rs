//! Small questions about types.

use frontend::data::DataTypes;
use frontend::grow;
use frontend::types::{Type, TypeKind};

/// Whether the type has at most so many names and arrows. Its parts may be shared, so it may be huge.
pub(crate) fn has_at_most(ty: &Type, size: usize) -> bool {
    let mut pending = vec![ty];
    for _ in 0..size {
        match pending.pop().map(Type::kind) {
            None => return true,
            Some(TypeKind::Data(_, arguments)) => pending.extend(arguments),
            Some(TypeKind::Function(argument, result)) => pending.extend([argument, result]),
            Some(_) => {}
        }
    }
    false
}

/// The arguments and the final result of a type.
pub(crate) fn split_arrows(mut ty: &Type) -> (Vec<Type>, &Type) {
    let mut parameters = Vec::new();
    while let TypeKind::Function(parameter, result) = ty.kind() {
        parameters.push(parameter.clone());
        ty = result;
    }
    (parameters, ty)
}

/// A type variable holds none: nothing can be done with its values but to pass them on.
pub(crate) fn holds_functions(data: &DataTypes, ty: &Type) -> bool {
    match ty.kind() {
        TypeKind::Variable(_) | TypeKind::Nat => false,
        TypeKind::Function(..) | TypeKind::Set(_) => true,
        TypeKind::Data(name, arguments) => {
            data.find(name).is_none_or(|id| data[id].data_condition.is_none())
                || arguments.iter().any(|argument| grow(|| holds_functions(data, argument)))
        }
    }
}
