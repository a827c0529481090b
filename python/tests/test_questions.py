"""The calculator's functions, at one point and at many."""

import inspect
import json
import math
import re
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Literal, get_args, get_origin, get_type_hints

import numpy as np
import pandas as pd
import polars as pl
import pytest

import rdfig

BITS = {"p": 0.3, "distortion": 0.1}
BLOCK = {**BITS, "epsilon": 0.1, "n": 100}
LINK = {"p": 0.5, "channel": "bsc:0.11", "n": 30}
QUESTIONS = ["rate", "blocklength", "distortion", "epsilon", "uses"]
CALLS = [
    ("rate", BLOCK),
    ("rate", {"p": 0.3, "distortion": 0}),
    ("rate", {**BLOCK, "n": 30, "all": True}),
    ("rate", {**BLOCK, "criterion": "variable"}),
    ("rate", {"model": "gaussian", "distortion": 0.25, "epsilon": 0.1, "n": 100}),
    ("rate", {"model": "erased", "erasure": 0.1, "distortion": 0.01, "epsilon": 0.1, "n": 100}),
    ("rate", {"model": "uniform", "symbols": 4, "distortion": "1/3", "epsilon": 0.1, "n": "1e2"}),
    ("rate", {"pmf": "0.5,0.3,0.2", "distortion": 0.2, "epsilon": 0.1, "n": 6}),
    ("blocklength", {**BITS, "epsilon": 0.1, "rate": 0.5}),
    ("distortion", {"p": 0.3, "epsilon": 0.1, "n": 100, "rate": 0.5}),
    ("distortion", {**LINK, "epsilon": 0.1, "uses": 30}),
    ("epsilon", {**BITS, "n": 100, "rate": 0.5}),
    ("epsilon", {**LINK, "distortion": 0.2, "uses": 40}),
    ("uses", {**LINK, "distortion": 0.2, "epsilon": 0.1}),
    ("codebook", {"p": 0.3, "n": 3, "codewords": 4}),
    ("codebook", {**BLOCK, "distortion": 0.25, "n": 4}),
    ("codebook", {"p": 0.3, "code": "repetition3"}),
    ("solve", {"pmf": "0.5,0.3,0.2", "distortion": 0.2}),
    ("verify", {}),
]


def entropy(p):
    return -p * np.log2(p) - (1 - p) * np.log2(1 - p)


@pytest.mark.parametrize(("name", "flags"), CALLS)
def test_each_answer_is_what_the_command_prints(name, flags, command, capfd):
    answer = getattr(rdfig, name)(**flags)
    assert capfd.readouterr() == ("", "")
    line = " ".join(f"--{flag} {value}".removesuffix(" True") for flag, value in flags.items())
    printed = json.loads(command(f"{name} {line} --json").stdout)
    printed["notes"] = [re.sub(r"--(\w+)", r"`\1`", note) for note in printed["notes"]]
    # As text, so that the order of the keys counts, and 1 is not 1.0.
    assert repr(answer) == repr(printed)


def has_type(value, hint, variables):
    """Whether a value is of this type. The `Any` in a union stands for None."""
    hint = variables.get(hint, hint)
    origin, arguments = get_origin(hint) or hint, get_args(hint)
    if hasattr(origin, "__total__"):
        own = dict(zip(getattr(origin, "__parameters__", ()), arguments, strict=True))
        inner = variables | {name: variables.get(it, it) for name, it in own.items()}
        hints = get_type_hints(origin)
        if not (isinstance(value, dict) and origin.__required_keys__ <= set(value) <= set(hints)):
            return False
        return all(has_type(value[key], hints[key], inner) for key in value)
    if origin is list:
        return type(value) is list and all(has_type(it, arguments[0], variables) for it in value)
    if origin is Literal:
        return value in arguments
    if arguments:
        return value is None or has_type(value, arguments[0], variables)
    return type(value) is origin


