"""The wind at each height, month by month."""

from collections.abc import Callable

from windreport.chapters.common.blocks import Block, Figure, Heading, Paragraph, Ref, Table
from windreport.chapters.common.grids import by_month_data
from windreport.chapters.resource.time import months_apart_text
from windreport.figures.deferred import month_lines
from windreport.language import _
from windreport.language import wording as say
from windreport.methods.resource.power_density import CLASS_HEIGHT_M
from windreport.model.assessment import Assessment
from windreport.model.wind import HeightStatistics

_MAX_LINES = 5


def section(assessment: Assessment) -> tuple[list[Block], list[Block]]:
    """The blocks of the chapter, and those of the appendix."""
    if len(assessment.levels[CLASS_HEIGHT_M].monthly) < 2:
        return [], []
    wanted_m = [
        assessment.project_results.project.turbine.hub_height_m,
        CLASS_HEIGHT_M,
        assessment.distribution.height_m,
        *assessment.site.analysis.heights_m,
    ]
    ranked_m = list(dict.fromkeys(wanted_m))
    shown = [assessment.levels[height_m] for height_m in sorted(ranked_m)]
    drawn = [level for level in reversed(shown) if level.height_m in ranked_m[:_MAX_LINES]]

    def table(name: str, caption: str, quantity: str, show: Callable[[float], str]) -> Table:
        return Table(name, caption, by_month_data(_("Height"), _monthly(shown, quantity), show))

    speed = table(
        "speed-monthly", _("Mean speed by month and height, in m/s."), "mean_ms", say.hundredths
    )
    power = table(
        "power-monthly",
        _("Power density by month and height, in W/m²."),
        "power_density_wm2",
        say.whole,
    )
    energy = table(
        "energy-density-monthly",
        _("Energy density by month and height, in kWh/m²."),
        "energy_density_kwh_m2",
        say.significant,
    )
    sentences = [
        _(
            "{figure} shows the power density of each month. {speed}, {power} and {energy} give "
            "the monthly wind statistics at each height."
        )
    ]
    if assessment.periods.months_apart:
        sentences.append(months_apart_text(assessment))
    text = Paragraph(
        " ".join(sentences),
        figure=Ref("power-by-month"),
        speed=Ref(speed.id),
        power=Ref(power.id),
        energy=Ref(energy.id),
    )
    lines = _monthly(drawn, "power_density_wm2")
    figure = Figure(
        "power-by-month",
        _("Power density by month and height."),
        _("Line chart of monthly power density at {heights}.", heights=say.listing(lines)),
        month_lines(lines, _("Power density (W/m²)")),
        power.data,
    )
    return (
        [Heading(_("Seasonal variation")), text, figure],
        [Heading(_("Wind by month and height")), speed, power, energy],
    )


def _monthly(levels: list[HeightStatistics], quantity: str) -> dict[str, dict[int, float]]:
    return {
        say.height(level.height_m): {
            month.month: getattr(month, quantity) for month in level.monthly
        }
        for level in levels
    }
