//! The run-time routines for what EWVM lacks. A program gets only those that it calls.

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Routine {
    Array,
    Matrix,
    Copy,
    Compare,
    Differ,
    Concat,
    Write,
    Slice,
    Chr,
}

impl Routine {
    /// Its label, its number of arguments, whether it has a result, and its text.
    fn entry(self) -> (&'static str, i64, bool, &'static str) {
        match self {
            Routine::Array => ("rtarray", 2, true, include_str!("routines/array.vm")),
            Routine::Matrix => ("rtmatrix", 3, true, include_str!("routines/matrix.vm")),
            Routine::Copy => ("rtcopy", 3, false, include_str!("routines/copy.vm")),
            Routine::Compare => ("rtcompare", 2, true, include_str!("routines/compare.vm")),
            Routine::Differ => ("rtdiffer", 2, true, include_str!("routines/differ.vm")),
            Routine::Concat => ("rtconcat", 2, true, include_str!("routines/concat.vm")),
            Routine::Slice => ("rtslice", 3, true, include_str!("routines/slice.vm")),
            Routine::Chr => ("rtchr", 1, true, include_str!("routines/chr.vm")),
            Routine::Write => ("rtwrite", 1, false, include_str!("routines/write.vm")),
        }
    }

    pub fn label(self) -> &'static str {
        self.entry().0
    }

    pub fn text(self) -> &'static str {
        self.entry().3
    }

    /// How many arguments it takes, and whether it has a result.
    pub fn shape(self) -> (i64, bool) {
        (self.entry().1, self.entry().2)
    }
}
