"""The commands that build reports."""

from pathlib import Path

import click

from windreport.cli import process
from windreport.cli.outcomes import OutcomeLog, all_warnings_option
from windreport.cli.progress import BuildProgress
from windreport.cli.terminal import FOLDER, exit_on_error, sites_option, tell

_INTERRUPTED = 130  # as shells report Ctrl-C


@click.command()
@click.argument("names", metavar="[SITE]...", nargs=-1)
@sites_option
@click.option("--output", type=FOLDER, default="output", help="Where to write the reports.")
@click.option("--no-pdf", is_flag=True, help="Write the website alone.")
@click.option("--docx", is_flag=True, help="Write each report for Word too.")
@click.option(
    "--jobs",
    type=click.IntRange(1),
    metavar="N",
    show_default="one a core",
    help="Processes to work at once.",
)
@click.option("--force", is_flag=True, help="Reuse nothing from earlier builds.")
@click.option("--strict", is_flag=True, help="Exit with status 1 on a warning too.")
@all_warnings_option
def build(
    names: tuple[str, ...],
    sites: Path,
    output: Path,
    no_pdf: bool,
    docx: bool,
    jobs: int | None,
    force: bool,
    strict: bool,
    all_warnings: bool,
) -> None:
    """Build the report of each SITE, or of all, and the page that ranks them."""
    log = OutcomeLog(unfold=all_warnings or strict)
    with process.stopping_at_once(_INTERRUPTED), exit_on_error(), BuildProgress(log) as progress:
        from windreport.build.run import build_sites

        process.tune()
        result = build_sites(
            sites,
            output,
            names,
            pdf=not no_pdf,
            docx=docx,
            jobs=jobs or process.core_count(),
            force=force,
            on_outcome=progress.finish,
            on_start=progress.start,
            on_wait=progress.wait,
        )

    log.finish()
    for folder in result.orphans:
        tell("note", f"{folder} has no site in {sites}. Delete it to stop publishing it.")
    if result.outdated:
        tell(
            "note",
            f"Changed, and not built: {', '.join(result.outdated)}. Their reports and their "
            "figures in the portfolio are out of date. Build with no site's name to renew them.",
        )
    failed = sum(outcome.error is not None for outcome in result.outcomes)
    built = len(result.outcomes) - failed
    click.echo(f"{built} built, {failed} failed. Open {output / 'index.html'}", err=True)
    warned = any(outcome.warnings for outcome in result.outcomes)
    if strict and warned:
        tell("error", "There are warnings, and --strict is set.")
    if failed or (strict and warned):
        raise SystemExit(1)


@click.command()
@sites_option
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    metavar="N",
    help="The port on 127.0.0.1; 0 takes any that is free.",
)
@all_warnings_option
def serve(sites: Path, port: int, all_warnings: bool) -> None:
    """Preview the reports in a browser, and rebuild them when an input changes."""
    from windreport.serve.run import serve_sites

    def announce(address: str) -> None:
        click.echo(f"Serving {sites} at {address} until Ctrl-C.", err=True)

    process.tune()
    with process.stopping_at_once(0), exit_on_error():
        serve_sites(
            sites,
            port,
            jobs=process.core_count(),
            on_ready=announce,
            on_outcome=OutcomeLog(unfold=all_warnings).tell_outcome,
            on_error=lambda message: tell("error", message),
        )


COMMANDS = [build, serve]
