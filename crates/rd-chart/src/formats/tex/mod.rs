//! pgfplots: the chart as `axis` and `\addplot` code, for a person to edit.
//!
//! Sizes, ticks and the legend's place are those that layout chose, so it looks like the other
//! formats. The type is the document's own.

mod axis;
mod blend;
mod cloud;
mod commands;
mod coordinates;
mod fixed;
mod heat_map;
mod intervals;
mod layers;
mod setting;
mod source;
mod words;

use crate::chart::{Content, Primitive};
use crate::geometry::Point;
use crate::layout::{Block, Canvas, Typesetter, callout};
use crate::number::plain;
use crate::scene::Stroke;
use crate::{Colour, Drawing, Error, Layer};
use commands::Package;
use words::Words;

const TEX_POINTS_PER_POINT: f64 = 72.27 / 72.0;
/// From one line of text to the next, in ems.
const LEADING: f64 = 1.15;
/// In characters.
const LINE_LENGTH: usize = 96;

pub(super) fn encode(drawing: &Drawing) -> Result<String, Error> {
    let typesetter = Typesetter::default();
    let canvas = Canvas::new(&drawing.page, &typesetter);
    let theme = canvas.theme;
    let colours = vec![("ink".into(), theme.foreground()), ("paper".into(), theme.background())];
    let mut picture = Picture {
        drawing,
        canvas: &canvas,
        share: coordinates::share_of_memory(drawing),
        words: Words::default(),
        colours,
        body: String::new(),
    };
    picture.panels()?;
    picture.captions();
    Ok(picture.finish())
}

/// Whether the file has fewer points or cells than the other formats, to fit in TeX's memory.
pub(super) fn is_thinned(drawing: &Drawing) -> bool {
    coordinates::share_of_memory(drawing) < 1.0 || heat_map::stride(drawing) > 1
}

/// A `tikzpicture` being written.
struct Picture<'a> {
    drawing: &'a Drawing,
    /// It knows the sizes of type, lines and markers.
    canvas: &'a Canvas<'a>,
    /// The share of a long layer's points that there is room for.
    share: f64,
    words: Words,
    /// Each by its name in the picture.
    colours: Vec<(String, Colour)>,
    body: String,
}

