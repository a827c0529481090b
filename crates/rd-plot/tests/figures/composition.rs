//! Figures drawn on each other and beside each other.

use rd_plot::{Edits, Figure, Kind, Preset, Style, Value};

use crate::page::*;

fn bounds(epsilon: f64) -> Figure {
    figure("finite_blocklength", vec![("epsilon", Value::Number(epsilon))], Style::default())
}

fn panels(style: Style, columns: f64, parts: [Figure; 2]) -> Page {
    let [first, second] = parts;
    let edits = Edits::default().with_panel("first", first).with_panel("second", second);
    let both = Figure::edited(
        Kind::named("panels").unwrap(),
        [("columns", Value::Number(columns))],
        style,
        edits,
    );
    let drawing = both.unwrap().draw().unwrap();
    assert_eq!(drawing.warnings(), []);
    Page::of(&drawing)
}

#[test]
fn an_overlay_keeps_its_numbers_and_says_which_is_which() {
    let edits =
        Edits::default().with_overlay("strict", bounds(1e-4)).with_overlay("middle", bounds(0.01));
    let drawing = edited("finite_blocklength", vec![], edits).draw().unwrap();
    assert_eq!(
        series(&drawing, "a", "strict/converse"),
        series(&bounds(1e-4).draw().unwrap(), "a", "converse")
    );
    let page = Page::of(&drawing);
    assert_eq!(page.count("Classical bounds for $p = 0.3$, $D = 0.1$"), 1);
    for label in
        ["Converse, $\\varepsilon = 0.1$", "Converse, $\\varepsilon = 10^{-4}$", "$R(D) = 0.412$"]
    {
        assert_eq!(page.count(label), 1, "{label}");
    }

    let (_, panel) = drawing.picture().chart().panels().next().unwrap();
    let lines =
        panel.layers().iter().map(|layer| layer.look()).filter(|look| look.dash().is_some());
    let in_grey: Vec<_> = lines.map(|look| (look.dash(), look.marker())).collect();
    assert_eq!(in_grey.len(), 10);
    assert!((1..10).all(|index| !in_grey[..index].contains(&in_grey[index])));
}

#[test]
fn every_kind_can_be_overlaid_on_itself_and_be_a_panel() {
    for kind in Kind::ALL {
        // A heat map has p on an axis.
        let key = if kind.name() == "heatmap" { "epsilon" } else { "p" };
        let part = || figure(kind.name(), vec![(key, Value::Number(0.4))], Style::default());
        let overlaid = edited(kind.name(), vec![], Edits::default().with_overlay("other", part()));
        assert!(overlaid.series().any(|id| id.starts_with("other/")));
        Page::of(&overlaid.draw().unwrap()).check(&kind.name());
        panels(Style::default(), 2.0, [bounds(0.1), part()]).check(&kind.name());
    }
}

#[test]
fn axes_that_measure_different_things_are_not_overlaid() {
    let edits = Edits::default().with_overlay("bounds", bounds(0.1));
    let refused = Figure::edited(Kind::named("bound_gap").unwrap(), [], Style::default(), edits);
    assert!(refused.unwrap_err()[0].to_string().contains("it draws rate against block length"));
}

#[test]
fn two_panels_in_a_column_line_up_and_say_once_what_they_share() {
    for columns in [1.0, 2.0] {
        let page = panels(Style::new(Preset::Ieee), columns, [bounds(0.1), bounds(0.01)]);
        page.check(&columns);
        let [a, b] = ["frame-a", "frame-b"].map(|id| page.shape(id).unwrap());
        let [along, size] = [
            (a.left() - b.left()).abs().min((a.top() - b.top()).abs()),
            (a.width() - b.width()).hypot(a.height() - b.height()),
        ];
        assert!(along < 0.01 && size < 0.01 && page.bounds.width() <= 252.0);
        let shared_number = if columns == 1.0 { "1000" } else { "0.50" };
        for label in
            ["Converse", "Rate (bits per symbol)", "(b) $\\varepsilon = 0.01$", shared_number]
        {
            assert_eq!(page.count(label), 1, "{label} in {columns} columns");
        }
    }
}

