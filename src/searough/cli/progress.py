"""Progress on a terminal's stderr, for work that turns out to take a while."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from searough.numerics import Progress

_QUIET_SECONDS = 0.7


@contextmanager
def working(description: str) -> Iterator[Progress]:
    """Show a spinner once the block has run a moment, and a bar once it reports its steps.

    Print nothing inside the block, and do not nest it.
    """
    steps: list[tuple[int, int | None]] = [(0, None)]
    finished = threading.Event()

    def report(done: int, total: int) -> None:
        steps[0] = (done, total)

    def draw() -> None:
        if not sys.stderr.isatty() or finished.wait(_QUIET_SECONDS):
            return
        from rich import console, progress

        with progress.Progress(
            progress.SpinnerColumn(),
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(),
            progress.TaskProgressColumn(),
            progress.TimeElapsedColumn(),
            console=console.Console(stderr=True),
            transient=True,
            auto_refresh=False,
            redirect_stdout=False,
        ) as bar:
            task = bar.add_task(description, total=None)
            while not finished.wait(0.15):
                bar.update(task, completed=steps[0][0], total=steps[0][1], refresh=True)

    painter = threading.Thread(target=draw, daemon=True)
    painter.start()
    try:
        yield report
    finally:
        finished.set()
        painter.join()
