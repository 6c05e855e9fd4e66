//! Writes large Pascal programs of the kind that a course sets: loops over arrays and records.

use fastrand::Rng;

const OPENING: &str = "program Large;
const width = 16; prime = 1013;
type row = array[1..width] of integer;
  entry = record key, weight: integer end;
var table: array[1..width] of row;
  entries: array[1..width] of entry;
  checksum: integer;
function Blend(p, q: integer): integer;
begin Blend := (p * 17 + q) mod prime end;
";
const LOCALS: &str = "var r, c, low, high, acc: integer;\n  scratch: row;\nbegin\n";
const COUNTERS: [&str; 2] = ["r", "c"];
const LINES_PER_ROUTINE: usize = 40;

struct Writer {
    random: Rng,
    text: String,
    lines: usize,
}

/// With `is_one_routine`, all of its statements are in the main program.
pub fn program(lines: usize, is_one_routine: bool) -> String {
    let mut writer = Writer { random: Rng::with_seed(1), text: String::new(), lines: 0 };
    writer.add(OPENING);
    let mut routines = 0;
    while !is_one_routine && writer.lines + routines + LINES_PER_ROUTINE < lines {
        routines += 1;
        writer.add(&format!("procedure Pass{routines}(seed: integer);\n{LOCALS}  acc := seed;\n"));
        writer.statements_until(writer.lines + LINES_PER_ROUTINE - 7);
        writer.add("  checksum := Blend(checksum, acc)\nend;\n");
    }
    writer.add(LOCALS);
    (1..=routines).for_each(|number| writer.add(&format!("  Pass{number}(checksum);\n")));
    writer.statements_until(lines - 2);
    writer.add("  writeln(Blend(checksum, acc))\nend.\n");
    writer.text
}

impl Writer {
    fn add(&mut self, text: &str) {
        self.lines += text.matches('\n').count();
        self.text += text;
    }

    fn statements_until(&mut self, lines: usize) {
        while self.lines < lines {
            self.statement(0);
        }
    }

    fn statement(&mut self, loops: usize) {
        let indent = "  ".repeat(loops + 1);
        match (self.random.u8(..10), COUNTERS.get(loops)) {
            (0 | 1, Some(counter)) => {
                self.add(&format!("{indent}for {counter} := 1 to width do\n{indent}begin\n"));
                (0..self.random.u8(1..4)).for_each(|_| self.statement(loops + 1));
                self.add(&format!("{indent}end;\n"));
            }
            (2, Some(counter)) => {
                self.add(&format!(
                    "{indent}{counter} := width;\n{indent}while {counter} > 0 do\n{indent}begin\n"
                ));
                self.statement(loops + 1);
                self.add(&format!("{indent}  {counter} := {counter} - 1\n{indent}end;\n"));
            }
            (3 | 4, _) => {
                let [left, right] = [(); 2].map(|()| self.place(loops));
                let [yes, no] = [(); 2].map(|()| self.assignment(loops));
                self.add(&format!("{indent}if {left} < {right} then\n{indent}  {yes}\n{indent}else\n{indent}  {no};\n"));
            }
            _ => {
                let assignment = self.assignment(loops);
                self.add(&format!("{indent}{assignment};\n"));
            }
        }
    }

    fn assignment(&mut self, loops: usize) -> String {
        let [target, a, b] = [(); 3].map(|()| self.place(loops));
        match self.random.u8(..5) {
            0 => format!("{target} := {a}"),
            1 => format!("{target} := {}", self.random.u8(..)),
            2 => format!("{target} := Blend({a}, {b})"),
            3 => format!("{target} := ({a} + {b}) div 2"),
            _ => format!("{target} := ({a} * 3 - {b}) mod prime"),
        }
    }

    fn place(&mut self, loops: usize) -> String {
        match (self.random.u8(..8), self.random.choice(&COUNTERS[..loops])) {
            (0, Some(index)) => format!("scratch[{index}]"),
            (1, Some(index)) => format!("table[r][{index}]"),
            (2, Some(index)) => format!("entries[{index}].weight"),
            _ => self.random.choice(["low", "high", "acc"]).unwrap().into(),
        }
    }
}
