package shapes

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// maxDepth bounds how far recursive shapes follow the data.
const maxDepth = 20_000

// Validator checks the nodes of one data graph, which must not change meanwhile.
// It is for one goroutine. Check Err before trusting what it returned.
type Validator struct {
	set  *Set
	ctx  context.Context
	data triples.Source
	err  error

	depth, steps int
	// answers are kept for recursive shapes, and answered has their order.
	answers   map[question]bool
	answered  []question
	reporting map[question]bool

	// scratch holds a copy of the data, if SPARQL needs one.
	scratch  *store.Store
	snapshot *store.Snapshot
}

// question is whether a node conforms to a shape.
type question struct {
	shape *shape
	node  triples.Term
}

// NewValidator returns a Validator, which the caller closes.
func (s *Set) NewValidator(ctx context.Context, data triples.Source) *Validator {
	return &Validator{set: s, ctx: ctx, data: data}
}

// Close frees any copy of the data.
func (v *Validator) Close() {
	if v.snapshot != nil {
		v.snapshot.Close()
	}
	if v.scratch != nil {
		_ = v.scratch.Close() // it is only memory
	}
	v.scratch, v.snapshot = nil, nil
}

// Err returns what cut validation short, if anything.
func (v *Validator) Err() error { return cmp.Or(v.err, v.data.Err(), v.ctx.Err()) }

func (v *Validator) stopped() bool {
	if v.steps++; v.steps%256 == 0 {
		v.err = v.Err()
	}
	return v.err != nil
}

// Targets returns the focus nodes of all shapes, each once, in the order of triples.Compare.
func (v *Validator) Targets() []triples.Term {
	var nodes []triples.Term
	var classes, subjectsOf, objectsOf termSet
	for _, s := range v.set.targeted {
		nodes = append(nodes, s.targetNodes...)
		for _, class := range s.targetClasses {
			if classes.add(class) {
				nodes = append(nodes, instancesOf(v.data, class)...)
			}
		}
		for _, p := range s.targetSubjectsOf {
			if subjectsOf.add(p) {
				nodes = append(nodes, triples.Subjects(v.data, p, none)...)
			}
		}
		for _, p := range s.targetObjectsOf {
			if objectsOf.add(p) {
				nodes = append(nodes, triples.Objects(v.data, none, p)...)
			}
		}
	}
	slices.SortFunc(nodes, triples.Compare)
	return slices.Compact(nodes)
}

// Check validates a node against the shapes that target it, and reports whether any does.
func (v *Validator) Check(node triples.Term) (results []Result, targeted bool) {
	if node.IsZero() {
		return nil, false
	}
	classes := classesOf(v.data, node)
	for _, s := range v.set.targeted {
		if v.targets(s, node, classes) {
			targeted = true
			v.report(s, node, &results)
		}
	}
	return results, targeted
}

func (v *Validator) targets(s *shape, node triples.Term, classes []triples.Term) bool {
	return slices.ContainsFunc(s.targetClasses, func(class triples.Term) bool { return slices.Contains(classes, class) }) ||
		slices.Contains(s.targetNodes, node) ||
		slices.ContainsFunc(s.targetSubjectsOf, func(p triples.Term) bool { return exists(v.data, node, p, none) }) ||
		slices.ContainsFunc(s.targetObjectsOf, func(p triples.Term) bool { return exists(v.data, none, p, node) })
}

// report adds all the results for a node.
func (v *Validator) report(s *shape, node triples.Term, results *[]Result) {
	if s.recursive {
		q := question{s, node}
		if v.reporting[q] {
			return
		}
		if v.reporting == nil {
			v.reporting = map[question]bool{}
		}
		v.reporting[q] = true
		defer delete(v.reporting, q)
	}
	v.run(&check{Validator: v, shape: s, focus: node, results: results})
}

// conforms stops at the first failure.
func (v *Validator) conforms(s *shape, node triples.Term) bool {
	if !s.recursive {
		return v.run(&check{Validator: v, shape: s, focus: node})
	}
	q := question{s, node}
	if answer, known := v.answers[q]; known {
		return answer
	}
	if v.answers == nil {
		v.answers = map[question]bool{}
	}
	v.answers[q] = true
	before := len(v.answered)
	if v.run(&check{Validator: v, shape: s, focus: node}) {
		v.answered = append(v.answered, q)
		return true
	}
	// What conformed meanwhile may have done so by assuming that this does.
	for _, doubtful := range v.answered[before:] {
		delete(v.answers, doubtful)
	}
	v.answers[q], v.answered = false, v.answered[:before]
	return false
}

func (v *Validator) run(c *check) bool {
	if v.depth == maxDepth && v.err == nil {
		v.err = fmt.Errorf("the shape %s follows the data more than %d steps deep", brief(c.shape.node), maxDepth)
	}
	v.depth++
	defer func() { v.depth-- }()
	for _, constraint := range c.shape.constraints {
		if v.stopped() || !constraint(c) {
			return false
		}
	}
	return true
}

// check is one focus node being checked against one shape.
type check struct {
	*Validator
	shape *shape
	focus triples.Term
	// results is nil if only conformance is asked.
	results *[]Result
}

// each visits the value nodes, each once, and reports whether it came to their end.
func (c *check) each(visit visitor) bool {
	switch p := c.shape.path; {
	case p == nil:
		return visit(c.focus)
	case p.kind == predicatePath:
		return c.walk(p, c.focus, false, visit)
	default:
		var seen termSet
		return c.walk(p, c.focus, false, func(node triples.Term) bool { return !seen.add(node) || visit(node) })
	}
}

func (c *check) values() *termSet {
	values := new(termSet)
	c.each(func(node triples.Term) bool { return values.add(node) })
	return values
}

// count counts the value nodes that pass a test, but no further than most.
func (c *check) count(most int, test func(triples.Term) bool) (n int) {
	c.each(func(node triples.Term) bool {
		if test(node) {
			n++
		}
		return n < most
	})
	return n
}

// fault is what the results of one constraint have in common.
type fault struct {
	component triples.Term
	messages  []triples.Term
}

// fail notes a result, and reports whether checking should go on.
func (c *check) fail(f fault, value triples.Term) bool {
	return c.failWith(Result{Component: f.component, Messages: f.messages, Value: value})
}

func (c *check) failWith(r Result) bool {
	if c.results == nil {
		return false
	}
	r.Focus, r.Severity, r.Shape, r.Messages = c.focus, c.shape.severity, c.shape.node, slices.Clone(r.Messages)
	if r.Path.IsZero() && c.shape.path != nil {
		r.Path, r.path = c.shape.path.node, c.shape.path
	}
	*c.results = append(*c.results, r)
	return true
}
