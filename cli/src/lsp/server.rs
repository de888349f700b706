//! The server's state, and what each message does to it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use cumin_core::Fallible;
use cumin_core::editor;
use frontend::Dialect;
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::notification::{
    Cancel, DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Notification as _,
    PublishDiagnostics,
};
use lsp_types::request::{
    Completion, DocumentSymbolRequest, Formatting, GotoDefinition, HoverRequest, Initialize,
    InlayHintRequest, Request as _, Shutdown,
};
use lsp_types::{ClientCapabilities, NumberOrString, PublishDiagnosticsParams, Uri};
use rustc_hash::FxHashMap;
use search::Interrupt;
use serde::Serialize;
use serde_json::{Value, from_value, json};

use super::background::{Answered, Job, Worker};
use super::present::{self, Abilities, View};
use super::transport::send;

/// How long a request looks for counterexamples. Giving up leaves a verdict `unknown`, which is never false.
const PATIENCE: Duration = Duration::from_secs(5);

#[derive(Clone)]
pub(super) enum Phase {
    Starting,
    Running,
    /// `shutdown` is answered after the requests before it.
    ShuttingDown {
        id: RequestId,
        has_left: bool,
    },
    ShutDown,
    Ended {
        was_shut_down: bool,
    },
}

pub(super) struct Server {
    phase: Phase,
    abilities: Abilities,
    /// The open files, by their URIs.
    views: FxHashMap<String, View>,
    /// The requests in the background, each with its file.
    pending: FxHashMap<RequestId, (Uri, Interrupt)>,
    /// A hover asks for one verdict, and should not wait for those of a whole file.
    hovers: Worker,
    hints: Worker,
}

impl Server {
    pub(super) fn new(deliver: impl Fn(Answered) + Send + Sync + 'static) -> Server {
        let deliver = Arc::new(deliver);
        Server {
            phase: Phase::Starting,
            abilities: Abilities::default(),
            views: FxHashMap::default(),
            pending: FxHashMap::default(),
            hovers: Worker::start(deliver.clone()),
            hints: Worker::start(deliver),
        }
    }

    pub(super) fn handle(&mut self, message: Message) -> Fallible {
        match (message, &self.phase) {
            (Message::Request(request), Phase::Starting) if request.method == Initialize::METHOD => {
                let capabilities = from_value::<ClientCapabilities>(request.params["capabilities"].clone());
                self.abilities = Abilities::of(&capabilities.unwrap_or_default());
                self.phase = Phase::Running;
                send(&Response::new_ok(request.id, present::welcome()))
            }
            (Message::Request(request), Phase::Starting) => {
                refuse(request.id, ErrorCode::ServerNotInitialized, "`initialize` must come first")
            }
            (Message::Request(request), Phase::Running) => self.answer(request),
            (Message::Request(request), _) => {
                refuse(request.id, ErrorCode::InvalidRequest, "the server is shut down")
            }
            // A notification cannot be refused, so one that makes no sense is passed over.
            (Message::Notification(notification), Phase::Running) => {
                self.take_note(notification).unwrap_or(Ok(()))
            }
            (Message::Notification(_) | Message::Response(_), _) => Ok(()),
        }
    }

    pub(super) fn finish(&mut self, Answered { id, cancelled, result }: Answered) -> Fallible {
        if cancelled.is_raised() {
            return Ok(());
        }
        self.pending.remove(&id);
        match result {
            Some(result) => send(&Response::new_ok(id, result)),
            None => refuse(id, ErrorCode::InternalError, "the analysis failed"),
        }
    }

    pub(super) fn hear_exit(&mut self) {
        match &mut self.phase {
            Phase::ShuttingDown { has_left, .. } => *has_left = true,
            phase => *phase = Phase::Ended { was_shut_down: matches!(phase, Phase::ShutDown) },
        }
    }

    /// Answers `shutdown` if nothing else is left to answer.
    pub(super) fn advance_shutdown(&mut self) -> Fallible<&Phase> {
        if let Phase::ShuttingDown { id, has_left } = self.phase.clone()
            && self.pending.is_empty()
        {
            send(&Response::new_ok(id, Value::Null))?;
            self.phase = if has_left { Phase::Ended { was_shut_down: true } } else { Phase::ShutDown };
        }
        Ok(&self.phase)
    }

    fn answer(&mut self, request: Request) -> Fallible {
        match &*request.method {
            Initialize::METHOD => {
                refuse(request.id, ErrorCode::InvalidRequest, "the server is running already")
            }
            Shutdown::METHOD => {
                self.phase = Phase::ShuttingDown { id: request.id, has_left: false };
                Ok(())
            }
            GotoDefinition::METHOD => self.at_once::<GotoDefinition>(request, View::definition),
            Completion::METHOD => self.at_once::<Completion>(request, View::completions),
            DocumentSymbolRequest::METHOD => {
                self.at_once::<DocumentSymbolRequest>(request, |view, _| view.symbols())
            }
            Formatting::METHOD => {
                // The layout has no options, so it does no harm if an editor leaves them out.
                let options = json!({ "tabSize": 2, "insertSpaces": true });
                let params = json!({ "textDocument": request.params["textDocument"], "options": options });
                self.at_once::<Formatting>(Request { params, ..request }, |view, _| view.formatting())
            }
            HoverRequest::METHOD => self.later::<HoverRequest>(request, |server| &server.hovers, View::hover),
            InlayHintRequest::METHOD => {
                self.later::<InlayHintRequest>(request, |server| &server.hints, View::hints)
            }
            method => refuse(request.id, ErrorCode::MethodNotFound, &format!("`{method}` is not supported")),
        }
    }

