//! Values and ranges for the variables that a config leaves out. They come from the approximation,
//! so choosing them takes no time.

use rd_core::{DistortionLevel, Model, Number, Quantity, Question};

use crate::number::{extent, plain, round};
use crate::theory::variable::Variable;
use crate::{Range, Source, Value};

/// As in the tutorial.
const P: f64 = 0.3;
const DISTORTION: f64 = 0.1;
const EPSILON: f64 = 0.1;
const LENGTH: f64 = 100.0;
/// The best code takes a few bits a block more than the approximation, which matters where V is 0.
const SPARE_BITS: f64 = 4.0;

pub(super) struct Chooser {
    /// Has a value for each quantity that has been chosen or given so far.
    pub(super) question: Question,
    /// The model, with a value for each of its parameters. A finite source has none.
    model: Option<(&'static Model, Vec<f64>)>,
    has_source: bool,
}

/// The middle of the numbers that are given, on the scale of the variable's axis.
fn middle(variable: Variable, given: &[(Variable, Value)]) -> Option<f64> {
    let numbers = given.iter().find(|it| it.0 == variable)?.1.numbers();
    let (least, most) = extent(numbers.iter().copied());
    let middle =
        if variable.measure().log { least.sqrt() * most.sqrt() } else { least.midpoint(most) };
    let middle = if variable.is_whole() { middle.round() } else { middle };
    (!numbers.is_empty()).then(|| middle.clamp(least, most))
}

/// The distortions between which R(D) falls.
fn span(question: &Question) -> (f64, f64) {
    let (least, most) = question.source().distortion_range();
    let most = most.min(question.source().cost_range().1);
    (least, if most > least { most } else { least + least.abs().max(1.0) })
}

fn rate_at(question: &Question, distortion: f64) -> Option<f64> {
    let limit = question.source().limit(DistortionLevel::new(distortion).ok()?).ok()?;
    Some(limit.rate).filter(|rate| *rate > 0.0 && rate.is_finite())
}

/// The range of a variable that suits an axis or a slider, whatever the unknown.
pub(crate) fn usual_range(question: &Question, variable: Variable) -> (f64, f64) {
    let (least, most) = span(question);
    let distortions = (least + (most - least) / 30.0, most - (most - least) / 30.0);
    let top = rate_at(question, distortions.0).unwrap_or(1.0);
    let uses = question
        .given(Quantity::Length)
        .zip(question.channel())
        .map(|(n, it)| (n * top / it.capacity()).min(1e6));
    let (from, to) = match variable {
        Variable::Parameter(_, parameter) => return parameter.usual_range(),
        Variable::Quantity(Quantity::Epsilon) => return (1e-6, 0.5),
        // The bounds of a finite source are slow.
        Variable::Quantity(Quantity::Length) if question.source().declaration().is_none() => {
            return (10.0, 200.0);
        }
        Variable::Quantity(Quantity::Length) if question.channel().is_some() => {
            return (20.0, 1000.0);
        }
        Variable::Quantity(Quantity::Length) => return (50.0, 5000.0),
        Variable::Quantity(Quantity::Distortion) => distortions,
        Variable::Quantity(Quantity::Rate) => (0.05 * top, top),
        Variable::Quantity(_) => (0.05 * uses.unwrap_or(LENGTH), uses.unwrap_or(LENGTH).max(20.0)),
    };
    rounded(variable, (from, to))
}

/// The ends to two digits of their distance, unless that would take the lower end to 0.
fn rounded(variable: Variable, (from, to): (f64, f64)) -> (f64, f64) {
    let unit = 10_f64.powf((to - from).log10().floor() - 1.0).max(if variable.is_whole() {
        1.0
    } else {
        0.0
    });
    let [low, high] = [from, to].map(|end| round((end / unit).round() * unit, 12));
    (if low == 0.0 && !variable.is_whole() { round(from, 1) } else { low }, high.max(low + unit))
}

impl Chooser {
    pub(super) fn new(
        source: Option<&Source>,
        model: Option<&'static Model>,
        given: &[(Variable, Value)],
    ) -> Result<Self, rd_core::Error> {
        let declared = source
            .and_then(|source| source.theory.declaration())
            .map(|it| it.1)
            .unwrap_or_default();
        let model = model.map(|model| {
            let values = model.parameters().iter().enumerate().map(|(index, parameter)| {
                let variable = Variable::Parameter(model, parameter);
                let usual = Value::List(<[f64; 2]>::from(parameter.usual_range()).into());
                let default = if model == Model::BERNOULLI { Some(P) } else { parameter.default() };
                let known =
                    middle(variable, given).or(declared.get(index).map(|it| it.get())).or(default);
                known.or_else(|| middle(variable, &[(variable, usual)])).unwrap_or_default()
            });
            (model, values.collect::<Vec<f64>>())
        });
        let theory = match (&model, source) {
            (Some((model, values)), _) => {
                model.source(&Vec::from_iter(values.iter().copied().map(Number::from)))?
            }
            (None, source) => {
                source.ok_or(rd_core::Error::Malformed("there is no source".into()))?.theory.clone()
            }
        };
        Ok(Self { question: Question::about(theory), model, has_source: source.is_some() })
    }

