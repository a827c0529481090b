mod limit;
mod points;

use rd_chart::{Axis, Ink, Layer, Look, Plot};
use rd_core::{Epsilon, Quantity, Question};

use crate::number::largest;
use crate::parameters::parameters;
use crate::recipe::axes::Measure;
use crate::recipe::{Outline, Recipe, Review, Sketch};
use crate::theory::approximation::NORMAL;
use crate::theory::band::{self, Bounds, Stroke};
use crate::theory::lengths::{self, Grid, POINTS};
use crate::theory::samples::{Samples, USUAL_LEAST_EPSILON, review_time};
use crate::theory::selection;
use crate::theory::study::{Inputs, Place, Study};
use crate::theory::variable::{Variable, member_prefix};
use crate::{Error, Kind, Mistake, Value};
use points::Along;

pub(super) const KIND: Kind =
    Kind::new::<Keys>("sweep", "Bounds on any unknown, against any other quantity or parameter")
        .slow();

parameters! {
    struct Keys {
        y: Quantity = Variable::unknown("y", "The unknown, which is bounded along the y axis", Quantity::Epsilon),
        x: Variable = Variable::choice("x", "The quantity or the source's parameter that runs along the x axis", "rate"),
        inputs: Inputs = Inputs::keys(),
        points: Option<usize> = lengths::points_key("The most points to take from the range of x; by default 40, or fewer if the bounds are slow"),
        grid: Grid = lengths::grid_key(),
    }
}

/// One set of curves. A figure without a family has one, whose texts are empty.
#[derive(Default)]
struct Member {
    index: Option<usize>,
    place: Place,
    prefix: String,
    label: String,
}

impl Keys {
    fn study(&self) -> Result<Study, Mistake> {
        let study = self.inputs.study(("y", self.y), &[("x", self.x)])?;
        if let [first, second, ..] = &study.lists[..] {
            let message = format!(
                "must be one value, because `{}` makes a family of curves already",
                first.0.name()
            );
            return Err(Mistake::new(second.0.name(), message));
        }
        Ok(study)
    }

    fn along<'a>(&self, study: &'a Study) -> Along<'a> {
        Along::new(study, self.points, self.grid, members(study).len())
    }

    fn bounds<'a>(&self, study: &'a Study, stroke: Stroke) -> Bounds<'a> {
        Bounds {
            selections: &study.selections,
            stroke,
            has_schemes: study.typical.channel().is_some(),
        }
    }
}

fn members(study: &Study) -> Vec<Member> {
    let Some((variable, values)) = study.lists.first() else { return vec![Member::default()] };
    let member = |(index, &value): (usize, &f64)| Member {
        index: Some(index),
        place: vec![(variable.name(), value)],
        prefix: member_prefix(variable.name(), value),
        label: variable.equation(value),
    };
    values.iter().enumerate().map(member).collect()
}

impl Recipe for Keys {
    fn review(&self, review: &mut Review) -> Result<(), Error> {
        let Some(study) = review.accept(self.study()) else { return Ok(()) };
        let (along, members) = (self.along(&study), members(&study));
        along.review(review);
        let ends = members.iter().flat_map(|member| along.ends().map(|x| along.place(x, member)));
        let sample: Vec<Question> = ends.filter_map(|place| study.question(&place)).collect();
        review_time(&sample, self.y, (self.x.name(), along.count() * members.len()), review);
        Ok(())
    }

    fn chosen(&self) -> Vec<(&'static str, Value)> {
        let Ok(study) = self.study() else { return Vec::new() };
        let points = self
            .points
            .is_none()
            .then(|| (POINTS, Value::Number(self.along(&study).points as f64)));
        study.chosen.iter().cloned().chain(points).collect()
    }

    fn idle_keys(&self) -> Vec<Mistake> {
        self.study()
            .map(|study| [self.along(&study).idle_keys(), study.idle.clone()].concat())
            .unwrap_or_default()
    }

    fn typical(&self) -> Option<Question> {
        Some(self.study().ok()?.typical)
    }

    fn outline(&self) -> Vec<Outline> {
        let Ok(study) = self.study() else { return Vec::new() };
        let own = [
            self.bounds(&study, Stroke::Plain).ids(),
            vec!["normal".into()],
            Vec::from_iter(limit::applies(&study).then(|| "limit".into())),
        ]
        .concat();
        let members = members(&study);
        let ids = members.iter().flat_map(|member| own.iter().map(|id| member.prefix.clone() + id));
        // In a family, a bare id is the row of the legend, and stands for that series of every member.
        let bare = own.iter().filter(|_| !study.lists.is_empty()).cloned();
        let x = Measure { log: self.along(&study).is_log(), ..self.x.measure() };
        vec![Outline::plot([x, Variable::Quantity(self.y).measure()], ids.chain(bare))]
    }

