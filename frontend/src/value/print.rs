//! Prints a value as an expression on one line, without recursion.

use std::fmt::{self, Write};

use super::{Node, Value};
use crate::Language;
use crate::data::ConstructorId;
use crate::typed::Program;
use crate::types::{Type, TypeKind};

/// Prints the values of one program. To interrupt it, let the writer fail.
pub struct Printer<'p, L: Language> {
    program: &'p Program<L>,
    list: Option<ListConstructors>,
    /// The type of the values, if their instantiations are printed.
    ty: Option<Type>,
}

#[derive(Clone, Copy)]
struct ListConstructors {
    nil: ConstructorId,
    cons: ConstructorId,
}

/// What remains to be written. Each that stands for a node takes the next one of the value.
enum Pending {
    Whole(Option<Type>),
    Argument(Option<Type>),
    /// The rest of a list in brackets, with the type of its elements.
    Tail(Option<Type>),
    Parenthesis,
}

impl<'p, L: Language> Printer<'p, L> {
    /// Prints `Just [1]`.
    pub fn plain(program: &'p Program<L>) -> Self {
        Printer { program, list: ListConstructors::of(program), ty: None }
    }

    /// Prints `Just<:List Nat:> [1]<:Nat:>`, for values of type `ty` whose instantiations were kept.
    pub fn typed(program: &'p Program<L>, ty: &Type) -> Self {
        // What is listed of a SaLT set are its elements.
        let ty = if let TypeKind::Set(element) = ty.kind() { element } else { ty };
        Printer { ty: Some(ty.clone()), ..Printer::plain(program) }
    }

    pub fn text(&self, value: &Value) -> String {
        let mut text = String::new();
        self.write(value, &mut text).expect("a string takes any text");
        text
    }

    pub fn write(&self, value: &Value, out: &mut impl Write) -> fmt::Result {
        let open_ended = self.open_ended_lists(value);
        let mut nodes = value.0.iter().enumerate();
        let mut next = || nodes.next().ok_or(fmt::Error);
        let mut pending = vec![Pending::Whole(self.ty.clone())];
        while let Some(task) = pending.pop() {
            let is_argument = matches!(task, Pending::Argument(_));
            match task {
                Pending::Parenthesis => out.write_char(')')?,
                Pending::Tail(element) => continue_list(next()?.1, ", ", element, &mut pending, out)?,
                Pending::Whole(ty) | Pending::Argument(ty) => {
                    let (index, node) = next()?;
                    if is_argument {
                        out.write_char(' ')?;
                    }
                    if self.is_list(node) && open_ended.get(index) != Some(&true) {
                        out.write_char('[')?;
                        let element = ty.and_then(|list| data_arguments(&list).first().cloned());
                        continue_list(node, "", element, &mut pending, out)?;
                        continue;
                    }
                    if is_argument && node.arguments() > 0 {
                        out.write_char('(')?;
                        pending.push(Pending::Parenthesis);
                    }
                    self.write_head(node, out)?;
                    let types = ty.map_or(Ok(Vec::new()), |ty| self.instantiate(node, &ty, out))?;
                    let arguments = (0..node.arguments() as usize).rev();
                    pending.extend(arguments.map(|index| Pending::Argument(types.get(index).cloned())));
                }
            }
        }
        Ok(())
    }

    fn write_head(&self, node: &Node, out: &mut impl Write) -> fmt::Result {
        match node {
            Node::Nat(number) => write!(out, "{number}"),
            Node::BigNat(number) => write!(out, "{number}"),
            Node::Constructor { id, .. } => out.write_str(&self.program.data[*id].name),
            Node::Partial { id, .. } => out.write_str(&self.program[*id].name),
            Node::Variable(number) => {
                write!(out, "_{}", char::from(b'a' + (number % 26) as u8))?;
                if *number < 26 { Ok(()) } else { write!(out, "{}", number / 26) }
            }
            Node::Function => out.write_str("<function>"),
            Node::Set => out.write_str("<set>"),
            Node::Failed => out.write_str("failed"),
            Node::GivenUp => out.write_str("..."),
        }
    }

