"""Sodars' files of ten-minute statistics."""

import re
from dataclasses import replace

from windreport.errors import InputError
from windreport.inputs.detect.file_layout import FileLayout, SensorColumn
from windreport.inputs.detect.formats.format import Format
from windreport.inputs.detect.preamble import length_m, number
from windreport.inputs.files.text import TextFile
from windreport.inputs.tables.header import Header, likely_delimiter

_AQ_FIELD = re.compile(r'(?im)^"?Data field ([\d,;\t "]+):(.*)')
_AQ_LEVELS = re.compile(r"(?im)^\W*((?:Lowest level|Interval ?\(m).*)")
_MAX_FIELDS = 2000


def _aq500_table(file: TextFile) -> tuple[TextFile, Header | None]:
    """The header lists the numbers of the fields that hold each quantity, from the lowest level."""
    start = re.search(r'(?m)^"?\[BOD\].*', file.text)
    head = file.text[: start.end()] if start else ""
    lowest_m, step_m = (length_m(key, head) for key in ("Lowest level", "Interval"))
    if lowest_m is None or step_m is None:
        raise InputError(
            file.path,
            "This AQ500 file lacks its lowest level, its interval or its line [BOD].",
            "Replace it with a complete copy.",
        )
    body = file.text[len(head) :]
    for pattern in (_AQ_FIELD, _AQ_LEVELS):  # files that were joined end to end
        if set(pattern.findall(body)) - set(pattern.findall(head)):
            raise InputError(
                file.path, "The sodar's levels change within this file.", "Split it at [BOF]."
            )
    names = {}
    for fields, text in _AQ_FIELD.findall(head):
        title, by_level = re.subn(r"\(LL to HL\)", "", text.strip('",;\t '))
        title = re.sub(r"Quality ?\((S/N.*)\)", r"\1", title)  # no share of good samples
        for level, field in enumerate(re.findall(r"\d{1,4}", fields)):
            names[int(field)] = f"{title} {lowest_m + level * step_m:g} m" if by_level else title
    body = re.sub(r'(?m)^"?[^\d\n"].*', "", body)
    header = [
        names.get(position + 1, "") for position in range(min(max(names, default=1), _MAX_FIELDS))
    ]
    delimiter = likely_delimiter(body[:20_000].split("\n"))
    return replace(file, text=head + body), Header(head.count("\n") + 1, delimiter, tuple(header))


def _aq500(layout: FileLayout, text: str) -> None:
    for name in layout.table.header:
        if re.match(r"Temperature.*deg C ?\* ?10\)=True", name):
            layout.describe({name: SensorColumn("temperature", "degC", scale=0.1)}, only=False)
        elif re.match(r"Humidity.*%.*=True", name):
            layout.describe({name: SensorColumn("humidity", "%")}, only=False)
    if code := re.search(r"No data=(-?[\d.]+)", layout.table.preamble):
        for name, column in layout.columns.items():
            layout.columns[name] = replace(column, missing=(number(code[1]),))


FORMATS = (
    Format(
        "AQ500",
        signature=r"^\W*\[BOH\][\s\S]*^\W*Data field 1:",
        frame=_aq500_table,
        refine=_aq500,
    ),
)
