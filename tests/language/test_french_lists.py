"""Lists of numbers and of authors follow the report's language."""

from published_sites import write_published

import windreport
from windreport.chapters.appendices import methods
from windreport.language import use_language
from windreport.language import wording as say


def test_decimal_commas_are_separated_by_semicolons():
    with use_language("fr"):
        assert say.listing(map(say.plain, (37.5, 40, 42.5))) == "37,5\xa0; 40 et 42,5"
        assert say.listing(map(say.plain, (35, 40, 45))) == "35, 40 et 45"
        assert say.position(28.5, -11.25) == "28,5° N\xa0; 11,25° O"
    assert say.listing(map(say.plain, (37.5, 1000, 2000))) == "37.5, 1,000 and 2,000"


def test_authors_are_joined_in_french_and_titles_stay_as_published(tmp_path):
    folder = write_published(tmp_path / "site", overall={"mean_ms": 6})
    assessment = windreport.assess(windreport.load_site(folder))
    with use_language("fr"):
        sources = " ".join(methods.write(assessment).blocks[-1].items)
    assert "Justus, C. G. et Mikhail, A. (1976). Height variation of wind speed and wind" in sources
    assert ". and " not in sources
