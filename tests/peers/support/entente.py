"""Runs the binary that the variable ENTENTE names."""

import datetime
import json
import os
import subprocess
import tempfile
import tomllib
import unittest
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[3]
NOW = "2027-03-01T10:00:00Z"


def toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {toml(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(toml, value)) + "]"
    if isinstance(value, datetime.date):
        return value.isoformat()
    return json.dumps(value, ensure_ascii=False)


class Federation:
    """A description, as data and as a file in a folder of its own."""

    def __init__(self, data, contracts=None):
        self.data, self.contracts = data, contracts or {}
        self._scratch = tempfile.TemporaryDirectory()
        unittest.addModuleCleanup(self._scratch.cleanup)
        self.folder = Path(self._scratch.name)
        self.path = self.folder / "federation.toml"
        lines = (f"{key} = {toml(value)}\n" for key, value in data.items())
        self.path.write_text("".join(lines), encoding="utf-8")
        for name, text in self.contracts.items():
            (self.folder / name).write_text(text, encoding="utf-8")
        self.domains = {domain["name"]: domain for domain in data["domains"]}

    @classmethod
    def example(cls, name, file="federation.toml"):
        folder = REPOSITORY / "fixtures" / "examples" / name
        contracts = {path.name: path.read_text("utf-8") for path in folder.glob("*.wsdl")}
        return cls(tomllib.loads((folder / file).read_text("utf-8")), contracts)

    def attributes(self, owner):
        """By name, with the URI filled in. `None` is the federation."""
        holder = self.domains[owner] if owner else self.data["federation"]
        default = f"urn:entente:{holder['name']}:"
        return {a["name"]: {"uri": default + a["name"], **a} for a in holder.get("attributes", [])}

    def run(self, command, *arguments, statuses=(0,)):
        line = [os.environ["ENTENTE"], command, self.path, *arguments, "--json"]
        done = subprocess.run(line, capture_output=True, timeout=120)
        if done.returncode not in statuses:
            raise AssertionError(f"{line}: {done.stderr.decode()}\n{self.path.read_text()}")
        return json.loads(done.stdout)

    def export(self, form, *arguments, statuses=(0,)):
        """The folder, and what was printed."""
        out = Path(tempfile.mkdtemp(dir=self.folder)) / "out"
        options = ["--format", form, "--out", out, "--at", NOW, *arguments]
        return out, self.run("export", *options, statuses=statuses)

    def files(self, form, domain, *arguments):
        """One domain's files, by name."""
        _, answer = self.export(form, "--domain", domain, *arguments)
        return {Path(path).name: Path(path) for path in answer["files"]}

    def matrix(self):
        permits = self.run("matrix", "--at", NOW)["permits"]
        return {(permit["user"], permit["action"], permit["service"]) for permit in permits}


def examples():
    names = ["clinic", "hello", "scholarship", "streaming", "supply"]
    found = {name: Federation.example(name) for name in names}
    return found | {"escalation": Federation.example("scholarship", "escalation.toml")}
