//! Turns the machine's answers into the program's values.

use frontend::grow;
use frontend::types::{Type, TypeKind};
use frontend::value::{Node, Value};
use machine::Answer;
use search::Instantiations;

use crate::symbols::{ConstructorMeaning, FunctionMeaning, Input, Symbols, TypeHead};

type Nodes = std::vec::IntoIter<machine::Node>;

pub(crate) fn read(answer: Answer, symbols: &Symbols) -> Value {
    let mut value = Vec::with_capacity(answer.len());
    let mut nodes = answer.into_iter();
    while let Some(node) = nodes.next() {
        value.push(match node {
            machine::Node::Nat(number) => Node::Nat(number),
            machine::Node::Big(number) => Node::BigNat(number),
            machine::Node::Variable(number) => Node::Variable(number),
            machine::Node::Failed => Node::Failed,
            machine::Node::GivenUp => Node::GivenUp,
            machine::Node::Constructor { constructor, arguments } => {
                match symbols.constructor_meanings[&constructor] {
                    ConstructorMeaning::Data(id) => Node::Constructor { id, arguments },
                    ConstructorMeaning::Type(_) => unreachable!("descriptors are read with their function"),
                }
            }
            machine::Node::Partial { function, arguments, missing } => {
                match &symbols.function_meanings[&function] {
                    &FunctionMeaning::Named { id, descriptors, instantiations } => {
                        let mut types: Vec<Type> =
                            (0..descriptors).map(|_| read_type(&mut nodes, symbols)).collect();
                        if instantiations == Instantiations::Erased {
                            types.clear();
                        }
                        Node::Partial {
                            id,
                            instantiation: types.into(),
                            arguments: arguments - descriptors as u32,
                        }
                    }
                    &FunctionMeaning::Constructor(id) => Node::Constructor { id, arguments },
                    FunctionMeaning::Opaque(inputs) => match inputs[inputs.len() - missing as usize] {
                        Input::Argument => Node::Function,
                        Input::Draw => Node::Set,
                    },
                }
            }
        });
    }
    Value(value)
}

fn read_type(nodes: &mut Nodes, symbols: &Symbols) -> Type {
    // A descriptor is made of constructors, unless it lies too deep in a partial value.
    let Some(machine::Node::Constructor { constructor, .. }) = nodes.next() else { return Type::nat() };
    let head = &symbols.constructor_meanings[&constructor];
    let mut argument = || grow(|| read_type(nodes, symbols));
    match head {
        ConstructorMeaning::Type(TypeHead::Data(name, arity)) => {
            Type::new(TypeKind::Data(name.clone(), (0..*arity).map(|_| argument()).collect()))
        }
        ConstructorMeaning::Type(TypeHead::Function) => Type::function(argument(), argument()),
        ConstructorMeaning::Type(TypeHead::Set) => Type::set(argument()),
        // Where instantiations are kept, nothing is erased.
        _ => Type::nat(),
    }
}
