mod steps;

use rd_chart::{Axis, HeatMap};
use rd_core::{Epsilon, Quantity, Question};

use crate::number::largest;
use crate::parameters::{Sweep, parameters};
use crate::recipe::axes::Measure;
use crate::recipe::colouring::{Colouring, Z};
use crate::recipe::{Outline, Recipe, Review, Sketch, keys};
use crate::theory::samples::{USUAL_LEAST_EPSILON, review_time};
use crate::theory::selection::capitalised;
use crate::theory::setting::typeset;
use crate::theory::spacing::whole;
use crate::theory::study::{Inputs, Place, Study};
use crate::theory::variable::Variable;
use crate::{Domain, Error, Formula, Key, Kind, Mistake, Spacing, Value};

/// The cells along x and along y of a range that does not say.
const USUAL_CELLS: [f64; 2] = [40.0, 30.0];
/// Such ranges have fewer cells than would take this many seconds, but at least this share of the usual.
const USUAL_SECONDS: f64 = 30.0;
const LEAST_SHARE: f64 = 0.25;
const MAX_CELLS: usize = 250_000;

pub(super) const KIND: Kind = Kind::new::<Heatmap>(
    "heatmap",
    "A formula of the bounds as colours, over any two quantities or parameters",
)
.slow();

parameters! {
    struct Heatmap {
        find: Quantity = Variable::unknown("find", "The unknown that is bounded in each cell", Quantity::Rate),
        x: Variable = Variable::choice("x", "The quantity or the source's parameter that runs along the x axis", "p"),
        y: Variable = Variable::choice("y", "The quantity or the source's parameter that runs along the y axis", "distortion"),
        z: String = Key::new(Z, "The formula that colours each cell, such as \"achievability - R\"", Domain::Formula)
            .or(Value::Text("achievability".into()))
            .own_only(),
        inputs: Inputs = Inputs::keys(),
        colouring: Colouring = Colouring::keys(),
    }
}

/// A study with the formula of its cells.
struct Plan {
    study: Study,
    z: Formula,
    /// The values along x and along y.
    cells: [Vec<f64>; 2],
}

fn is_log((variable, sweep): &(Variable, Sweep)) -> bool {
    sweep
        .range
        .and_then(|range| range.spacing)
        .map_or(variable.measure().log, |it| it == Spacing::Log)
}

impl Heatmap {
    fn plan(&self) -> Result<Plan, Mistake> {
        let study = self.inputs.study(("find", self.find), &[("x", self.x), ("y", self.y)])?;
        let study = study.without_lists("a heat map has no family of curves")?;
        let mut plan =
            Plan { z: study.formula(Z, &self.z, &["x", "y"])?, study, cells: Default::default() };
        let selections = plan.study.selections.iter().copied().filter(|_| plan.has_bounds());
        let each = plan
            .study
            .typical
            .clone()
            .with_bounds(selections)
            .typical_time(self.find)
            .as_secs_f64();
        let share = (USUAL_SECONDS / (each * USUAL_CELLS[0] * USUAL_CELLS[1]))
            .sqrt()
            .clamp(LEAST_SHARE, 1.0);
        plan.cells = [0, 1].map(|index| {
            let axis @ (variable, sweep) = &plan.study.axes[index];
            let Some(range) = sweep.range else { return sweep.values.clone() };
            let is_open = range.points.is_none() && plan.has_bounds();
            let range = range
                .with_points(range.points.unwrap_or((share * USUAL_CELLS[index]) as usize))
                .with_spacing(if is_log(axis) { Spacing::Log } else { Spacing::Linear });
            let on_steps = is_open.then(|| steps::on_steps(&plan.study, *variable, range));
            let values = on_steps.flatten().unwrap_or_else(|| range.values());
            if variable.is_whole() { whole(values) } else { values }
        });
        Ok(plan)
    }

    /// Whether z is just one estimate of the unknown, and so is in the unknown's own unit.
    fn is_the_unknown(&self, plan: &Plan) -> bool {
        let name = self.z.trim();
        ["normal", "limit"].contains(&name)
            || plan.study.bound_names().iter().any(|bound| bound.0 == name)
    }

    /// What z is, for the title.
    fn subject(&self, plan: &Plan) -> String {
        match self.z.trim() {
            _ if !self.is_the_unknown(plan) => format!("${}$", typeset(&plan.z)),
            "normal" => plan.study.approximation.name().into(),
            name => capitalised(&name.replace('_', " ")),
        }
    }

    fn colour_bar(&self, plan: &Plan) -> Axis {
        let unknown = Variable::Quantity(self.find);
        if !self.is_the_unknown(plan) {
            return Axis::new(self.subject(plan));
        }
        let label = format!("{}, {}", unknown.axis().label(), self.subject(plan).to_lowercase());
        Axis::new(label).with_log(unknown.measure().log)
    }
}

