"""A site's data files become one series: in time order, and each record once."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from windreport.inputs.channels.apply_flags import flag_result_keys
from windreport.inputs.channels.column_roles import without_sea_level_pressure
from windreport.inputs.channels.column_uses import account_for_columns
from windreport.inputs.channels.dated_sensors import apply_configurations, dated_offsets
from windreport.inputs.channels.directions import convert_directions
from windreport.inputs.channels.regrouping import other_names
from windreport.inputs.channels.renamed_columns import warn_of_changed_columns
from windreport.inputs.channels.selection import choose_sensors, require_listed_columns
from windreport.inputs.channels.sensors import Sensor
from windreport.inputs.config.yaml_file import Key, YamlFile, dotted
from windreport.inputs.detect.file_layout import StatedLocation
from windreport.inputs.detect.formats.iea43 import Metadata, read_iea43
from windreport.inputs.detect.stations import same_station
from windreport.inputs.detect.vocabulary import is_modelled
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.files.text import TextFile
from windreport.inputs.gridded.series import assemble_with_grids
from windreport.inputs.gridded.signatures import is_gridded
from windreport.inputs.series.calibration import calibrate, with_moved_booms
from windreport.inputs.series.config import SeriesConfig, SeriesKeys
from windreport.inputs.series.data_files import list_stations, read_data_files
from windreport.inputs.series.loaded import LoadedSeries, Reading
from windreport.inputs.series.merged_rows import (
    MergedRows,
    place_in_zone,
    read_stamps,
    refuse_outlying_times,
    to_nominal_year,
)
from windreport.inputs.series.merging import merge_rows
from windreport.inputs.series.one_file import FileRows
from windreport.inputs.series.two_masts import warn_of_two_masts
from windreport.inputs.time.timestamps import Stamps
from windreport.language import N_, _
from windreport.language import wording as say
from windreport.methods.arrays import Floats
from windreport.methods.calendar import record_steps_s
from windreport.model.caveat import Caveat
from windreport.model.record.series import Channel, Series
from windreport.model.settings import Location

_SHARE_BEFORE_STAMP = {"start": 0, "middle": 0.5, "end": 1}
_FAR_KM = 25
_FAR_MODEL_KM = 50  # a reanalysis gives its nearest node
_EARTH_RADIUS_KM = 6371


def read_series(
    config: SeriesConfig, folder: SiteFolder, yaml: YamlFile, key: Key, location: Location | None
) -> LoadedSeries:
    """`key` is where site.yaml holds this block, and `location` where the data should be from."""
    keys = SeriesKeys(
        name=lambda name: dotted((*key, "channels" if name.startswith("channels") else name)),
        error_at=partial(yaml.error_at, *key),
    )
    paths = {
        path.resolve(): path
        for index, pattern in enumerate(config.files)
        for path in folder.find(pattern, keys.error_at("files", index))
    }
    metadata_paths = (
        [folder.find_one(config.metadata, keys.error_at("metadata"))] if config.metadata else []
    )
    data_paths = [path for path in paths.values() if path not in metadata_paths] or metadata_paths
    role = N_("reference") if key[0] == "reference" else N_("wind data")
    gridded = dict.fromkeys(filter(is_gridded, data_paths))
    site = (location.latitude, location.longitude) if location and gridded else None

    def assemble() -> LoadedSeries:
        texts = [folder.read(path, N_("sensor metadata")) for path in metadata_paths]
        groups = [
            partial(folder.read_all, path, role) for path in data_paths if path not in gridded
        ]
        for path in gridded:
            folder.note(path, role)
        metadata = read_iea43(texts[0]) if texts else None
        needs_heights = key[0] != "reference"
        read = partial(assemble_series, metadata=metadata, keys=keys, needs_heights=needs_heights)
        return assemble_with_grids(
            read,
            groups,
            [*gridded],
            config,
            keys,
            folder,
            site,
            with_other_points=not needs_heights,
        ).loaded

    loaded = folder.derive(assemble, [*data_paths, *metadata_paths], config, key, site)
    if key[0] == "reference" and (config.station or not gridded):
        return loaded  # it may rightly lie far from the site
    if location and (
        distance_warning := warning_if_far(loaded.place, location, modelled=loaded.series.modelled)
    ):
        folder.warnings.append(distance_warning)
    if location and location.elevation_m and key[0] != "reference":
        series, warnings = without_sea_level_pressure(loaded.series, location.elevation_m)
        folder.warnings.extend(warnings)
        return replace(loaded, series=series)
    return loaded


def assemble_series(
    groups: Iterable[Callable[[], list[TextFile]]],
    config: SeriesConfig,
    metadata: Metadata | None,
    keys: SeriesKeys,
    folder: SiteFolder,
    *,
    needs_heights: bool = True,
) -> Reading:
    """Each of `groups` opens one file, or the files of one archive."""
    all_files = read_data_files(groups, config, metadata, keys, folder)
    files = [file for file in all_files if file.lines.size]
    require_listed_columns(files, config, keys)
    merged_rows = MergedRows(files, keys)
    written = read_stamps(merged_rows, config.timestamp, folder)
    if metadata:
        clocks = merged_rows.by_file(written.clock.to_numpy())
        apply_configurations(files, clocks, metadata, config, keys, folder)
        written = written if config.timestamp.timezone else dated_offsets(written, metadata)
    sensors = choose_sensors(files, config, keys, folder, needs_heights=needs_heights)
    clock = written.clock
    if config.timestamp.marks is None:
        shift_s = merged_rows.per_row([file.layout.shift_s for file in files])
        clock = clock + pd.to_timedelta(shift_s, unit="s").as_unit("us") if shift_s.any() else clock
    is_typical_year = all(file.layout.typical_year for file in files)
    nominal = to_nominal_year(clock, stated=is_typical_year)
    if nominal is not None:
        clock = _with_last_hour(nominal) if config.timestamp.marks == "end" else nominal
    time = place_in_zone(
        merged_rows, Stamps(clock, written.offset), config.timestamp.timezone, folder
    )
    _require_one_station(merged_rows, time, config, folder)
    sensors = convert_directions(sensors, files, (time.max() - time.min()).days, keys, folder)

    names = [column.name for sensor in sensors for column in sensor.columns]
    can_be_listed = _can_be_listed(names, files) and not any(s.logged_as for s in sensors)
    prefixes = tuple(f"{sensor.mean.name}\n" for sensor in sensors)  # of what lies beside a mean
    names += sorted({key for file in files for key in file.values if key.startswith(prefixes)})
    if needs_heights:  # a reference may join stations, and has no `masts`
        warn_of_two_masts(merged_rows, time, sensors, folder)
    first_rows, merged = merge_rows(merged_rows, time, names, folder)
    record_time = time[first_rows]
    if record_time.size < 2:
        raise files[0].layout.table.error(
            "The data holds fewer than two different times.",
            f"Supply a longer record, or name the right column in {keys.name('timestamp.column')}.",
        )
    refuse_outlying_times(merged_rows, record_time, first_rows)
    marks = config.timestamp.marks or _marks(merged_rows, folder)
    step_s = _steps_s(record_time, marks)
    channels = (
        _channel(sensor, merged, merged_rows, time, record_time, step_s, marks)
        for sensor in sensors
    )
    dropped = sum((file.dropped for file in all_files), Counter[str]())
    speeds = [sensor.mean for sensor in sensors if sensor.quantity == "speed"]
    modelled = any(file.layout.modelled for file in files)
    modelled |= bool(speeds) and all(map(is_modelled, speeds))
    series = Series(
        time=record_time - pd.to_timedelta(_SHARE_BEFORE_STAMP[marks] * step_s, unit="s"),
        step_s=step_s,
        channels=tuple(channels),
        timezone=str(time.tz) if time.tz else None,
        repeated_rows=time.size - record_time.size,
        text_rows=sum(file.text_rows for file in files),
        other_dropped_rows=tuple(dropped.items()),
        formats=tuple(dict.fromkeys(file.layout.format for file in files)),
        modelled=modelled if config.modelled is None else config.modelled,
        typical_year=nominal is not None,
        columns=account_for_columns(
            [file for file in all_files if file in files or file.flag_outcomes],
            sensors,
            config,
            keys,
            folder,
        ),
    )
    if metadata:
        series = calibrate(with_moved_booms(series, merged, metadata), merged, metadata, folder)
    unshifted = (written.clock - clock)[first_rows] if nominal is None else pd.Timedelta(0)
    written_clock = clock[first_rows] + unshifted
    loaded = LoadedSeries(
        replace(series, written_clock=written_clock),
        written_clock=written_clock,
        written_time=record_time + unshifted,
        file_columns=frozenset(name for file in files for name in file.layout.table.header),
        place=next((file.place for file in files if file.place), StatedLocation()),
        other_names=other_names(sensors, files, merged, config),
    )
    reading = Reading(loaded, tuple(sensors), files[0].layout, marks, can_be_listed)
    warn_of_changed_columns(reading, files, config, keys, folder)
    return reading


def _can_be_listed(names: list[str], files: list[FileRows]) -> bool:
    """Whether `channels` accepts these columns: none is shared, unusable or empty in a file."""
    has_bad_columns = any(
        name in file.unusable or (name in file.empty and name not in file.values)
        for file in files
        for name in names
    )
    return len(set(names)) == len(names) and not has_bad_columns


def warning_if_far(place: StatedLocation, location: Location, *, modelled: bool) -> Caveat | None:
    """A warning if the data's stated location is far from the site, else None."""
    if place.latitude is None or place.longitude is None:
        return None
    north, other_north = np.radians([place.latitude, location.latitude])
    east = np.radians(place.longitude - location.longitude)
    cosine = np.sin(north) * np.sin(other_north) + np.cos(north) * np.cos(other_north) * np.cos(
        east
    )
    distance_km = float(_EARTH_RADIUS_KM * np.arccos(np.clip(cosine, -1, 1)))
    if distance_km > (_FAR_MODEL_KM if modelled else _FAR_KM):
        return Caveat(
            "data-far-from-site",
            _(
                "The data says that it comes from {latitude}, {longitude}, which is {distance} km "
                "from the site. The wind there may differ.",
                latitude=say.coordinate(place.latitude, "NS"),
                longitude=say.coordinate(place.longitude, "EW"),
                distance=say.whole(distance_km),
            ),
            "Check location, with its signs, and that these are the right files.",
            serious=True,
        )
    return None


