"""What each kind of reader is handed, in place of the full workbook."""

from typing import Literal

Pack = Literal["board", "crew", "haulier"]
