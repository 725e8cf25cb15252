"""Warns where a site is at sea, but is assessed as if on land."""

from collections.abc import Iterator

from windreport.language import _
from windreport.language import wording as say
from windreport.methods.terrain.coastline import distance_offshore_km
from windreport.model.caveat import Caveat
from windreport.model.site import Site

_CLEARLY_AT_SEA_KM = 8.0  # the coastline cuts headlands short by up to about 6 km


def offshore_caveats(site: Site) -> Iterator[Caveat]:
    location = site.location
    if location.offshore and site.analysis.shear.method == "justus_mikhail":
        yield Caveat(
            "land-shear-at-sea",
            _(
                "Justus and Mikhail’s rule is for land. At sea it overstates the gain of wind with "
                "height, by about a fifth of the speed from 10 to 100 m."
            ),
            "Remove analysis.shear.method.",
            serious=True,
        )
    if location.offshore is not None:
        return
    if distance_offshore_km(location.latitude, location.longitude) > _CLEARLY_AT_SEA_KM:
        yield Caveat(
            "site-at-sea",
            _(
                "The site appears to lie at sea, over {distance} km from the coast, but is "
                "assessed as on land. At sea, the shear and wake decay that are assumed for land "
                "overstate the yield.",
                distance=say.whole(_CLEARLY_AT_SEA_KM),
            ),
            "Set location.offshore: true, or false for an island that the map lacks. Otherwise "
            "check the coordinates: west and south are negative.",
            serious=True,
        )
