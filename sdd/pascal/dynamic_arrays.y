// Dynamic and open arrays. Both are a slice: the address of the first element, and the number of elements.
// `setlength` always moves the elements, so other variables keep the array that they had, as in Free Pascal.

fn slice_cells() -> type { record([Address, Int]) }
fn is_slice(ty: Ty) -> bool { match ty { Slice(_, _) => true, _ => false } }

fn items_of(array: Term) -> Value { loaded(part(array.value, number(0), Address)) }
fn count_of(array: Term) -> Value { loaded(part(array.value, number(1), Int)) }

// `array of` makes a parameter open, where the name of such a type does not.
fn as_parameter(ty: Ty, written: span) -> Ty {
    match ty {
        Slice(item, _) if lower(slice(source(written), 0, 5)) == "array" && slice(source(written), 5, 6) <= " " => {
            Slice(item, true)
        }
        _ => ty,
    }
}

fn new_slice(items: Value, count: Value) -> Value {
    let own = newvariable("slice", slice_cells());
    let (first, p, n) = reusable(items, count);
    Value(first ++ `declare own; own[0] = p.addr; own[1] = n.addr`, own)
}

// The element `index` after the one that an address points at.
fn item_from(items: Value, item: Ty, index: Value) -> Value {
    part(pointee(items, Address), times(index, width(storage(item))), storage(item))
}

fn slice_item(array: Term, item: Ty, index: Value) -> Term {
    Term(item_from(items_of(array), item, index), item, Assignable, array.span)
}

fn slice_element(array: Term, item: Ty, index: Value) -> Term {
    let (finding, fixed) = if has_effects(index.code) { found_once(array) } else {
        (array.value.code, Term(..array, value: ready(array.value.addr)))
    };
    let i = loaded(index);
    let checking = if checks() {
        let (count, wrong, fine) = (count_of(fixed), newlabel(), newlabel());
        count.code ++ `if i.addr < 0 goto wrong; if i.addr < count.addr goto fine;
                       wrong: error "this index is outside the array"; fine:`
    };
    let place = slice_item(fixed, item, ready(i.addr));
    let role = if array.type == Slice(item, true) { array.role } else { Assignable };
    Term(after(finding ++ i.code ++ checking, place.value), item, role, array.span)
}

// A call can move the array that its result goes into, so it comes before the element is found.
fn stored_after_call(target: Term, new: Term) -> code {
    let v = fixed(stored_form(new, target.type));
    v.code ++ assignment(target, literal(v.addr, target.type, new.span))
}

// The address of new cells, which start as the int zero. There is one more, so that there is a first.
%routine new_cells(count: Int) -> Address `
    if count >= 0 goto fine; error "the length of an array cannot be negative";
  fine:
    size = count + 1; cells = new Int[size]; first = & cells[0]; return first`

// `count` has no code.
fn new_items(item: Ty, count: Value) -> Value { called(new_cells, [times(count, width(storage(item)))]) }

// None of these three has code.
fn copy_items(to: Value, from: Value, item: Ty, count: Value) -> code {
    let i = newtemp(Int);
    if int_value(count.addr) != Some(0) {
        repeated(i, count, assign(item_from(to, item, ready(i)), item_from(from, item, ready(i))))
    }
}

// A new array of `count` elements. It starts with `kept` of those at `from`, and the rest are zeros.
fn rebuilt(from: Value, kept: Value, count: Value, item: Ty) -> Value {
    let (items, cells) = (new_items(item, count), storage(item));
    let zeroing = if cells != Int && cells != Bool {
        let (blank, i) = (newvariable("blank", cells), newtemp(Int));
        `declare blank` ++ repeated(i, count, assign(item_from(ready(items.addr), item, ready(i)), ready(blank)))
    };
    after(items.code ++ zeroing ++ copy_items(ready(items.addr), from, item, kept), new_slice(ready(items.addr), count))
}

fn least(a: Value, b: Value) -> Value {
    let (first, x, y) = reusable(a, b);
    after(first, either(binary(x, "<", y), x, y))
}
fn most(a: Value, b: Value) -> Value {
    let (first, x, y) = reusable(a, b);
    after(first, either(binary(x, ">", y), x, y))
}

// For `setlength`, with a length for each dimension. Those have no code.
fn resized(target: Term, lengths: [Value]) -> code {
    match target.type {
        Slice(item, false) => {
            let (finding, array) = found_once(target);
            let (old, kept, i) = (items_of(array), least(count_of(array), lengths[0]), newtemp(Int));
            let rows = if len(lengths) > 1 {
                repeated(i, lengths[0], resized(slice_item(array, item, ready(i)), slice(lengths, 1, len(lengths))))
            };
            let new = rebuilt(ready(old.addr), ready(kept.addr), lengths[0], item);
            finding ++ old.code ++ kept.code ++ assignment(array, computed(new, array.type, array.span)) ++ rows
        }
        _ => wrong_kind(target, "a dynamic array").value.code,
    }
}

fn copied_slice(args: [Term], at: span) -> Term {
    let (finding, array) = found_once(args[0]);
    let first = saved(if len(args) > 1 { least(most(int_of(args[1]), number(0)), count_of(array)) } else { number(0) });
    let left = binary(count_of(array), "-", ready(first.addr));
    let count = if len(args) > 2 { least(most(int_of(args[2]), number(0)), left) } else { left };
    let item = item_of(array.type);
    let (from, n) = (newtemp(Address), ready(count.addr));
    let starting = `from = null`
        ++ if_then(n, assign(ready(from), address_of(slice_item(array, item, ready(first.addr)).value)));
    computed(after(finding ++ first.code ++ count.code ++ starting, rebuilt(ready(from), n, n, item)),
        Slice(item, false), at)
}

