package isadcsv

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/isad"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
)

const maxDepth = 1000

// entry is one unit: a row and the rows that translate it.
type entry struct {
	rows  []input.Row
	parts []*entry
	// namesake is the entry that the parentId named when the row was read.
	namesake *entry
	reached  bool
}

// get returns a cell that is the same in every language.
func (e *entry) get(column string) string {
	for _, row := range e.rows {
		if value := cell(row, column); value != "" {
			return value
		}
	}
	return ""
}

func (e *entry) line() int { return e.rows[0].Line }

// sheet is one file being read.
type sheet struct {
	reading *record.Reading
	entries []*entry
	byID    map[string]*entry // the latest with each legacyId
	// cultures holds each one met. Text is tagged only if there are several.
	cultures map[string]bool
	tops     map[string]int
}

func read(r *record.Reading, table *input.Table) error {
	s := &sheet{reading: r, byID: map[string]*entry{}, cultures: map[string]bool{}, tops: map[string]int{}}
	for row, err := range table.Rows() {
		if err != nil {
			return err
		}
		if err := row.Fits(); err != nil {
			return err
		}
		s.add(row)
	}
	if len(s.entries) == 0 {
		r.Warn(0, "the file has a header but no rows")
	}
	if err := s.emitAll(s.link()); err != nil {
		return err
	}
	for _, e := range s.entries {
		if !e.reached {
			r.Refuse(e.line(), e.get("legacyId"), errors.New("its chain of parentId values runs in a circle"))
		}
	}
	r.Unmapped(table.Unread()...)
	return nil
}

// key undoes a spreadsheet's turning the identifier 7 into 7.0.
func key(legacyID string) string { return strings.TrimSuffix(legacyID, ".0") }

func cultureOf(row input.Row) string {
	culture := cell(row, "culture")
	return cmp.Or(input.LanguageTag(culture), culture)
}

func (s *sheet) add(row input.Row) {
	id, culture := key(cell(row, "legacyId")), cultureOf(row)
	if culture != "" {
		s.cultures[culture] = true
	}
	if earlier := s.byID[id]; earlier != nil {
		if earlier.isTranslatedBy(row) {
			earlier.rows = append(earlier.rows, row)
			return
		}
		s.reading.Warn(row.Line, fmt.Sprintf("the legacyId %q is also that of line %d; a row below belongs to the nearer", id, earlier.line()))
	}
	e := &entry{rows: []input.Row{row}, namesake: s.byID[key(cell(row, "parentId"))]}
	if s.entries = append(s.entries, e); id != "" {
		s.byID[id] = e
	}
}

func (e *entry) isTranslatedBy(row input.Row) bool {
	for _, earlier := range e.rows {
		if cultureOf(earlier) == cultureOf(row) {
			return false
		}
	}
	for _, column := range []string{"parentId", "identifier"} {
		if value := cell(row, column); value != "" && value != e.get(column) {
			return false
		}
	}
	return true
}

// link gives each entry to its parent, and returns those that have none in the file.
func (s *sheet) link() (tops []*entry) {
	bySlug := map[string]*entry{}
	for _, e := range s.entries {
		if slug := e.get("slug"); slug != "" {
			bySlug[slug] = e
		}
	}
	for _, e := range s.entries {
		parent := cmp.Or(bySlug[e.get("qubitParentSlug")], e.namesake, s.byID[key(e.get("parentId"))])
		if parent != nil {
			parent.parts = append(parent.parts, e)
			continue
		}
		if tops = append(tops, e); e.externalParent() != "" {
			s.reading.Warn(e.line(), fmt.Sprintf("the parent %q is not in this file, so the row is read as a top level", e.externalParent()))
		}
	}
	return tops
}

func (e *entry) externalParent() string {
	return cmp.Or(e.get("qubitParentSlug"), key(e.get("parentId")))
}

// identity never rests on a legacyId, since those start at 1 in every file.
func (s *sheet) identity(e *entry, top *isad.Unit) isad.Identity {
	repository := e.get("repository")
	id := isad.Identity{Institution: repository, Holder: repository, Name: top.Code, Qualifiers: []string{e.externalParent()}}
	if top.Code == "" {
		id.Name = top.PublicTitle(false)
		id.Qualifiers = append(id.Qualifiers, "title", e.get("eventDates"))
	}
	all := strings.Join(append([]string{strings.ToLower(repository), id.Name}, id.Qualifiers...), "\x00")
	all = strings.Join(strings.Fields(all), "")
	if s.tops[all]++; s.tops[all] > 1 {
		s.reading.Warn(e.line(), "another top-level row has the same identifier, so this one's IRI depends on their order")
		id.Qualifiers = append(id.Qualifiers, strconv.Itoa(s.tops[all]))
	}
	return id
}

// emitAll leaves drafts until last, so that no public IRI depends on one.
func (s *sheet) emitAll(tops []*entry) error {
	for _, drafts := range []bool{false, true} {
		for _, e := range tops {
			if e.isDraft() != drafts {
				continue
			}
			if err := s.emitFonds(e); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *sheet) emitFonds(e *entry) error {
	if e.get("title")+e.get("identifier")+e.get("referenceCode") == "" && len(e.parts) == 0 {
		e.reached = true
		s.reading.Refuse(e.line(), "", errors.New("the row has no title, no identifier and no parent in this file"))
		return nil
	}
	top := s.unitOf(e)
	top.Add(isad.ExternalParent, isad.Plain(e.externalParent()))
	for _, row := range e.rows {
		top.AddLanguage(isad.AidLanguage, isad.Plain(cell(row, "culture")))
	}
	fonds := isad.NewFonds(s.reading, top, s.identity(e, top))
	if err := s.emitParts(fonds, e, top, 1); err != nil {
		return err
	}
	return fonds.Close()
}

func (s *sheet) emitParts(fonds *isad.Fonds, e *entry, u *isad.Unit, depth int) error {
	if e.reached = true; depth > maxDepth {
		return fmt.Errorf("line %d: the levels nest deeper than the limit of %d", e.line(), maxDepth)
	}
	if err := fonds.End(u); err != nil {
		return err
	}
	for _, part := range e.parts {
		unit := s.unitOf(part)
		fonds.Begin(unit, u)
		if err := s.emitParts(fonds, part, unit, depth+1); err != nil {
			return err
		}
	}
	return nil
}
