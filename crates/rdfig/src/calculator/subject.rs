//! The source of a question, as the user named it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rd_core::{FiniteSource, Model, Number, Parameter, Probability, Source};
use rd_input::{matrix, normalise, text};
use serde::Serialize;
use serde::ser::SerializeMap;

use super::Face;
use crate::Failure;
use crate::models::named_parameters;

/// The inputs that name a source. Exactly one of `p`, `pmf` and `model` is given.
pub struct Naming<'a> {
    /// Of a Bernoulli source.
    pub p: Option<Probability>,
    /// Of a finite source.
    pub pmf: Option<&'a [f64]>,
    /// Its distortions, if they are not symbol errors.
    pub matrix: Option<&'a Matrix>,
    /// A source by name.
    pub model: Option<&'static Model>,
    /// Those of [`named_parameters`] that are given, each with its value.
    pub parameters: &'a [(&'static Model, &'static Parameter, Number)],
}

/// The distortions of a finite source, a row for each symbol.
pub enum Matrix {
    /// A CSV file.
    File(PathBuf),
    /// The text that such a file would hold.
    Text(String),
    /// The numbers themselves.
    Rows(Vec<Vec<f64>>),
}

/// A source, with what an answer says of it.
pub struct Subject {
    pub(super) source: Arc<dyn Source>,
    /// None for a finite source.
    model: Option<&'static Model>,
    pub(super) inputs: SourceInputs,
    /// What was chosen in reading it.
    pub(super) notes: Vec<String>,
}

/// The source, as an answer repeats it.
#[derive(Clone)]
pub(super) struct SourceInputs {
    model: &'static str,
    /// Also that of a Bernoulli source that was named in another way.
    p: Option<f64>,
    pmf: Option<Vec<f64>>,
    matrix: Option<String>,
    parameters: Vec<(&'static str, Number)>,
}

/// Every parameter of every model has a field, which is null for another model.
impl Serialize for SourceInputs {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_map(None)?;
        fields.serialize_entry("model", self.model)?;
        fields.serialize_entry("p", &self.p)?;
        fields.serialize_entry("pmf", &self.pmf)?;
        fields.serialize_entry("matrix", &self.matrix)?;
        for (_, parameter) in named_parameters() {
            let given = self.parameters.iter().find(|it| it.0 == parameter.name());
            match given.map(|it| it.1.get()) {
                Some(whole) if parameter.is_whole() => {
                    fields.serialize_entry(parameter.name(), &(whole as u64))?
                }
                value => fields.serialize_entry(parameter.name(), &value)?,
            }
        }
        fields.end()
    }
}

impl Naming<'_> {
    /// The source, unless an input does not belong to it or is out of range.
    pub fn subject(&self, face: Face) -> Result<Subject, Failure> {
        // A parameter of another source would otherwise be ignored.
        let only_with = |stray: &str, owner: String| {
            Err(Failure::usage(format!("{} goes only with {owner}", face.name(stray))))
        };
        if self.matrix.is_some() && self.pmf.is_none() {
            return only_with("matrix", face.name("pmf"));
        }
        if let Some((owner, stray, _)) = self.parameters.iter().find(|it| Some(it.0) != self.model)
        {
            return only_with(stray.name(), face.choice("model", owner.name()));
        }
        match (self.model, self.p) {
            (Some(model), _) => Subject::of_model(model, &self.values(model, face)?),
            (None, Some(p)) => Subject::of_model(Model::BERNOULLI, &[p.into()]),
            (None, None) => Finite::new(self.pmf.unwrap_or_default(), self.matrix).map(Into::into),
        }
    }

    fn values(&self, model: &Model, face: Face) -> Result<Vec<Number>, Failure> {
        let value = |parameter: &Parameter| {
            let given = self.parameters.iter().find(|it| it.1 == parameter).map(|it| it.2);
            given.or_else(|| parameter.default().map(Number::from)).ok_or_else(|| {
                let (model, name) =
                    (face.choice("model", model.name()), face.name(parameter.name()));
                Failure::usage(format!("{model} needs {name}"))
            })
        };
        model.parameters().iter().map(value).collect()
    }
}

