//! Chooses the names in a listing, which has no blocks to tell two variables of one name apart.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::operator::{Binary, Unary};
use crate::ir::{Addr, FunctionId, Op, Program, TOP_LEVEL};

/// Other than the operators.
const KEYWORDS: [&str; 23] = [
    "False",
    "address",
    "alloc",
    "bool",
    "call",
    "check",
    "copy",
    "error",
    "float",
    "from_params",
    "goto",
    "halt",
    "if",
    "int",
    "new",
    "null",
    "param",
    "print",
    "print_char",
    "read",
    "return",
    "string",
    "try_read",
];

struct Renamer<'a> {
    program: &'a Program,
    /// Every name that the program has, or was given here.
    used: FxHashSet<String>,
    /// The last number that was tried after each stem.
    suffixes: FxHashMap<String, u32>,
    renamed: FxHashMap<Addr, String>,
}

/// The variables and functions that cannot keep their own name, each with its new one.
pub fn renamed(program: &Program) -> FxHashMap<Addr, String> {
    let mut renamer = Renamer {
        program,
        used: FxHashSet::default(),
        suffixes: FxHashMap::default(),
        renamed: FxHashMap::default(),
    };
    let mut functions = FxHashSet::default();
    program
        .functions
        .iter()
        .skip(1)
        .for_each(|function| _ = renamer.claim(function.name, &mut functions));

    // Two functions may each have an `i`, but not if one is inside the other.
    let mut in_sight = FxHashSet::default();
    let mut open: Vec<(FunctionId, Vec<&str>)> = Vec::new();
    for (id, function) in (TOP_LEVEL..).zip(&program.functions) {
        while let Some((_, names)) = open.pop_if(|(outer, _)| *outer != function.parent) {
            names.iter().for_each(|name| _ = in_sight.remove(name));
        }
        let variables = function.body.iter().filter_map(|instruction| instruction.op.declared());
        open.push((
            id,
            variables.filter_map(|variable| renamer.claim(variable, &mut in_sight)).collect(),
        ));
    }
    renamer.renamed
}

impl<'a> Renamer<'a> {
    /// Takes its own name, and gives that; or else renames it.
    fn claim(&mut self, addr: Addr, taken: &mut FxHashSet<&'a str>) -> Option<&'a str> {
        let name = self.program.operands.text_of(addr);
        if is_plain(name) && taken.insert(name) {
            return Some(name);
        }
        if self.used.is_empty() {
            self.used = all_names(self.program).map(String::from).collect();
        }
        let letters: String =
            name.chars().map(|c| if is_name_character(c) { c } else { '_' }).collect();
        let stem =
            if letters.starts_with(char::is_numeric) { format!("_{letters}") } else { letters };
        let suffix = self.suffixes.entry(stem.clone()).or_default();
        loop {
            *suffix += 1;
            let candidate = format!("{stem}_{suffix}");
            if self.used.insert(candidate.clone()) {
                self.renamed.insert(addr, candidate);
                return None;
            }
        }
    }
}

fn all_names(program: &Program) -> impl Iterator<Item = &str> {
    let named =
        program.functions.iter().flat_map(|function| &function.body).filter_map(|instruction| {
            match instruction.op {
                Op::Define { function, .. } => Some(program.function(function).name),
                op => op.declared(),
            }
        });
    named.map(|addr| program.operands.text_of(addr))
}

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Whether a listing reads it as the user's name, and as nothing else.
fn is_plain(name: &str) -> bool {
    let is_numbered = |prefix| {
        name.strip_prefix(prefix)
            .is_some_and(|rest: &str| !rest.is_empty() && rest.bytes().all(|b| b.is_ascii_digit()))
    };
    let is_operator = Unary::from_symbol(name).is_some() || Binary::from_symbol(name).is_some();
    name.starts_with(|first: char| !first.is_numeric())
        && name.chars().all(is_name_character)
        && !(is_numbered("t") || is_numbered("LABEL") || is_operator || KEYWORDS.contains(&name))
}
