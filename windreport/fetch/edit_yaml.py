"""Sets keys of a site.yaml by editing its text, so that comments and layout stay as they are."""

import codecs
import json
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import YAMLError
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode

from windreport.errors import InputError
from windreport.fetch.store import write_whole
from windreport.inputs.channels.channel_list import flow_yaml
from windreport.inputs.config.yaml_file import YamlFile
from windreport.inputs.files.folder import read_limited
from windreport.inputs.files.text import decode

Keys = tuple[str, ...]
Value = str | list[str] | None


def update_yaml(path: Path, settings: Mapping[Keys, Value]) -> bool:
    """Whether the file changed. A value that is replaced stays as a comment, outside braces."""
    content = read_limited(path)
    file = decode(path, path.name, content)
    mark = codecs.BOM_UTF8 if content.startswith(codecs.BOM_UTF8) else b""
    expected = YamlFile(file).data
    try:
        original = content.removeprefix(mark).decode(file.encoding)
        text = before = original.replace("\r\n", "\n")
        for keys, value in settings.items():
            if value is None or value_at(expected, keys) != value:
                text = _with_value(text, keys, value)
                expected = _with_data(expected, keys, value)
        is_sound = (
            YamlFile(replace(file, text=decode(path, "", text.encode()).text)).data == expected
        )
    except (InputError, YAMLError, UnicodeError):
        is_sound = False
    if not is_sound:
        wanted = "; ".join(
            f"{'.'.join(keys)}: {_inline(value)}" for keys, value in settings.items()
        )
        cause = "The data was fetched, but this file is laid out in a way that can't be edited."
        raise InputError(path, cause, f"Set by hand: {wanted}")
    if text != before:
        newline = "\r\n" if "\r\n" in original else "\n"
        write_whole(path, mark + text.replace("\n", newline).encode(file.encoding))
    return text != before


def value_at(data: Any, keys: Keys) -> Any:
    for key in keys:
        data = data.get(key) if isinstance(data, dict) else None
    return data


def _with_data(data: Any, keys: Keys, value: Value) -> Any:
    if not keys:
        return value
    block = data if isinstance(data, dict) else {}
    return {**block, keys[0]: _with_data(block.get(keys[0]), keys[1:], value)}


def _with_value(text: str, keys: Keys, value: Value) -> str:
    # No-break spaces are read as spaces, and take up as much room.
    block = YAML(typ="safe", pure=True).compose(text.replace("\xa0", " "))
    if not isinstance(block, MappingNode):
        raise YAMLError
    while True:
        entry = next((pair for pair in block.value if pair[0].value == keys[0]), None)
        if not entry or len(keys) == 1 or not isinstance(entry[1], MappingNode):
            break
        block, keys = entry[1], keys[1:]
    if block.flow_style:
        return _in_braces(text, block, entry, keys, value)

    indent = " " * block.value[0][0].start_mark.column
    lines = [f"{indent}{'  ' * depth}{key}:" for depth, key in enumerate(keys)]
    lines[-1] += f" {_inline(value)}"
    rows = text.split("\n")
    if entry is None:
        after = _last_line(*block.value[-1]) + 1
        rows[after:after] = [""] * (not indent) + lines
    elif isinstance(entry[1], ScalarNode) and not entry[1].value:  # a key that was left empty
        row = entry[0].start_mark.line
        _key, sign, comment = rows[row].partition("#")
        rows[row : row + 1] = [lines[0] + f"  {sign}{comment}" * bool(sign), *lines[1:]]
    else:
        first, after = entry[0].start_mark.line, _last_line(*entry) + 1
        old = [f"{indent}# {row.removeprefix(indent)}".rstrip() for row in rows[first:after]]
        rows[first:after] = [*old, *lines]
    return "\n".join(rows)


def _in_braces(
    text: str, block: MappingNode, entry: tuple[Node, Node] | None, keys: Keys, value: Value
) -> str:
    """Written as JSON, which is YAML too, so that a file of JSON stays one."""
    written = f"{json.dumps(keys[0])}: {json.dumps(_with_data(None, keys[1:], value))}"
    if entry:
        return text[: entry[0].start_mark.index] + written + text[entry[1].end_mark.index :]
    if not block.value:
        return f"{text[: block.end_mark.index - 1]}{written}{text[block.end_mark.index - 1 :]}"
    end = block.value[-1][1].end_mark.index
    return f"{text[:end]}, {written}{text[end:]}"


def _last_line(key: Node, node: Node) -> int:
    """Of an entry. The parser's own end of a block lies after the comments that follow it."""
    if isinstance(node, ScalarNode) and not node.value and not node.style:
        return int(key.start_mark.line)
    if isinstance(node, ScalarNode) or node.flow_style:  # type: ignore[attr-defined]
        last = node.end_mark.line - (node.end_mark.column == 0)
    elif isinstance(node, MappingNode):
        last = _last_line(*node.value[-1])
    else:
        last = _last_line(node.value[-1], node.value[-1])
    return int(max(last, key.start_mark.line))  # an alias's node lies earlier in the file


def _inline(value: Value) -> str:
    return "null" if value is None else flow_yaml(value)
