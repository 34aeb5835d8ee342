"""Prints the licences of the crates and npm packages that the two programs are built from."""

import json
import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
LICENCE_FILE = re.compile(r"(un)?licen[cs]e|copying|copyright|notice", re.IGNORECASE)
# Where the terms begin, after the holder's name, for the packages that only name their licence.
OPENING_WORDS = {
    "MIT": "Permission is hereby granted",
    "BSD-2-Clause": "Redistribution and use",
    "Apache-2.0": "TERMS AND CONDITIONS",
}


@dataclass(frozen=True, order=True)
class Package:
    name: str
    version: str
    licence: str
    authors: str
    source: str
    folder: Path

    def own_texts(self) -> list[str]:
        """Also those of the code that it bundles, such as a C library."""
        files = (
            file
            for file in sorted(self.folder.rglob("*"))
            if LICENCE_FILE.match(file.name)
            and file.suffix not in {".rs", ".js", ".mjs", ".ts", ".map"}
            and file.is_file()
        )
        return [file.read_text("utf-8", errors="replace").strip() for file in files]


def cargo(line: str) -> str:
    return subprocess.check_output(["cargo", *line.split(), "--locked"], cwd=ROOT, text=True)


def crates() -> Iterator[Package]:
    """Those that are linked on this system: no build tools, macros or tests."""
    tree = cargo("tree --workspace --edges normal,no-proc-macro --prefix none --color never")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    for crate in json.loads(cargo("metadata --format-version 1"))["packages"]:
        name, version = crate["name"], crate["version"]
        if crate["source"] and (name, f"v{version}") in linked:
            source = f"https://crates.io/crates/{name}/{version}"
            folder = Path(crate["manifest_path"]).parent
            authors = ", ".join(crate["authors"])
            yield Package(name, version, crate["license"] or "", authors, source, folder)


def npm_packages() -> Iterator[Package]:
    lock = json.loads((ROOT / "package-lock.json").read_text("utf-8"))
    for path, entry in lock["packages"].items():
        if path and not entry.get("dev") and not entry.get("devOptional"):
            if not (ROOT / path).is_dir():
                sys.exit(f"error: {path} is not installed. Run `make setup`.")
            name, version = path.rpartition("node_modules/")[2], entry["version"]
            source = f"https://www.npmjs.com/package/{name}/v/{version}"
            yield Package(name, version, entry.get("license", ""), "", source, ROOT / path)


def standard_text(package: Package, texts: dict[Package, list[str]]) -> str:
    """The terms of a licence that it offers, as another package has them."""
    offered = re.split(" OR |/", package.licence)
    for licence, opening in OPENING_WORDS.items():
        alike = (own[0] for it, own in texts.items() if it.licence == licence and len(own) == 1)
        text = next((text for text in alike if opening in text), None)
        if text and licence in offered:
            holders = package.authors or f"the authors of {package.name}"
            return f"{licence}, copyright {holders}.\n\n{text[text.index(opening) :]}"
    sys.exit(
        f"error: {package.name} {package.version} has no text for its licence "
        f"`{package.licence}`. Add that licence to OPENING_WORDS in {__file__}."
    )


def main() -> None:
    texts = {package: package.own_texts() for package in sorted([*crates(), *npm_packages()])}
    packages_by_text: dict[str, set[Package]] = defaultdict(set)
    for package, own in texts.items():
        for text in own or [standard_text(package, texts)]:
            packages_by_text[text].add(package)
    parts = [
        "Entente is built from these packages, unchanged, and from Rust's standard library\n"
        "(MIT OR Apache-2.0). Each package's source is at the address beside it.\n"
    ]
    for text, packages in packages_by_text.items():
        names = (f"{it.name} {it.version} ({it.licence}) {it.source}" for it in sorted(packages))
        parts += ["=" * 80, *names, "-" * 80, f"{text}\n"]
    sys.stdout.buffer.write("\n".join(parts).encode())


if __name__ == "__main__":
    main()
