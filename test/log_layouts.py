"""Writes SIP messages as tools log them. Each layout takes an Entry and returns its text.

Bytes are held as Latin-1 text, so that an MSD passes through the same functions as the rest.
"""
import csv
import html
import io
import json
import re
from dataclasses import dataclass
from datetime import datetime, timedelta, timezone
from urllib.parse import quote

from flow import Message

START = datetime(2026, 1, 5, 10, 0, 0, tzinfo=timezone.utc)


@dataclass
class Entry:
    message: Message
    number: int
    sent: bool  # by the UE

    def __post_init__(self):
        self.raw = self.message.wire().decode("latin-1")
        self.text = self.raw.replace("\r\n", "\n")
        self.lines = self.text.removesuffix("\n").split("\n")
        self.time = START + timedelta(milliseconds=125 * self.number)
        self.clock = f"{self.time:%H:%M:%S.%f}"[:-3]
        self.iso = f"{self.time:%Y-%m-%d}T{self.clock}Z"
        self.proto = self.message.transport.upper()
        self.source, self.destination = [
            f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
            for host, port in (self.message.source, self.message.destination)]
        self.ue, self.network = ((self.source, self.destination) if self.sent
                                 else (self.destination, self.source))

    def each(self, template, lines=None):
        """The template for each line, with its {text} and its number {n}."""
        return "".join(template.replace("{n}", str(number)).replace("{text}", line) + "\n"
                       for number, line in enumerate(lines or self.lines, self.number * 97 + 1))

    def logcat(self, tag="SipStack", thread=2150):
        return f"01-05 {self.clock}  2100 {thread:5} D {tag}: "

    def way(self, sent, received):
        return sent if self.sent else received


def entries(flow, first=0):
    pcscf = flow.messages[0].destination[0]
    return [Entry(message, number, message.destination[0] == pcscf)
            for number, message in enumerate(flow.messages, first)]


def with_noise(text, noise):
    return "".join(line + "\n" + (noise + "\n") * (number % 3 == 0)
                   for number, line in enumerate(text.split("\n")[:-1]))


def escaped(text):
    return text.encode("unicode_escape").decode()


def chunks(text, size):
    return [text[at:at + size] for at in range(0, len(text), size)]


def csv_row(*cells):
    out = io.StringIO()
    csv.writer(out).writerow(cells)
    return out.getvalue()


def dotted(text):
    return re.sub(r"[^\n -~]", ".", text)


def dotted_port(end):
    return ".".join(end.replace("[", "").replace("]", "").rsplit(":", 1))


def linked(text, link):
    return re.sub(r"[\w+]+@[a-z][\w.]+", link, text)


