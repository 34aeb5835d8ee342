"""Builds programs, and measures them as whole processes."""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass


def build(*arguments):
    """The executables of a release build, by name."""
    line = ["cargo", "build", "--release", "--locked", "--message-format=json-render-diagnostics"]
    printed = subprocess.run([*line, *arguments], stdout=subprocess.PIPE, check=True).stdout
    built = [it for it in map(json.loads, printed.splitlines()) if it.get("executable")]
    return {it["target"]["name"]: it["executable"] for it in built}


@dataclass
class Measured:
    seconds: float
    megabytes: float
    # What `read` made of the output.
    result: object

    def __str__(self):
        return f"{self.seconds:.3f} s, {self.megabytes:.0f} MB"


def measure(command, runs, read=lambda output: output.read(), statuses=(0,)):
    """One run fills the caches, and gives the output and the peak memory. The time is the median
    of `runs` more. `command` gives each run's arguments."""

    def run(line, output):
        started = time.perf_counter()
        status = subprocess.run(line, stdout=output).returncode
        if status not in statuses:
            sys.exit(f"{line} ended with status {status}")
        return time.perf_counter() - started

    with tempfile.TemporaryFile("w+", encoding="utf-8") as output:
        # A child of this process would count this one's memory as its own.
        with tempfile.NamedTemporaryFile("r") as peak:
            run(["time", "--quiet", "--format=%M", f"--output={peak.name}", *command()], output)
            megabytes = int(peak.read()) * 1024 / 1e6
        output.seek(0)
        result = read(output)
    seconds = statistics.median(run(command(), subprocess.DEVNULL) for _ in range(runs))
    return Measured(seconds, megabytes, result)
