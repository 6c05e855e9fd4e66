// Arrays and records that are laid out flat, with offsets computed as in the Dragon Book.
%use "std/values"

fn array_of(item: type, sizes: [int]) -> type {
    if len(sizes) == 0 { item } else { array(sizes[0], array_of(item, slice(sizes, 1, len(sizes)))) }
}

fn plus(a: Value, b: Value) -> Value {
    match (int_value(a.addr), int_value(b.addr)) {
        (Some(0), _) => after(a.code, b),
        (_, Some(0)) => Value(a.code ++ b.code, a.addr),
        (_, Some(n)) if n < 0 => folded(a, "-", negated(b)),
        _ => folded(a, "+", b),
    }
}

fn times(v: Value, factor: int) -> Value {
    if factor == 1 { v } else { folded(v, "*", ready(constant(factor))) }
}

// The value, after a check that it lies in the range, if checks are on.
fn checked(v: Value, low: int, high: int) -> Value {
    match int_value(v.addr) {
        Some(n) if low <= n && n <= high => v,
        _ if !checks() => loaded(v),
        _ => { let t = newtemp(); Value(v.code ++ `t = check v.addr, low, high`, t) }
    }
}

// The same element, even if the variables that select it change.
fn pinned(place: Value) -> Value {
    if !is_element(place.addr) { place } else {
        let base = fixed(ready(base_of(place.addr)));
        let index = fixed(ready(index_of(place.addr)));
        Value(place.code ++ base.code ++ index.code, element(base.addr, index.addr, type_of(place.addr)))
    }
}

fn pinned_before(place: Value, later: code) -> Value {
    if has_effects(later) { pinned(place) } else { place }
}

// What lies `offset` cells into an array or a record.
fn part(whole: Value, offset: Value, ty: type) -> Value {
    let start = pinned_before(whole, offset.code);
    let (base, index) = if is_element(start.addr) {
        (base_of(start.addr), plus(ready(index_of(start.addr)), loaded(offset)))
    } else {
        (start.addr, loaded(offset))
    };
    Value(start.code ++ index.code, element(base, index.addr, ty))
}

// An element of an array whose indices start at 0.
fn indexed(whole: Value, index: Value) -> Value {
    let item = element_type(type_of(whole.addr));
    let last = unwrap_or(array_length(type_of(whole.addr)), 0) - 1;
    part(whole, times(checked(index, 0, last), width(item)), item)
}

// What an address points at.
fn pointee(address: Value, ty: type) -> Value {
    let p = loaded(address);
    Value(p.code, element(p.addr, constant(0), ty))
}

fn address_of(place: Value) -> Value {
    let p = newtemp();
    Value(place.code ++ `p = & place.addr`, p)
}

// New cells on the heap, which outlive the function that makes them.
fn allocated(ty: type) -> Value {
    let p = newtemp();
    Value(`p = alloc ty`, p)
}

// Stores a value of any type. An array or a record is copied.
fn assign(target: Value, source: Value) -> code {
    let ty = type_of(target.addr);
    if is_scalar(ty) {
        let to = pinned_before(target, source.code);
        to.code ++ source.code ++ `to.addr = source.addr`
    } else if width(ty) == 0 {
        target.code ++ source.code
    } else {
        let to = address_of(target);
        let from = address_of(source);
        to.code ++ from.code ++ `copy to.addr, from.addr, {width(ty)}`
    }
}

// A parameter that is the function's own: an array or a record comes by address, and is copied.
fn value_parameter(own: addr, name: text) -> Formal {
    let ty = type_of(own);
    if is_scalar(ty) { Formal(`from_params own`, ``) } else {
        let p = newvariable(name, Address);
        Formal(`from_params p`, `declare own` ++ assign(ready(own), pointee(ready(p), ty)))
    }
}

// All of a function's `receive` code comes before any of its `setup`.
%record Formal { receive: code, setup: code }

fn entry_code(parameters: [Formal]) -> code {
    (for p in parameters { p.receive }) ++ for p in parameters { p.setup }
}

// An argument for a `value_parameter`.
fn value_argument(v: Value) -> Value {
    if is_scalar(type_of(v.addr)) { v } else { address_of(v) }
}

// A copy on the heap, by its address.
fn heap_copy(v: Value) -> Value {
    let cells = allocated(type_of(v.addr));
    Value(assign(pointee(cells, type_of(v.addr)), v), cells.addr)
}

// The callee copies an array too late if another argument can change it, so that is copied here.
fn value_arguments(values: [Value]) -> [Value] {
    let can_change = len(values) > 1 && has_effects(for v in values { v.code });
    for v in values {
        [if can_change && !is_scalar(type_of(v.addr)) { heap_copy(v) } else { value_argument(v) }]
    }
}

// The result of a call. A function gives an array or a record as an address on the heap.
fn call_result(function: addr, arguments: [Value], ty: type) -> Value {
    if is_scalar(ty) { call_into(newtemp(ty), function, arguments) } else {
        pointee(call_into(newtemp(Address), function, arguments), ty)
    }
}
