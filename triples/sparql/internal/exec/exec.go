// Package exec runs query plans on batches of ids.
//
// A plan is a Pipeline of operators. Each takes a batch of solutions, joins it
// with its own part of the query, and pushes the outcome to the next; a query
// starts from one empty solution. An operator has pushed all that follows from a
// batch by the time it returns. OPTIONAL and EXISTS rely on that: they number
// their rows, run an inner pipeline, and see which numbers came out.
//
// Sort, Group, Distinct, Slice, Values, Tally and Service are sources: they take
// one row at a time, which holds the variables that are substituted in them.
// Join puts a source in the middle of a pipeline.
//
// Operators find out from each batch which variables are bound, so the
// planner's estimates decide only how fast a plan is. A plan serves one Run.
package exec

import (
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
)

// sink takes a batch that is not empty. It neither changes nor keeps it.
type sink func(*Batch) error

// demand is what the rest of a plan wants from an operator.
type demand struct {
	need Set // the columns it reads
	// witness, if set, holds row numbers of which one row each is enough.
	witness *witness
}

func (d demand) with(more Set) demand { return demand{d.need.Union(more), d.witness} }

// Operator is one kind of step.
type Operator interface {
	// open prepares the operator for one worker. It returns where to send the
	// input, and what it wants of that.
	open(w *worker, d demand, out sink) (sink, demand)
}

// parent is an operator with pipelines of its own.
type parent interface{ inner() []Pipeline }

// Step is an operator in a plan.
type Step struct {
	Op       Operator
	Label    string  // set when the run is explained
	Estimate float64 // of the rows it yields
	rows     atomic.Int64
}

// Pipeline is a series of steps. The empty pipeline passes its input on.
type Pipeline []*Step

func (p Pipeline) open(w *worker, d demand, out sink) (sink, demand) {
	for _, step := range slices.Backward(p) {
		if w.Explain {
			out = step.counting(out)
		}
		out, d = step.Op.open(w, d, out)
	}
	return out, d
}

func (s *Step) counting(out sink) sink {
	return func(b *Batch) error {
		s.rows.Add(int64(b.n))
		return out(b)
	}
}

// String lists the steps in the order that rows pass them, inner pipelines
// indented, with the estimated rows and those yielded so far.
func (p Pipeline) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "%10s %10s  %s\n", "estimated", "rows", "step")
	p.describe(&text, "")
	return text.String()
}

func (p Pipeline) describe(text *strings.Builder, indent string) {
	for _, step := range p {
		fmt.Fprintf(text, "%10.0f %10d  %s%s\n", step.Estimate, step.rows.Load(), indent, step.Label)
		op, ok := step.Op.(parent)
		if !ok {
			continue
		}
		for i, inner := range op.inner() {
			if i > 0 {
				fmt.Fprintf(text, "%23s%s  --\n", "", indent)
			}
			inner.describe(text, indent+"  ")
		}
	}
}
