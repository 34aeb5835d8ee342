"""Measures `entente propose --from` on long tables.

python3 bench/proposing.py PATH/TO/entente
"""

import itertools
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import Measured, measure

LIMIT = 5_000


def description(rows: int) -> str:
    """One domain, with a group for each of its outbound rows."""
    values = ", ".join(f'"g{at}"' for at in range(max(rows, 1)))
    table = "".join(
        f'{{ when = ["group=g{at}"], grant = "function=f{at % 3}" }},\n' for at in range(rows)
    )
    return f"""
        [federation]
        name = "F"
        token_service = "urn:sts"
        attributes = [{{ name = "function", values = ["f0", "f1", "f2"] }}]
        [[domains]]
        name = "A"
        attributes = [{{ name = "group", values = [{values}] }}]
        outbound = [{table}]
        [[domains]]
        name = "B"
        attributes = [{{ name = "role", values = ["clerk"] }}]
        inbound = [{{ when = ["function=f0"], grant = "role=clerk" }}]
        services = [{{ name = "s", promoted = true, permit = [{{ when = ["role=clerk"] }}] }}]
    """


def proposing(entente: str, folder: Path, rows: int) -> Measured:
    edited, serials = folder / f"{rows}.toml", itertools.count()
    edited.write_text(description(rows), encoding="utf-8")

    def command() -> list[str | Path]:
        workspace = folder / f"{rows}-{next(serials)}.entente"
        shutil.copy(folder / "empty.entente", workspace)
        signing = [f"--key={folder}/keys/key.pem", f"--out={workspace.with_suffix('.xml')}"]
        return [entente, "propose", workspace, "--outbound", "A", "--from", edited, *signing]

    measured: Measured = measure(command, 3, statuses=(0 if rows <= LIMIT else 2,))
    return measured


def propose(programs: dict[str, str], folder: Path) -> None:
    entente = programs["entente"]
    (folder / "empty.toml").write_text(description(0), encoding="utf-8")
    for line in [
        ["init", "empty.entente", "--from", "empty.toml"],
        ["keygen", "--out", "keys", "--name", "A"],
    ]:
        subprocess.run([entente, *line], cwd=folder, stdout=subprocess.DEVNULL, check=True)
    print("propose --from (target: 1 s for 1,000 rows, growing in step)")
    for rows in [1_000, 2_000, LIMIT, LIMIT + 1]:
        refused = ", refused" if rows > LIMIT else ""
        print(f"  {rows} rows: {proposing(entente, folder, rows)}{refused}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        propose({"entente": str(Path(sys.argv[1]).resolve())}, Path(temporary))
