"""The paths under which modules were released, and where each one is now.

An old path gives the very module at the new one, so its classes and its state are the same.
A name that a released module merely imported can still be imported from it, too.
"""

import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType

MOVED = {
    "reference.index": "reference.engine.index",
    "reference.lookahead": "reference.branching.lookahead",
    "reference.pruning": "reference.branching.pruning",
    "reference.rules.catalogue": "reference.catalogue",
    "reference.rules.declaration": "reference.engine.declaration",
    "reference.rules.steps": "reference.engine.steps",
    "reference.working": "reference.engine.working",
    "verifier.certificate_json": "verifier.formats.certificate_json",
    "verifier.console": "verifier.commands.console",
    "verifier.corpus": "verifier.fuzz.corpus",
    "verifier.corpus.contents": "verifier.fuzz.corpus.contents",
    "verifier.corpus.edge_cases": "verifier.fuzz.corpus.edge_cases",
    "verifier.corpus.folder": "verifier.fuzz.corpus.folder",
    "verifier.corpus.prover": "verifier.fuzz.corpus.prover",
    "verifier.equivalence": "verifier.judge.equivalence",
    "verifier.files": "verifier.formats.files",
    "verifier.fuzz.campaign": "verifier.fuzz.campaigns.campaign",
    "verifier.fuzz.command": "verifier.fuzz.running.command",
    "verifier.fuzz.dice": "verifier.fuzz.making.dice",
    "verifier.fuzz.domain": "verifier.fuzz.making.domain",
    "verifier.fuzz.drawing": "verifier.fuzz.running.drawing",
    "verifier.fuzz.findings": "verifier.fuzz.campaigns.findings",
    "verifier.fuzz.folder": "verifier.fuzz.campaigns.folder",
    "verifier.fuzz.functions": "verifier.fuzz.running.functions",
    "verifier.fuzz.instances": "verifier.fuzz.making.instances",
    "verifier.fuzz.process": "verifier.fuzz.running.process",
    "verifier.fuzz.replay": "verifier.fuzz.campaigns.replay",
    "verifier.fuzz.shapes": "verifier.fuzz.making.shapes",
    "verifier.fuzz.shrinking": "verifier.fuzz.campaigns.shrinking",
    "verifier.fuzz.trial": "verifier.fuzz.running.trial",
    "verifier.fuzz.workers": "verifier.fuzz.running.workers",
    "verifier.json_values": "verifier.formats.json_values",
    "verifier.judge_log": "verifier.judge.log",
    "verifier.optimum": "verifier.judge.optimum",
    "verifier.report": "verifier.judge.report",
    "verifier.result_file": "verifier.formats.result_file",
    "verifier.run": "verifier.search.run",
    "verifier.solver_log": "verifier.formats.solver_log",
    "verifier.wcnf": "verifier.formats.wcnf",
}

# For a module at its present path: the names that it no longer imports, by where they are.
ONCE_IMPORTED: dict[str, dict[str, str]] = {}


class _LoaderWithOldImports(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        def old_import(name: str) -> object:
            for home, names in ONCE_IMPORTED[self.name].items():
                if name in names.split():
                    return getattr(import_module(home), name)
            return otherwise(name)

        super().exec_module(module)
        otherwise = vars(module).get("__getattr__", old_submodules(self.name))
        vars(module).update(__getattr__=old_import)


class _OldPathImporter:
    """A finder and a loader. Its base classes in `importlib.abc` are slow to import."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: object = None
    ) -> ModuleSpec | None:
        if name in MOVED:
            return ModuleSpec(name, self)  # type: ignore[arg-type]
        spec = PathFinder.find_spec(name, path) if name in ONCE_IMPORTED else None
        if spec is None or not isinstance(spec.loader, SourceFileLoader):
            return None
        spec.loader = _LoaderWithOldImports(name, spec.loader.path)
        return spec

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])


def old_submodules(package: str) -> Callable[[str], ModuleType]:
    """A package's `__getattr__`, so that `verifier.wcnf` also works after `import verifier`."""

    def submodule(name: str) -> ModuleType:
        if f"{package}.{name}" not in MOVED:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return import_module(f"{package}.{name}")

    return submodule


# First, or else the usual finder would load a second copy of a module in a moved package.
sys.meta_path.insert(0, _OldPathImporter())
