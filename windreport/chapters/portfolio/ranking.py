"""The page that ranks the sites. It works from their results.json, so that a site which
was not rebuilt keeps its place."""

import datetime
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from windreport.chapters.common.blocks import (
    Block,
    Bullets,
    Cell,
    CellMark,
    Chapter,
    Column,
    Data,
    Figure,
    Finding,
    Paragraph,
    Table,
)
from windreport.chapters.portfolio import turbines_by_site
from windreport.chapters.portfolio.ranked_site import RankedSite, Results
from windreport.chapters.summary import verdict_text
from windreport.figures.content import MAX_NUMBERED, BarPanel
from windreport.figures.deferred import comparison, ranked_map
from windreport.language import _, ngettext
from windreport.language import wording as say

WIDTH_MM = 239  # the text width of Letter on its side; A4 gets wider margins
_MAX_BARS = 25
_MAX_NAMED = 20  # under the map


def write_portfolio(
    results: Mapping[str, Results], with_pdf: Collection[str], failed: Sequence[str]
) -> list[Chapter]:
    sites = [RankedSite(folder, site, folder in with_pdf) for folder, site in results.items()]
    sites.sort(key=lambda site: site.order)
    opening: list[Block] = [Finding(*_finding(sites))]
    if failed:
        note = _(
            "The last build of these sites failed. They are not ranked, and any earlier report of "
            "theirs is out of date:"
        )
        opening += [Paragraph(note), Bullets(failed)]
    if not sites:
        return [Chapter("sites", _("Ranking"), opening)]
    return [
        Chapter("sites", _("Ranking"), [*opening, _ranking(sites)]),
        Chapter("map", _("Map"), [_map(sites)]),
        *([Chapter("comparison", _("Comparison"), [_bars(sites)])] if len(sites) > 1 else []),
        turbines_by_site.write(sites),
    ]


def _finding(sites: list[RankedSite]) -> list[str]:
    if not sites:
        return [_("No site has a current report.")]
    if len(sites) == 1:
        return [_("Verdict on {site}: {verdict}.", site=sites[0].name, verdict=_verdict(sites[0]))]
    feasible, marginal, poor = (
        sum(site.level == level for site in sites)
        for level in ("feasible", "marginal", "not_feasible")
    )
    counts = {
        ngettext("{n} is feasible", "{n} are feasible", feasible): feasible,
        ngettext("{n} is marginal", "{n} are marginal", marginal): marginal,
        ngettext("{n} is not feasible", "{n} are not feasible", poor): poor,
    }
    listed = say.listing(words for words, count in counts.items() if count)
    leaders = [site.name for site in sites if site.order[:2] == sites[0].order[:2]]
    return [
        _("Of {total} sites, {counts}.", total=say.whole(len(sites)), counts=listed),
        _weak_evidence_sentence(sites),
        _("{site} ranks first.", site=leaders[0]) if len(leaders) == 1 else "",
    ]


def _weak_evidence_sentence(sites: list[RankedSite]) -> str:
    count = sum(site.level == "feasible" and site.grade == "D" for site in sites)
    if not count:
        return ""
    return ngettext(
        "{n} feasible site rests on evidence of grade D, the weakest.",
        "{n} feasible sites rest on evidence of grade D, the weakest.",
        count,
    )


def _verdict(site: RankedSite) -> str:
    return verdict_text.verdict_title(site.level, site.provisional)


def _ranking(sites: list[RankedSite]) -> Table:
    dates = {_date(site) for site in sites}
    cells = [_row(rank, site, len(dates) > 1) for rank, site in enumerate(sites, 1)]
    kept = [
        index for index in range(len(cells[0])) if any(row[index][1] is not None for row in cells)
    ]
    data = Data(
        [cells[0][index][0] for index in kept], [[row[index][1] for index in kept] for row in cells]
    )
    marks = {
        (row, column): mark
        for row, row_cells in enumerate(cells)
        for column, index in enumerate(kept)
        if (mark := row_cells[index][2])
    }
    note = _(
        "Sites are ranked by verdict, then by the net capacity factor of their project. "
        "Where shear is not measured and the 1/7 power law gives less, that figure is in brackets "
        "and sets the rank. Evidence runs from grade A, the strongest, to D. A marginal site names "
        "the criteria that it fails."
    )
    if len(dates) == 1:
        note += " " + _("The figures are those of the reports of {date}.", date=dates.pop())
    if any(site.provisional for site in sites):
        note = f"* {_('Subject to measurement on site.')} {note}"
    currencies = [site.finance("currency") for site in sites]
    full = Data(
        [*data.columns, Column(_("Currency"))],
        [[*row, currency] for row, currency in zip(data.rows, currencies, strict=True)],
    ).without_empty_columns()
    return Table("ranking", _("Ranking of the sites."), data, note, (), full, marks, sortable=True)


def _date(site: RankedSite) -> str:
    return say.date(datetime.date.fromisoformat(site.results["site"]["report_date"]))


