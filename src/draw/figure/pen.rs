//! Writes shapes and text as SVG or as TikZ. A style has one name in both. All text is monospaced,
//! so that its size is known without the font.

use std::fmt::{self, Write};

use super::layout::{Rect, Size};
use crate::draw::tex;
use crate::text::words;
use crate::text::xml::Xml;

/// TeX has no length over 16,383 points, and its memory holds about this many shapes.
const MOST_PIXELS: f64 = 16_000.0;
const MOST_SHAPES: usize = 5_000;

const COLOURS: [(&str, &str); 17] = [
    ("plain", "1c2430"),
    ("faint", "69727f"),
    ("inherited", "b4500a"),
    ("synthesized", "1259b8"),
    ("local", "6b46b0"),
    ("inherited-tint", "fff2e2"),
    ("synthesized-tint", "e9f2ff"),
    ("local-tint", "f4efff"),
    ("reference", "c2255c"),
    ("outline", "8b95a3"),
    ("hairline", "d3d9e1"),
    ("inner-tint", "f8fafc"),
    ("leaf", "4e9a68"),
    ("leaf-tint", "e8f6ec"),
    ("paper", "ffffff"),
    ("true", "1d7a43"),
    ("false", "b4372a"),
];

/// Each with its CSS and its TikZ. The name of a colour is a style too, for text.
const STYLES: [(&str, &str, &str); 11] = [
    ("heading", "font-size:13px;font-weight:bold;text-anchor:middle", "anchor=base"),
    ("remark", "font-weight:normal", ""),
    ("middle", "text-anchor:middle", "anchor=base"),
    ("badge", "font-size:11px;font-weight:bold;text-anchor:middle", "anchor=base"),
    ("small", "font-size:10px", "font=\\ttfamily\\footnotesize"),
    ("halo", "stroke:#fff;stroke-width:5;paint-order:stroke", "fill=white,inner sep=1pt"),
    ("implied", "font-style:italic;fill-opacity:.72", "font=\\ttfamily\\itshape"),
    ("dashes", "stroke-dasharray:4 2.5", "dashed"),
    ("dots", "stroke-dasharray:1.5 3.5;stroke-linecap:round", "dotted"),
    ("arrow", "stroke-linejoin:round", "-latex"),
    ("pointer", "stroke-dasharray:5 3", "-latex,dashed"),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Medium {
    Svg,
    Tikz,
}

/// In pixels from the top left corner.
pub type Point = [f64; 2];

pub enum Segment {
    Move(Point),
    Line(Point),
    Curve([Point; 3]),
}

pub struct Pen {
    medium: Medium,
    out: String,
    /// The colours and the styles that the picture must define.
    used: Vec<&'static str>,
    arrowheads: Vec<&'static str>,
}

pub struct Picture {
    pub text: String,
    medium: Medium,
    pub size: Size,
}

/// A coordinate, to the nearest half of a pixel.
struct Px(f64);

impl fmt::Display for Px {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let halves = (self.0 * 2.0).round() as i64;
        f.write_str(if halves < 0 { "-" } else { "" })?;
        f.write_str(itoa::Buffer::new().format(halves.abs() / 2))?;
        f.write_str(if halves % 2 == 0 { "" } else { ".5" })
    }
}

/// Its digits in hexadecimal.
pub fn colour(name: &str) -> &'static str {
    COLOURS.iter().find(|(known, _)| *known == name).map_or("000000", |(_, digits)| digits)
}

pub fn too_large_for_latex() -> String {
    "the picture is too large for LaTeX; write it as SVG, or choose a part of it".into()
}

impl Pen {
    pub fn new(medium: Medium) -> Pen {
        Pen { medium, out: String::new(), used: Vec::new(), arrowheads: Vec::new() }
    }

