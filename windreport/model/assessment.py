"""All of the assessment's results. A value that the data cannot support is None."""

from dataclasses import dataclass

from windreport.methods.resource.power_density import CLASS_HEIGHT_M, power_class
from windreport.model.caveat import Caveat
from windreport.model.conditions import Conditions, HubConditions
from windreport.model.energy import ProjectResults, TurbineYield
from windreport.model.farm import FarmYield
from windreport.model.long_term import LongTerm
from windreport.model.neighbours import Neighbours
from windreport.model.record.measurements import MeasurementSummary
from windreport.model.site import Site
from windreport.model.terrain.area_maps import ResourceMap, Visibility
from windreport.model.terrain.flow import FlowResults
from windreport.model.verdict import Verdict
from windreport.model.wind import (
    Air,
    Distribution,
    HeightStatistics,
    Periods,
    ProfilePoint,
    Rose,
    Shear,
)


@dataclass(frozen=True)
class Assessment:
    site: Site
    evidence: MeasurementSummary | None  # None for published figures, which have no record
    distribution: Distribution
    periods: Periods
    rose: Rose
    shear: Shear
    air: Air
    long_term: LongTerm | None
    levels: dict[float, HeightStatistics]  # by height, lowest first
    hub_level: HeightStatistics  # the project's, over its turbines where their winds differ
    profile: tuple[ProfilePoint, ...]
    flow: FlowResults
    conditions: Conditions
    yields: tuple[TurbineYield, ...]  # in the order of site.yaml
    best: TurbineYield  # the best candidate standing alone, which a farm need not be built of
    total_loss_pct: float
    project_results: ProjectResults
    farm: FarmYield | None
    neighbours: Neighbours | None
    resource_map: ResourceMap | None
    visibility: Visibility | None
    verdict: Verdict
    warnings: tuple[Caveat, ...]  # the serious ones first

    @property
    def power_class(self) -> int:
        """At 50 m."""
        return power_class(self.levels[CLASS_HEIGHT_M].power_density_wm2)

    @property
    def unsuited_hubs(self) -> list[HubConditions]:
        """Of the project's turbines that the site rules out."""
        hubs = map(self.conditions.of, self.project_results.project.types)
        return [hub for hub in hubs if hub.suitability == "unsuited"]

    @property
    def no_turbine_suits(self) -> bool:
        """Whether there is no project to headline: no farm, and every candidate is ruled out."""
        return self.verdict.turbine_ruled_out and not self.farm