// For `delete(array, first, count)` and `insert(elements, array, first)`.
fn spliced_slice(array: Term, name: text, args: [Term], at: span) -> Term {
    let (item, is_insert, i) = (item_of(array.type), name == "insert", newtemp(Int));
    let given = if !is_insert { [] } else { [args[0]] };
    let is_row = is_insert && !same(args[0].type, item)
        && (item_of(args[0].type) != Bad || listed_terms(args[0]) != None);
    let row = if is_row { open_argument(args[0], item) } else {
        slice_of(computed(invalid(), Listed(given), at), item)
    };
    let (finding, middle) = found_once(computed(row, array.type, at));
    let (old, size, new, added) = (items_of(array), count_of(array), items_of(middle), count_of(middle));
    let first = saved(least(most(int_of(args[if is_insert { 2 } else { 1 }]), number(0)), ready(size.addr)));
    let tail = binary(ready(size.addr), "-", ready(first.addr));
    let removed = saved(if is_insert { number(0) } else { least(most(int_of(args[2]), number(0)), ready(tail.addr)) });
    let moved = binary(ready(tail.addr), "-", ready(removed.addr));
    let count = binary(binary(ready(size.addr), "-", ready(removed.addr)), "+", ready(added.addr));
    let built = rebuilt(ready(old.addr), ready(first.addr), ready(count.addr), item);
    let result = literal(built.addr, array.type, at);
    let position = binary(ready(first.addr), "+", ready(i));
    let inserting = assign(slice_item(result, item, position).value, item_from(ready(new.addr), item, ready(i)));
    let later = binary(ready(first.addr), "+", ready(i));
    let moving = later.code ++ assign(
        slice_item(result, item, plus(ready(later.addr), ready(added.addr))).value,
        item_from(ready(old.addr), item, plus(ready(later.addr), ready(removed.addr))));
    let measuring = for v in [old, size, new, added, first, tail, removed, moved, count, built] { v.code };
    let filling = repeated(i, ready(added.addr), inserting) ++ repeated(i, ready(moved.addr), moving);
    Term(..result, value: Value(finding ++ measuring ++ filling, built.addr))
}

// ---- Conversions ----

// Whether brackets hold single values that cannot make a set.
fn is_list(spans: [[Term]]) -> bool {
    let odd = for terms in spans {
        match terms[0].type {
            Bad => [],
            Discrete if same(widened(terms[0].type), widened(spans[0][0].type)) => [],
            _ => [terms[0]],
        }
    };
    len(odd) > 0 && len(for terms in spans { terms }) == len(spans)
}

// The values that are written in brackets, after the code that `term` has.
fn listed_terms(term: Term) -> [Term]? {
    match (term.type, term.role) {
        (Listed(terms), _) => Some(terms),
        (Set(member), Members(ranges)) if !contains(for r in ranges { [r.low == r.high] }, false) => {
            Some(for r in ranges { [literal(r.low, member, term.span)] })
        }
        _ => None,
    }
}

// A dynamic array with the elements of a list or of an array.
fn slice_of(term: Term, item: Ty) -> Value {
    match (listed_terms(term), term.type) {
        (_, Nil) => new_slice(ready(null), number(0)),
        (Some(terms), _) => {
            let items = new_items(item, number(len(terms)));
            let storing = for (i, one) in enumerate(terms) {
                assign(item_from(ready(items.addr), item, number(i)), stored_form(one, item))
            };
            after(term.value.code ++ items.code ++ storing, new_slice(ready(items.addr), number(len(terms))))
        }
        (_, Array(Ordinal(_, low, high), own, _)) if same(own, item) => {
            let (from, count) = (address_of(term.value), number(high - low + 1));
            after(from.code, rebuilt(ready(from.addr), count, count, item))
        }
        _ => { mismatch(term, Slice(item, false)); invalid() }
    }
}

fn open_argument(arg: Term, item: Ty) -> Value {
    match arg.type {
        Slice(own, _) if same(own, item) => arg.value,
        Array(Ordinal(_, low, high), own, _) if same(own, item) => {
            new_slice(address_of(arg.value), number(high - low + 1))
        }
        Str(_) if item == char() => {
            let s = fixed(value(arg));
            let size = length_of(ready(s.addr));
            let items = new_items(item, ready(size.addr));
            let filling = `string_into_cells(items.addr, size.addr, s.addr)`;
            after(s.code ++ size.code ++ items.code ++ filling, new_slice(ready(items.addr), ready(size.addr)))
        }
        own if own != Bad && same(own, item) && arg.role == Assignable => new_slice(address_of(arg.value), number(1)),
        Bad => arg.value,
        _ => slice_of(arg, item),
    }
}

// An open array that is passed by value is copied.
fn made_own(array: Term) -> code { assign(array.value, copied_slice([array], array.span).value) }

%%

Type
    : 'array' 'of' Type1    { note_use(Type.here.whole, "dynamic arrays", Type.span);
                              Type.type = if Type1.type == Bad { Bad } else { Slice(Type1.type, false) }; }
    | 'array' 'of' 'const'  { unsupported("parameters of type `array of const`", Type.span); Type.type = Bad; }
    ;
