//! Keeps computed series, so that a figure can be drawn again in another look at once.

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::Figure;
use crate::recipe::Sketch;
use crate::{Drawing, Error, Value};

/// More than the parts that one figure can have.
const CAPACITY: usize = 32;

/// The series of the figures that were last drawn with [`Figure::draw_cached`].
#[derive(Debug, Default)]
pub struct Cache(Mutex<VecDeque<(Computation, Sketch)>>);

/// All that a figure's series depend on: the name of its kind, and the value of each of its keys.
#[derive(Debug, PartialEq)]
struct Computation(&'static str, Vec<Option<Value>>);

impl Cache {
    /// From the one that was used last.
    fn entries(&self) -> MutexGuard<'_, VecDeque<(Computation, Sketch)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn get(&self, computation: &Computation) -> Option<Sketch> {
        self.entries().iter().find(|entry| entry.0 == *computation).map(|entry| entry.1.clone())
    }

    fn keep(&self, computation: Computation, sketch: Sketch) {
        let mut entries = self.entries();
        entries.retain(|entry| entry.0 != computation);
        entries.push_front((computation, sketch));
        entries.truncate(CAPACITY);
    }
}

impl Figure {
    /// As [`Self::draw`], but series that the cache holds are not computed again. So a change of
    /// labels, axes, style or the look of a series takes only the time of the layout.
    ///
    /// # Errors
    /// As [`Self::draw`].
    pub fn draw_cached(&self, cache: &Cache) -> Result<Drawing, Error> {
        let parts = self.parts().into_iter().map(|part| part.1);
        let figures: Vec<&Self> = parts.chain([self]).collect();
        for figure in &figures {
            if let Some(sketch) = cache.get(&figure.computation()) {
                figure.computed.get_or_init(|| Ok(sketch));
            }
        }
        Self::compute_parts([self]);
        for figure in figures {
            let sketch = figure.sketch()?;
            figure.computed.get_or_init(|| Ok(sketch.clone()));
            cache.keep(figure.computation(), sketch);
        }
        self.draw()
    }

    fn computation(&self) -> Computation {
        let values = self.kind.keys().into_iter().map(|key| self.values.get(key.name()).cloned());
        Computation(self.kind.name(), values.collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Format, Kind, Style};

    #[test]
    fn only_a_change_of_parameters_computes_again() {
        let figure = |key, value| {
            Figure::new(Kind::named("dtilted_info").unwrap(), [(key, value)], Style::default())
                .unwrap()
        };
        let cache = Cache::default();
        figure("p", Value::Number(0.3)).draw_cached(&cache).unwrap();
        // A mark that no computation would make shows where the series come from.
        cache.entries()[0].1.results.push(("cached".into(), 1.0));
        for (key, value, is_cached) in
            [("width", Value::Number(4.0), true), ("p", Value::Number(0.2), false)]
        {
            let drawing = figure(key, value.clone()).draw_cached(&cache).unwrap();
            assert_eq!(drawing.results().iter().any(|result| result.0 == "cached"), is_cached);
            let fresh = figure(key, value).draw().unwrap();
            assert_eq!(drawing.encode(Format::Svg, 1), fresh.encode(Format::Svg, 1));
        }
    }
}
