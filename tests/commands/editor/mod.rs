//! `sdtc lsp`, on standard input and output.

mod client;
mod names;

use serde_json::{Value, json};

use crate::support::*;
use client::Client;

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
    assert_eq!(client.open("input.txt", "1"), ["0:0 unexpected `1`: expected ID"]);
    assert_eq!(
        client.open("parts.y", &module.replace("len(word)", "word")),
        ["0:29 expected `int`, found `text`"]
    );
    assert!(
        client.published("input.txt")[0].ends_with("parts.y:1:30: expected `int`, found `text`")
    );
    client.change("parts.y", module);
    assert!(client.published("parts.y").is_empty());
    assert_eq!(client.published("input.txt"), ["0:0 unexpected `1`: expected ID"]);
    client.stop();
}

const COUNT: &str = "%output n %syn n: int for S %% S : 'a' { S.n = 1; } ;";

#[test]
fn programs_follow_their_grammar_as_it_is_edited() {
    let broken = COUNT.replace("= 1", "= true");
    let files = [("g/é [1].y", broken.as_str()), ("g/é [1].l", "%%\n\\s+ ;"), ("other/empty", "")];
    let mut client = Client::start(&files, &["--grammar", "other/../g/é [1].y"]);
    let complaint = "é [1].y:1:48: expected `int`, found `bool`";
    assert!(client.receive()["params"]["message"].as_str().unwrap().ends_with(complaint));
    assert!(client.open("input", "b")[0].ends_with(complaint));

    let grammar = "g/../g/%C3%A9 [1].y";
    assert!(client.open(grammar, COUNT).is_empty());
    assert_eq!(client.published("input"), ["0:0 unexpected character `b`"]);
    client.change(grammar, &COUNT.replace("'a'", "'b'"));
    assert!(client.published(grammar).is_empty() && client.published("input").is_empty());

    // Another version of the file is not the file.
    let old = client.uri("g/é [1].y?ref=HEAD").replace("file:", "git:");
    assert!(client.open(&old, COUNT)[0].ends_with("it is neither open nor on disk"));
    client.close(&old);
    client.close(grammar);
    assert!(client.published("input")[0].ends_with(complaint));
    client.folder.write("g/é [1].y", COUNT.replace("'a'", "'b'"));
    client.tell("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    assert!(client.published("input").is_empty());
    client.stop();
}

#[test]
fn closing_a_module_clears_what_came_from_it() {
    let root = format!("%use \"parts\" {COUNT}");
    let mut client = Client::start(&[("g.y", &root), ("g.l", "%%\n\\s+ ;"), ("parts.y", "")], &[]);
    assert!(client.open("g.y", &root).is_empty());
    assert_eq!(client.open("parts.y", "%syn m: int for S").len(), 0);
    assert_eq!(client.published("g.y").len(), 1);
    client.close("parts.y");
    assert!(client.published("g.y").is_empty());
    client.stop();
}

#[test]
fn the_server_starts_and_ends_as_specified() {
    let code =
        |client: &mut Client, method| client.request(method, json!({}))["error"]["code"].take();
    let mut client = Client::spawn(&[], &[]);
    assert_eq!(code(&mut client, "shutdown"), -32002);
    client.ask("initialize", json!({}));
    assert_eq!(code(&mut client, "initialize"), -32600);
    assert_eq!(code(&mut client, "textDocument/hover"), -32602);
    assert_eq!(code(&mut client, "shutdown"), Value::Null);
    assert_eq!(code(&mut client, "textDocument/hover"), -32600);
    client.tell("exit", Value::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(0));

    let mut client = Client::start(&[], &[]);
    client.tell("exit", Value::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(1));

    let input =
        "Content-Length: 1\r\n\r\n{Content-Length: 26\r\n\r\n{\"id\":1,\"method\":\"early!\"}";
    let said = Folder::with(&[]).sdtc("lsp", input).stdout;
    assert!(said.contains("-32700") && said.contains("-32002"), "{said}");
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
    pages::follow("docs/using/editors.md", &folder);
    let arguments =
        ["--headless", "-n", "-i", "NONE", "-u", "init.lua", "a.ccc", "+luafile steps.lua", "+qa!"];
    let ended = folder.run("nvim", &arguments, "");
    assert!(folder.path("seen").exists(), "{ended:?}");
    let seen = folder.read("seen");
    assert!(seen.contains("`totl` is not declared") && seen.contains("\ntotal\n"), "{seen}");
    assert!(seen.contains("Lvalue.addr = total"), "{seen}");
}
