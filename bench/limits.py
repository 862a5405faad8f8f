#!/usr/bin/env python3
"""Tries a lodestone binary on hostile files and on growing ones, under a cap on memory. Linux only.

    bench/limits.py BINARY refusals|growth [NAME...]
"""

import gzip
import os
import resource
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

CAP = 2 << 30
CPU_SECONDS = 20
MB = 1 << 20
RDF = '<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="http://example.org/">%s</r:RDF>'
EAD = '<ead><archdesc level="fonds"><did><unitid>A</unitid><unittitle>T</unittitle>%s</did>%s</archdesc></ead>'
DDI = "<codeBook><stdyDscr><citation><titlStmt><titl>T</titl></titlStmt>%s</citation><stdyInfo>%s</stdyInfo></stdyDscr>%s</codeBook>"
DC = '<o:dc xmlns:o="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns="http://purl.org/dc/elements/1.1/"><title>T</title>%s</o:dc>'
MARC = '<record xmlns="http://www.loc.gov/MARC21/slim"><datafield tag="245"><subfield code="a">T</subfield></datafield>%s</record>'
RIF = ('<registryObjects xmlns="http://ands.org.au/standards/rif-cs/registryObjects"><registryObject group="G"><key>k</key>'
       '<collection type="dataset"><name type="primary"><namePart>T</namePart></name>%s</collection></registryObject></registryObjects>')
DRAI = '<inventory><collection id="1"><collection_title>T</collection_title>%s</collection></inventory>'
REDBOX = '{%s "packageType": "dataset", "redbox:formVersion": "1.9", "dc:title": "T"}'
ISAD = "legacyId,parentId,identifier,title,levelOfDescription"
LONG_IRI = "http://example.org/" + "n" * 4000


def many(pattern: str, n: int) -> str:
    return "".join(pattern.replace("§", str(i)) for i in range(1, n + 1))


GROWING: dict[str, Callable[[int], str]] = {
    "ead-siblings.xml": lambda n: EAD % ("", "<dsc>" + many("<c><did><unittitle>U§</unittitle></did></c>", n) + "</dsc>"),
    "ead-twins.xml": lambda n: EAD % ("", "<dsc>" + "<c><did><unitid>1</unitid><unittitle>U</unittitle></did></c>" * n + "</dsc>"),
    "ead-attributes.xml": lambda n: EAD % ("<physdesc " + many('a§="v" ', n) + "/>", ""),
    "ead-creators.xml": lambda n: EAD % (many("<origination><persname>P§</persname></origination>", n), ""),
    "ead-dates.xml": lambda n: EAD % (many("<unitdate>c. §</unitdate>", n), ""),
    "ead-subjects.xml": lambda n: EAD % ("", "<controlaccess>" + many("<subject>S§</subject>", n) + "</controlaccess>"),
    "ead-paragraphs.xml": lambda n: EAD % ("", "<scopecontent>" + many("<p>P§ <emph>e</emph></p>", n) + "</scopecontent>"),
    "isad-rows.csv": lambda n: ISAD + "\n0,,A,T,Fonds\n" + many("§,0,§,U§,File\n", n),
    "isad-columns.csv": lambda n: ISAD + many(",c§", n) + "\n0,,A,T,Fonds" + ",v" * n + "\n",
    "isad-actors.csv": lambda n: ISAD + ",eventActors\n0,,A,T,Fonds," + many("P§|", n) + "\n",
    "mint-rows.csv": lambda n: "ID,Given_Name,Family_Name\n" + many("§,G§,F§\n", n),
    "mint-columns.csv": lambda n: "ID,Given_Name,Family_Name" + many(",GroupID_§", n) + "\n1,G,F" + many(",§", n) + "\n",
    "ddi-authors.xml": lambda n: DDI % ("<rspStmt>" + many("<AuthEnty>F§, G</AuthEnty>", n) + "</rspStmt>", "", ""),
    "ddi-subjects.xml": lambda n: DDI % ("", "<subject>" + many("<keyword>S§</keyword>", n) + "</subject>", ""),
    "ddi-files.xml": lambda n: DDI % ("", "", many('<fileDscr ID="f§"><fileTxt><fileName>f§.csv</fileName></fileTxt></fileDscr>', n)),
    "dc-fields.xml": lambda n: DC % many("<creator>P§</creator><subject>S§</subject><identifier>i§</identifier>", n),
    "marc-authors.xml": lambda n: MARC % many('<datafield tag="700"><subfield code="a">P§</subfield></datafield>', n),
    "marc-notes.xml": lambda n: MARC % many('<datafield tag="561"><subfield code="a">N§</subfield></datafield>', n),
    "rif-subjects.xml": lambda n: RIF % many('<subject type="local">S§</subject>', n),
    "rif-relations.xml": lambda n: RIF % many('<relatedObject><key>p§</key><relation type="hasCollector"/></relatedObject>', n),
    "drai-fields.xml": lambda n: DRAI % many("<item_type>I§</item_type><subject>S§</subject>", n),
    "redbox-keys.json": lambda n: REDBOX % many('"k§": "v",', n),
    "redbox-authors.json": lambda n: REDBOX % many('"dc:creator.foaf:Person.§.foaf:name": "P§",', n),
    "objects.ttl": lambda n: "<urn:a> <urn:b> 0" + many(", §", n) + " .",
    "prefixes.ttl": lambda n: many("@prefix p§: <urn:§:> . p§:a p§:b 1 .\n", n),
    "lines.nt": lambda n: many('_:b§ <urn:b> "§" .\n', n),
    "attributes.rdf": lambda n: RDF % ("<e:A " + many('e:a§="v" ', n) + "/>"),
    "namespaces.rdf": lambda n: RDF % ("<e:A " + many('xmlns:n§="urn:§:" n§:a="v" ', n) + "/>"),
    "keys.jsonld": lambda n: "{" + many('"urn:k§": 1,', n) + '"@id": "urn:a"}',
    "nodes.jsonld": lambda n: '{"@context": {"p": "urn:p"}, "@graph": [' + many('{"@id": "urn:§", "p": 1},', n) + "{}]}",
    "terms.jsonld": lambda n: '{"@context": {' + many('"t§": "urn:§",', n) + '"p": "urn:p"},' + many('"t§": 1,', n) + '"p": 1}',
}

