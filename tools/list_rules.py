#!/usr/bin/python3
"""Prints docs/rules.md from rules/. Usage: tools/list_rules.py > docs/rules.md"""
import configparser
from pathlib import Path

RULES = Path(__file__).resolve().parent.parent / "rules"
SHARED = RULES / "shared.ini"
RELEASED = RULES / "released.ini"
ORDER = ["register", "invite", "prack", "update", "ack", "cancel", "bye", "info", "publish", "ok",
         "flow"]
INTRODUCTION = """# Rules

`tools/list_rules.py` makes this page from `rules/`. Conditions are those of the newest edition that
has the rule; [editions.md](editions.md) has the differences. `imsconf --explain RULE` prints a rule
in full."""

Keys = dict[str, str]


def sections(path: Path) -> dict[str, Keys]:
    parser = configparser.ConfigParser(interpolation=None)
    parser.read(path)
    return {name: dict(parser[name]) for name in parser.sections()}


def overlaid(keys: Keys, change: Keys) -> Keys:
    return {key: value for key, value in keys.items() if key.split(".")[0] not in change} | change


def taken_rows(table: str, group: str, clause: str, change: Keys) -> dict[str, Keys]:
    """What [TABLE takes GROUP] stands for."""
    rows = {}
    for name, keys in sections(SHARED).items():
        own_group, _, row = name.partition(".")
        if own_group == group and row not in change.get("without", "").split():
            rows[f"{table}.{row}"] = {
                key: value.format(table=table, method=table.upper(), clause=clause)
                for key, value in overlaid(keys, change).items()}
    return rows


def rules() -> dict[str, Keys]:
    """Every built-in rule by its id."""
    found: dict[str, Keys] = {}
    clauses = {}
    for path in sorted(set(RULES.glob("*.ini")) - {SHARED, RELEASED}):
        for name, keys in sections(path).items():
            table, _, group = name.partition(" takes ")
            if name in ORDER:
                clauses[name] = keys["clause"]
                continue
            rows = taken_rows(table, group, clauses[table], keys) if group else {name: keys}
            found |= {rule: overlaid(found.get(rule, {}), rows[rule]) for rule in rows}
    return found


def row(name: str, rule: Keys) -> str:
    applies = "; ".join(f"{word}{rule[key]}" for key, word in
                        [("when", ""), ("also", "also "), ("unless", "unless ")] if rule.get(key))
    editions = f" (edition {rule['editions'].replace(' ', ', ')})" if "editions" in rule else ""
    severity = rule.get("severity") or "fail" + (
        f"; warn if {rule['warn-if']}" if "warn-if" in rule else "")
    cells = [f"`{name}`", severity, (applies or "always") + editions,
             rule.get("expect.4", rule["expect"]).replace("<", r"\<"), rule["clause"]]
    return f"| {' | '.join(cells)} |"


def page() -> str:
    lines = [INTRODUCTION]
    every = rules()
    for table in ORDER:
        rows = [row(name, rule) for name, rule in every.items() if name.startswith(f"{table}.")]
        if rows:
            lines += ["", f"## {table}", "", "| Rule | Severity | Applies | Expects | Clause |",
                      "|---|---|---|---|---|", *rows]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    print(page(), end="")
