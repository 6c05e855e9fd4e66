// `for x in ...`, over an array, a string, a set or an ordinal type.

fn each(counter: Term, all: Term, body: code, loop: Loop) -> code {
    let (i, at) = (newtemp(Int), all.span);
    match all.type {
        TypeName(Ordinal(domain, low, high)) => {
            counted_loop(counter, literal(constant(low), whole(domain), at), 1,
                literal(constant(high), whole(domain), at), body, loop)
        }
        Str(_) | Char => {
            let s = fixed(as_string(all));
            let letter = computed(binary(ready(s.addr), "at", ready(i)), char(), at);
            s.code ++ each_index(i, length_of(ready(s.addr)), assignment(counter, letter) ++ body, loop)
        }
        Array(Ordinal(_, low, high), item, _) => {
            let items = address_of(all.value);
            let element = computed(item_from(ready(items.addr), item, ready(i)), item, at);
            items.code ++ each_index(i, number(high - low + 1), assignment(counter, element) ++ body, loop)
        }
        Slice(item, _) => {
            let (finding, array) = found_once(all);
            let items = items_of(array);
            let element = computed(item_from(ready(items.addr), item, ready(i)), item, at);
            finding ++ items.code ++ each_index(i, count_of(array), assignment(counter, element) ++ body, loop)
        }
        Listed(_) => each(counter, computed(slice_of(all, counter.type), Slice(counter.type, false), at), body, loop),
        Set(member) => {
            let (set, again) = (saved(value(all)), newlabel());
            let taking =
                assignment(counter, literal(i, if member == Bad { counter.type } else { widened(member) }, at));
            // The set is a list of where each run of members starts and ends.
            let (node, run, end) = (set.addr, newlabel(), newtemp(Int));
            set.code ++ `run: if node == null goto loop.exit; i = node[0]; node = node[1];
                         end = node[0]; node = node[1]; again:`
                ++ taking ++ body ++ `loop.next: i = i + 1; if i < end goto again; goto run; loop.exit:`
        }
        _ => wrong_kind(all, "an array, a string, a set or an ordinal type").value.code,
    }
}

fn each_index(i: addr, count: Value, body: code, loop: Loop) -> code {
    count.code ++ repeated(i, ready(count.addr), body ++ `loop.next:`) ++ `loop.exit:`
}

%%

Statement
    : 'for' ID 'in' Expr 'do' Statement1
      { let loop = new_loop();
        Statement1.here = in_loop(Statement.here, loop);
        Statement.code = each(named(Statement.here, ID.text, ID.span), Expr.term, Statement1.code, loop); }
    ;
