//! A figure's SVG as another renderer sees it.

use rd_plot::{Drawing, Edits, Figure, Format, Kind, Style, Value};
use usvg::{Node, Rect};

pub(crate) const BLUE: [u8; 3] = [0x00, 0x72, 0xb2];
pub(crate) const RED: [u8; 3] = [0xcc, 0x33, 0x11];

pub(crate) type Settings = Vec<(&'static str, Value)>;

pub(crate) fn figure(kind: &str, settings: Settings, style: Style) -> Figure {
    Figure::new(Kind::named(kind).unwrap(), settings, style).unwrap()
}

pub(crate) fn edited(kind: &str, settings: Settings, edits: Edits) -> Figure {
    Figure::edited(Kind::named(kind).unwrap(), settings, Style::default(), edits).unwrap()
}

pub(crate) fn draw(kind: &str, settings: Settings) -> Drawing {
    figure(kind, settings, Style::default()).draw().unwrap()
}

pub(crate) fn text_of(drawing: &Drawing, format: Format) -> String {
    String::from_utf8(drawing.encode(format, 300).unwrap()).unwrap()
}

/// A series of the CSV.
pub(crate) fn series(drawing: &Drawing, panel: &str, name: &str) -> Vec<(f64, f64)> {
    let csv = text_of(drawing, Format::Csv);
    assert!(csv.starts_with("panel,series,x,y\n"));
    let rows = csv
        .lines()
        .filter_map(|line| line.strip_prefix(&format!("{panel},{name},"))?.split_once(','));
    rows.map(|(x, y)| (x.parse().unwrap(), y.parse().unwrap())).collect()
}

/// All the text of a picture, with its lines joined again.
pub(crate) fn words(drawing: &Drawing) -> String {
    Vec::from_iter(Page::of(drawing).labels.into_iter().map(|label| label.text)).join(" ")
}

pub(crate) fn height_at(line: &[(f32, f32)], x: f32) -> f32 {
    let pair = line.windows(2).find(|pair| pair[0].0 <= x && x <= pair[1].0).unwrap();
    pair[0].1 + (x - pair[0].0) / (pair[1].0 - pair[0].0) * (pair[1].1 - pair[0].1)
}

pub(crate) fn list(numbers: &[f64]) -> Value {
    Value::List(numbers.to_vec())
}

pub(crate) fn text(text: &str) -> Value {
    Value::Text(text.into())
}

#[derive(Debug)]
pub(crate) struct Label {
    pub(crate) text: String,
    pub(crate) ink: Rect,
    /// In points.
    pub(crate) size: f32,
}

pub(crate) struct Page {
    pub(crate) bounds: Rect,
    pub(crate) labels: Vec<Label>,
    pub(crate) paths: Vec<usvg::Path>,
}

pub(crate) fn overlap(a: Rect, b: Rect) -> bool {
    a.left() < b.right() && b.left() < a.right() && a.top() < b.bottom() && b.top() < a.bottom()
}

pub(crate) fn holds(outer: Rect, inner: Rect) -> bool {
    let slack = 0.01;
    inner.left() >= outer.left() - slack
        && inner.right() <= outer.right() + slack
        && inner.top() >= outer.top() - slack
        && inner.bottom() <= outer.bottom() + slack
}

impl Page {
    pub(crate) fn of(drawing: &Drawing) -> Self {
        Self::of_svg(&drawing.encode(Format::Svg, 300).unwrap())
    }

    pub(crate) fn of_svg(svg: &[u8]) -> Self {
        let svg = str::from_utf8(svg).unwrap();
        let tree = usvg::Tree::from_str(
            svg,
            &usvg::Options { dpi: 72.0, ..Default::default() },
            &Default::default(),
        )
        .unwrap();
        let document = usvg::roxmltree::Document::parse(svg).unwrap();
        let sources: std::collections::HashMap<_, _> = document
            .descendants()
            .filter_map(|node| node.attribute("id").zip(node.attribute("aria-label")))
            .collect();
        let mut page = Self {
            bounds: tree.size().to_rect(0.0, 0.0).unwrap(),
            labels: Vec::new(),
            paths: Vec::new(),
        };
        let mut groups = vec![tree.root()];
        while let Some(group) = groups.pop() {
            for node in group.children() {
                match (node, sources.get(node.id())) {
                    (Node::Group(label), Some(text)) if label.has_children() => {
                        page.labels.push(Label {
                            text: text.to_string(),
                            ink: label.abs_bounding_box().unwrap(),
                            size: label.abs_transform().get_scale().0,
                        });
                    }
                    (Node::Group(inner), None) => groups.push(inner),
                    (Node::Path(path), _) => page.paths.push(*path.clone()),
                    _ => {}
                }
            }
        }
        page
    }

    pub(crate) fn shape(&self, id: &str) -> Option<Rect> {
        self.paths.iter().find(|path| path.id() == id).and_then(usvg::Path::abs_bounding_box)
    }

    /// The lines stroked in a colour, before the legend is drawn.
    pub(crate) fn lines(&self, [red, green, blue]: [u8; 3]) -> Vec<Vec<(f32, f32)>> {
        let paint = usvg::Paint::Color(usvg::Color::new_rgb(red, green, blue));
        let plotted = self.paths.iter().take_while(|path| path.id() != "legend");
        let lines = plotted.filter(|path| {
            path.fill().is_none() && path.stroke().is_some_and(|stroke| *stroke.paint() == paint)
        });
        lines
            .map(|path| path.data().points().iter().map(|point| (point.x, point.y)).collect())
            .collect()
    }

    /// The middle of the box of each small shape that is filled with a colour, before the legend.
    pub(crate) fn markers(&self, [red, green, blue]: [u8; 3]) -> Vec<(f32, f32)> {
        let paint = usvg::Paint::Color(usvg::Color::new_rgb(red, green, blue));
        let plotted = self.paths.iter().take_while(|path| path.id() != "legend");
        let filled = plotted.filter(|path| path.fill().is_some_and(|fill| *fill.paint() == paint));
        let boxes =
            filled.filter_map(usvg::Path::abs_bounding_box).filter(|rect| rect.width() < 9.0);
        boxes
            .map(|rect| (rect.left().midpoint(rect.right()), rect.top().midpoint(rect.bottom())))
            .collect()
    }

    /// The labels of the ticks under a frame, from the left.
    pub(crate) fn x_numbers(&self, frame: &str) -> Vec<String> {
        let bottom = self.shape(frame).unwrap().bottom();
        let is_number = |label: &&Label| (bottom + 1.0..bottom + 8.0).contains(&label.ink.top());
        let mut numbers: Vec<&Label> = self.labels.iter().filter(is_number).collect();
        numbers.sort_by(|a, b| a.ink.left().total_cmp(&b.ink.left()));
        numbers.into_iter().map(|label| label.text.clone()).collect()
    }

    /// How many lines of text are just this.
    pub(crate) fn count(&self, text: &str) -> usize {
        self.labels.iter().filter(|label| label.text == text).count()
    }

    /// What must hold for any parameters.
    pub(crate) fn check(&self, case: &dyn std::fmt::Debug) {
        self.check_down_to(7.0, case);
    }

    /// Likewise, where type may be as small as `least_size` points.
    pub(crate) fn check_down_to(&self, least_size: f32, case: &dyn std::fmt::Debug) {
        assert!(self.labels.len() >= 2, "{case:?}");
        let frames: Vec<Rect> =
            ('a'..='l').filter_map(|panel| self.shape(&format!("frame-{panel}"))).collect();
        for (index, label) in self.labels.iter().enumerate() {
            assert!(holds(self.bounds, label.ink), "{label:?} is off the page: {case:?}");
            assert!(label.size >= least_size - 0.010, "{label:?} is too small: {case:?}");
            assert!(
                !label.text.contains("NaN") && !label.text.contains("\\infty"),
                "{label:?}: {case:?}"
            );
            for other in &self.labels[..index] {
                assert!(!overlap(label.ink, other.ink), "{label:?} overlaps {other:?}: {case:?}");
            }
            for &edge in frames.iter().chain(&self.shape("legend")) {
                assert!(
                    holds(edge, label.ink) || !overlap(edge, label.ink),
                    "{label:?} crosses a border: {case:?}"
                );
            }
        }
        for path in &self.paths {
            assert!(
                holds(self.bounds, path.abs_bounding_box().unwrap()),
                "{:?} is off the page: {case:?}",
                path.data()
            );
        }
    }
}
