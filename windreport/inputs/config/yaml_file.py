"""Reads YAML into a validated model, and ties every error to its line and key."""

import re
import warnings
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar, cast, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails
from ruamel.yaml import YAML
from ruamel.yaml.nodes import MappingNode, Node, SequenceNode
from ruamel.yaml.reader import ReaderError

from windreport.errors import InputError, did_you_mean, raise_together
from windreport.inputs.files.folder import ErrorAt
from windreport.inputs.files.text import TextFile

Key = tuple[str | int, ...]
Model = TypeVar("Model", bound=BaseModel)

_MAX_CHARACTERS = 200_000
_MAX_DEPTH = 20
_MAX_VALUES = 50_000  # aliases can multiply a short file
# Text pasted from a web page or a word processor has no-break spaces for indents and after keys.
_PASTED_SPACES = re.compile(r"^[ \xa0]*(?:-[ \xa0]+)?|(?<=\w:)\xa0+", re.MULTILINE)
_CONTROLS = re.compile(r"[\0-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_UNPRINTABLE = "This holds a character that can't be printed."

_EXPECTED = {
    "float": ("a number", "Write it with a decimal point and no unit."),
    "finite": ("a finite number", "Write it with a decimal point and no unit."),
    "int": ("a whole number", "Write it in digits, with no unit."),
    "bool": ("true or false", "Write one of the two."),
    "string": ("text", "Put it in quotation marks."),
    "tuple": ("a list", "Write it in square brackets, or one item a line after '- '."),
    "model": ("a block of keys", "Write it as {key: value, ...}, or indent the keys under it."),
    "dict": ("a block of keys", "Write it as {key: value, ...}, or indent the keys under it."),
    "date": ("a date", "Write it as 2026-03-31."),
}
_BOUNDS = {"ge": "at least", "gt": "above", "le": "at most", "lt": "below"}


@dataclass(frozen=True)
class _KeyLocation:
    """Makes the error for one key. SiteFolder asks it where a path starts from."""

    path: Path
    line: int | None
    key: Key
    in_defaults: bool

    def __call__(self, cause: str, cure: str) -> InputError:
        return InputError(self.path, cause, cure, line=self.line, key=dotted(self.key))


class YamlFile:
    """Every value stays text until its model converts it, so `007` or `no` can be a name."""

    def __init__(self, file: TextFile, *, is_defaults: bool = False) -> None:
        self.path = file.path
        self._is_defaults = is_defaults
        self._places: dict[Key, _KeyLocation] = {}
        self._nulls: set[Key] = set()  # written as null or ~, not merely left empty
        if len(file.text) > _MAX_CHARACTERS:
            raise InputError(
                self.path,
                f"The file is over the limit of {_MAX_CHARACTERS:,} characters.",
                "Move tables and long text to files of their own.",
            )
        self._text = _PASTED_SPACES.sub(lambda match: match[0].replace("\xa0", " "), file.text)
        self._rows = self._text.split("\n")
        root = self._parse()
        self.data = (self._to_python(root, ()) if root else None) or {}
        if not isinstance(self.data, dict):
            raise InputError(self.path, "This is not a block of keys.", "Write 'key: value' lines.")

    def inherit(self, defaults: "YamlFile") -> None:
        """Take from the defaults each key that this file doesn't set. A list is one value."""
        self._inherit(self.data, defaults.data, (), defaults._places)

    def has(self, *key: str | int) -> bool:
        return key in self._places

    def is_inherited(self, *key: str | int) -> bool:
        return self._place(key).in_defaults

    def error_at(self, *key: str | int) -> ErrorAt:
        return self._place(key)

    def validate(self, model: type[Model]) -> Model:
        try:
            return model.model_validate(self.data)
        except ValidationError as failure:
            details = failure.errors()
        places = [detail["loc"] for detail in details]
        raise_together(
            [
                self._place(detail["loc"])(*_explain(detail, model))
                for detail in details
                # Pydantic also calls a list too short when its items have failed.
                if not any(
                    place[: len(detail["loc"])] == detail["loc"] != place for place in places
                )
            ]
        )
        raise AssertionError("a failed validation has at least one error")

    def _inherit(
        self,
        block: dict[str, Any],
        shared: dict[str, Any],
        key: Key,
        places: dict[Key, _KeyLocation],
    ) -> None:
        for name, value in shared.items():
            child_key = (*key, name)
            if isinstance(block.get(name), dict) and isinstance(value, dict):
                self._inherit(block[name], value, child_key, places)
            elif block.get(name) is None and child_key not in self._nulls:
                block[name] = value
                self._places |= {
                    k: place for k, place in places.items() if k[: len(child_key)] == child_key
                }

    def _place(self, key: Key) -> _KeyLocation:
        for length in range(len(key), 0, -1):
            if place := self._places.get(key[:length]):
                return replace(place, key=key)
        return _KeyLocation(self.path, None, key, self._is_defaults)

    def _record_location(self, key: Key, node: Node) -> None:
        place = _KeyLocation(self.path, node.start_mark.line + 1, key, self._is_defaults)
        self._places[key] = place

    def _parse(self) -> Node | None:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # such as of an anchor that is used again
                roots = list(YAML(typ="safe", pure=True).compose_all(self._text))
        except RecursionError:
            raise self._too_complex_error() from None
        except Exception as error:  # a bad escape or directive is no YAMLError
            raise self._syntax_error(error) from None
        first, *others = [root for root in roots if root.value != ""] or [None]
        if others:
            raise InputError(
                self.path,
                "A second document starts here.",
                "Remove the line of three dashes above it.",
                line=others[0].start_mark.line + 1,
            )
        return cast(Node | None, first)

    def _too_complex_error(self) -> InputError:
        return InputError(
            self.path,
            "The file nests or repeats too much.",
            f"Keep it within {_MAX_DEPTH} levels and {_MAX_VALUES:,} values, aliases included.",
        )

    def _syntax_error(self, error: Exception) -> InputError:
        if isinstance(error, ReaderError):
            line = self._text.count("\n", 0, error.position) + 1
            return InputError(self.path, _UNPRINTABLE, "Type the line again.", line=line)
        problem = getattr(error, "problem", None) or "it can't be parsed"
        mark, opened = getattr(error, "problem_mark", None), getattr(error, "context_mark", None)
        since = f", in the part that starts on line {opened.line + 1}" if opened else ""
        return InputError(
            self.path,
            f"This is not valid YAML: {problem}{since}.",
            "Write a path with / in place of \\."
            if "escape" in problem
            else "Indent with spaces, close every bracket, and put quotation marks around text "
            "that holds ': ' or starts with *, % or #.",
            line=mark.line + 1 if mark else None,
        )

    def _to_python(self, node: Node, key: Key) -> Any:
        if len(key) > _MAX_DEPTH or len(self._places) > _MAX_VALUES:
            raise self._too_complex_error()
        if key and key not in self._places:
            self._record_location(key, node)
        if isinstance(node, SequenceNode):
            return [self._to_python(item, (*key, index)) for index, item in enumerate(node.value)]
        if isinstance(node, MappingNode):
            return self._mapping(node, key)
        if not str(node.tag).endswith(":null"):
            # JSON, which is YAML too, writes a rare character as a pair of escapes.
            text = node.value.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")
            if _CONTROLS.search(text):
                raise self._place(key)(_UNPRINTABLE, "Write a path with /, and text without \\.")
            return text
        if node.value:
            self._nulls.add(key)
        return None

    def _mapping(self, node: MappingNode, key: Key) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        for name_node, value_node in node.value:
            name = name_node.value if isinstance(name_node.value, str) else "?"
            name = _CONTROLS.sub("?", name)
            self._record_location((*key, name), name_node)
            if name in mapping:
                raise self._place((*key, name))("This key is given twice.", "Keep one of them.")
            mapping[name] = self._to_python(value_node, (*key, name))
            if name == "colour" and mapping[name] is None:
                mapping[name] = self._bare_colour(name_node)
        merged = mapping.get("<<")
        blocks: list[Any] = merged if isinstance(merged, list) else [merged]
        if all(isinstance(block, dict) for block in blocks):
            del mapping["<<"]
            for block in blocks:
                mapping = {**block, **mapping}
        return mapping

    def _bare_colour(self, name_node: Node) -> str | None:
        """To YAML, `colour: #c0392b` is a key and a comment. Nobody means that."""
        row = self._rows[min(name_node.start_mark.line, len(self._rows) - 1)]
        match = re.search(r"colour:\s+(#\w+)", row)
        return match[1] if match else None


def dotted(key: Key) -> str:
    """('turbines', 0, 'name') is turbines[1].name: people count from one."""
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in key)
    return "".join(parts).removeprefix(".")