    /// The styles as the medium lists them.
    fn styles(&mut self, names: &[&'static str]) -> String {
        let names = names.iter().filter(|name| !name.is_empty());
        self.used.extend(Vec::from_iter(names.clone().filter(|name| !self.used.contains(name))));
        match self.medium {
            Medium::Svg => words::separated(names, " "),
            Medium::Tikz => words::separated(names.map(|name| format!("as {name}")), ","),
        }
    }

    /// `colours` are those of its inside and of its outline.
    pub fn frame(
        &mut self,
        colours: [&'static str; 2],
        style: &'static str,
        rect: Rect,
        radius: f64,
    ) {
        self.styles(&colours);
        let ([fill, stroke], style) = (colours, self.styles(&[style]));
        let [x, y, width, height] = [rect.x, rect.y, rect.width, rect.height].map(Px);
        _ = match self.medium {
            Medium::Svg => writeln!(
                self.out,
                "<rect class=\"{style}\" fill=\"#{}\" stroke=\"#{}\" x=\"{x}\" y=\"{y}\" width=\"{width}\" \
                 height=\"{height}\" rx=\"{radius}\"/>",
                colour(fill),
                colour(stroke)
            ),
            Medium::Tikz => writeln!(
                self.out,
                "\\path[fill={fill},draw={stroke},rounded corners={}pt,{style}] ({x},{y}) rectangle +({width},{height});",
                radius * 0.75
            ),
        };
    }

    /// With the style `arrow` or `pointer`, it has a head.
    pub fn path(&mut self, ink: &'static str, style: &'static str, segments: &[Segment]) {
        self.styles(&[ink]);
        let (is_arrow, style) = (["arrow", "pointer"].contains(&style), self.styles(&[style]));
        let is_svg = self.medium == Medium::Svg;
        let at = |&[x, y]: &Point| match is_svg {
            true => format!("{} {}", Px(x), Px(y)),
            false => format!("({},{})", Px(x), Px(y)),
        };
        let way = String::from_iter(segments.iter().map(|segment| match (segment, is_svg) {
            (Segment::Move(to), true) => format!("M{}", at(to)),
            (Segment::Line(to), true) => format!("L{}", at(to)),
            (Segment::Curve([a, b, to]), true) => format!("C{} {} {}", at(a), at(b), at(to)),
            (Segment::Move(to), false) => format!(" {}", at(to)),
            (Segment::Line(to), false) => format!(" -- {}", at(to)),
            (Segment::Curve([a, b, to]), false) => {
                format!(" .. controls {} and {} .. {}", at(a), at(b), at(to))
            }
        }));
        self.arrowheads.extend((is_arrow && !self.arrowheads.contains(&ink)).then_some(ink));
        let head = if is_arrow { format!(" marker-end=\"url(#to-{ink})\"") } else { String::new() };
        _ = match is_svg {
            true => writeln!(
                self.out,
                "<path class=\"{style}\" d=\"{way}\" stroke=\"#{}\"{head}/>",
                colour(ink)
            ),
            false => writeln!(self.out, "\\draw[draw={ink},{style}]{way};"),
        };
    }

    pub fn label(&mut self, styles: &[&'static str], at: Point, text: &str) {
        self.text(styles, at, &[("", text)], "")
    }

    /// One line, whose runs can each have a colour. SVG shows the `hint` on hover.
    pub fn text(
        &mut self,
        styles: &[&'static str],
        [x, y]: Point,
        runs: &[(&'static str, &str)],
        hint: &str,
    ) {
        let (own, x, y) = (self.styles(styles), Px(x), Px(y));
        let is_svg = self.medium == Medium::Svg;
        _ = match is_svg {
            true => write!(self.out, "<text class=\"{own}\" x=\"{x}\" y=\"{y}\">"),
            false => write!(self.out, "\\node[{own}] at ({x},{y}) {{"),
        };
        for &(ink, text) in runs.iter().filter(|(_, text)| !text.is_empty()) {
            let weight = if styles.contains(&"heading") && !ink.is_empty() { "remark" } else { "" };
            let classes = self.styles(&[ink, weight]);
            _ = match (is_svg, ink) {
                (true, "") => write!(self.out, "{}", Xml(text)),
                (true, _) => write!(self.out, "<tspan class=\"{classes}\">{}</tspan>", Xml(text)),
                (false, "") => write!(self.out, "{}", tex::typed(text)),
                (false, _) => write!(self.out, "\\textcolor{{{ink}}}{{{}}}", tex::typed(text)),
            };
        }
        if is_svg && !hint.is_empty() {
            _ = write!(self.out, "<title>{}</title>", Xml(hint));
        }
        self.out.push_str(if is_svg { "</text>\n" } else { "};\n" });
    }

    pub fn finish(self, title: &str, size: Size) -> Picture {
        let [width, height] = [size.width, size.height].map(|it| Px(it.ceil()));
        let colours = COLOURS.iter().filter(|(name, _)| self.used.contains(name));
        let styles = STYLES.iter().filter(|(name, ..)| self.used.contains(name));
        let mut text = String::new();
        if self.medium == Medium::Tikz {
            text += &definitions(colours.clone().map(|it| it.0));
            text += "\\begin{tikzpicture}[x=.75pt,y=-.75pt,line width=.7pt,\n  \
                     every node/.style={font=\\ttfamily,anchor=base west,inner sep=0pt}";
            colours.for_each(|(name, _)| _ = write!(text, ",\n  as {name}/.style={{text={name}}}"));
            styles.for_each(|(name, _, tikz)| _ = write!(text, ",\n  as {name}/.style={{{tikz}}}"));
            text.extend(["]\n", &self.out, "\\end{tikzpicture}\n"]);
            return Picture { text, medium: self.medium, size };
        }
        _ = writeln!(
            text,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" xml:space=\"preserve\">\n<title>{}</title>\n<style>\n\
             text{{font-family:'DejaVu Sans Mono',Menlo,Consolas,monospace;font-size:12px;fill:#{};white-space:pre}}\n\
             path{{fill:none;stroke-width:1.2}}",
            Xml(title),
            colour("plain")
        );
        colours.for_each(|(name, digits)| _ = writeln!(text, ".{name}{{fill:#{digits}}}"));
        styles.for_each(|(name, css, _)| _ = writeln!(text, ".{name}{{{css}}}"));
        text += "</style>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n";
        for ink in self.arrowheads {
            _ = writeln!(
                text,
                "<marker id=\"to-{ink}\" viewBox=\"0 0 8 8\" refX=\"7\" refY=\"4\" markerWidth=\"6.5\" \
                 markerHeight=\"6.5\" orient=\"auto\"><polygon points=\"0,0.5 8,4 0,7.5\" fill=\"#{}\"/></marker>",
                colour(ink)
            );
        }
        Picture { text: text + &self.out + "</svg>\n", medium: self.medium, size }
    }
}

/// Tells LaTeX these colours.
pub fn definitions<'a>(names: impl Iterator<Item = &'a str>) -> String {
    names
        .map(|name| {
            format!("\\definecolor{{{name}}}{{HTML}}{{{}}}%\n", colour(name).to_uppercase())
        })
        .collect()
}

impl Picture {
    pub fn suits_latex(&self) -> bool {
        self.size.width.max(self.size.height) < MOST_PIXELS
            && self.text.lines().count() < MOST_SHAPES
    }

    /// As a whole file.
    pub fn file(self) -> Result<String, String> {
        match self.medium {
            Medium::Svg => Ok(self.text),
            Medium::Tikz if self.suits_latex() => Ok(tex::cropped("tikz", &self.text)),
            Medium::Tikz => Err(too_large_for_latex()),
        }
    }
}
