package parser

import (
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
)

func (p *parser) update() *algebra.Update {
	u := new(algebra.Update)
	for p.prologue(); p.tok.kind != tokenEnd; p.prologue() {
		p.height = 0
		u.Operations = append(u.Operations, p.operation())
		if p.tok.kind != tokenEnd {
			p.expectAs(";", `";" or the end of the update`)
		}
	}
	return u
}

func (p *parser) atOperation() bool {
	switch p.tok.symbol {
	case "INSERT", "DELETE", "WITH", "LOAD", "CLEAR", "DROP", "CREATE", "ADD", "COPY", "MOVE":
		return true
	}
	return false
}

func (p *parser) operation() algebra.Operation {
	keyword := p.tok.symbol
	switch {
	case p.is("SELECT") || p.is("CONSTRUCT") || p.is("DESCRIBE") || p.is("ASK"):
		p.failWith(ErrNotUpdate, p.tok.start, "expected an update, found %s, which starts a query", keyword)
	case !p.atOperation():
		p.expected("INSERT, DELETE, WITH, LOAD, CLEAR, DROP, CREATE, ADD, COPY or MOVE")
	}
	p.next()
	switch keyword {
	case "INSERT":
		if p.accept("DATA") {
			return &algebra.InsertData{Quads: p.quadData(inInsertData)}
		}
		return p.modify(triples.Term{}, false)
	case "DELETE":
		return p.deletion()
	case "WITH":
		return p.with()
	case "LOAD":
		return p.load()
	case "CLEAR", "DROP":
		return p.clear(keyword == "DROP")
	case "CREATE":
		return &algebra.Create{Silent: p.accept("SILENT"), Graph: p.graphRef()}
	case "ADD":
		return p.transfer(algebra.Add)
	case "COPY":
		return p.transfer(algebra.Copy)
	default:
		return p.transfer(algebra.Move)
	}
}

func (p *parser) deletion() algebra.Operation {
	switch {
	case p.accept("DATA"):
		return &algebra.DeleteData{Quads: p.quadData(inDeleteData)}
	case p.accept("WHERE"):
		quads := p.quadTemplate(inDeleteTemplate, triples.Term{})
		return &algebra.Modify{Delete: quads, Where: quadsAsPattern(quads)}
	default:
		return p.modify(triples.Term{}, true)
	}
}

func (p *parser) with() algebra.Operation {
	graph := p.iri()
	deletes := p.accept("DELETE")
	if !deletes {
		p.expectAs("INSERT", "DELETE or INSERT")
	}
	return p.modify(graph, deletes)
}

// modify reads from the first template on.
func (p *parser) modify(with triples.Term, deletes bool) algebra.Operation {
	m := &algebra.Modify{With: with}
	if deletes {
		m.Delete = p.quadTemplate(inDeleteTemplate, with)
	}
	if !deletes || p.accept("INSERT") {
		m.Insert = p.quadTemplate(inTemplate, with)
	}
	m.Using = p.dataset("USING")
	p.expectAs("WHERE", "USING or WHERE")
	m.Where = p.groupPattern()
	return m
}

func (p *parser) graphRef() triples.Term {
	p.expect("GRAPH")
	return p.iri()
}

func (p *parser) load() algebra.Operation {
	load := &algebra.Load{Silent: p.accept("SILENT"), Source: p.iri()}
	if p.accept("INTO") {
		load.Into = p.graphRef()
	}
	return load
}

func (p *parser) clear(drop bool) algebra.Operation {
	op := &algebra.Clear{Drop: drop, Silent: p.accept("SILENT")}
	switch {
	case p.accept("DEFAULT"):
		op.Scope = algebra.ScopeDefault
	case p.accept("NAMED"):
		op.Scope = algebra.ScopeNamed
	case p.accept("ALL"):
		op.Scope = algebra.ScopeAll
	default:
		p.expectAs("GRAPH", "GRAPH, DEFAULT, NAMED or ALL")
		op.Graph = p.iri()
	}
	return op
}

func (p *parser) transfer(kind algebra.TransferKind) algebra.Operation {
	op := &algebra.Transfer{Kind: kind, Silent: p.accept("SILENT"), From: p.graphOrDefault()}
	p.expect("TO")
	op.To = p.graphOrDefault()
	return op
}

func (p *parser) graphOrDefault() triples.Term {
	if p.accept("DEFAULT") {
		return triples.Term{}
	}
	if !p.accept("GRAPH") && !p.atIRI() {
		p.expected("DEFAULT, GRAPH or an IRI")
	}
	return p.iri()
}
