"""Columns that several tables share, so that a quantity is titled and rounded alike in all."""

from windreport.chapters.common.blocks import Column
from windreport.language import _
from windreport.language import wording as say


def height() -> Column:
    return Column(_("Height"), "m", say.plain)


def mean_speed() -> Column:
    return Column(_("Mean speed"), "m/s", say.hundredths)


def deviation() -> Column:
    return Column(_("Standard deviation"), "m/s", say.hundredths)


def shape() -> Column:
    return Column(_("Shape k"), "", say.hundredths)


def scale() -> Column:
    return Column(_("Scale c"), "m/s", say.hundredths)


def power_density() -> Column:
    return Column(_("Power density"), "W/m²", say.whole)


def energy_density() -> Column:
    return Column(_("Energy density"), "kWh/m²", say.significant)


def month() -> Column:
    return Column(_("Month"))


def turbine() -> Column:
    return Column(_("Turbine"))
