package backup

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"hash"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/klauspost/compress/zstd"

	"github.com/lodestone-rdf/lodestone/triples"
)

var (
	// ErrNotBackup is returned for a file that is something else.
	ErrNotBackup = errors.New("not a Lodestone backup")
	// ErrNewer is wrapped for a backup that a later release wrote.
	ErrNewer = errors.New("the backup needs a newer Lodestone")
	// ErrDamaged is wrapped for a backup that is not as it was written.
	ErrDamaged = errors.New("the backup is damaged or cut short")
)

// Reader reads a backup. Nothing from it can be trusted until Quads has ended without an error.
type Reader struct {
	Settings map[string]string

	source  *summedReader
	decoder *zstd.Decoder
	body    *bufio.Reader
	buf     []byte
	err     error
}

// Open reads a backup as far as its settings. The caller closes the Reader.
func Open(in io.Reader) (*Reader, error) {
	source := &summedReader{in: bufio.NewReaderSize(in, 64<<10), sum: sha256.New()}
	if err := source.readHeader(); err != nil {
		return nil, err
	}
	decoder, err := zstd.NewReader(source, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(64<<20))
	if err != nil {
		return nil, err
	}
	r := &Reader{Settings: map[string]string{}, source: source, decoder: decoder, body: bufio.NewReaderSize(decoder, 64<<10)}
	for n := r.number(); n > 0 && r.err == nil; n-- {
		key := r.text()
		r.Settings[key] = r.text()
	}
	if r.err != nil {
		r.Close()
		return nil, r.err
	}
	return r, nil
}

// Close frees the decoder.
func (r *Reader) Close() { r.decoder.Close() }

// Quads yields the quads, and then an error unless the whole file was sound.
func (r *Reader) Quads() iter.Seq2[triples.Quad, error] {
	return func(yield func(triples.Quad, error) bool) {
		var last [4]triples.Term
		count := uint64(0)
		for ; r.err == nil && !r.skip(tagEnd); count++ {
			for i := range last {
				if !r.skip(tagSame) {
					last[i] = r.term(0)
				}
			}
			if r.err == nil && !yield(triples.Quad{G: last[0], S: last[1], P: last[2], O: last[3]}, nil) {
				return
			}
		}
		if r.finish(count); r.err != nil {
			yield(triples.Quad{}, r.err)
		}
	}
}

func (r *Reader) finish(count uint64) {
	if r.number() != count {
		r.fail(errors.New("its count of quads is wrong"))
	}
	if _, err := r.body.ReadByte(); err == nil {
		r.fail(errors.New("it goes on after its end"))
	} else if !errors.Is(err, io.EOF) {
		r.fail(err)
	}
	if !r.source.matches {
		r.fail(errors.New("its checksum is wrong"))
	}
}

// fail keeps the first failure. One of the medium is no fault of the file's.
func (r *Reader) fail(err error) {
	switch {
	case r.err != nil || err == nil:
	case r.source.err != nil:
		r.err = r.source.err
	default:
		r.err = fmt.Errorf("%w (%s)", ErrDamaged, err.Error())
	}
}

// skip reads a tag if it comes next.
func (r *Reader) skip(tag byte) bool {
	next, err := r.body.Peek(1)
	if r.fail(err); err != nil || next[0] != tag {
		return false
	}
	_, _ = r.body.Discard(1) // it is buffered
	return true
}

func (r *Reader) number() uint64 {
	n, err := binary.ReadUvarint(r.body)
	r.fail(err)
	return n
}

// text reads in steps, so that a damaged length cannot ask for all memory.
func (r *Reader) text() string {
	r.buf = r.buf[:0]
	for left := r.number(); left > 0 && r.err == nil; {
		have, step := len(r.buf), int(min(left, 1<<20))
		r.buf = slices.Grow(r.buf, step)[:have+step]
		_, err := io.ReadFull(r.body, r.buf[have:])
		r.fail(err)
		left -= uint64(step)
	}
	return string(r.buf)
}

func (r *Reader) term(depth int) triples.Term {
	tag, err := r.body.ReadByte()
	switch r.fail(err); {
	case r.err != nil, tag == tagNone:
	case tag == tagIRI:
		return triples.IRI(r.text())
	case tag == tagBlank:
		return triples.Blank(r.text())
	case tag == tagString:
		return triples.String(r.text())
	case tag == tagTyped:
		return triples.Typed(r.text(), triples.IRI(r.text()))
	case tag == tagTagged:
		return triples.DirLangString(r.text(), r.text(), direction(r.text()))
	case tag == tagTriple && depth < maxDepth:
		return triples.TripleTerm(triples.Triple{S: r.term(depth + 1), P: r.term(depth + 1), O: r.term(depth + 1)})
	default:
		r.fail(errors.New("it holds what is no term"))
	}
	return triples.Term{}
}

func direction(name string) triples.Direction {
	for _, d := range [...]triples.Direction{triples.LTR, triples.RTL} {
		if d.String() == name {
			return d
		}
	}
	return triples.NoDirection
}

// summedReader reads all but the checksum that ends a file, and compares the two.
type summedReader struct {
	in      *bufio.Reader
	sum     hash.Hash
	matches bool  // set at the end
	err     error // of reading
}

func (s *summedReader) readHeader() error {
	head, err := s.in.Peek(len(magic) + 12)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	line, _, whole := strings.Cut(string(head), "\n")
	digits, ours := strings.CutPrefix(line, magic)
	switch version, _ := strconv.Atoi(digits); {
	case !ours:
		return ErrNotBackup
	case !whole || version < 1:
		return fmt.Errorf("%w (its first line names no format)", ErrDamaged)
	case version > Version:
		return fmt.Errorf("%w: it has format %d, and this release reads up to %d", ErrNewer, version, Version)
	}
	_, err = io.CopyN(s.sum, s.in, int64(len(line)+1))
	return err
}

func (s *summedReader) Read(p []byte) (int, error) {
	ahead, err := s.in.Peek(min(len(p)+sha256.Size, s.in.Size()))
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		s.err = err
		return 0, err
	case err != nil && len(ahead) <= sha256.Size:
		s.matches = bytes.Equal(ahead, s.sum.Sum(nil))
		return 0, io.EOF
	}
	n := copy(p, ahead[:len(ahead)-sha256.Size])
	s.sum.Write(p[:n])
	return s.in.Discard(n)
}
