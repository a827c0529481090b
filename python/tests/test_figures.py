"""Figures: their keys, their data, their parts and their copies."""

import copy
import csv
import math
import os
import pickle
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest

import rdfig

XS, YS = [100.0, 200.0, 400.0], [0.6, 0.55, 0.3]
COLUMNS = {"decoder": ["a", "b", "a"], "n": XS, "rate": YS}


def plot(**series):
    return rdfig.figure("plot", series={"mine": series})


def test_a_figure_gives_the_files_and_series_of_the_same_config(command):
    Path("rdfig.toml").write_text(
        """
        style.preset = "ieee"
        [figure.finite_blocklength]
        p = 0.2
        n = { from = 20, to = 200 }
        title = 'É "$\\hat{X}$"'
        """,
        encoding="utf-8",
    )
    assert command("figures").returncode == 0
    figure = rdfig.figure(
        "finite_blocklength",
        p=0.2,
        n={"from": 20, "to": 200},
        title='É "$\\hat{X}$"',
        style={"preset": "ieee"},
    )
    for extension in ["pdf", "svg", "png", "csv"]:
        figure.save(Path(f"mine.{extension}"))
        built = Path(f"figures/finite_blocklength.{extension}").read_bytes()
        assert Path(f"mine.{extension}").read_bytes() == built
        assert rdfig.load()["finite_blocklength"].encode(extension) == built
    assert figure._repr_svg_() == Path("mine.svg").read_text(encoding="utf-8")
    with open("mine.csv", encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["series"] == "converse"]
    xs, ys = figure.series["converse"]
    assert xs == [float(row["x"]) for row in rows]
    assert ys == pytest.approx([float(row["y"]) for row in rows], rel=1e-11)
    pd.testing.assert_frame_equal(
        pd.DataFrame(figure.table), pd.read_csv("mine.csv").astype({"x": float})
    )


def test_the_table_has_each_id_as_it_was_given():
    ids = ["=mine", 'a, "b"', "'quoted"]
    table = rdfig.figure("plot", series={it: {"x": XS, "y": YS} for it in ids}).table
    assert table["series"][::3].tolist() == ids
    assert pl.DataFrame(table)["y"].to_list() == YS * 3


def test_numpy_and_fractions_are_taken_for_numbers_and_lists():
    curves = rdfig.figure(
        "rate_vs_blocklength",
        n=np.array([100, 200]),
        epsilon=(Fraction(1, 10),),
        third_order=np.False_,
    )
    assert curves.series["epsilon=0.1"][0] == [100, 200]
    assert curves.series["epsilon=0.1"][1][0] == pytest.approx(0.4840840540148569)


def test_a_source_is_a_name_a_dict_or_a_model():
    sources = {"die": {"pmf": np.full(6, 1 / 6)}}
    die = rdfig.figure("rate_distortion_curves", source="die", sources=sources)
    assert die.series["source=die"][1][0] == pytest.approx(math.log2(6))
    inline = rdfig.figure("rate_distortion_curves", source=sources["die"])
    assert inline.series["source=custom"] == die.series["source=die"]
    for keys, limit in [({}, 1), ({"variance": 4}, 2)]:
        gaussian = rdfig.figure(
            "finite_blocklength", source="gaussian", distortion=0.25, n=[50, 100], **keys
        )
        assert set(gaussian.series["limit"][1]) == {limit}
    own = rdfig.figure(
        "rate_distortion_curves", source="uniform", sources={"uniform": sources["die"]}
    )
    assert own.series["source=uniform"] == die.series["source=die"]


@pytest.mark.parametrize(
    "series",
    [
        {"x": XS, "y": np.float32(YS)},
        {"x": pd.Series(XS, name="n"), "y": pl.Series("rate", YS)},
        {"data": (XS, YS)},
        {"data": (np.array(XS), pd.Series(YS))},
        {"data": list(zip(XS, YS, strict=True))},
        {"data": tuple(zip(XS, YS, strict=True))},
        {"data": np.column_stack([XS, YS])},
        {"data": np.column_stack([YS, XS]), "x": 2, "y": 1},
        {"data": zip(XS, YS, strict=True)},
        {"data": pd.DataFrame(np.column_stack([YS, XS, YS])), "x": 1, "y": 2},
        {"data": COLUMNS},
        {"data": COLUMNS, "x": "n", "y": YS},
        {"data": pd.DataFrame(COLUMNS)},
        {"data": pd.DataFrame(COLUMNS).convert_dtypes()[["rate", "n"]], "x": "n", "y": "rate"},
        {"data": pd.DataFrame(COLUMNS, index=[7, 8, 12])},
        {"data": pd.DataFrame(COLUMNS).groupby("n")[["rate"]].mean()},
        {"data": pd.DataFrame(COLUMNS).groupby("n")["rate"].mean()},
        {"data": pd.DataFrame(COLUMNS).groupby("n").agg({"rate": ["mean"]}), "y": "rate mean"},
        {"data": pd.DataFrame(COLUMNS).to_records(index=False)},
        {"data": pd.DataFrame(COLUMNS).to_dict("records")},
        {"data": pl.DataFrame(COLUMNS), "x": "n", "y": "rate"},
    ],
)
def test_data_is_drawn_from_what_people_have(series):
    assert plot(**series).series == {"mine": (XS, YS)}


