//! How a running program's input is read.

use std::cell::RefCell;
use std::io::{self, BufReader, Read, Write};

use sdtc::{Backend, RunOptions};

use crate::listing;
use crate::support::*;

/// Records the order of flushes and reads.
struct Recorder<'a>(&'a RefCell<String>);

impl Write for Recorder<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().push_str(str::from_utf8(bytes).unwrap());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.borrow_mut().push_str("<flush>");
        Ok(())
    }
}

impl Read for Recorder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.borrow_mut().push_str("<read>");
        "5\n".as_bytes().read(buffer)
    }
}

#[test]
fn a_prompt_is_flushed_before_the_read() {
    let program = compile(&CONVCC, "int n; print \"n? \"; read n; print n;");
    for backend in BACKENDS {
        let events = RefCell::default();
        let (mut input, mut output) = (BufReader::new(Recorder(&events)), Recorder(&events));
        program
            .emit(backend)
            .unwrap()
            .run(&mut input, &mut output, &RunOptions::default())
            .unwrap();
        assert_eq!(*events.borrow(), "n? <flush><read>5<flush>");
    }
}

#[test]
fn input_is_read_however_it_was_saved() {
    let text = " 12\u{a0}\r\nolá\r\n2.5 ";
    let utf16 = ["\u{feff}", text].concat().encode_utf16().flat_map(u16::to_le_bytes).collect();
    let inputs: [Vec<u8>; 4] = [
        text.into(),
        b"\xEF\xBB\xBF12\nol\xC3\xA1\n 2.5\n".into(),
        b"12\rol\xE1\r2.5\x1A".into(),
        utf16,
    ];
    let program = compile(
        &CONVCC,
        "int n; string s; float x; read n; read s; read x; print n; print s; print x;",
    );
    for (input, backend) in inputs.iter().flat_map(|input| BACKENDS.map(|backend| (input, backend)))
    {
        let mut printed = Vec::new();
        program
            .emit(backend)
            .unwrap()
            .run(&mut &input[..], &mut printed, &RunOptions::default())
            .unwrap();
        assert_eq!(String::from_utf8(printed).unwrap(), "12olá2.5", "{input:?}");
    }
}

#[test]
fn a_decimal_comma_is_an_error_except_in_code_for_ewvm_itself() {
    let message = "the number `3,14` has a comma where a point is needed: write `3.14`";
    let program = compile(&CONVCC, "float x; read x; print x;");
    for backend in BACKENDS {
        assert_eq!(run(&program.emit(backend).unwrap(), "3,14\n").1.unwrap(), message);
    }
    let mut printed = Vec::new();
    let warnings = listing(Backend::Ewvm, "read atof writef").run(
        &mut &b"3,14"[..],
        &mut printed,
        &RunOptions::default(),
    );
    assert_eq!((&printed[..], warnings.unwrap()[0].message()), (&b"3"[..], message));
}