def _with_last_hour(clock: pd.DatetimeIndex) -> pd.DatetimeIndex:
    """Move an end-of-interval stamp at midnight on 1 January to the end of the nominal year."""
    at_new_year = (clock.dayofyear == 1) & (clock == clock.normalize())
    return clock.where(~at_new_year, clock + pd.DateOffset(years=1))


def _marks(merged_rows: MergedRows, folder: SiteFolder) -> str:
    marks = {file.layout.marks for file in merged_rows.files}
    if len(marks) == 1:
        return marks.pop()
    folder.warn(
        "mixed-stamps",
        _(
            "The files stamp their records at different points of the interval. All were read as "
            "stamped at the start, so some may lie one step late."
        ),
        f"Make them alike, and set {merged_rows.keys.name('timestamp.marks')}.",
    )
    return "start"


def _require_one_station(
    merged_rows: MergedRows, time: pd.DatetimeIndex, config: SeriesConfig, folder: SiteFolder
) -> None:
    names = {same_station(name): name for file in merged_rows.files for name in file.all_stations}
    if config.station or len(names) < 2:
        return
    cure = f"Choose one with {merged_rows.keys.name('station')}."
    mixed = [file for file in merged_rows.files if len(file.all_stations) > 1]
    if not config.channels or (mixed and merged_rows.repeats_in_file(time).mean() > 0.2):
        raise (mixed or merged_rows.files)[0].layout.table.error(
            f"The data mixes {len(names):,} stations: {list_stations(names.values())}.", cure
        )
    folder.warn(
        "mixed-stations",
        _("The data joins several stations as one: {names}.", names=list_stations(names.values())),
        f"{cure} If one station changed its number, list both there.",
        serious=True,
    )


