//! `between` and `where`: a new series that shades the area between two others.

use rd_chart::{AxisId, Layer, Region};

use super::{LETTERS, unknown_series};
use crate::compose::{Draft, DraftPanel};
use crate::parameters::{choices, parameters};
use crate::{Domain, Key, Mistake};

pub(super) const BETWEEN: &str = "between";
const WHERE: &str = "where";
/// The share of its ink. It is more than a band of bounds has, to stand out over one in greyscale.
const SHADE: f64 = 0.26;

parameters! {
    #[derive(Debug, Clone)]
    pub(super) struct Between {
        edges: Option<Vec<String>> =
            Key::new(BETWEEN, "The ids of two series; makes a new series that shades the area between them", Domain::Ids),
        region: Option<Region> = Key::new(
            WHERE,
            "With `between`: shade only where the first series is below the second, or above it",
            Domain::Choice(REGIONS),
        ),
    }
}

choices!(const REGIONS: Region = {
    "everywhere" => Region::Everywhere,
    "below" => Region::Below,
    "above" => Region::Above,
});

impl Between {
    pub(super) fn is_given(&self) -> bool {
        self.edges.is_some()
    }

    pub(super) fn check(&self) -> Result<(), Mistake> {
        match (&self.edges, self.region) {
            (Some(edges), _) if edges.len() != 2 => {
                Err(Mistake::new(BETWEEN, "must name two series, such as [\"mine\", \"converse\"]"))
            }
            (None, Some(_)) => {
                Err(Mistake::new(WHERE, "needs `between`, to say which two series to compare"))
            }
            _ => Ok(()),
        }
    }

    /// Adds the shading to each plot that has both series, or only to the one of this letter. It has
    /// the ink of the first.
    pub(super) fn add(
        &self,
        id: &str,
        label: &str,
        letter: Option<&str>,
        draft: &mut Draft,
    ) -> Result<(), Mistake> {
        let (Some([first, second]), ids) = (self.edges.as_deref(), draft.ids()) else {
            return Ok(());
        };
        if let Some(name) = [first, second].into_iter().find(|&name| !ids.contains(name)) {
            return Err(unknown_series(BETWEEN, name, &ids));
        }
        let mut is_added = false;
        for (_, panel) in
            LETTERS.iter().zip(&mut draft.panels).filter(|it| letter.is_none_or(|own| own == *it.0))
        {
            let Some(plot) = panel.panel.plot_mut() else { continue };
            let find = |name: &String| plot.layers().iter().find(|layer| layer.id() == name);
            let (Some(a), Some(b)) = (find(first), find(second)) else { continue };
            if a.y_axis() != b.y_axis() {
                let message =
                    format!("names `{first}` and `{second}`, which are on different y axes");
                return Err(Mistake::new(BETWEEN, message));
            }
            let shading =
                Layer::shading(id, [a, b], self.region.unwrap_or_default(), a.look().ink(), SHADE);
            plot.layers_mut().push(shading.labelled(label));
            panel.named.push(id.into());
            panel.given.push(id.into());
            is_added = true;
        }
        let place = letter.map_or("the same plot".into(), |letter| format!("panel ({letter})"));
        let message = format!("names `{first}` and `{second}`, which are not both in {place}");
        if is_added { Ok(()) } else { Err(Mistake::new(BETWEEN, message)) }
    }
}

/// Puts each band on the y axis of its two edges. A band whose edges are on different axes has no meaning, and goes.
pub(super) fn follow_edges(panel: &mut DraftPanel) {
    let edges: Vec<(String, AxisId)> =
        panel.panel.layers().iter().map(|layer| (layer.id().into(), layer.y_axis())).collect();
    if edges.iter().all(|&(_, axis)| axis == AxisId::Y) {
        return;
    }
    let is_on = |band: &Layer, axis| edges.iter().any(|(id, own)| *own == axis && band.needs(id));
    if let Some(layers) = panel.panel.layers_mut() {
        layers.retain(|band| !(is_on(band, AxisId::Y) && is_on(band, AxisId::Right)));
    }
    panel.change_layers(
        |band| if is_on(&band, AxisId::Right) { band.on_right_axis(true) } else { band },
    );
}
