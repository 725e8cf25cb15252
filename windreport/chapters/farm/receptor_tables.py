"""The tables of receptors and of their limits."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from windreport.chapters.common.blocks import Cell, Column, Data, Table
from windreport.chapters.farm.wake_losses import place_cells, place_columns
from windreport.language import _, pgettext
from windreport.language import wording as say
from windreport.methods.arrays import Ints
from windreport.model.neighbours import Neighbours, Planning, ReceptorImpact, spell_start
from windreport.model.verdict import CriterionName

_MAX_ROWS = 120


@dataclass(frozen=True)
class LimitKind:
    """A quantity that can have a limit."""

    name: CriterionName
    title: str
    unit: str
    places: int
    word: str  # in a list of the limits that a receptor breaks

    def number(self, impact: ReceptorImpact) -> str:
        value, limit = impact.value(self.name) or 0, impact.criteria.get(self.name)
        if limit is None:
            return say.decimals(self.places)(value)
        return say.beside(value, limit.threshold, ceiling=limit.is_ceiling, places=self.places)

    def worst_first(self, impacts: Sequence[ReceptorImpact]) -> list[ReceptorImpact]:
        sign = 1 if self.name == "setback_m" else -1
        return sorted(impacts, key=lambda impact: sign * (impact.value(self.name) or 0))

    def broken_at(self, impact: ReceptorImpact) -> bool:
        return self.name in impact.criteria and not impact.criteria[self.name].met


def all_kinds() -> tuple[LimitKind, ...]:
    return (
        LimitKind("setback_m", _("Distance"), "m", 0, _("setback")),
        LimitKind("noise_dba", _("Noise"), "dB(A)", 1, _("noise")),
        LimitKind("night_noise_dba", _("At night"), "dB(A)", 1, _("noise at night")),
        LimitKind("flicker_hours_per_year", _("Flicker"), _("h/year"), 1, _("annual flicker")),
        LimitKind("flicker_max_minutes_per_day", _("Daily maximum"), "min", 0, _("daily flicker")),
    )


def night_differs(impacts: Sequence[ReceptorImpact]) -> bool:
    """Whether the night has a limit or a level of its own."""
    return any(
        "night_noise_dba" in impact.receptor.limits
        or impact.total.night_noise_dba != impact.total.noise_dba
        for impact in impacts
    )


def spells_data(title: str, spells: Mapping[str, Ints], planning: Planning) -> Data:
    """A row for each spell of flicker or each stop, after the name of its receptor or turbine."""
    columns = [
        Column(title),
        Column(_("Start"), planning.clock.name),
        Column(_("Duration"), "min", say.whole),
    ]
    rows = [
        (name, spell_start(day, minute), length)
        for name in spells
        for day, minute, length in spells[name].tolist()
    ]
    return Data(columns, rows)


def is_numbered(impacts: Sequence[ReceptorImpact]) -> bool:
    """Whether the maps show numbers, since they have no room for so many long names."""
    return len(impacts) > 12 and sum(len(impact.name) for impact in impacts) > 6 * len(impacts)


def _printed_rows(impacts: Sequence[ReceptorImpact]) -> list[int]:
    def urgency(index: int) -> tuple[bool, float]:
        return impacts[index].limits_kept is not False, impacts[index].nearest_turbine_m

    return sorted(sorted(range(len(impacts)), key=urgency)[:_MAX_ROWS])


def positions_table(impacts: Sequence[ReceptorImpact]) -> Table:
    """Each receptor's coordinates, so that a reader of the PDF can locate it."""
    columns = [Column(_("Receptor")), *place_columns()]
    rows = [(impact.name, *place_cells(impact.receptor.place)) for impact in impacts]
    return Table(
        "receptor-positions",
        _("Receptor coordinates, in WGS 84."),
        Data(columns, [rows[index] for index in _printed_rows(impacts)]).without_empty_columns(),
        full=Data(columns, rows).without_empty_columns(),
    )


