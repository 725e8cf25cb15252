"""WAsP's observed wind climate (.tab): a table of frequencies by speed and sector.

Line 1 is a title. Line 2 holds latitude, longitude and height. Line 3 holds the number of
sectors, a factor for the speeds and an offset for the directions. Line 4 holds each sector's
frequency, unless the cells are counts. Each later line is a bin's upper edge, then its cells.
"""

import re
from dataclasses import dataclass

import numpy as np

from windreport.errors import InputError
from windreport.inputs.files.text import TextFile
from windreport.methods.arrays import Floats

_EXPORT_AGAIN = "Correct the line, or export the table again."
_MAX_SECTORS = 360
_MAX_LINES = 2000


@dataclass(frozen=True, eq=False)
class WaspTab:
    """Sector `i` is centred on `offset_deg + i × 360 / n`."""

    title: str
    height_m: float
    latitude: float | None  # None where the file gives zeros or projected coordinates
    longitude: float | None
    edges_ms: Floats  # from 0, so one more than there are bins
    offset_deg: float
    sector_shares: Floats  # they sum to 1
    bin_shares: Floats  # [bin, sector]; each sector's sum to 1, or to 0 where it is empty

    @property
    def mean_ms(self) -> float:
        centres_ms = (self.edges_ms[:-1] + self.edges_ms[1:]) / 2
        return float(centres_ms @ self.bin_shares @ self.sector_shares)


def is_wasp_tab(file: TextFile) -> bool:
    """Whether the first lines have a .tab's shape. The rest may still be faulty."""
    rows = [row for _, row in _numbered_rows(file.text[:20_000])[:3]]
    if len(rows) < 3 or len(rows[0]) not in (3, 4) or len(rows[1]) not in (3, 4):
        return False
    sectors = rows[1][0]
    numeric = all(np.isfinite(row).all() for row in rows)
    return numeric and sectors >= 1 and len(rows[2]) in (sectors, sectors + 1)


def read_wasp_tab(file: TextFile) -> WaspTab:
    def input_error(cause: str, line: int | None, cure: str = _EXPORT_AGAIN) -> InputError:
        return InputError(file.path, cause, cure, line=line)

    if not is_wasp_tab(file) or file.text.count("\n") > _MAX_LINES:
        raise input_error("This is not laid out as a WAsP .tab file.", None, "Export it again.")
    (place_line, place), (scale_line, scale), *rows = _numbered_rows(file.text)
    latitude, longitude, height_m = place[:3]
    sectors, factor, offset_deg = int(scale[0]), scale[1], scale[2]
    if not 1 <= height_m <= 500:
        raise input_error(f"A height of {height_m:g} m is not possible.", place_line)
    if sectors > _MAX_SECTORS or not 0 < factor <= 10 or abs(offset_deg) > 360:
        raise input_error(
            "The sectors, speed factor or direction offset are not possible.", scale_line
        )
    for index, (line, row) in enumerate(rows):
        if index and len(row) != sectors + 1:
            raise input_error(f"This line has {len(row)} numbers, not {sectors + 1}.", line)
        if not all(0 <= number < 1e12 for number in row):
            raise input_error("This line holds text or a negative number.", line)
    sector_line, sector_frequencies = rows.pop(0) if len(rows[0][1]) == sectors else (None, None)
    if len(rows) < 2:
        raise input_error("The table has under two speed bins.", None, "Export it again.")

    cells = np.array([row for _, row in rows])
    edges_ms, counts = np.r_[0, cells[:, 0] * factor], cells[:, 1:]
    if edges_ms[1] == 0 and not counts[0].any():  # some programs write the first lower edge too
        edges_ms, counts, rows = edges_ms[1:], counts[1:], rows[1:]
    for step in np.flatnonzero(np.diff(edges_ms) <= 0):
        raise input_error("The upper edges of the bins must rise from above zero.", rows[step][0])
    totals = counts.sum(axis=0)
    weights = totals if sector_frequencies is None else np.array(sector_frequencies)
    if not weights.any():
        raise input_error("Every frequency is zero.", sector_line)
    if weights[totals == 0].sum() > 0.001 * weights.sum():
        raise input_error("A sector has a frequency but no speeds.", sector_line)
    _require_complete_sums(file, totals, sector_frequencies, sector_line)
    weights = np.where(totals > 0, weights, 0)
    located = abs(latitude) <= 90 and abs(longitude) <= 180 and bool(latitude or longitude)
    return WaspTab(
        title=file.text.partition("\n")[0].strip(),
        height_m=height_m,
        latitude=latitude if located else None,
        longitude=longitude if located else None,
        edges_ms=edges_ms,
        offset_deg=offset_deg,
        sector_shares=weights / weights.sum(),
        bin_shares=counts / np.where(totals > 0, totals, 1),
    )


def _require_complete_sums(
    file: TextFile, totals: Floats, sector_frequencies: list[float] | None, line: int | None
) -> None:
    """Scaling to one would hide lost rows or a slipped digit."""
    if sector_frequencies is None:
        if totals.size > 1 and np.all(np.abs(totals / 1000 - 1) < 0.01):
            raise InputError(
                file.path,
                "The cells are per mille of each sector, but the sectors' frequencies are missing.",
                "Restore line 4, or export the table again.",
            )
        return
    agree = np.allclose(
        np.array(sector_frequencies) / sum(sector_frequencies),
        totals / totals.sum(),
        rtol=0,
        atol=0.001,
    )
    if agree and np.ptp(totals) > 0.03 * totals.max():
        return  # counts, which bear out the sectors' frequencies
    if not any(abs(sum(sector_frequencies) / whole - 1) < 0.03 for whole in (1, 100, 1000)):
        raise InputError(
            file.path,
            f"The sectors sum to {sum(sector_frequencies):g} %, not 100.",
            _EXPORT_AGAIN,
            line=line,
        )
    filled_totals = totals[totals > 0]
    if not any(np.all(np.abs(filled_totals / whole - 1) < 0.03) for whole in (1, 100, 1000)):
        worst = filled_totals[np.abs(filled_totals - 1000).argmax()]
        raise InputError(
            file.path,
            f"One sector's cells sum to {worst:g} per mille, not 1000.",
            "Check for lost rows, or export the table again.",
        )


def _numbered_rows(text: str) -> list[tuple[int, list[float]]]:
    """The numbers of each line after the title. A word is NaN."""
    lines = list(enumerate(text.replace('"', "").split("\n"), 1))[1:]
    rows = [(number, [_number(word) for word in _words(line)]) for number, line in lines]
    rows = [(number, row) for number, row in rows if row]
    titles = next((index for index, (_, row) in enumerate(rows[:8]) if np.isfinite(row).all()), 0)
    return rows[titles:]


def _words(line: str) -> list[str]:
    commas_separate = "." in line or ", " in line or not re.search(r"[\s;]", line.strip())
    return (line.replace(",", " ") if commas_separate else line).replace(";", " ").split()


def _number(word: str) -> float:
    try:
        return float(word.replace(",", "."))
    except ValueError:
        return np.nan