UNTIMED = {
    "pasted": lambda e: e.text + "\n",
    "raw stream": lambda e: e.raw,
    "markdown fence": lambda e: f"It sends:\n\n```sip\n{e.text}```\n\n",
    "markdown list": lambda e: "1. Then:\n\n" + e.each("    {text}") + "\n",
    "markdown code spans": lambda e: e.each("`{text}`  "),
    "markdown escapes": lambda e: re.sub(r"([<>_*\[\]])", r"\\\1", e.text) + "\n",
    "twice quoted mail": lambda e: re.sub(r"(?m) $", "", e.each("> > {text}")) + ">\n",
    "outlook links": lambda e: re.sub(r"\w+@[a-z.]+\.invalid", r"\g<0><mailto:\g<0>>", e.text),
    "line numbers": lambda e: "".join(f"{e.number * 97 + n:6}\t{line}\n"
                                      for n, line in enumerate(e.lines)),
    "grep -n": lambda e: e.each("modem.log:{n}:{text}"),
    "grep -A": lambda e: "".join(f"ims.log{':-'['SIP/' not in line]}{n}{':-'['SIP/' not in line]}"
                                 f"{line}\n" for n, line in enumerate(e.lines)) + "--\n",
    "markdown bold": lambda e: re.sub(r"(?m)^(Geo.*|[A-Z][\w-]+:)", r"**\1**", e.text) + "\n",
    "list of strings": lambda e: json.dumps(e.lines) + "\n",
    "kamailio to a terminal": lambda e: " 6(22358) INFO: <script>: " + with_noise(
        e.raw.split("\r\n\r\n")[0] + "\r\n", " 7(22360) DEBUG: <core> [io.c:9]: fd=6")
    + "\r\n" + e.raw.split("\r\n\r\n", 1)[1] + "\n",
    "asterisk debug": lambda e: "".join(
        f"DEBUG[9] chan_sip.c: {'Header' if n <= e.lines.index('') else 'Body':>7} {n:2} "
        f"[{len(line):3}]: {line}\n" for n, line in enumerate(e.lines)),
    "diff": lambda e: e.each("+{text}"),
    "box": lambda e: "".join(f"| {line:<700} |\n" for line in e.lines),
    "cat -A": lambda e: e.raw.replace("\r\n", "^M$\n"),
    "caret on one line": lambda e: "sip: " + e.raw.replace("\r", "^M").replace("\n", "^J") + "\n",
    "named line ends": lambda e: e.raw.replace("\r\n", "<CR><LF>\n"),
    "named on one line": lambda e: "msg " + e.raw.replace("\r\n", "[CRLF]") + "\n",
    "pipes": lambda e: "SIP: " + e.raw.replace("\r\n", " | ") + "\n",
    "html": lambda e: "<p>" + html.escape(e.text).replace("\n", "<br>\n") + "</p>\n",
    "double spaced": lambda e: e.raw.replace("\r", "\n"),
    "two returns": lambda e: e.raw.replace("\r\n", "\r\r\n"),
    "python bytes": lambda e: f"DEBUG:sip:data={e.message.wire()!r}\n",
    "c string": lambda e: e.each('    "{text}\\r\\n"', [
        line.replace('"', '\\"') for line in e.lines]),
    "logcat brief": lambda e: e.each("D/SipStack( 2100): {text}"),
    "logcat process": lambda e: e.each("D( 2100) {text}  (SipStack)"),
    "baresip colours": lambda e: f"\x1b[36;1m#\n{e.raw}\x1b[;m\n",
    "mail's links": lambda e: re.sub(r"(?<=[ @:])[\d.]{7,}:\d+", r"\g<0> <http://\g<0>>", e.text),
    "markdown links": lambda e: linked(e.text, r"[\g<0>](mailto:\g<0>)") + "\n",
    "jira": lambda e: "{code}" + linked(e.text, r"[\g<0>|mailto:\g<0>]").rstrip() + "{code}\n\n",
    "list archive": lambda e: e.text.replace("@", " at ") + "\n",
    "html links": lambda e: linked(html.escape(e.text), r'<a href="mailto:\g<0>">\g<0></a>')
    .replace("\n", "<br>") + "<br>\n",
    "html in one line": lambda e: "".join(
        f"<div>{html.escape(line) or '<br>'}</div>" for line in e.lines + [""]) + "\n",
    "outlook html": lambda e: e.each('<p class="MsoNormal"><span>{text}<o:p></o:p></span></p>',
                                     [html.escape(line) or "&nbsp;" for line in e.lines]),
    "remarks": lambda e: re.sub(r"(?m)^(Route|Geo).*", r"\g<0>   <--- is this right?", e.text),
    "joined strings": lambda e: " & ".join(json.dumps(line + "\r\n") for line in e.lines) + "\n",
    "kubectl": lambda e: e.each("[pod/pcscf-7d9f8b6c5-x2x4z/kamailio] {text}"),
}

