package ead

import (
	"cmp"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/isad"
)

// noteFields are the elements whose whole text is the value of a field.
var noteFields = map[string]isad.Field{
	"abstract":          isad.Abstract,
	"accessrestrict":    isad.AccessConditions,
	"accruals":          isad.Accruals,
	"acqinfo":           isad.Acquisition,
	"altformavail":      isad.Copies,
	"appraisal":         isad.Appraisal,
	"arrangement":       isad.Arrangement,
	"bibliography":      isad.Publications,
	"custodhist":        isad.ArchivalHistory,
	"didnote":           isad.Note,
	"fileplan":          isad.Arrangement,
	"legalstatus":       isad.LegalStatus,
	"materialspec":      isad.PhysicalCharacteristics,
	"note":              isad.Note,
	"odd":               isad.Note,
	"organization":      isad.Arrangement,
	"originalsloc":      isad.Originals,
	"otherfindaid":      isad.FindingAids,
	"physloc":           isad.Storage,
	"phystech":          isad.PhysicalCharacteristics,
	"prefercite":        isad.Citation,
	"processinfo":       isad.ArchivistsNote,
	"relatedmaterial":   isad.RelatedUnits,
	"scopecontent":      isad.ScopeAndContent,
	"separatedmaterial": isad.RelatedUnits,
	"userestrict":       isad.ReproductionConditions,
}

// controlNotes are the types of odd and note in which AtoM exports control data.
var controlNotes = map[string]struct {
	field isad.Field
	label string
}{
	"descriptionIdentifier": {field: isad.AidIdentifier},
	"institutionIdentifier": {isad.AidRemark, "Institution identifier"},
	"levelOfDetail":         {isad.AidRemark, "Level of detail"},
	"statusDescription":     {field: isad.AidStatus},
	"sourcesDescription":    {field: isad.AidSources},
}

// readAll reads the children of a unit, or of an element that groups its notes.
func (c *component) readAll(parent *input.Element) {
	for _, node := range parent.Content() {
		if node.Element != nil {
			c.read(node.Element)
		}
	}
}

func (c *component) read(e *input.Element) {
	switch e.Name {
	case "did":
		c.readDid(e)
	case "descgrp", "admininfo", "add", "dsc":
		typeOf(e)
		e.Attr("dsctype")
		c.readAll(e)
	case "head", "thead", "runner":
		e.Skip()
	case "p", "list", "blockquote", "chronlist", "table": // loose in a group
		c.readNote(e, isad.Note)
	case "bioghist":
		if text := c.noteText(e); !text.IsEmpty() {
			c.Histories = append(c.Histories, text)
		}
	case "controlaccess", "index":
		c.readAccessPoints(e)
	case "dao", "daogrp", "daoset":
		c.readDigitalObjects(e)
	case "relations":
		c.readRelations(e)
	default:
		if field, ok := noteFields[e.Name]; ok {
			c.readNote(e, field)
		}
	}
}

func (c *component) readNote(e *input.Element, field isad.Field) {
	text, typ := c.noteText(e), typeOf(e)
	if control, ok := controlNotes[typ]; ok && field == isad.Note {
		if field = control.field; control.label != "" {
			text = text.Labelled(control.label)
		}
	}
	switch {
	case typ == "publicationStatus" && e.Is("odd"):
	case field == isad.LegalStatus && text.IsEmpty():
		c.Add(field, attrText(e, typ))
	default:
		c.Add(field, text)
	}
	if field == isad.ArchivistsNote {
		c.readDescriptionDates(e.All("//date"))
	}
}

// noteText returns a note's text. Notes of other kinds that are nested in it,
// as arrangement may be in scopecontent, are read as their own.
func (c *component) noteText(e *input.Element) isad.Text {
	var nested []*input.Element
	text := textWithout(e, func(child *input.Element) bool {
		_, isNote := noteFields[child.Name]
		own := child.Is("dao", "daogrp", "daoset") || isNote && child.Parent.Is(e.Name) && !child.Is(e.Name, "note", "odd")
		if own {
			nested = append(nested, child)
		}
		return own
	})
	c.readLinks(e, isad.SeeAlso)
	done := map[*input.Element]bool{} // text with internal parts is flattened twice
	for _, child := range nested {
		if !done[child] {
			done[child] = true
			c.read(child)
		}
	}
	return text
}

func (c *component) readAccessPoints(group *input.Element) {
	for _, e := range group.Children() {
		switch e.Name {
		case "controlaccess", "index", "indexentry", "namegrp":
			c.readAccessPoints(e)
		case "geogname":
			c.Add(isad.Place, textOr(e, "normal"))
		case "genreform":
			c.Add(isad.Genre, textOr(e, "normal"))
		case "subject", "persname", "famname", "corpname", "name", "occupation", "function", "title":
			c.Subjects = append(c.Subjects, isad.Subject{Label: textOr(e, "normal"), Authority: authorityOf(e), Source: sourceOf(e)})
		case "p", "note":
			c.Add(isad.Remark, c.noteText(e))
		case "head", "listhead":
			e.Skip()
		}
	}
}

func authorityOf(e *input.Element) string {
	return cmp.Or(e.Attr("identifier"), e.Attr("authfilenumber"))
}

func sourceOf(e *input.Element) string { return strings.ToLower(e.Attr("source")) }

func (c *component) readDigitalObjects(e *input.Element) {
	objects := []*input.Element{e}
	if !e.Is("dao") {
		objects = e.Children("dao", "daoloc")
		for _, plumbing := range e.Children("arc", "resource") {
			plumbing.Skip()
		}
	}
	for _, object := range objects {
		label := lineOf(cmp.Or(object.Find("daodesc|descriptivenote"), e.Find("daodesc|descriptivenote")))
		if title := cmp.Or(object.Attr("linktitle"), object.Attr("title")); label.IsEmpty() {
			label = attrText(object, title)
		}
		link := isad.Link{Field: isad.DigitalObject, URL: hrefOf(object), Label: label, Private: inInternal(object)}
		link.Type = cmp.Or(object.Attr("linkrole"), object.Attr("role"))
		c.Links = append(c.Links, link)
	}
}

func (c *component) readRelations(relations *input.Element) {
	for _, e := range relations.Children("relation") {
		c.Links = append(c.Links, isad.Link{
			Field: isad.Relation, URL: hrefOf(e), Label: lineOf(e.Find("relationentry")),
			Type: cmp.Or(e.Attr("arcrole"), e.Attr("relationtype")), Private: inInternal(e),
		})
	}
}