impl Picture<'_> {
    fn panels(&mut self) -> Result<(), Error> {
        let Drawing { chart, frames, plan, .. } = self.drawing;
        let (mut diagrams, mut tables) = (plan.diagrams.iter(), plan.tables.iter());
        let mut frames = frames.iter();
        let unplaced = || Error::drawing("a panel has no place on the page");
        for (letter, panel) in chart.panels() {
            self.line("");
            if chart.panels.len() > 1 {
                self.line(format!("% Panel ({letter})"));
            }
            match &panel.content {
                Content::Plot(plot) => {
                    let frame = frames.next().ok_or_else(unplaced)?;
                    self.plot(plot, frame);
                    self.inset(plot, frame);
                }
                Content::Diagram(diagram) => {
                    self.diagram(letter, diagram, diagrams.next().ok_or_else(unplaced)?)?;
                }
                Content::Table(table) => self.table(table, tables.next().ok_or_else(unplaced)?)?,
            }
        }
        Ok(())
    }

    /// The text that belongs to no axis.
    fn captions(&mut self) {
        let plan = &self.drawing.plan;
        self.line("");
        for (block, top) in plan.captions.iter().filter(|(block, _)| !block.lines.is_empty()) {
            let font = if block.size > self.canvas.small() { ", large type" } else { "" };
            let (at, text) = (self.at(*top), self.text(block));
            self.line(format!("\\node[text block, anchor=north{font}] at {at} {{{text}}};"));
        }
        for callout in plan.callouts.iter().filter(|it| !self.drawing.hidden.contains(&it.layer)) {
            let (at, text) = (self.at(callout.centre), self.text(&callout.label));
            let fill = callout.backing.map_or("none".into(), |colour| self.colour(colour));
            self.line(format!("\\node[text block, fill={fill}] at {at} {{{text}}};"));
            if let Some(leader) = callout.leader {
                let pen = self.pen(&callout::pen(self.canvas, leader));
                let head = if leader.has_head { ", stealth-" } else { "" };
                let [from, to] = leader.ends.map(|end| self.at(end));
                self.line(format!("\\draw[{pen}{head}] {from} -- {to};"));
            }
        }
    }

    /// Puts the definitions that the body turned out to need before it.
    fn finish(mut self) -> String {
        let body = std::mem::take(&mut self.body);
        let axis_style = self.axis_style();
        self.header();
        self.line("\\begin{tikzpicture}");
        for (name, colour) in self.colours.clone() {
            let [red, green, blue] = colour.rgb;
            // A press prints a grey with black ink alone.
            self.line(match red == green && green == blue {
                true => format!("\\definecolor{{{name}}}{{gray}}{{{}}}", super::levels(colour)[0]),
                false => {
                    format!("\\definecolor{{{name}}}{{HTML}}{{{red:02X}{green:02X}{blue:02X}}}")
                }
            });
        }
        let [large, small] = [self.canvas.em, self.canvas.small()].map(|size| font(size, LEADING));
        self.line(format!(
            "\\tikzset{{\n  large type/.style={{font={large}}},\n  small type/.style={{font={small}}},\n  \
             text block/.style={{align=center, inner sep=1pt}},\n  \
             small type, color=ink, line join=round,\n}}"
        ));
        for (index, (source, code)) in std::mem::take(&mut self.words.drawn).iter().enumerate() {
            self.comment(&format!("Drawn as shapes, since LaTeX may lack some of it: {source}"));
            self.line(format!("\\tikzset{{label {}/.pic={{{code}\n}}}}", index + 1));
        }
        self.line(axis_style);
        if body.contains("\\rddot(") {
            self.line(cloud::DOT);
        }

        let scene = &self.drawing.scene;
        // Rounded down, so that it is never wider than its column.
        let [width, height] = [scene.width, scene.height].map(|side| length(side - 0.005));
        let page = format!("(0pt,0pt) rectangle ({width},{height})");
        if self.canvas.theme.paper().is_some() {
            self.line(match self.has_areas() {
                true => format!("\\begin{{pgfonlayer}}{{axis background}}\n  \\fill[paper] {page};\n\\end{{pgfonlayer}}"),
                false => format!("\\fill[paper] {page};"),
            });
        }
        self.body += &body;
        self.line(format!(
            "\\pgfresetboundingbox\n\\useasboundingbox {page};\n\\end{{tikzpicture}}%"
        ));
        self.body
    }

    fn header(&mut self) {
        self.line("% Written by rdfig. Load it with \\input. The preamble needs:");
        self.line("%   \\usepackage{pgfplots}\\pgfplotsset{compat=1.16}");
        // Some languages, such as Turkish, make a command of `=` or of other signs in our options.
        self.line("%   \\usetikzlibrary{babel}");
        for (package, name) in [(Package::Amsmath, "amsmath"), (Package::Amssymb, "amssymb")] {
            if self.words.packages.contains(&package) {
                self.line(format!("%   \\usepackage{{{name}}}"));
            }
        }
        self.line("%");
        self.comment(&self.drawing.description);
    }

    fn has_areas(&self) -> bool {
        let layers = self.drawing.chart.plots().flat_map(|(_, plot)| plot.visible());
        layers.flat_map(Layer::primitives).any(|primitive| matches!(primitive, Primitive::Fill(..)))
    }

    fn line(&mut self, text: impl AsRef<str>) {
        self.body.extend([text.as_ref(), "\n"]);
    }

    /// Nothing in the text can end the comment.
    fn comment(&mut self, text: &str) {
        let is_gap = |c: char| c.is_control() || c.is_whitespace();
        let text = text.replace("^^", "^ ^");
        for line in filled(text.split(is_gap).filter(|word| !word.is_empty()), " ") {
            self.line(format!("% {line}"));
        }
    }

    fn text(&mut self, block: &Block) -> String {
        self.words.lines(&block.lines)
    }

    /// A point of the page, in TikZ's coordinates, which run up.
    fn at(&self, point: Point) -> String {
        format!("({},{})", length(point.x), length(self.drawing.scene.height - point.y))
    }

    /// The name of an opaque colour.
    fn colour(&mut self, colour: Colour) -> String {
        let is_numbered = |(name, _): &&(String, Colour)| name.starts_with("colour");
        let next = format!("colour{}", self.colours.iter().filter(is_numbered).count() + 1);
        self.named_colour(&next, colour)
    }

    /// Likewise. It gets this name unless it has one.
    fn named_colour(&mut self, name: &str, colour: Colour) -> String {
        match self.colours.iter().find(|known| known.1.rgb == colour.rgb) {
            Some((name, _)) => name.clone(),
            None => {
                self.colours.push((name.into(), colour));
                name.into()
            }
        }
    }

    /// The options that draw a line.
    fn pen(&mut self, stroke: &Stroke) -> String {
        let mut options =
            format!("{}, line width={}", self.colour(stroke.colour), length(stroke.width));
        for (index, &dash) in stroke.dashes.iter().enumerate() {
            options += if index == 0 { ", dash pattern=" } else { " " };
            options += &format!("{} {}", ["on", "off"][index % 2], length(dash));
        }
        options
    }
}

/// From points on the page.
fn length(points: f64) -> String {
    format!("{}pt", plain((points * TEX_POINTS_PER_POINT * 100.0).round() / 100.0))
}

/// Computer Modern comes in whole sizes only. Rounding down keeps a label within its room, as does
/// a space no wider than that of our own fonts. The document's line spacing is undone.
fn font(size: f64, leading: f64) -> String {
    let line = plain((size * leading * 10.0).round() / 10.0);
    format!(
        "\\linespread{{1}}\\fontsize{{{}}}{{{line}}}\\selectfont\\spaceskip 0.25em\\relax",
        (size + 0.1).floor()
    )
}

/// Items joined into lines that are short, if the items allow.
fn filled(items: impl IntoIterator<Item = impl AsRef<str>>, separator: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        let item = item.as_ref();
        match lines.last_mut().filter(|line| line.len() + item.len() < LINE_LENGTH) {
            Some(line) => line.extend([separator, item]),
            None => lines.push(item.into()),
        }
    }
    lines
}
