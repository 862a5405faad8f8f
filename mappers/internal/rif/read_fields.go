package rif

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/datafile"
	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/vocab"
)

type namePart struct{ typ, text string }

type name []namePart

func readName(e *input.Element) (n name) {
	for _, part := range each(e, "namePart") {
		n = append(n, namePart{strings.ToLower(part.Attr("type")), input.OneLine(prose(part))})
	}
	return n
}

// join returns the parts of some types, or of all.
func (n name) join(types ...string) string {
	var texts []string
	for _, part := range n {
		if types == nil || slices.Contains(types, part.typ) {
			texts = append(texts, part.text)
		}
	}
	return strings.Join(texts, " ")
}

// text returns a person's name as "Family, Given", and any other as it stands.
func (n name) text() string {
	if family, given := n.join("family"), n.join("given", "initial"); family != "" && given != "" {
		return family + ", " + given
	}
	return n.join()
}

func (r *reader) names() {
	elements := each(r.body, "name")
	primary := max(0, slices.IndexFunc(elements, func(e *input.Element) bool { return e.Attr("type") == "primary" }))
	names, count := make([]name, len(elements)), map[string]int{}
	for i, e := range elements {
		names[i] = readName(e)
		count[names[i].text()]++
	}
	for i, e := range elements {
		n, property, usualType := names[i], vocab.DCTermsAlternative, "alternative"
		if i == primary {
			property, usualType = vocab.DCTitle, "primary"
		}
		if i == primary && r.kind.IsAgent() {
			property = vocab.FOAFName
			r.Text(vocab.FOAFTitle, n.join("title"))
			r.Text(vocab.FOAFGivenName, n.join("given"))
			r.Text(vocab.FOAFFamilyName, n.join("family"))
		}
		r.LangText(property, n.text(), e.Lang)
		plain := len(n) == 1 && n[0].typ == "" && e.Attr("type") == usualType && e.Attr("dateFrom")+e.Attr("dateTo") == ""
		if plain && count[n.text()] == 1 {
			continue
		}
		if node, ok := nameShape.read(r.Node, e, i+1); ok {
			node.Text(vocab.RDFValue, n.text())
		}
	}
}

// period returns the dates in an element as a period, and whether that says all of them.
func period(dates []*input.Element) (p view.Period, whole bool) {
	whole = len(dates) > 0
	for _, e := range dates {
		end := &p.Start
		if e.Attr("type") == "dateTo" {
			end = &p.End
		}
		known := e.Attr("type") == "dateFrom" || e.Attr("type") == "dateTo"
		whole = whole && known && *end == "" && isW3CDTF(e)
		if date, ok := input.Date(strings.Replace(e.Text(), " UTC", "Z", 1)); isDate(e.Text()) {
			*end = e.Text()
		} else if ok {
			*end = date
		}
	}
	return p, whole
}

func isW3CDTF(date *input.Element) bool {
	return isDate(date.Text()) && cmp.Or(date.Attr("dateFormat"), "W3CDTF") == "W3CDTF"
}

func (r *reader) dates() {
	if r.kind != view.Collection {
		r.existence()
		return
	}
	all := each(r.body, "dates")
	others := map[int]string{} // the date that each of the other elements starts with
	for i, e := range all {
		p, whole := period(each(e, "date"))
		if core, ok := coreDate(e.Attr("type")); ok && whole && p.End == "" && core.typ == e.Attr("type") {
			r.Date(core.property, p.Start)
			r.dated[core.property] = true
		} else {
			others[i] = p.Start
		}
	}
	for i, e := range all {
		if start, isOther := others[i]; isOther {
			node, _ := datesShape.read(r.Node, e, i+1)
			r.deriveDate(node, e.Attr("type"), start)
		}
	}
}

// deriveDate gives the record a core date that it lacks. The node that it came
// from has it too, which tells the writer not to write it a second time.
func (r *reader) deriveDate(from record.Node, typ, date string) {
	if core, ok := coreDate(typ); ok && date != "" && !r.dated[core.property] {
		r.Date(core.property, date)
		from.Date(core.property, date)
		r.dated[core.property] = true
	}
}

func (r *reader) existence() {
	all := each(r.body, "existenceDates")
	for i, e := range all {
		if len(all) > 1 || slices.ContainsFunc(each(e, "*"), func(date *input.Element) bool { return date.Is("startDate", "endDate") && !isW3CDTF(date) }) {
			existenceShape.read(r.Node, e, i+1)
			continue
		}
		r.Date(vocab.SchemaStartDate, e.Find("startDate").Text())
		r.Date(vocab.SchemaEndDate, e.Find("endDate").Text())
	}
}

