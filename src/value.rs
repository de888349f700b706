//! Results as structured data.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use cumin::Cumin;
use cumin_core::results::Answer;
use frontend::Language;
use frontend::typed::Program;
use frontend::types::Type;
use frontend::value::{Node, Printer};
use salt::Salt;

/// A result, or a part of one. It displays as `cumin eval` prints it.
///
/// Values compare by their names and numbers, so those of two programs can be compared. Cloning is cheap, and no
/// operation recurses, however deep the value is.
///
/// ```
/// use cumin_toolchain::{Program, Search, Shape};
///
/// let program = Program::new("")?;
/// let value = program.results("Pair [1, 2] (Just True)", &Search::new())?.next().unwrap();
/// let Shape::Constructor { name: "Pair", fields, .. } = value.shape() else { unreachable!() };
/// let numbers: Vec<_> = fields[0].as_list().unwrap().iter().map(|item| item.as_nat()).collect();
/// assert_eq!(numbers, [Some(1), Some(2)]);
/// assert_eq!(fields[1].to_string(), "Just True");
/// # Ok::<(), cumin_toolchain::Error>(())
/// ```
#[derive(Clone)]
pub struct Value {
    whole: Arc<Whole>,
    /// The position of this part among the nodes of the whole.
    start: usize,
}

struct Whole {
    answer: Answer,
    owner: Owner,
    /// Its type, if it displays its instantiations.
    ty: Option<Type>,
    /// For each node, the position after its last argument.
    ends: Vec<usize>,
}

/// The program that knows the names.
pub(crate) enum Owner {
    Cumin(Arc<Program<Cumin>>),
    Salt(Arc<Program<Salt>>),
}

/// The outermost part of a [`Value`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape<'a> {
    /// A number.
    Nat(u64),
    /// The decimal digits of a number past `u64`.
    BigNat(String),
    /// A constructor. It is a function if it has fewer fields here than in its declaration.
    #[non_exhaustive]
    Constructor {
        /// Its name.
        name: &'a str,
        /// What it is applied to.
        fields: Vec<Value>,
    },
    /// A CuMin function with too few arguments.
    #[non_exhaustive]
    Application {
        /// The function's name.
        name: &'a str,
        /// What it is applied to.
        arguments: Vec<Value>,
    },
    /// A logic variable in a [symbolic](crate::Search::symbolic) result, numbered from 0.
    Variable(u32),
    /// A SaLT function.
    Function,
    /// A SaLT set inside a value.
    Set,
    /// A part of a [partial](crate::Search::partial) value that has no value.
    Failed,
    /// A part of a partial value that was too deep or took too long.
    GivenUp,
    /// A [flat](crate::Search::flat) normal form, as text.
    #[non_exhaustive]
    Flat {
        /// Each variable with what it is bound to.
        heap: &'a [(String, String)],
        /// The outermost constructor, applied to variables.
        value: &'a str,
    },
}

impl Value {
    pub(crate) fn new(answer: Answer, owner: Owner, ty: Option<Type>) -> Value {
        let mut whole = Whole { answer, owner, ty, ends: Vec::new() };
        let mut ends = vec![0; whole.nodes().len()];
        for (at, node) in whole.nodes().iter().enumerate().rev() {
            ends[at] = (0..node.arguments()).fold(at + 1, |argument, _| ends[argument]);
        }
        whole.ends = ends;
        Value { whole: Arc::new(whole), start: 0 }
    }

