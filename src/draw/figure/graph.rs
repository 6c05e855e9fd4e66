//! A dependency graph, drawn over its parse tree as the textbooks do: inherited attributes to the
//! left of their symbol, synthesized ones to the right, and the tree itself dotted.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::arrows::{self, CLEARANCE, Place};
use super::cards::{self, Canvas, HEADING, LINE};
use super::dot::{self, Label};
use super::layout::{self, Rect, Size};
use super::pen::{Medium, Pen, Picture, colour};
use super::{Card, Ink, Row, Tree, references};

const SPACING: f64 = 8.0;
const GAP: Size = Size { width: 30.0, height: 54.0 };

pub struct Graph {
    pub title: String,
    pub trees: Vec<Tree<Site>>,
    /// From what is used to the number of the vertex that uses it.
    pub arrows: Vec<(Origin, u32)>,
}

/// A node of the parse tree.
pub struct Site {
    pub id: u32,
    pub symbol: Card,
    /// Each with its number, which no other has. The inherited ones come first.
    pub vertices: Vec<(u32, Row)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Origin {
    Vertex(u32),
    Site(u32),
}

fn badge_width(number: u32) -> f64 {
    f64::from(number.ilog10() + 1) * 6.7 + 9.0
}

fn vertex_size((number, row): &(u32, Row)) -> Size {
    let lines = if row.value.is_empty() { Vec::new() } else { row.lines() };
    let name = badge_width(*number) + cards::text_width(&row.key) + 2.0;
    let width = lines.iter().map(|line| cards::text_width(line)).fold(name, f64::max) + 14.0;
    Size { width: width.ceil(), height: HEADING + lines.len() as f64 * LINE }
}

impl Site {
    /// The symbol and the vertices from left to right, and which of them is the symbol.
    fn parts(&self) -> (Vec<Size>, usize) {
        let mut sizes: Vec<Size> = self.vertices.iter().map(vertex_size).collect();
        let inherited = self.vertices.partition_point(|(_, row)| row.ink == Ink::Inherited);
        sizes.insert(inherited, self.symbol.size());
        (sizes, inherited)
    }

    fn size(&self) -> Size {
        let beside = |all: Size, part: Size| Size {
            width: all.width + SPACING + part.width,
            height: all.height.max(part.height),
        };
        self.parts().0.into_iter().reduce(beside).unwrap_or_default()
    }

    /// Notes where its symbol and its vertices are, given the place of the whole.
    fn place(&self, whole: Rect, places: &mut FxHashMap<Origin, Place>) {
        let (sizes, symbol) = self.parts();
        let mut x = whole.x;
        for (index, Size { width, height }) in sizes.into_iter().enumerate() {
            let (origin, ink) = match index == symbol {
                true => (Origin::Site(self.id), Ink::Faint),
                false => {
                    let (number, row) = &self.vertices[index - usize::from(index > symbol)];
                    (Origin::Vertex(*number), row.ink)
                }
            };
            places.insert(origin, Place { rect: Rect { x, width, height, ..whole }, whole, ink });
            x += width + SPACING;
        }
    }
}

impl Graph {
    fn sites(&self) -> impl Iterator<Item = &Site> {
        self.trees.iter().flat_map(|tree| &tree.nodes).map(|(_, site)| site)
    }

    /// Each from a vertex to a site.
    fn references(&self) -> impl Iterator<Item = (u32, u32)> {
        let vertices = self.sites().flat_map(|site| &site.vertices);
        vertices.flat_map(|(number, row)| row.referents.iter().map(|&id| (*number, id)))
    }

