"""A turbine's sound power by wind speed: a table of overall levels, octaves or third octaves."""

import re

import numpy as np

from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.files.text import TextFile
from windreport.inputs.tables.column_account import account_for
from windreport.inputs.tables.headings import Field, Heading, read_heading, within
from windreport.inputs.tables.numbers import parse_numbers
from windreport.inputs.tables.small_table import SmallTable
from windreport.inputs.tables.table_shapes import open_table
from windreport.inputs.turbines.curve_columns import CURVE_COLUMNS, MAX_VALUES, SPEED
from windreport.language import N_, _
from windreport.language import wording as say
from windreport.methods.arrays import Floats
from windreport.methods.farm.noise import OCTAVES_HZ, total_db
from windreport.methods.resource.shear import log_law_ratio
from windreport.model.turbine import SOUND_POWER_RANGE_DBA, SoundPower

_TOTAL = "sound_power_dba"
_TOTAL_NAMES = (
    r"(?:.* )?(?:l ?w ?a?d?|swl|pwl|sound power|schallleistung\w*|puissance acoustique"
    r"|potencia (?:acustica|sonora))(?: .*)?|total|overall|sum|summe|gesamt|global"
)
_FREQUENCY = re.compile(r"(?i)(?<![\d.,])(\d+(?:[.,]\d+)?)[ _]?(k)?[ _]?(?:hz)?(?![a-z\d])")
# With the bands in rows, their heading also starts the row of speeds.
_CORNER = r"(?:octave|bands?|freq\w*|hz)\b.*"
_SPEED_HEADING = re.compile(r"(\d{1,2}(?:[.,]\d+)?) ?(?:m/s)?")
# IEC 61400-11 refers speeds to 10 m over this roughness.
_STANDARDISED = re.compile(r"(?i)(?<![\d.,])10(?![\d.,])|standardi[sz]")
_STANDARD_HEIGHT_M, _STANDARD_ROUGHNESS_M = 10, 0.05
_TOTAL_TOLERANCE_DB = 1
_HEADER_CURE = (
    "The header is like speed_ms,sound_power_dba or speed_ms,63,125,250,500,1000,2000,4000,8000."
)


def _third_octave(heading: Heading) -> int | None:
    """The band that a heading names, counted in thirds of an octave from 63 Hz."""
    match = _FREQUENCY.search(heading.name)
    frequency_hz = float(match[1].replace(",", ".")) * (1000 if match[2] else 1) if match else 0
    if frequency_hz < 6:
        return None
    band = 10 * np.log10(frequency_hz) - 18
    return round(band) if abs(band - round(band)) < 0.1 else None


def _octave_field(octave: int) -> Field:
    def is_band(heading: Heading) -> bool:
        return _third_octave(heading) == 3 * octave

    return Field(str(OCTAVES_HZ[octave]), N_("Octave band"), (is_band,), (), ("level",))


_OCTAVES = tuple(map(_octave_field, range(len(OCTAVES_HZ))))
_COLUMNS = (
    Field(
        SPEED,
        N_("Wind speed"),
        (),
        (*CURVE_COLUMNS[0].guesses, r"(?:[uv]|ws) ?(?:10(?: ?m)?|s|hh?)|.*wind speed.*", _CORNER),
        ("speed",),
        lambda cells, heading: (
            not re.fullmatch(_CORNER, heading.words) or within(0, MAX_VALUES[SPEED])(cells, heading)
        ),
    ),
    *_OCTAVES,
    Field(
        _TOTAL,
        N_("Sound power"),
        (),
        (_TOTAL_NAMES, lambda heading: heading.measures("level") and not _third_octave(heading)),
        ("level",),
    ),
)


def _has_octaves(table: SmallTable) -> bool:
    return table.has(*(octave.key for octave in _OCTAVES))


def _is_complete(table: SmallTable) -> bool:
    return table.has(SPEED) and (table.has(_TOTAL) or _has_octaves(table))


