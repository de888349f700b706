//! Just enough of an editor: it starts `cumin lsp` and talks to it over pipes.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

pub struct Client {
    server: Child,
    replies: BufReader<ChildStdout>,
    uri: String,
    requests: u32,
    /// Responses that came while the client waited for something else.
    unread: Vec<Value>,
    pub capabilities: Value,
    /// The last ones published.
    pub diagnostics: Value,
}

impl Client {
    pub fn open(name: &str, text: &str) -> Client {
        let text_document = json!({
            "hover": { "contentFormat": ["markdown", "plaintext"] },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "publishDiagnostics": { "relatedInformation": true },
        });
        Client::with_capabilities(name, text, json!({ "textDocument": text_document }))
    }

    pub fn with_capabilities(name: &str, text: &str, capabilities: Value) -> Client {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cumin"));
        let mut server =
            command.args(["lsp", "--stdio"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (replies, uri) = (BufReader::new(server.stdout.take().unwrap()), format!("file:///{name}"));
        let mut client = Client {
            server,
            replies,
            uri,
            requests: 0,
            unread: Vec::new(),
            capabilities: Value::Null,
            diagnostics: Value::Null,
        };
        client.capabilities = client.request("initialize", json!({ "capabilities": capabilities }))["result"]
            ["capabilities"]
            .take();
        client.notify("initialized", json!({}));
        client.edit("didOpen", json!({ "textDocument": { "languageId": "", "version": 1, "text": text } }));
        client
    }

    pub fn change(&mut self, text: &str) {
        self.edit(
            "didChange",
            json!({ "textDocument": { "version": 2 }, "contentChanges": [{ "text": text }] }),
        );
    }

    pub fn edit(&mut self, method: &str, mut parameters: Value) {
        parameters["textDocument"]["uri"] = self.uri.clone().into();
        self.notify(&format!("textDocument/{method}"), parameters);
        let mut published = self.wait_for(|message| message["method"] == "textDocument/publishDiagnostics");
        self.diagnostics = published["params"]["diagnostics"].take();
    }

    pub fn ask(&mut self, method: &str, mut parameters: Value) -> Value {
        parameters["textDocument"] = json!({ "uri": self.uri });
        let mut response = self.request(&format!("textDocument/{method}"), parameters);
        assert_eq!(response["error"], Value::Null);
        response["result"].take()
    }

    pub fn at(&mut self, method: &str, line: usize, character: usize) -> Value {
        self.ask(method, json!({ "position": { "line": line, "character": character } }))
    }

    pub fn request(&mut self, method: &str, parameters: Value) -> Value {
        let id = self.start_request(method, parameters);
        self.response(id)
    }

    /// Asks for the hints of the whole file, without waiting for them.
    pub fn request_hints(&mut self) -> u32 {
        let range =
            json!({ "start": { "line": 0, "character": 0 }, "end": { "line": 9999, "character": 0 } });
        self.start_request(
            "textDocument/inlayHint",
            json!({ "textDocument": { "uri": self.uri }, "range": range }),
        )
    }

    fn start_request(&mut self, method: &str, parameters: Value) -> u32 {
        self.requests += 1;
        self.send(&json!({ "jsonrpc": "2.0", "id": self.requests, "method": method, "params": parameters }));
        self.requests
    }

    pub fn response(&mut self, id: u32) -> Value {
        self.wait_for(|message| message["id"] == id)
    }

    fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(at) = self.unread.iter().position(&is_wanted) {
                return self.unread.remove(at);
            }
            let message = self.receive();
            self.unread.push(message);
        }
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": parameters }));
    }

    pub fn exit(&mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }

    fn send(&mut self, message: &Value) {
        self.send_text(&message.to_string());
    }

    pub fn send_text(&mut self, body: &str) {
        let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.server.stdin.as_mut().unwrap().write_all(frame.as_bytes()).unwrap();
    }

    pub fn receive(&mut self) -> Value {
        let headers = self.replies.by_ref().lines().map(Result::unwrap).take_while(|line| !line.is_empty());
        let length = headers.filter_map(|line| line.strip_prefix("Content-Length: ")?.parse().ok()).last();
        let mut body = vec![0; length.expect("the server answers")];
        self.replies.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }
}

/// Each is deterministic if the Collatz conjecture holds, so no proof and no counterexample will be found.
pub fn undecidable_functions(count: usize) -> String {
    let collatz = "half :: Nat -> Nat -> Nat\n\
                   half n k = case k + k == n of\n  True -> k\n  False -> case k + k + 1 == n of\n    True -> n + n + n + 1\n    False -> half n (k + 1)\n\
                   cycles :: Nat -> Nat -> Bool\n\
                   cycles start n = case n == 1 of\n  True -> False\n  False -> or (half n 0 == start) (cycles start (half n 0))\n";
    let function =
        |i| format!("f{i} :: Nat -> Bool\nf{i} n = choose False (cycles (n + {i} + 1) (n + {i} + 1))\n");
    std::iter::once(collatz.into()).chain((0..count).map(function)).collect()
}

impl Drop for Client {
    fn drop(&mut self) {
        // It has ended already if the test made it exit.
        _ = self.server.kill();
        _ = self.server.wait();
    }
}