@pytest.mark.parametrize(("name", "flags"), CALLS)
def test_each_answer_has_its_declared_type(name, flags):
    answer, kind = getattr(rdfig, name)(**flags), getattr(rdfig.typing, f"{name.title()}Answer")
    assert has_type(answer, kind, {})
    assert not has_type(answer | {"stranger": 1}, kind, {})


@pytest.mark.parametrize("name", [*QUESTIONS, "codebook", "solve"])
def test_each_flag_is_a_documented_keyword_argument(name, command):
    flags = set(re.findall(r"^ +--(\w+)", command(f"{name} --help").stdout, re.MULTILINE))
    function = getattr(rdfig, name)
    parameters = inspect.signature(function).parameters
    assert set(parameters) == flags - {"json"}
    assert {it.kind for it in parameters.values()} == {inspect.Parameter.KEYWORD_ONLY}
    assert re.findall(r"^    (\w+): ", inspect.getdoc(function), re.MULTILINE) == list(parameters)


def test_each_parameter_of_each_model_is_a_typed_argument():
    models = rdfig._native.models()
    wanted = {parameter for parameters in models.values() for parameter in parameters}
    assert "variance" in wanted
    assert wanted <= rdfig._questions._Source.__annotations__.keys()
    for function in [getattr(rdfig, name) for name in QUESTIONS]:
        assert wanted <= inspect.signature(function).parameters.keys()
        assert all(f'"{model}"' in function.__doc__ for model in models)


def test_numpy_and_fractions_are_taken_for_numbers_and_lists():
    plain = rdfig.rate(p=0.3, distortion=0.1, epsilon=1e-6, n=50, criterion=None)
    assert plain == rdfig.rate(
        p=np.float32(0.3), distortion=np.array(0.1), epsilon=np.float64(1e-6), n=np.int64(50)
    )
    assert plain == rdfig.rate(p=Fraction(3, 10), distortion=Decimal("0.1"), epsilon=1e-6, n=50.0)
    thirds = rdfig.rate(p=0.4, distortion=[Fraction(1, 3), Fraction(2, 9), 0.3], epsilon=0.1, n=9)
    assert thirds["radius"].tolist() == [3, 2, 2]
    narrow = rdfig.rate(p=0.3, distortion=np.float32([0.29, 0.1]), epsilon=0.1, n=100)
    assert narrow["radius"].tolist() == [29, 10]


@pytest.mark.parametrize(
    "matrix",
    [
        np.array([[0, np.inf, 1], [np.inf, 0, 1]]),
        [[0, math.inf, Fraction(1)], [math.inf, 0, 1]],
        pd.DataFrame([[0, np.inf, 1], [np.inf, 0, 1]], columns=["0", "1", "e"]),
        [["", "a", "b", "erased"], ["a", 0, "inf", 1], ["b", "inf", 0, 1]],
        "./erasure.csv",
    ],
)
def test_a_matrix_is_rows_or_a_file(matrix):
    Path("erasure.csv").write_text("0,inf,1\ninf,0,1\n")
    point = rdfig.solve(pmf=np.full(2, 0.5), matrix=matrix, distortion=0.25)
    assert point["rate"] == pytest.approx(0.75, abs=1e-9)
    assert point["matrix"] == (matrix if isinstance(matrix, str) else None)


def test_a_code_is_words_rows_or_a_file():
    Path("code.txt").write_text("000\n111\n")
    ways = [{"words": ["000", "111"]}, {"words": "code.txt"}, {"generator": np.ones((1, 3), bool)}]
    for way in ways:
        assert rdfig.codebook(p=0.5, **way)["mean_distortion"] == 0.25


def test_a_certificate_is_the_commands(command):
    rdfig.rate(**BLOCK, certificate=Path("mine.json"))
    command("rate --p 0.3 --distortion 0.1 --epsilon 0.1 --n 100 --certificate its.json")
    assert Path("mine.json").read_bytes() == Path("its.json").read_bytes()


