"""One small series, as archives and workbooks."""

import datetime
import gzip
import io
import zipfile

import xlsxwriter

PLAIN = "time,Wind speed 80 m (m/s)\n2021-01-31 23:40,5\n2021-01-31 23:50,9\n"


def workbook(**sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "dd/mm/yyyy hh:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return content.getvalue()


def zipped(**members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


MOMENT = datetime.datetime(2021, 1, 31, 23, 40)
SHEET = [
    ["Mast 4"],
    [],
    ["time", "Wind speed 80 m (m/s)"],
    [MOMENT, 5],
    [MOMENT + datetime.timedelta(minutes=10), 9],
    ["Average", 7],
]


PACKED = {
    "workbook": workbook(Notes=[["Read me"]], Data=SHEET),
    "CSV in one column": workbook(Data=[[line] for line in PLAIN.splitlines()]),
    "zip": zipped(**{"a.csv": PLAIN, "photo.jpg": b"\xff\0\1", "__MACOSX/._a.csv": b"\0"}),
    "zip of days": zipped(
        a=PLAIN.rsplit("2021", 1)[0], b=gzip.compress(PLAIN.encode()), readme="Read me\n"
    ),
    "zipped workbook": zipped(**{"a.xlsx": workbook(Data=SHEET)}),
    "Cyrillic": PLAIN.replace("Wind speed", "Скорость ветра на высоте").encode("cp1251"),
    "total row": PLAIN + "Total,14\n",
    "two-row header": PLAIN.replace(" 80 m (m/s)", "\n,80 m\n,[m/s]"),
}
