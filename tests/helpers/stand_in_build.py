"""The real command with instant, make-believe reports, for tests that harm its processes.

A site.yaml here holds one word. It becomes the site's figures, unless it is an order:
fail, die, swallow (an interrupt, then hang) or hang (until a file `go` appears).
"""

import contextlib
import json
import os
import signal
import sys
import time
from pathlib import Path

from windreport.build import tasks
from windreport.build.cache import store
from windreport.build.cache.fingerprint import bytes_hash
from windreport.build.cache.reuse import BuiltSite, Inputs
from windreport.cli import main
from windreport.errors import WindreportError

MARK = b'<meta name="generator" content="windreport">'


def hang(name):
    Path(f"{name}.tmp").write_text(str(os.getpid()))
    Path(f"{name}.tmp").rename(f"{name}.pid")
    while not Path("go").exists():
        time.sleep(0.02)


def make_site(job, *_helpers, **_options):
    settings = (job.site_dir / "site.yaml").resolve()
    word = settings.read_text()
    if word == "fail":
        raise WindreportError("Bad <input>.")
    if word == "die":
        os.kill(os.getpid(), signal.SIGKILL)
    if word == "swallow":
        with contextlib.suppress(BaseException):
            hang(job.name)
    if word in ("hang", "swallow"):
        hang(job.name)
    figures = word.encode()
    files = {"index.html": MARK + figures, "results.json": figures, f"tables/{word}.csv": figures}
    return BuiltSite(files, Inputs({}, {str(settings): bytes_hash(figures)}), None)


def make_portfolio(job, standing):
    shown = json.dumps({name: numbers.decode() for name, numbers in standing.results.items()})
    files = {"index.html": MARK + shown.encode(), "portfolio.xlsx": shown.encode()}
    return BuiltSite(files, Inputs({}, {}), None)


def die_at_step(step):
    """Be killed just before the step'th change to the output."""
    changes = {"open", "os.mkdir", "os.rename", "os.remove", "os.rmdir", "os.link"}
    left = [step]

    def count(event, args):
        reading = event == "open" and not args[2] & (os.O_WRONLY | os.O_RDWR)
        if event in changes and not reading and not str(args[0]).startswith("/"):
            left[0] -= 1
            if left[0] == 0:
                os.kill(os.getpid(), signal.SIGKILL)

    sys.addaudithook(count)


def build_on_request():
    """For each line of input, a build that dies at that step, or never for 0. Forking is quick."""
    for step in sys.stdin:
        if (child := os.fork()) == 0:
            os.dup2(os.open("log", os.O_WRONLY | os.O_CREAT | os.O_TRUNC), sys.stderr.fileno())
            die_at_step(int(step))
            try:
                main()
            finally:
                os._exit(0)
        print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)


store.product_hash = lambda: "make-believe"
tasks.make_site, tasks.make_portfolio = make_site, make_portfolio
if __name__ == "__main__":
    if "--on-request" in sys.argv:
        sys.argv.remove("--on-request")
        build_on_request()
    else:
        main()
