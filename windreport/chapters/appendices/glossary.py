"""Appendix: the terms that a client or a planning officer may not know."""

import unicodedata

from windreport.chapters.common.blocks import Chapter, Terms
from windreport.chapters.topics import all_notes
from windreport.language import _
from windreport.model.assessment import Assessment
from windreport.model.settings import Location


def write(assessment: Assessment) -> Chapter:
    terms = {
        _("Anemometer"): _("The instrument that measures wind speed. A vane measures direction."),
        _("Capacity factor"): _(
            "The annual energy production as a share of the output of a full year at rated power."
        ),
        _("Cut-out speed"): _("The wind speed above which a turbine stops to protect itself."),
        _("Evidence grade"): _(
            "A: a year or more, measured at two thirds of hub height or higher, and corrected to "
            "the long term. B: as A, without the correction. C: a year or more, measured at a "
            "lower height. D: a shorter record, a weather model, or published figures."
        ),
        _("Annual energy production (AEP)"): _(
            "The energy yield of an average year: gross before losses, and net after them. 1 MWh "
            "is 1,000 kWh."
        ),
    }
    terms.update(term for notes in all_notes(assessment) for term in notes.terms)
    return glossary(terms, assessment.site.location)


def glossary(terms: dict[str, str], location: Location) -> Chapter:
    """These terms and the hub height, in alphabetical order."""
    terms = terms | {
        _("Hub height"): _("The height of the centre of the rotor above mean sea level.")
        if location.offshore
        else _("The height of the centre of the rotor above the ground.")
    }
    # Decomposed, an accented letter sorts beside its plain one.
    ordered = sorted(
        terms.items(), key=lambda term: unicodedata.normalize("NFD", term[0].casefold())
    )
    return Chapter("glossary", _("Glossary"), [Terms(ordered)], appendix=True)
