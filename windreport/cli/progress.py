"""Tells how a build is going: a bar on a terminal, and plain lines everywhere."""

import sys
from typing import TYPE_CHECKING, Self

import click

from windreport.cli.outcomes import OutcomeLog

if TYPE_CHECKING:
    from rich.progress import Progress

    from windreport.build.job import Outcome


def terminal_bar() -> "Progress | None":
    """A bar that is not yet started, or None where nobody watches."""
    if not sys.stderr.isatty():
        return None
    from rich import progress
    from rich.console import Console

    console = Console(stderr=True)
    if not console.is_interactive:
        return None
    return progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        console=console,
        transient=True,
        refresh_per_second=4,
        redirect_stdout=False,
        redirect_stderr=False,
    )


class BuildProgress:
    def __init__(self, log: OutcomeLog) -> None:
        self._log = log
        self._bar: Progress | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        if self._bar:
            self._bar.stop()

    def wait(self) -> None:
        click.echo("Waiting for another build of this output to finish.", err=True)

    def start(self, names: list[str]) -> None:
        self._bar = terminal_bar()
        if self._bar is None:
            return
        self._bar.add_task(f"Building {names[0] if len(names) == 1 else 'sites'}", total=len(names))
        self._bar.start()

    def finish(self, outcome: "Outcome") -> None:
        if self._bar is None:
            self._log.tell_outcome(outcome)
            return
        self._bar.stop()
        self._log.tell_outcome(outcome)
        task = self._bar.tasks[0]
        self._bar.advance(task.id)
        if task.finished:
            self._bar.update(task.id, description="Writing the portfolio")
        self._bar.start()
