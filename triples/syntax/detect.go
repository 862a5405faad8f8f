package syntax

import (
	"bytes"
	"io"
	"regexp"

	"github.com/lodestone-rdf/lodestone/vocab"
)

// wholeBelow is the size under which Detect takes a head for a whole document.
const wholeBelow = 512

var (
	jsonStart   = regexp.MustCompile(`^\s*(\[\s*)*\{\s*"`)
	jsonKeyword = regexp.MustCompile(`"@(context|id|graph)"\s*:`)
	xmlRoot     = regexp.MustCompile(`(?s)^(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*(?:\[.*?\]\s*)?>)*<([\pL_][-\pL\d_.]*:)?([\pL_][-\pL\d_.]*)(\s[^>]*)`)
	bareTag     = regexp.MustCompile(`<([\pL_][-\pL\d_.:]*)>`)
	xmlAbout    = regexp.MustCompile(`\srdf:(about|ID|nodeID)\s*=`)
)

// Detect tells the format of a document from its first bytes; a few thousand
// are enough for most. A graph may come after a head that shows none, so unless
// the head is short, Detect answers N-Quads for N-Triples and TriG for Turtle,
// which read them too.
func Detect(head []byte) (Format, bool) {
	text, _ := io.ReadAll(&utf8Source{src: bytes.NewReader(head)}) // what comes before a fault is enough
	text = bytes.ToValidUTF8(text, []byte("x"))                    // the reader will say where the encoding is wrong
	switch {
	case jsonStart.Match(text):
		if jsonKeyword.Match(text) {
			return Lookup(jsonld)
		}
		return Format{}, false
	case isRDFXML(text):
		return Lookup(rdfxml)
	}
	candidates := []string{nquads, trig}
	if len(head) < wholeBelow {
		candidates = []string{ntriples, nquads, turtle, trig}
	}
	// The format that gets furthest wins, so that a fault is reported in its terms.
	best, most := "", 0
	for _, name := range candidates {
		if n := progress(text, name); n > most {
			best, most = name, n
		}
	}
	return Lookup(best)
}

func isRDFXML(text []byte) bool {
	root := xmlRoot.FindSubmatch(text)
	if root == nil || !bytes.Contains(text, []byte(vocab.RDF)) {
		return false
	}
	return string(root[2]) == "RDF" || string(root[1]) == "rdf:" || xmlAbout.Match(root[3])
}

// quadScore is what a quad adds to progress. A fault takes 1 away.
const quadScore = 2

// progress scores how well a text reads as a format of the Turtle family: 0 for not at all.
func progress(text []byte, name string) int {
	r := NewReader(bytes.NewReader(text), Format{Name: name}, ReadOptions{Base: "file:///"})
	score := 0
	for _, err := range r.All() {
		if err != nil {
			if isBareXML(text, score) {
				return 0
			}
			score--
			break
		}
		score += quadScore
	}
	if p, ok := r.parser.(*turtleParser); ok && (len(p.prefixes) > 0 || p.base != r.doc.Base) {
		score += quadScore
	}
	return max(score, 0)
}

// isBareXML tells tags from the IRIs that they resemble: <a><b><c> reads as a triple.
func isBareXML(text []byte, score int) bool {
	text = bytes.TrimSpace(text)
	if first := bareTag.FindIndex(text); first == nil || first[0] > 0 {
		return false
	}
	for _, tag := range bareTag.FindAllSubmatch(text, 100) {
		if bytes.Contains(text, []byte("</"+string(tag[1])+">")) {
			return true
		}
	}
	return score <= quadScore // it broke off in the first statement
}
