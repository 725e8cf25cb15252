"""Brings a catalogue in step with the source: `python -m windreport.language.update fr`."""

import ast
import re
import sys
from collections.abc import Iterator, Sequence
from io import BytesIO
from pathlib import Path

from babel import localedata
from babel.messages import Catalog, Message, pofile
from babel.messages.extract import extract_from_file

from windreport.language.catalogue import LOCALES_DIR, SOURCE_LANGUAGE
from windreport.resources import PACKAGE_DIR, TEMPLATES_DIR

# A message, or its singular and plural; and its context.
_Extracted = tuple[str | tuple[str, ...], str | None]
_BRACES = re.compile(r"\{\w*\}|[{}]")  # a place, or a stray brace
_HEADER = r"""msgid ""
msgstr ""
"Project-Id-Version: windreport\n"
"Language: {language}\n"
"Plural-Forms: {plurals}\n"
"MIME-Version: 1.0\n"
"Content-Type: text/plain; charset=utf-8\n"
"Content-Transfer-Encoding: 8bit\n"

"""


def source_messages() -> Catalog:
    """Every message that the code and the templates can print."""
    catalogue = Catalog()
    for root, pattern, find in (
        (PACKAGE_DIR, "*.py", _in_code),
        (TEMPLATES_DIR, "*.html", _in_page),
    ):
        for path in sorted(root.rglob(pattern)):
            place = (path.relative_to(root).as_posix(), 0)
            for message, context in find(path):
                catalogue.add(message, locations=[place], context=context)
    return catalogue


def _in_code(path: Path) -> Iterator[_Extracted]:
    # Babel's own extractor loses a message that stands among the arguments of another.
    calls = [node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        texts = [str(arg.value) for arg in call.args if isinstance(arg, ast.Constant)]
        match getattr(call.func, "id", None), texts:
            case "_" | "N_", [message]:
                yield message, None
            case "pgettext", [context, message]:
                yield message, context
            case "ngettext", [singular, plural, *_]:
                yield (singular, plural), None


def _in_page(path: Path) -> Iterator[_Extracted]:
    extracted = extract_from_file("jinja2", path, options={"silent": "false"})
    return ((message, context) for _line, message, _comments, context in extracted)


def read_catalogue(language: str) -> Catalog:
    path = LOCALES_DIR / f"{language}.po"
    if not path.exists():
        return Catalog(locale=language)
    with path.open("rb") as file:
        return pofile.read_po(file, locale=language)


def write_catalogue(language: str, catalogue: Catalog) -> None:
    # Babel's own header has dates that change with each run, and blanks for people's names.
    header = _HEADER.format(language=language, plurals=catalogue.plural_forms)
    body = BytesIO()
    pofile.write_po(
        body, catalogue, width=100, omit_header=True, ignore_obsolete=True, include_lineno=False
    )
    (LOCALES_DIR / f"{language}.po").write_bytes(header.encode() + body.getvalue().rstrip() + b"\n")


def faults(catalogue: Catalog) -> Iterator[str]:
    """Each message that would print in English, or stop a build."""
    for message in catalogue:
        if message.id and (problem := _problem(message)):
            yield f"{problem}: {_forms(message.id)[0]}"


def _problem(message: Message) -> str | None:
    translations = _forms(message.string)
    if not all(translations):
        return "Not translated"
    if message.fuzzy:
        return "Marked fuzzy"
    places = {place for text in _forms(message.id) for place in _BRACES.findall(text)}
    # A plural form may spell out its number.
    optional = {"{n}"} if message.pluralizable else set()
    if any(set(_BRACES.findall(text)) | optional != places | optional for text in translations):
        return "The {places} differ"
    return None


def _forms(text: str | Sequence[str] | None) -> Sequence[str]:
    return [text or ""] if text is None or isinstance(text, str) else text


def update(language: str) -> Catalog:
    """Add new messages and drop unused ones."""
    catalogue = read_catalogue(language)
    catalogue.update(source_messages(), no_fuzzy_matching=True)
    for message in catalogue:
        message.flags.discard("python-format")  # Babel takes "5 % of" for one
    write_catalogue(language, catalogue)
    return catalogue


def main(codes: Sequence[str]) -> int:
    """The exit code: 1 while any message needs work, and 2 for a wrong language."""
    if not codes or not all(localedata.exists(code) and code != SOURCE_LANGUAGE for code in codes):
        print("Name a language other than English by its code, such as fr, es or pt_BR.")
        return 2
    remaining = 0
    for code in codes:
        problems = list(faults(update(code)))
        remaining += len(problems)
        print(
            *problems[:20],
            f"{LOCALES_DIR / code}.po: {len(problems)} to translate or mend",
            sep="\n",
        )
    return 1 if remaining else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
