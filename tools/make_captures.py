#!/usr/bin/python3
"""Makes a pcapng file from each call written as SIP text.

Usage: tools/make_captures.py [SOURCE.sip OUTPUT.pcapng]
Without arguments it makes all of captures/ from captures/source/.
"""
import sys
from pathlib import Path

from flow import read_flow
from packets import Network, write_pcapng

CAPTURES = Path(__file__).resolve().parent.parent / "captures"


def make_capture(source: Path, output: Path) -> None:
    write_pcapng(output, Network().frames(read_flow(source).messages))


def main(arguments: list[str]) -> None:
    if len(arguments) == 2:
        make_capture(Path(arguments[0]), Path(arguments[1]))
    elif arguments:
        sys.exit(__doc__)
    else:
        for source in sorted((CAPTURES / "source").glob("*.sip")):
            make_capture(source, CAPTURES / f"{source.stem}.pcapng")


if __name__ == "__main__":
    main(sys.argv[1:])
