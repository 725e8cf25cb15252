"""The description of a file format: how to recognise it, and how to read it."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from windreport.inputs.detect.file_layout import FileLayout, Marks, SensorColumn
from windreport.inputs.files.text import TextFile
from windreport.inputs.tables.header import Header


@dataclass(frozen=True)
class Format:
    """Only what the general reader can't work out by itself.

    A file is of this format if one line holds all of `names`, and its head holds `signature`.
    """

    name: str
    names: tuple[str, ...] = ()
    signature: str = ""  # a pattern, in which letter case is ignored
    header: tuple[str, ...] = ()  # names that find the header, where none names the wind
    columns: Mapping[str, SensorColumn] = field(
        default_factory=dict
    )  # if given, no others are used
    utc: bool = False
    marks: Marks | None = None
    day_first: bool | None = None
    modelled: bool = False
    # The text that is a table, with its lines where they were, and its header if that is unusual.
    frame: Callable[[TextFile], tuple[TextFile, Header | None]] | None = None
    # Anything else. It is given the whole text.
    refine: Callable[[FileLayout, str], None] | None = None

    def matches(self, head: str, name_sets: list[set[str]]) -> bool:
        names = {name.casefold() for name in self.names}
        if names and not any(names <= line for line in name_sets):
            return False
        return bool(re.search(self.signature, head, re.IGNORECASE | re.MULTILINE))
