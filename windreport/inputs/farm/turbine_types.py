"""The turbine that a layout's cell names: an entry of `turbines`, or a library model."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from windreport.inputs.config.site_config import TurbineConfig
from windreport.inputs.detect.vocabulary import words_of
from windreport.inputs.farm.layout_columns import numbers_in, sizes_of
from windreport.inputs.files.folder import ErrorAt, SiteFolder
from windreport.inputs.turbines.candidates import read_turbine
from windreport.inputs.turbines.library import LibraryTurbine, find_model
from windreport.language import _
from windreport.language import wording as say
from windreport.model.turbine import Turbine

_MEGAWATTS = re.compile(r"(.*\d)[ /_-]{1,3}(\d{1,2}(?:[.,]\d{1,2})?) ?(?:MW)?", re.IGNORECASE)
_TIP_CLEARANCE_M = 20


@lru_cache(maxsize=1024)
def _library_model(text: str) -> LibraryTurbine | None:
    """Makers write V112-3.45 MW for the library's V112/3450."""
    if match := _MEGAWATTS.fullmatch(text[:100]):
        kilowatts = round(1000 * float(match[2].replace(",", ".")))
        return find_model(text) or find_model(f"{match[1]}/{kilowatts}")
    return find_model(text)


def _key(text: str) -> str:
    model = _library_model(text)
    return model.model if model else words_of(text[:100]).replace(" ", "") or text


def _name_at(name: str, hub_m: float) -> str:
    return _("{turbine} at {height}", turbine=name, height=say.height(hub_m))


@dataclass
class TurbineTypes:
    """Gives one object for each type and hub height."""

    entries: Sequence[Turbine]
    configs: Sequence[TurbineConfig]  # of the entries; none for the default turbines
    folder: SiteFolder
    error_at: ErrorAt
    _models: dict[str, Turbine] = field(default_factory=dict)
    _towers: dict[tuple[str, float], Turbine] = field(default_factory=dict)

    def is_known(self, text: str) -> bool:
        return bool(text and (self._entries_named(text) or _library_model(text)))

    def find(self, text: str, hub_m: float | None) -> Turbine | None:
        """Of entries that share a model, the one with this hub height. None if it is unknown."""
        matches = self._entries_named(text)
        if not matches and (model := _library_model(text)):
            return self._from_library(model, hub_m)
        matches = matches or self._entry_described(text)
        return min(matches, key=lambda entry: entry.hub_height_m != hub_m, default=None)

    def is_entry(self, turbine: Turbine) -> bool:
        return bool(self.configs) and turbine in self.entries

    def at_height(self, turbine: Turbine, hub_m: float) -> Turbine:
        if hub_m == turbine.hub_height_m:
            return turbine
        # Entries that share a model already have their height in their name.
        name = _name_at(turbine.name.removesuffix(_name_at("", turbine.hub_height_m)), hub_m)
        moved = replace(turbine, name=name, hub_height_m=hub_m)
        moved = next((entry for entry in self.entries if entry.name == name), moved)
        return self._towers.setdefault((turbine.name, hub_m), moved)

    def _entries_named(self, text: str) -> list[Turbine]:
        entries = self.entries if self.configs else ()
        names = [
            (entry, _key(name))
            for entry, config in zip(entries, self.configs, strict=True)
            for name in (entry.name, config.name, config.model)
            if name
        ]
        exact = [entry for entry in entries if entry.name.casefold() == text.casefold()]
        return exact or [entry for entry, key in names if key == _key(text)]

    def _entry_described(self, text: str) -> list[Turbine]:
        """The only entry of which the text is a short or a long name, as V112 is of V112/3450."""
        words, numbers = set(words_of(text[:100]).split()), numbers_in(text)
        matches = [
            entry
            for entry in (self.entries if self.configs else ())
            if (words and words <= set(words_of(entry.name).split()) and not text.isdigit())
            or (entry.rotor_diameter_m in numbers and sizes_of(entry).issuperset(numbers))
        ]
        return matches if len(matches) == 1 else []

    def _from_library(self, model: LibraryTurbine, hub_m: float | None) -> Turbine:
        """With no hub height, it takes its tower that is nearest to the first entry's."""
        if model.model not in self._models:
            usual_m, lowest_m = self.entries[0].hub_height_m, model.rotor_diameter_m / 2
            if hub_m is None or hub_m <= lowest_m:
                towers_m = [height_m for height_m in model.hub_heights_m if height_m > lowest_m]
                towers_m = towers_m or [max(usual_m, lowest_m + _TIP_CLEARANCE_M)]
                hub_m = min(towers_m, key=lambda height_m: abs(height_m - usual_m))
            config = TurbineConfig(model=model.model, hub_height_m=hub_m)
            turbine = read_turbine(config, self.folder, self.error_at)
            # A default turbine of this model may stand on another tower.
            namesake = next((entry for entry in self.entries if entry.name == turbine.name), None)
            self._models[model.model] = namesake or turbine
        return self._models[model.model]
