package sparql

import (
	"cmp"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/exec"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/function"
)

// template makes triples of solutions.
type template struct {
	patterns []algebra.TriplePattern
	vars     algebra.VarSet
	columns  map[algebra.Var]int
	// The current solution: its terms, and its own blank nodes by label.
	row    []triples.Term
	blanks map[triples.Term]triples.Term
	env    function.Env
}

func newTemplate(patterns []algebra.TriplePattern) *template {
	t := &template{patterns: patterns, columns: make(map[algebra.Var]int), blanks: make(map[triples.Term]triples.Term)}
	for i := range patterns {
		patterns[i].VisitVars(t.addVar)
	}
	return t
}

func (t *template) addVar(name algebra.Var) {
	if !t.vars.Has(name) {
		t.columns[name] = len(t.vars.List())
		t.vars.Add(name)
	}
}

// begin moves to a row of some columns.
func (t *template) begin(columns [][]triples.Term, row int) {
	t.row = t.row[:0]
	for _, column := range columns {
		t.row = append(t.row, column[row])
	}
	clear(t.blanks)
}

func (t *template) term(n algebra.Node) triples.Term {
	switch {
	case n.IsVar():
		return t.row[t.columns[n.Var]]
	case n.Triple != nil:
		if triple, ok := t.triple(n.Triple); ok {
			return triples.TripleTerm(triple)
		}
		return triples.Term{}
	case n.Term.IsBlank():
		if t.blanks[n.Term].IsZero() {
			t.blanks[n.Term] = t.env.NewBlank()
		}
		return t.blanks[n.Term]
	default:
		return n.Term
	}
}

// triple fills a pattern in. It fails for an unbound variable, or a term that RDF
// does not allow in its place.
func (t *template) triple(pattern *algebra.TriplePattern) (triples.Triple, bool) {
	triple := triples.Triple{S: t.term(pattern.S), P: t.term(pattern.P), O: t.term(pattern.O)}
	return triple, function.ValidTriple(triple)
}

// freshen replaces the blank nodes of a term, wherever they are in it, with new
// ones that are the same for the same env and scope.
func freshen(term triples.Term, env *function.Env, scope uint64) triples.Term {
	switch {
	case term.IsBlank():
		return env.ScopedBlank(scope, term.Value())
	case term.IsTriple():
		t := term.Triple()
		return triples.TripleTerm(triples.Triple{S: freshen(t.S, env, scope), P: t.P, O: freshen(t.O, env, scope)})
	default:
		return term
	}
}

// tripleWriter gathers triples into chunks.
type tripleWriter struct {
	columns [3][]triples.Term
	yield   func(chunk) error
}

const chunkTriples = 256

func (w *tripleWriter) write(t triples.Triple) error {
	w.columns = [3][]triples.Term{append(w.columns[0], t.S), append(w.columns[1], t.P), append(w.columns[2], t.O)}
	if len(w.columns[0]) < chunkTriples {
		return nil
	}
	return w.flush()
}

func (w *tripleWriter) flush() error {
	full := w.columns
	if len(full[0]) == 0 {
		return nil
	}
	w.columns = [3][]triples.Term{full[0][:0], full[1][:0], full[2][:0]}
	return w.yield(chunk{full[:], len(full[0])})
}

// constructor answers a CONSTRUCT.
type constructor struct {
	*template
	e         *evaluation
	out       tripleWriter
	constants map[triples.Term]ids.ID
	seen      *exec.Tuples
	held      int
	// A triple with a new blank node can only repeat within its solution.
	fresh []bool // by pattern
	own   map[triples.Triple]bool
}

func (t *template) construct(e *evaluation) producer {
	return func(p *exec.Plan, yield func(chunk) error) error {
		c := &constructor{
			template: t, e: e, out: tripleWriter{yield: yield},
			constants: make(map[triples.Term]ids.ID), seen: exec.NewTuples(3), own: make(map[triples.Triple]bool),
		}
		for i := range t.patterns {
			c.fresh = append(c.fresh, hasBlank(&t.patterns[i]))
		}
		return e.Execute(p, c.batch)
	}
}

func hasBlank(t *algebra.TriplePattern) bool {
	return slices.ContainsFunc([]algebra.Node{t.S, t.O}, func(n algebra.Node) bool {
		return n.Term.IsBlank() || n.Triple != nil && hasBlank(n.Triple)
	})
}

func (c *constructor) batch(out *exec.Output) error {
	columns, err := out.Terms()
	for row := 0; row < out.Len() && err == nil; row++ {
		c.begin(columns, row)
		clear(c.own)
		for i := 0; i < len(c.patterns) && err == nil; i++ {
			if t, ok := c.triple(&c.patterns[i]); ok && c.isNew(i, t, out, row) {
				err = c.out.write(t)
			}
		}
		if bytes := c.seen.Bytes(); bytes != c.held {
			c.e.Charge(bytes - c.held)
			c.held = bytes
		}
		err = cmp.Or(err, c.e.Err())
	}
	if err != nil {
		return err
	}
	return c.out.flush()
}

func (c *constructor) isNew(pattern int, t triples.Triple, out *exec.Output, row int) bool {
	if c.fresh[pattern] {
		repeated := c.own[t]
		c.own[t] = true
		return !repeated
	}
	id := func(n algebra.Node, term triples.Term) ids.ID {
		switch {
		case n.IsVar():
			return out.IDs(c.columns[n.Var])[row]
		case n.Triple != nil:
			return c.e.Intern(term)
		case c.constants[term] == 0:
			c.constants[term] = c.e.Intern(term)
		}
		return c.constants[term]
	}
	p := &c.patterns[pattern]
	_, added := c.seen.Add(id(p.S, t.S), id(p.P, t.P), id(p.O, t.O))
	return added
}
