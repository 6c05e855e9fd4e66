// Variant records. A cell holds one kind of value, so variants share their cells only if those are alike.

%inh shapes: scope[int] for Variants Variant %copy      // where each kind of variant starts

fn shape_of(ty: Ty) -> [text] {
    match ty {
        Array(Ordinal(_, low, high), item, _) if high - low < 64 => for _ in low..high + 1 { shape_of(item) },
        Record(fields, _) => for field in entries(fields) { shape_of(field.type) },
        _ => [show_ty(ty)],
    }
}

%%

Fields
    : 'case' Tag 'of' Variants
      { Variants.shapes = newscope();
        if len(Tag.cells) == 0 && len(entries(Variants.shapes)) > 1 {
            warning($1.span, "these variants do not share their memory, since their fields have different types");
            help("what is stored through one variant cannot be read through another");
        } }
    ;

Tag
    : ID
      { type_in(named(Tag.here, ID.text, ID.span)); }
    | ID ':' Type
      { let ty = ordinal(Type.type, "the tag of a record", Type.span);
        add_field(Tag.fields, Field(Name(ID.text, ID.span), ty, Tag.offset));
        Tag.cells = [storage(ty)];
        Tag.next = Tag.offset + 1; }
    ;

Variants : %empty | Variant | Variant ';' Variants1 ;

Variant
    : Ranges ':' '(' Fields ')'
      { Fields.fields = newscope();
        Fields.offset = 0;
        for bounds in Ranges.spans { for bound in bounds { ordinal_constant(bound); } }
        let shape = join(for field in entries(Fields.fields) { shape_of(field.type) }, ";") ++ f"{Fields.next}";
        let earlier = if Fields.next > 0 { declare(Variant.shapes, shape, Variant.offset) } else { None };
        for field in entries(Fields.fields) {
            add_field(Variant.fields, Field(..field, offset: unwrap_or(earlier, Variant.offset) + field.offset));
        }
        Variant.cells = if earlier == None { Fields.cells };
        Variant.next = Variant.offset + if earlier == None { Fields.next } else { 0 }; }
    ;
