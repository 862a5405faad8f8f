package triples

import (
	"encoding/binary"
	"iter"
)

// Triple is a subject, a predicate and an object.
type Triple struct{ S, P, O Term }

// Quad is a triple in a graph. A zero G is the default graph.
type Quad struct{ S, P, O, G Term }

// In returns the triple as a quad of a graph.
func (t Triple) In(graph Term) Quad { return Quad{t.S, t.P, t.O, graph} }

// Triple returns the quad without its graph.
func (q Quad) Triple() Triple { return Triple{q.S, q.P, q.O} }

// Source is a set of triples that can be searched: a Graph or a store's snapshot.
type Source interface {
	// Match yields each triple that fits, once. A zero Term matches anything.
	Match(s, p, o Term) iter.Seq[Triple]
	// Err returns the first failure that cut a Match short. Check it after reading.
	Err() error
}

// TripleTerm returns the RDF 1.2 term that stands for a triple.
func TripleTerm(t Triple) Term {
	var packed []byte
	for _, part := range [...]Term{t.S, t.P, t.O} {
		var tagged byte
		if part.tagged {
			tagged = 1
		}
		packed = append(packed, byte(part.kind), tagged, byte(part.direction))
		for _, text := range [...]string{part.value, part.qualifier} {
			packed = binary.BigEndian.AppendUint32(packed, uint32(len(text)))
			packed = append(packed, text...)
		}
	}
	return Term{kind: KindTriple, value: string(packed)}
}

// Triple returns the parts of a triple term, and the zero Triple for other kinds.
func (t Term) Triple() Triple {
	if t.kind != KindTriple {
		return Triple{}
	}
	var parts [3]Term
	rest := t.value
	for i := range parts {
		parts[i] = Term{kind: Kind(rest[0]), tagged: rest[1] == 1, direction: Direction(rest[2])}
		parts[i].value, rest = cutSized(rest[3:])
		parts[i].qualifier, rest = cutSized(rest)
	}
	return Triple{parts[0], parts[1], parts[2]}
}

func cutSized(s string) (text, rest string) {
	end := 4 + int(binary.BigEndian.Uint32([]byte(s[:4])))
	return s[4:end], s[end:]
}