func (r *reader) locations() {
	for i, location := range each(r.body, "location") {
		// Web and e-mail addresses with nothing said of them need no nodes.
		plain := location.Attr("type")+location.Attr("dateFrom")+location.Attr("dateTo") == "" &&
			len(each(location, "spatial"))+len(each(location, "address/physical")) == 0
		for _, e := range each(location, "address/electronic") {
			value, typ := e.Find("value").Text(), e.Attr("type")
			switch typ {
			case "email":
				r.Mailbox(value)
			case "url", "uri":
				r.Link(vocab.FOAFPage, value)
			}
			if e.Attr("target") == "directDownload" && value != "" {
				r.files++
				datafile.File{Position: r.files, Name: datafile.NameIn(value), URL: value, MediaType: mediaType(e), Description: firstProse(e, "title")}.AddTo(r.Node)
			}
			usual := typ == "url" || typ == "email" && !strings.HasPrefix(value, "mailto:")
			plain = plain && usual && e.Attr("target") == "" && len(each(e, "*")) == 1 && value != ""
		}
		if !plain || r.repeatsAddress(location) {
			locationShape.read(r.Node, location, i+1)
		}
	}
}

// mediaType returns an address's media type, unless it is only a word such as "XML".
func mediaType(electronic *input.Element) string {
	if typ := electronic.Find("mediaType").Text(); strings.Contains(typ, "/") {
		return typ
	}
	return ""
}

// repeatsAddress reports whether another location has one of this one's addresses.
// The writer would take the two for one unless both have nodes.
func (r *reader) repeatsAddress(location *input.Element) bool {
	const path = "address/electronic/value"
	if r.addresses == nil {
		r.addresses = map[string]int{}
		for _, value := range r.body.Texts("location/" + path) {
			r.addresses[value]++
		}
	}
	return slices.ContainsFunc(location.Texts(path), func(value string) bool { return r.addresses[value] > 1 })
}

func (r *reader) coverage() {
	for _, e := range each(r.body, "coverage/spatial") {
		v := view.Value{Text: e.Text(), Lang: e.Lang}
		if typ := e.Attr("type"); typ != "text" {
			v.Type = typ
		}
		r.Value(vocab.DCTermsSpatial, v)
	}
	for _, e := range each(r.body, "coverage/temporal") {
		for _, text := range each(e, "text") {
			r.Period(vocab.DCTermsTemporal, prose(text))
		}
		dates := each(e, "date")
		if p, whole := period(dates); whole {
			r.Text(vocab.DCTermsTemporal, p.String())
		} else if len(dates) > 0 {
			texts := e.Texts("date")
			node := r.Qualified(vocab.DCTermsTemporal, view.Value{Text: cmp.Or(p.String(), strings.Join(texts, " to "))}, texts...)
			temporalShape.readChildren(node, e, nil)
		}
	}
}

func (r *reader) subjects() {
	var subjects []view.Subject
	concepts := map[string]bool{}
	for _, e := range each(r.body, "subject") {
		s := view.Subject{Label: input.OneLine(prose(e)), Lang: e.Lang, Scheme: e.Attr("type"), IRI: e.Attr("termIdentifier")}
		if isCoded(s.Scheme) {
			s.Label, s.Code = "", s.Label
			if s.IRI != "" && !record.LinkTerm(s.IRI).IsIRI() {
				r.reading.Unmapped(r.body.Name + "/subject/@termIdentifier")
			}
		}
		concepts[s.Label] = concepts[s.Label] || s.IRI != "" || s.Scheme != "local"
		subjects = append(subjects, s)
	}
	for _, s := range subjects {
		// The view takes a keyword that repeats a concept's label for that concept.
		if s.Scheme == "local" && !concepts[s.Label] {
			s.Scheme = ""
		}
		r.Subject(s)
	}
}

func (r *reader) descriptions() {
	for _, e := range each(r.body, "description") {
		v := view.Value{Text: prose(e), Lang: e.Lang}
		if typ := e.Attr("type"); typ != "full" {
			v.Type = typ
		}
		r.Value(vocab.DCDescription, v)
	}
}

func (r *reader) rights() {
	for _, e := range r.body.All("rights/rightsStatement|licence|accessRights") {
		v := view.Value{Text: prose(e), Link: e.Attr("rightsUri")}
		if e.Name != "rightsStatement" {
			v.Type = e.Attr("type")
		}
		if v.String() == "" {
			v.Text = v.Type
		}
		switch e.Name {
		case "rightsStatement":
			r.Value(vocab.DCRights, v)
		case "licence":
			r.Licence(v)
		default:
			r.Value(vocab.DCTermsAccessRights, v)
		}
	}
}
