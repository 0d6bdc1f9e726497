"""A masked report hides all that is personal and still shows the fault. No report has a key."""
import base64
import copy
import gzip
import html
import random
import re
import string

import pytest

from calls import add, edited, msd, put, put_msd, rejected, relocated, sample, sub
from reports import FORMATS, all_formats, together

CALLS = ["a7-location-pass", "a6-location-pass", "ecall-automatic-pass", "undetected-pass"]


def characters(chance, alphabet, count):
    return "".join(chance.choices(alphabet, k=count))


def name(chance):
    return "".join(chance.choice("BDGKLMNRZ".lower()) + chance.choice("aeiou")
                   for _ in range(4)).capitalize()


def secret(chance):
    """A spelling of something personal, and the parts of it that must not be seen."""
    digits = characters(chance, "123456789", 15)
    hexes = characters(chance, "123456789abcdef", 16)
    person, street = name(chance), name(chance)
    vin = "W" + characters(chance, "ABCDEFGHJKLMNPRSTUVWXYZ123456789", 16)
    groups = [digits[:3], digits[3:6], digits[6:10]]
    mac = chance.choice(":-").join(re.findall("..", hexes[:12]))
    north, east = f"{digits[:2]}.{digits[2:6]}", f"{digits[6:8]}.{digits[8:13]}"
    address = ".".join(str(chance.randrange(100, 224)) for _ in range(4))
    escaped = "".join(f"%3{digit}" for digit in digits[:8])
    separator = chance.choice([" ", "-", ".", "/", "\t"])
    return chance.choice([
        (digits, [digits[:7], digits[-7:]]),
        (digits[:7], [digits[:7]]),
        (f"{digits[:8]}-{digits[8:14]}-0", [digits[:8], digits[8:14]]),
        ("+1 " + separator.join(groups), [separator.join(groups[:2]), separator.join(groups[1:])]),
        (f"({groups[0]}) {groups[1]}-{groups[2]}", [f"{groups[1]}-{groups[2]}"]),
        (escaped, [escaped[:15], digits[:8]]),
        (f"26201{hexes[:11]}", [hexes[:7], hexes[4:11]]),
        (mac, [mac[:8], mac[-8:]]),
        (f"{north}{chance.choice(' ,;&')}-{east}", [north, east]),
        (north.replace(".", ","), [north.replace(".", ",")]),
        (f"{person} {street}", [person, street]),
        (f"{person.lower()}@{street.lower()}.net", [person.lower(), street.lower()]),
        (f"{street}stra\u00dfe {digits[:2]}", [street]),
        (vin, [vin[:8], vin[-8:]]),
        (address, [address[:11], address[4:]]),
        (f"2a02:{hexes[:4]}:{hexes[4:8]}::{hexes[8:12]}", [f"{hexes[:4]}:{hexes[4:8]}"]),
    ])


def plant(chance, text, spelling):
    words = list(re.finditer(r"[\w.+-]+", text))
    lines = [match.end() for match in re.finditer("\n", text)]
    word, line, anywhere = chance.choice(words), chance.choice(lines), chance.randrange(len(text))
    start, end, planted = chance.choice([
        (word.start(), word.end(), spelling),
        (word.start(), word.end(), spelling),
        (word.end(), word.end(), chance.choice([" ", ";x=", "-", ":", ", "]) + spelling),
        (anywhere, anywhere, spelling),
        (line - 1, line - 1, f';{name(chance)}="{spelling}"'),
        (line, line, chance.choice(["Subject: ", "Route: ", " ", ""]) + spelling + "\n"),
    ])
    # The flow's own placeholders must stay whole.
    inside = any(match.start() < end and start < match.end()
                 for match in re.finditer(r"\{(hex \w*|length)\}", text))
    return text if inside else text[:start] + planted + text[end:]


def spoil(chance, text):
    pattern, replacement = chance.choice([
        ("\n\n", "\n"), ("boundary=", "boundry="), ("--part\n", ""), ("</gml:pos>", ""),
        ("Content-Type: application/pidf", "Content-Type: application/sdp;"), (">", ""),
        ("cell-id", "cel-id"), ("Contact:", "Contact"), ("\n", "\r")])
    return text.replace(pattern, replacement, 1)


@pytest.mark.parametrize("seed", range(2))
def test_planted_secrets_are_in_no_format(lab, seed):
    chance = random.Random(seed)
    originals = [sample(call) for call in CALLS] + [rejected("403 Forbidden")]
    flow = together(*(copy.deepcopy(chance.choice(originals)) for _ in range(40)))
    parts = []
    for message in flow.messages:
        for _ in range(chance.choice([0, 1, 1, 4])):
            spelling, hidden = secret(chance)
            message.text = plant(chance, message.text, spelling)
            parts += hidden
        if chance.random() < 0.15:
            message.text = spoil(chance, message.text)
    capture = lab.capture(flow)

    plain = "".join(all_formats(lab, capture).values())
    assert sum(part in plain for part in parts) > len(parts) / 5
    for format, text in all_formats(lab, capture, report_mask="TRUE").items():
        shown = html.unescape(re.sub(r"</?mark[^>]*>", "", text))
        leaks = [shown[shown.index(part) - 60:][:140] for part in parts if part in shown]
        assert leaks == [], format


