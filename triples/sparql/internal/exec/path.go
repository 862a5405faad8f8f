package exec

import (
	"slices"

	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
)

// Route is a property path over ids.
type Route struct {
	Op         algebra.PathOp
	Predicates []ids.ID
	Args       []Route
}

// Nullable reports whether the route matches paths of length zero.
func (r *Route) Nullable() bool {
	nullable := func(arg Route) bool { return arg.Nullable() }
	switch r.Op {
	case algebra.PathZeroOrMore, algebra.PathZeroOrOne:
		return true
	case algebra.PathSequence:
		return !slices.ContainsFunc(r.Args, func(arg Route) bool { return !arg.Nullable() })
	default:
		return slices.ContainsFunc(r.Args, nullable)
	}
}

// Path joins its input with the pairs of nodes that a route connects, each pair
// once. It searches breadth first from a bound end, a sorted level at a time.
type Path struct {
	S, O  Operand
	Graph Operand // zero for the default graph; a variable must be bound
	Route Route
	// Anchored is set if an end is a constant, or substituted by one. A path of
	// length zero between two variables matches only the nodes of the graph.
	Anchored bool
}

type pathRun struct {
	*Path
	*binder
	w                 *worker
	forward, backward *walk
	everything        [2]*link // all subjects and all objects
	nodeCheck         bool
	graph             ids.ID

	// The latest search, which the next row often repeats.
	origin   [2]ids.ID // its node and graph
	reversed bool
	reached  []ids.ID
}

func (p *Path) open(w *worker, d demand, out sink) (sink, demand) {
	r := &pathRun{Path: p, w: w, nodeCheck: !p.Anchored && p.Route.Nullable()}
	r.binder, d = w.newBinder(d, out, p.S, p.O)
	return eachRow(r.emitter, r.join), d.with(SetOf(p.Graph.Slot))
}

func (r *pathRun) join(b *Batch, row int) error {
	r.graph = r.Graph.at(b, row)
	s, o := r.S.at(b, row), r.O.at(b, row)
	if s == 0 && o == 0 {
		return r.joinAll(row)
	}
	if r.nodeCheck {
		if found, err := r.isNode(max(s, o)); !found || err != nil {
			return err
		}
	}
	if s == 0 || r.O.ID != 0 && r.S.ID == 0 && (b.n > 1 || r.reversed) {
		return r.joinFrom(row, o, s, true)
	}
	return r.joinFrom(row, s, o, false)
}

func (r *pathRun) walk(reversed bool) *walk {
	w := &r.forward
	if reversed {
		w = &r.backward
	}
	if *w == nil {
		*w = r.newWalk(&r.Route, reversed)
	}
	return *w
}

// joinFrom yields the paths from a node: to goal, or to anywhere if that is 0.
func (r *pathRun) joinFrom(row int, origin, goal ids.ID, reversed bool) (err error) {
	if key := [2]ids.ID{origin, r.graph}; key != r.origin || reversed != r.reversed {
		r.origin = [2]ids.ID{}
		if r.reached, err = r.walk(reversed).from(key[:1]); err != nil {
			return err
		}
		r.origin, r.reversed = key, reversed
	}
	reached := r.reached
	if goal != 0 {
		at := gallop(reached, 0, goal)
		reached = reached[at:gallop(reached, at, goal+1)]
	}
	for _, end := range reached {
		if reversed {
			err = r.bind(row, end, origin)
		} else {
			err = r.bind(row, origin, end)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *pathRun) joinAll(row int) error {
	starts := nodeSet{memory: account{run: r.w.Run}}
	defer starts.memory.hold(0)
	links := r.walk(false).firstLinks(nil)
	if r.Route.Nullable() {
		links = r.anyLinks()
	}
	for _, l := range links {
		if err := l.origins(&starts); err != nil {
			return err
		}
	}
	for _, start := range starts.sorted() {
		if err := r.joinFrom(row, start, 0, false); err != nil {
			return err
		}
	}
	return nil
}

func (r *pathRun) anyLinks() []*link {
	if r.everything[0] == nil {
		anything := &Route{Op: algebra.PathNegated}
		r.everything = [2]*link{r.newLink(anything, false), r.newLink(anything, true)}
	}
	return r.everything[:]
}

func (r *pathRun) isNode(id ids.ID) (bool, error) {
	for _, l := range r.anyLinks() {
		if found, err := l.leaves(id); found || err != nil {
			return found, err
		}
	}
	return false, nil
}
