"""Stores windreport's records as data alone: JSON, then the bytes of their arrays.

Unlike a pickle, it names no function to call. It can only fill in the fields of a record class
that windreport has already imported.
"""

import dataclasses
import datetime
import json
import sys
from collections.abc import Iterator
from enum import Enum
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
from pydantic import BaseModel

_PLAIN_KINDS = "biufMmU"  # the kinds of array that hold no objects
_COLLECTIONS: dict[str, Any] = {kind.__name__: kind for kind in (list, tuple, set, frozenset)}


class NotSerialisable(Exception):
    """A value of a kind that can't be stored."""


def dump(value: object, known: object = None) -> bytes:
    """The same bytes for the same value, in every process. Raises NotSerialisable.

    Parts of `known` are only referred to, so `load` must be given its equal.
    """
    writer = _Writer(known)
    tree = json.dumps(writer.write(value)).encode()
    return b"".join([tree, b"\n", *writer.arrays])


def load(content: bytes, known: object = None) -> Any:
    end = content.index(b"\n")
    return _Reader(known, memoryview(content)[end + 1 :]).read(json.loads(content[:end]))


def _is_record(kind: type) -> bool:
    named_tuple = issubclass(kind, tuple) and hasattr(kind, "_fields")
    return kind.__module__.startswith("windreport.") and (
        dataclasses.is_dataclass(kind) or named_tuple or issubclass(kind, BaseModel | Enum)
    )


def _fields(record: Any) -> dict[str, Any]:
    if isinstance(record, BaseModel):
        return dict(record)
    if isinstance(record, tuple):
        return record._asdict()  # type: ignore[attr-defined,no-any-return]
    return {field.name: getattr(record, field.name) for field in dataclasses.fields(record)}


def _parts(value: object) -> Iterator[object]:
    """Every record and array within a value, in an order that depends on its content alone."""
    if isinstance(value, np.ndarray | pd.Index):
        yield value
    elif _is_record(type(value)) and not isinstance(value, Enum):
        yield value
        yield from _parts(list(_fields(value).values()))
    elif isinstance(value, list | tuple | dict):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _parts(item)


class _Writer:
    """Each value that JSON lacks becomes a list: its kind, then its content."""

    def __init__(self, known: object) -> None:
        self.arrays: list[bytes] = []
        # A part that occurs twice must come back as one object, since code may compare with `is`.
        self._seen = list(_parts(known))
        self._numbers = {id(part): number for number, part in enumerate(self._seen)}

    def write(self, value: Any) -> Any:
        kind = type(value)
        if value is None or kind in (bool, int, float, str):
            return value
        if id(value) in self._numbers:
            return ["again", self._numbers[id(value)]]
        if kind in _COLLECTIONS.values():
            items = value if kind in (list, tuple) else sorted(value, key=repr)
            return [kind.__name__, *map(self.write, items)]
        if kind is dict:
            return ["dict", *([self.write(key), self.write(item)] for key, item in value.items())]
        if kind is bytes:
            return ["bytes", self._array(np.frombuffer(value, np.uint8))]
        if kind is datetime.date:
            return ["date", value.isoformat()]
        if kind is datetime.datetime:
            clock = value.replace(tzinfo=None).isoformat()
            return ["datetime", clock, _write_zone(value.tzinfo), value.fold]
        if isinstance(value, datetime.tzinfo):
            return ["zone", _write_zone(value)]
        if isinstance(value, np.generic):
            return ["scalar", self._array(np.asarray(value))]
        if kind is pd.Timestamp:
            return ["timestamp", self._times(pd.DatetimeIndex([value]))]
        node = self._part(value)
        self._numbers[id(value)] = len(self._seen)
        self._seen.append(value)
        return node

    def _part(self, value: Any) -> list[Any]:
        kind = type(value)
        if kind is np.ndarray:
            return ["array", self._array(value)]
        if kind is pd.DatetimeIndex:
            return ["times", self._times(value)]
        if kind is pd.Series and isinstance(value.dtype, np.dtype):
            return ["series", *map(self.write, (value.to_numpy(), value.index, value.name))]
        if not _is_record(kind):
            raise NotSerialisable(kind)
        name = [kind.__module__, kind.__qualname__]
        if isinstance(value, Enum):
            return ["record", *name, {}, value.name]
        fields = {field: self.write(item) for field, item in _fields(value).items()}
        return ["record", *name, fields, sorted(getattr(value, "model_fields_set", ()))]

    def _array(self, array: np.ndarray) -> list[Any]:
        if array.dtype.kind not in _PLAIN_KINDS:
            raise NotSerialisable(array.dtype)
        self.arrays.append(array.tobytes())
        return [array.dtype.str, array.shape, array.strides]

    def _times(self, times: pd.DatetimeIndex) -> list[Any]:
        ticks = times if times.tz is None else times.tz_convert(None)
        zone = _write_zone(times.tz)
        return [self._array(ticks.to_numpy()), zone, self.write(times.name), times.freqstr]


