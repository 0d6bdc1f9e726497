#!/usr/bin/python3
"""Prints docs/rules.md from rules/. Usage: tools/list_rules.py > docs/rules.md"""
import configparser
from pathlib import Path
from typing import Mapping

RULES = Path(__file__).resolve().parent.parent / "rules"
ORDER = ["invite", "update", "register", "ack", "bye", "prack", "info", "ok"]
INTRODUCTION = """# Rules

`tools/list_rules.py` makes this page from `rules/`. Conditions are those of the newest edition that
has the rule; [editions.md](editions.md) has the differences. `imsconf --explain RULE` prints a rule
in full."""


def row(name: str, rule: Mapping[str, str]) -> str:
    applies = "; ".join(f"{word}{rule[key]}" for key, word in
                        [("when", ""), ("also", "also "), ("unless", "unless ")] if key in rule)
    editions = f" (edition {rule['editions'].replace(' ', ', ')})" if "editions" in rule else ""
    cells = [f"`{name}`", rule.get("severity", "fail"), (applies or "always") + editions,
             rule["expect"].replace("<", r"\<"), rule["clause"]]
    return f"| {' | '.join(cells)} |"


def page() -> str:
    lines = [INTRODUCTION]
    for path in sorted(RULES.glob("*.ini"),
                       key=lambda path: (ORDER.index(path.stem.split("_")[0]), path.name)):
        rules = configparser.ConfigParser(interpolation=None)
        rules.read(path)
        lines += ["", f"## rules/{path.name}", "",
                  "| Rule | Severity | Applies | Expects | Clause |",
                  "|---|---|---|---|---|", *[row(name, rules[name]) for name in rules.sections()]]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    print(page(), end="")
