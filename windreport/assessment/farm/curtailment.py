"""Takes the energy lost to noise modes and flicker stops from a farm's net yield."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from windreport.methods.arrays import Floats
from windreport.model.farm import PERMIT_LOSS_PCT, FarmYield
from windreport.model.settings import Losses


def curtail(
    farm_yield: FarmYield,
    losses: Losses,
    noise_pct: Sequence[float] | None,
    flicker_pct: Sequence[float] | None,
    night_modes: Sequence[str | None],
) -> FarmYield:
    """Each sequence has a value for each proposed turbine. None if it was not worked out.

    The losses take the place of the default curtailment's share for permits, as far as they go.
    So nothing counts twice, and a small curtailment doesn't raise the yield.
    """
    before_mwh = np.array([position.net_mwh for position in farm_yield.places])
    quiet_mwh = before_mwh * (1 - np.array(noise_pct or 0) / 100)
    net_mwh = quiet_mwh * (1 - np.array(flicker_pct or 0) / 100)
    replaced_pct = 0.0
    if "curtailment" not in losses.model_fields_set:
        replaced_pct = min(_loss_pct(before_mwh, net_mwh), PERMIT_LOSS_PCT)
    final_mwh = net_mwh / (1 - replaced_pct / 100)
    places = tuple(
        replace(
            position,
            net_mwh=float(final_mwh[index]),
            night_mode=night_modes[index],
            noise_loss_pct=noise_pct[index] if noise_pct else None,
            flicker_loss_pct=flicker_pct[index] if flicker_pct else None,
        )
        for index, position in enumerate(farm_yield.places)
    )
    return replace(
        farm_yield,
        net_mwh=float(final_mwh.sum()),
        places=places,
        noise_loss_pct=_loss_pct(before_mwh, quiet_mwh) if noise_pct else None,
        flicker_loss_pct=_loss_pct(quiet_mwh, net_mwh) if flicker_pct else None,
        replaced_loss_pct=replaced_pct,
    )


def _loss_pct(before_mwh: Floats, after_mwh: Floats) -> float:
    return float(100 * (1 - after_mwh.sum() / before_mwh.sum())) if before_mwh.any() else 0.0
