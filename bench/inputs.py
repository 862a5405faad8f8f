"""The benchmark's inputs other than the registry of generate.py itself."""
from collections.abc import Iterator
from pathlib import Path

from generate import BASE, Registry

# A copy of the registry has its digit in place of each mark.
MARK = b"\x01"
RENAMINGS = [
    (b"registry.example", b"registry\x01.example"),
    (b".example/c/", b".example/c\x01/"),
    (b'identifier> "C', b'identifier> "C\x01'),
    *((end + b'> "', end + b'> "\x01') for end in (b"title", b"abstract", b"name", b"prefLabel")),
]


def chunks(path: Path) -> Iterator[bytes]:
    """Yield a file in pieces that end at the end of a line."""
    with path.open("rb") as file:
        while chunk := file.read(1 << 20):
            yield chunk + file.readline()


def template(data: Path) -> Iterator[bytes]:
    """Mark every IRI and text that belongs to one record, so that copies share only keywords and vocabulary."""
    for chunk in chunks(data):
        for old, new in RENAMINGS:
            chunk = chunk.replace(old, new)
        yield chunk


def renamed_copy(marked: Path, digit: int) -> Iterator[bytes]:
    for chunk in chunks(marked):
        yield chunk.replace(MARK, b"%d" % digit)


def rif_cs(count: int) -> Iterator[bytes]:
    """Yield a RIF-CS document of one party and so many collections, all of which it owns."""
    registry = Registry(count)
    words = registry.words

    def registry_object(key: str, body: str) -> bytes:
        return (f'<registryObject group="Example University"><key>registry.example/{key}</key>'
                f"<originatingSource>{BASE}</originatingSource>{body}</registryObject>\n").encode()

    yield b'<registryObjects xmlns="http://ands.org.au/standards/rif-cs/registryObjects">\n'
    yield registry_object("owner", '<party type="group"><name type="primary"><namePart>Example University</namePart></name></party>')
    for n in range(count):
        subjects = "".join(f'<subject type="local">{words(1, 1)}</subject>' for _ in range(3))
        yield registry_object(f"collection/{n}", f"""<collection type="dataset">
<identifier type="local">C{n:08}</identifier><name type="primary"><namePart>{words(3, 8)} {n}</namePart></name>
<location><address><electronic type="url"><value>https://host.example/c/{n}</value></electronic></address></location>
<coverage><temporal><date type="dateFrom" dateFormat="W3CDTF">{1900 + n % 120}</date></temporal></coverage>
<relatedObject><key>registry.example/owner</key><relation type="isOwnedBy"/></relatedObject>
{subjects}<description type="full">{words(15, 60)}</description>
<rights><licence type="CC-BY">CC BY 4.0</licence><accessRights type="open">Open</accessRights></rights></collection>""")
    yield b"</registryObjects>\n"
