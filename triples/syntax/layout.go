package syntax

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/iri"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// A batch is the quads that are sorted and grouped together. Larger ones read
// better and cost more memory.
const (
	batchQuads = 20_000
	batchBytes = 16 << 20
)

// maxInline is how deep blank nodes nest before they get labels again.
const maxInline = 8

// A printer writes a syntax that groups statements by subject.
type printer interface {
	check(q triples.Quad) error
	lists() listSupport
	// print is called at least once, and last is true for the final call.
	print(graphs []graphBlock, last bool) error
}

// listSupport says what a syntax's list notation can hold besides IRIs and blank nodes.
type listSupport struct{ literals, lists bool }

// batcher collects quads for a printer.
type batcher struct {
	printer
	size    int
	quads   []triples.Quad
	bytes   int
	printed bool
}

func (b *batcher) encode(q triples.Quad) error {
	// A full batch waits for the subject to change, but not for ever.
	if n := len(b.quads); n >= 2*b.size || b.bytes >= batchBytes || n >= b.size && b.quads[n-1].S != q.S {
		if err := b.flush(false); err != nil {
			return err
		}
	}
	b.quads = append(b.quads, q)
	b.bytes += len(q.S.Value()) + len(q.O.Value())
	return nil
}

func (b *batcher) finish() error { return b.flush(true) }

func (b *batcher) flush(last bool) error {
	graphs := layOut(b.quads, last && !b.printed, b.lists())
	b.quads, b.bytes, b.printed = b.quads[:0], 0, true
	return b.print(graphs, last)
}

type graphBlock struct {
	name  triples.Term
	nodes []*description
}

// A description is what a graph says of a subject. The subject is zero for a
// blank node that needs no label.
type description struct {
	subject    triples.Term
	properties []property
}

type property struct {
	predicate triples.Term
	values    []value
}

// A value is one of: a term, a blank node described in place, or a list that is not empty.
type value struct {
	term triples.Term
	node *description
	list []value
}

// layout arranges a batch as trees.
type layout struct {
	support listSupport
	blanks  map[triples.Term]*blankUse // empty unless the batch is the whole document
	roots   [][]*triples.Quad          // subjects of the current graph that wait for a description
}

type blankUse struct {
	graph      triples.Term
	about      []*triples.Quad
	references int
	labelled   bool // because it is referred to in a way that nesting cannot show
	placed     bool
	notList    bool
}

func (u *blankUse) nestable() bool { return u != nil && u.references == 1 && !u.labelled && !u.placed }

// layOut sorts and groups quads. Only when they are the whole document is it
// known that nothing else refers to a blank node, so only then are any nested.
func layOut(quads []triples.Quad, whole bool, support listSupport) []graphBlock {
	sorted := make([]*triples.Quad, len(quads))
	for i := range quads {
		sorted[i] = &quads[i]
	}
	slices.SortFunc(sorted, compareQuads)
	sorted = slices.CompactFunc(sorted, func(a, b *triples.Quad) bool { return *a == *b })

	l := layout{support: support, blanks: map[triples.Term]*blankUse{}}
	if whole {
		l.survey(sorted)
	}
	var graphs []graphBlock
	for _, graph := range runs(sorted, func(q *triples.Quad) triples.Term { return q.G }) {
		graphs = append(graphs, graphBlock{graph[0].G, l.graph(graph)})
	}
	return graphs
}

func compareQuads(a, b *triples.Quad) int {
	switch {
	case a.G != b.G:
		return triples.Compare(a.G, b.G)
	case a.S.Kind() != b.S.Kind(): // IRIs before blank nodes
		return triples.Compare(b.S, a.S)
	case a.S != b.S:
		return triples.Compare(a.S, b.S)
	case a.P == b.P:
		return triples.Compare(a.O, b.O)
	case a.P == vocab.RDFType:
		return -1
	case b.P == vocab.RDFType:
		return 1
	default:
		return triples.Compare(a.P, b.P)
	}
}

// runs cuts quads wherever a key changes.
func runs(quads []*triples.Quad, key func(*triples.Quad) triples.Term) [][]*triples.Quad {
	var all [][]*triples.Quad
	for len(quads) > 0 {
		n, first := 1, key(quads[0])
		for n < len(quads) && key(quads[n]) == first {
			n++
		}
		all, quads = append(all, quads[:n]), quads[n:]
	}
	return all
}

func (l *layout) survey(quads []*triples.Quad) {
	for _, q := range quads {
		if u := l.use(q.S, q.G); u != nil {
			u.about = append(u.about, q)
		}
		if u := l.use(q.O, q.G); u != nil {
			u.references++
			u.labelled = u.labelled || u.references > 1
		}
		l.label(q.G)
		if q.O.IsTriple() {
			l.label(q.O)
		}
	}
}