def _write_zone(zone: datetime.tzinfo | None) -> str | float | None:
    """Its name, or its offset in seconds."""
    if zone is None:
        return None
    if isinstance(zone, ZoneInfo) and zone.key:
        return zone.key
    if isinstance(zone, datetime.timezone):
        offset = zone.utcoffset(None)
        if str(zone) == str(datetime.timezone(offset)):  # it has no name of its own
            return offset.total_seconds()
    raise NotSerialisable(zone)


def _read_zone(zone: str | float | None) -> datetime.tzinfo | None:
    if isinstance(zone, float):
        return datetime.timezone(datetime.timedelta(seconds=zone))
    return ZoneInfo(str(zone)) if zone else None


class _Reader:
    def __init__(self, known: object, arrays: memoryview) -> None:
        self._seen = list(_parts(known))
        self._arrays = arrays

    def read(self, node: Any) -> Any:
        if not isinstance(node, list):
            return node
        kind, *content = node
        if kind == "again":
            return self._seen[content[0]]
        if kind in _COLLECTIONS:
            return _COLLECTIONS[kind](map(self.read, content))
        if kind == "dict":
            return {self.read(key): self.read(item) for key, item in content}
        if kind == "bytes":
            return self._array(*content[0]).tobytes()
        if kind == "date":
            return datetime.date.fromisoformat(content[0])
        if kind == "datetime":
            clock, zone, fold = content
            return datetime.datetime.fromisoformat(clock).replace(
                tzinfo=_read_zone(zone), fold=fold
            )
        if kind == "zone":
            return _read_zone(content[0])
        if kind == "scalar":
            return self._array(*content[0])[()]
        if kind == "timestamp":
            return self._times(*content[0])[0]
        if kind == "record":
            part = self._record(*content)
        elif kind == "series":
            values, index, name = map(self.read, content)
            part = pd.Series(values, index, name=name)
        else:
            part = self._array(*content[0]) if kind == "array" else self._times(*content[0])
        self._seen.append(part)
        return part

    def _record(self, module: str, name: str, nodes: dict[str, Any], extra: Any) -> Any:
        kind: Any = getattr(sys.modules.get(module), name, None)
        if not isinstance(kind, type) or not _is_record(kind):
            raise NotSerialisable(f"{module}.{name}")
        fields = {field: self.read(node) for field, node in nodes.items()}
        if issubclass(kind, Enum):
            return kind[extra]
        if issubclass(kind, BaseModel):
            return kind.model_construct(set(extra), **fields)
        if issubclass(kind, tuple):
            return kind(**fields)
        record: object = object.__new__(kind)
        for field, value in fields.items():
            object.__setattr__(record, field, value)
        return record

    def _array(self, code: str, shape: list[int], strides: list[int]) -> np.ndarray:
        # NumPy refuses to make objects from a buffer.
        flat = np.frombuffer(self._arrays, np.dtype(code), int(np.prod(shape)))
        self._arrays = self._arrays[flat.nbytes :]
        # It gets its old layout in memory, on which the last digit of a sum depends.
        extents = [step * max(count - 1, 0) for step, count in zip(strides, shape, strict=True)]
        buffer = np.empty(sum(map(abs, extents)) + flat.itemsize, np.uint8)
        start = -sum(min(extent, 0) for extent in extents)
        array: np.ndarray = np.ndarray(shape, flat.dtype, buffer, start, strides)
        array[...] = flat.reshape(shape)
        return array

    def _times(self, array: list[Any], zone: Any, name: Any, step: str | None) -> pd.DatetimeIndex:
        times = pd.DatetimeIndex(self._array(*array))
        if zone is not None:
            times = times.tz_localize("UTC").tz_convert(_read_zone(zone))
        return pd.DatetimeIndex(times, freq=step, name=self.read(name))  # type: ignore[arg-type]
