"""A long run of spaces must not make a pattern backtrack: each case would then take minutes."""

from pathlib import Path

import pandas as pd
import pytest

from windreport.inputs.detect.detect_layout import detect_layout
from windreport.inputs.files.text import TextFile
from windreport.inputs.time.timestamps import kind_of_time, parse_stamps

SPACES = " " * 90_000


def test_a_padded_word_after_a_time_is_no_clock_reading():
    assert kind_of_time(f"1:00{SPACES}x") == ""


@pytest.mark.parametrize("pattern", [None, "%Y-%m-%d %H:%M %z"])
def test_a_padded_word_spoils_only_its_own_timestamp(pattern):
    stamps = parse_stamps([f"2020-01-01 01:00{SPACES}x", "2020-01-01 02:00 +01:00"], pattern)
    assert stamps.clock.tolist() == [pd.NaT, pd.Timestamp(2020, 1, 1, 2)]
    assert stamps.offset[1] == pd.Timedelta(hours=1)


def test_a_padded_key_without_a_value_is_passed_over():
    text = f"Latitude{SPACES}x\nLatitude: 31.5\nLongitude: -9.5\ntime,speed\n2020-01-01 00:00,5\n"
    place = detect_layout(TextFile(Path("mast.csv"), "mast.csv", text)).place
    assert (place.latitude, place.longitude) == (31.5, -9.5)
