"""NetCDF and GRIB as a site's wind. The grid's means are 5 + row + column / 10, by construction."""

import gzip
import json
import sys
import tracemalloc
import zipfile

import numpy as np
import pytest
from grids import LATITUDES, LONGITUDES, WIND, era5, grib, point_speeds, write_netcdf
from pytest import approx
from support import CORPUS, codes, needs_corpus, results_of

from windreport import InputError, load_site
from windreport.inputs.files import folder as folder_module
from windreport.inputs.gridded.point_table import table_text

SPEEDS = point_speeds()
NEAREST_MS = 7.1  # at 31, -9
HERE = {"latitude": 31.1, "longitude": -9.0}


@pytest.fixture
def grid_site(site):
    """A site whose wind is these files, each given as its variables or its bytes."""

    def write(*files, location=HERE, series=None, **options):
        folder = site("", (), series={"files": ["grid*"], **(series or {})}, location=location)
        for number, content in enumerate(files):
            path = folder / f"grid{number}.nc"
            if isinstance(content, bytes):
                path.write_bytes(content)
            else:
                write_netcdf(path, content, **options)
        return folder

    return write


def means(folder, quantity="speed"):
    channels = load_site(folder).series.of(quantity)
    return {channel.height_m: float(np.nanmean(channel.values)) for channel in channels}


def refused(folder):
    with pytest.raises(InputError) as error:
        load_site(folder)
    return str(error.value)


def test_the_nearest_point_is_read_and_named(grid_site):
    folder = grid_site(era5(SPEEDS))
    data = results_of(folder)["data"]
    # A tenth of a degree of latitude is 11.12 km.
    assert data["grid_point"] == {
        "latitude": 31,
        "longitude": -9,
        "distance_km": approx(11.12, 1e-3),
    }
    assert (data["formats"], data["modelled"], data["timezone"]) == (["ERA5 (NetCDF)"], True, "UTC")
    assert means(folder) == {100: approx(NEAREST_MS)}
    assert means(folder, "direction") == {100: approx(216.87, abs=0.01)}


def test_station_chooses_another_point(grid_site):
    assert means(grid_site(era5(SPEEDS), series={"station": "31.5/-8.8"})) == {100: approx(5.2)}
    assert "LAT/LON" in refused(grid_site(era5(SPEEDS), series={"station": "Agadir"}))


@pytest.mark.parametrize(("east", "mean_ms"), [(-0.1, 7.0), (-119.9, 7.2), (120.1, 7.1)])
def test_longitudes_may_run_to_360_and_around(grid_site, east, mean_ms):
    location = {"latitude": 31, "longitude": east}
    folder = grid_site(era5(SPEEDS, longitudes=[0.0, 120, 240]), location=location)
    assert means(folder) == {100: approx(mean_ms)}


def test_a_site_outside_the_grid_is_warned_of(grid_site):
    folder = grid_site(era5(SPEEDS), location={"latitude": 31, "longitude": 9})
    assert "data-far-from-site" in codes(results_of(folder))


def old_era5():
    """Packed shorts, with the last day in the slice of preliminary data."""
    variables = era5(SPEEDS)
    del variables["valid_time"]
    hours = np.arange(48, dtype="i4") + 1_060_680  # 121 years, with 30 leap days
    variables["time"] = ("time", hours, {"units": "hours since 1900-01-01 00:00:00.0"})
    for name in ("u100", "v100"):
        packed = np.full((48, 2, 4, 3), -32767, "i2")
        stored = np.rint((variables[name][1] - 4) / 0.001)
        packed[:24, 0], packed[24:, 1] = stored[:24], stored[24:]
        packing = {"scale_factor": 0.001, "add_offset": 4.0, "_FillValue": -32767}
        variables[name] = ("time expver latitude longitude", packed, WIND | packing)
    return variables


def test_the_old_layout_is_unpacked_and_its_versions_merged(grid_site):
    series = load_site(grid_site(old_era5(), model="NETCDF3_64BIT_OFFSET")).series
    assert series.time[0].isoformat() == "2021-01-01T00:00:00+00:00"
    assert series.of("speed")[0].values == approx(SPEEDS[:, 2, 1])


