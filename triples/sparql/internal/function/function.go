// Package function holds SPARQL's built-in functions and set functions.
//
// Every function here is strict: an error among its arguments is its result.
// The forms that decide what to evaluate (||, &&, IF, COALESCE, BOUND, IN and
// EXISTS) belong to the evaluator. A type error is the zero value.Value; a
// fault that must end the query instead is kept in the Env.
package function

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/value"
)

var (
	// ErrTooLong is the fault when a function would build a string beyond Env.MaxText.
	ErrTooLong = errors.New("a computed string is too long")
	// ErrInvalid is a request that parses, but asks for what cannot be done.
	ErrInvalid = errors.New("invalid request")
)

// Env is what the functions of one request share. The zero Env is ready. It is
// for one goroutine.
type Env struct {
	// Now is the result of NOW. If zero, the first call sets it.
	Now time.Time
	// MaxText bounds the bytes of a computed string. Zero is no bound.
	MaxText int64
	// Solution identifies the current solution, within which BNODE(label) repeats itself.
	Solution uint64
	// Err is the first fault that must end the request.
	Err error

	blankPrefix string
	blanks      uint64
	patterns    map[patternKey]*pattern
	lastPattern *pattern
}

func (env *Env) fail(err error) value.Value {
	if env.Err == nil {
		env.Err = err
	}
	return value.Value{}
}

// fits reports whether a string of that many bytes may be built.
func (env *Env) fits(size int) bool {
	if env.MaxText > 0 && int64(size) > env.MaxText {
		env.fail(ErrTooLong)
		return false
	}
	return true
}

// Func is a built-in. The caller checks the count of arguments and that none is
// an error. It keeps no reference to args.
type Func func(env *Env, args []value.Value) value.Value

// Apply evaluates a strict operator or function on terms. A zero term is an
// error, as an argument and as the result.
func Apply(env *Env, call *algebra.Call, args ...triples.Term) triples.Term {
	values := make([]value.Value, len(args))
	for i, arg := range args {
		values[i] = value.Of(arg)
	}
	f := Lookup(call)
	if f == nil || slices.ContainsFunc(values, value.Value.IsError) {
		return triples.Term{}
	}
	return f(env, values).Term()
}

// Lookup returns the function for a call, or nil if its operator is not strict.
func Lookup(call *algebra.Call) Func {
	if call.Op == algebra.OpIRI {
		return toIRI(call.Base)
	}
	return builtins[call.Op]
}

// Volatile reports whether two calls with the same arguments may differ.
func Volatile(op algebra.Op) bool {
	return op == algebra.OpRand || op == algebra.OpUUID || op == algebra.OpStrUUID || op == algebra.OpBNode
}

