package backup

import (
	"bytes"
	"slices"
	"testing"

	"github.com/lodestone-rdf/lodestone/triples"
)

func readWhole(file []byte) (quads []triples.Quad, err error) {
	r, err := Open(bytes.NewReader(file))
	if err != nil {
		return nil, err
	}
	defer r.Close()
	for q, err := range r.Quads() {
		if err != nil {
			return nil, err
		}
		quads = append(quads, q)
	}
	return quads, nil
}

// FuzzDamage requires a backup to give back its quad, and a changed one that quad or an error.
func FuzzDamage(f *testing.F) {
	f.Add("text", uint16(30), []byte{1})
	f.Fuzz(func(t *testing.T, text string, at uint16, damage []byte) {
		want := []triples.Quad{{S: triples.IRI("urn:a"), P: triples.IRI("urn:b"), O: triples.String(string([]rune(text)))}}
		var out bytes.Buffer
		if _, err := Write(&out, nil, func(yield func(triples.Quad, error) bool) { yield(want[0], nil) }); err != nil {
			t.Fatal(err)
		}
		if got, err := readWhole(out.Bytes()); err != nil || !slices.Equal(got, want) {
			t.Fatalf("got %v, %v", got, err)
		}
		copy(out.Bytes()[int(at)%out.Len():], damage)
		if got, err := readWhole(out.Bytes()); err == nil && !slices.Equal(got, want) {
			t.Errorf("a damaged backup gave %v", got)
		}
	})
}
