//! Puts what the core knows of a file into the shapes of the protocol that the editor can show.

use std::sync::Arc;

use cumin_core::editor::{self, CandidateKind, OpenFile, Symbol, Verdict};
use frontend::{Severity, Span};
use lsp_types::{
    ClientCapabilities, CompletionItem, CompletionItemKind, CompletionOptions, CompletionParams,
    CompletionResponse, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DocumentSymbol,
    DocumentSymbolResponse, GotoDefinitionParams, GotoDefinitionResponse, Hover, HoverContents, HoverParams,
    InitializeResult, InlayHint, InlayHintParams, InlayHintTooltip, Location, MarkupContent, MarkupKind,
    OneOf, Position, PositionEncodingKind, Range, ServerCapabilities, ServerInfo, SymbolInformation,
    SymbolKind, TextDocumentSyncKind, TextDocumentSyncOptions, TextEdit, Uri,
};

use super::places;

pub(super) fn welcome() -> InitializeResult {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::FULL),
        ..Default::default()
    };
    InitializeResult {
        server_info: Some(ServerInfo {
            name: "cumin".into(),
            version: Some(env!("CARGO_PKG_VERSION").into()),
        }),
        capabilities: ServerCapabilities {
            position_encoding: Some(PositionEncodingKind::UTF16),
            text_document_sync: Some(sync.into()),
            hover_provider: Some(true.into()),
            definition_provider: Some(OneOf::Left(true)),
            completion_provider: Some(CompletionOptions::default()),
            document_symbol_provider: Some(OneOf::Left(true)),
            document_formatting_provider: Some(OneOf::Left(true)),
            inlay_hint_provider: Some(OneOf::Left(true)),
            ..ServerCapabilities::default()
        },
    }
}

/// What the editor has said that it can show.
#[derive(Clone, Copy, Default)]
pub(super) struct Abilities {
    markdown: bool,
    nested_symbols: bool,
    enum_members: bool,
    related_information: bool,
}

impl Abilities {
    pub(super) fn of(capabilities: &ClientCapabilities) -> Abilities {
        let text = capabilities.text_document.clone().unwrap_or_default();
        let symbols = text.document_symbol.unwrap_or_default();
        let kinds = symbols.symbol_kind.and_then(|kinds| kinds.value_set).unwrap_or_default();
        // The formats stand in the order of preference.
        let formats = text.hover.and_then(|hover| hover.content_format).unwrap_or_default();
        Abilities {
            markdown: formats.first() == Some(&MarkupKind::Markdown),
            nested_symbols: symbols.hierarchical_document_symbol_support == Some(true),
            enum_members: kinds.contains(&SymbolKind::ENUM_MEMBER),
            related_information: text.publish_diagnostics.and_then(|it| it.related_information) == Some(true),
        }
    }
}

/// One version of an open file, as one editor sees it.
#[derive(Clone)]
pub(super) struct View {
    pub uri: Uri,
    pub file: Arc<dyn OpenFile>,
    pub abilities: Abilities,
}

