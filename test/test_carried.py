"""What a call carried, in the reports."""
import html
import json
import math
import re
from xml.etree import ElementTree

import pytest

from calls import NR, add, dropped, edited, put, sample, sub, without
from reports import all_formats, together

ECALL = sample("ecall-automatic-pass")
LOCATED = sample("a6-location-pass")
METRES = 'uom="urn:ogc:def:uom:EPSG::9001"'
DEGREES = 'uom="urn:ogc:def:uom:EPSG::9102"'
CIVIC = ('<ca:civicAddress xmlns:ca="urn:ietf:params:xml:ns:pidf:geopriv10:civicAddr">'
         "<ca:country>AT</ca:country><ca:RD>Ringstra\u00dfe</ca:RD></ca:civicAddress>")
ELLIPSE = ('<gs:Ellipse srsName="urn:ogc:def:crs:EPSG::4326"><gml:pos>60 10</gml:pos>'
           f"<gs:semiMajorAxis {METRES}>400</gs:semiMajorAxis>"
           f"<gs:semiMinorAxis {METRES}>100</gs:semiMinorAxis>"
           f"<gs:orientation {DEGREES}>90</gs:orientation></gs:Ellipse>")


def located(shape):
    return edited(LOCATED, "INVITE", sub(r"(?s)<gs:Circle.*</gs:Circle>", shape))


def calls(document):
    return [attempt for attempt in document["attempts"] if attempt["kind"] == "call"]


def test_each_format_has_what_the_call_carried(lab):
    reports = all_formats(lab, ECALL)
    for format in "text", "json", "html":
        assert all(part in reports[format] for part in (
            "urn:service:sos.ecall.automatic", "3GPP-E-UTRAN-FDD", "004999010640000",
            "Circle 48.2082 N, 16.3738 E, radius 20 m", "VIN TESTVEH1CLE000001"))
    assert re.search(r"MSD +No\. 1, .*\(frame 5\); acknowledged as received in frame 8\n"
                     r" +MSD +No\. 2, .*\(frame 12\); delivered", reports["text"])
    [call] = calls(json.loads(reports["json"]))
    [location] = call["locations"]
    assert [location[key] for key in ("latitude", "longitude", "uncertainty")] == [
        48.2082, 16.3738, 20]
    assert [(msd["message_identifier"], msd["acknowledgement"], msd["answer_frame"])
            for msd in call["msds"]] == [(1, "received", 8), (2, "delivered", 13)]


def test_acknowledgements(lab):
    flows = {
        "not received": edited(ECALL, "200", sub('received="true"', 'received="false"')),
        "missing": edited(ECALL, "200", sub('ref="', 'ref="other-')),
        "unanswered": dropped(ECALL, *[message.name for message in ECALL.messages[5:]]),
    }
    document = lab.report(together(*flows.values()))
    assert [call["msds"][0]["acknowledgement"] for call in calls(document)] == list(flows)


def test_other_kinds_of_location_and_cell(lab):
    by_reference = edited(sample("a6-pass", access=NR), "INVITE",
                          add("Geolocation: <https://lis.example.net/42>"))
    flow = together(located(CIVIC), by_reference, located("<broken"), sample("a6-pass"))
    reports = all_formats(lab, flow)
    civic, reference, broken, none = calls(json.loads(reports["json"]))
    assert civic["locations"][0]["civic"][1] == {"name": "RD", "value": "Ringstra\u00dfe"}
    assert "https://lis.example.net/42" in reference["locations"][0]["text"]
    assert broken["locations"][0]["shape"] == "Unreadable" and none["locations"] == []
    assert "Civic address AT, Ringstra\u00dfe" in reports["text"]
    assert "(MCC 001, MNC 01, area 1, cell 257)" in reports["text"]
    assert 'class="map"' not in reports["html"]


def test_skipped_invite_is_listed_with_what_it_carried(lab):
    forwarded = edited(LOCATED, "INVITE", without("Route"), put("Max-Forwards", "69"),
                       sub("^Via:", "Via: SIP/2.0/UDP 192.0.2.1;branch=z9hG4bK-p\nVia:"),
                       add("Record-Route: <sip:192.0.2.1;lr>"))
    del forwarded.messages[1:]
    forwarded["INVITE"].source, forwarded["INVITE"].destination = [
        ("192.0.2.1", 5060), ("192.0.2.99", 5060)]
    reports = all_formats(lab, forwarded)
    [skipped] = json.loads(reports["json"])["skipped_invites"]
    assert (skipped["frame"], skipped["imei"]) == (1, "004999010640000")
    for text in reports["text"], html.unescape(reports["html"]):
        assert f"frame 1: {skipped['reason']}" in text and "48.2082 N" in text
        assert "no emergency call" not in text


def drawing(lab, flow):
    """The drawing, and how many of its pixels its scale bar gives a metre."""
    page = lab.tshark(flow, "-q", "-z", "imsconf,html")
    svg = ElementTree.fromstring(re.search(r'(?s)<svg class="map".*?</svg>', page)[0])
    pixels = float(re.search(r"h([\d.]+)", svg.find(".//*[@class='bar']").get("d"))[1])
    return svg, pixels / float(re.match(r"(\d+) m", svg.find(".//text").text)[1])


def points(element):
    return [tuple(map(float, pair.split(","))) for pair in element.get("points").split()]


def test_uncertainty_is_drawn_to_scale(lab):
    svg, scale = drawing(lab, located(ELLIPSE))
    across, down = ((max(axis) - min(axis)) / scale
                    for axis in zip(*points(svg.find(".//polygon"))))
    assert (across, down) == pytest.approx((800, 200), rel=0.01)


def test_recent_positions_are_drawn_to_scale(lab):
    # The sample's MSD puts each recent position one second of arc east of the next.
    svg, scale = drawing(lab, ECALL)
    now, before, first = points(svg.find(".//polyline"))
    assert math.dist(now, before) / scale == pytest.approx(
        1852 / 60 * math.cos(math.radians(48.2082)), rel=0.02)
    assert first[0] > before[0] > now[0] and first[1] == now[1]
