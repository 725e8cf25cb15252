"""Which columns of a file are read, and as what: those listed in `channels`, or all it names."""

from dataclasses import dataclass, replace
from itertools import zip_longest

from windreport.inputs.detect.file_layout import FileLayout, SensorColumn, Statistic
from windreport.inputs.detect.formats.iea43 import Metadata
from windreport.inputs.detect.formats.iea43_points import Configuration
from windreport.inputs.detect.vocabulary import may_hold_mean_speed, meaning
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.series.config import UNKNOWN_UNIT, ChannelConfig, SeriesConfig, SeriesKeys
from windreport.inputs.tables.header import plain_name
from windreport.inputs.tables.table import pick
from windreport.inputs.tables.units import exact_unit, unit_named_in
from windreport.language import _
from windreport.model.record.series import STANDARD_UNITS, Quantity


@dataclass(frozen=True)
class Sensor:
    """A channel as one file holds it. Its values are kept under each column's `name`."""

    quantity: Quantity
    mean: SensorColumn
    std: SensorColumn | None = None
    gust: SensorColumn | None = None
    given_unit: str | None = None
    listed_as: int | None = None  # its index in `channels`
    # A listed vane's deviation, which marks its dropouts even when it is not listed.
    unlisted_std: SensorColumn | None = None
    configuration: Configuration | None = None  # of the metadata, which holds between its dates
    logged_as: str | None = None  # its column, where that and the sensor are not one to one

    @property
    def listed(self) -> bool:
        """Whether `channels` names it, so that a bad value in it is an error."""
        return self.listed_as is not None

    @property
    def columns(self) -> list[SensorColumn]:
        return list(filter(None, (self.mean, self.std, self.gust, self.unlisted_std)))


def recognised_sensors(layout: FileLayout, config: SeriesConfig) -> list[Sensor]:
    columns = [*layout.columns.values(), *_from_components(layout)]
    sensors: list[Sensor] = []
    for mean in columns:
        quantity = mean.kind
        if mean.statistic != "mean" or quantity not in STANDARD_UNITS:
            continue
        is_wind = quantity in ("speed", "direction")
        # One sensor of the air at each height is enough, and one that names its unit is surer.
        candidates = [
            c for c in columns if c.statistic == "mean" and _same_kind_and_height(c, mean)
        ]
        is_surest = mean is min(candidates, key=lambda column: column.unit is None)
        if not (is_wind or is_surest or layout.has_metadata):  # there, one may follow another
            continue
        std, gust = (_statistic_column(mean, statistic, columns) for statistic in ("std", "max"))
        unit = exact_unit(config.unit, "speed") if config.unit and quantity == "speed" else None
        sensors.append(
            Sensor(
                quantity,
                mean,
                std if is_wind else None,
                gust if quantity == "speed" else None,
                unit,
            )
        )
    return sensors


def listed_sensors(layout: FileLayout, config: SeriesConfig, folder: SiteFolder) -> list[Sensor]:
    sensors = []
    for index, channel in enumerate(config.channels):
        _warn_if_sea_level(layout, channel, folder)
        means, stds, gusts = (
            list(filter(None, (_listed_column(layout, name, channel) for name in names or ())))
            for names in (channel.column, channel.std, channel.max)
        )
        unit = None if channel.unit == UNKNOWN_UNIT else channel.unit
        unit = unit or (config.unit if channel.quantity == "speed" else None)
        unit = unit and exact_unit(unit, channel.quantity)
        # A file may hold several of a sensor's names. Each is read, and they are joined later.
        for mean, std, gust in zip_longest(means, stds, gusts) if means else ():
            column = mean or means[-1]
            vane_std = None if stds else _unlisted_std(column, layout, config)
            sensors.append(Sensor(channel.quantity, column, std, gust, unit, index, vane_std))
    return sensors


def _warn_if_sea_level(layout: FileLayout, channel: ChannelConfig, folder: SiteFolder) -> None:
    for name in channel.column if channel.quantity == "pressure" else ():
        known = _detected_column(layout, name, channel.quantity)
        if known and known.kind == "sea-level pressure":
            folder.warn(
                "sea-level-pressure",
                _(
                    "{column} is reduced to sea level, so it says nothing of the air's density "
                    "at the site. It was not used.",
                    column=name,
                ),
                "Name the column of station pressure, or remove the channel.",
            )


def configured_sensors(
    sensors: list[Sensor], layout: FileLayout, metadata: Metadata
) -> list[Sensor]:
    """In place of each sensor, one for each of the metadata's configurations of its column."""
    positions = {name: layout.table.find(name) for name in metadata.columns}
    by_position: dict[int | None, SensorColumn] = {
        column.position: column for column in layout.columns.values()
    }

    def spread(sensor: Sensor, entry: Configuration, statistic: Statistic) -> SensorColumn | None:
        column = sensor.std if statistic == "std" else sensor.gust
        described = [by_position.get(positions[name]) for name in entry.names(statistic)]
        if not sensor.listed and any(described):
            column = next(filter(None, described))
        is_used = entry.quantity == "speed" or (entry.quantity, statistic) == ("direction", "std")
        is_used |= sensor.listed
        return replace(column, kind=entry.quantity, unit=entry.unit) if column and is_used else None

    configured = []
    for sensor in sensors:
        configured += [
            replace(
                sensor,
                quantity=entry.quantity,
                mean=replace(
                    sensor.mean,
                    kind=entry.quantity,
                    unit=entry.unit,
                    height_m=entry.height_m,
                    boom_deg=entry.boom_deg,
                ),
                std=spread(sensor, entry, "std"),
                gust=spread(sensor, entry, "max"),
                given_unit=sensor.given_unit if entry.quantity == sensor.quantity else None,
                configuration=entry,
            )
            for entry in metadata.configurations
            if sensor.mean.position in map(positions.get, entry.names("mean"))
            and (entry.quantity == sensor.quantity or not sensor.listed)
        ] or [sensor]
    return configured


