package oai

import (
	"math"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

// TokenAfter spares a benchmark the pages before an item.
func TokenAfter(item registry.Item, prefix string) string {
	return position{
		Verb: "ListRecords", Prefix: prefix, Until: math.MaxUint32, Horizon: math.MaxUint32,
		Stamp: item.Datestamp.Unix(), After: identifiersOf(registry.DefaultBase).path(item.IRI),
	}.token()
}
