//! Set inference: the least marks for every function, over the call graph's components.
//!
//! A component is solved once. What its bodies imply about the marks of their types is kept as a summary, and
//! each call outside the component works on a fresh copy of that.

mod erase;
mod infer;
mod types;
mod workers;

use frontend::Name;
use frontend::typed::FunctionId;
use frontend::types::{Scheme, Type, TypeKind};
use rustc_hash::{FxHashMap, FxHashSet};
use translate::Interface;

pub(crate) use self::erase::convert;
use self::infer::{Plan, Step, Typer};
pub(crate) use self::types::Twins;
use self::types::{Marked, each_part};
pub(crate) use self::workers::Workers;
use crate::analysis::Purpose;
use crate::calls::{at, components};
use crate::implications::{Implications, Mark, Summary};
use crate::prune::Definition;

/// The program whose sets are inferred.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub interface: &'a Interface,
    pub twins: &'a Twins,
    pub definitions: &'a [Definition],
    pub purpose: Purpose,
}

impl<'a> Subject<'a> {
    fn scheme(self, id: FunctionId) -> &'a Scheme {
        &self.interface[self.definitions[at(id)].source].scheme
    }

    fn mark(self, ty: &Type, substitution: (&[Name], &[Marked]), next: &mut dyn FnMut() -> Mark) -> Marked {
        self.twins.mark(self.interface, ty, substitution, next)
    }
}

pub(crate) struct Inference {
    marks: Implications,
    functions: Vec<Inferred>,
}

struct Inferred {
    ty: Marked,
    /// Those of `ty`, in preorder.
    marks: Vec<Mark>,
    /// The positions of the marks off the spine, which are for a caller to choose.
    inputs: Vec<usize>,
    summary: Summary,
    plan: Option<Plan>,
}

/// The sets that a function needs around itself and its results.
pub(crate) struct Needs {
    /// Whether it needs the outermost set, and the one after each arrow, given deterministic arguments.
    pub spine: Vec<bool>,
    /// The arguments, from 0, in which a function with sets would make it need more.
    pub depends_on: Vec<usize>,
}

/// That the set around the body of a function is a singleton, as the prover has shown.
pub(crate) struct Axiom {
    pub arity: usize,
    /// The arguments, from 0, whose functions the proof takes to be deterministic.
    pub depends_on: Vec<usize>,
}

/// By the functions of the interface.
pub(crate) type Axioms = FxHashMap<FunctionId, Axiom>;

impl Inferred {
    fn declare(subject: Subject, id: FunctionId, implications: &mut Implications) -> Inferred {
        let ty = subject.mark(&subject.scheme(id).body, (&[], &[]), &mut || implications.fresh());
        let mut marks = Vec::new();
        ty.collect_marks(&mut marks);
        let spine: FxHashSet<_> = ty.spine().0.into_iter().collect();
        let inputs = (0..marks.len()).filter(|&position| !spine.contains(&marks[position])).collect();
        Inferred { ty, marks, inputs, summary: Summary::default(), plan: None }
    }
}

impl Inference {
    pub(crate) fn of(subject: Subject) -> Inference {
        let mut inference = Inference::declare(subject);
        for members in components(subject.definitions.iter().map(|definition| &definition.body)) {
            inference.infer(subject, &members, &Axioms::default());
        }
        inference
    }

    /// Nothing is inferred yet.
    pub(crate) fn declare(subject: Subject) -> Inference {
        let mut marks = Implications::default();
        let ids = (0..subject.definitions.len() as u32).map(FunctionId);
        Inference { functions: ids.map(|id| Inferred::declare(subject, id, &mut marks)).collect(), marks }
    }

    /// Solves a component whose callees are solved. It may be solved again with more axioms, until it is called.
    pub(crate) fn infer(&mut self, subject: Subject, members: &[FunctionId], axioms: &Axioms) {
        for &id in members {
            if self.functions[at(id)].plan.is_some() {
                self.functions[at(id)] = Inferred::declare(subject, id, &mut self.marks);
            }
        }
        let group = &members.iter().copied().collect();
        let (needed, singleton) = (self.marks.fresh(), self.marks.fresh());
        for &id in members {
            let (ty, definition) = (self.functions[at(id)].ty.clone(), &subject.definitions[at(id)]);
            let axiom = axioms.get(&definition.source);
            let expected = axiom.map_or_else(|| ty.clone(), |axiom| self.assume(axiom, &ty));
            let mut typer =
                Typer { subject, inference: self, group, needed, singleton, variables: Vec::new() };
            let plan = typer.check(&definition.body, &expected);
            // A proved function has no body without the set, but its callers can be checked against its type.
            self.functions[at(id)].plan = Some(if axiom.is_some() { Step::Failed(ty).into() } else { plan });
        }
        self.marks.establish(&[needed]);
        for &id in members {
            let function = &mut self.functions[at(id)];
            function.summary = self.marks.summarise(&function.marks, &function.inputs);
        }
    }

    /// Makes the set around the body depend on what the axiom says. Returns the type that the body is held to.
    fn assume(&mut self, axiom: &Axiom, ty: &Marked) -> Marked {
        let (spine, arguments) = ty.spine();
        let mut causes = Vec::new();
        axiom.depends_on.iter().for_each(|&position| arguments[position].collect_marks(&mut causes));
        causes.into_iter().for_each(|cause| self.marks.imply(cause, spine[axiom.arity]));
        ty.with_spine_mark(spine[axiom.arity], self.marks.fresh())
    }

    pub(crate) fn needs(&self, id: FunctionId) -> Needs {
        let (spine, arguments) = self.functions[at(id)].ty.spine();
        let matters = |&position: &usize| {
            let mut marks = Vec::new();
            arguments[position].collect_marks(&mut marks);
            let solution = self.marks.solve(&marks);
            spine.iter().any(|&mark| self.marks.is_on(mark, &solution) && !self.marks.is_always(mark))
        };
        Needs {
            depends_on: (0..arguments.len()).filter(matters).collect(),
            spine: spine.iter().map(|&mark| self.marks.is_always(mark)).collect(),
        }
    }

    /// Whether it needs no set anywhere in its type, as long as its arguments need none.
    pub(crate) fn keeps_tame(&self, id: FunctionId) -> bool {
        self.functions[at(id)].summary.always.is_empty()
    }

    /// Whether it needs a set other than those around itself and its results.
    pub(crate) fn hands_out_sets(&self, id: FunctionId) -> bool {
        let Inferred { summary, inputs, .. } = &self.functions[at(id)];
        summary.always.iter().any(|position| inputs.contains(position))
    }

    /// Whether it needs no set anywhere in its type, and its results need none whatever its arguments are.
    pub(crate) fn is_free_of_sets(&self, id: FunctionId) -> bool {
        self.keeps_tame(id) && self.needs(id).depends_on.is_empty()
    }
}

pub(crate) fn count_sets(ty: &Type) -> usize {
    let mut sets = 0;
    each_part(ty, &mut |part| sets += usize::from(matches!(part, TypeKind::Set(_))));
    sets
}
