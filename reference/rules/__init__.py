"""One small function per reduction or branching rule. A rule that papers share is written once."""

from typing import TYPE_CHECKING

from verifier.old_paths import old_submodules

if not TYPE_CHECKING:
    __getattr__ = old_submodules(__name__)
