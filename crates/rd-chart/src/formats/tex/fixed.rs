//! A diagram as TikZ nodes, and a table as a `tabular`.

use super::{Picture, font, length};
use crate::geometry::Point;
use crate::layout::plan::{PlacedDiagram, PlacedTable};
use crate::{Cell, Dash, Diagram, Error, Table, Tag};

impl Picture<'_> {
    pub(super) fn diagram(
        &mut self,
        letter: char,
        diagram: &Diagram,
        placed: &PlacedDiagram,
    ) -> Result<(), Error> {
        self.line(self.tag_style());
        for (index, ((tag, _), &centre)) in diagram.nodes.iter().zip(&placed.centres).enumerate() {
            let ((options, text), at) = (self.tag(tag)?, self.at(centre));
            self.line(format!("\\node[{options}] ({letter}{index}) at {at} {{{text}}};"));
        }
        let (faint, width) = (self.canvas.theme.edge(), length(self.canvas.hairline().width));
        let faint = self.named_colour("edge", faint);
        let is_arrow =
            |[a, b]: [usize; 2]| [[a, b], [b, a]].iter().any(|ends| diagram.arrows.contains(ends));
        for &[a, b] in diagram.edges.iter().filter(|&&edge| !is_arrow(edge)) {
            self.line(format!(
                "\\draw[{faint}, line width={width}] ({letter}{a}) -- ({letter}{b});"
            ));
        }
        for (&[from, to], route) in diagram.arrows.iter().zip(&placed.routes) {
            let mut stroke = self.canvas.stroke(diagram.nodes[to].0.ink, Dash::Dashed, 0.75);
            stroke.dashes.iter_mut().for_each(|dash| *dash *= 0.7);
            let pen = self.pen(&stroke);
            let way = match bend(placed.centres[from], placed.centres[to], route) {
                0 => "--".into(),
                degrees => format!("to[bend left={degrees}]"),
            };
            self.line(format!("\\draw[-stealth, {pen}] ({letter}{from}) {way} ({letter}{to});"));
        }
        Ok(())
    }

    pub(super) fn table(&mut self, table: &Table, placed: &PlacedTable) -> Result<(), Error> {
        let (rect, small) = (placed.rect, self.canvas.small());
        self.line(self.tag_style());
        self.line(format!(
            "\\node[anchor=north west, inner sep=0pt, font={}] at {} {{%",
            font(small, placed.row_height / small),
            self.at(rect.corners()[0])
        ));
        self.line(format!(
            "  \\renewcommand{{\\arraystretch}}{{1}}\\setlength{{\\tabcolsep}}{{1pt}}%\n  \
             \\begin{{tabular*}}{{{}}}{{@{{\\extracolsep{{\\fill}}}}{}}}\n  \\hline",
            length(rect.width()),
            "c".repeat(table.rows[0].len())
        ));
        for (index, row) in table.rows.iter().enumerate() {
            let cells = row.iter().map(|cell| match cell {
                Cell::Text(text) => Ok(format!("{{{}}}", self.one_line(text)?)),
                Cell::Tag(tag) => self.tag(tag).map(|(options, text)| {
                    format!("\\tikz[baseline]\\node[{options}, anchor=base] {{{text}}};")
                }),
            });
            let cells = cells.collect::<Result<Vec<_>, Error>>()?.join(" & ");
            self.line(format!("  {cells} \\\\{}", if index == 0 { " \\hline" } else { "" }));
        }
        self.line("  \\hline\n  \\end{tabular*}};");
        Ok(())
    }

    fn tag_style(&self) -> String {
        let small = self.canvas.small();
        let [radius, side, height] = [0.45, 0.32, 1.15].map(|ems| length(ems * small));
        let edge = length(self.canvas.stroke(crate::Ink::Foreground, Dash::Solid, 0.6).width);
        format!(
            "\\tikzset{{tag/.style={{rounded corners={radius}, inner xsep={side}, inner ysep=0pt,\n  \
             minimum height={height}, line width={edge}}}}}"
        )
    }

    /// The options and the text of its node.
    fn tag(&mut self, tag: &Tag) -> Result<(String, String), Error> {
        let theme = self.canvas.theme;
        let fill = if tag.filled { theme.colour(tag.ink) } else { theme.background() };
        let [edge, fill, text] =
            [theme.colour(tag.ink), fill, fill.contrasting()].map(|c| self.colour(c));
        Ok((format!("tag, draw={edge}, fill={fill}, text={text}"), self.one_line(&tag.text)?))
    }

    fn one_line(&mut self, text: &str) -> Result<String, Error> {
        let block = self.canvas.small_text(&text.replace('\n', " "))?;
        Ok(self.text(&block))
    }
}

/// The angle to the left at which a parabola through `route` leaves `from`, in degrees.
fn bend(from: Point, to: Point, route: &[Point]) -> i32 {
    let span = from.distance(to);
    let leftward =
        |at: &Point| ((at.x - from.x) * (to.y - from.y) - (at.y - from.y) * (to.x - from.x)) / span;
    let furthest = route.iter().map(leftward).max_by(|a, b| a.abs().total_cmp(&b.abs()));
    (4.0 * furthest.unwrap_or(0.0) / span).atan().to_degrees().round() as i32
}