    /// The file and the parameters of a request, or else the response to it.
    fn read<R: lsp_types::request::Request>(&self, request: Request) -> Result<(&View, R::Params), Response> {
        let view = request.params["textDocument"]["uri"].as_str().and_then(|uri| self.views.get(uri));
        let params = from_value(request.params).map_err(|error| {
            let message = format!("these are not the parameters of `{}`: {error}", R::METHOD);
            Response::new_err(request.id.clone(), ErrorCode::InvalidParams as i32, message)
        })?;
        Ok((view.ok_or_else(|| Response::new_ok(request.id, Value::Null))?, params))
    }

    fn at_once<R: lsp_types::request::Request>(
        &self,
        request: Request,
        answer: fn(&View, R::Params) -> R::Result,
    ) -> Fallible {
        let id = request.id.clone();
        match self.read::<R>(request) {
            Ok((view, params)) => send(&Response::new_ok(id, answer(view, params))),
            Err(response) => send(&response),
        }
    }

    fn later<R: lsp_types::request::Request<Result: Serialize> + 'static>(
        &mut self,
        request: Request,
        worker: fn(&Server) -> &Worker,
        answer: SlowAnswer<R::Params, R::Result>,
    ) -> Fallible {
        let id = request.id.clone();
        let (view, params) = match self.read::<R>(request) {
            Ok((view, params)) => (view.clone(), params),
            Err(response) => return send(&response),
        };
        let cancelled = Interrupt::default();
        self.pending.insert(id.clone(), (view.uri.clone(), cancelled.clone()));
        let (flag, deadline) = (cancelled.clone(), Instant::now() + PATIENCE);
        let work =
            move || json!(answer(&view, params, &mut || !flag.is_raised() && Instant::now() < deadline));
        worker(self).submit(Job { id, cancelled, work: Box::new(work) });
        Ok(())
    }

    /// `None` if the notification is unknown or malformed.
    fn take_note(&mut self, Notification { method, params }: Notification) -> Option<Fallible> {
        Some(match &*method {
            Cancel::METHOD => {
                let id = match from_value::<lsp_types::CancelParams>(params).ok()?.id {
                    NumberOrString::Number(number) => RequestId::from(number),
                    NumberOrString::String(text) => RequestId::from(text),
                };
                self.call_off(id, ErrorCode::RequestCanceled, "the request was cancelled")
            }
            DidOpenTextDocument::METHOD => {
                let file = from_value::<lsp_types::DidOpenTextDocumentParams>(params).ok()?.text_document;
                let is_salt = file.language_id == Dialect::Salt.extension();
                let named = if is_salt { Dialect::Salt } else { Dialect::Cumin };
                let dialect = Dialect::of_path(file.uri.as_str()).unwrap_or(named);
                self.update(file.uri, Some((dialect, file.text, file.version)))
            }
            DidChangeTextDocument::METHOD => {
                let change = from_value::<lsp_types::DidChangeTextDocumentParams>(params).ok()?;
                let (file, mut changes) = (change.text_document, change.content_changes);
                let dialect = self.views.get(file.uri.as_str())?.file.dialect();
                self.update(file.uri, Some((dialect, changes.pop()?.text, file.version)))
            }
            DidCloseTextDocument::METHOD => self.update(
                from_value::<lsp_types::DidCloseTextDocumentParams>(params).ok()?.text_document.uri,
                None,
            ),
            _ => return None,
        })
    }

    /// Gives a file its new text and version, or closes it, and publishes its diagnostics.
    fn update(&mut self, uri: Uri, content: Option<(Dialect, String, i32)>) -> Fallible {
        let outdated: Vec<_> =
            self.pending.iter().filter(|(_, it)| it.0 == uri).map(|(id, _)| id.clone()).collect();
        for id in outdated {
            self.call_off(id, ErrorCode::ContentModified, "the file has changed")?;
        }
        self.views.remove(uri.as_str());
        let mut published = PublishDiagnosticsParams::new(uri.clone(), Vec::new(), None);
        if let Some((dialect, text, version)) = content {
            let file = editor::open(dialect, uri.as_str(), text);
            let view = View { uri, file, abilities: self.abilities };
            published.diagnostics = view.diagnostics();
            published.version = Some(version);
            self.views.insert(view.uri.as_str().into(), view);
        }
        send(&Notification::new(PublishDiagnostics::METHOD.into(), published))
    }

    fn call_off(&mut self, id: RequestId, code: ErrorCode, message: &str) -> Fallible {
        let Some((_, cancelled)) = self.pending.remove(&id) else { return Ok(()) };
        cancelled.raise();
        refuse(id, code, message)
    }
}

/// Its last argument says whether to go on.
type SlowAnswer<P, R> = fn(&View, P, &mut dyn FnMut() -> bool) -> R;

fn refuse(id: RequestId, code: ErrorCode, message: &str) -> Fallible {
    send(&Response::new_err(id, code as i32, message.into()))
}
