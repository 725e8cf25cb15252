"""A file on a server, read by ranges, so that a window of a large raster costs only its blocks."""

import io
import re
from typing import Any

from windreport.fetch.client import TRY_LATER, Client, FetchError

_BLOCK_BYTES = 2**18
_ABSENT = re.compile(rb"<Code>(?:NoSuchKey|AccessDenied)</Code>")  # S3 may say either


class RemoteFile:
    """`size` is None for a file that the server doesn't have."""

    def __init__(self, client: Client, path: str) -> None:
        self._client, self._path = client, path
        self._blocks: dict[int, bytes] = {}
        self.size: int | None = None
        # GDAL would print and swallow what a read raises, so it is kept for the caller.
        self.failure: BaseException | None = None
        self._download(0)

    def read(self, start: int, length: int) -> bytes:
        end = min(start + length, self.size or 0)
        numbers = range(start // _BLOCK_BYTES, -(-end // _BLOCK_BYTES))
        try:
            for number in numbers:
                if number not in self._blocks and not self.failure:
                    self._download(number)
        except (FetchError, KeyboardInterrupt) as failure:
            self.failure = failure
        if self.failure:
            return b""
        offset = numbers.start * _BLOCK_BYTES
        return b"".join(self._blocks[number] for number in numbers)[start - offset : end - offset]

    def _download(self, number: int) -> None:
        start = number * _BLOCK_BYTES
        headers = {
            "Range": f"bytes={start}-{start + _BLOCK_BYTES - 1}",
            "Accept-Encoding": "identity",
        }
        expected = () if number else (403, 404)
        reply = self._client.request(self._path, headers=headers, expected=expected)
        if reply.status == 403 and not _ABSENT.search(reply.content):
            raise self._client.refusal(reply)
        if reply.status in expected:
            return
        if reply.status == 206:
            stated = re.fullmatch(r"bytes (\d+)-\d+/(\d+)", reply.headers.get("content-range", ""))
            size = int(stated[2]) if stated and int(stated[1]) == start else 0
            if not size or len(reply.content) != min(_BLOCK_BYTES, size - start):
                raise self._client.error("sent another part of a tile than was asked.", TRY_LATER)
            self.size, self._blocks[number] = size, reply.content
            return
        self.size = len(reply.content)  # a mirror that knows no ranges sends it all
        for index, offset in enumerate(range(0, self.size, _BLOCK_BYTES)):
            self._blocks[index] = reply.content[offset : offset + _BLOCK_BYTES]


class RemoteStream(io.RawIOBase):
    def __init__(self, file: RemoteFile) -> None:
        self._file, self._position = file, 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._position = offset + (0, self._position, self._file.size or 0)[whence]
        return self._position

    def readinto(self, buffer: Any) -> int:
        content = self._file.read(self._position, len(buffer))
        buffer[: len(content)] = content
        self._position += len(content)
        return len(content)
