package mets

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"math"
	"strconv"

	"github.com/lodestone-rdf/lodestone/mappers/internal/biblio"
	"github.com/lodestone-rdf/lodestone/mappers/internal/datafile"
	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/internal/mods"
	"github.com/lodestone-rdf/lodestone/mappers/internal/premis"
	"github.com/lodestone-rdf/lodestone/mappers/internal/xmlout"
	"github.com/lodestone-rdf/lodestone/mappers/view"
)

const (
	namespace = "http://www.loc.gov/METS/"
	schema    = "http://www.loc.gov/standards/mets/mets.xsd"
	xlink     = "http://www.w3.org/1999/xlink"
	profile   = "DSpace METS SIP Profile 1.0"
)

// member is a file of the package. One without an href is only described.
type member struct {
	datafile.File
	href string
}

func manifest(w *format.Writing, r *view.Resource, version premis.Version, members []member) *xmlout.Element {
	// IDs must be unique in an OAI-PMH page of many manifests.
	sum := sha256.Sum256([]byte(r.Term.Value()))
	id := fmt.Sprintf("sip-%x", sum[:8])

	root := xmlout.New("mets", "xmlns", namespace, "xmlns:xlink", xlink, "xmlns:xsi", xmlout.XSI,
		"xsi:schemaLocation", namespace+" "+schema,
		"ID", id, "OBJID", r.Term.Value(), "LABEL", r.Title().Value(), "TYPE", "DSpace ITEM", "PROFILE", profile)
	if !biblio.Blank(w.Institution) {
		root.Add("metsHdr").Add("agent", "ROLE", "CUSTODIAN", "TYPE", "ORGANIZATION").Leaf("name", w.Institution)
	}
	wrap(root.Add("dmdSec", "ID", id+"-dmd"), "MODS", mods.ForDSpace(r))

	group := xmlout.New("fileGrp", "USE", "CONTENT")
	item := xmlout.New("div", "TYPE", "DSpace Object Contents", "DMDID", id+"-dmd")
	for _, m := range members {
		n := strconv.Itoa(m.Position)
		fileID, amdID := id+"-file-"+n, id+"-amd-"+n
		tech := root.Add("amdSec", "ID", amdID).Add("techMD", "ID", id+"-tech-"+n)
		wrap(tech, "PREMIS", version.Document(r, m.forDSpace()))
		if m.href != "" {
			group.Append(m.element(fileID, amdID))
			item.Add("div", "TYPE", "DSpace BITSTREAM").Add("fptr", "FILEID", fileID)
		}
	}
	root.Append(xmlout.New("fileSec").Append(group))
	root.Add("structMap", "TYPE", "LOGICAL", "LABEL", "DSpace Object").Children = []*xmlout.Element{item}
	return root
}

func wrap(section *xmlout.Element, mdType string, record *xmlout.Element) {
	section.Add("mdWrap", "MDTYPE", mdType, "MIMETYPE", "text/xml").Add("xmlData").Append(record)
}

// forDSpace drops a size that DSpace, which parses it as a 32-bit integer, would fail on.
func (m member) forDSpace() datafile.File {
	m.Measured = m.Measured && m.Size <= math.MaxInt32
	return m.File
}

// element returns the file element. DSpace wants ADMID to name the amdSec, not its techMD.
func (m member) element(id, amdID string) *xmlout.Element {
	file := xmlout.New("file", "ID", id, "ADMID", amdID, "MIMETYPE", cmp.Or(m.MediaType, "application/octet-stream"))
	if m.Measured {
		file.Set("SIZE", strconv.FormatInt(m.Size, 10), "CHECKSUM", m.Digests[0].Value, "CHECKSUMTYPE", datafile.MD5)
	}
	file.Add("FLocat", "LOCTYPE", "URL", "xlink:href", m.href)
	return file
}
