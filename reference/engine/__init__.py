"""The working formula, its index, and applying and undoing the steps that rules give."""

from reference.engine.applying import Engine

__all__ = ["Engine"]
