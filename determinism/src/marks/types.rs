//! Types with a mark on each `Set`: on if the set is needed, off if it is a singleton.

use std::ops::Deref;

use frontend::data::{ConstructorId, DataId, DataType};
use frontend::typed::Origin;
use frontend::types::{Type, TypeKind};
use frontend::{Deep, Name, grow};
use rustc_hash::{FxHashMap, FxHashSet};
use translate::Interface;

use crate::implications::Mark;

#[derive(Clone)]
pub(super) struct Marked(Deep<Form>);

pub(super) enum Form {
    /// `Nat` or a type variable.
    Plain(Type),
    /// If the declaration holds functions, `inner` marks all the sets in it.
    Data {
        id: DataId,
        arguments: Vec<Marked>,
        inner: Option<Mark>,
    },
    Function(Marked, Marked),
    Set(Mark, Marked),
}

impl From<Form> for Marked {
    fn from(form: Form) -> Marked {
        Marked(Deep::new(form))
    }
}

impl Deref for Marked {
    type Target = Form;

    fn deref(&self) -> &Form {
        &self.0
    }
}

impl Marked {
    /// The marks of the outermost set and of the set after each arrow, and the arguments before those arrows.
    pub(super) fn spine(&self) -> (Vec<Mark>, Vec<&Marked>) {
        let (mut rest, mut marks, mut arguments) = (self, Vec::new(), Vec::new());
        loop {
            match &**rest {
                Form::Set(mark, element) => {
                    marks.push(*mark);
                    rest = element;
                }
                Form::Function(argument, result) => {
                    arguments.push(argument);
                    rest = result;
                }
                _ => return (marks, arguments),
            }
        }
    }

    pub(super) fn with_spine_mark(&self, old: Mark, new: Mark) -> Marked {
        grow(|| match &**self {
            Form::Set(mark, element) if *mark == old => Form::Set(new, element.clone()).into(),
            Form::Set(mark, element) => Form::Set(*mark, element.with_spine_mark(old, new)).into(),
            Form::Function(argument, result) => {
                Form::Function(argument.clone(), result.with_spine_mark(old, new)).into()
            }
            _ => self.clone(),
        })
    }

    pub(super) fn collect_marks(&self, marks: &mut Vec<Mark>) {
        grow(|| match &**self {
            Form::Plain(_) => {}
            Form::Data { arguments, inner, .. } => {
                marks.extend(inner);
                arguments.iter().for_each(|argument| argument.collect_marks(marks));
            }
            Form::Function(argument, result) => {
                argument.collect_marks(marks);
                result.collect_marks(marks);
            }
            Form::Set(mark, element) => {
                marks.push(*mark);
                element.collect_marks(marks);
            }
        });
    }
}

/// For each data type that holds functions, a copy in which they return no sets.
#[derive(Default)]
pub(crate) struct Twins(FxHashMap<DataId, DataId>);

impl Twins {
    /// Adds the twins to the interface.
    pub(crate) fn declare(interface: &mut Interface) -> Twins {
        let holders = holders(interface);
        let (mut type_names, mut constructor_names) = (FxHashSet::default(), FxHashSet::default());
        for (_, declared) in interface.data.iter() {
            type_names.insert(declared.name.clone());
            constructor_names
                .extend(declared.constructors.iter().map(|constructor| constructor.name.clone()));
        }
        let originals = holders.iter().map(|&id| interface.data[id].name.clone());
        let names: FxHashMap<_, _> =
            originals.map(|name| (name.clone(), primed(&name, &mut type_names))).collect();
        let twins = holders.into_iter().map(|id| {
            let original = interface.data[id].clone();
            let mut twin = DataType { name: names[&original.name].clone(), origin: Origin::User, ..original };
            for constructor in &mut twin.constructors {
                constructor.name = primed(&constructor.name, &mut constructor_names);
                constructor.fields.iter_mut().for_each(|field| *field = without_sets(field, &names));
            }
            (id, interface.data.add(twin))
        });
        Twins(twins.collect())
    }

