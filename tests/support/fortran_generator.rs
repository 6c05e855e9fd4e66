//! Seeded random Fortran programs that end without an error, with no integer past 32 bits. Odd seeds are in
//! fixed form.

use fastrand::Rng;

use super::pascal_generator::{Rules, expand};

/// `«` stands for a new label, `‹` for it again, and `»` for its last use.
#[rustfmt::skip]
const RULES: Rules = &[
    ("digit", &["1", "2", "3", "4", "5", "7", "9"]),
    ("index", &["2", "-1", "MOD(ABS(<int>), 4) - 1"]),
    ("place", &["I", "J", "N", "IF", "LIST(<index>)", "MAT(<index>, 2)", "MAT(0, MOD(IABS(<int>), 3) + 1)"]),
    ("int", &[
        "<place>", "<digit>", "(-<digit><digit>)", "LIMIT", "<int> + <int>", "<int> - (<int>)", "MOD((<int>) * (<int>), 97)",
        "(<int>) / <digit>", "MOD(<int>, ABS(<int>) + 1)", "MOD(<int>, 5) ** MOD(<digit>, 4)", "(-MOD(<int>, 9) ** 2)",
        "MAX(<int>, <int>)", "MIN0(<int>, <digit>, <int>)", "ISIGN(<int>, <int>)", "DIM(<int>, <int>)",
        "NINT(0.5 * (<int>))", "INT(0.25 * (<int>))", "INDEX(S, 'b')", "LEN(<string>)", "ICHAR(T(3:3))",
        "IGCD(ABS(<int>), <digit>)", "ISUM(LIST, 4)", "ISUM(MAT(0, 2), 3)", "ITWICE(<int>)", "IAPPLY(IGCD, <digit>)",
    ]),
    ("real", &[
        "X", "0.5", "(<int>) * 0.5", "<real> + <real>", "(<real>) / 4", "REAL(<int>) / 7", "ABS(<real>)", "X ** 2",
        "SQRT(ABS(<real>))", "LOG(1 + ABS(<real>))", "EXP(SIN(<real>))", "ATAN2(<real>, 1.5D0)", "TANH(<real>)",
        "(1.5 + COS(<real>)) ** MOD(<int>, 4)", "AMAX1(<real>, <real>)", "AINT(0.25 * (<int>))", "MOD(0.5 * (<int>), 1.25)",
    ]),
    ("string", &["S", "T", "'ab'", "'it''s'", "S(2:)", "T(:<digit>)", "<string> // <string>", "CHAR(97 + MOD(ABS(<int>), 5))"]),
    ("relation", &[".EQ.", ".ne.", ".LT.", ".LE.", ".GT.", ".GE."]),
    ("bool", &[
        "OK", "<int> <relation> <int>", "<digit><relation><digit>", "<string> <relation> <string>", ".NOT. (<bool>)",
        "<bool> .AND. <bool>", "<bool> .OR. <bool>", "(<bool> .NEQV. <bool>)", "LLT(<string>, <string>)",
    ]),
    ("simple", &[
        "PRINT '(1X, I8)', <int>",
        "<place> = MOD(<int>, 1000)",
        "<place> = 0.25 * MOD(<int>, 1000)",
        "X = NINT(SIN(<real>) * 20) * 0.5",
        "S = <string>",
        "T(2:<digit>) = <string>",
        "OK = <bool>",
        "CALL SWAP(I, LIST(<index>))",
        "CALL COUNT((J), <string>)",
        "CALL FILL(MAT, 4, 3, MOD(<int>, 100))",
        "WRITE (*, 1) <int>, <real> + 0.000123, <bool>, <string>",
        "WRITE (6, '(3(I5, 1X), A)') (LIST(L), L = -1, 1), '|'",
        "PRINT 2, MAT",
        "PRINT *, <int>, <bool>, LIST",
    ]),
    ("statement", &[
        "<simple>\n", "<simple>\n", "<simple>\n", "<simple>\n",
        "IF (<bool>) <simple>\n",
        "IF (<bool>) THEN\n<statement>ELSE IF (<bool>) THEN\n<statement>ELSE\n<statement>END IF\n",
        "IF (<bool>) THEN\n<statement><statement>ENDIF\n",
        "DO « @ = 1, MOD(<int>, 4)\n<body>» CONTINUE\nN = @\n",
        "DO @ = <digit>, 0, -1 - MOD(ABS(<int>), 3)\n<body>END DO\nJ = @\n",
        "DO «, @ = 1, 2\nDO ‹ L = @, 3\nIF (<bool>) GOTO ‹\n» N = MOD(N * 3 + L, 100)\n",
        "@ = 0\nDO WHILE (@ .LT. 3 .AND. (<bool>))\n@ = @ + 1\n<body>ENDDO\n",
        "GO TO («, ‹), MOD(<int>, 4)\n<statement>» CONTINUE\n",
        "IF (<int>) «, «, ‹\n» <simple>\n» CONTINUE\n",
    ]),
    ("body", &["<statement>"]),
];

