package algebra

import "slices"

// InScope returns the variables that a solution of p may bind (section 18.2.1),
// hidden ones included, each once, in the order they first appear.
func InScope(p Pattern) []Var {
	var set VarSet
	VisitInScope(p, set.Add)
	return set.List()
}

// VisitInScope calls visit for each variable in scope in p, perhaps repeatedly.
func VisitInScope(p Pattern, visit func(Var)) {
	switch p := p.(type) {
	case *BGP:
		for i := range p.Triples {
			p.Triples[i].VisitVars(visit)
		}
	case *PathPattern:
		p.S.VisitVars(visit)
		p.O.VisitVars(visit)
	case *Graph:
		p.Name.VisitVars(visit)
		VisitInScope(p.Input, visit)
	case *Extend:
		VisitInScope(p.Input, visit)
		visit(p.Var)
	case *Minus:
		VisitInScope(p.Left, visit)
	case *Values:
		visitAll(p.Vars, visit)
	case *Project:
		visitAll(p.Vars, visit)
	case *Group:
		visitAll(p.Keys, visit)
		for _, aggregate := range p.Aggregates {
			visit(aggregate.Var)
		}
	default:
		for _, input := range Inputs(p) {
			VisitInScope(input, visit)
		}
	}
}

func visitAll(vars []Var, visit func(Var)) {
	for _, v := range vars {
		visit(v)
	}
}

// Inputs returns the patterns directly below p, but not those in its expressions.
func Inputs(p Pattern) []Pattern {
	switch p := p.(type) {
	case *Join:
		return p.Inputs
	case *Union:
		return p.Inputs
	case *LeftJoin:
		return []Pattern{p.Left, p.Right}
	case *Minus:
		return []Pattern{p.Left, p.Right}
	case *Filter:
		return []Pattern{p.Input}
	case *Graph:
		return []Pattern{p.Input}
	case *Extend:
		return []Pattern{p.Input}
	case *Service:
		return []Pattern{p.Input}
	case *Group:
		return []Pattern{p.Input}
	case *OrderBy:
		return []Pattern{p.Input}
	case *Project:
		return []Pattern{p.Input}
	case *Distinct:
		return []Pattern{p.Input}
	case *Reduced:
		return []Pattern{p.Input}
	case *Slice:
		return []Pattern{p.Input}
	default:
		return nil
	}
}

// VisitVars calls visit for each variable in the node, however deep.
func (n Node) VisitVars(visit func(Var)) {
	switch {
	case n.IsVar():
		visit(n.Var)
	case n.Triple != nil:
		n.Triple.VisitVars(visit)
	}
}

// VisitVars calls visit for each variable in the pattern, however deep.
func (t *TriplePattern) VisitVars(visit func(Var)) {
	t.S.VisitVars(visit)
	t.P.VisitVars(visit)
	t.O.VisitVars(visit)
}

// VarSet is a set of variables in the order they were added. The zero VarSet
// is empty and ready.
type VarSet struct {
	list  []Var
	index map[Var]struct{} // nil while searching the list is quicker
}

const smallVarSet = 16

// Has reports whether v is in the set.
func (s *VarSet) Has(v Var) bool {
	if s.index == nil {
		return slices.Contains(s.list, v)
	}
	_, ok := s.index[v]
	return ok
}

// Add puts v in the set.
func (s *VarSet) Add(v Var) {
	if s.Has(v) {
		return
	}
	s.list = append(s.list, v)
	switch {
	case s.index != nil:
		s.index[v] = struct{}{}
	case len(s.list) > smallVarSet:
		s.index = make(map[Var]struct{})
		for _, member := range s.list {
			s.index[member] = struct{}{}
		}
	}
}

// List returns the members.
func (s *VarSet) List() []Var { return s.list }
