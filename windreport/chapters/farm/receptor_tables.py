"""The tables of receptors and of their limits."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from windreport.chapters.common.blocks import Cell, Column, Data, Table
from windreport.chapters.farm.wake_losses import place_cells, place_columns
from windreport.language import _, pgettext
from windreport.language import wording as say
from windreport.model.neighbours import Neighbours, Planning, ReceptorImpact
from windreport.model.verdict import CriterionName

_MOST_ROWS = 120


@dataclass(frozen=True)
class LimitKind:
    """A quantity that can have a limit."""

    name: CriterionName
    title: str
    unit: str
    places: int
    word: str  # in a list of the limits that a receptor breaks

    def number(self, one: ReceptorImpact) -> str:
        value, limit = one.value(self.name) or 0, one.criteria.get(self.name)
        if limit is None:
            return say.decimals(self.places)(value)
        return say.beside(value, limit.threshold, ceiling=limit.is_ceiling, places=self.places)

    def worst_first(self, exposures: Sequence[ReceptorImpact]) -> list[ReceptorImpact]:
        sign = 1 if self.name == "setback_m" else -1
        return sorted(exposures, key=lambda one: sign * (one.value(self.name) or 0))

    def broken_at(self, one: ReceptorImpact) -> bool:
        return self.name in one.criteria and not one.criteria[self.name].met


def all_kinds() -> tuple[LimitKind, ...]:
    return (
        LimitKind("setback_m", _("Distance"), "m", 0, _("setback")),
        LimitKind("noise_dba", _("Noise"), "dB(A)", 1, _("noise")),
        LimitKind("flicker_hours_per_year", _("Flicker"), _("h/year"), 1, _("yearly flicker")),
        LimitKind("flicker_max_minutes_per_day", _("Worst day"), "min", 0, _("daily flicker")),
    )


def is_numbered(exposures: Sequence[ReceptorImpact]) -> bool:
    """Whether the maps show numbers, since they have no room for so many long names."""
    return len(exposures) > 12 and sum(len(one.name) for one in exposures) > 6 * len(exposures)


def _printed_rows(exposures: Sequence[ReceptorImpact]) -> list[int]:
    def urgency(at: int) -> tuple[bool, float]:
        return exposures[at].limits_kept is not False, exposures[at].nearest_turbine_m

    return sorted(sorted(range(len(exposures)), key=urgency)[:_MOST_ROWS])


def positions_table(exposures: Sequence[ReceptorImpact]) -> Table:
    """So that a reader of the paper can find each dwelling."""
    columns = [Column(_("Receptor")), *place_columns()]
    rows = [(one.name, *place_cells(one.receptor.place)) for one in exposures]
    return Table(
        "receptor-positions",
        _("The position of each receptor, in WGS 84."),
        Data(columns, [rows[at] for at in _printed_rows(exposures)]).without_empty_columns(),
        full=Data(columns, rows).without_empty_columns(),
    )


def receptor_table(planning: Planning, exposures: Sequence[ReceptorImpact]) -> Table:
    kinds, numbered = all_kinds(), is_numbered(exposures)
    # A limit gets a column only where the receptors differ in it.
    varied = [k for k in kinds if len({one.receptor.limits.get(k.name) for one in exposures}) > 1]

    def outcome(one: ReceptorImpact) -> str | None:
        if broken := [kind.word for kind in kinds if kind.broken_at(one)]:
            return _("Broken: {limits}", limits=", ".join(broken))
        return _("Kept") if one.criteria else None

    def printed(kind: LimitKind, one: ReceptorImpact) -> Cell:
        if one.value(kind.name) is None:
            return None
        limit = one.receptor.limits.get(kind.name)
        own = kind in varied and limit is not None and limit != planning.limits.get(kind.name)
        return f"{kind.number(one)} ({say.plain(limit or 0)})" if own else kind.number(one)

    def data(numbers: Sequence[int], cell: Callable[[LimitKind, ReceptorImpact], Cell]) -> Data:
        columns = [
            Column(_("No."), "", say.whole),
            Column(_("Receptor")),
            Column(_("Nearest turbine")),
            *(Column(kind.title, kind.unit, say.decimals(kind.places)) for kind in kinds),
            Column(pgettext("planning", "Limits")),
        ]
        rows = [
            (at + 1 if numbered else None, one.name, one.nearest_turbine, *values, outcome(one))
            for at in numbers
            for one, values in [(exposures[at], [cell(kind, exposures[at]) for kind in kinds])]
        ]
        return Data(columns, rows).without_empty_columns()

    every, shown = range(len(exposures)), _printed_rows(exposures)
    remarks = [_("A value in brackets is the receptor’s own limit.")] if varied else []
    limited = {name for one in exposures for name in one.criteria}
    known = [kind for kind in kinds if exposures[0].value(kind.name) is not None]
    if limited and (free := [kind.word for kind in known if kind.name not in limited]):
        remarks.append(
            _("These have no limit, and are not judged: {kinds}.", kinds=say.listing(free))
        )
    if len(shown) < len(exposures):
        text = _(
            "Of {total} receptors, {shown} are printed: first those that break a limit, and then "
            "the nearest. The table’s data file holds them all."
        )
        remarks.append(text.format(total=say.whole(len(every)), shown=say.whole(len(shown))))
    return Table(
        "receptors",
        _("Distance, noise and worst-case shadow flicker at each receptor."),
        data(shown, printed),
        note=" ".join(remarks),
        strong_rows=[row for row, at in enumerate(shown) if exposures[at].limits_kept is False],
        full=data(every, lambda kind, one: one.value(kind.name)),
    )


def limits_table(planning: Planning, found: Neighbours) -> Table:
    titles = {
        "setback_m": _("Setback, at least (m)"),
        "noise_dba": _("Noise, at most (dB(A))"),
        "flicker_hours_per_year": _("Flicker, at most (hours a year)"),
        "flicker_max_minutes_per_day": _("Flicker, at most (minutes a day)"),
    }
    kinds = {kind.name: kind for kind in all_kinds()}
    by_name = {one.name: one for one in found.exposures}
    rows: list[Sequence[Cell]] = []
    exact: list[Sequence[Cell]] = []
    for criterion in found.criteria:
        kind, one = kinds[criterion.name], by_name[criterion.subject or ""]
        limit = planning.limits.get(kind.name)
        own = None if criterion.threshold == limit else criterion.threshold
        broken = sum(map(kind.broken_at, found.exposures))
        rows.append((titles[kind.name], limit, broken, one.name, kind.number(one), own))
        exact.append((titles[kind.name], limit, broken, one.name, criterion.value, own))
    columns = [
        Column(_("Kind of limit")),
        Column(_("Limit"), "", say.plain),
        Column(_("Receptors that break it"), "", say.whole),
        Column(_("Least margin at")),
        Column(_("Value there"), "", say.tenths),
        Column(_("Its own limit"), "", say.plain),
    ]
    return Table(
        "planning-limits",
        _("The planning limits, and the receptor at which each is tightest."),
        Data(columns, rows).without_empty_columns(),
        strong_rows=[row for row, criterion in enumerate(found.criteria) if not criterion.met],
        full=Data(columns, exact).without_empty_columns(),
    )
