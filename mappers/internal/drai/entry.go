package drai

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
)

// excluded are the fields that the mapping does not include. The inventory's own
// spelling is "criterai".
var excluded = []string{
	"delivery_software", "maturity", "access_method", "number_of_objects", "number_of_records", "total_size",
	"metadata_used", "packaging_standards", "ingest_policy", "ingest_policy_url", "legal_mandate",
	"long_term_preservation_policy", "preservation_policy", "fulfils_jisc_inclusion_criterai",
	"fulfils_jisc_inclusion_criteria", "reason_for_exclusion", "admin_documentation", "creator_id",
}

func isExcluded(e *input.Element) bool {
	return slices.Contains(excluded, name(e)) || name(e) == "language" && e.Parent != nil && name(e.Parent) == "collection_language"
}

// fields holds elements by name, in the file's order.
type fields map[string][]*input.Element

// entry is one record of the inventory, with its fields found.
type entry struct {
	fields
	outer, core *input.Element
	owners      []fields
	excluded    []string
	nested      []*input.Element // collections within this one
}

func newEntry(outer, core *input.Element) *entry {
	e := &entry{fields: fields{}, outer: outer, core: core}
	e.gather(outer, holds(outer, ownerGroups...), false, false)
	return e
}

var (
	ownerGroups = []string{"owner", "collection_owner"}
	ownerFields = []string{"agent", "agent_types", "agent_type", "athens_institution_identifier", "address", "postcode", "country", "url"}
)

// gather files the elements below parent. If the record groups its owners'
// fields, a url or address elsewhere is not an owner's.
func (e *entry) gather(parent *input.Element, grouped, inOwner, inCore bool) {
	inCore = inCore || parent == e.core
	for _, child := range parent.Children() {
		field := name(child)
		switch {
		case isExcluded(child):
			e.exclude(child)
			continue
		case inCore && name(parent) != "is_part_of" && isCore(child):
			e.nested = append(e.nested, child)
			child.Skip()
			continue
		case strings.HasSuffix(name(parent), "contact") && slices.Contains(ownerFields, field):
			continue // a contact's address is not the owner's
		case slices.Contains(ownerGroups, field):
			e.owners = append(e.owners, fields{"owner": {child}})
		case slices.Contains(ownerFields, field) && (inOwner || !grouped), field == "name" && name(parent) == "agent":
			e.addToOwner(field, child)
		case inOwner && field == "name":
			e.addToOwner(field, child)
		case name(parent) != "is_part_of":
			e.fields[field] = append(e.fields[field], child)
		}
		e.gather(child, grouped, inOwner || slices.Contains(ownerGroups, field), inCore)
	}
}

func (e *entry) exclude(field *input.Element) {
	if field.Text() != "" {
		e.excluded = append(e.excluded, name(field))
	}
	field.Skip()
}

// addToOwner starts a new owner at each further agent.
func (e *entry) addToOwner(field string, element *input.Element) {
	if len(e.owners) == 0 || field == "agent" && len(e.owners[len(e.owners)-1][field]) > 0 {
		e.owners = append(e.owners, fields{})
	}
	owner := e.owners[len(e.owners)-1]
	owner[field] = append(owner[field], element)
}

// near returns an attribute or child of the collection element or of those
// around it. The same name deeper down is something else's.
func (e *entry) near(names ...string) string {
	for element := e.core; element != e.outer.Parent; element = element.Parent {
		for _, field := range names {
			if value := element.Attr(field); value != "" {
				return value
			}
			if i := slices.IndexFunc(element.Children(), func(c *input.Element) bool { return name(c) == field }); i >= 0 {
				return clean(element.Children()[i])
			}
		}
	}
	return ""
}

// number returns the collection's number in the inventory.
func (e *entry) number() string {
	number := e.near("id", "collection_id", "number")
	for _, collection := range e.fields["collection"] {
		number = cmp.Or(number, collection.Attr("id"), collection.Find("id").Text())
	}
	return number
}

// date returns the record's date, wherever its harvest metadata is.
func (e *entry) date() string {
	if date := e.near("date"); date != "" || len(e.fields["date"]) != 1 {
		return date
	}
	return e.first("date")
}

// clean returns an element's text after the mapping's clean-up: breaks and tabs
// become spaces, and what the inventory escaped twice is unescaped. Excluded
// fields within it are left out.
func clean(e *input.Element) string {
	return cleanText(e.Flatten(func(child *input.Element) input.Break {
		switch {
		case isExcluded(child):
			return input.Omit
		case slices.Contains([]string{"a", "b", "i", "em", "strong", "span", "sub", "sup"}, child.Name):
			return input.Inline
		default:
			return input.Space
		}
	}))
}

func cleanText(text string) string { return input.OneLine(input.PlainText(text)) }

// texts returns a field's values, each once.
func (f fields) texts(field string) []string {
	var texts []string
	for _, e := range f[field] {
		texts = append(texts, clean(e))
	}
	return distinct(texts)
}

// list is texts for a field that may hold each value in a child element.
func (f fields) list(field string) []string {
	var texts []string
	for _, e := range f[field] {
		if e.OwnText() != "" {
			texts = append(texts, clean(e))
			continue
		}
		for _, child := range slices.DeleteFunc(e.Children(), isExcluded) {
			texts = append(texts, clean(child))
		}
	}
	return distinct(texts)
}

// own is texts without what child elements hold.
func (f fields) own(field string) []string {
	var texts []string
	for _, e := range f[field] {
		texts = append(texts, cleanText(e.OwnText()))
	}
	return distinct(texts)
}

// first returns a field's first value. Others stay unread, and so are reported.
func (f fields) first(field string) string {
	for _, e := range f[field] {
		if text := clean(e); text != "" {
			return text
		}
	}
	return ""
}

func join(texts []string) string { return strings.Join(texts, "; ") }

func distinct(texts []string) []string {
	seen := map[string]bool{"": true}
	return slices.DeleteFunc(texts, func(text string) bool {
		repeated := seen[text]
		seen[text] = true
		return repeated
	})
}
