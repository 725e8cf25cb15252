"""Names what a farm is built of."""

from windreport.language import wording as say
from windreport.model.farm import Fleet


def fleet_name(fleet: Fleet) -> str:
    """As in "3 × V112/3450 and 2 × V90/2000"."""
    return say.listing((f"{say.whole(count)} × {turbine.name}" for turbine, count in fleet), most=4)
