package parser

import "github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"

// aggregation collects the aggregates of one query level.
type aggregation struct {
	list   []algebra.Aggregate
	byText map[string]algebra.Var // an aggregate that is written twice is computed once
}

// aggregate reads the aggregate at start and returns the variable it binds.
func (p *parser) aggregate(start int, read func() algebra.Aggregate) algebra.Var {
	level := p.aggregates
	if level == nil {
		p.fail(start, "an aggregate can stand only in SELECT, HAVING or ORDER BY, and not inside another")
	}
	p.aggregates = nil
	aggregate := read()
	p.aggregates = level
	return p.record(level, p.src[start:p.previousEnd], aggregate)
}

func (p *parser) record(level *aggregation, text string, aggregate algebra.Aggregate) algebra.Var {
	if v, ok := level.byText[text]; ok {
		return v
	}
	if level.byText == nil {
		level.byText = map[string]algebra.Var{}
	}
	aggregate.Var = p.hiddenVar()
	level.byText[text] = aggregate.Var
	level.list = append(level.list, aggregate)
	return aggregate.Var
}

func (p *parser) setFunction(op algebra.AggregateOp) algebra.Aggregate {
	p.next()
	p.expect("(")
	aggregate := algebra.Aggregate{Op: op, Distinct: p.accept("DISTINCT")}
	if op != algebra.AggCount || !p.accept("*") {
		aggregate.Expr = p.expression()
	}
	if op == algebra.AggGroupConcat {
		aggregate.Separator = p.separator()
	}
	p.expect(")")
	return aggregate
}

func (p *parser) separator() string {
	if !p.accept(";") {
		return " "
	}
	p.expect("SEPARATOR")
	p.expect("=")
	if !p.atString() {
		p.expected("a string")
	}
	separator := p.tok.value
	p.next()
	return separator
}

// groupSolutions applies GROUP BY and the aggregates (section 18.2.4.1), and
// narrows scope to what the groups expose.
func (p *parser) groupSolutions(input algebra.Pattern, level *queryLevel, scope *algebra.VarSet) algebra.Pattern {
	var keys algebra.VarSet
	for _, key := range level.groupBy {
		if key.expr != nil {
			input = p.extend(input, key, scope)
			p.link()
		}
		keys.Add(key.variable)
	}
	p.sampleUngrouped(level, scope, &keys)
	*scope = algebra.VarSet{}
	grouped := &algebra.Group{Input: input, Keys: keys.List(), Aggregates: level.aggregates.list}
	p.widen(scope, grouped)
	return grouped
}

// sampleUngrouped turns into a SAMPLE each variable of the pattern that HAVING
// or ORDER BY uses although it is no key.
func (p *parser) sampleUngrouped(level *queryLevel, scope, keys *algebra.VarSet) {
	sample := func(v algebra.Var) algebra.Var {
		if !scope.Has(v) || keys.Has(v) {
			return v
		}
		return p.record(&level.aggregates, string(v), algebra.Aggregate{Op: algebra.AggSample, Expr: v})
	}
	for i := range level.having {
		replaceVars(&level.having[i], sample)
	}
	var selected algebra.VarSet
	for _, column := range level.columns {
		selected.Add(column.variable)
	}
	for i := range level.orderBy {
		replaceVars(&level.orderBy[i].Expr, func(v algebra.Var) algebra.Var {
			if selected.Has(v) {
				return v
			}
			return sample(v)
		})
	}
}

// checkGrouped refuses a column that uses a variable which grouping has hidden.
func (p *parser) checkGrouped(column assignment, scope *algebra.VarSet) {
	check := func(v algebra.Var) algebra.Var {
		if !scope.Has(v) {
			p.fail(column.exprStart, "%s must be in GROUP BY or inside an aggregate, such as SAMPLE(%[1]s)", v)
		}
		return v
	}
	if column.expr == nil {
		check(column.variable)
	} else {
		replaceVars(&column.expr, check)
	}
}

// replaceVars rewrites the variables of an expression, but not inside EXISTS.
func replaceVars(e *algebra.Expr, replace func(algebra.Var) algebra.Var) {
	var args []algebra.Expr
	switch node := (*e).(type) {
	case algebra.Var:
		*e = replace(node)
	case *algebra.Call:
		args = node.Args
	case *algebra.FunctionCall:
		args = node.Args
	}
	for i := range args {
		replaceVars(&args[i], replace)
	}
}
