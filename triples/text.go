package triples

// String returns the term in N-Triples notation, and "" for the zero Term.
func (t Term) String() string { return string(t.AppendTo(nil)) }

// AppendTo appends the term in N-Triples notation. Characters that may not
// stand in an IRI or a string are escaped, so the result is always one token.
func (t Term) AppendTo(b []byte) []byte {
	switch t.kind {
	case KindIRI:
		return appendIRI(b, t.value)
	case KindBlank:
		return append(append(b, "_:"...), t.value...)
	case KindLiteral:
		return t.appendLiteral(b)
	case KindTriple:
		return append(t.Triple().appendTo(append(b, "<<( "...)), " )>>"...)
	default:
		return b
	}
}

// String returns the triple as an N-Triples statement.
func (t Triple) String() string { return t.In(Term{}).String() }

// String returns the quad as an N-Quads statement.
func (q Quad) String() string { return string(q.AppendTo(nil)) }

// AppendTo appends the quad as an N-Quads statement, with no line end.
func (q Quad) AppendTo(b []byte) []byte {
	b = q.Triple().appendTo(b)
	if !q.G.IsZero() {
		b = q.G.AppendTo(append(b, ' '))
	}
	return append(b, " ."...)
}

func (t Triple) appendTo(b []byte) []byte {
	b = append(t.S.AppendTo(b), ' ')
	b = append(t.P.AppendTo(b), ' ')
	return t.O.AppendTo(b)
}

func (t Term) appendLiteral(b []byte) []byte {
	b = appendQuoted(b, t.value)
	switch {
	case t.tagged:
		b = append(append(b, '@'), t.qualifier...)
		if t.direction != NoDirection {
			b = append(append(b, "--"...), t.direction.String()...)
		}
	case t.qualifier != "":
		b = appendIRI(append(b, "^^"...), t.qualifier)
	}
	return b
}

var forbiddenInIRI = func() (table [256]bool) {
	for c := range 0x21 {
		table[c] = true
	}
	for _, c := range []byte("<>\"{}|^`\\") {
		table[c] = true
	}
	return table
}()

func appendIRI(b []byte, iri string) []byte {
	b = append(b, '<')
	start := 0
	for i := range len(iri) {
		if forbiddenInIRI[iri[i]] {
			b = appendCodePoint(append(b, iri[start:i]...), uint16(iri[i]))
			start = i + 1
		}
	}
	return append(append(b, iri[start:]...), '>')
}

var shortEscape = [...]byte{'\b': 'b', '\t': 't', '\n': 'n', '\f': 'f', '\r': 'r', '"': '"', '\\': '\\', 0x7f: 0}

// appendQuoted escapes as canonical N-Triples does.
func appendQuoted(b []byte, s string) []byte {
	b = append(b, '"')
	start := 0
	for i := 0; i < len(s); i++ {
		switch c := s[i]; {
		case c < 0x20 || c == '"' || c == '\\' || c == 0x7f:
			b = append(b, s[start:i]...)
			if short := shortEscape[c]; short != 0 {
				b = append(b, '\\', short)
			} else {
				b = appendCodePoint(b, uint16(c))
			}
			start = i + 1
		case c == 0xef && i+2 < len(s) && s[i+1] == 0xbf && s[i+2]|1 == 0xbf: // U+FFFE, U+FFFF
			b = appendCodePoint(append(b, s[start:i]...), 0xfffe|uint16(s[i+2]&1))
			i += 2
			start = i + 1
		}
	}
	return append(append(b, s[start:]...), '"')
}

func appendCodePoint(b []byte, c uint16) []byte {
	const hex = "0123456789ABCDEF"
	return append(b, '\\', 'u', hex[c>>12], hex[c>>8&15], hex[c>>4&15], hex[c&15])
}
