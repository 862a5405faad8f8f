package datafile

import (
	"crypto/md5"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// MD5 is the algorithm of the digest that Copy adds, spelled as DSpace needs it.
const MD5 = "MD5"

// Folder is the folder of data files, opened for one record. Nothing outside it
// can be reached, not through a symbolic link either.
type Folder struct {
	root  *os.Root // nil if the user named no folder
	taken map[string]bool
}

// OpenFolder opens a folder; "" is one that holds nothing. The caller closes it.
func OpenFolder(dir string) (*Folder, error) {
	if dir == "" {
		return &Folder{}, nil
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, fmt.Errorf("the folder of data files: %w", err)
	}
	return &Folder{root: root, taken: map[string]bool{}}, nil
}

// Close releases the folder.
func (d *Folder) Close() {
	if d.root != nil {
		_ = d.root.Close() // nothing was written
	}
}

// Open finds a file's bytes. Its error says, to follow the file's name, why there
// are none. The caller closes the file.
func (d *Folder) Open(f File) (*os.File, int64, error) {
	if d.root == nil {
		return nil, 0, errors.New("no folder of data files was given (--files)")
	}
	why := errors.New("it is not in the folder of data files")
	for _, name := range candidates(f) {
		// Stat comes first because opening a named pipe would wait for ever.
		info, err := d.root.Stat(name)
		switch {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil:
			why = unreadable(err)
		case !info.Mode().IsRegular():
			why = errors.New("it is not a regular file")
		case d.taken[name]:
			why = errors.New("an earlier file of the record has the same name")
		default:
			file, err := d.root.Open(name)
			if err != nil {
				return nil, 0, unreadable(err)
			}
			d.taken[name] = true
			return file, info.Size(), nil
		}
	}
	return nil, 0, why
}

func unreadable(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("it cannot be read within the folder of data files: %w", err)
}

// candidates returns the paths in the folder at which a file may be. Of a path
// that is absolute or climbs, such as one from its author's disk, only the end counts.
func candidates(f File) []string {
	var names []string
	for _, name := range []string{f.Name, NameIn(f.URL)} {
		name = path.Clean(strings.ReplaceAll(name, `\`, "/"))
		if hasDrive := len(name) > 2 && name[1:3] == ":/"; hasDrive || !fs.ValidPath(name) {
			name = LastSegment(name)
		}
		if name != "." && fs.ValidPath(name) {
			// Files that have been on a Mac often have their accents decomposed.
			names = append(names, name, norm.NFC.String(name), norm.NFD.String(name))
		}
	}
	return slices.Compact(names)
}

// Copy streams a file's bytes to w, and notes their length and, as the first
// digest, their MD5.
func (f *File) Copy(w io.Writer, content io.Reader) error {
	hash := md5.New()
	size, err := io.Copy(io.MultiWriter(w, hash), content)
	if err != nil {
		return fmt.Errorf("file %q: %w", f.Label(), err)
	}
	f.Size, f.Measured = size, true
	f.Digests = slices.Insert(f.Digests, 0, Digest{Algorithm: MD5, Value: hex.EncodeToString(hash.Sum(nil))})
	return nil
}
