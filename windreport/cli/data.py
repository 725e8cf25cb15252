"""The commands that look at data files and site folders."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from windreport.cli.fetch import command_for, fetch_for_new_site, take_request, with_fetch_options
from windreport.cli.outcomes import OutcomeLog, all_warnings_option
from windreport.cli.terminal import exit_on_error, sites_option, tell

_SOURCE = click.Path(exists=True, path_type=Path)
_HINTS = (
    click.option(
        "--height",
        "height_m",
        type=click.FloatRange(1, 500),
        metavar="M",
        help="The anemometer's height, where the data doesn't give it.",
    ),
    click.option("--unit", metavar="U", help="The unit of the speeds: m/s, km/h, knots or mph."),
    click.option("--column", multiple=True, metavar="NAME", help="A column of mean speeds to use."),
    click.option(
        "--station",
        multiple=True,
        metavar="ID",
        help="The one to keep, among several. In a grid, LAT/LON.",
    ),
    click.option("--sheet", multiple=True, metavar="NAME", help="A workbook's sheet to read."),
    click.option("--missing", multiple=True, metavar="TEXT", help="A cell that marks a gap."),
    click.option(
        "--time-column", multiple=True, metavar="NAME", help="A column of dates or times."
    ),
    click.option("--date-format", metavar="PATTERN", help='Such as "%d/%m/%Y %H:%M".'),
    click.option("--timezone", metavar="ZONE", help="That of the times, such as UTC+01:00."),
    click.option(
        "--marks",
        type=click.Choice(["start", "middle", "end"]),
        help="The point of its interval that a time marks.",
    ),
)


def _with_hints(command: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_HINTS):
        command = option(command)
    return command


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--json", "as_json", is_flag=True, help="Print JSON, for other programs.")
@_with_hints
def inspect(file: Path, as_json: bool, **hints: Any) -> None:
    """Show what a data file, a curve or another table holds, and how it would be read."""
    from windreport.inputs.scaffold.inspection import format_inspection, inspect_file
    from windreport.inputs.scaffold.loose_files import Hints

    with exit_on_error():
        facts = inspect_file(file, Hints(**hints))
    click.echo(
        json.dumps(facts, indent=1, allow_nan=False) if as_json else format_inspection(facts)
    )
    for note in facts["notes"]:
        tell("warning", note)


@click.command(options_metavar="")
@click.argument("name")
@click.argument("more", metavar="[--from FILE...] [OPTIONS]", nargs=-1, type=_SOURCE)
@click.option(
    "--from",
    "sources",
    multiple=True,
    type=_SOURCE,
    metavar="FILE...",
    help="Wind data or published figures, and any curves, exclusions, layout or metadata.",
)
@sites_option
@click.option("--latitude", type=click.FloatRange(-90, 90), metavar="D", help="Degrees north.")
@click.option("--longitude", type=click.FloatRange(-180, 180), metavar="D", help="Degrees east.")
@click.option("--elevation", type=click.FloatRange(-450, 6000), metavar="M", help="Above the sea.")
@click.option("--fetch", is_flag=True, help="Download wind. This sends out the coordinates.")
@with_fetch_options
@_with_hints
def new(
    name: str,
    more: tuple[Path, ...],
    sources: tuple[Path, ...],
    sites: Path,
    latitude: float | None,
    longitude: float | None,
    elevation: float | None,
    fetch: bool,
    **hints: Any,
) -> None:
    """Start a site: copy the files in or fetch its wind, and write its site.yaml."""
    from windreport.inputs.detect.file_layout import StatedLocation
    from windreport.inputs.scaffold.loose_files import Hints
    from windreport.inputs.scaffold.new_site import create_site

    request = take_request(hints, fetching=fetch)
    if not sources and (more or not fetch):
        raise click.UsageError(
            "Give your wind data with --from FILE..., or download a weather model's with "
            "--latitude D --longitude D --fetch."
        )
    with exit_on_error():
        if fetch:
            from windreport.fetch.run import check_request

            check_request(request)
        place = StatedLocation(latitude, longitude, elevation)
        site = create_site(name, [*sources, *more], sites, Hints(**hints), place, will_fetch=fetch)
    for note in site.notes:
        tell("warning", note)
    if fetch:
        fetch_for_new_site(site.folder, request)
    command = command_for("build", name, sites)
    click.echo(f"Wrote {site.folder / 'site.yaml'}. Next: {command}", err=True)


@click.command()
@click.argument("names", metavar="[SITE]...", nargs=-1)
@sites_option
@click.option("--strict", is_flag=True, help="Exit with status 1 on a warning too.")
@all_warnings_option
def check(names: tuple[str, ...], sites: Path, strict: bool, all_warnings: bool) -> None:
    """List every error in the inputs of each SITE, or of all. Nothing is written."""
    from windreport.build.check import check_sites

    checked, log = [], OutcomeLog(unfold=all_warnings or strict)
    with exit_on_error():
        for site in check_sites(sites, names):
            checked.append(site)
            state = "failed" if site.errors else "checked"
            log.tell_site(site.site, state, site.headline, site.errors, site.warnings)
    log.finish()
    failed = sum(bool(site.errors) for site in checked)
    warned = sum(bool(site.warnings) for site in checked)
    click.echo(f"{len(checked)} checked, {failed} failed, {warned} with warnings.", err=True)
    if failed or (strict and warned):
        raise SystemExit(1)


@click.command()
def schema() -> None:
    """Print the JSON Schema of site.yaml, with which editors complete its keys."""
    from windreport.inputs.config.schema import site_schema

    click.echo(site_schema(), nl=False)


COMMANDS = [new, inspect, check, schema]
