// Package sparql evaluates SPARQL 1.2 queries and updates on a store.
//
// Parse a request once, then run it as often as needed, from any goroutine. A
// query reads one snapshot and streams its answer. An update writes into the
// caller's transaction, so a request that fails leaves nothing behind.
//
// Unless [Options] says otherwise, the default graph is the union, as a set, of
// all visible graphs, and SERVICE and LOAD reach nothing. A named graph exists
// just while it holds a quad.
//
// A request ends with its context, and the error then matches the context's.
// The other failures that a server may want to tell apart are [*SyntaxError]
// and the Err variables.
package sparql

import (
	"errors"
	"fmt"
	"maps"
	"sync"

	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/exec"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/function"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/parser"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/remote"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// Causes that a [*SyntaxError] may wrap.
var (
	// ErrTooDeep is a request nested beyond ParseOptions.MaxDepth.
	ErrTooDeep = parser.ErrTooDeep
	// ErrNotQuery is an update given to ParseQuery.
	ErrNotQuery = parser.ErrNotQuery
	// ErrNotUpdate is a query given to ParseUpdate.
	ErrNotUpdate = parser.ErrNotUpdate
)

// Failures of evaluation.
var (
	// ErrMemory is a request that needs more than Options.MemoryBytes.
	ErrMemory = exec.ErrMemory
	// ErrPool is the ErrMemory of a query that found too little left in Options.Pool.
	ErrPool = exec.ErrPool
	// ErrRefused is a host, a file or a private graph that Options does not allow.
	ErrRefused = remote.ErrRefused
	// ErrRemote is a SERVICE or a LOAD whose source failed or sent something unreadable.
	ErrRemote = remote.ErrFailed
	// ErrInvalid is a request that parses but cannot be carried out as written:
	// USING or WITH as well as Options.Dataset, a COPY of a graph that does not
	// exist, a regular expression with a back-reference, and the like.
	ErrInvalid = function.ErrInvalid
)

// SyntaxError is a fault in the text of a request.
type SyntaxError struct {
	Line, Column int // from 1; columns count characters
	Message      string
	cause        error
}

func (e *SyntaxError) Error() string {
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Message)
}

// Unwrap returns ErrTooDeep, ErrNotQuery, ErrNotUpdate or nil.
func (e *SyntaxError) Unwrap() error { return e.cause }

// ParseOptions are the surroundings of a request's text. The zero value is ready to use.
type ParseOptions struct {
	// Base resolves relative IRIs. With no base they are errors.
	Base string
	// Prefixes are predeclared, besides those of vocab.Prefixes.
	Prefixes map[string]string
	// MaxDepth limits nesting. The default is 1,000.
	MaxDepth int
}

var standardPrefixes = sync.OnceValue(vocab.Prefixes)

func (o ParseOptions) forParser() parser.Options {
	prefixes := standardPrefixes()
	if len(o.Prefixes) > 0 {
		prefixes = maps.Clone(prefixes)
		maps.Copy(prefixes, o.Prefixes)
	}
	return parser.Options{Base: o.Base, Prefixes: prefixes, MaxDepth: o.MaxDepth}
}

func syntaxError(err error) error {
	if e, ok := errors.AsType[*parser.Error](err); ok {
		return &SyntaxError{e.Line, e.Column, e.Message, e.Err}
	}
	return err
}
