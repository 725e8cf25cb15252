"""The wind at the top measured height, from whatever evidence the site has."""

from dataclasses import dataclass, replace
from functools import lru_cache, partial

from windreport.assessment.record import published_caveats
from windreport.assessment.record.air_density import elevation_caveats
from windreport.assessment.record.measured import Record, assess_record
from windreport.assessment.record.published import (
    density_kg_m3,
    mixture_climate,
    table_climate,
    with_directions,
)
from windreport.assessment.record.summary import has_speed
from windreport.assessment.resource.distribution import MIXTURE_METHOD, assess_distribution
from windreport.assessment.resource.heights import WindProfile
from windreport.assessment.resource.offshore import offshore_caveats
from windreport.assessment.resource.periods import assess_periods
from windreport.assessment.resource.rose import assess_rose, direction_caveats
from windreport.assessment.resource.shear import choose_shear
from windreport.model.caveat import Caveat
from windreport.model.record.published import Period, Published
from windreport.model.record.series import Series
from windreport.model.site import Site
from windreport.model.wind import Air, Distribution, Periods, Rose


@dataclass(frozen=True, eq=False)
class Wind:
    """The climate as measured or published, before any long-term correction."""

    record: Record | None
    distribution: Distribution
    periods: Periods
    rose: Rose
    air: Air
    profile: WindProfile
    warnings: tuple[Caveat, ...]
    stated_period: Period | None = None  # of published figures


def assess_wind(site: Site) -> Wind:
    if site.series:
        return _from_series(site, site.series)
    assert site.published
    return _from_figures(site, site.published)


def _from_series(site: Site, series: Series) -> Wind:
    record = assess_record(site, series)
    climate, valid = record.climate, has_speed(record.mast)
    distribution, fit_warnings = assess_distribution(climate, site.analysis.weibull_method)
    headline = distribution.headline
    rose = assess_rose(climate, site.analysis)
    shear, shear_warnings = choose_shear(site, climate.height_m, headline.weibull, record.mast)
    years = {} if series.typical_year else climate.by_year()
    return Wind(
        record=record,
        distribution=distribution,
        periods=assess_periods(climate, years, headline.method, site.location.latitude),
        rose=rose,
        air=Air(climate.mean_density_kg_m3, record.atmosphere.origin),
        profile=WindProfile(
            climate,
            headline.weibull,
            shear,
            lru_cache(8)(lambda height_m: record.atmosphere.density_kg_m3(height_m)[valid]),
        ),
        warnings=(
            *record.warnings,
            *offshore_caveats(site),
            *shear_warnings,
            *direction_caveats(site, climate, rose),
            *fit_warnings,
        ),
    )


def _from_figures(site: Site, published: Published) -> Wind:
    table, statistics, method = published.table, published.statistics, site.analysis.weibull_method
    climates = {"frequency_table": table_climate(site, table)} if table else {}
    if statistics:
        for name, rows in statistics.tables.items():
            climates[name] = mixture_climate(site, statistics, rows)
    origin, top = next(iter(climates.items()))
    distribution, fit_warnings = assess_distribution(top, method, origin)
    headline = distribution.headline
    shear, shear_warnings = choose_shear(site, top.height_m, headline.weibull)
    profile = WindProfile(top, headline.weibull, shear, partial(density_kg_m3, site))
    climates = {name: profile.adopt(climate) for name, climate in climates.items()}

    by_direction = top if top.sector_width_deg else climates.get("sectors", top)
    if table and by_direction is not top:
        profile = replace(profile, top=with_directions(site, table, by_direction))
    months = climates.get("monthly", top)
    given_years = climates["yearly"].by_year() if "yearly" in climates else {}
    mixed_years = months.by_year()
    years = dict(sorted({**mixed_years, **given_years}.items()))
    periods = assess_periods(months, years, method, site.location.latitude)

    warnings = [*published_caveats.speed_caveats(top), *published_caveats.table_caveats(climates)]
    if not site.analysis.air_density_kg_m3:
        warnings += elevation_caveats(site)
    if statistics:
        warnings += published_caveats.row_caveats(statistics, method, origin)
        warnings += published_caveats.year_caveats(given_years, mixed_years)
        warnings += published_caveats.month_caveats(statistics, origin)
    return Wind(
        record=None,
        distribution=distribution,
        periods=replace(
            periods,
            months_apart=months is not top,
            years_apart=origin != ("yearly" if given_years else "monthly") and bool(years),
        ),
        rose=assess_rose(by_direction, site.analysis),
        air=Air(top.mean_density_kg_m3, "given" if site.analysis.air_density_kg_m3 else "standard"),
        profile=replace(
            profile,
            months=None if months is top else months,
            refit=distribution.mixed and headline.method == MIXTURE_METHOD,
        ),
        warnings=(*warnings, *offshore_caveats(site), *shear_warnings, *fit_warnings),
        stated_period=published.period,
    )
