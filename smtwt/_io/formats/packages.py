"""The parts of a workbook, which is a ZIP archive of XML."""

from collections.abc import Iterator
from functools import lru_cache
from urllib.parse import unquote
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile


@lru_cache(256)
def local(tag: str) -> str:
    """Without its namespace."""
    return tag.rpartition("}")[2]


def _plain(path: str) -> str:
    return unquote(path).replace("\\", "/").lstrip("/").lower()


class Package:
    """Names match whatever their letter case and slashes, in which exporters differ."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._names = {_plain(name): name for name in archive.namelist()}

    def __contains__(self, path: str) -> bool:
        return _plain(path) in self._names

    def elements(self, path: str, *names: str) -> Iterator[Element]:
        """Each is cleared when the next is asked for."""
        with self._archive.open(self._names.get(_plain(path), path)) as part:
            for _, element in iterparse(part):
                if local(element.tag) in names:
                    yield element
                    element.clear()
