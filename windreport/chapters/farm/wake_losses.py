"""The Farm chapter: the layout, its wake losses and its net AEP."""

from collections.abc import Sequence

from windreport.chapters.common import columns as col
from windreport.chapters.common.blocks import (
    Block,
    Bullets,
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
from windreport.chapters.common.fleet import fleet_name
from windreport.chapters.common.markers import map_caption, marks
from windreport.chapters.common.notes import Notes, formula
from windreport.chapters.farm.turbine_tables import existing_blocks, types_table
from windreport.chapters.farm.wake_assumptions import assumptions
from windreport.chapters.terrain import visibility
from windreport.figures.content import MapMarker
from windreport.figures.deferred import layout_map, wake_by_direction
from windreport.language import _, ngettext
from windreport.language import wording as say
from windreport.model.assessment import Assessment
from windreport.model.farm import Farm, FarmYield, Place, PositionYield, Wakes

_SOURCES = {
    "jensen": "Jensen, N. O. (1983). A note on wind generator interaction.",
    "gaussian": "Bastankhah, M. and Porté-Agel, F. (2014). A new analytical model for "
    "wind-turbine wakes. Renewable Energy 70, 116–123.",
}


def write(assessment: Assessment) -> Chapter | None:
    farm, farm_yield = assessment.site.farm, assessment.farm
    if farm is None or farm_yield is None:
        return None
    blocks: list[Block] = [
        Finding(_size_finding(farm, farm_yield), _yield_finding(farm_yield)),
        Paragraph(
            _("{map} shows the layout, and {table} gives the yield of each turbine."),
            *_spacing(farm_yield),
            map=Ref("layout"),
            table=Ref("farm-yield"),
        ),
        _map(assessment, farm, farm_yield),
        *types_table(farm),
        _yield_table(farm_yield),
    ]
    if farm_yield.wakes and farm_yield.wake_loss_pct:
        blocks += [Heading(_("Wake losses")), *_wakes(farm_yield, farm_yield.wakes)]
    blocks += existing_blocks(farm, farm_yield)
    blocks += [
        Heading(_("Assumptions")),
        Bullets(assumptions(farm, farm_yield, assessment.site)),
    ]
    if assessment.neighbours is None:  # else it is in their chapter
        blocks += visibility.blocks(farm, assessment.site.terrain, assessment.visibility, None)
    return Chapter("farm", _("Layout and wake losses"), blocks)


def place_columns() -> list[Column]:
    return [
        Column(_("Latitude"), "°", say.decimals(5)),
        Column(_("Longitude"), "°", say.decimals(5)),
        Column(_("Elevation"), "m", say.whole),
    ]


def place_cells(place: Place) -> tuple[Cell, ...]:
    return place.latitude, place.longitude, place.elevation_m


def _size_finding(farm: Farm, farm_yield: FarmYield) -> str:
    rated_kw = farm_yield.rated_kw
    power = f"{say.plain(rated_kw / 1000)} MW" if rated_kw >= 1000 else f"{say.plain(rated_kw)} kW"
    if len(farm.fleet) > 1:
        return _(
            "The farm has {count} turbines ({turbines}) and is rated at {power}.",
            count=say.whole(farm_yield.turbines),
            turbines=fleet_name(farm.fleet),
            power=power,
        )
    return ngettext(
        "The farm has {n} turbine ({turbine}, with its hub at {hub}) and is rated at {power}.",
        "The farm has {n} turbines ({turbine}, with hubs at {hub}) and is rated at {power}.",
        farm_yield.turbines,
        turbine=farm.type_name,
        hub=say.height(farm.turbine.hub_height_m),
        power=power,
    )


def _yield_finding(farm_yield: FarmYield) -> str:
    values = {
        "gross": say.energy(farm_yield.gross_mwh),
        "wake": say.percent(farm_yield.applied_wake_loss_pct),
        "net": say.energy(farm_yield.net_mwh),
        "factor": say.percent(farm_yield.net_capacity_factor_pct),
    }
    if farm_yield.wakes:
        text = _(
            "The wake loss is {wake} of a gross AEP of {gross}. After all losses the net AEP is "
            "{net}, a capacity factor of {factor}."
        )
    elif farm_yield.wake_loss_pct is not None:
        text = _(
            "No wake loss is predicted. The gross AEP is {gross}, and the net AEP {net}, a "
            "capacity factor of {factor}."
        )
    elif farm_yield.applied_wake_loss_pct:
        text = _(
            "Without wind directions, wakes could not be modelled. With an assumed wake loss of "
            "{wake} and the other losses, the gross AEP of {gross} falls to a net {net}."
        )
    else:
        text = _(
            "Without wind directions, wakes could not be modelled. The gross AEP is {gross}, or "
            "{net} after the other losses. Wake losses would reduce it further."
        )
    return text.format(**values)


def _spacing(farm_yield: FarmYield) -> list[str]:
    tightest = farm_yield.tightest
    if not (tightest.spacing_m and tightest.spacing_diameters):
        return []
    sentence = _(
        "The minimum spacing, between {first} and {second}, is {distance}, or {spacing} rotor "
        "diameters.",
        first=tightest.place.name,
        second=tightest.neighbour,
        distance=say.height(round(tightest.spacing_m)),
        spacing=say.tenths(tightest.spacing_diameters),
    )
    return [" ", sentence]


def _map(assessment: Assessment, farm: Farm, farm_yield: FarmYield) -> Figure:
    impacts = assessment.neighbours.impacts if assessment.neighbours else ()
    nearest_first = sorted(impacts, key=lambda impact: impact.nearest_turbine_m)
    receptors = [impact.receptor.place for impact in nearest_first]
    losses_pct = [
        turbine.wake_loss_pct for turbine in farm_yield.places if turbine.wake_loss_pct is not None
    ]
    mast = MapMarker(_("Site location"), *farm.location_m)
    return Figure(
        "layout",
        map_caption(_("Wind farm layout. The arrow points to true north."), farm),
        ngettext("A map of {n} turbine.", "A map of {n} turbines.", farm_yield.turbines),
        layout_map(
            marks(farm.layout),
            losses_pct,
            marks(receptors),
            mast,
            farm.rotor_diameter_m,
            farm.frame,
            farm.background,
            marks([placed.place for placed in farm.existing]),
            assessment.site.terrain,
            [MapMarker(other.name, *other.point_m) for other in assessment.site.masts],
        ),
        Data(
            [col.turbine(), *place_columns(), Column(_("Wake loss"), "%", say.tenths)],
            [
                (turbine.place.name, *place_cells(turbine.place), turbine.wake_loss_pct)
                for turbine in farm_yield.places
            ],
        ).without_empty_columns(),
    )


def _curtailed_pct(energy: FarmYield | PositionYield) -> float | None:
    noise_pct, flicker_pct = energy.noise_loss_pct, energy.flicker_loss_pct
    if noise_pct is None and flicker_pct is None:
        return None
    return 100 - (100 - (noise_pct or 0)) * (100 - (flicker_pct or 0)) / 100


def _yield_table(farm_yield: FarmYield) -> Table:
    columns = [
        col.turbine(),
        *place_columns(),
        Column(_("Spacing"), _("diameters"), say.tenths),
        Column(_("Gross yield"), "MWh", say.significant),
        Column(_("Wake loss"), "%", say.tenths),
        Column(_("Curtailment"), "%", say.tenths),
        Column(_("Net yield"), "MWh", say.significant),
    ]
    rows: list[Sequence[Cell]] = [
        (
            turbine.place.name,
            *place_cells(turbine.place),
            *(turbine.spacing_diameters, turbine.gross_mwh, turbine.wake_loss_pct),
            *(_curtailed_pct(turbine), turbine.net_mwh),
        )
        for turbine in farm_yield.places
    ]
    if farm_yield.turbines > 1:
        rows.append(
            (
                _("Farm"),
                *[None] * 4,
                farm_yield.gross_mwh,
                farm_yield.wake_loss_pct,
                _curtailed_pct(farm_yield),
                farm_yield.net_mwh,
            )
        )
    loss = say.percent(farm_yield.other_loss_pct)
    return Table(
        "farm-yield",
        _("Annual energy production of each turbine."),
        Data(columns, rows).without_empty_columns(),
        note=_(
            "Coordinates are in WGS 84. The net yield is after any wake loss, and after the "
            "other losses of {loss}."
        ).format(loss=loss)
        if _curtailed_pct(farm_yield) is None
        else _(
            "Coordinates are in WGS 84. The net yield is after any wake loss, and after the "
            "other losses of {loss}, which include the curtailment for noise and flicker.",
            loss=loss,
        ),
        strong_rows=range(farm_yield.turbines, len(rows)),
    )


def _wakes(farm_yield: FarmYield, wakes: Wakes) -> list[Block]:
    ranked = sorted(farm_yield.places, key=lambda turbine: turbine.wake_loss_pct or 0)
    least, most = (say.percent(turbine.wake_loss_pct or 0) for turbine in (ranked[0], ranked[-1]))
    if least == most:
        spread = _("The wake loss is {loss} at each turbine.", loss=most)
    else:
        spread = _(
            "The wake loss ranges from {least} at {best} to {most} at {worst}.",
            least=least,
            best=ranked[0].place.name,
            most=most,
            worst=ranked[-1].place.name,
        )
    columns = [
        Column(_("Direction"), "°", say.whole),
        Column(_("Gross yield"), "MWh", say.significant),
        Column(_("Lost to wakes"), "MWh", say.significant),
    ]
    return [
        Paragraph(
            spread,  # not a template: a user's names may contain braces
            " ",
            *Paragraph(_("{figure} shows the loss by wind direction."), figure=Ref("wakes")).parts,
        ),
        Figure(
            "wakes",
            _("Gross yield and wake loss of the farm, by wind direction."),
            _("Gross yield and wake loss for each degree of wind direction."),
            wake_by_direction(wakes.gross_mwh, wakes.lost_mwh),
            Data(columns, list(zip(range(360), wakes.gross_mwh, wakes.lost_mwh, strict=True))),
        ),
    ]


def notes(assessment: Assessment) -> Notes:
    farm, farm_yield = assessment.site.farm, assessment.farm
    if farm is None or farm_yield is None:
        text = _(
            "The yields are those of single turbines. Assessing wake losses requires a layout."
        )
        return Notes(gaps=[(_("Farm"), text)])
    terms = [
        (
            _("Wake"),
            _(
                "The region of slower air behind a turbine, which reduces the yield of turbines "
                "downwind."
            ),
        ),
        (_("Spacing"), _("The distance to the nearest turbine, in rotor diameters.")),
    ]
    if farm_yield.wakes is None:
        text = _("Wake modelling requires wind directions, from a vane or a table of sectors.")
        return Notes(
            gaps=[(_("Wake losses"), text)] if farm_yield.wake_loss_pct is None else [], terms=terms
        )
    thrust = _("A rotor’s thrust, relative to the dynamic pressure of the wind on its swept area.")
    return Notes(
        methods=[Heading(_("Wake losses")), *_method(farm)],
        sources=[
            _(
                "DTU Wind Energy, PyWake. (Wakes.) It implements: {paper}",
                paper=_SOURCES[farm.wake.model],
            )
        ],
        terms=[*terms, (_("Thrust coefficient"), thrust)],
    )


def _method(farm: Farm) -> list[Block]:
    shares = Paragraph(
        _(
            "The waked speed at each turbine is computed for every direction and speed, and "
            "weighted by the wind climate at its hub. The resulting share of energy lost is "
            "deducted from that turbine’s gross yield."
        )
    )
    if farm.wake.model == "jensen":
        text = _(
            "At a distance x behind a rotor of diameter D and thrust coefficient Ct, a wake with "
            "decay constant k has a relative speed deficit δ. Each wake is weighted by the part "
            "of a rotor that it covers, and wakes combine as a root sum of squares."
        )
        alt = "δ = (1 − √(1 − Ct))/(1 + 2kx/D)²"
        tex = r"\delta = \left(1 - \sqrt{1 - C_t}\right)\,/\,(1 + 2kx/D)^2"
    else:
        text = _(
            "At a distance x behind a rotor of diameter D and thrust coefficient Ct, and r from "
            "its axis, a wake has a relative speed deficit δ. Its width σ grows at the rate k, "
            "from an initial value ε that depends on the thrust. Deficits are evaluated at each "
            "hub, and summed."
        )
        alt = "δ = (1 − √(1 − Ct D²/(8σ²))) exp(−r²/(2σ²)); σ = kx + εD"
        tex = (
            r"\delta = \left(1 - \sqrt{1 - C_t D^2/(8\sigma^2)}\right)\exp(-r^2/2\sigma^2)"
            r"\qquad \sigma = kx + \varepsilon D"
        )
    return [Paragraph(text), formula("wake", alt, tex), shares]
