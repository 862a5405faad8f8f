package results

import (
	"fmt"
	"strconv"

	"github.com/lodestone-rdf/lodestone/triples"
)

var jsonEscapes = func() *escapes {
	replacements := map[byte]string{'"': `\"`, '\\': `\\`, '\n': `\n`, '\r': `\r`, '\t': `\t`}
	for c := range byte(' ') {
		if replacements[c] == "" {
			replacements[c] = fmt.Sprintf(`\u%04x`, c)
		}
	}
	return newEscapes("JSON", true, replacements)
}()

// jsonEncoder writes a row a line.
type jsonEncoder struct {
	keys    []string // each variable, quoted
	anyRows bool
}

func (e *jsonEncoder) head(out *buffer, vars []string) {
	out.add(`{"head":{"vars":[`)
	e.keys = make([]string, len(vars))
	for i, name := range vars {
		if i > 0 {
			out.add(",")
		}
		start := len(out.bytes)
		out.add(`"`)
		out.addEscaped(name, jsonEscapes)
		out.add(`"`)
		e.keys[i] = string(out.bytes[start:])
	}
	out.add(`]},"results":{"bindings":[`)
}

func (e *jsonEncoder) row(out *buffer, row []triples.Term) {
	if e.anyRows {
		out.add(",")
	}
	e.anyRows = true
	out.add("\n{")
	start := len(out.bytes)
	for i, term := range row {
		if term.IsZero() {
			continue
		}
		if len(out.bytes) > start {
			out.add(",")
		}
		out.add(e.keys[i])
		out.add(":")
		addJSONTerm(out, term)
	}
	out.add("}")
}

func addJSONTerm(out *buffer, t triples.Term) {
	switch t.Kind() {
	case triples.KindTriple:
		triple := t.Triple()
		out.add(`{"type":"triple","value":{"subject":`)
		addJSONTerm(out, triple.S)
		out.add(`,"predicate":`)
		addJSONTerm(out, triple.P)
		out.add(`,"object":`)
		addJSONTerm(out, triple.O)
		out.add("}}")
		return
	case triples.KindIRI:
		out.add(`{"type":"uri","value":"`)
	case triples.KindBlank:
		out.add(`{"type":"bnode","value":"`)
	default:
		out.add(`{"type":"literal","value":"`)
	}
	out.addEscaped(t.Value(), jsonEscapes)
	if t.IsLiteral() {
		addJSONMember(out, `","datatype":"`, explicitDatatype(t))
		addJSONMember(out, `","xml:lang":"`, t.Lang())
		addJSONMember(out, `","its:dir":"`, t.Direction().String())
	}
	out.add(`"}`)
}

func addJSONMember(out *buffer, lead, value string) {
	if value != "" {
		out.add(lead)
		out.addEscaped(value, jsonEscapes)
	}
}

func (*jsonEncoder) tail(out *buffer) { out.add("\n]}}\n") }

func (*jsonEncoder) abort(out *buffer, message string) { out.add("\n" + message + "\n") }

func (*jsonEncoder) boolean(out *buffer, answer bool) {
	out.add(`{"head":{},"boolean":` + strconv.FormatBool(answer) + "}\n")
}
