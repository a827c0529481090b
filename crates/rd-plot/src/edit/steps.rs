//! `steps`: a figure that is built up series by series, for slides.

use rd_chart::Layer;

use super::matching;
use crate::compose::Draft;
use crate::parameters::{Field, parameters};
use crate::{Domain, Error, Key, Mistake, Value};

const STEPS: &str = "steps";

parameters! {
    #[derive(Debug, Clone)]
    pub(crate) struct Steps {
        names: Option<Vec<Vec<String>>> = Key::new(
            STEPS,
            "The ids of the series that appear in each step of a build-up; also writes NAME-1, NAME-2 and so on",
            Domain::Steps,
        ),
    }
}

impl Field for Vec<Vec<String>> {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        if let [Some(Value::Steps(steps))] = values { Some(Ok(steps.clone())) } else { None }
    }
}

impl Steps {
    pub(crate) fn count(&self) -> usize {
        self.names.as_ref().map_or(0, Vec::len)
    }

    /// For each step, the ids that it does not show yet. What no step names is there from the first,
    /// but a band waits for its two edges. `series` are the figure's ids, hidden ones included.
    pub(crate) fn hidden(
        &self,
        draft: &Draft,
        series: &[String],
    ) -> Result<Vec<Vec<String>>, Mistake> {
        let Some(names) = &self.names else { return Ok(Vec::new()) };
        let marks = draft.ids().into_iter().filter(|id| !series.contains(id));
        let ids: Vec<String> = series.iter().cloned().chain(marks).collect();
        let steps = names.iter().map(|names| matching(STEPS, names, &ids));
        let steps: Vec<Vec<String>> = steps.collect::<Result<_, _>>()?;
        let first_step = |id: &str| steps.iter().position(|step| step.iter().any(|own| own == id));
        let appears = |layer: &Layer| {
            let edges = ids.iter().filter(|id| layer.needs(id)).filter_map(|id| first_step(id));
            // A family's row of the legend waits for the first line that it explains.
            let members =
                ids.iter().filter(|id| id.rsplit_once('/').is_some_and(|it| it.1 == layer.id()));
            let members = members.filter(|_| layer.points().next().is_none());
            let first_member = members.map(|id| first_step(id).unwrap_or(0)).min();
            first_step(layer.id()).or(edges.max()).or(first_member).unwrap_or(0)
        };
        let layers = || draft.panels.iter().flat_map(|panel| panel.panel.layers());
        let later = |step| {
            layers().filter(|layer| appears(layer) > step).map(|it| it.id().into()).collect()
        };
        Ok((0..steps.len()).map(later).collect())
    }
}
