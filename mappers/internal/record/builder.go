package record

import (
	"slices"
	"strconv"

	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// Builder collects one record. As a Node it is the record's own resource.
type Builder struct {
	Node
	// Whole, Line and Institution go to the Record.
	Whole       triples.Term
	Line        int
	Institution string
	// Unpublished makes the whole record private.
	Unpublished bool

	public, private []triples.Triple
	creators        []Node
}

// New starts the record of a resource of some kind.
func New(iri triples.Term, kind view.Kind) *Builder {
	b := Untyped(iri)
	b.Is(kind)
	return b
}

// Untyped starts a record whose source states its own classes.
func Untyped(iri triples.Term) *Builder {
	b := new(Builder)
	b.Node = Node{IRI: iri, builder: b}
	return b
}

// Creator adds a creator after those added so far: an agent, or Name's literal.
// One that came from a private Node is private as a creator too.
func (b *Builder) Creator(agent Node) {
	if agent.IRI.IsZero() || slices.Contains(b.creators, agent) {
		return
	}
	b.PrivateIf(agent.hidden).Add(vocab.DCCreator, agent.IRI)
	b.creators = append(b.creators, agent)
}

// PartOf links the record and its parent both ways. Both triples are the part's,
// so they go when it goes and are private when it is. A position counts from 1;
// 0 is none.
func (b *Builder) PartOf(parent triples.Term, position int) {
	b.Add(vocab.DCTermsIsPartOf, parent)
	b.About(parent).Add(vocab.DCTermsHasPart, b.IRI)
	if position > 0 {
		b.Integer(vocab.SchemaPosition, int64(position))
	}
}

func (b *Builder) finish() Record {
	b.listCreators()
	if b.Unpublished {
		b.public, b.private = nil, append(b.public, b.private...)
	}
	seen := make(map[triples.Triple]struct{}, len(b.public)+len(b.private))
	repeated := func(t triples.Triple) bool {
		before := len(seen)
		seen[t] = struct{}{}
		return len(seen) == before
	}
	rec := Record{IRI: b.IRI, Whole: b.Whole, Line: b.Line, Institution: b.Institution}
	rec.Public = slices.DeleteFunc(b.public, repeated)
	rec.Private = slices.DeleteFunc(b.private, repeated)
	return rec
}

// listCreators keeps the public creators' order; a gap would betray a private one.
func (b *Builder) listCreators() {
	creators := slices.DeleteFunc(b.creators, func(n Node) bool { return n.hidden })
	if len(creators) < 2 {
		return
	}
	list := b.About(triples.IRI(b.IRI.Value() + "#creators"))
	b.Add(vocab.BIBOAuthorList, list.IRI)
	list.Add(vocab.RDFType, vocab.RDFSeq)
	for i, creator := range creators {
		list.Add(vocab.RDF.Term("_"+strconv.Itoa(i+1)), creator.IRI)
	}
}
