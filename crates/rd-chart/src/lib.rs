//! A chart as a document, and its way to bytes.
//!
//! A [`Chart`] is [`Panel`]s. A panel is a [`Plot`], a [`Diagram`] or a [`Table`]. A plot is
//! [`Axis`]es and [`Layer`]s. A layer has an id, data, a [`Shape`] and a [`Look`]: it is one curve
//! on the page, one entry in the legend and one series in the CSV.
//!
//! A layer may also be a [`HeatMap`], or [the shading](Layer::shading) between two others. A plot may
//! have a second y axis ([`AxisId`]) and an [`Inset`].
//!
//! A [`Drawing`] lays a chart out on a [`Page`], choosing ranges, ticks, margins and the legend's
//! place, and encodes it in any [`Format`]. Text takes TeX mathematics between dollar signs.
//! Nothing here reads or writes a file, and the fonts are compiled in.
//!
//! ```
//! use rd_chart::{Axis, Chart, Drawing, Format, Layer, Look, Page, Plot};
//!
//! let squares = (0..=10).map(f64::from).map(|x| (x, x * x));
//! let layer = Layer::new("squares", Look::curve(0), squares).labelled("$y = x^2$");
//! let chart = Chart::new([Plot::new(Axis::new("$x$"), Axis::new("$y$"), vec![layer])]);
//! let csv = Drawing::new(chart, &Page::new(252.0, 8.0))?.encode(Format::Csv, 300)?;
//! assert!(csv.ends_with(b"a,squares,10,100\n"));
//! # Ok::<(), rd_chart::Error>(())
//! ```

mod chart;
mod colour;
mod colour_map;
mod drawing;
mod error;
mod formats;
mod geometry;
mod layout;
pub mod number;
mod page;
mod path;
mod prepare;
mod scale;
mod scene;
mod text;
mod theme;

pub use chart::{
    Axis, AxisId, Cell, Chart, Contours, Dash, Datum, Diagram, HeatMap, Hold, Ink, Inset, Layer,
    Look, Marker, Panel, Place, Placement, Plot, Region, Shape, Symbol, Table, Tag,
};
pub use colour::Colour;
pub use colour_map::ColourMap;
pub use drawing::Drawing;
pub use error::Error;
pub use formats::Format;
pub use page::{POINTS_PER_INCH, Page};
pub use prepare::Omission;
pub use text::{Label, Typeface};
pub use theme::{Background, Theme};
