"""For each rule: a correct message that passes it, and one edit that breaks it and nothing else."""
from dataclasses import dataclass

from calls import NR, add, msd, put, put_msd, sub, without

CASES = []
ALL = {"scope": "all"}
POLYGON = ('<gml:Polygon srsName="urn:ogc:def:crs:EPSG::4326"><gml:exterior><gml:LinearRing>'
           "<gml:posList>48 16 48 17 49 17 49 16</gml:posList>"
           "</gml:LinearRing></gml:exterior></gml:Polygon>")
CREDENTIALS = ('Proxy-Authorization: Digest username="ue", realm="lab", nonce="n1", uri="sip:lab", '
               'qop=auth, cnonce="c1", nc=00000001, response="00ff", algorithm=MD5')
NO_PIDF = sub(r"(?s)^--part\nContent-Type: application/pidf.*</presence>\n", "")
NO_MSD = sub(r"(?s)^--part\nContent-Type: application/EmergencyCallData.eCall.MSD.*\}\n", "")
SIP_3 = sub(r"SIP/2\.0( |$)", r"SIP/3.0\1")


@dataclass
class Case:
    rule: str
    result: str
    flow: object
    message: str
    edits: tuple
    preferences: dict


class On:
    """Collects the cases that start from one message of one call."""

    def __init__(self, table, flow, message, **preferences):
        self.table, self.flow, self.message, self.preferences = table, flow, message, preferences

    def expect(self, result, rule, *edits):
        CASES.append(Case(f"{self.table}.{rule}", result, self.flow, self.message, edits,
                          self.preferences))

    def fails(self, rule, *edits):
        self.expect("fail", rule, *edits)

    def warns(self, rule, *edits):
        self.expect("warn", rule, *edits)


def objections(frame):
    """Those of the message rules. A flow rule may show the same fault from another side."""
    return [rule for rule in frame["fail"] + frame["warn"] if not rule.startswith("flow.")]


def request_rows(on):
    on.fails("request-line.method", sub(r"\A\w+", lambda match: match[0].lower()))
    on.fails("request-line.version", SIP_3)
    on.warns("request-line.well-formed", add("no header"))
    on.fails("via.protocol", sub("SIP/2.0/UDP", "SIP/2.0/TCP"))
    if on.table != "cancel":
        on.fails("via.branch", sub("z9hG4bK", "z9hg4bk"))
    on.fails("cseq.method", sub(r"^(CSeq: \d+) \w+", r"\1 OPTIONS"))
    on.fails("max-forwards.non-zero", put("Max-Forwards", "0"))
    on.fails("from.present", without("From"))
    on.fails("to.present", without("To"))


def dialog_rows(on):
    on.fails("request-uri.remote-target", sub(r" sip:\w+@", " sip:other@"))
    on.fails("route.route-set", sub(r"^Route: (.*), (.*)", r"Route: \2, \1"))
    on.fails("route.route-set", sub(r"<(sip:orig.*)>", r"\1"))
    on.fails("from.dialog-uri", sub(r"^From: <sip:\+1", "From: <sip:+2"))
    on.fails("from.dialog-tag", sub("tag=ue", "tag=other"))
    on.fails("to.dialog-uri", sub(r"^To: <.*>", "To: <sip:other@example.net>"))
    on.fails("to.dialog-tag", sub("tag=net", "tag=other"))
    on.fails("call-id.dialog", put("Call-ID", "other"))


def later_request_rows(on):
    request_rows(on)
    dialog_rows(on)
    if on.table == "ack":
        on.fails("cseq.as-invite", put("CSeq", "2 ACK"))
    else:
        on.fails("cseq.next", sub(r"^CSeq: \d+", "CSeq: 9"))


def sec_agree_rows(on):
    for header in ("Require", "Proxy-Require"):
        on.fails(f"{header.lower()}.sec-agree", put(header, "precondition"))
    on.fails("security-verify.matches", sub("q=0.7", "q=0.6"))


def no_sec_agree_rows(on):
    for header in ("Require", "Proxy-Require"):
        on.fails(f"{header.lower()}.absent", add(f"{header}: sec-agree"))
    on.fails("security-verify.absent", add("Security-Verify: ipsec-3gpp"))


