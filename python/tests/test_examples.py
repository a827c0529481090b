"""The examples of the manual, and the notebook."""

import re
from pathlib import Path

import nbclient
import nbformat
import pytest

PYTHON = Path(__file__).parent.parent
MANUAL = (PYTHON.parent / "docs/python.md").read_text(encoding="utf-8")


@pytest.mark.filterwarnings("error")
def test_the_manuals_examples_run():
    examples = re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL)
    assert examples
    for example in examples:
        exec(example, {})


def test_the_notebook_runs_without_a_warning_and_shows_its_pictures():
    notebook = nbclient.execute(nbformat.read(PYTHON / "tour.ipynb", as_version=4))
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert not [output.text for output in outputs if "Warning" in output.get("text", "")]
    shown = [kind for output in outputs for kind in output.get("data", {}) if "image" in kind]
    assert shown == ["image/svg+xml", "image/png", "image/svg+xml"]
    assert Path("tour.pdf").read_bytes().startswith(b"%PDF")
