"""Annual energy production (AEP): gross, net and by month, for each turbine and the project."""

from dataclasses import dataclass
from math import prod

from windreport.language import N_
from windreport.methods.arrays import Floats
from windreport.methods.calendar import HOURS_PER_YEAR
from windreport.model.conditions import Suitability
from windreport.model.farm import Fleet
from windreport.model.finance import Economics, NpvSensitivity
from windreport.model.turbine import Turbine
from windreport.model.uncertainty import UncertaintyBudget

LOSS_TITLES = {
    "wake": N_("Wakes"),
    "availability": N_("Availability"),
    "electrical": N_("Electrical"),
    "performance": N_("Turbine performance"),
    "environmental": N_("Environmental"),
    "curtailment": N_("Curtailment"),
    "hysteresis": N_("High-wind hysteresis"),
    "temperature": N_("Shutdowns for heat and cold"),
    "noise": N_("Noise curtailment"),
    "flicker": N_("Shadow flicker curtailment"),
}


@dataclass(frozen=True)
class LossStep:
    name: str
    loss_pct: float
    assumed: bool
    lost_mwh: float = 0.0  # both are set when the steps are applied in turn
    remaining_mwh: float = 0.0
    computed: bool = False  # from the site's wind


def total_loss_pct(steps: tuple[LossStep, ...]) -> float:
    return 100 * (1 - prod(1 - step.loss_pct / 100 for step in steps))


@dataclass(frozen=True)
class MonthYield:
    month: int
    net_mwh: float
    net_capacity_factor_pct: float


@dataclass(frozen=True, eq=False)
class Breakdown:
    """An AEP by loss, by month, and as net capacity factors in 12 months by 24 hours."""

    losses: tuple[LossStep, ...]
    monthly: tuple[MonthYield, ...]
    month_hour_pct: Floats | None

    @property
    def total_loss_pct(self) -> float:
        return total_loss_pct(self.losses)


@dataclass(frozen=True)
class TurbineYield:
    """The gross and net AEP of one turbine, with its losses."""

    turbine: Turbine
    hub_mean_ms: float
    gross_mwh: float
    net_mwh: float
    gross_capacity_factor_pct: float
    net_capacity_factor_pct: float
    one_seventh_net_capacity_factor_pct: float | None
    producing_pct: float
    losses: tuple[LossStep, ...]
    monthly: tuple[MonthYield, ...]
    hub_frequency_pct: tuple[float, ...]  # 1 m/s bins from zero

    @property
    def total_loss_pct(self) -> float:
        return total_loss_pct(self.losses)

    @property
    def cautious_capacity_factor_pct(self) -> float:
        """The net capacity factor that holds under every profile considered."""
        cross_check = self.one_seventh_net_capacity_factor_pct
        factor_pct = self.net_capacity_factor_pct
        return factor_pct if cross_check is None else min(factor_pct, cross_check)


@dataclass(frozen=True)
class EnergyCase:
    """The net AEP of one turbine or of a farm, with its uncertainty and economics."""

    fleet: Fleet
    net_mwh: float
    one_seventh_net_mwh: float | None  # where the shear is not measured
    budget: UncertaintyBudget | None  # None where there is no yield
    at_p50: Economics | None  # None without `finance`
    at_p90: Economics | None  # also None where there is no P90

    @property
    def turbine(self) -> Turbine:
        """The commonest."""
        return self.fleet[0][0]

    @property
    def types(self) -> list[Turbine]:
        """Each type at each of its hub heights."""
        return [turbine for turbine, _ in self.fleet]

    @property
    def tallest(self) -> Turbine:
        return max(self.types, key=lambda turbine: turbine.hub_height_m)

    @property
    def count(self) -> int:
        return sum(count for _, count in self.fleet)

    @property
    def rated_kw(self) -> float:
        return sum(count * turbine.rated_kw for turbine, count in self.fleet)

    @property
    def net_capacity_factor_pct(self) -> float:
        return self._capacity_factor_pct(self.net_mwh)

    @property
    def one_seventh_net_capacity_factor_pct(self) -> float | None:
        net_mwh = self.one_seventh_net_mwh
        return None if net_mwh is None else self._capacity_factor_pct(net_mwh)

    def _capacity_factor_pct(self, energy_mwh: float) -> float:
        return 100 * 1000 * energy_mwh / (self.rated_kw * HOURS_PER_YEAR)

    @property
    def uncertainty_pct(self) -> float | None:
        return self.budget.lifetime.uncertainty_pct if self.budget else None

    @property
    def p90_mwh(self) -> float | None:
        return self.budget.lifetime.p90_mwh if self.budget else None


@dataclass(frozen=True)
class HubYield:
    """The AEP of the project's turbine, without wakes, at another hub height."""

    hub_height_m: float
    hub_mean_ms: float
    net_mwh: float
    change_pct: float
    p90_mwh: float | None
    uncertainty_pct: float | None


@dataclass(frozen=True)
class LibraryMatch:
    """A turbine of the library on this site."""

    turbine: Turbine
    net_mwh: float
    net_capacity_factor_pct: float
    lcoe_per_mwh: float | None
    suitability: Suitability
    classed: bool  # it is sold in a standard class that is not ruled out


@dataclass(frozen=True)
class LibrarySearch:
    tallest_hub_m: float
    searched: int  # models near the candidates' size, with a tower no taller
    unsuited: int  # of those, left out for their class
    windy: bool  # the speeds rule out the weakest class, so a known class ranks first
    matches: tuple[LibraryMatch, ...]  # best first


@dataclass(frozen=True, eq=False)
class ProjectResults:
    """Uncertainty and economics of each candidate, and other hub heights and turbines."""

    turbines: tuple[EnergyCase, ...]  # single machines, in the order of site.yaml
    ranked: tuple[Turbine, ...]  # best first, and those that the site rules out last
    farm: EnergyCase | None
    project: EnergyCase  # the farm, or else the best turbine
    single: TurbineYield  # of the project's commonest turbine, standing alone
    gross_capacity_factor_pct: float  # of the project
    breakdown: Breakdown  # of the project
    npv_sensitivities: tuple[NpvSensitivity, ...]  # of the project, widest first
    month_hour_capacity_factor_pct: Floats | None  # of `single`, net; NaN without data
    hub_heights: tuple[HubYield, ...]
    library: LibrarySearch

    @property
    def others(self) -> list[EnergyCase]:
        """The single machines beside the project, in the order of the table of yields."""
        return [case for case in map(self.of, self.ranked) if case is not self.project]

    def of(self, turbine: Turbine) -> EnergyCase:
        return next(energy_case for energy_case in self.turbines if energy_case.turbine is turbine)
