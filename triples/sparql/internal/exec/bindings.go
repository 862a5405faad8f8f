package exec

import (
	"slices"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/function"
)

// Values yields constant rows.
type Values struct {
	Slots []Slot
	Rows  [][]ids.ID
}

func (v *Values) open(w *worker, d demand, out sink) (sink, demand) {
	e := w.newEmitter(d.need, v.Slots, out)
	return eachRow(e, func(_ *Batch, row int) error { return e.addRows(row, v.Rows) }), demand{need: d.need}
}

func (e *emitter) addRows(row int, rows [][]ids.ID) error {
	for _, values := range rows {
		if err := e.addRow(row, values...); err != nil {
			return err
		}
	}
	return nil
}

// Service yields the rows of a remote query, asking each endpoint once.
type Service struct {
	Endpoint Operand
	Slots    []Slot
	// Fetch returns a value for each slot in each row. The endpoint may be zero.
	Fetch func(endpoint triples.Term) ([][]ids.ID, error)
}

func (s *Service) open(w *worker, d demand, out sink) (sink, demand) {
	e := w.newEmitter(d.need, s.Slots, out)
	answers := make(map[ids.ID][][]ids.ID)
	return eachRow(e, func(b *Batch, row int) (err error) {
		endpoint := s.Endpoint.at(b, row)
		rows, known := answers[endpoint]
		if !known {
			if rows, err = s.Fetch(w.Term(endpoint)); err != nil {
				return err
			}
			answers[endpoint] = rows
		}
		return e.addRows(row, rows)
	}), demand{need: d.need.With(s.Endpoint.Slot)}
}

// Graphs joins its input with the named graphs of the dataset.
type Graphs struct{ Name Operand }

func (g *Graphs) open(w *worker, d demand, out sink) (sink, demand) {
	e := w.newEmitter(d.need, []Slot{g.Name.Slot}[:SetOf(g.Name.Slot).Len()], out)
	yield := func(row int, graph ids.ID) error { return e.addRow(row, []ids.ID{graph}[:len(e.fresh)]...) }
	return eachRow(e, func(b *Batch, row int) error {
		if graph := g.Name.at(b, row); graph != 0 {
			if !w.HasGraph(graph) {
				return nil
			}
			return yield(row, graph)
		}
		graphs := slices.Values(w.Dataset.Named)
		if w.Dataset.AllNamed {
			graphs = w.View.Graphs()
		}
		for graph := range graphs {
			if err := yield(row, graph); err != nil {
				return err
			}
		}
		return nil
	}), d.with(SetOf(g.Name.Slot))
}

// binder outputs rows in which some operands have given values, if they can.
type binder struct {
	*emitter
	operands []Operand
	at       []int // of each operand's variable among the fresh ones
	tuple    []ids.ID
}

func (w *worker) newBinder(d demand, out sink, operands ...Operand) (*binder, demand) {
	b := &binder{operands: operands}
	var fresh []Slot
	for _, operand := range operands {
		if operand.Slot != 0 && !slices.Contains(fresh, operand.Slot) {
			fresh = append(fresh, operand.Slot)
		}
		b.at = append(b.at, slices.Index(fresh, operand.Slot))
	}
	b.emitter, b.tuple = w.newEmitter(d.need, fresh, out), make([]ids.ID, len(fresh))
	return b, d.with(SetOf(fresh...))
}

func (b *binder) bind(row int, values ...ids.ID) error {
	clear(b.tuple)
	for i, operand := range b.operands {
		if _, ok := unify(operand.at(b.in, row), values[i]); !ok {
			return nil
		}
		if at := b.at[i]; at >= 0 {
			if _, ok := unify(b.tuple[at], values[i]); !ok {
				return nil
			}
			b.tuple[at] = values[i]
		}
	}
	return b.addRow(row, b.tuple...)
}

// Same makes two variables the same term. At least one must be bound.
type Same struct{ A, B Operand }

func (s *Same) open(w *worker, d demand, out sink) (sink, demand) {
	binder, d := w.newBinder(d, out, s.A, s.B)
	return eachRow(binder.emitter, func(b *Batch, row int) error {
		id := max(s.A.at(b, row), s.B.at(b, row))
		return binder.bind(row, id, id)
	}), d
}

// TripleTerm relates a triple term to its parts. The term must be bound, or
// else all the parts.
type TripleTerm struct{ Whole, S, P, O Operand }

func (t *TripleTerm) open(w *worker, d demand, out sink) (sink, demand) {
	binder, d := w.newBinder(d, out, t.Whole, t.S, t.P, t.O)
	return eachRow(binder.emitter, func(b *Batch, row int) error {
		whole := t.Whole.at(b, row)
		if whole.Kind() == triples.KindTriple {
			parts := w.Term(whole).Triple()
			return binder.bind(row, whole, w.Intern(parts.S), w.Intern(parts.P), w.Intern(parts.O))
		}
		if whole != 0 {
			return nil
		}
		s, p, o := t.S.at(b, row), t.P.at(b, row), t.O.at(b, row)
		parts := triples.Triple{S: w.Term(s), P: w.Term(p), O: w.Term(o)}
		if !function.ValidTriple(parts) {
			return nil
		}
		return binder.bind(row, w.Intern(triples.TripleTerm(parts)), s, p, o)
	}), d
}
