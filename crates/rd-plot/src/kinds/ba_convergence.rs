use rd_chart::{Axis, Layer, Look, Panel, Plot};
use rd_core::Slope;

use crate::number::{equation, parameter, plain};
use crate::parameters::parameters;
use crate::recipe::axes::Measure;
use crate::recipe::{Outline, Recipe, Review, Sketch, Title, axes, keys, numbered};
use crate::theory::model::Model;
use crate::{Domain, Error, Key, Kind, Value};

/// Below this a distance is rounding.
const FLOOR: f64 = 1e-14;

pub(super) const KIND: Kind = Kind::new::<BaConvergence>(
    "ba_convergence",
    "The rate after each step of Blahut-Arimoto, and its distance from the limit",
);

parameters! {
    struct BaConvergence {
        model: Model = [keys::p(), keys::source()],
        slopes: Vec<f64> =
            Key::new("slope", "The slope s, in nats", keys::SLOPE).curves(&[2.0, 5.0, 10.0, 20.0]),
        iterations: usize =
            Key::new("iterations", "The most steps to draw", Domain::Whole(1, 10_000))
                .or(Value::Number(60.0)),
    }
}

/// The rate after each step at one slope, and the rate that they near.
struct Run {
    rates: Vec<f64>,
    limit: f64,
}

fn id(slope: f64) -> String {
    format!("s={}", plain(slope))
}

impl BaConvergence {
    /// All have the same number of steps: as many as the slowest needs to reach the floor.
    fn runs(&self) -> Result<Vec<Run>, Error> {
        let source = self.model.finite()?;
        let (mut runs, mut iterates) = (Vec::new(), Vec::new());
        for &nats in &self.slopes {
            let slope = Slope::from_nats(nats)?;
            runs.push(Run { rates: Vec::new(), limit: self.model.rate_at_slope(slope)? });
            iterates.push(source.blahut_arimoto(slope));
        }
        for step in 0..self.iterations {
            for (run, iterates) in runs.iter_mut().zip(&mut iterates) {
                run.rates.extend(iterates.next().map(|iterate| iterate.rate));
            }
            if runs.iter().all(|run| (run.rates[step] - run.limit).abs() <= FLOOR) {
                break;
            }
        }
        Ok(runs)
    }
}

impl Recipe for BaConvergence {
    fn review(&self, _: &mut Review) -> Result<(), Error> {
        self.model.finite().map(drop)
    }

    fn outline(&self) -> Vec<Outline> {
        let (step, distance) =
            (Measure::new("the step"), Measure::new("the distance from the limit"));
        let panel = |y| Outline::plot([step, y], self.slopes.iter().map(|&slope| id(slope)));
        vec![panel(axes::RATE), panel(distance.log())]
    }

    fn results(&self) -> Vec<String> {
        [vec!["steps".into()], numbered(&["limit"], 1..=self.slopes.len())].concat()
    }

    fn sketch(&self) -> Result<Sketch, Error> {
        let runs = self.runs()?;
        let steps = runs[0].rates.len();
        // Steep slopes have nearly the same rate, so the curves take turns at being marked.
        let turns = if steps > 2 * runs.len() { runs.len() } else { 1 };
        let (mut rates, mut distances) = (Vec::new(), Vec::new());
        let mut results = vec![("steps".to_owned(), steps as f64)];
        for (index, (&slope, run)) in self.slopes.iter().zip(&runs).enumerate() {
            let layer = |points: &[(f64, f64)]| {
                Layer::new(id(slope), Look::steps(index), points.to_vec())
                    .labelled(equation("s", slope))
            };
            let points: Vec<_> = (1..).map(f64::from).zip(run.rates.iter().copied()).collect();
            rates.push(
                layer(&points).marked_at(points.iter().copied().skip(index % turns).step_by(turns)),
            );

            let distance = |(step, rate): (f64, f64)| (step, (rate - run.limit).abs().max(FLOOR));
            let points: Vec<_> = points.into_iter().map(distance).collect();
            // A curve stops once it is on the floor, where it would only hide the others.
            let landed =
                points.iter().rposition(|point| point.1 > FLOOR).map_or(1, |last| last + 2);
            let falling = || points.iter().copied().take(landed);
            distances.push(layer(&points).drawn_through([falling()]).marked_at(falling()));
            results.push((format!("limit.{}", index + 1), run.limit));
        }
        let x = Axis::new("Iteration").whole().starting_at(0.0).reaching(steps.max(4) as f64);
        let y = Axis::new("Distance (bits)").reaching(FLOOR).reaching(1e-2);
        let panels = [
            Panel::from(Plot::new(x.clone(), axes::rate(), rates)).headed("Rate after each step"),
            Panel::from(Plot::new(x, y, distances))
                .headed(format!("Distance from the limit, down to ${}$", parameter(FLOOR))),
        ];
        let title = Title::new("Blahut–Arimoto from a uniform start,", [self.model.phrase()]);
        Ok(Sketch::new(title, panels).with_results(results).with_noise(self.model.noise()))
    }
}
