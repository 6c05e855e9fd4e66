// The operators and functions that the notation has built in: each with its name, its types and what it does.
// This is no module. `grammar::translator::primitives` includes it for the types, and `eval::primitives` for the rest.
//
// The arguments are `a`, `b` and `c`; the first two are also `i` and `j` as ints, and `x` and `y` as floats. `op` is
// where in the bytecode the call stands. Of several with one name, the first whose parameters fit is meant.
// `#[Quick]` is for one that is short and common enough to be done inside the interpreter's loop, with two arguments
// at most. `#[Effect]` is for one whose call matters even when its result is not used.
primitives! {
    |this, a, b, c, i, j, x, y, op|

    #[Quick] AddInt "+" (Int, Int) -> Int = checked(i.checked_add(j))?;
    SubtractInt "-" (Int, Int) -> Int = checked(i.checked_sub(j))?;
    MultiplyInt "*" (Int, Int) -> Int = checked(i.checked_mul(j))?;
    DivideInt "/" (Int, Int) -> Int = checked(i.checked_div(divisor(j)?))?;
    RemainderInt "%" (Int, Int) -> Int = checked(i.checked_rem(divisor(j)?))?;
    #[Quick] NegateInt "-" (Int) -> Int = checked(i.checked_neg())?;
    AndInt "&" (Int, Int) -> Int = a & b;
    OrInt "|" (Int, Int) -> Int = a | b;
    XorInt "^" (Int, Int) -> Int = a ^ b;
    NotInt "!" (Int) -> Int = !a;
    ShiftLeft "<<" (Int, Int) -> Int = checked(i.checked_shl(exponent(j)?).filter(|shifted| shifted >> j == i))?;
    ShiftRight ">>" (Int, Int) -> Int = (i >> exponent(j)?.min(63)) as Value;
    LessInt "<" (Int, Int) -> Bool = (i < j).into();
    AtMostInt "<=" (Int, Int) -> Bool = (i <= j).into();
    GreaterInt ">" (Int, Int) -> Bool = (i > j).into();
    AtLeastInt ">=" (Int, Int) -> Bool = (i >= j).into();
    MinInt "min" (Int, Int) -> Int = i.min(j) as Value;
    MaxInt "max" (Int, Int) -> Int = i.max(j) as Value;
    AbsInt "abs" (Int) -> Int = checked(i.checked_abs())?;
    PowInt "pow" (Int, Int) -> Int = checked(i.checked_pow(exponent(j)?))?;

    AddFloat "+" (Float, Float) -> Float = (x + y).to_bits();
    SubtractFloat "-" (Float, Float) -> Float = (x - y).to_bits();
    MultiplyFloat "*" (Float, Float) -> Float = (x * y).to_bits();
    DivideFloat "/" (Float, Float) -> Float = (x / y).to_bits();
    RemainderFloat "%" (Float, Float) -> Float = (x % y).to_bits();
    NegateFloat "-" (Float) -> Float = (-x).to_bits();
    LessFloat "<" (Float, Float) -> Bool = (x < y).into();
    AtMostFloat "<=" (Float, Float) -> Bool = (x <= y).into();
    GreaterFloat ">" (Float, Float) -> Bool = (x > y).into();
    AtLeastFloat ">=" (Float, Float) -> Bool = (x >= y).into();
    MinFloat "min" (Float, Float) -> Float = x.min(y).to_bits();
    MaxFloat "max" (Float, Float) -> Float = x.max(y).to_bits();
    AbsFloat "abs" (Float) -> Float = x.abs().to_bits();
    PowFloat "pow" (Float, Float) -> Float = pxfm::f_pow(x, y).to_bits();
    Sqrt "sqrt" (Float) -> Float = x.sqrt().to_bits();
    Exp "exp" (Float) -> Float = pxfm::f_exp(x).to_bits();
    Ln "ln" (Float) -> Float = pxfm::f_log(x).to_bits();
    Sin "sin" (Float) -> Float = libm::sin(x).to_bits();
    Cos "cos" (Float) -> Float = libm::cos(x).to_bits();
    Atan "atan" (Float) -> Float = pxfm::f_atan(x).to_bits();
    Round "round" (Float) -> Float = x.round_ties_even().to_bits();
    PowFloatInt "pow" (Float, Int) -> Float = pxfm::f_pow(x, j as f64).to_bits();

    #[Quick] Not "!" (Bool) -> Bool = a ^ 1;
    AndBool "&" (Bool, Bool) -> Bool = a & b;
    OrBool "|" (Bool, Bool) -> Bool = a | b;
    XorBool "^" (Bool, Bool) -> Bool = a ^ b;

    IntOfText "int" (Text) -> Int = this.parse_int(a, true)?.ok_or_else(|| this.not_a_number(a, "an `int`"))?;
    IntOfFloat "int" (Float) -> Int = truncate(x)?;
    IntOfBool "int" (Bool) -> Int = a;
    IntOfInt "int" (Int) -> Int = a;
    FloatOfText "float" (Text) -> Float = this.parse_float(a, true)?.ok_or_else(|| this.not_a_number(a, "a `float`"))?;
    FloatOfInt "float" (Int) -> Float = (i as f64).to_bits();
    FloatOfFloat "float" (Float) -> Float = a;
    ParseInt "parse_int" (Text) -> Ty::option(Int) = this.parse_int(a, false).map(|parsed| this.heap.option(parsed))?;
    ParseFloat "parse_float" (Text) -> Ty::option(Float) = this.parse_float(a, false).map(|parsed| this.heap.option(parsed))?;

    LessText "<" (Text, Text) -> Bool = this.compare_texts(a, b)?.is_lt().into();
    AtMostText "<=" (Text, Text) -> Bool = this.compare_texts(a, b)?.is_le().into();
    GreaterText ">" (Text, Text) -> Bool = this.compare_texts(a, b)?.is_gt().into();
    AtLeastText ">=" (Text, Text) -> Bool = this.compare_texts(a, b)?.is_ge().into();
    TextLength "len" (Text) -> Int = this.heap.characters(a) as Value;
    TextSlice "slice" (Text, Int, Int) -> Text = this.slice_text(a, j, c as i64)?;
    TextContains "contains" (Text, Text) -> Bool = this.text_contains(a, b)?.into();
    Replace "replace" (Text, Text, Text) -> Text = this.replace(a, b, c)?;
    #[Quick] Lower "lower" (Text) -> Text = this.lower(a)?;
    Upper "upper" (Text) -> Text = this.rewrite(a, str::to_uppercase)?;
    Unescape "unescape" (Text) -> Text = this.rewrite(a, words::unescape)?;
    Ord "ord" (Text) -> Int = this.heap.text(a)?.chars().next().ok_or("an empty text has no first character")?.into();
    Chr "chr" (Int) -> Text = this.heap.new_text(&character(i)?.to_string());
    Split "split" (Text, Text) -> Ty::list(Text) = this.split(a, b)?;
    JoinTexts "join" (Ty::list(Text), Text) -> Text = this.join_texts(a, b)?;

    Range ".." (Int, Int) -> Ty::list(Int) = this.range(i, j)?;
    Item "[]" (Ty::list(t()), Int) -> t() = this.item(a, j)?;
    #[Quick] ListLength "len" (Ty::list(t())) -> Int = length(a) as Value;
    ListSlice "slice" (Ty::list(t()), Int, Int) -> Ty::list(t()) = this.slice_list(a, j, c as i64)?;
    ListContains "contains" (Ty::list(t()), t()) -> Bool =
        this.list_contains(a, b, &this.translator.types[c as usize])?.into();
    Reverse "reverse" (Ty::list(t())) -> Ty::list(t()) =
        this.items(a).map(|items| this.heap.list(&items.into_iter().rev().collect::<Vec<_>>()))?;
    Sum "sum" (Ty::list(Int)) -> Int =
        checked(this.items(a)?.into_iter().try_fold(0, |sum: i64, item| sum.checked_add(item as i64)))?;
    Enumerate "enumerate" (Ty::list(t())) -> Ty::list(Ty::pair(Int, t())) =
        this.range(0, length(a) as i64).and_then(|indices| this.zip(indices, a))?;
    Zip "zip" (Ty::list(t()), Ty::list(u())) -> Ty::list(Ty::pair(t(), u())) = this.zip(a, b)?;
    UnwrapOr "unwrap_or" (Ty::option(t()), t()) -> t() = if a == EMPTY { b } else { this.heap.field(a, 1) };

    SetOfTexts "set" (Ty::list(Text)) -> Ty::list(Text) = this.set_of_texts(a, EMPTY, UNION)?;
    UnionOfTexts "union" (Ty::list(Text), Ty::list(Text)) -> Ty::list(Text) = this.set_of_texts(a, b, UNION)?;
    IntersectionOfTexts "intersection" (Ty::list(Text), Ty::list(Text)) -> Ty::list(Text) = this.set_of_texts(a, b, INTERSECTION)?;
    DifferenceOfTexts "difference" (Ty::list(Text), Ty::list(Text)) -> Ty::list(Text) = this.set_of_texts(a, b, DIFFERENCE)?;
    SetOfInts "set" (Ty::list(Int)) -> Ty::list(Int) = this.set_of_ints(a, EMPTY, UNION)?;
    UnionOfInts "union" (Ty::list(Int), Ty::list(Int)) -> Ty::list(Int) = this.set_of_ints(a, b, UNION)?;
    IntersectionOfInts "intersection" (Ty::list(Int), Ty::list(Int)) -> Ty::list(Int) = this.set_of_ints(a, b, INTERSECTION)?;
    DifferenceOfInts "difference" (Ty::list(Int), Ty::list(Int)) -> Ty::list(Int) = this.set_of_ints(a, b, DIFFERENCE)?;

    InsertByText "insert" (Ty::map(Text, t()), Text, t()) -> Ty::map(Text, t()) =
        this.heap.flat_text(b).and_then(|key| this.insert(a, key, c, true))?;
    InsertByInt "insert" (Ty::map(Int, t()), Int, t()) -> Ty::map(Int, t()) = this.insert(a, b, c, false)?;
    GetByText "get" (Ty::map(Text, t()), Text) -> Ty::option(t()) = this.heap.flat_text(b).map(|key| this.get(a, key))?;
    GetByInt "get" (Ty::map(Int, t()), Int) -> Ty::option(t()) = this.get(a, b);
    MapKeys "keys" (Ty::map(u(), t())) -> Ty::list(u()) = this.of_entries(a, |entry| entry.key)?;
    MapValues "values" (Ty::map(u(), t())) -> Ty::list(t()) = this.of_entries(a, |entry| entry.value)?;
    MapLength "len" (Ty::map(u(), t())) -> Int = this.heap.map_size(a) as Value;

    Line "line" (Span) -> Int = this.source.line_of(value_span(a).start).into();
    Column "column" (Span) -> Int = this.column(value_span(a))?;
    #[Quick] Cover "cover" (Span, Span) -> Span = span_value(value_span(a).to(value_span(b)));
    #[Quick] SourceText "source" (Span) -> Text = this.text_of_span(a);
    #[Effect] ReportError "error" (Span, Text) -> Nothing =
        this.messages.report(Severity::Error, value_span(a), this.heap.text(b)?);
    #[Effect] ReportWarning "warning" (Span, Text) -> Nothing =
        this.messages.report(Severity::Warning, value_span(a), this.heap.text(b)?);
    #[Effect] Note "note" (Span, Text) -> Nothing = this.messages.note(value_span(a), this.heap.text(b)?);
    #[Effect] Help "help" (Text) -> Nothing = this.messages.help(this.heap.text(a)?);

    NewScope "newscope" () -> Ty::scope(t()) = this.scopes.new_scope(None) as Value;
    NewInnerScope "newscope" (Ty::scope(t())) -> Ty::scope(t()) = this.scopes.new_scope(Some(a as usize)) as Value;
    #[Effect] Declare "declare" (Ty::scope(t()), Text, t()) -> Ty::option(t()) = {
        this.heap.pin();
        let first = this.scopes.declare(a as usize, this.heap.text(b)?, c);
        this.heap.option(first)
    };
    #[Quick] Lookup "lookup" (Ty::scope(t()), Text) -> Ty::option(t()) = {
        let found = this.scopes.lookup(a as usize, this.heap.spelling(b)?);
        this.heap.option(found.map(|(entry, _)| entry))
    };
    LookupHere "lookup_here" (Ty::scope(t()), Text) -> Ty::option(t()) = {
        let found = this.scopes.lookup(a as usize, this.heap.spelling(b)?);
        this.heap.option(found.filter(|&(_, is_here)| is_here).map(|(entry, _)| entry))
    };
    Closest "closest" (Ty::scope(t()), Text) -> Ty::option(Text) = this.closest(a as usize, b)?;
    Entries "entries" (Ty::scope(t())) -> Ty::list(t()) =
        this.heap.list(&this.scopes.entries(a as usize).map(|(_, entry)| entry).collect::<Vec<_>>());
    Names "names" (Ty::scope(t())) -> Ty::list(Text) = {
        let names = Vec::from_iter(this.scopes.entries(a as usize).map(|(name, _)| this.heap.new_text(name)));
        this.heap.list(&names)
    };

    ArrayType "array" (Int, Type) -> Type = this.new_type(Layout::Array(array_length(i)?, ty(b)));
    RecordType "record" (Ty::list(Type)) -> Type =
        this.items(a).map(|fields| this.new_type(Layout::Record(fields.into_iter().map(ty).collect())))?;
    ElementType "element_type" (Type) -> Type = match this.operands.types.layout(ty(a)) {
        Some(&Layout::Array(_, element)) => element.0.into(),
        _ => Type::INVALID.0.into(),
    };
    ArrayLength "array_length" (Type) -> Ty::option(Int) = match this.operands.types.layout(ty(a)) {
        Some(&Layout::Array(length, _)) => this.heap.option(Some(length.into())),
        _ => this.heap.option(None),
    };
    Width "width" (Type) -> Int = this.operands.types.width(ty(a)).into();

    #[Effect] NewTemp "newtemp" (Type) -> Addr = this.operands.new_temp(ty(a)).0.into();
    #[Quick] #[Effect] NewUntypedTemp "newtemp" () -> Addr = this.operands.new_temp(Type::NULL).0.into();
    #[Quick] #[Effect] NewLabel "newlabel" () -> Label = this.operands.new_label().0.into();
    #[Effect] NewVariable "newvariable" (Text, Type) -> Addr = this.named(a, |name| (Operand::Variable(name), ty(b)))?;
    NewFunction "newfunction" (Text) -> Addr = this.named(a, |name| (Operand::Function(name), Type::INVALID))?;
    #[Quick] IntConstant "constant" (Int) -> Addr = this.operands.int(exact(i)?).0.into();
    FloatConstant "constant" (Float) -> Addr = this.operands.constant(Operand::Float(finite(x)?), Type::FLOAT).0.into();
    StringConstant "constant" (Text) -> Addr = {
        let text = this.operands.intern(this.heap.text(a)?);
        this.operands.constant(Operand::String(text), Type::STRING).0.into()
    };
    BoolConstant "constant" (Bool) -> Addr = this.operands.constant(Operand::Int(i), Type::BOOL).0.into();
    Element "element" (Addr, Addr) -> Addr =
        this.element(addr(a), addr(b), this.operands.element_type(addr(a)).unwrap_or(Type::INVALID))?;
    TypedElement "element" (Addr, Addr, Type) -> Addr = this.element(addr(a), addr(b), ty(c))?;
    IsElement "is_element" (Addr) -> Bool = this.operands.is_element(addr(a)).into();
    IsVariable "is_variable" (Addr) -> Bool = this.operands.is_variable(addr(a)).into();
    #[Quick] IntValue "int_value" (Addr) -> Ty::option(Int) =
        this.heap.option(this.operands.int_value(addr(a)).map(|it| it as Value));
    FloatValue "float_value" (Addr) -> Ty::option(Float) =
        match this.operands.get(addr(a)) { Operand::Float(bits) => this.heap.option(Some(bits)), _ => EMPTY };
    TextValue "text_value" (Addr) -> Ty::option(Text) = match this.operands.get(addr(a)) {
        Operand::String(text) => {
            let text = this.heap.new_text(this.operands.text(text));
            this.heap.option(Some(text))
        }
        _ => EMPTY,
    };
    Fold "fold" (Addr, Text, Addr) -> Ty::option(Addr) = {
        let operator = this.operator(b)?;
        let folded = this.operands.fold(addr(a), operator, addr(c));
        this.heap.option(folded.map(|constant| constant.0.into()))
    };
    BaseOf "base_of" (Addr) -> Addr = this.parts(a)?.0.0.into();
    IndexOf "index_of" (Addr) -> Addr = this.parts(a)?.1.0.into();
    #[Quick] TypeOf "type_of" (Addr) -> Type = this.operands.ty(addr(a)).0.into();
    #[Effect] Define "define" (Addr, Code) -> Code = this.define(addr(a), b, op);
    NewHole "newhole" () -> Code = this.new_hole(op);
    #[Effect] Fill "fill" (Code, Code) -> Nothing = this.fill(a, b)?;
    HasEffects "has_effects" (Code) -> Bool = (a & HAS_EFFECT != 0).into();
    #[Effect] Prologue "prologue" (Code) -> Nothing = { this.prologue = this.heap.join(this.prologue, a)?; EMPTY };
    #[Quick] #[Effect] Mention "mention" (Addr) -> Nothing = { this.operands.mark(addr(a), crate::ir::Mark::Mentioned); EMPTY };
    #[Effect] WillChange "will_change" (Addr) -> Nothing = { this.operands.mark(addr(a), crate::ir::Mark::Changed); EMPTY };
    IsMentioned "is_mentioned" (Addr) -> Bool = this.operands.is_marked(addr(a), crate::ir::Mark::Mentioned).into();
    IsChanged "is_changed" (Addr) -> Bool = this.operands.is_marked(addr(a), crate::ir::Mark::Changed).into();
    HasErrors "has_errors" () -> Bool = (this.settings.is_repaired || this.messages.has_errors()).into();
    #[Quick] Checks "checks" () -> Bool = this.settings.checks.into();

    // Only the compiler calls these. `Equal` and `Show` get the number of a type after their
    // arguments, and so does `ListContains`.
    #[Quick] Same "" (t(), t()) -> Bool = (a == b).into();
    SameText "" (Text, Text) -> Bool = this.heap.same_text(a, b)?.into();
    Equal "" (t(), t()) -> Bool = this.are_equal(a, b, c as usize)?.into();
    Show "" (t()) -> Text = this.show(a, &this.translator.types[b as usize]).map(|shown| this.heap.new_text(&shown))?;
    // The address that a `%routine` or a `%global` has been given, by its number.
    Recall "" (Int) -> Ty::option(Addr) = this.heap.option(this.supports.get(&a).copied());
    Remember "" (Int, Addr) -> Addr = *this.supports.entry(a).or_insert(b);
    NewRoutine "" (Text, Type) -> Addr = this.named(a, |name| (Operand::Function(name), ty(b)))?;
    #[Effect] Epilogue "" (Code) -> Nothing = { this.epilogue = this.heap.join(this.epilogue, a)?; EMPTY };
    // A literal of a grammar whose output is code as text.
    Sign "" (Text) -> Text = this.sign(a, op)?;
    // A forward evaluates the user's text once more.
    Repeat "" (Span) -> Nothing = this.repeats.take(value_span(a)).map(|()| EMPTY)?;
    Merge "" (Ty::list(t())) -> t() = this.merge(a)?;
    #[Quick] Flatten "" (Ty::list(t())) -> Ty::list(t()) = this.heap.flat_list(a)?;
}