var builtins = [algebra.NumOps]Func{
	algebra.OpNot:            not,
	algebra.OpEqual:          equals(true),
	algebra.OpNotEqual:       equals(false),
	algebra.OpLess:           relates(value.Less, value.Less),
	algebra.OpLessOrEqual:    relates(value.Less, value.Same),
	algebra.OpGreater:        relates(value.Greater, value.Greater),
	algebra.OpGreaterOrEqual: relates(value.Greater, value.Same),
	algebra.OpAdd:            binary(value.Add),
	algebra.OpSubtract:       binary(value.Subtract),
	algebra.OpMultiply:       binary(value.Multiply),
	algebra.OpDivide:         binary(value.Divide),
	algebra.OpPlus:           unary(value.Plus),
	algebra.OpNegate:         unary(value.Negate),
	algebra.OpSameTerm:       sameTerm,
	algebra.OpIsIRI:          isKind(value.KindIRI),
	algebra.OpIsBlank:        isKind(value.KindBlank),
	algebra.OpIsTriple:       isKind(value.KindTriple),
	algebra.OpIsLiteral:      test(value.Value.IsLiteral),
	algebra.OpIsNumeric:      test(value.Value.IsNumeric),
	algebra.OpHasLang:        isKind(value.KindLangString),
	algebra.OpHasLangDir:     test(hasDirection),
	algebra.OpStr:            str,
	algebra.OpLang:           ofLiteral(func(t triples.Term) triples.Term { return triples.String(t.Lang()) }),
	algebra.OpLangDir:        ofLiteral(func(t triples.Term) triples.Term { return triples.String(t.Direction().String()) }),
	algebra.OpDatatype:       ofLiteral(triples.Term.Datatype),
	algebra.OpBNode:          bnode,
	algebra.OpStrDT:          strDT,
	algebra.OpStrLang:        strLang,
	algebra.OpStrLangDir:     strLang,
	algebra.OpUUID:           func(*Env, []value.Value) value.Value { return value.Of(triples.IRI("urn:uuid:" + uuid())) },
	algebra.OpStrUUID:        func(*Env, []value.Value) value.Value { return value.String(uuid()) },
	algebra.OpStrLen:         strLen,
	algebra.OpSubstr:         substr,
	algebra.OpUCase:          mapText(UpperCase),
	algebra.OpLCase:          mapText(LowerCase),
	algebra.OpStrStarts:      textTest(strings.HasPrefix),
	algebra.OpStrEnds:        textTest(strings.HasSuffix),
	algebra.OpContains:       textTest(strings.Contains),
	algebra.OpStrBefore:      strBefore,
	algebra.OpStrAfter:       strAfter,
	algebra.OpEncodeForURI:   encodeForURI,
	algebra.OpConcat:         concat,
	algebra.OpLangMatches:    langMatches,
	algebra.OpRegex:          regex,
	algebra.OpReplace:        replace,
	algebra.OpAbs:            unary(value.Abs),
	algebra.OpRound:          unary(value.Round),
	algebra.OpCeil:           unary(value.Ceil),
	algebra.OpFloor:          unary(value.Floor),
	algebra.OpRand:           func(*Env, []value.Value) value.Value { return value.Double(rand.Float64()) },
	algebra.OpNow:            now,
	algebra.OpYear:           unary(value.Year),
	algebra.OpMonth:          unary(value.Month),
	algebra.OpDay:            unary(value.Day),
	algebra.OpHours:          unary(value.Hours),
	algebra.OpMinutes:        unary(value.Minutes),
	algebra.OpSeconds:        unary(value.Seconds),
	algebra.OpTimezone:       unary(value.Timezone),
	algebra.OpTZ:             unary(value.TZ),
	algebra.OpMD5:            digest(md5.New),
	algebra.OpSHA1:           digest(sha1.New),
	algebra.OpSHA256:         digest(sha256.New),
	algebra.OpSHA384:         digest(sha512.New384),
	algebra.OpSHA512:         digest(sha512.New),
	algebra.OpTriple:         triple,
	algebra.OpSubject:        ofTriple(func(t triples.Triple) triples.Term { return t.S }),
	algebra.OpPredicate:      ofTriple(func(t triples.Triple) triples.Term { return t.P }),
	algebra.OpObject:         ofTriple(func(t triples.Triple) triples.Term { return t.O }),
}

func unary(f func(value.Value) value.Value) Func {
	return func(_ *Env, args []value.Value) value.Value { return f(args[0]) }
}

func binary(f func(a, b value.Value) value.Value) Func {
	return func(_ *Env, args []value.Value) value.Value { return f(args[0], args[1]) }
}

func test(f func(value.Value) bool) Func {
	return func(_ *Env, args []value.Value) value.Value { return value.Bool(f(args[0])) }
}

func not(_ *Env, args []value.Value) value.Value {
	if truth, ok := args[0].Truth(); ok {
		return value.Bool(!truth)
	}
	return value.Value{}
}

func equals(want bool) Func {
	return func(_ *Env, args []value.Value) value.Value {
		if equal, ok := value.Equal(args[0], args[1]); ok {
			return value.Bool(equal == want)
		}
		return value.Value{}
	}
}

func relates(either, or value.Relation) Func {
	return func(_ *Env, args []value.Value) value.Value {
		relation := value.Compare(args[0], args[1])
		if relation == value.Incomparable {
			return value.Value{}
		}
		return value.Bool(relation == either || relation == or)
	}
}

func now(env *Env, _ []value.Value) value.Value {
	if env.Now.IsZero() {
		env.Now = time.Now()
	}
	return value.DateTime(env.Now.Truncate(time.Millisecond))
}