def test_what_was_decoded_is_hidden_too(lab):
    flow = edited(sample("ecall-automatic-pass"), "INVITE", put("From", "<tel:+15550100001>;tag=1"),
                  sub("-0>", "-0;svn=01>"), put_msd(msd(latitude=170000000)), sub("0101$", "01"))
    flow = edited(flow, "REGISTER-2", sub('username="0', 'username="9'))
    secrets = ["5550100001", "01010000000001", "48.2082", "16.3738", "00499901", "47.2222",
               "TESTVEH", "00101000100001", "192.0.2."]
    masked = all_formats(lab, flow, report_mask="TRUE")
    for format, plain in all_formats(lab, flow).items():
        assert all(secret in plain for secret in secrets[:4])
        assert "invite.body.msd-position" in masked[format]
        assert [secret for secret in secrets if secret in masked[format]] == []


def test_names_that_are_also_our_words(lab):
    civic = ('<ca:civicAddress xmlns:ca="urn:ietf:params:xml:ns:pidf:geopriv10:civicAddr">'
             "<ca:RD>Mountain Gateway</ca:RD><ca:HNO>486</ca:HNO></ca:civicAddress>")
    flow = edited(sample("a6-location-pass"), "INVITE",
                  put("From", '"Marine Poison" <sip:physician@example.net>;tag=1'),
                  sub(r"(?s)<gs:Circle.*</gs:Circle>", civic))
    for text in all_formats(lab, flow, report_mask="TRUE").values():
        assert not re.search(r"Marine|Poison|physician|Mountain|Gateway|\b486&lt;", text)


def test_the_fault_is_still_shown(lab):
    flow = edited(sample("a7-location-fail"), "INVITE", sub("cell-id", "cel-id"),
                  put("Max-Forwards", "0"), sub("INVITE urn:service:", "INVITE urn:services:"))
    reports = all_formats(lab, flow, report_mask="TRUE")
    for text in reports.values():
        assert all(part in text for part in (
            "Via port is 6401", "protected server port 6400", "Geolocation-Routing is no",
            "Max-Forwards is 0", "urn:services:sos"))
    assert "3GPP-E-UTRAN-FDD;utran-cel-id-3gpp={id" in reports["html"]
    assert re.search(r'<mark class="fail">\{ip\d+\}:6401</mark>', reports["html"])


def test_one_identity_keeps_one_stand_in(lab):
    def caller(identity, number):
        flow = edited(sample("a6-pass"), "INVITE", put("From", f"<{identity}>;tag=1"))
        return lab.capture(relocated(flow, number))

    captures = [caller("tel:+15550100001", 1), caller("tel:+15550100002", 2),
                caller("sip:%2B1-555-010-0001@example.net", 3)]
    page = lab.imsconf("--mask", "-f", "html", *captures).stdout
    first, second, third = re.findall(r"(?ms)^<pre>INVITE.*?^From: [^\n]*?(\{id\d+\})", page)
    assert first == third != second


@pytest.mark.parametrize("format", FORMATS)
def test_names_of_files_are_hidden(lab, format):
    capture = lab.capture(sample("a6-pass")).rename(lab.folder / f"Zimbardo-{format}.pcapng")
    rules = lab.file("[invite.from.tag]\nexpect = the tag of Kowalczyk\n", "-Okonkwo.ini")
    text = lab.imsconf("--mask", "-f", format, "--rules", rules, capture, "Takahashi.pcap").stdout
    assert "{file1}" in text and not re.search("Zimbardo|Kowalczyk|Okonkwo|Takahashi|/tmp", text)


def test_no_key_is_in_a_report_that_is_not_masked(lab):
    chance = random.Random(0)
    keys = []

    def key(alphabet=string.ascii_letters + string.digits + "+/", length=40):
        keys.append(characters(chance, alphabet, length))
        return keys[-1]

    def aka():
        return key("0123456789abcdef", 32)

    def in_sdp(line):
        return sub("^a=sendrecv", lambda _: f"{line}\na=sendrecv")

    def encoded(header, encode):
        offer = encode(f"v=0\r\na=crypto:1 AES_CM_128_HMAC_SHA1_80 inline:{key()}\r\n".encode())
        keys.append(offer[-30:-10].decode("latin-1"))
        return sub(r"(?s)Content-Length.*",
                   f"{header}\nContent-Length: {{length}}\n\n{{hex {offer.hex()}}}")

    edits = [
        in_sdp(f"a=crypto:1 AES_CM_128_HMAC_SHA1_80 inline:{key()}|2^20|1:4;inline:{key()}"),
        in_sdp(f"a=cryto:1 AES_CM_128_HMAC_SHA1_32 inlin {key()}"),
        in_sdp(f"a=key-mgmt:mikey {key()}"), in_sdp(f"k=base64:{key()}"),
        in_sdp(f"a=ice-pwd:{key(length=22)}"), add(f"a=crypto:1 inline:{key()}"),
        add(f'Require: Digest CK = "{aka()}",\n ik={aka()}'), add(f"Require: ck {aka()}"),
        add(f"Authorization: Bearer {key()}"),
        put("From", f"<sip:user:{key(string.ascii_letters, 12)}@example.net>;tag=1"),
        encoded("Content-Transfer-Encoding: base64", base64.encodebytes),
        encoded("Content-Encoding: gzip", lambda offer: gzip.compress(offer, compresslevel=0)),
    ]
    flow = together(*(edited(sample("a6-pass"), "INVITE", put("Max-Forwards", "0"), edit)
                      for edit in edits))
    reports = all_formats(lab, flow)
    assert reports["html"].count("<pre>INVITE") == len(edits)
    assert "a=crypto:1 AES_CM_128_HMAC_SHA1_80 inline:****" in reports["html"]
    for text in reports.values():
        assert [key for key in keys if key[:10] in text or key[-10:] in text] == []
