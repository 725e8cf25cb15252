"""Measures windreport against its speed targets, and prints a Markdown table.

Everything is copied to a scratch folder, with a cache of its own. See docs/performance.md.
"""

import compileall
import itertools
import platform
import shutil
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import click
import synthetic
from measure import Cost, keep_to_two_cores, measure, typical

from windreport.resources import PACKAGE_DIR

MAST = "mast-full"
_GB_IN_MIB = 1e9 / 2**20


@dataclass(frozen=True)
class Check:
    value: float
    limit: float
    unit: str
    at_least: bool = False

    @property
    def met(self) -> bool:
        return self.value >= self.limit if self.at_least else self.value <= self.limit


@dataclass(frozen=True)
class Row:
    work: str
    cost: Cost
    checks: tuple[Check, ...] = ()

    def markdown(self) -> str:
        cost, checks = self.cost, self.checks
        cells = (
            self.work,
            f"{cost.wall_s:.2f}",
            f"{cost.cores_busy:.2f}",
            f"{cost.peak_mib:.0f}",
            "; ".join(f"{_figure(check.value)} {check.unit}" for check in checks),
            "; ".join(
                f"{'≥' if check.at_least else '≤'} {_figure(check.limit)}" for check in checks
            ),
            "; ".join("yes" if check.met else "**no**" for check in checks),
        )
        return f"| {' | '.join(cells)} |"


def _figure(value: float) -> str:
    return f"{value:.0f}" if value >= 100 else f"{value:.3g}"


@dataclass
class Bench:
    scratch: Path
    repeats: int
    peer: Cost | None = None
    run_peer: Callable[[], Cost] | None = None

    def windreport(self, *args: str) -> Cost:
        environment = {
            "WINDREPORT_CACHE_DIR": str(self.scratch / "cache"),
            "SOURCE_DATE_EPOCH": "1800000000",
        }
        return measure([sys.executable, "-m", "windreport", *args], self.scratch, environment)

    def build(self, sites: str, *args: str) -> Cost:
        return self.windreport("build", "--sites", sites, "--jobs", "2", *args)

    def cold(self, sites: str, *args: str) -> Cost:
        for name in ("cache", "output"):
            shutil.rmtree(self.scratch / name, ignore_errors=True)
        return self.build(sites, *args)

    def repeat(self, run: Callable[[], Cost]) -> Cost:
        return typical([run() for _repeat in range(self.repeats)])

    def alternate(self, run: Callable[[], Cost], share: float) -> tuple[Cost, tuple[Check, ...]]:
        """Each run against a run of the peer just before it, since a shared host's speed drifts."""
        if self.run_peer is None:
            return self.repeat(run), ()
        pairs = [(self.run_peer(), run()) for _repeat in range(self.repeats)]
        ratio = statistics.median(cost.wall_s / peer.wall_s for peer, cost in pairs)
        return typical([cost for _peer, cost in pairs]), (Check(ratio, share, "of the peer"),)

    def against_peer(self, cost: Cost, share: float) -> tuple[Check, ...]:
        return (Check(cost.wall_s / self.peer.wall_s, share, "of the peer"),) if self.peer else ()


def cold(bench: Bench) -> Iterator[Row]:
    cost, against_peer = bench.alternate(lambda: bench.cold("sites", MAST), 0.5)
    checks = (*against_peer, Check(cost.peak_mib, 600, "MiB"))
    yield Row(f"{MAST} from cold, website and PDF", cost, checks)


def no_pdf(bench: Bench) -> Iterator[Row]:
    cost, checks = bench.alternate(lambda: bench.cold("sites", MAST, "--no-pdf"), 0.35)
    yield Row(f"{MAST} from cold, `--no-pdf`", cost, checks)


def word(bench: Bench) -> Iterator[Row]:
    pairs = [
        (bench.cold("sites", MAST), bench.cold("sites", MAST, "--docx"))
        for _repeat in range(bench.repeats)
    ]
    added_s = statistics.median(cost.wall_s - plain.wall_s for plain, cost in pairs)
    cost = typical([cost for _plain, cost in pairs])
    yield Row(f"{MAST} from cold, `--docx`", cost, (Check(added_s, 5, "s more"),))


