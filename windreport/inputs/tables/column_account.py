"""Records how each column of a small table was used, and warns of unused ones that may matter."""

import re
from collections.abc import Callable, Sequence

from windreport.errors import did_you_mean
from windreport.inputs.files.folder import SiteFolder
from windreport.inputs.tables.headings import Heading
from windreport.inputs.tables.small_table import SmallTable
from windreport.language import _
from windreport.language import wording as say

# Whether leaving a column out could change the result. None if it is of no concern at all.
Concern = Callable[[Heading, Sequence[str]], bool | None]

_STATUS_WORD = re.compile(
    r"\b(?:flags?|status|statut|state|etat|estado|stato|quality|qualite|qc|(?:in)?valid\w*"
    r"|(?:in)?active?|actif|aktiv|(?:en|dis)abled?|(?:in|ex)clu[ds]\w*|ignored?|used?|apply"
    r"|modes?|modus|modo)\b"
)


def varies(cells: Sequence[str]) -> bool:
    return len({cell.casefold() for cell in cells}) > 1


def account_for(
    table: SmallTable, folder: SiteFolder, concern: Concern | None = None, cure: str = ""
) -> None:
    absent = [field.key for field in table.fields if not table.has(field.key)]
    serious = {}
    for position in table.unused:
        heading, cells = table.headings[position], list(table.cells[position])
        if concern and (is_serious := concern(heading, cells)) is not None:
            serious[position] = is_serious
        elif position in table.doubtful:
            serious[position] = True
        elif _STATUS_WORD.search(heading.words):
            serious[position] = varies(cells)
        elif (
            position not in table.reasons
            and "_" in heading.name
            and did_you_mean(heading.name, absent)
        ):
            serious[position] = False
    for position in serious:
        table.reasons.setdefault(position, _("Not taken into account, though it may matter"))
    folder.columns[table.file.name] = table.uses()
    if serious:
        keys = ", ".join(field.key for field in table.fields)
        folder.warn(
            "unread-columns",
            _(
                "These columns of {file} were not used: {columns}.",
                file=table.file.name,
                columns=say.listing((table.label(position)[:40] for position in serious), most=10),
            ),
            f"The columns that count are: {keys}. Rename these, or remove them. {cure}".strip(),
            serious=any(serious.values()),
        )
    if table.inferred:
        _warn_of_inference(table, folder)


def warn_of_encoding(table: SmallTable, key: str, folder: SiteFolder) -> None:
    """`key` is the column whose text the report prints."""
    if table.file.guessed_encoding and table.has(key) and not "".join(table.texts(key)).isascii():
        message = _(
            "The encoding of {file} was guessed, so its names may be garbled.", file=table.file.name
        )
        folder.warn("encoding-assumed", message, "Save it as UTF-8.")


def _warn_of_inference(table: SmallTable, folder: SiteFolder) -> None:
    titles = {field.key: _(field.title) for field in table.fields}
    keys = sorted(filter(table.has, table.inferred), key=table.positions.__getitem__)
    folder.warn(
        "columns-assumed",
        _(
            "{file} does not say what these columns hold, so their values settled it: {columns}.",
            file=table.file.name,
            columns=say.listing(f"{table.label(table.positions[k])} ({titles[k]})" for k in keys),
        ),
        f"To confirm it, name them in a header: {','.join(keys)}.",
    )
