// Package unpack turns paths and streams into the plain files that they hold:
// it walks folders and opens gzip and zip by their content. Nothing is ever
// extracted under a name that an archive gives.
package unpack

import (
	"archive/zip"
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// File is one plain file.
type File struct {
	// Name is the path, followed by the member's name if it is in a zip.
	Name string
	// Found says that the file was in a folder or a zip, not named by the user.
	Found bool
	// Content is valid until the visit returns. It is nil if Err is set.
	Content io.Reader
	// Reopen, if not nil, reads the content again from its start.
	Reopen func() (io.ReadCloser, error)
	Err    error
}

// ErrHidden is the Err of a file or folder that was passed over for its name.
var ErrHidden = errors.New("hidden file")

// Walker visits files. An error from Visit ends the walk.
type Walker struct {
	Visit func(File) error
	// Progress, if set, is told of the bytes read from the paths and streams given.
	Progress func(bytes int64)
	// MaxUnpacked limits what one compressed file may grow to, nested archives
	// included, and TooLarge is the error beyond it.
	MaxUnpacked int64
	TooLarge    error
	// Skip, if set, is a folder not to enter: the store's own.
	Skip fs.FileInfo
}

const maxNesting = 4

// Size returns how many bytes Progress will hear of for a path.
func (w *Walker) Size(name string) (total int64) {
	_ = w.walk(name, nil, func(_ string, info fs.FileInfo, err error) error {
		if err == nil {
			total += info.Size()
		}
		return nil
	})
	return total
}

// Path visits a file, or a folder's files in order of name.
func (w *Walker) Path(root string) error {
	return w.List(root, func(file File) error {
		if file.Err != nil {
			return w.Visit(file)
		}
		return w.open(file, 0, new(int64))
	})
}

// List is Path without the unpacking, and with a visit of its own.
func (w *Walker) List(root string, visit func(File) error) error {
	return w.walk(root, nil, func(name string, info fs.FileInfo, err error) error {
		file := File{Name: name, Found: name != root, Err: cause(err)}
		if err != nil {
			return visit(file)
		}
		f, err := os.Open(name)
		if err != nil {
			file.Err = cause(err)
			return visit(file)
		}
		defer f.Close()
		if info.Mode().IsRegular() {
			file.Reopen = func() (io.ReadCloser, error) { return os.Open(name) }
		}
		counted := &counter{r: f, report: w.Progress}
		defer func() { counted.add(info.Size() - counted.n) }()
		file.Content = counted
		return visit(file)
	})
}

// Stream visits what a stream holds. It takes the file's Name, Found and Err.
func (w *Walker) Stream(file File, r io.Reader) error {
	if file.Err != nil {
		return w.Visit(file)
	}
	file.Content = &counter{r: r, report: w.Progress}
	if sized, ok := r.(interface {
		io.ReaderAt
		Size() int64
	}); ok {
		file.Reopen = func() (io.ReadCloser, error) { return io.NopCloser(io.NewSectionReader(sized, 0, sized.Size())), nil }
	}
	return w.open(file, 0, new(int64))
}

// walk follows links, as users expect, but never into a folder that it is inside.
func (w *Walker) walk(name string, above []fs.FileInfo, visit func(string, fs.FileInfo, error) error) error {
	info, err := os.Stat(name)
	switch {
	case err != nil:
		return visit(name, nil, err)
	case !info.IsDir() && len(above) > 0 && !info.Mode().IsRegular():
		return visit(name, nil, errors.New("not a regular file"))
	case !info.IsDir():
		return visit(name, info, nil)
	case w.Skip != nil && os.SameFile(info, w.Skip),
		slices.ContainsFunc(above, func(dir fs.FileInfo) bool { return os.SameFile(dir, info) }):
		return nil
	}
	entries, err := os.ReadDir(name)
	if err != nil {
		return visit(name, nil, err)
	}
	for _, entry := range entries {
		child := filepath.Join(name, entry.Name())
		if hidden(entry.Name()) {
			err = visit(child, nil, ErrHidden)
		} else {
			err = w.walk(child, append(above, info), visit)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func hidden(name string) bool {
	return strings.HasPrefix(name, ".") && name != "." && name != ".." || name == "__MACOSX" || strings.HasPrefix(name, "~$")
}

// cause drops the path from an error, since the report names the file.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

func (w *Walker) open(file File, depth int, unpacked *int64) error {
	buffered := bufio.NewReader(file.Content)
	head, _ := buffered.Peek(4) // a failure shows again on the next read
	file.Content = buffered
	isGzip, isZip := bytes.HasPrefix(head, []byte{0x1f, 0x8b}), bytes.Equal(head, []byte("PK\x03\x04"))
	switch {
	case !isGzip && !isZip:
		return w.Visit(file)
	case depth == maxNesting:
		return w.fail(file, fmt.Errorf("archives are nested more than %d deep", maxNesting))
	case isGzip:
		return w.openGzip(file, depth, unpacked)
	default:
		return w.openZip(file, depth, unpacked)
	}
}

func (w *Walker) fail(file File, err error) error {
	return w.Visit(File{Name: file.Name, Found: file.Found, Err: err})
}

func (w *Walker) openGzip(file File, depth int, unpacked *int64) error {
	r, err := gzip.NewReader(file.Content)
	if err != nil {
		return w.fail(file, fmt.Errorf("damaged gzip file: %w", err))
	}
	inner := File{Name: file.Name, Found: file.Found, Content: &limited{r: r, used: unpacked, walker: w}}
	if file.Reopen != nil {
		// The packed bytes identify the content as well, and are quicker to read.
		inner.Reopen = file.Reopen
	}
	return w.open(inner, depth+1, unpacked)
}

// ErrOffice is the Err of a spreadsheet or text document, which is a zip inside.
var ErrOffice = errors.New("an office document cannot be read; save a spreadsheet as CSV")

func (w *Walker) openZip(file File, depth int, unpacked *int64) error {
	// A zip's directory is at its end, so it needs a file of its own.
	spool, err := os.CreateTemp("", "lodestone-zip-")
	if err != nil {
		return w.fail(file, err)
	}
	defer os.Remove(spool.Name())
	defer spool.Close()
	size, err := io.Copy(spool, file.Content)
	if err != nil {
		return w.fail(file, err)
	}
	archive, err := zip.NewReader(spool, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return w.fail(file, fmt.Errorf("damaged zip file: %w", err))
	}
	if slices.ContainsFunc(archive.File, func(f *zip.File) bool { return f.Name == "[Content_Types].xml" || f.Name == "mimetype" }) {
		return w.fail(file, ErrOffice)
	}
	for _, member := range archive.File {
		if member.FileInfo().IsDir() {
			continue
		}
		if err := w.openMember(file.Name, member, depth, unpacked); err != nil {
			return err
		}
	}
	return nil
}

func (w *Walker) openMember(archive string, member *zip.File, depth int, unpacked *int64) error {
	file := File{Name: archive + "/" + strings.ToValidUTF8(member.Name, "?"), Found: true, Reopen: member.Open}
	if slices.ContainsFunc(strings.Split(path.Clean(member.Name), "/"), hidden) {
		return w.fail(file, ErrHidden)
	}
	if w.MaxUnpacked > 0 && member.UncompressedSize64 > uint64(max(0, w.MaxUnpacked-*unpacked)) {
		return w.fail(file, w.TooLarge)
	}
	r, err := member.Open()
	if err != nil {
		return w.fail(file, fmt.Errorf("damaged zip member: %w", err))
	}
	defer r.Close()
	file.Content = &limited{r: r, used: unpacked, walker: w}
	return w.open(file, depth+1, unpacked)
}

type counter struct {
	r      io.Reader
	n      int64
	report func(int64)
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.add(int64(n))
	return n, err
}

func (c *counter) add(n int64) {
	if n > 0 && c.report != nil {
		c.n += n
		c.report(n)
	}
}

type limited struct {
	r      io.Reader
	used   *int64
	walker *Walker
}

func (l *limited) Read(p []byte) (int, error) {
	n, err := l.r.Read(p)
	if *l.used += int64(n); l.walker.MaxUnpacked > 0 && *l.used > l.walker.MaxUnpacked {
		return 0, l.walker.TooLarge
	}
	if err != nil && err != io.EOF { //nolint:errorlint // io.Reader returns EOF bare
		// Not wrapped: a parser must not take a cut archive's ErrUnexpectedEOF for the end.
		err = errors.New("the compressed data is damaged or cut short: " + err.Error())
	}
	return n, err
}
