//! A layer as one `\addplot`, or as a few if its line, markers and error bars have other points.

use std::f64::consts::SQRT_2;

use super::coordinates::{Position, Units, allowance, spread};
use super::setting::Setting;
use super::{Picture, filled, length};
use crate::geometry::Point;
use crate::layout::scale::positions;
use crate::layout::{Frame, NARROWEST_OUTLINED_BAR, marker_places, marks};
use crate::number::{plain, round};
use crate::{Colour, Dash, Ink, Layer, Marker, Plot, Shape, Symbol};

/// One `\addplot`.
pub(super) struct Addplot {
    pub(super) options: String,
    pairs: Vec<String>,
    is_closed: bool,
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

    pub(super) fn addplot(
        &mut self,
        Addplot { options, pairs, is_closed }: &Addplot,
        is_listed: bool,
    ) {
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
    pub(super) fn fill(&mut self, layer: &Layer) -> String {
        match layer.shape {
            Shape::Bars(_) => self.colour(marks::bar_paint(self.canvas, layer.look).0),
            _ => {
                let (ink, percent) = self.tint(layer);
                format!("{ink}!{percent}!paper")
            }
        }
    }

    /// An area's colour and its strength in percent.
    pub(super) fn tint(&mut self, layer: &Layer) -> (String, u8) {
        let opacity = if let Shape::Area(opacity) = layer.shape { opacity } else { 1.0 };
        let (theme, ink) = (self.canvas.theme, self.canvas.theme.colour(layer.look.ink));
        let percent = (100.0 * theme.shading(Colour { opacity, ..ink }).opacity).round();
        (self.colour(ink), percent as u8)
    }

    pub(super) fn strokes_and_fills(&mut self, setting: Setting, layer: &Layer) -> Vec<Addplot> {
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
}
