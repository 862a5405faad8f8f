package parser

import (
	"maps"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
)

// group translates the elements between one pair of braces (section 18.2.2.6).
type group struct {
	*parser
	operands []algebra.Pattern // to be joined
	open     block             // a FILTER does not end a basic graph pattern
	filters  []algebra.Expr

	// Only BIND needs the variables in scope, so they are gathered on demand:
	// scope covers every element so far but those in unscanned.
	scope     algebra.VarSet
	unscanned []algebra.Pattern
}

func (p *parser) groupPattern() algebra.Pattern {
	return filtered(p.groupParts())
}

func filtered(input algebra.Pattern, condition algebra.Expr) algebra.Pattern {
	if condition == nil {
		return input
	}
	return &algebra.Filter{Input: input, Condition: condition}
}

func conjunction(conditions []algebra.Expr) algebra.Expr {
	switch len(conditions) {
	case 0:
		return nil
	case 1:
		return conditions[0]
	default:
		return &algebra.Call{Op: algebra.OpAnd, Args: conditions}
	}
}

// join joins patterns, leaving out the identity.
func join(operands ...algebra.Pattern) algebra.Pattern {
	operands = slices.DeleteFunc(operands, func(operand algebra.Pattern) bool {
		bgp, ok := operand.(*algebra.BGP)
		return ok && len(bgp.Triples) == 0
	})
	switch len(operands) {
	case 0:
		return &algebra.BGP{}
	case 1:
		return operands[0]
	default:
		return &algebra.Join{Inputs: operands}
	}
}

// groupParts returns a group's own filters apart, since OPTIONAL lifts those
// and no others.
func (p *parser) groupParts() (pattern algebra.Pattern, condition algebra.Expr) {
	defer p.leave(p.enter())
	outer := p.aggregates
	p.aggregates = nil
	defer func() { p.aggregates = outer }()

	p.expect("{")
	if p.is("SELECT") {
		pattern = p.selectQuery(nil)
		p.expect("}")
		return pattern, nil
	}
	g := group{parser: p, open: p.newBlock(inPattern)}
	for !p.accept("}") {
		g.element()
	}
	return g.take(), conjunction(g.filters)
}

func (g *group) element() {
	if g.open.atTriples() {
		g.open.sameSubject()
		if !g.accept(".") && !g.is("}") && !g.atNonTriples() {
			g.expected(`".", ";", "," or "}"`)
		}
		return
	}
	switch {
	case g.accept("FILTER"):
		g.filters = append(g.filters, g.constraint())
	case g.accept("OPTIONAL"):
		left := g.take()
		right, condition := g.groupParts()
		g.unscanned = append(g.unscanned, right)
		g.restart(&algebra.LeftJoin{Left: left, Right: right, Condition: condition})
	case g.accept("MINUS"):
		g.restart(&algebra.Minus{Left: g.take(), Right: g.groupPattern()})
	case g.accept("BIND"):
		g.bind()
	default:
		g.closeBlock()
		g.push(g.operand())
	}
	g.accept(".")
}

func (g *group) atNonTriples() bool {
	switch g.tok.symbol {
	case "FILTER", "OPTIONAL", "MINUS", "BIND", "GRAPH", "SERVICE", "VALUES", "{":
		return true
	}
	return false
}

// operand reads an element that is simply joined with what came before.
func (p *parser) operand() algebra.Pattern {
	switch {
	case p.accept("GRAPH"):
		return &algebra.Graph{Name: p.varOrIRI(), Input: p.groupPattern()}
	case p.accept("SERVICE"):
		return p.service()
	case p.accept("VALUES"):
		return p.dataBlock()
	case p.is("SELECT"):
		p.fail(p.tok.start, `expected "{" before SELECT: a subquery needs braces of its own`)
	case !p.is("{"):
		p.expected(`a triple pattern, FILTER, OPTIONAL, MINUS, BIND, VALUES, GRAPH, SERVICE, "{" or "}"`)
	}
	first := p.groupPattern()
	if !p.is("UNION") {
		return first
	}
	union := &algebra.Union{Inputs: []algebra.Pattern{first}}
	for p.accept("UNION") {
		union.Inputs = append(union.Inputs, p.groupPattern())
	}
	return union
}

func (g *group) push(operand algebra.Pattern) {
	g.operands = append(g.operands, operand)
	g.unscanned = append(g.unscanned, operand)
}

func (g *group) closeBlock() {
	if len(g.open.triples) > 0 {
		g.push(&algebra.BGP{Triples: g.open.triples})
	}
	for _, path := range g.open.paths {
		g.push(path)
	}
	g.open = g.newBlock(inPattern)
}

// take removes and returns the join of everything so far.
func (g *group) take() algebra.Pattern {
	g.closeBlock()
	pattern := join(g.operands...)
	g.operands = nil
	return pattern
}

// restart goes on from an operator that wraps what take returned.
func (g *group) restart(pattern algebra.Pattern) {
	g.link()
	g.operands = append(g.operands, pattern)
}

func (g *group) bind() {
	input := g.take()
	g.expect("(")
	a := g.assignment()
	for _, element := range g.unscanned {
		g.widen(&g.scope, element)
	}
	g.unscanned = g.unscanned[:0]
	g.restart(g.extend(input, a, &g.scope))
}

// widen adds a pattern's variables to a scope. Each level of nesting may pass
// over the same ones again, so the work is paid for.
func (p *parser) widen(scope *algebra.VarSet, pattern algebra.Pattern) {
	algebra.VisitInScope(pattern, func(v algebra.Var) {
		p.spend(entrySize)
		scope.Add(v)
	})
}

// assignment is "expression AS ?variable", or in SELECT a variable alone.
type assignment struct {
	expr      algebra.Expr
	variable  algebra.Var
	exprStart int
	varStart  int
}

// assignment reads from after "(" to after ")".
func (p *parser) assignment() assignment {
	a := assignment{exprStart: p.tok.start}
	a.expr = p.expression()
	p.expectAs("AS", "an operator or AS")
	p.assignmentTarget(&a)
	return a
}

func (p *parser) assignmentTarget(a *assignment) {
	a.varStart = p.tok.start
	a.variable = p.variable()
	p.expect(")")
}

// extend applies an assignment, whose variable must be new to the scope.
func (p *parser) extend(input algebra.Pattern, a assignment, scope *algebra.VarSet) algebra.Pattern {
	if scope.Has(a.variable) {
		p.fail(a.varStart, "expected a new variable after AS, found %s, which is already in use", a.variable)
	}
	scope.Add(a.variable)
	return &algebra.Extend{Input: input, Var: a.variable, Expr: a.expr}
}

func (p *parser) service() algebra.Pattern {
	service := &algebra.Service{Silent: p.accept("SILENT"), Endpoint: p.varOrIRI()}
	outer, start := p.usedPrefixes, p.tok.start
	p.usedPrefixes = map[string]string{}
	service.Input = p.groupPattern()
	service.Text = p.src[start:p.previousEnd]
	service.Prologue = prologueText(p.base, p.usedPrefixes)
	p.spend(len(service.Prologue))
	if outer != nil {
		maps.Copy(outer, p.usedPrefixes)
	}
	p.usedPrefixes = outer
	return service
}

func prologueText(base string, prefixes map[string]string) string {
	var text strings.Builder
	if base != "" {
		text.WriteString("BASE " + triples.IRI(base).String() + "\n")
	}
	for _, prefix := range slices.Sorted(maps.Keys(prefixes)) {
		text.WriteString("PREFIX " + prefix + ": " + triples.IRI(prefixes[prefix]).String() + "\n")
	}
	return text.String()
}
