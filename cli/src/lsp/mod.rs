//! `cumin lsp`: a language server for CuMin and SaLT. Each change analyses its file anew, which is fast enough.

mod completion;
mod document;
mod hover;
mod names;
mod outline;
mod protocol;
mod verdicts;

use cumin_core::{Failure, Fallible};
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use rustc_hash::FxHashMap;
use serde_json::{Value, from_value, json};

use document::{Service, open};
use protocol::{Parameters, Query};

pub(crate) fn serve() -> Fallible {
    let (connection, threads) = Connection::stdio();
    let broken = |error: &dyn std::fmt::Display| {
        Failure::Input(format!("the connection to the editor broke: {error}"))
    };
    let (id, _) = connection.initialize_start().map_err(|error| broken(&error))?;
    connection.initialize_finish(id, protocol::welcome()).map_err(|error| broken(&error))?;
    let mut server = Server::default();
    for message in &connection.receiver {
        let reply = match message {
            Message::Request(request) => Some(server.answer(request).into()),
            Message::Notification(notification) if notification.method == "exit" => break,
            Message::Notification(notification) => server.take_note(notification).map(Message::from),
            Message::Response(_) => None,
        };
        reply.map(|reply| connection.sender.send(reply)).transpose().map_err(|_| Failure::ClosedPipe)?;
    }
    drop(connection);
    threads.join().map_err(|error| broken(&error))?;
    if server.is_shut_down {
        Ok(())
    } else {
        Err(Failure::Input("the editor left without a `shutdown` request".into()))
    }
}

#[derive(Default)]
struct Server {
    /// The open files, by their URIs.
    documents: FxHashMap<String, Box<dyn Service>>,
    is_shut_down: bool,
}

impl Server {
    fn answer(&mut self, Request { id, method, params }: Request) -> Response {
        let refuse = |code: ErrorCode, message: String| Response::new_err(id.clone(), code as i32, message);
        if self.is_shut_down {
            return refuse(ErrorCode::InvalidRequest, "the server is shut down".into());
        }
        if method == "shutdown" {
            self.is_shut_down = true;
            return Response::new_ok(id, Value::Null);
        }
        let Some(read_query) = Query::reader(&method) else {
            return refuse(ErrorCode::MethodNotFound, format!("`{method}` is not supported"));
        };
        let parameters = from_value::<Parameters>(params).ok();
        match parameters.and_then(|parameters| Some((read_query(&parameters)?, parameters.text_document.uri)))
        {
            Some((query, uri)) => {
                Response::new_ok(id, self.documents.get(&uri).map(|document| document.answer(query)))
            }
            None => refuse(ErrorCode::InvalidParams, format!("these are not the parameters of `{method}`")),
        }
    }

    /// Follows a change to the open files, and gives their new diagnostics.
    fn take_note(&mut self, Notification { method, params }: Notification) -> Option<Notification> {
        let Parameters { text_document: file, mut content_changes, .. } = from_value(params).ok()?;
        let document = match &*method {
            "textDocument/didOpen" => Some(open(protocol::dialect(&file), &file.uri, file.text?)),
            "textDocument/didChange" => {
                Some(open(self.documents.get(&file.uri)?.dialect(), &file.uri, content_changes.pop()?.text))
            }
            "textDocument/didClose" => None,
            _ => return None,
        };
        let diagnostics = document.as_ref().map(|document| document.diagnostics()).unwrap_or_default();
        let mut published = json!({ "uri": file.uri, "diagnostics": diagnostics });
        if let Some(version) = file.version {
            published["version"] = version.into();
        }
        match document {
            Some(document) => self.documents.insert(file.uri, document),
            None => self.documents.remove(&file.uri),
        };
        Some(Notification::new("textDocument/publishDiagnostics".into(), published))
    }
}
