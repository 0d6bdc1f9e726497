"""The docs say what the product does."""
import re

from lab import ROOT
from list_rules import page

DOCS = ROOT / "docs"


def test_list_of_rules_is_current():
    assert (DOCS / "rules.md").read_text() == page(), "run tools/list_rules.py > docs/rules.md"


def test_every_field_and_preference_is_documented(lab):
    text = (DOCS / "fields.md").read_text() + (DOCS / "preferences.md").read_text()
    names = re.findall(r"\timsconf\.([\w.]+)\t", lab.output(["tshark", "-G", "fields"]))
    names += re.findall(r"(?m)^#imsconf\.(\D\w*[a-z]):",
                        lab.output(["tshark", "-G", "defaultprefs"]))
    assert len(names) > 100
    assert [name for name in names
            if not re.search(rf"[`.]{re.sub(r'^(location|msd|cell)[.]', '', name)}`", text)] == []


def test_every_check_reference_and_named_condition_is_documented():
    text = (DOCS / "rules-file.md").read_text()
    sources = [*(ROOT / "plugin/engine/checks").glob("*.c"), ROOT / "plugin/engine/reference.c"]
    names = [name for path in sources
             for name in re.findall(r'(?m)^    \{"([a-z-]+)",\s+"', path.read_text())]
    names += re.findall(r'\{"([A-Z-]{2,})", FACT', (ROOT / "plugin/engine/table.c").read_text())
    assert len(names) > 100
    assert [name for name in names if not re.search(f"`{name}[` ]", text)] == []


def test_readme_shows_real_output(lab):
    shown = re.search(r"(?s)```text\n(.*?)```", (ROOT / "README.md").read_text())[1]
    printed = lab.imsconf(lab.capture(ROOT / "captures" / "a7-location-fail.pcapng")).stdout
    assert [line for line in shown.splitlines() if line.strip() != "..."
            and line not in printed] == []
