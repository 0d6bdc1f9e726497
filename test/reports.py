"""Gets a capture's reports in all formats."""
import re

from calls import relocated
from flow import Flow

FORMATS = ["text", "json", "junit", "html"]
OPENINGS = {"text": r"imsconf \d", "json": '{"schema"', "junit": r"<\?xml ", "html": "<!DOCTYPE "}


def together(*flows):
    """The calls in one capture, each from a phone of its own."""
    return Flow([message for number, flow in enumerate(flows)
                 for message in relocated(flow, number).messages])


def all_formats(lab, source, *arguments, **values):
    """One tshark writes them all, since its start costs more than the reports."""
    options = [word for name in FORMATS for word in ("-z", f"imsconf,{name}")]
    return split_formats(lab.tshark(source, "-q", *options, *arguments, **values))


def split_formats(output):
    starts = {name: re.search(f"(?m)^{opening}", output).start()
              for name, opening in OPENINGS.items()}
    ends = dict(zip(sorted(starts.values()), sorted(starts.values())[1:] + [len(output)]))
    return {name: output[start:ends[start]] for name, start in starts.items()}
