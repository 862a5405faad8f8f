package value

import (
	"encoding/binary"
	"math"
	"strings"
)

// Ranker abbreviates values for sorting. Of two values with different ranks,
// that with the lower comes first in Order; equal ranks say nothing. It must
// observe all the values before it ranks any. The zero Ranker is ready.
type Ranker struct {
	// The start that all IRIs share, and all strings, tells nothing and is skipped.
	iris, texts sharedStart
}

type sharedStart struct {
	text string
	set  bool
}

func (r *Ranker) startOf(v *Value) *sharedStart {
	switch v.kind {
	case KindIRI:
		return &r.iris
	case KindString, KindLangString:
		return &r.texts
	default:
		return nil
	}
}

// Observe notes a value that will be ranked.
func (r *Ranker) Observe(v *Value) {
	start, text := r.startOf(v), v.term.Value()
	switch {
	case start == nil:
	case !start.set:
		*start = sharedStart{text, true}
	case !strings.HasPrefix(text, start.text):
		n := 0
		for n < len(text) && text[n] == start.text[n] {
			n++
		}
		start.text = text[:n]
	}
}

// Rank returns a value's kind in the top byte, and then as much of it as fits.
func (r *Ranker) Rank(v *Value) uint64 {
	kind, rest := v.kind, uint64(0)
	switch start := r.startOf(v); {
	case start != nil:
		var bytes [8]byte
		copy(bytes[:], v.term.Value()[len(start.text):])
		kind, rest = min(kind, KindString), binary.BigEndian.Uint64(bytes[:])
	case v.IsNumeric():
		kind = KindInteger
		if f := v.Float64(); f < 0 {
			rest = ^math.Float64bits(f)
		} else if !math.IsNaN(f) {
			rest = math.Float64bits(f) | 1<<63
		}
	case v.isMoment():
		const limit = 1<<55 - 1
		rest = uint64(min(max(v.Instant(), -limit), limit)+limit) << 8
	}
	return uint64(kind)<<56 | rest>>8
}
