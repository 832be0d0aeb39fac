"""A time limit, and what is raised when it ends."""

import time
from collections.abc import Callable

from verifier.arguments import as_seconds


class Stopped(BaseException):
    """Time ran out, or a signal came; or else the text gives the cause.

    Like KeyboardInterrupt, it passes `except Exception`.
    """


class Clock:
    """A time limit that long loops poll, and a place to show their progress."""

    def __init__(
        self, time_limit: float | None = None, show: Callable[[str], None] | None = None
    ) -> None:
        self.deadline = time.monotonic() + as_seconds(time_limit)
        self.show = show
        self.noticed = False  # whether the work has been told to stop

    def poll(self) -> None:
        if time.monotonic() >= self.deadline:
            self.noticed = True
            raise Stopped


class NestedClock(Clock):
    """Runs out after its own time, or as soon as `outer` raises `Stopped`."""

    def __init__(self, time_limit: float | None, outer: Callable[[], None]) -> None:
        super().__init__(time_limit)
        self._outer = outer

    def poll(self) -> None:
        self._outer()
        super().poll()
