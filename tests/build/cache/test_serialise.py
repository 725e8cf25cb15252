"""What the cache stores comes back exactly, and can make nothing but data."""

import datetime
import pickle
import re
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pytest
from support import ROOT

from windreport.build.cache import serialise, site_cache
from windreport.model.caveat import Caveat
from windreport.model.settings import Losses

GRID = np.arange(12.0).reshape(3, 4)
TIMES = pd.date_range("2021-10-30 22:00", periods=6, freq="h", tz="UTC")
VALUES = {
    "plain": (None, True, 1, 0.1, -0.0, float("nan"), "a\nb", ["again", 0], {(1, 2): b"\n"}),
    "sets": (frozenset("a"), {1}),
    "scalars": (np.float64(0.1), np.int32(2), np.True_, np.datetime64("2021-01-01")),
    "arrays": (GRID, GRID > 5, np.array([]), np.array(1), np.array(["a", "bc"])),
    "dates": (datetime.date(2021, 1, 1), datetime.datetime(2021, 1, 1), TIMES[0]),
    "repeated-hour": datetime.datetime(2021, 10, 31, 2, fold=1, tzinfo=ZoneInfo("Europe/Paris")),
    "times": (TIMES, TIMES.tz_convert("Europe/Paris"), TIMES.tz_localize(None).as_unit("s")),
    "offset": TIMES.tz_convert(datetime.timezone(datetime.timedelta(hours=-3.5))),
    "zones": (datetime.UTC, ZoneInfo("Africa/Casablanca")),
    "series": pd.Series(np.arange(6.0), TIMES, name="speed"),
    "records": (Caveat("a-b", "Text.", serious=True), Losses(availability=1)),
}


@pytest.mark.parametrize("kind", VALUES)
def test_a_value_comes_back_as_it_was(kind):
    stored = serialise.dump(VALUES[kind])
    assert repr(serialise.load(stored)) == repr(VALUES[kind])
    assert serialise.dump(serialise.load(stored)) == stored


def test_an_array_keeps_its_layout_and_a_setting_whether_it_was_given():
    for array in (GRID.T, GRID[:, 1], GRID[::-1, ::2], np.broadcast_to(1.0, (2, 3))):
        loaded = serialise.load(serialise.dump(array))
        assert (loaded.tolist(), loaded.strides) == (array.tolist(), array.strides)
    assert serialise.load(serialise.dump(Losses(availability=1))).model_fields_set == {
        "availability"
    }


def test_one_object_stays_one_object():
    theirs, mine = [Caveat("a-b", "Known.")], Caveat("a-b", "New.")
    equal = pickle.loads(pickle.dumps(theirs))
    known, first, second = serialise.load(serialise.dump([theirs[0], mine, mine], theirs), equal)
    assert (known is equal[0], first is second) == (True, True)


@pytest.mark.parametrize("value", [print, np.array([None]), ROOT], ids=["code", "objects", "path"])
def test_anything_else_is_not_stored(value):
    with pytest.raises(serialise.NotSerialisable):
        serialise.dump([value])


@pytest.mark.parametrize("name", [b'"os", "getcwd"', b'"windreport.build.workers", "Workers"'])
def test_an_entry_can_name_nothing_but_a_record(name):
    with pytest.raises(serialise.NotSerialisable):
        serialise.load(b'["record", ' + name + b", {}, []]\n")


def test_the_assessment_reads_none_of_the_wording():
    """Else an edit to the wording would reuse an assessment that it should have changed."""
    reads = re.compile(rf"site\.({'|'.join(site_cache.WORDING)})\b")
    sources = [*ROOT.glob("windreport/assessment/**/*.py"), *ROOT.glob("windreport/model/**/*.py")]
    assert {"aep.py", "cleaning.py", "site.py"} <= {path.name for path in sources}
    assert [path.name for path in sources if reads.search(path.read_text("utf-8"))] == []
