"""Appendix: the files, settings and software from which the report can be made again."""

from collections import defaultdict
from collections.abc import Sequence

from windreport import __version__
from windreport.chapters.common.blocks import Chapter, Column, Data, Heading, Paragraph, Table
from windreport.chapters.common.origin import credit_blocks
from windreport.language import _, pgettext
from windreport.language import wording as say
from windreport.model.assessment import Assessment
from windreport.model.record.columns import by_reason
from windreport.model.site import Setting, Site

_MAX_NAMES = 30


def write(assessment: Assessment) -> Chapter:
    site = assessment.site
    files = Data(
        [
            Column(_("File")),
            Column(pgettext("heading over what each file holds", "Contents")),
            Column(_("Size"), _("bytes"), say.whole),
            Column(_("SHA-256 checksum"), code=True),
        ],
        [(f.name, say.capital(_(f.role)), f.size_bytes, f.sha256) for f in site.files],
    )
    opening = _(
        "This report was produced with windreport {version} from the following inputs.",
        version=__version__,
    )
    # Published figures are not screened, so the limits of the screening took no part.
    used = [
        setting
        for setting in site.settings
        if setting.value != _("not set") and (site.series or not setting.key.startswith("quality."))
    ]
    return Chapter(
        "provenance",
        _("Inputs and settings"),
        [
            Paragraph(opening),
            Table("files", _("Input files."), files),
            *_columns(site),
            Table(
                "settings",
                _("Settings."),
                _settings(_by_block(used)),
                _("Keys that are unset or unused are listed only in the data download."),
                full=_settings(site.settings),
            ),
            *([Heading(_("Data credits")), *credit_blocks(site)] if site.sources else []),
        ],
        appendix=True,
    )


def _columns(site: Site) -> list[Table]:
    """For each input, a row of the columns used, and a row for each reason to skip a column."""
    records = [(_("Wind data"), site.series)]
    records += [(_("Long-term reference"), site.reference.series)] if site.reference else []
    inputs = [*((name, series.columns) for name, series in records if series), *site.table_columns]
    used, unused = pgettext("columns", "Used"), pgettext("columns", "Not used")
    rows = []
    for name, uses in inputs:
        groups = {used: [use.column for use in uses if use.used]}
        for reason, names in by_reason(use for use in uses if not use.used).items():
            groups[_("Not used. {reason}", reason=say.capital(reason))] = names
        rows += [
            (name, say.listing(names, most=_MAX_NAMES), outcome)
            for outcome, names in groups.items()
            if names
        ]
    source, outcome_column = Column(_("Input file")), Column(pgettext("of a column", "Use"))
    full = Data(
        [source, Column(_("Column")), outcome_column, Column(_("Reason"))],
        [
            (name, use.column, used if use.used else unused, use.reason)
            for name, uses in inputs
            for use in uses
        ],
    )
    table = Table(
        "columns",
        _("Columns of the input files."),
        Data([source, Column(_("Columns")), outcome_column], rows),
        _("The data download gives the interpretation of each column."),
        full=full,
    )
    return [table] if rows else []


def _settings(settings: Sequence[Setting]) -> Data:
    origins = {True: pgettext("a setting", "Default"), False: pgettext("a setting", "Specified")}
    return Data(
        [Column(_("Setting")), Column(_("Value")), Column(_("Origin"))],
        [(setting.key, setting.value, origins[setting.is_default]) for setting in settings],
    )


def _by_block(settings: Sequence[Setting]) -> list[Setting]:
    """One row for what a block was given, and one for its defaults. A list's items stay apart."""
    groups: defaultdict[tuple[str, bool], list[Setting]] = defaultdict(list)
    for setting in settings:
        block = "" if setting.key.endswith("]") else setting.key.rpartition(".")[0]
        groups[block or setting.key, setting.is_default].append(setting)
    return [
        Setting(
            block,
            "; ".join(f"{setting.key.rpartition('.')[2]}: {setting.value}" for setting in group),
            is_default,
        )
        if len(group) > 1
        else group[0]
        for (block, is_default), group in groups.items()
    ]
