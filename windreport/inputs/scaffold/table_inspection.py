"""What a curve, a file of points or another small table holds, for `inspect`."""

from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from windreport.inputs.farm.layout_columns import (
    layout_columns,
    layout_concern,
    settle_turbine_column,
)
from windreport.inputs.farm.point_files import read_points
from windreport.inputs.farm.receptor_columns import receptor_columns, receptor_concern
from windreport.inputs.files.folder import SiteFolder, read_limited
from windreport.inputs.published.frequency_table import read_bins
from windreport.inputs.published.statistics_tables import read_months, read_sectors, read_years
from windreport.inputs.scaffold.loose_files import Hints, LooseFile
from windreport.inputs.series.exclusions import open_exclusions
from windreport.inputs.tables.column_account import account_for
from windreport.inputs.turbines.curve_file import read_curve
from windreport.inputs.turbines.library import find_model

Facts = dict[str, Any]


def describe_table(file: LooseFile, hints: Hints) -> Facts:
    folder = SiteFolder(Path())  # only to gather warnings and columns
    name, describe = _KINDS[file.kind]
    facts = describe(file, hints, folder)
    return {
        "format": name,
        **facts,
        "columns": [asdict(use) for uses in folder.columns.values() for use in uses],
        "notes": [f"{caveat.message} {caveat.cure}" for caveat in folder.warnings],
    }


def _turbine(file: LooseFile, hints: Hints, folder: SiteFolder) -> Facts:
    curve = read_curve(file.texts[0], folder)
    return {
        "rows": curve.speed_ms.size,
        "turbine": {
            "name": curve.name,
            "rated_kw": float(curve.power_kw.max()),
            "rotor_diameter_m": curve.rotor_diameter_m,
            "hub_height_m": curve.hub_height_m,
            "cut_out_ms": curve.cut_out_ms,
            "has_thrust": curve.thrust_coefficient is not None,
        },
    }


def _in_library(name: str) -> bool:
    return find_model(name) is not None


def _points(file: LooseFile, hints: Hints, folder: SiteFolder) -> Facts:
    is_layout = file.kind == "layout"
    wanted = layout_columns(_in_library) if is_layout else receptor_columns(with_noise=True)
    points = read_points(file.path, file.path.name, read_limited(file.path), wanted)
    if is_layout:
        settle_turbine_column(points, _in_library)
    account_for(points.table, folder, layout_concern(points) if is_layout else receptor_concern)
    return {"rows": len(points.points)}


def _statistics(file: LooseFile, hints: Hints, folder: SiteFolder) -> Facts:
    arguments = file.texts[0], hints.height_m, folder
    if file.kind == "sectors":
        rows = read_sectors(*arguments)[0]
    else:
        rows = (read_months if file.kind == "monthly" else read_years)(*arguments)
    return {"rows": len(rows), "statistics": list(map(asdict, rows))}


def _frequencies(file: LooseFile, hints: Hints, folder: SiteFolder) -> Facts:
    return {"rows": read_bins(file.texts[0], folder)[1].size}


def _exclusions(file: LooseFile, hints: Hints, folder: SiteFolder) -> Facts:
    return {"rows": len(open_exclusions(file.texts[0], folder).lines)}


_KINDS: dict[str, tuple[str, Callable[[LooseFile, Hints, SiteFolder], Facts]]] = {
    "wtg": ("WAsP turbine (.wtg)", _turbine),
    "pow": ("WindPower curve (.pow)", _turbine),
    "curve": ("power curve", _turbine),
    "layout": ("layout", _points),
    "receptors": ("receptors", _points),
    "monthly": ("statistics by month", _statistics),
    "yearly": ("statistics by year", _statistics),
    "sectors": ("statistics by sector", _statistics),
    "frequencies": ("frequency table", _frequencies),
    "exclusions": ("exclusions", _exclusions),
}