impl View {
    pub(super) fn diagnostics(&self) -> Vec<Diagnostic> {
        let related =
            |(span, message)| DiagnosticRelatedInformation { location: self.location(span), message };
        let diagnostic = |problem: editor::Problem| Diagnostic {
            range: self.range(problem.span),
            severity: Some(match problem.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Note => DiagnosticSeverity::INFORMATION,
            }),
            source: Some(self.file.dialect().extension().into()),
            message: problem.message,
            related_information: self
                .abilities
                .related_information
                .then(|| problem.related.into_iter().map(related).collect()),
            ..Diagnostic::default()
        };
        self.file.problems().into_iter().map(diagnostic).collect()
    }

    pub(super) fn definition(&self, params: GotoDefinitionParams) -> Option<GotoDefinitionResponse> {
        let span = self.file.definition(self.offset(params.text_document_position_params.position))?;
        Some(self.location(span).into())
    }

    pub(super) fn completions(&self, params: CompletionParams) -> Option<CompletionResponse> {
        let candidates = self.file.completions(self.offset(params.text_document_position.position));
        let item = |editor::Candidate { label, kind, detail }| {
            let kind = match kind {
                CandidateKind::Variable => CompletionItemKind::VARIABLE,
                CandidateKind::Function => CompletionItemKind::FUNCTION,
                CandidateKind::Constructor => CompletionItemKind::CONSTRUCTOR,
                CandidateKind::Type => CompletionItemKind::ENUM,
                CandidateKind::Keyword => CompletionItemKind::KEYWORD,
            };
            CompletionItem { label, kind: Some(kind), detail, ..CompletionItem::default() }
        };
        Some(CompletionResponse::Array(candidates.into_iter().map(item).collect()))
    }

    pub(super) fn symbols(&self) -> Option<DocumentSymbolResponse> {
        let symbols = self.file.symbols();
        if self.abilities.nested_symbols {
            return Some(DocumentSymbolResponse::Nested(symbols.iter().map(|it| self.nested(it)).collect()));
        }
        let mut flat = Vec::new();
        for symbol in &symbols {
            flat.push(self.flat(symbol, None));
            flat.extend(symbol.children.iter().map(|child| self.flat(child, Some(symbol))));
        }
        Some(DocumentSymbolResponse::Flat(flat))
    }

    #[expect(deprecated, reason = "the field `deprecated` must be given")]
    fn nested(&self, symbol: &Symbol) -> DocumentSymbol {
        DocumentSymbol {
            name: symbol.name.clone(),
            detail: symbol.detail.clone(),
            kind: self.kind(symbol),
            tags: None,
            deprecated: None,
            range: self.range(symbol.whole),
            selection_range: self.range(symbol.name_span),
            children: (!symbol.children.is_empty())
                .then(|| symbol.children.iter().map(|it| self.nested(it)).collect()),
        }
    }

    #[expect(deprecated, reason = "the field `deprecated` must be given")]
    fn flat(&self, symbol: &Symbol, parent: Option<&Symbol>) -> SymbolInformation {
        SymbolInformation {
            name: symbol.name.clone(),
            kind: self.kind(symbol),
            tags: None,
            deprecated: None,
            location: self.location(symbol.whole),
            container_name: parent.map(|parent| parent.name.clone()),
        }
    }

    fn kind(&self, symbol: &Symbol) -> SymbolKind {
        match symbol.kind {
            editor::SymbolKind::Data => SymbolKind::ENUM,
            editor::SymbolKind::Function => SymbolKind::FUNCTION,
            editor::SymbolKind::Constructor if self.abilities.enum_members => SymbolKind::ENUM_MEMBER,
            editor::SymbolKind::Constructor => SymbolKind::CONSTRUCTOR,
        }
    }

    /// One edit of the whole text, or none if it is formatted already or has a syntax error.
    pub(super) fn formatting(&self) -> Option<Vec<TextEdit>> {
        let (sources, file) = self.file.source();
        let text = sources.text(file);
        let whole = self.range(Span::new(file, 0..text.len()));
        let changed = self.file.formatted().filter(|formatted| formatted != text);
        Some(changed.into_iter().map(|formatted| TextEdit::new(whole, formatted)).collect())
    }

    pub(super) fn hover(&self, params: HoverParams, go_on: &mut dyn FnMut() -> bool) -> Option<Hover> {
        let hover = self.file.hover(self.offset(params.text_document_position_params.position))?;
        let verdict = hover.function.and_then(|id| self.file.verdicts(&[id], go_on).pop());
        let mut paragraphs = Vec::new();
        if self.abilities.markdown {
            paragraphs.push(format!("```{}\n{}\n```", self.file.dialect().extension(), hover.code));
            paragraphs.extend(hover.remarks.iter().map(|remark| literally(remark)));
        } else {
            paragraphs.push(hover.code);
            paragraphs.extend(hover.remarks);
        }
        paragraphs.extend(verdict.map(|(_, verdict)| self.explanation(&verdict)));
        let contents = HoverContents::Markup(self.markup(paragraphs.join("\n\n")));
        Some(Hover { contents, range: Some(self.range(hover.span)) })
    }

    /// Each verdict stands after the signature of its function.
    pub(super) fn hints(
        &self,
        params: InlayHintParams,
        go_on: &mut dyn FnMut() -> bool,
    ) -> Option<Vec<InlayHint>> {
        let (start, end) = (self.offset(params.range.start), self.offset(params.range.end));
        let mut shown = self.file.signatures();
        shown.retain(|(_, signature)| signature.start <= end && signature.end >= start);
        let functions: Vec<_> = shown.iter().map(|(id, _)| *id).collect();
        let hints = self.file.verdicts(&functions, go_on).into_iter().filter_map(|(id, verdict)| {
            Some(InlayHint {
                position: self.range(shown.iter().find(|it| it.0 == id)?.1).end,
                label: verdict.name.to_string().into(),
                kind: None,
                text_edits: None,
                tooltip: Some(InlayHintTooltip::MarkupContent(self.markup(self.explanation(&verdict)))),
                padding_left: Some(true),
                padding_right: None,
                data: None,
            })
        });
        Some(hints.collect())
    }

    fn explanation(&self, Verdict { name, reason, ty, argument }: &Verdict) -> String {
        let [start, end] = if self.abilities.markdown { ["```text\n", "```"] } else { [""; 2] };
        let argument = argument.as_ref().map(|it| format!("\n\n{start}{it}{end}")).unwrap_or_default();
        if !self.abilities.markdown {
            return format!("{name}: {reason}\n\nWith only the sets it needs: {ty}{argument}");
        }
        // Every second piece is code.
        let pieces =
            reason.split('`').enumerate().map(|(at, it)| if at % 2 == 0 { literally(it) } else { it.into() });
        format!(
            "**{name}**: {}\n\nWith only the sets it needs: `{ty}`{argument}",
            pieces.collect::<Vec<_>>().join("`")
        )
    }

    fn markup(&self, value: String) -> MarkupContent {
        MarkupContent {
            kind: if self.abilities.markdown { MarkupKind::Markdown } else { MarkupKind::PlainText },
            value,
        }
    }

    fn offset(&self, position: Position) -> u32 {
        places::offset(&*self.file, position)
    }

    fn range(&self, span: Span) -> Range {
        places::range(&*self.file, span)
    }

    fn location(&self, span: Span) -> Location {
        Location::new(self.uri.clone(), self.range(span))
    }
}

/// Markdown that shows `text` as it stands.
fn literally(text: &str) -> String {
    let mut markdown = String::new();
    // Lists and headings are marked at the start of a line, perhaps after a number.
    let mut is_at_start = true;
    for c in text.chars() {
        if "\\`*_[]<>&|~$".contains(c) || is_at_start && "#+-=.)".contains(c) {
            markdown.push('\\');
        }
        markdown.push(c);
        is_at_start = c == '\n' || is_at_start && c.is_ascii_digit();
    }
    markdown
}