    pub fn picture(&self, medium: Medium) -> Picture {
        let mut legend =
            cards::legend(|| self.sites().flat_map(|site| &site.vertices).map(|(_, row)| row));
        legend.push(("faint", "numbers: the order of evaluation"));
        let mut canvas = Canvas::new(medium, &self.trees, &legend, Site::size, GAP, CLEARANCE);
        let pen = &mut canvas.pen;
        let mut places = FxHashMap::default();
        for (site, &rect) in self.sites().zip(canvas.places.iter().flatten()) {
            site.place(rect, &mut places);
        }
        for (tree, rects) in self.trees.iter().zip(&canvas.places) {
            let symbols: Vec<Rect> =
                tree.nodes.iter().map(|(_, site)| places[&Origin::Site(site.id)].rect).collect();
            cards::branches(pen, "dots", tree, &symbols, &layout::forks(tree, rects));
        }
        let ends =
            |&(origin, target): &(Origin, u32)| [places[&origin], places[&Origin::Vertex(target)]];
        arrows::draw(pen, &self.arrows.iter().map(ends).collect::<Vec<_>>());
        for site in self.sites() {
            site.symbol.draw(pen, places[&Origin::Site(site.id)].rect);
            site.vertices.iter().for_each(|vertex| {
                draw_vertex(pen, vertex, places[&Origin::Vertex(vertex.0)].rect)
            });
        }
        for (number, id) in self.references() {
            let [from, to] = [Origin::Vertex(number), Origin::Site(id)].map(|it| places[&it].rect);
            references::draw(pen, from, from.y + from.height / 2.0, to);
        }
        canvas.pen.finish(&self.title, canvas.size)
    }

    /// Graphviz places the vertices by their arrows alone, so each says whose it is.
    pub fn dot(&self) -> String {
        let mut out = dot::opening(&self.title, "rankdir=BT");
        let mut used: FxHashSet<Origin> = self.arrows.iter().map(|&(origin, _)| origin).collect();
        used.extend(self.references().map(|(_, id)| Origin::Site(id)));
        for site in self.sites() {
            if used.contains(&Origin::Site(site.id)) {
                site.symbol.dot(&mut out, &format!("n{}", site.id));
            }
            for (number, row) in &site.vertices {
                let dashes = if row.is_implied { ", style=\"rounded,filled,dashed\"" } else { "" };
                let is_plain = row.ink != Ink::Local && !site.symbol.heading.contains(' ');
                let joint = if is_plain { "." } else { ": " };
                let name = [row.ink.mark(), &site.symbol.heading, joint, &row.key].concat();
                let (colour, tint) = (colour(row.ink.name()), colour(row.ink.tint()));
                _ = write!(
                    out,
                    "  v{number} [color=\"#{colour}\", fillcolor=\"#{tint}\"{dashes}, label=<<b>{number} </b> {}",
                    Label(&name)
                );
                row.lines()
                    .iter()
                    .filter(|line| !line.is_empty())
                    .for_each(|line| _ = write!(out, "<br/>{}", Label(line)));
                out.push_str(">];\n");
            }
        }
        for (origin, target) in &self.arrows {
            _ = match origin {
                Origin::Vertex(number) => writeln!(out, "  v{number} -> v{target};"),
                Origin::Site(id) => writeln!(out, "  n{id} -> v{target};"),
            };
        }
        out.extend(self.references().map(|(number, id)| dot::reference(&format!("v{number}"), id)));
        out + "}\n"
    }
}

fn draw_vertex(pen: &mut Pen, (number, row): &(u32, Row), rect: Rect) {
    let (slant, dashes) = if row.is_implied { ("implied", "dashes") } else { ("", "") };
    let (ink, baseline) = (row.ink.name(), rect.y + 16.0);
    pen.frame([row.ink.tint(), ink], dashes, rect, 5.0);
    let badge =
        Rect { x: rect.x + 4.0, y: rect.y + 4.0, width: badge_width(*number), height: 16.0 };
    pen.frame([ink, ink], "", badge, 7.5);
    pen.label(&["badge", "paper"], [badge.centre(), baseline], &number.to_string());
    pen.text(&[ink, slant], [badge.right() + 5.0, baseline], &[("", &row.key)], &row.hint);
    let lines = row.lines();
    let (style, x) = if lines.len() > 1 { ("", rect.x + 7.0) } else { ("middle", rect.centre()) };
    for (index, line) in lines.iter().enumerate().filter(|(_, line)| !line.is_empty()) {
        pen.label(&[style, slant], [x, baseline + 1.0 + (index + 1) as f64 * LINE], line);
    }
}
