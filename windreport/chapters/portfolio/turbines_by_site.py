"""The portfolio's capacity factor and yield of every turbine at every site.

One grid of all sites by all turbines would be mostly empty. So sites that share their turbines
get a grid of their own, and the rest a list.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from windreport.chapters.common import columns as col
from windreport.chapters.common.blocks import (
    Block,
    Cell,
    CellMark,
    Chapter,
    Column,
    Data,
    Dataset,
    Finding,
    Paragraph,
    Table,
)
from windreport.chapters.portfolio.ranked_site import (
    RankedSite,
    Results,
    cautious_pct,
    is_ruled_out,
)
from windreport.language import _, ngettext
from windreport.language import wording as say

_MAX_GRID_TURBINES = 8
Model = tuple[str, float]  # a name and a rated power


def write(sites: Sequence[RankedSite]) -> Chapter:
    groups: defaultdict[frozenset[Model], list[RankedSite]] = defaultdict(list)
    for site in sites:
        groups[frozenset(_by_model(site))].append(site)
    criteria_differ = len({site.threshold_pct for site in sites}) > 1
    grids = [
        grid
        for group in groups.values()
        if len(group) > 1
        for grid in _grids(group, criteria_differ)
    ]
    blocks: list[Block] = [Finding(_finding(sites)), Paragraph(_legend_text(sites))]
    for number, (data, marks) in enumerate(grids, 1):
        caption = _("Net capacity factor and annual net yield at sites with the same turbines.")
        blocks.append(Table(f"turbines-shared-{number}", caption, data, marks=marks))
    if alone := [group[0] for group in groups.values() if len(group) == 1]:
        caption = _("Sites with other turbines.") if grids else _("Turbines by site.")
        data, marks = _listing(alone)
        blocks.append(Table("turbines-own", caption, data, marks=marks, sortable=True))
    blocks.append(
        Dataset("turbines-by-site", _("Every turbine at every site."), _listing(sites)[0])
    )
    return Chapter("turbines", _("Turbines by site"), blocks)


def _by_model(site: RankedSite) -> dict[Model, Results]:
    return {(turbine["name"], turbine["rated_kw"]): turbine for turbine in site.results["turbines"]}


def _finding(sites: Sequence[RankedSite]) -> str:
    count = sum(any(map(site.meets, site.results["turbines"])) for site in sites)
    if not count:
        return _("No turbine meets the threshold for the net capacity factor.")
    if count == len(sites):
        return _("Every site has a turbine that meets the threshold for the net capacity factor.")
    return ngettext(
        "{n} site of {total} has a turbine that meets the threshold for the net capacity factor.",
        "{n} sites of {total} have a turbine that meets the threshold for the net capacity factor.",
        count,
        total=say.whole(len(sites)),
    )


def _legend_text(sites: Sequence[RankedSite]) -> str:
    limits = {site.threshold_pct for site in sites}
    if len(limits) > 1:
        tick = _("A tick marks a capacity factor that meets the site’s own threshold.")
    else:
        tick = _(
            "A tick marks a capacity factor of {limit} % or more.", limit=say.plain(limits.pop())
        )
    brackets = _(
        "Where shear is not measured and the 1/7 power law gives less, that figure is in brackets "
        "and governs."
    )
    alone = _(
        "The figures are for single turbines, and one that is unsuitable for the site has no tick."
    )
    return f"{tick} {brackets} {alone}"


def _site_mark(site: RankedSite, with_criterion: bool) -> CellMark:
    criterion = _("threshold {limit} %", limit=say.plain(site.threshold_pct))
    return site.link(criterion if with_criterion else "")


def _factor_mark(site: RankedSite, turbine: Results, unit: str = "", detail: str = "") -> CellMark:
    text, met = f"{site.factor(turbine)}{unit}", site.meets(turbine)
    if is_ruled_out(turbine):
        detail = _("Unsuitable")
    return CellMark(f"✓ {text}" if met else text, detail, "met" * met, order=cautious_pct(turbine))


def _grids(
    sites: list[RankedSite], with_criteria: bool
) -> Iterator[tuple[Data, dict[tuple[int, int], CellMark]]]:
    site_turbines = [_by_model(site) for site in sites]
    models = sorted(site_turbines[0], key=lambda model: model[::-1])
    parts = -(-len(models) // _MAX_GRID_TURBINES)
    width = -(-len(models) // parts)
    for start in range(0, len(models), width):
        grid_models = models[start : start + width]
        columns, marks = [Column(_("Site"))], {}
        for column, model in enumerate(grid_models, 1):
            hubs_m = {turbines[model]["hub_height_m"] for turbines in site_turbines}
            shared_hub = [say.height(*hubs_m)] if len(hubs_m) == 1 else []
            size = ", ".join([f"{say.plain(model[1])} kW", *shared_hub])
            columns.append(Column(model[0], size, say.tenths))
            for row, (site, turbines) in enumerate(zip(sites, site_turbines, strict=True)):
                turbine = turbines[model]
                site_hub = [] if shared_hub else [say.height(turbine["hub_height_m"])]
                detail = ", ".join([say.energy(turbine["net_mwh"]), *site_hub])
                marks[row, column] = _factor_mark(site, turbine, " %", detail)
        marks |= {(row, 0): _site_mark(site, with_criteria) for row, site in enumerate(sites)}
        rows = [
            [site.name, *(turbines[model]["net_capacity_factor_pct"] for model in grid_models)]
            for site, turbines in zip(sites, site_turbines, strict=True)
        ]
        yield Data(columns, rows), marks


def _listing(sites: Sequence[RankedSite]) -> tuple[Data, dict[tuple[int, int], CellMark]]:
    columns = [
        Column(_("Site")),
        col.turbine(),
        Column(_("Rated power"), "kW", say.plain),
        Column(_("Hub height"), "m", say.plain),
        Column(_("Gross yield"), _("MWh a year"), say.significant),
        Column(_("Net yield"), _("MWh a year"), say.significant),
        Column(_("Gross capacity factor"), "%", say.tenths),
        Column(_("Net capacity factor"), "%", say.tenths),
        Column(_("Criterion"), "%", say.plain),
    ]
    keys = ["name", "rated_kw", "hub_height_m", "gross_mwh", "net_mwh"]
    keys += ["gross_capacity_factor_pct", "net_capacity_factor_pct"]
    rows: list[list[Cell]] = []
    marks = {}
    for site in sites:
        for turbine in sorted(site.results["turbines"], key=cautious_pct, reverse=True):
            marks[len(rows), 0] = site.link()
            marks[len(rows), len(keys)] = _factor_mark(site, turbine)
            rows.append([site.name, *(turbine[key] for key in keys), site.threshold_pct])
    return Data(columns, rows), marks
