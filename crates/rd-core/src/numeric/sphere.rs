//! The geometry of a block of n standard Gaussian samples: its norm, and caps on its spheres.

use std::f64::consts::{LN_2, PI};

use statrs::function::gamma::ln_gamma;

use super::concave::ln_chord_integral;
use super::special::{IncompleteBeta, gamma_tail};
use crate::numeric::log_space::{Chance, LN_ZERO};
use crate::numeric::univariate::crossing;

pub(crate) struct Spheres {
    pub(crate) n: f64,
    /// ln of the constant that divides the norm's density.
    ln_normaliser: f64,
    /// ln of the area of a disc through the centre of a sphere, over that of the sphere.
    ln_widest_disc: f64,
    /// The law of the squared sine of the angle between a random direction and a fixed one.
    squared_sine: IncompleteBeta,
}

impl Spheres {
    pub(crate) fn new(n: usize) -> Self {
        let n = n as f64;
        Self {
            n,
            ln_normaliser: (n / 2.0 - 1.0) * LN_2 + ln_gamma(n / 2.0),
            ln_widest_disc: ln_gamma(n / 2.0 + 1.0)
                - ln_gamma((n + 1.0) / 2.0)
                - (PI.sqrt() * n).ln(),
            // On a line there are no angles, and the value is not used.
            squared_sine: IncompleteBeta::new((n - 1.0).max(1.0) / 2.0, 0.5),
        }
    }

    /// The probability that the norm is above `r`.
    pub(crate) fn beyond(&self, r: f64) -> Chance {
        gamma_tail(self.n / 2.0, r * r / 2.0)
    }

    /// A norm beyond which the mass is more than `tail`, but only just.
    pub(crate) fn quantile(&self, tail: Chance) -> f64 {
        /// No quantile is further than this from √n: the tail there is under e^(−1200).
        const SPREAD: f64 = 50.0;
        let excess = |r: f64| match tail {
            Chance::Of(ln_tail) => self.beyond(r).ln() - ln_tail,
            Chance::Against(ln_head) => ln_head - self.beyond(r).complement().ln(),
        };
        let centre = self.n.sqrt();
        crossing(excess, (centre, 1.0), (0.0, centre + SPREAD), 1e-14 * centre).0
    }

    pub(crate) fn ln_density(&self, r: f64) -> f64 {
        let ln_power = if self.n == 1.0 { 0.0 } else { (self.n - 1.0) * r.ln() };
        ln_power - r * r / 2.0 - self.ln_normaliser
    }

    /// Lower and upper bounds on ln of the mass between two norms. ln of the density is concave,
    /// so it lies above its chord and below its tangent.
    pub(crate) fn ln_mass(&self, inner: f64, outer: f64) -> (f64, f64) {
        let (chord, tangent) =
            ([inner, outer].map(|r| self.ln_density(r)), self.ln_density_above(inner, outer));
        (ln_chord_integral(outer - inner, chord), ln_chord_integral(outer - inner, tangent))
    }

    /// The ends of a line that lies above ln of the density between two norms.
    pub(crate) fn ln_density_above(&self, inner: f64, outer: f64) -> [f64; 2] {
        let middle = f64::midpoint(inner, outer);
        let (height, rise) =
            (self.ln_density(middle), ((self.n - 1.0) / middle - middle) * (outer - middle));
        [height - rise, height + rise]
    }

    /// ln of the share of a sphere within an acute angle of a direction.
    pub(crate) fn ln_acute_cap(&self, squared_sine: f64, squared_cosine: f64) -> f64 {
        let twice = if self.n == 1.0 {
            0.0
        } else {
            self.squared_sine.at(squared_sine, squared_cosine).ln()
        };
        twice - LN_2
    }

    /// ln of the greatest share of the sphere of radius r ≥ ρ that any ball of radius ρ covers.
    pub(crate) fn ln_widest_cap(&self, r: f64, rho: f64) -> f64 {
        self.ln_acute_cap((rho / r).powi(2), (r - rho) * (r + rho) / (r * r))
    }

    /// A lower bound on [`Self::ln_cap`]: the area of the flat disc that spans the cap.
    pub(crate) fn ln_disc(&self, r: f64, t: f64, rho: f64) -> f64 {
        let (near, far) = ((r - t).abs(), r + t);
        if near > rho || far < rho {
            return LN_ZERO;
        }
        let squared_sine =
            (rho - near) * (rho + near) * (far - rho) * (far + rho) / (2.0 * r * t).powi(2);
        let ln_power =
            if self.n == 1.0 { 0.0 } else { (self.n - 1.0) / 2.0 * squared_sine.min(1.0).ln() };
        self.ln_widest_disc + ln_power
    }

    /// ln of the share of the sphere of radius r that is within ρ of a point of norm t.
    pub(crate) fn ln_cap(&self, r: f64, t: f64, rho: f64) -> f64 {
        let (near, far) = ((r - t).abs(), r + t);
        if far <= rho {
            return 0.0;
        }
        if near >= rho {
            return LN_ZERO;
        }
        // 1 − cos and 1 + cos of the cap's half-angle, by the law of cosines.
        let below = (rho - near) * (rho + near) / (2.0 * r * t);
        let above = (far - rho) * (far + rho) / (2.0 * r * t);
        let cosine = (above - below) / 2.0;
        let ln_acute = self.ln_acute_cap((below * above).min(1.0), cosine * cosine);
        if cosine >= 0.0 { ln_acute } else { Chance::Against(ln_acute).ln() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn caps_in_two_and_three_dimensions_are_arcs_and_zones() {
        for (r, t, rho) in [(2.0, 1.5, 1.0), (1.0, 0.5, 1.4), (1.0, 1.0, 0.01), (0.6, 0.8, 1.0)] {
            let cosine: f64 = (r * r + t * t - rho * rho) / (2.0 * r * t);
            let share = |n: usize| Spheres::new(n).ln_cap(r, t, rho).exp();
            assert!((share(2) - cosine.acos() / PI).abs() < 1e-12);
            let chord = (1.0 - cosine * cosine).sqrt() / PI;
            assert!((Spheres::new(2).ln_disc(r, t, rho).exp() - chord).abs() < 1e-12);
            assert!((share(3) - (1.0 - cosine) / 2.0).abs() < 1e-12);
        }
    }

    #[test]
    fn the_mass_of_a_shell_lies_between_its_bounds() {
        for (n, inner, outer) in [(1, 0.0, 0.5), (2, 0.0, 0.1), (10, 3.0, 3.2), (1000, 33.0, 33.1)]
        {
            let spheres = Spheres::new(n);
            let mass = spheres.beyond(inner).ln().exp() - spheres.beyond(outer).ln().exp();
            let (low, high) = spheres.ln_mass(inner, outer);
            assert!(low < mass.ln() && mass.ln() < high, "{n}");
        }
    }
}
