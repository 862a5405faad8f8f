// Package backup reads and writes the backup format: a line that names the
// version, a zstd stream of settings and quads, and the SHA-256 of both.
//
// Terms are stored as their parts and not in an RDF syntax, so whatever a store
// accepted comes back, valid or not. docs/operations.md gives the layout. Every
// later release must read it: to change it is to add a version.
package backup

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"io"
	"iter"
	"maps"
	"slices"

	"github.com/klauspost/compress/zstd"

	"github.com/lodestone-rdf/lodestone/triples"
)

// Version is the format that Write writes, and the latest that Open reads.
const Version = 1

const (
	magic = "Lodestone backup, format "
	// maxDepth bounds the nesting of triple terms, at ten times what the parsers allow.
	maxDepth = 10_000
)

// The byte that starts a term, or that stands in a quad's place at the end.
const (
	tagNone   = '0'
	tagSame   = '=' // as in the quad before
	tagIRI    = 'I'
	tagBlank  = 'B'
	tagString = 'S'
	tagTyped  = 'D'
	tagTagged = 'L'
	tagTriple = 'T'
	tagEnd    = '.'
)

// Write writes a backup and returns how many quads it holds. If quads yields an
// error, the output lacks its end, so that Open's Reader refuses it.
func Write(w io.Writer, settings map[string]string, quads iter.Seq2[triples.Quad, error]) (count int64, err error) {
	sum := sha256.New()
	summed := io.MultiWriter(w, sum)
	if _, err := fmt.Fprintf(summed, "%s%d\n", magic, Version); err != nil {
		return 0, err
	}
	packed, err := zstd.NewWriter(summed, zstd.WithEncoderConcurrency(1))
	if err != nil {
		return 0, err
	}
	body := bufio.NewWriterSize(packed, 256<<10)
	if count, err = writeBody(body, settings, quads); err != nil {
		return 0, err
	}
	if err := packed.Close(); err != nil {
		return 0, err
	}
	_, err = w.Write(sum.Sum(nil))
	return count, err
}

func writeBody(w *bufio.Writer, settings map[string]string, quads iter.Seq2[triples.Quad, error]) (count int64, err error) {
	buf := binary.AppendUvarint(nil, uint64(len(settings)))
	for _, key := range slices.Sorted(maps.Keys(settings)) {
		buf = appendText(appendText(buf, key), settings[key])
	}
	var last [4]triples.Term
	for q, err := range quads {
		if err != nil {
			return 0, err
		}
		for i, t := range [...]triples.Term{q.G, q.S, q.P, q.O} {
			if t == last[i] {
				buf = append(buf, tagSame)
			} else if buf, err = appendTerm(buf, t, 0); err != nil {
				return 0, err
			}
			last[i] = t
		}
		if _, err := w.Write(buf); err != nil {
			return 0, err
		}
		buf, count = buf[:0], count+1
	}
	if _, err := w.Write(binary.AppendUvarint(append(buf, tagEnd), uint64(count))); err != nil {
		return 0, err
	}
	return count, w.Flush()
}

func appendText(buf []byte, text string) []byte {
	return append(binary.AppendUvarint(buf, uint64(len(text))), text...)
}

func appendTerm(buf []byte, t triples.Term, depth int) (_ []byte, err error) {
	switch {
	case t.IsZero():
		return append(buf, tagNone), nil
	case t.IsIRI():
		return appendText(append(buf, tagIRI), t.Value()), nil
	case t.IsBlank():
		return appendText(append(buf, tagBlank), t.Value()), nil
	case t.IsString():
		return appendText(append(buf, tagString), t.Value()), nil
	case t.Lang() != "":
		return appendText(appendText(appendText(append(buf, tagTagged), t.Value()), t.Lang()), t.Direction().String()), nil
	case t.IsLiteral():
		return appendText(appendText(append(buf, tagTyped), t.Value()), t.Datatype().Value()), nil
	case depth == maxDepth:
		return nil, fmt.Errorf("a triple term is nested more than %d deep", maxDepth)
	}
	buf = append(buf, tagTriple)
	inner := t.Triple()
	for _, part := range [...]triples.Term{inner.S, inner.P, inner.O} {
		if buf, err = appendTerm(buf, part, depth+1); err != nil {
			return nil, err
		}
	}
	return buf, nil
}
