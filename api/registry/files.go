package registry

import (
	"bufio"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
)

var (
	mintedPath   = regexp.MustCompile(`^[a-z-]+/[a-z0-9-]{1,100}$`)
	unsafeInName = regexp.MustCompile(`[^a-z0-9]+`)
)

// FileName returns a name, with no extension, that is safe on any system and
// differs from every other resource's.
func (r *Registry) FileName(iri triples.Term) string {
	if path, minted := r.names.Path(iri); minted && mintedPath.MatchString(path) {
		return strings.Replace(path, "/", "_", 1)
	}
	name := unsafeInName.ReplaceAllString(strings.ToLower(iri.Value()), "-")
	sum := sha256.Sum256([]byte(iri.Value()))
	return strings.TrimLeft(name[max(0, len(name)-60):]+"-", "-") + hex.EncodeToString(sum[:8])
}

// writeFile makes a file that appears only when it is complete.
func writeFile(dir, name string, write func(io.Writer) error) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	partial := filepath.Join(dir, ".partial-"+rand.Text())
	f, err := os.OpenFile(partial, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriter(f)
	if err = write(buffered); err == nil {
		err = buffered.Flush()
	}
	if err = errors.Join(err, f.Close()); err == nil {
		err = os.Rename(partial, filepath.Join(dir, name))
	}
	if err != nil {
		_ = os.Remove(partial)
	}
	return err
}
