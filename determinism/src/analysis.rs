//! Takes a program through the phases: translate, simplify, settle, prune, and infer the sets.

use cumin::Cumin;
use frontend::typed::{Expr, FunctionId, Program};
use frontend::types::Scheme;
use translate::{Interface, Signature, simplify, translate_expression, translate_function};

use crate::calls::at;
use crate::marks::{Inference, Subject, Twins};
use crate::prune::{Pruned, prune};
use crate::settle::{Settled, settle};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// A witness need only mean the same as its source, and failing means the same as looping.
    Verdicts,
    /// The result is run, so it may not loop where its source fails. Equations are therefore left to the machine: to
    /// compute a guess from one would evaluate its other side earlier than the source does.
    Tightening,
}

impl Purpose {
    /// A function gets a worker for each subset of the marks that its callers choose. Past this many marks, they
    /// are all on or all off. Verdicts lose precision that way, and tightening only speed.
    pub(crate) fn most_independent_marks(self) -> usize {
        match self {
            Purpose::Verdicts => 10,
            Purpose::Tightening => 4,
        }
    }
}

/// A *source* is a function of the interface; a *definition* is one of its pruned copies.
pub(crate) struct Analysis {
    pub interface: Interface,
    twins: Twins,
    pub pruned: Pruned,
    pub inference: Inference,
    pub settled: Settled,
    purpose: Purpose,
    /// The number of parameters of each function of the program.
    arities: Vec<usize>,
}

impl Analysis {
    /// Each expression is analysed as one more function. The id of the first is [`goal_id`].
    pub(crate) fn of(program: &Program<Cumin>, goals: &[&Expr<Cumin>], purpose: Purpose) -> Analysis {
        let mut interface = Interface::of(program);
        let translations = program.functions.iter().map(|function| translate_function(&interface, function));
        let mut bodies: Vec<_> = translations.map(|term| simplify(&term)).collect();
        for goal in goals {
            bodies.push(simplify(&translate_expression(&interface, goal)));
            let scheme =
                interface.scheme(&Scheme { variables: Vec::new(), data: Vec::new(), body: goal.ty.clone() });
            interface.declare(Signature { name: interface.unused_name("it"), scheme });
        }
        let settled = settle(&mut interface, &mut bodies, purpose);
        let twins = Twins::declare(&mut interface);
        let pruned = prune(&interface, &twins, &bodies);
        let inference = Inference::of(Subject {
            interface: &interface,
            twins: &twins,
            definitions: &pruned.definitions,
            purpose,
        });
        let arities = program.functions.iter().map(|function| function.parameters.len()).collect();
        Analysis { interface, twins, pruned, inference, settled, purpose, arities }
    }

    pub(crate) fn subject(&self) -> Subject<'_> {
        Subject {
            interface: &self.interface,
            twins: &self.twins,
            definitions: &self.pruned.definitions,
            purpose: self.purpose,
        }
    }

    /// The definition that serves any caller of a source.
    pub(crate) fn root(&self, source: FunctionId) -> FunctionId {
        self.pruned.roots[at(source)]
    }

    pub(crate) fn source(&self, definition: FunctionId) -> FunctionId {
        self.pruned.definitions[at(definition)].source
    }

    pub(crate) fn arity(&self, source: FunctionId) -> usize {
        self.arities.get(at(source)).copied().unwrap_or(0)
    }
}

pub(crate) fn goal_id(program: &Program<Cumin>) -> FunctionId {
    FunctionId(program.functions.len() as u32)
}
