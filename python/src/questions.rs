//! The calculator's commands. Each makes the report that the command prints, from typed arguments.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use pyo3::prelude::*;
use pyo3::types::PyDict;
use rd_core::{
    Bernoulli, BlockLength, Channel, Codebook, CriterionKind, Distortion, DistortionLevel, Epsilon,
    Model, NamedCode, Probability, Quantity,
};
use rd_input::suggestion;
use rdfig::bindings::{
    BlocklengthAnswer, Code, DistortionAnswer, EpsilonAnswer, Face, Finite, Listing, Matrix,
    Naming, Posed, RateAnswer, Request, SolveAnswer, Subject, Target, UsesAnswer, VerifyAnswer,
    named_parameters, parse,
};

use crate::batch::{self, Call};
use crate::grid::{Grid, Point};
use crate::refusal::Refusal;
use crate::writer::Cell;

type Answer<'py> = PyResult<Bound<'py, PyAny>>;

/// The parameters of each named model.
#[pyfunction]
pub(crate) fn models() -> BTreeMap<&'static str, Vec<&'static str>> {
    let parameters = |model: &Model| model.parameters().iter().map(|it| it.name()).collect();
    Model::NAMED.iter().map(|model| (model.name(), parameters(model))).collect()
}

/// An argument that is text, with the error that names it and its value.
fn word<T>(
    name: &str,
    text: Option<&str>,
    read: impl FnOnce(&str) -> Result<T, String>,
) -> Result<Option<T>, Refusal> {
    let refusal = |text, cause| Refusal::bad_input(format!("{name}='{text}': {cause}"));
    text.map(|text| read(text).map_err(|cause| refusal(text, cause))).transpose()
}

fn not_among(text: &str, names: &[&str]) -> String {
    let nearest = suggestion(text, names.iter().copied()).map(|nearest| format!("; {nearest}"));
    format!("it must be one of '{}'{}", names.join("', '"), nearest.unwrap_or_default())
}

/// Refuses unless exactly one of the arguments is given.
fn exactly_one<const N: usize>(arguments: [(&str, bool); N]) -> Result<(), Refusal> {
    let given: Vec<&str> = arguments.iter().filter(|it| it.1).map(|it| it.0).collect();
    let all = || arguments.map(|it| it.0).join("`, `");
    match given[..] {
        [_] => Ok(()),
        [] => Err(Refusal::bad_input(format!("one of `{}` is needed", all()))),
        _ => Err(Refusal::bad_input(format!(
            "`{}` cannot be given together; give only one of `{}`",
            given.join("` and `"),
            all()
        ))),
    }
}

fn missing(quantity: Quantity) -> Refusal {
    Refusal::bad_input(format!("`{quantity}` is needed: {}", quantity.meaning()))
}

fn length(point: Point<'_>, most: usize) -> Result<Option<BlockLength>, Refusal> {
    point.read("n", |text| parse::length(text, most))
}

/// A matrix as `rdfig/_arguments.py` gives it.
#[derive(FromPyObject)]
pub(crate) enum GivenMatrix {
    Text {
        #[pyo3(item)]
        text: String,
    },
    File(PathBuf),
    Rows(Vec<Vec<f64>>),
}

impl From<GivenMatrix> for Matrix {
    fn from(given: GivenMatrix) -> Self {
        match given {
            GivenMatrix::Text { text } => Self::Text(text),
            GivenMatrix::File(path) => Self::File(path),
            GivenMatrix::Rows(rows) => Self::Rows(rows),
        }
    }
}

fn probabilities(pmf: &[String]) -> Result<Vec<f64>, Refusal> {
    let entry = |(index, text): (usize, &String)| {
        parse::number(text)
            .map_err(|cause| Refusal::bad_input(format!("pmf[{index}]={text}: {cause}")))
    };
    pmf.iter().enumerate().map(entry).collect()
}

/// The numeric arguments that choose a source.
fn source_numbers() -> impl Iterator<Item = &'static str> {
    named_parameters().map(|(_, parameter)| parameter.name()).chain(["p"])
}

