//! `sdtc run`, `sdtc debug` and `sdtc test`, as a user calls them.

mod causes;
mod class;
mod debug;
mod run;
mod suites;
#[path = "../support/mod.rs"]
mod support;
mod test;
#[cfg(windows)]
mod windows;

use support::Ended;

const FILL: &str = "\
var v: array[1..5] of integer; n: integer;
procedure fill(k: integer; var total: integer);
var i: integer;
begin
  for i := 1 to k do
    v[i] := i * 10;
  total := total + 100 div (k - 2)
end;
begin
  write('n? ');
  readln(n);
  fill(n, n);
  writeln(n)
end.
";

const TWICE: &str = "\
pushi 0 start
read storeg 0
pushg 0 pusha twice call
writei stop
twice:
  pushl -1 pushi 2
  mul storel -1
  return
";

/// For a snapshot.
fn told(Ended { code, stdout, stderr }: Ended) -> String {
    let stderr = String::from_iter(stderr.lines().map(|line| format!("{}\n", line.trim_end())));
    format!("exit {code}, printed {stdout:?}\n{stderr}")
}