HOSTILE: dict[str, Callable[[], str]] = {
    "entities.xml": lambda: '<!DOCTYPE ead [<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(12))
    + "]>" + EAD % ("<physdesc>&e12;</physdesc>", ""),
    "deep.xml": lambda: EAD % ("", "<dsc>" + "<c>" * MB + "</c>" * MB + "</dsc>"),
    "deep.json": lambda: "[" * MB + "]" * MB,
    "deep.jsonld": lambda: '{"@id": "urn:a", "urn:b": ' * MB + "1" + "}" * MB,
    "deep.ttl": lambda: "<urn:a> <urn:b> " + "(" * MB + ")" * MB + " .",
    "deep.rq": lambda: "ASK " + "{" * MB + "}" * MB,
    "literal.nt": lambda: '<urn:a> <urn:b> "' + "x" * (300 * MB) + '" .',
    "literal.xml": lambda: EAD % ("<physdesc>" + "x" * (300 * MB) + "</physdesc>", ""),
    "prefix.ttl": lambda: f"@prefix : <{LONG_IRI}> . :a :b 0" + many(", :§", MB) + " .",
    "prefix.jsonld": lambda: '{"@context": {"p": "' + LONG_IRI + '/"},' + many('"p:§": 1,', MB) + '"@id": "urn:a"}',
    "product.rq": lambda: "SELECT * {" + "".join(f" VALUES ?{v} {{{many(' §', 1000)}}}" for v in "abcd") + "} ORDER BY ?d ?a",
    # Two gigabytes of blank lines, each tried with unpacked_mb = 100.
    "bomb.nt.gz": lambda: "",
    "bomb.zip": lambda: "",
}


class Run(NamedTuple):
    seconds: float
    megabytes: int
    status: int
    output: str


def write(path: Path, make: Callable[[], str]) -> None:
    """Works in a child, since a process starts with its parent's peak of memory."""
    if os.fork():
        os.wait()
        return
    block = b"\n" * (16 * MB)
    if path.suffix == ".gz":
        path.write_bytes(gzip.compress(block) * 128)
    elif path.suffix == ".zip":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("bomb.nt.gz", gzip.compress(block) * 128)
    else:
        path.write_text(make())
    os._exit(0)


def cap() -> None:
    resource.setrlimit(resource.RLIMIT_DATA, (CAP, CAP))
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))


def run(binary: str, name: str, make: Callable[[], str]) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        write(Path(folder, name), make)
        Path(folder, "limits.toml").write_text("[limits]\nunpacked_mb = 100\n")
        command = [binary, "import", name]
        if name.endswith(".rq"):
            subprocess.run([binary, "import", "--from", "turtle", "-"], input=b"<urn:a> <urn:b> 1 .", cwd=folder, capture_output=True, check=True)
            command = [binary, "query", "@" + name]
        with tempfile.TemporaryFile() as output:
            child = subprocess.Popen([*command, "--config", "limits.toml"], cwd=folder, stdout=output, stderr=output, preexec_fn=cap)
            _, status, usage = os.wait4(child.pid, 0)
            output.seek(0)
            return Run(usage.ru_utime + usage.ru_stime, usage.ru_maxrss >> 10, os.waitstatus_to_exitcode(status), output.read(2000).decode(errors="replace"))


def refusals(binary: str, names: list[str]) -> bool:
    ok = True
    for name in names or HOSTILE:
        r = run(binary, name, HOSTILE[name])
        setting = r.output.partition("the setting is limits.")[2].partition(")")[0]
        ok = ok and r.status in (1, 2) and setting != ""
        print(f"{name:16} {r.seconds:6.2f} s {r.megabytes:5} MB  {setting or 'NOT REFUSED: ' + r.output[:200]}", flush=True)
    return ok


def growth(binary: str, names: list[str]) -> bool:
    ok = True
    for name in names or GROWING:
        small, large = (run(binary, name, lambda n=n: GROWING[name](n)) for n in (5_000, 20_000))
        # Four times the input: linear work takes four times as long, and quadratic work sixteen.
        verdict = "FAILED: " + large.output[:200] if large.status else "SUPERLINEAR" if large.seconds > 6.5 * small.seconds else ""
        ok = ok and not verdict
        print(f"{name:20} {small.seconds:6.2f} s {small.megabytes:4} MB  {large.seconds:6.2f} s {large.megabytes:4} MB  {verdict}", flush=True)
    return ok


if __name__ == "__main__":
    if len(sys.argv) < 3 or sys.argv[2] not in ("refusals", "growth"):
        sys.exit(__doc__)
    trial = refusals if sys.argv[2] == "refusals" else growth
    sys.exit(0 if trial(os.path.abspath(sys.argv[1]), sys.argv[3:]) else 1)
