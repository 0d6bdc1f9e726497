"""Requests and responses between a simulated phone and its P-CSCF."""
from http import HTTPStatus

from flow import Protection
from wire import Packet

CK, IK = "b40ba9a3c58b2a05bbf0d987b21bf8cb", "f769bcd751044604127672711c6d3441"
SDP = "Content-Type: application/sdp"
PHRASES = {**{status.value: status.phrase for status in HTTPStatus},
           100: "Trying", 180: "Ringing", 183: "Session Progress", 199: "Early Dialog Terminated",
           380: "Alternative Service", 420: "Bad Extension", 422: "Session Interval Too Small",
           423: "Interval Too Brief", 480: "Temporarily Unavailable", 481: "No Such Call",
           486: "Busy Here", 487: "Request Terminated", 488: "Not Acceptable Here",
           491: "Request Pending", 603: "Decline"}


def bracketed(host):
    return f"[{host}]" if ":" in host else host


class Path:
    """The addresses, ports and security associations between the UE and a P-CSCF."""

    def __init__(self, phone, host, pcscf):
        self.phone, self.ue, self.pcscf = phone, phone.address(host), phone.address(pcscf)
        self.ports, self.spis, self.verify = [5060] * 4, {}, []

    def via(self, from_ue, transport=None):
        host, port = (self.ue, self.ports[1]) if from_ue else (self.pcscf, self.ports[3])
        return (f"Via: SIP/2.0/{(transport or self.phone.transport).upper()} {bracketed(host)}:"
                f"{port};branch={self.phone.unique('z9hG4bK')}" + ";rport" * from_ue)

    def route(self):
        return f"<sip:{bracketed(self.pcscf)}:{self.ports[3]};lr>"

    def protection(self, port):
        spi = self.spis.get(port)
        return spi and Protection(spi, "aes-cbc", bytes.fromhex(CK), bytes.fromhex(IK))

    def send(self, name, from_ue, lines, content="", body=""):
        """Over TCP a response takes the connection of its request (TS 33.203 7.1)."""
        transport = lines[1].split()[1][-3:].lower()
        ue_is_client = from_ue != (transport == "tcp" and name[0].isdigit())
        ends = [(self.ue, self.ports[not ue_is_client]), (self.pcscf, self.ports[2 + ue_is_client])]
        source, destination = ends if from_ue else ends[::-1]
        head = filter(None, [*lines, body and (content or SDP), "Content-Length: {length}"])
        packet = Packet(name, transport, source, destination,
                        "\n".join(head) + "\n\n" + (body and body + "\n"),
                        self.protection(destination[1]))
        self.phone.connect(packet, self.protection(source[1]))
        return self.phone.add(packet)


class Transaction:
    """`ids` are From, To and Call-ID."""

    def __init__(self, path, from_ue, method, uri, ids, cseq, *headers, via=None, **content):
        self.path, self.from_ue, self.method, self.uri = path, from_ue, method, uri
        self.via, self.ids, self.cseq = via or path.via(from_ue), ids, cseq
        self.packet = path.send(method, from_ue, [
            f"{method} {uri} SIP/2.0", self.via, "Max-Forwards: 70", *ids,
            f"CSeq: {cseq} {method}", *headers], **content)

    def respond(self, status=200, *headers, tag="net", **content):
        sender, to, call_id = self.ids
        self.to = to if ";tag=" in to or status == 100 else f"{to};tag={tag}"
        access = "" if self.from_ue else f"P-Access-Network-Info: {self.path.phone.access}"
        return self.path.send(f"{status} {self.method}", not self.from_ue, [
            f"SIP/2.0 {status} {PHRASES[status]}", self.via, sender, self.to, call_id,
            f"CSeq: {self.cseq} {self.method}", access, *headers], **content)

    def hop(self, method, to, *headers):
        """A CANCEL, or the ACK for a refusal."""
        route = [line for line in self.packet.text.split("\n") if line.startswith("Route:")]
        return Transaction(self.path, self.from_ue, method, self.uri,
                           [self.ids[0], to, self.ids[2]], self.cseq, *route, *headers,
                           via=self.via)

    def refuse(self, status, *headers, **content):
        response = self.respond(status, *headers, **content)
        if self.method == "INVITE":
            self.hop("ACK", self.to)
        return response
