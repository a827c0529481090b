use crate::Chart;
use crate::number::{plain, round};

pub(super) fn encode(chart: &Chart) -> String {
    let mut text = String::from("panel,series,x,y\n");
    for (letter, panel) in chart.panels() {
        for layer in panel.layers().iter().filter(|layer| !layer.is_annotation) {
            for point in layer.points() {
                let [x, y] = [point.x, point.y].map(|value| plain(round(value, 12)));
                text += &format!("{letter},{},{x},{y}\n", layer.id);
            }
        }
    }
    text
}
