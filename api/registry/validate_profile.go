package registry

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/shapes"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// profile is a built-in profile or a user's shapes.
type profile struct {
	*shapes.Set
	name, title string
	// ofUser says that the shapes may target anything.
	ofUser bool
}

const (
	coreProfile = "core"
	rdaProfile  = "rda"
	topLevel    = 3
)

// hasLevels reports whether the profile grades records.
func (p *profile) hasLevels() bool { return !p.ofUser && p.name == rdaProfile }

// judgesExport reports whether the profile is about what others receive, which private fields are not.
func (p *profile) judgesExport() bool { return p.hasLevels() || !p.ofUser && p.name == "dspace" }

// coversParts reports whether the profile also checks the services and agents that a record describes.
func (p *profile) coversParts() bool { return p.ofUser || p.name == "iesr" }

// builtIn compiles each profile when it is first wanted.
var builtIn = func() map[string]func() *profile {
	profiles := map[string]func() *profile{}
	for _, name := range shapes.Profiles() {
		profiles[name] = sync.OnceValue(func() *profile {
			set, err := shapes.Profile(name)
			if err != nil {
				panic(err) // the tests compile every embedded profile
			}
			label, _ := triples.First(set.Graph(), triples.Term{}, vocab.RDFSLabel, triples.Term{})
			return &profile{Set: set, name: name, title: label.O.Value()}
		})
	}
	return profiles
}()

func namedProfile(name string) (*profile, error) {
	if compile := builtIn[name]; compile != nil {
		return compile(), nil
	}
	return nil, usageError(fmt.Sprintf("there is no profile %q; use one of: %s", name, strings.Join(shapes.Profiles(), ", ")))
}

var sourceProfiles = map[string]string{
	"ead": "isadg", "isad-csv": "isadg", "drai": "iesr", "iesr": "iesr", "redbox": "redbox", "ddi": "dspace", "rif": rdaProfile,
}

func profileOfSource(format string) *profile {
	return builtIn[cmp.Or(sourceProfiles[format], coreProfile)]()
}

// loadShapes compiles files as one shapes graph, since one may refer to another.
// The list is empty or has one profile.
func (s *settings) loadShapes(files []string) ([]*profile, error) {
	if len(files) == 0 {
		return nil, nil
	}
	graph := new(triples.Graph)
	var names []string
	for i, file := range files {
		if err := s.readShapes(file, fmt.Sprint("shapes", i+1), graph); err != nil {
			return nil, usageError(fmt.Sprintf("the shapes in %s: %v", file, err))
		}
		names = append(names, filepath.Base(file))
	}
	set, err := shapes.Compile(graph)
	if err != nil {
		return nil, usageError(fmt.Sprintf("%s: %v", strings.Join(files, ", "), err))
	}
	name := strings.Join(slices.Compact(names), ", ")
	return []*profile{{Set: set, name: name, title: name, ofUser: true}}, nil
}

func (s *settings) readShapes(file, scope string, graph *triples.Graph) error {
	f, err := os.Open(file)
	if err != nil {
		return err
	}
	defer f.Close()
	in, err := mappers.Open(f, mappers.ReadOptions{Name: filepath.Base(file), Base: s.base})
	if err != nil {
		return err
	}
	format, content, ok := in.RDF()
	if !ok {
		return errors.New("the file is not RDF")
	}
	options := s.syntaxOptions((&parser{settings: s}).documentBase(file))
	options.BlankScope = func() string { return scope }
	for q, err := range syntax.NewReader(content, format, options).All() {
		if err != nil {
			return err
		}
		graph.Add(q.Triple())
	}
	return nil
}

// caveat returns a warning if some of the shapes have no effect.
func (p *profile) caveat() string {
	var names []string
	for _, property := range p.Ignored() {
		name, _ := vocab.SH.Local(property)
		names = append(names, "sh:"+name)
	}
	if len(names) == 0 {
		return ""
	}
	return fmt.Sprintf("%s: ignored, as not in SHACL Core or SHACL-SPARQL: %s", p.name, strings.Join(names, ", "))
}

// What a shape may say of itself besides SHACL.
var (
	shapeElement = vocab.Lode.Term("element")
	shapeLevel   = vocab.Lode.Term("level")
	shapePrivate = vocab.Lode.Term("private")
)

func (p *profile) note(shape, property triples.Term) string {
	t, _ := triples.First(p.Graph(), shape, property, triples.Term{})
	return t.O.Value()
}

// withoutPrivate drops the results that public data cannot settle.
func (p *profile) withoutPrivate(results []shapes.Result) []shapes.Result {
	return slices.DeleteFunc(results, func(r shapes.Result) bool { return p.note(r.Shape, shapePrivate) == "true" })
}

// titleOf returns what to call a resource, or "" if it has only its IRI.
func titleOf(src triples.Source, node triples.Term) string {
	if label := view.Of(src, node).Label(); label != node.Value() || node.IsLiteral() {
		return strings.Clone(label)
	}
	return ""
}
