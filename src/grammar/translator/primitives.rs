//! The operators and functions that the notation has built in, with their types.

use serde::{Deserialize, Serialize};

use super::Ty;

macro_rules! primitives {
    ($($primitive:ident $name:literal ($($parameter:expr),*) -> $result:expr;)*) => {
        #[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
        pub enum Primitive { $($primitive),* }

        /// Several may share a name. The first whose parameters fit is the one meant.
        pub const PRIMITIVES: &[(&str, Primitive)] = &[$(($name, Primitive::$primitive)),*];

        impl Primitive {
            /// Its parameters and its result.
            pub fn signature(self) -> (Vec<Ty>, Ty) {
                use Ty::*;
                match self { $(Primitive::$primitive => (vec![$($parameter),*], $result)),* }
            }
        }
    };
}

fn t() -> Ty {
    Ty::Generic("T".into())
}

fn u() -> Ty {
    Ty::Generic("U".into())
}

primitives! {
    AddInt "+" (Int, Int) -> Int;
    SubtractInt "-" (Int, Int) -> Int;
    MultiplyInt "*" (Int, Int) -> Int;
    DivideInt "/" (Int, Int) -> Int;
    RemainderInt "%" (Int, Int) -> Int;
    NegateInt "-" (Int) -> Int;
    AndInt "&" (Int, Int) -> Int;
    OrInt "|" (Int, Int) -> Int;
    XorInt "^" (Int, Int) -> Int;
    NotInt "!" (Int) -> Int;
    ShiftLeft "<<" (Int, Int) -> Int;
    ShiftRight ">>" (Int, Int) -> Int;
    LessInt "<" (Int, Int) -> Bool;
    AtMostInt "<=" (Int, Int) -> Bool;
    GreaterInt ">" (Int, Int) -> Bool;
    AtLeastInt ">=" (Int, Int) -> Bool;
    MinInt "min" (Int, Int) -> Int;
    MaxInt "max" (Int, Int) -> Int;
    AbsInt "abs" (Int) -> Int;
    PowInt "pow" (Int, Int) -> Int;

    AddFloat "+" (Float, Float) -> Float;
    SubtractFloat "-" (Float, Float) -> Float;
    MultiplyFloat "*" (Float, Float) -> Float;
    DivideFloat "/" (Float, Float) -> Float;
    RemainderFloat "%" (Float, Float) -> Float;
    NegateFloat "-" (Float) -> Float;
    LessFloat "<" (Float, Float) -> Bool;
    AtMostFloat "<=" (Float, Float) -> Bool;
    GreaterFloat ">" (Float, Float) -> Bool;
    AtLeastFloat ">=" (Float, Float) -> Bool;
    MinFloat "min" (Float, Float) -> Float;
    MaxFloat "max" (Float, Float) -> Float;
    AbsFloat "abs" (Float) -> Float;
    PowFloat "pow" (Float, Float) -> Float;
    Sqrt "sqrt" (Float) -> Float;
    Exp "exp" (Float) -> Float;
    Ln "ln" (Float) -> Float;
    Sin "sin" (Float) -> Float;
    Cos "cos" (Float) -> Float;
    Atan "atan" (Float) -> Float;
    Round "round" (Float) -> Float;
    PowFloatInt "pow" (Float, Int) -> Float;

    Not "!" (Bool) -> Bool;
    AndBool "&" (Bool, Bool) -> Bool;
    OrBool "|" (Bool, Bool) -> Bool;
    XorBool "^" (Bool, Bool) -> Bool;

    IntOfText "int" (Text) -> Int;
    IntOfFloat "int" (Float) -> Int;
    IntOfBool "int" (Bool) -> Int;
    IntOfInt "int" (Int) -> Int;
    FloatOfText "float" (Text) -> Float;
    FloatOfInt "float" (Int) -> Float;
    FloatOfFloat "float" (Float) -> Float;
    ParseInt "parse_int" (Text) -> Ty::option(Int);
    ParseFloat "parse_float" (Text) -> Ty::option(Float);

    LessText "<" (Text, Text) -> Bool;
    AtMostText "<=" (Text, Text) -> Bool;
    GreaterText ">" (Text, Text) -> Bool;
    AtLeastText ">=" (Text, Text) -> Bool;
    TextLength "len" (Text) -> Int;
    TextSlice "slice" (Text, Int, Int) -> Text;
    TextContains "contains" (Text, Text) -> Bool;
    Replace "replace" (Text, Text, Text) -> Text;
    Lower "lower" (Text) -> Text;
    Upper "upper" (Text) -> Text;
    Unescape "unescape" (Text) -> Text;
    Ord "ord" (Text) -> Int;
    Chr "chr" (Int) -> Text;
    JoinTexts "join" (Ty::list(Text), Text) -> Text;

    Range ".." (Int, Int) -> Ty::list(Int);
    Item "[]" (Ty::list(t()), Int) -> t();
    ListLength "len" (Ty::list(t())) -> Int;
    ListSlice "slice" (Ty::list(t()), Int, Int) -> Ty::list(t());
    ListContains "contains" (Ty::list(t()), t()) -> Bool;
    Reverse "reverse" (Ty::list(t())) -> Ty::list(t());
    Sum "sum" (Ty::list(Int)) -> Int;
    Enumerate "enumerate" (Ty::list(t())) -> Ty::list(Ty::pair(Int, t()));
    Zip "zip" (Ty::list(t()), Ty::list(u())) -> Ty::list(Ty::pair(t(), u()));
    UnwrapOr "unwrap_or" (Ty::option(t()), t()) -> t();

    InsertByText "insert" (Ty::map(Text, t()), Text, t()) -> Ty::map(Text, t());
    InsertByInt "insert" (Ty::map(Int, t()), Int, t()) -> Ty::map(Int, t());
    GetByText "get" (Ty::map(Text, t()), Text) -> Ty::option(t());
    GetByInt "get" (Ty::map(Int, t()), Int) -> Ty::option(t());
    MapKeys "keys" (Ty::map(u(), t())) -> Ty::list(u());
    MapValues "values" (Ty::map(u(), t())) -> Ty::list(t());
    MapLength "len" (Ty::map(u(), t())) -> Int;

    Line "line" (Span) -> Int;
    Cover "cover" (Span, Span) -> Span;
    SourceText "source" (Span) -> Text;
    ReportError "error" (Span, Text) -> Nothing;
    ReportWarning "warning" (Span, Text) -> Nothing;
    Note "note" (Span, Text) -> Nothing;
    Help "help" (Text) -> Nothing;

    NewScope "newscope" () -> Ty::scope(t());
    NewInnerScope "newscope" (Ty::scope(t())) -> Ty::scope(t());
    Declare "declare" (Ty::scope(t()), Text, t()) -> Ty::option(t());
    Lookup "lookup" (Ty::scope(t()), Text) -> Ty::option(t());
    LookupHere "lookup_here" (Ty::scope(t()), Text) -> Ty::option(t());
    Closest "closest" (Ty::scope(t()), Text) -> Ty::option(Text);
    Entries "entries" (Ty::scope(t())) -> Ty::list(t());

    ArrayType "array" (Int, Type) -> Type;
    RecordType "record" (Ty::list(Type)) -> Type;
    ElementType "element_type" (Type) -> Type;
    ArrayLength "array_length" (Type) -> Ty::option(Int);
    Width "width" (Type) -> Int;

    NewTemp "newtemp" (Type) -> Addr;
    NewUntypedTemp "newtemp" () -> Addr;
    NewLabel "newlabel" () -> Label;
    NewVariable "newvariable" (Text, Type) -> Addr;
    NewFunction "newfunction" (Text) -> Addr;
    IntConstant "constant" (Int) -> Addr;
    FloatConstant "constant" (Float) -> Addr;
    StringConstant "constant" (Text) -> Addr;
    BoolConstant "constant" (Bool) -> Addr;
    Element "element" (Addr, Addr) -> Addr;
    TypedElement "element" (Addr, Addr, Type) -> Addr;
    IsElement "is_element" (Addr) -> Bool;
    IsVariable "is_variable" (Addr) -> Bool;
    IntValue "int_value" (Addr) -> Ty::option(Int);
    FloatValue "float_value" (Addr) -> Ty::option(Float);
    TextValue "text_value" (Addr) -> Ty::option(Text);
    Fold "fold" (Addr, Text, Addr) -> Ty::option(Addr);
    BaseOf "base_of" (Addr) -> Addr;
    IndexOf "index_of" (Addr) -> Addr;
    TypeOf "type_of" (Addr) -> Type;
    Define "define" (Addr, Code) -> Code;
    NewHole "newhole" () -> Code;
    Fill "fill" (Code, Code) -> Nothing;
    HasEffects "has_effects" (Code) -> Bool;
    Prologue "prologue" (Code) -> Nothing;
    Checks "checks" () -> Bool;

    // Only the compiler calls these. `Equal` and `Show` get the number of a type after their
    // arguments, and so does `ListContains`.
    Same "" (t(), t()) -> Bool;
    SameText "" (Text, Text) -> Bool;
    Equal "" (t(), t()) -> Bool;
    Show "" (t()) -> Text;
    // The address that a `%routine` or a `%global` has been given, by its number.
    Recall "" (Int) -> Ty::option(Addr);
    Remember "" (Int, Addr) -> Addr;
    NewRoutine "" (Text, Type) -> Addr;
    Epilogue "" (Code) -> Nothing;
    Flatten "" (Ty::list(t())) -> Ty::list(t());
}

impl Primitive {
    /// Whether it is short and common enough to be done without leaving the interpreter's loop.
    pub fn is_quick(self) -> bool {
        use Primitive::*;
        matches!(
            self,
            Same | Not
                | AddInt
                | NegateInt
                | ListLength
                | Flatten
                | Lower
                | Lookup
                | Cover
                | SourceText
                | TypeOf
                | IntValue
                | NewUntypedTemp
                | Checks
                | IntConstant
                | NewLabel
        )
    }

    /// Whether calling it matters even when its result is not used.
    pub fn has_effect(self) -> bool {
        use Primitive::*;
        matches!(
            self,
            ReportError
                | ReportWarning
                | Note
                | Help
                | Declare
                | NewTemp
                | NewUntypedTemp
                | Prologue
                | Epilogue
                | NewLabel
                | NewVariable
                | Define
                | Fill
        )
    }
}
