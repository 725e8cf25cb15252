"""Every format of time series. The first that matches a file is taken."""

import re

from windreport.inputs.detect.formats import (
    campbell,
    lidars,
    loggers,
    models,
    noaa,
    sodars,
    stations,
    typical_years,
    windpro,
)
from windreport.inputs.detect.formats.format import Format
from windreport.language import N_

FORMATS = (
    *loggers.FORMATS,
    *campbell.FORMATS,
    *windpro.FORMATS,
    *lidars.FORMATS,
    *sodars.FORMATS,
    *typical_years.FORMATS,
    *models.FORMATS,
    *noaa.FORMATS,
    *stations.FORMATS,
)
GENERAL = Format(N_("general table"))


def recognise(lines: list[str]) -> Format:
    """The format, from the lines down to the first rows of data."""
    text_lines = (line.casefold() for line in lines if re.match(r"""[\s"'#,;]*[^\W\d]""", line))
    name_sets = [
        {cell.strip("\"'# ") for cell in re.split(r"[,;\t|]", line)} | set(line.lstrip("#").split())
        for line in text_lines
    ]
    head = "\n".join(line[:1000] for line in lines if line.strip(",;\t "))
    return next((candidate for candidate in FORMATS if candidate.matches(head, name_sets)), GENERAL)
