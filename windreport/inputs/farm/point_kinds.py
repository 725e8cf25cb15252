"""What a status, or the name of a folder, says that a point is."""

import re
from typing import Literal

from windreport.inputs.detect.vocabulary import words_of

# `other` is neither a turbine nor a receptor, or is a turbine that will not stand.
Kind = Literal["proposed", "existing", "receptor", "other"]

TURBINE_NOUN = (
    r"(?:wind ?)?turbines?|wtgs?|wt|wecs?|wea|wka|eoliennes?|aerogenerador(?:es)?|\w*anlagen?"
)
_RECEPTOR = (
    r"dwellings?|houses?|homes?|housing|residen\w+|recept(?:o|eu)r(?:e?s)?|receivers?|nsrs?|nsas?"
    r"|properties|buildings?|villages?|habitations?|maisons?|riverains?|hameaux?|viviendas?|casas?"
    r"|wohn\w+|haus(?:er)?|immissions\w+"
)
_OTHER = (
    r"(?:met ?)?masts?|met towers?|mats?|\w*messmast\w*|mastil(?:es)?|lidars?|sodars?|anemomet\w+"
    r"|sub ?stations?|postes?|umspannwerk|subestacion|view ?points?|photo\w*|boundar(?:y|ies)"
    r"|roads?|tracks?|access|cables?|compounds?|borrow pits?|pylons?|constraints?"
)
_GONE = (
    r"decommissioned|dismantled|removed|deleted|dropped|withdrawn|refused|rejected|abandoned"
    r"|cancell?ed|demante\w+|refusee?s?|abandonnee?s?|supprimee?s?|ruckbau|stillgelegt"
)
_EXISTING = (
    r"exist(?:ing|ante?s?|entes?)?|operational|operating|in (?:operation|service|betrieb)|built"
    r"|constructed|installed|under construction|consented|approved|permitted|neighbou?r\w*"
    r"|adjacent|external|cumulative|third party|other (?:wind ?)?(?:farms?|turbines)"
    r"|en (?:service|exploitation|construction|operacion)|construite?s?|autorisee?s?|voisine?s?"
    r"|bestand\w*|bestehend\w*|vorbelastung|genehmigt\w*|nachbar\w*|vecin[oa]s?"
)
_PROPOSED = (
    r"propos(?:ed|al|ee?s?)|planned|new|our|projet(?:ee?s?)?|nouve(?:aux?|lles?)|prevue?s?"
    r"|neue?|geplante?|planung|zusatzbelastung|propuest[oa]s?|nuev[oa]s?"
)


def mentions(pattern: str, text: str) -> bool:
    return bool(re.search(rf"\b(?:{pattern})\b", words_of(text[:200])))


def kind_of(text: str) -> Kind | None:
    """None if the words don't say, or say two things. An existing dwelling is a dwelling."""
    if mentions(r"not|non|no|nicht", text):
        return None
    if mentions(_GONE, text):
        return "other"
    if not mentions(rf"{TURBINE_NOUN}|wind ?(?:farms?|parks?)|parcs?", text):
        if mentions(_RECEPTOR, text):
            return "receptor"
        if mentions(_OTHER, text):
            return "other"
    existing, proposed = mentions(_EXISTING, text), mentions(_PROPOSED, text)
    return None if existing == proposed else "existing" if existing else "proposed"


def is_turbine_noun(text: str) -> bool:
    return bool(re.fullmatch(TURBINE_NOUN, words_of(text[:200])))
