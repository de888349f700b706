//! The layout of declarations.

use super::comments::Stands;
use super::types::{atomic, parenthesised_if_function, quantifier, spaced};
use super::{Doc, Printer};
use crate::Language;
use crate::syntax::{DataDeclaration, Declaration, Function, Signature, Type, TypeKind};

impl<'a> Printer<'a> {
    pub(super) fn declaration<L: Language>(&self, declaration: &Declaration<L>) -> Doc<'a> {
        match declaration {
            Declaration::Data(data) => self.data(data),
            Declaration::Function(function) => self.function(function),
        }
    }

    pub(super) fn data(&self, data: &DataDeclaration) -> Doc<'a> {
        let is_spread = self.original.is_some() && !self.was_on_one_line(data.span);
        let head = self.code(format!("data {}{}", data.name.name, spaced(&data.parameters)));
        let constructors = self.indented(|| {
            data.constructors.iter().enumerate().fold(self.nil(), |doc, (index, (name, fields))| {
                let separator = if index == 0 { "=" } else { "|" };
                doc + self.infix(separator, Stands::AtLineStart, || self.line_break(is_spread))
                    + self.code(name.name.to_string())
                    + self.fields(fields)
            })
        });
        (head + constructors).group()
    }

    /// On one line, or else with a line for each.
    fn fields(&self, fields: &[Type]) -> Doc<'a> {
        let field = |doc, field| doc + self.line() + self.code(atomic(field).to_string());
        self.indented(|| fields.iter().fold(self.nil(), field)).group()
    }

    fn function<L: Language>(&self, function: &Function<L>) -> Doc<'a> {
        let name = &function.name.name;
        self.code(format!("{name} ::"))
            + self.signature(&function.signature)
            + self.aligned_break(true)
            + self.hanging(format!("{name}{} =", spaced(&function.parameters)), &function.body)
    }

    /// On one line, or else with a line for each argument.
    fn signature(&self, signature: &Signature) -> Doc<'a> {
        let quantifier = self.code(format!(" {}", quantifier(signature)).trim_end().to_owned());
        let arrows = self.indented(|| {
            let (mut doc, mut ty) = (self.line(), &signature.body);
            while let TypeKind::Function(argument, result) = &*ty.kind {
                doc += self.code(parenthesised_if_function(argument).to_string());
                doc += self.infix("->", Stands::AtLineEnd, || self.line());
                ty = result;
            }
            doc + self.code(ty.to_string())
        });
        (quantifier + arrows).group()
    }
}
