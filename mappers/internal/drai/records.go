package drai

import (
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
)

// telling are the fields whose names no other format has.
var telling = []string{
	"collection_title", "collection_description", "collection_url", "collection_alternate_title",
	"hesa_subject_category", "machine_readable_address", "athens_institution_identifier", "subject_dewey",
	"collection_contact", "collection_use_rights", "fulfils_jisc_inclusion_criterai",
}

// name returns an element's name as the mapping spells it.
func name(e *input.Element) string { return strings.ReplaceAll(strings.ToLower(e.Name), "-", "_") }

func holds(e *input.Element, names ...string) bool {
	return slices.ContainsFunc(e.Children(), func(child *input.Element) bool {
		return slices.Contains(names, name(child)) || holds(child, names...)
	})
}

// holdsRecords accepts the outermost element that starts with DRAI's fields,
// since a record's other fields may stand beside its collection element. It
// leaves a protocol's envelope to the caller.
func holdsRecords(e *input.Element, options record.Options) bool {
	preview := e.Preview()
	if preview.Find("//header/identifier") != nil || preview.Find("//recordData") != nil {
		return false
	}
	return holds(preview, telling...) || options.Format == "drai" && e.Is("collection") && e.Space == ""
}

// isCore reports whether an element is the one that has a collection's title.
func isCore(e *input.Element) bool {
	return slices.ContainsFunc(e.Children(), func(child *input.Element) bool { return name(child) == "collection_title" })
}

// cores returns an element for each collection described: the one with its
// title, or else a collection element that lacks one.
func cores(e *input.Element) []*input.Element {
	if isCore(e) {
		return []*input.Element{e}
	}
	var found []*input.Element
	for _, child := range e.Children() {
		if name(child) != "is_part_of" {
			found = append(found, cores(child)...)
		}
	}
	if len(found) == 0 && name(e) == "collection" && len(e.Children()) > 0 {
		return []*input.Element{e}
	}
	return found
}

func read(r *record.Reading, root *input.Element) error {
	if err := root.Load(); err != nil {
		return err
	}
	if len(cores(root)) == 0 {
		r.Refuse(root.Line, r.Header.Identifier, errNoTitle)
		return nil
	}
	return newReader(r).split(root)
}

// split reads each of the largest elements that describe one collection.
func (r *reader) split(e *input.Element) error {
	switch found := cores(e); len(found) {
	case 0:
		if isExcluded(e) {
			r.Excluded(name(e))
		} else if e.Text() != "" {
			r.Unmapped(e.Name)
		}
		return nil
	case 1:
		entry := newEntry(e, found[0])
		if err := r.emit(entry); err != nil {
			return err
		}
		return r.splitAll(entry.nested)
	default:
		return r.splitAll(e.Children())
	}
}

func (r *reader) splitAll(elements []*input.Element) error {
	for _, e := range elements {
		if err := r.split(e); err != nil {
			return err
		}
		e.Skip()
	}
	return nil
}