    /// Writes the instantiation of a node of type `ty`, and returns the types of its arguments.
    fn instantiate(&self, node: &Node, ty: &Type, out: &mut impl Write) -> Result<Vec<Type>, fmt::Error> {
        match node {
            Node::Constructor { id, .. } => {
                let instantiation = data_arguments(ty);
                write_instantiation(out, instantiation)?;
                Ok(self.program.data.field_types(*id, instantiation))
            }
            Node::Partial { id, instantiation, .. } => {
                write_instantiation(out, instantiation)?;
                let mut parameters = Vec::new();
                let mut rest = &self.program[*id].scheme.instantiate(instantiation);
                while let TypeKind::Function(parameter, result) = rest.kind() {
                    parameters.push(parameter.clone());
                    rest = result;
                }
                Ok(parameters)
            }
            Node::Failed => write_instantiation(out, std::slice::from_ref(ty)).map(|()| Vec::new()),
            _ => Ok(Vec::new()),
        }
    }

    fn is_list(&self, node: &Node) -> bool {
        match (node, self.list) {
            (Node::Constructor { id, arguments: 0 }, Some(list)) => *id == list.nil,
            (Node::Constructor { id, arguments: 2 }, Some(list)) => *id == list.cons,
            _ => false,
        }
    }

    /// For each node, whether it is a list whose spine is not whole, and so has no form in brackets.
    /// Empty if every part of the value is known.
    fn open_ended_lists(&self, value: &Value) -> Vec<bool> {
        let is_open = |node: &Node| matches!(node, Node::Variable(_) | Node::Failed | Node::GivenUp);
        if !value.0.iter().any(is_open) {
            return Vec::new();
        }
        let mut open_ended = vec![false; value.0.len()];
        // Going backwards, the arguments of a node are on top, with the last one lowest.
        let mut trees = Vec::new();
        for (index, node) in value.0.iter().enumerate().rev() {
            let last_argument = trees.drain(trees.len() - node.arguments() as usize..).next();
            open_ended[index] = is_open(node) || self.is_list(node) && last_argument == Some(true);
            trees.push(open_ended[index]);
        }
        open_ended
    }
}

impl ListConstructors {
    /// `None` where a program without a prelude has no `List`, or means something else by it.
    fn of<L: Language>(program: &Program<L>) -> Option<Self> {
        let data = &program.data;
        let (nil, cons) = (data.find_constructor("Nil")?, data.find_constructor("Cons")?);
        data.has_standard_list().then_some(ListConstructors { nil, cons })
    }
}

/// Goes on inside brackets, at a `Cons` or at the `Nil`.
fn continue_list(
    node: &Node,
    separator: &str,
    element: Option<Type>,
    pending: &mut Vec<Pending>,
    out: &mut impl Write,
) -> fmt::Result {
    if node.arguments() == 0 {
        out.write_char(']')?;
        return write_instantiation(out, element.as_slice());
    }
    pending.extend([Pending::Tail(element.clone()), Pending::Whole(element)]);
    out.write_str(separator)
}

/// The arguments of the data type that a constructor of type `ty` makes, once it is fully applied.
fn data_arguments(mut ty: &Type) -> &[Type] {
    loop {
        match ty.kind() {
            TypeKind::Function(_, result) => ty = result,
            TypeKind::Data(_, arguments) => return arguments,
            _ => return &[],
        }
    }
}

/// Writes `<:s, t:>`, or nothing if there are no types.
pub fn write_instantiation(out: &mut impl Write, types: &[Type]) -> fmt::Result {
    for (index, ty) in types.iter().enumerate() {
        write!(out, "{}{ty}", if index == 0 { "<:" } else { ", " })?;
    }
    if types.is_empty() { Ok(()) } else { out.write_str(":>") }
}
