"""What every builder shares: styles, sheet writing and reproducible output."""

from workbooks.src.kit import styles
from workbooks.src.kit.book import Book
from workbooks.src.kit.charts import Series, add_chart
from workbooks.src.kit.language import say
from workbooks.src.kit.rules import (
    LIFE_TABLES,
    RATE,
    TABLE,
    Rule,
    between,
    one_of,
    suggested,
    whole,
)
from workbooks.src.kit.sheet import Sheet

__all__ = [
    "LIFE_TABLES",
    "RATE",
    "TABLE",
    "Book",
    "Rule",
    "Series",
    "Sheet",
    "add_chart",
    "between",
    "one_of",
    "say",
    "styles",
    "suggested",
    "whole",
]
