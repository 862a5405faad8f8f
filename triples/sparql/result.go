package sparql

import (
	"errors"
	"iter"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/exec"
)

// chunk is one or more rows of an answer, by column. Triples have three columns.
type chunk struct {
	columns [][]triples.Term
	n       int
}

// producer runs a plan and yields its answer. A chunk lasts until yield returns.
type producer func(p *exec.Plan, yield func(chunk) error) error

var errClosed = errors.New("the result is closed")

// Result is the answer to a query, computed as it is read. It is for one goroutine.
//
//	defer result.Close()
//	for result.Next() {
//		use(result.Row()) // or result.Triple()
//	}
//	return result.Err()
type Result struct {
	vars    []string
	boolean bool
	plan    exec.Pipeline
	explain bool

	next    func() (chunk, bool)
	stop    func()
	release func()
	rows    chunk
	at      int // the next row of rows
	row     []triples.Term
	err     error
}

func newResult(p *exec.Plan, produce producer, explain bool) *Result {
	r := &Result{plan: p.Steps, explain: explain}
	r.next, r.stop = iter.Pull(func(yield func(chunk) bool) {
		err := produce(p, func(c chunk) error {
			if !yield(c) {
				return errClosed
			}
			return nil
		})
		if !errors.Is(err, errClosed) {
			r.err = err
		}
	})
	r.rows, _ = r.next()
	return r
}

// Vars returns the names of the columns of a SELECT, without "?".
func (r *Result) Vars() []string { return r.vars }

// Boolean returns the answer of an ASK.
func (r *Result) Boolean() bool { return r.boolean }

// Next moves to the next row or triple, and reports whether there is one. After
// false, Err tells the end of the answer from a failure.
func (r *Result) Next() bool {
	if r.at == r.rows.n {
		r.rows, _ = r.next()
		if r.at = 0; r.rows.n == 0 {
			return false
		}
	}
	r.row = r.row[:0]
	for _, column := range r.rows.columns {
		r.row = append(r.row, column[r.at])
	}
	r.at++
	return true
}

// Row returns the current row of a SELECT: a term for each of Vars, zero where
// unbound. Next reuses the slice, but the terms may be kept.
func (r *Result) Row() []triples.Term { return r.row }

// Triple returns the current triple of a CONSTRUCT or a DESCRIBE. None comes twice.
func (r *Result) Triple() triples.Triple {
	if len(r.row) != 3 {
		return triples.Triple{}
	}
	return triples.Triple{S: r.row[0], P: r.row[1], O: r.row[2]}
}

// Err returns the failure that cut the answer short, if any.
func (r *Result) Err() error { return r.err }

// Close stops the query and frees what it holds. It may be called more than once.
func (r *Result) Close() {
	r.stop()
	r.release()
	r.rows, r.at = chunk{}, 0
}

// Plan returns the plan as a table of steps with their estimated and real rows,
// if Options.Explain was set. The counts are final once Next has returned false.
// The text is for people, and may change between releases.
func (r *Result) Plan() string {
	if !r.explain {
		return ""
	}
	return r.plan.String()
}
