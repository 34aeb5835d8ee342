"""Measures Entente beside its peers. docs/performance.md gives the method and the last figures.

    make bench [ONLY="promote matrix decide check propose gateway"]
"""

import collections
import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import contracts
import datalog
import workloads
from measure import build, measure
from proposing import propose

HERE = Path(__file__).resolve().parent
TARGET = HERE.parent / "target"


def verdict(holds):
    return "met" if holds else "MISSED"


def ratio(ours, theirs, target):
    times = theirs / ours
    return f"{times:.1f} times as fast (target {target}: {verdict(times >= target)})"


def require(holds, what):
    if not holds:
        sys.exit(f"The figures are void: {what}.")


def promote(programs, folder):
    description, total = contracts.write(folder), contracts.DOMAINS * contracts.PER_DOMAIN
    size = sum(path.stat().st_size for path in (folder / "contracts").iterdir())
    print(f"promote --all: {total} contracts, {size / total / 1000:.1f} KB on average")
    subprocess.run(["javac", "-d", folder, HERE / "JaxpPromote.java"], check=True)

    def into_empty_folders(*line):
        written = []

        def command():
            written.append(Path(tempfile.mkdtemp(dir=folder)))
            os.sync()
            return [*line, written[-1]]

        measured = measure(command, 5)
        texts = (path.read_text("utf-8") for path in written[-1].rglob("*.wsdl"))
        promoted = sum("https://federation.example/sts" in text for text in texts)
        require(promoted == total, f"{line[0]} promoted {promoted} contracts")
        return measured

    ours = into_empty_folders(programs["entente"], "promote", description, "--all", "--out")
    theirs = into_empty_folders("java", "-cp", folder, "JaxpPromote", folder / "contracts")
    print(f"  Entente {ours}; JAXP {theirs}: {ratio(ours.seconds, theirs.seconds, 10)}")


def matrix(programs, folder):
    description, facts = workloads.write(folder, "six"), folder / "six.lp"
    facts.write_text("\n".join(datalog.facts(description.read_text("utf-8"))), encoding="utf-8")
    ours = measure(lambda: [programs["entente"], "matrix", description, "--summary"], 21)
    # Either status says that clingo found the answer.
    line = ["clingo", "--verbose=0", HERE / "matrix.lp", facts]
    theirs = measure(lambda: line, 3, statuses=(10, 30))
    counts = [re.search(r"\d+", it.result)[0] for it in [ours, theirs]]
    require(counts[0] == counts[1], f"the counts of permits are {counts}")
    print(f"matrix --summary: 6 domains, {counts[0]} permits on both sides")
    print(f"  Entente {ours}; clingo {theirs}: {ratio(ours.seconds, theirs.seconds, 100)}")


def decide(programs, folder):
    def printed(line, given=None):
        return subprocess.run(line, input=given, stdout=subprocess.PIPE, check=True).stdout

    cases = printed([programs["decisions"], workloads.write(folder, "usual")])
    ours, theirs = json.loads(cases), json.loads(printed([programs["cedar-peer"]], cases))
    calls = [call["permitted"] for caller in ours["callers"] for call in caller["calls"]]
    print(f"one decision: {len(calls)} calls, {sum(calls)} permitted on both sides")
    print(f"  Entente, mapping included, {ours['nanoseconds'] / 1000:.2f} µs")
    whole = f"the provider's {len(ours['rules'])} rules"
    for rules, time in [(whole, theirs["provider"]), ("the service's rules", theirs["service"])]:
        print(f"  Cedar with {rules} {time / 1000:.2f} µs: {ratio(ours['nanoseconds'], time, 5)}")


def check(programs, folder):
    def codes(output):
        headings = (re.match(r"\d+\. (\S+) \(", line) for line in output if line[0].isdigit())
        return collections.Counter(heading[1] for heading in headings if heading)

    print("check")
    usual = [("usual", 0.2, 11), ("usual-stray", 0.2, 11), ("usual-patterns", 1, 11)]
    for name, target, runs in [*usual, ("large", 10, 3), ("large-stray", 10, 3)]:
        line = [programs["entente"], "check", workloads.write(folder, name)]
        ours = measure(lambda: line, runs, codes, statuses=(0, 1))
        found = ours.result
        require(bool(found["escalation"]) == name.endswith("stray"), f"{name} has {dict(found)}")
        holds = ours.seconds <= target and ours.megabytes < 1000 and not found["incomplete"]
        print(
            f"  {name}: {ours}, {found.total()} findings, {found['incomplete']} incomplete"
            f" (target {target} s and 1 GB: {verdict(holds)})"
        )


def gateway(programs, _):
    subprocess.run([programs["exchanges"]], check=True)


PARTS = {part.__name__: part for part in [promote, matrix, decide, check, propose, gateway]}


def main(names):
    if not set(names) <= set(PARTS):
        sys.exit(__doc__)
    packages = [f"--package=entente-{name}" for name in ["core", "cli", "gateway"]]
    programs = build(*packages, "--bin=entente", "--bench=decisions", "--bench=exchanges")
    if "decide" in names:
        manifest = HERE / "cedar" / "Cargo.toml"
        programs |= build("--manifest-path", manifest, "--target-dir", TARGET / "cedar")
    sys.stdout.reconfigure(line_buffering=True)
    print(f"{os.cpu_count()} cores")
    with tempfile.TemporaryDirectory(prefix="bench-", dir=TARGET) as folder:
        for name in names:
            print()
            PARTS[name](programs, Path(folder))


if __name__ == "__main__":
    main(sys.argv[1:] or list(PARTS))
