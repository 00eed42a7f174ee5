"""The parameters that several commands have."""

from os import PathLike
from typing import Annotated

from xlsolv.commands.register import Asks
from xlsolv.sheets.workbook import Workbook

FilePath = str | PathLike[str]
Edited = Annotated[FilePath | Workbook, Asks("The workbook.", "path", source="open workbook")]
Read = Annotated[FilePath, Asks("The workbook.", "path", source="saved copy")]
Out = Annotated[FilePath | None, Asks("Write here, and leave BOOK as it is.", "path", shown_as="PATH")]
Strict = Annotated[bool, Asks("If a check fails, exit with 1; in Python, raise ChecksFailedError.", "flag")]
