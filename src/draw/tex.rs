//! Any text as LaTeX, for pdflatex with its usual fonts.

use std::fmt::Write;

/// LaTeX takes these from its companion font, also in typewriter type.
const COMPANIONS: &str = "€←↑→↓†‡‰™№";
/// The usual font encoding lacks these.
const LACKING: &str = "\u{ad}«»ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ";
const MATH: &str = "α alpha β beta γ gamma δ delta ε varepsilon ζ zeta η eta θ theta ι iota κ kappa \
    λ lambda μ mu ν nu ξ xi π pi ρ rho σ sigma τ tau υ upsilon φ varphi χ chi ψ psi ω omega Γ Gamma \
    Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Φ Phi Ψ Psi Ω Omega ≤ leq ≥ geq ≠ neq ≡ equiv ∧ wedge \
    ∨ vee ∈ in ∪ cup ∩ cap ∅ emptyset ∞ infty ∀ forall ∃ exists ⇒ Rightarrow ⊢ vdash ⊥ bot • bullet « ll » gg";

pub fn prose(text: &str) -> String {
    let escaped = |next: char| match next {
        '\\' | '{' | '}' | '_' | '^' | '~' | '"' | '<' | '>' | '|' | '`' => code(&next.to_string()),
        _ => character(next),
    };
    text.chars().map(escaped).collect()
}

/// In typewriter type, with its spaces kept.
pub fn code(text: &str) -> String {
    format!("\\texttt{{{}}}", typed(text))
}

/// The same where the type is that already.
pub fn typed(text: &str) -> String {
    let (mut written, mut last) = (String::new(), ' ');
    for next in text.chars() {
        // The typewriter font has all of ASCII by number, and its straight quotes at 13 and 18.
        _ = match next {
            ' ' if last == ' ' => write!(written, "~"),
            // TeX would take it for the end of a sentence.
            ' ' if ":.?!".contains(last) => write!(written, "\\ "),
            '$' => write!(written, "\\textup{{\\symbol{{36}}}}"),
            '\'' => write!(written, "\\symbol{{13}}"),
            '`' => write!(written, "\\symbol{{18}}"),
            '\\' | '{' | '}' | '_' | '^' | '~' | '"' => {
                write!(written, "\\symbol{{{}}}", next as u8)
            }
            // A picture has left it the room of one letter.
            '…' => write!(written, "\\makebox[.53em]{{\\textrm{{.\\kern-.1em.\\kern-.1em.}}}}"),
            'Ā'..='ſ' | '–'..='”' => write!(written, "\\textrm{{{}}}", character(next)),
            _ => write!(written, "{}", character(next)),
        };
        last = next;
    }
    written
}

/// What pdflatex has no letter for is written as its code.
fn character(character: char) -> String {
    match character {
        '#' | '$' | '%' | '&' => format!("\\{character}"),
        ' '..='~' | '–' | '—' | '‘' | '’' | '“' | '”' | '…' => character.into(),
        '¡'..='ſ' if !LACKING.contains(character) => character.into(),
        _ if COMPANIONS.contains(character) => character.into(),
        _ => match MATH.split_once(character).and_then(|(_, rest)| rest.split(' ').nth(1)) {
            Some(name) => format!("$\\{name}$"),
            None => format!("U+{:04X}", character as u32),
        },
    }
}

/// A file whose one page is as large as the picture.
pub fn cropped(package: &str, picture: &str) -> String {
    format!(
        "\\documentclass{{article}}\n\\usepackage{{{package}}}\n\\newsavebox\\drawing\n\\begin{{document}}\n\
         \\begin{{lrbox}}{{\\drawing}}\n% What follows can be pasted into any document that uses {package}.\n\
         {}%\n\\end{{lrbox}}\n% The page is cut to the picture.\n\
         \\hoffset=\\dimexpr4pt-1in\\relax \\pdfpagewidth=\\dimexpr\\wd\\drawing+8pt\\relax\n\
         \\voffset=\\dimexpr4pt-1in\\relax \\pdfpageheight=\\dimexpr\\ht\\drawing+\\dp\\drawing+8pt\\relax\n\
         \\shipout\\box\\drawing\n\\end{{document}}\n",
        picture.trim_end()
    )
}
