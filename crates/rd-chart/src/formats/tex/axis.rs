//! A plot as an `axis` environment, with its ticks, labels and legend.

use super::coordinates::{Unit, Units};
use super::layers::SAMPLE_BOX;
use super::setting::Setting;
use super::{Picture, filled, length};
use crate::geometry::{Em, Rect};
use crate::layout::plan::PlacedLegend;
use crate::layout::{Block, Frame, Ruler, inset};
use crate::number::{plain, round};
use crate::{AxisId, Ink, Layer, Plot};

impl<'a> Picture<'a> {
    /// What all the axes have in common.
    pub(super) fn axis_style(&mut self) -> String {
        let (theme, hairline) = (self.canvas.theme, self.canvas.hairline().width);
        let ems = |ems: f64| length(Em(ems).at(self.canvas.em));
        let [thin, tick, minor_tick, gap, small_gap] =
            [length(hairline), ems(0.35), ems(0.18), ems(0.35), ems(0.2)];
        let (wide_gap, row) = (ems(0.5), length(1.25 * self.canvas.small()));
        let grid = theme.grid().map_or("grid=none".into(), |colour| {
            let (name, width) = (self.named_colour("gridline", colour), length(0.7 * hairline));
            format!("grid=major, grid style={{{name}, line width={width}}}")
        });
        let border = self.named_colour("border", theme.border());
        // Shaded areas are opaque, so they go on a layer under the grid.
        let layers = if self.has_areas() { ", set layers" } else { "" };
        format!(
            "\\pgfplotsset{{
  compat=1.16{layers},
  panel/.style={{
    scale only axis, anchor=south west, scaled ticks=false, unbounded coords=jump,
    axis line style={{ink, line width={thin}}}, tick style={{ink, line width={thin}}},
    major tick length={tick}, minor tick length={minor_tick},
    {grid},
    tick label style={{inner sep=0pt}}, xticklabel shift={wide_gap}, yticklabel shift={gap},
    label style={{large type, text block}}, label shift={small_gap},
    every axis title/.style={{text block, at={{(0.5,1)}}, anchor=south, yshift={gap}}},
    legend cell align=left,
    legend style={{draw={border}, line width={thin}, fill=paper, inner sep={small_gap},
      /tikz/every even column/.append style={{column sep={gap}}},
      nodes={{align=left, minimum height={row}, inner ysep=0.5pt, inner xsep={gap}, text depth=}}}},
  }},
}}"
        )
    }

    /// One environment for each y axis. The last has the legend, so that nothing lies over it.
    pub(super) fn plot(&mut self, plot: &Plot, frame: &Frame) {
        let (rect, legend) = (frame.rect, self.legend_of(frame).filter(|_| !frame.is_inset));
        let (units, mut options) = (Units::new(frame.pane(AxisId::Y)), vec![self.placed(rect)]);
        self.heat_maps(plot, frame);
        frame.bar.iter().for_each(|bar| self.colour_bar(bar));
        options.extend((plot.uses(AxisId::Z) || frame.is_inset).then(|| "grid=none".into()));
        if !frame.heading.lines.is_empty() {
            options.push(format!("title={{{}}}", self.text(&frame.heading)));
            let shift = frame.heading_at - rect.centre().x;
            options.extend(
                (shift.abs() > 1.0).then(|| format!("title style={{xshift={}}}", length(shift))),
            );
        }
        let across = (frame.x.label_at.x - rect.x0) / rect.width();
        options.extend(self.ruler('x', &frame.x, units.x, across));
        let up = (rect.y1 - frame.y.label_at.y) / rect.height();
        options.extend(self.ruler('y', &frame.y, units.y, up));
        let Some(right) = &frame.right else {
            return self.environment(plot, frame, AxisId::Y, options, legend);
        };
        options.push("ytick pos=left".into());
        self.environment(plot, frame, AxisId::Y, options, None);

        self.line("% The right axis");
        let mut options =
            vec![self.placed(rect), "grid=none, ytick pos=right, yticklabel pos=right".into()];
        options.extend(range('x', units.x));
        options.push("xtick=\\empty".into());
        options.extend(self.ruler('y', right, Unit::new(right.scale), 0.5));
        self.environment(plot, frame, AxisId::Right, options, legend);
    }

    /// A plot's inset, if it has one. All of it lies on the main layer, over the plot.
    pub(super) fn inset(&mut self, plot: &Plot, frame: &Frame) {
        let Some((enlarged, placed)) = plot.enlarged().zip(frame.inset.as_deref()) else { return };
        let [region, backing] = [placed.region, placed.backing].map(|rect| {
            format!("{} rectangle {}", self.at(rect.corners()[3]), self.at(rect.corners()[1]))
        });
        let pen = self.pen(&inset::pen(self.canvas));
        self.line(format!("% The inset\n\\draw[{pen}] {region};\n\\fill[paper] {backing};"));
        for [from, to] in &placed.ties {
            self.line(format!("\\draw[{pen}] {} -- {};", self.at(*from), self.at(*to)));
        }
        self.line("\\begin{scope}\\pgfplotsset{set layers=none}");
        self.plot(enlarged, &placed.frame);
        self.line("\\end{scope}");
    }

    /// The options that give an axis its box.
    pub(super) fn placed(&self, rect: Rect) -> String {
        let [width, height] = [rect.width(), rect.height()].map(length);
        format!("panel, at={{{}}}, width={width}, height={height}", self.at(rect.corners()[3]))
    }

    /// The layers that are measured on one y axis.
    fn environment(
        &mut self,
        plot: &Plot,
        frame: &Frame,
        y_axis: AxisId,
        mut options: Vec<String>,
        legend: Option<&PlacedLegend>,
    ) {
        let pane = frame.pane(y_axis);
        let setting @ Setting { units, .. } = Setting {
            pane,
            units: Units::new(pane),
            share: self.share,
            is_translucent: plot.uses(AxisId::Z) || frame.is_inset,
        };
        options.extend(legend.map(|legend| legend_options(legend, frame.rect)));
        for (name, unit) in [('x', units.x), ('y', units.y)] {
            if unit.is_rescaled {
                self.line(format!(
                    "% TeX cannot compute with these {name}, so each is a share of the axis."
                ));
            }
        }
        self.line(format!("\\begin{{axis}}[\n  {},\n]", options.join(",\n  ")));
        let is_here = |layer: &Layer| layer.y_axis == y_axis && self.drawing.shows(layer);
        let layers = plot.visible().enumerate().filter(|(_, layer)| is_here(layer));
        let layers: Vec<_> = layers.collect();
        self.layers_and_legend(setting, &layers, legend.map_or(&[], |legend| &legend.entries));
        // pgfplots would fill a hole in the last column with the first entry of the next row.
        let holes = legend
            .map_or(0, |it| it.entries.len().next_multiple_of(it.rows.max(1)) - it.entries.len());
        for _ in 1..holes {
            self.line("\\addlegendimage{empty legend}\\addlegendentry{}");
        }
        self.line("\\end{axis}");
    }

    /// The options of one axis. Its label stands at `middle` of the way along it.
    pub(super) fn ruler(
        &mut self,
        name: char,
        ruler: &Ruler,
        unit: Unit,
        middle: f64,
    ) -> Vec<String> {
        let (scale, mut options) = (ruler.scale, range(name, unit));
        if ruler.ink != Ink::Foreground {
            let colour = self.colour(self.canvas.theme.legible(ruler.ink));
            options.push(format!(
                "{name}ticklabel style={{{colour}}}, {name}label style={{{colour}}}"
            ));
        }

        let list = |items: Vec<String>| match items.is_empty() {
            true => "\\empty".into(),
            false => format!("{{{}}}", filled(items, ",").join(",\n    ")),
        };
        let ticks = &ruler.ticks;
        let major = ticks.major.iter().map(|tick| unit.number(tick.0));
        options.push(format!("{name}tick={}", list(major.collect())));
        if !ticks.minor.is_empty() {
            let minor = ticks.minor.iter().map(|&at| unit.number(at));
            options.push(format!("minor {name}tick={}", list(minor.collect())));
        }
        if ticks.are_named {
            options.push(format!(
                "typeset ticklabels with strut, {name}ticklabel style={{align=center}}"
            ));
        }
        let numbers = ticks.major.iter().filter(|_| ruler.has_numbers);
        let numbers = numbers.map(|(_, number)| self.tick_label(number)).collect();
        options.push(format!("{name}ticklabels={}", list(numbers)));

        if !ruler.label.lines.is_empty() {
            options.push(format!("{name}label={{{}}}", self.text(&ruler.label)));
            // It also serves the panels beside it.
            if (middle - 0.5).abs() > 0.01 {
                let middle = round(if scale.reversed { 1.0 - middle } else { middle }, 3);
                options.push(format!("{name}label style={{at={{(ticklabel cs:{middle})}}}}"));
            }
        }
        options
    }

    pub(super) fn tick_label(&mut self, number: &Block) -> String {
        let source = number.lines.first().map_or("", |line| &line.source).replace('−', "-");
        let is_decimal = number.lines.len() == 1
            && source.parse::<f64>().is_ok()
            && !source.contains(char::is_alphabetic);
        if is_decimal {
            format!("${source}$")
        } else if source.contains("\\to") || number.lines.len() > 1 {
            // pgfplots reads its list of labels as it does a legend's entry.
            format!("{{{{}}{}}}", self.words.legend_entry(&number.lines))
        } else {
            format!("{{{}}}", self.text(number))
        }
    }

    /// The legend that lies in this frame. The last frame also has the one under the panels.
    fn legend_of(&self, frame: &Frame) -> Option<&'a PlacedLegend> {
        let frames = &self.drawing.frames;
        self.drawing.plan.legends.iter().find(|legend| {
            let host = frames.iter().find(|frame| frame.rect.contains(legend.rect.centre()));
            host.or(frames.last()).is_some_and(|host| host.letter == frame.letter)
        })
    }

    /// Each entry follows its plot, if the legend lists just layers of this panel and in order.
    /// Each layer comes with its place among the plot's visible layers.
    fn layers_and_legend(
        &mut self,
        setting: Setting,
        layers: &[(usize, &Layer)],
        entries: &[(Layer, Block)],
    ) {
        let is_for = |entry: &Layer, layer: &Layer| {
            (&entry.id, &entry.label, entry.look) == (&layer.id, &layer.label, layer.look)
        };
        let mut rest = layers.iter();
        let follows = entries.iter().all(|(entry, _)| rest.any(|(_, layer)| is_for(entry, layer)));
        let mut pending = entries.iter().peekable();
        let mut earlier = Vec::new();
        for &(index, layer) in layers {
            let entry = pending.next_if(|(entry, _)| follows && is_for(entry, layer));
            self.comment(&layer.id);
            let is_listed = self.layer(setting, layer, index, entry.is_some());
            self.blend(setting, layer, &earlier);
            earlier.push(layer);
            if let Some((_, text)) = entry {
                self.legend_entry((!is_listed).then_some(layer), text);
            }
        }
        pending.for_each(|(layer, text)| self.legend_entry(Some(layer), text));
    }

    /// `unplotted` is its layer, unless a plot just before stands for it.
    fn legend_entry(&mut self, unplotted: Option<&Layer>, text: &Block) {
        // A hidden layer keeps its row, so that the others stay where they are.
        let is_hidden = unplotted.is_some_and(|layer| !self.drawing.shows(layer));
        if let Some(layer) = unplotted {
            let blank = || {
                format!("legend image code/.code={{\\path[draw=none, fill=none] {SAMPLE_BOX};}}")
            };
            let sample = if is_hidden { blank() } else { self.sample(layer) };
            self.line(format!("\\addlegendimage{{{sample}}}"));
        }
        let text = self.words.legend_entry(&text.lines);
        let options = if is_hidden { "[text opacity=0]" } else { "" };
        self.line(format!("\\addlegendentry{options}{{{text}}}"));
    }
}

