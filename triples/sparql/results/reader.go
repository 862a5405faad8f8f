package results

import (
	"errors"
	"fmt"
	"io"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// maxTermDepth bounds the nesting of triple terms, each level of which copies
// all those inside it.
const maxTermDepth = 100

var errTermTooDeep = fmt.Errorf("triple terms are nested deeper than %d levels", maxTermDepth)

// binding is one variable's value in a row.
type binding struct {
	name string
	term triples.Term
}

// header is what a document says before its rows.
type header struct {
	vars      []string
	isBoolean bool
	answer    bool
}

type decoder interface {
	// start reads up to the first row. It reads the whole of a boolean result.
	start() (header, error)
	// next appends the bindings of a row. It gives io.EOF only after a whole document.
	next(row []binding) ([]binding, error)
	// locate adds the place in the document to an error.
	locate(err error) error
}

// Reader reads one document of results. Blank nodes keep the document's labels.
// It does not limit the size of its input.
type Reader struct {
	decoder  decoder
	header   header
	columns  map[string]int
	bindings []binding
	err      error
}

// NewReader reads the head of a document in JSON or XML. JSON that puts its head
// after its rows is read whole.
func (f Format) NewReader(r io.Reader) (*Reader, error) {
	reader := &Reader{columns: map[string]int{}}
	switch f.Name {
	case "json":
		reader.decoder = newJSONDecoder(r)
	case "xml":
		reader.decoder = newXMLDecoder(r)
	default:
		return nil, fmt.Errorf("results can be read as json or xml, not as %q", f.Name)
	}
	head, err := reader.decoder.start()
	if err != nil {
		return nil, reader.decoder.locate(err)
	}
	reader.header = header{isBoolean: head.isBoolean, answer: head.answer}
	for _, name := range head.vars {
		if _, repeated := reader.columns[name]; !repeated {
			reader.columns[name] = len(reader.columns)
			reader.header.vars = append(reader.header.vars, name)
		}
	}
	if head.isBoolean {
		reader.err = io.EOF
	}
	return reader, nil
}

// Vars returns the names of the variables, each once and without "?".
func (r *Reader) Vars() []string { return r.header.vars }

// Boolean returns the answer of an ASK, and whether the document is one.
func (r *Reader) Boolean() (answer, ok bool) { return r.header.answer, r.header.isBoolean }

// Read returns a new row with a term for each of Vars, or io.EOF once the
// document has ended properly. After any error it keeps returning that error.
func (r *Reader) Read() ([]triples.Term, error) {
	if r.err != nil {
		return nil, r.err
	}
	row, err := r.read()
	if r.err = err; err != nil && !errors.Is(err, io.EOF) {
		r.err = r.decoder.locate(err)
	}
	return row, r.err
}

func (r *Reader) read() (row []triples.Term, err error) {
	if r.bindings, err = r.decoder.next(r.bindings[:0]); err != nil {
		return nil, err
	}
	row = make([]triples.Term, len(r.columns))
	for _, b := range r.bindings {
		column, ok := r.columns[b.name]
		switch {
		case !ok:
			return nil, fmt.Errorf("the variable %.60q is not in the head", b.name)
		case !row[column].IsZero():
			return nil, fmt.Errorf("the variable %.60q is bound twice in a row", b.name)
		}
		row[column] = b.term
	}
	return row, nil
}

// termParts is a term as both formats spell it.
type termParts struct {
	kind, value               string
	datatype, lang, direction string
	triple                    triples.Triple
}

// position returns the part of the triple that both formats call by a name, or nil.
func (p *termParts) position(name string) *triples.Term {
	switch name {
	case "subject":
		return &p.triple.S
	case "predicate":
		return &p.triple.P
	case "object":
		return &p.triple.O
	default:
		return nil
	}
}

func (p *termParts) term() (triples.Term, error) {
	switch p.kind {
	case "uri":
		return triples.IRI(p.value), nil
	case "bnode":
		return triples.Blank(p.value), nil
	case "literal", "typed-literal": // the second is from before the standard, and still sent
		return p.literal()
	case "triple":
		if t := p.triple; !t.S.IsIRI() && !t.S.IsBlank() || !t.P.IsIRI() || t.O.IsZero() {
			return triples.Term{}, errors.New("a triple term needs an IRI or a blank node, an IRI and an object")
		}
		return triples.TripleTerm(p.triple), nil
	default:
		return triples.Term{}, fmt.Errorf("expected uri, bnode, literal or triple as the type of a term, found %.60q", p.kind)
	}
}

func (p *termParts) literal() (triples.Term, error) {
	datatype := triples.IRI(p.datatype)
	switch {
	case p.lang != "":
		for _, direction := range [...]triples.Direction{triples.NoDirection, triples.LTR, triples.RTL} {
			if p.direction == direction.String() {
				return triples.DirLangString(p.value, p.lang, direction), nil
			}
		}
		return triples.Term{}, fmt.Errorf("expected ltr or rtl as a base direction, found %.60q", p.direction)
	case p.direction != "" || datatype == vocab.RDFLangString || datatype == vocab.RDFDirLangString:
		return triples.Term{}, fmt.Errorf("the literal %.60q lacks its language tag", p.value)
	case p.datatype == "":
		return triples.String(p.value), nil
	default:
		return triples.Typed(p.value, datatype), nil
	}
}
