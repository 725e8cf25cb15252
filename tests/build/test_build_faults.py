"""Real processes, killed, interrupted and starved of disk. Only the reports are make-believe."""

import errno
import itertools
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from building import PATIENCE_S, snapshot, wait_for
from support import ROOT

from windreport.build import output
from windreport.build.user_errors import as_user_error
from windreport.build.workers import WorkerLost, Workers
from windreport.errors import InputError, WindreportError

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
OUTPUT = Path("output")


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Start a build, as a shell would: in a process group of its own."""
    monkeypatch.chdir(tmp_path)
    started = []

    def start(*args, jobs=1, **options):
        script = ROOT / "tests" / "helpers" / "stand_in_build.py"
        child = subprocess.Popen(
            [sys.executable, script, "build", "--no-pdf", f"--jobs={jobs}", *args],
            stderr=subprocess.PIPE,
            text=True,
            process_group=0,
            **options,
        )
        started.append(child)
        return child

    yield start
    Path("go").touch()
    for child in started:
        child.kill()
        child.wait()
        child.stderr.close()


def finish(child):
    """Standard error stays open for as long as any worker lives, so this waits for them all."""
    _, errors = child.communicate(timeout=PATIENCE_S)
    assert "Traceback" not in errors
    return child.returncode, errors


def write_sites(**words):
    for name, word in words.items():
        Path("sites", name).mkdir(parents=True, exist_ok=True)
        Path("sites", name, "site.yaml").write_text(word)


def hanging(name):
    """The process that is at work on this site."""
    wait_for(Path(f"{name}.pid").exists)
    return int(Path(f"{name}.pid").read_text())


def portfolio():
    files = (path for path in OUTPUT.glob("[!.]*") if path.is_file())
    return "".join(path.read_text() for path in files)


@pytest.fixture
def built(start):
    write_sites(a="old-a", b="old-b")
    assert finish(start())[0] == 0
    for name in ("CNAME", ".git/HEAD", "a/letter.txt", "a/tables/mine.csv"):
        (OUTPUT / name).parent.mkdir(exist_ok=True)
        (OUTPUT / name).write_text("mine")
    return {name: snapshot(OUTPUT / name) for name in "ab"}


def test_a_build_killed_at_any_step_leaves_whole_reports_and_the_next_recovers(start, built):
    shutil.copytree(OUTPUT, "before")
    write_sites(a="new-a", b="fail")
    finish(start())
    after, new_a = snapshot(OUTPUT), snapshot(OUTPUT / "a")
    assert [after[name] for name in ("CNAME", ".git/HEAD", "a/tables/mine.csv")] == [b"mine"] * 3

    builds = start("--on-request", stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def is_killed(step):
        print(step, file=builds.stdin, flush=True)
        return int(builds.stdout.readline()) == -signal.SIGKILL

    for step in itertools.count(1):
        shutil.rmtree(OUTPUT)
        shutil.copytree("before", OUTPUT)
        if not is_killed(step):
            break
        if (OUTPUT / "a").exists():  # always, where the file system can swap two folders
            assert snapshot(OUTPUT / "a") in (built["a"], new_a), step
        assert snapshot(OUTPUT / "b") == built["b"], step
        assert "b: failed" not in Path("log").read_text() or "old-b" not in portfolio(), step
        assert not is_killed(0)
        assert snapshot(OUTPUT) == after, step
    finish(builds)
    assert step > 20


def test_a_build_killed_between_two_renames_is_recovered_by_that_of_any_site(start, built):
    before = snapshot(OUTPUT)
    (OUTPUT / "a").rename(OUTPUT / ".a.windreport-old")
    (OUTPUT / ".a.windreport-new").mkdir()
    finish(start("b"))
    assert snapshot(OUTPUT) == before


def test_a_failed_site_leaves_the_portfolio_even_if_the_build_never_ends(start, built):
    write_sites(a="fail", b="hang")
    child = start()
    hanging("b")
    child.kill()
    finish(child)
    assert "old-a" not in portfolio()
    write_sites(b="new-b", c="new-c")
    finish(start("c"))
    assert ["old-a" in portfolio(), "old-b" in portfolio()] == [False, False]
    assert "new-c" in portfolio()


def test_a_killed_parent_leaves_no_workers(start):
    write_sites(a="hang", b="hang")
    child = start(jobs=2)
    assert len({hanging("a"), hanging("b"), child.pid}) == 3
    child.kill()
    assert finish(child)[0] == -signal.SIGKILL


@pytest.mark.parametrize(("word", "jobs"), [("hang", 1), ("hang", 2), ("swallow", 1)])
def test_ctrl_c_stops_work_that_would_never_end(start, built, word, jobs):
    write_sites(a=word, b=word)
    child = start(jobs=jobs)
    hanging("a")
    os.killpg(child.pid, signal.SIGINT)
    assert finish(child) == (130, "Stopped.\n")
    assert {name: snapshot(OUTPUT / name) for name in "ab"} == built


def test_a_lost_worker_fails_its_own_site_alone(start, built):
    write_sites(a="die", b="die", c="new-c", d="new-d")
    status, errors = finish(start(jobs=2))
    assert (status, errors.count("A worker process died")) == (1, 2)
    assert {name: snapshot(OUTPUT / name) for name in "ab"} == built
    assert '{"c": "new-c", "d": "new-d"}' in portfolio()


def test_a_worker_is_replaced_and_its_errors_come_back():
    with Workers(1) as workers:
        first = workers.submit(os.getpid).result()
        with pytest.raises(WorkerLost):
            workers.submit(os._exit, 1).result()
        assert workers.submit(os.getpid).result() not in (first, os.getpid())
        with pytest.raises(RuntimeError, match="ValueError: invalid literal"):
            workers.submit(int, "x").result()


def test_a_second_build_waits_for_the_first(start, built):
    write_sites(a="hang")
    first = start()
    hanging("a")
    write_sites(a="newer-a")
    second = start()
    assert "Waiting for another build" in second.stderr.readline()
    assert snapshot(OUTPUT / "a") == built["a"]
    Path("go").touch()
    assert [finish(first)[0], finish(second)[0]] == [0, 0]
    assert (OUTPUT / "a/results.json").read_text() == "newer-a"
    assert "newer-a" in portfolio()


@pytest.mark.parametrize("room_bytes", [0, 280])
def test_a_full_disk_leaves_the_reports_whole_and_no_old_figures(start, built, room_bytes):
    import resource

    def cap_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room_bytes, room_bytes))

    write_sites(a="a" * 240)
    status, errors = finish(start(preexec_fn=cap_file_size))
    assert (status, "free disk space" in errors) == (1, True)
    assert {name: snapshot(OUTPUT / name) for name in "ab"} == built
    assert "old-a" not in portfolio()
    assert not list(OUTPUT.glob(".*.windreport-*"))
    assert finish(start())[0] == 0
    assert "a" * 240 in portfolio()


@pytest.mark.parametrize(
    ("work", "cure"),
    [((os.mkdir, "/"), "^/: File exists. Check the path"), ((bytearray, 2**62), "Memory ran out")],
    ids=["disk", "memory"],
)
def test_the_machine_s_fault_in_a_worker_is_not_called_ours(work, cure):
    with Workers(1) as workers, pytest.raises(WindreportError, match=cure), as_user_error(OUTPUT):
        workers.submit(*work).result()


def test_building_one_site_names_the_others_that_have_changed(start, built):
    assert "not built" not in finish(start("a"))[1]
    write_sites(b="new-b", never="built")
    assert "Changed, and not built: b. " in finish(start("a", "--force"))[1]
    assert "not built" not in finish(start("b"))[1]


def test_files_left_empty_by_a_power_cut_are_replaced(start, built):
    whole = snapshot(OUTPUT)
    for name in (name for name, content in whole.items() if content not in (None, b"mine")):
        (OUTPUT / name).write_bytes(b"")
    assert finish(start())[0] == 0
    assert snapshot(OUTPUT) == whole


def test_a_removed_site_is_pointed_out_without_its_hidden_file(start, built):
    shutil.rmtree("sites/b")
    (OUTPUT / "b" / output.MANIFEST).unlink()
    assert "output/b has no site" in finish(start())[1]


@pytest.mark.parametrize("can_swap", [True, False])
def test_a_folder_is_replaced_with_or_without_the_system_s_help(tmp_path, monkeypatch, can_swap):
    def unsupported(*_paths):
        raise OSError(errno.EPERM, "No hard links here")

    if not can_swap:
        monkeypatch.setattr(output, "_exchange", lambda *_: False)
        monkeypatch.setattr(os, "link", unsupported)
    folder = tmp_path / "site"
    output.replace_folder(folder, {"a": b"old", "photos/b": b"old"})
    (folder / "letter").write_text("mine")
    output.replace_folder(folder, {"a": b"new"})
    (folder / output.MANIFEST).unlink()
    assert snapshot(tmp_path) == {"site": None, "site/a": b"new", "site/letter": b"mine"}


def test_nothing_is_written_through_a_link(tmp_path):
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "site").mkdir()
    (tmp_path / "site/tables").symlink_to(tmp_path / "elsewhere")
    with pytest.raises(InputError, match="not a plain folder"):
        output.replace_folder(tmp_path / "site", {"tables/a.csv": b"1"})
    assert not snapshot(tmp_path / "elsewhere")


def test_a_worker_is_replaced_after_its_share_of_tasks():
    with Workers(1, max_tasks=2) as workers:
        first, second, third, fourth = (workers.submit(os.getpid).result() for _ in range(4))
    assert first == second != third == fourth
    with pytest.raises(ProcessLookupError):
        os.kill(first, 0)
