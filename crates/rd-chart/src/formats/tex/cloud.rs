//! Very many round markers. As pgfplots' marks, only a few thousand would fit in TeX's memory, so
//! each is a line of no length with round ends.

use super::setting::Setting;
use super::{Picture, filled, length};
use crate::geometry::Point;
use crate::{Dash, Ink, Marker};

/// TeX is slow on a long path, so each has this many lines of dots.
const LINES_IN_A_PATH: usize = 8;

/// Adds a dot to the path, from its x and y in points.
pub(super) const DOT: &str = r"\def\rddot(#1,#2){\pgfpathmoveto{\pgfqpoint{#1pt}{#2pt}}\pgfpathlineto{\pgfqpoint{#1pt}{#2pt}}}";

impl Picture<'_> {
    /// The code that draws a dot at each of these places, for inside an axis.
    pub(super) fn cloud(
        &mut self,
        setting: Setting,
        (ink, marker): (Ink, Marker),
        places: &[Point],
    ) -> String {
        let (corner, mut pen) =
            (setting.pane.rect.corners()[3], self.canvas.stroke(ink, Dash::Solid, 0.3));
        pen.width += 2.0 * marker.radius(self.canvas.em);
        let dots = places.iter().map(|at| {
            let [x, y] = [at.x - corner.x, corner.y - at.y].map(length);
            format!("\\rddot({},{})", x.trim_end_matches("pt"), y.trim_end_matches("pt"))
        });
        let lines = filled(dots, "");
        let paths =
            lines.chunks(LINES_IN_A_PATH).map(|lines| lines.join("%\n") + "\\pgfusepathqstroke\n");
        format!(
            "\\pgfplotsextra{{\\begin{{scope}}[{}, line cap=round]\n\
             \\pgftransformshift{{\\pgfplotspointrelaxisxy{{0}}{{0}}}}\n{}\\end{{scope}}}}",
            self.pen(&pen),
            String::from_iter(paths)
        )
    }
}
