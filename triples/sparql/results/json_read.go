package results

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/lodestone-rdf/lodestone/triples"
)

type jsonDecoder struct {
	json     *json.Decoder
	header   header
	seenHead bool
	seenBody bool
	inRows   bool        // the decoder stands inside "bindings"
	early    [][]binding // rows that came before the head
}

func newJSONDecoder(r io.Reader) *jsonDecoder {
	const byteOrderMark = "\uFEFF"
	buffered := bufio.NewReader(r)
	if start, _ := buffered.Peek(len(byteOrderMark)); string(start) == byteOrderMark {
		_, _ = buffered.Discard(len(start)) // cannot fail after Peek
	}
	return &jsonDecoder{json: json.NewDecoder(buffered)}
}

func (d *jsonDecoder) locate(err error) error {
	return fmt.Errorf("SPARQL results in JSON, byte %d: %w", d.json.InputOffset(), err)
}

func (d *jsonDecoder) start() (header, error) {
	err := d.expect('{')
	if err == nil {
		err = d.topMembers()
	}
	return d.header, err
}

// topMembers reads on until rows can stream or the document has ended.
func (d *jsonDecoder) topMembers() error {
	if err := d.members(d.topMember); err != nil || d.inRows {
		return err
	}
	if !d.seenHead || !d.seenBody {
		return errors.New(`expected "head", and "results" or "boolean"`)
	}
	if _, err := d.json.Token(); !errors.Is(err, io.EOF) {
		return errors.Join(errors.New("expected the end of the document"), err)
	}
	return nil
}

func (d *jsonDecoder) topMember(key string) error {
	switch {
	case key == "head" && d.seenHead, (key == "results" || key == "boolean") && d.seenBody:
		return fmt.Errorf("%q is one member too many", key)
	case key == "head":
		var head struct{ Vars []string }
		err := d.decode(&head)
		d.seenHead, d.header.vars = true, head.Vars
		return err
	case key == "boolean":
		token, err := d.token()
		d.seenBody = true
		if d.header.answer, d.header.isBoolean = token.(bool); err == nil && !d.header.isBoolean {
			return fmt.Errorf("expected true or false, found %.60q", fmt.Sprint(token))
		}
		return err
	case key == "results":
		return d.object(d.resultsMember)
	default:
		return d.skip()
	}
}

func (d *jsonDecoder) resultsMember(key string) error {
	if key != "bindings" {
		return d.skip()
	}
	if d.seenBody {
		return fmt.Errorf("%q is one member too many", key)
	}
	d.seenBody, d.inRows = true, d.seenHead
	if err := d.expect('['); err != nil || d.inRows {
		return err
	}
	for d.json.More() {
		row, err := d.row(nil)
		if err != nil {
			return err
		}
		d.early = append(d.early, row)
	}
	return d.expect(']')
}

func (d *jsonDecoder) next(row []binding) ([]binding, error) {
	switch {
	case len(d.early) > 0:
		row, d.early = d.early[0], d.early[1:]
		return row, nil
	case !d.inRows:
		return nil, io.EOF
	case d.json.More():
		return d.row(row)
	}
	d.inRows = false
	if err := d.expect(']'); err != nil {
		return nil, err
	}
	if err := d.members(d.resultsMember); err != nil {
		return nil, err
	}
	if err := d.topMembers(); err != nil {
		return nil, err
	}
	return nil, io.EOF
}

func (d *jsonDecoder) row(row []binding) ([]binding, error) {
	if err := d.expect('{'); err != nil {
		return nil, err
	}
	err := d.allMembers(func(name string) error {
		term, err := d.term(0)
		row = append(row, binding{name, term})
		return err
	})
	return row, err
}

func (d *jsonDecoder) term(depth int) (triples.Term, error) {
	if depth > maxTermDepth {
		return triples.Term{}, errTermTooDeep
	}
	if err := d.expect('{'); err != nil {
		return triples.Term{}, err
	}
	var parts termParts
	hasText := false
	err := d.allMembers(func(key string) (err error) {
		switch key {
		case "type":
			return d.decode(&parts.kind)
		case "datatype":
			return d.decode(&parts.datatype)
		case "xml:lang":
			return d.decode(&parts.lang)
		case "its:dir":
			return d.decode(&parts.direction)
		case "value":
			hasText, err = d.value(&parts, depth)
			return err
		default:
			return d.skip()
		}
	})
	if err != nil {
		return triples.Term{}, err
	}
	if !hasText && parts.kind != "triple" {
		return triples.Term{}, errors.New(`a term needs a string as its "value"`)
	}
	return parts.term()
}

// value reads a term's text, or the parts of a triple term.
func (d *jsonDecoder) value(parts *termParts, depth int) (isText bool, err error) {
	token, err := d.token()
	if err != nil {
		return false, err
	}
	if parts.value, isText = token.(string); isText {
		return true, nil
	}
	if token != json.Delim('{') {
		return false, fmt.Errorf(`expected a string or a triple as "value", found %v`, token)
	}
	return false, d.allMembers(func(key string) (err error) {
		part := parts.position(key)
		if part == nil {
			return d.skip()
		}
		*part, err = d.term(depth + 1)
		return err
	})
}

func (d *jsonDecoder) object(member func(key string) error) error {
	if err := d.expect('{'); err != nil {
		return err
	}
	return d.members(member)
}

// members is allMembers, but pauses once the rows can stream.
func (d *jsonDecoder) members(member func(key string) error) error {
	return d.membersUntil(func() bool { return d.inRows }, member)
}

// allMembers reads the rest of an object. The callback reads each value.
func (d *jsonDecoder) allMembers(member func(key string) error) error {
	return d.membersUntil(func() bool { return false }, member)
}

func (d *jsonDecoder) membersUntil(pause func() bool, member func(key string) error) error {
	for !pause() {
		token, err := d.token()
		key, isKey := token.(string)
		if err != nil || !isKey { // the decoder allows only a key or "}" here
			return err
		}
		if err := member(key); err != nil {
			return err
		}
	}
	return nil
}

func (d *jsonDecoder) expect(delimiter json.Delim) error {
	token, err := d.token()
	if err == nil && token != delimiter {
		return fmt.Errorf("expected %q, found %.60q", delimiter, fmt.Sprint(token))
	}
	return err
}

func (d *jsonDecoder) token() (json.Token, error) {
	token, err := d.json.Token()
	return token, unexpectedEOF(err)
}

func (d *jsonDecoder) decode(into any) error { return unexpectedEOF(d.json.Decode(into)) }

func (d *jsonDecoder) skip() error { return d.decode(new(json.RawMessage)) }

// unexpectedEOF keeps the end of the input from passing for the end of the rows.
func unexpectedEOF(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}
