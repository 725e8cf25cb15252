"""All that may go on a public planning file.

Each field is copied by name, so whatever is added to the assessment stays out until it is added
here. Nothing here may hold a price, a cost, a P-value or the measured wind.
"""

from dataclasses import dataclass

from windreport.language import N_, _
from windreport.model.assessment import Assessment
from windreport.model.farm import Farm, Fleet
from windreport.model.neighbours import Neighbours, Planning, ReceptorImpact
from windreport.model.presentation import Passage, Presentation, ReportDetails, Revision
from windreport.model.settings import Location
from windreport.model.terrain.area_maps import Visibility
from windreport.model.terrain.maps import TerrainMaps

# Their messages quote only the layout, the receptors, the ground and the sound powers.
PUBLIC_WARNINGS = (
    *("farm-default-turbine", "not-a-turbine", "close-spacing", "rough-datum"),
    *("missing-elevations", "doubtful-elevations", "receptor-under-rotor", "receptor-far"),
    *("sound-power-missing", "default-sound-power", "doubtful-sound-power", "porous-ground"),
    *("sound-power-not-a-spectrum", "unweighted-sound-power", "mode-without-sound-power"),
    *("noise-curtailment-insufficient", "flicker-curtailment-insufficient"),
    *("off-elevation-map", "elevation-differs-from-map", "elevation-map-voids"),
    "receptor-off-map",
)
# These bear on the public figures too, but their own messages name a file or speak of the yield.
REWORDED_WARNINGS = {
    "none-proposed": N_(
        "No point of the layout is marked as a proposed turbine, so those with another status "
        "count as the project’s own."
    ),
    "folders-unclear": N_(
        "The inputs do not say clearly which points are turbines and which are receptors."
    ),
    "octaves-differ-from-total": N_(
        "A turbine’s octave bands do not add up to its stated sound power. The bands are used."
    ),
    "mode-assumed": N_("A turbine has several operating modes, and its normal one is assumed."),
    "elevation-map-small": N_(
        "The elevation map ends close to the site, so hills and views beyond it are not modelled."
    ),
    "elevation-map-coarse": N_(
        "The elevation map is coarse, so small hills that would hide a turbine are not modelled."
    ),
    "map-height-unit": N_("The elevation map states no unit of height, and metres are assumed."),
    "map-datum": N_("A map of the terrain may be misplaced by a few hundred metres."),
    "wakes-need-direction": N_(
        "Wake losses were not modelled, so the annual energy may be overstated."
    ),
}
_DETAILS = {
    *("firm", "colour", "author", "date", "reference", "revision", "draft", "paper"),
    *("prepared_by", "checked_by", "approved_by"),
}
_REVISION_FIELDS = {"revision", "date", "prepared_by", "checked_by", "approved_by"}


@dataclass(frozen=True)
class PublicProject:
    name: str
    client: str | None
    synthetic: bool
    location: Location
    details: ReportDetails
    presentation: Presentation  # the logo and the Word styles
    text: Passage | None  # what the consultant wrote for this edition
    fleet: Fleet  # empty where no candidate suits the site
    energy_mwh: float  # a year, rounded
    grid_co2_t_per_mwh: float | None
    farm: Farm | None
    planning: Planning | None
    neighbours: Neighbours | None
    terrain: TerrainMaps | None
    visibility: Visibility | None
    warnings: tuple[str, ...]

    @property
    def avoided_co2_t(self) -> float:
        """From the rounded energy, or dividing by the grid's factor would give the P50 away."""
        return _two_digits(self.energy_mwh * (self.grid_co2_t_per_mwh or 0))


def public_project(assessment: Assessment) -> PublicProject:
    site, project = assessment.site, assessment.project_results.project
    has_project = not assessment.no_turbine_suits
    warnings = (
        _(REWORDED_WARNINGS[caveat.code]) if caveat.code in REWORDED_WARNINGS else caveat.message
        for caveat in assessment.warnings
        if caveat.code in (*PUBLIC_WARNINGS, *REWORDED_WARNINGS)
    )
    return PublicProject(
        name=site.name,
        client=site.client,
        synthetic=site.synthetic,
        location=site.location,
        details=_details(site.report),
        presentation=Presentation(
            logo=site.presentation.logo, word_styles=site.presentation.word_styles
        ),
        text=site.presentation.planning_text,
        fleet=project.fleet if has_project else (),
        energy_mwh=_two_digits(project.net_mwh) if has_project else 0,
        grid_co2_t_per_mwh=site.finance.grid_co2_t_per_mwh if site.finance else None,
        farm=site.farm,
        planning=_planning(site.planning) if site.planning else None,
        neighbours=_neighbours(assessment.neighbours) if assessment.neighbours else None,
        terrain=site.terrain,
        visibility=assessment.visibility,
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _two_digits(value: float) -> float:
    return float(f"{value:.2g}")


def _details(details: ReportDetails) -> ReportDetails:
    """With no free text: a disclaimer or a revision's description may quote a figure."""
    revisions = tuple(
        Revision.model_construct(**entry.model_dump(include=_REVISION_FIELDS))
        for entry in details.revisions
    )
    return ReportDetails.model_construct(
        **details.model_dump(include=_DETAILS), revisions=revisions
    )


def _planning(planning: Planning) -> Planning:
    return Planning(
        receptors=planning.receptors,
        limits=planning.limits,
        noise=planning.noise,
        flicker_max_distance_m=planning.flicker_max_distance_m,
        clock=planning.clock,
        curtail_flicker=planning.curtail_flicker,
    )


def _neighbours(neighbours: Neighbours) -> Neighbours:
    return Neighbours(
        criteria=neighbours.criteria,
        impacts=tuple(map(_impact, neighbours.impacts)),
        noise_by_speed=(),  # it rests on the ratios of the hubs' mean speeds
        noise_contours=neighbours.noise_contours,
        night_noise_contours=neighbours.night_noise_contours,
        flicker_contours=neighbours.flicker_contours,
        night_modes=neighbours.night_modes,
        noise_loss_pct=None,
        flicker_stops=neighbours.flicker_stops,
        flicker_loss_pct=None,
    )


def _impact(impact: ReceptorImpact) -> ReceptorImpact:
    return ReceptorImpact(
        receptor=impact.receptor,
        nearest_turbine=impact.nearest_turbine,
        nearest_turbine_m=impact.nearest_turbine_m,
        total=impact.total,
        proposed=impact.proposed,
        existing=impact.existing,
        uncurtailed=impact.uncurtailed,
        expected_flicker_hours_per_year=None,  # it rests on the wind rose
        flicker_days_per_year=impact.flicker_days_per_year,
        flicker_turbines=impact.flicker_turbines,
        flicker_spells=impact.flicker_spells,
        visible_hubs=impact.visible_hubs,
        visible_tips=impact.visible_tips,
    )
