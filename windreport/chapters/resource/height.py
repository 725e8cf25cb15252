"""Shear, air density, and the power in the wind at each height."""

from windreport.chapters.common import columns as col
from windreport.chapters.common.blocks import (
    Block,
    Cell,
    Chapter,
    Column,
    Data,
    Figure,
    Finding,
    Heading,
    Paragraph,
    Ref,
    Table,
)
from windreport.chapters.common.notes import Notes
from windreport.chapters.resource import height_by_month, shear_laws
from windreport.figures.deferred import shear_profile
from windreport.language import N_, _
from windreport.language import wording as say
from windreport.methods.resource import power_density
from windreport.methods.resource.air_density import STANDARD_DENSITY_KG_M3
from windreport.methods.resource.shear import ONE_SEVENTH
from windreport.model.assessment import Assessment
from windreport.model.wind import station_point

_DENSITY_ORIGINS = {
    "given": N_("It is assumed to be the same at every height and time."),
    "measured": N_(
        "It is computed for each record from the temperature and pressure in the data, with any "
        "gaps in them filled by monthly means."
    ),
    "temperature": N_(
        "It is computed for each record from the temperature in the data, with the pressure of "
        "the standard atmosphere assumed."
    ),
    "pressure": N_(
        "It is computed for each record from the pressure in the data, with the temperature of "
        "the standard atmosphere assumed."
    ),
    "standard": N_("It is not measured: the standard atmosphere is assumed."),
}
_GAIN_HEIGHTS_M = (10, 20, 30, 40, 50, 60, 80, 100, 120, 160, 200)


def write(assessment: Assessment) -> Chapter:
    blocks: list[Block] = [
        _finding(assessment),
        Paragraph(shear_laws.shear_text(assessment)),
        *_long_term_text(assessment),
        _profile(assessment),
        _height_table(assessment),
        _gain_table(assessment),
        Heading(_("Air density and power density")),
        _density_text(assessment),
        _power_class_table(assessment),
    ]
    by_month, supporting = height_by_month.section(assessment)
    return Chapter(
        "height", _("Wind shear and air density"), [*blocks, *by_month], supporting=supporting
    )


def notes(assessment: Assessment) -> Notes:
    gap = _(
        "The wind shear is assumed. Measuring it requires two anemometers at well-separated "
        "heights."
    )
    shear = _(
        "The change of wind speed with height. The 1/7 power law is the usual first approximation."
    )
    return Notes(
        gaps=[] if assessment.shear.measured else [(_("Shear"), gap)],
        methods=shear_laws.methods(assessment),
        sources=[shear_laws.JUSTUS_MIKHAIL] if assessment.distribution.headline.weibull else [],
        terms=[
            (
                _("Energy density"),
                _("The wind energy that passes through one square metre over a period."),
            ),
            (_("Power class"), _("A scale from 1 (lowest) to 7 for the power density at 50 m.")),
            (
                _("Power density"),
                _("The mean power of the wind through one square metre perpendicular to it."),
            ),
            (_("Shear"), shear),
        ],
    )


def _finding(assessment: Assessment) -> Finding:
    at_class = assessment.levels[power_density.CLASS_HEIGHT_M]
    at_hub = assessment.levels[assessment.project_results.project.turbine.hub_height_m]
    sentences = [
        _(
            "At 50 m the wind power density is {power}, which is power class {number} of 7 "
            "(“{label}”).",
            power=say.power_density(at_class.power_density_wm2),
            number=assessment.power_class,
            label=_(power_density.CLASS_LABELS[assessment.power_class - 1]),
        )
    ]
    if at_hub is not at_class:
        text = _(
            "At the hub height of {height} it is {power}, with a mean speed of {speed}.",
            height=say.height(at_hub.height_m),
            power=say.power_density(at_hub.power_density_wm2),
            speed=say.speed(at_hub.mean_ms),
        )
        sentences.append(text)
    check_wm2 = at_class.one_seventh_power_density_wm2
    if (
        check_wm2 is not None
        and (number := power_density.power_class(check_wm2)) != assessment.power_class
    ):
        text = _("Under the 1/7 power law, it is {power} at 50 m, which is class {number}.")
        sentences.append(text.format(power=say.power_density(check_wm2), number=number))
    return Finding(*sentences)


