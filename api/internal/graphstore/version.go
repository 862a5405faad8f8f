package graphstore

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/zeebo/xxh3"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// version is a digest of a graph's triples, in any order. The store's sequence
// number would be cheaper, but would tell of private writes, and would fail an
// If-Match for a change to some other graph.
type version string

const absent version = ""

var errPrecondition = errors.New("the graph is not as If-Match or If-None-Match requires; nothing was changed")

func versionOf(state *store.Snapshot, graph triples.Term) (version, error) {
	if !exists(state, graph) {
		return absent, state.Err()
	}
	var (
		sum  xxh3.Uint128
		line []byte
	)
	for t := range state.Graph(graph).Match(triples.Term{}, triples.Term{}, triples.Term{}) {
		line = t.O.AppendTo(t.P.AppendTo(t.S.AppendTo(line[:0])))
		hash := xxh3.Hash128(line)
		sum.Hi, sum.Lo = sum.Hi+hash.Hi, sum.Lo+hash.Lo
	}
	return version(fmt.Sprintf("%016x%016x", sum.Hi, sum.Lo)), state.Err()
}

// tag returns the ETag of the graph in one format.
func (v version) tag(format string) string { return `"` + string(v) + "-" + format + `"` }

// isAmong takes the tag of any format, since a write changes them all. It takes
// weak tags too: a proxy that compresses marks ours so.
func (v version) isAmong(tags []string) bool {
	return v != absent && slices.ContainsFunc(tags, func(tag string) bool {
		return tag == "*" || strings.HasPrefix(tag, `"`+string(v)+"-")
	})
}

func (v version) satisfiesIfMatch(r *http.Request) bool {
	tags := tagsIn(r, "If-Match")
	return len(tags) == 0 || v.isAmong(tags)
}

func isCached(r *http.Request, tag string) bool {
	tags := tagsIn(r, "If-None-Match")
	return slices.Contains(tags, tag) || slices.Contains(tags, "*")
}

func tagsIn(r *http.Request, header string) []string {
	var tags []string
	for _, value := range r.Header.Values(header) {
		for tag := range strings.SplitSeq(value, ",") {
			tags = append(tags, strings.TrimPrefix(strings.TrimSpace(tag), "W/"))
		}
	}
	return tags
}

// checkWrite runs inside the transaction, so that no other write comes between.
func checkWrite(r *http.Request, before *store.Snapshot, graph triples.Term) error {
	if r.Method == http.MethodDelete && !exists(before, graph) {
		return errAbsent
	}
	unwanted := tagsIn(r, "If-None-Match")
	if len(unwanted) == 0 && len(tagsIn(r, "If-Match")) == 0 {
		return nil
	}
	current, err := versionOf(before, graph)
	if err == nil && (!current.satisfiesIfMatch(r) || current.isAmong(unwanted)) {
		return errPrecondition
	}
	return err
}