def test_a_frame_draws_as_its_csv_file_does():
    frame = pd.DataFrame(COLUMNS | {"spread": [0.01, 0.02, 0.03]})
    frame.to_csv("runs.csv", index=False)
    keys = {"x": "n", "y": "rate", "error": "spread"}
    assert plot(data=frame, **keys).encode("svg") == plot(data="runs.csv", **keys).encode("svg")


def test_intervals_groups_and_formulas_take_columns_in_memory():
    frame = pl.DataFrame(COLUMNS | {"bits": [60, 110, 120]})
    runs = plot(data=frame, x="n", y="bits / n", group="decoder")
    assert runs.series == {"mine/a": ([100, 400], [0.6, 0.3]), "mine/b": ([200], [0.55])}
    assert plot(x=XS, y=YS, group=COLUMNS["decoder"]).series == runs.series
    table = plot(x=XS, y=YS, lower=np.zeros(3), upper=np.ones(3)).table
    assert table["y"][table["series"] == "mine/upper"].tolist() == [1, 1, 1]


def test_one_number_beside_arrays_holds_at_every_point():
    table = plot(x=XS, y=YS, error=1).table
    assert table["y"][table["series"] == "mine/error"].tolist() == [1, 1, 1]


def test_a_heat_maps_table_has_its_cells():
    keys = {"x": "variance", "y": "distortion", "variance": [1, 4], "distortion": [0.25, 0.5]}
    table = rdfig.figure("heatmap", source="gaussian", z="R", **keys).table
    assert len(table["z"]) == 4
    np.testing.assert_allclose(table["z"], np.log2(table["x"] / table["y"]) / 2)


def test_each_step_is_the_file_that_the_command_writes(command):
    Path("rdfig.toml").write_text(
        """
        [figure.finite_blocklength]
        n = [50, 100]
        steps = [["limit"], ["converse", "achievability"]]
        """
    )
    command("figures --format svg")
    figure = rdfig.load()["finite_blocklength"]
    assert figure.encode("svg", step=1) == Path("figures/finite_blocklength-1.svg").read_bytes()
    with pytest.raises(ValueError, match="step=3: the figure has 2 steps"):
        figure.encode("svg", step=3)


def test_a_figures_own_series_can_be_data():
    points = rdfig.figure("binary_entropy").series["entropy"]
    assert plot(data=points).series["mine"] == points


@pytest.mark.parametrize(
    "column",
    [
        [0.6, None, 0.3],
        pd.array([0.6, None, 0.3], dtype="Float64"),
        pl.Series([0.6, None, 0.3]),
        np.ma.array(YS, mask=[0, 1, 0]),
    ],
)
def test_a_missing_value_is_a_gap(column):
    with pytest.warns(UserWarning, match=r"series\['mine'\]: item 2 .* left as a gap"):
        assert plot(x=XS, y=column).series["mine"] == ([100, 400], [0.6, 0.3])


@pytest.mark.parametrize(
    "data",
    [
        ([1, 2], [3, 4]),
        [np.array([1, 2]), np.array([3, 4])],
        [XS, YS],
        np.array([XS, YS]),
        (XS, YS, YS),
    ],
)
def test_data_that_could_be_columns_or_points_is_refused(data):
    with pytest.raises(ValueError, match=r'"x": xs, "y": ys.*\[\[x1, y1\], \[x2, y2\]\]'):
        plot(data=data)


def test_rows_that_can_only_be_points_stay_points():
    points = ([1, 3], [2, 4])
    assert plot(data=[[1, 2], [3, 4]]).series["mine"] == points
    assert plot(data=np.array([[1, 2], [3, 4]])).series["mine"] == points
    assert plot(data=((1, 2, 0.5), (3, 4, 0.5)), error=3).series["mine"] == points
    assert plot(data=[[1, 2, 9], [3, 4, 9]], x=1, y=2).series["mine"] == points


def test_figures_are_parts_as_their_tables_are():
    tables = {
        "binary_entropy": {"kind": "binary_entropy"},
        "plot": {"kind": "plot", "series": {"mine": {"data": np.array([[1, 2.5], [3, 4]])}}},
    }
    style = {"preset": "ieee"}
    named = rdfig.figure("panels", of=list(tables), figures=tables, style=style)
    assert named.panels["b"] == {"mine": ([1, 3], [2.5, 4])}
    parts = [rdfig.figure(**table) for table in tables.values()]
    assert rdfig.figure("panels", of=parts, style=style).encode("pdf") == named.encode("pdf")


def test_figures_of_one_kind_keep_their_own_sources_and_data():
    coin, die = (
        rdfig.figure("rate_distortion_curves", source={"pmf": np.full(size, 1 / size)})
        for size in [2, 6]
    )
    panels = rdfig.figure("panels", of=[coin, die, plot(x=XS, y=YS), plot(x=YS, y=XS)]).panels
    assert list(panels.values()) == [
        coin.series,
        die.series,
        {"mine": (XS, YS)},
        {"mine": (YS, XS)},
    ]
    overlaid = rdfig.figure("rate_distortion_curves", p=0.3, with_=die)
    assert die.series["source=custom"] in overlaid.series.values()
    named = rdfig.figure("rate_distortion_curves", p=0.3, with_="die", figures={"die": die})
    assert named.series["die/source=custom"] == die.series["source=custom"]


