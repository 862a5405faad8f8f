package function

import (
	"crypto/rand"
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"

	"github.com/zeebo/xxh3"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/iri"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/value"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// maxTripleDepth bounds the nesting of computed triple terms.
const maxTripleDepth = 64

func isKind(kind value.Kind) Func {
	return func(_ *Env, args []value.Value) value.Value { return value.Bool(args[0].Kind() == kind) }
}

func hasDirection(v value.Value) bool { return v.Term().Direction() != triples.NoDirection }

func sameTerm(_ *Env, args []value.Value) value.Value {
	return value.Bool(args[0].Term() == args[1].Term())
}

func str(_ *Env, args []value.Value) value.Value {
	if !args[0].IsLiteral() && args[0].Kind() != value.KindIRI {
		return value.Value{}
	}
	return value.String(args[0].Text())
}

func ofLiteral(part func(triples.Term) triples.Term) Func {
	return func(_ *Env, args []value.Value) value.Value {
		if !args[0].IsLiteral() {
			return value.Value{}
		}
		return value.Of(part(args[0].Term()))
	}
}

func ofTriple(part func(triples.Triple) triples.Term) Func {
	return func(_ *Env, args []value.Value) value.Value { return value.Of(part(args[0].Term().Triple())) }
}

// ValidTriple reports whether RDF allows each term of t in its place.
func ValidTriple(t triples.Triple) bool {
	return (t.S.IsIRI() || t.S.IsBlank()) && t.P.IsIRI() && !t.O.IsZero()
}

func triple(env *Env, args []value.Value) value.Value {
	t := triples.Triple{S: args[0].Term(), P: args[1].Term(), O: args[2].Term()}
	if !ValidTriple(t) {
		return value.Value{}
	}
	depth := 0
	for inner := t.O; inner.IsTriple(); inner = inner.Triple().O {
		if depth++; depth >= maxTripleDepth {
			return env.fail(fmt.Errorf("%w: TRIPLE nests triple terms more than %d deep", ErrInvalid, maxTripleDepth))
		}
	}
	return value.Of(triples.TripleTerm(t))
}

func toIRI(base string) Func {
	return func(_ *Env, args []value.Value) value.Value {
		if args[0].Kind() == value.KindIRI {
			return args[0]
		}
		if args[0].Kind() != value.KindString {
			return value.Value{}
		}
		resolved, err := iri.Resolve(base, args[0].Text())
		if err != nil || iri.Check(resolved) != nil {
			return value.Value{}
		}
		return value.Of(triples.IRI(resolved))
	}
}

func strDT(_ *Env, args []value.Value) value.Value {
	datatype := args[1].Term()
	if args[0].Kind() != value.KindString || !datatype.IsIRI() ||
		datatype == vocab.RDFLangString || datatype == vocab.RDFDirLangString {
		return value.Value{}
	}
	return value.Of(triples.Typed(args[0].Text(), datatype))
}

// strLang is STRLANG and STRLANGDIR.
func strLang(_ *Env, args []value.Value) value.Value {
	if !allStrings(args) || !isLanguageTag(args[1].Text()) {
		return value.Value{}
	}
	direction := triples.NoDirection
	if len(args) == 3 {
		switch args[2].Text() {
		case "ltr":
			direction = triples.LTR
		case "rtl":
			direction = triples.RTL
		default:
			return value.Value{}
		}
	}
	return value.Of(triples.DirLangString(args[0].Text(), args[1].Text(), direction))
}

func isLanguageTag(tag string) bool {
	const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	allowed := letters
	for part := range strings.SplitSeq(tag, "-") {
		if part == "" || len(part) > 8 || strings.Trim(part, allowed) != "" {
			return false
		}
		allowed = letters + "0123456789"
	}
	return true
}

// NewBlank returns a blank node that no other request, past or future, makes.
func (env *Env) NewBlank() triples.Term {
	env.blanks++
	return triples.Blank(env.prefix() + "n" + strconv.FormatUint(env.blanks, 36))
}

// ScopedBlank returns a blank node that is as fresh as NewBlank's, but the same
// for the same scope and label. It needs no table, so it suits any amount of data.
func (env *Env) ScopedBlank(scope uint64, label string) triples.Term {
	sum := xxh3.HashString128(label).Bytes()
	return triples.Blank(env.prefix() + "s" + strconv.FormatUint(scope, 16) + "x" + hex.EncodeToString(sum[:12]))
}

func (env *Env) prefix() string {
	if env.blankPrefix == "" {
		env.blankPrefix = "b" + strings.ToLower(rand.Text()[:20])
	}
	return env.blankPrefix
}

func bnode(env *Env, args []value.Value) value.Value {
	switch {
	case len(args) == 0:
		return value.Of(env.NewBlank())
	case args[0].Kind() == value.KindString:
		return value.Of(env.ScopedBlank(env.Solution, args[0].Text()))
	default:
		return value.Value{}
	}
}

// uuid returns a random UUID (RFC 9562, version 4).
func uuid() string {
	var b [16]byte
	rand.Read(b[:])
	b[6] = b[6]&0x0f | 0x40
	b[8] = b[8]&0x3f | 0x80
	return fmt.Sprintf("%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:])
}
