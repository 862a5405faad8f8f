package registry_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/klauspost/compress/zstd"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/vocab"
)

func TestCheckFindsFaults(t *testing.T) {
	catalog := triples.IRI(triples.PrivatePrefix + "catalog")
	remove := func(tx *store.Tx, s, p, g triples.Term) error {
		for q := range tx.Before().Quads(s, p, triples.Term{}, g) {
			if err := tx.Remove(q); err != nil {
				return err
			}
		}
		return nil
	}
	var all triples.Term
	for want, tamper := range map[string]func(tx *store.Tx, record triples.Term) error{
		"is published and has no datestamp": func(tx *store.Tx, record triples.Term) error { return remove(tx, record, all, catalog) },
		"has a malformed entry": func(tx *store.Tx, record triples.Term) error {
			return remove(tx, record, vocab.Lode.Term("datestamp"), catalog)
		},
		"not marked as withdrawn": func(tx *store.Tx, record triples.Term) error { return remove(tx, record, vocab.RDFType, all) },
		"but marked as withdrawn": func(tx *store.Tx, record triples.Term) error {
			return tx.Add(triples.Quad{S: record, P: vocab.Lode.Term("withdrawn"), O: triples.Typed("true", vocab.XSDBoolean), G: catalog})
		},
	} {
		r := open(t)
		furnish(t, r)
		record := named(t, r, "Ferry papers")
		if err := r.Tamper(t.Context(), func(tx *store.Tx) error { return tamper(tx, record) }); err != nil {
			t.Fatal(err)
		}
		wantFault(t, r, record.Value(), want)
	}
}

func wantFault(t *testing.T, r *registry.Registry, iri, phrase string) {
	t.Helper()
	health, err := r.Check(t.Context())
	if !slices.ContainsFunc(health.Faults, func(fault string) bool { return strings.Contains(fault, iri) && strings.Contains(fault, phrase) }) {
		t.Errorf("faults %q (%v), want that %s %s", health.Faults, err, iri, phrase)
	}
}

func TestCheckFindsAStaleIndexAndCompactMendsIt(t *testing.T) {
	r := open(t)
	furnish(t, r)
	r.SetClock(func() time.Time { return time.Date(2040, 1, 1, 0, 0, 0, 0, time.UTC) })
	update(t, r, `INSERT DATA { <urn:x:s> <urn:x:p> 1 }`)
	wantSound(t, r)
	// The fonds shows its maker's name, and only a datestamp would tell the index of that.
	fonds, maker := named(t, r, "Ferry papers"), named(t, r, "Maker of A")
	err := r.Tamper(t.Context(), func(tx *store.Tx) error {
		for q := range tx.Before().Quads(maker, vocab.FOAFName, triples.Term{}, triples.Term{}) {
			if err := errors.Join(tx.Remove(q), tx.Add(triples.Quad{S: q.S, P: q.P, O: triples.String("Renamed"), G: q.G})); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	wantFault(t, r, fonds.Value(), "is out of date")
	if err := r.Compact(t.Context()); err != nil {
		t.Fatal(err)
	}
	wantSound(t, r)
}

// onDisk returns a folder's bytes, followed by those of every zstd frame in them, and its size.
func onDisk(t *testing.T, folder string) (content []byte, size int) {
	t.Helper()
	decoder, err := zstd.NewReader(nil, zstd.WithDecoderConcurrency(1))
	if err != nil {
		t.Fatal(err)
	}
	defer decoder.Close()
	err = filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		raw, err := os.ReadFile(path)
		content, size = append(content, raw...), size+len(bytes.TrimRight(raw, "\x00"))
		for at := 0; ; at++ {
			next := bytes.Index(raw[at:], []byte("\x28\xb5\x2f\xfd"))
			if next < 0 {
				return err
			}
			at += next
			_ = decoder.Reset(bytes.NewReader(raw[at:]))
			frame, _ := io.ReadAll(decoder) // it fails on what follows the frame
			content = append(content, frame...)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	return content, size
}

func TestCompactPurgesDeletedText(t *testing.T) {
	const inRecord, inRDF, kept = "qzjxkvwpfmgy", "hbvqdzkxjwtn", "wkpzqvjxhfcm"
	folder := t.TempDir()
	session := func(use func(*registry.Registry)) {
		r := openWith(t, registry.Options{Store: folder})
		r.KeepIndexing()
		r.KeepWarm()
		use(r)
		wantSound(t, r)
		if err := r.Close(); err != nil {
			t.Fatal(err)
		}
	}
	wantMarkers := func(deletedToo bool) {
		t.Helper()
		for _, part := range []string{"triples", "search"} {
			content, _ := onDisk(t, filepath.Join(folder, part))
			for marker, want := range map[string]bool{inRecord: deletedToo, inRDF: deletedToo, kept: true} {
				if got := bytes.Contains(content, []byte(marker)); got != want {
					t.Errorf("%s holds %s: %t, want %t", part, marker, got, want)
				}
			}
		}
	}
	var rdf strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&rdf, "<urn:x:%d> <urn:x:p> \"%x\" .\n", i, i*2654435761)
	}
	fmt.Fprintf(&rdf, "<urn:x:s> <%s> %q .\n<urn:x:kept> <%[1]s> \"Kept\" .\n", vocab.DCTitle.Value(), inRDF)
	session(func(r *registry.Registry) {
		load(t, r, [5]int{4}, fonds("A", inRecord), fonds("B", kept), rdf.String())
		if err := r.Compact(t.Context()); err != nil { // so that the text is in compressed pages
			t.Fatal(err)
		}
	})
	wantMarkers(true)
	_, before := onDisk(t, filepath.Join(folder, "triples"))

	session(func(r *registry.Registry) {
		s := snapshot(t, r, store.Public)
		record, _ := triples.First(s, triples.Term{}, vocab.DCTitle, triples.String(inRecord))
		s.Close()
		if _, err := r.Delete(t.Context(), record.S); err != nil {
			t.Fatal(err)
		}
		update(t, r, `DELETE { ?s ?p ?o } WHERE { ?s ?p ?o FILTER(STRSTARTS(STR(?s), "urn:x:") && ?s != <urn:x:kept>) }`)
		if err := r.Compact(t.Context()); err != nil {
			t.Fatal(err)
		}
	})
	wantMarkers(false)
	if _, after := onDisk(t, filepath.Join(folder, "triples")); after > before/2 {
		t.Errorf("the triples took %d bytes, and still take %d", before, after)
	}
}
