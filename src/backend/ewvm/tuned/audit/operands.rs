//! Checks that the final text does the same work as the list of items, on the same operands.
//!
//! In the list each private scalar has a cell to itself. The text keeps them anywhere on the stack, and
//! has other instructions to move them about. All else is *work*, which the two must do in step.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::words::Word;
use crate::audit::{self, Symbolic, Term, Terms, Verdict};
use crate::backend::ewvm::generator::Generator;
use crate::backend::ewvm::tuned::code::{Argument, Code, Item};
use crate::backend::ewvm::tuned::tuning::Tuning;
use crate::ir::types::Type;
use crate::ir::{Addr, TOP_LEVEL};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Int(i64),
    EmptyString,
    Frame,
    /// An address, moved on by an offset.
    Advanced(Term, Term),
}

/// The cells of a frame from `floor` up. Those below are the same in the list and the text.
#[derive(Default)]
struct Stack {
    floor: i64,
    cells: Vec<Term>,
}

struct Comparison<'a, 'g, 'w> {
    generator: &'a Generator<'g, 'w>,
    code: &'a Code,
    words: Vec<Word<'a>>,
    /// By block: its items, and its words.
    blocks: Vec<[Range<usize>; 2]>,
    /// By block: how many values the list and the text have on the stack at its start.
    heights: Vec<Option<[usize; 2]>>,
    successors: &'a [Vec<usize>],
    terms: Terms<Node>,
    /// The number of each cell and pointer, among the places.
    numbers: FxHashMap<Argument, usize>,
    old: Stack,
    new: Stack,
    fault: Option<String>,
}

/// The frame has `fixed_cells` that the list knows the offsets of. `opening` is the text that makes it.
pub fn same_operands(
    generator: &Generator,
    tuning: &Tuning,
    code: &Code,
    fixed_cells: i64,
    [opening, body]: [&str; 2],
) -> Verdict {
    let olds = Vec::from_iter(code.items.iter().map(|item| Word::of_item(item, code)));
    let words = Word::all_in(body);
    let [old_blocks, new_blocks] = [&olds, &words].map(|words| blocks(words));
    if old_blocks.len() != new_blocks.len() {
        return Err("it has other jumps or labels than it had".into());
    }
    let mut comparison = Comparison {
        generator,
        code,
        words,
        successors: &successors(&olds, &old_blocks),
        heights: vec![None; old_blocks.len()],
        blocks: old_blocks.into_iter().zip(new_blocks).map(Into::into).collect(),
        terms: Terms::new(),
        numbers: FxHashMap::default(),
        old: Stack::default(),
        new: Stack::default(),
        fault: None,
    };
    let start = comparison.start(tuning, fixed_cells, opening)?;
    let successors = comparison.successors;
    audit::follow(&mut comparison, successors, &start)
}

fn ends_block(word: &Word) -> bool {
    matches!(word.name, Code::LABEL | Code::LEAVE | "jump" | "jz" | "return" | "stop" | "err")
}

/// A label ends the block before it.
fn blocks(words: &[Word]) -> Vec<Range<usize>> {
    let ends = (1..=words.len()).filter(|&end| ends_block(&words[end - 1])).chain([words.len()]);
    ends.scan(0, |start, end| Some(std::mem::replace(start, end)..end)).collect()
}

fn successors(words: &[Word], blocks: &[Range<usize>]) -> Vec<Vec<usize>> {
    let lasts = blocks[..blocks.len() - 1].iter().map(|block| &words[block.end - 1]).zip(1..);
    let labels = lasts.clone().filter(|(last, _)| last.name == Code::LABEL);
    let labels: FxHashMap<&str, usize> =
        labels.map(|(last, next)| (&*last.operand, next)).collect();
    let ways = |(last, next): (&Word, usize)| {
        let target = labels.get(&*last.operand).filter(|_| matches!(last.name, "jump" | "jz"));
        target
            .copied()
            .into_iter()
            .chain(matches!(last.name, Code::LABEL | "jz").then_some(next))
            .collect()
    };
    lasts.map(ways).chain([Vec::new()]).collect()
}

impl Stack {
    fn take(&mut self, count: usize) -> Option<Vec<Term>> {
        self.cells.len().checked_sub(count).map(|rest| self.cells.split_off(rest))
    }