def _long_term_text(assessment: Assessment) -> list[Block]:
    if not assessment.long_term or not assessment.long_term.applied:
        return []
    distribution = assessment.distribution
    text = _(
        "The figures of this chapter are corrected to the long term: at {height} the mean speed "
        "is {corrected} m/s, against {measured} m/s over the period of the record.",
        height=say.height(distribution.height_m),
        corrected=say.hundredths(assessment.levels[distribution.height_m].mean_ms),
        measured=say.hundredths(distribution.mean_ms),
    )
    return [Paragraph(text)]


def _profile(assessment: Assessment) -> Figure:
    points, shear, evidence = assessment.profile, assessment.shear, assessment.evidence
    lines: dict[str, dict[float, float]] = {}
    for method in sorted(shear_laws.LABELS, key=lambda method: method != shear.method):
        label = ", ".join(
            filter(None, [_(shear_laws.LABELS[method]), shear_laws.parameter(shear.under(method))])
        )
        means_ms = {
            p.height_m: p.mean_by_law_ms[method] for p in points if method in p.mean_by_law_ms
        }
        if means_ms:
            lines[label if lines else _("{law} (used)", law=label)] = means_ms
    check_ms = {p.height_m: p.one_seventh_mean_ms for p in points if p.one_seventh_mean_ms}
    if check_ms and shear.under("power_law").alpha != ONE_SEVENTH:
        lines[_("1/7 power law")] = check_ms
    known = [(assessment.distribution.height_m, assessment.distribution.mean_ms)]
    known_label = _("Published")
    if evidence:
        corrected = assessment.long_term and assessment.long_term.applied
        known_label = _("Record, before correction") if corrected else _("Means of the record")
        known = [
            (s.height_m, s.mean) for s in evidence.anemometers if s.height_m and s.mean is not None
        ]
    hubs_ms = {
        turbine.hub_height_m: assessment.levels[turbine.hub_height_m].mean_ms
        for turbine in assessment.site.turbines
    }
    low, high = points[0], points[-1]
    return Figure(
        "profile",
        _("Vertical profile of mean wind speed, by each shear law."),
        _(
            "Curves of mean speed. The one in use runs from {low} at {bottom} to {high} at {top}.",
            low=say.speed(low.mean_ms),
            bottom=say.height(low.height_m),
            high=say.speed(high.mean_ms),
            top=say.height(high.height_m),
        ),
        shear_profile(lines, known_label, known, hubs_ms, shear.offshore),
        Data(
            [col.height(), *(Column(label, "m/s") for label in lines)],
            [(p.height_m, *(line.get(p.height_m) for line in lines.values())) for p in points],
        ),
    )


def _height_table(assessment: Assessment) -> Table:
    columns = [
        *(col.height(), col.mean_speed(), col.shape(), col.scale()),
        Column(_("Air density"), "kg/m³", say.thousandths),
        col.power_density(),
        Column(_("Annual energy density"), "kWh/m²", say.significant),
        Column(_("1/7 law speed"), "m/s", say.hundredths),
        Column(_("1/7 law power"), "W/m²", say.whole),
    ]
    rows = [
        (
            *(level.height_m, level.mean_ms, level.k, level.c_ms, level.air_density_kg_m3),
            *(level.power_density_wm2, level.energy_density_kwh_m2),
            *(level.one_seventh_mean_ms, level.one_seventh_power_density_wm2),
        )
        for level in assessment.levels.values()
    ]
    return Table(
        "heights",
        _("Wind statistics by height."),
        Data(columns, rows).without_empty_columns(),
        _("The row in bold is at the height of the data. The others are extrapolated from it."),
        [list(assessment.levels).index(assessment.distribution.height_m)],
    )


