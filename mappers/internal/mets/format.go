// Package mets writes DSpace METS submission packages: the zip, and its manifest alone.
//
// DSpace takes a package's files either all from the zip or all from their URLs.
// So a manifest names the zip's entries when there is a folder of data files,
// and URLs when there is none.
package mets

import (
	"fmt"
	"io"

	"github.com/lodestone-rdf/lodestone/mappers/internal/biblio"
	"github.com/lodestone-rdf/lodestone/mappers/internal/datafile"
	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/internal/premis"
	"github.com/lodestone-rdf/lodestone/mappers/internal/xmlout"
	"github.com/lodestone-rdf/lodestone/mappers/view"
)

// Format is the mets row of the table of formats.
var Format = format.Format{
	Name:      "mets",
	Title:     "DSpace METS manifest",
	MediaType: "application/mets+xml",
	Extension: ".xml",
	Namespace: namespace,
	Schema:    schema,
	XML:       writeManifest,
}

// SIP is the sip row of the table of formats.
var SIP = format.Format{
	Name:      "sip",
	Title:     "DSpace METS submission package",
	MediaType: "application/zip",
	Extension: ".zip",
	Bytes:     writeZip,
}

// check refuses what DSpace would, and returns the PREMIS version asked for.
func check(w *format.Writing, r *view.Resource) (premis.Version, error) {
	if biblio.Blank(r.Title().Value()) {
		return "", format.Missing("title")
	}
	return premis.ParseVersion(w.PREMIS)
}

func writeManifest(w *format.Writing, r *view.Resource) (*xmlout.Element, error) {
	version, err := check(w, r)
	if err != nil {
		return nil, err
	}
	// A harvester has no zip to find entries in.
	if w.Files == "" || w.Embedded {
		return manifest(w, r, version, byURL(w, r)), nil
	}
	members, err := pack(w, r, func(string) (io.Writer, error) { return io.Discard, nil })
	if err != nil {
		return nil, err
	}
	return manifest(w, r, version, members), nil
}

func byURL(w *format.Writing, r *view.Resource) []member {
	var members []member
	for _, f := range datafile.Of(r) {
		if f.URL == "" {
			w.Warning(r, fmt.Sprintf("file %q is described but not in fileSec: it has no URL", f.Label()))
		}
		members = append(members, member{File: f, href: f.URL})
	}
	return members
}
