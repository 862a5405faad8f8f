package syntax

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
)

// JSON values are held as json-gold wants them: any, in these containers.
type (
	jsonObject = map[string]any
	jsonArray  = []any
)

// jsonParser builds the value of a text that encoding/json has found valid.
// That package would build it too, but with no limits, and would drop repeated
// keys, lone surrogates and the last digits of large integers without a word.
type jsonParser struct {
	input
	opts *ReadOptions
	err  error
}

func parseJSON(text string, opts *ReadOptions) (any, error) {
	p := jsonParser{input: input{text: text, start: place{line: 1, column: 1}}, opts: opts}
	if raw := []byte(text); !json.Valid(raw) {
		err := json.Unmarshal(raw, new(json.RawMessage))
		fault, ok := errors.AsType[*json.SyntaxError](err)
		if !ok {
			return nil, err
		}
		message := "invalid JSON: " + fault.Error()
		if strings.Contains(message, "max depth") {
			message = opts.tooDeep()
		}
		return nil, p.errorAt(max(int(fault.Offset)-1, 0), message)
	}
	value := p.value(0)
	return value, p.err
}

func (p *jsonParser) fail(pos int, message string) {
	if p.err == nil {
		p.err = p.errorAt(pos, message)
	}
}

// peek returns the first byte of the next value or closing bracket.
func (p *jsonParser) peek() byte {
	for c := p.text[p.pos]; c <= ' ' || c == ',' || c == ':'; c = p.text[p.pos] {
		p.pos++
	}
	return p.text[p.pos]
}

func (p *jsonParser) value(depth int) any {
	c := p.peek()
	if (c == '{' || c == '[') && depth >= p.opts.MaxDepth {
		p.fail(p.pos, p.opts.tooDeep())
		return nil
	}
	switch c {
	case '{':
		return p.object(depth)
	case '[':
		array := jsonArray{}
		for p.pos++; p.err == nil && p.peek() != ']'; {
			array = append(array, p.value(depth+1))
		}
		p.pos++
		return array
	case '"':
		return p.string()
	default:
		return p.scalar()
	}
}

func (p *jsonParser) object(depth int) jsonObject {
	object := jsonObject{}
	for p.pos++; p.err == nil && p.peek() != '}'; {
		start := p.pos
		key := p.string()
		if _, repeated := object[key]; repeated {
			p.fail(start, fmt.Sprintf("the key %.60q is repeated; put its values in one array", key))
		}
		object[key] = p.value(depth + 1)
		if key == "@context" {
			if err := checkContext(object[key]); err != nil {
				p.fail(start, err.Error())
			}
		}
	}
	p.pos++
	return object
}

func (p *jsonParser) string() string {
	start, escaped := p.pos, false
	for p.pos++; p.text[p.pos] != '"'; p.pos++ {
		if p.text[p.pos] == '\\' {
			escaped = true
			p.pos++
		}
	}
	p.pos++
	written := p.text[start:p.pos]
	text := written[1 : len(written)-1]
	if escaped {
		err := json.Unmarshal([]byte(written), &text)
		if err != nil || strings.Count(text, "\uFFFD") > replacementsIn(written) {
			p.fail(start, "this string has half of a surrogate pair, which is not a Unicode character")
		}
	}
	if len(text) > p.opts.MaxLiteralBytes {
		p.fail(start, p.opts.tooLong())
	}
	return text
}

func replacementsIn(written string) int {
	return strings.Count(written, "\uFFFD") + strings.Count(strings.ToLower(written), `\ufffd`)
}

func (p *jsonParser) scalar() any {
	start := p.pos
	for p.pos < len(p.text) && !strings.ContainsRune(" \t\r\n,]}", rune(p.text[p.pos])) {
		p.pos++
	}
	switch text := p.text[start:p.pos]; text {
	case "null":
		return nil
	case "true", "false":
		return text == "true"
	default:
		number, err := strconv.ParseFloat(text, 64)
		if err != nil {
			p.fail(start, "this number is too large; write it as a string with a @type")
		}
		if size := math.Abs(number); size >= 1<<53 && size < 1e21 && !strings.ContainsAny(text, ".eE") {
			return json.Number(text)
		}
		return number
	}
}

// appendCanonicalJSON writes a value by RFC 8785, as rdf:JSON literals are.
func appendCanonicalJSON(b []byte, value any) []byte {
	switch v := value.(type) {
	case jsonObject:
		byUTF16 := func(x, y string) int { return slices.Compare(utf16.Encode([]rune(x)), utf16.Encode([]rune(y))) }
		b = append(b, '{')
		for i, key := range slices.SortedFunc(maps.Keys(v), byUTF16) {
			if i > 0 {
				b = append(b, ',')
			}
			b = appendCanonicalJSON(append(appendJSONString(b, key), ':'), v[key])
		}
		return append(b, '}')
	case jsonArray:
		b = append(b, '[')
		for i, item := range v {
			if i > 0 {
				b = append(b, ',')
			}
			b = appendCanonicalJSON(b, item)
		}
		return append(b, ']')
	case string:
		return appendJSONString(b, v)
	case float64:
		if v == 0 { // also -0
			return append(b, '0')
		}
	}
	scalar, _ := json.Marshal(value) // a finite number, a boolean or null
	return append(b, scalar...)
}

func appendJSONString(b []byte, s string) []byte {
	b = append(b, '"')
	for i := range len(s) {
		if c := s[i]; c >= ' ' && c != '"' && c != '\\' {
			b = append(b, c)
		} else if n := strings.IndexByte("\b\t\n\f\r\"\\", c); n >= 0 {
			b = append(b, '\\', `btnfr"\`[n])
		} else {
			b = fmt.Appendf(b, `\u%04x`, c)
		}
	}
	return append(b, '"')
}