#[test]
fn panels_with_legends_of_their_own_keep_them() {
    let part = |kind| figure(kind, vec![], Style::default());
    let page =
        panels(Style::default(), 1.0, [part("rate_distortion_curves"), part("dtilted_info")]);
    for (label, frame) in [("$p = 0.11$", "frame-a"), ("Mean, $R(D)$", "frame-b")] {
        let ink = page.labels.iter().find(|own| own.text == label).unwrap().ink;
        assert!(holds(page.shape(frame).unwrap(), ink));
    }
}

#[test]
fn figures_made_of_figures_cannot_multiply_without_end() {
    let mut figure = figure("plot", vec![], Style::default());
    let refusal = (0..5).find_map(|_| {
        let edits =
            Edits::default().with_overlay("a", figure.clone()).with_overlay("b", figure.clone());
        Figure::edited(figure.kind(), [], Style::default(), edits).map(|next| figure = next).err()
    });
    assert!(refusal.unwrap()[0].message().contains("the limit is 24"));
}

fn own_series(ids: &[&str], settings: Settings) -> Figure {
    let data = rd_plot::Data::new(&[[0.0, 0.0, 0.0], [1.0, 1.0, 0.0]]);
    let edits =
        ids.iter().fold(Edits::default(), |edits, id| edits.with_data(id, data.clone(), []));
    edited("plot", settings, edits)
}

#[test]
fn a_series_has_one_look_in_all_panels_and_the_others_make_way() {
    let edits = Edits::default()
        .with_panel("first", own_series(&["mine", "old"], vec![]))
        .with_panel("second", own_series(&["new", "mine"], vec![]));
    let drawing = edited("panels", vec![], edits).draw().unwrap();
    let layers = drawing.picture().chart().panels().flat_map(|(_, panel)| panel.layers());
    let [mine, old, new, again] = Vec::from_iter(layers.map(|layer| layer.look()))[..] else {
        panic!("four layers")
    };
    assert_eq!(mine, again);
    assert!(![mine.ink(), old.ink()].contains(&new.ink()) && new.marker() != mine.marker());
}

#[test]
fn the_keys_of_a_family_do_not_take_the_looks_of_another_panel() {
    let settings = vec![("y", text("epsilon")), ("x", text("rate")), ("n", list(&[20.0, 40.0]))];
    let family = figure("sweep", settings, Style::default());
    let looks = |drawing: rd_plot::Drawing| {
        let (_, panel) = drawing.picture().chart().panels().last().unwrap();
        Vec::from_iter(panel.layers().iter().map(|layer| layer.look()))
    };
    let edits =
        Edits::default().with_panel("first", bounds(0.1)).with_panel("second", family.clone());
    assert_eq!(
        looks(edited("panels", vec![], edits).draw().unwrap()),
        looks(family.draw().unwrap())
    );
}

#[test]
fn a_panel_keeps_the_corner_of_its_legend_or_says_why_not() {
    let corner = || vec![("legend", text("lower-right"))];
    let page =
        panels(Style::default(), 1.0, [own_series(&[], vec![]), own_series(&["a"], corner())]);
    let [frame, legend] = ["frame-b", "legend"].map(|id| page.shape(id).unwrap());
    assert!(holds(frame, legend));
    assert!(frame.right() - legend.right() < 7.0 && frame.bottom() - legend.bottom() < 7.0);

    let edits =
        Edits::default().with_panel("first", bounds(0.1)).with_panel("second", bounds(0.01));
    let settings = [corner(), vec![("columns", Value::Number(2.0))]].concat();
    let narrow =
        Figure::edited(Kind::named("panels").unwrap(), settings, Style::new(Preset::Ieee), edits);
    assert_eq!(narrow.unwrap().draw().unwrap().warnings()[0].key(), "legend");
}

#[test]
fn an_untitled_plot_gives_its_files_its_name() {
    let drawing = own_series(&["mine"], vec![]).named("latency").draw().unwrap();
    assert!(text_of(&drawing, rd_plot::Format::Svg).contains("<title>latency</title>"));
}
