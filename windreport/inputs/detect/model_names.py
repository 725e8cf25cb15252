"""Recognises reanalysis and weather model data by the names in a file."""

import re

from windreport.inputs.tables.header import plain_name
from windreport.inputs.tables.table import TextTable, pick

# Not "model" or "Vortex" alone, which also stand in the description of an instrument.
_MODEL = re.compile(
    r"(?<![^\W\d_])(?:merra|era[- _]?(?:5t?|interim)|cerra|uerra|nora[- _]?(?:3|10)|newa(?!\.corn)"
    r"|wrf|cfsr|cfs[- _]?v2|narr|ncep|jra[- _]?(?:55|3q)|ecmwf|gfs|hrrr|arome|arpege|dowa"
    r"|icon[- _](?:d2|eu|global)|cosmo[- _]?rea|barra[- _]?(?:r|c|2)|(?:emd)?[- _]?conwx|emdwrf"
    r"|meteoblue|meteonorm|solcast|solargis|open-meteo|renewables\.ninja|vortex(?:fdc| series)"
    r"|(?:global|european) wind atlas|wind toolkit|wtk"
    r"|r[eé][- ]?an[aá]l[iy]s\w+|hindcasts?|meso-?scale|modell?ed"
    r"|(?:weather|numerical|nwp) model|model (?:output|data))(?![^\W\d_])",
    re.IGNORECASE,
)
# Variables and coordinates of WRF, MERRA-2, ERA5, GFS, CMIP, NORA3 and Open-Meteo.
_VARIABLE = re.compile(
    r"xlat|xlong?|south north|west east|psfc|pblh|disph|(?:speed|u|v)lml|swgdn|expver|i?10fg|fg10"
    r"|[uv](?:10|100)n|[uv]grd\b.*|[uv]as|sfcwind|rlat|rlon|thq|wind gusts 10m\b.*"
    r"|heightaboveground|blh|d2m|ssrd"
)
_ORIGIN = re.compile(r"(?:data )?source|model(?: name)?|data ?set|product")


def names_model(text: str) -> bool:
    return bool(_MODEL.search(text))


def is_model_table(table: TextTable) -> bool:
    """By the lines above it, a model's own variable, or a column that gives the rows' origin."""
    names = [plain_name(name) for name in table.header]
    origins = [position for position, name in enumerate(names) if _ORIGIN.fullmatch(name)]
    last_rows = table.first_rows[-3:]
    return (
        names_model(table.preamble)
        or any(map(_VARIABLE.fullmatch, names))
        or any(
            all(names_model(pick(row, [position])[0]) for row in last_rows) for position in origins
        )
    )
