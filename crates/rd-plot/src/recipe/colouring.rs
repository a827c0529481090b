//! The keys that say how a heat map is coloured.

use rd_chart::{Axis, AxisId, ColourMap, Contours, HeatMap, Layer, Plot};

use super::Review;
use crate::parameters::{Field, choices};
use crate::{Domain, Error, Key, Value};

/// The id of a heat map's layer.
pub(crate) const Z: &str = "z";
pub(crate) const CONTOURS: &str = "contours";
const Z_RANGE: &str = "z_range";

/// The keys `contours`, `z_label`, `z_range`, `z_scale` and `colour_map`.
pub(crate) struct Colouring {
    contours: Option<Contours>,
    label: Option<String>,
    range: Option<Vec<f64>>,
    scale: Option<IsLog>,
    colour_map: Option<ColourMap>,
}

#[derive(Clone, Copy)]
struct IsLog(bool);

choices!(const SCALES: IsLog = {
    "linear" => IsLog(false),
    "log" => IsLog(true),
});

choices!(const COLOUR_MAPS: ColourMap = {
    "viridis" => ColourMap::Viridis,
    "cividis" => ColourMap::Cividis,
    "magma" => ColourMap::Magma,
    "inferno" => ColourMap::Inferno,
    "grey" => ColourMap::Grey,
});

impl Field for Contours {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        match values {
            [Some(Value::Switch(on))] => Some(Ok(if *on { Self::Round } else { Self::None })),
            [Some(Value::List(levels))] => Some(Ok(Self::At(levels.clone()))),
            _ => None,
        }
    }
}

impl Field for Colouring {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        let &[contours, label, range, scale, colour_map] = values else { return None };
        Some(Ok(Self {
            contours: Field::read(&[contours])?.ok()?,
            label: Field::read(&[label])?.ok()?,
            range: Field::read(&[range])?.ok()?,
            scale: Field::read(&[scale])?.ok()?,
            colour_map: Field::read(&[colour_map])?.ok()?,
        }))
    }
}

impl Colouring {
    pub(crate) fn keys() -> [Key; 5] {
        [
            (
                CONTOURS,
                "The values of z at which to draw labelled lines; true for round values",
                Domain::Levels,
            ),
            ("z_label", "The label of the colour bar: text with $math$", Domain::Label),
            (Z_RANGE, "The values at the bottom and the top of the colour bar", Domain::Interval),
            ("z_scale", "Whether the colour bar is linear or logarithmic", Domain::Choice(SCALES)),
            (
                "colour_map",
                "The colours of the cells; \"viridis\" by default",
                Domain::Choice(COLOUR_MAPS),
            ),
        ]
        .map(|(name, help, domain)| Key::new(name, help, domain))
    }

    /// `is_log` is whether the colour bar is logarithmic unless `z_scale` says otherwise.
    pub(crate) fn review(&self, is_log: bool, review: &mut Review) {
        let levels =
            if let Some(Contours::At(levels)) = &self.contours { &levels[..] } else { &[] };
        for (key, values) in [(Z_RANGE, self.range.as_deref().unwrap_or(&[])), (CONTOURS, levels)] {
            if self.is_log(is_log) && values.iter().any(|&value| value <= 0.0) {
                let message = "must be above 0, because the colour bar is logarithmic; or set `z_scale = \"linear\"`";
                review.refuse(key, message);
            }
        }
    }

    /// The plot of a heat map, with the id [`Z`]. `z` is its colour bar before these keys change it.
    pub(crate) fn plot(&self, [x, y, mut z]: [Axis; 3], map: HeatMap) -> Plot {
        z = z.clone().with_log(self.is_log(z.is_log()));
        if let Some(label) = &self.label {
            z = z.labelled(label);
        }
        if let Some(&[bottom, top]) = self.range.as_deref() {
            z = z.with_range(bottom, top);
        }
        let map = map
            .with_colour_map(self.colour_map.unwrap_or_default())
            .with_contours(self.contours.clone().unwrap_or_default());
        Plot::new(x, y, vec![Layer::heat_map(Z, map)]).with_axis(AxisId::Z, z)
    }

    fn is_log(&self, by_default: bool) -> bool {
        self.scale.map_or(by_default, |IsLog(is_log)| is_log)
    }
}
