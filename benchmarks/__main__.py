"""Run every experiment, and write the tables and figures into a page of the docs."""

import os
import platform
import re
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

from benchmarks.experiments import Bench, table
from benchmarks.plots import family_figure, leaves_figure
from verifier.commands import console
from verifier.formats.files import read_text, write_text

PAGE = Path(__file__).parent.parent / "docs/manual/benchmarks.md"


def main() -> int:
    parser = console.new_parser(
        "benchmarks",
        "Time us and other solvers side by side, and update the benchmarks page and its figures.",
        "python -m benchmarks --instances path/to/wcnf-files",
    )
    parser.add_argument("--instances", type=Path, metavar="DIR", help="real files to compare on")
    parser.add_argument("--repeats", type=int, default=3, help="take the best of so many runs")
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), max(1, arguments.repeats))
        parts = {"family": bench.family(), "scaling": bench.scaling()}
        parts["edge-cover"] = bench.edge_cover()
        bench.start_up()
        parts["real"] = bench.real(arguments.instances) if arguments.instances else "Not run."
    parts["targets"] = table(["Ratio or figure", "Measured", "At most", "Met"], bench.targets)
    packages = ", ".join(f"{p} {version(p)}" for p in ("python-sat", "hermax", "ortools"))
    machine = f"{os.cpu_count()} cores of {platform.machine()}, Python {platform.python_version()}"
    parts["machine"] = f"Measured on {machine}, with {packages}."

    page = read_text(PAGE)
    for name, text in parts.items():
        start, end = f"<!-- {name} -->", f"<!-- end {name} -->"
        page = re.sub(f"{start}.*{end}", f"{start}\n{text}\n{end}", page, flags=re.DOTALL)
    write_text(PAGE, page)
    family_figure(bench.curves, PAGE.with_name("family.png"))
    leaves_figure(PAGE.with_name("leaves.png"))
    print(parts["targets"])
    return 0


if __name__ == "__main__":
    sys.exit(console.guarded(main))
