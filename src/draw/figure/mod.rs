//! Trees and graphs of labelled cards, which is what dumps come down to, and the ways to write them.

mod arrows;
mod cards;
pub mod chart;
pub mod diagram;
mod dot;
mod forest;
pub mod graph;
mod layout;
mod pen;
mod references;
mod text;

use unicode_width::UnicodeWidthStr;

pub use pen::{Medium, Picture};

/// All of its texts are on one line and have been through [`visible`].
#[derive(Default)]
pub struct Figure {
    pub title: String,
    pub trees: Vec<Tree<Card>>,
}

pub struct Tree<T> {
    /// May be empty.
    pub caption: String,
    /// Each with its depth, parents first, from left to right.
    pub nodes: Vec<(u32, T)>,
}

#[derive(Default)]
pub struct Card {
    pub look: Look,
    pub heading: String,
    /// Said after the heading, in a lighter ink.
    pub remark: String,
    pub rows: Vec<Row>,
    /// What the rows of other cards refer to it by.
    pub id: Option<u32>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Look {
    #[default]
    Inner,
    Leaf,
    /// Stands for a part that is left out, or that is empty.
    Faint,
}

pub struct Row {
    pub ink: Ink,
    pub key: String,
    pub value: String,
    pub is_implied: bool,
    /// The names and the values of a record's fields, which stand below its key.
    pub fields: Vec<(String, String)>,
    /// What it means, for a format that can show that on demand.
    pub hint: String,
    /// The cards that its value refers to.
    pub referents: Vec<u32>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Ink {
    Inherited,
    Synthesized,
    /// A `let`, or a statement that is run for its effect.
    Local,
    Plain,
    Faint,
}

impl Ink {
    /// That of its colour.
    fn name(self) -> &'static str {
        match self {
            Ink::Inherited => "inherited",
            Ink::Synthesized => "synthesized",
            Ink::Local => "local",
            Ink::Plain => "plain",
            Ink::Faint => "faint",
        }
    }

    fn tint(self) -> &'static str {
        match self {
            Ink::Inherited => "inherited-tint",
            Ink::Synthesized => "synthesized-tint",
            Ink::Local => "local-tint",
            Ink::Plain | Ink::Faint => "paper",
        }
    }

    /// So that colour is not all that tells the kinds apart.
    pub fn mark(self) -> &'static str {
        match self {
            Ink::Inherited => "↓ ",
            Ink::Synthesized => "↑ ",
            _ => "",
        }
    }
}

impl Card {
    pub fn new(look: Look, heading: String) -> Card {
        Card { look, heading, ..Card::default() }
    }
}

impl Row {
    pub fn new(ink: Ink, key: String, value: String) -> Row {
        Row {
            ink,
            key,
            value,
            is_implied: false,
            fields: Vec::new(),
            hint: String::new(),
            referents: Vec::new(),
        }
    }

    /// The value as a picture has it. That of an attribute is broken into lines, so that the card
    /// stays narrow and code reads as a listing.
    fn lines(&self) -> Vec<String> {
        let own = match self.ink {
            Ink::Plain | Ink::Faint => vec![self.value.as_str()],
            _ => wrapped(&self.value),
        };
        let fields = self.field_keys().flat_map(|(key, value)| hanging(key, wrapped(value)));
        own.into_iter().map(String::from).chain(fields.map(|(key, line)| key + &line)).collect()
    }

    /// The same lines for a card, each after its key or the space below that.
    fn keyed_lines(&self) -> Vec<(String, String)> {
        let key = [self.ink.mark(), &self.key].concat();
        let mut lines = hanging(key, self.lines().iter().map(String::as_str).collect());
        if !self.fields.is_empty() {
            lines[1..].iter_mut().for_each(|(space, _)| *space = "    ".into());
        }
        lines
    }

