//! A heat map and its colour bar. pgfplots' own `matrix plot` leaves seams between its cells and has
//! no blank ones, so the cells are drawn on the page, under the axis.

use super::coordinates::{Unit, spread};
use super::{Picture, TEX_POINTS_PER_POINT, filled, length};
use crate::geometry::Point;
use crate::layout::plan::PlacedContours;
use crate::layout::{ColourBar, Frame, Tile, heat_map};
use crate::number::{plain, round};
use crate::{Drawing, Plot};

/// The cells, and the points of contours, that pdfTeX has memory for in one figure.
const MOST_CELLS: usize = 10_000;
const MOST_CONTOUR_POINTS: usize = 8000;

/// Fills a tile, from its colour and its three x and three y in points.
const CELL: &str = r"\def\corner#1#2{\pgfpathlineto{\pgfqpoint{#1pt}{#2pt}}}
\def\cell#1(#2,#3,#4)(#5,#6,#7){\definecolor{cell}{HTML}{#1}\pgfsetfillcolor{cell}%
  \pgfpathmoveto{\pgfqpoint{#2pt}{#5pt}}\corner{#3}{#5}\corner{#4}{#6}\corner{#4}{#7}\corner{#2}{#7}\pgfusepathqfill}";

/// Every so many rows and columns are drawn, so that all the figure's heat maps fit in memory.
pub(super) fn stride(drawing: &Drawing) -> usize {
    let maps = drawing
        .chart
        .plots()
        .flat_map(|(_, plot)| [Some(plot), plot.enlarged()])
        .flatten()
        .filter_map(Plot::heat_map);
    let cells: usize = maps.map(|map| map.xs.len() * map.ys.len()).sum();
    (cells as f64 / MOST_CELLS as f64).sqrt().ceil().max(1.0) as usize
}

impl Picture<'_> {
    /// What lies under the axis of a plot that has heat maps.
    pub(super) fn heat_maps(&mut self, plot: &Plot, frame: &Frame) {
        let maps = plot.layers.iter().filter_map(|layer| Some((layer, layer.as_heat_map()?)));
        for (index, (layer, map)) in maps.enumerate().filter(|(_, it)| self.drawing.shows(it.0)) {
            self.comment(&layer.id);
            self.under_axes(frame.is_inset, |picture| {
                if index == 0 {
                    let (pane, stride) = (frame.pane(layer.y_axis), stride(picture.drawing));
                    picture.tiles(&heat_map::cells(
                        picture.canvas.theme,
                        map,
                        pane,
                        frame.z,
                        stride,
                    ));
                }
                let all = picture.drawing.plan.contours.iter();
                all.filter(|placed| placed.frame == frame.rect && placed.layer == layer.id)
                    .for_each(|placed| picture.contours(placed));
            });
        }
    }

    pub(super) fn colour_bar(&mut self, ColourBar { shape, ruler }: &ColourBar) {
        let (theme, em) = (self.canvas.theme, self.canvas.em);
        self.line("% The colour bar");
        self.under_axes(false, |picture| {
            for (corners, colour) in shape.pointed_ends(theme) {
                let (colour, path) = (picture.colour(colour), picture.path(&corners));
                picture.line(format!("\\fill[{colour}] {path} -- cycle;"));
            }
            picture.tiles(&shape.stripes(theme));
        });
        let (pen, path) = (self.pen(&self.canvas.hairline()), self.path(&shape.outline()));
        self.line(format!("\\draw[{pen}] {path} -- cycle;"));
        let [major, minor, gap] = [0.21, 0.11, 0.14].map(|ems| length(ems * em));
        let mut options = vec![
            self.placed(shape.rect),
            "grid=none, axis line style={draw=none}, xmin=0, xmax=1, xtick=\\empty".into(),
            format!(
                "ytick pos=right, yticklabel pos=right, ytick align=outside, yticklabel shift={gap}"
            ),
            format!("major tick length={major}, minor tick length={minor}"),
        ];
        options.extend(self.ruler('y', ruler, Unit::new(ruler.scale), 0.5));
        self.line(format!("\\begin{{axis}}[\n  {},\n]\n\\end{{axis}}", options.join(",\n  ")));
    }

    /// In a picture with layers, what `write` draws goes on the lowest, unless it is in an inset.
    fn under_axes(&mut self, is_in_inset: bool, write: impl FnOnce(&mut Self)) {
        let (name, layer) = if self.has_areas() && !is_in_inset {
            ("pgfonlayer", "{axis background}")
        } else {
            ("scope", "")
        };
        self.line(format!("\\begin{{{name}}}{layer}"));
        write(self);
        self.line(format!("\\end{{{name}}}"));
    }

    fn tiles(&mut self, tiles: &[Tile]) {
        let height = self.drawing.scene.height;
        let cells = tiles.iter().map(|Tile { xs, ys, colour }| {
            let [xs, ys] = [*xs, ys.map(|y| height - y)].map(|sides| {
                sides.map(|at| plain((at * TEX_POINTS_PER_POINT * 100.0).round() / 100.0)).join(",")
            });
            let [red, green, blue] = colour.rgb;
            format!("\\cell {red:02X}{green:02X}{blue:02X}({xs})({ys})")
        });
        self.line(format!("\\begin{{pgfscope}}\n{CELL}"));
        filled(cells, "").into_iter().for_each(|line| self.line(line));
        self.line("\\end{pgfscope}");
    }

    fn contours(&mut self, placed: &PlacedContours) {
        let all = self.drawing.plan.contours.iter().flat_map(|placed| &placed.lines);
        let step = all.map(|(line, _)| line.len()).sum::<usize>().div_ceil(MOST_CONTOUR_POINTS);
        for (line, pen) in placed.lines.iter().filter(|(line, _)| line.len() > 2 * (step - 1)) {
            let mut points = spread(line.clone(), line.len().div_ceil(step));
            points.extend(line.last().filter(|&last| points.last() != Some(last)));
            let (pen, path) = (self.pen(pen), self.path(&points));
            self.line(format!("\\draw[{pen}] {path};"));
        }
        for label in &placed.labels {
            let (colour, at) = (self.colour(label.colour), self.at(label.centre));
            let (turn, text) = (round(-label.angle.to_degrees(), 3), self.tick_label(&label.text));
            self.line(format!("\\node[{colour}, rotate={turn:.1}] at {at} {{{text}}};"));
        }
    }

    fn path(&self, points: &[Point]) -> String {
        filled(points.iter().map(|&point| self.at(point)), " -- ").join(" --\n  ")
    }
}
