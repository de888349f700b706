//! Just enough of an editor: it starts `cumin lsp` and talks to it over pipes.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

pub struct Client {
    server: Child,
    replies: BufReader<ChildStdout>,
    uri: String,
    requests: u32,
    pub capabilities: Value,
    /// The last ones published.
    pub diagnostics: Value,
}

impl Client {
    pub fn open(name: &str, text: &str) -> Client {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cumin"));
        let mut server =
            command.args(["lsp", "--stdio"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (replies, uri) = (BufReader::new(server.stdout.take().unwrap()), format!("file:///{name}"));
        let mut client =
            Client { server, replies, uri, requests: 0, capabilities: Value::Null, diagnostics: Value::Null };
        client.capabilities =
            client.request("initialize", json!({ "capabilities": {} }))["result"]["capabilities"].take();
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
        let mut published = self.receive();
        assert_eq!(published["method"], "textDocument/publishDiagnostics");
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
        self.requests += 1;
        self.send(&json!({ "jsonrpc": "2.0", "id": self.requests, "method": method, "params": parameters }));
        let response = self.receive();
        assert_eq!(response["id"], self.requests);
        response
    }

    fn notify(&mut self, method: &str, parameters: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": parameters }));
    }

    pub fn exit(&mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }

    fn send(&mut self, message: &Value) {
        let body = message.to_string();
        let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.server.stdin.as_mut().unwrap().write_all(frame.as_bytes()).unwrap();
    }

    fn receive(&mut self) -> Value {
        let headers = self.replies.by_ref().lines().map(Result::unwrap).take_while(|line| !line.is_empty());
        let length = headers.filter_map(|line| line.strip_prefix("Content-Length: ")?.parse().ok()).last();
        let mut body = vec![0; length.expect("the server answers")];
        self.replies.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        // It has ended already if the test made it exit.
        _ = self.server.kill();
        _ = self.server.wait();
    }
}
