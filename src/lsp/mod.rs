//! A language server on standard input and output.

mod cursor;
mod documents;
mod grammars;
mod index;
mod places;
mod words;
mod workspace;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::sync::mpsc;
use std::thread;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use crate::host::reader::Reader;
use documents::Document;
use workspace::{Question, Workspace, at_top};

const OWN_FAULT: &str = "sdtc itself failed on this file";

#[derive(PartialEq)]
enum Stage {
    New,
    Serving,
    ShutDown,
}

struct Server<'a> {
    stage: Stage,
    workspace: Workspace<'a>,
    /// The documents to check, each with whether the editor has touched it, and so awaits a word on it.
    stale: BTreeMap<String, bool>,
    published: BTreeMap<String, Vec<Value>>,
}

/// Serves until the editor says `exit` or goes away, and tells whether it asked to shut down first.
/// With `grammar`, all programs are in that language.
pub fn serve(reader: Reader, grammar: Option<&Path>) -> io::Result<bool> {
    let (sender, messages) = mpsc::channel();
    thread::Builder::new().spawn(move || {
        let mut input = io::stdin().lock();
        let read = std::iter::from_fn(|| Message::read(&mut input).transpose());
        read.take_while(|it| !it.as_ref().is_err_and(|it| it.kind() != io::ErrorKind::InvalidData))
            .try_for_each(|message| sender.send(message).ok())
    })?;
    let workspace = Workspace::new(reader, grammar);
    let (stale, published) = Default::default();
    let mut server = Server { stage: Stage::New, workspace, stale, published };
    loop {
        // While the user types faster than a check runs, only the last text is checked.
        let message = match messages.try_recv() {
            Ok(message) => message,
            Err(_) if server.check_one()? => continue,
            Err(_) => match messages.recv() {
                Ok(message) => message,
                Err(_) => break,
            },
        };
        match message {
            Ok(Message::Notification(Notification { method, .. })) if method == "exit" => break,
            Ok(Message::Notification(note)) if server.stage == Stage::Serving => {
                server.note(note)?
            }
            Ok(Message::Request(request)) => send(server.respond(request)?)?,
            Ok(_) => {}
            Err(_) => {
                let error =
                    json!({ "code": ErrorCode::ParseError as i32, "message": "not a message" });
                let body = json!({ "jsonrpc": "2.0", "id": null, "error": error }).to_string();
                write!(io::stdout(), "Content-Length: {}\r\n\r\n{body}", body.len())?;
                io::stdout().flush()?;
            }
        }
    }
    Ok(server.stage == Stage::ShutDown)
}

fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut io::stdout().lock())
}

impl Server<'_> {
    fn respond(&mut self, Request { id, method, params }: Request) -> io::Result<Response> {
        let refuse = |code: ErrorCode, why: &str| Err((code, why.to_string()));
        let result = match (&self.stage, method.as_str()) {
            (Stage::New, "initialize") => {
                self.stage = Stage::Serving;
                Ok(json!({
                    "serverInfo": { "name": "sdtc", "version": env!("CARGO_PKG_VERSION") },
                    "capabilities": {
                        "textDocumentSync": { "openClose": true, "change": 1, "save": true },
                        "hoverProvider": true,
                        "definitionProvider": true,
                        "completionProvider": { "triggerCharacters": ["."] },
                    },
                }))
            }
            (Stage::New, _) => refuse(ErrorCode::ServerNotInitialized, "`initialize` comes first"),
            (Stage::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server has shut down"),
            (_, "initialize") => refuse(ErrorCode::InvalidRequest, "`initialize` comes only once"),
            (_, "shutdown") => {
                while self.check_one()? {}
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (_, "textDocument/hover") => self.answer(Question::Hover, &params),
            (_, "textDocument/definition") => self.answer(Question::Definition, &params),
            (_, "textDocument/completion") => self.answer(Question::Completion, &params),
            _ => refuse(ErrorCode::MethodNotFound, &format!("no method `{method}`")),
        };
        Ok(match result {
            Ok(result) => Response::new_ok(id, result),
            Err((code, why)) => Response::new_err(id, code as i32, why),
        })
    }

    fn answer(&mut self, question: Question, params: &Value) -> Result<Value, (ErrorCode, String)> {
        let position = serde_json::from_value(params["position"].clone()).ok();
        let (uri, position) = (params["textDocument"]["uri"].as_str().zip(position))
            .ok_or((ErrorCode::InvalidParams, "expected a document and a position".into()))?;
        panic::catch_unwind(AssertUnwindSafe(|| self.workspace.answer(question, uri, position)))
            .map(Option::unwrap_or_default)
            .map_err(|_| (ErrorCode::InternalError, OWN_FAULT.into()))
    }

    /// There is no way to answer a notification that is malformed, so it changes nothing.
    fn note(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        let about = &params["textDocument"];
        let uri = about["uri"].as_str().unwrap_or_default();
        let documents = &mut self.workspace.documents.0;
        let document = |text: &Value, language: &str| {
            Some(Document::new(
                uri.into(),
                text.as_str()?.into(),
                language,
                about["version"].as_i64(),
            ))
        };
        let new = match method.as_str() {
            "textDocument/didOpen" => {
                document(&about["text"], about["languageId"].as_str().unwrap_or(""))
            }
            "textDocument/didChange" => {
                let last = params["contentChanges"].as_array().and_then(|all| all.last());
                let new = last.zip(documents.get(uri));
                let Some(new) = new.and_then(|(last, old)| document(&last["text"], &old.language))
                else {
                    return Ok(());
                };
                Some(new)
            }
            "textDocument/didClose" => None,
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                self.doubt_grammars();
                return Ok(());
            }
            "initialized" => {
                let Some(why) = self.workspace.complaint() else { return Ok(()) };
                let message = json!({ "type": 1, "message": why });
                return send(Notification::new("window/showMessage".into(), message));
            }
            _ => return Ok(()),
        };
        let old = documents.remove(uri);
        let Some(is_grammar) = new.as_ref().or(old.as_ref()).map(Document::is_part_of_grammar)
        else {
            return Ok(());
        };
        documents.extend(new.map(|new| (uri.to_string(), new)));
        self.stale.insert(uri.into(), true);
        if is_grammar {
            self.doubt_grammars();
        }
        Ok(())
    }

    fn doubt_grammars(&mut self) {
        for (uri, document) in &self.workspace.documents.0 {
            if self.workspace.depends_on_grammars(document) {
                self.stale.entry(uri.clone()).or_default();
            }
        }
    }

    /// Checks a document, the touched ones first, unless none needs it.
    fn check_one(&mut self) -> io::Result<bool> {
        let next = self.stale.iter().min_by_key(|(_, is_touched)| !**is_touched);
        let Some(uri) = next.map(|(uri, _)| uri.clone()) else { return Ok(false) };
        let is_touched = self.stale.remove(&uri) == Some(true);
        let found = panic::catch_unwind(AssertUnwindSafe(|| self.workspace.diagnostics(&uri)))
            .unwrap_or_else(|_| vec![at_top(OWN_FAULT.into())]);
        if self.published.remove(&uri).as_ref() != Some(&found) || is_touched {
            let mut params = json!({ "uri": uri, "diagnostics": found });
            if let Some(version) = self.workspace.documents.0.get(&uri).and_then(|it| it.version) {
                params["version"] = version.into();
            }
            send(Notification::new("textDocument/publishDiagnostics".into(), params))?;
        }
        if self.workspace.documents.0.contains_key(&uri) {
            self.published.insert(uri, found);
        }
        Ok(true)
    }
}
