//! Workers: a function without the sets that it does not need, once for each way that its callers mark it.

use std::collections::VecDeque;

use frontend::typed::FunctionId;
use frontend::types::{Scheme, Type};
use frontend::{Name, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use translate::term::{Kind, Term};
use translate::{Interface, Signature, simplify};

use super::Inference;
use super::erase::{DataNames, Eraser};
use super::types::primed;
use crate::analysis::Analysis;
use crate::calls::at;
use crate::implications::{Mark, Solution};

/// A definition, and the marks of its recursive group that are taken to be on.
type Instance = (FunctionId, Vec<Mark>);

/// Asking for a worker declares it. [`Workers::define`] then writes it, and all that it calls.
pub(crate) struct Workers<'a> {
    analysis: &'a Analysis,
    pub inference: &'a Inference,
    pub interface: Interface,
    /// For each function, the name of its tightest worker. The others add a number to it.
    names: Vec<Name>,
    taken: FxHashSet<Name>,
    declared: FxHashMap<Instance, FunctionId>,
    pending: VecDeque<(FunctionId, Instance)>,
}

pub(crate) struct Worker {
    pub id: FunctionId,
    /// The function that it works for.
    pub source: FunctionId,
    pub body: Term,
}

impl<'a> Workers<'a> {
    pub(crate) fn new(analysis: &'a Analysis, inference: &'a Inference) -> Self {
        let interface = analysis.interface.clone();
        let sources = (0..analysis.pruned.roots.len() as u32).map(|id| &interface[FunctionId(id)].name);
        let mut taken = sources.clone().cloned().collect();
        let names = sources.map(|name| primed(name, &mut taken)).collect();
        Workers {
            analysis,
            inference,
            interface,
            names,
            taken,
            declared: FxHashMap::default(),
            pending: VecDeque::new(),
        }
    }

    /// The worker for deterministic arguments.
    pub(crate) fn tightest(&mut self, source: FunctionId) -> FunctionId {
        self.declare((self.analysis.root(source), Vec::new()))
    }

    /// The worker for any arguments, whose type differs from the translated one only along the spine.
    pub(crate) fn general(&mut self, source: FunctionId) -> FunctionId {
        self.declare(self.instance(self.analysis.root(source), |_| true))
    }

    /// The worker that takes anything for all arguments but `excepted`.
    pub(crate) fn general_except(&mut self, source: FunctionId, excepted: &[usize]) -> FunctionId {
        let root = self.analysis.root(source);
        let function = &self.inference.functions[at(root)];
        let mut raised = Vec::new();
        let arguments = function.ty.spine().1.into_iter().enumerate();
        arguments
            .filter(|(position, _)| !excepted.contains(position))
            .for_each(|(_, ty)| ty.collect_marks(&mut raised));
        self.declare(self.instance(root, |position| raised.contains(&function.marks[position])))
    }

    /// The type of the tightest worker, with the data types under their own names.
    pub(crate) fn tightest_type(&self, source: FunctionId) -> Type {
        let ty = &self.inference.functions[at(self.analysis.root(source))].ty;
        Eraser { names: DataNames::Original, ..eraser(self.analysis, self.inference, &Solution::default()) }
            .ty(ty)
    }

    /// A worker of `source`, as a term.
    pub(crate) fn mention(&self, worker: FunctionId, source: FunctionId, types: Vec<Type>) -> Term {
        Kind::Function { id: worker, types, arity: self.analysis.arity(source), span: Span::NONE }.into()
    }

    pub(crate) fn define(&mut self) -> Vec<Worker> {
        let (analysis, inference) = (self.analysis, self.inference);
        let mut workers = Vec::new();
        while let Some((id, (definition, assumed))) = self.pending.pop_front() {
            let solution = inference.marks.solve(&assumed);
            let eraser = eraser(analysis, inference, &solution);
            let plan = inference.functions[at(definition)].plan.as_ref().expect("inference is done");
            let body = eraser.term(plan, &mut |callee, types, marks| {
                let worker = self.declare(match marks {
                    Some(marks) => self.instance(callee, |position| eraser.is_needed(marks[position])),
                    None => (callee, assumed.clone()),
                });
                self.mention(worker, analysis.source(callee), types)
            });
            workers.push(Worker { id, source: analysis.source(definition), body: simplify(&body) });
        }
        workers
    }

    fn instance(&self, definition: FunctionId, is_needed: impl Fn(usize) -> bool) -> Instance {
        let inference = self.inference;
        let function = &inference.functions[at(definition)];
        (definition, inference.marks.assumptions(&function.marks, &function.inputs, is_needed))
    }

    fn declare(&mut self, instance: Instance) -> FunctionId {
        if let Some(&known) = self.declared.get(&instance) {
            return known;
        }
        let (definition, assumed) = &instance;
        let source = self.analysis.source(*definition);
        let mut name = self.names[at(source)].clone();
        if *definition != self.analysis.root(source) || !assumed.is_empty() {
            let mut numbered = (2..).map(|number| Name::from(format!("{name}{number}")));
            name = numbered
                .find(|it| self.taken.insert(it.clone()))
                .expect("only finitely many names are taken");
        }
        let inference = self.inference;
        let body = eraser(self.analysis, self.inference, &inference.marks.solve(assumed))
            .ty(&inference.functions[at(*definition)].ty);
        let scheme = Scheme { body, ..self.interface[source].scheme.clone() };
        let id = self.interface.declare(Signature { name, scheme });
        self.declared.insert(instance.clone(), id);
        self.pending.push_back((id, instance));
        id
    }
}

fn eraser<'a>(analysis: &'a Analysis, inference: &'a Inference, solution: &'a Solution) -> Eraser<'a> {
    Eraser { subject: analysis.subject(), marks: &inference.marks, solution, names: DataNames::Twins }
}
