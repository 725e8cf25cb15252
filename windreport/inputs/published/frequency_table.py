"""A frequency table: from_ms, to_ms, frequency_pct; or a WAsP table, which has sectors too."""

import re

import numpy as np

from windreport.inputs.detect.formats.wasp_tab import is_wasp_tab, read_wasp_tab
from windreport.inputs.files.folder import ErrorAt, SiteFolder
from windreport.inputs.files.text import TextFile
from windreport.inputs.published.figures_table import FREQUENCY, FiguresTable
from windreport.inputs.tables.column_account import account_for
from windreport.inputs.tables.headings import Field
from windreport.inputs.tables.small_table import SmallTable
from windreport.inputs.tables.table_shapes import count_named
from windreport.language import N_, _
from windreport.language import wording as say
from windreport.methods.arrays import Floats
from windreport.model.record.published import FrequencyTable

_SPEED = r"(?:wind speed|speed|ws|v|bin|vitesse|class)"
_EDGE = rf"(?:{_SPEED} ?)?(?:{{}})(?: (?:{_SPEED}|edge|limit|bound))*"
BIN_COLUMNS = (
    Field(
        "from_ms",
        N_("Lower edge of the bin"),
        ("from",),
        (_EDGE.format("from|lower|low|min|start|de|von|desde|da"),),
        ("speed",),
    ),
    Field(
        "to_ms",
        N_("Upper edge of the bin"),
        ("to",),
        (_EDGE.format("to|upper|high|max|end|a|bis|hasta"),),
        ("speed",),
    ),
    FREQUENCY,
)
_MAX_SPEED_MS = 100.0
_PRINTED_GAP_MS = 0.1 + 1e-9  # as between 0 to 0.9 and 1 to 1.9
_OPEN_END = re.compile(r"\+?(inf|∞)?", re.IGNORECASE)
_MAX_OPEN_SHARE = 0.01
_MAX_BIN_WIDTH_MS = 2.0
_MIN_SECTORS = 4


def read_frequency_table(
    file: TextFile,
    height_m: float | None,
    source: str | None,
    folder: SiteFolder,
    error_at: ErrorAt,
) -> FrequencyTable:
    """`error_at` is for the height."""
    # Three columns of numbers can have the shape of a WAsP table's first lines.
    if is_wasp_tab(file) and count_named(file, BIN_COLUMNS) < 2:
        return _read_wasp(file, height_m, source, folder, error_at)
    edges_ms, shares = read_bins(file, folder)
    if height_m is None:
        raise error_at(f"{file.name} does not say at what height it holds.", "Give height_m.")
    return FrequencyTable(height_m, edges_ms, shares[np.newaxis], None, source)


def has_bins(table: SmallTable) -> bool:
    return table.has("from_ms", "to_ms", "frequency_pct")


def _read_wasp(
    file: TextFile,
    height_m: float | None,
    source: str | None,
    folder: SiteFolder,
    error_at: ErrorAt,
) -> FrequencyTable:
    tab = read_wasp_tab(file)
    stated_m = tab.height_m if 1 <= tab.height_m <= 500 else None
    if not (used_m := height_m or stated_m):
        raise error_at(f"{file.name} gives a height of {tab.height_m:g} m.", "Give height_m.")
    if stated_m and used_m != stated_m:
        message = _(
            "The frequency table states a height of {own}, but is taken to apply at {used}.",
            own=say.height(stated_m),
            used=say.height(used_m),
        )
        cure = "Remove wind.frequency_table.height_m, unless the file is wrong."
        folder.warn("table-height", message, cure, serious=True)
    shares = (tab.bin_shares * tab.sector_shares).T
    count = tab.sector_shares.size
    centres_deg = (tab.offset_deg + np.arange(count) * 360 / count) % 360
    if count < _MIN_SECTORS:
        return FrequencyTable(used_m, tab.edges_ms, shares.sum(axis=0, keepdims=True), None, source)
    return FrequencyTable(used_m, tab.edges_ms, shares / shares.sum(), centres_deg, source)


