package triples

import "strings"

// PrivatePrefix starts the name of every private graph. Privacy is in the name
// so that it survives whatever copies quads: a dump, an update, a backup.
const PrivatePrefix = "urn:lodestone:private:"

// IsPrivateGraph reports whether a graph name is that of a private graph.
func IsPrivateGraph(graph Term) bool {
	return graph.IsIRI() && strings.HasPrefix(graph.value, PrivatePrefix)
}
