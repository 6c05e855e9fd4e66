//! Finds, without running, what is likely to go wrong in a listing that loads.

mod kinds;
mod paths;

use rustc_hash::FxHashMap;

use super::{Cell, Code};
use crate::text::{Report, Severity, Span, words};

struct Checker<'a> {
    code: &'a Code,
    text: &'a str,
    /// Each variable's name, and whether it is a temporary.
    names: FxHashMap<(u32, u32), (Span, bool)>,
}

pub fn check(code: &Code, text: &str) -> Vec<Report> {
    let names = (0..).zip(&code.functions).flat_map(|(id, function)| {
        function.variables.iter().map(move |variable| {
            let is_temporary = variable.ty.is_none() && variable.offset >= function.parameters;
            ((id, variable.offset), (variable.name, is_temporary))
        })
    });
    let checker = Checker { code, text, names: names.collect() };
    [checker.wrong_kinds(), checker.unbalanced_params(), checker.unset_temporaries()].concat()
}

impl Checker<'_> {
    fn warning(&self, instruction: usize, message: String) -> Report {
        Report::new(Severity::Warning, self.code.spans[instruction], message)
    }

    fn name(&self, cell: Cell) -> String {
        let name = self.names.get(&(cell.function, cell.offset));
        name.map_or("the constant".into(), |(span, _)| words::quoted(&self.text[span.range()]))
    }
}