    /// Its outermost part, with the parts below that.
    pub fn shape(&self) -> Shape<'_> {
        let mut shape = self.whole.head(self.start);
        if let Shape::Constructor { fields: parts, .. } | Shape::Application { arguments: parts, .. } =
            &mut shape
        {
            let mut start = self.start + 1;
            for _ in 0..self.whole.nodes()[self.start].arguments() {
                parts.push(Value { whole: self.whole.clone(), start });
                start = self.whole.end(start);
            }
        }
        shape
    }

    /// The number, if it is one that fits.
    pub fn as_nat(&self) -> Option<u64> {
        if let Shape::Nat(number) = self.whole.head(self.start) { Some(number) } else { None }
    }

    /// The truth value, if it is `False` or `True`.
    pub fn as_bool(&self) -> Option<bool> {
        match self.shape() {
            Shape::Constructor { name: name @ ("False" | "True"), fields } if fields.is_empty() => {
                Some(name == "True")
            }
            _ => None,
        }
    }

    /// The elements, if it is a list that ends in `Nil`.
    pub fn as_list(&self) -> Option<Vec<Value>> {
        let (mut items, mut rest) = (Vec::new(), self.clone());
        loop {
            let Shape::Constructor { name, fields } = rest.shape() else { return None };
            rest = match (name, &fields[..]) {
                ("Nil", []) => return Some(items),
                ("Cons", [item, tail]) => {
                    items.push(item.clone());
                    tail.clone()
                }
                _ => return None,
            };
        }
    }

    /// In preorder, each with its number of parts.
    fn heads(&self) -> impl Iterator<Item = (Shape<'_>, u32)> {
        let whole = &*self.whole;
        (self.start..whole.end(self.start))
            .map(|at| (whole.head(at), whole.nodes().get(at).map_or(0, Node::arguments)))
    }
}

impl Whole {
    fn nodes(&self) -> &[Node] {
        match &self.answer {
            Answer::Value(value) => &value.0,
            Answer::Flat(_) => &[],
        }
    }

    fn end(&self, start: usize) -> usize {
        // A flat normal form has no nodes, and is one part.
        self.ends.get(start).copied().unwrap_or(1)
    }

    /// The shape at a node, without its parts.
    fn head(&self, at: usize) -> Shape<'_> {
        match (&self.answer, &self.owner) {
            (Answer::Flat(form), _) => Shape::Flat { heap: &form.heap, value: &form.value },
            (Answer::Value(value), Owner::Cumin(program)) => head(program, &value.0[at]),
            (Answer::Value(value), Owner::Salt(program)) => head(program, &value.0[at]),
        }
    }
}

fn head<'a, L: Language>(program: &'a Program<L>, node: &Node) -> Shape<'a> {
    match node {
        Node::Nat(number) => Shape::Nat(*number),
        Node::BigNat(number) => Shape::BigNat(number.to_string()),
        Node::Constructor { id, .. } => {
            Shape::Constructor { name: &program.data[*id].name, fields: Vec::new() }
        }
        Node::Partial { id, .. } => Shape::Application { name: &program[*id].name, arguments: Vec::new() },
        Node::Variable(number) => Shape::Variable(*number),
        Node::Function => Shape::Function,
        Node::Set => Shape::Set,
        Node::Failed => Shape::Failed,
        Node::GivenUp => Shape::GivenUp,
    }
}

fn print<L: Language>(
    program: &Program<L>,
    ty: Option<&Type>,
    value: &frontend::value::Value,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    ty.map_or_else(|| Printer::plain(program), |ty| Printer::typed(program, ty)).write(value, f)
}

/// A part of a result displays no instantiations.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Whole { answer, owner, ty, .. } = &*self.whole;
        let (value, ty) = match answer {
            Answer::Flat(form) => return form.fmt(f),
            Answer::Value(value) if self.start == 0 => (value, ty.as_ref()),
            Answer::Value(value) => {
                (&frontend::value::Value(value.0[self.start..self.whole.end(self.start)].into()), None)
            }
        };
        match owner {
            Owner::Cumin(program) => print(program, ty, value, f),
            Owner::Salt(program) => print(program, ty, value, f),
        }
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Value({self})")
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        self.heads().eq(other.heads())
    }
}

impl Eq for Value {}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        for head in self.heads() {
            head.hash(state);
        }
    }
}
