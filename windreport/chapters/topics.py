"""The chapters that each treat one topic, in their usual order."""

from collections.abc import Iterator
from types import ModuleType

from windreport.chapters.common.blocks import Chapter
from windreport.chapters.common.notes import Notes
from windreport.chapters.conditions import suitability
from windreport.chapters.energy import aep, economics
from windreport.chapters.farm import noise_and_flicker, wake_losses
from windreport.chapters.long_term import mcp
from windreport.chapters.record import campaign, published
from windreport.chapters.resource import direction, height, speed, time
from windreport.chapters.terrain import flow
from windreport.model.assessment import Assessment

# Each has `write(assessment)`, and `notes(assessment)`.
TOPICS: dict[str, ModuleType] = {
    "data": campaign,
    "speed": speed,
    "time": time,
    "direction": direction,
    "height": height,
    "long_term": mcp,
    "flow": flow,
    "conditions": suitability,
    "farm": wake_losses,
    "energy": aep,
    "economics": economics,
    "neighbours": noise_and_flicker,
}


def write_topic(name: str, assessment: Assessment) -> Chapter | None:
    chapter: Chapter | None = _module(name, assessment).write(assessment)
    return chapter


def all_notes(assessment: Assessment) -> Iterator[Notes]:
    return (_module(name, assessment).notes(assessment) for name in TOPICS)


def _module(name: str, assessment: Assessment) -> ModuleType:
    return published if name == "data" and assessment.site.published else TOPICS[name]
