"""Discounted cash flow: present value (NPV), IRR and payback.

Each series starts at year 0, and each amount falls at the end of its year.
"""

import numpy as np

from windreport.methods.arrays import Floats


def discounted(amounts: Floats, rate: float) -> Floats:
    """Each amount's present value, at a discount rate given as a fraction."""
    return np.asarray(amounts / (1 + rate) ** np.arange(amounts.size))


def present_value(amounts: Floats, rate: float) -> float:
    return float(discounted(amounts, rate).sum())


def irr(flows: Floats) -> float | None:
    """Internal rate of return, as a fraction: the highest root if there are several, or None.

    Late losses can give a positive root to flows that lose money overall. That also gives None.
    """
    if not (flows > 0).any():
        return None
    # The present value is a polynomial in 1 + rate.
    roots = np.roots(flows)
    growth = roots.real[(np.abs(roots.imag) < 1e-9) & (roots.real > 0)]
    if not growth.size or (growth.max() > 1 and flows.sum() < 0):
        return None
    return float(growth.max() - 1)


def payback_years(flows: Floats) -> float | None:
    """Simple payback: when the undiscounted balance last turns positive, interpolated in a year."""
    balance = np.cumsum(flows)
    if balance[-1] < 0:
        return None
    last_negative = int(np.flatnonzero(balance < 0)[-1])
    return last_negative - float(balance[last_negative] / flows[last_negative + 1])