// use notes that a term occurs in a graph, and returns nil unless it is a blank node.
func (l *layout) use(t, graph triples.Term) *blankUse {
	if !t.IsBlank() {
		return nil
	}
	u := l.blanks[t]
	if u == nil {
		u = &blankUse{graph: graph}
		l.blanks[t] = u
	}
	u.labelled = u.labelled || u.graph != graph
	return u
}

func (l *layout) label(t triples.Term) {
	if t.IsTriple() {
		l.label(t.Triple().S)
		l.label(t.Triple().O)
	} else if u := l.use(t, triples.Term{}); u != nil {
		u.labelled = true
	}
}

func (l *layout) graph(quads []*triples.Quad) []*description {
	var nodes []*description
	var nested []*blankUse
	drain := func() {
		for len(l.roots) > 0 {
			about := l.roots[0]
			l.roots = l.roots[1:]
			node := l.describe(about, 0)
			if u := l.blanks[about[0].S]; u == nil || u.labelled {
				node.subject = about[0].S
			}
			nodes = append(nodes, node)
		}
	}
	for _, about := range runs(quads, func(q *triples.Quad) triples.Term { return q.S }) {
		if u := l.blanks[about[0].S]; u.nestable() {
			nested = append(nested, u)
		} else {
			l.roots = append(l.roots, about)
		}
	}
	drain()
	for _, u := range nested {
		if u.nestable() { // no root led here, so it hangs on a cycle
			l.promote(u)
			drain()
		}
	}
	return nodes
}

// promote gives a blank node a label and a description of its own.
func (l *layout) promote(u *blankUse) {
	u.labelled = true
	if len(u.about) > 0 {
		l.roots = append(l.roots, u.about)
	}
}

func (l *layout) describe(about []*triples.Quad, depth int) *description {
	node := new(description)
	values := make([]value, len(about))
	start := 0
	for i, q := range about {
		values[i] = l.value(q.O, depth, true)
		if i+1 == len(about) || about[i+1].P != q.P {
			node.properties = append(node.properties, property{q.P, values[start : i+1]})
			start = i + 1
		}
	}
	return node
}

func (l *layout) value(t triples.Term, depth int, mayBeList bool) value {
	if !t.IsBlank() || !l.blanks[t].nestable() {
		return value{term: t}
	}
	u := l.blanks[t]
	if depth >= maxInline {
		l.promote(u)
		return value{term: t}
	}
	if mayBeList {
		if items := l.takeList(t); items != nil {
			list := make([]value, len(items))
			for i, item := range items {
				list[i] = l.value(item, depth+1, l.support.lists)
			}
			return value{list: list}
		}
	}
	u.placed = true
	return value{node: l.describe(u.about, depth+1)}
}

// takeList returns the items of the list at head, if list notation loses nothing of it.
func (l *layout) takeList(head triples.Term) []triples.Term {
	var cells []*blankUse
	var items []triples.Term
	for head != vocab.RDFNil {
		u := l.blanks[head]
		if !l.isCell(u) {
			for _, cell := range cells {
				cell.notList = true // spares walking the chain again from each cell
			}
			return nil
		}
		cells, items, head = append(cells, u), append(items, u.about[0].O), u.about[1].O
	}
	for _, cell := range cells {
		cell.placed = true
	}
	return items
}

func (l *layout) isCell(u *blankUse) bool {
	return u.nestable() && !u.notList && len(u.about) == 2 &&
		u.about[0].P == vocab.RDFFirst && u.about[1].P == vocab.RDFRest &&
		(l.support.literals || isNode(u.about[0].O))
}

type prefix struct{ name, namespace string }

// usablePrefixes returns the prefixes that a syntax allows, longest namespace first.
func usablePrefixes(given map[string]string, allowed func(prefix) bool) []prefix {
	if given == nil {
		given = vocab.Prefixes()
	}
	var usable []prefix
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if p := (prefix{name, given[name]}); iri.Check(p.namespace) == nil && allowed(p) {
			usable = append(usable, p)
		}
	}
	slices.SortStableFunc(usable, func(a, b prefix) int { return cmp.Compare(len(b.namespace), len(a.namespace)) })
	return usable
}

// abbreviate returns the first prefix that leaves an allowed local name.
func abbreviate(prefixes []prefix, text string, allowed func(local string) bool) (p prefix, local string, ok bool) {
	for _, p := range prefixes {
		if local, ok := strings.CutPrefix(text, p.namespace); ok && allowed(local) {
			return p, local, true
		}
	}
	return prefix{}, "", false
}
