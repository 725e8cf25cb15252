"""Reads YAML into a validated model, and ties every fault to its line and key."""

from functools import partial
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails
from ruamel.yaml import YAML
from ruamel.yaml.error import YAMLError
from ruamel.yaml.nodes import MappingNode, Node, SequenceNode

from windreport.errors import InputError, did_you_mean, raise_together
from windreport.inputs.folder import Blame
from windreport.inputs.text import TextFile

Key = tuple[str | int, ...]
Model = TypeVar("Model", bound=BaseModel)

_MAX_DEPTH = 20
_MAX_VALUES = 50_000  # aliases can multiply a short file

_EXPECTED = {
    "float": ("a number", "Write it with a decimal point and no unit."),
    "finite": ("a finite number", "Write it with a decimal point and no unit."),
    "int": ("a whole number", "Write it in digits, with no unit."),
    "bool": ("true or false", "Write one of the two."),
    "string": ("text", "Put it in quotation marks."),
    "tuple": ("a list", "Write it in square brackets, or one item a line after '- '."),
    "model": ("a block of keys", "Write it as {key: value, ...}, or indent the keys under it."),
    "date": ("a date", "Write it as 2026-03-31."),
}
_BOUNDS = {"ge": "at least", "gt": "above", "le": "at most", "lt": "below"}


class YamlFile:
    """Every value stays text until its model converts it, so `007` or `no` can be a name."""

    def __init__(self, file: TextFile) -> None:
        self.path = file.path
        self._lines: dict[Key, int] = {}
        try:
            root = YAML(typ="safe", pure=True).compose(file.text)
        except (YAMLError, RecursionError) as error:
            raise self._syntax_error(error) from None
        self.data = self._plain(root, ()) if root else {}

    def has(self, *key: str | int) -> bool:
        return key in self._lines

    def blame(self, *key: str | int) -> Blame:
        return partial(self._error, key)

    def validate(self, model: type[Model]) -> Model:
        try:
            return model.model_validate(self.data)
        except ValidationError as failure:
            details = failure.errors()
        places = [detail["loc"] for detail in details]
        raise_together(
            [
                self._error(detail["loc"], *_explain(detail, model))
                for detail in details
                # Pydantic also calls a list too short when its items have failed.
                if not any(
                    place[: len(detail["loc"])] == detail["loc"] != place for place in places
                )
            ]
        )
        raise AssertionError("a failed validation has at least one fault")

    def _error(self, key: Key, cause: str, cure: str) -> InputError:
        nearest = next((key[:n] for n in range(len(key), 0, -1) if key[:n] in self._lines), ())
        return InputError(self.path, cause, cure, line=self._lines.get(nearest), key=dotted(key))

    def _syntax_error(self, error: Exception) -> InputError:
        problem = getattr(error, "problem", None) or "it can't be parsed"
        mark, opened = getattr(error, "problem_mark", None), getattr(error, "context_mark", None)
        since = f", in the part that starts on line {opened.line + 1}" if opened else ""
        return InputError(
            self.path,
            f"This is not valid YAML: {problem}{since}.",
            "Indent with spaces, close every bracket, and put quotation marks around text "
            "that holds ': ' or starts with * or %.",
            line=mark.line + 1 if mark else None,
        )

    def _plain(self, node: Node, key: Key) -> Any:
        if len(key) > _MAX_DEPTH or len(self._lines) > _MAX_VALUES:
            raise InputError(self.path, "The file nests or repeats too much.", "Simplify it.")
        if key:
            self._lines.setdefault(key, node.start_mark.line + 1)
        if isinstance(node, SequenceNode):
            return [self._plain(item, (*key, index)) for index, item in enumerate(node.value)]
        if isinstance(node, MappingNode):
            return self._mapping(node, key)
        return None if str(node.tag).endswith(":null") else node.value

    def _mapping(self, node: MappingNode, key: Key) -> dict[str, Any]:
        own: dict[str, Any] = {}
        for name_node, value_node in node.value:
            name = name_node.value if isinstance(name_node.value, str) else "?"
            self._lines[(*key, name)] = name_node.start_mark.line + 1
            if name in own:
                raise self._error((*key, name), "This key is given twice.", "Keep one of them.")
            own[name] = self._plain(value_node, (*key, name))
        inherited = own.pop("<<") if isinstance(own.get("<<"), dict) else {}
        return {**inherited, **own}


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
        known = _keys_at(model, detail["loc"][:-1])
        hint = did_you_mean(str(detail["loc"][-1]), known)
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
        if isinstance(part, str):
            model = _model_within(model.model_fields[part].annotation) or model
    return list(model.model_fields)


def _model_within(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_within, get_args(annotation))), None)
