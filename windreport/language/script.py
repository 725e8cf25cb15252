"""Text in scripts that run from right to left, such as Arabic."""

import re

_RIGHT_TO_LEFT = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"
_LETTER = re.compile(f"[{_RIGHT_TO_LEFT}]")
_END_OF_NAME = re.compile(rf"(?<=[{_RIGHT_TO_LEFT}])(?=\s?[(),:;.])")
_SPAN = re.compile(rf"([{_RIGHT_TO_LEFT}](?:[^A-Za-z\d]*[{_RIGHT_TO_LEFT}])?)")


def direction_spans(text: str) -> list[tuple[str, bool]]:
    """The text in stretches, and whether each runs from right to left."""
    return [(span, bool(index % 2)) for index, span in enumerate(_SPAN.split(text)) if span]


def runs_right_to_left(text: str) -> bool:
    """Whether most of its letters do."""
    return 2 * len(_LETTER.findall(text)) > sum(map(str.isalpha, text))


def mark_rtl_names(sentence: str) -> str:
    """End each right-to-left name with a left-to-right mark, to keep the next number in place."""
    return sentence if runs_right_to_left(sentence) else _END_OF_NAME.sub("\u200e", sentence)
