//! The figures of finite-block-length rate-distortion theory, as bytes.
//!
//! A [`Kind`] lists its [`Key`]s. Given [`Value`]s for them it makes a checked [`Figure`], which
//! computes its series and lays them out as a [`Drawing`], which is encoded in any [`Format`].
//! [`Edits`] restyle its series, add [`Data`] and marks, and combine it with other figures.
//! Nothing here reads or writes a file, and the fonts are compiled in.
//!
//! ```
//! use rd_plot::{Figure, Format, Kind, Style, Value};
//!
//! let kind = Kind::named("rate_distortion_curves").unwrap();
//! let figure = Figure::new(kind, [("p", Value::List(vec![0.1, 0.4]))], Style::default()).unwrap();
//! let pdf = figure.draw()?.encode(Format::Pdf, 300)?;
//! assert!(pdf.starts_with(b"%PDF"));
//! # Ok::<(), rd_plot::Error>(())
//! ```

mod compose;
mod drawing;
mod edit;
mod error;
mod figure;
mod formula;
mod kind;
mod kinds;
pub mod number;
mod parameters;
mod recipe;
mod style;
mod theory;

pub use drawing::Drawing;
pub use edit::{Data, Row};
pub use error::{Error, Mistake};
pub use figure::{Cache, Edits, Figure};
pub use formula::{Formula, FormulaError};
pub use kind::Kind;
pub use parameters::{Count, Domain, Key, Range, Source, Spacing, Value};
pub use rd_chart::{Background, Colour, Format, Theme, Typeface};
pub use style::{Preset, Style};

/// The name that [`Mistake`] had in the first releases.
pub type Problem = Mistake;
