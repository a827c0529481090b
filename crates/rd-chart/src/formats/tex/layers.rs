//! A layer as one `\addplot`, or as a few if its line, markers and error bars have other points.

use std::f64::consts::SQRT_2;

use super::coordinates::{allowance, is_cloud, spread};
use super::setting::Setting;
use super::{Picture, filled, length};
use crate::chart::{Primitive, Shading};
use crate::geometry::Point;
use crate::layout::{arrow_shafts, heat_map, is_outlined, marker_places, marks};
use crate::number::{plain, round};
use crate::{Colour, Dash, Ink, Layer, Look, Marker, Symbol};

/// The room that pgfplots gives the picture in an entry of a legend.
pub(super) const SAMPLE_BOX: &str = "(0cm,-0.1cm) rectangle (0.6cm,0.1cm)";

/// One `\addplot`.
pub(super) struct Addplot {
    pub(super) options: String,
    pub(super) pairs: Vec<String>,
    pub(super) form: Form,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    /// It can carry markers on its points.
    Line,
    Polygon,
    Other,
}

impl Picture<'_> {
    /// `index` counts the visible layers. Returns whether a plot now stands for it in the legend,
    /// as `is_listed` asks; none does if it is out of view.
    pub(super) fn layer(
        &mut self,
        setting: Setting,
        layer: &Layer,
        index: usize,
        is_listed: bool,
    ) -> bool {
        let (primitives, mut plots) = (layer.primitives(), Vec::new());
        let mut clouds = Vec::new();
        for primitive in &primitives {
            plots.extend(self.strokes_and_fills(setting, layer, primitive));
            plots.retain(|plot| !plot.pairs.is_empty());
            match marker_places(self.canvas, setting.pane, layer, primitive, index) {
                Some((marker, places)) if is_cloud(primitive) => {
                    let most = allowance(places.len(), setting.share);
                    clouds.push(self.cloud(
                        setting,
                        (layer.look.ink, marker),
                        &spread(places, most),
                    ));
                }
                Some(markers) => self.add_markers(&mut plots, setting, layer, markers),
                None => {}
            }
        }
        // They come last, since they join a line or markers with the same points.
        for primitive in &primitives {
            if let Primitive::ErrorBars(runs, along) = primitive {
                self.add_error_bars(&mut plots, setting, (layer.look.ink, *along), runs);
            }
        }
        // pgfplots' own picture of a plot shows no intervals, and no cloud.
        let is_listed = is_listed && !layer.has_intervals.contains(&true) && clouds.is_empty();
        for (place, plot) in plots.iter().enumerate() {
            self.addplot(plot, is_listed && place == 0);
        }
        clouds.into_iter().for_each(|cloud| self.line(cloud));
        is_listed && !plots.is_empty()
    }

    /// The options of a layer's picture in a legend.
    pub(super) fn sample(&mut self, layer: &Layer) -> String {
        if layer.has_intervals.contains(&true) {
            return self.sample_with_intervals(layer);
        }
        let look = layer.shown_look();
        let marker = look.marker.map(|marker| self.marker(look.ink, marker));
        let paints = layer.primitives().into_iter().filter_map(|it| self.paint(layer, &it));
        paints.chain(marker).collect::<Vec<_>>().join(", ")
    }

    pub(super) fn addplot(&mut self, Addplot { options, pairs, form }: &Addplot, is_listed: bool) {
        let forget = if is_listed { "" } else { ", forget plot" };
        let end = if *form == Form::Polygon { " -- cycle" } else { "" };
        let pairs = filled(pairs, " ").join("\n  ");
        self.line(format!("\\addplot[{options}{forget}] coordinates {{\n  {pairs}\n}}{end};"));
    }

    /// The options of a line or a fill. Markers and error bars are options of another plot.
    fn paint(&mut self, layer: &Layer, primitive: &Primitive) -> Option<String> {
        let look = layer.shown_look();
        let is_in_legend = !layer.label.is_empty() && !layer.has_intervals.contains(&true);
        let pen = self.canvas.line(look).map(|stroke| self.pen(&stroke));
        Some(match primitive {
            Primitive::Line(_) => pen.unwrap_or("only marks".into()),
            Primitive::Map(..) => self.pen(&heat_map::pen(self.canvas, look)),
            Primitive::Arrow(_) => {
                self.pen(&self.canvas.stroke(look.ink, Dash::Solid, 0.55)) + ", stealth-stealth"
            }
            Primitive::Fill(_, shading) => {
                let fill = self.tinted(look, *shading);
                match pen.filter(|_| shading.is_outlined) {
                    Some(pen) => format!("area legend, draw={pen}, fill={fill}"),
                    None if !is_in_legend => format!("draw=none, fill={fill}"),
                    // pgfplots' `area legend` would outline it.
                    None => format!(
                        "draw=none, fill={fill},\n  legend image code/.code={{\\fill[{fill}] {SAMPLE_BOX};}}"
                    ),
                }
            }
            Primitive::Bars(..) => {
                let edge = self.pen(&marks::bar_paint(self.canvas, look).1);
                format!("area legend, draw={edge}, fill={}", self.bar_colour(look))
            }
            Primitive::ErrorBars(..) | Primitive::Markers(..) | Primitive::MarkersAlong(..) => {
                return None;
            }
        })
    }

    pub(super) fn bar_colour(&mut self, look: Look) -> String {
        self.colour(marks::bar_paint(self.canvas, look).0)
    }

    /// The colour of a fill on the empty page.
    pub(super) fn tinted(&mut self, look: Look, shading: Shading) -> String {
        let (ink, percent) = self.tint(look, shading);
        format!("{ink}!{percent}!paper")
    }

    /// A fill's colour and its strength in percent.
    pub(super) fn tint(&mut self, look: Look, Shading { opacity, .. }: Shading) -> (String, u8) {
        let (theme, ink) = (self.canvas.theme, self.canvas.theme.colour(look.ink));
        let percent = (100.0 * theme.shading(Colour { opacity, ..ink }).opacity).round();
        (self.colour(ink), percent as u8)
    }

    pub(super) fn strokes_and_fills(
        &mut self,
        setting: Setting,
        layer: &Layer,
        primitive: &Primitive,
    ) -> Vec<Addplot> {
        let (look, Setting { pane, units, .. }) = (layer.shown_look(), setting);
        let Some(options) = self.paint(layer, primitive) else { return Vec::new() };
        let plot = |form, options, runs: &[_]| Addplot { options, pairs: units.pairs(runs), form };
        let polygons = |options: String, within| {
            let all = setting.polygons(primitive, within).into_iter();
            all.map(|corners| plot(Form::Polygon, options.clone(), &[corners])).collect()
        };
        match primitive {
            Primitive::Line(_) if look.line.is_none() => Vec::new(),
            Primitive::Line(runs) => vec![plot(Form::Line, options, &setting.lines(runs))],
            Primitive::Arrow(runs) => {
                let on_axes = |shaft: Vec<_>| shaft.into_iter().map(|end| pane.position_at(end));
                let shafts = arrow_shafts(self.canvas, pane, runs).into_iter().map(on_axes);
                vec![plot(Form::Other, options, &Vec::from_iter(shafts.map(Vec::from_iter)))]
            }
            Primitive::Fill(_, shading) if setting.is_translucent => {
                let (ink, percent) = self.tint(look, *shading);
                let opacity = f64::from(percent) / 100.0;
                polygons(format!("{options}, fill={ink}, fill opacity={opacity}"), pane.view())
            }
            // pgfplots does not clip what lies on another layer.
            Primitive::Fill(..) => polygons(options + ", on layer=axis background", pane.view()),
            Primitive::Bars(tops, width) => {
                let is_outlined = is_outlined(self.canvas, pane, *width);
                if let Some(tops) = setting.bar_tops(tops, *width).filter(|_| is_outlined) {
                    let options = format!("ybar, bar width={}, {options}", plain(round(*width, 7)));
                    return vec![plot(Form::Other, options, &[tops])];
                }
                polygons(options + if is_outlined { "" } else { ", draw=none" }, units.window())
            }
            Primitive::ErrorBars(..)
            | Primitive::Markers(..)
            | Primitive::MarkersAlong(..)
            | Primitive::Map(..) => Vec::new(),
        }
    }

    /// They join the line if it has the same points.
    fn add_markers(
        &mut self,
        plots: &mut Vec<Addplot>,
        Setting { pane, units, share, .. }: Setting,
        layer: &Layer,
        (marker, places): (Marker, Vec<Point>),
    ) {
        let pairs: Vec<String> =
            places.iter().map(|&at| units.pair(pane.position_at(at))).collect();
        let most = allowance(pairs.len(), share);
        let (pairs, options) = (spread(pairs, most), self.marker(layer.look.ink, marker));
        let is_its_own = layer
            .shown_look()
            .marker
            .is_some_and(|own| own.symbol == marker.symbol && own.filled == marker.filled);
        let line = plots.iter().position(|plot| plot.form == Form::Line).unwrap_or(0);
        match plots.get_mut(line) {
            _ if pairs.is_empty() => return,
            Some(line) if line.pairs == pairs && line.form == Form::Line => {
                line.options += &format!(", {options}");
                return;
            }
            Some(line) if is_its_own => {
                line.options += &format!(",\n  legend image post style={{{options}}}");
            }
            _ => {}
        }
        plots.push(Addplot { options: format!("only marks, {options}"), pairs, form: Form::Other });
    }

    pub(super) fn marker(&mut self, ink: Ink, marker: Marker) -> String {
        // Each is scaled to look as large as the circle.
        let (name, size, turn) = match marker.symbol {
            Symbol::Circle => ("*", 1.0, ""),
            Symbol::Square => ("square*", 1.2 / SQRT_2, ""),
            Symbol::Diamond => ("square*", 1.2 / SQRT_2, ", rotate=45"),
            Symbol::TriangleUp => ("triangle*", 1.3, ""),
            Symbol::TriangleDown => ("triangle*", 1.3, ", rotate=180"),
            Symbol::TriangleLeft => ("triangle*", 1.3, ", rotate=90"),
            Symbol::TriangleRight => ("triangle*", 1.3, ", rotate=-90"),
            Symbol::Pentagon => ("pentagon*", 1.15, ""),
            Symbol::Cross => ("x", SQRT_2, ""),
            Symbol::Plus => ("+", 1.3, ""),
        };
        let is_solid = marker.filled && ![Symbol::Cross, Symbol::Plus].contains(&marker.symbol);
        let edge =
            self.pen(&self.canvas.stroke(ink, Dash::Solid, if is_solid { 0.3 } else { 0.65 }));
        let fill =
            if is_solid { self.colour(self.canvas.theme.colour(ink)) } else { "paper".into() };
        let size = length(size * marker.radius(self.canvas.em));
        format!(
            "mark={name}, mark size={size},\n  mark options={{solid, draw={edge}, fill={fill}{turn}}}"
        )
    }
}
