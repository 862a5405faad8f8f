// Package wire holds the byte encodings that the store's records share:
// varints, strings, terms, checksums and compression. All of them are part of
// the on-disk format.
package wire

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/lodestone-rdf/lodestone/triples"
)

// ErrCorrupt is wrapped by every error about stored bytes that make no sense.
var ErrCorrupt = errors.New("the store is damaged")

// Corrupt returns an error that wraps ErrCorrupt.
func Corrupt(what string) error { return fmt.Errorf("%w: %s", ErrCorrupt, what) }

// The first byte of an encoded term.
const (
	formNone = iota
	formBlank
	formIRI
	formString
	formTyped
	formTriple
	formTagged // plus the base direction
)

// AppendUint appends a varint.
func AppendUint(buf []byte, n uint64) []byte { return binary.AppendUvarint(buf, n) }

// AppendInt appends a number that is not negative.
func AppendInt(buf []byte, n int) []byte { return AppendUint(buf, uint64(n)) }

// AppendString appends a string after its length.
func AppendString(buf []byte, s string) []byte { return append(AppendInt(buf, len(s)), s...) }

// AppendTerm appends a term, which may be zero. Equal terms give equal bytes.
func AppendTerm(buf []byte, t triples.Term) []byte {
	switch {
	case t.IsIRI():
		return AppendString(append(buf, formIRI), t.Value())
	case t.IsString():
		return AppendString(append(buf, formString), t.Value())
	case t.IsBlank():
		return AppendString(append(buf, formBlank), t.Value())
	case t.Lang() != "":
		return AppendString(AppendString(append(buf, formTagged+byte(t.Direction())), t.Value()), t.Lang())
	case t.IsLiteral():
		return AppendString(AppendString(append(buf, formTyped), t.Value()), t.Datatype().Value())
	case t.IsTriple():
		parts := t.Triple()
		return AppendTerm(AppendTerm(AppendTerm(append(buf, formTriple), parts.S), parts.P), parts.O)
	default:
		return append(buf, formNone)
	}
}

// Decoder reads what the Append functions wrote. After a failure it returns
// zero values; check Finish. The strings that it returns share one allocation.
type Decoder struct {
	rest   string
	failed bool
}

// NewDecoder returns a decoder of a copy of data.
func NewDecoder(data []byte) *Decoder { return &Decoder{rest: string(data)} }

// Fail marks the input as bad.
func (d *Decoder) Fail() { d.rest, d.failed = "", true }

// Finish returns an error naming what was read, unless all of it was read well.
func (d *Decoder) Finish(what string) error {
	if d.failed || d.rest != "" {
		return Corrupt("cannot decode " + what)
	}
	return nil
}

// Uint reads a varint.
func (d *Decoder) Uint() uint64 {
	var n uint64
	for i := 0; i < len(d.rest) && i < binary.MaxVarintLen64; i++ {
		n |= uint64(d.rest[i]&0x7f) << (7 * i)
		if d.rest[i] < 0x80 {
			d.rest = d.rest[i+1:]
			return n
		}
	}
	d.Fail()
	return 0
}

// Int reads a number of at most limit.
func (d *Decoder) Int(limit int) int {
	n := d.Uint()
	if n > uint64(limit) {
		d.Fail()
		return 0
	}
	return int(n)
}

// Len reads the length of a list whose items take a byte or more each.
func (d *Decoder) Len() int { return d.Int(max(len(d.rest)-1, 0)) }

// Text reads a string.
func (d *Decoder) Text() string {
	n := d.Uint()
	if n > uint64(len(d.rest)) {
		d.Fail()
		return ""
	}
	s := d.rest[:n]
	d.rest = d.rest[n:]
	return s
}

// Term reads a term.
func (d *Decoder) Term() triples.Term {
	switch form := d.Int(formTagged + int(triples.RTL)); form {
	case formNone:
		return triples.Term{}
	case formBlank:
		return triples.Blank(d.Text())
	case formIRI:
		return triples.IRI(d.Text())
	case formString:
		return triples.String(d.Text())
	case formTyped:
		return triples.Typed(d.Text(), triples.IRI(d.Text()))
	case formTriple:
		return triples.TripleTerm(triples.Triple{S: d.Term(), P: d.Term(), O: d.Term()})
	default:
		return triples.DirLangString(d.Text(), d.Text(), triples.Direction(form-formTagged))
	}
}

// Remaining returns how many bytes are left.
func (d *Decoder) Remaining() int { return len(d.rest) }
