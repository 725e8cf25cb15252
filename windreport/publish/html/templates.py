"""Fills the templates: ours, or a consultant's own, which run in a sandbox."""

import re
import traceback
from collections.abc import Mapping
from functools import cache
from types import SimpleNamespace

from jinja2 import (
    BaseLoader,
    ChoiceLoader,
    Environment,
    FileSystemLoader,
    FunctionLoader,
    PrefixLoader,
    StrictUndefined,
    TemplateNotFound,
    TemplateSyntaxError,
)
from jinja2.runtime import Macro
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup, escape

from windreport import __version__
from windreport.errors import InputError
from windreport.language import _, ngettext
from windreport.language.script import mark_rtl_names
from windreport.model.presentation import Override
from windreport.resources import TEMPLATES_DIR

GENERATOR_MARK = '<meta name="generator" content="windreport'
# Only the ordinary space parts words here: French groups digits with a no-break one.
# Three capitals are a currency.
_QUANTITY = re.compile(
    r"(?<![^ ])\(?[−+]?\d[\d,.\u202f\xa0]* "
    r"(?:%|[A-Za-z€$£]{1,4}/(?:s|m²|m³|[kM]Wh?)|[kMG]Wh?|hPa|k?m|dB\(A\)|dB|°C|[A-Z]{3})"
    r"[).,;:]*(?![^ \xa0\u202f])"
)
_FRENCH_SPACE = re.compile(r" (?=[:;?!»](?:\W|$))|(?<=«) ")
EXPONENT = re.compile(r"\^(−?\d+(?:[.,]\d+)?)")


def render(name: str, report: SimpleNamespace, overrides: Mapping[str, Override]) -> str:
    """The one page from which both the website and the PDF are shown."""
    custom = {key: override for key, override in overrides.items() if key.endswith(".html")}
    if not custom:
        return _render(_built_in(), name, report)
    try:
        page = _render(_sandbox(custom), name, report)
    except Exception as error:
        raise _template_error(error, custom) from None
    if GENERATOR_MARK.encode() not in page.encode()[:1000] or "</body>" not in page:
        culprit = custom.get(name) or custom.get("page.html") or next(iter(custom.values()))
        raise InputError(
            culprit.path,
            "The page lacks the head and the body by which windreport knows its own.",
            f'Start the template with {{% extends "windreport/{culprit.path.name}" %}}.',
        )
    return page


def prose(text: str) -> Markup:
    """Escape text, and keep each number on a line with its unit, and each mark with its word."""
    html = str(escape(_FRENCH_SPACE.sub("\xa0", mark_rtl_names(text))))
    return Markup(_QUANTITY.sub(r'<span class="together">\g<0></span>', html))


def unbreakable(text: str) -> str:
    """What `prose` does, for plain text."""
    text = _FRENCH_SPACE.sub("\xa0", text)
    return _QUANTITY.sub(lambda quantity: quantity[0].replace(" ", "\xa0"), text)


def _render(environment: Environment, name: str, report: SimpleNamespace) -> str:
    macros: dict[str, Macro] = {}
    for file in ("windreport/blocks.html", "blocks.html"):
        macros |= vars(environment.get_template(file).make_module({"report": report}))
    return environment.get_template(name).render(
        report=report, show=lambda block: macros[block.kind](block)
    )


@cache
def _built_in() -> Environment:
    return _environment(Environment)


def _sandbox(custom: Mapping[str, Override]) -> Environment:
    def source(name: str) -> tuple[str, str, None] | None:
        return (custom[name].text, str(custom[name].path), None) if name in custom else None

    return _environment(ImmutableSandboxedEnvironment, FunctionLoader(source))


def _environment(kind: type[Environment], *first: BaseLoader) -> Environment:
    built_in = FileSystemLoader(TEMPLATES_DIR)
    environment = kind(
        loader=ChoiceLoader([*first, PrefixLoader({"windreport": built_in}), built_in]),
        extensions=["jinja2.ext.i18n"],
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.install_gettext_callables(_gettext, _ngettext)  # type: ignore[attr-defined]
    environment.globals["version"] = __version__
    environment.filters |= {"prose": prose, "exponents": _exponents}
    return environment


def _gettext(message: str, **values: object) -> str:
    # As bare text, a value has no attributes for a {place.attribute} to reach.
    return _(message, **{name: str(value) for name, value in values.items()})


def _ngettext(singular: str, plural: str, number: int) -> str:
    return ngettext(singular, plural, int(number))


def _template_error(error: Exception, custom: Mapping[str, Override]) -> Exception:
    paths = {str(override.path) for override in custom.values()}
    frames = [
        frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename in paths
    ]
    path, line = (frames[-1].filename, frames[-1].lineno) if frames else (min(paths), None)
    cause, cure = str(error), "docs/branding.md lists what a template can use."
    if isinstance(error, TemplateSyntaxError):
        path, line, cause = error.filename or path, error.lineno, error.message or cause
    elif isinstance(error, TemplateNotFound):
        cause = f"there is no template '{error.name}'"
    elif isinstance(error, RecursionError):
        cause, cure = "it includes itself", 'To build on ours, name it as "windreport/report.html".'
    cause = cause.replace("'types.SimpleNamespace object'", "this").rstrip(".")
    return InputError(path, f"The template failed: {cause}.", cure, line=line)


def _exponents(html: Markup) -> Markup:
    """Raise the number after a caret."""
    return Markup(EXPONENT.sub(r"<sup>\1</sup>", str(escape(html))))