const DECLARATIONS: &str = "\
PARAMETER (LIMIT = 2 * 6)
DIMENSION MAT(-1:2, 3)
CHARACTER S*5, T*9
LOGICAL OK
COMMON /BOTH/ N, LIST(-1:2), X
EXTERNAL IGCD
DATA T, MAT / 'abcdefghi', 4*1, 8*-3 /
ITWICE(L) = MOD(L, 500) * 2 + I
1 FORMAT (I8, F14.3, L2, 2X, A, '|')
2 FORMAT (' rows', 2I5 / (1X, 4I5))
S = 'b'
";

pub const INPUT: &str = "12\n-7, 3\n\n  4 2.5e0 left over\n";

const ROUTINES: &str = "\
FUNCTION IGCD(I, J)
IGCD = I
M = J
5 IF (M .EQ. 0) RETURN
L = MOD(IGCD, M)
IGCD = M
M = L
GOTO 5
END
INTEGER FUNCTION ISUM(V, N)
INTEGER V(N), COPY(N)
ISUM = 0
DO 5 I = 1, N
COPY(I) = V(I) * I
5 ISUM = MOD(ISUM + COPY(I), 1000)
END
FUNCTION IAPPLY(IFUN, N)
IAPPLY = IFUN(N, 6)
END
SUBROUTINE SWAP(I, J)
K = I
I = J
J = K
END
SUBROUTINE COUNT(I, S)
CHARACTER*(*) S
COMMON /BOTH/ NUMBERS(5), Y
SAVE CALLS
DATA CALLS / 1.5 /
CALLS = CALLS + 1
I = MOD(I + LEN(S), 1000)
NUMBERS(3) = I
PRINT '(F8.1, 1X, A3, I5)', CALLS, S, NUMBERS(1)
END
SUBROUTINE FILL(M, ROWS, COLS, V)
IMPLICIT INTEGER (A-Z)
DIMENSION M(ROWS, *)
DO 5 C = 1, COLS
5 M(C, C) = V - C
END
";

pub fn program(seed: u64) -> String {
    let random = &mut Rng::with_seed(seed);
    let mut text = format!("PROGRAM P\n{DECLARATIONS}READ *, I, J, N, LIST(0), X\n");
    for _ in 0..25 {
        let depth = random.usize(2..6);
        expand(random, &[RULES], "<statement>", depth, 0, &mut text);
    }
    text += "PRINT *, I, J, N, IF, LIST, OK\nPRINT '(A, A, F9.2)', S, T, X\nEND\n";
    let text = with_labels(&text) + ROUTINES;
    text.lines().map(|line| in_form(line, seed % 2 == 1)).collect()
}

fn with_labels(text: &str) -> String {
    let (mut labelled, mut open, mut last) = (String::new(), Vec::new(), 10);
    for letter in text.chars() {
        if letter == '«' {
            last += 1;
            open.push(last);
        }
        match letter {
            '«' | '‹' => labelled += &open.last().unwrap().to_string(),
            '»' => labelled += &open.pop().unwrap().to_string(),
            _ => labelled.push(letter),
        }
    }
    labelled
}

/// Long lines are continued at a space outside quotes.
fn in_form(line: &str, is_fixed: bool) -> String {
    let statement = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let label = &line[..line.len() - statement.len()];
    let mut text = if is_fixed { format!("{label:6}") } else { label.into() };
    let (mut width, mut is_quoted) = (0, false);
    for letter in statement.chars() {
        is_quoted ^= letter == '\'';
        width += 1;
        if letter == ' ' && width > 50 && !is_quoted {
            text += if is_fixed { "\nC     between\n     1" } else { " &\n" };
            width = 0;
        }
        text.push(letter);
    }
    text + "\n"
}
