"""What the Farm chapter's yield assumes."""

from windreport.chapters.terrain.flow_notes import how_wind_varies
from windreport.language import _
from windreport.language import wording as say
from windreport.model.farm import Farm, FarmYield, Wakes
from windreport.model.site import Site


def assumptions(farm: Farm, farm_yield: FarmYield, site: Site) -> list[str]:
    offshore = site.location.offshore
    distance = say.tenths(farm_yield.furthest_from_mast_m / 1000)
    items = [
        _(
            "One wind climate is assumed for the whole farm, so a turbine’s gross yield depends "
            "only on its type and hub height. The variation of the wind with distance from the "
            "coast was not modelled. The furthest turbine is {distance} km from the site’s "
            "location.",
            distance=distance,
        )
        if offshore
        else _(
            "One wind climate is assumed for the whole farm, so a turbine’s gross yield depends "
            "only on its type and hub height. No terrain flow modelling was done. The furthest "
            "turbine is {distance} km from the site’s location.",
            distance=distance,
        )
    ]
    if varies := how_wind_varies(site):
        reach = (
            _("No turbine is more than {distance} km from a mast.")
            if site.masts
            else _("The furthest turbine is {distance} km from the site’s location.")
        )
        items = [f"{varies} {reach.format(distance=distance)}"]
    if farm_yield.replaced_loss_pct:
        text = _(
            "The computed curtailment for noise and shadow flicker replaces the allowance of "
            "{share} in the assumed losses."
        )
        items.append(text.format(share=say.percent(farm_yield.replaced_loss_pct)))
    if (wakes := farm_yield.wakes) is None:
        return [*items, _("The wakes of other wind farms are not included.")]
    model = {"jensen": _("Jensen’s model"), "gaussian": _("a Gaussian model")}[farm.wake.model]
    text = (
        _(
            "Wakes are computed with {model} in PyWake, in steps of 1°, with a specified wake "
            "decay constant of {decay}."
        )
        if farm.wake.decay
        else _(
            "Wakes are computed with {model} in PyWake, in steps of 1°, with an assumed offshore "
            "decay constant of {decay}."
        )
        if offshore
        else _(
            "Wakes are computed with {model} in PyWake, in steps of 1°, with an assumed decay "
            "constant of {decay}."
        )
    )
    items += [
        text.format(model=model, decay=say.plain(wakes.decay)),
        _thrust(farm, wakes),
    ]
    if wakes.sector_deg:
        text = _(
            "Directions are known in steps of {step}, and the wind is assumed to be spread evenly "
            "over each."
        )
        items.append(text.format(step=f"{say.plain(round(wakes.sector_deg, 1))}°"))
    if wakes.direction_known_pct < 99.95:
        text = _(
            "The direction is known for {share} of the energy. The rest is assumed to have the "
            "same directional distribution as other wind of the same speed."
        )
        items.append(text.format(share=say.percent(wakes.direction_known_pct)))
    return [
        *items,
        _("Directions are relative to true north, and wakes are assumed to follow the terrain.")
        if site.terrain
        else _(
            "Directions are relative to true north, and the ground is assumed to be level for the "
            "wakes."
        ),
        _("Blockage, and the wakes of turbines that are not in the layout, are not included."),
    ]


def _thrust(farm: Farm, wakes: Wakes) -> str:
    if len({placed.type_name for placed in farm.turbines}) == 1:
        if wakes.generic_thrust:
            return _("PyWake’s generic thrust curve for a turbine of this size is assumed.")
        return _("The thrust curve is the turbine’s own.")
    if wakes.generic_thrust:
        return _(
            "PyWake’s generic thrust curve for a turbine of the same size is assumed for "
            "{turbines}.",
            turbines=say.listing(wakes.generic_thrust_types, most=4),
        )
    return _("Each type has its own thrust curve.")
