package web

// examples are the editor's. Each must return rows on testdata/samples.
var examples = []struct{ title, query string }{
	{"Collections and their titles", `SELECT ?title ?collection WHERE {
  ?collection a dcmitype:Collection ;
              dc:title ?title .
  FILTER NOT EXISTS { ?collection dcterms:isPartOf ?parent }
}
ORDER BY ?title
LIMIT 100`},
	{"Search the text", `SELECT ?title ?record WHERE {
  ?record lode:search "lighthouse OR seagrass" ;
          dc:title ?title .
}
LIMIT 100`},
	{"Who created what", `SELECT ?name ?title ?collection WHERE {
  ?collection dc:creator/foaf:name ?name ;
              dc:title ?title .
}
ORDER BY ?name ?title
LIMIT 100`},
	{"The commonest subjects", `SELECT ?subject (COUNT(?record) AS ?records) WHERE {
  ?record dc:subject ?subject .
}
GROUP BY ?subject
ORDER BY DESC(?records) ?subject
LIMIT 50`},
	{"The largest archives", `SELECT ?title (COUNT(?unit) AS ?units) ?archive WHERE {
  ?archive dc:type "collection.archive" ;
           dc:title ?title .
  FILTER NOT EXISTS { ?archive dcterms:isPartOf ?parent }
  ?unit dcterms:isPartOf+ ?archive .
}
GROUP BY ?archive ?title
ORDER BY DESC(?units)
LIMIT 20`},
	{"Datasets and their licences", `SELECT ?title ?licence ?dataset WHERE {
  ?dataset a vivo:Dataset ;
           dc:title ?title .
  OPTIONAL {
    ?dataset dcterms:license ?terms .
    OPTIONAL { ?terms rdf:value ?words }
    BIND (COALESCE(?words, ?terms) AS ?licence)
  }
}
LIMIT 100`},
	{"Where the records came from", `SELECT ?format ?file (COUNT(*) AS ?records) WHERE {
  GRAPH ?record {
    ?record lode:sourceFormat ?format ;
            lode:sourceName ?file .
  }
}
GROUP BY ?format ?file
ORDER BY DESC(?records)
LIMIT 100`},
	{"Datasets as schema.org", `CONSTRUCT {
  ?dataset a schema:Dataset ;
           schema:name ?title .
} WHERE {
  ?dataset a vivo:Dataset ;
           dc:title ?title .
}
LIMIT 100`},
}
