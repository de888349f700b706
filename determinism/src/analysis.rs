//! Takes a program through the phases: translate, simplify, settle, prune, and infer the sets.

use cumin::Cumin;
use frontend::typed::{Expr, FunctionId, Program};
use frontend::types::Scheme;
use translate::{Interface, Signature, simplify, translate_expression, translate_function};

use crate::calls::at;
use crate::marks::{Inference, Subject, Twins};
use crate::prune::{Pruned, prune};
use crate::settle::{Sums, settle};

/// A *source* is a function of the interface; a *definition* is one of its pruned copies.
pub(crate) struct Analysis {
    pub interface: Interface,
    twins: Twins,
    pub pruned: Pruned,
    pub inference: Inference,
    /// The number of parameters of each function of the program.
    arities: Vec<usize>,
}

impl Analysis {
    /// An expression is analysed as one more function, whose id is [`goal_id`].
    pub(crate) fn of(program: &Program<Cumin>, goal: Option<&Expr<Cumin>>, sums: Sums) -> Analysis {
        let mut interface = Interface::of(program);
        let translations = program.functions.iter().map(|function| translate_function(&interface, function));
        let mut bodies: Vec<_> = translations.map(|term| simplify(&term)).collect();
        if let Some(goal) = goal {
            bodies.push(simplify(&translate_expression(&interface, goal)));
            let scheme =
                interface.scheme(&Scheme { variables: Vec::new(), data: Vec::new(), body: goal.ty.clone() });
            interface.declare(Signature { name: interface.unused_name("it"), scheme });
        }
        settle(&mut interface, &mut bodies, sums);
        let twins = Twins::declare(&mut interface);
        let pruned = prune(&interface, &twins, &bodies);
        let inference =
            Inference::of(Subject { interface: &interface, twins: &twins, definitions: &pruned.definitions });
        let arities = program.functions.iter().map(|function| function.parameters.len()).collect();
        Analysis { interface, twins, pruned, inference, arities }
    }

    pub(crate) fn subject(&self) -> Subject<'_> {
        Subject { interface: &self.interface, twins: &self.twins, definitions: &self.pruned.definitions }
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
