//! The table of everything that an instruction can name.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::entry::Entry;
use super::types::{Type, Types};

/// An address in the Dragon Book's sense: a name, a constant or a temporary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Addr(pub u32);

impl Addr {
    pub const NULL: Addr = Addr(0);

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Where a list starts in the table of lists, which has its length there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AddrList(u32);

impl AddrList {
    pub const EMPTY: AddrList = AddrList(0);
}

#[derive(Clone, Copy, Debug)]
pub struct Bounds(u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TextId(u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operand {
    Null,
    Int(i64),
    /// By its bits.
    Float(u64),
    String(TextId),
    Temp(u32),
    Variable(TextId),
    Function(TextId),
    /// A base and an index. Equations pass these around; no instruction holds one.
    Element(Addr, Addr),
}

/// The ints from zero up to this are found without hashing.
const SMALL_INTS: usize = 1024;

#[derive(Clone)]
pub struct Operands {
    entries: Vec<Entry>,
    wide: Vec<u64>,
    /// `Addr::NULL` for those that have not been made.
    small_ints: Vec<Addr>,
    constants: FxHashMap<(Operand, Type), Addr>,
    texts: Vec<Rc<str>>,
    text_ids: FxHashMap<Rc<str>, TextId>,
    lists: Vec<Addr>,
    bounds: Vec<[i64; 2]>,
    temps: u32,
    pub labels: u32,
    pub types: Types,
    pub(super) marks: Vec<u8>,
}

impl Default for Operands {
    fn default() -> Self {
        Operands {
            entries: vec![Entry::new(Entry::NULL, Type::NULL, 0)],
            wide: Vec::new(),
            small_ints: vec![Addr::NULL; SMALL_INTS],
            constants: FxHashMap::default(),
            texts: Vec::new(),
            text_ids: FxHashMap::default(),
            lists: vec![Addr(0)],
            bounds: Vec::new(),
            temps: 0,
            labels: 0,
            types: Types::default(),
            marks: Vec::new(),
        }
    }
}

impl Operands {
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn get(&self, addr: Addr) -> Operand {
        let entry = self.entries[addr.index()];
        let wide = || self.wide[entry.payload as usize];
        match entry.kind() {
            Entry::INT => Operand::Int(wide() as i64),
            Entry::FLOAT => Operand::Float(wide()),
            Entry::STRING => Operand::String(TextId(entry.payload)),
            Entry::TEMP => Operand::Temp(entry.payload),
            Entry::VARIABLE => Operand::Variable(TextId(entry.payload)),
            Entry::FUNCTION => Operand::Function(TextId(entry.payload)),
            Entry::ELEMENT => Operand::Element(Addr((wide() >> 32) as u32), Addr(wide() as u32)),
            _ => Operand::Null,
        }
    }

    #[inline]
    fn kind(&self, addr: Addr) -> u32 {
        self.entries[addr.index()].kind()
    }

    #[inline]
    pub fn ty(&self, addr: Addr) -> Type {
        self.entries[addr.index()].ty()
    }

    pub fn text(&self, id: TextId) -> &str {
        &self.texts[id.0 as usize]
    }

    /// The name of a variable or a function, or the text of a string.
    pub fn text_of(&self, addr: Addr) -> &str {
        match self.get(addr) {
            Operand::Variable(id) | Operand::Function(id) | Operand::String(id) => self.text(id),
            _ => "",
        }
    }

    #[inline]
    pub fn int_value(&self, addr: Addr) -> Option<i64> {
        let entry = self.entries[addr.index()];
        (entry.kind() == Entry::INT).then(|| self.wide[entry.payload as usize] as i64)
    }

    /// The base and the index of an element.
    #[inline]
    pub fn parts(&self, addr: Addr) -> Option<(Addr, Addr)> {
        let Operand::Element(base, index) = self.get(addr) else { return None };
        Some((base, index))
    }

    #[inline]
    pub fn is_element(&self, addr: Addr) -> bool {
        self.kind(addr) == Entry::ELEMENT
    }

    /// Whether it is what a cell of its type starts with.
    pub fn is_initial(&self, addr: Addr) -> bool {
        addr == Addr::NULL
            || self.is_zero(addr)
            || self.is_text(addr) && self.text_of(addr).is_empty()
    }

    /// Whether it is the int 0 or the float 0.0.
    #[inline]
    pub fn is_zero(&self, addr: Addr) -> bool {
        matches!(self.get(addr), Operand::Int(0) | Operand::Float(0))
    }

    #[inline]
    pub fn is_temp(&self, addr: Addr) -> bool {
        self.kind(addr) == Entry::TEMP
    }

    #[inline]
    pub fn is_variable(&self, addr: Addr) -> bool {
        self.kind(addr) == Entry::VARIABLE
    }

    /// Whether it is a variable or a temporary.
    #[inline]
    pub fn is_name(&self, addr: Addr) -> bool {
        matches!(self.kind(addr), Entry::VARIABLE | Entry::TEMP)
    }

    /// Whether it is an int, a float, a string or `null`.
    #[inline]
    pub fn is_constant(&self, addr: Addr) -> bool {
        self.kind(addr) <= Entry::STRING
    }

    #[inline]
    pub fn is_text(&self, addr: Addr) -> bool {
        self.kind(addr) == Entry::STRING
    }

    /// Whether it is an array or a record, whose cells lie in a row.
    #[inline]
    pub fn is_flat(&self, addr: Addr) -> bool {
        !self.ty(addr).is_scalar()
    }

    #[inline]
    pub fn list(&self, list: AddrList) -> &[Addr] {
        let start = list.0 as usize;
        &self.lists[start + 1..][..self.lists[start].index()]
    }

    /// The type of what indexing `base` gives, where the type of `base` says it.
    #[inline]
    pub fn element_type(&self, base: Addr) -> Option<Type> {
        self.types.cell(self.ty(base)).filter(|_| self.ty(base) != Type::ADDRESS)
    }

    #[inline(always)]
    pub fn add(&mut self, operand: Operand, ty: Type) -> Addr {
        let mut wide = |bits| {
            self.wide.push(bits);
            self.wide.len() as u32 - 1
        };
        let (kind, payload) = match operand {
            Operand::Null => (Entry::NULL, 0),
            Operand::Int(value) => (Entry::INT, wide(value as u64)),
            Operand::Float(bits) => (Entry::FLOAT, wide(bits)),
            Operand::String(text) => (Entry::STRING, text.0),
            Operand::Temp(number) => (Entry::TEMP, number),
            Operand::Variable(name) => (Entry::VARIABLE, name.0),
            Operand::Function(name) => (Entry::FUNCTION, name.0),
            Operand::Element(base, index) => {
                (Entry::ELEMENT, wide(u64::from(base.0) << 32 | u64::from(index.0)))
            }
        };
        self.entries.push(Entry::new(kind, ty, payload));
        Addr(self.entries.len() as u32 - 1)
    }

    /// Equal constants have one address.
    #[inline(always)]
    pub fn constant(&mut self, operand: Operand, ty: Type) -> Addr {
        let small = match (operand, ty) {
            (Operand::Int(value), Type::INT) => {
                usize::try_from(value).ok().and_then(|at| self.small_ints.get(at))
            }
            _ => None,
        };
        small
            .copied()
            .filter(|&known| known != Addr::NULL)
            .unwrap_or_else(|| self.hashed(operand, ty))
    }

    fn hashed(&mut self, operand: Operand, ty: Type) -> Addr {
        if let Some(&known) = self.constants.get(&(operand, ty)) {
            return known;
        }
        let addr = self.add(operand, ty);
        self.constants.insert((operand, ty), addr);
        if let (Operand::Int(value), Type::INT) = (operand, ty)
            && (0..SMALL_INTS as i64).contains(&value)
        {
            self.small_ints[value as usize] = addr;
        }
        addr
    }

    #[inline(always)]
    pub fn int(&mut self, value: i64) -> Addr {
        self.constant(Operand::Int(value), Type::INT)
    }

    pub fn string(&mut self, text: &str) -> Addr {
        let text = self.intern(text);
        self.constant(Operand::String(text), Type::STRING)
    }

    /// What a cell of that type starts with.
    pub fn zero(&mut self, ty: Type) -> Addr {
        let operand = match ty {
            Type::ADDRESS => return Addr::NULL,
            Type::FLOAT => Operand::Float(0),
            Type::STRING => Operand::String(self.intern("")),
            _ => Operand::Int(0),
        };
        self.constant(operand, ty)
    }

    #[inline]
    pub fn new_temp(&mut self, ty: Type) -> Addr {
        self.temps += 1;
        self.add(Operand::Temp(self.temps - 1), ty)
    }

    /// Changes the number that a listing shows a temporary by.
    pub fn renumber(&mut self, temp: Addr, number: u32) {
        self.entries[temp.index()].payload = number;
    }

    /// Gives a temporary that was made without a type the type of its first value.
    #[inline]
    pub fn settle(&mut self, addr: Addr, ty: Type) {
        if self.is_temp(addr) && self.ty(addr) == Type::NULL {
            let (entry, ty) = (
                &mut self.entries[addr.index()],
                if ty == Type::NULL { Type::ADDRESS } else { ty },
            );
            *entry = Entry::new(Entry::TEMP, ty, entry.payload);
        }
    }

    #[inline]
    pub fn new_label(&mut self) -> super::Label {
        self.labels += 1;
        super::Label(self.labels - 1)
    }

    pub fn new_list(&mut self, items: &[Addr]) -> AddrList {
        if items.is_empty() {
            return AddrList::EMPTY;
        }
        let list = AddrList(self.lists.len() as u32);
        self.lists.push(Addr(items.len() as u32));
        self.lists.extend(items);
        list
    }

    /// The lowest and the highest value that a check lets through.
    #[inline]
    pub fn bounds(&self, bounds: Bounds) -> [i64; 2] {
        self.bounds[bounds.0 as usize]
    }

    pub fn new_bounds(&mut self, bounds: [i64; 2]) -> Bounds {
        if self.bounds.last() != Some(&bounds) {
            self.bounds.push(bounds);
        }
        Bounds(self.bounds.len() as u32 - 1)
    }

    pub fn intern(&mut self, text: &str) -> TextId {
        if let Some(&known) = self.text_ids.get(text) {
            return known;
        }
        let (shared, id) = (Rc::<str>::from(text), TextId(self.texts.len() as u32));
        self.texts.push(shared.clone());
        self.text_ids.insert(shared, id);
        id
    }
}