impl Plan {
    fn has_bounds(&self) -> bool {
        self.study.bound_names().iter().any(|bound| self.z.names().any(|name| name == bound.0))
    }

    fn place(&self, x: f64, y: f64) -> Place {
        vec![(self.study.axes[0].0.name(), x), (self.study.axes[1].0.name(), y), ("x", x), ("y", y)]
    }
}

impl Recipe for Heatmap {
    fn review(&self, review: &mut Review) -> Result<(), Error> {
        let Some(plan) = review.accept(self.plan()) else { return Ok(()) };
        self.colouring.review(self.colour_bar(&plan).is_log(), review);
        let count = plan.cells[0].len() * plan.cells[1].len();
        if count > MAX_CELLS {
            review.refuse(
                self.x.name(),
                format!("makes {count} cells with `{}`; the limit is {MAX_CELLS}", self.y.name()),
            );
        }
        let [xs, ys] = plan
            .cells
            .each_ref()
            .map(|values| [0, values.len() / 2, values.len() - 1].map(|at| values[at]));
        let places =
            xs.into_iter().flat_map(|x| ys.map(|y| plan.place(x, y))).filter(|_| plan.has_bounds());
        let sample: Vec<Question> =
            places.filter_map(|place| plan.study.question(&place)).collect();
        review_time(&sample, self.find, (self.x.name(), count), review);
        steps::review(&plan, review);
        Ok(())
    }

    fn chosen(&self) -> Vec<(&'static str, Value)> {
        self.plan().map(|plan| plan.study.chosen).unwrap_or_default()
    }

    fn idle_keys(&self) -> Vec<Mistake> {
        let Ok(plan) = self.plan() else { return Vec::new() };
        let unused = [
            (keys::BOUNDS, !plan.has_bounds(), "a bound"),
            (keys::THIRD_ORDER, plan.z.names().all(|name| name != "normal"), "`normal`"),
        ];
        let unused = unused
            .into_iter()
            .filter(|it| it.1 && plan.study.idle.iter().all(|idle| idle.key() != it.0));
        let mistake = |(key, _, what)| {
            Mistake::new(key, format!("has no effect, because `z` does not use {what}"))
        };
        unused.map(mistake).chain(plan.study.idle.clone()).collect()
    }

    fn typical(&self) -> Option<Question> {
        Some(self.plan().ok()?.study.typical)
    }

    fn outline(&self) -> Vec<Outline> {
        let Ok(Plan { study, .. }) = self.plan() else { return Vec::new() };
        let measure = |index: usize| Measure {
            log: is_log(&study.axes[index]),
            ..study.axes[index].0.measure()
        };
        vec![Outline::plot([0, 1].map(measure), [Z])]
    }

    fn sketch(&self) -> Result<Sketch, Error> {
        let plan = self.plan()?;
        let (study, [xs, ys]) = (&plan.study, &plan.cells);
        let places: Vec<Place> = ys
            .iter()
            .flat_map(|&y| xs.iter().map(move |&x| (x, y)))
            .map(|(x, y)| plan.place(x, y))
            .collect();
        let (samples, mut warnings) = study.ask(&places, plan.has_bounds())?;
        let readings = study.reading_names();
        let cells = places.iter().zip(&samples.answers).map(|(place, answer)| {
            let (point, answer) = (study.setting.point(place), answer.as_ref()?);
            plan.z.evaluate(|name| match name {
                _ if readings.iter().any(|it| it == name) => {
                    study.read(answer, name).unwrap_or(f64::NAN)
                }
                "R" if answer.limit().is_some() => {
                    answer.limit().map_or(f64::NAN, |limit| limit.rate)
                }
                _ => point.value(name),
            })
        });
        let cells: Vec<Option<f64>> = cells.collect();
        let blank = cells.iter().filter(|cell| cell.is_none()).count();
        if blank > 0 {
            warnings.push(Mistake::new(
                Z,
                format!("has no value in {blank} of {} cells, which are left blank", cells.len()),
            ));
        }
        let map = HeatMap::new(xs, ys, |column, row| cells[row * xs.len() + column]);
        let mut bar = self.colour_bar(&plan);
        let size = largest(cells.iter().flatten().map(|z| z.abs()));
        // An ε that is as good as 0 would stretch the bar over hundreds of decades.
        if self.is_the_unknown(&plan)
            && samples.has_cliffs(&study.selections)
            && size > Epsilon::MIN
        {
            bar = bar.with_range(USUAL_LEAST_EPSILON * size, size);
        }
        let plot = self.colouring.plot([self.x.axis(), self.y.axis(), bar], map);
        let subject = self.subject(&plan);
        let caveat = Some(study.approximation.caveat())
            .filter(|it| !it.is_empty() && plan.z.names().any(|name| name == "normal"));
        Ok(study
            .sketch(subject, plot)
            .with_notes(caveat)
            .with_warnings(warnings)
            .with_noise(study.noise(size).max(1e-3 * size)))
    }
}