def peak_speeds(layout: FileLayout) -> list[str]:
    return [c.name for c in layout.columns.values() if (c.kind, c.statistic) == ("speed", "max")]


def no_speed_problem(layout: FileLayout, keys: SeriesKeys) -> tuple[str, str]:
    """The cause and the cure of the error for a file with no mean speed."""
    known = {column.position for column in layout.columns.values()}
    unknown = (name for position, name in enumerate(layout.table.header) if position not in known)
    if (peaks := peak_speeds(layout)) and not any(map(may_hold_mean_speed, unknown)):
        return (
            f"The file holds only maximum speeds or gusts ({', '.join(peaks[:3])}). They are not "
            "mean speeds, and would overstate the energy several times over.",
            "Get a record of mean speeds, hourly if you can. If another column holds them, name "
            f"it with {keys.name('channels.column')}.",
        )
    return (
        "No column is recognised as a mean wind speed.",
        f"{layout.table.describe()} Name the right one with {keys.name('channels.column')}.",
    )


def _same_kind_and_height(first: SensorColumn, other: SensorColumn) -> bool:
    return (first.kind, first.height_m) == (other.kind, other.height_m)


def _unlisted_std(
    mean: SensorColumn, layout: FileLayout, config: SeriesConfig
) -> SensorColumn | None:
    columns = list(layout.columns.values())
    vanes = [c for c in columns if (c.kind, c.statistic) == ("direction", "mean")]
    vane = next((vane for vane in vanes if vane.position == mean.position), None)
    std = _statistic_column(vane, "std", columns) if vane and mean.kind == "direction" else None
    listed = {plain_name(name) for channel in config.channels for name in channel.columns}
    return std if std and plain_name(std.name) not in listed else None


def _statistic_column(
    mean: SensorColumn, statistic: str, columns: list[SensorColumn]
) -> SensorColumn | None:
    """The deviation or the gust of the same sensor, else of the only sensor at its height."""
    means = [c for c in columns if (c.kind, c.statistic) == (mean.kind, "mean")]
    others = [c for c in columns if (c.kind, c.statistic) == (mean.kind, statistic)]
    sensor_means = [c for c in means if c.sensor == mean.sensor and _same_kind_and_height(c, mean)]
    same = [c for c in others if c.sensor == mean.sensor and _same_kind_and_height(c, mean)]
    if same:
        return same[0] if sensor_means[0] is mean else None
    alone = sum(_same_kind_and_height(c, mean) for c in means) == 1
    level = (
        c for c in others if _same_kind_and_height(c, mean) or (len(means) == 1 and not c.height_m)
    )
    return next(level, None) if alone else None


def _from_components(layout: FileLayout) -> list[SensorColumn]:
    """Speed and direction at each height that has u and v, and lacks its own."""
    columns = [column for column in layout.columns.values() if column.statistic == "mean"]
    derived = []
    for east in (column for column in columns if column.kind == "eastward"):
        north = [c for c in columns if _same_kind_and_height(c, replace(east, kind="northward"))][
            :1
        ]
        for kind in ("speed", "direction") if north else ():
            column = replace(
                east,
                kind=kind,
                name=f"{east.name}/{north[0].name} {kind}",
                north_position=north[0].position,
                unit=east.unit if kind == "speed" else "deg",
            )
            # A bare U and V beside a speed are more likely humidity and voltage.
            is_measured = any(
                _same_kind_and_height(c, column) or (c.kind == "speed" and not east.height_m)
                for c in columns
            )
            derived += [] if is_measured else [column]
    return derived


def _detected_column(layout: FileLayout, name: str, quantity: Quantity) -> SensorColumn | None:
    """The column of this name, as `inspect` shows it or as the file has it."""
    columns = [*layout.columns.values(), *_from_components(layout)]
    exact = [column for column in columns if column.name == name]
    position = exact[0].position if exact else layout.table.find(name)
    if position is None:
        named = [column for column in columns if plain_name(column.name) == plain_name(name)]
    else:
        named = exact + [c for c in columns if c.position == position and not c.north_position]
    return next((column for column in named if column.kind == quantity), next(iter(named), None))


def _listed_column(layout: FileLayout, name: str, channel: ChannelConfig) -> SensorColumn | None:
    known, quantity = _detected_column(layout, name, channel.quantity), channel.quantity
    if known and known.kind == quantity:
        return replace(known, name=name)
    if known and known.kind == "sea-level pressure" and quantity == "pressure":
        return replace(known, kind=quantity, name=name, unpack=lambda cell: "")
    position = layout.table.find(name)
    if position is None:
        return None
    labels = [layout.table.header[position], *(pick(row, [position])[0] for row in layout.labels)]
    unit = next(filter(None, (unit_named_in(label, quantity) for label in labels)), None)
    named = meaning(layout.table.header[position])
    if named and named.kind == quantity:
        return replace(named, unit=unit or named.unit, name=name, position=position)
    return SensorColumn(quantity, unit, name=name, position=position)
