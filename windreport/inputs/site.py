"""Loads a site's folder."""

import contextlib
from collections.abc import Iterator
from os import PathLike
from pathlib import Path

from windreport.errors import InputError, raise_together
from windreport.inputs.branding.presentation import read_presentation
from windreport.inputs.config.site_config import SiteConfig, list_settings
from windreport.inputs.config.site_yaml import read_site_yaml
from windreport.inputs.config.yaml_file import YamlFile
from windreport.inputs.farm.layout import read_farm
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.files.sources import read_sources
from windreport.inputs.published.read import read_published
from windreport.inputs.series.masts import read_mast, read_measurements
from windreport.inputs.series.reference import read_reference
from windreport.inputs.terrain.elevations import place_on_terrain
from windreport.inputs.turbines.candidates import library_turbines, read_turbines
from windreport.language import use_language
from windreport.model.record.series import Exclusion, Series
from windreport.model.site import Site


def load_site(path: str | PathLike[str]) -> Site:
    """Read and check the site in this folder. Its files must lie within the folder's parent.

    Raises InputError, whose message names the file, the place and the cure of each error.
    """
    return read_site(SiteFolder(Path(path)))


def read_site(folder: SiteFolder) -> Site:
    yaml = read_site_yaml(folder)
    config = yaml.validate(SiteConfig)
    with use_language(config.language):
        site = read_files(config, folder, yaml)
    _check_roughness(site, yaml)
    return site


def read_files(config: SiteConfig, folder: SiteFolder, yaml: YamlFile) -> Site:
    errors: list[InputError] = []

    @contextlib.contextmanager
    def collect_errors() -> Iterator[None]:
        try:
            yield
        except InputError as error:
            errors.append(error)

    wind, published, reference = config.wind, None, None
    settings = list_settings(config)
    series: Series | None = None
    exclusions: tuple[Exclusion, ...] = ()
    frame, masts = None, []
    with collect_errors():
        turbines = read_turbines(config.turbines, folder, yaml)
        farm, planning = read_farm(config, turbines, folder, yaml)
        terrain, config, farm, planning = place_on_terrain(config, farm, planning, folder, yaml)
        frame = farm.frame if farm else terrain.frame if terrain else None
    with collect_errors():
        if wind.series:
            series, exclusions = read_measurements(
                wind.series, config.quality, config.location, folder, yaml
            )
    for index in range(len(config.masts)):
        with collect_errors():
            masts.append(read_mast(config, index, frame, folder, yaml))
    with collect_errors():
        if wind.frequency_table or wind.statistics:
            published = read_published(wind.frequency_table, wind.statistics, folder, yaml)
    with collect_errors():
        if config.reference:
            reference = read_reference(config.reference, folder, yaml, config.location)
    with collect_errors():
        presentation = read_presentation(config.report, folder, yaml)
    raise_together(errors)
    sources = read_sources(folder)

    default_turbines = not config.turbines
    if farm:
        if default_turbines and all(placed.type_named for placed in farm.proposed):
            turbines, default_turbines = (), False
        # Each type and hub height of the farm is also assessed standing alone.
        turbines = tuple(dict.fromkeys((*turbines, *(turbine for turbine, _ in farm.fleet))))

    return Site(
        config_path=yaml.path,
        name=config.name,
        client=config.client,
        description=config.description,
        synthetic=config.synthetic,
        language=config.language,
        location=config.location,
        report=config.report,
        presentation=presentation,
        series=series,
        published=published,
        quality=config.quality,
        exclusions=exclusions,
        reference=reference,
        analysis=config.analysis,
        turbines=turbines,
        default_turbines=default_turbines,
        library=library_turbines(),
        losses_pct=config.losses_pct,
        uncertainty_pct=config.uncertainty_pct,
        finance=config.finance,
        farm=farm,
        planning=planning,
        thresholds=config.verdict,
        sources=sources,
        files=tuple(folder.files.values()),
        settings=settings,
        warnings=tuple(folder.warnings),
        table_columns=tuple(folder.columns.items()),
        terrain=terrain,
        masts=tuple(masts),
    )


def _check_roughness(site: Site, yaml: YamlFile) -> None:
    roughness_m, lowest_m = site.analysis.shear.roughness_m, site.heights_m[0]
    if roughness_m is not None and roughness_m >= lowest_m:
        raise yaml.error_at("analysis", "shear", "roughness_m")(
            f"The log law doesn't hold at {lowest_m:g} m with this roughness.",
            "Give a roughness length well below every height.",
        )
