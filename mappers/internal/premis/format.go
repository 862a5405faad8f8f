// Package premis writes a record's files as PREMIS objects, in version 1.0,
// which is the only one that DSpace reads, or in 3.0.
package premis

import (
	"fmt"
	"io"

	"github.com/lodestone-rdf/lodestone/mappers/internal/datafile"
	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/internal/xmlout"
	"github.com/lodestone-rdf/lodestone/mappers/view"
)

// Format is the premis row of the table of formats.
var Format = format.Format{
	Name:      "premis",
	Title:     "PREMIS 1.0 or 3.0 objects",
	MediaType: "application/x-premis+xml",
	Extension: ".xml",
	Namespace: namespace1,
	Schema:    schema1,
	XML:       write,
	Merged:    true,
}

func write(w *format.Writing, r *view.Resource) (*xmlout.Element, error) {
	version, err := ParseVersion(w.PREMIS)
	if err != nil {
		return nil, err
	}
	files := datafile.Of(r)
	if len(files) == 0 {
		return nil, format.Missing("file (dcat:distribution)")
	}
	if w.Files != "" && !w.Embedded {
		if err := measure(w, r, files); err != nil {
			return nil, err
		}
	}
	return version.Document(r, files...), nil
}

func measure(w *format.Writing, r *view.Resource, files []datafile.File) error {
	folder, err := datafile.OpenFolder(w.Files)
	if err != nil {
		return err
	}
	defer folder.Close()
	for i := range files {
		content, _, err := folder.Open(files[i])
		if err != nil {
			w.Warning(r, fmt.Sprintf("file %q has no size or MD5: %v", files[i].Label(), err))
			continue
		}
		err = files[i].Copy(io.Discard, content)
		content.Close()
		if err != nil {
			return err
		}
	}
	return nil
}
