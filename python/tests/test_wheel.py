"""Tests of the installed wheel. Its command is the reference for its module."""

import csv
import json
import math
import os
import signal
import subprocess
import sys
import sysconfig
import threading
import time
from fractions import Fraction
from importlib import metadata
from pathlib import Path

import numpy as np
import pytest

import rdfig

COMMAND = Path(sysconfig.get_path("scripts"), "rdfig")
# Many minutes of work.
SLOW = {"grid": "every", "n": {"from": 1001, "to": 20000}}


def command(line):
    # Nothing is on the path, so no Rust and no other rdfig.
    environment = {**os.environ, "PATH": ""}
    return subprocess.run([COMMAND, *line.split()], capture_output=True, text=True, env=environment)


@pytest.fixture(autouse=True)
def _in_an_empty_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_wheel_is_abi3_typed_and_needs_nothing_else():
    wheel = metadata.distribution("rdfig")
    assert "-abi3-" in wheel.read_text("WHEEL")
    assert not wheel.requires
    assert {"py.typed", "_native.pyi"} <= {file.name for file in wheel.files}
    assert command("--version").stdout.split() == ["rdfig", rdfig.__version__]


@pytest.mark.parametrize(
    ("name", "flags"),
    [
        ("rate", {"p": 0.3, "distortion": 0.1, "epsilon": 0.1, "n": 100}),
        ("rate", {"model": "gaussian", "distortion": 0.25, "epsilon": 0.1, "n": 100}),
        ("blocklength", {"p": 0.3, "distortion": 0.1, "epsilon": 0.1, "rate": 0.5}),
        ("distortion", {"p": 0.3, "epsilon": 0.1, "n": 100, "rate": 0.5}),
        ("codebook", {"p": 0.3, "n": 3, "codewords": 4}),
        ("solve", {"pmf": "0.5,0.3,0.2", "distortion": 0.2}),
        ("verify", {}),
    ],
)
def test_each_answer_is_what_the_command_prints(name, flags, capfd):
    answer = getattr(rdfig, name)(**flags)
    assert capfd.readouterr() == ("", "")
    line = " ".join(f"--{flag} {value}" for flag, value in flags.items())
    assert answer == json.loads(command(f"{name} {line} --json").stdout)


def test_numpy_and_fractions_are_taken_for_numbers_and_lists():
    plain = rdfig.rate(p=0.3, distortion=0.1, epsilon=1e-6, n=50)
    assert plain == rdfig.rate(
        p=np.float32(0.3), distortion=np.array(0.1), epsilon=np.float64(1e-6), n=np.int64(50)
    )
    assert rdfig.rate(p=0.4, distortion=Fraction(1, 3), epsilon=0.1, n=9)["radius"] == 3
    erasure = np.array([[0, np.inf, 1], [np.inf, 0, 1]])
    point = rdfig.solve(pmf=np.full(2, 0.5), matrix=erasure, distortion=0.25)
    assert point["rate"] == pytest.approx(0.75, abs=1e-9)
    curves = rdfig.figure(
        "rate_vs_blocklength",
        n=np.array([100, 200]),
        epsilon=(Fraction(1, 10),),
        third_order=np.False_,
    )
    assert curves.series["epsilon=0.1"][0] == [100, 200]
    assert curves.series["epsilon=0.1"][1][0] == pytest.approx(0.4840840540148569)


def test_a_figure_gives_the_files_and_series_of_the_same_config():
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
        built = Path(f"figures/finite_blocklength.{extension}")
        assert Path(f"mine.{extension}").read_bytes() == built.read_bytes()
    assert figure._repr_svg_() == Path("mine.svg").read_text(encoding="utf-8")
    with open("mine.csv", encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["series"] == "converse"]
    xs, ys = figure.series["converse"]
    assert xs == [float(row["x"]) for row in rows]
    assert ys == pytest.approx([float(row["y"]) for row in rows], rel=1e-11)


def test_sources_panels_and_data_of_ones_own():
    sources = {"die": {"pmf": np.full(6, 1 / 6)}}
    die = rdfig.figure("rate_distortion_curves", source="die", sources=sources)
    assert die.series["source=die"][1][0] == pytest.approx(math.log2(6))
    inline = rdfig.figure("rate_distortion_curves", source=sources["die"])
    assert inline.series["source=custom"] == die.series["source=die"]
    figures = {
        "left": {"kind": "binary_entropy"},
        "right": {"kind": "plot", "series": {"mine": {"data": np.array([[1, 2.5], [3, 4]])}}},
    }
    both = rdfig.figure("panels", of=["left", "right"], figures=figures)
    assert both.panels["b"] == {"mine": ([1, 3], [2.5, 4])}


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: rdfig.rate(p=30, distortion=0.1), "for 30% write 0.3"),
        (lambda: rdfig.rate(p=math.nan, distortion=0.1), "not a number"),
        (lambda: rdfig.rate(p=0.3, distortoin=0.1), "distortion"),
        (lambda: rdfig.rate(p=object(), distortion=0.1), "is not a number"),
        (lambda: rdfig.solve(pmf=[0.5, 0.3], slope=1), "sums to 0.8"),
        (lambda: rdfig.figure("bound_gpa"), "did you mean `bound_gap`"),
        (lambda: rdfig.figure("bound_gap", epsilom=0.1), "did you mean `epsilon`"),
        (lambda: rdfig.figure("bound_gap", p='"\n[x]'), "must be a number"),
        (lambda: rdfig.figure("binary_entropy").save("a.docx"), "unknown format `docx`"),
        (lambda: rdfig.figure("binary_entropy").save("a.png", dpi=-1), "dpi"),
        (lambda: rdfig.figure("binary_entropy").save("a.png", dpi=10**6), "pixels"),
    ],
)
def test_bad_input_raises_the_commands_message(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
    assert not os.listdir()


def test_a_doubtful_value_warns_and_the_command_keeps_its_exit_codes():
    with pytest.warns(UserWarning, match="not below D_max"):
        rdfig.figure("rate_vs_blocklength", p=0.05)
    assert [command(line).returncode for line in ["figures --check", "rate --p 30"]] == [1, 2]


def test_other_threads_run_meanwhile_and_ctrl_c_stops_the_work():
    # A shell's background job ignores Ctrl-C, and Python would leave it so.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer can fire only if the GIL is free.
    threading.Timer(0.5, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        rdfig.figure("bound_gap", **SLOW)
    for _ in range(300):
        before = time.process_time()
        time.sleep(0.2)
        if time.process_time() - before < 0.002:
            return
    pytest.fail("the work goes on")


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a POSIX signal")
def test_ctrl_c_stops_the_command():
    line = [COMMAND, "explore", "--port", "0", "--no-open"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout.readline().startswith("http://127.0.0.1:")
            server.send_signal(signal.SIGINT)
            assert server.wait(30) == -signal.SIGINT
        finally:
            server.kill()
