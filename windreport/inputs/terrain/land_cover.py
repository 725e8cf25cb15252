"""Roughness lengths for a raster's values, which are lengths already or classes of land cover.

The default lengths are DTU Wind's, as in windkit's tables. Zero is water.
"""

from collections.abc import Mapping

import numpy as np

from windreport.inputs.files.folder import ErrorAt
from windreport.inputs.terrain.config import MAX_ROUGHNESS_M
from windreport.methods.arrays import Floats
from windreport.model.terrain.maps import LandCoverClass, RoughnessKind

WORLDCOVER_M = {
    10: 1.5,  # trees
    20: 0.3,  # shrubs
    30: 0.03,  # grass
    40: 0.1,  # crops
    50: 0.5,  # built up
    60: 0.005,  # bare
    70: 0.003,  # snow and ice
    80: 0.0,  # water
    90: 0.1,  # wetland
    95: 0.7,  # mangroves
    100: 0.01,  # moss and lichen
}
CORINE_M = {
    111: 1.0, 112: 0.8, 121: 0.7, 122: 0.1, 123: 0.5, 124: 0.01,  # towns and transport
    131: 0.05, 132: 0.05, 133: 0.3, 141: 0.8, 142: 0.2,  # pits, building sites and parks
    211: 0.05, 212: 0.03, 213: 0.03, 221: 0.3, 222: 0.4, 223: 0.4,  # fields and orchards
    231: 0.03, 241: 0.1, 242: 0.15, 243: 0.2, 244: 0.5,  # pasture and mixed farming
    311: 1.0, 312: 1.2, 313: 1.1, 321: 0.03, 322: 0.05, 323: 0.07, 324: 0.4,  # woods and scrub
    331: 0.003, 332: 0.05, 333: 0.03, 334: 0.2, 335: 0.005,  # open ground
    411: 0.05, 412: 0.03, 421: 0.02, 422: 0.005, 423: 0.0,  # wetland
    511: 0.0, 512: 0.0, 521: 0.0, 522: 0.0, 523: 0.0,  # water
}  # fmt: skip
# CORINE's rasters number the same classes from 1 to 44.
_CORINE_NUMBERS = dict(enumerate(CORINE_M, start=1))
_CORINE_NO_DATA = {-128, 0, 48, 49, 50, 128, 255, 990, 995, 999}
_LAST_SHORT_LEGEND_CLASS = 17  # of MODIS, Esri's land cover and others that count from 1


def roughness_lengths_m(
    values: Floats, own_m: Mapping[int, float], error_at: ErrorAt
) -> tuple[Floats, RoughnessKind, tuple[LandCoverClass, ...]]:
    """The lengths, NaN for no data; what the values were; and the classes among them."""
    known = ~np.isnan(values)
    levels, index, counts = np.unique(values[known], return_inverse=True, return_counts=True)
    if (levels != np.round(levels)).any():
        lengths_m = np.where(values < 0, np.nan, values)  # an undeclared mark of no data
        if levels[-1] > MAX_ROUGHNESS_M:
            raise error_at(
                f"Its values, up to {levels[-1]:g}, are neither classes nor roughness lengths.",
                "Name a map of land cover. Resample classes by nearest neighbour only.",
            )
        if own_m:
            raise error_at("The map holds lengths, not classes.", "Remove roughness_classes.")
        return lengths_m, "lengths", ()

    codes = [int(level) for level in levels]
    kind, table_m, own_m = _legend(set(codes), own_m, error_at)
    by_level_m = np.array([own_m.get(code, table_m.get(code, np.nan)) for code in codes])
    lengths_m = np.full(values.shape, np.nan)
    lengths_m[known] = by_level_m[index]
    total = counts[~np.isnan(by_level_m)].sum()
    classes = tuple(
        LandCoverClass(code, float(length_m), float(100 * count / total), code not in own_m)
        for code, length_m, count in zip(codes, by_level_m, counts, strict=True)
        if not np.isnan(length_m)
    )
    return lengths_m, kind, classes


def _legend(
    codes: set[int], own_m: Mapping[int, float], error_at: ErrorAt
) -> tuple[RoughnessKind, Mapping[int, float], Mapping[int, float]]:
    """The kind of map, its default lengths, and the user's by the map's own codes."""
    codes = {code for code in codes if code > 0 or code in own_m}
    numbered_m = {number: CORINE_M[code] for number, code in _CORINE_NUMBERS.items()}
    # With a numbered CORINE map, the user may still give the three-digit codes.
    by_number_m = {n: own_m[code] for n, code in _CORINE_NUMBERS.items() if code in own_m}
    legends: list[tuple[RoughnessKind, Mapping[int, float], Mapping[int, float], set[int]]] = [
        ("worldcover", WORLDCOVER_M, own_m, {255}),
        ("corine", CORINE_M, own_m, _CORINE_NO_DATA),
    ]
    if max(codes - _CORINE_NO_DATA, default=0) > _LAST_SHORT_LEGEND_CLASS:
        legends.append(("corine", numbered_m, {**by_number_m, **own_m}, _CORINE_NO_DATA))
    kind, table_m, given_m, no_data = max(legends, key=lambda each: len(codes & set(each[1])))
    if codes <= set(table_m) | no_data:
        if strangers := sorted(set(own_m) - set(table_m) - no_data - {0} - _aliases(kind)):
            raise error_at(
                f"roughness_classes has {strangers[0]}, which is no class of this map's legend.",
                f"The map holds the classes {_listed(codes)}.",
            )
        return kind, table_m, given_m
    if codes <= set(own_m):
        return "classes", {}, own_m
    # A legend with a class or two added is still that legend. One that merely overlaps is not.
    if codes <= set(table_m) | no_data | set(own_m) and len(codes - set(table_m) - no_data) <= 2:
        return kind, table_m, given_m
    raise error_at(
        "The map's classes are not those of WorldCover or CORINE, and these have no roughness "
        f"length: {_listed(codes - set(own_m))}.",
        "Give each its length in metres in terrain.roughness_classes, such as {1: 0.03, 2: 0.5}.",
    )


def _aliases(kind: RoughnessKind) -> set[int]:
    return set(CORINE_M) if kind == "corine" else set()


def _listed(codes: set[int]) -> str:
    return ", ".join(map(str, sorted(codes)[:50])) + (" and more" if len(codes) > 50 else "")