def _gain_table(assessment: Assessment) -> Table:
    top_m, shear = assessment.distribution.height_m, assessment.shear
    wanted_m = {*_GAIN_HEIGHTS_M, top_m, *assessment.site.analysis.heights_m}
    points = [point for point in assessment.profile if point.height_m in wanted_m]
    others = [shear.under(method) for method in shear_laws.LABELS if method != shear.method]
    columns = [
        col.height(),
        col.mean_speed(),
        Column(_("Gain in speed"), "%", say.tenths),
        col.power_density(),
        Column(_("Gain in power"), "%", say.whole),
        *(Column(_(shear_laws.LABELS[law.method]), "m/s", say.hundredths) for law in others),
    ]
    rows = [
        (
            *(p.height_m, p.mean_ms, p.gain_pct, p.power_density_wm2, p.power_gain_pct),
            *(p.mean_by_law_ms.get(law.method) for law in others),
        )
        for p in points
    ]
    sentences = [_("Gains are relative to {height}, by the adopted law.", height=say.height(top_m))]
    for law in others:
        if parameter := shear_laws.parameter(law):
            text = (
                _("The “{law}” column uses a fitted {parameter}.")
                if law.measured
                else _("The “{law}” column uses an assumed {parameter}.")
            )
            sentences.append(text.format(law=_(shear_laws.LABELS[law.method]), parameter=parameter))
    return Table(
        "gain",
        _("Gain with height, and mean speed by the other shear laws."),
        Data(columns, rows).without_empty_columns(),
        " ".join(sentences),
        [[point.height_m for point in points].index(top_m)],
    )


def _density_text(assessment: Assessment) -> Paragraph:
    density = assessment.air.density_kg_m3
    change_pct = 100 * (density / STANDARD_DENSITY_KG_M3 - 1)
    if abs(change_pct) < 0.05:
        text = _("The air density at {height} is {density} kg/m³, that of standard air.")
    elif change_pct > 0:
        text = _(
            "The air density at {height} is {density} kg/m³, {change} above that of standard air."
        )
    else:
        text = _(
            "The air density at {height} is {density} kg/m³, {change} below that of standard air."
        )
    classes = _("{table} gives the wind power class. The verdict is based on the class at 50 m.")
    return Paragraph(
        " ".join([text, _(_DENSITY_ORIGINS[assessment.air.origin]), classes]),
        height=say.height(assessment.distribution.height_m),
        density=say.thousandths(density),
        change=say.percent(abs(change_pct)),
        table=Ref("power-classes"),
    )


def _power_class_table(assessment: Assessment) -> Table:
    def row(height_m: float, wm2: float, number: int, bounds: tuple[int, ...]) -> list[Cell]:
        low, high = (say.whole(bound) for bound in (0, *bounds, 0)[number - 1 : number + 1])
        span = _("{low} to {high}", low=low, high=high) if number < 7 else _("over {low}", low=low)
        label = say.capital(_(power_density.CLASS_LABELS[number - 1]))
        return [say.height(height_m), wm2, number, label, span]

    at_class = assessment.levels[power_density.CLASS_HEIGHT_M].power_density_wm2
    rows = [
        row(
            power_density.CLASS_HEIGHT_M,
            at_class,
            assessment.power_class,
            power_density.CLASS_UPPER_BOUNDS_WM2,
        )
    ]
    if station := station_point(assessment.profile):
        wm2 = station.power_density_wm2
        number = power_density.station_power_class(wm2)
        rows.insert(0, row(station.height_m, wm2, number, power_density.STATION_UPPER_BOUNDS_WM2))
    columns = [
        *(Column(_("Height")), col.power_density(), Column(_("Class"), "", say.whole)),
        *(Column(_("Resource")), Column(_("Range of the class"), "W/m²")),
    ]
    note = _("The two scales agree only where the wind follows the 1/7 law.")
    differ = len({cells[2] for cells in rows}) > 1
    caption = _("Power class, from 1 to 7.")
    return Table(
        "power-classes", caption, Data(columns, rows), note if differ else "", [len(rows) - 1]
    )
