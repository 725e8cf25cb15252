"""Lines of equal value in a field that fades away from a farm."""

from collections.abc import Callable, Sequence

import numpy as np

from windreport.methods.arrays import Floats

Field = Callable[[Floats], Floats]  # the value at each row of east and north

_SEARCH_CELLS = 48
_LEAST_CELLS, _MOST_CELLS = 110, 260


def trace_contours(
    field: Field, sources_m: Floats, reach_m: float, levels: Sequence[float], cell_m: float
) -> list[tuple[Floats, ...]]:
    """The closed rings of each level, as rows of east and north. Higher values lie to the left.

    The field must be under every level beyond `reach_m` from the sources. A coarse pass finds
    the part that matters, and a pass on cells of about `cell_m` traces it.
    """
    from contourpy import contour_generator

    low_m, high_m = sources_m.min(axis=0) - reach_m, sources_m.max(axis=0) + reach_m
    step_m = float((high_m - low_m).max()) / _SEARCH_CELLS
    points_m = _grid(low_m, high_m, step_m).reshape(-1, 2)
    within_m = np.vstack([sources_m, points_m[field(points_m) >= min(levels)]])
    low_m, high_m = within_m.min(axis=0) - 2 * step_m, within_m.max(axis=0) + 2 * step_m

    span_m = float((high_m - low_m).max())
    grid_m = _grid(low_m, high_m, span_m / np.clip(span_m / cell_m, _LEAST_CELLS, _MOST_CELLS))
    values = field(grid_m.reshape(-1, 2)).reshape(grid_m.shape[:2])
    for rim in (values[0], values[-1], values[:, 0], values[:, -1]):
        np.minimum(rim, min(levels) - 1e-6, out=rim)  # so that every ring closes
    tracer = contour_generator(grid_m[..., 0], grid_m[..., 1], values, line_type="Separate")
    return [tuple(np.asarray(ring) for ring in tracer.lines(level)) for level in levels]


def _grid(low_m: Floats, high_m: Floats, step_m: float) -> Floats:
    axes = [np.arange(low, high + step_m, step_m) for low, high in zip(low_m, high_m, strict=True)]
    return np.stack(np.meshgrid(*axes), axis=-1)