impl Subject {
    /// As a heading calls it.
    pub(super) fn title(&self) -> String {
        let SourceInputs { pmf, parameters, .. } = &self.inputs;
        match self.model {
            Some(model) => model.title(&Vec::from_iter(parameters.iter().map(|it| it.1))),
            None => format!("Source of {} symbols", pmf.as_ref().map_or(0, Vec::len)),
        }
    }

    fn of_model(model: &'static Model, values: &[Number]) -> Result<Self, Failure> {
        let source = model.source(values)?;
        let names = model.parameters().iter().map(Parameter::name);
        let inputs = SourceInputs {
            model: model.name(),
            p: source.as_bernoulli().map(|source| source.p().get()),
            pmf: None,
            matrix: None,
            parameters: names.zip(values.iter().copied()).collect(),
        };
        Ok(Self { source, model: Some(model), inputs, notes: Vec::new() })
    }
}

impl From<Finite> for Subject {
    fn from(Finite { source, file, notes, .. }: Finite) -> Self {
        let inputs = SourceInputs {
            model: "finite",
            p: source.as_bernoulli().map(|source| source.p().get()),
            pmf: Some(source.pmf()),
            matrix: file,
            parameters: Vec::new(),
        };
        Self { source: Arc::new(source), model: None, inputs, notes }
    }
}

/// The source of a pmf and a matrix.
pub struct Finite {
    pub(super) source: FiniteSource,
    /// The file of the matrix, and what it calls its rows and its columns.
    pub(super) file: Option<String>,
    pub(super) labels: [Option<Vec<String>>; 2],
    pub(super) notes: Vec<String>,
}

impl Finite {
    /// Without a matrix, the distortion is symbol error.
    pub fn new(typed: &[f64], matrix: Option<&Matrix>) -> Result<Self, Failure> {
        let (pmf, note) = normalise(typed).map_err(|fault| {
            let split_decimals =
                typed.iter().step_by(2).all(|&p| p == 0.0) && typed.iter().any(|&p| p > 1.0);
            Failure::usage(format!(
                "the pmf {fault}{}",
                if split_decimals { "; write decimals with a point, as in 0.5,0.5" } else { "" }
            ))
        })?;
        let mut notes = Vec::from_iter(note.map(|note| format!("The pmf {note}.")));
        let file = if let Some(Matrix::File(path)) = matrix { Some(path.as_path()) } else { None };
        let name = file.unwrap_or(Path::new("matrix"));
        let with_rows = |rows: &[Vec<f64>]| {
            FiniteSource::new(&pmf, rows)
                .map_err(|error| Failure::usage(format!("{}: {error}", name.display())))
        };
        let mut read = |bytes: &[u8]| {
            let matrix = matrix::parse(name, bytes, &pmf).map_err(Failure::usage)?;
            let remarks = matrix.notes.iter().chain(&matrix.label_note);
            notes.extend(remarks.map(|note| format!("{}: {note}.", name.display())));
            Ok::<_, Failure>((with_rows(&matrix.rows)?, [matrix.row_labels, matrix.column_labels]))
        };
        let (source, labels) = match matrix {
            None => (FiniteSource::hamming(&pmf)?, [None, None]),
            Some(Matrix::Rows(rows)) => (with_rows(rows)?, [None, None]),
            Some(Matrix::Text(text)) => read(text.as_bytes())?,
            Some(Matrix::File(path)) => {
                read(&text::read(path, matrix::MAX_MEGABYTES).map_err(Failure::usage)?)?
            }
        };
        Ok(Self { source, file: file.map(|path| path.display().to_string()), labels, notes })
    }
}
