"""Bytes from a file within the limit, text in any usual encoding, and whole replacement."""

from __future__ import annotations

import codecs
import os
import stat
from contextlib import suppress
from io import BytesIO
from typing import IO, TypeAlias

from polymat.config import current_settings
from polymat.errors import ParseError
from polymat.syntax import check_limit

FilePath: TypeAlias = str | os.PathLike[str]

_CHUNK_BYTES = 2**20
_MARKS = {  # UTF-32's mark starts with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_file(path: FilePath) -> bytes:
    """Return the contents of a file."""
    with open(os.fspath(path), "rb") as stream:
        check_limit("max_file_bytes", os.fstat(stream.fileno()).st_size, "the file's size")
        return read_stream(stream)


def read_stream(stream: IO[bytes]) -> bytes:
    """Return what is left in a stream whose length is not known."""
    buffer, limit = BytesIO(), current_settings().max_file_bytes
    while buffer.tell() <= limit and (chunk := stream.read(_CHUNK_BYTES)):
        buffer.write(chunk)
    check_limit("max_file_bytes", buffer.tell(), "the input's size")
    return buffer.getvalue()


def decompressed(data: bytes) -> bytes:
    """Return the contents of a gzip file, and any other data as it is."""
    if not data.startswith(b"\x1f\x8b"):
        return data
    import gzip
    import zlib

    try:
        return read_stream(gzip.open(BytesIO(data)))  # type: ignore[arg-type]
    except (OSError, EOFError, zlib.error):
        raise ParseError("the gzip file is damaged") from None


def decoded(data: bytes) -> str:
    """Return the text of UTF-8, UTF-16, UTF-32 or, failing those, Windows-1252."""
    encodings = [name for mark, name in _MARKS.items() if data.startswith(mark)][:1]
    if not encodings and b"\0" in data[:100]:  # ASCII signs in UTF-16 that lost its mark
        is_little = data[1:100:2].count(0) > data[:100:2].count(0)
        encodings = ["utf-16-le" if is_little else "utf-16-be"]
    for encoding in encodings or ["utf-8-sig", "cp1252"]:
        with suppress(UnicodeDecodeError):
            if "\0" not in (text := data.decode(encoding)):
                return text.removesuffix("\x1a")  # the end-of-file mark of DOS
    raise ParseError("the file is neither text nor in a known binary format; save it as UTF-8")


def replace_file(path: FilePath, text: str) -> None:
    """Write the text so that the file is replaced whole or not at all."""
    data = text.encode()
    if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device has no old contents
        with open(path, "wb") as stream:
            stream.write(data)
        return
    target = os.path.realpath(path)
    temporary = os.path.join(os.path.dirname(target), f".polymat-{os.urandom(8).hex()}")
    try:
        with open(temporary, "xb") as stream:
            with suppress(FileNotFoundError):
                os.chmod(temporary, stat.S_IMODE(os.stat(target).st_mode))
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(temporary, target)
    except OSError as error:
        raise type(error)(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        with suppress(OSError):
            os.unlink(temporary)