/// A question for one unknown.
struct Ask {
    unknown: Quantity,
    pmf: Option<Vec<f64>>,
    matrix: Option<Matrix>,
    model: Option<&'static Model>,
    criterion: CriterionKind,
    channel: Option<Channel>,
    lists_all: bool,
    certificate: Option<PathBuf>,
    is_instant: bool,
    /// The source, unless it differs from point to point.
    subject: Option<OnceLock<Result<Arc<Subject>, Refusal>>>,
}

#[pyfunction]
#[pyo3(signature = (
    shape, numbers, unknown, *, pmf, matrix, model, criterion, channel = None, all = false,
    certificate = None
))]
#[expect(clippy::too_many_arguments, reason = "they are Python's keyword arguments")]
pub(crate) fn ask<'py>(
    shape: Vec<usize>,
    numbers: &Bound<'py, PyDict>,
    unknown: &str,
    pmf: Option<Vec<String>>,
    matrix: Option<GivenMatrix>,
    model: Option<&str>,
    criterion: Option<&str>,
    channel: Option<&str>,
    all: bool,
    certificate: Option<PathBuf>,
) -> Answer<'py> {
    let grid = Grid::new(shape, numbers)?;
    exactly_one([("p", grid.has("p")), ("pmf", pmf.is_some()), ("model", model.is_some())])?;
    let unknown = Quantity::named(unknown).ok_or_else(|| Refusal::failed("no such unknown"))?;
    let model = word("model", model, |name| {
        Model::named(name).ok_or_else(|| not_among(name, &Vec::from_iter(models().into_keys())))
    })?;
    let criterion = word("criterion", criterion, |name| {
        CriterionKind::named(name).ok_or_else(|| not_among(name, CriterionKind::NAMES))
    })?;
    let varies = source_numbers().any(|name| grid.varies(name));
    let ask = Ask {
        unknown,
        // Without a block, a source that needs no solver has closed forms.
        is_instant: pmf.is_none() && !grid.has("n") && unknown != Quantity::Length,
        pmf: pmf.as_deref().map(probabilities).transpose()?,
        matrix: matrix.map(Matrix::from),
        model,
        criterion: criterion.unwrap_or_default(),
        channel: word("channel", channel, |text| text.parse().map_err(|it| format!("{it}")))?,
        lists_all: all,
        certificate,
        subject: (!varies).then(OnceLock::new),
    };
    ask.check_presence(&grid)?;
    batch::answer(numbers.py(), grid, ask)
}

impl Ask {
    /// Refuses a call that lacks an argument, or has one that it cannot use.
    fn check_presence(&self, grid: &Grid) -> Result<(), Refusal> {
        let refuse = |message: &str| Err(Refusal::bad_input(message));
        let has_channel = self.channel.is_some();
        match self.unknown {
            Quantity::Uses if !has_channel => return refuse("`channel` is needed"),
            Quantity::Distortion | Quantity::Epsilon => {
                exactly_one([("rate", grid.has("rate")), ("channel", has_channel)])?;
            }
            _ => {}
        }
        if grid.has("uses") && !has_channel {
            return refuse("`uses` goes only with `channel`");
        }
        if !grid.has("n") && (self.lists_all || self.certificate.is_some()) {
            return refuse("`all` and `certificate` need `n`, the block length");
        }
        if self.certificate.is_some() && !grid.is_scalar() {
            return refuse(
                "`certificate` proves the bounds at one point, so no argument may be an array",
            );
        }
        // The rate and the distortion also have a limit for long blocks, which needs no n or ε.
        let is_limit = matches!(self.unknown, Quantity::Rate | Quantity::Distortion)
            && !has_channel
            && !grid.has("n");
        let is_needed = |quantity: &&Quantity| match **quantity {
            it if it == self.unknown => false,
            Quantity::Length => !is_limit,
            Quantity::Epsilon => !is_limit && self.criterion.has_epsilon(),
            Quantity::Rate => !has_channel,
            Quantity::Uses => has_channel,
            _ => true,
        };
        let lacking = Quantity::ALL.iter().filter(is_needed).find(|it| !grid.has(it.name()));
        lacking.map_or(Ok(()), |&quantity| Err(missing(quantity)))
    }

