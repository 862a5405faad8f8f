package exec

import (
	"errors"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
)

// nodeSet collects ids, and drops repeats whenever it has doubled.
type nodeSet struct {
	nodes  []ids.ID
	unique int // the length after the last sort
	memory account
}

func (s *nodeSet) reset() { s.nodes, s.unique = s.nodes[:0], 0 }

func (s *nodeSet) add(nodes ...ids.ID) {
	before := cap(s.nodes)
	if s.nodes = append(s.nodes, nodes...); len(s.nodes) > 2*s.unique+64*maxBatchRows {
		s.sorted()
	}
	if cap(s.nodes) != before {
		s.memory.hold(cap(s.nodes) * idBytes)
	}
}

func (s *nodeSet) sorted() []ids.ID {
	slices.Sort(s.nodes)
	s.nodes = slices.Compact(s.nodes)
	s.unique = len(s.nodes)
	return s.nodes
}

// walk follows a route in one direction, with inverses pushed down to the links.
type walk struct {
	op       algebra.PathOp
	nullable bool
	link     *link
	args     []*walk
	ends     nodeSet

	visited  *Tuples // for + and *
	frontier []ids.ID
	memory   account
}

func (r *pathRun) newWalk(route *Route, reversed bool) *walk {
	if route.Op == algebra.PathInverse {
		return r.newWalk(&route.Args[0], !reversed)
	}
	memory := account{run: r.w.Run}
	w := &walk{op: route.Op, nullable: route.Nullable(), ends: nodeSet{memory: memory}, memory: memory}
	switch route.Op {
	case algebra.PathLink, algebra.PathNegated:
		w.link = r.newLink(route, reversed)
	case algebra.PathZeroOrMore, algebra.PathOneOrMore:
		w.visited = NewTuples(1)
	}
	for i := range route.Args {
		w.args = append(w.args, r.newWalk(&route.Args[i], reversed))
	}
	if reversed {
		slices.Reverse(w.args)
	}
	return w
}

// from returns the sorted nodes reached from any of some, valid until the next call.
func (w *walk) from(nodes []ids.ID) (ends []ids.ID, err error) {
	if w.op == algebra.PathSequence {
		for i := 0; i < len(w.args) && err == nil; i++ {
			nodes, err = w.args[i].from(nodes)
		}
		return nodes, err
	}
	w.ends.reset()
	if w.op == algebra.PathZeroOrMore || w.op == algebra.PathZeroOrOne {
		w.ends.add(nodes...)
	}
	switch {
	case w.link != nil:
		err = w.link.follow(nodes, &w.ends)
	case w.visited != nil:
		err = w.repeat(nodes)
	default:
		for i := 0; i < len(w.args) && err == nil; i++ {
			ends, err = w.args[i].from(nodes)
			w.ends.add(ends...)
		}
	}
	if err != nil {
		return nil, err
	}
	return w.ends.sorted(), nil
}

func (w *walk) repeat(nodes []ids.ID) error {
	w.visited.reset()
	for len(nodes) > 0 {
		next, err := w.args[0].from(nodes)
		if err != nil {
			return err
		}
		w.frontier = w.frontier[:0]
		for _, node := range next {
			if _, added := w.visited.Add(node); added {
				w.frontier = append(w.frontier, node)
			}
		}
		nodes = w.frontier
		w.ends.add(nodes...)
		w.memory.hold(w.visited.Bytes() + cap(w.frontier)*idBytes)
	}
	return nil
}

// firstLinks appends the links that a path of some length may start with.
func (w *walk) firstLinks(links []*link) []*link {
	if w.link != nil {
		return append(links, w.link)
	}
	for _, arg := range w.args {
		if links = arg.firstLinks(links); w.op == algebra.PathSequence && !arg.nullable {
			break
		}
	}
	return links
}

// The slots of the small batches that links use among themselves.
const (
	linkFrom Slot = iota + 1
	linkTo
	linkPredicate
	linkGraph
	linkWidth
)

// link follows one edge, by a Match of its own.
type link struct {
	run      *pathRun
	match    sink
	excluded []ids.ID
	in       Batch
	graphs   []ids.ID
	// What match yields goes from this column into this set; with no set, it stops.
	column Slot
	into   *nodeSet
}

var errFound = errors.New("found")

func (r *pathRun) newLink(route *Route, reversed bool) *link {
	w := r.w.newWorker(int(linkWidth))
	w.stopped = r.w.stopped
	l := &link{run: r, in: w.newBatch()}
	s, p, o, g := Operand{Slot: linkFrom}, Operand{Slot: linkPredicate}, Operand{Slot: linkTo}, r.Graph
	if reversed {
		s, o = o, s
	}
	if route.Op == algebra.PathLink {
		p = Operand{ID: route.Predicates[0]}
	} else {
		l.excluded = route.Predicates
	}
	if g.Slot != 0 {
		g.Slot = linkGraph
	}
	m := &Match{Pattern: Pattern{s, p, o, g}, SortBy: linkFrom}
	l.match, _ = m.open(w, demand{need: SetOf(linkFrom, linkTo, p.Slot)}, l.collect)
	return l
}

func (l *link) collect(b *Batch) error {
	switch {
	case l.into == nil:
		return errFound
	case l.excluded == nil:
		l.into.add(b.cols[l.column]...)
		return nil
	}
	for row, predicate := range b.cols[linkPredicate] {
		if !slices.Contains(l.excluded, predicate) {
			l.into.add(b.cols[l.column][row])
		}
	}
	return nil
}

// push matches the edges from some nodes or, given none, all edges.
func (l *link) push(nodes []ids.ID) error {
	l.in.n, l.in.cols[linkFrom] = max(len(nodes), 1), nodes
	if l.run.Graph.Slot != 0 {
		l.graphs = l.graphs[:0]
		for range l.in.n {
			l.graphs = append(l.graphs, l.run.graph)
		}
		l.in.cols[linkGraph] = l.graphs
	}
	if err := l.match(&l.in); err != nil {
		return err
	}
	return l.run.w.check()
}

func (l *link) follow(nodes []ids.ID, into *nodeSet) error {
	l.column, l.into = linkTo, into
	for chunk := range slices.Chunk(nodes, l.run.w.batchRows) {
		if err := l.push(chunk); err != nil {
			return err
		}
	}
	return nil
}

// origins adds every node that the link leaves.
func (l *link) origins(into *nodeSet) error {
	l.column, l.into = linkFrom, into
	return l.push(nil)
}

// leaves reports whether any edge leaves a node.
func (l *link) leaves(node ids.ID) (bool, error) {
	l.into = nil
	if err := l.push([]ids.ID{node}); !errors.Is(err, errFound) {
		return false, err
	}
	return true, nil
}
