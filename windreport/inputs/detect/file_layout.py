"""A data file's layout: its sensor columns, its time convention and its stated location."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from windreport.inputs.tables.table import TextTable
from windreport.methods.arrays import Floats
from windreport.model.record.series import Quantity

Statistic = Literal["mean", "std", "max", "min", "availability", "quality"]
Marks = Literal["start", "middle", "end"]
# Components are not sensors, and pressure at sea level is known only so as to be refused.
Kind = Quantity | Literal["eastward", "northward", "sea-level pressure"]


@dataclass(frozen=True)
class SensorColumn:
    """What one column holds. A value in `unit` is the number in the cell times `scale`."""

    kind: Kind
    unit: str | None = None
    statistic: Statistic = "mean"
    height_m: float | None = None
    boom_deg: float | None = None
    scale: float = 1
    missing: tuple[float, ...] = ()
    sensor: str = ""  # shared by a mean, its deviation and its maximum
    unpack: Callable[[str], str] | None = None  # takes the number's text out of a coded cell
    repair: Callable[[Floats], Floats] | None = None
    name: str = ""
    position: int = -1
    north_position: int | None = None  # where `position` holds the eastward component


@dataclass(frozen=True)
class StatedLocation:
    latitude: float | None = None
    longitude: float | None = None
    elevation_m: float | None = None

    @classmethod
    def checked(
        cls, latitude: float | None, longitude: float | None, elevation_m: float | None = None
    ) -> "StatedLocation":
        """Empty if the coordinates are impossible, or are a logger's default of zero."""
        if latitude is None or longitude is None or not (latitude or longitude):
            return cls()
        if not (abs(latitude) <= 90 and -180 <= longitude <= 360):
            return cls()
        is_plausible = elevation_m is not None and -450 <= elevation_m <= 6000
        longitude = round(longitude - 360, 8) if longitude > 180 else longitude
        return cls(latitude, longitude, elevation_m if is_plausible else None)

    def __bool__(self) -> bool:
        return self.latitude is not None


@dataclass
class FileLayout:
    """The general reader fills this in, and then the file's format corrects it."""

    table: TextTable
    format: str
    columns: dict[str, SensorColumn]
    labels: list[list[str]]  # the rows of units and the like, between the header and the data
    label_lines: int = 0
    place: StatedLocation = field(default_factory=StatedLocation)
    utc_offset_h: float | None = None
    marks: Marks = "start"
    shift_s: float = 0  # added to each stamp
    day_first: bool | None = None
    undated: bool = False  # the rows fill one year evenly
    typical_year: bool = False
    modelled: bool = False
    overlapping_reports: bool = False  # an airport may send a SYNOP and a METAR for one time
    # Rows to leave out: a column's position, a pattern for its cell, and the reason, marked by N_.
    unwanted_rows: tuple[int, str, str] | None = None
    has_metadata: bool = False
    plain_numbers: bool = False  # known to have no grouped thousands, which are slow to look for

    def describe(self, described: Mapping[str, SensorColumn], *, only: bool = True) -> None:
        """Say what the columns of these names hold. Those that the file lacks are passed over.

        A key such as "WND>WND direction" gives a second meaning of one column its own name.
        """
        columns = {}
        for key, column in described.items():
            source, _, alias = key.partition(">")
            if (position := self.table.find(source)) is not None:
                name = alias or self.table.header[position].lstrip("# ")
                columns[name] = SensorColumn(**{**vars(column), "name": name, "position": position})
        self.columns = columns if only else {**self.columns, **columns}
