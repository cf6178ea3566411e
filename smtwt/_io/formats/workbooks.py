"""Workbooks of every kind, and which of their sheets holds what."""

import io
import zipfile
import zlib
from xml.etree.ElementTree import ParseError

from ..._base.checks import PastLimit, unknown
from ..files import LARGEST_FILE
from ..settings import Settings, some
from ..tables.grid import Grid
from ..tables.roles import header_merit
from . import binary_workbooks, ods, xlsx
from .packages import Package

PACKING = 50  # times its own size, to which a workbook may unpack; Excel's reach about 20
_DAMAGE = (
    zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ParseError, LookupError,
    OverflowError, ValueError,
)  # fmt: skip


def sheets(data: bytes, settings: Settings) -> list[Grid]:
    try:
        if data.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                most = max(LARGEST_FILE, PACKING * len(data))
                if sum(item.file_size for item in archive.infolist()) > most:
                    raise PastLimit(f"it unpacks to more than the limit of {most // 10**6} MB")
                package = Package(archive)
                if "content.xml" in package:
                    return ods.grids(package)
                if "xl/workbook.bin" not in package:
                    return xlsx.Workbook(package).grids()
    except PastLimit as error:
        raise ValueError(f"the workbook cannot be read: {error}") from None
    except _DAMAGE as error:
        raise ValueError(f"the workbook is damaged: {error}") from None
    settings.notes.append(
        "In xls and xlsb, hidden rows are planned and cells with errors count as empty. "
        "Save the file as xlsx to have them reported."
    )
    return binary_workbooks.grids(data)


def order_sheet(grids: list[Grid], settings: Settings) -> Grid:
    """The one that is asked for, or else the only visible one with orders."""

    def has_orders(grid: Grid) -> bool:
        return any(header_merit(line, settings) >= 4 for line in grid.top() + grid.left())

    named = {grid.origin.name: grid for grid in grids}
    if settings.is_soft("sheet") and settings.sheet not in named:
        settings.drop("sheet")
    if (asked := settings.use("sheet")) is not None:
        if asked not in named:
            raise ValueError(unknown("sheet", asked, named))
        return named[asked]
    found = list(filter(has_orders, grids))
    visible = [grid for grid in found if grid.origin.visible]
    hidden = [grid.origin.name for grid in found if not grid.origin.visible]
    others = [grid for grid in grids if grid.numbers and grid.origin.visible]
    if len(visible) > 1:
        raise ValueError(
            f"the sheets {some((grid.origin.name for grid in visible), 20)} all hold orders. "
            f"Choose one with {settings.flag('sheet', 'NAME')}"
        )
    if hidden and not visible:
        message = f"only the hidden sheet {hidden[0]!r} is known to hold orders. To plan them, use "
        message += settings.flag("sheet", hidden[0])
        if others:
            other = settings.flag("sheet", others[0].origin.name)
            message += f"; to be told what the visible sheet lacks, {other}"
        raise ValueError(message)
    if not visible + others:
        raise ValueError("the workbook is empty")
    chosen = (visible + others)[0]
    if hidden:
        settings.doubts.append(
            f"Orders on the hidden sheet {some(hidden)} are not planned. To confirm it, use "
            f"{settings.flag('sheet', chosen.origin.name)}."
        )
    return chosen
