// Package ead reads EAD 2002 and EAD3 finding aids, and most of EAD 1.0.
//
// Elements are known by local name, so one reader serves every version, with or
// without a namespace, valid or not. Components are streamed: memory follows
// the depth of a finding aid, not its size.
package ead

import (
	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
)

// Format is the ead row of the table of formats.
var Format = format.Format{
	Name:   "ead",
	Title:  "EAD 2002 and EAD3 finding aids",
	Reader: &format.Reader{IsXML: isEAD, ReadXML: read},
}

// isEAD passes over a wrapper that is itself called ead.
func isEAD(e *input.Element, _ record.Options) bool {
	return e.Is("ead") && e.Preview().Find("ead") == nil
}
