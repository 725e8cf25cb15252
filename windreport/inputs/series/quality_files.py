"""Reads the files that a `quality` block names, and applies them to its series."""

from windreport.inputs.config.yaml_file import Key, YamlFile
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.series.correcting import correct_values, shift_times
from windreport.inputs.series.corrections import read_corrections
from windreport.inputs.series.exclusions import read_exclusions
from windreport.inputs.series.loaded import LoadedSeries
from windreport.language import N_
from windreport.model.record.quality import Quality
from windreport.model.record.series import Exclusion, Series


def apply_quality_files(
    loaded: LoadedSeries,
    quality: Quality,
    time_format: str | None,
    folder: SiteFolder,
    yaml: YamlFile,
    key: Key,
) -> tuple[Series, tuple[Exclusion, ...]]:
    """The corrected series, and its exclusions. `key` is where site.yaml holds `quality`."""
    exclusions: tuple[Exclusion, ...] = ()
    if quality.exclusions:
        error_at = yaml.error_at(*key, "exclusions")
        file = folder.read_one(quality.exclusions, N_("exclusions"), error_at)
        exclusions = read_exclusions(file, loaded, time_format, folder)
    if not quality.corrections:
        return loaded.series, exclusions
    error_at = yaml.error_at(*key, "corrections")
    file = folder.read_one(quality.corrections, N_("corrections"), error_at)
    changes = read_corrections(file, loaded, time_format, folder)
    return shift_times(correct_values(loaded.series, changes), exclusions, changes, folder)
