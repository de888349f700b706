//! Hovers: a name's type, the comment above its declaration, and a function's verdict.

use frontend::lex::{self, Class};
use frontend::syntax::DataDeclaration;
use frontend::typed::FunctionId;
use frontend::{Language, Span, print};

use super::document::Document;
use super::names::Entity;

pub struct Hover {
    pub span: Span,
    pub code: String,
    /// Paragraphs of plain text.
    pub remarks: Vec<String>,
    /// The function whose verdict belongs below them.
    pub function: Option<FunctionId>,
}

impl<L: Language> Document<L> {
    pub fn describe(&self, offset: u32) -> Option<Hover> {
        let ((span, class), program) = (self.name_at(offset)?, &self.analysis.program);
        let name = self.name(span);
        let bare = |code| Hover { span, code, remarks: Vec::new(), function: None };
        Some(match self.entity(span, class)? {
            Entity::Variable { ty, .. } => bare(format!("{name} :: {}", ty?)),
            Entity::Constructor(id) => bare(format!("{name} :: {}", program.data.constructor_scheme(id))),
            Entity::Function(id) => Hover {
                remarks: self.comment_above(program[id].span).into_iter().collect(),
                function: Some(id),
                ..bare(format!("{name} :: {}", program[id].scheme))
            },
            Entity::Data(id) => {
                let data = &program.data[id];
                Hover {
                    remarks: self
                        .comment_above(data.span)
                        .into_iter()
                        .chain([data.describe_condition()])
                        .collect(),
                    ..bare(print::data(&DataDeclaration::from(data)))
                }
            }
        })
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