@pytest.mark.parametrize("model", ["NETCDF3_CLASSIC", "NETCDF4"])
def test_a_file_cut_short_is_refused(grid_site, model):
    folder = grid_site(old_era5(), model=model)
    (folder / "grid0.nc").write_bytes((folder / "grid0.nc").read_bytes()[:-600])
    assert "grid0.nc: The NetCDF file is damaged or cut short" in refused(folder)


@pytest.mark.parametrize(("limit", "valid"), [(300.0, 48), (np.int16(1000), 24)])
def test_a_valid_range_is_of_the_values_whose_type_it_has(grid_site, limit, valid):
    variables = old_era5()
    variables["v100"][2]["valid_max"] = limit  # v is packed as 880 and 2,480 by turns
    (speed,) = load_site(grid_site(variables)).series.of("speed")
    assert np.count_nonzero(~np.isnan(speed.values)) == valid


def test_merra_2_in_daily_files_counts_from_each_start_and_marks_the_middle(grid_site):
    def day(number):
        since = {"units": f"minutes since 2021-01-0{number} 00:30:00"}
        return {
            "time": ("time", 60 * np.arange(24), since),
            "lat": ("lat", LATITUDES, {}),
            "lon": ("lon", LONGITUDES, {}),
            "U50M": ("time lat lon", 0.6 * number * SPEEDS[:24], {"units": "m s-1"}),
            "V50M": ("time lat lon", 0.8 * number * SPEEDS[:24], {"units": "m s-1"}),
            "U850": ("time lat lon", SPEEDS[:24], {"long_name": "eastward_wind_at_850_hPa"}),
        }

    folder = grid_site(day(2), day(1))
    series = load_site(folder).series
    assert (series.time[0].isoformat(), series.time.size) == ("2021-01-01T00:00:00+00:00", 48)
    assert series.formats == ("MERRA-2 (NetCDF)",)
    assert means(folder) == {50: approx(1.5 * NEAREST_MS)}
    assert [use.column for use in series.columns if not use.used] == ["U850"]


def test_variables_may_come_in_separate_files_and_archives(grid_site):
    whole = era5(SPEEDS)
    axes = {name: whole[name] for name in ("valid_time", "latitude", "longitude")}
    air = {"t2m": (whole["u100"][0], 280 + SPEEDS, {"units": "K"})}
    folder = grid_site(axes | {"u100": whole["u100"]}, axes | {"v100": whole["v100"]}, axes | air)
    (folder / "grid1.nc").write_bytes(gzip.compress((folder / "grid1.nc").read_bytes()))
    inner = (folder / "grid2.nc").read_bytes()
    with zipfile.ZipFile(folder / "grid2.nc", "w") as archive:  # as Copernicus delivers it
        archive.writestr("data_stream-oper_stepType-instant.nc", inner)
    assert means(folder) == {100: approx(NEAREST_MS)}
    assert means(folder, "temperature") == {2: approx(6.85 + NEAREST_MS)}


def test_where_files_overlap_the_first_is_kept(grid_site):
    folder = grid_site(era5(SPEEDS), era5(2 * SPEEDS, start="2021-01-02"))
    assert means(folder) == {100: approx(NEAREST_MS * 4 / 3)}
    assert "conflicting-records" in codes(results_of(folder))


def test_files_of_different_grids_are_refused(grid_site):
    other = era5(SPEEDS, start="2021-01-03", longitudes=[-9.4, -9.1, -8.8])
    assert "31/-9.1, but that of grid0.nc is 31/-9" in refused(grid_site(era5(SPEEDS), other))


def test_a_point_without_data_gives_way_to_the_next(grid_site):
    speeds = SPEEDS.copy()
    speeds[:, 2] = np.nan
    assert means(grid_site(era5(speeds))) == {100: approx(6.1)}
    assert "missing at the grid points" in refused(grid_site(era5(np.nan * speeds)))


