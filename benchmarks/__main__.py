"""Print the benchmark as a Markdown table: `python -m benchmarks [ROW...]`."""

import platform
import subprocess
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

from benchmarks import large_displacement, loops, modes, rows, sizing
from trusssolve.support.machine import core_count

ROWS = rows.ROWS | loops.ROWS | large_displacement.ROWS | modes.ROWS | sizing.ROWS


def main(names: list[str]) -> None:
    if unknown := set(names) - set(ROWS):
        sys.exit(f"no such row: {', '.join(unknown)} (rows: {', '.join(ROWS)})")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        # Timed as users have it: installed from its wheel, with only the extra that a row needs.
        subprocess.run([sys.executable, "-m", "venv", "product"], cwd=folder, check=True)
        install = [
            "product/bin/pip",
            "install",
            "-qq",
            f"{rows.ROOT}[size]",
            f"numpy=={version('numpy')}",
        ]
        subprocess.run(install, cwd=folder, check=True)
        packages = ", ".join(
            f"{name} {version(name)}" for name in ("numpy", "openseespy", "PyNiteFEA")
        )
        print(f"Python {platform.python_version()}, {packages}; {core_count()} cores\n")
        print("| work | trusssolve | beside | trusssolve is |\n|---|---|---|---|", flush=True)
        for name in names or ROWS:
            for line in ROWS[name](folder):
                print(f"| {' | '.join(line)} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
