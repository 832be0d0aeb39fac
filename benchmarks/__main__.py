"""Run experiments, and write each one's tables and figures into a page of the docs."""

import compileall
import os
import platform
import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from benchmarks import exports, files, generated, logs
from benchmarks.bench import Bench, NotRun, Section
from verifier import InputError
from verifier.commands import console
from verifier.formats.files import read_text, write_text

ROOT = Path(__file__).parent.parent
PAGE = ROOT / "docs/manual/benchmarks.md"
_LIBRARIES = "python-sat", "highspy", "hermax", "ortools"


def _counts(bench: Bench) -> Section:
    from benchmarks.plots import counts

    return counts(bench)


EXPERIMENTS: dict[str, Callable[[Bench], Section]] = {
    "start-up": generated.start_up,
    "covering": files.covering,
    "family": generated.family,
    "large-log": logs.large_log,
    "many-logs": logs.many_logs,
    "real": files.real,
    "proved": exports.proved,
    "cake-pb": exports.cake_pb,
    "edge-cover": generated.edge_cover,
    "scaling": generated.scaling,
    "counts": _counts,
}


def replaced(page: str, name: str, text: str) -> str:
    """The page with a new text between the marks of one part."""
    start, end = f"<!-- {name} -->", f"<!-- end {name} -->"
    return f"{page[: page.index(start)]}{start}\n{text}\n{page[page.index(end) :]}"


def _machine(jobs: int) -> str:
    libraries = []
    for name in _LIBRARIES:
        try:
            libraries.append(f"{name} {version(name)}")
        except PackageNotFoundError:
            libraries.append(f"no {name}")
    machine = f"{os.cpu_count()} cores of {platform.machine()}, Python {platform.python_version()}"
    return f"Measured on {machine}, with {', '.join(libraries)}, and `--jobs {jobs}`."


def _record(name: str, section: Section, page: Path, raw_folder: Path, jobs: int) -> None:
    if raw := section.raw or section.table:
        lines = ("\t".join(map(str, line)) + "\n" for line in (raw[0], *raw[1]))
        write_text(raw_folder / f"{name}.tsv", "".join(lines))
    text = replaced(read_text(page), name, section.text())
    write_text(page, replaced(text, "machine", _machine(jobs)) if section.timed else text)


def main() -> int:
    parser = console.new_parser(
        "benchmarks",
        "Time us and other solvers side by side, and update the benchmarks page and its figures.",
        "python -m benchmarks real proved --instances path/to/wcnf-files",
    )
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help=f"all by default: {', '.join(EXPERIMENTS)}")
    add("--instances", type=Path, metavar="DIR", help="real files, to compare with RC2")
    add("--covering", type=Path, metavar="DIR", help="covering problems, to compare with HiGHS")
    add("--limit", type=console.seconds, default=30, metavar="S", help="for each of those files")
    add("--repeats", type=console.natural, default=3, help="of each run that takes under a second")
    add("--jobs", type=console.natural, default=1, help="measure so many cases at a time")
    add("--verified", type=Path, default=ROOT / "build/maxsat-verified", help="the proved checker")
    add("--output", type=Path, default=ROOT / "build/benchmarks", help="for the raw tables")
    add("--small", action="store_true", help="try out tiny sizes, on a copy of the page in OUTPUT")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.names if name not in EXPERIMENTS]:
        parser.error(f"no experiment {unknown[0]!r}; choose from {', '.join(EXPERIMENTS)}")
    for folder in filter(None, (arguments.instances, arguments.covering)):
        if not folder.is_dir():
            parser.error(f"{folder} is not a folder")

    for package in "reference", "verifier":  # as installing does, and as the peers' code is
        compileall.compile_dir(ROOT / package, quiet=1)
    arguments.output.mkdir(parents=True, exist_ok=True)
    page = Path(shutil.copy(PAGE, arguments.output)) if arguments.small else PAGE
    cake_pb = os.environ.get("CAKE_PB")
    failed = False
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(
            Path(scratch),
            page.parent,
            repeats=arguments.repeats,
            jobs=max(1, arguments.jobs),
            small=arguments.small,
            limit=arguments.limit,
            real=arguments.instances,
            covering=arguments.covering,
            verified=arguments.verified,
            cake_pb=Path(cake_pb) if cake_pb else None,
        )
        for name in arguments.names or EXPERIMENTS:
            print(name, file=sys.stderr)
            start = time.monotonic()
            try:
                section = EXPERIMENTS[name](bench)
            except (NotRun, RuntimeError, InputError) as reason:
                console.error(f"{name} is left as it was: {reason}")
                failed |= bool(arguments.names) or not isinstance(reason, NotRun)
                continue
            _record(name, section, page, arguments.output, bench.jobs)
            print(f"{name}, in {time.monotonic() - start:.0f} s:\n{section.text()}\n", flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(console.guarded(main))
