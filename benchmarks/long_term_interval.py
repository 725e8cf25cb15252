"""How often the stated interval of the long-term mean holds, on a mast with a reference.

    python benchmarks/long_term_interval.py SITE_FOLDER

Corrects from every window of 6, 9 and 12 calendar months, and compares each answer with that
from the whole record. Prints the table of docs/long-term.md.
"""

import sys
from dataclasses import dataclass, replace
from math import sqrt

import numpy as np

import windreport
from windreport.assessment.energy.uncertainty_p90 import USUAL_VARIABILITY_PCT, uncorrected_pct
from windreport.assessment.long_term.correlation import correlate, find_pairs, period_starts
from windreport.assessment.record.reference import clean_reference, describe_reference, pair
from windreport.assessment.resource.wind import assess_wind
from windreport.methods.energy.exceedance import z_score

WINDOW_MONTHS = (6, 9, 12)
Z_90 = z_score(95)


@dataclass(frozen=True)
class Trial:
    months: int
    corrected: bool
    error_pct: float
    stated_pct: float
    unshared_pct: float  # the stated deviation, less the part that the whole record shares


def run_trials(folder: str) -> list[Trial]:
    site = windreport.load_site(folder)
    record = assess_wind(site).record
    if not site.reference or not record:
        raise SystemExit("The site needs a series and a reference.")
    settings, clean = site.reference.settings, clean_reference(site, site.reference.series)
    yearly_pct = describe_reference(site.reference, clean).variability_pct or USUAL_VARIABILITY_PCT
    pairing = pair(record, clean, settings.shift_hours)
    full_fit = correlate(find_pairs(pairing, settings.sectors), settings)
    if not full_fit:
        raise SystemExit("The site and its reference don't overlap.")
    month = period_starts(pairing.site, "month").astype("datetime64[M]")
    first, last = (np.datetime64(full_fit.dates[index], "M") for index in (0, -1))

    trials = []
    for months in WINDOW_MONTHS:
        length = np.timedelta64(months, "M")
        for start in np.arange(first, last + np.timedelta64(2, "M") - length):
            window = pairing.site.where((month >= start) & (month < start + length))
            fit = correlate(find_pairs(replace(pairing, site=window), settings.sectors), settings)
            if not fit:
                continue
            error_pct = 100 * (fit.predicted_mean_ms / full_fit.predicted_mean_ms - 1)
            unshared_pct = sqrt(max(fit.uncertainty_pct**2 - full_fit.uncertainty_pct**2, 0))
            trials.append(Trial(months, True, error_pct, fit.uncertainty_pct, unshared_pct))
            mean_ms = float(np.average(window.speed_ms, weights=window.hours))
            stated_pct = uncorrected_pct(yearly_pct, window.hours.sum() / 8766, months)
            error_pct = 100 * (mean_ms / full_fit.predicted_mean_ms - 1)
            trials.append(Trial(months, False, error_pct, stated_pct, stated_pct))
    return trials


def table(trials: list[Trial]) -> str:
    lines = [
        "| Window | Corrected | Windows | Stated σ, % | RMS error, % | Worst, % | Within 1 σ "
        "| Within 90 % | Within 90 %, strict |",
        "|---" * 9 + "|",
    ]
    for corrected in (True, False):
        for months in WINDOW_MONTHS:
            group = [
                trial for trial in trials if (trial.months, trial.corrected) == (months, corrected)
            ]
            if not group:
                continue
            error, stated, unshared = np.abs(
                [(trial.error_pct, trial.stated_pct, trial.unshared_pct) for trial in group]
            ).T
            cells = (
                *(f"{months} months", "yes" if corrected else "no", len(group)),
                *(f"{pct:.1f}" for pct in (stated.mean(), sqrt(np.mean(error**2)), error.max())),
                *(np.sum(error <= bound) for bound in (stated, Z_90 * stated, Z_90 * unshared)),
            )
            lines.append(f"| {' | '.join(map(str, cells))} |")
    return "\n".join(lines)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    print(table(run_trials(sys.argv[1])))
