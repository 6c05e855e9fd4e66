// `@`, and pointers as the start of a row of values.

// A pointer type knows its target by name, so this one gets a scope of its own.
fn pointer_to(ty: Ty, at: span) -> Ty {
    let env = newscope();
    add_types(env, [lower(describe(ty))], ty, at);
    Pointer(env, describe(ty))
}

fn address_term(here: Context, term: Term, at: span) -> Term {
    match (routine_named(here, term.span), term.role) {
        (Some(routine), _) => lasting_value(routine, at),
        _ if term.type == Bad => term,
        (_, Assignable | ReadOnly) => computed(address_of(term.value), pointer_to(term.type, at), at),
        (_, Letter(_)) => { unsupported("addresses of the letters of a string", at); bad(at) }
        _ => { error(term.span, "only a variable or a routine has an address"); bad(at) }
    }
}

fn pointed_item(pointer: Term, item: Ty, index: Value) -> Term {
    Term(item_from(kept(pointer.value, index.code), item, index), item, Assignable, pointer.span)
}

fn advanced(pointer: Term, is_up: bool, steps: Value, at: span) -> Term {
    let item = pointed_item(pointer, dereferenced(pointer).type, if is_up { steps } else { negated(steps) });
    computed(address_of(item.value), pointer.type, at)
}

%%

Factor
    : '@' Designator  { Factor.term = address_term(Factor.here, Designator.term, Factor.span);
                        Factor.tree = leaf(Factor.term); }
    ;
