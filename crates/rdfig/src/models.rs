//! Which model of a source each parameter belongs to.

use rd_core::{Model, Parameter};

/// Each parameter of each named model.
pub fn named_parameters() -> impl Iterator<Item = (&'static Model, &'static Parameter)> + Clone {
    Model::NAMED.iter().flat_map(|&model| model.parameters().iter().map(move |it| (model, it)))
}

/// The model that has this parameter, be it a named one or the Bernoulli source.
pub(crate) fn model_of(parameter: &str) -> Option<&'static Model> {
    let mut models = Model::NAMED.iter().copied().chain([Model::BERNOULLI]);
    models.find(|model| model.parameters().iter().any(|own| own.name() == parameter))
}
