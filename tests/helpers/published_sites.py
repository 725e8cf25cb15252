"""Small sites of published figures, written on the fly."""

from support import write_site


def table(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n"


def write_published(folder, height_m=10, *, frequencies=None, overall=None, **settings):
    """`frequencies`, `monthly`, `yearly` and `sectors` are the text of a file."""
    tables = {key: settings.pop(key) for key in ("monthly", "yearly", "sectors") if key in settings}
    files = {f"{key}.csv": text for key, text in tables.items()} | settings.pop("files", {})
    wind = {"series": None}
    if overall or tables:
        names = {key: f"{key}.csv" for key in tables}
        wind["statistics"] = {"height_m": height_m, "overall": overall, **names}
    if frequencies:
        wind["frequency_table"] = {"file": "frequencies.csv", "height_m": height_m}
        files["frequencies.csv"] = frequencies
    return write_site(folder, "unused", files=files, wind=wind, **settings)
