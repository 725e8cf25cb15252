"""High-wind hysteresis: after a cut-out, a turbine waits for the wind to fall."""

import numpy as np

from windreport.methods.arrays import Floats, Mask


def waiting_to_restart(
    speed_ms: Floats, cut_out_ms: float, restart_ms: float, after_gap: Mask
) -> Mask:
    """The records at or below cut-out in which the turbine still stands.

    It stops above `cut_out_ms`, and runs again at or below `restart_ms`, or after a gap.
    """
    cut_out = speed_ms > cut_out_ms
    decisive = cut_out | (speed_ms <= restart_ms) | after_gap
    last_decisive = np.maximum.accumulate(np.where(decisive, np.arange(speed_ms.size), 0))
    return np.asarray(cut_out[last_decisive] & ~cut_out)
