// Routines of one name with different parameters. Each after the first is declared with one more `'` in its name.

fn namesakes(env: scope[Entity], key: text) -> [Signature] {
    match lookup_here(env, key) {
        Some(Entity(_, _, _, Routine(routine))) if routine.key == key => [routine] ++ namesakes(env, key ++ "'"),
        _ => [],
    }
}

// One with the parameters of an earlier one gets the plain name, and so an error.
fn overload_key(routine: Signature, earlier: [Signature]) -> text {
    let clashes = for other in earlier { [same_params(other.params, routine.params)] };
    if len(earlier) == 0 || contains(clashes, true) { routine.key } else {
        note_use(routine.outer.whole, "overloads", routine.name.span);
        earlier[len(earlier) - 1].key ++ "'"
    }
}

// How far an argument is from a parameter's type. From 1000 on it does not fit.
fn distance(given: Ty, p: Param) -> int {
    match (given, p.type) {
        (Ordinal(Integers, _, _), wanted) if given == intermediate() && wanted == int64() => 0,
        (_, wanted) if same(given, wanted) => 0,
        (Array(_, a, _), Slice(b, _)) if same(a, b) => 1,
        _ if p.passing == ByVar => 1000,
        (Ordinal(d, a, b), Ordinal(e, low, high)) if d == e => if low <= a && b <= high { 1 } else { 2 },
        (Integer, Real) | (Textual, Str(_)) | (Set(_) | Listed(_), Slice(_, _)) | (Uncalled(_), Procedural(_, _)) => 3,
        _ => 1000,
    }
}

// The routine of that name that fits the arguments best.
fn chosen(routine: Signature, args: [Term]) -> Signature {
    if !has_used(routine.outer.whole, "overloads") { routine } else {
        nearest(routine, namesakes(routine.outer.env, lower(routine.name.text)), args)
    }
}

fn call_by_name(here: Context, routine: Signature, args: [Term], at: span) -> Term {
    call(here, chosen(routine, args), args, at)
}

fn nearest(best: Signature, others: [Signature], args: [Term]) -> Signature {
    if len(others) == 0 || best.key == "" { best } else {
        let better = if misfit(others[0], args) < misfit(best, args) { others[0] } else { best };
        nearest(better, slice(others, 1, len(others)), args)
    }
}

fn misfit(routine: Signature, given: [Term]) -> int {
    let args = with_defaults(routine, given);
    if len(args) != len(routine.params) { 1000000 } else {
        sum(for (arg, p) in zip(args, routine.params) { [distance(arg.type, p)] })
    }
}
