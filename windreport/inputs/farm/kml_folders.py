"""Which folders of a KML file hold the proposed turbines, existing ones, and receptors."""

from collections.abc import Sequence

from windreport.inputs.config.yaml_file import YamlFile
from windreport.inputs.farm.point_files import PointFile
from windreport.inputs.files.folder import SiteFolder


def keep_receptor_folders(
    file: PointFile, chosen: Sequence[str], folder: SiteFolder, yaml: YamlFile
) -> None:
    """Leave only the receptors in the file."""
