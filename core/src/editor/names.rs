//! What the name at a place stands for. The checker says so where it could read the code; the tokens say the rest.

use frontend::check::Meaning;
use frontend::data::{ConstructorId, DataId};
use frontend::lex::{self, Class};
use frontend::typed::FunctionId;
use frontend::types::Type;
use frontend::{Language, Name, Span};

use super::document::Document;

pub(super) enum Entity {
    /// A local variable or a type variable.
    Variable {
        binder: Span,
        ty: Option<Type>,
    },
    Function(FunctionId),
    Constructor(ConstructorId),
    Data(DataId),
}

impl<L: Language> Document<L> {
    pub fn name(&self, token: Span) -> Name {
        lex::normalise(self.sources.snippet(token))
    }

    /// The name that the cursor is in or just after.
    pub fn name_at(&self, offset: u32) -> Option<(Span, Class)> {
        let after = self.tokens.partition_point(|(span, _)| span.start <= offset);
        let near = self.tokens[..after].iter().rev().take_while(|(span, _)| span.end >= offset);
        near.copied().find(|(_, class)| matches!(class, Class::Variable | Class::Constructor))
    }

    /// The tokens of the signature, definition or data declaration at `offset`, up to there.
    pub fn item_before(&self, offset: u32) -> &[(Span, Class)] {
        let before = &self.tokens[..self.tokens.partition_point(|(span, _)| span.start <= offset)];
        let line = |span: Span| self.sources.line_index(self.file, span.start as usize);
        let column = |span| self.sources.location(span).map(|location| location.column);
        let starts_item = |&at: &usize| {
            line(before[at - 1].0) < line(before[at].0) && column(before[at].0) <= column(before[0].0)
        };
        &before[(1..before.len()).rfind(starts_item).unwrap_or(0)..]
    }

    pub fn entity(&self, token: Span, class: Class) -> Option<Entity> {
        let mentions = &self.analysis.mentions;
        match mentions
            .binary_search_by_key(&token.start, |mention| mention.span.start)
            .map(|at| &mentions[at].meaning)
        {
            Ok(Meaning::Local(binder)) => {
                Some(Entity::Variable { binder: binder.span, ty: Some(binder.ty.clone()) })
            }
            Ok(Meaning::Function(id)) => Some(Entity::Function(*id)),
            Ok(Meaning::Constructor(id)) => Some(Entity::Constructor(*id)),
            Err(_) if class == Class::Constructor => self.capitalised_entity(token),
            Err(_) => self.lower_case_entity(token),
        }
    }

    fn capitalised_entity(&self, token: Span) -> Option<Entity> {
        let (data, name) = (&self.analysis.program.data, self.name(token));
        match (data.find_constructor(&name), data.find(&name)) {
            (Some(id), _) if data[id].span == token => Some(Entity::Constructor(id)),
            (constructor, ty) => ty.map(Entity::Data).or(constructor.map(Entity::Constructor)),
        }
    }

    fn lower_case_entity(&self, token: Span) -> Option<Entity> {
        let (name, item) = (self.name(token), self.item_before(token.start));
        let spelling = |at: usize| item.get(at).map(|&(span, _)| self.sources.snippet(span));
        let is_in_type = spelling(0) == Some("data") || spelling(1) == Some("::");
        let function = self.analysis.program.visible.get(&name).filter(|_| !is_in_type);
        let first_use = item.iter().skip(1).find(|&&(span, _)| self.name(span) == name);
        function
            .map(|&id| Entity::Function(id))
            .or(first_use.map(|&(binder, _)| Entity::Variable { binder, ty: None }))
    }

    pub fn binder(&self, offset: u32) -> Option<Span> {
        let ((token, class), program) = (self.name_at(offset)?, &self.analysis.program);
        Some(match self.entity(token, class)? {
            Entity::Variable { binder, .. } => binder,
            Entity::Function(id) => program[id].name_span,
            Entity::Constructor(id) => program.data[id].span,
            Entity::Data(id) => self.name_of_data(program.data[id].span),
        })
    }

    /// The token after `data`, if the declaration is in this file.
    pub fn name_of_data(&self, declaration: Span) -> Span {
        let name = self.tokens.get(self.tokens.partition_point(|(span, _)| span.start <= declaration.start));
        name.filter(|_| declaration.file == self.file).map_or(declaration, |&(span, _)| span)
    }
}
