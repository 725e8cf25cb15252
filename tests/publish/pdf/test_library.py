import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Only Linux skips the search")


def printed_by(script):
    return subprocess.check_output([sys.executable, "-c", script], text=True).split()


def test_pango_is_loaded_without_running_a_program():
    script = """
import ctypes.util, sys
from windreport.publish.pdf.library import load_weasyprint
sys.addaudithook(lambda event, args: event == "subprocess.Popen" and print("ran"))
load_weasyprint()
print(ctypes.util.find_library.__name__)
"""
    assert printed_by(script) == ["find_library"]


def test_a_pango_that_only_a_search_finds_is_loaded_too():
    script = """
import cffi, ctypes.util
from windreport.publish.pdf.library import load_weasyprint
dlopen = cffi.FFI.dlopen
def only_by_search(ffi, name, flags):
    if ".so" in name:
        raise OSError(name)
    return dlopen(ffi, name, flags)
cffi.FFI.dlopen = only_by_search
print(load_weasyprint().HTML(string="a").write_pdf()[:4].decode())
"""
    assert printed_by(script) == ["%PDF"]
