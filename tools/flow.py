"""Reads a call written as SIP text. captures/README.md describes the format."""
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator, Optional

VARIABLE = re.compile(r"\{([a-z_]+)\}")
HEX_BYTES = re.compile(rb"\{hex ([0-9A-Fa-f]*)\}")

Endpoint = tuple[str, int]


@dataclass
class Protection:
    spi: int
    cipher: str
    ck: bytes
    ik: bytes


@dataclass
class Message:
    name: str
    transport: str
    source: Endpoint
    destination: Endpoint
    text: str
    protection: Optional[Protection] = None

    def wire(self) -> bytes:
        """The text with CRLF, the bytes of each {hex ...}, and {length} filled in."""
        lines = self.text.replace("\n", "\r\n").encode(errors="surrogateescape")
        head, _, body = lines.partition(b"\r\n\r\n")
        body = HEX_BYTES.sub(lambda match: bytes.fromhex(match[1].decode()), body)
        return head.replace(b"{length}", str(len(body)).encode()) + b"\r\n\r\n" + body


@dataclass
class Flow:
    messages: list[Message] = field(default_factory=list)

    def __getitem__(self, name: str) -> Message:
        return self.messages[self.index(name)]

    def index(self, name: str) -> int:
        return [message.name for message in self.messages].index(name)

    def replace(self, name: str, old: str, new: str) -> None:
        if old not in self[name].text:
            raise ValueError(f"{name} does not contain {old!r}")
        self[name].text = self[name].text.replace(old, new, 1)

    def drop(self, *names: str) -> None:
        for name in names:
            del self.messages[self.index(name)]


def directives(text: str) -> Iterator[tuple[str, str, str]]:
    """Each @word, the rest of its line, and the lines below it."""
    text = re.sub(r"(?m)^#.*\n", "", text)
    for chunk in re.split(r"(?m)^@", text)[1:]:
        line, _, block = chunk.partition("\n")
        word, _, rest = line.partition(" ")
        yield word, rest, block.rstrip("\n")


def endpoint(text: str) -> Endpoint:
    host, _, port = text.rpartition(":")
    return host.strip("[]"), int(port)


class Reader:
    def __init__(self, pinned: dict[str, str]) -> None:
        self.flow = Flow()
        self.pinned = pinned
        self.variables: dict[str, str] = {"length": "{length}"}
        self.protections: dict[int, Protection] = {}

    def value(self, name: str) -> str:
        text = self.pinned[name] if name in self.pinned else self.variables[name]
        return text if name == "length" else self.expand(text)

    def expand(self, text: str) -> str:
        """A line that holds only an empty variable is left out."""
        lines = [(line, VARIABLE.sub(lambda match: self.value(match[1]), line))
                 for line in text.split("\n")]
        return "\n".join(expanded for line, expanded in lines if expanded or not line)

    def send(self, arguments: str, block: str) -> None:
        name, transport, source, destination = self.expand(arguments).split()
        text = self.expand(block) + "\n"
        target = endpoint(destination)
        self.flow.messages.append(Message(name, transport, endpoint(source), target,
                                          text if "\n\n" in text else text + "\n",
                                          self.protections.get(target[1])))

    def read(self, text: str, folder: Path) -> None:
        for word, rest, block in directives(text):
            if word == "set":
                name, _, value = rest.partition(" ")
                self.variables[name] = value or block
            elif word == "include":
                self.read((folder / rest).read_text(), (folder / rest).parent)
            elif word == "send":
                self.send(rest, block)
            elif word == "replace":
                name, _, change = self.expand(rest).partition(" ")
                old, _, new = change.partition(" =>")
                self.flow.replace(name, old, new.lstrip())
            elif word == "drop":
                self.flow.drop(*rest.split())
            elif word == "protect":
                port, spi, cipher, ck, ik = self.expand(rest).split()
                self.protections[int(port)] = Protection(int(spi), cipher, bytes.fromhex(ck),
                                                         bytes.fromhex(ik))
            else:
                raise ValueError(f"unknown directive @{word}")


def parse_flow(text: str, folder: Path, **pinned: str) -> Flow:
    """The keyword arguments fix variables, whatever the files set them to."""
    reader = Reader(pinned)
    reader.read(text, folder)
    return reader.flow


def read_flow(path: Path, **pinned: str) -> Flow:
    return parse_flow(path.read_text(), path.parent, **pinned)