    /// Each field's value, after its name and an `=` in one column with the others.
    fn field_keys(&self) -> impl Iterator<Item = (String, &str)> {
        let width = self.fields.iter().map(|(name, _)| name.width()).max().unwrap_or(0);
        self.fields.iter().map(move |(name, value)| (format!("{name:width$} = "), value.as_str()))
    }
}

/// Later lines stand clear of the first one's opening quote or bracket.
fn hanging(key: String, lines: Vec<&str>) -> Vec<(String, String)> {
    let space = " ".repeat(key.width() + 1);
    [key]
        .into_iter()
        .chain(std::iter::repeat(space))
        .zip(lines.into_iter().map(String::from))
        .collect()
}

fn wrapped(value: &str) -> Vec<&str> {
    const COLUMNS: usize = 30;
    let instruction_end = if value.starts_with('`') { "; " } else { "\\n" };
    let (mut lines, mut rest) = (Vec::new(), value);
    while !rest.is_empty() || lines.is_empty() {
        let fits = &rest[..rest.char_indices().nth(COLUMNS).map_or(rest.len(), |(at, _)| at)];
        let after = |mark: &str| fits.rfind(mark).map(|at| at + mark.len());
        let cut = match fits.find(instruction_end).map(|at| at + instruction_end.len()) {
            // A closing quote does not get a line of its own.
            Some(end) if value.starts_with(['`', '"']) && end + 1 < rest.len() => end,
            _ if fits.len() + 1 >= rest.len() => rest.len(),
            _ => after(", ").or(after("; ")).or(after(" ")).unwrap_or(fits.len()),
        };
        lines.push(rest[..cut].trim_end());
        rest = &rest[cut..];
    }
    lines
}

/// Whether it could drive a terminal, reorder a line or break an XML file.
pub fn is_unsafe(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// Spells out the characters that are unsafe.
pub fn visible(text: &str) -> String {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return text.into();
    }
    text.chars().fold(String::new(), |mut shown, character| {
        match is_unsafe(character) {
            true => shown.extend(character.escape_default()),
            false => shown.push(character),
        }
        shown
    })
}

impl<T> Tree<T> {
    pub fn map<U>(&self, change: impl Fn(&T) -> U) -> Tree<U> {
        let nodes = self.nodes.iter().map(|(depth, node)| (*depth, change(node)));
        Tree { caption: self.caption.clone(), nodes: nodes.collect() }
    }

    /// By node. The root's is itself.
    fn parents(&self) -> Vec<usize> {
        let mut path: Vec<usize> = Vec::new();
        let parent_of = |(node, (depth, _)): (usize, &(u32, T))| {
            path.truncate(*depth as usize);
            let parent = path.last().copied().unwrap_or(node);
            path.push(node);
            parent
        };
        self.nodes.iter().enumerate().map(parent_of).collect()
    }

    /// By node.
    pub fn children(&self) -> Vec<Vec<usize>> {
        let mut children = vec![Vec::new(); self.nodes.len()];
        let parents = self.parents().into_iter().enumerate().skip(1);
        parents.for_each(|(node, parent)| children[parent].push(node));
        children
    }
}

/// Pads each column to its widest cell, and leaves out the columns that only have a heading.
pub fn aligned(rows: &[Vec<String>]) -> Vec<String> {
    // One long cell must not make every line long.
    const WIDEST: usize = 40;
    let widths: Vec<Option<usize>> = (0..rows.first().map_or(0, Vec::len))
        .map(|column| {
            let widest = rows[1..].iter().map(|row| row[column].width()).max().unwrap_or(0);
            (widest > 0).then(|| widest.max(rows[0][column].width()).min(WIDEST))
        })
        .collect();
    let line = |row: &Vec<String>| {
        let mut line = String::new();
        for (cell, width) in
            row.iter().zip(&widths).filter_map(|(cell, &width)| Some((cell, width?)))
        {
            line.push_str(cell);
            line.extend(std::iter::repeat_n(' ', width.saturating_sub(cell.width()) + 2));
        }
        line.truncate(line.trim_end().len());
        line
    };
    rows.iter().map(line).collect()
}