def unchanged(bench: Bench) -> Iterator[Row]:
    bench.build("sites", MAST)
    cost = bench.repeat(lambda: bench.build("sites", MAST))
    yield Row("Nothing changed", cost, bench.against_peer(cost, 0.04))


def text(bench: Bench) -> Iterator[Row]:
    settings, edits = bench.scratch / "sites" / MAST / "site.yaml", itertools.count()
    original = settings.read_text("utf-8")

    def edit_and_build() -> Cost:
        edit = next(edits)
        branding = f'report: {{firm: Firm {edit}, colour: "#7a20{edit % 256:02x}"}}'
        settings.write_text(f"{original}\ndescription: Edit {edit}.\n{branding}\n", "utf-8")
        return bench.build("sites", MAST, "--no-pdf")

    bench.build("sites", MAST, "--no-pdf")
    cost = bench.repeat(edit_and_build)
    settings.write_text(original, "utf-8")
    yield Row("Text and branding changed, `--no-pdf`", cost, bench.against_peer(cost, 0.15))


def help_text(bench: Bench) -> Iterator[Row]:
    cost = bench.repeat(lambda: bench.windreport("--help"))
    yield Row("`windreport --help`", cost, (Check(cost.wall_s, 0.2, "s"),))


def many_rows(bench: Bench) -> Iterator[Row]:
    synthetic.write_mast(bench.scratch / "rows" / "short", 100_000, 10)
    synthetic.write_mast(bench.scratch / "rows" / "long", 1_000_000, 10)
    short = bench.repeat(lambda: bench.cold("rows", "short"))
    yield Row("100,000 rows", short)
    long = bench.repeat(lambda: bench.cold("rows", "long"))
    checks = (
        Check(long.wall_s / short.wall_s, 3, "times the time"),
        Check(long.peak_mib, 1.5 * _GB_IN_MIB, "MiB"),
    )
    yield Row("1,000,000 rows", long, checks)


def many_sites(bench: Bench) -> Iterator[Row]:
    """Run once, since a hundred sites are their own repeats."""
    for count in (10, 100):
        for seed in range(count):
            synthetic.write_mast(bench.scratch / f"sites-{count}" / f"s{seed:02}", 8784, 60, seed)
    few = bench.cold("sites-10")
    yield Row("10 sites", few)
    many = bench.cold("sites-100")
    checks = (
        Check(many.wall_s / few.wall_s, 11, "times the time"),
        Check(many.cores_busy, 1.8, "cores", at_least=True),
        Check(many.peak_mib / few.peak_mib, 1.2, "times the memory"),
    )
    yield Row("100 sites", many, checks)


def farm(bench: Bench) -> Iterator[Row]:
    synthetic.write_farm(bench.scratch / "farms" / "without", with_farm=False)
    synthetic.write_farm(bench.scratch / "farms" / "with", with_farm=True)
    yield from _against_no_farm(bench, "farms", "With 20 turbines and 100 receptors", 15)


def mixed_farm(bench: Bench) -> Iterator[Row]:
    synthetic.write_mixed_farm(bench.scratch / "mixed" / "without", with_farm=False)
    synthetic.write_mixed_farm(bench.scratch / "mixed" / "with", with_farm=True)
    work = "With 50 turbines of three types, 20 existing ones, 200 receptors and both curtailments"
    yield from _against_no_farm(bench, "mixed", work, 30)


def _against_no_farm(bench: Bench, sites: str, work: str, most_s: float) -> Iterator[Row]:
    without = bench.repeat(lambda: bench.cold(sites, "without"))
    yield Row("A site without a farm", without)
    cost = bench.repeat(lambda: bench.cold(sites, "with"))
    checks = (
        Check(cost.wall_s - without.wall_s, most_s, "s more"),
        Check(cost.peak_mib, _GB_IN_MIB, "MiB"),
    )
    yield Row(work, cost, checks)