def test_arguments_broadcast_to_the_closed_forms():
    p, d = np.linspace(0.3, 0.5, 50)[:, None], np.linspace(0.01, 0.29, 70)
    answer = rdfig.rate(p=p, distortion=d)
    np.testing.assert_allclose(answer["rate_distortion"], entropy(p) - entropy(d), rtol=1e-12)
    dispersion = np.broadcast_to(p * (1 - p) * np.log2((1 - p) / p) ** 2, (50, 70))
    np.testing.assert_allclose(answer["dispersion"], dispersion, atol=1e-14)
    np.testing.assert_allclose(answer["backward_channel"][..., 0, 1], np.tile(d, (50, 1)))
    assert answer["n"].shape == (50, 70)
    assert np.isnan(answer["n"]).all()
    assert (answer["model"], answer["pmf"], answer["bounds"]) == ("bernoulli", None, None)
    answer["rate_distortion"] *= 2


def wording(note):
    return re.sub(r"[^a-z]", "", note)


def agrees(many, one, index):
    """Whether an answer of arrays has, at this index, what the answer for that point has."""
    if isinstance(many, dict):
        one = one or {}
        keys = many.keys() - {"notes"}
        return set(one) <= set(many) and all(agrees(many[it], one.get(it), index) for it in keys)
    if not isinstance(many, np.ndarray):
        return many == one
    if many.dtype == object:
        return many[index] == one
    return np.array_equal(*np.broadcast_arrays(many[index], np.array(one, float)), equal_nan=True)


@pytest.mark.parametrize(
    ("name", "fixed", "key", "values"),
    [
        ("rate", BLOCK, "n", [1, 10, 100]),
        ("rate", {"p": 0.3}, "distortion", [0, 0.1, 0.5]),
        ("rate", {"model": "uniform", "distortion": 0.1}, "symbols", [3, 2, 4]),
        ("rate", {**BLOCK, "p": None, "model": "erased"}, "erasure", [0.5, 0.1, 0.6]),
        ("rate", {**BLOCK, "p": None, "pmf": [0.5, 0.3, 0.2]}, "n", [2, 3, 4]),
        ("blocklength", {**BITS, "epsilon": 0.1}, "rate", [0.5, 0.6, 1]),
        ("distortion", {"model": "gaussian", "rate": 1}, "variance", [1, 2, 4]),
        ("epsilon", {**LINK, "distortion": 0.2}, "uses", [20, 30, 40]),
        ("uses", {**LINK, "distortion": 0.2}, "epsilon", [0.1, 0.01, 0.5]),
        ("solve", {"pmf": [0.5, 0.3, 0.2], "matrix": 1 - np.eye(3, 4)}, "distortion", [0, 0.2, 1]),
        ("codebook", {"p": 0.3, "n": 3}, "codewords", [1, 2, 4]),
    ],
)
def test_each_point_of_an_array_is_the_answer_for_that_point(name, fixed, key, values):
    function = getattr(rdfig, name)
    many, each = function(**fixed | {key: values}), [function(**fixed | {key: it}) for it in values]
    for index, one in enumerate(each):
        assert agrees(many, one, index)
        assert all(wording(note) in wording(str(many["notes"])) for note in one["notes"])
    assert not agrees(many, each[0], 1)


@pytest.mark.parametrize(
    "lengths", [range(10, 13), (10, 11, 12), pd.Series([10, 11, 12]), pl.Series([10, 11, 12])]
)
def test_whole_numbers_stay_whole(lengths):
    answer = rdfig.rate(**BLOCK | {"n": lengths})
    assert (answer["n"].dtype, answer["n"].tolist()) == (np.int64, [10, 11, 12])
    assert answer["code_exists"].dtype == bool


