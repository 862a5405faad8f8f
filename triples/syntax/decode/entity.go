package decode

import (
	"bytes"
	"fmt"
	"html"
	"strconv"
	"strings"
	"unicode/utf8"
)

const (
	maxReference     = 256 // bytes; anything longer is a bare ampersand
	maxEntityNesting = 64
	expansionRatio   = 10
	referenceCost    = 16 // so that empty entities are not free
	tagCost          = 64 // an element takes far more memory than its tag
)

type entity struct {
	reference string
	text      []byte
	external  bool
	inUse     bool
}

// expansion is an entity being read, and what to go back to.
type expansion struct {
	entity *entity
	resume []byte
	depth  int // of elements
}

func (d *XML) spend(n int) error {
	d.expanded += int64(n) + referenceCost
	if d.expanded > int64(d.opts.MaxExpansion)+expansionRatio*d.read {
		return d.errorf("entities expand to more than the limit of %d bytes (MaxExpansion)", d.opts.MaxExpansion)
	}
	return nil
}

func (d *XML) enterEntity(e *entity) error {
	switch {
	case e.inUse:
		return d.errorf("the entity %s refers to itself", e.reference)
	case len(d.expanding) >= maxEntityNesting:
		return d.errorf("entities nest deeper than the limit of %d", maxEntityNesting)
	}
	e.inUse = true
	d.expanding = append(d.expanding, expansion{e, d.rest, len(d.open)})
	d.rest = e.text
	return d.spend(len(e.text) + tagCost*bytes.Count(e.text, []byte{'<'}))
}

func (d *XML) leaveEntity() {
	last := d.expanding[len(d.expanding)-1]
	d.expanding, d.rest = d.expanding[:len(d.expanding)-1], last.resume
	last.entity.inUse = false
}

// referenceAt returns the reference that text starts with, such as "&amp;", or nil.
func referenceAt(text []byte) []byte {
	text = text[:min(len(text), maxReference)]
	n := 1 + nameLength(text[1:])
	if bytes.HasPrefix(text, []byte("&#")) {
		n = len(text) - len(bytes.TrimLeft(text[2:], "x0123456789abcdefABCDEF"))
	}
	if n == 1 || n == len(text) || text[n] != ';' {
		return nil
	}
	return text[:n+1]
}

// reference reads the reference that text starts with. It appends what that
// stands for to out, unless it is a declared entity, which the caller expands.
func (d *XML) reference(out, text []byte) (_ []byte, length int, declared *entity, err error) {
	ref := referenceAt(text)
	if ref == nil {
		return append(out, '&'), 1, nil, d.tolerate(`"&" should be written &amp;`, "it was kept as text")
	}
	if ref[1] == '#' {
		out, err = d.appendCharacter(out, ref)
		return out, len(ref), nil, err
	}
	switch string(ref) {
	case "&amp;", "&lt;", "&gt;", "&quot;", "&apos;":
		return append(out, html.UnescapeString(string(ref))...), len(ref), nil, nil
	}
	if declared = d.entities[string(ref)]; declared == nil {
		out, err = d.appendUndeclared(out, string(ref))
	} else if declared.external {
		declared, err = nil, d.tolerate(fmt.Sprintf("the entity %s is in another file, which is never loaded", ref), "it was left out")
	}
	return out, len(ref), declared, err
}

func (d *XML) appendCharacter(out, ref []byte) ([]byte, error) {
	digits, base := string(ref[2:len(ref)-1]), 10
	if hex, ok := strings.CutPrefix(digits, "x"); ok {
		digits, base = hex, 16
	}
	code, err := strconv.ParseInt(digits, base, 32)
	switch r := rune(code); {
	case err == nil && isChar(r):
		return utf8.AppendRune(out, r), nil
	case err == nil && (r < ' ' || r == 0xfffe || r == 0xffff):
		return append(out, standIn(r)...), d.tolerate(forbidden(r), "it was left out")
	default:
		return append(out, ref...), d.tolerate(fmt.Sprintf("%s is no character", ref), "it was kept as text")
	}
}

// appendUndeclared knows HTML's entities, which include the ISO sets that DTDs declare.
func (d *XML) appendUndeclared(out []byte, ref string) ([]byte, error) {
	fault := fmt.Sprintf("the entity %s is not declared in this file", ref)
	// HTML also matches the mere start of a name, and then leaves the ";".
	if text := html.UnescapeString(ref); text == ";" || !strings.HasSuffix(text, ";") {
		return append(out, text...), d.tolerate(fault, fmt.Sprintf("it was read as %q", text))
	}
	return append(out, ref...), d.tolerate(fault, "it was kept as text")
}

func (d *XML) textReference() error {
	d.need(maxReference)
	text, n, declared, err := d.reference(d.text, d.rest)
	if d.text = text; err != nil {
		return err
	}
	if d.advance(n); declared != nil {
		return d.enterEntity(declared)
	}
	return nil
}

// attributeValue normalises a value as section 3.3.3 does for CDATA.
func (d *XML) attributeValue(raw []byte) (_ string, err error) {
	d.text, err = d.appendValue(d.text[:0], raw)
	return string(d.text), err
}

func (d *XML) appendValue(out, raw []byte) (_ []byte, err error) {
	for i := 0; i < len(raw) && err == nil; i++ {
		switch c := raw[i]; c {
		case '\n', '\t', '\r':
			out = append(out, ' ')
		case '<':
			out, err = append(out, c), d.tolerate(`"<" in an attribute should be written &lt;`, "it was kept as text")
		case '&':
			var n int
			var declared *entity
			if out, n, declared, err = d.reference(out, raw[i:]); declared != nil {
				out, err = d.appendEntityValue(out, declared)
			}
			i += n - 1
		default:
			out = append(out, c)
		}
	}
	if err == nil && len(out) > d.opts.MaxText {
		err = d.tooLong()
	}
	return out, err
}

func (d *XML) appendEntityValue(out []byte, e *entity) ([]byte, error) {
	if err := d.enterEntity(e); err != nil {
		return out, err
	}
	defer d.leaveEntity()
	return d.appendValue(out, e.text)
}
