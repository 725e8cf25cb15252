"""The commands. Heavy imports wait until one runs."""

import click

from windreport import __version__
from windreport.cli import build, data, fetch, turbines


@click.group(
    commands=[*build.COMMANDS, *data.COMMANDS, fetch.fetch, turbines.turbines],
    context_settings={"help_option_names": ["-h", "--help"], "show_default": True},
)
@click.version_option(__version__, prog_name="windreport")
def main() -> None:
    """Turn a site's wind data into a feasibility report: a static website and a PDF."""
