//! Hovers: a name's type, the comment above its declaration, and a function's verdict.

use frontend::lex::{self, Class};
use frontend::syntax::DataDeclaration;
use frontend::{Span, print};
use serde_json::{Value, json};

use super::document::Document;
use super::names::Entity;
use super::verdicts::Judged;

impl<L: Judged> Document<L> {
    pub fn hover(&self, offset: u32) -> Option<Value> {
        let ((token, class), program) = (self.name_at(offset)?, &self.analysis.program);
        let name = self.name(token);
        let (code, remarks) = match self.entity(token, class)? {
            Entity::Variable { ty, .. } => (format!("{name} :: {}", ty?), [None, None]),
            Entity::Constructor(id) => {
                (format!("{name} :: {}", program.data.constructor_scheme(id)), [None, None])
            }
            Entity::Function(id) => {
                let verdict = self.verdicts(&[id]).pop().map(|(_, verdict)| verdict.explanation);
                (format!("{name} :: {}", program[id].scheme), [self.comment_above(program[id].span), verdict])
            }
            Entity::Data(id) => {
                let data = &program.data[id];
                (
                    print::data(&DataDeclaration::from(data)),
                    [self.comment_above(data.span), Some(data.describe_condition())],
                )
            }
        };
        let code = format!("```{}\n{code}\n```", L::DIALECT.extension());
        let text = remarks.into_iter().flatten().fold(code, |text, remark| text + "\n\n" + &remark);
        Some(json!({ "contents": { "kind": "markdown", "value": text }, "range": self.range(token) }))
    }

    /// The words of the comments on the lines directly above a declaration.
    fn comment_above(&self, declaration: Span) -> Option<String> {
        let before = &self.sources.text(declaration.file)[..declaration.start as usize];
        let line = |offset| self.sources.line_index(declaration.file, offset);
        let (mut below, mut comments) = (line(before.len()), Vec::new());
        for (range, class) in lex::highlight(before).into_iter().rev() {
            if line(range.end) == below {
                // The comment that follows belongs to this line's code.
                comments.pop();
            }
            if class != Class::Comment
                || line(range.end) + 1 != below
                || before[range.start..].starts_with("{-#")
            {
                break;
            }
            below = line(range.start);
            let comment = &before[range];
            comments.push(
                comment.strip_prefix("{-").and_then(|it| it.strip_suffix("-}")).unwrap_or(&comment[2..]),
            );
        }
        let lines: Vec<_> =
            comments.iter().rev().flat_map(|comment| comment.trim().lines()).map(str::trim).collect();
        (!lines.is_empty()).then(|| lines.join("\n"))
    }
}
