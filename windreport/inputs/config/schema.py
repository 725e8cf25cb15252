"""The JSON Schema of site.yaml, with which an editor completes and checks its keys."""

import json
from typing import Any

from windreport.inputs.config.site_config import SiteConfig


def site_schema() -> str:
    schema = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **_as_yaml_is_read(SiteConfig.model_json_schema()),
        "title": "windreport site.yaml",
    }
    return json.dumps(schema, indent=1, ensure_ascii=False) + "\n"


def _as_yaml_is_read(node: Any) -> Any:
    """A name may look like a number, a block may be left empty, and pydantic's titles are noise."""
    if isinstance(node, list):
        return [_as_yaml_is_read(item) for item in node]
    if not isinstance(node, dict):
        return node
    relaxed = {
        key: _as_yaml_is_read(value)
        for key, value in node.items()
        if not (key == "title" and isinstance(value, str))
    }
    if relaxed.get("type") == "string" and "enum" not in relaxed:
        relaxed["type"] = ["string", "number"]
    elif relaxed.get("type") == "object" and "required" not in relaxed:
        relaxed["type"] = ["object", "null"]
    return relaxed