    fn sketch(&self) -> Result<Sketch, Error> {
        let study = self.study()?;
        let (along, members) = (self.along(&study), members(&study));
        let grids =
            members.iter().map(|member| along.sample(member)).collect::<Result<Vec<_>, _>>()?;
        let places = members
            .iter()
            .zip(&grids)
            .flat_map(|(member, (xs, _))| xs.iter().map(|&x| along.place(x, member)));
        let (mut all, mut warnings) = study.ask(&places.collect::<Vec<_>>(), true)?;
        let lengths = (self.x == Variable::Quantity(Quantity::Length) && members.len() == 1)
            .then(|| &grids[0].0[..]);
        let notes = all.notes(lengths);
        let has_cliffs = all.has_cliffs(&study.selections);

        let (mut bands, mut lines, mut limits) = (Vec::new(), Vec::new(), Vec::new());
        for (member, (xs, stroke)) in members.iter().zip(&grids) {
            let samples = all.take(xs.len());
            let mut layers = self.bounds(&study, *stroke).layers(xs, &samples, member.index);
            let named = layers.lower.first_mut().or(layers.upper.first_mut());
            if let Some(first) = named.filter(|_| member.index.is_some()) {
                *first = first.clone().labelled(&member.label);
            }
            let prefixed = |layer: Layer| layer.prefixed(&member.prefix);
            let normal = approximation(&study, &along, member, (xs, &samples));
            bands.extend(layers.bands.into_iter().map(prefixed));
            lines.extend(
                [layers.upper, vec![normal], layers.lower].concat().into_iter().map(prefixed),
            );
            limits.extend(limit::layer(&study, &along, member, (xs, &samples)).map(prefixed));
        }
        let is_bound = |layer: &&Layer| !layer.id().ends_with("normal");
        let size = largest(
            lines.iter().filter(is_bound).flat_map(Layer::points).map(|point| point.y().abs()),
        );
        if lines.iter().filter(is_bound).all(|layer| layer.points().next().is_none()) {
            warnings.push(Mistake::new(
                self.x.name(),
                "has no value at which there is a bound to draw",
            ));
        }
        let y = y_axis(self.y, &lines, has_cliffs);
        if !study.lists.is_empty() {
            let mut keys = self.bounds(&study, grids[0].1).keys();
            keys.push((
                "normal".into(),
                member_normal(Ink::Foreground),
                study.approximation.name().into(),
            ));
            keys.retain(|key| {
                lines.iter().any(|it| {
                    it.id().ends_with(&format!("/{}", key.0)) && it.points().next().is_some()
                })
            });
            keys.extend(limit::share(&mut limits));
            limits.extend(keys.into_iter().map(|(id, look, label)| {
                Layer::new(id, look, [(0.0, 0.0); 0]).annotation().labelled(label)
            }));
        }
        let x = self.x.axis().spanning(along.ends());
        let plot = Plot::new(x, y, [bands, lines, limits].concat());
        Ok(study
            .sketch(selection::subject(&study.selections), plot)
            .with_notes(notes)
            .with_warnings(warnings)
            .with_noise(study.noise(size)))
    }
}

/// Past the rate that covers every word, ε drops to 0, which would flatten all else on a log axis.
/// If it `has_cliffs`, the axis ends a decade under the approximation, or under the bounds if they stay high.
fn y_axis(unknown: Quantity, lines: &[Layer], has_cliffs: bool) -> Axis {
    let axis = Variable::Quantity(unknown).axis();
    let lowest = |is_normal: bool| {
        let lines = lines.iter().filter(|line| line.id().ends_with("normal") == is_normal);
        let heights = lines.flat_map(Layer::points).map(|point| point.y());
        heights.filter(|&y| y > Epsilon::MIN).fold(1.0, f64::min) / 10.0
    };
    match unknown {
        Quantity::Length => axis.labelled("Required block length $n$"),
        _ if has_cliffs => axis
            .with_range(lowest(false).max(USUAL_LEAST_EPSILON).min(lowest(true)).max(1e-100), 1.0),
        _ => axis,
    }
}

fn member_normal(ink: Ink) -> Look {
    NORMAL.with_ink(ink).with_weight(0.7)
}

/// The approximation: its values at the bounds' points for the CSV, and a smooth curve.
fn approximation(
    study: &Study,
    along: &Along,
    member: &Member,
    (xs, samples): (&[f64], &Samples),
) -> Layer {
    let look = member.index.map_or(NORMAL, |index| member_normal(Ink::Palette(index)));
    let values = samples.values(|answer| answer.approximation().filter(|&it| along.has_place(it)));
    let (dense, curve) = along.smooth(member, |place| study.approximate(place));
    let layer =
        band::line("normal", look, xs, &values).drawn_through(band::stretches(&dense, &curve));
    let is_listed = member.index.is_none() && curve.iter().any(Option::is_some);
    let layer = if is_listed { layer.labelled(study.approximation.name()) } else { layer };
    layer.with_caveat(if study.typical.channel().is_none() {
        study.approximation.caveat()
    } else {
        ""
    })
}
