package record

import (
	"slices"
	"strconv"
	"sync"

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
	isCreator       map[Node]bool // kept only for a long list
}

// draft is room for the triples of a usual record while it is built.
type draft = [64]triples.Triple

var drafts = sync.Pool{New: func() any { return new(draft) }}

// New starts the record of a resource of some kind.
func New(iri triples.Term, kind view.Kind) *Builder {
	b := Untyped(iri)
	b.Is(kind)
	return b
}

// Untyped starts a record whose source states its own classes.
func Untyped(iri triples.Term) *Builder {
	b := &Builder{public: drafts.Get().(*draft)[:0]}
	b.Node = Node{IRI: iri, builder: b}
	return b
}

// Creator adds a creator after those added so far: an agent, or Name's literal.
// One that came from a private Node is private as a creator too.
func (b *Builder) Creator(agent Node) {
	if agent.IRI.IsZero() || b.hasCreator(agent) {
		return
	}
	b.PrivateIf(agent.hidden).Add(vocab.DCCreator, agent.IRI)
	b.creators = append(b.creators, agent)
}

func (b *Builder) hasCreator(agent Node) bool {
	const few = 32
	if len(b.creators) <= few {
		return slices.Contains(b.creators, agent)
	}
	if b.isCreator == nil {
		b.isCreator = map[Node]bool{}
	}
	for _, creator := range b.creators[len(b.isCreator):] {
		b.isCreator[creator] = true
	}
	return b.isCreator[agent]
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
	set := tripleSet{list: make([]triples.Triple, 0, len(b.public)+len(b.private))}
	set.add(b.public)
	public := len(set.list)
	set.add(b.private)
	if b.Unpublished {
		public = 0
	}
	if cap(b.public) == len(draft{}) {
		drafts.Put((*draft)(b.public[:cap(b.public)]))
	}
	b.public, b.private = nil, nil

	rec := Record{IRI: b.IRI, Whole: b.Whole, Line: b.Line, Institution: b.Institution}
	if public > 0 {
		rec.Public = set.list[:public:public]
	}
	if public < len(set.list) {
		rec.Private = set.list[public:]
	}
	return rec
}

// tripleSet lists triples without repeats. It searches a short list, which is quicker than hashing.
type tripleSet struct {
	list []triples.Triple
	seen map[triples.Triple]struct{}
}

func (s *tripleSet) add(more []triples.Triple) {
	if s.seen == nil && cap(s.list) > len(draft{}) {
		s.seen = make(map[triples.Triple]struct{}, cap(s.list))
	}
	for i := range more {
		if s.isNew(&more[i]) {
			s.list = append(s.list, more[i])
		}
	}
}

func (s *tripleSet) isNew(t *triples.Triple) bool {
	if s.seen != nil {
		s.seen[*t] = struct{}{}
		return len(s.seen) > len(s.list)
	}
	for i := range s.list {
		if other := &s.list[i]; len(other.O.Value()) == len(t.O.Value()) && *other == *t {
			return false
		}
	}
	return true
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
