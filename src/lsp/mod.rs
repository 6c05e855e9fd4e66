//! A language server on standard input and output.

mod places;
mod workspace;

use std::error::Error;
use std::path::Path;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self, Notification as _};
use lsp_types::request::{self, Request as _};
use lsp_types::{
    HoverProviderCapability, OneOf, ServerCapabilities, TextDocumentPositionParams,
    TextDocumentSyncKind, Uri,
};
use serde_json::{Value, json};

use crate::host::reader::Reader;
use workspace::Workspace;

type Served<T = ()> = Result<T, Box<dyn Error>>;

/// Until the editor says to stop. `grammar` is one that the reader's language was loaded from.
pub fn serve(reader: Reader, grammar: Option<&Path>) -> Served {
    let (connection, threads) = Connection::stdio();
    converse(connection, Workspace::new(reader, grammar))?;
    Ok(threads.join()?)
}

fn converse(connection: Connection, mut workspace: Workspace) -> Served {
    let capabilities = ServerCapabilities {
        text_document_sync: Some(TextDocumentSyncKind::FULL.into()),
        hover_provider: Some(HoverProviderCapability::Simple(true)),
        definition_provider: Some(OneOf::Left(true)),
        ..ServerCapabilities::default()
    };
    let server = json!({ "name": "sdtc", "version": env!("CARGO_PKG_VERSION") });
    let (id, _) = connection.initialize_start()?;
    connection
        .initialize_finish(id, json!({ "capabilities": capabilities, "serverInfo": server }))?;

    let mut changed: Vec<Uri> = Vec::new();
    for message in &connection.receiver {
        match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => break,
            Message::Request(request) => {
                connection.sender.send(answer(&workspace, request).into())?
            }
            Message::Notification(notification) => {
                // There is no way to answer one that is malformed.
                let touched = take_note(&mut workspace, notification).ok().flatten();
                changed.extend(touched.filter(|uri| !changed.contains(uri)));
            }
            Message::Response(_) => {}
        }
        // While the user types faster than a check runs, only the last text is checked.
        while let Some(uri) = changed.pop_if(|_| connection.receiver.is_empty()) {
            for published in workspace.diagnostics(&uri) {
                let method = notification::PublishDiagnostics::METHOD.into();
                connection.sender.send(Notification::new(method, published).into())?;
            }
        }
    }
    Ok(())
}

/// Gives the document that it is about.
fn take_note(
    workspace: &mut Workspace,
    Notification { method, params }: Notification,
) -> Served<Option<Uri>> {
    Ok(Some(match method.as_str() {
        notification::DidOpenTextDocument::METHOD => {
            let lsp_types::DidOpenTextDocumentParams { text_document: opened } =
                serde_json::from_value(params)?;
            workspace.open(&opened.uri, opened.text, &opened.language_id);
            opened.uri
        }
        notification::DidChangeTextDocument::METHOD => {
            let mut change: lsp_types::DidChangeTextDocumentParams =
                serde_json::from_value(params)?;
            let whole = change.content_changes.pop().ok_or("no change")?;
            workspace.change(&change.text_document.uri, whole.text);
            change.text_document.uri
        }
        notification::DidCloseTextDocument::METHOD => {
            let lsp_types::DidCloseTextDocumentParams { text_document: closed } =
                serde_json::from_value(params)?;
            workspace.close(&closed.uri);
            closed.uri
        }
        _ => return Ok(None),
    }))
}

fn answer(workspace: &Workspace, Request { id, method, params }: Request) -> Response {
    let place = serde_json::from_value::<TextDocumentPositionParams>(params);
    let result: Result<Value, _> = match method.as_str() {
        request::HoverRequest::METHOD => place.map(|place| json!(workspace.hover(&place))),
        request::GotoDefinition::METHOD => place.map(|place| json!(workspace.declaration(&place))),
        _ => {
            return Response::new_err(
                id,
                ErrorCode::MethodNotFound as i32,
                format!("no method `{method}`"),
            );
        }
    };
    match result {
        Ok(result) => Response::new_ok(id, result),
        Err(error) => Response::new_err(id, ErrorCode::InvalidParams as i32, error.to_string()),
    }
}
