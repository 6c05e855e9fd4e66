// minigo, with Go's dynamic arrays: `[]int`, `make([]int, n)`, `append(s, x)` and `len(s)`.
// As in Go, a copy of one shares its items.

%use "minigo"

%syn type: type for Slice

// Where the items are, how many there are, and how many fit. The last cell only tells the types apart.
fn slice_of(item: type) -> type { record([Address, Int, Int, item]) }
fn items(s: addr) -> Value { part(ready(s), ready(constant(0)), Address) }
fn count(s: addr) -> Value { part(ready(s), ready(constant(1)), Int) }
fn room(s: addr) -> Value { part(ready(s), ready(constant(2)), Int) }

fn item_type(ty: type) -> type? {
    let fitting = for item in [Int, Float, Bool, String] { if slice_of(item) == ty { [item] } };
    if len(fitting) > 0 { Some(fitting[0]) } else { None }
}

// New cells for `room` items, of which the first `count` are copied.
%routine moved(old: Address, count: Int, room: Int) -> Address `
    size = room + 1; cells = new Int[size]; first = & cells[0]; i = 0;
  again:
    if i >= count goto done;
    to = & first[i]; from = & old[i]; copy to, from, 1; i = i + 1; goto again;
  done:
    return first`

// Puts one more item at the end of a slice that needs no code.
fn pushed(s: addr, x: addr) -> code {
    let (n, fits, larger, p) = (saved(count(s)), saved(room(s)), newtemp(Int), saved(items(s)));
    let grow = `larger = 2 * fits.addr; larger = larger + 4; p.addr = moved(p.addr, n.addr, larger)`
        ++ assign(items(s), ready(p.addr)) ++ assign(room(s), ready(larger));
    n.code ++ fits.code ++ p.code ++ if_then(binary(ready(n.addr), "==", ready(fits.addr)), grow)
        ++ `{element(p.addr, n.addr, type_of(x))} = x` ++ assign(count(s), plus(ready(n.addr), ready(constant(1))))
}

fn appended(first: Argument, more: [Argument]) -> Value {
    let ty = type_of(first.value.addr);
    match item_type(ty) {
        Some(item) => {
            let s = newvariable("slice", ty);
            let values = in_order(for x in more { [fitted(x.value, item, x.span)] });
            let pushes = (for v in values { v.code }) ++ for v in values { pushed(s, v.addr) };
            Value(`declare s` ++ assign(ready(s), first.value) ++ pushes, s)
        }
        None => {
            if ty != Invalid { error(first.span, f"`append` cannot take {name_of(ty)}"); }
            invalid()
        }
    }
}

// These replace the base's. Inside each, its own name is the base's function.

fn base_name(ty: type) -> text {
    match item_type(ty) { Some(item) => f"[]{item}", None => base_name(ty) }
}

fn item(whole: Value, index: Value, at: span) -> Value {
    if let Some(ty) = item_type(type_of(whole.addr)) {
        let (s, i) = (pinned_before(whole, index.code), loaded(index));
        let (n, p) = (saved(count(s.addr)), saved(items(s.addr)));
        let complaint = "this index is outside the slice";
        let check = if checks() {
            n.code ++ assertion(i.addr, ">=", constant(0), complaint) ++ assertion(i.addr, "<", n.addr, complaint)
        };
        Value(s.code ++ i.code ++ check ++ p.code, element(p.addr, i.addr, ty))
    } else { item(whole, index, at) }
}

fn built_in(name: text, v: Value, at: span) -> Value {
    if name == "len" && item_type(type_of(v.addr)) != None { after(v.code, saved(count(v.addr))) } else { built_in(name, v, at) }
}

fn call(here: Context, name: text, at: span, args: [Argument]) -> Value {
    if name != "append" || lookup(here.env, name) != None { call(here, name, at, args) } else if len(args) > 0 {
        appended(args[0], slice(args, 1, len(args)))
    } else { error(at, "`append` takes a slice, and the items to add"); invalid() }
}

fn initialised(target: Value, initial: Initial) -> code {
    match (initial, item_type(type_of(target.addr))) {
        (Several(all, _), Some(ty)) => target.code ++ for one in all {
            let x = newvariable("item", ty);
            `declare x` ++ initialised(ready(x), one) ++ pushed(target.addr, x)
        },
        _ => initialised(target, initial),
    }
}

%%

Type : Slice  { Type.shape = Shape(slice_of(Slice.type), []); } ;

Slice
    : '[' ']' 'int'   { Slice.type = Int; }   | '[' ']' 'float'   { Slice.type = Float; }
    | '[' ']' 'bool'  { Slice.type = Bool; }  | '[' ']' 'string'  { Slice.type = String; }
    ;

Expr
    : 'make' '(' Slice ',' Expr1 ')'
      { let (s, n) = (newvariable("slice", slice_of(Slice.type)), saved(fitted(Expr1.value, Int, Expr1.span)));
        let filling = while_loop(binary(count(s), "<", ready(n.addr)), pushed(s, zero(Slice.type)), newlabel());
        let check = assertion(n.addr, ">=", constant(0), "the length of a slice cannot be negative");
        Expr.value = Value(n.code ++ check ++ `declare s` ++ filling, s);
        Expr.tree = leaf(Expr.span, s); }
    ;
