"""One climate from those of several masts."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from windreport.model.climate import WindClimate

_PAUSE_S = 30 * 86_400  # between two masts' records, so that no storm runs on into the next


def joined(climates: Sequence[WindClimate]) -> WindClimate:
    """The states of all, one mast after another, with what they have in common."""

    def of_all(name: str) -> np.ndarray | None:
        parts = [getattr(climate, name) for climate in climates]
        return None if any(part is None for part in parts) else np.concatenate(parts)

    names = ("speed_ms", "hours", "weight", "density_kg_m3", "direction_deg")
    arrays = {name: of_all(name) for name in (*names, "year", "month", "hour", "elapsed_s")}
    if (elapsed_s := arrays["elapsed_s"]) is not None:
        mast = np.repeat(np.arange(len(climates)), [each.speed_ms.size for each in climates])
        arrays["elapsed_s"] = elapsed_s + mast * (elapsed_s.max() + _PAUSE_S)
    return WindClimate(height_m=climates[0].height_m, **arrays)  # type: ignore[arg-type]


def weighted(base: WindClimate, climates: Sequence[WindClimate], shares: np.ndarray) -> WindClimate:
    """Each climate holds for its share of the time. All turbines share the dates of `base`."""
    temperatures_c = [
        np.full(each.speed_ms.size, np.nan) if each.temperature_c is None else each.temperature_c
        for each in climates
    ]
    weights = [
        share * each.weight / each.weight.sum()
        for each, share in zip(climates, shares, strict=True)
    ]
    has_temperature = any(each.temperature_c is not None for each in climates)
    return replace(
        base,
        speed_ms=np.concatenate([each.speed_ms for each in climates]),
        weight=np.concatenate(weights),
        density_kg_m3=np.concatenate([each.density_kg_m3 for each in climates]),
        direction_deg=np.concatenate([each.direction_deg for each in climates]),
        temperature_c=np.concatenate(temperatures_c) if has_temperature else None,
        sector_width_deg=climates[int(shares.argmax())].sector_width_deg,
    )
