// Package mint reads the CSV files of Mint, ReDBox's name authority: people,
// groups, activities, services and funding bodies.
//
// A row's key is a prefix and its ID. ReDBox records refer to rows by that key,
// and both mint the same IRI from it, so either can be imported first.
package mint

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/lodestone-rdf/lodestone/mappers/internal/format"
	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/view"
)

// Format is the mint row of the table of formats.
var Format = format.Format{
	Name:  "mint",
	Title: "Mint CSV: people, groups, activities, services",
	Reader: &format.Reader{
		Columns: []string{
			"ID", "Given_Name", "Family_Name", "Name", "Parent_Group_ID", "NLA_Party_Identifier",
			"Submit Year", "Start Year", "Investigators", "Access_Policy", "alpha3", "reverseRelationType",
		},
		IsCSV:   func(t *input.Table, o record.Options) bool { return sheetOf(t, o) != nil || codeList(t) != "" },
		ReadCSV: read,
	},
}

// sheet is one of Mint's kinds of file.
type sheet struct {
	name    string // in the look-up table of prefixes
	prefix  string
	segment record.Segment
	kind    view.Kind
	// title is the column that names a row.
	title string
	read  func(*row)
}

const (
	peoplePrefix = "redbox-mint.googlecode.com/parties/people/"
	groupPrefix  = "redbox-mint.googlecode.com/parties/group/"
)

var (
	people     = sheet{"people", peoplePrefix, record.Agents, view.Person, "Given_Name", (*row).person}
	groups     = sheet{"groups", groupPrefix, record.Agents, view.Organization, "Name", (*row).group}
	services   = sheet{"services", "redbox-mint.googlecode.com/services/", record.Services, view.Service, "Name", (*row).service}
	activities = sheet{"activities", "redbox-mint.googlecode.com/activities/", record.Activities, view.Activity, "Title", (*row).activity}
	funders    = sheet{"funding_bodies", "redbox-mint.googlecode.com/funding_bodies/", record.Agents, view.Organization, "ID", (*row).funder}
)

func sheetOf(t *input.Table, options record.Options) *sheet {
	hasAny := func(columns ...string) bool { return slices.ContainsFunc(columns, t.Has) }
	named := options.Format != ""
	switch {
	case !t.Has("ID"):
		return nil
	case hasAny("Given_Name", "Family_Name"):
		return &people
	case t.Has("Title") && (named || hasAny("Start Year", "Investigators")), t.Has("Submit Year"):
		return &activities
	case t.Has("Parent_Group_ID"), t.Has("Name") && t.Has("NLA_Party_Identifier"):
		return &groups
	case t.Has("Name") && t.Has("Type") && (named || hasAny("Website", "Existence_Start", "ANZSRC_FOR_1")), t.Has("Access_Policy"):
		return &services
	case t.Has("Name") && named:
		return &groups
	case len(slices.DeleteFunc(slices.Clone(t.Header), func(name string) bool { return name == "" })) == 1:
		return &funders
	}
	return nil
}

var languageCode = regexp.MustCompile(`^[a-z]{3}$`)

// codeList returns what a table lists, if it is one of the code lists kept beside Mint's records.
func codeList(t *input.Table) string {
	h := t.Header
	switch {
	// Without a header, ISO 639-2's first row stands in for one.
	case t.Has("alpha3"), len(h) == 5 && languageCode.MatchString(h[0]) && len(h[1]) <= 3 && len(h[2]) <= 2:
		return "languages"
	case t.Has("reverseRelationType"):
		return "relation types"
	}
	return ""
}

func read(r *record.Reading, t *input.Table) error {
	s := sheetOf(t, r.Options)
	if s == nil {
		return fmt.Errorf("%w: the file is a code list of %s, and holds no records", format.ErrUnknownFormat, codeList(t))
	}
	if !t.Has(s.title) && !t.Has("Family_Name") {
		return fmt.Errorf("the file looks like Mint's %s, but has no %s column", s.name, s.title)
	}
	f := file{Reading: r, table: t, sheet: s, lines: map[string]int{}}
	for cells, err := range t.Rows() {
		if err == nil {
			err = f.readRow(cells)
		}
		if err != nil {
			return err
		}
	}
	if len(f.lines) == 0 {
		r.Warn(0, "no row below the header is a record")
	}
	r.Unmapped(t.Unread()...)
	return nil
}
