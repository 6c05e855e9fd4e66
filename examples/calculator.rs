//! Uses sdtc as a library: `cargo run --example calculator -- '2 * (3 + 4)'`.

use sdtc::{Dump, DumpFormat, Error, Filter, Language, Options, Output, Source, View, ViewOptions};

const GRAMMAR: &str = "
%output value
%syn value: int for E
%left '+'
%left '*'
%%
E : E1 '+' E2  { E.value = E1.value + E2.value; }
  | E1 '*' E2  { E.value = E1.value * E2.value; }
  | '(' E1 ')' { E.value = E1.value; }
  | NUMBER     { E.value = int(NUMBER.text); }
  ;";
const LEXER: &str = "%%\n[0-9]+ \"NUMBER\"\n\\s+ ;";

fn main() -> Result<(), Error> {
    let language = Language::from_grammar("calculator.y", |path| {
        Ok(if path.ends_with("calculator.y") { GRAMMAR } else { LEXER }.into())
    })?;
    println!("{}", language.view(View::Sdd, &ViewOptions::default())?);

    let source = Source::new("input", std::env::args().nth(1).unwrap_or("1 + 2 * 3".into()));
    let (options, filter) = (Options::default(), Filter::default());
    let tree = language.dump(&source, &options, Dump::Attributes, &filter, DumpFormat::Text)?;
    println!("{}", tree.content);

    match language.translate(&source, &options).map(|translation| translation.output) {
        Ok(Output::Text(value)) => print!("= {value}"),
        Ok(_) => unreachable!("the output is an int"),
        Err(error) => eprintln!("{error}"),
    }
    Ok(())
}
