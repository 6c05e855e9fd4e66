// `pack` and `unpack`, which copy all of one array to or from a part of another.

fn packing_call(name: text, args: [Term], at: span) -> Term {
    if len(args) != 3 { wrong_count(name, len(args), at) } else {
        let (loose, first, packed) = if name == "pack" { (args[0], args[1], args[2]) } else {
            (args[1], args[2], args[0])
        };
        match (loose.type, packed.type) {
            (Array(Ordinal(domain, low, high), a, _), Array(Ordinal(_, from, to), b, _)) if same(a, b) => {
                let start = in_range(fitted(first, whole(domain)), low, high - (to - from), first.span);
                let offset = times(plus(start, number(-low)), width(storage(a)));
                let stretch = component(loose, offset, packed.type);
                done(if name == "pack" { assignment(packed, stretch) } else { assignment(stretch, packed) }, at)
            }
            _ => { error(at, f"`{name}` needs two arrays of the same kind of element"); bad(at) }
        }
    }
}
