"""What the commands share: their options, and how they print errors."""

import contextlib
from collections.abc import Iterator
from pathlib import Path

import click

from windreport.errors import UsageError, WindreportError

FOLDER = click.Path(file_okay=False, path_type=Path)
sites_option = click.option(
    "--sites", type=FOLDER, default="sites", help="The folder of site folders."
)


def tell(kind: str, text: str) -> None:
    colour = "red" if kind in ("error", "serious warning") else "yellow"
    click.echo(f"  {click.style(f'{kind}:', fg=colour, bold=True)} {text}", err=True)


@contextlib.contextmanager
def exit_on_error() -> Iterator[None]:
    """End with a message and the right exit status, not with a traceback."""
    try:
        yield
    except UsageError as error:
        raise click.UsageError(str(error)) from None
    except WindreportError as error:
        raise click.ClickException(str(error)) from None
