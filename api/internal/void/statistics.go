package void

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// maxListed bounds the description of a store that has a class for every resource.
const maxListed = 1000

// statistics are the counts of one state of the store. They share no memory with it.
type statistics struct {
	triples, entities, subjects, objects, classes, properties int
	// byClass and byProperty hold the largest partitions, largest first.
	byClass, byProperty []tally
	vocabularies        []string
}

// tally is how often an IRI is used.
type tally struct {
	iri   string
	count int
}

// counter runs queries over the union of all graphs, and keeps the first failure.
type counter struct {
	snapshot *store.Snapshot
	options  sparql.Options
	err      error
}

func measure(ctx context.Context, snapshot *store.Snapshot, memoryBytes int64) (*statistics, error) {
	c := &counter{snapshot: snapshot, options: sparql.Options{MemoryBytes: memoryBytes}}
	s := &statistics{
		subjects:   c.count(ctx, `SELECT (COUNT(DISTINCT ?s) AS ?n) { ?s ?p ?o }`),
		objects:    c.count(ctx, `SELECT (COUNT(DISTINCT ?o) AS ?n) { ?s ?p ?o }`),
		entities:   c.count(ctx, `SELECT (COUNT(DISTINCT ?s) AS ?n) { ?s a ?c FILTER isIRI(?s) }`),
		classes:    c.count(ctx, `SELECT (COUNT(DISTINCT ?c) AS ?n) { ?s a ?c }`),
		byClass:    c.tallies(ctx, `SELECT (COUNT(*) AS ?n) ?c { ?s a ?c FILTER (isIRI(?s) && isIRI(?c)) } GROUP BY ?c`),
		byProperty: c.tallies(ctx, `SELECT (COUNT(*) AS ?n) ?p { ?s ?p ?o } GROUP BY ?p`),
	}
	s.properties = len(s.byProperty)
	for _, property := range s.byProperty {
		s.triples += property.count
	}
	s.vocabularies = vocabularies(slices.Concat(s.byProperty, s.byClass))
	s.byClass, s.byProperty = largest(s.byClass), largest(s.byProperty)
	return s, c.err
}

func (c *counter) count(ctx context.Context, query string) int {
	if rows := c.tallies(ctx, query); len(rows) == 1 {
		return rows[0].count
	}
	return 0
}

// tallies runs a query whose columns are a count and, perhaps, an IRI.
func (c *counter) tallies(ctx context.Context, query string) []tally {
	var rows []tally
	if c.err == nil {
		c.err = c.each(ctx, query, func(row []triples.Term) {
			var t tally
			t.count, _ = strconv.Atoi(row[0].Value())
			if len(row) > 1 {
				t.iri = strings.Clone(row[1].Value())
			}
			rows = append(rows, t)
		})
	}
	return rows
}

func (c *counter) each(ctx context.Context, text string, use func([]triples.Term)) error {
	query, err := sparql.ParseQuery(text, sparql.ParseOptions{})
	if err != nil {
		return err
	}
	result, err := query.Run(ctx, c.snapshot, c.options)
	if err != nil {
		return err
	}
	defer result.Close()
	for result.Next() {
		use(result.Row())
	}
	return result.Err()
}

func largest(tallies []tally) []tally {
	slices.SortFunc(tallies, func(a, b tally) int { return cmp.Or(cmp.Compare(b.count, a.count), cmp.Compare(a.iri, b.iri)) })
	return slices.Clone(tallies[:min(len(tallies), maxListed)])
}

// vocabularies cuts each term after its last slash or before its hash (VoID section 4.3).
func vocabularies(terms []tally) []string {
	uses := map[string]int{}
	for _, term := range terms {
		if vocabulary, _, hashed := strings.Cut(term.iri, "#"); hashed {
			uses[vocabulary] += term.count
		} else if slash := strings.LastIndexByte(term.iri, '/'); slash > 0 && term.iri[slash-1] != '/' {
			uses[term.iri[:slash+1]] += term.count
		}
	}
	var tallies []tally
	for iri, count := range uses {
		tallies = append(tallies, tally{iri, count})
	}
	var iris []string
	for _, t := range largest(tallies) {
		iris = append(iris, t.iri)
	}
	return iris
}
