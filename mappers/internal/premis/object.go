package premis

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/lodestone-rdf/lodestone/mappers/internal/biblio"
	"github.com/lodestone-rdf/lodestone/mappers/internal/datafile"
	"github.com/lodestone-rdf/lodestone/mappers/internal/xmlout"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const (
	namespace1 = "http://www.loc.gov/standards/premis"
	schema1    = "http://www.loc.gov/standards/premis/PREMIS-v1-0.xsd"
	namespace3 = "http://www.loc.gov/premis/v3"
	schema3    = "http://www.loc.gov/standards/premis/v3/premis-v3-0.xsd"
)

// Version is a version of PREMIS.
type Version string

// The versions written.
const (
	V1 Version = "1.0"
	V3 Version = "3.0"
)

// ParseVersion reads the user's choice of version.
func ParseVersion(option string) (Version, error) {
	switch option {
	case "", "1", "1.0":
		return V1, nil
	case "3", "3.0":
		return V3, nil
	}
	return "", fmt.Errorf("PREMIS version %q is not written: choose 1.0 or 3.0", option)
}

// Document returns a premis element with an object for each of a record's files.
func (v Version) Document(r *view.Resource, files ...datafile.File) *xmlout.Element {
	namespace, schema, version, object := namespace1, schema1, "", object1
	if v == V3 {
		namespace, schema, version, object = namespace3, schema3, string(V3), object3
	}
	root := xmlout.New("premis", "xmlns", namespace, "xmlns:xsi", xmlout.XSI,
		"xsi:schemaLocation", namespace+" "+schema, "version", version)
	for _, f := range files {
		root.Append(object(r, f))
	}
	return root
}

func object1(r *view.Resource, f datafile.File) *xmlout.Element {
	// In 1.0 significantProperties takes one element and no text.
	described := xmlout.New("significantProperties").Leaf("dc:description", f.Description, "xmlns:dc", string(vocab.DC))
	return xmlout.New("object").
		Append(identifier(f)).
		Leaf("objectCategory", "File").
		Append(characteristics(f, f.MediaType).Append(described), application(f)).
		Leaf("originalName", f.Name).
		Append(recordIdentifier("linkingIntellectualEntityIdentifier", r))
}

func object3(r *view.Resource, f datafile.File) *xmlout.Element {
	partOf := xmlout.New("relationship").
		Leaf("relationshipType", "structural").
		Leaf("relationshipSubType", "is included in").
		Append(recordIdentifier("relatedObjectIdentifier", r))
	return xmlout.New("object", "xsi:type", "file").
		Append(identifier(f), xmlout.New("significantProperties").Leaf("significantPropertiesValue", f.Description)).
		Append(characteristics(f, cmp.Or(f.MediaType, "unknown")).Append(application(f))). // 3.0 requires a format
		Leaf("originalName", f.Name).
		Append(partOf)
}

func identifier(f datafile.File) *xmlout.Element {
	switch {
	case f.URL != "":
		return typedValue("objectIdentifier", "URL", f.URL)
	case !biblio.Blank(f.ID):
		return typedValue("objectIdentifier", "local", f.ID)
	default:
		return typedValue("objectIdentifier", "local", strconv.Itoa(f.Position))
	}
}

// recordIdentifier says whose file it is, since a document may hold many records' files.
func recordIdentifier(name string, r *view.Resource) *xmlout.Element {
	return typedValue(name, "URI", r.Term.Value())
}

func typedValue(name, typ, value string) *xmlout.Element {
	return xmlout.New(name).Leaf(name+"Type", typ).Leaf(name+"Value", value)
}

func characteristics(f datafile.File, formatName string) *xmlout.Element {
	e := xmlout.New("objectCharacteristics")
	for _, d := range f.Digests {
		e.Add("fixity").Leaf("messageDigestAlgorithm", d.Algorithm).Leaf("messageDigest", d.Value)
	}
	if f.Measured {
		e.Leaf("size", strconv.FormatInt(f.Size, 10))
	}
	if formatName != "" {
		e.Add("format").Add("formatDesignation").Leaf("formatName", formatName)
	}
	return e
}

func application(f datafile.File) *xmlout.Element {
	return xmlout.New("creatingApplication").Leaf("creatingApplicationName", f.Software)
}
