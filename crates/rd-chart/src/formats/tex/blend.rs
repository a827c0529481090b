//! Where a shaded area overlaps an earlier fill, it is painted in a mixture of the two.

use super::Picture;
use super::coordinates::{Position, allowance, outline};
use super::setting::Setting;
use crate::Layer;
use crate::chart::{Primitive, Shading};
use crate::number::extent;

/// An area is blended with at most this many fills under it, from outlines of this many points.
const MOST_BLENDS: usize = 3;
const BLEND_POINTS: usize = 300;

impl Picture<'_> {
    /// Blends each fill of a layer with those of the `earlier` layers.
    pub(super) fn blend(&mut self, setting: Setting, layer: &Layer, earlier: &[&Layer]) {
        for primitive in layer.primitives() {
            if let Primitive::Fill(_, shading) = primitive
                && !setting.is_translucent
            {
                self.blend_fill(setting, (layer, &primitive, shading), earlier);
            }
        }
    }

    fn blend_fill(
        &mut self,
        setting: Setting,
        (area, fill, shading): (&Layer, &Primitive, Shading),
        earlier: &[&Layer],
    ) {
        let shape = |primitive: &Primitive| -> Vec<Vec<Position>> {
            let polygons = setting.polygons(primitive, setting.pane.view()).into_iter();
            let most = allowance(BLEND_POINTS, setting.share);
            polygons.filter(|all| all.len() > 2).map(|all| outline(all, most)).collect()
        };
        let path = |shape: &[Vec<Position>]| -> String {
            shape.iter().map(|all| setting.units.polygon(all)).collect()
        };
        let over = shape(fill);
        let earlier = earlier.iter().flat_map(|&layer| {
            layer
                .primitives()
                .into_iter()
                .map(move |primitive| (layer, shape(&primitive), primitive))
        });
        let touched: Vec<_> = earlier.filter(|(_, under, _)| may_overlap(&over, under)).collect();
        for (layer, under, primitive) in &touched[touched.len().saturating_sub(MOST_BLENDS)..] {
            let (ink, percent) = self.tint(area.look, shading);
            let below = match primitive {
                Primitive::Fill(_, shading) => self.tinted(layer.look, *shading),
                _ => self.bar_colour(layer.look),
            };
            let mixture = format!("{below}!{}!{ink}", 100 - percent);
            let scope = format!("\\begin{{scope}}\n  \\clip{};", path(&over));
            self.comment(&format!("Where {} lies over {}", area.id, layer.id));
            if matches!(primitive, Primitive::Bars(..)) {
                self.line(scope);
                for mut bars in self.strokes_and_fills(setting, layer, primitive) {
                    bars.options += &format!(", fill={mixture}");
                    self.addplot(&bars, false);
                }
                self.line("\\end{scope}");
            } else {
                self.line(format!("\\begin{{pgfonlayer}}{{axis background}}{scope}"));
                self.line(format!("  \\fill[{mixture}]{};", path(under)));
                self.line("\\end{scope}\\end{pgfonlayer}");
            }
        }
    }
}

/// Whether the boxes around two shapes overlap.
fn may_overlap(a: &[Vec<Position>], b: &[Vec<Position>]) -> bool {
    let around = |shape: &[Vec<Position>]| {
        let corners = || shape.iter().flatten();
        [extent(corners().map(|at| at.x)), extent(corners().map(|at| at.y))]
    };
    around(a).iter().zip(around(b)).all(|(a, b)| a.0 < b.1 && b.0 < a.1)
}