def _explain(detail: ErrorDetails, model: type[BaseModel]) -> tuple[str, str]:
    kind, given, context = detail["type"], detail["input"], detail.get("ctx", {})
    shown = f"'{given}'" if isinstance(given, str) else "This"
    if kind == "missing":
        return "This key is required.", f"Add '{detail['loc'][-1]}:' with its value."
    if kind == "extra_forbidden" and str(detail["loc"][-1]).isdigit():
        return "A comma splits this number.", "Write it with a decimal point, and no comma."
    if kind == "extra_forbidden":
        parent, name = detail["loc"][:-1], str(detail["loc"][-1])
        known = _keys_at(model, parent)
        homes = [key for key in known if name in _keys_at(model, (*parent, key))]
        hint = f"Indent it under '{homes[0]}'. " if len(homes) == 1 else did_you_mean(name, known)
        return "This key is unknown.", f"{hint}The keys here are: {', '.join(known)}."
    if kind == "value_error":
        cause, _, cure = str(context["error"]).partition(". ")
        return f"{cause}.", cure
    if kind == "literal_error":
        hint = did_you_mean(str(given), context["expected"].split("'")[1::2])
        return f"{shown} is not allowed.", f"{hint}Use {context['expected']}."
    for bound, words in _BOUNDS.items():
        if bound in context:
            return f"{given} is out of range.", f"It must be {words} {context[bound]:g}."
    if kind.endswith("too_short"):
        return "This is empty.", "Give it a value."
    if kind.endswith("too_long"):
        return "This is too long.", f"Shorten it to {context['max_length']} or fewer."
    expected, cure = _EXPECTED.get(kind.split("_")[0], ("valid", f"{detail['msg']}."))
    return f"{shown} is not {expected}.", cure


def _keys_at(model: type[BaseModel], key: Key) -> list[str]:
    for part in key:
        if isinstance(part, str) and part in model.model_fields:
            model = _model_within(model.model_fields[part].annotation) or model
    return list(model.model_fields)


def _model_within(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_within, get_args(annotation))), None)
