use rd_chart::{Axis, Plot};

use crate::parameters::{Parameters, Values};
use crate::recipe::axes::ANYTHING;
use crate::recipe::{Outline, Recipe, Sketch, Title};
use crate::{Error, Key, Kind};

pub(super) const KIND: Kind = Kind::new::<EmptyAxes>("plot", "Empty axes, for series of your own");

struct EmptyAxes;

impl Parameters for EmptyAxes {
    fn keys() -> Vec<Key> {
        Vec::new()
    }

    fn read(_: &Values) -> Result<Self, Error> {
        Ok(Self)
    }
}

impl Recipe for EmptyAxes {
    fn outline(&self) -> Vec<Outline> {
        vec![Outline::plot([ANYTHING; 2], Vec::<String>::new())]
    }

    fn sketch(&self) -> Result<Sketch, Error> {
        Ok(Sketch::new(Title::default(), [Plot::new(Axis::default(), Axis::default(), Vec::new())]))
    }
}
