package exec

import (
	"slices"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
)

// Output is a batch at the end of a plan.
type Output struct {
	*Batch
	w        *worker
	columns  []*Expr
	computed []evaluator
	terms    [][]triples.Term
}

// IDs returns the ids of an output column that is a variable.
func (o *Output) IDs(column int) []ids.ID { return o.Column(o.columns[column].Slot) }

// Terms returns the output by column, valid until the next batch. Expressions
// are evaluated here, so their results need no ids and are soon forgotten.
func (o *Output) Terms() ([][]triples.Term, error) {
	if o.terms == nil {
		o.terms, o.computed = make([][]triples.Term, len(o.columns)), make([]evaluator, len(o.columns))
	}
	memory := account{run: o.w.Run}
	defer memory.hold(0)
	for i, column := range o.columns {
		if column.IsVar() {
			o.terms[i] = o.w.Terms(o.terms[i], o.IDs(i))
			continue
		}
		if o.computed[i] == nil {
			o.computed[i] = o.w.compiler().value(column)
		}
		o.terms[i] = slices.Grow(o.terms[i][:0], o.n)[:o.n]
		for row := range o.n {
			o.terms[i][row] = o.computed[i](o.Batch, row).Term()
			memory.hold(memory.held + textBytes(o.terms[i][row]))
			if err := o.w.check(); err != nil {
				return nil, err
			}
		}
	}
	return o.terms, o.w.check()
}