    fn subject_at(&self, point: Point<'_>) -> Result<Arc<Subject>, Refusal> {
        let mut parameters = Vec::new();
        for (model, parameter) in named_parameters() {
            let value = point.read(parameter.name(), |text| parse::parameter(text, parameter))?;
            parameters.extend(value.map(|value| (model, parameter, value)));
        }
        let naming = Naming {
            p: point.share("p", Probability::new)?,
            pmf: self.pmf.as_deref(),
            matrix: self.matrix.as_ref(),
            model: self.model,
            parameters: &parameters,
        };
        let refusal = |failure| match parameters[..] {
            [] => Refusal::from(failure).blaming("pmf"),
            [(_, only, _)] => Refusal::from(failure).blaming(only.name()),
            _ => Refusal::from(failure),
        };
        naming.subject(Face::Python).map(Arc::new).map_err(refusal)
    }
}

impl Call for Ask {
    type Checked = Posed;
    type Kept = Option<Arc<Subject>>;

    fn is_instant(&self) -> bool {
        self.is_instant
    }

    fn check(&self, point: Point<'_>, kept: &mut Self::Kept) -> Result<Posed, Refusal> {
        let subject = match (&self.subject, kept.take()) {
            (Some(shared), _) => shared.get_or_init(|| self.subject_at(point)).clone()?,
            // In a grid, one source often serves a whole row.
            (None, Some(last)) if source_numbers().all(|name| point.repeats(name)) => last,
            (None, _) => self.subject_at(point)?,
        };
        *kept = Some(subject.clone());
        let distortion = point.share("distortion", DistortionLevel::new)?;
        let (epsilon, n) =
            (point.share("epsilon", Epsilon::new)?, length(point, BlockLength::MAX)?);
        let mut posed = Posed::new(Face::Python, subject, self.criterion, distortion, epsilon, n)?;
        for quantity in [Quantity::Rate, Quantity::Uses] {
            if let Some(value) = point.read(quantity.name(), parse::not_negative)? {
                let blame = |failure| Refusal::from(failure).blaming(quantity.name());
                posed = posed.with(quantity, value).map_err(blame)?;
            }
        }
        Ok(posed.with_channel(self.channel))
    }

    fn answer(&self, posed: Posed, cell: Cell<'_>) -> Result<(), Refusal> {
        match self.unknown {
            Quantity::Rate => {
                cell.write(&RateAnswer::new(&posed, self.lists_all, self.certificate.as_deref())?)
            }
            Quantity::Length => cell.write(&BlocklengthAnswer::new(&posed)?),
            Quantity::Distortion => cell.write(&DistortionAnswer::new(&posed)?),
            Quantity::Epsilon => cell.write(&EpsilonAnswer::new(&posed)?),
            _ => cell.write(&UsesAnswer::new(&posed)?),
        }
    }
}

struct Solve(Finite);

#[pyfunction]
#[pyo3(signature = (shape, numbers, *, pmf, matrix))]
pub(crate) fn solve<'py>(
    shape: Vec<usize>,
    numbers: &Bound<'py, PyDict>,
    pmf: Option<Vec<String>>,
    matrix: Option<GivenMatrix>,
) -> Answer<'py> {
    let (python, grid) = (numbers.py(), Grid::new(shape, numbers)?);
    let pmf = probabilities(&pmf.ok_or_else(|| Refusal::bad_input("`pmf` is needed"))?)?;
    exactly_one(["distortion", "rate", "slope"].map(|name| (name, grid.has(name))))?;
    match (grid.has("n"), grid.has("epsilon")) {
        (true, false) => Err(missing(Quantity::Epsilon))?,
        (false, true) => Err(missing(Quantity::Length))?,
        _ => {}
    }
    let finite = python.detach(|| Finite::new(&pmf, matrix.map(Matrix::from).as_ref()));
    batch::answer(python, grid, Solve(finite.map_err(Refusal::from)?))
}

