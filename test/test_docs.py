"""The docs say what the product does."""
import re
import shlex

import pytest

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


EXAMPLES = [example for page in (ROOT / "README.md", DOCS / "guide.md")
            for example in re.findall(r"(?s)```console\n\$ (.*?)\n(.*?)```", page.read_text())]


@pytest.mark.parametrize("command, shown", EXAMPLES, ids=range(len(EXAMPLES)))
def test_examples_show_real_output(lab, command, shown):
    words = [lab.capture(ROOT / word) if word.startswith("captures/") else word
             for word in shlex.split(command)]
    printed = lab.run([lab.command if words[0] == "imsconf" else words[0], *words[1:]]).stdout
    pattern = ".*".join(map(re.escape, shown.split("...\n")))
    assert re.fullmatch(pattern, printed, re.S), printed


def test_links_lead_somewhere():
    def anchors(page):
        return {re.sub(r"[^\w -]", "", title).lower().replace(" ", "-")
                for title in re.findall(r"(?m)^#+ (.*)", page.read_text())}

    links = [(page, *link) for page in [*ROOT.glob("*.md"), *ROOT.glob("[dc]*/*.md")]
             for link in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text())]
    assert len(links) > 50
    assert [(page.name, name, anchor) for page, name, anchor in links
            if not (target := page.parent / name if name else page).exists()
            or anchor and anchor not in anchors(target)] == []
