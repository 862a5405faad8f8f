// Package shapes validates RDF with SHACL Core and SHACL-SPARQL, and holds
// Lodestone's profiles.
//
// Compile a shapes graph once; the [Set] may then be used from any goroutine.
// Data is any triples.Source. SPARQL constraints run on a store's snapshot:
// other data is first copied into memory, and so is a snapshot if a query uses
// $shapesGraph.
//
// SHACL leaves recursive shapes undefined. Here a node is taken to conform to a
// shape while that very question is being answered. owl:imports is never
// fetched, and there is no entailment beyond rdfs:subClassOf.
package shapes

import (
	"context"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

func sh(local string) triples.Term { return vocab.SH.Term(local) }

// none matches anything.
var none triples.Term

// Set is a compiled shapes graph. It is safe for concurrent use.
type Set struct {
	graph    *triples.Graph
	targeted []*shape
	ignored  []triples.Term
	// readsShapes says that a query uses $shapesGraph.
	readsShapes bool
}

// Graph returns the shapes graph, for what it says of a Result's Shape.
func (s *Set) Graph() triples.Source { return s.graph }

// Ignored returns the properties in SHACL's namespace that the shapes use and
// that mean nothing here: misspellings, and extensions such as sh:rule.
func (s *Set) Ignored() []triples.Term { return slices.Clone(s.ignored) }

// Validate checks every target in the data. The data conforms if there is no Result.
func (s *Set) Validate(ctx context.Context, data triples.Source) ([]Result, error) {
	v := s.NewValidator(ctx, data)
	defer v.Close()
	var all []Result
	for _, node := range v.Targets() {
		results, _ := v.Check(node)
		all = append(all, results...)
	}
	if err := v.Err(); err != nil {
		return nil, err
	}
	return all, nil
}

// Result is a SHACL validation result.
type Result struct {
	Focus triples.Term
	// Path is a property, a blank node of the shapes graph for a longer path, or zero.
	Path triples.Term
	// Value is zero if no one value is at fault.
	Value                      triples.Term
	Severity, Shape, Component triples.Term
	// Constraint is set for a SPARQL-based constraint.
	Constraint triples.Term
	// Messages are the shape's own or, if it has none, one in English.
	Messages []triples.Term

	path *path
}

// shape is a node shape or, if it has a path, a property shape.
type shape struct {
	node        triples.Term
	path        *path
	severity    triples.Term
	messages    []triples.Term
	constraints []constraint
	// recursive is set on at least one shape of every cycle.
	recursive bool

	targetNodes, targetClasses, targetSubjectsOf, targetObjectsOf []triples.Term
}

// constraint checks one focus node, and reports whether checking should go on.
type constraint func(*check) bool