def projected():
    """CF on a projection: two-dimensional coordinates, levels, and time as the last dimension."""
    east, north = np.meshgrid(LONGITUDES, LATITUDES)
    levels = np.stack([SPEEDS, 1.2 * SPEEDS]).transpose(0, 2, 3, 1)
    since = {"units": "days since 2021-01-01 01:00 +01:00", "bounds": "time_bnds"}
    ends = (np.arange(48) + 1) / 24
    return {
        "t": ("t", ends.astype("f4"), since),
        "time_bnds": ("t nv", np.c_[ends - 1 / 24, ends], {}),
        "rh": ("y x t", levels[0] / 10, {"standard_name": "relative_humidity", "units": "1"}),
        "z": ("z", [50.0, 120], {"standard_name": "height", "units": "m"}),
        "a": ("y x", north, {"standard_name": "latitude"}),
        "b": ("y x", east, {"units": "degrees_east"}),
        "ff": ("z y x t", levels, {"standard_name": "wind_speed", "units": "knots"}),
        "dd": (
            "z y x t",
            0 * levels + 45,
            {"standard_name": "wind_to_direction", "units": "degree"},
        ),
        "fx": (
            "z y x t",
            2 * levels,
            {"standard_name": "wind_speed", "cell_methods": "time: maximum"},
        ),
    }


def test_cf_names_heights_units_and_bounds_are_heard(grid_site):
    folder = grid_site(projected())
    mean_ms = NEAREST_MS * 1852 / 3600
    assert means(folder) == {120: approx(1.2 * mean_ms), 50: approx(mean_ms)}
    assert means(folder, "direction") == {120: 225, 50: 225}
    assert means(folder, "humidity") == {None: approx(10 * NEAREST_MS)}
    series = load_site(folder).series
    assert (series.time[0].isoformat(), {*series.step_s}) == ("2021-01-01T00:00:00+00:00", {3600})


def test_components_along_a_projection_give_no_direction(grid_site):
    variables = projected()
    dimensions, levels, _ = variables.pop("ff")
    del variables["dd"]
    variables["p"] = (dimensions, 0.6 * levels, {"standard_name": "x_wind", "units": "m/s"})
    variables["q"] = (dimensions, 0.8 * levels, {"standard_name": "y_wind", "units": "m/s"})
    folder = grid_site(variables)
    assert (means(folder)[50], means(folder, "direction")) == (approx(NEAREST_MS), {})
    assert "grid-relative-wind" in codes(results_of(folder))


def test_a_station_s_record_is_a_measurement(grid_site):
    described = {"standard_name": "wind_speed", "units": "m s-1", "coordinates": "height"}
    variables = {
        "time": ("time", np.arange(48), {"units": "hours since 2020-02-28", "calendar": "noleap"}),
        "height": ("", 80.0, {"units": "m"}),
        "cup": ("time", SPEEDS[:, 0, 0], described),
    }
    folder = grid_site(variables, featureType="timeSeries")
    series = load_site(folder).series
    assert (means(folder), series.modelled, series.grid_point) == ({80: approx(5)}, False, None)
    assert f"{series.time[-1]:%m-%d}" == "03-01"


def with_dimension(name, values, described):
    variables = era5(SPEEDS) | {name: (name, values, described)}
    for key in ("u100", "v100"):
        dimensions, table, units = variables[key]
        variables[key] = (f"{name} {dimensions}", np.stack([table] * len(values)), units)
    return variables


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        (era5(SPEEDS, step="MS"), "monthly means"),
        (era5(SPEEDS, step="D"), "daily or monthly means"),
        ({name: v for name, v in era5(SPEEDS).items() if name != "v100"}, "without the other"),
        ({name: v for name, v in era5(SPEEDS).items() if name != "valid_time"}, "no times"),
        (with_dimension("pressure_level", [850], {"units": "hPa"}), "not given at a height"),
        (with_dimension("number", [0, 1], {}), "several members"),
    ],
)
def test_what_gives_no_wind_speed_is_refused(grid_site, variables, message):
    assert message in refused(grid_site(variables))


