"""Warns of columns that some files lack, and of those that go on under another name."""

from difflib import SequenceMatcher
from itertools import permutations
from typing import Any

import numpy as np

from windreport.inputs.channels.channel_list import channel_keys, flow_yaml
from windreport.inputs.channels.sensors import Sensor
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.series.config import SeriesConfig, SeriesKeys
from windreport.inputs.series.loaded import Reading
from windreport.inputs.series.one_file import FileRows
from windreport.inputs.tables.header import plain_name
from windreport.language import _
from windreport.language import wording as say

_MAX_GAP_S = 45 * 86_400  # a logger may be away for repair
_MAX_OVERLAP_SHARE = 0.1  # of the shorter record: downloads overlap


def warn_of_changed_columns(
    reading: Reading,
    files: list[FileRows],
    config: SeriesConfig,
    keys: SeriesKeys,
    folder: SiteFolder,
) -> None:
    chains = _chains(reading)
    if chains:
        folder.warn(
            "column-renamed",
            _(
                "Some columns stop as others start, and seem to have been renamed: {columns}. "
                "Each was read as a sensor of its own.",
                columns=say.listing((" → ".join(chain) for chain in chains), most=6),
            ),
            f"If each is one sensor, set {keys.name('channels')} to: "
            + flow_yaml(_joined_channels(reading, chains, config)),
        )
    explained = {name for chain in chains for name in chain}
    for sensor in reading.sensors:
        matters = sensor.listed or sensor.quantity == "speed"
        if matters and not sensor.logged_as and sensor.mean.name not in explained:
            _warn_if_absent(sensor, files, config, folder)


def _chains(reading: Reading) -> list[list[str]]:
    """The names that each renamed sensor has had, in time order."""
    series = reading.loaded.series
    elapsed_s, spans = series.elapsed_s, []
    for sensor, channel in zip(reading.sensors, series.channels, strict=True):
        valid_s = elapsed_s[~np.isnan(channel.values)]
        if valid_s.size and not sensor.logged_as:
            spans.append((sensor, valid_s[0], valid_s[-1]))
    candidates = []
    for (old, old_first, old_last), (new, new_first, new_last) in permutations(spans, 2):
        overlap_s = _MAX_OVERLAP_SHARE * min(old_last - old_first, new_last - new_first)
        if -overlap_s < new_first - old_last <= _MAX_GAP_S and _may_be_one(old, new):
            likeness = _likeness(old.mean.name, new.mean.name)
            distance = abs(old.mean.position - new.mean.position)
            candidates.append(((new_first, -likeness, distance), old.mean.name, new.mean.name))
    successors: dict[str, str] = {}
    for _rank, old_name, new_name in sorted(candidates):
        if old_name not in successors and new_name not in successors.values():
            successors[old_name] = new_name
    chains = [[name] for name in successors if name not in successors.values()]
    for chain in chains:
        while chain[-1] in successors:
            chain.append(successors[chain[-1]])
    return sorted(chains)


def _may_be_one(old: Sensor, new: Sensor) -> bool:
    booms_deg = {old.mean.boom_deg, new.mean.boom_deg} - {None}
    is_alike = (old.quantity, old.mean.height_m) == (new.quantity, new.mean.height_m)
    return is_alike and len(booms_deg) < 2


def _likeness(old: str, new: str) -> float:
    """A shared last letter counts extra: it is often the boom, as in Spd80mS and WS80S."""
    old, new = plain_name(old), plain_name(new)
    return SequenceMatcher(None, old, new).ratio() + (old[-1:] == new[-1:]) / 2


def _joined_channels(
    reading: Reading, chains: list[list[str]], config: SeriesConfig
) -> list[dict[str, Any]]:
    entries = {entry["column"]: entry for entry in channel_keys(reading)}
    for channel in config.channels:
        entries[channel.column[0]] = channel.model_dump(mode="json", exclude_none=True)
    for first, *others in chains:
        joined = [entries[first], *map(entries.pop, others)]
        for key in ("column", "std", "max"):
            given = [entry.get(key, []) for entry in joined]
            names = [n for value in given for n in ([value] if isinstance(value, str) else value)]
            if names:
                entries[first][key] = list(dict.fromkeys(names))
        if len({entry.get("unit") for entry in joined}) > 1:  # each file's label then holds
            entries[first].pop("unit", None)
    return list(entries.values())


def _warn_if_absent(
    sensor: Sensor, files: list[FileRows], config: SeriesConfig, folder: SiteFolder
) -> None:
    name = sensor.mean.name
    lacking = [file for file in files if name not in file.values]
    if not lacking:
        return
    known = {plain_name(column) for channel in config.channels for column in channel.columns}
    known |= {plain_name(c) for f in files if name in f.values for c in f.layout.table.header}
    alike = (
        column.name
        for column in lacking[0].layout.columns.values()
        if (column.kind, column.statistic) == (sensor.quantity, "mean")
        and column.height_m in (None, sensor.mean.height_m)
        and plain_name(column.name) not in known
    )
    other = max(alike, key=lambda other: _likeness(name, other), default="its other name")
    folder.warn(
        "column-absent",
        _(
            "Column {column} is absent from {count} of the {total} data files, starting "
            "with {file}.",
            column=name,
            count=say.whole(len(lacking)),
            total=say.whole(len(files)),
            file=lacking[0].layout.table.file.name,
        ),
        f"If it has another name there, give its channel both: column: {flow_yaml([name, other])}",
    )
