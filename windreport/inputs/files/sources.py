"""The record, kept beside downloaded files, of where they came from and how to credit them."""

import datetime
import os
from pathlib import Path

from pydantic import BaseModel, ValidationError

from windreport.errors import InputError
from windreport.inputs.files.folder import SiteFolder
from windreport.language import N_, _
from windreport.model.record.origin import DataSource

SOURCE_NAME = "windreport-source.json"


class Download(BaseModel):
    version: str
    fetched: datetime.date
    credit: str


class SourceRecord(BaseModel):
    name: str
    model: str | None = None  # the weather model behind a wind series
    address: str
    licence: str
    commercial_use: bool = True
    files: dict[str, Download] = {}


def parse_source(path: Path, content: bytes) -> SourceRecord:
    try:
        return SourceRecord.model_validate_json(content)
    except ValidationError:
        raise InputError(
            path,
            "This record of a download is damaged.",
            "Delete it, and run windreport fetch again.",
        ) from None


def read_sources(folder: SiteFolder) -> tuple[DataSource, ...]:
    """The source of each file that the site has read, where a record lies beside it."""
    roles: dict[Path, dict[str, str]] = {}
    for path, file in folder.files.items():
        roles.setdefault(path.parent, {})[path.name] = file.role
    sources = []
    for parent, role_by_name in roles.items():
        name = Path(os.path.relpath(parent / SOURCE_NAME, folder.path.resolve())).as_posix()
        if name not in folder.matches(name):
            continue
        path = folder.find_one(name, lambda cause, cure: InputError(SOURCE_NAME, cause, cure))
        record = parse_source(path, folder.read_bytes(path, N_("source of a download")))
        used = {name: file for name, file in record.files.items() if name in role_by_name}
        if not used:
            continue
        sources.append(
            DataSource(
                **record.model_dump(exclude={"files"}),
                role=role_by_name[next(iter(used))],
                versions=tuple(dict.fromkeys(file.version for file in used.values())),
                fetched=max(file.fetched for file in used.values()),
                credits=tuple(dict.fromkeys(file.credit for file in used.values())),
            )
        )
        if not record.commercial_use:
            folder.warn(
                "non-commercial-data",
                _(
                    "The data from {source} came from its free service, which is not for "
                    "commercial use.",
                    source=record.name,
                ),
                "For paid work, fetch it with a key, or from another source.",
            )
    return tuple(sources)
