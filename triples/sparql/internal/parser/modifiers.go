package parser

import (
	"math"
	"strconv"

	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
)

// queryLevel is a query or a subquery as written, but for its pattern.
type queryLevel struct {
	columns    []assignment
	aggregates aggregation
	groupBy    []assignment
	having     []algebra.Expr
	orderBy    []algebra.OrderKey
	slice      *algebra.Slice
	values     *algebra.Values
}

func (level *queryLevel) grouped() bool {
	return len(level.groupBy) > 0 || len(level.aggregates.list) > 0
}

// modifiers reads all that follows the WHERE clause.
func (p *parser) modifiers(level *queryLevel) {
	if p.accept("GROUP") {
		p.expect("BY")
		level.groupBy = oneOrMore(p.groupKey, func() bool { return p.atVar() || p.atConstraint() })
	}
	p.aggregates = &level.aggregates
	if p.accept("HAVING") {
		level.having = oneOrMore(p.constraint, p.atConstraint)
	}
	if p.accept("ORDER") {
		p.expect("BY")
		level.orderBy = oneOrMore(p.orderKey, p.atOrderKey)
	}
	p.aggregates = nil
	if p.is("LIMIT") || p.is("OFFSET") {
		level.slice = p.slice()
	}
	if p.accept("VALUES") {
		level.values = p.dataBlock()
	}
}

func oneOrMore[T any](read func() T, more func() bool) []T {
	list := []T{read()}
	for more() {
		list = append(list, read())
	}
	return list
}

func (p *parser) groupKey() assignment {
	var key assignment
	switch {
	case p.atVar():
		key.expr = p.variable()
	case p.accept("("):
		key.expr = p.expression()
		if p.accept("AS") {
			p.assignmentTarget(&key)
			return key
		}
		p.expectAs(")", `an operator, AS or ")"`)
	case p.atConstraint():
		key.expr = p.constraint()
	default:
		p.expected(`a variable, "(" or a function call`)
	}
	if v, ok := key.expr.(algebra.Var); ok {
		return assignment{variable: v}
	}
	key.variable = p.hiddenVar()
	return key
}

func (p *parser) atOrderKey() bool {
	return p.atVar() || p.is("ASC") || p.is("DESC") || p.atConstraint()
}

func (p *parser) orderKey() algebra.OrderKey {
	switch {
	case !p.atOrderKey():
		p.expected(`a variable, ASC, DESC, "(" or a function call`)
	case p.atVar():
		return algebra.OrderKey{Expr: p.variable()}
	case p.accept("ASC"):
		return algebra.OrderKey{Expr: p.bracketed()}
	case p.accept("DESC"):
		return algebra.OrderKey{Expr: p.bracketed(), Descending: true}
	}
	return algebra.OrderKey{Expr: p.constraint()}
}

func (p *parser) slice() *algebra.Slice {
	slice := &algebra.Slice{Limit: algebra.NoLimit}
	limitFirst := p.accept("LIMIT")
	if limitFirst {
		slice.Limit = p.count()
	}
	if p.accept("OFFSET") {
		slice.Offset = p.count()
	}
	if !limitFirst && p.accept("LIMIT") {
		slice.Limit = p.count()
	}
	return slice
}

func (p *parser) count() int64 {
	if p.tok.kind != tokenInteger || p.atSignedNumber() {
		p.expected("a whole number without a sign")
	}
	n, err := strconv.ParseInt(p.tok.value, 10, 64)
	if err != nil {
		n = math.MaxInt64
	}
	p.next()
	return n
}

// solutions applies, in the order of section 18.2.4, all that comes before
// projection. It also returns the variables then in scope.
func (p *parser) solutions(pattern algebra.Pattern, level *queryLevel) (algebra.Pattern, *algebra.VarSet) {
	scope := new(algebra.VarSet)
	p.widen(scope, pattern)
	if level.grouped() {
		pattern = p.groupSolutions(pattern, level, scope)
	}
	pattern = filtered(pattern, conjunction(level.having))
	if level.values != nil {
		pattern = join(pattern, level.values)
		p.widen(scope, level.values)
	}
	for _, column := range level.columns {
		if level.grouped() {
			p.checkGrouped(column, scope)
		}
		if column.expr != nil {
			pattern = p.extend(pattern, column, scope)
			p.link()
		}
		scope.Add(column.variable)
	}
	if level.orderBy != nil {
		pattern = &algebra.OrderBy{Input: pattern, Keys: level.orderBy}
	}
	return pattern, scope
}

func (level *queryLevel) sliced(pattern algebra.Pattern) algebra.Pattern {
	if level.slice == nil {
		return pattern
	}
	level.slice.Input = pattern
	return level.slice
}
