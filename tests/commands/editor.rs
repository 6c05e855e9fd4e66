//! `sdtc lsp`, on standard input and output.

use std::io::BufReader;
use std::process::{Child, ChildStdout, Command, Stdio};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::support::*;

struct Client {
    folder: Folder,
    server: Child,
    replies: BufReader<ChildStdout>,
}

impl Client {
    fn start(files: &[(&str, &str)], flags: &[&str]) -> Client {
        let (folder, mut command) = (Folder::with(files), Command::new(env!("CARGO_BIN_EXE_sdtc")));
        command.arg("lsp").args(flags).current_dir(folder.path(""));
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        let mut client = Client { folder, server, replies };
        assert_eq!(
            client.ask("initialize", json!({ "capabilities": {} }))["capabilities"]["hoverProvider"],
            true
        );
        client.tell("initialized", json!({}));
        client
    }

    fn uri(&self, name: &str) -> String {
        format!("file://{}", self.folder.path(name).display()).replace(' ', "%20")
    }

    fn tell(&mut self, method: &str, params: Value) {
        Message::from(Notification::new(method.into(), params))
            .write(self.server.stdin.as_mut().unwrap())
            .unwrap();
    }

    fn receive(&mut self) -> Value {
        json!(Message::read(&mut self.replies).unwrap().unwrap())
    }

    fn ask(&mut self, method: &str, params: Value) -> Value {
        Message::from(Request::new(1.into(), method.into(), params))
            .write(self.server.stdin.as_mut().unwrap())
            .unwrap();
        self.receive()["result"].take()
    }

    fn ask_at(&mut self, what: &str, name: &str, line: u32, character: u32) -> Value {
        let position = json!({ "line": line, "character": character });
        self.ask(
            &format!("textDocument/{what}"),
            json!({ "textDocument": { "uri": self.uri(name) }, "position": position }),
        )
    }

    fn open(&mut self, name: &str, text: &str) -> Vec<String> {
        let document =
            json!({ "uri": self.uri(name), "languageId": "", "version": 1, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": document }));
        self.published(name)
    }

    fn change(&mut self, name: &str, text: &str) {
        let document = json!({ "uri": self.uri(name), "version": 2 });
        self.tell(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [{ "text": text }] }),
        );
    }

    /// Each as its line, its column and the first line of its message.
    fn published(&mut self, name: &str) -> Vec<String> {
        let params = self.receive()["params"].take();
        assert_eq!(params["uri"], self.uri(name));
        let show = |found: &Value| {
            let (start, message) = (&found["range"]["start"], found["message"].as_str().unwrap());
            format!("{}:{} {}", start["line"], start["character"], message.lines().next().unwrap())
        };
        params["diagnostics"].as_array().unwrap().iter().map(show).collect()
    }

    fn stop(mut self) {
        self.ask("shutdown", Value::Null);
        self.tell("exit", Value::Null);
        assert!(self.server.wait().unwrap().success());
    }
}

#[test]
fn a_program_gets_diagnostics_declarations_and_attributes() {
    let (mut client, name) = (Client::start(&[], &[]), "my files/a.pas");
    let text = "var total: integer;\r\nbegin\r\n  write('😀'); totl := 1 + 2\r\nend.";
    assert_eq!(client.open(name, text), ["2:15 `totl` is not declared"]);
    client.change(name, &text.replace("totl", "TOTAL"));
    assert!(client.published(name).is_empty());
    assert_eq!(
        client.ask_at("definition", name, 2, 17)["range"]["start"],
        json!({ "line": 0, "character": 4 })
    );
    let hover = client.ask_at("hover", name, 2, 24);
    assert!(hover["contents"]["value"].as_str().unwrap().contains("Factor.term = "), "{hover}");
    assert_eq!(client.ask_at("definition", name, 99, 99), Value::Null);
    assert_eq!(client.ask("textDocument/rename", json!({})), Value::Null);
    client.stop();
}

#[test]
fn every_kind_of_file_is_checked() {
    let mut client = Client::start(&[], &[]);
    for name in ["a.ccc", "a.pas", "a.go", "a.enq", "a.bobw", "a.vm", "a.gic"] {
        assert!(client.open(name, "\n)").iter().any(|found| found.starts_with("1:0 ")), "{name}");
    }
    assert_eq!(client.open("b.vm", "start\nadd\nstop").len(), 1);
    client.stop();
}

#[test]
fn a_module_is_checked_with_its_grammar_and_the_editors_text() {
    let rules = "%use \"parts\" %output v %syn v: int for S %% S : ID { S.v = size(ID.text); } ;";
    let module = "fn size(word: text) -> int { len(word) }";
    let files = [("grammar.y", rules), ("lexer.l", LEXER), ("parts.y", module)];
    let mut client = Client::start(&files, &["--grammar", "grammar.y"]);
    assert_eq!(client.open("input.txt", "1"), ["0:0 unexpected `1`"]);
    assert_eq!(
        client.open("parts.y", &module.replace("len(word)", "word")),
        ["0:29 expected `int`, found `text`"]
    );
    client.change("parts.y", module);
    assert!(client.published("parts.y").is_empty());
    client.stop();
}

/// With the set-up that the manual gives.
#[test]
#[ignore = "needs nvim"]
fn neovim_shows_errors_and_jumps_to_a_declaration() {
    let script = r#"
        local function said() return vim.diagnostic.get(0) end
        assert(vim.wait(30000, function() return #said() == 1 end))
        local first = said()[1].message
        vim.api.nvim_buf_set_lines(0, 1, 2, true, { "print total;" })
        assert(vim.wait(30000, function() return #said() == 0 end))
        vim.api.nvim_win_set_cursor(0, { 2, 8 })
        local hover = vim.lsp.buf_request_sync(0, "textDocument/hover", vim.lsp.util.make_position_params(0, "utf-16"), 30000)
        vim.cmd("normal gd")
        assert(vim.wait(30000, function() return vim.fn.line(".") == 1 end))
        vim.fn.writefile({ first, vim.fn.expand("<cword>"), hover[1].result.contents.value }, "seen")"#;
    let folder = Folder::with(&[("a.ccc", "int total;\nprint totl;\n"), ("steps.lua", script)]);
    pages::follow("docs/using/installing.md", &folder);
    let arguments =
        ["--headless", "-n", "-i", "NONE", "-u", "init.lua", "a.ccc", "+luafile steps.lua", "+qa!"];
    let ended = folder.run("nvim", &arguments, "");
    assert!(folder.path("seen").exists(), "{ended:?}");
    let seen = folder.read("seen");
    assert!(seen.contains("`totl` is not declared") && seen.contains("\ntotal\n"), "{seen}");
    assert!(seen.contains("Lvalue.addr = total"), "{seen}");
}
