"""How much room text takes, for media that cannot be asked. Every estimate errs on the wide side."""

import unicodedata


def ems(text: str) -> float:
    return sum(
        1.0
        if c in "MWmw@%…" or unicodedata.east_asian_width(c) in "WF"
        else 0.3
        if c in " ijltfr'.,-"
        else 0.72
        if c.isupper()
        else 0.58
        for c in text
    )


def lines(text: str, width: float) -> int:
    """When wrapped at a width in ems."""
    count = 0
    for paragraph in text.split("\n"):
        count, used = count + 1, 0.0
        for word in map(ems, paragraph.split(" ")):
            if used and used + word > width:
                count, used = count + 1, 0.0
            count, used = count + int(word // width), used + word % width + 0.3
    return count


def shortened(text: str, most: int) -> str:
    """Cut in the middle, because long names tend to differ at their ends."""
    return text if len(text) <= most else f"{text[: most // 2]}…{text[len(text) - (most - 1) // 2 :]}"
