//! `Data` constraints (figure 2.3). They are settled last, when the types they rest on are known.

use rustc_hash::FxHashMap;

use super::store::Head;
use super::{Checker, Ty};
use crate::data::{DataTypes, Obstacle};
use crate::typed::FunctionId;
use crate::types::TypeKind;
use crate::{Diagnostic, Language, Name, Span, grow};

pub(super) struct Constraint {
    ty: Ty,
    span: Span,
    demand: Demand,
}

/// What needs a Data type.
pub enum Demand {
    Comparison,
    LogicVariable,
    Unknown,
    /// The constraint on this variable of the function.
    Function(FunctionId, Name),
}

/// For each type looked at, the part that keeps it from being a Data type.
type Culprits = FxHashMap<Ty, Option<Ty>>;

impl<L: Language> Checker<'_, L> {
    pub fn require_data(&mut self, ty: Ty, span: Span, demand: Demand) {
        self.constraints.push(Constraint { ty, span, demand });
    }

    pub(super) fn solve_constraints(&mut self) {
        let mut culprits = Culprits::default();
        for constraint in std::mem::take(&mut self.constraints) {
            let is_data = |checker: &mut Self, name: &Name| checker.data_variables.contains(name);
            let Some(culprit) = self.culprit(constraint.ty, &mut culprits, &mut { is_data }) else {
                continue;
            };
            match self.store.view(culprit).0.clone() {
                Head::Open if self.is_sound() => self.faults.report(self.ambiguous(&constraint)),
                Head::Open => {}
                Head::Variable(name) => self.faults.report_once(self.unconstrained(&name, &constraint), None),
                head => {
                    let error = self.not_data(&head, culprit, &constraint);
                    self.faults.report_once(error, None);
                }
            }
        }
    }

    /// Those of `variables` that a constraint rests on.
    pub(super) fn constrained_variables(&mut self, variables: &[Name]) -> Vec<Name> {
        let (mut culprits, mut needed) = (Culprits::default(), rustc_hash::FxHashSet::default());
        for at in 0..self.constraints.len() {
            self.culprit(self.constraints[at].ty, &mut culprits, &mut |_, name| {
                needed.insert(name.clone());
                true
            });
        }
        variables.iter().filter(|&name| needed.contains(name)).cloned().collect()
    }

    fn culprit(
        &mut self,
        ty: Ty,
        known: &mut Culprits,
        is_data: &mut impl FnMut(&mut Self, &Name) -> bool,
    ) -> Option<Ty> {
        let root = self.store.root(ty);
        if let Some(&culprit) = known.get(&root) {
            return culprit;
        }
        known.insert(root, None);
        let data = &self.program.data;
        let culprit = match self.store.view(root).0.clone() {
            Head::Nat | Head::Faulty => None,
            Head::Variable(name) if is_data(self, &name) => None,
            Head::Data(name)
                if let Some(condition) = data.find(&name).and_then(|id| data[id].data_condition.as_ref()) =>
            {
                condition.iter().find_map(|&at| {
                    let argument = self.store.view(root).1[at];
                    grow(|| self.culprit(argument, known, is_data))
                })
            }
            _ => Some(root),
        };
        known.insert(root, culprit);
        culprit
    }

    fn need(&self, demand: &Demand) -> String {
        match demand {
            Demand::Comparison => "`==` compares only values of a Data type".into(),
            Demand::LogicVariable => "a logic variable must have a Data type".into(),
            Demand::Unknown => "`unknown` lists only the values of a Data type".into(),
            Demand::Function(id, variable) => {
                format!("`{}` needs a Data type for its `{variable}`", self.program[*id].name)
            }
        }
    }

    fn ambiguous(&self, Constraint { span, demand, .. }: &Constraint) -> Diagnostic {
        let example = match demand {
            Demand::Function(id, _) => {
                let function = &self.program[*id];
                format!("{}<:{}:>", function.name, vec!["Nat"; function.scheme.variables.len()].join(", "))
            }
            Demand::Unknown => "unknown<:Nat:>".into(),
            Demand::Comparison | Demand::LogicVariable => "Nil<:Nat:> == Nil".into(),
        };
        Diagnostic::error("nothing says which Data type is meant here")
            .at(*span, self.need(demand))
            .example("add an annotation that gives the type, such as", &example)
    }

    fn unconstrained(&self, name: &Name, Constraint { span, demand, .. }: &Constraint) -> Diagnostic {
        Diagnostic::error(format!("`{name}` may stand for a type that is not a Data type"))
            .at(*span, self.need(demand))
            .help(format!("add the constraint `Data {name} =>` to the signature, before the type"))
    }

    fn not_data(
        &mut self,
        head: &Head,
        culprit: Ty,
        Constraint { ty, span, demand }: &Constraint,
    ) -> Diagnostic {
        let [whole, part] = self.store.show([*ty, culprit], &self.variables);
        let mut error =
            Diagnostic::error(format!("`{whole}` is not a Data type")).at(*span, self.need(demand));
        if whole != part {
            error = error.help(format!("its values can hold values of the type `{part}`"));
        }
        let error = match head {
            Head::Data(name) => trace_obstacles(error, name, &self.program.data),
            _ => error,
        };
        let others = if L::DIALECT == crate::Dialect::Salt { "functions or sets" } else { "functions" };
        error.help(format!("a Data type is built from numbers and constructors alone, without {others}"))
    }
}

/// Points at each field on the way from the data type `name` to the function or set inside it.
fn trace_obstacles(mut error: Diagnostic, name: &Name, data: &DataTypes) -> Diagnostic {
    const FIRST_SHOWN: usize = 5;
    let obstacle = |name: &Name| data.obstacles.get(&data.find(name)?);
    let next = |previous: &&Obstacle| match previous.culprit.kind() {
        TypeKind::Data(name, _) => obstacle(name),
        _ => None,
    };
    for (index, Obstacle { constructor, field, culprit }) in
        std::iter::successors(obstacle(name), next).enumerate()
    {
        let held = match culprit.kind() {
            TypeKind::Data(name, _) if index < FIRST_SHOWN => format!("a value of the type `{name}`"),
            TypeKind::Data(..) => continue,
            TypeKind::Set(_) => "a set".into(),
            _ => "a function".into(),
        };
        let (owner, constructor) = (&data[constructor.data].name, &data[*constructor].name);
        error = error.also(*field, format!("in `{owner}`, the constructor `{constructor}` holds {held}"));
    }
    error
}
