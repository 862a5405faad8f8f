package ead

import (
	"cmp"

	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/isad"
)

// headerFields are the parts of eadheader and control whose text is a value.
var headerFields = []struct {
	path  string
	field isad.Field
}{
	{"profiledesc/descrules", isad.Rules},
	{"conventiondeclaration", isad.Rules},
	{"filedesc/titlestmt/author", isad.AidAuthor},
	{"filedesc/titlestmt/sponsor", isad.AidRemark},
	{"filedesc/publicationstmt/publisher", isad.AidPublisher},
	{"filedesc/publicationstmt/p", isad.AidRemark},
	{"filedesc/editionstmt|seriesstmt", isad.AidRemark},
	{"filedesc/notestmt/*", isad.AidRemark},
	{"maintenanceagency/agencyname", isad.AidPublisher},
	{"profiledesc/creation", isad.AidHistory},
	{"sources/source", isad.AidSources},
}

// readHeader describes the finding aid. An internal header keeps all this
// private, and leaves the archive public.
func (c *component) readHeader(header *input.Element) {
	if header == nil {
		return
	}
	c.readHeaderIdentifiers(header)
	for _, e := range header.All("filedesc/titlestmt/titleproper|subtitle") {
		secondary := e.Is("subtitle") || hasAnyWord(typeOf(e), secondaryTitles)
		c.Titles = append(c.Titles, isad.Title{Text: lineOf(e), Secondary: secondary, OfFindingAid: true})
	}
	for _, row := range headerFields {
		for _, e := range header.All(row.path) {
			c.Add(row.field, textOf(e))
			c.readLinks(e, isad.AidSeeAlso)
		}
	}
	for _, e := range header.All("filedesc/publicationstmt/date") {
		c.Add(isad.AidIssued, singleDate(e))
	}
	for _, e := range append(header.All("profiledesc/langusage"), header.Children("languagedeclaration")...) {
		c.readLanguages(e, isad.AidLanguage, isad.AidRemark)
	}
	c.Add(isad.AidStatus, attrText(header, header.Attr("findaidstatus")))
	for _, e := range header.Children("publicationstatus", "maintenancestatus") {
		c.Add(isad.AidStatus, textOr(e, "value"))
	}
	c.readHistory(header)
}

func (c *component) readHeaderIdentifiers(header *input.Element) {
	id := header.Find("eadid|recordid")
	c.Add(isad.AidIdentifier, lineOf(id))
	for _, attr := range []string{"identifier", "publicid", "urn"} {
		c.AddTyped(isad.AidOtherIdentifier, attrText(id, id.Attr(attr)), attr)
	}
	for _, e := range header.Children("otherrecordid") {
		c.AddTyped(isad.AidOtherIdentifier, lineOf(e), typeOf(e))
	}
	c.Links = append(c.Links, isad.Link{Field: isad.AidPage, URL: cmp.Or(id.Attr("url"), id.Attr("instanceurl")), Private: inInternal(id)})
	for _, e := range header.Children("representation") {
		c.Links = append(c.Links, isad.Link{Field: isad.AidSeeAlso, URL: hrefOf(e), Private: inInternal(e)})
	}
}

func (c *component) readHistory(header *input.Element) {
	c.readDescriptionDates(header.All("profiledesc/creation//date"))
	c.readDescriptionDates(header.All("maintenancehistory//eventdatetime"))
	for _, change := range header.All("revisiondesc/change|list") {
		c.Add(isad.AidHistory, lineOf(change))
		c.Add(isad.AidRevised, singleDate(change.Find("date")))
	}
	for _, event := range header.All("maintenancehistory/maintenanceevent") {
		event.Find("agenttype").Skip()
		parts := []isad.Text{textOr(event.Find("eventtype"), "value"), textOr(event.Find("eventdatetime"), "standarddatetime")}
		for _, e := range event.Children("agent", "eventdescription") {
			parts = append(parts, lineOf(e))
		}
		c.Add(isad.AidHistory, join("; ", parts...))
	}
}
