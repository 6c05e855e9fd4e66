//! How each language spells the pooled generator's programs, and what it adds to them.

use crate::support::pascal_generator::Rules;

pub struct Dialect {
    pub rules: Rules,
    /// More choices, for where the routines can be called.
    pub calls: Rules,
    pub frame: &'static str,
}

#[rustfmt::skip]
pub const PASCAL: Dialect = Dialect {
    rules: &[
        ("gets", &[":="]), (";", &[";"]), ("eq", &["="]), ("ne", &["<>"]), ("div", &["div"]), ("mod", &["mod"]),
        ("if", &["if "]), ("then", &[" then begin"]), ("else", &["end else begin"]), ("end", &["end;"]),
        ("while", &["while "]), ("do", &[" do begin"]), ("print", &["write("]), ("printed", &[", ' ');"]),
        ("read", &["readln(<free small>);", "readln(<place>);"]),
        ("low", &["1", "1", "0", "-1"]),
        ("any place", &["r.left", "r.right", "p^.left", "q^.left", "pairs[<index>].right", "m[<small>, <index>]"]),
        ("test", &["(<test>) and (<test>)", "(<test>) or (<test>)", "not (<test>)", "odd(<pooled>)", "<small> in [2, 4..5]"]),
        ("int", &["abs(<signed>)", "sqr(<small>)", "ord(<test>)"]),
        ("simple", &["inc(<place>);", "q := p;", "begin new(p); p^.left := <int> end;", "p^ := pairs[<index>];", "pairs[<index>] := q^;", "write('-');"]),
        ("statement", &[
            "for @ := 2 to <limit> do begin\n<body>\nend;",
            "for @ := <limit> downto 2 do begin\n<body>\nend;",
            "for @ := <small> - 1 downto 2 do begin\nwrite(v[@]);\n<body>\nend;",
            "for @ := 2 to 6 do begin\nif «test» then break;\n<body>\nend;",
            "for @ := 2 to <limit> do begin\nif «test» then continue;\n<body>\nend;",
            "@ := 2;\nrepeat\n<body>\ninc(@);\nuntil (@ >= 6) or («test»);",
            "flag := «test»;\nif flag then begin\n<block>\nend;\nwrite(flag);",
            "case <pooled> of 1..3: begin\n<block>\nend; 5, 7: begin\n<block>\nend end;",
            "with pairs[<index>] do begin\nleft := left + <int>;\n<block>\nwrite(left);\nend;",
        ]),
    ],
    calls: &[
        ("simple", &["Swap(<place>, <place>);", "Swap(<free small>, <free small>);", "Shared;", "Aliased(<place>, <place>, <free small>);", "Outer(<small>, v);"]),
        ("int", &["Bumped(<place>)", "Valued(<small>)", "Counted(<small>)", "Summed(<int>)", "a + Bumped(a)"]),
    ],
    frame: "\
type row = array[<low>..55] of integer; pair = record left, right: integer end;
var a, b, c, x, y, t, k0, k1, k2, k3, k4: integer; u, v: row; r: pair; p, q: ^pair; flag: boolean;
pairs: array[<low>..55] of pair; m: array[2..7, <low>..55] of integer;
procedure Swap(var i, j: integer); var k: integer; begin k := i; i := j; j := k end;
function Bumped(var i: integer): integer; begin i := i mod 50 + 1; Bumped := i end;
function Summed(n: integer): integer; var sum: integer; begin sum := sum + n; Summed := sum end;
function Counted(n: integer): integer;
var sum: integer; seen: array[0..1] of integer;
begin
sum := sum + n; inc(seen[n mod 2]);
if n > 5 then sum := sum + Counted(n - 1);
Counted := sum + seen[1];
end;
function Once(n: integer): integer; var seen: array[0..1] of integer; begin inc(seen[n mod 2]); Once := seen[1] end;
procedure Shared;
var k0, k1, k2, k3, k4: integer;
begin <start>
…
end;
procedure Aliased(var a, b, x: integer);
var k0, k1, k2, k3, k4: integer;
begin <start>
…
end;
function Valued(x: integer): integer;
var a, c, k0, k1, k2, k3, k4: integer;
begin <start>
…
Valued := <int>;
end;
procedure Outer(t: integer; var u: row);
var b, k0, k1, k2, k3, k4: integer; r: pair;
procedure Shared;
var k0, k1, k2, k3, k4: integer;
begin <start>
…
end;
begin <start>
…
Shared;
…
end;
begin
<fill>
<start> new(p); new(q); p^.left := 11; readln(x); readln(y); t := <digit>;
……
……
for k0 := 2 to x do write(Once(k0));
<finish>
end.
",
};