TIMED = {
    "logcat": lambda e: e.each(e.logcat() + "{text}"),
    "logcat with other threads": lambda e: with_noise(
        e.each(e.logcat() + "{text}"), e.logcat(thread=2177) + "Route: none, state=idle"),
    "logcat without empty lines": lambda e: e.each(e.logcat() + "{text}", [
        line for line in e.lines if line]) + e.logcat() + "done\n",
    "logcat with a lead": lambda e: e.logcat() + f"[{e.way('-->', '<--')}] " + e.each(
        e.logcat() + "{text}")[len(e.logcat()):],
    "logcat long": lambda e: f"[ 01-05 {e.clock}  2100: 2150 D/SipStack ]\n{e.text}\n",
    "logcat in chunks": lambda e: e.each(e.logcat() + "{text}", chunks(escaped(e.raw), 333)),
    "android studio": lambda e: f"2026-01-05 {e.clock}  2100-2150  Sip   com.example.ims   D  "
    + e.text.rstrip("\n").replace("\n", "\n" + " " * 62) + "\n" + "\n" * e.text.endswith("\n\n"),
    "qxdm": lambda e: e.each(
        f"MSG [00051/02] IMS/High {e.clock} qpSipDispatcher.cpp {{n}} [SIP] {{text}}"),
    "mediatek": lambda e: f"SYS\t{e.number}\t{e.clock.replace('.', ':')}\t[MS->NW]\n{e.text}\n",
    "kernel style": lambda e: e.each(f"[{e.number * 0.125 + 98:12.6f}] ims: {{text}}"),
    "at commands": lambda e: e.each(f"[{e.clock}] +ESIPLOG: {e.number},\"{{text}}\""),
    "ttcn-3": lambda e: f"{e.clock}000 PORTEVENT Gm.ttcn:88 Sent on SIP @Gm.Raw : \""
    + escaped(e.raw).replace('"', '\\"') + '"\n',
    "tester xml": lambda e: f'<msg time="{e.iso}"><text>{html.escape(e.text)}</text></msg>\n',
    "tester cdata": lambda e: f'<msg time="{e.iso}">\n<![CDATA[{e.raw}]]></msg>\n',
    "xml on one line": lambda e: f'<m t="{e.iso}">' + html.escape(e.raw).replace(
        "\r\n", "&#13;&#10;") + "</m>\n",
    "csv": lambda e: csv_row(e.number, f"2026-01-05 {e.clock}", e.way("UL", "DL"), e.text),
    "sipp": lambda e: f"{'-' * 47} {e.time:%Y-%m-%d %H:%M:%S.%f}\n{e.proto} message "
    + e.way(f"sent ({len(e.raw)} bytes):", f"received [{len(e.raw)}] bytes :") + f"\n\n{e.raw}\n",
    "bare with other threads": lambda e: f"{e.clock} sip: message\n" + with_noise(
        e.text, f"{e.clock} [media] jitter=3 ms") + "\n",
    "journal": lambda e: f"Jan 05 {e.clock}000 ue imsd[812]: " + e.text.rstrip("\n").replace(
        "\n", "\n" + " " * 37) + "\n" + "\n" * e.text.endswith("\n\n"),
    "rsyslog": lambda e: f"{e.iso} pcscf kamailio[900]: " + re.sub(
        r"[\0-\x1f]", lambda match: f"#{ord(match[0]):03o}", e.raw) + "\n",
    "docker json-file": lambda e: "".join(
        json.dumps({"log": line + "\r\n", "stream": "stdout", "time": e.iso},
                   separators=(",", ":")).replace("<", "\\u003c") + "\n" for line in e.lines),
    "containerd": lambda e: e.each(f"{e.iso} stdout F {{text}}\r"),
    "json lines": lambda e: json.dumps({"ts": e.time.timestamp(), "msg": e.raw}) + "\n",
    "json for each line": lambda e: "".join(
        json.dumps({"time": e.iso, "message": line, "level": "debug"}) + "\n" for line in e.lines),
    "json in json": lambda e: json.dumps({"t": e.iso, "log": json.dumps({"m": e.raw})}) + "\n",
    "php json": lambda e: json.dumps({"date": e.iso, "raw": e.raw}).replace("/", "\\/") + "\n",
    "logfmt": lambda e: f"time={e.iso} level=debug msg={json.dumps(e.raw)} caller=sip.go:12\n",
    "yaml": lambda e: f"- time: {e.iso}\n  message: |\n" + e.each("    {text}"),
    "log4j colours": lambda e: e.each(
        f"\x1b[2m2026-01-05 {e.clock.replace('.', ',')}\x1b[0m "
        "\x1b[32mDEBUG\x1b[0m [sip-1] - {text}"),
    "logcat long for each line": lambda e: e.each(
        f"[ 01-05 {e.clock}  2100: 2150 D/SipStack ]\n{{text}}\n"),
    "summary first": lambda e: e.logcat() + f"{e.way('Send', 'Recv')} SIP ({e.network}) "
    f"{e.way('==>', '<==')} {{ {e.lines[0]} }}\n" + e.each(e.logcat() + "{text}"),
    "android studio's file": lambda e: json.dumps({"header": {"tag": "Sip", "timestamp": {
        "seconds": int(e.time.timestamp()), "nanos": e.time.microsecond * 1000}},
        "message": e.raw}, indent=2) + ",\n",
    "table with a last tab": lambda e: e.each(f"MSG\t{e.clock}\tIMS/High\tSIP | {{text}}\t"),
    "csv for each line": lambda e: "".join(csv_row(e.clock, "IMS", line) for line in e.lines),
    "many fields": lambda e: f"{e.iso}\n" + "    FIELD=x\n" * 20 + f"    MESSAGE={e.text}\n",
    "numbered records": lambda e: f"{e.number:08}.002 |{e.clock} |AppInfo |SIP:\n{e.raw}\n",
    "compact time": lambda e: f"{e.time:%Y%m%d%H%M%S.%f} <sip:INFO>\n------\n{e.raw}------\n",
    "sender after it": lambda e: f"{e.iso} message [[{e.raw}]] from {e.source}\n",
    "url": lambda e: f"{e.iso} GET /log?m={quote(e.message.wire(), safe=' /:')}\n",
    "changing functions": lambda e: "".join(
        f"{e.clock} {['print_head', 'dump', 'print_rest'][min(n, 5) // 2]}(): {line}\n"
        for n, line in enumerate(e.lines)),
}

