//! A layer as one `\addplot`, or as a few if its line, markers and error bars have other points.

use std::f64::consts::SQRT_2;

use super::coordinates::{Position, Units, allowance, outline, spread};
use super::{Picture, filled, length};
use crate::geometry::{OnAxes, Point, Rect};
use crate::layout::scale::positions;
use crate::layout::{Frame, NARROWEST_OUTLINED_BAR, lines, marker_places, marks};
use crate::number::{extent, plain, round};
use crate::{Colour, Dash, Ink, Layer, Marker, Plot, Shape, Symbol};

/// An area is blended with at most this many fills under it, from outlines of this many points.
const MOST_BLENDS: usize = 3;
const BLEND_POINTS: usize = 300;

/// One `\addplot`.
struct Addplot {
    options: String,
    pairs: Vec<String>,
    is_closed: bool,
}

/// One plot on its frame.
#[derive(Clone, Copy)]
struct Setting<'a> {
    plot: &'a Plot,
    frame: &'a Frame,
    units: Units,
    /// The share of a long layer's points that there is room for.
    share: f64,
}

impl Picture<'_> {
    /// `index` counts the visible layers. Returns whether a plot now stands for it in the legend,
    /// as `is_listed` asks; none does if it is out of view.
    pub(super) fn layer(
        &mut self,
        plot: &Plot,
        frame: &Frame,
        layer: &Layer,
        index: usize,
        is_listed: bool,
    ) -> bool {
        let setting = Setting { plot, frame, units: Units::new(frame), share: self.share };
        let mut plots = self.strokes_and_fills(setting, layer);
        plots.retain(|plot| !plot.pairs.is_empty());
        self.add_markers(&mut plots, setting, layer, index);
        self.add_error_bars(&mut plots, setting, layer);
        for (place, plot) in plots.iter().enumerate() {
            self.addplot(plot, is_listed && place == 0);
        }
        if matches!(layer.shape, Shape::Area(_)) {
            self.blend(setting, layer, index);
        }
        !plots.is_empty()
    }

    /// The options of a layer's picture in a legend.
    pub(super) fn sample(&mut self, layer: &Layer) -> String {
        let look = layer.shown_look();
        let marker = look.marker.map(|marker| self.marker(look.ink, marker));
        let options = [Some(self.paint(layer)), marker];
        options.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }

    fn addplot(&mut self, Addplot { options, pairs, is_closed }: &Addplot, is_listed: bool) {
        let forget = if is_listed { "" } else { ", forget plot" };
        let (pairs, end) =
            (filled(pairs, " ").join("\n  "), if *is_closed { " -- cycle" } else { "" });
        self.line(format!("\\addplot[{options}{forget}] coordinates {{\n  {pairs}\n}}{end};"));
    }

    /// The options of a layer's line or fill.
    fn paint(&mut self, layer: &Layer) -> String {
        let look = layer.shown_look();
        let pen = self.canvas.line(look).map(|stroke| self.pen(&stroke));
        match layer.shape {
            Shape::Curve | Shape::Level | Shape::Upright => pen.unwrap_or("only marks".into()),
            Shape::Arrow => {
                self.pen(&self.canvas.stroke(look.ink, Dash::Solid, 0.55)) + ", stealth-stealth"
            }
            Shape::Area(_) => {
                let edge = pen.map_or("draw=none".into(), |pen| format!("draw={pen}"));
                format!("area legend, {edge}, fill={}", self.fill(layer))
            }
            Shape::Bars(_) => {
                let edge = self.pen(&marks::bar_paint(self.canvas, look).1);
                format!("area legend, draw={edge}, fill={}", self.fill(layer))
            }
        }
    }

    /// The colour of an area or of bars, on the empty page.
    fn fill(&mut self, layer: &Layer) -> String {
        match layer.shape {
            Shape::Bars(_) => self.colour(marks::bar_paint(self.canvas, layer.look).0),
            _ => format!("{}!paper", self.tint(layer)),
        }
    }

    /// An area's colour and its strength, as xcolor mixes them.
    fn tint(&mut self, layer: &Layer) -> String {
        let opacity = if let Shape::Area(opacity) = layer.shape { opacity } else { 1.0 };
        let (theme, ink) = (self.canvas.theme, self.canvas.theme.colour(layer.look.ink));
        let percent = (100.0 * theme.shading(Colour { opacity, ..ink }).opacity).round();
        format!("{}!{percent}", self.colour(ink))
    }

    fn strokes_and_fills(&mut self, setting: Setting, layer: &Layer) -> Vec<Addplot> {
        let (options, units) = (self.paint(layer), setting.units);
        let open =
            |options, runs: &[_]| Addplot { options, pairs: units.pairs(runs), is_closed: false };
        let closed = |options, corners| Addplot { is_closed: true, ..open(options, &[corners]) };
        match layer.shape {
            Shape::Curve | Shape::Level | Shape::Upright if layer.shown_look().line.is_none() => {
                vec![]
            }
            Shape::Curve | Shape::Level | Shape::Upright => {
                vec![open(options, &setting.lines(layer))]
            }
            Shape::Arrow => vec![open(options, &self.shafts(setting, layer))],
            // pgfplots does not clip what lies on another layer.
            Shape::Area(_) => {
                let options = options + ", on layer=axis background";
                let areas = setting.polygons(layer, setting.frame.view()).into_iter();
                areas.map(|area| closed(options.clone(), area)).collect()
            }
            Shape::Bars(width) => {
                let on_page = width / setting.frame.view().width() * setting.frame.rect.width();
                let is_outlined = on_page > NARROWEST_OUTLINED_BAR.at(self.canvas.em);
                if let Some(tops) = setting.bar_tops(layer, width).filter(|_| is_outlined) {
                    let options = format!("ybar, bar width={}, {options}", plain(round(width, 7)));
                    return vec![open(options, &[tops])];
                }
                let options = options + if is_outlined { "" } else { ", draw=none" };
                let outlines = setting.polygons(layer, units.window()).into_iter();
                outlines.map(|all| closed(options.clone(), all)).collect()
            }
        }
    }

    fn shafts(
        &self,
        Setting { plot, frame, units, .. }: Setting,
        layer: &Layer,
    ) -> Vec<Vec<Position>> {
        let shafts = layer.drawn().iter().flat_map(|run| {
            let ends: Vec<Point> =
                positions(plot, run).into_iter().map(|at| frame.on_page(at)).collect();
            frame.rect.grown(0.01).clip_line(&marks::short_of_marker(self.canvas, &ends))
        });
        shafts.map(|shaft| shaft.into_iter().map(|end| units.position(end)).collect()).collect()
    }

    fn add_markers(
        &mut self,
        plots: &mut Vec<Addplot>,
        setting: Setting,
        layer: &Layer,
        index: usize,
    ) {
        let Setting { plot, frame, units, share } = setting;
        let places = marker_places(self.canvas, plot, frame, layer, index);
        for group in places.chunk_by(|a, b| a.0 == b.0) {
            let (marker, places) = (group[0].0, group.iter().flat_map(|(_, places)| places));
            let pairs: Vec<String> = places.map(|&at| units.pair(units.position(at))).collect();
            let most = allowance(pairs.len(), share);
            let (pairs, options) = (spread(pairs, most), self.marker(layer.look.ink, marker));
            let is_its_own = layer
                .shown_look()
                .marker
                .is_some_and(|own| own.symbol == marker.symbol && own.filled == marker.filled);
            match plots.first_mut() {
                _ if pairs.is_empty() => continue,
                Some(line) if line.pairs == pairs && layer.shape == Shape::Curve => {
                    line.options += &format!(", {options}");
                    continue;
                }
                Some(line) if is_its_own => {
                    line.options += &format!(",\n  legend image post style={{{options}}}");
                }
                _ => {}
            }
            plots.push(Addplot {
                options: format!("only marks, {options}"),
                pairs,
                is_closed: false,
            });
        }
    }

    fn marker(&mut self, ink: Ink, marker: Marker) -> String {
        // Each is scaled to look as large as the circle.
        let (name, size, turn) = match marker.symbol {
            Symbol::Circle => ("*", 1.0, ""),
            Symbol::Square => ("square*", 1.2 / SQRT_2, ""),
            Symbol::Diamond => ("square*", 1.2 / SQRT_2, ", rotate=45"),
            Symbol::TriangleUp => ("triangle*", 1.3, ""),
            Symbol::TriangleDown => ("triangle*", 1.3, ", rotate=180"),
            Symbol::Cross => ("x", SQRT_2, ""),
        };
        let is_solid = marker.filled && marker.symbol != Symbol::Cross;
        let edge =
            self.pen(&self.canvas.stroke(ink, Dash::Solid, if is_solid { 0.3 } else { 0.65 }));
        let fill =
            if is_solid { self.colour(self.canvas.theme.colour(ink)) } else { "paper".into() };
        let size = length(size * marks::radius(self.canvas, marker));
        format!(
            "mark={name}, mark size={size},\n  mark options={{solid, draw={edge}, fill={fill}{turn}}}"
        )
    }

    /// They join the plot that has the same points, if there is one.
    fn add_error_bars(&mut self, plots: &mut Vec<Addplot>, setting: Setting, layer: &Layer) {
        if !layer.has_error_bars() {
            return;
        }
        let Setting { plot, frame, units, share } = setting;
        let (window, view) = (units.window(), frame.view());
        let bars = layer.drawn().iter().flatten().filter_map(|&point| {
            let at = positions(plot, &[point])[0];
            let ends = positions(plot, &point.error_bar().unwrap_or([point; 2]));
            let [below, above] = [0, 1].map(|end| {
                let end = units.y.value(ends[end].y.clamp(window.y0, window.y1));
                // The lower end must stay above 0 on a log axis, whatever TeX's rounding.
                let end = if units.y.is_log() { end.max(1e-4 * units.y.value(at.y)) } else { end };
                plain(round((end - units.y.value(at.y)).abs(), 6))
            });
            let bar = if below == above {
                format!("+- (0,{above})")
            } else {
                format!("-= (0,{below}) += (0,{above})")
            };
            view.contains(at).then(|| (units.pair(at), bar))
        });
        let bars: Vec<_> = bars.collect();
        let most = allowance(bars.len(), share);
        let (pairs, bars): (Vec<_>, Vec<_>) = spread(bars, most).into_iter().unzip();
        if pairs.is_empty() {
            return;
        }
        let place = plots.iter().position(|plot| plot.pairs == pairs).unwrap_or_else(|| {
            plots.push(Addplot { options: "draw=none".into(), pairs, is_closed: false });
            plots.len() - 1
        });
        let pen = self.pen(&self.canvas.stroke(layer.look.ink, Dash::Solid, 0.5));
        let (plot, cap) = (&mut plots[place], length(0.2 * self.canvas.em));
        plot.options += &format!(
            ",\n  error bars/y dir=both, error bars/y explicit, error bars/error bar style={{solid, draw={pen}}},\n  \
             error bars/error mark options={{solid, rotate=90, mark size={cap}, draw={pen}}}"
        );
        plot.pairs.iter_mut().zip(bars).for_each(|(pair, bar)| *pair += &format!(" {bar}"));
    }

    /// Shades the earlier fills that an area overlaps, as a translucent one would.
    fn blend(&mut self, setting: Setting, area: &Layer, index: usize) {
        let (units, view) = (setting.units, setting.frame.view());
        let shape = |layer: &Layer| -> Vec<Vec<Position>> {
            let clipped = setting.polygons(layer, view).into_iter();
            let most = allowance(BLEND_POINTS, setting.share);
            clipped.filter(|all| all.len() > 2).map(|all| outline(all, most)).collect()
        };
        let path = |shape: &[Vec<Position>]| {
            shape.iter().map(|all| units.polygon(all)).collect::<String>()
        };
        let over = shape(area);
        let earlier: Vec<_> =
            setting.plot.visible().take(index).map(|layer| (layer, shape(layer))).collect();
        let touched: Vec<_> =
            earlier.iter().filter(|(_, under)| may_overlap(&over, under)).collect();
        for (layer, under) in &touched[touched.len().saturating_sub(MOST_BLENDS)..] {
            self.comment(&format!("Where {} lies over {}", area.id, layer.id));
            // A colour that is itself a mixture cannot be mixed again in one expression.
            let mixture = match layer.shape {
                Shape::Bars(_) => format!("{}!{}", self.tint(area), self.fill(layer)),
                _ => {
                    let fill = self.fill(layer);
                    let tint = self.tint(area);
                    let (ink, percent) = tint.split_once('!').unwrap_or_default();
                    format!("{fill}!{}!{ink}", 100 - percent.parse::<u8>().unwrap_or(0))
                }
            };
            let bars = match layer.shape {
                Shape::Bars(_) => self.strokes_and_fills(setting, layer),
                _ => Vec::new(),
            };
            let is_under_grid = bars.is_empty();
            self.line(if is_under_grid {
                "\\begin{pgfonlayer}{axis background}\\begin{scope}"
            } else {
                "\\begin{scope}"
            });
            self.line(format!("  \\clip{};", path(&over)));
            for mut plot in bars {
                plot.options += &format!(", fill={mixture}");
                self.addplot(&plot, false);
            }
            if is_under_grid {
                self.line(format!("  \\fill[{mixture}]{};", path(under)));
            }
            self.line(if is_under_grid { "\\end{scope}\\end{pgfonlayer}" } else { "\\end{scope}" });
        }
    }
}