    /// Does an instruction that only moves values on top. Gives `None` if there are too few of them.
    fn shuffle(&mut self, word: &Word, terms: &mut Terms<Node>) -> Option<bool> {
        let count = word.number() as usize;
        let pushed = match word.name {
            "pushi" => vec![terms.of(Node::Int(word.number()))],
            "pop" => self.take(count).map(|_| Vec::new())?,
            "swap" => self.take(2)?.into_iter().rev().collect(),
            "copy" => self.take(count)?.repeat(2),
            "dup" if self.floor as usize + self.cells.len() >= count => {
                self.take(1)?.repeat(count + 1)
            }
            "dup" => return None,
            _ => return Some(false),
        };
        self.cells.extend(pushed);
        Some(true)
    }
}

impl Symbolic for Comparison<'_, '_, '_> {
    fn unknown(&mut self) -> Term {
        self.terms.unknown()
    }

    fn run(&mut self, block: usize, places: &mut Vec<Term>) -> Verdict {
        let [old_height, _] = self.heights[block].unwrap_or_default();
        self.new.cells = places.split_off(self.numbers.len() + old_height);
        self.old.cells = places.split_off(self.numbers.len());
        let [items, mut words] = self.blocks[block].clone();
        let code = self.code;
        let mut done =
            items.into_iter().try_for_each(|at| self.item(&code.items[at..], places, &mut words));
        done = done.and_then(|()| self.next_work(&mut words).is_none().then_some(()));
        let heights = [self.old.cells.len(), self.new.cells.len()];
        for &next in &self.successors[block] {
            if *self.heights[next].get_or_insert(heights) != heights {
                done = None;
            }
        }
        if done.is_none() {
            // No later round can mend this, and the places would not line up.
            panic!(
                "the back end left wrong code: the stack is amiss before {:?}",
                self.words.get(words.start)
            );
        }
        places.extend(self.old.cells.iter().chain(&self.new.cells));
        self.fault.take().map_or(Ok(()), Err)
    }
}