def read_bins(file: TextFile, folder: SiteFolder) -> tuple[Floats, Floats]:
    table = FiguresTable(file, BIN_COLUMNS, has_bins, "from_ms,to_ms,frequency_pct")
    source = table.source
    table.keep(list(~source.cells[list(source.positions.values())].duplicated()))
    tops = ["" if _OPEN_END.fullmatch(to) else to for to in table.texts("to_ms")]
    source.cells[source.positions["to_ms"]] = tops
    source.share_speed_unit()
    account_for(source, folder)
    lows_ms = table.numbers("from_ms", 0, _MAX_SPEED_MS)
    highs_ms = table.numbers("to_ms", 0, _MAX_SPEED_MS, required=False)
    order = np.lexsort((highs_ms, lows_ms))
    lows_ms, highs_ms, lines = lows_ms[order], highs_ms[order], np.array(table.lines)[order]
    if lows_ms.size < 3:
        raise table.error("The table has under three bins.", "Give the whole table.")
    is_open = bool(np.isnan(highs_ms[-1]))
    if is_open:
        highs_ms[-1] = 2 * lows_ms[-1] - lows_ms[-2]
    for index in np.flatnonzero(~(highs_ms > lows_ms) & (highs_ms + lows_ms != 0)).tolist():
        raise table.error(
            f"The bin from {lows_ms[index]:g} m/s does not end above its start.",
            "Give to_ms. Only the last bin may be open, and only calms go from 0 to 0.",
            int(lines[index]),
        )
    gaps_ms = lows_ms[1:] - highs_ms[:-1]
    for index in np.flatnonzero(gaps_ms < -1e-9).tolist():
        raise table.error(
            f"This bin starts at {lows_ms[index + 1]:g} m/s, inside the one that ends at "
            f"{highs_ms[index]:g} m/s.",
            "Let each bin start where the last one ends.",
            int(lines[index + 1]),
        )
    shares = table.frequencies(folder)[order]
    if np.count_nonzero(shares) < 2:
        raise table.error("All the time lies in one bin.", "Give the whole table.")
    wide = gaps_ms > _PRINTED_GAP_MS
    if wide.sum() > gaps_ms.size / 2:
        index = int(np.argmax(wide))
        raise table.error(
            f"No bin holds the speeds from {highs_ms[index]:g} to {lows_ms[index + 1]:g} m/s, "
            "and most bins are as far apart.",
            "Let each bin start where the last one ends.",
            int(lines[index + 1]),
        )
    if is_open and shares[-1] > _MAX_OPEN_SHARE:
        _warn_open(folder, file.name, lows_ms[-1], highs_ms[-1], float(shares[-1]))
    _check_widths(folder, file.name, highs_ms - lows_ms, shares)

    # A bin that is left out had no wind: the sum of the frequencies has shown that.
    edges_ms, filled = ([0.0], [0.0]) if lows_ms[0] > 0 else ([], [])
    for index, share in enumerate(shares.tolist()):
        edges_ms.append(lows_ms[index])
        filled.append(share)
        if index < wide.size and (wide[index] or (highs_ms[index] == 0 < lows_ms[index + 1])):
            edges_ms.append(highs_ms[index])
            filled.append(0.0)
    return np.array([*edges_ms, highs_ms[-1]]), np.array(filled)


def _warn_open(folder: SiteFolder, name: str, low_ms: float, high_ms: float, share: float) -> None:
    message = _(
        "The last bin of {file} has no upper limit, and holds {share} of the time. It is taken to "
        "run from {low} to {high} m/s, which understates the power in the wind.",
        file=name,
        share=say.percent(100 * share),
        low=say.plain(low_ms),
        high=say.plain(high_ms),
    )
    folder.warn("open-bin", message, "Give the bins of the higher speeds.", serious=share > 0.05)


def _check_widths(folder: SiteFolder, name: str, widths_ms: Floats, shares: Floats) -> None:
    share = float(shares[widths_ms > _MAX_BIN_WIDTH_MS + 1e-9].sum())
    if share > _MAX_OPEN_SHARE:
        message = _(
            "In {file}, {share} of the time lies in bins over 2 m/s wide. Each is taken at its "
            "middle, so the power in the wind and the yields are rough, and likely too high.",
            file=name,
            share=say.percent(100 * share),
        )
        folder.warn("wide-bins", message, "Give bins of 1 m/s.", serious=share > 0.2)