/// The options that give an axis its scale and its ends.
fn range(name: char, unit: Unit) -> Vec<String> {
    let mode = if unit.is_log() { format!("{name}mode=log, ") } else { String::new() };
    let [low, high] = [unit.scale.low, unit.scale.high].map(|end| unit.number(end));
    let direction = unit.scale.reversed.then(|| format!("{name} dir=reverse"));
    [format!("{mode}{name}min={low}, {name}max={high}")].into_iter().chain(direction).collect()
}

/// The legend is held by the side or corner that is nearest the frame's, so that wider type grows
/// into the frame.
fn legend_options(legend: &PlacedLegend, frame: Rect) -> String {
    let (rect, centre) = (legend.rect, legend.rect.centre());
    let (anchor, x, y) = match (centre.x < frame.centre().x, centre.y < frame.centre().y) {
        _ if !frame.contains(centre) => ("north", centre.x, rect.y0),
        (true, true) => ("north west", rect.x0, rect.y0),
        (false, true) => ("north east", rect.x1, rect.y0),
        (true, false) => ("south west", rect.x0, rect.y1),
        (false, false) => ("south east", rect.x1, rect.y1),
    };
    let [x, y] = [(x - frame.x0) / frame.width(), (frame.y1 - y) / frame.height()]
        .map(|share| plain((share * 1000.0).round() / 1000.0));
    let columns = match legend.rows {
        rows if rows == legend.entries.len() => String::new(),
        1 => ", legend columns=-1".into(),
        // In a transposed legend, `legend columns` counts the rows.
        rows => format!(", transpose legend, legend columns={rows}"),
    };
    format!("legend style={{at={{({x},{y})}}, anchor={anchor}}}{columns}")
}
