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
use rustc_hash::FxHashSet;
use translate::Interface;

pub(crate) use self::erase::convert;
use self::infer::{Plan, Typer};
pub(crate) use self::types::Twins;
use self::types::{Marked, each_part};
pub(crate) use self::workers::Workers;
use crate::calls::{at, components};
use crate::implications::{Implications, Mark, Summary};
use crate::prune::Definition;

/// The program whose sets are inferred.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub interface: &'a Interface,
    pub twins: &'a Twins,
    pub definitions: &'a [Definition],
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

impl Inference {
    pub(crate) fn of(subject: Subject) -> Inference {
        let mut marks = Implications::default();
        let ids = (0..subject.definitions.len() as u32).map(FunctionId);
        let functions = ids.map(|id| {
            let ty = subject.mark(&subject.scheme(id).body, (&[], &[]), &mut || marks.fresh());
            let mut marks = Vec::new();
            ty.collect_marks(&mut marks);
            let spine: FxHashSet<_> = ty.spine().0.into_iter().collect();
            let inputs = (0..marks.len()).filter(|&position| !spine.contains(&marks[position])).collect();
            Inferred { ty, marks, inputs, summary: Summary::default(), plan: None }
        });
        let mut inference = Inference { functions: functions.collect(), marks };
        for members in components(subject.definitions.iter().map(|definition| &definition.body)) {
            inference.component(subject, &members);
        }
        inference
    }

    fn component(&mut self, subject: Subject, members: &[FunctionId]) {
        let group = &members.iter().copied().collect();
        let (needed, singleton) = (self.marks.fresh(), self.marks.fresh());
        for &id in members {
            let ty = self.functions[at(id)].ty.clone();
            let mut typer =
                Typer { subject, inference: self, group, needed, singleton, variables: Vec::new() };
            self.functions[at(id)].plan = Some(typer.check(&subject.definitions[at(id)].body, &ty));
        }
        self.marks.establish(&[needed]);
        for &id in members {
            let function = &mut self.functions[at(id)];
            function.summary = self.marks.summarise(&function.marks, &function.inputs);
        }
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

    /// Whether it needs no set anywhere in its type, and its results need none whatever its arguments are.
    pub(crate) fn is_free_of_sets(&self, id: FunctionId) -> bool {
        self.functions[at(id)].summary.always.is_empty() && self.needs(id).depends_on.is_empty()
    }
}

pub(crate) fn count_sets(ty: &Type) -> usize {
    let mut sets = 0;
    each_part(ty, &mut |part| sets += usize::from(matches!(part, TypeKind::Set(_))));
    sets
}
