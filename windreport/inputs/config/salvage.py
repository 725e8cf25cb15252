"""What is left of a faulty site.yaml, so that the files that it names can be checked as well."""

import copy
from typing import Any

from pydantic import ValidationError

from windreport.inputs.config.site_config import SiteConfig

_STAND_INS = {"name": "Site", "location": {"latitude": 0, "longitude": 0}}
_NEEDS_LOCATION = ("farm", "planning")
_MAX_FAULTS = 100


def salvage(data: Any) -> SiteConfig | None:
    """The settings without their faulty keys. None if none was faulty, or no wind data is left."""
    if not isinstance(data, dict):
        return None
    data = copy.deepcopy(data)
    for removed in range(_MAX_FAULTS):
        try:
            config = SiteConfig.model_validate(data)
            return config if removed else None
        except ValidationError as failure:
            detail = failure.errors()[0]
        top, *below = detail["loc"] or ("wind",)
        if detail["type"] == "extra_forbidden" and _remove(data, [top, *below]):
            continue
        if top == "wind":
            return None
        data.pop(top, None)
        if top in _STAND_INS:
            data[top] = _STAND_INS[top]
        if top in ("location", "turbines", "farm"):
            data = {key: value for key, value in data.items() if key not in _NEEDS_LOCATION}
    return None


def _remove(block: Any, key: list[str | int]) -> bool:
    try:
        for part in key[:-1]:
            block = block[part]
        del block[key[-1]]
    except (LookupError, TypeError):
        return False
    return True