def digest_rows(on):
    on.fails("proxy-authorization.present", without("Proxy-Authorization"))
    for aspect, old, new in [
            ("username", 'username="ue", ', ""), ("realm", '"lab"', '"other"'),
            ("nonce", "n1", "n2"), ("uri", 'uri="sip:lab", ', ""),
            ("qop", "qop=auth", "qop=auth-int"), ("cnonce", 'cnonce="c1", ', ""),
            ("nonce-count", "nc=00000001, ", ""), ("response", '"00ff"', '""'),
            ("algorithm", "=MD5", "=SHA-256")]:
        on.fails(f"proxy-authorization.{aspect}", sub(old, new))


def sdp_row(on):
    on.fails("body.sdp-order", sub(r"^(o=.*\n)(s=.*\n)", r"\2\1"))


def length_rows(over_udp, over_tcp):
    over_udp.fails("content-length.value", put("Content-Length", "7"))
    over_tcp.fails("content-length.present", without("Content-Length"))


def cell_rows(on):
    on.fails("p-access-network-info.cell-length", sub("3gpp=00101", "3gpp=0"))
    on.warns("p-access-network-info.cell-plausible", sub(r"3gpp=\w+", "3gpp=" + "0" * 16))


def access_rows(on):
    cell_rows(on)
    on.fails("p-access-network-info.access", without("P-Access-Network-Info"))
    on.fails("p-access-network-info.access", put("P-Access-Network-Info", "LTE"))
    on.fails("p-access-network-info.access", put("P-Access-Network-Info", NR.replace("FDD", "SA")))


def imei_rows(on):
    on.warns("contact.imei-plausible", sub("-0>", "-7>"))
    on.fails("contact.same-imei", sub("imei:0", "imei:3"))


def location_rows(on):
    on.fails("geolocation.present", without("Geolocation"))
    on.fails("geolocation.by-value", put("Geolocation", "<https://lis.example.net/1>"), NO_PIDF)
    on.fails("geolocation.cid", sub("<cid:location", "<cid:other"))
    on.fails("geolocation-routing.yes", put("Geolocation-Routing", "no"))
    on.fails("content-type.multipart", sub("multipart/mixed", "multipart/related"))
    on.fails("body.multipart", sub("^--part--", "--part"))
    on.fails("body.pidf-lo", sub(r"(?s)<gp:location-info>.*</gp:location-info>", ""))
    pidf_rows(on)


def pidf_rows(on):
    on.warns("body.location-usage-rules", sub("<gp:usage-rules/>", ""))
    on.warns("body.location-present", sub(r"(?s)<gs:Circle.*</gs:Circle>", ""))
    on.warns("body.location-coordinates", sub("48.2082 16.3738", "0 0"))
    on.warns("body.location-srs", sub("EPSG::4326", "EPSG::3857"))
    on.warns("body.location-units", sub("EPSG::9001", "EPSG::9002"))
    on.warns("body.location-dimensions", sub("16.3738", "16.3738 171"))
    on.warns("body.location-polygon", sub(r"(?s)<gs:Circle.*</gs:Circle>", POLYGON))


def msd_rows(on, identifier):
    on.fails("body.msd", NO_MSD)
    on.fails("body.msd-content-id", sub("Content-ID: <msd", "Content-ID: <other"))
    on.fails("body.msd-disposition", sub("Disposition: by-reference", "Disposition: render"))
    on.fails("call-info.cid", sub("<(cid:msd.*)>", r"\1"))
    on.fails("call-info.purpose", sub("purpose=.*", "purpose=info"))
    on.fails("body.msd-size", put_msd(msd(identifier, extra=bytes(110))))
    on.warns("body.msd-trailing", put_msd(msd(identifier) + "00"))
    on.warns("body.msd-range", put_msd(msd(identifier, direction=200)))
    on.warns("body.msd-activation", put_msd(msd(identifier, automatic=0)))
    on.warns("body.msd-test-flag", put_msd(msd(identifier, test=1)))
    on.warns("body.msd-identifier", put_msd(msd(identifier + 1)))
    on.warns("body.msd-time", put_msd(msd(identifier, timestamp=1700000000 - 2 * 86400)))
    on.warns("body.msd-time", put_msd(msd(identifier, timestamp=1700000000 + 2 * 86400)))
    on.warns("body.msd-trust", put_msd(msd(identifier, latitude=2**31 - 1, longitude=2**31 - 1)))
