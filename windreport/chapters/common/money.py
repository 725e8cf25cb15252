"""Amounts of money, rounded to three significant digits."""

from windreport.chapters.common.blocks import Column
from windreport.language import _
from windreport.language import wording as say


def amount(value: float, currency: str) -> str:
    """1.23 million EUR, or 456,000 EUR."""
    if abs(value) >= 999_500:
        number = say.significant(value / 1e6)
        return _("{number} million {currency}", number=number, currency=currency)
    return f"{say.significant(value)} {currency}"


def price(value_per_mwh: float, currency: str) -> str:
    return f"{say.significant(value_per_mwh)} {currency}/MWh"


def scale(largest: float, currency: str) -> tuple[float, str]:
    """The divisor and the unit for a column or an axis of amounts."""
    if abs(largest) >= 1e6:
        return 1e6, _("million {currency}", currency=currency)
    return 1.0, currency


def cost_of_energy(currency: str) -> Column:
    return Column(_("Cost of energy"), f"{currency}/MWh", say.significant)
