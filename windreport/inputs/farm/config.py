"""The farm block of site.yaml."""

from windreport.inputs.farm.background import BackgroundConfig
from windreport.inputs.series.config import Texts
from windreport.model.farm import WakeSettings
from windreport.model.settings import Block, Text


class FarmConfig(Block):
    crs: Text | None = None
    layout: Text
    proposed_folders: Texts = ()
    existing_folders: Texts = ()
    wake: WakeSettings = WakeSettings()
    background: BackgroundConfig | None = None
