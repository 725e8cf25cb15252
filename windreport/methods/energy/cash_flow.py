"""What yearly amounts are worth. Each series starts at year 0, and each falls at a year's end."""

import numpy as np

from windreport.methods.arrays import Floats


def discounted(amounts: Floats, rate: float) -> Floats:
    """Each amount's worth in year 0, at a rate given as a fraction."""
    return np.asarray(amounts / (1 + rate) ** np.arange(amounts.size))


def present_value(amounts: Floats, rate: float) -> float:
    return float(discounted(amounts, rate).sum())


def irr(flows: Floats) -> float | None:
    """The highest rate at which the flows are worth nothing, or None where there is none.

    Late losses can give a positive rate to flows that lose money overall. That is no return.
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
    """When the undiscounted flows have repaid year 0 for good, taking each year's as even."""
    balance = np.cumsum(flows)
    if balance[-1] < 0:
        return None
    owing = int(np.flatnonzero(balance < 0)[-1])
    return owing - float(balance[owing] / flows[owing + 1])