def read_sound_power(file: TextFile, folder: SiteFolder, hub_height_m: float) -> SoundPower:
    table = open_table(file, _COLUMNS, _is_complete, may_be_transposed=True)
    if not table.has(SPEED):
        table = _with_bands_in_columns(table)
    table.require(SPEED, _HEADER_CURE)
    if any(table.has(octave.key) for octave in _OCTAVES):
        for octave in _OCTAVES:
            table.require(octave.key, "Give all eight octave bands, or only the overall level.")
        bands = _band_positions(table)
    else:
        table.require(_TOTAL, _HEADER_CURE)
        bands = [[table.positions[_TOTAL]]]
    # Data sheets leave the levels blank where the turbine stands still.
    levels = table.cells[[position for band in bands for position in band]]
    table.cells = table.cells[~levels.isin(["", "-", "–"]).all(axis=1)]
    if table.cells.empty:
        raise table.error("No levels follow the header.", "Replace the file with a complete copy.")
    speed_ms = _hub_speeds_ms(table, hub_height_m)
    levels_dba = np.column_stack(
        [
            [total_db(row) for row in np.column_stack([_numbers(table, p) for p in band])]
            for band in bands
        ]
    )
    totals_dba = np.array([total_db(row) for row in levels_dba])
    lowest_dba, highest_dba = SOUND_POWER_RANGE_DBA
    if not lowest_dba <= totals_dba.max() <= highest_dba:
        raise table.error(
            f"{totals_dba.max():.0f} dB(A) is not a possible sound power for a turbine.",
            "Give the data sheet's LWA, which is near 105, and not a level at a distance.",
            table.lines[totals_dba.argmax()],
        )
    if len(bands) > 1 and table.has(_TOTAL):
        _compare_with_total(table, totals_dba, folder)
    account_for(table, folder, cure="A file holds one mode.")
    order = np.argsort(speed_ms)
    return SoundPower(
        tuple(map(tuple, levels_dba[order].tolist())), tuple(speed_ms[order].tolist())
    )


def _with_bands_in_columns(table: SmallTable) -> SmallTable:
    """Turn a table whose first column is of frequencies, and whose other headings are speeds."""
    speeds = [_SPEED_HEADING.fullmatch(heading.name) for heading in table.headings[1:]]
    if not (speeds and all(speeds)):
        return table
    cells = table.cells.iloc[:, 1:].T
    cells.columns = list(range(1, cells.shape[1] + 1))
    cells.insert(0, 0, [speed[1] for speed in speeds if speed])
    cells.index += 1
    headings = [read_heading(name) for name in (SPEED, *table.cells[0])]
    turned = SmallTable(table.file, _COLUMNS, headings, cells, transposed=True)
    return turned if _has_octaves(turned) else table


def _band_positions(table: SmallTable) -> list[list[int]]:
    """The columns that add up to each octave: one, or three third octaves."""
    bands = [[table.positions[octave.key]] for octave in _OCTAVES]
    thirds = {_third_octave(table.headings[position]): position for position in table.unused}
    if not any(third is not None and third % 3 and 0 < third < 21 for third in thirds):
        return bands
    for octave, band in enumerate(bands):
        for third in (3 * octave - 1, 3 * octave + 1):
            if third not in thirds:
                raise table.error(
                    f"A third-octave band beside {OCTAVES_HZ[octave]} Hz is missing.",
                    "Give every third octave from 50 Hz to 10 kHz, or the eight octaves.",
                )
            band.append(thirds[third])
            table.fields = (*table.fields, Field(f"third {third}", N_("Octave band"), ()))
            table.take(f"third {third}", thirds[third])
    return bands


def _numbers(table: SmallTable, position: int) -> Floats:
    values = parse_numbers(table.cells[position])[0]
    for row in np.flatnonzero(~(np.abs(values) < 200)):
        raise table.error(
            f"'{table.cells[position].iloc[row]}' is not a possible {table.label(position)}.",
            "Give one number in each cell, with no unit.",
            table.lines[row],
        )
    return values


def _hub_speeds_ms(table: SmallTable, hub_height_m: float) -> Floats:
    speed_ms = _numbers(table, table.positions[SPEED]) * table.scale(SPEED)
    for row, speed in enumerate(speed_ms):
        if not 0 <= speed <= MAX_VALUES[SPEED] or speed in speed_ms[:row]:
            raise table.error(
                f"{speed:g} m/s is given twice, or is not a possible speed.",
                "Keep one row for each speed, and give each mode its own file.",
                table.lines[row],
            )
    if not _STANDARDISED.search(table.heading(SPEED).name):
        return speed_ms
    table.reasons[table.positions[SPEED]] = _("Wind speed at 10 m, moved to hub height")
    return speed_ms * log_law_ratio(_STANDARD_ROUGHNESS_M, _STANDARD_HEIGHT_M, hub_height_m)


def _compare_with_total(table: SmallTable, sums_dba: Floats, folder: SiteFolder) -> None:
    stated_dba = parse_numbers(table.cells[table.positions[_TOTAL]])[0]
    for row in np.flatnonzero(np.abs(sums_dba - stated_dba) > _TOTAL_TOLERANCE_DB)[:1]:
        folder.warn(
            "octaves-differ-from-total",
            _(
                "In {file}, octave bands add up to {sum} dB(A) where the overall level is "
                "{total} dB(A). The bands are used.",
                file=table.file.name,
                sum=say.tenths(sums_dba[row]),
                total=say.tenths(stated_dba[row]),
            ),
            "Check that the bands are A-weighted.",
            serious=True,
        )
