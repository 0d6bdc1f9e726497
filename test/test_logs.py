"""Text logs of any layout open as captures, and give the call's own result."""
import gzip
import itertools
import json
import quopri
import random
import re
import textwrap

import pytest

from calls import IPV6, TCP, add, edited, everywhere, relocated, sample, sub, until, without
from flow import Flow
from lab import findings, values
from log_layouts import (BOTH_ENDS, LAYOUTS, ONE_END, START, TIMED, UNTIMED, Entry, chunks,
                         entries, written)

ROUTING = "invite.geolocation-routing.yes"
FIELDS = ["exported_pdu.exported_pdu", "frame.time_epoch", "_ws.col.Source", "_ws.col.Destination",
          "exported_pdu.src_port", "imsconf.fail"]


def records(lab, content, *arguments):
    """For each message its bytes, time, source, destination, source port and broken rules."""
    text = lab.tshark(lab.file(content, ".txt"), "-T", "fields", *arguments,
                      *[word for name in FIELDS for word in ("-e", name)])
    rows = [line.split("\t") for line in text.splitlines()]
    return [(bytes.fromhex(row[0]), float(row[1]), *row[2:]) for row in rows]


def wires(*flows):
    return [message.wire() for flow in flows for message in flow.messages]


def report(lab, content, **options):
    return lab.report(lab.file(content), **options)


def broken(result):
    return [finding["rule"] for finding in findings(result, "fail")]


def phone(number, name="a7-location-pass", **pinned):
    return relocated(sample(name, **pinned), number)


def spoiled(flow):
    return edited(flow, "INVITE", sub("Routing: yes", "Routing: no"))


