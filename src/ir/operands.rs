//! The table of everything that an instruction can name.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::types::{Type, Types};

/// An address in the Dragon Book's sense: a name, a constant or a temporary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Addr(pub u32);

impl Addr {
    pub const NULL: Addr = Addr(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AddrList {
    start: u32,
    length: u32,
}

impl AddrList {
    pub const EMPTY: AddrList = AddrList { start: 0, length: 0 };
}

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

#[derive(Clone)]
pub struct Operands {
    entries: Vec<(Operand, Type)>,
    constants: FxHashMap<(Operand, Type), Addr>,
    texts: Vec<Rc<str>>,
    text_ids: FxHashMap<Rc<str>, TextId>,
    lists: Vec<Addr>,
    temps: u32,
    pub labels: u32,
    pub types: Types,
}

impl Default for Operands {
    fn default() -> Self {
        Operands {
            entries: vec![(Operand::Null, Type::NULL)],
            constants: FxHashMap::default(),
            texts: Vec::new(),
            text_ids: FxHashMap::default(),
            lists: Vec::new(),
            temps: 0,
            labels: 0,
            types: Types::default(),
        }
    }
}

impl Operands {
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn get(&self, addr: Addr) -> Operand {
        self.entries[addr.index()].0
    }

    #[inline]
    pub fn ty(&self, addr: Addr) -> Type {
        self.entries[addr.index()].1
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

    pub fn int_value(&self, addr: Addr) -> Option<i64> {
        match self.get(addr) {
            Operand::Int(value) => Some(value),
            _ => None,
        }
    }

    /// Whether it is the int 0 or the float 0.0.
    pub fn is_zero(&self, addr: Addr) -> bool {
        matches!(self.get(addr), Operand::Int(0) | Operand::Float(0))
    }

    pub fn is_temp(&self, addr: Addr) -> bool {
        matches!(self.get(addr), Operand::Temp(_))
    }

    pub fn is_variable(&self, addr: Addr) -> bool {
        matches!(self.get(addr), Operand::Variable(_))
    }

    /// Whether it is a variable or a temporary.
    pub fn is_name(&self, addr: Addr) -> bool {
        matches!(self.get(addr), Operand::Variable(_) | Operand::Temp(_))
    }

    /// Whether it is an array or a record, whose cells lie in a row.
    pub fn is_flat(&self, addr: Addr) -> bool {
        !self.ty(addr).is_scalar()
    }

    pub fn list(&self, list: AddrList) -> &[Addr] {
        &self.lists[list.start as usize..][..list.length as usize]
    }

    /// The type of what indexing `base` gives, where the type of `base` says it.
    pub fn element_type(&self, base: Addr) -> Option<Type> {
        self.types.cell(self.ty(base)).filter(|_| self.ty(base) != Type::ADDRESS)
    }

    pub fn add(&mut self, operand: Operand, ty: Type) -> Addr {
        self.entries.push((operand, ty));
        Addr(self.entries.len() as u32 - 1)
    }

    /// Equal constants have one address.
    pub fn constant(&mut self, operand: Operand, ty: Type) -> Addr {
        *self.constants.entry((operand, ty)).or_insert_with(|| {
            self.entries.push((operand, ty));
            Addr(self.entries.len() as u32 - 1)
        })
    }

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

    pub fn new_temp(&mut self, ty: Type) -> Addr {
        self.temps += 1;
        self.add(Operand::Temp(self.temps - 1), ty)
    }

    /// Changes the number that a listing shows a temporary by.
    pub fn renumber(&mut self, temp: Addr, number: u32) {
        self.entries[temp.index()].0 = Operand::Temp(number);
    }

    /// Gives a temporary that was made without a type the type of its first value.
    pub fn settle(&mut self, addr: Addr, ty: Type) {
        if let (Operand::Temp(_), own @ Type::NULL) = &mut self.entries[addr.index()] {
            *own = if ty == Type::NULL { Type::ADDRESS } else { ty };
        }
    }

    pub fn new_label(&mut self) -> super::Label {
        self.labels += 1;
        super::Label(self.labels - 1)
    }

    pub fn new_list(&mut self, items: &[Addr]) -> AddrList {
        self.lists.extend(items);
        AddrList { start: (self.lists.len() - items.len()) as u32, length: items.len() as u32 }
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
