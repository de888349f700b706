//! Completion: the names that may stand at a place. The editor picks those that match what is typed.

use frontend::lex::{Class, KEYWORDS};
use frontend::{Dialect, Language};
use rustc_hash::FxHashSet;

use super::document::Document;
use super::names::Entity;

/// How many names before the cursor are looked at for variables. Each costs a walk over its declaration.
const NEAREST_NAMES: usize = 200;

pub struct Candidate {
    pub label: String,
    pub kind: CandidateKind,
    pub detail: Option<String>,
}

#[derive(Clone, Copy)]
pub enum CandidateKind {
    Function,
    Constructor,
    Variable,
    Type,
    Keyword,
}

fn item(label: &str, kind: CandidateKind, detail: Option<String>) -> Candidate {
    Candidate { label: label.into(), kind, detail }
}

impl<L: Language> Document<L> {
    pub fn candidates(&self, offset: u32) -> Vec<Candidate> {
        let (program, mut items, mut locals) = (&self.analysis.program, Vec::new(), FxHashSet::default());
        let earlier = self
            .item_before(offset)
            .iter()
            .filter(|(span, class)| *class == Class::Variable && span.end < offset);
        let mut seen = FxHashSet::from_iter(["_".into()]);
        for &(token, class) in
            earlier.rev().filter(|(token, _)| seen.insert(self.name(*token))).take(NEAREST_NAMES)
        {
            if let Some(Entity::Variable { ty, .. }) = self.entity(token, class) {
                items.push(item(&self.name(token), CandidateKind::Variable, ty.map(|ty| ty.to_string())));
                locals.insert(self.name(token));
            }
        }
        for (id, function) in program.functions() {
            if program.visible[&function.name] == id && !locals.contains(&function.name) {
                items.push(item(&function.name, CandidateKind::Function, Some(function.scheme.to_string())));
            }
        }
        for (_, data) in program.data.iter() {
            items.push(item(&data.name, CandidateKind::Type, Some(format!("data {}", data.applied()))));
            items.extend(data.constructors.iter().map(|constructor| {
                let scheme = program
                    .data
                    .find_constructor(&constructor.name)
                    .map(|id| program.data.constructor_scheme(id));
                item(&constructor.name, CandidateKind::Constructor, scheme.map(|scheme| scheme.to_string()))
            }));
        }
        let (types, foreign): (&[_], &[_]) = match L::DIALECT {
            Dialect::Cumin => (&["Nat"], &["unknown"]),
            Dialect::Salt => (&["Nat", "Set"], &["let", "in", "free"]),
        };
        items.extend(types.iter().map(|name| item(name, CandidateKind::Type, None)));
        let keywords = KEYWORDS.iter().map(|&(word, _)| word).filter(|word| !foreign.contains(word));
        items.extend(keywords.chain(["data", "Data"]).map(|word| item(word, CandidateKind::Keyword, None)));
        items
    }
}
