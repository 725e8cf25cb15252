"""A turbine's IEC 61400-1 class, as makers and catalogues write it."""

import re

from windreport.model.turbine import IecClass

_CLASS = re.compile(r"(III|II|I|S|T|[123])[ -]?(T)?[ -]?(A\+|[ABC])?[ -]?\(?(T)?\)?")
_SEPARATOR = re.compile(r"[;/,]")
_LONE_T = re.compile(r"[/,] *T *(?=$|[;/,])")  # as in IIA,T, which is one class
_FILLER = re.compile(r"IEC(/EN)?|CLASS")
_NUMERALS = {"1": "I", "2": "II", "3": "III"}


def parse_iec_classes(text: str) -> tuple[IecClass, ...]:
    """'IEC IIa; IEC S' holds two classes. Raises ValueError for anything else."""
    classes = []
    bare = _LONE_T.sub("T", _FILLER.sub("", text.upper()))
    for part in filter(None, map(str.strip, _SEPARATOR.split(bare))):
        match = _CLASS.fullmatch(part)
        if not match:
            raise ValueError(
                f"'{text}' is not an IEC class. Write I, II, III, T or S, then A+, A, B or C: IIA."
            )
        classes.append(IecClass(_NUMERALS.get(match[1], match[1]), match[3], "T" in part))
    return tuple(classes)
