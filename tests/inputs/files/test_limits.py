"""Hostile and damaged files: the outcome is a result or a clear error, and it comes soon."""

import contextlib
import gzip
import io
import random
import re
import subprocess
import sys
import zipfile

import pytest
from packed_files import PACKED, PLAIN, SHEET, workbook, zipped
from samples import IEA43, SAMPLES, TAB, WTG, wtg_table
from support import RAMP_CURVE, record

import windreport
from windreport import InputError, WindreportError
from windreport.inputs.files import limits
from windreport.inputs.scaffold.inspection import format_inspection, inspect_file
from windreport.inputs.scaffold.loose_files import Hints

SEEDS = 12
VALID = {
    **{name: sample.text.encode() for name, sample in SAMPLES.items()},
    **{name: content for name, content in PACKED.items() if isinstance(content, bytes)},
    "gzip": gzip.compress(PLAIN.encode(), mtime=0),
    "tab": TAB.encode(),
    "wtg": WTG.format(wtg_table(1.2, 1000)).encode(),
    "curve": RAMP_CURVE.encode(),
    "metadata": IEA43.encode(),
}
NUISANCES = (
    *(b"", b'"', b",", b";", b"\t", b" ", b"\n", b"\0", b"\xff", b"#", b"-", b".", b"[", b"24:00"),
    *(
        b"1e308",
        b"-1",
        b"0",
        b"inf",
        b"nan",
        b"True",
        b"9" * 30,
        b"0001",
        "٣²".encode(),
        b"x" * 300,
    ),
)


def mutated(content, seed):
    chance = random.Random(seed)
    for _ in range(chance.randint(1, 3)):
        pieces = re.split(
            chance.choice([rb"(\n)", rb"([\w.]+)", rb"([\w.]+)", rb"(?s)(.)"]), content
        )
        at, other = chance.randrange(len(pieces)), chance.choice(pieces)
        pieces[at : chance.choice([at, at + 1, at + 1, at + 1, at + 9, None])] = [
            chance.choice([other, chance.choice(NUISANCES)])
        ]
        content = b"".join(pieces)
    return content


@pytest.mark.parametrize("name", VALID)
def test_a_mutated_file_gives_a_result_or_a_clear_error(tmp_path, name):
    path = tmp_path / "file"
    for seed in range(SEEDS):
        path.write_bytes(mutated(VALID[name], f"{name}{seed}"))
        with contextlib.suppress(WindreportError):
            assert not re.search(r"\b(nan|inf) m", format_inspection(inspect_file(path, Hints())))


def test_mutated_exclusions_and_listed_channels(site):
    valid = {
        "out.csv": b"Sensor,Start,Stop,Reason\nws,2021-01-01 01:00,2021-01-01 03:00,Ice\n",
        "data.csv": record(ws=range(6)).to_csv().encode(),
    }
    folder = site("", quality={"exclusions": "out.csv"})
    for seed in range(4 * SEEDS):
        for turn, (name, content) in enumerate(valid.items()):
            (folder / name).write_bytes(mutated(content, seed) if seed % 2 == turn else content)
        with contextlib.suppress(InputError):
            windreport.load_site(folder)


@pytest.mark.parametrize(
    ("limit", "value", "content"),
    [
        ("MAX_ROWS", 1, PLAIN + "\n"),
        ("MAX_ROWS", 3, zipped(a=PLAIN, b=PLAIN)),
        ("MAX_CELLS", 3, PLAIN),
        ("MAX_ARCHIVE_FILES", 1, zipped(a=PLAIN, b=PLAIN)),
        ("MAX_SPAN_YEARS", 1, PLAIN.replace("2021", "2019", 1).replace("2019-01", "2019-12")),
    ],
    ids=["rows", "rows of all files", "cells", "files", "years"],
)
def test_past_a_limit(refusal, monkeypatch, limit, value, content):
    monkeypatch.setattr(limits, limit, value)
    assert "limit of" in refusal(content, ())


def with_part(content, name, change):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {part: archive.read(part) for part in archive.namelist()}
    return zipped(**{**parts, name: change(parts[name])})


CAPPED = """
import resource, sys
from pathlib import Path
from windreport import InputError
from windreport.inputs.scaffold.inspection import inspect_file
from windreport.inputs.scaffold.loose_files import Hints
resource.setrlimit(resource.RLIMIT_DATA, (1_200_000_000, 1_200_000_000))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
for path in sorted(Path(sys.argv[1]).iterdir()):
    try:
        inspect_file(path, Hints())
    except InputError as error:
        print(path.name, str(error).rpartition(path.name)[2][:300], sep="|")
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")
def test_bombs_are_refused_under_a_cap_on_memory_and_time(tmp_path):
    book, zeros = workbook(Data=SHEET), gzip.compress(b"0" * 10_000_000)
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    bombs = {
        "gzip": (zeros * 500, "unpacks to more than"),
        "gzip in a zip": (zipped(a=zeros * 500), "unpacks to more than"),
        "far cell": (
            with_part(
                book, "xl/worksheets/sheet1.xml", lambda xml: xml.replace(b'"B5"', b'"XFD999999"')
            ),
            "over the limit",
        ),
        "shared text": (
            with_part(
                workbook(Data=[["x"] * 100] * 100),
                "xl/sharedStrings.xml",
                lambda xml: xml.replace(b">x<", b">" + b"x" * 1_000_000 + b"<"),
            ),
            "unpacks to more than",
        ),
        "wide": (
            PLAIN.replace("\n", ",1" * 100_000 + "\n").replace(",1", ",a", 100_000),
            "over the limit",
        ),
        "long": (PLAIN + "\n" * limits.MAX_ROWS, "more rows than"),
        "one line": ("wind speed 1" * 2_000_000, ""),
        "XML": (
            f'<!DOCTYPE a [<!ENTITY e0 "x">{entities}]><WindTurbineGenerator a="&e9;"/>',
            "declares entities",
        ),
        "nesting": ('{"measurement_location":' + "[" * 1_000_000, "nests too deeply"),
        "centuries": (PLAIN + "9021-01-31 23:50,9\n", "is not a date"),
        "huge": (PLAIN, "over the limit"),
    }
    for name, (content, _) in bombs.items():
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    with (tmp_path / "huge").open("r+b") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    done = subprocess.run(
        [sys.executable, "-c", CAPPED, tmp_path], capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr[-2000:]
    said = dict(line.split("|", 1) for line in done.stdout.splitlines())
    assert {
        name: said.get(name) for name, (_, cause) in bombs.items() if cause not in said[name]
    } == {}
