package shapes

import (
	"bytes"
	"embed"
	"fmt"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

//go:embed *.ttl
var profileFiles embed.FS

// Profiles returns the names of the built-in profiles.
func Profiles() []string { return []string{"core", "iesr", "isadg", "redbox", "dspace", "rda"} }

// Profile compiles a built-in profile. docs/validation.md describes them, and
// what they say of their shapes besides SHACL.
func Profile(name string) (*Set, error) {
	if !slices.Contains(Profiles(), name) {
		return nil, fmt.Errorf("there is no profile %q; use one of: %s", name, strings.Join(Profiles(), ", "))
	}
	text, err := profileFiles.ReadFile(name + ".ttl")
	if err != nil {
		return nil, err
	}
	turtle, _ := syntax.Lookup("turtle")
	graph := new(triples.Graph)
	options := syntax.ReadOptions{BlankScope: func() string { return name }}
	for q, err := range syntax.NewReader(bytes.NewReader(text), turtle, options).All() {
		if err != nil {
			return nil, fmt.Errorf("%s.ttl: %w", name, err)
		}
		graph.Add(q.Triple())
	}
	return Compile(graph)
}
