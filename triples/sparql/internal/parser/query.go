package parser

import (
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
)

func (p *parser) query() *algebra.Query {
	p.prologue()
	q := &algebra.Query{Base: p.base, Prefixes: p.prefixes}
	switch {
	case p.is("SELECT"):
		q.Pattern = p.selectQuery(q)
	case p.accept("CONSTRUCT"):
		p.construct(q)
	case p.accept("DESCRIBE"):
		p.describe(q)
	case p.accept("ASK"):
		q.Form, q.Dataset = algebra.Ask, p.dataset("FROM")
		q.Pattern, _ = p.modified(p.where())
	case p.atOperation():
		p.failWith(ErrNotQuery, p.tok.start, "expected a query, found %s, which starts an update", p.tok.symbol)
	default:
		p.expected("SELECT, CONSTRUCT, DESCRIBE or ASK")
	}
	if p.tok.kind != tokenEnd {
		p.expected("the end of the query, or GROUP BY, HAVING, ORDER BY, LIMIT, OFFSET and VALUES in that order")
	}
	return q
}

// selectQuery reads a SELECT. For a subquery, q is nil.
func (p *parser) selectQuery(q *algebra.Query) algebra.Pattern {
	p.next()
	distinct := p.accept("DISTINCT")
	reduced := !distinct && p.accept("REDUCED")
	var level queryLevel
	start := p.tok.start
	star := p.accept("*")
	if !star {
		p.columns(&level)
	}
	if q != nil {
		q.Dataset = p.dataset("FROM")
	}
	where := p.where()
	p.modifiers(&level)
	if star && level.grouped() {
		p.fail(start, `expected variables or expressions, found "*", which cannot go with GROUP BY or aggregates`)
	}
	pattern, scope := p.solutions(where, &level)
	project := &algebra.Project{Input: pattern}
	switch {
	case !star:
		project.Vars = columnVars(level.columns)
	case q != nil:
		project.Vars = visibleIn(scope, p.mentioned.List())
	default:
		project.Vars = visibleIn(scope, scope.List())
	}
	if q != nil {
		q.Vars = project.Vars
	}
	switch {
	case distinct:
		return level.sliced(&algebra.Distinct{Input: project})
	case reduced:
		return level.sliced(&algebra.Reduced{Input: project})
	default:
		return level.sliced(project)
	}
}

func (p *parser) columns(level *queryLevel) {
	p.aggregates = &level.aggregates
	for p.atVar() || p.is("(") {
		if start := p.tok.start; p.accept("(") {
			level.columns = append(level.columns, p.assignment())
		} else {
			level.columns = append(level.columns, assignment{variable: p.variable(), exprStart: start})
		}
	}
	p.aggregates = nil
	if level.columns == nil || p.is(",") || p.atBuiltIn() {
		p.expected(`a variable or "(expression AS ?name)"`)
	}
}

func columnVars(columns []assignment) []algebra.Var {
	var vars algebra.VarSet
	for _, column := range columns {
		vars.Add(column.variable)
	}
	return vars.List()
}

// visibleIn returns those candidates that are in scope and not hidden.
func visibleIn(scope *algebra.VarSet, candidates []algebra.Var) []algebra.Var {
	var vars []algebra.Var
	for _, v := range candidates {
		if !v.Hidden() && scope.Has(v) {
			vars = append(vars, v)
		}
	}
	return vars
}

func (p *parser) where() algebra.Pattern {
	if !p.accept("WHERE") && !p.is("{") {
		p.expected(`WHERE or "{"`)
	}
	return p.groupPattern()
}

// modified reads and applies the modifiers of a form that has no projection.
func (p *parser) modified(where algebra.Pattern) (algebra.Pattern, *algebra.VarSet) {
	var level queryLevel
	p.modifiers(&level)
	pattern, scope := p.solutions(where, &level)
	return level.sliced(pattern), scope
}

// dataset reads the clauses that start with FROM, or with USING.
func (p *parser) dataset(keyword string) *algebra.Dataset {
	if !p.is(keyword) {
		return nil
	}
	type clause struct {
		named bool
		graph triples.Term
	}
	dataset, seen := new(algebra.Dataset), map[clause]bool{}
	for p.accept(keyword) {
		c := clause{p.accept("NAMED"), p.iri()}
		switch {
		case seen[c]:
		case c.named:
			dataset.Named = append(dataset.Named, c.graph)
		default:
			dataset.Default = append(dataset.Default, c.graph)
		}
		seen[c] = true
	}
	return dataset
}

func (p *parser) construct(q *algebra.Query) {
	q.Form = algebra.Construct
	if p.is("{") {
		q.Template, q.Dataset = p.constructTemplate(), p.dataset("FROM")
		q.Pattern, _ = p.modified(p.where())
		return
	}
	q.Dataset = p.dataset("FROM")
	p.expectAs("WHERE", `"{" or WHERE`)
	q.Template = p.constructTemplate()
	where := &algebra.BGP{Triples: make([]algebra.TriplePattern, len(q.Template))}
	for i, t := range q.Template {
		where.Triples[i] = asPattern(t)
	}
	q.Pattern, _ = p.modified(where)
}

func (p *parser) constructTemplate() []algebra.TriplePattern {
	b := p.newBlock(inTemplate)
	b.bracedStatements(func() {})
	return b.triples
}

// asPattern turns the blank nodes of a template into hidden variables.
func asPattern(t algebra.TriplePattern) algebra.TriplePattern {
	for _, n := range [...]*algebra.Node{&t.S, &t.O} {
		switch {
		case n.Term.IsBlank():
			*n = algebra.Node{Var: algebra.Var(algebra.HiddenPrefix + n.Term.Value())}
		case n.Triple != nil:
			inner := asPattern(*n.Triple)
			n.Triple = &inner
		}
	}
	return t
}

func (p *parser) describe(q *algebra.Query) {
	q.Form = algebra.Describe
	star := p.accept("*")
	if !star {
		q.Targets = oneOrMore(p.varOrIRI, func() bool { return p.atVar() || p.atIRI() })
	}
	q.Dataset = p.dataset("FROM")
	where := join()
	if p.is("WHERE") || p.is("{") {
		where = p.where()
	}
	var scope *algebra.VarSet
	q.Pattern, scope = p.modified(where)
	if star {
		for _, v := range visibleIn(scope, scope.List()) {
			q.Targets = append(q.Targets, algebra.Node{Var: v})
		}
	}
}
