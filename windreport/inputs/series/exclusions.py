"""The consultant's list of periods to leave out: Sensor, Start, Stop, Reason."""

import re
from collections.abc import Sequence

from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.files.text import TextFile
from windreport.inputs.series.loaded import LoadedSeries
from windreport.inputs.series.periods import PERIOD_COLUMNS, read_periods, unknown_sensor_cure
from windreport.inputs.tables.column_account import account_for, warn_of_encoding
from windreport.inputs.tables.headings import Heading
from windreport.inputs.tables.small_table import SmallTable
from windreport.inputs.tables.table_shapes import open_table
from windreport.language import _
from windreport.model.record.series import Exclusion

EXCLUSION_COLUMNS = PERIOD_COLUMNS
_CORRECTION = re.compile(r"scale|slope|offset|factor|shift|zone|action")
_HEADER_CURE = "The header must be Sensor,Start,Stop,Reason."


def has_periods(table: SmallTable) -> bool:
    return table.has("Sensor", "Start", "Stop")


def open_exclusions(file: TextFile, folder: SiteFolder) -> SmallTable:
    table = open_table(file, EXCLUSION_COLUMNS, has_periods)
    for key in ("Sensor", "Start", "Stop"):
        table.require(key, _HEADER_CURE)
    cure = (
        "Every period in the file is left out of the record. To correct one instead, put it in "
        "the file of quality.corrections."
    )
    account_for(table, folder, _column_concern, cure)
    warn_of_encoding(table, "Reason", folder)
    return table


def _column_concern(heading: Heading, cells: Sequence[str]) -> bool | None:
    return True if _CORRECTION.search(heading.words) else None


def read_exclusions(
    file: TextFile, loaded: LoadedSeries, time_format: str | None, folder: SiteFolder
) -> tuple[Exclusion, ...]:
    periods = list(read_periods(open_exclusions(file, folder), loaded, time_format))
    exclusions = []
    for period in periods:
        if period.channels is None:
            folder.warn(
                "unknown-sensor",
                _(
                    "Line {line} of {file} excludes '{sensor}', which is no column of the data, "
                    "so it removed nothing.",
                    line=period.line,
                    file=file.name,
                    sensor=period.sensor,
                ),
                unknown_sensor_cure(period.sensor, loaded),
                serious=True,
            )
        channels = period.channels or {}
        if all(records is period.in_period for records in channels.values()):
            exclusions.append(Exclusion(frozenset(channels), period.in_period, period.reason))
        else:
            exclusions += [
                Exclusion(frozenset({name}), records, period.reason)
                for name, records in channels.items()
            ]
    if periods and not any(period.in_period.any() for period in periods):
        folder.warn(
            "exclusions-unused",
            _(
                "No period in {file} falls within the record, so it excluded nothing.",
                file=file.name,
            ),
            "Check its dates.",
        )
    return tuple(exclusions)
