use rd_chart::Panel;

use crate::parameters::parameters;
use crate::recipe::{Outline, Recipe, Sketch, Title};
use crate::{Domain, Error, Key, Kind};

pub(super) const KIND: Kind =
    Kind::new::<Panels>("panels", "Other figures as the panels (a), (b), … of one").taking_panels();

parameters! {
    struct Panels {
        columns: Option<usize> = Key::new(
            "columns",
            "How many plots stand in a row; by default, as many as fit",
            Domain::Whole(1, 6),
        ),
    }
}

/// It has no panels of its own: they come from the figures that `of` names.
impl Recipe for Panels {
    fn is_wide(&self) -> bool {
        self.columns.is_some_and(|columns| columns > 2)
    }

    fn outline(&self) -> Vec<Outline> {
        Vec::new()
    }

    fn sketch(&self) -> Result<Sketch, Error> {
        Ok(Sketch { columns: self.columns, ..Sketch::new(Title::default(), Vec::<Panel>::new()) })
    }
}