@pytest.mark.parametrize("layouts", [UNTIMED, TIMED, ONE_END, BOTH_ENDS],
                         ids=["untimed", "timed", "one end", "both ends"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_layout_gives_the_bytes_direction_and_time(lab, layouts, encoding):
    flows = {name: spoiled(phone(number)) for number, name in enumerate(layouts)}
    content = b"\n".join(written(name, flow, 11 * number)
                         for number, (name, flow) in enumerate(flows.items()))
    found = iter(records(lab, content.decode().encode(encoding), "-2"))
    for name, flow in flows.items():
        rows = list(itertools.islice(found, len(flow.messages)))
        assert [row[0] for row in rows] == wires(flow), name
        assert [row[5] for row in rows if row[5]] == [ROUTING], name
        for entry, (_, time, source, destination, port, _) in zip(entries(flow), rows):
            ends = entry.message.source, entry.message.destination
            if layouts is BOTH_ENDS:
                assert ((source, int(port)), destination) == (ends[0], ends[1][0]), name
            assert (source if entry.sent else destination) == ends[not entry.sent][0], name
            if layouts is not UNTIMED:
                assert time - rows[0][1] == pytest.approx(0.125 * entry.number, abs=1e-4), name


def test_ipv6_addresses(lab):
    flow = sample("a6-pass", **IPV6, **TCP)
    rows = records(lab, b"\n".join(written(name, flow) for name in BOTH_ENDS))
    assert [(row[2], int(row[4])) for row in rows] == [
        message.source for message in flow.messages] * len(BOTH_ENDS)


def test_dates(lab):
    stamps = ["2026 Jan  5  10:00:00.250", "[05/Jan/2026:10:00:00.250]", "05.01.2026 10:00:00,250",
              "Mon Jan 5, 2026 10:00:00.25 AM", "1767607200.250", "timestamp=1767607200250",
              "01/05/2026 10:00:00:250", "[2001:db8:11:22:33::1] 2026-01-05T10:00:00.250+01:00"]
    wire = sample("a6-pass")["ACK"].wire()
    rows = records(lab, b"".join(stamp.encode() + b"\n" + wire for stamp in stamps))
    assert [row[1] for row in rows] == [START.timestamp() + 0.25] * len(stamps)


def test_time_goes_on_over_midnight(lab):
    wire = sample("a6-pass")["ACK"].wire()
    rows = records(lab, b"23:59:59.500\n" + wire + b"00:00:00.500\n" + wire)
    assert rows[1][1] - rows[0][1] == 1


def hard_wrapped(text, width, prefix=""):
    return "".join(prefix + piece + "\n" for line in text.splitlines()
                   for piece in chunks(line, width) or [""])


def word_wrapped(text, width=70, **options):
    return "".join("> " + piece + "\n" for line in text.splitlines() for piece in textwrap.wrap(
        line, width, **{"break_long_words": False, "break_on_hyphens": False, **options}) or [""])


def text_of(layout, flow):
    return written(layout, flow).decode()


WHOLE_FILES = {
    "terminal of 80 columns": lambda flow: hard_wrapped(text_of("logcat", flow), 80),
    "logger with short lines": lambda flow: hard_wrapped(text_of("pasted", flow), 100, "I/Sip: "),
    "mail": lambda flow: "Subject: no call\n\n" + word_wrapped(text_of("pasted", flow)),
    "mail that breaks words": lambda flow: word_wrapped(text_of("pasted", flow), 76,
                                                        break_long_words=True),
    "log in a mail": lambda flow: word_wrapped(text_of("logcat", flow)),
    "quoted-printable": lambda flow: quopri.encodestring(
        text_of("twice quoted mail", flow).replace(": ", ":\xa0").encode()),
    "smart quotes": lambda flow: re.sub('"(.*?)"', r"“\1”", text_of("pasted", flow)),
    "windows": lambda flow: text_of("logcat", flow).replace("\n", "\r\n").encode("utf-8-sig"),
    "old mac": lambda flow: text_of("pasted", flow).replace("\n", "\r"),
    "big-endian": lambda flow: text_of("logcat", flow).encode("utf-16-be"),
    "code page": lambda flow: ("Grüße\n" + text_of("pasted", flow)).replace(
        ": ", ":\xa0").encode("cp1252"),
    "xml": lambda flow: '<?xml version="1.0"?>\n<log>\n' + text_of("tester xml", flow) + "</log>",
    "json": lambda flow: "[" + text_of("homer json", flow)[:-1] + "]",
    "binary framing": lambda flow: b"".join(b"\x7e\x10\0\0\x6e\x15\1\0" + wire
                                            for wire in wires(flow)),
    "gzip": lambda flow: gzip.compress(written("logcat", flow)),
}


@pytest.mark.parametrize("name", WHOLE_FILES)
def test_what_is_done_to_a_whole_file(lab, name):
    result = lab.imsconf("-f", "json", lab.file(WHOLE_FILES[name](spoiled(phone(1))), ".txt"))
    result = json.loads(result.stdout)
    assert (broken(result), result["summary"]["judged"]) == ([ROUTING], 5)
    assert findings(result, "warn") == []


def test_log_from_a_pipe(lab):
    text = lab.output(["tshark", "-r", "-", "-T", "fields", "-e", "imsconf.fail"],
                      input=text_of("logcat", spoiled(phone(1))))
    assert text.split() == [ROUTING]


def test_wiresharks_own_dissection(lab):
    flow = spoiled(phone(1))
    result = report(lab, lab.tshark(flow, "-V"))
    assert (broken(result), result["summary"]["judged"]) == ([ROUTING], 5)


def test_threads_that_write_at_the_same_time(lab):
    flows = [phone(1), spoiled(phone(2))]
    content = ""
    for pair in zip(*map(entries, flows)):
        texts = [entry.each(entry.logcat(thread=2150 + number) + "{text}").splitlines(True)
                 for number, entry in enumerate(pair)]
        content += "".join(map("".join, itertools.zip_longest(*texts, fillvalue="")))
    rows = records(lab, content)
    assert [row[0] for row in rows[::2] + rows[1::2]] == wires(*flows)


@pytest.mark.parametrize("same_address", [False, True])
def test_several_phones_stay_apart(lab, same_address):
    """The second phone has the Call-IDs of the first, or even its address."""
    first = sample("a7-location-pass")
    if same_address:
        second = everywhere(everywhere(first, "-064000-", "-064001-"), "Call-ID: ", "Call-ID: b")
        second = everywhere(second, "15550100001", "15550100002")
    else:
        second = everywhere(everywhere(first, "-064000-", "-064001-"), "192.0.2.10:", "192.0.2.11:")
        second = everywhere(everywhere(second, "IP4 192.0.2.10", "IP4 192.0.2.11"), "=reg-", "=r-")
    both = Flow([message for pair in zip(first.messages, second.messages) for message in pair])
    rows = records(lab, written("logcat", both))
    phones = [row[2 if entry.sent else 3] for row, entry in zip(rows, entries(both))]
    assert phones == phones[:2] * len(first.messages) and phones[0] != phones[1]
    assert not same_address or [row[5] for row in rows if row[5]] == []


def test_log_of_a_proxy_judges_only_what_the_phone_sent(lab):
    flow = sample("a6-location-pass")
    hop = "Via: SIP/2.0/UDP 192.0.2.1;branch=z9hG4bKp\nVia: "
    both = Flow([one for pair in zip(flow.messages, everywhere(flow, "Via: ", hop).messages)
                 for one in pair])
    result = report(lab, written("logcat", both))
    assert (broken(result), result["summary"]["judged"]) == ([], 3)


def test_second_leg_of_a_pbx_is_not_judged(lab):
    flow = sample("a6-pass")
    leg = edited(everywhere(flow, "192.0.2.10", "192.0.2.1"), "INVITE", without("Route"))
    flow.messages.insert(1, leg["INVITE"])
    result = report(lab, written("logcat", flow))
    assert (broken(result), result["summary"]["judged"]) == ([], 3)


def test_outcome_and_flow_rules_use_the_logs_time(lab):
    """The network repeats its 200 OK for 32 s, and no ACK comes."""
    flow = until(sample("a6-pass"), "200")
    sent = entries(flow)
    sent += [Entry(flow["200"], sent[-1].number + eighths, False)
             for eighths in (4, 12, 28, 60, 92, 124, 156, 188, 220, 252)]
    result = report(lab, "".join(map(LAYOUTS["logcat"], sent)))
    assert [rule.split(".")[:2] for rule in result["summary"]["failures_by_rule"]] == [
        ["flow", "ack"]]
    assert [attempt["outcome"] for attempt in result["attempts"]] == ["succeeded"]


def test_what_the_log_has_cut_never_fails(lab):
    """Each copy is another phone's, and ends at another byte."""
    logs = []
    for layout in ("pasted", "logcat", "rsyslog", "json lines", "ngrep byline", "tester xml"):
        whole = written(layout, Flow([phone(0, "a6-location-pass")["INVITE"]]))
        for length in range(90, len(whole), 29):
            invite = Flow([phone(len(logs), "a6-location-pass")["INVITE"]])
            logs.append(written(layout, invite)[:length])
    frames = lab.frames(lab.file(b"\n\n".join(logs)))
    assert len(frames) > len(logs) * 0.8 and values(frames, "fail") == []


def test_what_the_log_has_shortened_or_masked_never_fails(lab):
    changes = [(r"(?m)^(.{100}).+", r"\1..."), (r"(?m)^(.{90}).+", r"\1 [truncated]"),
               (r"(?m)^Route:.*\n(.*\n){3}", "[...]\n"), (r"(?m)^(Contact: ).*", r"\1***"),
               (r"<gml:pos>.*<", "<gml:pos>***<"), (r"(?m)^(m=|b=).*\n", ""),
               (r"(?m)^</gp:geopriv>\n", ""), (r"(?s)\n\n.*", "\n\n(body not logged)\n"),
               (r"(?s)Accept.*", "\nWhy does it fail?\n"), (r"(?s)<\?xml.*</presence>", "")]
    logs = [re.sub(*change, entries(phone(number, "a6-location-pass"))[0].text)
            for number, change in enumerate(changes)]
    frames = lab.frames(lab.file("\n".join(logs)))
    assert len(frames) == len(logs) and values(frames, "fail") == []
    short = "".join(line[:120] + "\n" for line in text_of("logcat", phone(1)).splitlines())
    assert broken(report(lab, short)) == []


def test_line_that_the_logger_breaks_never_fails(lab):
    """Each copy is another phone's, and is broken at another byte."""
    flow, logs = Flow([sample("a6-location-pass")["INVITE"]]), []
    for at in range(40, len(entries(flow)[0].text), 13):
        entry = entries(relocated(flow, len(logs)))[0]
        lines = f"{entry.text[:at]}\n{entry.text[at:]}".splitlines()
        if "\n" in entry.text[at - 1:at + 1]:
            continue
        logs.append(entry.each(entry.logcat() + "{text}", lines))
    rows = records(lab, "".join(logs))
    assert len(rows) > len(logs) * 0.9 and [row[5] for row in rows if row[5]] == []
    assert "192.0.0.8" not in [row[2] for row in rows]


def test_empty_line_before_xml_fails_only_if_the_length_counts_it(lab):
    by_the_log = text_of("pasted", phone(1)).replace("<?xml", "\n<?xml")
    by_the_ue = text_of("pasted", edited(phone(2), "INVITE", sub(r"<\?xml", "\n<?xml")))
    assert [row[5] for row in records(lab, by_the_log) if row[5]] == []
    assert [row[5] for row in records(lab, by_the_ue) if row[5]] == ["invite.body.pidf-lo"]


def test_web_page_that_drops_angle_brackets(lab):
    text = re.sub("<((sip|urn|cid|tel):.*?)>", r"\1", text_of("pasted", spoiled(phone(1))))
    assert [row[5] for row in records(lab, text) if row[5]] == [ROUTING]


def test_headers_without_line_ends(lab):
    flow = Flow([spoiled(sample("a6-location-pass"))["INVITE"]])
    assert broken(report(lab, " ".join(text_of("pasted", flow).split()))) == [ROUTING]


def test_folded_and_compact_headers(lab):
    flow = edited(sample("a6-pass"), "INVITE", sub("^Via:", "v:"), sub("^Content-Length:", "l:"),
                  sub(r";\+sip", "\n ;+sip"), sub("^From:", "f:"))
    flow = edited(flow, "ACK", add("x-debug: 1"))
    rows = records(lab, b"\n".join(written(name, flow) for name in ("logcat", "pasted", "logfmt")))
    assert [row[0] for row in rows] == wires(flow) * 3


def test_every_method(lab):
    flow = Flow([edited(sample("a6-pass"), "BYE", sub("^BYE", name))["BYE"]
                 for name in ("PRACK", "ACK", "UPDATE", "INFO", "CANCEL", "PUBLISH", "NOTIFY")])
    assert [row[0] for row in records(lab, written("tcpdump -A", flow))] == wires(flow)


def test_faulty_body_fails_where_the_log_has_all_of_it(lab):
    flow = edited(sample("a6-location-pass"), "INVITE", sub("boundary=part", "boundary=other"))
    assert broken(report(lab, written("logcat", flow))) == broken(lab.report(flow)) != []


def test_msd_is_decoded_where_its_bytes_are_intact(lab):
    flow = Flow([sample("ecall-manual-pass")["INVITE"]])
    intact = [written(name, flow)
              for name in ("raw stream", "logcat", "python bytes", "rsyslog", "json lines",
                           "csv for each line")]
    intact.append(intact[1].decode("latin-1").encode())
    changed = [written("ngrep byline", flow),
               intact[0].decode(errors="replace").encode(), intact[0].replace(b"\0", b""),
               written("ngrep", flow)]
    frames = list(lab.frames(lab.file(b"\n".join(
        log.replace(b"Call-ID: ", b"Call-ID: %d" % number)
        for number, log in enumerate(intact + changed)))).values())
    assert ["invite.body.msd" in frame["pass"] for frame in frames] == [True] * 7 + [False] * 4
    assert not any("msd" in rule for frame in frames for rule in frame["fail"])


def lines_with(text, word):
    return [number for number, line in enumerate(text.split("\n"), 1) if word in line]


def test_finding_gives_the_line_of_the_file(lab):
    names = ["logcat with other threads", "double spaced", "json lines", "logcat in chunks"]
    text = "one\n" + "".join(text_of(name, spoiled(phone(n))) for n, name in enumerate(names))
    result, lines = report(lab, text), lines_with(text, "Geolocation-Routing")
    assert [finding["line"] for finding in findings(result, "fail")] == lines
    assert [message["line"] for message in result["messages"]
            if message["method"] == "INVITE"] == lines_with(text, "INVITE urn")
    assert f"line {lines[0]}: " in lab.imsconf(lab.file(text)).stdout


def test_line_of_a_fault_in_the_body_and_of_a_missing_header(lab):
    flow = edited(phone(1), "INVITE", without("Max-Forwards"),
                  sub("^Content-ID: <", "Content-ID: <other"), sub("^b=AS.*", "b=AS:x"))
    text = quopri.encodestring(written("logcat", flow)).decode()
    assert {finding["rule"]: [finding["line"]]
            for finding in findings(report(lab, text), "fail")} == {
        "invite.max-forwards.non-zero": lines_with(text, "INVITE urn"),
        "invite.geolocation.cid": lines_with(text, "Geolocation:"),
        "invite.body.sdp-lines": lines_with(text, "m=3Daudio")[:1]}


def test_saved_as_a_capture_it_gives_the_same_result(lab):
    log, saved = lab.file(written("logcat", spoiled(phone(1)))), lab.path(".pcapng")
    lab.output(["tshark", "-r", log, "-w", saved])
    assert lab.frames(saved) == lab.frames(log)


def test_other_files_open_as_before(lab):
    def file_type(path):
        match = re.search(r"File type: +(.*)", lab.run(["capinfos", "-t", path]).stdout)
        return match and match[1]

    flow = sample("a6-pass")
    logcat = "01-05 10:00:00.100  2100  2150 I Sip: INVITE urn:service:sos SIP/2.0 was sent\n" * 9
    assert "text log" in file_type(lab.file(written("logcat", flow), ".txt"))
    assert "Logcat" in file_type(lab.file(logcat, ".txt"))
    assert "JavaScript" in file_type(lab.file('{"version": "SIP/2.0"}', ".json"))
    assert file_type(lab.file("SIP/2.0 is in RFC 3261.\nTo: all\n")) is None
    for name in ("pcap", "pcapng", "snoop", "k12text", "netmon2"):
        path = lab.path()
        lab.output(["editcap", "-F", name, lab.capture(flow), path])
        assert "text log" not in file_type(path)


def test_damaged_logs_are_read_without_harm(lab):
    chance, logs = random.Random(1), []
    for name in LAYOUTS:
        content = bytearray(written(name, sample("a6-location-pass")))
        for _ in range(30):
            at = chance.randrange(len(content))
            content[at:at + chance.randrange(9)] = chance.randbytes(chance.randrange(9))
        logs.append(content)
    assert lab.tshark(lab.file(b"log\n" * 20 + b"".join(logs)), "-Y", "sip").count("\n") > len(logs)


def test_pasted_text_preference_still_works(lab):
    frames = lab.frames(sample("a6-pass"), pasted_text="TRUE")
    assert "invite.content-length.value" in frames[1]["unchecked"]


def test_rules_file_in_a_windows_code_page_keeps_its_notes(lab):
    note = "“Lab 2” – costs 5 €"
    rules = lab.file(f"[{ROUTING}]\nnote = {note}\n".encode("cp1252"))
    assert note in lab.tshark(spoiled(phone(1)), "-V", rules_file=rules)
