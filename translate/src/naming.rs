//! Chooses a name for each binder of a term.
//!
//! A name from the source stays unless it would capture a variable or a function. Every other binder gets
//! a name that hides nothing and that the source does not use.

use std::ops::Range;

use frontend::Name;
use frontend::lex::is_reserved;
use frontend::typed::FunctionId;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::interface::Interface;
use crate::term::{Hint, Kind, Term};

/// Another spelling for a variable that the thesis's tools cannot read, since it does not start with a lower-case
/// letter: `first` for `_first`, `x数` for `数`.
pub(crate) fn portable(name: &str) -> Option<Name> {
    let is_readable = |name: &str| name.starts_with(char::is_lowercase);
    let bare = name.trim_start_matches('_');
    match bare {
        _ if is_readable(name) => None,
        "" => Some("unused".into()),
        _ if is_readable(bare) && !is_reserved(bare) => Some(bare.into()),
        _ => Some(format!("x{name}").into()),
    }
}

/// The names of the term's binders, in the order in which [`Term::each_child`] reaches them.
pub(crate) fn choose_names(interface: &Interface, term: &Term) -> Vec<Name> {
    let mut survey = Survey::default();
    survey.term(term);
    let sources = survey.binders.iter().filter_map(|binder| match binder.hint {
        Hint::Source(name) => Some(name.clone()),
        Hint::Generated(_) => None,
    });
    let mut supply = Supply { interface, taken: sources.collect(), families: FxHashMap::default() };
    let mut visible: FxHashMap<&Name, Vec<&Surveyed>> = FxHashMap::default();
    let mut open: Vec<(usize, &Name, Naming)> = Vec::new();
    let mut names = Vec::with_capacity(survey.binders.len());
    for binder in &survey.binders {
        while let Some((_, stem, naming)) = open.pop_if(|(depth, ..)| *depth >= binder.depth) {
            match naming {
                Naming::Kept => drop(visible.entry(stem).or_default().pop()),
                Naming::Fresh => supply.release(stem),
            }
        }
        let (Hint::Source(stem) | Hint::Generated(stem)) = binder.hint;
        let same_name = visible.entry(stem).or_default();
        let hidden = match same_name.last() {
            Some(outer) => Some(&outer.uses),
            None => interface.find(stem).and_then(|id| survey.functions.get(&id)),
        };
        let captures = hidden.is_some_and(|uses| has_any_in(uses, &binder.scope));
        if matches!(binder.hint, Hint::Source(_)) && !captures {
            same_name.push(binder);
            open.push((binder.depth, stem, Naming::Kept));
            names.push(stem.clone());
        } else {
            open.push((binder.depth, stem, Naming::Fresh));
            names.push(supply.take(stem));
        }
    }
    names
}

enum Naming {
    Kept,
    Fresh,
}

fn has_any_in(ascending: &[usize], range: &Range<usize>) -> bool {
    let first = ascending.partition_point(|&position| position < range.start);
    ascending.get(first).is_some_and(|position| range.contains(position))
}

/// Where each name is used. Positions count the uses of variables and functions from the left.
#[derive(Default)]
struct Survey<'t> {
    binders: Vec<Surveyed<'t>>,
    functions: FxHashMap<FunctionId, Vec<usize>>,
    enclosing: Vec<usize>,
    position: usize,
}

struct Surveyed<'t> {
    hint: &'t Hint,
    /// The number of binders around it.
    depth: usize,
    scope: Range<usize>,
    uses: Vec<usize>,
}

impl<'t> Survey<'t> {
    fn term(&mut self, term: &'t Term) {
        let uses = match **term {
            Kind::Variable(index) => &mut self.binders[*index.select(&self.enclosing)].uses,
            Kind::Function { id, .. } => self.functions.entry(id).or_default(),
            _ => return self.children(term),
        };
        uses.push(self.position);
        self.position += 1;
    }

    fn children(&mut self, term: &'t Term) {
        term.each_child(|child, binders| {
            let (outside, start) = (self.enclosing.len(), self.position);
            for binder in binders {
                let depth = self.enclosing.len();
                self.enclosing.push(self.binders.len());
                self.binders.push(Surveyed {
                    hint: &binder.hint,
                    depth,
                    scope: start..start,
                    uses: Vec::new(),
                });
            }
            self.term(child);
            for binder in self.enclosing.drain(outside..) {
                self.binders[binder].scope.end = self.position;
            }
        });
    }
}

/// Hands out `x`, `x1`, `x2`, … for each stem, and takes them back in the opposite order.
struct Supply<'t> {
    interface: &'t Interface,
    taken: FxHashSet<Name>,
    families: FxHashMap<&'t Name, Family>,
}

#[derive(Default)]
struct Family {
    names: Vec<Name>,
    in_scope: usize,
    next_suffix: usize,
}

impl<'t> Supply<'t> {
    fn take(&mut self, stem: &'t Name) -> Name {
        let family = self.families.entry(stem).or_default();
        while family.names.len() == family.in_scope {
            let name = match family.next_suffix {
                0 => stem.clone(),
                suffix => format!("{stem}{suffix}").into(),
            };
            family.next_suffix += 1;
            if self.interface.find(&name).is_none() && self.taken.insert(name.clone()) {
                family.names.push(name);
            }
        }
        family.in_scope += 1;
        family.names[family.in_scope - 1].clone()
    }

    fn release(&mut self, stem: &'t Name) {
        self.families.entry(stem).or_default().in_scope -= 1;
    }
}
