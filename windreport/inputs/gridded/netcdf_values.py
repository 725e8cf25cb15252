"""Reads one NetCDF variable at a few points, and no more of it."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

from windreport.errors import InputError
from windreport.inputs.files import limits
from windreport.inputs.gridded.grid import Coordinates
from windreport.methods.arrays import Floats

_CHUNKS_AT_ONCE = 1000  # HDF5 keeps some kilobytes for each chunk of one read


@dataclass(frozen=True)
class Points:
    coordinates: list[Coordinates]
    indices: dict[str, list[int]]  # by dimension: each point's index along it
    is_regular: bool = True


def read_points(path: Path, variable: Any, time: Any, points: Points, level: str | None) -> Floats:
    """By time, level and point. The slices of ERA5's `expver` each fill the other's gaps."""
    keys = list(variable.dimensions)
    chunks = variable.chunking()
    per_point = math.prod(
        n for key, n in zip(keys, variable.shape, strict=True) if key not in points.indices
    )
    is_chunked = isinstance(chunks, list)
    if per_point > limits.MAX_CELLS // 4 or (
        is_chunked and math.prod(chunks) * variable.dtype.itemsize > limits.MAX_FILE_BYTES
    ):
        cause = f"Reading {variable.name} at one point would pass the limit of size."
        raise InputError(path, cause, "Keep a shorter period or fewer levels in each file.")
    if is_chunked:
        variable.set_var_chunk_cache(size=0)  # each chunk is read once, so a cache only takes room

    indices = {key: along for key, along in points.indices.items() if key in keys}
    count = len(points.coordinates)
    # One read for all the points where they lie together, as they do but across a grid's seam.
    together = all(max(along) - min(along) < 4 for along in indices.values())
    columns = []
    for group in [range(count)] if together else [range(n, n + 1) for n in range(count)]:
        starts = {key: min(along[n] for n in group) for key, along in indices.items()}
        window = {
            key: slice(starts[key], max(along[n] for n in group) + 1)
            for key, along in indices.items()
        }
        block = _read_window(variable, window, time, chunks if is_chunked else None)
        for number in group:
            position = (
                indices[k][number] - starts[k] if k in indices else slice(None) for k in keys
            )
            columns.append(block[tuple(position)])

    left = [key for key in keys if key not in indices]
    leading = [*time.dimensions, *([level] if level else [])]
    order = [left.index(key) for key in (*leading, *(key for key in left if key not in leading))]
    levels = variable.shape[keys.index(level)] if level else 1
    slices = np.stack(columns, axis=-1).transpose([*order, len(left)])
    slices = slices.reshape(time.size, levels, -1, count)
    values = slices[:, :, 0]
    for index in range(1, slices.shape[2]):
        values = np.where(np.isnan(values), slices[:, :, index], values)
    return values


def _read_window(
    variable: Any, window: dict[str, slice], time: Any, chunks: list[int] | None
) -> Floats:
    variable.set_auto_maskandscale(False)
    index = [window.get(key, slice(None)) for key in variable.dimensions]
    if not chunks or not time.dimensions:
        return _unpack(variable, variable[tuple(index)])
    axis = variable.dimensions.index(time.dimensions[0])
    step, parts = chunks[axis] * _CHUNKS_AT_ONCE, []
    for start in range(0, variable.shape[axis], step):
        index[axis] = slice(start, start + step)
        parts.append(_unpack(variable, variable[tuple(index)]))
    return np.concatenate(parts, axis)


def _unpack(variable: Any, stored: Any) -> Floats:
    """As the library would, except that it takes every valid range to be of the packed values."""
    stated = {name: variable.getncattr(name) for name in variable.ncattrs()}
    numbers = {
        name: np.ravel(value) for name, value in stated.items() if not isinstance(value, str)
    }
    raw = np.asarray(stored)
    fills = [
        *numbers.get("_FillValue", [netCDF4.default_fillvals[raw.dtype.str[1:]]]),
        *numbers.get("missing_value", []),
    ]
    is_missing = np.isin(raw, np.array(fills).astype(raw.dtype))
    if stated.get("_Unsigned") == "true" and raw.dtype.kind == "i":
        raw = raw.astype(f"u{raw.dtype.itemsize}")
    values = raw * float(numbers.get("scale_factor", [1])[0])
    values = values.astype(float) + float(numbers.get("add_offset", [0])[0])
    for name, is_beyond, end in (("valid_min", np.less, 0), ("valid_max", np.greater, -1)):
        if (limit := numbers.get(name, numbers.get("valid_range"))) is not None:
            is_missing |= is_beyond(values if limit.dtype.kind == "f" else raw, limit[end])
    return np.where(is_missing, np.nan, values)


def as_floats(values: Any) -> Floats:
    return np.asarray(np.ma.filled(np.ma.asarray(values, dtype=float), np.nan))
