//! Finds out which parts of which values may be evaluated (a usage analysis). A set is treated like its element.
//!
//! Each place that a value goes to is a [`Slot`], with a mark that is on if the value may be evaluated there, and a
//! [`Shape`] with a slot for each of its parts. A body yields implications between marks, against the flow of values:
//!
//! ```text
//! first = \n -> coin >>= \c -> fst (Pair n c)
//!
//! the result of first is used  =>  the result of fst is
//! the result of fst is used    =>  its argument is, and field 1 of its argument    (the summary of fst)
//! field 1 of the pair is used  =>  n is
//! field 2 of the pair is used  =>  c is
//! ```
//!
//! Nothing turns on the mark of field 2. So `c` is unused, and the draw from `coin` can go.
//!
//! A recursive group is solved once, and what it implies about the marks of its own shape is kept as a summary. A
//! call from outside works on a copy of that, so one caller that uses everything does not spoil another.

use frontend::data::{ConstructorId, DataTypes};
use frontend::grow;
use frontend::typed::FunctionId;
use frontend::types::{Type, TypeKind};
use rustc_hash::FxHashMap;
use translate::Interface;
use translate::term::{Alternative, Kind, Term};

use super::shapes::{Outline, Part, Shape, Shapes, Slot};
use crate::calls::at;
use crate::implications::{Mark, Summary};

/// In a larger recursive group, all that a function returns counts as used. This keeps the work linear.
const LARGEST_SPECIALISED_GROUP: usize = 16;

/// A place in a body at which its copies may differ: a `>>=`, or the name of a top-level function.
pub(super) enum Site {
    /// It can go unless `used` is on.
    Draw {
        used: Mark,
    },
    /// `marks` copy those of the callee's outline.
    Call {
        callee: FunctionId,
        marks: Vec<Mark>,
    },
    RecursiveCall,
}

#[derive(Default)]
pub(super) struct FunctionUsage {
    /// The shape of the function, to be copied at each call.
    pub outline: Outline,
    /// Which of the outline's marks imply which.
    summary: Summary,
    /// In preorder.
    pub sites: Vec<Site>,
}

pub(super) struct Usage {
    pub shapes: Shapes,
    pub functions: Vec<FunctionUsage>,
}

impl Usage {
    pub(super) fn infer(interface: &Interface, bodies: &[Term], components: &[Vec<FunctionId>]) -> Usage {
        let functions = bodies.iter().map(|_| FunctionUsage::default()).collect();
        let mut usage = Usage { shapes: Shapes::default(), functions };
        for component in components {
            usage.component(interface, bodies, component);
        }
        usage
    }

    fn component(&mut self, interface: &Interface, bodies: &[Term], members: &[FunctionId]) {
        let group: FxHashMap<_, _> = members.iter().map(|&id| (id, self.shapes.fresh())).collect();
        let used = self.shapes.marks.fresh();
        for &id in members {
            let mut constraints = Constraints {
                usage: self,
                data: &interface.data,
                group: &group,
                variables: Vec::new(),
                sites: Vec::new(),
            };
            constraints.term(&bodies[at(id)], Slot { used, shape: group[&id] });
            self.functions[at(id)].sites = constraints.sites;
            self.use_results(group[&id], arrows(&interface[id].scheme.body), used);
        }
        self.summarise(members, &group, used);
    }

    /// Nothing can be done with a function but to call it, so if it is used, then so is its result.
    fn use_results(&mut self, mut function: Shape, arrows: usize, used: Mark) {
        for _ in 0..arrows {
            let result = self.shapes.part(function, Part::Result);
            self.shapes.marks.imply(used, result.used);
            function = result.shape;
        }
    }

    /// `used` is the mark that says that the group is called at all.
    fn summarise(&mut self, members: &[FunctionId], group: &FxHashMap<FunctionId, Shape>, used: Mark) {
        for id in members {
            self.shapes.trim(group[id]);
        }
        let mut established = vec![used];
        for &id in members {
            let outline = self.shapes.outline(group[&id]);
            if members.len() > LARGEST_SPECIALISED_GROUP {
                established.extend(outline.outputs.iter().map(|&output| outline.marks[output]));
            }
            self.functions[at(id)].outline = outline;
        }
        self.shapes.marks.establish(&established);
        for &id in members {
            let FunctionUsage { outline, summary, .. } = &mut self.functions[at(id)];
            *summary = self.shapes.marks.summarise(&outline.marks, &outline.outputs);
        }
    }
}

fn arrows(mut ty: &Type) -> usize {
    let mut arrows = 0;
    while let TypeKind::Set(inner) | TypeKind::Function(_, inner) = ty.kind() {
        arrows += usize::from(matches!(ty.kind(), TypeKind::Function(..)));
        ty = inner;
    }
    arrows
}

