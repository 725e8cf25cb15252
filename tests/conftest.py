import gc
from itertools import count

import pytest
from click.testing import CliRunner
from services import ADDRESS_VARIABLES, Server, Services
from support import results_of, write_site

from windreport import InputError
from windreport.cli import main

gc.set_threshold(200_000)  # figures and page layout make millions of objects that live on


@pytest.fixture(autouse=True, scope="session")
def _private_cache(tmp_path_factory):
    """Keep builds out of the user's own cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("WINDREPORT_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(autouse=True, scope="session")
def _no_live_service(tmp_path_factory):
    """Every service is at a local server that refuses, and the user's keys are out of reach."""
    with pytest.MonkeyPatch.context() as patch, Server(lambda call: (410, {}, b"")) as server:
        for variable in ADDRESS_VARIABLES:
            patch.setenv(variable, server.address)
        for variable in ("NO_PROXY", "no_proxy"):
            patch.setenv(variable, "127.0.0.1,localhost")
        for variable in ("CDSAPI_KEY", "OPEN_METEO_API_KEY"):
            patch.delenv(variable, raising=False)
        patch.setenv("CDSAPI_RC", str(tmp_path_factory.mktemp("home") / ".cdsapirc"))
        yield


@pytest.fixture
def services(monkeypatch):
    """All five services on one local server. Their `waits` are noted, not waited."""
    with Services() as services:
        for variable in ADDRESS_VARIABLES:
            monkeypatch.setenv(variable, services.address)
        monkeypatch.setattr("windreport.fetch.client.pause", services.waits.append)
        yield services


@pytest.fixture
def site(tmp_path):
    """Write a new site with the arguments of `write_site`, and return its folder."""
    numbers = count()
    return lambda *args, **kwargs: write_site(
        tmp_path / "sites" / f"site{next(numbers)}", *args, **kwargs
    )


@pytest.fixture
def assess(site):
    return lambda *args, **kwargs: results_of(site(*args, **kwargs))


@pytest.fixture
def refusal(assess):
    """The message with which such a site is refused."""

    def message(*args, **kwargs):
        with pytest.raises(InputError) as refused:
            assess(*args, **kwargs)
        return str(refused.value)

    return message


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run the command line in the folder that holds sites/."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1800000000")
    return lambda *args: CliRunner().invoke(main, args, catch_exceptions=False)
