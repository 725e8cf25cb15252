"""A site's further masts and lidars."""

from dataclasses import dataclass, replace

from windreport.language import _
from windreport.model.caveat import Caveat
from windreport.model.record.quality import Quality
from windreport.model.record.series import Exclusion, Series
from windreport.model.settings import Location

MAIN_MAST = "wind"  # the name of the one at `location`, after its block of site.yaml


@dataclass(frozen=True, eq=False)
class OtherMast:
    name: str
    location: Location
    point_m: tuple[float, float]  # east and north, in the frame of `Site.location_m`
    series: Series
    quality: Quality
    exclusions: tuple[Exclusion, ...]


def shown_name(name: str) -> str:
    return _("Main mast") if name == MAIN_MAST else name


def of_mast(name: str, caveat: Caveat) -> Caveat:
    """A warning about one of `masts`, which would otherwise be read as about the main one."""
    return replace(
        caveat,
        message=_("Mast {name}: {warning}", name=name, warning=caveat.message),
        cure=caveat.cure
        and f"For '{name}' under masts: {caveat.cure.replace('wind.series', 'series')}",
    )
