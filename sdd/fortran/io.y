// READ, WRITE and PRINT, and the list-directed ones' routines.

// `format` is the function of formats.y, or `None` for `*`.
%record Mode { reads: bool, format: addr? }

%inh mode: Mode for Items Item %copy
%chain gap -> later_gap: addr for Items Item    // what a `*` prints before a value that is no string
%syn lone: Value? for Items Item %pass          // the variable, if that is all the list has
%syn given: (text, addr?, span) for Specifier   // its keyword, and its value unless that is `*`

fn left_out(statement: text) -> text {
    if contains(statement, "equivalence") { "EQUIVALENCE is" } else if contains(statement, "entry") { "ENTRY is" } else { "files are" }
}

// The mode that a control list gives, and the code that checks its unit.
fn controlled(env: Env, reads: bool, all: [(text, addr?, span)]) -> (Mode, code) {
    let named = for (i, (key, value, at)) in enumerate(all) {
        [if key != "" { key } else if i == 0 { "unit" } else { "fmt" }: (value, at)]
    };
    for (key, (_, at)) in zip(keys(named), values(named)) {
        if key != "unit" && key != "fmt" { refuse(env.file, f"`{upper(key)}=` is", at); }
    }
    let (_, _, first) = all[0];
    let standard = if reads { 5 } else { 6 };
    let unit = match (get(named, "unit"), get(named, "fmt")) {
        (Some((None, _)), Some(_)) => ``,
        (Some((Some(n), _)), Some(_)) if type_of(n) == Int && unwrap_or(int_value(n), standard) == standard =>
            if int_value(n) == None { assertion(n, "==", constant(standard), f"files are not supported: the unit must be {standard}") },
        _ => { refuse(env.file, "files are", first); `` }
    };
    let (format, at) = unwrap_or(get(named, "fmt"), (None, first));
    (Mode(reads, format_of(env, format, at)), unit)
}

fn transferred(mode: Mode, list: code?, lone: Value??) -> code {
    let items = unwrap_or(list, if mode == Mode(true, None) { `read` });
    match mode {
        Mode(reads, Some(format)) => `is_reading = reads; format_step = 0` ++ (if reads { `next_record()` }) ++ items ++ `format(false)`,
        Mode(true, None) => match lone { Some(Some(v)) if type_of(v.addr) == Int => lone_integer(v), _ => items ++ `pending = ""` },
        Mode(false, None) => items ++ `print "\n"`,
    }
}

// One variable, element or value.
fn moved(mode: Mode, value: addr, gap: addr) -> code {
    match (mode, type_of(value)) {
        (_, Invalid) => ``,
        (Mode(true, None), Int) => `value = next_integer()`,
        (Mode(true, None), Float) => `value = next_real()`,
        (Mode(true, Some(format)), String) => `format(true)` ++ stored(value, 0, called(string_field, [length_of(ready(value))])),
        (Mode(true, format), ty) => {
            let word = match format { Some(format) => after(`format(true)`, called(next_field, [])), None => called(next_word, []) };
            stored(value, 0, match ty {
                Int => called(integer_in, [word]),
                Float => called(real_in, [word, ready(if format == None { constant(0) } else { field_decimals })]),
                Bool => called(logical_in, [word]),
                _ => word,
            })
        }
        (Mode(_, Some(format)), ty) => `format(true)` ++ call_code(match ty {
            Int => write_integer, Float => write_real, Bool => write_logical, _ => write_string,
        }, [ready(value)]),
        (_, String) => `print value`,
        (_, ty) => (if text_value(gap) != Some("") { `print gap` })
            ++ if ty == Bool { if_else(ready(value), `print "T"`, `print "F"`) } else { `print value` },
    }
}

fn gap_after(value: addr) -> addr { constant(if type_of(value) == String { "" } else { " " }) }

// In a loop, the gap is known only when the program runs.
fn in_loop(mode: Mode, setting: code) -> code { if mode == Mode(false, None) { setting } }

// What is left of the line that `READ *` is taking values from.
%global pending: String
%global input_line: String

// A line that is as long as its number prints holds nothing else, so it needs no scanning. With a zero before it, any
// line is a number.
%routine next_integer() -> Int `
    size = length pending; if size goto scan;
    read input_line; prefixed = "0" + input_line; n = (int) prefixed; if False n goto unusual;
    printed = (string) n; used = length printed; size = length input_line; if used == size goto done;
  unusual:
    n = unusual_integer(); return n;
  scan:
    word = next_word(); n = integer_in(word);
  done:
    return n`

%routine unusual_integer() -> Int `
    size = length input_line; if False size goto scan; first = input_line at 0; if first == 48 goto plain; if first != 45 goto scan;
  plain:
    n = (int) input_line; printed = (string) n; used = length printed; if used != size goto scan; return n;
  scan:
    pending = input_line; word = next_word(); n = integer_in(word); return n`

// An exponent after the line changes its value only if the line is one number.
%routine next_real() -> Float `
    size = length pending; if size goto scan;
    read input_line; prefixed = "0" + input_line; n = (int) prefixed; printed = (string) n; used = length printed; size = length input_line;
    if used < size goto fraction; if False n goto keep; x = (float) n; return x;
  fraction:
    c = input_line at used; if c != 46 goto keep;
    x = (float) input_line; longer = input_line + "e1"; tenfold = (float) longer; if tenfold == x goto keep; return x;
  keep:
    pending = input_line;
  scan:
    word = next_word(); x = real_in(word, 0); return x`

