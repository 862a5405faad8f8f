package input

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/lodestone-rdf/lodestone/triples/syntax/decode"
)

const defaultMaxDepth = 1000

// JSONKind says which sort of JSON value a Value is.
type JSONKind uint8

// The kinds of JSON value.
const (
	Null JSONKind = iota
	Bool
	Number
	String
	Array
	Object
)

// Value is a JSON value. Objects keep their order, and repeated keys.
type Value struct {
	Kind    JSONKind
	Key     string // its key, if it is a member of an object
	Line    int
	Members []*Value // of an array or an object

	text string
	read bool
}

// Get returns the value that a series of keys leads to, or nil. Of repeated
// keys the last counts.
func (v *Value) Get(keys ...string) *Value {
	for _, key := range keys {
		if v == nil || v.Kind != Object {
			return nil
		}
		var found *Value
		for _, member := range v.Members {
			if member.Key == key {
				found = member
			}
		}
		v = found
	}
	return v
}

// List returns an array's members, nothing for nil and null, and else v alone.
func (v *Value) List() []*Value {
	switch {
	case v == nil || v.Kind == Null:
		return nil
	case v.Kind == Array:
		return v.Members
	}
	return []*Value{v}
}

// Text returns a string trimmed, or a number or boolean as written, and marks
// it as read. It is "" for other values.
func (v *Value) Text() string {
	if v == nil || v.Kind >= Array {
		return ""
	}
	v.read = true
	return strings.TrimSpace(v.text)
}

// Skip marks the value and all in it as read.
func (v *Value) Skip() {
	if v != nil {
		v.read = true
	}
}

// Unread lists the values that are not blank and were not read, as keys joined
// by dots. Positions in arrays are left out.
func (v *Value) Unread() []string { return v.appendUnread(nil, "") }

func (v *Value) appendUnread(paths []string, path string) []string {
	if v == nil || v.read {
		return paths
	}
	if !isBlank(v.text) {
		return append(paths, path)
	}
	for _, member := range v.Members {
		paths = member.appendUnread(paths, strings.Trim(path+"."+member.Key, "."))
	}
	return paths
}

// ParseJSON reads a document. It allows trailing commas and line ends inside
// strings; values that follow one another, as in JSON Lines, come as one array.
func ParseJSON(r io.Reader, opts Options) (*Value, error) {
	text, err := decode.Text(r, opts)
	if err != nil {
		return nil, err
	}
	p := jsonParser{line: 1, maxDepth: cmp.Or(opts.MaxDepth, defaultMaxDepth), maxText: cmp.Or(opts.MaxText, defaultMaxText)}
	if p.text, err = io.ReadAll(text); err != nil {
		return nil, err
	}
	all := &Value{Kind: Array, Line: 1}
	for len(all.Members) == 0 || p.peek() != 0 {
		v, err := p.value(1)
		if err != nil {
			return nil, err
		}
		all.Members = append(all.Members, v)
	}
	if p.pos < len(p.text) {
		return nil, p.expected("the end of the file")
	}
	if len(all.Members) == 1 {
		return all.Members[0], nil
	}
	return all, nil
}

type jsonParser struct {
	text                 []byte
	pos, line, lineStart int
	maxDepth, maxText    int
}

func (p *jsonParser) fail(message string) error {
	return &decode.Error{Line: p.line, Column: utf8.RuneCount(p.text[p.lineStart:p.pos]) + 1, Message: message}
}

func (p *jsonParser) expected(what string) error {
	if p.pos == len(p.text) {
		return p.fail("expected " + what + ", but the file ends: is it cut short?")
	}
	found, _ := utf8.DecodeRune(p.text[p.pos:])
	return p.fail(fmt.Sprintf("expected %s, found %q", what, found))
}

// advance passes one byte.
func (p *jsonParser) advance() {
	c := p.text[p.pos]
	if p.pos++; c == '\n' || c == '\r' && !bytes.HasPrefix(p.text[p.pos:], []byte{'\n'}) {
		p.line, p.lineStart = p.line+1, p.pos
	}
}

// peek passes white space and returns the next byte, or 0 at the end.
func (p *jsonParser) peek() byte {
	for ; p.pos < len(p.text); p.advance() {
		if c := p.text[p.pos]; c != ' ' && c != '\n' && c != '\t' && c != '\r' && c != 0x1a {
			return c
		}
	}
	return 0
}

func (p *jsonParser) accept(c byte) bool {
	if p.peek() != c {
		return false
	}
	p.pos++
	return true
}

var jsonWord = regexp.MustCompile(`^(?:null|true|false|-?[0-9]+(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?)\b`)

func (p *jsonParser) value(depth int) (v *Value, err error) {
	first := p.peek()
	v = &Value{Line: p.line}
	switch {
	case depth > p.maxDepth:
		return nil, p.fail(fmt.Sprintf("values nest deeper than the limit of %d (MaxDepth)", p.maxDepth))
	case p.accept('{'):
		v.Kind = Object
		return v, p.members(v, '}', depth)
	case p.accept('['):
		v.Kind = Array
		return v, p.members(v, ']', depth)
	case first == '"':
		v.Kind = String
		v.text, err = p.quoted()
		return v, err
	}
	word := jsonWord.Find(p.text[p.pos:])
	switch p.pos += len(word); {
	case word == nil:
		return nil, p.expected("a JSON value")
	case first == 't' || first == 'f':
		v.Kind, v.text = Bool, string(word)
	case first != 'n':
		v.Kind, v.text = Number, string(word)
	}
	return v, nil
}

func (p *jsonParser) members(parent *Value, closing byte, depth int) (err error) {
	for !p.accept(closing) {
		var key string
		if parent.Kind == Object {
			if key, err = p.key(); err != nil {
				return err
			}
		}
		member, err := p.value(depth + 1)
		if err != nil {
			return err
		}
		member.Key, parent.Members = key, append(parent.Members, member)
		if !p.accept(',') && p.peek() != closing {
			return p.expected(fmt.Sprintf("',' or '%c'", closing))
		}
	}
	return nil
}

func (p *jsonParser) key() (string, error) {
	if p.peek() != '"' {
		return "", p.expected("a key in double quotation marks")
	}
	key, err := p.quoted()
	if err == nil && !p.accept(':') {
		err = p.expected("':'")
	}
	return key, err
}

var rawBreaks = strings.NewReplacer("\r\n", `\n`, "\r", `\n`, "\n", `\n`, "\t", `\t`)

func (p *jsonParser) quoted() (text string, err error) {
	start, plain := *p, true
	for p.pos++; p.pos < len(p.text) && p.text[p.pos] != '"'; p.advance() {
		c := p.text[p.pos]
		if plain = plain && c >= ' ' && c != '\\'; c == '\\' && p.pos+1 < len(p.text) {
			p.pos++
		}
	}
	switch {
	case p.pos == len(p.text):
		return "", start.fail("a string is not closed: is the file cut short?")
	case p.pos-start.pos > p.maxText:
		return "", start.fail(fmt.Sprintf("a string is longer than the limit of %d bytes (MaxText)", p.maxText))
	}
	if p.pos++; plain {
		return string(p.text[start.pos+1 : p.pos-1]), nil
	}
	if err := json.Unmarshal([]byte(rawBreaks.Replace(string(p.text[start.pos:p.pos]))), &text); err != nil {
		return "", start.fail(err.Error())
	}
	return text, nil
}
