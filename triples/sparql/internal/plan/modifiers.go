package plan

import (
	"fmt"
	"math"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/exec"
)

// topK is a Sort that wants only its first rows, by a variable.
type topK struct {
	by     slot
	keep   float64
	cutoff *exec.Cutoff
}

// keyedInput returns the start of the input of a Group or a Distinct. Keys that
// the one row binds are joined with that input, not substituted in it.
func (s *stream) keyedInput() *stream {
	input := start(s.fixed)
	input.certain, input.possible, input.single = s.certain, s.certain, s.certain.Within(s.fixed)
	return input
}

// modify adds a source to a stream of one row.
func (p *planner) modify(n node, op exec.Operator, rows float64, s *stream, label func() string) {
	p.add(s, op, rows, label)
	s.bind(n.about())
}

func (p *planner) group(n *group, s *stream) {
	input := s.keyedInput()
	input.weight = n.op.Weight
	for _, a := range n.op.Aggregates {
		if a.Of.Distinct && a.Expr != nil && a.Expr.IsVar() {
			input.wantSorted = a.Expr.Slot
		}
	}
	p.whole(n.input, input)
	p.evaluateTests(n.tests, input)
	op := n.op
	op.Input = input.steps
	p.modify(n, &op, groupRows(len(op.Keys), input.rows), s, func() string { return strings.TrimSpace("group " + p.showSlots(op.Keys)) })
}

// groupRows guesses how many groups some rows make.
func groupRows(keys int, rows float64) float64 {
	return math.Pow(max(rows, 1), 1-math.Pow(0.4, float64(keys)))
}

func (p *planner) distinct(n *distinct, s *stream) {
	input := s.keyedInput()
	if !n.volatile {
		input.weight = n.weight
	}
	op := &exec.Distinct{Input: p.whole(n.input, input).steps, Slots: n.slots}
	p.modify(n, op, input.rows, s, func() string { return "distinct " + p.showSlots(n.slots) })
}

func (p *planner) order(n *order, keep int, s *stream) {
	input := start(s.fixed)
	op := &exec.Sort{Keys: n.keys, Keep: keep}
	if first := n.keys[0]; keep > 0 && first.Expr.IsVar() {
		op.Cutoff = &exec.Cutoff{Descending: first.Descending}
		input.top = &topK{first.Expr.Slot, float64(keep), op.Cutoff}
	}
	p.whole(n.input, input)
	p.evaluateTests(n.tests, input)
	op.Input = input.steps
	if keep == 0 {
		p.modify(n, op, input.rows, s, func() string { return fmt.Sprint("sort by ", n.text) })
		return
	}
	p.modify(n, op, min(input.rows, float64(keep)), s, func() string { return fmt.Sprint("first ", keep, " by ", n.text) })
}

func (p *planner) slice(n *slice, s *stream) {
	input := start(s.fixed)
	if o, ok := n.input.(*order); ok && n.limit > 0 && max(n.limit, n.offset) < math.MaxInt32/2 {
		p.order(o, int(n.offset+n.limit), input)
	} else {
		p.whole(n.input, input)
	}
	op := &exec.Slice{Input: input.steps, Offset: n.offset, Limit: n.limit}
	p.modify(n, op, n.rowsOf(input.rows), s, func() string {
		if n.limit < 0 {
			return fmt.Sprint("offset ", n.offset)
		}
		return fmt.Sprint("offset ", n.offset, " limit ", n.limit)
	})
}

func (n *slice) rowsOf(input float64) float64 {
	rows := max(input-float64(n.offset), 0)
	if n.limit < 0 {
		return rows
	}
	return min(rows, float64(n.limit))
}

// show writes operands for an explanation.
func (p *planner) show(operands ...exec.Operand) string {
	var words []string
	for _, operand := range operands {
		switch {
		case operand.ID != 0:
			words = append(words, p.run.Term(operand.ID).String())
		case operand.Slot != 0:
			words = append(words, p.names[operand.Slot].String())
		}
	}
	return strings.Join(words, " ")
}

func (p *planner) showSlots(slots []slot) string {
	operands := make([]exec.Operand, len(slots))
	for i, s := range slots {
		operands[i].Slot = s
	}
	return p.show(operands...)
}