// `READ *, N` drops the rest of its line, so only the checks have to look at that.
fn lone_integer(v: Value) -> code {
    let (prefixed, n, printed, used, size) = (newtemp(), newtemp(), newtemp(), newtemp(), newtemp());
    let (unusual, done) = (newlabel(), newlabel());
    v.code ++ `read input_line; prefixed = "0" + input_line; n = (int) prefixed`
        ++ (if checks() {
            `if False n goto unusual; printed = (string) n; used = length printed; size = length input_line; if used == size goto done`
        } else { `if n goto done` })
        ++ `unusual: n = unusual_integer(); pending = ""; done: v.addr = n`
}

// The next value: up to a space or a comma, or between quotes.
%routine next_word() -> String `
    goto start;
  more:
    read pending;
  start:
    size = length pending; i = 0;
  blank:
    if i >= size goto more; first = pending at i; i = i + 1; if first <= 32 goto blank; if first == 44 goto blank;
    from = i; if first == 39 goto inside; if first == 34 goto inside; from = i - 1;
  bare:
    if i >= size goto cut; c = pending at i; if c <= 32 goto cut; if c == 44 goto cut; i = i + 1; goto bare;
  inside:
    if i >= size goto cut; c = pending at i; if c == first goto cut; i = i + 1; goto inside;
  cut:
    head = pending take i; word = head drop from; i = i + 1; pending = pending drop i; return word`

// A number's characters, without spaces and with E for D. It stops at any other than `allowed`.
%routine numeral(word: String, allowed: String) -> String `
    result = ""; i = 0; size = length word;
  next:
    if i >= size goto done; c = word at i; i = i + 1; if c == 32 goto next;
    if c == 100 goto power; if c != 68 goto plain;
  power:
    c = 69;
  plain:
    before = i - 1; ahead = word take i; letter = ahead drop before; if c != 69 goto test; letter = "E";
  test:
    if c < 48 goto sign; if c <= 57 goto add;
  sign:
    found = position_of(letter, allowed); if found goto add;
    error "the input is not a number of the kind that is read";
  add:
    result = result + letter; goto next;
  done:
    size = length result; if size goto some; return "0";
  some:
    return result`

%routine integer_in(word: String) -> Int `digits = numeral(word, "+-"); n = (int) digits; return n`

// Without a point, the last `places` digits are decimals.
%routine real_in(word: String, places: Int) -> Float `
    digits = numeral(word, "+-.Ee"); x = (float) digits; point = position_of(".", digits); if point goto done;
    scale = integer_power(10, places); divisor = (float) scale; x = x / divisor;
  done:
    return x`

%routine logical_in(word: String) -> Bool `
    i = 0;
  next:
    c = word at i; i = i + 1; if c <= 46 goto next; c = c % 32; is_true = c == 20; if is_true goto done; if c == 6 goto done;
    error "the input is neither T nor F";
  done:
    return is_true`

%%

Transfer
    : ('print' | 'read') ('*' | Literal | Name) (',' Items)?
      { let format = match Name.name { Some(name) => Some(symbol(Transfer.env, name, $2.span).addr), None => Literal.addr };
        let mode = Mode(lower($1.text) == "read", format_of(Transfer.env, format, $2.span));
        Items.mode = mode;
        Items.gap = constant("");
        Transfer.code = transferred(mode, Items.code, Items.lone); }
    | ('write' | 'read') '(' Specifier ++ ',' ')' (','? Items)?
      { let (mode, unit) = controlled(Transfer.env, lower($1.text) == "read", Specifier.given);
        Items.mode = mode;
        Items.gap = constant("");
        Transfer.code = (for code in Specifier.code { code }) ++ unit
            ++ transferred(mode, Items.code, Items.lone); }
    ;

Specifier : (ID '=')? ('*' | Expr)  { Specifier.given = (lower(unwrap_or(ID.text, "")), Expr.addr, Specifier.span); } ;

// By hand, so that an implied DO need not end its list before it sees the `=`.
Items : Items1 ',' Item  { Items.lone = None; } | Item ;

Item
    : Expr
      { let whole = if is_scalar(type_of(Expr.addr)) { None } else { lookup(Item.env.symbols, replace(replace(lower(source(Expr.span)), "(", ""), ")", "")) };
        if Item.mode.reads && !is_variable(Expr.addr) && !is_element(Expr.addr) { error(Expr.span, "READ needs a variable or an element of an array"); }
        let (code, gap) = match whole {
            None => (Expr.code ++ moved(Item.mode, Expr.addr, Item.gap), gap_after(Expr.addr)),
            Some(s) => {
                let ((start, cell, finish), gap) = (each_element(s, Expr.span), newtemp(String));
                (in_loop(Item.mode, `gap = Item.gap`) ++ start ++ moved(Item.mode, cell, gap) ++ in_loop(Item.mode, `gap = {gap_after(cell)}`) ++ finish, gap)
            }
        };
        Item.code = code;
        Item.lone = Some(Value(Expr.code, Expr.addr));
        Item.later_gap = gap; }
    | '(' Items ',' Control ')'
      { let gap = newtemp(String);
        Items.gap = gap;
        Item.later_gap = gap;
        Item.lone = None;
        Item.code = in_loop(Item.mode, `gap = Item.gap`) ++ Control.code ++ Items.code
            ++ in_loop(Item.mode, `gap = Items.later_gap`) ++ Control.loop.finish; }
    ;