#[rustfmt::skip]
pub const CONVCC: Dialect = Dialect {
    rules: &[
        ("gets", &["="]), (";", &[";"]), ("eq", &["=="]), ("ne", &["!="]), ("div", &["%"]), ("mod", &["%"]),
        ("if", &["if ("]), ("then", &[") {"]), ("else", &["} else {"]), ("end", &["}"]),
        ("while", &["for (w = 0; "]), ("do", &["; w = 0) {"]), ("print", &["print "]), ("printed", &["; print \" \";"]),
        ("read", &["read <free small>;", "read <place>;"]),
        ("any place", &["m[<small>][<index>]"]),
        ("simple", &["u = v;", "u = m[<small>];", "v = new int[56];"]),
        ("statement", &[
            "for (@ = 2; @ < <limit>; @ = @ + 1) {\nif («test») break;\n<body>\n}",
            "c = «test»;\nif (c) {\n<block>\n}\nprint c;",
        ]),
    ],
    calls: &[("simple", &["shared();", "<place> = valued(<small>, v);", "<place> = twice(<int>);"])],
    frame: "\
int a; int b; int c; int x; int y; int t; int w; int u[56]; int v[56]; int m[8][56];
int k0; int k1; int k2; int k3; int k4;
def twice(int n) { int sum; sum = sum + n; return sum + n; }
def shared() { int k0; int k1; int k2; int k3; int k4; <start>
…
}
def valued(int x, int u) { int a; int k0; int k1; int k2; int k3; int k4; <start>
…
return <int>;
}
<fill>
<start> read x; read y; t = <digit>;
……
……
<finish>
",
};

#[rustfmt::skip]
pub const MINIGO: Dialect = Dialect {
    rules: &[
        ("gets", &["="]), (";", &[";"]), ("eq", &["=="]), ("ne", &["!="]), ("div", &["/"]), ("mod", &["%"]),
        ("if", &["if "]), ("then", &[" {"]), ("else", &["} else {"]), ("end", &["}"]),
        ("while", &["for "]), ("do", &[" {"]), ("print", &["print("]), ("printed", &[");"]),
        ("read", &["<free small> = toInt(read());"]),
        ("any place", &["m[<small>][<index>]"]),
        ("test", &["<test> && <test>", "<test> || <test>", "!(<test>)"]),
        ("int", &["(a++)", "(v[<index>]--)"]),
        ("simple", &["<place> += <int>;", "u = v;", "m[<small>] = u;", "if true { var w int[3]; w[x % 3] += <int>; print(w[1]); }"]),
        ("statement", &[
            "for @ = 2; @ < <limit>; @++ {\nif «test» { continue; }\n<body>\n}",
            "switch <pooled> { case 3:\n<block>\ncase 5:\n<block>\ndefault:\n<block>\n}",
        ]),
    ],
    calls: &[("simple", &["shared();"]), ("int", &["valued(<small>, v)", "next()", "a + next()"])],
    frame: "\
var a int; var b int; var c int; var x int; var y int; var t int; var u int[56]; var v int[56]; var m int[8][56];
func next() int { a += 1; return a; }
func shared() void { var k0 int; var k1 int; var k2 int; var k3 int; var k4 int; <start>
…
}
func valued(x int, u int[56]) int { var b int; var k0 int; var k1 int; var k2 int; var k3 int; var k4 int; <start>
…
return <int>;
}
func main() void { var k0 int; var k1 int; var k2 int; var k3 int; var k4 int;
<fill>
<start> x = toInt(read()); y = toInt(read()); t = <digit>;
……
if true { var c int; x := y;
……
}
<finish>
}
",
};

#[rustfmt::skip]
pub const ENQUANTO: Dialect = Dialect {
    rules: &[
        ("gets", &["<-"]), (";", &[";"]), ("eq", &["="]), ("ne", &["!="]), ("div", &["/"]), ("mod", &["%"]),
        ("if", &["SE ("]), ("then", &[") {"]), ("else", &["} {"]), ("end", &["}"]),
        ("while", &["ENQUANTO ("]), ("do", &[") {"]), ("print", &["ESCREVER(\" \", "]), ("printed", &[");"]),
        ("read", &["LER(<free small>);", "LER(<place>);"]),
        ("any place", &["m[<small>][<index>]"]),
    ],
    calls: &[],
    frame: "\
INT a; INT b; INT c; INT x; INT y; INT t; LINT u[56]; LINT v[56]; LINT m[8][56];
INT k0; INT k1; INT k2; INT k3; INT k4;
<fill>
<start> LER(x); LER(y); t <- <digit>;
……
……
……
<finish>
",
};

/// A function has no variables of its own, so it puts the counters back.
#[rustfmt::skip]
pub const BOBW: Dialect = Dialect {
    rules: &[
        ("gets", &["="]), (";", &[";"]), ("eq", &["=="]), ("ne", &["!="]), ("div", &["/"]), ("mod", &["%"]),
        ("if", &["if "]), ("then", &[" ::"]), ("else", &[":: else ::"]), ("end", &[":;"]),
        ("while", &["for (w = 0, "]), ("do", &[", w = 0) ::"]), ("print", &["write(f\"{"]), ("printed", &["} \")"]),
        ("read", &["<free small> = read(\"?\")"]),
        ("test", &["<test> and <test>", "<test> or <test>", "(not (<test>))"]),
        ("statement", &["for (@, 2, <limit>) ::\n<body>\n:;", "for (@, 7, 2, -1) ::\n<body>\n:;"]),
    ],
    calls: &[("simple", &["shared()", "step()"])],
    frame: "\
int a, b, c, x, y, t, w, u[56], v[56], k0, k1, k2, k3, k4, s0, s1, s2, s3, s4
:: void step ::
a = a + §0
:;
:: void shared ::
s0 = k0; s1 = k1; s2 = k2; s3 = k3; s4 = k4
…
k0 = s0; k1 = s1; k2 = s2; k3 = s3; k4 = s4
:;
|| main ||
<fill>
<start> x = read(\"?\"); y = read(\"?\"); t = <digit>
……
……
<finish>
:;
",
};