def write_paper():
    Path("paper").mkdir()
    Path("paper/runs.csv").write_text("n,rate\n100,0.6\n200,0.55\n400,0.3\n")
    Path("paper/rdfig.toml").write_text(
        """
        defaults.p = 0.2
        figure.both = { kind = "panels", of = ["runs", "dtilted_info"] }
        figure.runs = { kind = "plot", write = false, series.mine.data = "runs.csv" }
        figure.dtilted_info = {}
        """
    )


def test_a_config_gives_its_figures_by_name_and_computes_them_when_used():
    write_paper()
    figures = rdfig.load("paper/rdfig.toml")
    assert figures.keys() == {"both", "runs", "dtilted_info"}
    assert "not yet computed" in repr(figures["runs"])
    assert figures["runs"].series == {"mine": (XS, YS)}
    mine = rdfig.figure("panels", of=[figures["runs"], figures["dtilted_info"]])
    assert mine.panels == figures["both"].panels
    assert mine.panels["b"] == rdfig.figure("dtilted_info", p=0.2).series
    assert sorted(os.listdir("paper")) == ["rdfig.toml", "runs.csv"]


def test_a_config_with_a_mistake_shows_its_line():
    with pytest.raises(FileNotFoundError):
        rdfig.load("rdfig.toml")
    Path("rdfig.toml").write_text("[figure.bound_gap]\np = 7\n")
    with pytest.raises(ValueError, match=r"rdfig.toml:2"):
        rdfig.load("rdfig.toml")


def test_a_pickle_needs_none_of_the_figures_files():
    write_paper()
    loaded = rdfig.load("paper/rdfig.toml")["runs"]
    parts = [loaded, plot(data="paper/runs.csv"), plot(data=pd.DataFrame(COLUMNS))]
    figure = rdfig.figure("panels", of=parts)
    stored = pickle.dumps([figure, loaded])
    Path("paper").rename("gone")
    again, loaded_again = pickle.loads(pickle.dumps(pickle.loads(stored)))
    assert again.panels == figure.panels
    assert again.encode("pdf") == figure.encode("pdf")
    assert loaded_again.encode("pdf") == loaded.encode("pdf")


def test_a_deep_copy_has_numbers_of_its_own():
    figure = plot(x=XS, y=YS)
    assert copy.copy(figure).encode("svg") == figure.encode("svg")
    copy.deepcopy(figure).series["mine"][0].clear()
    assert figure.series["mine"] == (XS, YS)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rdfig.figure("bound_gpa"), "did you mean `bound_gap`"),
        (lambda: rdfig.figure("bound_gap", epsilom=0.1), "key `epsilom`\ndid you mean `epsilon`"),
        (lambda: rdfig.figure("bound_gap", p=7), r"^`p` must be .* \(got 7\)"),
        (lambda: rdfig.figure("bound_gap", p=object()), r"^p=<object"),
        (lambda: rdfig.figure("bound_gap", p='"\n[x]'), "must be a number"),
        (lambda: rdfig.figure("bound_gap", with_="other"), "^`with_` names `other`"),
        (lambda: rdfig.figure("sweep", source="gausian"), "^source='gausian': .* 'gaussian'"),
        (lambda: plot(x=XS, y=YS[:2]), r"series\['mine'\]: .* 3 .* 2"),
        (lambda: plot(data=np.array(YS)), "`data` is one sequence"),
        (lambda: plot(x=XS), "both `x` and `y` must be arrays"),
        (lambda: plot(x=XS, y=np.eye(3)), r"not the shape \(3, 3\)"),
        (lambda: plot(x=[], y=[]), "no finite number"),
        (lambda: plot(data=pd.DataFrame(COLUMNS), y="rat"), "did you mean `rate`"),
        (lambda: plot(data=pd.DataFrame(COLUMNS), y="decoder"), "`decoder` holds text"),
        (lambda: rdfig.figure("plot", series={"mine": (XS, YS)}), "it must be a dict"),
        (lambda: rdfig.figure("binary_entropy").save("a.docx"), "unknown format `docx`"),
        (lambda: rdfig.figure("binary_entropy").save("a.png", dpi=-1), "dpi"),
        (lambda: rdfig.figure("binary_entropy").save("a.png", dpi=10**6), "pixels"),
    ],
)
def test_bad_input_is_refused_by_the_name_of_its_argument(call, message):
    with pytest.raises(ValueError, match=message):
        call()
    assert not os.listdir()


def test_a_doubtful_value_warns_once_at_the_users_line():
    with pytest.warns(UserWarning, match="not below D_max") as warned:
        rdfig.figure("rate_vs_blocklength", p=0.05).save("a.svg")
    assert [it.filename for it in warned if "D_max" in str(it.message)] == [__file__]
