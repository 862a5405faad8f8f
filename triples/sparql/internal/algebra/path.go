package algebra

import "github.com/lodestone-rdf/lodestone/triples"

// PathOp is an operator of property paths.
type PathOp uint8

// The path operators.
const (
	PathLink        PathOp = iota // the one predicate in IRIs
	PathNegated                   // any predicate not in IRIs, forwards; !^p is the inverse of !p
	PathInverse                   // one operand
	PathSequence                  // two or more operands
	PathAlternative               // two or more operands
	PathZeroOrMore                // one operand
	PathOneOrMore                 // one operand
	PathZeroOrOne                 // one operand
)

// Path is a property path.
type Path struct {
	Op   PathOp
	IRIs []triples.Term
	Args []Path
}