/// Whether the boxes around two shapes overlap.
fn may_overlap(a: &[Vec<Position>], b: &[Vec<Position>]) -> bool {
    let around = |shape: &[Vec<Position>]| {
        let corners = || shape.iter().flatten();
        [extent(corners().map(|at| at.x)), extent(corners().map(|at| at.y))]
    };
    around(a).iter().zip(around(b)).all(|(a, b)| a.0 < b.1 && b.0 < a.1)
}

impl Setting<'_> {
    fn thinned(self, points: Vec<Position>) -> Vec<Position> {
        let most = (points.len() as f64 * self.share).ceil() as usize;
        outline(points, most.max(2))
    }

    fn lines(self, layer: &Layer) -> Vec<Vec<Position>> {
        let (window, all) = (self.units.window(), lines(self.plot, self.frame.view(), layer));
        let runs: Vec<_> = all.iter().flat_map(|line| window.clip_line(line)).collect();
        let count = |runs: &[Vec<Position>]| runs.iter().map(|run| run.len() + 1).sum::<usize>();
        let most = allowance(count(&runs), self.share);
        if count(&runs) <= most {
            return runs;
        }
        let runs: Vec<_> = runs.into_iter().map(|run| self.thinned(run)).collect();
        // Very many short stretches cannot be thinned one by one.
        let step = count(&runs).div_ceil(2 * most);
        runs.into_iter().step_by(step).collect()
    }

    /// The outlines of an area, or one around all the bars. Other layers have none.
    fn polygons(self, layer: &Layer, within: Rect<OnAxes>) -> Vec<Vec<Position>> {
        let polygons = match layer.shape {
            Shape::Area(_) => lines(self.plot, self.frame.view(), layer),
            Shape::Bars(width) => {
                let corners = layer.drawn().iter().flatten().flat_map(|top| {
                    let [left, right] =
                        [-0.5, 0.5].map(|side| self.plot.x.position(top.x + side * width));
                    let [foot, top] = [0.0, top.y].map(|y| self.plot.y.position(y));
                    let [a, b, c, d] = Rect::<OnAxes>::new(left, foot, right, top).corners();
                    [a, d, c, b]
                });
                vec![corners.collect()]
            }
            _ => Vec::new(),
        };
        let clipped = polygons.into_iter().map(|all| within.clip_polygon(&all));
        let thinned = |all: Vec<Position>| {
            let most = allowance(all.len(), self.share);
            outline(all, most)
        };
        clipped.map(thinned).collect()
    }

    /// The tops of the bars, if pgfplots' own bars will do: on plain axes.
    fn bar_tops(self, layer: &Layer, width: f64) -> Option<Vec<Position>> {
        let window = self.units.window();
        let is_plain =
            self.units.x.is_linear() && self.units.y.is_linear() && width < window.width();
        let tops =
            layer.drawn().iter().flatten().filter(|top| (window.x0..window.x1).contains(&top.x));
        let tops = tops.map(|top| Point::new(top.x, top.y.clamp(window.y0, window.y1)));
        is_plain.then(|| tops.collect())
    }
}
