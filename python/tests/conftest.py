"""The tests are of the installed wheel. Its command is the reference for its module."""

import os
import subprocess
import sysconfig
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def _in_an_empty_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def program():
    return Path(sysconfig.get_path("scripts"), "rdfig")


@pytest.fixture
def command(program):
    # Nothing is on the path, so no Rust and no other rdfig.
    environment = {**os.environ, "PATH": ""}
    return lambda line: subprocess.run(
        [program, *line.split()], capture_output=True, text=True, env=environment
    )
