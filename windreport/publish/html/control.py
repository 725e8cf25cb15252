"""Document control: who signs the report, and its revisions."""

from types import SimpleNamespace as View

from windreport.language import _
from windreport.language import wording as say
from windreport.model.presentation import ReportDetails
from windreport.publish.html.column_widths import ColumnText, fit


def control_tables(details: ReportDetails, width_mm: float) -> list[View]:
    """Each has a `heading`, `rows` of text and `widths_pct`. One that `is_signed` needs room."""
    roles = {
        "prepared_by": _("Prepared by"),
        "checked_by": _("Checked by"),
        "approved_by": _("Approved by"),
    }
    tables = []
    names = {key: getattr(details, key) for key in roles}
    if any(names.values()):
        names["prepared_by"] = details.prepared_by or details.author
        tables.append(
            View(
                heading=[_("Role"), _("Name"), _("Signature"), _("Date")],
                rows=[[roles[key], name, "", ""] for key, name in names.items() if name],
                widths_pct=[17, 35, 32, 16],
                is_signed=True,
            )
        )
    if revisions := details.revisions:
        columns = {
            _("Revision"): [entry.revision for entry in revisions],
            _("Date"): [say.date(entry.date) for entry in revisions],
            _("Description"): [entry.description or "" for entry in revisions],
            **{roles[key]: [getattr(entry, key) or "" for entry in revisions] for key in roles},
        }
        columns = {title: cells for title, cells in columns.items() if any(cells)}
        texts = [
            ColumnText(False, [title], [(cell, False) for cell in cells])
            for title, cells in columns.items()
        ]
        tables.append(
            View(
                heading=list(columns),
                rows=[list(row) for row in zip(*columns.values(), strict=True)],
                widths_pct=fit(texts, width_mm)[1],
                is_signed=False,
            )
        )
    return tables
