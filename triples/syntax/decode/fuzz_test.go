package decode_test

import (
	"bytes"
	"io"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/lodestone-rdf/lodestone/triples/syntax/decode"
)

// FuzzText requires UTF-8 of any bytes, however they arrive.
func FuzzText(f *testing.F) {
	for _, seed := range []string{"caf\xe9", "\xef\xbb\xbfcafé\r\n", "\xff\xfea\x00\x3d\xd8", `<?xml version="1.0" encoding="koi8-r"?>` + "\xc1"} {
		f.Add([]byte(seed))
	}
	read := func(r io.Reader) ([]byte, error) {
		text, err := decode.Text(r, decode.Options{Warn: func(int, string) {}})
		if err != nil {
			return nil, err
		}
		return io.ReadAll(text)
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		whole, err := read(bytes.NewReader(content))
		if err != nil {
			return
		}
		if trickled, err := read(iotest.OneByteReader(bytes.NewReader(content))); err != nil || !bytes.Equal(whole, trickled) || !utf8.Valid(whole) {
			t.Errorf("%q whole, %q a byte at a time: %v", whole, trickled, err)
		}
	})
}
