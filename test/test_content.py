"""Location, cell, IMEI and the eCall exchange as fields."""
import pytest

from calls import add, dropped, edited, msd, put, put_msd, sample, sub
from lab import findings

LOCATED, ECALL = sample("a6-location-pass"), sample("ecall-automatic-pass")


def test_location_fields(lab):
    fields = ["location", "location.latitude", "location.shape", "location.map", "imei"]
    forwarded = edited(LOCATED, "INVITE", add("Record-Route: <sip:192.0.2.7;lr>"))
    for flow in (LOCATED, forwarded):
        assert [value for [value] in lab.judge(flow, fields=fields)["INVITE"].values()] == [
            "Circle 48.2082 N, 16.3738 E, radius 20 m (GPS)", "48.2082", "Circle",
            "https://www.openstreetmap.org/?mlat=48.2082&mlon=16.3738&zoom=16", "004999010640000"]


@pytest.mark.parametrize("encoding, declared", [
    ("utf-16", "UTF-16"), ("utf-16-be", "UTF-16BE"), ("utf-8-sig", "UTF-8"),
    ("latin-1", "ISO-8859-1"), ("cp1252", "windows-1252")])
def test_xml_encodings(lab, encoding, declared):
    def recode(match):
        text = match[0].replace("UTF-8", declared).replace("GPS", "Zelle\u00e4")
        return f"{{hex {text.encode(encoding).hex()}}}"
    invite = lab.judge(edited(LOCATED, "INVITE", sub(r"(?s)<\?xml.*</presence>", recode)),
                       fields=["verdict", "location.method"])["INVITE"]
    assert (invite["verdict"], invite["location.method"]) == (["pass"], ["Zelle\u00e4"])


def test_ill_formed_xml_fails_with_line_and_reason(lab):
    [finding] = findings(lab.report(edited(LOCATED, "INVITE", sub("</gml:pos>", "</gml:po>"))),
                         "fail")
    assert "line 7" in finding["seen"] and "mismatch" in finding["seen"]


@pytest.mark.parametrize("header, expected", [
    ("3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=0010100010000101", ("001", "01", 1, 0x101)),
    ('3GPP-E-UTRAN-TDD; utran-cell-id-3gpp="310410AbCd1234567"', ("310", "410", 0xABCD, 0x1234567)),
    ("3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=26201ABCDEF1234567", ("262", "01", 0xABCDEF, 0x1234567)),
    ("3GPP-NR-TDD;utran-cell-id-3gpp=26201000102F23456789", ("262", "01", 0x102, 0xF23456789)),
    ("3GPP-UTRAN-FDD;utran-cell-id-3gpp=2620100FF0001234", ("262", "01", 0xFF, 0x1234)),
    ("3GPP-GERAN;cgi-3gpp=2620100FF1234", ("262", "01", 0xFF, 0x1234))])
def test_cell(lab, header, expected):
    names = ["cell.mcc", "cell.mnc", "cell.tac", "cell.id"]
    invite = lab.judge(sample("a6-pass", access=header), fields=names + ["warn"])["INVITE"]
    assert [invite[name] for name in names] == [[str(value)] for value in expected]
    assert invite["warn"] == []


def test_wlan_node_and_zero_imei(lab):
    flow = sample("a6-pass", access="IEEE-802.11;i-wlan-node-id=02005e001234",
                  imei="00000000-000000-0")
    invite = lab.judge(flow, fields=["cell.node_id", "warn"])["INVITE"]
    assert invite == {"cell.node_id": ["02005e001234"], "warn": ["invite.contact.imei-plausible"]}


@pytest.mark.parametrize("edit, ack", [
    (lambda text: text, "received"), (sub('"true"', '"false"'), "not-received"),
    (sub('ref="msd1', 'ref="other'), "none"), (sub(r"(?s)\n\n.*", "\n\n"), "none"),
    (sub("200 OK", "486 Busy Here"), "received")])
def test_acknowledgement_is_linked(lab, edit, ack):
    result = lab.judge(edited(ECALL, "200", edit), "-2",
                       fields=["ecall.ack", "refers_to", "answered_in"])
    assert result["200"] == {"ecall.ack": [ack], "refers_to": ["5"]}
    assert result["INVITE"] == {"answered_in": ["8"]}


def test_unanswered_request_is_noted(lab):
    flow = dropped(ECALL, "INFO", "200-INFO", "network-BYE", "OK")
    assert any("got no answer" in note for note in lab.report(flow)["notes"])


def test_kinds_of_ecall(lab):
    for name, condition in [("manual", "A20"), ("automatic", "A21"), ("test", "A25")]:
        invite = lab.judge(sample(f"ecall-{name}-pass"))["INVITE"]
        assert {"A20", "A21", "A25"} & set(invite["cond"]) == {condition}


def test_msd_without_the_ecall_urn_fails(lab):
    invite = lab.judge(sample("ecall-manual-pass", target="urn:service:sos"))["INVITE"]
    assert invite["fail"] == ["invite.request-uri.ecall-manual", "invite.to.ecall-manual"]


@pytest.mark.parametrize("content, reason", [
    (msd()[:40], "cut short"), (msd().encode().hex(), "hex text"), (b"AyQQGgHG+w==".hex(),
                                                                    "base64"),
    ("ff00ff00", "not UPER")])
def test_unreadable_msd_says_why(lab, content, reason):
    [finding] = findings(lab.report(edited(ECALL, "INVITE", put_msd(content))), "fail")
    assert finding["rule"] == "invite.body.msd" and reason in finding["seen"]


def test_msd_is_decoded_once_and_in_any_message(lab):
    stray = edited(ECALL, "INFO", sub("INFO sip", "MESSAGE sip"), put("Call-ID", "other"),
                   put("To", "<sip:a@example.net>"))
    broken = edited(ECALL, "INVITE", sub("boundary=part", "boundary = part"))
    for flow, name in [(ECALL, "INVITE"), (stray, "INFO"), (broken, "INVITE")]:
        assert lab.judge(flow, fields=["msd.vin"])[name]["msd.vin"] == ["TESTVEH1CLE000001"]