impl Call for Solve {
    type Checked = (Target, Option<(BlockLength, Epsilon)>);
    type Kept = ();

    fn check(&self, point: Point<'_>, (): &mut ()) -> Result<Self::Checked, Refusal> {
        let targets = [
            point.read("distortion", parse::number)?.map(Target::Distortion),
            point.read("rate", parse::not_negative)?.map(Target::Rate),
            point.read("slope", parse::not_negative)?.map(Target::Slope),
        ];
        let target = targets.into_iter().flatten().next();
        let block = length(point, BlockLength::MAX)?.zip(point.share("epsilon", Epsilon::new)?);
        Ok((target.ok_or_else(|| missing(Quantity::Distortion))?, block))
    }

    fn answer(&self, (target, block): Self::Checked, cell: Cell<'_>) -> Result<(), Refusal> {
        cell.write(&SolveAnswer::new(Face::Python, &self.0, target, block)?)
    }
}

/// Binary words, one to a line, or the file that holds them.
#[derive(FromPyObject)]
pub(crate) enum GivenWords {
    Text {
        #[pyo3(item)]
        text: String,
    },
    File(PathBuf),
}

impl GivenWords {
    fn listing(self, argument: &str) -> Listing {
        match self {
            Self::Text { text } => Listing { name: argument.into(), text: Some(text) },
            Self::File(name) => Listing { name, text: None },
        }
    }
}

/// The code that is given, unless one is to be searched for.
struct Evaluate(Option<Code>);

#[pyfunction]
#[pyo3(signature = (shape, numbers, *, code, words, generator))]
pub(crate) fn codebook<'py>(
    shape: Vec<usize>,
    numbers: &Bound<'py, PyDict>,
    code: Option<&str>,
    words: Option<GivenWords>,
    generator: Option<GivenWords>,
) -> Answer<'py> {
    let grid = Grid::new(shape, numbers)?;
    exactly_one([
        ("codewords", grid.has("codewords")),
        ("epsilon", grid.has("epsilon")),
        ("code", code.is_some()),
        ("words", words.is_some()),
        ("generator", generator.is_some()),
    ])?;
    let named = word("code", code, |name| name.parse::<NamedCode>().map_err(|it| it.to_string()))?;
    let given = (named.map(Code::Named))
        .or(words.map(|words| Code::Words(words.listing("words"))))
        .or(generator.map(|rows| Code::Generator(rows.listing("generator"))));
    batch::answer(numbers.py(), grid, Evaluate(given))
}

impl Call for Evaluate {
    type Checked = Request;
    type Kept = ();

    fn check(&self, point: Point<'_>, (): &mut ()) -> Result<Request, Refusal> {
        let p = point.share("p", Probability::new)?;
        let most = 1 << Codebook::MAX_SEARCH_LENGTH;
        let best = point.read("codewords", |text| parse::count(text, most))?.map(Code::Best);
        let fewest = point.share("epsilon", Epsilon::new)?.map(Code::Fewest);
        Ok(Request {
            face: Face::Python,
            source: Bernoulli::new(p.ok_or_else(|| Refusal::bad_input("`p` is needed"))?),
            code: best.or(fewest).or(self.0.clone()).ok_or_else(|| missing(Quantity::Epsilon))?,
            n: length(point, Codebook::MAX_GIVEN_LENGTH)?,
            distortion: point.share("distortion", Distortion::new)?,
        })
    }

    fn answer(&self, request: Request, cell: Cell<'_>) -> Result<(), Refusal> {
        cell.write(&request.answer()?)
    }
}

struct Verify;

#[pyfunction]
pub(crate) fn verify(python: Python<'_>) -> Answer<'_> {
    batch::answer(python, Grid::new(Vec::new(), &PyDict::new(python))?, Verify)
}

impl Call for Verify {
    type Checked = ();
    type Kept = ();

    fn check(&self, _: Point<'_>, (): &mut ()) -> Result<(), Refusal> {
        Ok(())
    }

    fn answer(&self, (): (), cell: Cell<'_>) -> Result<(), Refusal> {
        cell.write(&VerifyAnswer::new()?)
    }
}
