package sparql

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/exec"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/parser"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/plan"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// Form is the kind of answer that a query asks for.
type Form uint8

// The query forms.
const (
	Select    = Form(algebra.Select)    // rows
	Construct = Form(algebra.Construct) // triples
	Describe  = Form(algebra.Describe)  // triples
	Ask       = Form(algebra.Ask)       // a boolean
)

// String returns the form's keyword, in lower case.
func (f Form) String() string { return algebra.Form(f).String() }

// Query is a parsed query. It is safe for concurrent use.
type Query struct{ tree *algebra.Query }

// ParseQuery parses a query. Any error is a [*SyntaxError].
func ParseQuery(text string, options ParseOptions) (*Query, error) {
	tree, err := parser.Query(text, options.forParser())
	if err != nil {
		return nil, syntaxError(err)
	}
	return &Query{tree}, nil
}

// Form returns the kind of answer.
func (q *Query) Form() Form { return Form(q.tree.Form) }

// Prefixes returns the prefixes that the query declares, for writing its answer.
func (q *Query) Prefixes() map[string]string { return maps.Clone(q.tree.Prefixes) }

// Run starts the query, and returns once it has the first of the answer, so
// most failures come before anything has been sent on. The caller must close the
// result, before the snapshot.
func (q *Query) Run(ctx context.Context, snapshot *store.Snapshot, options Options) (*Result, error) {
	e := newEvaluation(ctx, snapshot, &options, time.Now())
	e.Pool = (*exec.Pool)(options.Pool)
	e.useDataset(q.tree.Dataset)
	pattern, columns, answer := q.tree.Pattern, q.tree.Vars, producer(e.selectRows)
	switch q.tree.Form {
	case algebra.Ask:
		pattern = &algebra.Slice{Input: pattern, Limit: 1}
	case algebra.Construct:
		t := newTemplate(q.tree.Template)
		columns, answer = t.vars.List(), t.construct(e)
	case algebra.Describe:
		d := newDescriber(e, q.tree.Targets)
		columns, answer = d.vars, d.describe
	}
	p, err := e.plan(pattern, columns, q.tree.Form == algebra.Select)
	if err != nil {
		e.Release()
		return nil, err
	}
	r := newResult(p, answer, options.Explain)
	r.release = e.Release
	if r.err != nil {
		r.Close()
		return nil, r.err
	}
	for _, name := range q.tree.Vars {
		r.vars = append(r.vars, string(name))
	}
	if q.tree.Form == algebra.Ask {
		r.boolean = r.rows.n > 0
		r.Close()
	}
	return r, nil
}

func (e *evaluation) selectRows(p *exec.Plan, yield func(chunk) error) error {
	return e.Execute(p, func(out *exec.Output) error {
		columns, err := out.Terms()
		if err != nil {
			return err
		}
		return yield(chunk{columns, out.Len()})
	})
}

// CheckBindings reports why the query may not have some variables pre-bound, by
// the rules of SHACL (appendix A): it has MINUS, SERVICE or VALUES, assigns to
// one of the variables, or has a subquery that does not return one. Subqueries
// need not return shapesGraph or currentShape. Run does not apply these rules.
func (q *Query) CheckBindings(names ...string) (err error) {
	top := true
	plan.AnyPattern(q.tree.Pattern, func(p algebra.Pattern) bool {
		switch p := p.(type) {
		case *algebra.Minus, *algebra.Service, *algebra.Values:
			err = errors.New("MINUS, SERVICE and VALUES cannot be used with pre-bound variables")
		case *algebra.Extend:
			if slices.Contains(names, string(p.Var)) {
				err = fmt.Errorf("the pre-bound variable %s cannot be assigned", p.Var)
			}
		case *algebra.Project:
			if !top || q.tree.Form != algebra.Select {
				err = checkReturns(p, names)
			}
			top = false
		}
		return err != nil
	})
	return err
}

func checkReturns(subquery *algebra.Project, names []string) error {
	for _, name := range names {
		if name != "shapesGraph" && name != "currentShape" && !slices.Contains(subquery.Vars, algebra.Var(name)) {
			return fmt.Errorf("a subquery must return the pre-bound variable ?%s", name)
		}
	}
	return nil
}
