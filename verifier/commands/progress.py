"""Show what a long run is doing."""

import time
from typing import Any


class Progress:
    """One line on a terminal. Short runs never show it, nor pay for the import."""

    def __init__(self) -> None:
        self._due = time.monotonic() + 0.5
        self._bar: Any = None

    def show(self, text: str) -> None:
        if time.monotonic() < self._due:
            return
        self._due = time.monotonic() + 0.2
        if self._bar is None:
            import shutil

            from tqdm import tqdm

            # Some terminals report a size of zero, on which tqdm would show nothing.
            size = shutil.get_terminal_size()
            self._bar = tqdm(
                bar_format="{elapsed}  {desc}", leave=False, ncols=size.columns, nrows=size.lines
            )
        self._bar.set_description_str(text)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
