package decode

import (
	"bytes"
	"strings"
)

// word is a part of a markup declaration: a name, a keyword, a group or a literal.
type word struct {
	text   []byte
	quoted bool
}

func (w word) is(keyword string) bool { return !w.quoted && strings.EqualFold(string(w.text), keyword) }

// splitWords also passes over SGML's "-- comments --", and says if it met one.
func splitWords(text []byte) (words []word, commented bool) {
	for text = trimSpace(text); len(text) > 0; text = trimSpace(text) {
		if inner, rest, ok := cutQuoted(text); ok {
			words, text = append(words, word{inner, true}), rest
			continue
		}
		if rest, ok := bytes.CutPrefix(text, []byte("--")); ok {
			_, text, _ = bytes.Cut(rest, []byte("--"))
			commented = true
			continue
		}
		ends := " \t\r\n\"'("
		if text[0] == '(' {
			ends = ")"
		}
		n := 1 + bytes.IndexAny(text[1:], ends)
		if n == 0 {
			n = len(text)
		} else if text[n] == ')' {
			n++
		}
		words, text = append(words, word{text: text[:n]}), text[n:]
	}
	return words, commented
}

// markupDeclaration consumes "<!KEYWORD ..." up to a ">" or other, and returns its words.
func (d *XML) markupDeclaration(other byte) ([]word, error) {
	end, err := d.tagEnd(other, "the DOCTYPE")
	if err != nil {
		return nil, err
	}
	words, isSGML := splitWords(bytes.Clone(d.rest[2:end]))
	if len(words) < 2 {
		return nil, d.errorf("a declaration in the DOCTYPE is incomplete")
	}
	// XML wants upper-case keywords, and a system identifier after a public one.
	isSGML = isSGML || !bytes.Equal(words[0].text, bytes.ToUpper(words[0].text)) ||
		len(words) > 3 && words[len(words)-2].is("PUBLIC") && !words[0].is("NOTATION") && !words[0].is("ATTLIST")
	if isSGML {
		err = d.tolerate("the DOCTYPE is written in SGML, not XML", "it was read all the same")
	}
	d.advance(end)
	return words, err
}

func (d *XML) doctype() error {
	if _, err := d.markupDeclaration('['); err != nil {
		return err
	}
	if d.at("[") {
		d.advance(1)
		if err := d.internalSubset(); err != nil {
			return err
		}
	}
	if d.skipSpace(); !d.at(">") {
		return d.errorf(`the DOCTYPE lacks its ">"`)
	}
	d.advance(1)
	return nil
}

func (d *XML) internalSubset() error {
	for {
		err := d.skipMisc()
		switch {
		case err != nil:
		case !d.need(1) && len(d.expanding) > 0:
			d.leaveEntity()
		case !d.need(1):
			err = d.cutShort("the DOCTYPE")
		case d.at("]") && len(d.expanding) == 0:
			d.advance(1)
			return nil
		case d.at("%"):
			err = d.parameterReference()
		case d.at("<!["):
			err = d.conditionalSection()
		case d.at("<!"):
			err = d.declare()
		default:
			err = d.errorf("unexpected %.20q in the DOCTYPE", d.rest)
		}
		if err != nil {
			return err
		}
	}
}

func (d *XML) conditionalSection() error {
	if err := d.tolerate("a conditional section stands in the DOCTYPE", "it was skipped"); err != nil {
		return err
	}
	_, err := d.delimited("<![", "]]>", "the DOCTYPE")
	return err
}

// parameterReference passes over what is outside the file, as it does the DTD
// itself: an entity that was declared there is reported where it is used.
func (d *XML) parameterReference() error {
	d.need(maxReference)
	ref := referenceAt(d.rest)
	if ref == nil {
		return d.errorf("unexpected %.20q in the DOCTYPE", d.rest)
	}
	declared := d.entities[string(ref)]
	if d.advance(len(ref)); declared == nil || declared.external {
		return nil
	}
	return d.enterEntity(declared)
}

func (d *XML) declare() error {
	words, err := d.markupDeclaration('>')
	if err != nil {
		return err
	}
	d.advance(1)
	switch {
	case words[0].is("ENTITY"):
		return d.declareEntity(words[1:])
	case words[0].is("ATTLIST"):
		return d.declareDefaults(string(words[1].text), words[2:])
	}
	return nil
}

func (d *XML) declareEntity(words []word) (err error) {
	sign := "&"
	if words[0].is("%") {
		sign, words = "%", words[1:]
	}
	if len(words) < 2 {
		return d.errorf("an entity is declared without a value")
	}
	e := &entity{reference: sign + string(words[0].text) + ";"}
	if e.external = words[1].is("SYSTEM") || words[1].is("PUBLIC"); !e.external {
		e.text, err = d.replacementText(words[len(words)-1].text)
	}
	if d.entities[e.reference] == nil { // the first declaration holds
		d.entities[e.reference] = e
	}
	return err
}

// replacementText resolves character and parameter references, and leaves
// general ones for the time of use (section 4.5).
func (d *XML) replacementText(literal []byte) (out []byte, err error) {
	for len(literal) > 0 && err == nil {
		var ref []byte
		if literal[0] == '%' || bytes.HasPrefix(literal, []byte("&#")) {
			ref = referenceAt(literal)
		}
		switch parameter := d.entities[string(ref)]; {
		case parameter != nil:
			out, err = append(out, parameter.text...), d.spend(len(parameter.text))
		case ref != nil && ref[0] == '&':
			out, err = d.appendCharacter(out, ref)
		default:
			out, ref = append(out, literal[0]), literal[:1]
		}
		literal = literal[len(ref):]
	}
	return out, err
}

// declareDefaults reads the triples "name type default" of an ATTLIST.
func (d *XML) declareDefaults(tag string, words []word) error {
	for len(words) >= 3 {
		name := d.intern(words[0].text)
		words = words[1:]
		for len(words) > 1 && !words[0].quoted && !words[0].is("#IMPLIED") && !words[0].is("#REQUIRED") {
			words = words[1:]
		}
		if words[0].quoted {
			value, err := d.attributeValue(words[0].text)
			if err != nil {
				return err
			}
			d.defaults[tag] = append(d.defaults[tag], Attr{Name{Prefix: name.prefix, Local: name.local}, value})
		}
		words = words[1:]
	}
	return nil
}
