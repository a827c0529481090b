//! A figure's SVG as another renderer sees it.

use rd_plot::{Drawing, Figure, Format, Kind, Style, Value};
use usvg::{Node, Rect};

pub(crate) type Settings = Vec<(&'static str, Value)>;

pub(crate) fn figure(kind: &str, settings: Settings, style: Style) -> Figure {
    Figure::new(Kind::named(kind).unwrap(), settings, style).unwrap()
}

pub(crate) fn draw(kind: &str, settings: Settings) -> Drawing {
    figure(kind, settings, Style::default()).draw().unwrap()
}

pub(crate) fn text_of(drawing: &Drawing, format: Format) -> String {
    String::from_utf8(drawing.encode(format, 300).unwrap()).unwrap()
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
        let svg = text_of(drawing, Format::Svg);
        let tree = usvg::Tree::from_str(
            &svg,
            &usvg::Options { dpi: 72.0, ..Default::default() },
            &Default::default(),
        )
        .unwrap();
        let document = usvg::roxmltree::Document::parse(&svg).unwrap();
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
                "a shape is off the page: {case:?}"
            );
        }
    }
}
