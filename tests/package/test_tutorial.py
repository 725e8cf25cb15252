"""The tutorial's commands run, and print and yield what it says."""

import json
import re
import shlex
import shutil
from pathlib import Path

from support import EXAMPLE, ROOT

from windreport.language import wording as say

PAGE = (ROOT / "docs" / "tutorial.md").read_text("utf-8")
SITE_YAML = Path("projects/cap-sim/site.yaml")


def follow_console(block, run):
    """Each line under a command must be printed by it. Three dots stand for any text."""
    for step in block.split("$ ")[1:]:
        command, *expected = step.splitlines()
        program, *arguments = shlex.split(command)
        if program == "cp":
            (shutil.copytree if "-r" in arguments else shutil.copy)(*arguments[-2:])
            continue
        outcome = run(*arguments)
        assert outcome.exit_code == 0, outcome.output
        for line in expected:
            pattern = ".*".join(map(re.escape, line.split("...")))
            assert re.search(f"^{pattern}$", outcome.output, re.M), outcome.output


def apply_diff(block):
    old, new = ("".join(re.findall(f"^[{sign}](.*\n)", block, re.M)) for sign in "-+")
    assert old in SITE_YAML.read_text()
    SITE_YAML.write_text(SITE_YAML.read_text().replace(old, new))


def headline():
    results = json.loads(Path("reports/cap-sim/results.json").read_text())
    project = results["project"]
    figures = [project["p50_mwh"], project["p90_mwh"]]
    figures += [project["finance"]["lcoe_per_mwh"]] if project["finance"] else []
    return " | ".join([results["verdict"]["evidence_grade"], *map(say.significant, figures)])


def test_the_tutorial_can_be_followed(run):
    shutil.copytree(EXAMPLE, "sites/synthetic-mast")
    shutil.copytree(ROOT / "templates" / "assets", "templates/assets")
    headlines = []
    for kind, block in re.findall(r"^```(\w+)\n(.*?)^```", PAGE, re.M | re.S):
        if kind == "console":
            follow_console(block, run)
        elif kind == "diff":
            apply_diff(block)
        else:
            SITE_YAML.write_text(SITE_YAML.read_text() + block)
        if "$ windreport build" in block:
            headlines.append(headline())
    assert headlines == re.findall(r"^\| (?:First|Second) \| (.*?\d)[ |]+$", PAGE, re.M)
    assert Path("reports/cap-sim/report.pdf").read_bytes().startswith(b"%PDF")