impl Comparison<'_, '_, '_> {
    /// The instructions that reach the function's own frame by an offset.
    fn own(&self) -> [&'static str; 2] {
        if self.generator.current == TOP_LEVEL { ["pushg", "storeg"] } else { ["pushl", "storel"] }
    }

    /// The places once the frame is made.
    fn start(
        &mut self,
        tuning: &Tuning,
        fixed_cells: i64,
        opening: &str,
    ) -> Result<Vec<Term>, String> {
        let Generator { program, frames, pointer_cells, current, .. } = self.generator;
        let [zero, empty, frame] =
            [Node::Int(0), Node::EmptyString, Node::Frame].map(|it| self.terms.of(it));
        self.new.floor = fixed_cells;
        // An array among the fixed cells is only counted.
        let (mut height, cells) = (0, &mut self.new.cells);
        for word in Word::all_in(opening) {
            let (taken, count, term) = match word.name {
                "pushn" | "copy" => (0, word.number(), zero),
                "pushi" => (0, 1, self.terms.of(Node::Int(word.number()))),
                "pushs" | "pushg" => (0, 1, empty),
                "pushgp" | "pushfp" => (0, 1, frame),
                "padd" => (
                    2,
                    1,
                    self.terms.of(Node::Advanced(cells[cells.len() - 2], cells[cells.len() - 1])),
                ),
                _ => (1, 0, zero),
            };
            height += count - taken;
            cells.truncate(cells.len().saturating_sub(taken as usize));
            cells.resize((height - fixed_cells).max(0) as usize, term);
        }

        let mut places = Vec::new();
        for (&(array, constant), &pointer) in &tuning.pointers {
            if program.owner(array) == *current {
                let offset = self.terms.of(Node::Int(frames.offset(array) + constant));
                let address = self.terms.of(Node::Advanced(frame, offset));
                if cells.get((pointer_cells[pointer].1 - fixed_cells) as usize) != Some(&address) {
                    return Err("a pointer into an array is not where it is looked for".into());
                }
                self.numbers.insert(Argument::Pointer(pointer), places.len());
                places.push(address);
            }
        }
        let operands = &program.operands;
        let is_text = |cell: Addr| operands.is_variable(cell) && operands.ty(cell) == Type::STRING;
        for cell in self.code.items.iter().filter_map(Item::cell) {
            self.numbers.entry(Argument::Cell(cell)).or_insert_with(|| {
                places.push(if is_text(cell) { empty } else { zero });
                places.len() - 1
            });
        }
        self.heights[0] = Some([0, cells.len()]);
        Ok([&places[..], cells].concat())
    }

    /// Runs the first of the items, and the text up to the same work. Gives `None` if the stack is amiss.
    fn item(
        &mut self,
        items: &[Item],
        places: &mut [Term],
        words: &mut Range<usize>,
    ) -> Option<()> {
        let (item, mut word) = (items[0], Word::of_item(&items[0], self.code));
        match (item.name, self.numbers.get(&item.argument), item.argument) {
            (Code::PUSH, Some(&number), _) => {
                self.old.cells.push(places[number]);
                return Some(());
            }
            (Code::STORE, Some(&number), _) => {
                return self.old.cells.pop().map(|top| places[number] = top);
            }
            (_, _, Argument::Pointer(pointer)) => {
                word = Word::new("pushg", self.generator.pointer_cells[pointer].1)
            }
            (Code::LEAVE, ..) => return self.leave(word.number() as usize, words),
            _ => {}
        }
        if self.old.shuffle(&word, &mut self.terms)? {
            return Some(());
        }
        let (takes, leaves) = match item.argument {
            Argument::Call(arguments, left) => (arguments as usize + 1, left as usize),
            _ => word.arity(),
        };
        let at = self.next_work(words)?;
        let (wanted, found, new) = (self.old.take(takes)?, self.new.take(takes)?, &self.words[at]);
        // What follows a `read` says whether its line may be missing.
        let ending = [items.get(1).map(|it| it.name), self.words.get(at + 1).map(|it| it.name)]
            .map(|next| next.filter(|&next| word.name == "read" && matches!(next, "pop" | "nop")));
        let is_same = *new == word && wanted == found && ending[0] == ending[1];
        if !is_same && (new.mirrored() != Some(word.name) || !wanted.iter().eq(found.iter().rev()))
        {
            self.fault.get_or_insert(format!("{new:?} does not do what {word:?} did"));
        }
        for _ in 0..leaves {
            let result = self.terms.unknown();
            self.old.cells.push(result);
            self.new.cells.push(result);
        }
        Some(())
    }

    /// Runs the text as far as its next work, and gives the index of that.
    fn next_work(&mut self, words: &mut Range<usize>) -> Option<usize> {
        let [push, store] = self.own();
        words.find(|&at| {
            let (word, stack) = (&self.words[at], &mut self.new);
            let cell = usize::try_from(word.number() - stack.floor).ok();
            match cell.filter(|&cell| cell + usize::from(word.name == store) < stack.cells.len()) {
                Some(cell) if word.name == push => stack.cells.push(stack.cells[cell]),
                Some(cell) if word.name == store => _ = stack.cells.swap_remove(cell),
                _ => return stack.shuffle(word, &mut self.terms) != Some(true),
            }
            false
        })
    }

    /// The result must end up in the first argument's cell, or else be all that is left of the frame.
    fn leave(&mut self, values: usize, words: &mut Range<usize>) -> Option<()> {
        let function = self.generator.program.function(self.generator.current);
        let (parameters, zero) =
            (function.parameters().count() as i64, self.terms.of(Node::Int(0)));
        let wanted = self.old.take(values)?.pop().or(function.result.map(|_| zero));
        let (mut stored, mut floor) = (None, self.new.floor);
        loop {
            let at = self.next_work(words)?;
            let (word, stack) = (&self.words[at], &mut self.new);
            match word.name {
                "return" => break,
                "storel" if word.number() == -parameters => stored = Some(stack.cells.pop()?),
                "pop" => floor -= word.number() - std::mem::take(&mut stack.cells).len() as i64,
                "pushl" => stack.cells.push(self.terms.unknown()),
                "storeg" => _ = stack.cells.pop()?,
                _ => return None,
            }
        }
        let height = floor + self.new.cells.len() as i64;
        if stored.or(self.new.cells.first().copied()) != wanted {
            self.fault.get_or_insert("it returns another value".into());
        }
        (height == i64::from(wanted.is_some() && parameters == 0)).then_some(())
    }
}
