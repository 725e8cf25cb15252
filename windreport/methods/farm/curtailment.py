"""Curtailment that keeps planning limits: quieter modes for noise, and stops for shadow flicker."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from windreport.methods.arrays import Floats, Ints, Mask
from windreport.methods.farm.sun import MINUTES_PER_YEAR

# The solver lets a constraint slip by a millionth. This margin is 0.00004 dB.
_SOLVER_MARGIN = 1e-5
# A count of nodes gives the same plan on any machine. The time only bounds the largest farms.
_MAX_NODES = 3000
_MAX_SECONDS = 120


@dataclass(frozen=True)
class ModeChoice:
    options: tuple[int, ...]  # for each turbine
    gap_pct: float  # the share of its cost that a better choice could save, at most


def cheapest_modes(
    sound: Sequence[Floats], costs: Sequence[Floats], headroom: Floats
) -> ModeChoice:
    """One option for each turbine, at the least total cost that keeps within every headroom.

    A turbine's `sound` is the energy, 10^(L/10), that each option (a row) brings to each receptor
    (a column). Its last option must be silent. Energies add, so this is an integer linear
    programme: the multiple-choice, multidimensional knapsack problem.
    """
    from scipy.optimize import Bounds, LinearConstraint, milp

    cheapest = tuple(int(np.argmin(cost)) for cost in costs)
    if np.all(sum(rows[k] for rows, k in zip(sound, cheapest, strict=True)) <= headroom):
        return ModeChoice(cheapest, 0.0)
    at_risk = sum(rows.max(axis=0) for rows in sound) > headroom
    shares = (np.vstack(sound)[:, at_risk] / np.maximum(headroom[at_risk], 1e-30)).T
    counts = [len(cost) for cost in costs]
    belongs_to = np.repeat(np.eye(len(counts)), counts, axis=1)
    cost = np.concatenate(costs)
    solution = milp(
        1000 * cost / cost.max(),
        integrality=np.ones(cost.size, np.int64),
        bounds=Bounds(0, (shares <= 1).all(axis=0).astype(float)),
        constraints=[
            LinearConstraint(belongs_to, 1, 1),
            LinearConstraint(np.minimum(shares, 2), ub=1 - _SOLVER_MARGIN),
        ],
        # With presolve, HiGHS sometimes prints to standard output.
        options={
            "presolve": False,
            "mip_rel_gap": 1e-6,
            "node_limit": _MAX_NODES,
            "time_limit": _MAX_SECONDS,
        },
    )
    if solution.x is None:
        return ModeChoice(tuple(count - 1 for count in counts), 100.0)
    parts = np.split(solution.x, np.cumsum(counts)[:-1])
    gap_pct = 0.0 if solution.success else 100 * float(solution.mip_gap or 0)
    return ModeChoice(tuple(int(np.argmax(part)) for part in parts), gap_pct)


@dataclass(frozen=True, eq=False)
class Shading:
    """The minutes of the year in which each rotor shades a receptor, and how many are allowed."""

    minutes_by_rotor: Mapping[int, Ints]
    per_day: int
    per_year: int


def flicker_stops(
    shadings: Sequence[Shading], power_kw: Mapping[int, Floats], period: Ints, day: Ints
) -> dict[int, Ints]:
    """The minutes of the year in which each rotor must stand still.

    Only the rotors of `power_kw` can be stopped. It holds their mean output in each period, and
    `period` and `day` are those of each minute of the year. Where other rotors break a limit by
    themselves, every minute that these would add is cleared.

    The choice is greedy: daily limits first, the most shaded receptor first, and the minutes that
    cost least for each receptor that they help. It keeps the limits, but is no proven optimum.
    """
    over = [shading for shading in shadings if _is_over(shading, day)]
    over.sort(key=lambda shading: -sum(m.size for m in shading.minutes_by_rotor.values()))
    helped = {rotor: np.zeros(MINUTES_PER_YEAR, np.uint8) for rotor in power_kw if over}
    for shading in over:
        for rotor in shading.minutes_by_rotor.keys() & helped:
            minutes = shading.minutes_by_rotor[rotor]
            helped[rotor][minutes] = np.minimum(helped[rotor][minutes], 254) + 1
    stopped = {rotor: np.zeros(MINUTES_PER_YEAR, bool) for rotor in helped}

    for daily in (True, False):
        for shading in over:
            turning = {
                rotor: minutes[~stopped[rotor][minutes]] if rotor in stopped else minutes
                for rotor, minutes in shading.minutes_by_rotor.items()
            }
            shaded = any_rotor(turning)
            cost = np.zeros(shaded.size)
            for rotor, minutes in turning.items():
                cost[np.searchsorted(shaded, minutes)] += (
                    power_kw[rotor][period[minutes]] / helped[rotor][minutes]
                    if rotor in stopped
                    else np.inf
                )
            if daily:
                cleared = _cheapest_each_day(cost, day[shaded], shading.per_day)
            else:
                cleared = _cheapest_spells(cost, shaded, shading.per_year)
            for rotor in turning.keys() & stopped:
                minutes = turning[rotor]
                stopped[rotor][minutes[cleared[np.searchsorted(shaded, minutes)]]] = True
    return {rotor: np.flatnonzero(mask) for rotor, mask in stopped.items() if mask.any()}


def any_rotor(minutes_by_rotor: Mapping[int, Ints]) -> Ints:
    """The minutes in order, each once however many rotors shade it."""
    return np.unique(np.concatenate([np.empty(0, np.int64), *minutes_by_rotor.values()]))


def _is_over(shading: Shading, day: Ints) -> bool:
    shaded = any_rotor(shading.minutes_by_rotor)
    longest = int(np.bincount(day[shaded], minlength=1).max())
    return shaded.size > shading.per_year or longest > shading.per_day


def _cheapest_each_day(cost: Floats, day: Ints, allowed: int) -> Mask:
    """All but the dearest `allowed` minutes of each day. Equal ones go in one stretch."""
    order = np.lexsort((-cost, day))
    rank = np.empty(cost.size, np.int64)
    rank[order] = np.arange(cost.size) - np.searchsorted(day[order], day[order])
    return np.asarray((rank >= allowed) & np.isfinite(cost))


def _cheapest_spells(cost: Floats, minutes: Ints, allowed: int) -> Mask:
    """Whole spells go by their mean cost, so that a turbine is not stopped for odd minutes."""
    can_clear = np.flatnonzero(np.isfinite(cost))
    spell = np.cumsum(np.diff(minutes[can_clear], prepend=-2) > 1) - 1
    mean_cost = np.bincount(spell, cost[can_clear]) / np.bincount(spell)
    order = can_clear[np.argsort(mean_cost[spell].round(6), kind="stable")]
    cleared = np.zeros(cost.size, bool)
    cleared[order[: max(cost.size - allowed, 0)]] = True
    return cleared
