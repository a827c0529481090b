use crate::support::*;

#[test]
fn each_form_of_json_gives_its_points() {
    for (text, names) in [
        (r#"{"bpp": [0.11, 0.25], "psnr": [27.5, 30.25]}"#, ["bpp", "psnr"]),
        (
            r#"{"name": "NaN \"x\\", "seed": NaN, "r": {"z": [0.11, 0.25], "a": [27.5, 30.25]}}"#,
            ["r.z", "r.a"],
        ),
        (r#"[{"id": "a", "x": 0.11, "y": 27.5}, {"y": "30.25", "x": 0.25}]"#, ["x", "y"]),
        (
            r#"{"runs": [{"x": 0.11, "m": {"y": 27.5}}, {"x": 0.25, "m": {"y": 30.25}}]}"#,
            ["runs.x", "runs.m.y"],
        ),
        ("{\"x\": 0.11, \"y\": 27.5}\n{\"x\": 0.25, \"y\": 30.25}\n", ["x", "y"]),
        (r#"{"x": {"0": 0.11, "1": 0.25}, "y": {"0": 27.5, "1": 30.25}}"#, ["x", "y"]),
        (
            r#"{"columns": ["x", "y"], "index": [0, 1], "data": [[0.11, 27.5], [0.25, 30.25]]}"#,
            ["x", "y"],
        ),
        (r#"{"columns": ["y"], "index": [0.11, 0.25], "data": [[27.5], [30.25]]}"#, ["index", "y"]),
        ("```json\n// run 2\n{\"x\": [0.11, 0.25], \"y\": [27.5, 30.25]}\n```", ["x", "y"]),
        ("[[0.11, 27.5],\n [0.25, 30.25]]", ["", ""]),
    ] {
        let series = read(text, &[]).unwrap();
        let is_right = series.points == [(0.11, 27.5), (0.25, 30.25)] && series.names == names;
        assert!(is_right && series.warnings.is_empty(), "{text}\n{series:?}");
    }
}

#[test]
fn a_column_is_named_by_its_path_or_its_last_key() {
    let text = r#"{"results": {"psnr": [27.5, NaN, null], "bpp": [1, 2, 3]}}"#;
    let series = read(text, &["results.bpp", "psnr"]).unwrap();
    assert!(series.points[0] == (1.0, 27.5) && series.points[2].1.is_nan(), "{series:?}");
    assert!(series.warnings.contains("item 2 of column `results.psnr` and 1 more"), "{series:?}");
}

#[test]
fn json_that_is_no_table_is_refused() {
    for (text, cause) in [
        (r#"{"x": [1, 2], "y": [1, 2, 3]}"#, "`x` has 2 items, but `y` has 3"),
        (r#"{"x": [1, 2], "y": [1, "two"]}"#, "item 2 of column `y` is `two`"),
        (r#"{"x": [1, 2], "y": [1, 2"#, "not valid JSON"),
        (r#"{"x": 1, "y": 2}"#, "neither arrays"),
        (r#"{"x": [1], "x": [1, 2]}"#, "two columns named `x`"),
        (r#"[{"bpp": [1, 2], "psnr": [3, 4]}]"#, "too few columns"),
        (&"[".repeat(100_000), "not valid JSON"),
    ] {
        let error = read(text, &[]).unwrap_err();
        assert!(error.contains(cause), "{cause}: {error}");
    }
}

#[test]
fn a_few_long_lists_may_be_series_and_are_warned_of() {
    let text = "[[100, 200, 400], [0.55, 0.52, 0.5]]";
    assert!(read(text, &[]).unwrap().warnings.contains("each inner list was read as a point"));
    assert!(read(text, &["1", "2"]).unwrap().warnings.is_empty());
}
