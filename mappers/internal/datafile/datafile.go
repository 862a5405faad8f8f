// Package datafile is a record's files: their triples, and their bytes in the
// folder that the user names. A file's name comes from a record and is not
// trusted; Folder is the only way from such a name to the disk.
package datafile

import (
	"cmp"
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/biblio"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/vocab"
)

var (
	distribution = vocab.DCAT.Term("distribution")
	downloadURL  = vocab.DCAT.Term("downloadURL")
	accessURL    = vocab.DCAT.Term("accessURL")
	mediaType    = vocab.DCAT.Term("mediaType")
	originalName = vocab.PREMIS.Term("originalName")
	fixity       = vocab.PREMIS.Term("fixity")
	software     = vocab.Lode.Term("creatingApplication")

	digitalObject = vocab.Schema.Term("associatedMedia")
)

// File is one file of a record.
type File struct {
	Position    int    // from 1
	ID          string // the source's own
	Name        string
	URL         string
	MediaType   string
	Description string
	Software    string
	Digests     []Digest
	// Size is the real length in bytes, known only once the file is Measured.
	Size     int64
	Measured bool
}

// Digest is a checksum or fingerprint.
type Digest struct{ Algorithm, Value string }

// Label returns something to call the file by in a message.
func (f File) Label() string { return cmp.Or(f.Name, f.URL, "number "+strconv.Itoa(f.Position)) }

// AddTo describes the file in a record, and returns its node.
func (f File) AddTo(study record.Node) record.Node {
	n := study.Fragment("file-" + strconv.Itoa(f.Position))
	study.Add(distribution, n.IRI)
	n.Add(vocab.RDFType, vocab.DCAT.Term("Distribution"))
	n.Integer(vocab.SchemaPosition, int64(f.Position))
	n.Text(vocab.DCTermsIdentifier, f.ID)
	n.Text(originalName, f.Name)
	n.Link(downloadURL, f.URL)
	n.Text(mediaType, f.MediaType)
	n.Text(vocab.DCTermsDescription, f.Description)
	n.Text(software, f.Software)
	for _, d := range f.Digests {
		n.Value(fixity, view.Value{Text: d.Value, Type: d.Algorithm})
	}
	return n
}

// Of returns a record's files in order, then a finding aid's digital objects.
func Of(r *view.Resource) []File {
	nodes := r.Linked(distribution)
	slices.SortStableFunc(nodes, func(a, b *view.Resource) int { return cmp.Compare(position(a), position(b)) })
	var files []File
	for _, n := range nodes {
		files = append(files, read(n))
	}
	for _, v := range r.Values(digitalObject) {
		name := NameIn(v.Link)
		files = append(files, File{ID: v.Link, Name: name, URL: biblio.URL(v.Link), MediaType: typeByExtension(name), Description: v.Text})
	}
	for i := range files {
		files[i].Position = i + 1
	}
	return files
}

func position(n *view.Resource) int {
	if p, err := strconv.Atoi(n.Text(vocab.SchemaPosition)); err == nil {
		return p
	}
	return math.MaxInt
}

func read(n *view.Resource) File {
	link := n.Text(downloadURL, accessURL)
	if !n.Exists() {
		link = n.Term.Value()
	}
	f := File{
		ID:          n.Text(vocab.DCTermsIdentifier, vocab.DCIdentifier),
		Name:        cmp.Or(n.Text(originalName), n.Title().Value(), NameIn(link)),
		URL:         biblio.URL(link),
		Description: n.Text(vocab.DCTermsDescription, vocab.DCDescription),
		Software:    n.Text(software),
	}
	stated := strings.TrimPrefix(n.Text(mediaType), "https://www.iana.org/assignments/media-types/")
	f.MediaType = cmp.Or(biblio.MediaType(stated), typeByExtension(f.Name), typeByExtension(NameIn(link)))
	for _, v := range n.Values(fixity) {
		if !biblio.Blank(v.Type) && !biblio.Blank(v.Text) {
			f.Digests = append(f.Digests, Digest{Algorithm: v.Type, Value: v.Text})
		}
	}
	return f
}

// NameIn returns the last segment of a link's path, decoded.
func NameIn(link string) string {
	if i := strings.IndexAny(link, "?#"); i >= 0 {
		link = link[:i]
	}
	if _, rest, absolute := strings.Cut(link, "://"); absolute {
		_, link, _ = strings.Cut(rest, "/")
	}
	name := LastSegment(link)
	if decoded, err := url.PathUnescape(name); err == nil {
		return strings.ToValidUTF8(decoded, "\uFFFD")
	}
	return name
}

// LastSegment returns the end of a path with either sort of slash.
func LastSegment(path string) string {
	path = strings.TrimRight(path, `/\`)
	return path[strings.LastIndexAny(path, `/\`)+1:]
}