def terrain(bench: Bench) -> Iterator[Row]:
    for name in ("flat", "hilly"):
        folder = bench.scratch / "terrain" / name
        synthetic.write_farm(folder, with_farm=True, with_terrain=name == "hilly")
    flat = bench.repeat(lambda: bench.cold("terrain", "flat"))
    yield Row("20 turbines and 100 receptors, without terrain", flat)
    cost = bench.repeat(lambda: bench.cold("terrain", "hilly"))
    checks = (
        Check(cost.wall_s - flat.wall_s, 20, "s more"),
        Check(cost.peak_mib, 1.5 * _GB_IN_MIB, "MiB"),
    )
    yield Row("With 20 km of terrain at 30 m, and all maps", cost, checks)


def gridded(bench: Bench) -> Iterator[Row]:
    """The files are written by a child, so that this process stays small."""
    script = Path(__file__).with_name("synthetic_grid.py")
    for name, points in (("small.nc", 3), ("large.nc", 22)):
        measure([sys.executable, script, name, str(points)], bench.scratch, {})
    station = ("--station", f"{synthetic.LATITUDE}/{synthetic.LONGITUDE}")
    cost = bench.repeat(lambda: bench.windreport("inspect", "small.nc", *station))
    yield Row("20 years of hourly NetCDF, `inspect`", cost, (Check(cost.wall_s, 2, "s"),))
    cost = bench.repeat(lambda: bench.windreport("inspect", "large.nc", *station))
    yield Row("The same in a file of 2 GB", cost, (Check(cost.peak_mib, 0.3 * _GB_IN_MIB, "MiB"),))
    (bench.scratch / "large.nc").unlink()


_ON_THE_MAST = {"cold": cold, "no-pdf": no_pdf, "word": word, "unchanged": unchanged, "text": text}
CASES = {
    **_ON_THE_MAST,
    "help": help_text,
    "rows": many_rows,
    "sites": many_sites,
    "farm": farm,
    "mixed-farm": mixed_farm,
    "terrain": terrain,
    "gridded": gridded,
}
_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


@click.command(help=__doc__)
@click.argument("sites", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--peer-script", type=_FILE, help="Takes one argument: a folder for its figures.")
@click.option("--peer-python", type=_FILE, help="The interpreter that has the peer's libraries.")
@click.option("--only", type=click.Choice(list(CASES)), multiple=True, help="Run these alone.")
@click.option("--repeats", type=click.IntRange(1), default=3, show_default=True)
def main(
    sites: Path,
    peer_script: Path | None,
    peer_python: Path | None,
    only: tuple[str, ...],
    repeats: int,
) -> None:
    chosen = [name for name in CASES if name in only or not only]
    if (peer_script is None) != (peer_python is None):
        raise click.UsageError("Give both --peer-script and --peer-python, or neither.")
    needs_mast = not _ON_THE_MAST.keys().isdisjoint(chosen)
    if needs_mast and not (sites / MAST / "site.yaml").is_file():
        raise click.UsageError(f"{sites} has no site {MAST}.")

    # As pip does on installing. An editable copy may otherwise be compiled on every run.
    compileall.compile_dir(PACKAGE_DIR, quiet=2)
    cores = keep_to_two_cores()
    click.echo(
        f"{platform.system()} {platform.machine()}, {cores} cores, "
        f"Python {platform.python_version()}. Median of {repeats}.\n\n"
        "| Work | Wall time (s) | Cores busy | Peak of a process (MiB) | Result | Target | Met |\n"
        "|---|--:|--:|--:|---|---|---|"
    )
    missed = False
    with tempfile.TemporaryDirectory(prefix="windreport-benchmark-") as scratch:
        bench = Bench(Path(scratch), repeats)
        if needs_mast:
            # Contents alone: the originals may be read-only, and one of the copies gets edited.
            shutil.copytree(sites, bench.scratch / "sites", copy_function=shutil.copyfile)
        if needs_mast and peer_script and peer_python:
            peer = [peer_python.absolute(), peer_script.absolute(), "peer"]
            bench.run_peer = lambda: measure(peer, bench.scratch, {})
            bench.peer = bench.repeat(bench.run_peer)
            click.echo(Row("The peer", bench.peer).markdown())
        for row in (row for name in chosen for row in CASES[name](bench)):
            click.echo(row.markdown())
            missed |= not all(check.met for check in row.checks)
    sys.exit(int(missed))


if __name__ == "__main__":
    main()
