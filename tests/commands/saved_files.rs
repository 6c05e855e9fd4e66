//! Files as people save them mean what the clean file means.

use crate::support::*;

const PROGRAM: &str = "program Ola;\nvar n: integer; x: real;\nbegin\n  readln(n); readln(x);\n  writeln('ação:', n + 1, x:4:1)\nend.\n";
const INPUT: &str = "41\n2.5\n";
const PRINTED: &str = "ação:42 2.5\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// The ways that keep the text as it is.
fn encodings(text: &str) -> Vec<Vec<u8>> {
    let (marked, windows) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    vec![
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&windows, u16::to_le_bytes),
        marked.into(),
        windows.chars().map(|character| character as u8).collect(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        (windows + "\x1a").into(),
    ]
}

/// Also those that change the spaces outside strings.
fn layouts(text: &str) -> Vec<Vec<u8>> {
    let spaced = |space: &str| {
        let parts = text.split('"').zip([true, false].into_iter().cycle());
        let parts = parts.map(
            |(part, is_outside)| if is_outside { part.replace(' ', space) } else { part.into() },
        );
        Vec::from_iter(parts).join("\"").into()
    };
    [encodings(text), vec![spaced("\t"), spaced("\u{a0}")]].concat()
}

#[test]
fn sources_and_listings() {
    let folder = Folder::with(&[("clean.pas", PROGRAM)]);
    let listing = |backend| folder.prints(&format!("build clean.pas --backend {backend} -o -"), "");
    for (name, text) in [("PAS", PROGRAM.into()), ("VM", listing("ewvm")), ("Gic", listing("tac"))]
    {
        let name = format!("os meus ficheiros/lição 1.{name}");
        for (number, bytes) in layouts(&text).into_iter().enumerate() {
            let breaks_page = name.ends_with("VM") && bytes.starts_with("\u{a0}".as_bytes());
            folder.write(&name, bytes);
            let ended = folder.run("sdtc", &["run", &name, "--message-format", "short"], INPUT);
            let warning = "1:3: warning: EWVM's page takes this no-break space for a syntax error";
            assert_eq!(
                (ended.stdout.as_str(), ended.stderr),
                (PRINTED, if breaks_page { format!("{name}:{warning}\n") } else { String::new() }),
                "{name}, {number}"
            );
        }
    }
}

#[test]
fn grammars_and_lex_files() {
    let rules = "%use \"Words\"\n%output out\n%syn out: text for S\n%%\nS : ID 'é' { S.out = loud(ID.text); } ;\n";
    let module = "fn loud(word: text) -> text { upper(word) ++ \" já\" }\n";
    let [rules, module, lexer] =
        [rules, module, "%%\n[a-z]+ \"ID\"\n[\\x20\\t\\n]+ ;\n"].map(layouts);
    let folder = Folder::with(&[]);
    for ((rules, module), lexer) in rules.into_iter().zip(module).zip(lexer) {
        folder.write("GRAMMAR.Y", rules);
        folder.write("Words.Y", module);
        folder.write("LEXER.L", lexer);
        assert_eq!(folder.prints("run - --grammar GRAMMAR.Y", "sim é\n"), "SIM já");
    }
}

#[test]
fn input_and_expected_output() {
    let folder = Folder::with(&[("a.pas", PROGRAM)]);
    for backend in ["tac", "ewvm"] {
        let call = format!("run a.pas --backend {backend}");
        assert_eq!(folder.prints(&call, "\u{feff}  41 \r\n\t2.5  \r\n"), PRINTED);
        let ended = folder.sdtc(&call, "41\n3,14\n");
        assert!(ended.code == 3 && ended.stderr.contains("3.14"), "{ended:?}");
    }
    for (number, (input, output)) in
        encodings(INPUT).into_iter().zip(encodings(PRINTED)).enumerate()
    {
        folder.write(&format!("p{number}.pas"), PROGRAM);
        folder.write(&format!("p{number}.IN"), input);
        folder.write(&format!("p{number}.OUT"), output);
    }
    let ended = folder.sdtc("test .", "");
    assert!(ended.code == 0 && ended.stdout.contains("8 passed"), "{ended:?}");
}

#[test]
fn pasted_characters_are_named_once_with_their_fix() {
    let files = [
        ("a.pas", "begin\n  writeln(‘Olá, mundo!’);\n  writeln('é', 3 – 1, 'só’)\nend."),
        ("a.ccc", "float x;\nprint “já” + “!”;\nx = 3,14;\nif (x ≤ 1) x = 0;"),
        ("a.vm", "pushs “olá”\npushi −1"),
        ("a.gic", "print “olá”"),
        ("g.y", "%% S : ‘x’ ;"),
        ("l.y", "%% S : ID ;"),
    ];
    let folder =
        Folder::with(&[&files[..], &[("g.l", LEXER), ("l.l", "%%\n[a-z]+ “ID”\n")]].concat());
    let outcome = |name: &str| {
        let command = if name.ends_with('y') { "grammar check" } else { "check" };
        let ended = folder.sdtc(&format!("{command} {name} --message-format json"), "");
        let lines = ended
            .stderr
            .lines()
            .map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
        let fields = ["line", "column", "message", "help"];
        lines.map(|error| fields.map(|field| error[field].to_string()).join(" ") + "\n").collect()
    };
    snapshot("commands-pasted", &transcript(&files.map(|(name, _)| name), outcome));
}