def test_bounds_keep_their_keys_where_no_point_has_any():
    hopeless = {"model": "erased", "erasure": 0.5, "distortion": 0.01, "epsilon": 0.1}
    assert rdfig.rate(**hopeless, n=100)["bounds"]["best_converse"] is None
    for lengths in [[100, 200], []]:
        converse = rdfig.rate(**hopeless, n=lengths)["bounds"]["best_converse"]
        assert np.isnan(converse["rate"]).tolist() == [True] * len(lengths)
        assert converse["method"].tolist() == [None] * len(lengths)


def test_all_bounds_has_one_entry_for_each_bound():
    many = rdfig.rate(**BLOCK | {"n": [20, 50]}, all=True)["all_bounds"]
    for index, n in enumerate([20, 50]):
        one = rdfig.rate(**BLOCK | {"n": n}, all=True)["all_bounds"]
        rates = {(it["name"], it["side"]): it["rate"][index] for it in many}
        assert {key: rate for key, rate in rates.items() if not np.isnan(rate)} == {
            (it["name"], it["side"]): it["rate"] for it in one
        }


def test_distortions_from_linspace_get_the_radius_that_was_meant():
    distortions = np.linspace(0.01, 0.3, 30)
    answer = rdfig.rate(**BLOCK | {"distortion": distortions})
    assert answer["radius"].tolist() == list(range(1, 31))
    typed = rdfig.rate(**BLOCK | {"distortion": distortions.round(2)})
    for bound in ["best_converse", "best_achievability"]:
        assert (answer["bounds"][bound]["rate"] == typed["bounds"][bound]["rate"]).all()
    note = "D = 0.09999999999999998 is within rounding error of 10/100, and is taken to be that."
    summary = answer["notes"][0]
    assert re.fullmatch(r"At .* of 2/100, .* Likewise at 23 more of the points.", summary)
    assert rdfig.rate(**BLOCK | {"distortion": distortions[9]})["notes"] == [note]


