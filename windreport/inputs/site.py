"""Loads a site's folder."""

from os import PathLike
from pathlib import Path

from windreport.errors import InputError, raise_together
from windreport.inputs.config import UNSUPPORTED, SiteConfig, list_settings
from windreport.inputs.exclusions import read_exclusions
from windreport.inputs.folder import SiteFolder
from windreport.inputs.series import read_series
from windreport.inputs.turbines import read_turbines
from windreport.inputs.yaml_file import YamlFile
from windreport.model.site import Exclusion, Site

CONFIG_NAME = "site.yaml"


def load_site(path: str | PathLike[str]) -> Site:
    """Read and check the site in this folder. Its files must lie within the folder's parent.

    Raises InputError, whose message names the file, the place and the cure.
    """
    folder = SiteFolder(Path(path))
    yaml = _read_yaml(folder)
    config = yaml.validate(SiteConfig)

    turbines = read_turbines(config.turbines, folder, yaml)
    loaded = read_series(config.wind.series, folder, yaml)
    exclusions: tuple[Exclusion, ...] = ()
    if config.quality.exclusions:
        blame = yaml.blame("quality", "exclusions")
        file = folder.read_one(config.quality.exclusions, "exclusions", blame)
        exclusions = read_exclusions(file, loaded, config.wind.series.timestamp.format, folder)

    site = Site(
        config_path=yaml.path,
        name=config.name,
        client=config.client,
        description=config.description,
        synthetic=config.synthetic,
        location=config.location,
        report=config.report,
        series=loaded.series,
        automatic_checks=config.quality.automatic,
        exclusions=exclusions,
        analysis=config.analysis,
        turbines=turbines,
        default_turbines=not config.turbines,
        losses_pct=config.losses_pct,
        thresholds=config.verdict,
        files=tuple(folder.files.values()),
        settings=list_settings(config),
        warnings=tuple(folder.warnings),
    )
    _check_roughness(site, yaml)
    return site


def _read_yaml(folder: SiteFolder) -> YamlFile:
    path = folder.path / CONFIG_NAME
    if not path.is_file():
        misnamed = [entry.name for entry in folder.path.glob("[Ss]ite.*")]
        raise InputError(
            path,
            "The file is missing.",
            f"Rename {misnamed[0]} to {CONFIG_NAME}."
            if misnamed
            else "Write one, or start the folder's name with _ if it is not a site.",
        )
    file = folder.read_one(CONFIG_NAME, "settings", lambda *fault: InputError(path, *fault))
    if file.guessed_encoding:
        folder.warn(
            "encoding-assumed",
            f"{CONFIG_NAME} is not in UTF-8 and was read as Western European text, so accented "
            "letters in names may be wrong.",
            "Save it as UTF-8.",
        )
    yaml = YamlFile(file)
    raise_together(
        [
            yaml.blame(*key)(f"This version of windreport can't {task}.", "Remove the key.")
            for key, task in UNSUPPORTED.items()
            if yaml.has(*key)
        ]
    )
    return yaml


def _check_roughness(site: Site, yaml: YamlFile) -> None:
    roughness_m, lowest_m = site.analysis.shear.roughness_m, site.heights_m[0]
    if roughness_m is not None and roughness_m >= lowest_m:
        raise yaml.blame("analysis", "shear", "roughness_m")(
            f"The log law doesn't hold at {lowest_m:g} m with this roughness.",
            "Give a roughness length well below every height.",
        )