def test_the_size_limit_and_the_memory_count_only_what_is_read(grid_site, monkeypatch):
    variables = era5(SPEEDS) | {"latitude": ("latitude", np.linspace(0, 62, 20_001), {})}
    for name in ("u100", "v100"):
        variables[name] = (variables[name][0], np.full((48, 20_001, 3), 3, "f4"), WIND)
    folder = grid_site(variables)
    monkeypatch.setattr(folder_module, "MAX_FILE_BYTES", 100_000)
    assert means(folder) == {100: approx(18**0.5)}
    tracemalloc.start()
    load_site(folder)
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak_bytes < (folder / "grid0.nc").stat().st_size / 5


@pytest.mark.parametrize("edition", [1, 2])
def test_grib(grid_site, edition):
    content = grib(SPEEDS[:24], edition)
    folder = grid_site(content)
    assert means(folder) == {100: approx(NEAREST_MS, abs=1e-4)}
    assert load_site(folder).series.time[-1].isoformat() == "2021-01-01T23:00:00+00:00"
    assert "cut short" in refused(grid_site(content[:-20]))


def test_grib_without_its_extra_names_the_cure(grid_site, monkeypatch):
    monkeypatch.setitem(sys.modules, "eccodes", None)
    assert "pip install 'windreport[grib]'" in refused(grid_site(b"GRIB\0\0\0\x01"))


def test_numbers_are_written_as_python_would():
    values = np.array([0, -0.5, 12.345678, -101325.25, 0.00001, np.nan, 1e15])
    text = table_text(np.arange(7).astype("datetime64[h]"), {"a": values})
    cells = [line.split(",")[1] for line in text.splitlines()[1:]]
    assert cells == [*(f"{value:.5f}" for value in values[:5]), "", ""]


def test_inspect_and_new(run, tmp_path):
    write_netcdf(tmp_path / "era5.nc", era5(SPEEDS))
    assert "--station LAT/LON" in run("inspect", "era5.nc").output
    assert "11.1 km away" in run("inspect", "era5.nc", "--station", "31.1/-9").output
    made = run("new", "a", "--from", "era5.nc", "--latitude", "31.1", "--longitude", "-9")
    assert "31/-9, 11.1 km away" in made.output
    assert means(tmp_path / "sites" / "a") == {100: approx(NEAREST_MS)}


def test_a_changed_grid_is_built_again(run, grid_site, tmp_path):
    folder = grid_site(era5(SPEEDS))
    settings = json.loads((folder / "site.yaml").read_text())
    (folder / "site.yaml").write_text(json.dumps(settings | {"report": {"chapters": ["data"]}}))
    assert "built" in run("build", "--no-pdf", "--jobs", "1").output
    assert "11.1" in (tmp_path / "output/site0/index.html").read_text()
    assert "up to date" in run("build", "--no-pdf", "--jobs", "1").output
    write_netcdf(folder / "grid0.nc", era5(2 * SPEEDS))
    run("build", "--no-pdf", "--jobs", "1")
    results = json.loads((tmp_path / "output/site0/results.json").read_text())
    assert results["measured"][0]["mean_ms"] == approx(2 * NEAREST_MS)


@needs_corpus
@pytest.mark.parametrize(
    ("name", "station", "height_m", "count", "mean_ms"),
    [  # unpacked by hand, and checked with xarray
        ("era5-old-packed-point-2020.nc", "55.7/12.5", 10, 8784, 5.0690),
        ("era5-0-360-global.nc", "30/-10", 10, 5, 1.6833),
        ("era5-new-valid-time.nc", "21/90", 10, 16, 5.8206),
        ("era5-cfgrib-hornsrev-2003-2005.nc", "55.5/7.75", 100, 26_304, 9.5259),
        ("era5-point-2015.grib", "37/25.9", 10, 8760, 7.4172),
        ("merra2-cdo-2015.nc4", "51/6.25", 50, 71, 8.7226),
    ],
)
def test_real_files(run, name, station, height_m, count, mean_ms):
    shown = run("inspect", str(CORPUS / "gridded" / name), "--json", "--station", station)
    channels = json.loads(shown.stdout)["channels"]
    speed = next(c for c in channels if (c["quantity"], c["height_m"]) == ("speed", height_m))
    assert (speed["valid"], speed["mean"]) == (count, approx(mean_ms, abs=1e-4))
