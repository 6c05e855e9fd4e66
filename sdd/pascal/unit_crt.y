// `crt`. The machines have no screen, so its colours, moves and sounds do nothing.

fn add_crt_names(env: scope[Entity], at: span) {
    let colours = [
        "black", "blue", "green", "cyan", "red", "magenta", "brown", "lightgray",
        "darkgray", "lightblue", "lightgreen", "lightcyan", "lightred", "lightmagenta", "yellow", "white",
    ];
    add_integers(env, (for (i, name) in enumerate(colours) { [(name, i)] }) ++ [("blink", 128)], at);
    add_routines(env, Crt, at, [
        "clrscr", "clreol", "delline", "insline", "highvideo", "lowvideo", "normvideo", "nosound", "cursoron",
        "cursoroff", "textcolor", "textbackground", "textmode", "delay", "sound", "gotoxy", "window", "readkey",
        "keypressed",
    ]);
}

%global keys_past_the_end: Int

// A key is the first of a line. Once the input has ended it is Enter, but not for ever.
%routine read_key() -> Int `
    try_read line; size = length line; if False size goto enter; if line == "^Z" goto ended;
    code = line at 0; return code;
  ended:
    keys_past_the_end = keys_past_the_end + 1; if keys_past_the_end <= 1000 goto enter;
    error "the program reads a key, but the input has ended";
  enter:
    return 13`

fn crt_call(name: text, args: [Term], at: span) -> Term {
    let wanted = match name {
        "textcolor" | "textbackground" | "textmode" | "delay" | "sound" => 1,
        "gotoxy" => 2,
        "window" => 4,
        _ => 0,
    };
    match name {
        _ if len(args) != wanted => wrong_count(name, len(args), at),
        "readkey" => computed(called(read_key, []), char(), at),
        "keypressed" => literal(constant(true), boolean(), at),
        _ => done(for arg in args { int_of(arg).code }, at),
    }
}