def _row(rank: int, site: RankedSite, dated: bool) -> list[tuple[Column, Cell, CellMark | None]]:
    results, project, yearly = site.results, site.project or {}, _("MWh a year")
    failed = verdict_text.failed_criteria(site.failed_criteria) if site.level == "marginal" else ""
    date = _date(site) if dated else ""
    verdict = _(verdict_text.LEVEL_TITLES[site.level]) + "*" * site.provisional
    cost = site.finance("lcoe_per_mwh")
    return [
        (Column(_("Rank"), "", say.whole), rank, None),
        (Column(_("Site")), site.name, replace(site.link(date), has_pdf=site.has_pdf)),
        (
            Column(_("Verdict")),
            _verdict(site),
            CellMark(verdict, say.capital(failed), style=site.level, order=site.order[0]),
        ),
        (Column(_("Evidence grade")), site.grade, None),
        (Column(_("Speed at 50 m"), "m/s", say.tenths), site.wind["mean_ms"], None),
        (Column(_("Power at 50 m"), "W/m²", say.whole), site.wind["power_density_wm2"], None),
        (Column(_("Power class"), "", say.whole), results["power_class"]["class"], None),
        (Column(_("Project")), _project_name(project), None),
        (
            Column(_("Net capacity factor"), "%", say.tenths),
            project.get("net_capacity_factor_pct"),
            CellMark(site.factor(project), order=site.ranking_pct) if project else None,
        ),
        (Column(_("Net yield"), yearly, say.significant), project.get("net_mwh"), None),
        (Column("P90", yearly, say.significant), project.get("p90_mwh"), None),
        (
            Column(_("Cost of energy"), _("per MWh"), say.significant),
            cost,
            None if cost is None else CellMark(detail=site.finance("currency") or ""),
        ),
    ]


def _project_name(project: Results) -> str:
    if not project:
        return _("No suitable turbine")
    if len(fleet := project.get("fleet", ())) > 1:
        return say.listing((f"{say.whole(row['count'])} × {row['turbine']}" for row in fleet), 3)
    name = str(project["turbine"])
    return f"{say.whole(project['count'])} × {name}" if project["count"] > 1 else name


def _map(sites: list[RankedSite]) -> Figure:
    places = [
        (site.results["site"]["latitude"], site.results["site"]["longitude"]) for site in sites
    ]
    columns = [Column(_("Site")), Column(_("Latitude"), "deg"), Column(_("Longitude"), "deg")]
    caption = _("The sites, by rank. Coastline from Natural Earth.")
    if len(sites) <= _MAX_NAMED:
        caption += (
            " " + "; ".join(f"{rank}\xa0{site.name}" for rank, site in enumerate(sites, 1)) + "."
        )
    if len(sites) > MAX_NUMBERED:
        caption += " " + _(
            "Sites after the first {number} are dots.", number=say.whole(MAX_NUMBERED)
        )
    return Figure(
        "locations",
        caption,
        _("Map of the sites, each marked with its rank."),
        ranked_map(places, WIDTH_MM),
        Data(columns, [(site.name, *place) for site, place in zip(sites, places, strict=True)]),
    )


def _bars(sites: list[RankedSite]) -> Figure:
    shown = sites[:_MAX_BARS]
    measures: list[tuple[Column, list[float | None]]] = [
        (Column(_("Speed at 50 m"), "m/s", say.tenths), [site.wind["mean_ms"] for site in sites]),
        (
            Column(_("Power at 50 m"), "W/m²", say.whole),
            [site.wind["power_density_wm2"] for site in sites],
        ),
        (Column(_("Net capacity factor"), "%", say.tenths), [site.ranking_pct for site in sites]),
    ]
    costs = [site.finance("lcoe_per_mwh") for site in sites]
    currencies = {site.finance("currency") for site in sites} - {None}
    # Bars in different currencies would invite a false comparison.
    if len(currencies) == 1 and sum(cost is not None for cost in costs[:_MAX_BARS]) > 1:
        unit = f"{currencies.pop()}/MWh"
        measures.append((Column(_("Cost of energy"), unit, say.significant), costs))
    panels = [
        BarPanel(column.heading, values[:_MAX_BARS], list(map(column.show, values[:_MAX_BARS])))
        for column, values in measures
    ]
    labels = [
        "–" if site.ranking_pct is None else say.beside(site.ranking_pct, site.threshold_pct)
        for site in shown
    ]
    panels[2] = replace(panels[2], labels=labels)
    if len(limits := {site.threshold_pct for site in shown}) == 1:
        limit = limits.pop()
        panels[2] = replace(
            panels[2], limit=(limit, _("{limit} % threshold", limit=say.plain(limit)))
        )
    caption = _("The wind at each site, and the net capacity factor by which it is ranked.")
    if synthetic := [site.name for site in shown if site.results["site"]["synthetic"]]:
        caption += " " + _("Synthetic data: {sites}.", sites=say.listing(synthetic))
    if len(shown) < len(sites):
        caption += " " + _("The first {number} sites are shown.", number=say.whole(len(shown)))
    rows = zip(
        [site.name for site in sites], *(values for _column, values in measures), strict=True
    )
    return Figure(
        "bars",
        caption,
        _("Bar charts of the figures in the ranking."),
        comparison([site.name for site in shown], panels, WIDTH_MM),
        Data([Column(_("Site")), *(column for column, _values in measures)], list(rows)),
    )