/// Generates the implications of one body.
struct Constraints<'a> {
    usage: &'a mut Usage,
    data: &'a DataTypes,
    /// The functions that are being analysed together. Each has one shape in all of them.
    group: &'a FxHashMap<FunctionId, Shape>,
    /// The slots of the variables in scope, from the outermost in.
    variables: Vec<Slot>,
    sites: Vec<Site>,
}

impl Constraints<'_> {
    /// Notes what `term` needs when its value goes to `slot`.
    fn term(&mut self, term: &Term, slot: Slot) {
        let shapes = &mut self.usage.shapes;
        match &**term {
            Kind::Nat(_) | Kind::Failed(_) | Kind::Unknown { .. } => {}
            Kind::Variable(index) => shapes.flow(*index.select(&self.variables), slot),
            Kind::Function { id, .. } => self.call(*id, slot),
            Kind::Constructor(id, _) => self.constructor(*id, slot.shape),
            Kind::Singleton(_) => term.each_child(|element, _| self.term(element, slot)),
            Kind::Plus(..) | Kind::Equal(..) => term.each_child(|operand, _| {
                let shapes = &mut self.usage.shapes;
                let shape = if matches!(**term, Kind::Plus(..)) {
                    shapes.fresh()
                } else {
                    shapes.fully_used(slot.used)
                };
                self.term(operand, Slot { used: slot.used, shape });
            }),
            Kind::Lambda(_, body) => {
                let [argument, result] =
                    [Part::Argument, Part::Result].map(|part| shapes.part(slot.shape, part));
                self.scope([argument], body, result);
            }
            Kind::Apply(function, argument) => {
                let (function_slot, argument_slot) = self.application(slot);
                grow(|| self.term(function, function_slot));
                grow(|| self.term(argument, argument_slot));
            }
            Kind::Bind { set, function, .. } => {
                let (function_slot, element_slot) = self.application(slot);
                self.sites.push(Site::Draw { used: element_slot.used });
                grow(|| self.term(set, element_slot));
                grow(|| self.term(function, function_slot));
            }
            Kind::Case(scrutinee, alternatives) => self.case(scrutinee, alternatives, slot),
        }
    }

    /// The slots of a function and its argument, if the result goes to `slot`.
    fn application(&mut self, slot: Slot) -> (Slot, Slot) {
        let shapes = &mut self.usage.shapes;
        let function = shapes.fresh();
        let result = shapes.part(function, Part::Result);
        shapes.flow(result, slot);
        (Slot { used: slot.used, shape: function }, shapes.part(function, Part::Argument))
    }

    fn call(&mut self, callee: FunctionId, slot: Slot) {
        let Usage { shapes, functions } = &mut *self.usage;
        let (shape, site) = match self.group.get(&callee) {
            Some(shape) => (*shape, Site::RecursiveCall),
            None => {
                let FunctionUsage { outline, summary, .. } = &functions[at(callee)];
                let (shape, marks) = shapes.copy(outline);
                shapes.marks.instantiate(summary, &marks, slot.used);
                (shape, Site::Call { callee, marks })
            }
        };
        shapes.unify(shape, slot.shape);
        self.sites.push(site);
    }

    fn constructor(&mut self, id: ConstructorId, mut shape: Shape) {
        let shapes = &mut self.usage.shapes;
        let mut arguments = Vec::new();
        for _ in &self.data[id].fields {
            arguments.push(shapes.part(shape, Part::Argument));
            shape = shapes.part(shape, Part::Result).shape;
        }
        for (position, argument) in arguments.into_iter().enumerate() {
            let field = shapes.part(shape, Part::Field(id, position));
            shapes.flow(argument, field);
        }
    }

    fn case(&mut self, scrutinee: &Term, alternatives: &[Alternative], slot: Slot) {
        let shape = self.usage.shapes.fresh();
        grow(|| self.term(scrutinee, Slot { used: slot.used, shape }));
        for Alternative { constructor, binders, body } in alternatives {
            let shapes = &mut self.usage.shapes;
            let variable = |position| match constructor {
                Some(id) => shapes.part(shape, Part::Field(*id, position)),
                None => Slot { used: shapes.marks.fresh(), shape },
            };
            let variables: Vec<_> = (0..binders.len()).map(variable).collect();
            self.scope(variables, body, slot);
        }
    }

    fn scope(&mut self, variables: impl IntoIterator<Item = Slot>, body: &Term, slot: Slot) {
        let outside = self.variables.len();
        self.variables.extend(variables);
        grow(|| self.term(body, slot));
        self.variables.truncate(outside);
    }
}
