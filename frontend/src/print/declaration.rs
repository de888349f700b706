//! The layout of declarations.

use super::types::{atomic, parenthesised_if_function, quantifier, spaced};
use super::{Doc, Printer};
use crate::syntax::{DataDeclaration, Declaration, Function, Signature, TypeKind};
use crate::{Language, Span};

impl<'a> Printer<'a> {
    pub(super) fn declaration<L: Language>(&self, declaration: &Declaration<L>) -> Doc<'a> {
        match declaration {
            Declaration::Data(data) => self.data(data),
            Declaration::Function(function) => self.function(function),
        }
    }

    pub(super) fn data(&self, data: &DataDeclaration) -> Doc<'a> {
        let is_spread = self.original.is_some() && !self.was_on_one_line(data.span);
        let constructors = self.indented(|| {
            data.constructors.iter().enumerate().fold(self.nil(), |doc, (index, (name, fields))| {
                let fields: String = fields.iter().map(|field| format!(" {}", atomic(field))).collect();
                let constructor = format!("{} {}{fields}", if index == 0 { '=' } else { '|' }, name.name);
                doc + self.break_before(name.span, is_spread) + self.comment_lines(name.span) + constructor
            })
        });
        (self.text(format!("data {}{}", data.name.name, spaced(&data.parameters))) + constructors).group()
    }

    fn function<L: Language>(&self, function: &Function<L>) -> Doc<'a> {
        let name = &function.name.name;
        let signature = self.text(format!("{name} ::")) + self.signature(&function.signature);
        let definition = self.original.map_or(Span::NONE, |original| original.definition(function));
        let between = self.break_before(definition, true) + self.comment_lines(definition);
        signature
            + between
            + format!("{name}{} =", spaced(&function.parameters))
            + self.hanging(&function.body)
    }

    /// On one line, or else with a line for each argument.
    fn signature(&self, signature: &Signature) -> Doc<'a> {
        let doc = self.indented(|| {
            let (mut doc, mut ty) = (self.nil(), &signature.body);
            let quantifier = quantifier(signature);
            if !quantifier.is_empty() {
                doc += format!(" {}", quantifier.trim_end());
            }
            loop {
                doc += self.break_before(ty.span, false) + self.comments(ty.span);
                let TypeKind::Function(argument, result) = &*ty.kind else { return doc + ty.to_string() };
                doc += format!("{} ->", parenthesised_if_function(argument));
                ty = result;
            }
        });
        doc.group()
    }
}
