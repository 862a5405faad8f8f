"""Works on a server through SPARQLWrapper. Arguments: the endpoint, the token."""

import csv
import io
import sys
import warnings

import SPARQLWrapper as sw
from rdflib import Graph
from SPARQLWrapper.SPARQLExceptions import QueryBadFormed, Unauthorized

endpoint, token = sys.argv[1:]
NAME = "Zoë 文😀 & +%;"
SELECT = f'SELECT ?name {{ ?s ?p ?name FILTER (?name = "{NAME}") }} LIMIT 1'
WAYS = [(sw.GET, sw.URLENCODED), (sw.POST, sw.URLENCODED), (sw.POST, sw.POSTDIRECTLY)]


def client(text, returns=sw.JSON, way=WAYS[1]):
    c = sw.SPARQLWrapper(endpoint, returnFormat=returns)
    c.setMethod(way[0])
    c.setRequestMethod(way[1])
    c.setQuery(text)
    return c


def refused(c, error):
    try:
        c.query()
    except error as e:
        return str(e)
    raise AssertionError(f"no {error.__name__}")


for i, way in enumerate(WAYS[1:]):
    update = client(f'INSERT DATA {{ GRAPH <urn:g{i}> {{ <urn:s{i}> <http://example.org/name> "{NAME}" }} }}', way=way)
    refused(update, Unauthorized)
    update.setCredentials("anyone", token)
    assert update.query().response.status == 200

assert "line 1, column" in refused(client("SELECT * { ?s ?p }"), QueryBadFormed)

# SPARQLWrapper warns when it gets another format than it asked for.
warnings.filterwarnings("error", category=RuntimeWarning)
warnings.filterwarnings("ignore", message="Sending Accept header")

for way in WAYS:

    def ask(text, returns):
        return client(text, returns, way).queryAndConvert()

    assert ask(SELECT, sw.JSON)["results"]["bindings"] == [{"name": {"type": "literal", "value": NAME}}]
    assert ask(SELECT, sw.XML).getElementsByTagName("literal")[0].firstChild.data == NAME
    assert list(csv.reader(io.StringIO(ask(SELECT, sw.CSV).decode()))) == [["name"], [NAME]]
    assert ask(SELECT, sw.TSV).decode().splitlines() == ["?name", f'"{NAME}"']
    assert ask("ASK { ?s ?p ?o }", sw.JSON)["boolean"] is True
    assert ask("ASK { ?s ?s ?s }", sw.XML).getElementsByTagName("boolean")[0].firstChild.data == "false"

    for text in ("CONSTRUCT WHERE { <urn:s0> ?p ?o }", "DESCRIBE <urn:s0>"):
        graphs = [ask(text, returns) for returns in (sw.XML, sw.RDFXML)]
        graphs += [Graph().parse(data=ask(text, returns), format="turtle") for returns in (sw.TURTLE, sw.N3)]
        # This release knows JSON-LD only with a plug-in that rdflib has since absorbed.
        jsonld = client(text, way=way)
        jsonld.returnFormat = sw.JSONLD
        graphs.append(Graph().parse(data=jsonld.query().response.read(), format="json-ld"))
        graphs.append(Graph().parse(data=client(text, sw.RDF, way).query().response.read(), format="xml"))
        for graph in graphs:
            assert [str(o) for o in graph.objects()] == [NAME], (text, way)

    for parameter, pattern in (("default-graph-uri", "?s ?p ?o"), ("named-graph-uri", "GRAPH ?g { ?s ?p ?o }")):
        c = client(f"SELECT ?s {{ {pattern} }}", way=way)
        c.addParameter(parameter, "urn:g1")
        assert [row["s"]["value"] for row in c.queryAndConvert()["results"]["bindings"]] == ["urn:s1"]

print("ok")
