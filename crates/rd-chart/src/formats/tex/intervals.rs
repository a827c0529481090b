//! Error bars, and the picture in a legend of a layer that has intervals.

use super::coordinates::{allowance, spread};
use super::layers::{Addplot, Form, SAMPLE_BOX};
use super::setting::Setting;
use super::{Picture, length};
use crate::chart::Primitive;
use crate::geometry::{OnAxes, Point};
use crate::layout::marks;
use crate::number::{plain, round};
use crate::{AxisId, Dash, Datum, Ink, Layer};

impl Picture<'_> {
    /// They join the plot that has the same points, if there is one.
    pub(super) fn add_error_bars(
        &mut self,
        plots: &mut Vec<Addplot>,
        Setting { pane, units, share, .. }: Setting,
        (ink, along): (Ink, AxisId),
        runs: &[Vec<Datum>],
    ) {
        let (window, is_level) = (units.window(), along == AxisId::X);
        let (name, unit) = if is_level { ('x', units.x) } else { ('y', units.y) };
        let value = |at: Point<OnAxes>| match is_level {
            true => unit.value(at.x.clamp(window.x0, window.x1)),
            false => unit.value(at.y.clamp(window.y0, window.y1)),
        };
        let bars = runs.iter().flatten().filter_map(|&point| {
            let at = Some(pane.position(point)).filter(|&at| pane.view().contains(at))?;
            let [lower, upper] = point.interval(along)?.map(|end| value(pane.position(end)));
            // The lower end must stay above 0 on a log axis, whatever TeX's rounding.
            let lower = if unit.is_log() { lower.max(1e-4 * value(at)) } else { lower };
            let [below, above] = [value(at) - lower, upper - value(at)].map(|reach| {
                let reach = plain(round(reach, 6));
                if is_level { format!("({reach},0)") } else { format!("(0,{reach})") }
            });
            let bar = if below == above {
                format!("+- {above}")
            } else {
                format!("-= {below} += {above}")
            };
            Some((units.pair(at), bar))
        });
        let bars: Vec<_> = bars.collect();
        let most = allowance(bars.len(), share);
        let (pairs, bars): (Vec<_>, Vec<_>) = spread(bars, most).into_iter().unzip();
        if pairs.is_empty() {
            return;
        }
        let place = plots.iter().position(|plot| plot.pairs == pairs).unwrap_or_else(|| {
            plots.push(Addplot { options: "draw=none".into(), pairs, form: Form::Other });
            plots.len() - 1
        });
        let pen = self.pen(&self.canvas.stroke(ink, Dash::Solid, 0.5));
        let (plot, cap) = (&mut plots[place], length(marks::HALF_CAP.at(self.canvas.em)));
        plot.options += &format!(
            ",\n  error bars/{name} dir=both, error bars/{name} explicit, error bars/error bar style={{solid, draw={pen}}},\n  \
             error bars/error mark options={{solid, rotate=90, mark size={cap}, draw={pen}}}"
        );
        plot.pairs.iter_mut().zip(bars).for_each(|(pair, bar)| *pair += &format!(" {bar}"));
    }

    /// The option that draws a layer's picture in a legend, as wide as pgfplots' own.
    pub(super) fn sample_with_intervals(&mut self, layer: &Layer) -> String {
        let (look, mut code) =
            (layer.shown_look(), vec![format!("\\path[draw=none, fill=none] {SAMPLE_BOX};")]);
        for primitive in layer.primitives() {
            if let Primitive::Fill(_, shading) = primitive {
                code.push(format!("\\fill[{}] {SAMPLE_BOX};", self.tinted(look, shading)));
            } else if let Primitive::ErrorBars(_, along) = primitive {
                let pen = self.pen(&self.canvas.stroke(look.ink, Dash::Solid, 0.5));
                let ([from, to], cap) =
                    (marks::sample_bar(self.canvas, along), marks::HALF_CAP.at(self.canvas.em));
                let (across, up) = if along == AxisId::X { (0.0, cap) } else { (cap, 0.0) };
                let caps = [from, to].map(|end| [end.moved(-across, -up), end.moved(across, up)]);
                let lines = [[from, to], caps[0], caps[1]].map(|ends| {
                    ends.map(|end| format!("({},{})", length(end.x), length(end.y))).join(" -- ")
                });
                code.push(format!("\\draw[{pen}, xshift=0.3cm] {};", lines.join(" ")));
            }
        }
        if let Some(stroke) = self.canvas.line(look) {
            code.push(format!("\\draw[{}] (0cm,0cm) -- (0.6cm,0cm);", self.pen(&stroke)));
        }
        if let Some(marker) = look.marker {
            let options = self.marker(look.ink, marks::for_legend(self.canvas, marker));
            code.push(format!("\\path[{options}] plot coordinates {{(0.3cm,0cm)}};"));
        }
        format!("legend image code/.code={{%\n  {}}}", code.join("%\n  "))
    }
}
