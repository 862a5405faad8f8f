package isadcsv

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/isad"
)

// textColumns are those whose cell is the value of a field, in the row's language.
var textColumns = []struct {
	name  string
	field isad.Field
	list  bool // "|" separates values
	label string
}{
	{name: "extentAndMedium", field: isad.Extent},
	{name: "archivalHistory", field: isad.ArchivalHistory},
	{name: "acquisition", field: isad.Acquisition},
	{name: "scopeAndContent", field: isad.ScopeAndContent},
	{name: "appraisal", field: isad.Appraisal},
	{name: "accruals", field: isad.Accruals},
	{name: "arrangement", field: isad.Arrangement},
	{name: "accessConditions", field: isad.AccessConditions},
	{name: "reproductionConditions", field: isad.ReproductionConditions},
	{name: "languageNote", field: isad.Language},
	{name: "physicalCharacteristics", field: isad.PhysicalCharacteristics},
	{name: "findingAids", field: isad.FindingAids},
	{name: "locationOfOriginals", field: isad.Originals},
	{name: "locationOfCopies", field: isad.Copies},
	{name: "relatedUnitsOfDescription", field: isad.RelatedUnits},
	{name: "publicationNote", field: isad.Publications, list: true},
	{name: "generalNote", field: isad.Note, list: true},
	{name: "placeAccessPoints", field: isad.Place, list: true},
	{name: "genreAccessPoints", field: isad.Genre, list: true},
	{name: "archivistNote", field: isad.ArchivistsNote},
	{name: "rules", field: isad.Rules},
	{name: "sources", field: isad.AidSources},
	{name: "descriptionIdentifier", field: isad.AidIdentifier},
	{name: "descriptionStatus", field: isad.AidStatus},
	{name: "institutionIdentifier", field: isad.AidRemark, label: "Institution identifier"},
	{name: "levelOfDetail", field: isad.AidRemark, label: "Level of detail"},
}

// cell returns a value, reading AtoM's NULL as none.
func cell(row input.Row, column string) string {
	if value := row.Get(column); value != "NULL" {
		return value
	}
	return ""
}

// values are those of a cell that "|" divides. A gap is "".
type values []string

func split(text string) values {
	if text == "" {
		return nil
	}
	parts := strings.Split(text, "|")
	for i, part := range parts {
		if parts[i] = strings.TrimSpace(part); parts[i] == "NULL" {
			parts[i] = ""
		}
	}
	return parts
}

func (v values) at(i int) string {
	if i < len(v) {
		return v[i]
	}
	return ""
}

// wording is a row with the language tag of its text.
type wording struct {
	input.Row
	lang string
}

func (w wording) text(value string) isad.Text { return isad.Text{Public: value, Lang: w.lang} }

func (e *entry) isDraft() bool {
	return slices.ContainsFunc(e.rows, func(row input.Row) bool {
		published, _ := isad.IsPublished(cell(row, "publicationStatus"))
		return !published
	})
}

func (s *sheet) unitOf(e *entry) *isad.Unit {
	u := &isad.Unit{Line: e.line(), Private: e.isDraft(), SystemID: key(e.get("legacyId"))}
	readIdentifiers(u, e)
	readCodes(u, e)
	readStorage(u, e)
	events := eventReader{unit: u, reading: s.reading}
	for _, row := range e.rows {
		w := wording{Row: row}
		if len(s.cultures) > 1 {
			w.lang = input.LanguageTag(cell(row, "culture"))
		}
		readTexts(u, w)
		events.read(w)
		status := cell(row, "publicationStatus")
		if _, known := isad.IsPublished(status); !known {
			s.reading.Warn(row.Line, fmt.Sprintf("the publicationStatus %q is not known, so the row is kept private; write Published or Draft", status))
		}
	}
	return u
}

func readIdentifiers(u *isad.Unit, e *entry) {
	for _, column := range []string{"identifier", "referenceCode"} {
		code := input.OneLine(e.get(column))
		if u.Add(isad.ReferenceCode, isad.Plain(code)); u.Code == "" && !isad.IsPlaceholder(code) {
			u.Code = code
		}
	}
	labels := split(e.get("alternativeIdentifierLabels"))
	for i, id := range split(e.get("alternativeIdentifiers")) {
		u.AddTyped(isad.OtherIdentifier, isad.Plain(id), labels.at(i))
	}
	for _, number := range split(e.get("accessionNumber")) {
		u.AddTyped(isad.OtherIdentifier, isad.Text{Private: number}, "accession number")
	}
	u.AddTyped(isad.OtherIdentifier, isad.Plain(e.get("slug")), "AtoM slug")
}

// readCodes reads the cells that a translation repeats or leaves empty.
func readCodes(u *isad.Unit, e *entry) {
	u.Add(isad.Level, isad.Plain(isad.LevelName(e.get("levelOfDescription"))))
	u.Repositories = []isad.Repository{{Name: isad.Plain(input.OneLine(e.get("repository")))}}
	for _, row := range []struct {
		column string
		field  isad.Field
		add    func(isad.Field, isad.Text)
	}{
		{"language", isad.Language, u.AddLanguage},
		{"script", isad.Language, u.AddScript},
		{"languageOfDescription", isad.AidLanguage, u.AddLanguage},
		{"scriptOfDescription", isad.AidLanguage, u.AddScript},
	} {
		for _, code := range split(e.get(row.column)) {
			row.add(row.field, isad.Plain(code))
		}
	}
}

// readStorage keeps private where a box stands and where a file lies on a server.
func readStorage(u *isad.Unit, e *entry) {
	names, types, shelves := split(e.get("physicalObjectName")), split(e.get("physicalObjectType")), split(e.get("physicalObjectLocation"))
	for i := range max(len(names), len(types), len(shelves)) {
		container, typ := names.at(i), cmp.Or(types.at(i), types.at(0))
		if !strings.Contains(strings.ToLower(container), strings.ToLower(typ)) {
			container = strings.TrimSpace(typ + " " + container)
		}
		text := isad.Plain(container)
		if shelf := shelves.at(i); shelf != "" {
			text.Private = strings.TrimPrefix(container+", "+shelf, ", ")
		}
		u.Add(isad.Storage, text)
	}
	u.Links = append(u.Links,
		isad.Link{Field: isad.DigitalObject, URL: e.get("digitalObjectURI")},
		isad.Link{Field: isad.DigitalObject, URL: e.get("digitalObjectPath"), Private: true})
}

func readTexts(u *isad.Unit, w wording) {
	u.Titles = append(u.Titles,
		isad.Title{Text: w.text(input.OneLine(cell(w.Row, "title")))},
		isad.Title{Text: w.text(input.OneLine(cell(w.Row, "alternateTitle"))), Secondary: true})
	for _, column := range textColumns {
		all := values{cell(w.Row, column.name)}
		if column.list {
			all = split(all[0])
		}
		for _, value := range all {
			text := w.text(value)
			if column.label != "" {
				text = text.Labelled(column.label)
			}
			u.Add(column.field, text)
		}
	}
	for _, column := range []string{"subjectAccessPoints", "nameAccessPoints"} {
		for _, label := range split(cell(w.Row, column)) {
			u.Subjects = append(u.Subjects, isad.Subject{Label: w.text(label)})
		}
	}
	if history := cell(w.Row, "revisionHistory"); history != "" {
		u.Dates = append(u.Dates, isad.Date{Kind: isad.Description, Words: w.text(history), Periods: isad.Periods(history)})
	}
}
