#!/usr/bin/env python3
"""Write a synthetic registry as N-Quads: generate.py RECORDS [SEED] > data.nq

Each collection and each agent has its own named graph. Owners and subjects are
skewed, as in real registries. No triple occurs in two graphs. About 26 quads a record.
"""
import random
import sys
from collections.abc import Iterator

BASE = "http://registry.example/"
TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"
XSD = "http://www.w3.org/2001/XMLSchema#"
DC, TERMS = "<http://purl.org/dc/elements/1.1/%s>", "<http://purl.org/dc/terms/%s>"
RSLP, FOAF = "<http://purl.org/rslp/terms#%s>", "<http://xmlns.com/foaf/0.1/%s>"
SKOS, VIVO = "<http://www.w3.org/2004/02/skos/core#%s>", "<http://vivoweb.org/ontology/core#%s>"
SUBJECTS = 2000
LANGUAGES = ["en"] * 12 + ["fr", "de", "cy", "es"]
SYLLABLES = "ar be cor del en fa gil hum is jo kel lan mor ne ol pra qui ros sta tum ul ver wen yor".split()

Triple = tuple[str, str, str]


def iri(kind: str, n: int) -> str:
    return f"<{BASE}{kind}/{n}>"


def nquads(graph: str, triples: list[Triple]) -> str:
    return "".join(f"{s} {p} {o} <{BASE}graph/{graph}> .\n" for s, p, o in dict.fromkeys(triples))


def ntriples(triples: list[Triple]) -> str:
    return "".join(f"{s} {p} {o} .\n" for s, p, o in dict.fromkeys(triples))


class Registry:
    """Makes descriptions at random. Asking twice for one record gives two versions of it."""

    def __init__(self, records: int, seed: int = 1) -> None:
        self.records, self.people, self.organisations = records, max(records // 4, 1), max(records // 200, 1)
        self.rng = random.Random(seed)
        self.lexicon = ["".join(self.rng.choices(SYLLABLES, k=self.rng.randint(2, 4))) for _ in range(20000)]

    def skewed(self, n: int) -> int:
        return int(n * self.rng.random() ** 3)

    def words(self, low: int, high: int) -> str:
        return " ".join(self.lexicon[self.skewed(len(self.lexicon))] for _ in range(self.rng.randint(low, high)))

    def subject(self, n: int) -> list[Triple]:
        s = iri("subject", n)
        broader = [(s, SKOS % "broader", iri("subject", (n - 1) // 5))] if n else []
        return [(s, TYPE, SKOS % "Concept"), (s, SKOS % "prefLabel", f'"{self.words(1, 2)} {n}"@en'), *broader]

    def organisation(self, n: int) -> list[Triple]:
        s = iri("org", n)
        return [(s, TYPE, FOAF % "Organization"), (s, FOAF % "name", f'"{self.words(2, 4)} {n}"'),
                (s, TERMS % "spatial", iri("country", self.skewed(40)))]

    def person(self, n: int) -> list[Triple]:
        s = iri("person", n)
        mailbox = [(s, FOAF % "mbox", f"<mailto:p{n}@registry.example>")] if self.rng.random() < 0.6 else []
        return [(s, TYPE, FOAF % "Person"), (s, FOAF % "name", f'"{self.words(2, 2)} {n}"'),
                (iri("org", self.skewed(self.organisations)), FOAF % "member", s), *mailbox]

    def collection(self, n: int) -> list[Triple]:
        rng, skewed, words = self.rng, self.skewed, self.words
        s, service = iri("collection", n), iri("service", n)
        day = f"{rng.randint(2000, 2025)}-{rng.randint(1, 12):02}-{rng.randint(1, 28):02}"
        triples = [
            (s, TYPE, "<http://purl.org/dc/dcmitype/Collection>"),
            (s, DC % "identifier", f'"C{n:08}"'),
            (s, DC % "title", f'"{words(3, 8)} {n}"'),
            (s, TERMS % "abstract", f'"{words(15, 60)}"@en'),
            (s, DC % "language", f'"{rng.choice(LANGUAGES)}"'),
            (s, TERMS % "modified", f'"{day}T{rng.randint(0, 23):02}:{rng.randint(0, 59):02}:00Z"^^<{XSD}dateTime>'),
            (s, TERMS % "extent", f'"{1 + skewed(100000)}"^^<{XSD}integer>'),
            (s, RSLP % "owner", iri("org", skewed(self.organisations))),
            (s, RSLP % "contentsDateRange", f'"{rng.randint(1500, 1900)}/{rng.randint(1901, 2020)}"'),
            (s, RSLP % "hasLocation", service),
            (service, TYPE, VIVO % "Service"),
            (service, RSLP % "locator", f"<https://host{n % 977}.example/c/{n}>"),
            (service, DC % "type", '"oai-pmh"' if rng.random() < 0.1 else '"webpage"'),
            (service, RSLP % "administrator", iri("org", skewed(self.organisations))),
        ]
        triples += [(s, TERMS % "creator", iri("person", skewed(self.people))) for _ in range(rng.randint(1, 4))]
        triples += [(s, TERMS % "subject", iri("subject", SUBJECTS - 1 - skewed(SUBJECTS))) for _ in range(rng.randint(1, 5))]
        triples += [(s, DC % "subject", f'"{words(1, 1)}"') for _ in range(rng.randint(1, 7))]
        if n and rng.random() < 0.7:
            triples.append((s, TERMS % "isPartOf", iri("collection", n // 8)))
        if rng.random() < 0.6:
            triples.append((s, TERMS % "license", iri("licence", skewed(8))))
        return triples

    def everything(self) -> Iterator[str]:
        for n in range(SUBJECTS):
            yield nquads("subjects", self.subject(n))
        for n in range(self.organisations):
            yield nquads(f"org/{n}", self.organisation(n))
        for n in range(self.people):
            yield nquads(f"person/{n}", self.person(n))
        for n in range(self.records):
            yield nquads(f"collection/{n}", self.collection(n))


if __name__ == "__main__":
    sys.stdout.writelines(Registry(*map(int, sys.argv[1:3])).everything())
