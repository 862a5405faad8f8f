package parser

import (
	"strings"

	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
)

const structuralKeywords = `
	BASE PREFIX VERSION SELECT CONSTRUCT DESCRIBE ASK DISTINCT REDUCED AS FROM NAMED WHERE
	GROUP BY HAVING ORDER ASC DESC LIMIT OFFSET VALUES UNDEF
	OPTIONAL GRAPH SERVICE SILENT BIND MINUS UNION FILTER EXISTS NOT IN SEPARATOR TRUE FALSE
	LOAD INTO CLEAR DROP CREATE ADD MOVE COPY TO INSERT DELETE DATA WITH USING DEFAULT ALL`

// functions and setFunctions are keyed by keyword, in upper case.
var (
	functions = func() map[string]algebra.Op {
		ops := map[string]algebra.Op{"URI": algebra.OpIRI, "ISURI": algebra.OpIsIRI}
		for op := range algebra.NumOps {
			if op.IsFunction() {
				ops[strings.ToUpper(op.String())] = op
			}
		}
		return ops
	}()

	setFunctions = func() map[string]algebra.AggregateOp {
		ops := map[string]algebra.AggregateOp{}
		for op := range algebra.AggCustom {
			ops[op.String()] = op
		}
		return ops
	}()
)

// keywords maps each keyword to itself, so that a look-up yields a string
// without allocating one.
var keywords = func() map[string]string {
	all := map[string]string{}
	for word := range strings.FieldsSeq(structuralKeywords) {
		all[word] = word
	}
	for word := range functions {
		all[word] = word
	}
	for word := range setFunctions {
		all[word] = word
	}
	return all
}()

const longestKeyword = len("ENCODE_FOR_URI")

// keyword returns the symbol of a word, or "". Only "a" is case-sensitive.
func keyword(word string) string {
	if word == "a" {
		return word
	}
	var upper [longestKeyword]byte
	if len(word) > len(upper) {
		return ""
	}
	for i := range len(word) {
		upper[i] = word[i]
		if 'a' <= word[i] && word[i] <= 'z' {
			upper[i] -= 'a' - 'A'
		}
	}
	return keywords[string(upper[:len(word)])]
}

// leadingKeyword returns the keyword that a word is or, since the grammar needs
// no space in "LIMIT10" or "ORDERBY", the one that it starts with.
func leadingKeyword(word string) string {
	if symbol := keyword(word); symbol != "" {
		return symbol
	}
	for n := min(len(word)-1, longestKeyword); n > 0; n-- {
		if symbol := keyword(word[:n]); symbol != "" && (isDigit(word[n]) || keyword(word[n:]) != "") {
			return symbol
		}
	}
	return ""
}
