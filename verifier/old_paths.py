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
ONCE_IMPORTED: dict[str, dict[str, str]] = {
    "reference.algorithms.auto": {
        "reference.algorithms.above_matching.algorithm": "RULES_2_TO_6",
        "reference.algorithms.above_matching.cover_leaf": "cover_shape",
        "reference.engine": "Engine",
        "reference.engine.working": "WorkingFormula",
    },
    "reference.algorithms.bliznets_golovnev.algorithm_1": {
        "reference.rules.low_degree": "domination"
    },
    "reference.algorithms.bliznets_golovnev.algorithm_2": {
        "reference.rules.low_degree": "domination"
    },
    "reference.algorithms.bliznets_golovnev.singletons": {"verifier.certificate": "Step"},
    "reference.algorithms.bliznets_golovnev.theorem_2": {
        "reference.rules.low_degree": "domination"
    },
    "reference.algorithms.xiao.repairs": {
        "reference.branching.lookahead": "within",
        "reference.rules.low_degree": "simple_branch",
    },
    "reference.algorithms.xiao.step_5": {
        "reference.branching": "move",
        "reference.rules.low_degree": "simple_branch",
    },
    "reference.algorithms.xiao.step_6": {
        "reference.branching": "move",
        "reference.rules.low_degree": "simple_branch",
    },
    "reference.branching": {
        "reference.branching.pruning": "components disjoint_conflicts majority_model",
        "reference.engine": "Engine",
        "reference.engine.declaration": "LocalRule Weights",
        "reference.engine.working": "WorkingFormula",
        "reference.options": "Options OutsideDomain",
        "reference.rules.common": "dominated_singletons free_clauses hard_unit",
        "verifier.certificate": "Certificate Paid Part Rewrite Step child_count",
        "verifier.clock": "Clock",
        "verifier.formula": "HARD INFINITY Cost Formula Model",
        "verifier.search.run": "Run",
    },
    "reference.commands.solve": {"verifier.result": "Result"},
    "reference.engine": {
        "reference.engine.declaration": "LocalRule",
        "reference.engine.steps": "RepairedRelax",
        "reference.engine.working": "LiveClause WorkingFormula",
        "verifier.certificate": "Assign Autarky Part Relax Rewrite Split Step",
        "verifier.formula": "INFINITY Clause Cost Model make_true satisfies",
    },
    "verifier.commands.check": {
        "verifier.clock": "Clock",
        "verifier.formats.files": "name_of read_text",
        "verifier.formats.result_file": "parse_result",
        "verifier.formats.solver_log": "parse_log",
        "verifier.formats.wcnf": "read_wcnf",
        "verifier.formula": "Formula",
        "verifier.judge": "STOPPED judge_result",
        "verifier.judge.log": "judge_log",
        "verifier.judge.report": "Report",
    },
    "verifier.commands.console": {"verifier.clock": "Clock"},
    "verifier.formats.solver_log": {
        "verifier.formats.files": "plain_lines",
        "verifier.formats.wcnf": "MAX_DIGITS",
    },
    "verifier.fuzz.making.domain": {
        "verifier.formats.wcnf": "format_wcnf",
        "verifier.formula": "Formula",
    },
    "verifier.fuzz.running.workers": {
        "verifier.clock": "Stopped",
        "verifier.errors": "InputError",
        "verifier.fuzz.running.trial": "NestedClock",
    },
    "verifier.judge": {
        "verifier.certificate": "Certificate",
        "verifier.clock": "Clock Stopped",
        "verifier.errors": "shortened",
        "verifier.formula": "INFINITY Cost Formula assignment_of model_of satisfies",
        "verifier.judge.report": "Fault Report",
        "verifier.kernel": "Rejected Tally Undecided verify_lower_bound",
        "verifier.result": "Result",
        "verifier.search.run": "Run",
    },
    "verifier.judge.equivalence": {"verifier.judge": "STOPPED"},
    "verifier.judge.log": {
        "verifier.formats.solver_log": "literals_of parse_log",
        "verifier.formula": "Model assignment_of",
        "verifier.judge": "feasible_cost judge_claims search_and_check",
        "verifier.search.run": "Run",
    },
    "verifier.judge.optimum": {"verifier.search.run": "Run"},
    "verifier.search.oll": {
        "verifier.formula": "is_tautology",
        "verifier.search.structure": "at_most_one_groups",
    },
}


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
