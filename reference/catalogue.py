"""Every rule and construction that the package declares."""

import pkgutil
from collections.abc import Mapping
from functools import cache
from importlib import import_module

from reference import algorithms, rules
from reference.engine.declaration import DECLARED, Declared


@cache
def all_declared() -> Mapping[str, Declared]:
    """By name. A declaration registers itself on import, so this imports every paper."""
    for package in rules, algorithms:
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            import_module(module.name)
    return DECLARED
