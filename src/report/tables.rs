//! The tables of the two parsers: the predictive one, and ACTION and GOTO.

use std::collections::BTreeMap;

use super::bnf::{lookaheads, plain};
use super::first_follow;
use super::part;
use super::sets::Sets;
use crate::draw::document::{Block, Document, Grid, prose};
use crate::grammar::translator::bnf::{Bnf, Symbol};
use crate::parse::lr::{Action, Automaton};

/// With more letters in a row of whole productions, the cells have their numbers.
const WIDEST: usize = 220;

/// Tokens come first, then the end of the input, and then nonterminals.
type Column = (bool, usize);
type Row = (String, BTreeMap<Column, Vec<String>>);

pub fn predictive(bnf: &Bnf) -> Document {
    let sets = Sets::of(bnf);
    let grid_of = |entry: &dyn Fn(usize) -> String| {
        let rows = sets.rules.iter().map(|alternatives| {
            let mut cells = BTreeMap::<Column, Vec<String>>::new();
            for &production in alternatives {
                for token in sets.chosen_on(production) {
                    let column = (false, token.unwrap_or(bnf.tokens.len()));
                    cells.entry(column).or_default().push(entry(production));
                }
            }
            (bnf.nonterminals[bnf.productions[alternatives[0]].head].clone(), cells)
        });
        grid(bnf, "", rows.collect(), ["", ""])
    };
    let whole = grid_of(&|production| plain(bnf, production));
    let mut document = match whole.width() <= WIDEST {
        true => Document(vec![Block::Grid(whole)]),
        false => Document(vec![numbered(bnf), Block::Grid(grid_of(&|it| (it + 1).to_string()))]),
    };
    first_follow::verdict(&sets, &mut document);
    document
}

pub fn bottom_up(bnf: &Bnf, automaton: &Automaton) -> Document {
    let rows = (0..automaton.state_count()).map(|state| {
        let mut cells = BTreeMap::<Column, Vec<String>>::new();
        for (token, action) in automaton.actions(state).into_iter().enumerate() {
            let entry = match action {
                Action::Error => continue,
                Action::Shift(to) => format!("s{to}"),
                Action::Reduce(production) => format!("r{}", production + 1),
                Action::Accept => "acc".into(),
            };
            cells.insert((false, token), vec![entry]);
        }
        for conflict in automaton.conflicts.iter().filter(|conflict| conflict.state == state) {
            let loser = format!("(r{})", conflict.rival.unwrap_or(conflict.production) + 1);
            cells
                .entry((false, conflict.token.unwrap_or(bnf.tokens.len())))
                .or_default()
                .push(loser);
        }
        for (symbol, to) in automaton.edges(state) {
            let Symbol::Nonterminal(nonterminal) = symbol else { break };
            cells.insert((true, nonterminal), vec![to.to_string()]);
        }
        (state.to_string(), cells)
    });
    let conflicts = match automaton.conflicts.is_empty() {
        true => "",
        false => " An entry in parentheses loses a conflict to the one above it.",
    };
    let key = format!(
        "The entry s4 shifts and goes to state 4, r2 reduces by production 2, and acc accepts. The \
         states are those of IELR(1), and precedence is applied.{conflicts}"
    );
    let grid = grid(bnf, "state", rows.collect(), ["ACTION", "GOTO"]);
    Document(vec![numbered(bnf), Block::Paragraph(prose(&key)), Block::Grid(grid)])
}

fn numbered(bnf: &Bnf) -> Block {
    let width = bnf.productions.len().to_string().len();
    let line =
        |production: usize| format!("{:>width$}  {}", production + 1, plain(bnf, production));
    Block::Listing(part::productions(bnf, &[bnf.start]).into_iter().map(line).collect())
}

/// It has only the columns that say something.
fn grid(bnf: &Bnf, corner: &str, rows: Vec<Row>, groups: [&'static str; 2]) -> Grid {
    let mut columns = Vec::from_iter(rows.iter().flat_map(|(_, cells)| cells.keys().copied()));
    columns.sort_unstable();
    columns.dedup();
    let heading = |&(is_nonterminal, number): &Column| match is_nonterminal {
        true => bnf.nonterminals[number].clone(),
        false => lookaheads(bnf, [&(number < bnf.tokens.len()).then_some(number)]),
    };
    let row = |(name, mut cells): Row| {
        let cells = columns.iter().map(|column| cells.remove(column).unwrap_or_default());
        [vec![name]].into_iter().chain(cells).collect()
    };
    Grid {
        headings: [corner.into()].into_iter().chain(columns.iter().map(heading)).collect(),
        groups: [""]
            .into_iter()
            .chain(columns.iter().map(|it| groups[usize::from(it.0)]))
            .collect(),
        rows: rows.into_iter().map(row).collect(),
    }
}
