"""Find the instance that a log is about, by their names."""

import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import PurePath

_INSTANCE = re.compile(
    r"(.+)(\.(?:wcnf|cnf|dimacs))(?:\.(?:gz|xz|bz2))?", re.IGNORECASE | re.DOTALL
)


def is_instance(path: str) -> bool:
    return _INSTANCE.fullmatch(os.path.basename(path)) is not None


class Instances:
    def __init__(self, folder: str, paths: Iterable[str]) -> None:
        # By name without extensions: the path, the name with its format, and the subfolders.
        self._named: defaultdict[str, list[tuple[str, str, tuple[str, ...]]]] = defaultdict(list)
        self._subfolders: set[str] = set()
        for path in paths:
            if found := _INSTANCE.fullmatch(os.path.basename(path)):
                subfolders = PurePath(os.path.relpath(path, folder)).parts[:-1]
                self._named[found[1]].append((path, found[1] + found[2], subfolders))
                self._subfolders.update(subfolders)

    def matches(self, log: str, root: str) -> tuple[list[str], str]:
        """The instances that fit the log best, and the folder of its solver.

        The longest name wins. Among equal ones the format decides, and then the subfolders. If no
        name is in the log's own, those of its folders below `root` are tried.
        """
        named, best = log, self._best(log)
        while not best and len(os.path.dirname(named)) > len(root):
            named = os.path.dirname(named)
            best = self._best(named)
        folder = os.path.dirname(named if best else log)
        while len(folder) > len(root) and os.path.basename(folder) in self._subfolders:
            folder = os.path.dirname(folder)
        return best, folder or os.curdir

    def _best(self, path: str) -> list[str]:
        parts = set(_whole_parts(os.path.basename(path)))
        nearby = set(PurePath(path).parts[:-1])
        ranks = {
            instance: (
                len(part),
                with_format in parts,
                sum(folder in nearby or folder in parts for folder in subfolders),
            )
            for part in parts & self._named.keys()
            for instance, with_format, subfolders in self._named[part]
        }
        top = max(ranks.values(), default=None)
        return sorted(instance for instance, rank in ranks.items() if rank == top)


def _whole_parts(name: str) -> Iterator[str]:
    """Those that cut no word or number in two: `case1` is no part of `case10.log`."""
    cuts = [0, *(i for i in range(1, len(name)) if not name[i - 1 : i + 1].isalnum()), len(name)]
    return (name[start:end] for index, start in enumerate(cuts) for end in cuts[index + 1 :])
