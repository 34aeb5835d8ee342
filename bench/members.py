"""Border summaries of 200 members, beside the check of one workspace that holds them all.

python3 bench/members.py [ENTENTE SUMMARIES]
"""

import json
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import workloads
from measure import build, measure

MEMBERS = 200


def escalations(printed: str, domain: str) -> set[str]:
    findings = json.loads(printed)["findings"]
    return {
        it["claim"] for it in findings if (it["code"], it.get("domain")) == ("escalation", domain)
    }


def compare(program: str, summaries: str, folder: Path) -> None:
    def run(*line: str) -> str:
        return subprocess.run(
            [program, *line], cwd=folder, check=True, capture_output=True, text=True
        ).stdout

    def workspace(name: str, text: str) -> str:
        (folder / "start.toml").write_text(workloads.head("Members", workloads.ROLES) + text)
        run("init", f"{name}.entente", "--from", "start.toml")
        return f"{name}.entente"

    dice = random.Random(7)
    domains = [workloads.domain(dice, number, stray=0.1) for number in range(MEMBERS)]
    fingerprint = json.loads(run("keygen", "--out", "keys", "--name", "all", "--json"))[
        "fingerprint"
    ]
    key = ["--key", "keys/key.pem"]
    operator, making = workspace("operator", ""), 0.0
    for number, text in enumerate(domains):
        member = workspace(f"D{number}", text)
        started = time.perf_counter()
        run("propose", member, "--border", f"D{number}", "--dry-run")
        making += time.perf_counter() - started
        run("propose", member, "--border", f"D{number}", *key, "--out", f"{number}.xml")
        answer = ["--trust", fingerprint, *key, "--out", f"{number}-accepted.xml"]
        run("accept", operator, f"{number}.xml", *answer)
    members = [folder / f"D{number}.entente" for number in range(MEMBERS)]
    together = measure(lambda: [summaries, *members], 3).seconds
    run("bundle", "export", operator, *key, "--out", "bundle.zip")
    run("bundle", "import", "D0.entente", "bundle.zip", "--cert", "keys/cert.pem")

    merged, own = (
        measure(lambda path=path: [program, "check", folder / path, "--json"], 3, statuses=(0, 1))
        for path in [workspace("merged", "".join(domains)), "D0.entente"]
    )
    found = escalations(own.result, "D0")
    if not found or found != escalations(merged.result, "D0"):
        sys.exit("the member and the merged workspace do not find the same escalations")
    print(f"one member's check: {own}\nthe merged check: {merged}")
    for way, seconds in [("in one process", together), ("by a `propose` each", making)]:
        ratio = (seconds + own.seconds) / merged.seconds
        print(f"made {way}: {seconds:.3f} s; with the check, {ratio:.2f} times (target: 2)")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        given = [str(Path(it).resolve()) for it in sys.argv[1:]]
        if not given:
            built = build("--workspace", "--bin=entente", "--bench=summaries")
            given = [built["entente"], built["summaries"]]
        compare(given[0], given[1], Path(scratch))
