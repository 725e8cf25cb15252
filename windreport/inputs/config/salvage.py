"""The valid part of an invalid site.yaml, so that the files it names can be checked too."""

import copy
from typing import Any

from pydantic import ValidationError

from windreport.inputs.config.site_config import SiteConfig

_PLACEHOLDERS = {"name": "Site", "location": {"latitude": 0, "longitude": 0}}
_NEEDS_LOCATION = ("farm", "planning")
_MAX_ERRORS = 100


def valid_settings(data: Any) -> SiteConfig | None:
    """The settings without their invalid keys. None if all are valid, or no wind data is left."""
    if not isinstance(data, dict):
        return None
    data = copy.deepcopy(data)
    for removed in range(_MAX_ERRORS):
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
        if top in _PLACEHOLDERS:
            data[top] = _PLACEHOLDERS[top]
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
