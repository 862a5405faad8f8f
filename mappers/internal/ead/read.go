package ead

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/isad"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
)

// presentational attributes say how to show or link a value, or which standard
// it follows, and are not reported as unmapped.
var presentational = strings.Fields(`id label altrender render encodinganalog relatedencoding audience lang
	show actuate linktype parent calendar era rules countryencoding dateencoding langencoding repositoryencoding
	scriptencoding tpattern coverage parallel daotype otherdsctype`)

// document is one finding aid being read.
type document struct {
	reading *record.Reading
	root    *input.Element
	fonds   *isad.Fonds
}

// component is a unit whose element is being read.
type component struct {
	*isad.Unit
	element *input.Element
	parent  *component
	reading *record.Reading
	begun   bool
	// codeAt is the unitid that gave the unit its Code.
	codeAt *input.Element
}

func read(r *record.Reading, root *input.Element) error {
	d := &document{reading: r, root: root}
	for child, err := range root.Stream() {
		switch {
		case err != nil:
		case child.Is("archdesc") && d.fonds == nil:
			err = d.readUnit(child, nil)
		default:
			err = child.Keep()
		}
		if err != nil {
			return err
		}
	}
	if d.fonds == nil {
		r.Refuse(root.Line, "", errors.New("the finding aid has no <archdesc>"))
		return nil
	}
	r.Unmapped(root.Unread(presentational...)...)
	return d.fonds.Close()
}

func isComponent(e *input.Element) bool {
	name := e.Name
	return name == "c" || len(name) == 3 && name[0] == 'c' && '0' <= name[1] && name[1] <= '9' && '0' <= name[2] && name[2] <= '9'
}

func (d *document) readUnit(e *input.Element, parent *component) error {
	c := &component{Unit: &isad.Unit{Line: e.Line}, element: e, parent: parent, reading: d.reading}
	c.Private = isInternal(e) || inInternal(e.Parent) || parent == nil && (isInternal(d.root) || inInternal(d.root.Parent))
	if err := d.readContent(e, c); err != nil {
		return err
	}
	if d.begin(c); !c.Private && c.isDraft() {
		if err := d.fonds.Withdraw(c.Unit); err != nil {
			return err
		}
	}
	c.readLevel()
	c.readAll(e)
	if parent == nil {
		c.readHeader(d.root.Find("eadheader|control"))
	}
	d.reading.Unmapped(e.Unread(presentational...)...)
	return d.fonds.End(c.Unit)
}

// readContent keeps what describes c and reads its parts, in e or in a dsc within.
func (d *document) readContent(e *input.Element, c *component) error {
	for child, err := range e.Stream() {
		switch {
		case err != nil:
		case isComponent(child):
			d.begin(c)
			err = d.readUnit(child, c)
		case child.Is("dsc"):
			child.Retain()
			err = d.readContent(child, c)
		default:
			err = child.Keep()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// begin names a unit, before its first part or at its end.
func (d *document) begin(c *component) {
	if c.begun {
		return
	}
	c.begun, c.Private = true, c.Private || c.isDraft()
	c.chooseCode()
	if c.parent == nil {
		d.fonds = isad.NewFonds(d.reading, c.Unit, c.identity(d.root.Find("eadheader|control")))
		return
	}
	c.SystemID = c.element.Attr("id")
	d.fonds.Begin(c.Unit, c.parent.Unit)
}

// isDraft reads the publication status that AtoM exports as a note.
func (c *component) isDraft() bool {
	for _, odd := range c.element.Children("odd") {
		if typeOf(odd) != "publicationStatus" {
			continue
		}
		status := textOf(odd).Whole()
		published, known := isad.IsPublished(status)
		if !known {
			c.reading.Warn(odd.Line, fmt.Sprintf("the publication status %q is not known, so the unit is kept private", status))
		}
		if !published {
			return true
		}
	}
	return false
}

// identity uses both the eadid and the reference code: templates leave one eadid
// in many files, and one fonds may have several finding aids. Without either,
// only the title and dates tell one finding aid from another.
func (c *component) identity(header *input.Element) isad.Identity {
	did, eadid := c.element.Find("did"), header.Find("eadid|recordid")
	repository := repositoryName(did.Find("repository"))
	publisher := textOf(header.Find("maintenanceagency/agencyname"))
	if publisher.IsEmpty() {
		publisher = textOf(header.Find("filedesc/publicationstmt/publisher"))
	}
	id := isad.Identity{Name: c.Code, Holder: cmp.Or(repository.Public, publisher.Public)}
	id.Institution = cmp.Or(agencyCodes(header, c.codeAt), repository.Whole(), publisher.Whole())
	if own := textOf(eadid); !isad.IsPlaceholder(own.Whole()) {
		id.Name, id.Qualifiers = cmp.Or(id.Name, own.Public), []string{own.Whole()}
	} else if id.Name == "" {
		title := textOf(did.Find("unittitle"))
		id.Name = title.Public
		id.Qualifiers = []string{
			title.Whole(), textOf(did.Find("//unitdate")).Whole(), textOf(did.Find("unitid")).Whole(),
			textOf(header.Find("filedesc/titlestmt/titleproper")).Whole(), c.reading.Header.Identifier,
		}
	}
	return id
}

// agencyCodes returns the codes of who described and who holds the archive, or "".
func agencyCodes(header, unitid *input.Element) string {
	eadid := header.Find("eadid")
	agency := cmp.Or(eadid.Attr("mainagencycode"), header.Find("maintenanceagency/agencycode").Text())
	repository := unitid.Attr("repositorycode")
	if isad.IsPlaceholder(agency) && isad.IsPlaceholder(repository) {
		return ""
	}
	return strings.Join([]string{cmp.Or(eadid.Attr("countrycode"), unitid.Attr("countrycode")), agency, repository}, "|")
}

func (c *component) readLevel() {
	level := c.element.Attr("level")
	if other := c.element.Attr("otherlevel"); other != "" && (level == "" || level == "otherlevel") {
		level = other
	}
	c.Add(isad.Level, isad.Plain(isad.LevelName(level)))
	for code := range strings.FieldsSeq(c.element.Attr("langmaterial")) { // EAD 1.0
		c.AddLanguage(isad.Language, isad.Plain(code))
	}
}

// typeOf returns EAD 2002's type or EAD3's localtype.
func typeOf(e *input.Element) string { return cmp.Or(e.Attr("localtype"), e.Attr("type")) }
