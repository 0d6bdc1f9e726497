#!/usr/bin/python3
"""Rewrites the list at the end of docs/test-cases.md from rules/testcases/."""
import configparser
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "test-cases.md"
HEADING = """## The list

`tools/list_test_cases.py` makes this table from `rules/testcases/`.

| Id | Access | Test | Recognised | Remarks |
|---|---|---|---|---|
"""


def head(test_case: str) -> dict[str, str]:
    """The first section, with the keys that a twin inherits."""
    script = configparser.ConfigParser(interpolation=None)
    script.read(ROOT / "rules" / "testcases" / f"{test_case}.ini")
    keys = dict(script["test-case"])
    twin = head(keys["like"]) if "like" in keys else {}
    return {key: twin[key] for key in ("access", "note") if key in twin} | keys


def row(test_case: str) -> str:
    keys = head(test_case)
    cells = [test_case, keys["access"], keys["title"], "yes" if "rank" in keys else "no",
             keys.get("note", "")]
    return f"| {' | '.join(cells)} |\n"


def page() -> str:
    ids = sorted((path.stem for path in (ROOT / "rules" / "testcases").glob("*.ini")),
                 key=lambda name: re.sub(r"\d+", lambda number: number[0].zfill(3), name))
    return PAGE.read_text().partition("## The list")[0] + HEADING + "".join(map(row, ids))


if __name__ == "__main__":
    PAGE.write_text(page())
