"""Every spelling that RFC 3261 allows, and any interleaving of phones, gives the same results."""
import copy
import random
import re

import pytest

from calls import IPV6, TCP, relocated, sample
from flow import Flow
from lab import outcome

COMPACT = {"Via": "v", "From": "f", "To": "t", "Call-ID": "i", "Contact": "m", "Content-Type": "c",
           "Content-Length": "l", "Supported": "k", "Accept-Contact": "a"}
LISTS = ("Route", "Record-Route", "Accept", "Supported", "Security-Verify", "Security-Server")
CALLS = ["a6-location-pass", "a6-fail", "a7-location-fail", "a19-pass", "undetected-pass",
         "held-call-pass", "ecall-automatic-pass"]


def outside_brackets(value, pattern, replacement):
    return "".join(piece if piece[:1] in '<"' else re.sub(pattern, replacement, piece)
                   for piece in re.split(r'("[^"]*"|<[^>]*>)', value))


def compact(name, value):
    return [(COMPACT.get(name, name), value)]


def upper_case(name, value):
    return [(name.upper(), outside_brackets(value, r";[\w.+-]+|sec-agree|application/\w+|^yes$",
                                            lambda match: match[0].upper()))]


def lower_case(name, value):
    return [(name.lower(), value.replace("SIP/2.0/UDP", "sip/2.0/udp"))]


def folded(name, value):
    return [(name, "\n  " + outside_brackets(value, r"([;,])", "\\1\n\t"))]


def spaced(name, value):
    spread = outside_brackets(value, r"([;=,]|(?<=SIP)/|(?<=2\.0)/)", r" \1 ")
    return [(name + " ", f"\t{spread} ")]


def split_lists(name, value):
    return [(name, item) for item in value.split(", ")] if name in LISTS else [(name, value)]


def without_brackets(name, value):
    if name in ("From", "To", "Contact", "P-Preferred-Identity", "P-Asserted-Identity"):
        value = re.sub(r"^<([^;?>]*)>", r"\1", value)
    return [(name, value)]


def quoted(name, value):
    return [(name, re.sub(r"(boundary|utran-cell-id-3gpp)=(\w+)", r'\1="\2"', value))]


def display_names(name, value):
    return [(name, r'"A; <b>, \"c\"" ' * (name in ("To", "From") and value[0] == "<") + value)]


SPELLINGS = [display_names, without_brackets, quoted, split_lists, compact, lower_case, upper_case,
             spaced, folded]


def respelled(flow, choose):
    flow = copy.deepcopy(flow)
    for message in flow.messages:
        head, _, body = message.text.partition("\n\n")
        start, *lines = head.split("\n")
        headers = []
        for line in lines:
            spelt = [tuple(line.split(": ", 1))]
            for spelling in choose():
                spelt = [new for old in spelt for new in spelling(*old)]
            headers += [f"{name}:{value}" for name, value in spelt]
        message.text = "\n".join([start, *headers]) + "\n\n" + body
    return flow


@pytest.fixture(scope="module")
def flows():
    return [relocated(sample(name), number) for number, name in enumerate(CALLS)]


def joined(flows):
    return Flow([message for flow in flows for message in flow.messages])


@pytest.fixture(scope="module")
def expected(lab, flows):
    return outcome(lab.report(joined(flows)))


@pytest.mark.parametrize("spelling", SPELLINGS, ids=lambda spelling: spelling.__name__)
def test_spelling(lab, flows, expected, spelling):
    flow = respelled(joined(flows), lambda: [spelling])
    assert flow != respelled(joined(flows), list)
    assert outcome(lab.report(flow)) == expected


@pytest.mark.parametrize("spelling", [compact, upper_case, spaced, folded],
                         ids=lambda spelling: spelling.__name__)
def test_spelling_over_tcp(lab, spelling):
    flow = sample("a7-location-pass", **TCP)
    for arguments in ([], ["-2"], ["-V", "-Y", "frame.number == 0"]):
        assert outcome(lab.report(respelled(flow, lambda: [spelling]), *arguments)) == outcome(
            lab.report(flow))


@pytest.mark.parametrize("seed", range(8))
def test_random_respelling(lab, flows, expected, seed):
    generator = random.Random(seed)
    flow = respelled(joined(flows),
                     lambda: [each for each in SPELLINGS if generator.random() < 0.35])
    assert outcome(lab.report(flow)) == expected


def test_ipv6_spellings(lab):
    flow = sample("a7-pass", id="1", **IPV6)
    other = copy.deepcopy(flow)
    for message in other.messages[4::2]:
        message.text = message.text.replace("2001:db8::1", "2001:0DB8:0:0:0:0:0:1")
    assert outcome(lab.report(other)) == outcome(lab.report(flow))
    assert lab.report(flow)["summary"]["verdict"] == "pass"


@pytest.mark.parametrize("seed", range(5))
def test_interleaving_phones(lab, flows, seed):
    def by_message(flow):
        result = lab.frames(flow, fields=["verdict", "fail", "warn", "unchecked", "cond", "tc.id",
                                          "tc.verdict"])
        return {id(message): result[number + 1] for number, message in enumerate(flow.messages)}

    turns = [iter(flow.messages) for flow in flows]
    turns = [turn for turn, flow in zip(turns, flows) for _ in flow.messages]
    random.Random(seed).shuffle(turns)
    assert by_message(Flow([next(turn) for turn in turns])) == by_message(joined(flows))
