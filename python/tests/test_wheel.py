"""What is installed, and how it shares a process."""

import signal
import subprocess
import sys
import threading
import time
from importlib import metadata

import numpy as np
import pytest

import rdfig


def test_the_wheel_is_abi3_and_typed(command):
    wheel = metadata.distribution("rdfig")
    assert "-abi3-" in wheel.read_text("WHEEL")
    assert {"py.typed", "_native.pyi"} <= {file.name for file in wheel.files}
    assert command("--version").stdout.split() == ["rdfig", rdfig.__version__]


def test_it_needs_numpy_but_no_library_of_data_frames():
    assert [it for it in metadata.requires("rdfig") if ";" not in it] == ["numpy>=1.23"]
    code = """
import sys, rdfig
rdfig.figure("plot", series={"mine": {"data": {"n": [1, 2, 3], "rate": [3, None, 1]}}})
assert not {"pandas", "polars"} & sys.modules.keys()
"""
    subprocess.run([sys.executable, "-W", "ignore", "-c", code], check=True)


def test_the_command_keeps_its_exit_codes(command):
    assert [command(line).returncode for line in ["figures --check", "rate --p 30"]] == [1, 2]


@pytest.mark.parametrize(
    "minutes_of_work",
    [
        lambda: rdfig.figure("bound_gap", grid="every", n={"from": 1001, "to": 20000}),
        lambda: rdfig.rate(p=0.3, distortion=0.1, epsilon=0.1, n=np.arange(10_000, 40_000)),
        lambda: rdfig.distortion(p=0.3, rate=np.linspace(0.1, 0.8, 10**7)),
    ],
    ids=["a figure", "bounds", "closed forms"],
)
def test_other_threads_run_meanwhile_and_ctrl_c_stops_the_work(minutes_of_work):
    # A shell's background job ignores Ctrl-C, and Python would leave it so.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer can fire only if the GIL is free.
    threading.Timer(0.5, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        minutes_of_work()
    interrupted = time.process_time()
    while time.process_time() - interrupted < 3:
        before = time.process_time()
        time.sleep(0.2)
        if time.process_time() - before < 0.002:
            return
    pytest.fail("the work goes on")


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a POSIX signal")
def test_ctrl_c_stops_the_command(program):
    line = [program, "explore", "--port", "0", "--no-open"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout.readline().startswith("http://127.0.0.1:")
            server.send_signal(signal.SIGINT)
            assert server.wait(30) == -signal.SIGINT
        finally:
            server.kill()
