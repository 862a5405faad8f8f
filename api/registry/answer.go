package registry

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples/sparql"
)

// Question is a query, and how to answer it.
type Question struct {
	Text string
	// An empty Format means a table, or Turtle for CONSTRUCT and DESCRIBE.
	AnswerOptions
	// Private includes private data.
	Private bool
	// Explain runs the query, and writes its plan in place of the answer.
	Explain bool
}

// Answer parses a query, runs it on the present state and writes its answer, as WriteAnswer does.
func (r *Registry) Answer(ctx context.Context, w io.Writer, q Question) error {
	query, err := r.ParseQuery(q.Text)
	if err != nil {
		return err
	}
	snapshot, err := r.Snapshot(ctx, visibility(q.Private))
	if err != nil {
		return err
	}
	defer snapshot.Close()
	result, err := snapshot.Query(ctx, query, QueryOptions{Explain: q.Explain})
	if err != nil {
		return err
	}
	defer result.Close()
	if q.Explain {
		for result.Next() { // the real counts need the whole answer
		}
		if _, err := fmt.Fprintln(w, strings.TrimRight(result.Plan(), "\n")); err != nil {
			return err
		}
		return result.Err()
	}
	if q.Format == "" {
		q.Format = "turtle"
		if form := query.Form(); form == sparql.Select || form == sparql.Ask {
			q.Format = "table"
		}
	}
	return WriteAnswer(w, query, result, q.AnswerOptions)
}
