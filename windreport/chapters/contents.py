"""All the chapters, by id, in their usual order."""

from collections.abc import Callable
from functools import partial

from windreport.chapters.appendices import frequencies, glossary, methods, provenance
from windreport.chapters.common.blocks import Chapter
from windreport.chapters.summary import conclusion, executive_summary, limitations, site
from windreport.chapters.topics import TOPICS, write_topic
from windreport.model.assessment import Assessment

CHAPTERS: dict[str, Callable[[Assessment], Chapter | None]] = {
    "summary": executive_summary.write,
    "site": site.write,
    **{name: partial(write_topic, name) for name in TOPICS},
    "conclusion": conclusion.write,
    "limits": limitations.write,
    "methods": methods.write,
    "frequencies": frequencies.write,
    "glossary": glossary.write,
    "provenance": provenance.write,
}
