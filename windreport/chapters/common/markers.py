"""The places that a map marks, and its caption."""

from collections.abc import Sequence

from windreport.figures.content import MapMarker
from windreport.language import _
from windreport.model.farm import Farm, Place


def marks(places: Sequence[Place]) -> list[MapMarker]:
    return [MapMarker(place.name, place.east_m, place.north_m) for place in places]


def map_caption(caption: str, farm: Farm) -> str:
    credit = farm.background.credit if farm.background else None
    return f"{caption} {_('Background: {credit}', credit=credit)}" if credit else caption
