use crate::Colour;

/// The CIE lightness of the darkest and the lightest grey. Both differ from a blank cell on a
/// white page.
const GREY_LIGHTNESS: [f64; 2] = [12.0, 92.0];

/// The colours of a heat map. Each grows steadily lighter with the value, so it can still be read
/// in a black-and-white print, and by a colour-blind reader.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColourMap {
    /// From purple through green to yellow.
    #[default]
    Viridis,
    /// From blue through grey to yellow.
    Cividis,
    /// From black through purple to cream.
    Magma,
    /// From black through red to yellow.
    Inferno,
    /// From dark to light grey. A greyscale theme uses it in place of any other.
    Grey,
}

impl ColourMap {
    /// The colour at a share of the way from the first to the last, or at the nearer end.
    pub(crate) fn at(self, share: f64) -> Colour {
        let share = share.clamp(0.0, 1.0);
        let gradient = match self {
            Self::Viridis => colorous::VIRIDIS,
            Self::Cividis => colorous::CIVIDIS,
            Self::Magma => colorous::MAGMA,
            Self::Inferno => colorous::INFERNO,
            Self::Grey => {
                let [darkest, lightest] = GREY_LIGHTNESS;
                let luminance = ((darkest + share * (lightest - darkest) + 16.0) / 116.0).powi(3);
                let level = 1.055 * luminance.powf(1.0 / 2.4) - 0.055;
                return Colour::grey((255.0 * level).round() as u8);
            }
        };
        Colour { rgb: gradient.eval_continuous(share).as_array(), opacity: 1.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::ColourMap::*;
    use super::*;

    #[test]
    fn every_map_grows_lighter_in_nearly_equal_steps() {
        for map in [Viridis, Cividis, Magma, Inferno, Grey] {
            let lightness = |step: u8| {
                let luminance = 0.05 * map.at(f64::from(step) / 8.0).contrast(Colour::BLACK) - 0.05;
                116.0 * luminance.max(0.008_856).cbrt() - 16.0
            };
            let mean = (lightness(8) - lightness(1)) / 7.0;
            assert!(lightness(0) < lightness(1) && mean > 8.0, "{map:?}");
            for step in 1..8 {
                let rise = lightness(step + 1) - lightness(step);
                assert!((rise / mean - 1.0).abs() < 0.25, "{map:?} at {step}: {rise}");
            }
        }
    }
}
