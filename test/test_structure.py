"""The layers of docs/architecture.md hold."""
import graphlib
import re
import subprocess
from collections import defaultdict

from lab import BUILD, ROOT

PLUGIN = ROOT / "plugin"


def sources(folder=PLUGIN):
    return {path: path.read_text() for path in folder.rglob("*.[ch]")}


def test_no_files_call_each_other_in_a_circle():
    objects = {str(path).partition(".dir/")[2]: path
               for path in BUILD.glob("CMakeFiles/*.dir/plugin/**/*.o")}
    objects = {name: path for name, path in objects.items() if (ROOT / name[:-2]).exists()}
    assert len(objects) == len(list(PLUGIN.rglob("*.c")))
    definers, users = {}, defaultdict(set)
    for name, path in objects.items():
        listing = subprocess.check_output(["nm", "-gP", path], text=True)
        for symbol, kind in re.findall(r"(?m)^(\S+) (\w)", listing):
            if kind == "U":
                users[symbol].add(name)
            else:
                definers[symbol] = name
    graph = graphlib.TopologicalSorter()
    for symbol, definer in definers.items():
        for user in users[symbol]:
            graph.add(user, definer)
    assert len(list(graph.static_order())) > len(objects) / 2


def test_timeline_knows_no_rule_and_no_test_case():
    included = {folder for text in sources(PLUGIN / "timeline").values()
                for folder in re.findall(r'#include "(\w+)/', text)}
    assert included == {"base", "sip", "content", "context", "timeline"}


def test_only_two_folders_know_wireshark():
    assert {path.relative_to(PLUGIN).parts[0] for path, text in sources().items()
            if re.search("#include <(epan|wiretap)/", text)} == {"wireshark", "wiretap"}


def test_no_c_file_names_a_test_case():
    ids = "|".join(re.escape(path.stem) for path in (ROOT / "rules/testcases").glob("*.ini"))
    assert [path.name for path, text in (sources() | sources(ROOT / "command")).items()
            if re.search(f'"({ids})"', re.sub(r"(?s)/\*.*?\*/", "", text))] == []


def test_nothing_needs_unistd():
    assert [path.name for path, text in (sources() | sources(ROOT / "command")).items()
            if "unistd.h" in text] == []
