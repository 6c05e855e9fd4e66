//! The three files that the course asks for, with its own keys and layout.

use std::fmt::Write;

use super::expressions::LONGEST_LABEL;
use super::symbols::Symbol;
use super::{Answer, Filter, Inspection, json};
use crate::backend::{Wanted, gic};
use crate::draw::figure::Tree;
use crate::eval::Product;
use crate::eval::readout::Operation;

const LISTING: &str = "intermediary_code.gic";
const SYMBOL_TABLES: &str = "symbol_tables.json";
const EXPRESSIONS: &str = "expressions.json";

/// Writes JSON with two spaces a level. It needs no recursion, however deep the nesting is.
#[derive(Default)]
struct Indented {
    out: String,
    /// The bracket that closes each open level, and whether anything is in it yet.
    open: Vec<(char, bool)>,
}

impl Indented {
    fn new_line(&mut self) {
        // Indenting a long sum all the way would take quadratic space.
        const DEEPEST: usize = 40;
        self.out.push('\n');
        self.out.extend(std::iter::repeat_n("  ", self.open.len().min(DEEPEST)));
    }

    /// `key` is empty in a list.
    fn put(&mut self, key: &str, value: &str) {
        if let Some((_, is_filled)) = self.open.last_mut() {
            self.out.push_str(if std::mem::replace(is_filled, true) { "," } else { "" });
            self.new_line();
        }
        if !key.is_empty() {
            _ = write!(self.out, "\"{key}\": ");
        }
        self.out.push_str(value);
    }

    fn object(&mut self, key: &str) {
        self.put(key, "{");
        self.open.push(('}', false));
    }

    fn list(&mut self, key: &str) {
        self.put(key, "[");
        self.open.push((']', false));
    }

    fn close_to(&mut self, depth: usize) {
        while self.open.len() > depth
            && let Some((bracket, is_filled)) = self.open.pop()
        {
            if is_filled {
                self.new_line();
            }
            self.out.push(bracket);
        }
    }

    fn close(&mut self) {
        self.close_to(self.open.len() - 1);
    }

    fn finish(mut self) -> String {
        self.close_to(0);
        self.out + "\n"
    }
}

impl Inspection<'_> {
    /// Each with its name. A source with errors has none.
    pub fn course_files(&self) -> Option<Answer<Vec<(&'static str, String)>>> {
        let listing = match self.product.as_ref()? {
            Product::Program(program) => gic::emit(program, Wanted::Listing).text,
            // A grammar may well put its three-address code together as text.
            Product::Text(text, _) => text.clone(),
        };
        let tables = self.course_symbol_tables();
        Some(self.course_expressions().map(|expressions| {
            vec![(LISTING, listing), (SYMBOL_TABLES, tables), (EXPRESSIONS, expressions)]
        }))
    }

    fn course_symbol_tables(&self) -> String {
        let (scopes, mut json) = (self.scopes(None), Indented::default());
        // The file has one outermost scope.
        let has_one_root = scopes.iter().filter(|scope| scope.depth == 0).count() == 1;
        if !has_one_root {
            json.scope(&[]);
        }
        for scope in &scopes {
            json.close_to(2 * (scope.depth as usize + usize::from(!has_one_root)));
            json.scope(&scope.symbols);
        }
        json.finish()
    }

    fn course_expressions(&self) -> Answer {
        let trees = self.expression_trees(Filter::default().bytes(self.source)?, LONGEST_LABEL)?;
        let mut json = Indented::default();
        json.list("");
        let is_operation = |(_, tree): &&(_, Tree<Operation>)| {
            negative_number(tree, 0, &tree.children()).is_none()
        };
        for ((span, tree), number) in trees.iter().filter(is_operation).zip(1u64..) {
            json.object("");
            // The course's are random. These count up, so that the same input gives the same file.
            json.put("ID", &format!("\"<NodeId: 00000000-0000-4000-8000-{number:012x}>\""));
            json.put("lineno", &self.source.line_of(span.start).to_string());
            json.tree(tree);
            json.close_to(1);
        }
        Ok(json.finish())
    }
}

impl Indented {
    /// Leaves its list of inner scopes open.
    fn scope(&mut self, symbols: &[Symbol]) {
        self.object("");
        self.list("table");
        for symbol in symbols {
            let (datatype, dimensions) = if symbol.is_function {
                ("function", &[][..])
            } else {
                (&*symbol.r#type, &symbol.dimensions[..])
            };
            self.object("");
            self.put("identifier_label", &json::text(&symbol.name));
            self.put("datatype", &json::text(&datatype));
            self.list("dimesions");
            dimensions.iter().for_each(|size| self.put("", &size.to_string()));
            self.close();
            self.put("line", &symbol.line.to_string());
            self.close();
        }
        self.close();
        self.list("inner_scopes");
    }

    /// The operand of a prefix operator is on the left. The format has no place for a third one.
    fn tree(&mut self, tree: &Tree<Operation>) {
        let children = tree.children();
        let mut waiting = vec![("tree", Some(0), self.open.len())];
        while let Some((key, node, depth)) = waiting.pop() {
            self.close_to(depth);
            let Some(node) = node else {
                self.put(key, "null");
                continue;
            };
            let (value, operands) = match negative_number(tree, node, &children) {
                Some(number) => (number, &[][..]),
                None => (value_of(&tree.nodes[node].1.label), &children[node][..]),
            };
            self.object(key);
            self.put("value", &value);
            waiting.extend(
                [("right", 1), ("left", 0)]
                    .map(|(key, at)| (key, operands.get(at).copied(), depth + 1)),
            );
        }
    }
}

/// A numeral as JSON has it: without zeros in front, and with digits on both sides of its point.
fn number(label: &str) -> Option<String> {
    if !label.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
        return None;
    }
    let float = || {
        label.parse::<f64>().ok().filter(|float| float.is_finite()).map(|float| json::text(&float))
    };
    label.parse::<u64>().ok().map(|whole| whole.to_string()).or_else(float)
}

/// The course takes a minus before a numeral as part of the number.
fn negative_number(tree: &Tree<Operation>, node: usize, children: &[Vec<usize>]) -> Option<String> {
    let (&[operand], "-") = (&children[node][..], &*tree.nodes[node].1.label) else { return None };
    number(&tree.nodes[operand].1.label).map(|number| format!("-{number}"))
}

fn value_of(label: &str) -> String {
    number(label).unwrap_or_else(|| json::text(&label))
}
