package backup_test

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/zstd"

	"github.com/lodestone-rdf/lodestone/api/registry/internal/backup"
	"github.com/lodestone-rdf/lodestone/triples"
)

func odd() []triples.Quad {
	s, p := triples.IRI("not an <IRI>\n\xff"), triples.IRI("")
	inner := triples.TripleTerm(triples.Triple{S: triples.Blank("a b"), P: p, O: triples.DirLangString("x", "ar", triples.RTL)})
	var quads []triples.Quad
	for _, o := range []triples.Term{
		s, triples.Blank("."), triples.String(""), triples.String("\x00=."), triples.LangString("x", "en-GB"),
		triples.Typed("007", s), inner, triples.TripleTerm(triples.Triple{S: s, P: p, O: inner}),
	} {
		quads = append(quads, triples.Quad{S: s, P: p, O: o}, triples.Quad{S: s, P: p, O: o, G: triples.Blank("g")})
	}
	return quads
}

func write(t testing.TB, settings map[string]string, quads []triples.Quad) []byte {
	t.Helper()
	var file bytes.Buffer
	_, err := backup.Write(&file, settings, func(yield func(triples.Quad, error) bool) {
		for _, q := range quads {
			if !yield(q, nil) {
				return
			}
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func read(in io.Reader) (settings map[string]string, quads []triples.Quad, err error) {
	r, err := backup.Open(in)
	if err != nil {
		return nil, nil, err
	}
	defer r.Close()
	for q, err := range r.Quads() {
		if err != nil {
			return nil, nil, err
		}
		quads = append(quads, q)
	}
	return r.Settings, quads, nil
}

func TestAnyTermComesBack(t *testing.T) {
	settings := map[string]string{"base": "http://example.org", "harvest \"x\"": "{}"}
	want := append(odd(), triples.Quad{S: triples.Blank("b"), P: triples.IRI("p:"), O: triples.String(strings.Repeat("long", 1<<19+1))})
	file := write(t, settings, want)
	gotSettings, got, err := read(iotest.OneByteReader(bytes.NewReader(file)))
	if err != nil || !slices.Equal(got, want) || !maps.Equal(gotSettings, settings) {
		t.Errorf("got %d quads and %v (%v), want the %d written", len(got), gotSettings, err, len(want))
	}
}

func TestEveryCutAndEveryChangedByteIsRefused(t *testing.T) {
	file := write(t, map[string]string{"a": "b"}, odd())
	damaged := [][]byte{append(slices.Clone(file), 0), slices.Concat(file, file)}
	for i := range file {
		changed := slices.Clone(file)
		changed[i] ^= 1 << (i % 8)
		damaged = append(damaged, file[:i], changed)
	}
	for i, bad := range damaged {
		_, _, err := read(bytes.NewReader(bad))
		if !errors.Is(err, backup.ErrDamaged) && !errors.Is(err, backup.ErrNotBackup) && !errors.Is(err, backup.ErrNewer) {
			t.Errorf("damaged file %d: %v", i, err)
		}
	}
}

func TestAFailingMediumIsNotCalledDamage(t *testing.T) {
	file := write(t, nil, odd())
	if _, _, err := read(io.MultiReader(bytes.NewReader(file[:80]), iotest.ErrReader(io.ErrClosedPipe))); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

// sealed wraps a body as docs/operations.md says.
func sealed(packer *zstd.Encoder, body []byte) io.Reader {
	file := packer.EncodeAll(body, []byte("Lodestone backup, format 1\n"))
	sum := sha256.Sum256(file)
	return bytes.NewReader(append(file, sum[:]...))
}

// FuzzBody gets past the checksum: whatever reads can be written and read again.
func FuzzBody(f *testing.F) {
	packer, err := zstd.NewWriter(nil)
	if err != nil {
		f.Fatal(err)
	}
	const example = "\x01\x01k\x01v0B\x01sI\x02p:TB\x01sI\x02p:L\x01x\x02en\x03ltr===D\x011\x02t:.\x02"
	if _, quads, err := read(sealed(packer, []byte(example))); err != nil || len(quads) != 2 {
		f.Fatalf("the documented layout gave %v, %v", quads, err)
	}
	for _, seed := range []string{example, "\x000S\xff\xff\xff\xff\xff\xff\xff\xff\x7f", "\x00" + strings.Repeat("T", 20_000)} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		settings, quads, err := read(sealed(packer, body))
		if err != nil {
			return
		}
		if _, again, err := read(bytes.NewReader(write(t, settings, quads))); err != nil || len(again) != len(quads) {
			t.Errorf("%d quads came back as %d (%v)", len(quads), len(again), err)
		}
	})
}
