package mets

import (
	"archive/zip"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/lodestone-rdf/lodestone/mappers/internal/datafile"
	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/internal/premis"
	"github.com/lodestone-rdf/lodestone/mappers/internal/xmlout"
	"github.com/lodestone-rdf/lodestone/mappers/view"
)

const manifestName = "mets.xml"

// writeZip puts the manifest last. So each file is read once, and its size and
// MD5 are those of the bytes packed even if it changes meanwhile.
func writeZip(w *format.Writing, r *view.Resource, out io.Writer) error {
	version, err := check(w, r)
	if err != nil {
		return err
	}
	if version != premis.V1 {
		w.Warning(r, "the package holds PREMIS 1.0, as DSpace reads no other version")
	}
	archive := zip.NewWriter(out)
	create := func(name string) (io.Writer, error) {
		// A fixed time, the format's earliest, makes the same record give the same bytes.
		header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC)}
		header.SetMode(0o644)
		return archive.CreateHeader(header)
	}
	members, err := pack(w, r, create)
	if err != nil {
		return err
	}
	document := manifest(w, r, premis.V1, members).AppendTo([]byte(xmlout.Declaration), 0)
	if err := r.Source.Err(); err != nil {
		return err
	}
	entry, err := create(manifestName)
	if err != nil {
		return err
	}
	if _, err := entry.Write(document); err != nil {
		return err
	}
	return archive.Close()
}

// pack copies each file that the folder holds to a new entry, and warns of the others.
func pack(w *format.Writing, r *view.Resource, create func(name string) (io.Writer, error)) ([]member, error) {
	folder, err := datafile.OpenFolder(w.Files)
	if err != nil {
		return nil, err
	}
	defer folder.Close()
	var members []member
	names := entryNames{manifestName: true}
	for _, f := range datafile.Of(r) {
		content, size, err := folder.Open(f)
		if err != nil {
			w.Warning(r, fmt.Sprintf("file %q is left out: %v", f.Label(), err))
			continue
		}
		if size == 0 {
			content.Close()
			w.Warning(r, fmt.Sprintf("file %q is left out: it is empty, and DSpace skips empty files", f.Label()))
			continue
		}
		m := member{File: f, href: names.next(f)}
		entry, err := create(m.href)
		if err == nil {
			err = m.Copy(entry, content)
		}
		content.Close()
		if err != nil {
			return nil, err
		}
		members = append(members, m)
	}
	return members, nil
}

// entryNames are those in use, in lower case as some file systems ignore case.
type entryNames map[string]bool

var (
	unsafeInName = regexp.MustCompile(`[^A-Za-z0-9._-]+|\.{2,}`)
	deviceName   = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)(\.|$)`)
)

const maxEntryName = 100

// next returns a new name that needs no escaping in an href, which DSpace never
// decodes, and that unpacks anywhere as one plain file.
func (used entryNames) next(f datafile.File) string {
	unaccented := strings.Map(func(c rune) rune {
		if unicode.Is(unicode.Mn, c) {
			return -1
		}
		return c
	}, norm.NFD.String(datafile.LastSegment(f.Name)))
	safe := unsafeInName.ReplaceAllString(unaccented, "_")
	safe = strings.Trim(safe[max(0, len(safe)-maxEntryName):], ".-")
	name := safe
	for n := f.Position; name == "" || used[strings.ToLower(name)] || deviceName.MatchString(name); n++ {
		name = strconv.Itoa(n) + "-" + safe
	}
	used[strings.ToLower(name)] = true
	return name
}
