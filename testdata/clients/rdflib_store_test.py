"""Works on a server through rdflib's SPARQLUpdateStore. Arguments: the endpoint, the token."""

import sys
from urllib.error import HTTPError

from rdflib import XSD, ConjunctiveGraph, Graph, Literal, Namespace
from rdflib.plugins.stores.sparqlstore import SPARQLStore, SPARQLUpdateStore

endpoint, token = sys.argv[1:]
EX = Namespace("http://example.org/")
VALUES = {
    Literal('Zoë 文😀 "quoted" \\ <&>\nsecond line'),
    Literal("chat", lang="fr"),
    Literal("2016-09-14", datatype=XSD.date),
    Literal(42),
    EX["café"],
}

for method in ("GET", "POST", "POST_FORM"):
    for results in ("xml", "json"):
        store = SPARQLUpdateStore(endpoint, endpoint, auth=("anyone", token), method=method, returnFormat=results)
        one, two = Graph(store, identifier=EX.one), Graph(store, identifier=EX.two)
        for value in VALUES:
            one.add((EX.a, EX.p, value))
        two.add((EX.b, EX.p, EX.a))
        assert set(one.objects(EX.a, EX.p)) == VALUES, (method, results)
        assert (len(one), len(two)) == (5, 1)
        assert (EX.b, EX.p, EX.a) in two and (EX.b, EX.p, EX.a) not in one
        assert {g.identifier for g in ConjunctiveGraph(store).contexts()} == {EX.one, EX.two}
        assert one.query("ASK { ?s ?p 42 }").askAnswer
        if results == "xml":  # with json, rdflib accepts no RDF syntax
            assert set(one.query("CONSTRUCT WHERE { ?s ?p ?o }").graph.objects()) == VALUES

        one.remove((EX.a, None, Literal(42)))
        two.update("DELETE { ?s ?p ?o } INSERT { ?o ?p ?s } WHERE { ?s ?p ?o }")
        assert len(one) == 4 and list(two) == [(EX.a, EX.p, EX.b)]
        store.remove_graph(one)
        store.remove_graph(two)
        assert len(one) == len(two) == 0

store = SPARQLUpdateStore(endpoint, endpoint, auth=("anyone", token), autocommit=False)
store.add_graph(Graph(identifier=EX.kept))
Graph(store, identifier=EX.kept).add((EX.last, EX.word, Literal("Zoë文😀")))
store.commit()
assert len(Graph(SPARQLStore(endpoint), identifier=EX.kept)) == 1

try:
    Graph(SPARQLUpdateStore(endpoint, endpoint), identifier=EX.kept).remove((None, None, None))
    raise AssertionError("an update with no token was taken")
except HTTPError as error:
    assert error.code == 401

print("ok")