def _steps_s(time: pd.DatetimeIndex, marks: str) -> Floats:
    """The length of each record."""
    elapsed_s = np.asarray((time - time[0]).total_seconds())
    order = -1 if marks == "end" else 1  # a stamp at the end looks back to the record before
    return record_steps_s(order * elapsed_s[::order])[::order]


def _channel(
    sensor: Sensor,
    merged: dict[str, Floats],
    merged_rows: MergedRows,
    time: pd.DatetimeIndex,
    record_time: pd.DatetimeIndex,
    step_s: Floats,
    marks: str,
) -> Channel:
    name, values = sensor.mean.name, merged[sensor.mean.name]
    file_indices = [index for index, file in enumerate(merged_rows.files) if name in file.values]
    # A sensor may have a longer step than others, in a separate file or a shared one.
    has_record = np.ones(record_time.size, dtype=bool)
    if len(file_indices) < len(merged_rows.files):
        has_record = np.asarray(record_time.isin(time[np.isin(merged_rows.origin, file_indices)]))
    if sensor.quantity != "direction" and _fills_every_nth_row(values[has_record]):
        has_record &= ~np.isnan(values)
    if 1 < has_record.sum() < has_record.size:
        step_s = np.zeros(has_record.size)
        step_s[has_record] = _steps_s(record_time[has_record], marks)
    flagged, availability_pct, quality_pct = map(merged.get, flag_result_keys(name))
    units = (unit for file in merged_rows.files for unit in file.units.get(name, ()))
    return Channel(
        column=name,
        quantity=sensor.quantity,
        height_m=sensor.mean.height_m,
        values=values,
        hours=step_s / 3600,
        logged_units=tuple(dict.fromkeys(units)),
        std=merged[sensor.std.name] if sensor.std else None,
        gust_ms=merged[sensor.gust.name] if sensor.gust else None,
        boom_deg=sensor.mean.boom_deg,
        availability_pct=availability_pct,
        quality_pct=quality_pct,
        flagged=None if flagged is None else (flagged == 1) & np.isnan(values),
    )


def _fills_every_nth_row(values: Floats) -> bool:
    """Whether the gaps are too regular to be lost records."""
    strides = np.diff(np.flatnonzero(~np.isnan(values)))
    if strides.size < 24:
        return False
    counts = np.bincount(strides)
    return bool(counts.argmax() > 1 and counts.max() > 0.8 * strides.size)
