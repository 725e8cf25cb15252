"""A site as its files describe it."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from windreport.methods.arrays import Floats
from windreport.methods.resource.power_density import CLASS_HEIGHT_M
from windreport.model.caveat import Caveat
from windreport.model.farm import Farm
from windreport.model.finance import FinanceSettings
from windreport.model.long_term import Reference
from windreport.model.neighbours import Planning
from windreport.model.presentation import Presentation, ReportDetails
from windreport.model.record.columns import ColumnUse
from windreport.model.record.origin import DataSource
from windreport.model.record.published import Published
from windreport.model.record.quality import Quality
from windreport.model.record.series import Exclusion, Series
from windreport.model.settings import Analysis, Location, Losses, Thresholds
from windreport.model.terrain.maps import TerrainMaps
from windreport.model.terrain.masts import OtherMast
from windreport.model.turbine import Turbine
from windreport.model.uncertainty import UncertaintySettings


@dataclass(frozen=True)
class InputFile:
    name: str  # never a path of the machine
    role: str
    size_bytes: int
    sha256: str


@dataclass(frozen=True)
class Setting:
    key: str
    value: str
    is_default: bool


@dataclass(frozen=True)
class Site:
    config_path: Path  # for error messages only
    name: str
    client: str | None
    description: str | None
    synthetic: bool
    language: str
    location: Location
    report: ReportDetails
    presentation: Presentation
    series: Series | None  # a site has this or `published`
    published: Published | None
    quality: Quality
    exclusions: tuple[Exclusion, ...]
    reference: Reference | None
    analysis: Analysis
    turbines: tuple[Turbine, ...]
    default_turbines: bool
    library: tuple[Turbine, ...]  # every library model, once for each of its hub heights
    losses_pct: Losses
    uncertainty_pct: UncertaintySettings
    finance: FinanceSettings | None
    farm: Farm | None
    planning: Planning | None
    thresholds: Thresholds
    files: tuple[InputFile, ...]
    settings: tuple[Setting, ...]
    warnings: tuple[Caveat, ...]
    table_columns: tuple[tuple[str, tuple[ColumnUse, ...]], ...] = ()  # by small table's name
    sources: tuple[DataSource, ...] = ()  # of the files that were downloaded
    terrain: TerrainMaps | None = None  # in the farm's frame, or in one about `location`
    masts: tuple[OtherMast, ...] = ()  # beside the one at `location`

    @property
    def location_m(self) -> tuple[float, float]:
        """East and north, in the frame that the farm, the maps and the masts share."""
        return self.farm.location_m if self.farm else (0.0, 0.0)

    @property
    def mast_points_m(self) -> Floats:
        """A row for `location`, then one for each of `masts`."""
        return np.array([self.location_m, *(mast.point_m for mast in self.masts)])

    @property
    def heights_m(self) -> list[float]:
        """Every height to report: measured, asked for, the hubs, and that of the power class."""
        anemometers = self.series.of("speed") if self.series else []
        measured = [channel.height_m for channel in anemometers if channel.height_m]
        measured += [self.published.height_m] if self.published else []
        hubs = [turbine.hub_height_m for turbine in self.turbines]
        return sorted({*measured, *self.analysis.heights_m, *hubs, CLASS_HEIGHT_M})