    /// Whether a function of this type is given functions, directly or inside data.
    pub(crate) fn occur_in_arguments(&self, interface: &Interface, mut ty: &Type) -> bool {
        let has_twin = |name: &Name| interface.data.find(name).is_some_and(|id| self.0.contains_key(&id));
        let mut found = false;
        while let TypeKind::Set(inner) | TypeKind::Function(_, inner) = ty.kind() {
            if let TypeKind::Function(argument, _) = ty.kind() {
                each_part(argument, &mut |part| match part {
                    TypeKind::Data(name, _) => found |= has_twin(name),
                    _ => found |= matches!(part, TypeKind::Function(..)),
                });
            }
            ty = inner;
        }
        found
    }

    /// Marks a type in preorder. Each of `variables` becomes the argument at its position.
    pub(super) fn mark(
        &self,
        interface: &Interface,
        ty: &Type,
        (variables, arguments): (&[Name], &[Marked]),
        next: &mut dyn FnMut() -> Mark,
    ) -> Marked {
        let inner = |ty, next: &mut dyn FnMut() -> Mark| {
            grow(|| self.mark(interface, ty, (variables, arguments), next))
        };
        Marked::from(match ty.kind() {
            TypeKind::Variable(name) if let Some(position) = variables.iter().position(|it| it == name) => {
                return arguments[position].clone();
            }
            TypeKind::Variable(_) | TypeKind::Nat => Form::Plain(ty.clone()),
            TypeKind::Data(name, types) => {
                let id = interface.data.find(name).expect("the program was checked");
                let mark = self.has(id).then(&mut *next);
                Form::Data { id, arguments: types.iter().map(|ty| inner(ty, next)).collect(), inner: mark }
            }
            TypeKind::Function(argument, result) => {
                Form::Function(inner(argument, next), inner(result, next))
            }
            TypeKind::Set(element) => Form::Set(next(), inner(element, next)),
        })
    }

    pub(super) fn has(&self, id: DataId) -> bool {
        self.0.contains_key(&id)
    }

    pub(super) fn of(&self, id: DataId) -> DataId {
        self.0[&id]
    }

    pub(super) fn constructor(&self, id: ConstructorId) -> ConstructorId {
        ConstructorId { data: self.of(id.data), tag: id.tag }
    }
}

/// `name` with as many primes as it takes to be new.
pub(super) fn primed(name: &str, taken: &mut FxHashSet<Name>) -> Name {
    let mut candidates = (1..).map(|primes| Name::from(format!("{name}{}", "'".repeat(primes))));
    candidates.find(|candidate| taken.insert(candidate.clone())).expect("only finitely many names are taken")
}

pub(super) fn each_part(ty: &Type, visit: &mut impl FnMut(&TypeKind)) {
    visit(ty);
    grow(|| match ty.kind() {
        TypeKind::Variable(_) | TypeKind::Nat => {}
        TypeKind::Data(_, arguments) => arguments.iter().for_each(|argument| each_part(argument, visit)),
        TypeKind::Function(argument, result) => {
            [argument, result].into_iter().for_each(|it| each_part(it, visit))
        }
        TypeKind::Set(element) => each_part(element, visit),
    });
}

/// The data types whose declarations lead to an arrow, in order.
fn holders(interface: &Interface) -> Vec<DataId> {
    let (mut pending, mut users) = (Vec::new(), FxHashMap::<Name, Vec<DataId>>::default());
    for (id, declared) in interface.data.iter() {
        for field in declared.constructors.iter().flat_map(|constructor| &constructor.fields) {
            each_part(field, &mut |part| match part {
                TypeKind::Function(..) => pending.push(id),
                TypeKind::Data(name, _) => users.entry(name.clone()).or_default().push(id),
                _ => {}
            });
        }
    }
    let mut holders = Vec::new();
    while let Some(id) = pending.pop() {
        holders.push(id);
        pending.extend(users.remove(&interface.data[id].name).unwrap_or_default());
    }
    holders.sort_unstable();
    holders.dedup();
    holders
}

fn without_sets(ty: &Type, twins: &FxHashMap<Name, Name>) -> Type {
    let inner = |ty| grow(|| without_sets(ty, twins));
    match ty.kind() {
        TypeKind::Variable(_) | TypeKind::Nat => ty.clone(),
        TypeKind::Data(name, arguments) => Type::new(TypeKind::Data(
            twins.get(name).unwrap_or(name).clone(),
            arguments.iter().map(inner).collect(),
        )),
        TypeKind::Function(argument, result) => Type::function(inner(argument), inner(result)),
        TypeKind::Set(element) => inner(element),
    }
}
