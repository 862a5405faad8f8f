package mint

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// file is one table being read.
type file struct {
	*record.Reading
	table *input.Table
	sheet *sheet
	lines map[string]int // where each ID was met
	// assumed says that the user has been told of a funder that was assumed.
	assumed bool
	// renumbered says the same of a number that was put right.
	renumbered bool
}

// row maps one row.
type row struct {
	*record.Builder
	file  *file
	cells input.Row
	id    string
}

func (f *file) readRow(cells input.Row) error {
	id := f.number(cells.Get("ID"), cells.Line)
	switch earlier, repeated := f.lines[id]; {
	case id == "":
		f.Refuse(cells.Line, "", errors.New("the row has no ID"))
	case repeated:
		f.Refuse(cells.Line, id, fmt.Errorf("line %d has the same ID", earlier))
	case cells.Get(f.sheet.title, "Family_Name") == "":
		f.Refuse(cells.Line, id, fmt.Errorf("the row has no %s", f.sheet.title))
	default:
		f.lines[id] = cells.Line
		key := f.key(id, cells.Line)
		r := row{Builder: record.New(f.MintKey(f.sheet.segment, key, f.Institution), f.sheet.kind), file: f, cells: cells, id: id}
		r.Line = cells.Line
		r.Key(key)
		r.Identifier(key, "")
		r.Text(vocab.DCDescription, input.PlainText(cells.Get("Description")))
		f.sheet.read(&r)
		return f.Emit(r.Builder)
	}
	return nil
}

var floatingPoint = regexp.MustCompile(`^\d+(\.0+|(\.\d+)?[eE]\+\d+)$`)

// number undoes what spreadsheets and data frames do to an ID or a code that is a whole number.
func (f *file) number(cell string, line int) string {
	text := width.Narrow.String(cell)
	if strings.Trim(text, "0123456789") == "" {
		return text
	}
	n, err := strconv.ParseFloat(text, 64)
	if err != nil || !floatingPoint.MatchString(text) || n != math.Trunc(n) || n > 1e15 {
		return cell
	}
	text = strconv.FormatFloat(n, 'f', 0, 64)
	if !f.renumbered {
		f.Warn(line, fmt.Sprintf("%s is read as %s, and other such numbers likewise: save these columns as text", cell, text))
		f.renumbered = true
	}
	return text
}

var grantNumbers = []struct {
	funder string
	shape  *regexp.Regexp
}{
	{"arc", regexp.MustCompile(`^[A-Z]{2}\d{7,9}$`)},
	{"nhmrc", regexp.MustCompile(`^\d{6,7}$`)},
}

// key returns the key of a row. Mint's configuration has the prefix; its files do not.
func (f *file) key(id string, line int) string {
	if strings.Contains(id, "://") {
		return id
	}
	if prefix := f.Lookups["mint"][f.sheet.name]; prefix != "" {
		return prefix + id
	}
	for _, number := range grantNumbers {
		if f.sheet.kind == view.Activity && number.shape.MatchString(id) {
			if !f.assumed {
				f.Warn(line, fmt.Sprintf(`IDs such as %s are taken for %s grant numbers; if they are not, set "activities" in the look-up table "mint"`, id, strings.ToUpper(number.funder)))
				f.assumed = true
			}
			return "http://purl.org/au-research/grants/" + number.funder + "/" + id
		}
	}
	return f.sheet.prefix + id
}

// groupIRI returns the IRI that a group has when its own row is read.
func (r *row) groupIRI(id string) triples.Term {
	if !strings.Contains(id, "://") {
		id = cmp.Or(r.file.Lookups["mint"]["groups"], groupPrefix) + id
	}
	return r.file.MintKey(record.Agents, id, r.file.Institution)
}

func (r *row) line(columns ...string) string {
	return input.OneLine(input.PlainText(r.cells.Get(columns...)))
}

// list returns the values of some columns, each of which may hold several.
func (r *row) list(columns ...string) (values []string) {
	for _, column := range columns {
		for value := range strings.SplitSeq(r.cells.Get(column), ";") {
			if value = input.OneLine(value); value != "" {
				values = append(values, value)
			}
		}
	}
	return values
}

var noValue = regexp.MustCompile(`(?i)^(n/a|nan|null|none|-|#[a-z/0]+[!?]?)$`)

// codes is list for IDs and codes, less what spreadsheets put where there is none.
func (r *row) codes(columns ...string) (codes []string) {
	for _, value := range r.list(columns...) {
		if noValue.MatchString(value) {
			r.file.Warn(r.Line, fmt.Sprintf("%q is no ID or code, and is read as blank", value))
		} else {
			codes = append(codes, r.file.number(value, r.Line))
		}
	}
	return codes
}

// date returns a cell as W3CDTF or, with a warning, as it is.
func (r *row) date(column string) string {
	text := r.file.number(r.cells.Get(column), r.Line)
	date, ok := input.Date(text)
	if !ok && text != "" {
		r.file.Warn(r.Line, fmt.Sprintf("%s %q is kept as text, since it is not clearly one date: write it as YYYY-MM-DD", column, text))
		return text
	}
	return date
}