def test_a_note_says_at_which_points_it_holds():
    everywhere, beyond = rdfig.rate(p=0.3, distortion=[0.1, 0.3, 0.4])["notes"]
    assert everywhere == "The approximations and the bounds need `n` and `epsilon`."
    assert re.fullmatch(r"At distortion=0.3: D is not below .* Likewise at 1 more .*", beyond)
    beyond, _ = rdfig.rate(p=np.linspace(0.01, 0.3, 3000), distortion=0.4)["notes"]
    assert re.fullmatch(r"At p=0.01: .* D_max = 0.01, .* Likewise at 2999 more .*", beyond)


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("rate", {**BITS, "p": 30}, r"^p=30: .* for 30% write 0.3"),
        ("rate", {**BITS, "p": math.nan}, r"^p=nan: it is not a number"),
        ("rate", {**BITS, "p": object()}, r"^p=<object.*is not a number"),
        ("rate", {**BITS, "p": True}, r"^p=true: it is not a number"),
        ("rate", {**BITS, "distortion": 2}, r"distortion=2: the distortion must be from 0 to 1"),
        ("rate", {**BITS, "distortion": None}, r"^`distortion` is needed"),
        ("rate", {**BLOCK, "n": 10.5}, r"^n=10.5: it must be a whole number"),
        ("rate", {**BLOCK, "n": 10**400}, r"^n=10+: it must be finite"),
        ("rate", {**BLOCK, "n": [[10, 20], [0, -1]]}, r"^n=0 \(at index \[1, 0\]\): it must be"),
        ("rate", {**BLOCK, "n": [10, None]}, r"^n=None: it is not a number"),
        ("rate", {**BLOCK, "n": [[10], [20, 30]]}, r"^n=.*rows differ in length"),
        ("rate", {**BLOCK, "n": np.ma.array([1, 2], mask=[0, 1])}, r"^n=nan \(at index \[1\]\)"),
        ("rate", {**BITS, "p": np.linspace(0, 2, 5001)}, r"^p=1.0004\d* \(at index \[2501\]\)"),
        ("rate", {"p": [0.1, 0.2], "distortion": [0.1] * 3}, r"p has shape \(2,\), distortion has"),
        ("rate", {"p": np.zeros((10**4, 1)), "distortion": np.zeros(10**4)}, r"more than the"),
        ("rate", {**BITS, "n": 100}, r"^`epsilon` is needed"),
        ("rate", {**BITS, "epsilon": 0.1}, r"`epsilon` needs `n`"),
        ("rate", {**BITS, "all": True}, r"need `n`"),
        ("rate", {**BLOCK, "n": [1, 2], "certificate": "a.json"}, r"at one point"),
        ("rate", {**BLOCK, "criterion": "mean"}, r"criterion='mean' takes no `epsilon`"),
        ("rate", {**BLOCK, "criterion": "meen"}, r"^criterion='meen': .* did you mean `mean`"),
        ("rate", {**BITS, "model": "gaussian"}, r"^`p` and `model` cannot be given together"),
        ("rate", {"distortion": 0.1}, r"^one of `p`, `pmf`, `model` is needed"),
        ("rate", {**BITS, "variance": 2}, r"`variance` goes only with model='gaussian'"),
        ("rate", {"model": "erased", "distortion": 0.1}, r"model='erased' needs `erasure`"),
        ("rate", {"model": "gausian", "distortion": 0.1}, r"^model='gausian': .* `gaussian`"),
        ("rate", {"model": "gaussian", "variance": -1, "distortion": 1}, r"^variance=-1"),
        ("rate", {"pmf": [0.5, 0.5], "matrix": "no.csv", "distortion": 1}, r"^cannot read no.csv"),
        ("blocklength", {**BITS, "epsilon": 0.1, "rate": -1}, r"^rate=-1: it must be 0 or more"),
        ("epsilon", {**BITS, "n": 10}, r"^one of `rate`, `channel` is needed"),
        ("epsilon", {**BITS, "n": 10, "rate": 1, "uses": 3}, r"^`uses` goes only with `channel`"),
        ("epsilon", {**LINK, "distortion": 0.1, "uses": 1.5}, r"^uses=1.5: "),
        ("uses", {**BLOCK, "channel": "bsc"}, r"^channel='bsc': "),
        ("solve", {"pmf": [0.5, 0.3], "slope": 1}, r"the pmf sums to 0.8"),
        ("solve", {"pmf": [0.5, math.nan], "slope": 1}, r"^pmf\[1\]=nan: "),
        ("solve", {"pmf": [0.5, 0.5], "matrix": [[0, 1]], "slope": 1}, r"^matrix: "),
        ("solve", {"pmf": [0.5, 0.5], "matrix": [[0, 1], [1]], "slope": 1}, r"^matrix: "),
        ("solve", {"pmf": [0.5, 0.5], "slope": 1, "n": 5}, r"^`epsilon` is needed"),
        ("codebook", {"p": 0.3, "codewords": 4}, r"a search needs `n`"),
        ("codebook", {"p": 0.3, "code": "hamming7", "n": 5}, r"`n` is 5, but"),
        ("codebook", {"p": 0.3, "words": ["000", "11"]}, r"words: "),
    ],
)
def test_an_error_names_the_argument_and_its_value(name, arguments, message):
    with pytest.raises(ValueError, match=message) as raised:
        getattr(rdfig, name)(**arguments)
    assert "--" not in str(raised.value)


@pytest.mark.parametrize("kind", [TypeError, ValueError])
def test_an_unknown_or_missing_argument_is_both_kinds_of_error(kind):
    with pytest.raises(kind, match="distorsion"):
        rdfig.rate(p=0.3, distorsion=0.1)
    with pytest.raises(kind, match="rate"):
        rdfig.blocklength(p=0.3, distortion=0.1, epsilon=0.1)
