//! Heat maps and staircases, drawn straight from `rd-chart`.

use rd_chart::{
    Axis, AxisId, Chart, Contours, Drawing, Format, HeatMap, Hold, Layer, Look, Omission, Plot,
    Theme,
};

use crate::page::{BLUE, Page};

/// z = x + y on a grid of tenths, without the cells where x and y are both 0.8 or more.
fn slope() -> HeatMap {
    let tenths: Vec<f64> = (0..=10).map(|tenth| f64::from(tenth) / 10.0).collect();
    HeatMap::new(&tenths, &tenths, |i, j| (i.min(j) < 8).then(|| tenths[i] + tenths[j]))
}

fn plot(map: HeatMap, z: Axis) -> Plot {
    Plot::new(Axis::new("x"), Axis::new("y"), vec![Layer::heat_map("z", map)])
        .with_axis(AxisId::Z, z)
}

fn draw(plot: Plot, theme: Theme) -> Drawing {
    Drawing::new(Chart::new([plot]), &rd_chart::Page::new(252.0, 8.0).with_theme(theme)).unwrap()
}

/// The colour of the PNG at each point of the data.
fn colours(drawing: &Drawing, points: impl IntoIterator<Item = (f64, f64)>) -> Vec<[u8; 3]> {
    let png = drawing.encode(Format::Png, 144).unwrap();
    let mut reader = png::Decoder::new(std::io::Cursor::new(png)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut pixels).unwrap().width as usize;
    let at = |point: (f64, f64)| {
        let (x, y) = drawing.locate('a', point.into()).unwrap();
        pixels.as_chunks::<3>().0[(2.0 * y) as usize * width + (2.0 * x) as usize]
    };
    points.into_iter().map(at).collect()
}

#[test]
fn a_cell_has_the_colour_of_its_value_and_a_missing_one_is_blank() {
    let drawing = draw(plot(slope(), Axis::new("z").with_range(0.2, 1.4)), Theme::default());
    // The ends of viridis, as matplotlib has them, stand for all values beyond the range.
    assert_eq!(
        colours(&drawing, [(0.1, 0.1), (0.03, 0.08), (0.9, 0.7), (0.9, 0.9)]),
        [[0x44, 0x01, 0x54], [0x44, 0x01, 0x54], [0xfd, 0xe7, 0x25], [255; 3]]
    );
}

#[test]
fn no_seam_shows_between_cells_in_greyscale() {
    let drawing = draw(plot(slope(), Axis::new("z")), Theme::default().with_greyscale(true));
    let along = (30..970).map(|step| f64::from(step) / 1000.0);
    for row in [
        colours(&drawing, along.clone().map(|x| (x, 0.35))),
        colours(&drawing, along.map(|y| (0.35, y))),
    ] {
        assert!(row.is_sorted() && row[0] < row[row.len() - 1]);
        assert!(row.iter().all(|&[red, green, blue]| red == green && green == blue));
    }
}

#[test]
fn a_dark_cell_leaves_no_line_in_the_light_one_beside_it() {
    let steps: Vec<f64> = (0..14).map(f64::from).collect();
    let map = HeatMap::new(&steps, &steps, |i, _| Some(f64::from(i > 6)));
    let drawing = draw(plot(map, Axis::new("z")), Theme::default());
    let column = colours(&drawing, (100..1200).map(|step| (7.0, f64::from(step) / 100.0)));
    assert!(column.iter().all(|&colour| colour == [0xfd, 0xe7, 0x25]));
}

#[test]
fn a_contour_follows_its_level_and_has_its_label() {
    let map = slope().with_contours(Contours::At(vec![0.55, 9.0]));
    let drawing = draw(plot(map, Axis::new("z")), Theme::default());
    let page = Page::of_svg(&drawing.encode(Format::Svg, 0).unwrap());
    page.check(&"contours");
    let frame = page.shape("frame-a").unwrap();
    let pieces = page.lines([255; 3]);
    assert_eq!((pieces.len(), page.count("0.55")), (2, 1));
    for (x, y) in pieces.concat() {
        let sum = (x - frame.left()) / frame.width() + (frame.bottom() - y) / frame.height();
        assert!((sum - 0.55).abs() < 1e-4);
    }
    assert!(matches!(drawing.omissions(), [Omission::ContoursOutOfRange { contours: 1, .. }]));
}

#[test]
fn only_a_heat_map_adds_the_column_z_and_a_log_bar_leaves_out_zero() {
    let mut plot = plot(slope(), Axis::new("z").with_log(true));
    plot.layers_mut().push(Layer::new("mine", Look::curve(0), [(0.5, 0.25)]));
    let drawing = draw(plot, Theme::default());
    let csv = String::from_utf8(drawing.encode(Format::Csv, 0).unwrap()).unwrap();
    assert!(csv.starts_with("panel,series,x,y,z\na,z,0,0,0\na,z,0.1,0,0.1\n"));
    assert!(csv.ends_with("a,z,0.7,1,1.7\na,mine,0.5,0.25,\n"));
    assert_eq!(csv.lines().count(), 1 + 121 - 9 + 1);
    assert!(matches!(drawing.omissions(), [Omission::OffLogAxis { points: 1, .. }]));
}

#[test]
fn a_staircase_keeps_its_gaps() {
    let stretches = [[(0.0, 3.0), (1.0, 2.0)], [(2.0, 1.0), (3.0, 0.0)]];
    for (hold, corner) in [(Hold::Forward, (1.0, 3.0)), (Hold::Backward, (0.0, 2.0))] {
        let stairs = Layer::with_gaps("stairs", Look::curve(0), stretches).as_staircase(hold);
        let drawing =
            draw(Plot::new(Axis::new("x"), Axis::new("y"), vec![stairs]), Theme::default());
        let lines = Page::of_svg(&drawing.encode(Format::Svg, 0).unwrap()).lines(BLUE);
        let (x, y) = drawing.locate('a', corner.into()).unwrap();
        assert_eq!(Vec::from_iter(lines.iter().map(Vec::len)), [3, 3]);
        assert!((f64::from(lines[0][1].0) - x).hypot(f64::from(lines[0][1].1) - y) < 0.01);
    }
}

#[test]
fn a_line_shows_on_dark_cells_and_ends_with_them() {
    let line = Look::thin(rd_chart::Ink::Foreground, rd_chart::Dash::Solid);
    let mut plot = plot(slope(), Axis::new("z"));
    plot.layers_mut().push(Layer::new("line", line, [(0.1, 0.0), (0.1, 3.0)]));
    let drawing = draw(plot, Theme::default());
    let across = colours(&drawing, (-20..20).map(|step| (0.1 + f64::from(step) / 2000.0, 0.1)));
    assert!(across.iter().any(|colour| colour[1] > 180), "{across:?}");
    assert!(across.iter().any(|colour| colour[2] < 60), "{across:?}");
    let top =
        Page::of_svg(&drawing.encode(Format::Svg, 72).unwrap()).shape("frame-a").unwrap().top();
    assert!((drawing.locate('a', (0.1, 1.0).into()).unwrap().1 - f64::from(top)).abs() < 1.0);
}
