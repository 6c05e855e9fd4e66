//! An editor's side of the protocol. It escapes nothing in a URI.

use std::io::BufReader;
use std::path::MAIN_SEPARATOR;
use std::process::{Child, ChildStdout, Command, Stdio};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::support::Folder;

pub struct Client {
    pub folder: Folder,
    pub server: Child,
    replies: BufReader<ChildStdout>,
}

impl Client {
    pub fn spawn(files: &[(&str, &str)], flags: &[&str]) -> Client {
        let (folder, mut command) = (Folder::with(files), Command::new(env!("CARGO_BIN_EXE_sdtc")));
        command.arg("lsp").args(flags).current_dir(folder.path(""));
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        Client { folder, server, replies }
    }

    pub fn start(files: &[(&str, &str)], flags: &[&str]) -> Client {
        let mut client = Client::spawn(files, flags);
        assert_eq!(
            client.ask("initialize", json!({ "capabilities": {} }))["capabilities"]["hoverProvider"],
            true
        );
        client.tell("initialized", json!({}));
        client
    }

    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') {
            return name.into();
        }
        let path = self.folder.path(name).display().to_string().replace(MAIN_SEPARATOR, "/");
        format!("file:///{}", path.trim_start_matches('/'))
    }

    pub fn tell(&mut self, method: &str, params: Value) {
        Message::from(Notification::new(method.into(), params))
            .write(self.server.stdin.as_mut().unwrap())
            .unwrap();
    }

    pub fn receive(&mut self) -> Value {
        json!(Message::read(&mut self.replies).unwrap().unwrap())
    }

    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        self.request(method, params)["result"].take()
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        Message::from(Request::new(1.into(), method.into(), params))
            .write(self.server.stdin.as_mut().unwrap())
            .unwrap();
        self.receive()
    }

    pub fn ask_at(&mut self, what: &str, name: &str, line: u32, character: u32) -> Value {
        let position = json!({ "line": line, "character": character });
        self.ask(
            &format!("textDocument/{what}"),
            json!({ "textDocument": { "uri": self.uri(name) }, "position": position }),
        )
    }

    pub fn open(&mut self, name: &str, text: &str) -> Vec<String> {
        let document =
            json!({ "uri": self.uri(name), "languageId": "", "version": 1, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": document }));
        self.published(name)
    }

    pub fn change(&mut self, name: &str, text: &str) {
        let document = json!({ "uri": self.uri(name), "version": 2 });
        self.tell(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [{ "text": text }] }),
        );
    }

    pub fn close(&mut self, name: &str) {
        self.tell("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(name) } }));
        assert!(self.published(name).is_empty());
    }

    /// Asks at the end of the first `needle` in the text that the document has.
    pub fn ask_after(&mut self, what: &str, (name, text): (&str, &str), needle: &str) -> Value {
        let before = &text[..text.find(needle).unwrap() + needle.len()];
        let (line, column) =
            (before.matches('\n').count(), before.rsplit('\n').next().unwrap().len());
        self.ask_at(what, name, line as u32, column as u32)
    }

    /// Each as its line, its column and the first line of its message.
    pub fn published(&mut self, name: &str) -> Vec<String> {
        let params = self.receive()["params"].take();
        assert_eq!(params["uri"], self.uri(name));
        let show = |found: &Value| {
            let (start, message) = (&found["range"]["start"], found["message"].as_str().unwrap());
            format!("{}:{} {}", start["line"], start["character"], message.lines().next().unwrap())
        };
        params["diagnostics"].as_array().unwrap().iter().map(show).collect()
    }

    pub fn stop(mut self) {
        self.ask("shutdown", Value::Null);
        self.tell("exit", Value::Null);
        assert!(self.server.wait().unwrap().success());
    }
}
