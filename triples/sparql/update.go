package sparql

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/exec"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/function"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/parser"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// Update is a parsed update request. It is safe for concurrent use.
type Update struct{ tree *algebra.Update }

// ParseUpdate parses an update request. Any error is a [*SyntaxError].
func ParseUpdate(text string, options ParseOptions) (*Update, error) {
	tree, err := parser.Update(text, options.forParser())
	if err != nil {
		return nil, syntaxError(err)
	}
	return &Update{tree}, nil
}

// Apply carries out the operations in order, each seeing those before it. After
// an error the transaction holds a part of them, and must be given up: return
// the error from the function passed to Store.Update.
//
// CREATE does nothing, and CLEAR and DROP of a graph that does not exist succeed.
// DEFAULT, in those and in ADD, COPY and MOVE, is never the union of all graphs.
func (u *Update) Apply(ctx context.Context, tx *store.Tx, options Options) error {
	a := &applier{ctx: ctx, tx: tx, options: &options, now: time.Now()}
	for i, operation := range u.tree.Operations {
		err := a.apply(operation)
		if err != nil && len(u.tree.Operations) > 1 {
			return fmt.Errorf("operation %d: %w", i+1, err)
		}
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

type applier struct {
	ctx     context.Context
	tx      *store.Tx
	options *Options
	now     time.Time
	blanks  function.Env
}

func (a *applier) apply(operation algebra.Operation) error {
	switch op := operation.(type) {
	case *algebra.InsertData:
		return a.insertData(op.Quads)
	case *algebra.DeleteData:
		return a.deleteData(op.Quads)
	case *algebra.Modify:
		return a.modify(op)
	case *algebra.Load:
		return a.load(op)
	case *algebra.Clear:
		return a.clear(op)
	case *algebra.Transfer:
		return a.transfer(op)
	case *algebra.Create:
		return nil // clients such as rdflib send it for graphs that exist, too
	default:
		return fmt.Errorf("cannot apply %T", op)
	}
}

// snapshot returns what the request may see of the store as it now is.
func (a *applier) snapshot() (*store.Snapshot, error) {
	snapshot, err := a.tx.Snapshot()
	if err != nil || a.options.Private {
		return snapshot, err
	}
	return snapshot.Public(), nil
}

// mayWrite checks a graph, and the context on behalf of every loop that writes.
func (a *applier) mayWrite(graph triples.Term) error {
	if !a.options.Private && triples.IsPrivateGraph(graph) {
		return fmt.Errorf("%w: %s is a private graph", ErrRefused, graph)
	}
	return a.ctx.Err()
}

func (a *applier) add(q triples.Quad) error {
	if err := a.mayWrite(q.G); err != nil {
		return err
	}
	return a.tx.Add(q)
}

// remove removes a quad. If it has no graph and union is not nil, the triple
// goes from every graph that has it there.
func (a *applier) remove(q triples.Quad, union *store.Snapshot) error {
	if err := a.mayWrite(q.G); err != nil {
		return err
	}
	if !q.G.IsZero() || union == nil {
		return a.tx.Remove(q)
	}
	for found := range union.Quads(q.S, q.P, q.O, triples.Term{}) {
		if err := a.tx.Remove(found); err != nil {
			return err
		}
	}
	return union.Err()
}

func (a *applier) insertData(quads []triples.Quad) error {
	for _, q := range quads {
		q.S, q.O = freshen(q.S, &a.blanks, 0), freshen(q.O, &a.blanks, 0)
		if err := a.add(q); err != nil {
			return err
		}
	}
	return nil
}

func (a *applier) deleteData(quads []triples.Quad) (err error) {
	var union *store.Snapshot
	if !a.options.OwnDefaultGraph && slices.ContainsFunc(quads, func(q triples.Quad) bool { return q.G.IsZero() }) {
		union, err = a.snapshot()
	}
	for i := 0; i < len(quads) && err == nil; i++ {
		err = a.remove(quads[i], union)
	}
	return err
}

// modification is one DELETE/INSERT. Its pattern reads a snapshot that its
// writes do not change, so it can write as the solutions come. But deletions
// precede all insertions, so if it has both, it keeps the solutions' ids.
type modification struct {
	*applier
	*algebra.Modify
	template *template
	e        *evaluation
	union    *store.Snapshot
	kept     []keptBatch
}

type keptBatch struct {
	columns [][]ids.ID
	rows    int
}

func (a *applier) modify(op *algebra.Modify) error {
	if !a.options.Dataset.isEmpty() && (op.Using != nil || !op.With.IsZero()) {
		return fmt.Errorf("%w: USING and WITH cannot be combined with a dataset given beside the request", ErrInvalid)
	}
	snapshot, err := a.snapshot()
	if err != nil {
		return err
	}
	m := &modification{applier: a, Modify: op, template: newTemplate(nil), e: newEvaluation(a.ctx, snapshot, a.options, a.now)}
	if !a.options.OwnDefaultGraph {
		m.union = snapshot
	}
	if !op.With.IsZero() {
		m.e.Restrict([]triples.Term{op.With}, nil)
	}
	m.e.useDataset(op.Using)
	for _, q := range slices.Concat(op.Delete, op.Insert) {
		q.VisitVars(m.template.addVar)
		q.G.VisitVars(m.template.addVar)
	}
	p, err := m.e.plan(op.Where, m.template.vars.List(), len(op.Delete) == 0)
	if err != nil {
		return err
	}
	if err := m.e.Execute(p, m.batch); err != nil {
		return err
	}
	return m.insertKept()
}

func (m *modification) batch(out *exec.Output) error {
	columns, err := out.Terms()
	if err != nil {
		return err
	}
	if len(m.Delete) == 0 {
		return m.each(m.Insert, columns, out.Len(), m.add)
	}
	if len(m.Insert) > 0 {
		kept := keptBatch{rows: out.Len()}
		for i := range columns {
			kept.columns = append(kept.columns, slices.Clone(out.IDs(i)))
		}
		m.kept = append(m.kept, kept)
		m.e.Charge((len(columns) + 1) * rowBytes(out.Len()))
	}
	return m.each(m.Delete, columns, out.Len(), func(q triples.Quad) error { return m.remove(q, m.union) })
}

func (m *modification) insertKept() error {
	columns := make([][]triples.Term, len(m.template.vars.List()))
	for _, kept := range m.kept {
		for i, column := range kept.columns {
			columns[i] = m.e.Terms(columns[i], column)
		}
		if err := m.e.Err(); err != nil {
			return err
		}
		if err := m.each(m.Insert, columns, kept.rows, m.add); err != nil {
			return err
		}
	}
	return nil
}

// each fills patterns in with each solution, and writes the quads that are valid RDF.
func (m *modification) each(patterns []algebra.QuadPattern, columns [][]triples.Term, rows int, write func(triples.Quad) error) error {
	for row := range rows {
		m.template.begin(columns, row)
		for i := range patterns {
			t, ok := m.template.triple(&patterns[i].TriplePattern)
			graph := m.template.term(patterns[i].G)
			if !ok || !patterns[i].G.IsZero() && !graph.IsIRI() && !graph.IsBlank() {
				continue
			}
			if err := write(t.In(graph)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (a *applier) clearGraph(graph triples.Term) error {
	if err := a.mayWrite(graph); err != nil {
		return err
	}
	return a.tx.ClearGraph(graph)
}

func (a *applier) clear(op *algebra.Clear) error {
	if op.Scope == algebra.ScopeGraph || op.Scope == algebra.ScopeDefault {
		return a.clearGraph(op.Graph)
	}
	snapshot, err := a.snapshot()
	if err != nil {
		return err
	}
	for graph := range snapshot.Graphs() {
		if err := a.clearGraph(graph); err != nil {
			return err
		}
	}
	if op.Scope == algebra.ScopeAll {
		return a.clearGraph(triples.Term{})
	}
	return snapshot.Err()
}

func (a *applier) transfer(op *algebra.Transfer) error {
	if op.From == op.To {
		return nil
	}
	snapshot, err := a.snapshot()
	if err != nil {
		return err
	}
	// Going on would let a mistyped name empty the destination.
	if !op.From.IsZero() && !snapshot.HasGraph(op.From) {
		if op.Silent || snapshot.Err() != nil {
			return snapshot.Err()
		}
		return fmt.Errorf("%w: the graph %s does not exist", ErrInvalid, op.From)
	}
	if op.Kind != algebra.Add {
		if err := a.clearGraph(op.To); err != nil {
			return err
		}
	}
	for t := range snapshot.Graph(op.From).Match(triples.Term{}, triples.Term{}, triples.Term{}) {
		if err := a.add(t.In(op.To)); err != nil {
			return err
		}
	}
	if op.Kind == algebra.Move {
		return cmp.Or(snapshot.Err(), a.clearGraph(op.From))
	}
	return snapshot.Err()
}