ONE_END = {
    "asterisk": lambda e: f"[2026-01-05 {e.clock}] VERBOSE[77] res_pjsip_logger.c: <--- "
    + e.way(f"Received SIP request ({len(e.raw)} bytes) from",
            f"Transmitting SIP response ({len(e.raw)} bytes) to")
    + f" {e.proto}:{e.ue} --->\n{e.raw}\n",
    "chan_sip": lambda e: f"[Jan  5 {e.clock}] VERBOSE[9] chan_sip.c: \n<--- " + e.way(
        f"SIP read from {e.proto}:", "Transmitting (no NAT) to ")
    + f"{e.ue} --->\n{e.raw}<------------->\n",
    "freeswitch": lambda e: f"{e.way('recv', 'send')} {len(e.raw)} bytes {e.way('from', 'to')} "
    f"{e.message.transport}/[{e.ue.rsplit(':', 1)[0].strip('[]')}]:{e.ue.rsplit(':', 1)[1]} "
    f"at {e.clock}000:\n   {'-' * 72}\n" + e.each("   {text}") + f"   {'-' * 72}\n",
    "pjsip": lambda e: f"{e.clock}   pjsua_core.c  .{e.way('TX', 'RX')} {len(e.raw)} bytes "
    f"Request msg INVITE/cseq=1 (tdta0x55d0) {e.way('to', 'from')} {e.proto} {e.network}:\n"
    f"{e.raw}\n--end msg--\n",
    "linphone": lambda e: f"2026-01-05 {e.clock.replace('.', ':')} belle-sip-message-[0x55]: "
    + e.way(f"message sent to [{e.proto}://{e.network}], size: [{len(e.raw)}] bytes",
            f"received [{len(e.raw)}] new bytes from [{e.proto}://{e.network}]:") + f"\n{e.raw}\n",
}

BOTH_ENDS = {
    "baresip": lambda e: f"\x1b[36;1m{e.clock}#\n{e.proto} {e.source} -> {e.destination}\n"
    f"{e.raw}\x1b[;m\n",
    "sngrep": lambda e: f"{e.time:%Y/%m/%d %H:%M:%S.%f} {e.source} -> {e.destination}\n{e.raw}\n",
    "ngrep byline": lambda e: f"#\n{e.proto[0]} {e.time:%Y/%m/%d %H:%M:%S.%f} {e.source} -> "
    f"{e.destination} #{e.number}\n{dotted(e.raw)}\n",
    "ngrep": lambda e: f"#\n{e.proto[0]} {e.time:%Y/%m/%d %H:%M:%S.%f} {e.source} -> "
    f"{e.destination}\n" + e.each("  {text}", chunks(dotted(e.raw).replace("\n", "."), 75)),
    "tcpdump -A": lambda e: f"{e.clock}000 IP {dotted_port(e.source)} > "
    f"{dotted_port(e.destination)}: SIP: {e.lines[0]}\nE..x..@.@.\n...2.....A{dotted(e.text)}\n",
    "tcpdump -v": lambda e: f"{e.clock}000 IP (ttl 64, proto {e.proto} (17), length 9)\n    "
    f"{dotted_port(e.source)} > {dotted_port(e.destination)}: SIP, length: 9\n"
    + e.each("\t{text}"),
    "arrow to the left": lambda e: f"{e.iso} {e.destination} <- {e.source}\n{e.text}\n",
    "amarisoft": lambda e: f"{e.clock} [SIP] src={e.source} dst={e.destination}\n"
    + e.each("        {text}"),
    "homer json": lambda e: json.dumps({
        "raw": e.raw, "srcIp": e.message.source[0], "srcPort": e.message.source[1],
        "dstIp": e.message.destination[0], "dstPort": e.message.destination[1],
        "create_date": e.iso}) + ",",
    "nested json": lambda e: json.dumps({"message": e.raw, **{
        name: {"ip": end[0], "port": end[1]} for name, end in (
            ("source", e.message.source), ("destination", e.message.destination))},
        "@timestamp": e.iso}) + "\n",
    "indented json": lambda e: json.dumps({
        "time": e.iso, "src": e.source, "sip": e.raw, "dst": e.destination}, indent=2) + ",\n",
}

LAYOUTS = {**UNTIMED, **TIMED, **ONE_END, **BOTH_ENDS}


def written(layout, flow, first=0):
    return "".join(map(LAYOUTS[layout], entries(flow, first))).encode("latin-1")
