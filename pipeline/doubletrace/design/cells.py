"""Text that stays text in a spreadsheet."""

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")


def csv_text(cell: str) -> str:
    """The cell, behind an apostrophe if a spreadsheet might run it as a formula.

    Quoting commas and line breaks is still the CSV writer's job.

    >>> csv_text("=1+1"), csv_text("a=b")
    ("'=1+1", 'a=b')
    """
    return "'" + cell if cell.lstrip(" ").startswith(FORMULA_STARTS) else cell
