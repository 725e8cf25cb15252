"""Results for portfolios, with only the fields that the first release wrote."""

TURBINES = [(f"Model {name}", 500 * index) for index, name in enumerate("ABCDEFGHIJKLM", 1)]


def released_results(name, factors_pct, place=(31, -9), turbines=TURBINES, one_seventh_pct=None):
    """A site whose first turbine is its best."""
    entries = [
        {
            "name": model,
            "rated_kw": rated_kw,
            "hub_height_m": 80,
            "gross_capacity_factor_pct": factor_pct / 0.8,
            "net_capacity_factor_pct": factor_pct,
            "one_seventh_net_capacity_factor_pct": one_seventh_pct,
            "gross_mwh": rated_kw * 8.76 * factor_pct / 80,
            "net_mwh": rated_kw * 8.76 * factor_pct / 100,
            "p90_mwh": None,
            "finance": None,
        }
        for (model, rated_kw), factor_pct in zip(turbines, factors_pct, strict=False)
    ]
    mean_ms = 3 + factors_pct[0] / 8
    return {
        "site": {
            "name": name,
            "synthetic": False,
            "latitude": place[0],
            "longitude": place[1],
            "report_date": "2026-03-31",
        },
        "heights": [{"height_m": 50, "mean_ms": mean_ms, "power_density_wm2": 1.1 * mean_ms**3}],
        "power_class": {"class": 3},
        "turbines": entries,
        "verdict": {
            "level": "feasible" if (one_seventh_pct or factors_pct[0]) >= 25 else "marginal",
            "evidence_grade": "C",
            "subject_to_measurement": True,
            "best_turbine": entries[0]["name"],
            "criteria": [{"name": "net_capacity_factor_pct", "threshold": 25}],
        },
    }


def many_results(count):
    """Sites in clusters, which share one of three sets of turbines or have their own."""
    sets = [TURBINES[:7], TURBINES[7:10], TURBINES[10:]]
    return {
        f"site-{index}": released_results(
            f"Site {index}",
            [45 - 30 * index / count - step for step in range(7)],
            (35.6 - index % 5 * 1.7 + index / 300, -5.4 - index % 5 * 1.6),
            sets[index % 4] if index % 4 < 3 else [(f"Own {index}", 2000), TURBINES[0]],
        )
        for index in range(count)
    }