// fieldsOfResearch reads ANZSRC codes, which have 2, 4 or 6 digits.
func (r *row) fieldsOfResearch() {
	for _, code := range r.codes("ANZSRC_FOR_1", "ANZSRC_FOR_2", "ANZSRC_FOR_3", "ANZSRC_FOR") {
		if len(code)%2 == 1 && code[0] != '0' && strings.Trim(code, "0123456789") == "" {
			r.file.Warn(r.Line, fmt.Sprintf("the ANZSRC code %s is read as 0%[1]s: spreadsheets drop leading zeros", code))
			code = "0" + code
		}
		r.Subject(view.Subject{Code: code, Scheme: "anzsrc-for"})
	}
}

func (r *row) partyIdentifiers() {
	r.OtherIdentifier(r.cells.Get("URI"), "uri")
	r.OtherIdentifier(r.cells.Get("NLA_Party_Identifier"), "AU-ANL:PEAU")
}

func (r *row) person() {
	given, family := r.line("Given_Name"), r.line("Family_Name")
	r.Text(vocab.FOAFName, record.PersonName(given, family))
	r.Text(vocab.FOAFGivenName, given)
	r.Text(vocab.FOAFFamilyName, family)
	r.Text(vocab.FOAFTitle, r.line("Honorific"))
	r.Text(vocab.Schema.Term("additionalName"), r.line("Other_Names"))
	r.Text(vocab.FOAF.Term("nick"), r.line("Pref_Name"))
	r.Text(vocab.Schema.Term("jobTitle"), r.line("Job_Title"))
	for _, id := range r.codes("GroupID_1", "GroupID_2", "GroupID_3", "Groups") {
		r.Add(record.MemberOf, r.groupIRI(id))
	}
	r.fieldsOfResearch()
	r.partyIdentifiers()
	r.OtherIdentifier(r.cells.Get("ORCID"), "orcid")
	r.OtherIdentifier(r.cells.Get("ResearcherID"), "researcherID")
	r.OtherIdentifier(r.cells.Get("Personal_URI"), "uri")
	r.Link(vocab.FOAFHomepage, r.cells.Get("Personal_Homepage"))
	r.Link(vocab.FOAFPage, r.cells.Get("Staff_Profile_Homepage"))

	personal := r.Private()
	personal.Mailbox(r.cells.Get("Email"))
	personal.Text(vocab.FOAFPhone, r.cells.Get("Phone"))
	personal.Link(vocab.FOAF.Term("openid"), r.cells.Get("openID"))
}

func (r *row) group() {
	r.Text(vocab.FOAFName, r.line("Name"))
	r.Mailbox(r.cells.Get("Email"))
	r.Text(vocab.FOAFPhone, r.cells.Get("Phone"))
	for _, parent := range r.codes("Parent_Group_ID") {
		if parent != r.id {
			r.PartOf(r.groupIRI(parent), 0)
		}
	}
	r.partyIdentifiers()
	r.Link(vocab.FOAFHomepage, r.cells.Get("Homepage"))
}

func (r *row) funder() { r.Text(vocab.FOAFName, r.line("ID")) }

func (r *row) activity() {
	r.Add(vocab.RDFType, vocab.VIVO.Term("Grant"))
	r.Text(vocab.DCTitle, r.line("Title"))
	r.OtherIdentifier(r.id, "")
	r.Date(record.Accessioned, r.date("Submit Year"))
	r.Date(vocab.SchemaStartDate, r.date("Start Year"))
	r.Text(vocab.RSLPAdministrator, r.line("Institution"))
	for _, name := range r.list("Investigators") {
		r.Text(record.Participant, name)
	}
	r.Subject(view.Subject{Label: r.line("Discipline")})
}

func (r *row) service() {
	r.Text(vocab.DCTitle, r.line("Name"))
	r.Text(vocab.DCType, r.cells.Get("Type"))
	r.fieldsOfResearch()
	r.Text(record.Address, r.line("Location"))
	r.Text(vocab.DCTermsTemporal, view.Period{Start: r.date("Coverage_Temporal_From"), End: r.date("Coverage_Temporal_To")}.String())
	r.Value(vocab.DCTermsSpatial, view.Value{Text: r.cells.Get("Coverage_Spatial_Value"), Type: r.cells.Get("Coverage_Spatial_Type")})
	r.Date(vocab.SchemaStartDate, r.date("Existence_Start"))
	r.Date(vocab.SchemaEndDate, r.date("Existence_End"))
	r.Link(vocab.FOAFPage, r.cells.Get("Website"))
	r.Value(vocab.DCRelation, view.Value{Link: r.cells.Get("Data_Quality_Information"), Type: "dataQualityInformation"})
	r.Value(vocab.DCRelation, view.Value{Link: r.cells.Get("Reuse_Information"), Type: "reuseInformation"})
	r.Link(record.AccessPolicy, r.cells.Get("Access_Policy"))
	r.OtherIdentifier(r.cells.Get("URI"), "uri")
	for _, id := range r.codes("Group") {
		r.Add(vocab.RSLPAdministrator, r.groupIRI(id))
	}
}
