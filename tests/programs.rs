//! Runs every program in `examples/` and `tests/programs/` that has a `.out` beside it, on both back
//! ends. `NAME.in` is its input. A `.out` that ends in `[stops]` marks a run-time error.

mod support;

use std::fs;
use std::path::PathBuf;

use sdtc::{Language, Options, Source};
use support::*;

fn programs() -> Vec<(PathBuf, Language, String)> {
    let programs = program_files().into_iter().filter_map(|path| {
        let language = Language::for_extension(path.extension()?.to_str()?)?;
        let text = fs::read_to_string(&path).unwrap();
        Some((path, language, text))
    });
    programs.collect()
}

#[test]
fn programs_print_what_is_expected() {
    let mut count = 0;
    for (path, language, text) in programs() {
        let Ok(expected) = fs::read_to_string(path.with_extension("out")) else { continue };
        let input = input_of(&path);
        let (printed, has_stopped) = run_on_both(&compile(&language, &text), &input);
        assert_eq!(
            printed + if has_stopped { "[stops]\n" } else { "" },
            expected,
            "{}",
            path.display()
        );
        count += 1;
    }
    assert!(count >= 10);
}

#[test]
fn a_program_without_a_result_has_the_errors_in_the_file_beside_it() {
    for (path, language, text) in programs().into_iter().filter(|(path, ..)| !has_output(path)) {
        let source = Source::new(path.file_name().unwrap().to_str().unwrap(), text);
        let error = language.translate(&source, &Options::default()).unwrap_err();
        assert_eq!(
            describe(error.diagnostics()),
            fs::read_to_string(path.with_extension("errors")).unwrap()
        );
    }
}

#[test]
fn each_grammar_file_gives_the_same_bytes_as_the_built_in() {
    for (name, extension) in LANGUAGES {
        let path =
            if name == "convcc" { "grammar.y".into() } else { format!("sdd/{name}/grammar.y") };
        let from_file =
            Language::from_grammar(repository_file(&path), |path| fs::read(path)).unwrap();
        let mut own = programs();
        own.retain(|(path, ..)| path.extension().unwrap() == extension && has_output(path));
        assert!(own.len() >= 3, "{name}");
        for ((_, built_in, text), backend) in
            own.iter().flat_map(|program| BACKENDS.map(|backend| (program, backend)))
        {
            let [loaded, built_in] = [&from_file, built_in]
                .map(|language| compile(language, text).emit(backend).unwrap());
            assert_eq!(loaded.text(), built_in.text());
        }
    }
}

#[test]
fn the_language_of_each_program_is_told_from_its_text() {
    for (path, language, text) in programs().into_iter().filter(|(path, ..)| has_output(path)) {
        let detected = Language::detect(&Source::new("program.txt", &*text))
            .unwrap_or_else(|| panic!("{}", path.display()));
        let [found, wanted] = [&detected, &language]
            .map(|language| compile(language, &text).emit(BACKENDS[0]).unwrap());
        assert_eq!(found.text(), wanted.text());
    }
}

#[test]
fn generated_programs_print_the_same_on_both_back_ends() {
    let input = "7\n-3.5\n 12 \n0\n".repeat(100);
    let runs =
        (0..500).map(|seed| run_on_both(&compile(&CONVCC, &generator::program(seed, 90)), &input));
    let (printed, stopped) = runs
        .fold((0, 0), |(bytes, stopped), run| (bytes + run.0.len(), stopped + usize::from(run.1)));
    assert!(printed > 20_000 && (5..200).contains(&stopped), "{printed} bytes, {stopped} stopped");
}

#[test]
fn neglected_variables_get_warnings_and_no_others_do() {
    let warnings = |name, text| {
        let language = Language::built_in(name).unwrap();
        let translation = language.translate(&Source::new("a", text), &Options::default()).unwrap();
        Vec::from_iter(translation.warnings.iter().map(|it| it.message().to_string()))
    };
    let pascal = "\
        var unused, unset, given, typed, outer, i, aimed: integer; r: record x: integer end; p: ^integer;
        procedure Give(var n: integer); begin n := 1; outer := 2 end;
        function Silent: integer; begin writeln end;
        function Early: integer; begin exit(1) end;
        begin
          Give(given); read(typed); with r do x := 1; p := @aimed; p^ := 1;
          for i := 1 to 2 do writeln(unset, given, typed, outer, r.x, aimed, Silent, Early)
        end.";
    assert_eq!(
        warnings("pascal", pascal),
        [
            "the variable `unused` is never used",
            "the variable `unset` is used, but never given a value",
            "the function `Silent` never sets its result",
        ]
    );
    let minigo = "\
        var count int; var row int[2];
        func main() void { spare := 1; var zero int; count++; row[1] = 2; print(zero, count, row[0]); }";
    assert_eq!(
        warnings("minigo", minigo),
        [
            "the variable `spare` is never used",
            "the variable `zero` is used, but never given a value"
        ]
    );
}