    /// A value for each variable that has none, which is a range for those on the axes.
    pub(super) fn complete(
        &mut self,
        unknown: Quantity,
        given: &[(Variable, Value)],
        axes: &[Variable],
    ) -> Vec<(Variable, Value)> {
        let is_open = |variable: Variable| {
            given.iter().all(|it| it.0 != variable) && !axes.contains(&variable)
        };
        let mut chosen = Vec::new();
        for (model, values) in self.model.iter().filter(|_| !self.has_source) {
            let parameters =
                model.parameters().iter().map(|it| Variable::Parameter(model, it)).zip(values);
            chosen.extend(
                parameters
                    .filter(|it| is_open(it.0))
                    .map(|(it, value)| (it, Value::Number(*value))),
            );
        }
        // The rate comes last, because the others decide what rate is of interest.
        let order = [
            Quantity::Length,
            Quantity::Epsilon,
            Quantity::Distortion,
            Quantity::Rate,
            Quantity::Uses,
        ];
        for quantity in order
            .into_iter()
            .filter(|it| self.question.quantities().contains(it))
            .collect::<Vec<_>>()
        {
            let variable = Variable::Quantity(quantity);
            let value = middle(variable, given).unwrap_or_else(|| self.typical(quantity));
            if let Ok(question) = self.question.clone().with(quantity, value) {
                self.question = question;
            }
            if quantity != unknown && is_open(variable) {
                chosen.push((variable, self.as_value(quantity, value, axes)));
            }
        }
        let known = [given, &chosen[..]].concat();
        for &axis in axes.iter().filter(|&&axis| given.iter().all(|it| it.0 != axis)) {
            let (from, to) = self.range(axis, unknown, &known, axes);
            chosen.push((axis, Value::Range(Range::new(from, to))));
        }
        chosen
    }

    /// Uses of a channel grow with the block, so along an axis of n they are a multiple of n.
    fn as_value(&self, quantity: Quantity, value: f64, axes: &[Variable]) -> Value {
        let n = self
            .question
            .given(Quantity::Length)
            .filter(|_| axes.contains(&Variable::Quantity(Quantity::Length)));
        match n.filter(|_| quantity == Quantity::Uses) {
            Some(n) => Value::Text(format!("{} * n", plain(round(value / n, 2)))),
            None => Value::Number(value),
        }
    }

    fn typical(&self, quantity: Quantity) -> f64 {
        let (least, most) = span(&self.question);
        let approximate = || {
            approximate(self.question.clone().with_third_order(true), quantity)
                .filter(|&it| it > 0.0)
        };
        match quantity {
            Quantity::Length => LENGTH,
            Quantity::Epsilon => EPSILON,
            Quantity::Distortion
                if least < DISTORTION && DISTORTION < most && most - least <= 1.0 =>
            {
                DISTORTION
            }
            Quantity::Distortion => {
                rounded(Variable::Quantity(quantity), (least + (most - least) / 3.0, most)).0
            }
            Quantity::Rate => approximate().map_or(0.5, |rate| round(rate.min(1000.0), 2)),
            _ => approximate().map_or(LENGTH, |uses| round(uses.min(1e6), 2).ceil()),
        }
    }

    fn range(
        &self,
        axis: Variable,
        unknown: Quantity,
        known: &[(Variable, Value)],
        axes: &[Variable],
    ) -> (f64, f64) {
        let usual = usual_range(&self.question, axis);
        let has_distortion = unknown != Quantity::Distortion
            && !axes.contains(&Variable::Quantity(Quantity::Distortion));
        match axis {
            Variable::Parameter(..) if has_distortion => {
                self.where_a_rate_is_needed(axis, usual).unwrap_or(usual)
            }
            // ε falls by a factor with each symbol, so longer blocks would take the axis too far.
            Variable::Quantity(Quantity::Length) if unknown == Quantity::Epsilon => {
                (usual.0, usual.1.min(2000.0))
            }
            Variable::Quantity(
                quantity @ (Quantity::Rate | Quantity::Uses | Quantity::Distortion),
            ) if matches!(unknown, Quantity::Epsilon | Quantity::Length) => {
                // Towards D_max the rate vanishes, and the length that is needed has no bound.
                let inner = if quantity == Quantity::Distortion {
                    rounded(axis, (usual.0, usual.0 + 0.7 * (usual.1 - usual.0)))
                } else {
                    usual
                };
                self.where_the_unknown_moves(quantity, unknown, known).unwrap_or(inner)
            }
            _ => usual,
        }
    }

