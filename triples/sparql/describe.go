package sparql

import (
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/exec"
)

// describer answers a DESCRIBE with the concise bounded description of each
// resource: its triples in the default graph, and in turn those of the blank
// nodes and of its own #fragments that they lead to.
type describer struct {
	*evaluation
	constants []triples.Term
	vars      []algebra.Var

	seen    *exec.Tuples
	waiting [][]ids.ID // a node and the resource that it is a part of
	out     tripleWriter
}

// describeBytes is what each node takes in the set and in the queue.
const describeBytes = 96

func newDescriber(e *evaluation, targets []algebra.Node) *describer {
	d := &describer{evaluation: e, seen: exec.NewTuples(1)}
	for _, target := range targets {
		if !target.IsVar() {
			d.constants = append(d.constants, target.Term)
		} else if !slices.Contains(d.vars, target.Var) {
			d.vars = append(d.vars, target.Var)
		}
	}
	return d
}

func (d *describer) add(node, resource ids.ID) {
	if kind := node.Kind(); kind != triples.KindIRI && kind != triples.KindBlank {
		return
	}
	if _, added := d.seen.Add(node); added {
		d.waiting = append(d.waiting, []ids.ID{node, resource})
		d.Charge(describeBytes)
	}
}

func (d *describer) describe(p *exec.Plan, yield func(chunk) error) (err error) {
	d.out.yield = yield
	for _, iri := range d.constants {
		d.add(d.Intern(iri), d.Intern(iri))
	}
	if len(d.vars) > 0 {
		err = d.Execute(p, d.addTargets)
	}
	for err == nil && len(d.waiting) > 0 {
		err = d.describeWaiting()
	}
	if err != nil {
		return err
	}
	return d.out.flush()
}

func (d *describer) addTargets(out *exec.Output) error {
	for column := range d.vars {
		for _, id := range out.IDs(column) {
			d.add(id, id)
		}
	}
	return d.Err()
}

// describeWaiting writes the triples of the waiting nodes, and queues the next.
func (d *describer) describeWaiting() error {
	const s, p, o, resource exec.Slot = 1, 2, 3, 4
	level := &exec.Plan{
		Steps: exec.Pipeline{
			{Op: &exec.Values{Slots: []exec.Slot{s, resource}, Rows: d.waiting}},
			{Op: &exec.Match{Pattern: exec.Pattern{{Slot: s}, {Slot: p}, {Slot: o}}}},
		},
		Width:   int(resource) + 1,
		Columns: []*exec.Expr{exec.Variable(s), exec.Variable(p), exec.Variable(o), exec.Variable(resource)},
	}
	d.waiting = nil
	return d.Execute(level, func(out *exec.Output) error {
		terms, err := out.Terms()
		for row := 0; row < out.Len() && err == nil; row++ {
			object := terms[2][row]
			if object.IsBlank() || isFragmentOf(object, terms[3][row]) {
				d.add(out.IDs(2)[row], out.IDs(3)[row])
			}
			err = d.out.write(triples.Triple{S: terms[0][row], P: terms[1][row], O: object})
		}
		return err
	})
}

func isFragmentOf(term, resource triples.Term) bool {
	rest, ok := strings.CutPrefix(term.Value(), resource.Value())
	return ok && term.IsIRI() && resource.IsIRI() && strings.HasPrefix(rest, "#")
}
