"""The command that downloads wind and terrain, and the options that `new` shares with it."""

import contextlib
import shlex
from collections.abc import Callable, Iterator
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from windreport.cli.progress import terminal_bar
from windreport.cli.terminal import exit_on_error, sites_option, tell
from windreport.errors import UsageError
from windreport.fetch.request import Request

if TYPE_CHECKING:
    from rich.progress import Progress

_INTERRUPTED = 130
_OPTIONS = (
    click.option(
        "--wind",
        type=click.Choice(["era5", "power", "open-meteo"]),
        help="By default era5 if you have a Copernicus key, else NASA's power. The free service "
        "of open-meteo is not for commercial use.",
    ),
    click.option("--from-year", type=int, metavar="Y", help="By default, 20 years are fetched."),
    click.option("--to-year", type=int, metavar="Y", help="By default, the last whole year."),
    click.option("--terrain", is_flag=True, help="Also fetch elevation and land cover."),
    click.option(
        "--radius",
        "radius_km",
        type=click.IntRange(1, 30),
        default=Request.radius_km,
        metavar="KM",
        help="For --terrain: how far from the site the turbines stand.",
    ),
    click.option(
        "--timeout",
        "timeout_s",
        type=click.FloatRange(0.1, 3600),
        default=Request.timeout_s,
        metavar="S",
        help="How long to wait for a silent service.",
    ),
)


def with_fetch_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def take_request(options: dict[str, Any], *, fetching: bool = True) -> Request:
    """Remove the options of fetching from a command's, and refuse those that would do nothing."""
    context = click.get_current_context()
    names = [field.name for field in fields(Request)]
    request = Request(**{name: options.pop(name) for name in names})
    given = [
        parameter.opts[0]
        for parameter in context.command.params
        if parameter.name in names
        and context.get_parameter_source(parameter.name) != ParameterSource.DEFAULT
    ]
    if given and not fetching:
        raise click.UsageError(f"{given[0]} has no effect without --fetch.")
    if "--radius" in given and not request.terrain:
        raise click.UsageError("--radius has no effect without --terrain.")
    if not request.timeout_s > 0:
        raise click.UsageError("--timeout is not a number.")
    return request


def command_for(verb: str, name: str, sites: Path, *more: str) -> str:
    folder = ["--sites", str(sites)] * (sites != Path("sites"))
    return shlex.join(["windreport", verb, name, *folder, *more])


def fetch_for_new_site(folder: Path, request: Request) -> None:
    """The site stays if the download fails, so that what has arrived is not lost."""
    flags = {"--wind": request.wind, "--from-year": request.from_year, "--to-year": request.to_year}
    flags["--radius"] = None if request.radius_km == Request.radius_km else request.radius_km
    more = [str(part) for flag in flags.items() if flag[1] for part in flag]
    command = command_for(
        "fetch", folder.name, folder.parent, *more, *["--terrain"] * request.terrain
    )
    try:
        _fetch(folder, request)
    except (click.ClickException, SystemExit):
        click.echo(f"{folder} was made. Finish it with: {command}", err=True)
        raise


@click.command()
@click.argument("name", metavar="SITE")
@sites_option
@with_fetch_options
def fetch(name: str, sites: Path, **options: Any) -> None:
    """Download hourly wind for SITE: as its reference if it has wind of its own, else as its wind.

    This sends the site's coordinates to the service. After a stop, run it again to go on.
    """
    from windreport.build.selection import select

    request = take_request(options)
    with exit_on_error():
        names = sorted(path.parent.name for path in sites.glob("[!_.]*/site.yaml"))
        if not names:
            raise UsageError(
                f"{sites} holds no site. Start one with: windreport new NAME --latitude D "
                "--longitude D --fetch"
            )
        (name,) = select([name], names, sites)
    _fetch(sites / name, request)
    click.echo(f"Next: {command_for('build', name, sites)}", err=True)


def _fetch(folder: Path, request: Request) -> None:
    from windreport.fetch.run import fetch_site

    try:
        with exit_on_error(), _progress() as progress:
            fetch_site(folder, request, progress)
    except KeyboardInterrupt:
        click.echo("Stopped. What has arrived is kept, and won't be fetched again.", err=True)
        raise SystemExit(_INTERRUPTED) from None


class _FetchProgress:
    """A bar on a terminal, and a line for each step elsewhere."""

    def __init__(self, bar: "Progress | None") -> None:
        self._bar = bar
        self._title, self._done, self._steps = "", 0, 0

    def tell(self, text: str) -> None:
        with self._without_bar():
            click.echo(text, err=True)

    def warn(self, text: str) -> None:
        with self._without_bar():
            tell("warning", text)

    def start(self, title: str, steps: int) -> None:
        self._title, self._done, self._steps = title, 0, steps
        if self._bar:
            for task in self._bar.task_ids:
                self._bar.remove_task(task)
            self._bar.add_task(title, total=steps)

    def advance(self) -> None:
        self._done += 1
        if self._bar:
            self._bar.advance(self._bar.task_ids[0])
        else:
            click.echo(f"  {self._title}: {self._done} of {self._steps}", err=True)

    @contextlib.contextmanager
    def _without_bar(self) -> Iterator[None]:
        if self._bar:
            self._bar.stop()
        yield
        if self._bar:
            self._bar.start()


@contextlib.contextmanager
def _progress() -> Iterator[_FetchProgress]:
    with terminal_bar() or contextlib.nullcontext() as bar:
        yield _FetchProgress(bar)
