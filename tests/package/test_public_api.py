"""What a script, an editor and an installer see of the package."""

import ast
import pickle
import re
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from support import ROOT, record

import windreport
from windreport.errors import InputError, raise_together

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]


def imports(path):
    """Each module that a file imports, and the name that it takes from it."""
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import | ast.ImportFrom):
            yield from ((getattr(node, "module", alias.name), alias.name) for alias in node.names)


def normalised(requirement):
    return re.sub(r"[_.]", "-", re.match(r"[\w.-]+", requirement)[0].lower())


def test_dir_lists_the_public_names():
    assert {"assess", "build_sites", "load_site", "results", "InputError"} <= set(dir(windreport))


def test_a_type_checker_sees_the_functions_that_run():
    package = ROOT / "windreport"
    assert (package / "py.typed").is_file()
    public = {(getattr(windreport, name).__module__, name) for name in windreport.__all__}
    assert public <= set(imports(package / "__init__.py"))


def test_an_input_error_gives_its_place(site):
    folder = site(record(ws=[5, 7, 9]), location={"latitude": 123})
    lines = (folder / "site.yaml").read_text().splitlines()
    with pytest.raises(InputError) as raised:
        windreport.load_site(folder)
    error = raised.value
    assert (error.file, error.key) == (folder / "site.yaml", "location.latitude")
    assert "123" in lines[error.line - 1]


def test_an_input_error_survives_pickling():
    error = InputError("mast.csv", "It is empty.", "Export it again.")
    error.add_note("Site 3")
    copy = pickle.loads(pickle.dumps(error))
    assert (type(copy), str(copy)) == (InputError, "mast.csv: It is empty. Export it again.")
    assert (copy.file, copy.line, copy.key) == (Path("mast.csv"), None, None)
    assert copy.__notes__ == ["Site 3"]


def test_errors_raised_together_survive_pickling_with_the_first_place():
    first = InputError("site.yaml", "Wrong.", "Mend it.", line=3, key="name")
    with pytest.raises(InputError) as raised:
        raise_together([first, InputError("mast.csv", "Empty.", "Fill it.")])
    copy = pickle.loads(pickle.dumps(raised.value))
    assert str(copy) == "site.yaml, line 3, name: Wrong. Mend it.\nmast.csv: Empty. Fill it."
    assert (copy.file, copy.line, copy.key) == (Path("site.yaml"), 3, "name")


def test_every_imported_library_is_declared():
    extras = [PROJECT["optional-dependencies"][name] for name in ("farm", "grib", "terrain")]
    requirements = [*PROJECT["dependencies"], *(line for extra in extras for line in extra)]
    declared = {*map(normalised, requirements), "pydantic-core"}  # pydantic pins its own core
    libraries = {
        module.partition(".")[0]
        for path in (ROOT / "windreport").rglob("*.py")
        for module, _name in imports(path)
    } - {*sys.stdlib_module_names, "windreport"}
    providers = packages_distributions()
    assert not {name for name in libraries if declared.isdisjoint(map(normalised, providers[name]))}


def test_weasyprint_is_held_to_the_release_that_the_painter_supports():
    from windreport.publish.pdf.figure_painter import paintable

    [requirement] = [line for line in PROJECT["dependencies"] if line.startswith("weasyprint")]
    lowest, beyond = map(int, re.fullmatch(r"weasyprint>=(\d+),<(\d+)", requirement).groups())
    svg = b'<svg><g id="figure_1">'
    assert all(paintable(svg, f"{release}.0") for release in range(lowest, beyond))


def test_loading_a_build_imports_no_library_that_only_some_sites_need():
    code = "import sys, windreport.build.one_site; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=ROOT)
    assert "pandas" in loaded.stdout.split()
    heavy = {"scipy.ndimage", "scipy.special", "scipy.fft", "rasterio", "netCDF4", "docx"}
    heavy |= {"matplotlib", "weasyprint"}
    assert heavy.isdisjoint(loaded.stdout.split())
