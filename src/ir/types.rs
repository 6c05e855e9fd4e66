//! The types of variables and temporaries. Equal types have equal numbers.

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type(pub u32);

impl Type {
    pub const INT: Type = Type(0);
    pub const FLOAT: Type = Type(1);
    pub const STRING: Type = Type(2);
    pub const BOOL: Type = Type(3);
    /// Points at a cell.
    pub const ADDRESS: Type = Type(4);
    pub const NULL: Type = Type(5);
    /// The type of an expression that has an error, and of a function's name.
    pub const INVALID: Type = Type(6);

    /// What the notation calls the types above, by number.
    pub const NAMES: [&str; 7] = ["Int", "Float", "String", "Bool", "Address", "Null", "Invalid"];

    /// Whether it takes one cell. The others are arrays and records, laid out flat.
    #[inline]
    pub fn is_scalar(self) -> bool {
        (self.0 as usize) < Type::NAMES.len()
    }

    /// The type as the machines see it, where a truth value is an int.
    #[inline]
    pub fn stored(self) -> Type {
        if self == Type::BOOL { Type::INT } else { self }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Layout {
    Array(u32, Type),
    Record(Vec<Type>),
}

/// The most cells in one type, and in the variables of one function.
pub const MAX_CELLS: u64 = 1 << 24;
/// The most parts in a type that is written out in full. This also bounds its depth.
const MAX_PARTS: u64 = 2_000;

#[derive(Clone)]
struct Entry {
    layout: Layout,
    width: u32,
    parts: u64,
    /// The type of all its cells, if they have one.
    cell: Option<Type>,
    has_strings: bool,
    is_storable: bool,
}

#[derive(Clone, Default)]
pub struct Types {
    entries: Vec<Entry>,
    numbers: FxHashMap<Layout, Type>,
}

impl Types {
    /// Gives `None` for a type that is too large.
    pub fn intern(&mut self, layout: Layout) -> Option<Type> {
        if let Some(&known) = self.numbers.get(&layout) {
            return Some(known);
        }
        let (count, members) = match &layout {
            Layout::Array(length, element) => (*length, std::slice::from_ref(element)),
            Layout::Record(fields) => (1, fields.as_slice()),
        };
        let width =
            u64::from(count) * members.iter().map(|&ty| u64::from(self.width(ty))).sum::<u64>();
        let parts = 1 + members
            .iter()
            .map(|&ty| self.entry(ty).map_or(1, |entry| entry.parts))
            .sum::<u64>();
        if width > MAX_CELLS || parts > MAX_PARTS {
            return None;
        }
        let cell =
            members.iter().map(|&ty| self.cell(ty)).reduce(|a, b| a.filter(|_| a == b)).flatten();
        let has_strings = members.iter().any(|&ty| self.has_strings(ty));
        let is_storable = members.iter().all(|&ty| self.is_storable(ty));
        let ty = Type((Type::NAMES.len() + self.entries.len()) as u32);
        self.numbers.insert(layout.clone(), ty);
        self.entries.push(Entry {
            layout,
            width: width as u32,
            parts,
            cell,
            has_strings,
            is_storable,
        });
        Some(ty)
    }

    #[inline]
    fn entry(&self, ty: Type) -> Option<&Entry> {
        self.entries.get((ty.0 as usize).checked_sub(Type::NAMES.len())?)
    }

    pub fn layout(&self, ty: Type) -> Option<&Layout> {
        self.entry(ty).map(|entry| &entry.layout)
    }

    /// Its size in cells.
    #[inline]
    pub fn width(&self, ty: Type) -> u32 {
        self.entry(ty).map_or(1, |entry| entry.width)
    }

    /// The type of all its cells, if they have one.
    #[inline]
    pub fn cell(&self, ty: Type) -> Option<Type> {
        self.entry(ty).map_or(Some(ty), |entry| entry.cell)
    }

    /// The type of the cell at that offset, if it has such a cell.
    pub fn cell_at(&self, mut ty: Type, offset: i64) -> Option<Type> {
        let mut offset = u32::try_from(offset).ok().filter(|&offset| offset < self.width(ty))?;
        while let Some(layout) = self.layout(ty) {
            ty = match layout {
                Layout::Array(_, element) => {
                    offset %= self.width(*element);
                    *element
                }
                Layout::Record(fields) => *fields.iter().find(|&&field| {
                    offset.checked_sub(self.width(field)).map(|rest| offset = rest).is_none()
                })?,
            };
        }
        Some(ty)
    }

    #[inline]
    pub fn has_strings(&self, ty: Type) -> bool {
        self.entry(ty).map_or(ty == Type::STRING, |entry| entry.has_strings)
    }

    /// Whether a variable can have it.
    #[inline]
    pub fn is_storable(&self, ty: Type) -> bool {
        self.entry(ty).map_or(ty != Type::NULL && ty != Type::INVALID, |entry| entry.is_storable)
    }

    /// As in `int`, `float[3]` or `{int, string}[10]`.
    pub fn show(&self, ty: Type) -> String {
        match self.layout(ty) {
            None => Type::NAMES[ty.0 as usize].to_lowercase(),
            Some(Layout::Array(length, element)) => format!("{}[{length}]", self.show(*element)),
            Some(Layout::Record(fields)) => {
                format!(
                    "{{{}}}",
                    fields.iter().map(|&field| self.show(field)).collect::<Vec<_>>().join(", ")
                )
            }
        }
    }
}