def receptor_table(planning: Planning, impacts: Sequence[ReceptorImpact]) -> Table:
    kinds = [k for k in all_kinds() if k.name != "night_noise_dba" or night_differs(impacts)]
    numbered = is_numbered(impacts)
    # A limit gets a column only where the receptors differ in it.
    varied = [
        k for k in kinds if len({impact.receptor.limits.get(k.name) for impact in impacts}) > 1
    ]

    def outcome(impact: ReceptorImpact) -> str | None:
        if broken := [kind.word for kind in kinds if kind.broken_at(impact)]:
            return _("Not met: {limits}", limits=", ".join(broken))
        if any(criterion.curtailed for criterion in impact.criteria.values()):
            return _("Met with curtailment")
        return _("Met") if impact.criteria else None

    def printed(kind: LimitKind, impact: ReceptorImpact) -> Cell:
        if impact.value(kind.name) is None:
            return None
        limit = impact.receptor.limits.get(kind.name)
        has_own_limit = (
            kind in varied and limit is not None and limit != planning.limits.get(kind.name)
        )
        return (
            f"{kind.number(impact)} ({say.plain(limit or 0)})"
            if has_own_limit
            else kind.number(impact)
        )

    def data(indices: Sequence[int], cell: Callable[[LimitKind, ReceptorImpact], Cell]) -> Data:
        columns = [
            Column(_("No."), "", say.whole),
            Column(_("Receptor")),
            Column(_("Nearest turbine")),
            *(Column(kind.title, kind.unit, say.decimals(kind.places)) for kind in kinds),
            Column(pgettext("planning", "Limits")),
        ]
        rows = [
            (
                index + 1 if numbered else None,
                impact.name,
                impact.nearest_turbine,
                *values,
                outcome(impact),
            )
            for index in indices
            for impact, values in [(impacts[index], [cell(kind, impacts[index]) for kind in kinds])]
        ]
        return Data(columns, rows).without_empty_columns()

    all_rows, shown = range(len(impacts)), _printed_rows(impacts)
    remarks = [_("A value in brackets is the receptor’s own limit.")] if varied else []
    if impacts[0].existing:
        remarks.append(
            _(
                "Noise and flicker include the existing turbines. Distances are to the proposed "
                "turbines only."
            )
        )
    limited = {name for impact in impacts for name in impact.criteria}
    if "noise_dba" in limited:
        limited.add("night_noise_dba")
    known = [kind for kind in kinds if impacts[0].value(kind.name) is not None]
    if limited and (unlimited := [kind.word for kind in known if kind.name not in limited]):
        remarks.append(_("No limit is set for: {kinds}.", kinds=say.listing(unlimited)))
    if len(shown) < len(impacts):
        text = _(
            "Of {total} receptors, {shown} are shown: first those where a limit is not met, then "
            "the nearest. The table’s data file lists them all."
        )
        remarks.append(text.format(total=say.whole(len(all_rows)), shown=say.whole(len(shown))))
    return Table(
        "receptors",
        _("Distance, noise and worst-case shadow flicker at each receptor."),
        data(shown, printed),
        note=" ".join(remarks),
        strong_rows=[row for row, index in enumerate(shown) if impacts[index].limits_kept is False],
        full=data(all_rows, lambda kind, impact: impact.value(kind.name)),
    )


def limits_table(planning: Planning, neighbours: Neighbours) -> Table:
    titles = {
        "setback_m": _("Minimum setback (m)"),
        "noise_dba": _("Maximum noise (dB(A))"),
        "night_noise_dba": _("Maximum noise at night (dB(A))"),
        "flicker_hours_per_year": _("Maximum flicker (hours a year)"),
        "flicker_max_minutes_per_day": _("Maximum flicker (minutes a day)"),
    }
    kinds = {kind.name: kind for kind in all_kinds()}
    by_name = {impact.name: impact for impact in neighbours.impacts}
    rows: list[Sequence[Cell]] = []
    exact: list[Sequence[Cell]] = []
    for criterion in neighbours.criteria:
        kind, impact = kinds[criterion.name], by_name[criterion.subject or ""]
        limit = planning.limits.get(kind.name)
        receptor_limit = None if criterion.threshold == limit else criterion.threshold
        broken = sum(map(kind.broken_at, neighbours.impacts))
        rows.append(
            (titles[kind.name], limit, broken, impact.name, kind.number(impact), receptor_limit)
        )
        exact.append(
            (titles[kind.name], limit, broken, impact.name, criterion.value, receptor_limit)
        )
    columns = [
        Column(_("Type of limit")),
        Column(_("Limit"), "", say.plain),
        Column(_("Receptors in breach"), "", say.whole),
        Column(_("Critical receptor")),
        Column(_("Its value"), "", say.tenths),
        Column(_("Its own limit, if different"), "", say.plain),
    ]
    return Table(
        "planning-limits",
        _("Planning limits, and the receptor with the smallest margin for each."),
        Data(columns, rows).without_empty_columns(),
        strong_rows=[row for row, criterion in enumerate(neighbours.criteria) if not criterion.met],
        full=Data(columns, exact).without_empty_columns(),
    )