    /// The part of a parameter's range in which the distortion is reached, and at a rate above 0.
    fn where_a_rate_is_needed(&self, axis: Variable, (from, to): (f64, f64)) -> Option<(f64, f64)> {
        let ((model, values), distortion) =
            (self.model.as_ref()?, self.question.given(Quantity::Distortion)?);
        let is_needed = |&probe: &f64| {
            let own = model
                .parameters()
                .iter()
                .zip(values)
                .map(|(it, &value)| if it.name() == axis.name() { probe } else { value });
            let source = model.source(&own.map(Number::from).collect::<Vec<_>>());
            source.is_ok_and(|source| rate_at(&Question::about(source), distortion).is_some())
        };
        let probes = Range::new(from, to).with_points(51).values().into_iter();
        let (from, to) = extent(
            probes
                .map(|it| if axis.is_whole() { it.round() } else { round(it, 2) })
                .filter(is_needed),
        );
        (from < to).then_some((from, to))
    }

    /// The values of the rate, the uses or the distortion over which ε falls from ½ to 1e-6, or n
    /// from 2000 to 50, for every member of a family.
    fn where_the_unknown_moves(
        &self,
        axis: Quantity,
        unknown: Quantity,
        known: &[(Variable, Value)],
    ) -> Option<(f64, f64)> {
        let mut members = vec![self.question.clone()];
        for (variable, value) in known {
            match (variable, value) {
                (_, Value::Text(_)) => return None,
                (&Variable::Quantity(quantity), _) => {
                    let (least, most) = extent(value.numbers());
                    let ends = [least, most].into_iter().filter(|_| least < most);
                    members.extend(
                        ends.filter_map(|end| self.question.clone().with(quantity, end).ok()),
                    );
                }
                (&Variable::Parameter(model, _), _) if model.parameters().len() == 1 => {
                    let sources = value
                        .numbers()
                        .into_iter()
                        .filter_map(|it| model.source(&[it.into()]).ok());
                    members.extend(sources.map(|source| self.question.clone().with_source(source)));
                }
                _ => {}
            }
        }
        let [easy, hard] = if unknown == Quantity::Epsilon { [0.5, 1e-6] } else { [2000.0, 50.0] };
        let ends = members.into_iter().flat_map(|member| {
            let is_flat = member
                .clone()
                .with_bounds([])
                .find(Quantity::Rate)
                .is_ok_and(|it| it.limit().is_some_and(|it| it.dispersion == 0.0));
            let near = member
                .clone()
                .with(unknown, easy)
                .ok()
                .map(|it| it.with_third_order(is_flat && unknown == Quantity::Length));
            let near = near.and_then(|it| approximate(it, axis));
            let far = member.with(unknown, hard).ok().map(|it| it.with_third_order(true));
            let end = far.clone().and_then(|it| with_spare_bits(it, axis));
            let sooner = far.zip(near.zip(end)).filter(|_| unknown == Quantity::Epsilon);
            [
                near,
                sooner.and_then(|(it, ends)| where_the_exponent_suffices(&it, axis, ends)).or(end),
            ]
        });
        let (from, to) = extent(ends.flatten());
        (from < to && to < 1e6 && (axis != Quantity::Rate || to < 1000.0))
            .then(|| rounded(Variable::Quantity(axis), (from, to)))
    }
}

fn approximate(question: Question, unknown: Quantity) -> Option<f64> {
    question.with_bounds([]).find(unknown).ok()?.approximation()
}

/// The approximation for a code that wastes [`SPARE_BITS`].
fn with_spare_bits(question: Question, unknown: Quantity) -> Option<f64> {
    let spare = SPARE_BITS / question.given(Quantity::Length)?;
    match (unknown, question.given(Quantity::Rate).filter(|_| question.channel().is_none())) {
        (Quantity::Rate, _) => Some(approximate(question, unknown)? + spare),
        (_, Some(rate)) => {
            let most = span(&question).1;
            Some(
                approximate(question.with(Quantity::Rate, (rate - spare).max(0.0)).ok()?, unknown)
                    .unwrap_or(most),
            )
        }
        _ => approximate(question, unknown),
    }
}

/// In a short block ε falls far sooner than the approximation says, and then drops to 0. This is the
/// first value on the way between two at which Marton's exponent gives ε ≈ 1e-6.
fn where_the_exponent_suffices(
    question: &Question,
    axis: Quantity,
    (near, far): (f64, f64),
) -> Option<f64> {
    const BITS: f64 = 20.0;
    const STEPS: u8 = 50;
    let n = question.given(Quantity::Length).filter(|_| question.channel().is_none())?;
    let spare = (SPARE_BITS + n.log2() / 2.0) / n;
    let suffices = |value: f64| {
        let question = question.clone().with(axis, value).ok()?;
        Some(
            n * question
                .source()
                .exponent(question.distortion()?, question.given(Quantity::Rate)? - spare)?
                >= BITS,
        )
    };
    let values = (1..STEPS).map(|step| near + (far - near) * f64::from(step) / f64::from(STEPS));
    values.into_iter().find(|&value| suffices(value) == Some(true))
}
