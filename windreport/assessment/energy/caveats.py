"""Warnings about the settings and the choice of turbines."""

from collections.abc import Iterator

from windreport.language import _
from windreport.language import wording as say
from windreport.methods.conditions import iec
from windreport.model.caveat import Caveat
from windreport.model.conditions import Conditions
from windreport.model.energy import LOSS_TITLES, EnergyCase
from windreport.model.site import Site

_MAX_HUB_RATIO = 1.5
_MAX_NAMES = 4
# About the highest net capacity factors that real farms reach.
_HIGHEST_ON_LAND_PCT, _HIGHEST_AT_SEA_PCT = 55, 60


def setting_caveats(site: Site) -> Iterator[Caveat]:
    """Settings that are valid, but more likely a slip."""
    tiny = [
        f"{_(LOSS_TITLES[name])} {say.plain(pct)} %"
        for name, pct in site.losses_pct
        if 0 < pct < 0.1
    ]
    if tiny:
        yield Caveat(
            "tiny-loss",
            _(
                "Some losses are set unusually low ({losses}), which raises the net yield.",
                losses=say.listing(tiny),
            ),
            "Give losses in per cent: 3, not 0.03.",
            serious=True,
        )


def project_caveats(site: Site, conditions: Conditions, project: EnergyCase) -> Iterator[Caveat]:
    project_hubs = [conditions.of(turbine) for turbine in project.types]
    if unsuited := [hub for hub in conditions.hubs if hub.suitability == "unsuited"]:
        names = say.listing([hub.turbine.name for hub in unsuited], _MAX_NAMES)
        beyond_classes = [hub.least_class == iec.SPECIAL for hub in unsuited]
        yield Caveat(
            "turbine-unsuited",
            _(
                "The estimated wind exceeds the standard IEC classes, which rules out {names}.",
                names=names,
            )
            if all(beyond_classes)
            else _("The estimated wind exceeds the IEC class of {names}.", names=names),
            "Choose a turbine of a stronger class, or have the maker check the loads and then give "
            "its iec_class.",
            serious=not site.default_turbines
            or any(beyond_classes)
            or any(hub.suitability == "unsuited" for hub in project_hubs),
        )
    special = [
        h for h in project_hubs if h.least_class == iec.SPECIAL and h.suitability != "unsuited"
    ]
    if special:
        yield Caveat(
            "special-class-unconfirmed",
            _(
                "The estimated wind exceeds the standard IEC classes. {name} is of the special "
                "class S, and only its manufacturer can confirm that it is suitable for this site.",
                name=special[0].turbine.name,
            ),
            "Compare the maker's design mean and 50-year speeds with the site's.",
            serious=True,
        )
    highest_pct = _HIGHEST_AT_SEA_PCT if site.location.offshore else _HIGHEST_ON_LAND_PCT
    if project.net_capacity_factor_pct > highest_pct:
        yield Caveat(
            "implausible-capacity-factor",
            _(
                "The net capacity factor is above the {limit} % that the best operating offshore "
                "farms reach, so the yield is probably overstated.",
                limit=say.whole(highest_pct),
            )
            if site.location.offshore
            else _(
                "The net capacity factor is above the {limit} % that the best operating onshore "
                "farms reach, so the yield is probably overstated.",
                limit=say.whole(highest_pct),
            ),
            "Check the speeds' unit and height, the shear, the power curve and the losses.",
            serious=True,
        )


def turbine_caveats(site: Site, top_m: float) -> Iterator[Caveat]:
    tall = [t for t in site.turbines if t.hub_height_m > _MAX_HUB_RATIO * top_m]
    if tall:
        yield Caveat(
            "hub-extrapolation",
            _(
                "The wind is known only up to {top}, and the yield at a hub more than {ratio} "
                "times as high is uncertain. This applies to {turbines}.",
                top=say.height(top_m),
                ratio=say.plain(_MAX_HUB_RATIO),
                turbines=say.listing(
                    [f"{t.name} ({say.height(t.hub_height_m)})" for t in tall], _MAX_NAMES
                ),
            ),
            "Measure at two thirds of hub height or higher.",
            serious=True,
        )
    if names := [turbine.name for turbine in site.turbines if turbine.source == "data_sheet"]:
        yield Caveat(
            "data-sheet-curve",
            _(
                "The power curve is modelled from data-sheet figures for {turbines}. Such a curve "
                "can give 10 to 30 % less energy than a pitch-regulated turbine’s real one.",
                turbines=say.listing(names, _MAX_NAMES),
            ),
            "Give the manufacturer's curve with 'curve'.",
            serious=len(names) == len(site.turbines),
        )
    if names := [turbine.name for turbine in site.turbines if turbine.source == "generic"]:
        yield Caveat(
            "generic-curve",
            _(
                "The power and thrust curves are generic for {turbines}: they are modelled from "
                "the rated power and the rotor diameter, and are not those of a commercial "
                "turbine.",
                turbines=say.listing(names, _MAX_NAMES),
            ),
            "Once a turbine is chosen, give the manufacturer's curve with 'curve'.",
            serious=len(names) == len(site.turbines),
        )
