"""The site, the turbines and the layout, as a planning authority needs them."""

from collections.abc import Sequence

from windreport.chapters.common.blocks import (
    Block,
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
from windreport.chapters.farm.wake_losses import place_cells, place_columns
from windreport.chapters.planning.public_project import PublicProject
from windreport.chapters.summary import site
from windreport.figures.content import MapMarker
from windreport.figures.deferred import layout_map
from windreport.language import _, ngettext
from windreport.language import wording as say
from windreport.model.farm import Farm, PlacedTurbine
from windreport.model.turbine import Turbine


def size(project: PublicProject) -> str:
    if not project.fleet:
        return _("No turbine has been selected for this site.")
    rated_kw = sum(turbine.rated_kw * count for turbine, count in project.fleet)
    return ngettext(
        "The project consists of {n} wind turbine, with a capacity of {power}.",
        "The project consists of {n} wind turbines, with a total capacity of {power}.",
        sum(count for _turbine, count in project.fleet),
        power=f"{say.plain(rated_kw / 1000)} MW"
        if rated_kw >= 1000
        else f"{say.plain(rated_kw)} kW",
    )


def tip_height_m(project: PublicProject) -> float | None:
    """Of the tallest proposed turbine; None where its rotor is not known."""
    if project.farm:
        return max(map(_placed_tip_m, project.farm.proposed))
    return _tip_m(project.fleet[0][0]) if project.fleet else None


def _tip_m(turbine: Turbine) -> float | None:
    return turbine.hub_height_m + turbine.rotor_diameter_m / 2 if turbine.rotor_diameter_m else None


def _placed_tip_m(placed: PlacedTurbine) -> float:
    return placed.turbine.hub_height_m + placed.rotor_diameter_m / 2


def write(project: PublicProject) -> Chapter:
    blocks: list[Block] = [Finding(site.position_sentence(project.location), size(project))]
    if project.synthetic:
        blocks.append(
            Paragraph(_("This report is based on synthetic data, and is only an example."))
        )
    blocks += project.text.blocks if project.text else ()
    blocks.append(site.location_figure(project.location))
    if project.farm:
        blocks += _layout(project, project.farm)
    elif project.fleet:
        text = _(
            "The turbine assessed is the {turbine}, with its hub at {hub}. Its position is not "
            "fixed, and the type that is built may differ.",
            turbine=project.fleet[0][0].name,
            hub=say.height(project.fleet[0][0].hub_height_m),
        )
        blocks += [Heading(_("Turbine")), Paragraph(text)]
    if project.energy_mwh:
        blocks += [Heading(_("Energy and avoided emissions")), _energy(project)]
    return Chapter("site", _("Site and project"), blocks)


def _layout(project: PublicProject, farm: Farm) -> list[Block]:
    blocks: list[Block] = [
        Heading(_("Turbine layout")),
        Paragraph(
            _(
                "The layout has {turbines}. {figure} shows it, and {table} gives the position and "
                "size of each turbine."
            ),
            turbines=fleet_name(farm.fleet),
            figure=Ref("layout"),
            table=Ref("turbines"),
        ),
        _map(project, farm),
        _turbine_table("turbines", _("The proposed turbines, in WGS 84."), farm.proposed),
    ]
    if farm.existing:
        caption = _("The existing turbines, which are not part of the project, in WGS 84.")
        blocks.append(_turbine_table("existing", caption, farm.existing))
    return blocks


def _map(project: PublicProject, farm: Farm) -> Figure:
    impacts = project.neighbours.impacts if project.neighbours else ()
    nearest_first = sorted(impacts, key=lambda impact: impact.nearest_turbine_m)
    return Figure(
        "layout",
        map_caption(_("Wind farm layout. The arrow points to true north."), farm),
        ngettext("A map of {n} turbine.", "A map of {n} turbines.", len(farm.proposed)),
        layout_map(
            marks(farm.layout),
            [],
            marks([impact.receptor.place for impact in nearest_first]),
            MapMarker(_("Site location"), *farm.location_m),
            farm.rotor_diameter_m,
            farm.frame,
            farm.background,
            marks([placed.place for placed in farm.existing]),
            project.terrain,
        ),
        Data(
            [Column(_("Turbine")), *place_columns()],
            [(place.name, *place_cells(place)) for place in farm.layout],
        ).without_empty_columns(),
    )


def _turbine_table(table_id: str, caption: str, turbines: Sequence[PlacedTurbine]) -> Table:
    columns = [
        Column(_("Turbine")),
        Column(_("Type")),
        *place_columns(),
        Column(_("Rated power"), "kW", say.plain),
        Column(_("Hub height"), "m", say.plain),
        Column(_("Rotor"), "m", say.plain),
        Column(_("Tip height"), "m", say.plain),
    ]
    rows = [
        (
            *(placed.place.name, placed.type_name, *place_cells(placed.place)),
            *(placed.turbine.rated_kw, placed.turbine.hub_height_m, placed.rotor_diameter_m),
            _placed_tip_m(placed),
        )
        for placed in turbines
    ]
    assumed = [
        placed.place.name for placed in turbines if placed.existing and not placed.type_named
    ]
    note = _("The type is assumed for {names}.", names=say.listing(assumed, 4)) if assumed else ""
    return Table(table_id, caption, Data(columns, rows).without_empty_columns(), note)


def _energy(project: PublicProject) -> Paragraph:
    sentences = [
        _(
            "The project is expected to generate about {energy} MWh a year, after losses and "
            "before any ageing of the turbines. One MWh is 1,000 kWh.",
            energy=say.plain(project.energy_mwh),
        )
    ]
    if project.grid_co2_t_per_mwh:
        sentences.append(
            _(
                "If each MWh displaces an assumed {factor} t of CO₂ from the grid, that avoids "
                "about {tonnes} t of CO₂ a year. Emissions from building the project are not "
                "deducted.",
                factor=say.plain(project.grid_co2_t_per_mwh),
                tonnes=say.plain(project.avoided_co2_t),
            )
        )
    return Paragraph(" ".join(sentences))
