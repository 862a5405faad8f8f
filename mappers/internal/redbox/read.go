package redbox

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const (
	label        = "skos:prefLabel"
	id           = "dc:identifier"
	plainLiteral = "rdf:PlainLiteral"
	note         = "skos:note"
)

var typeLabel = vocab.Lode.Term("typeLabel")

// reader maps one record.
type reader struct {
	*record.Builder
	reading *record.Reading
	form    form
	// curated gives the public key that curation assigned to an identifier.
	curated map[string]string
	// citable is the identifier to cite the record by, if it has one.
	citable string
}

func read(reading *record.Reading, f form, line int) error {
	r := reader{reading: reading, form: f, curated: curatedKeys(f)}
	title, identifier := f.line("dc:title", "title", "citation_title"), mainIdentifier(f)
	if title == "" && identifier.Text == "" {
		reading.Refuse(line, "", errors.New("the record has no dc:title and no dc:identifier"))
		return nil
	}
	r.Builder = record.New(r.mint(title, identifier, line), view.Collection)
	r.Line = line
	r.Add(vocab.DCTerms.Term("conformsTo"), vocab.Lode.Term("ReDBox"))
	if r.Text(vocab.DCTitle, title); title == "" {
		r.warn("the record has no dc:title")
	}
	r.identifiers(identifier)
	r.general()
	r.descriptions()
	r.coverage()
	r.subjects()
	r.rights()
	r.locations()
	r.people()
	r.funding()
	r.relatedMaterial()
	r.citation()
	r.administration()
	r.visibility()
	// Plain title and description are copies, which may be stale.
	f.skip("title", "description")
	f.skipBelow("viewId", "metaList", "redbox:formVersion", "redbox:newForm", "xmlns", "relationships")
	reading.Excluded(f.skipBelow("authorization", "metaMetadata", "workflow", "previousWorkflow", "requestIdentifier")...)
	reading.Unmapped(f.unread()...)
	return reading.Emit(r.Builder)
}

func (r *reader) warn(format string, args ...any) {
	r.reading.Warn(r.Line, fmt.Sprintf(format, args...))
}

func curatedKeys(f form) map[string]string {
	keys := map[string]string{}
	for _, row := range f.numbered("relationships") {
		if identifier := row.text("identifier"); row.ticked("isCurated") && identifier != "" {
			keys[identifier] = row.text("curatedPid")
		}
	}
	return keys
}

func landingPage(f form) string {
	return f.text("recordAsLocationDefault", "redboxAsLocationDefault", "citation_url")
}

// mainIdentifier returns the identifier that the record gives, or that the system supplied.
func mainIdentifier(f form) view.Value {
	own := f.at(id)
	typ, internal := own.text("dc:type."+plainLiteral, "dc:type"), own.text("redbox:origin") == "internal"
	if text := own.text(plainLiteral, ""); text != "" {
		return view.Value{Text: text, Type: typ}
	}
	own.skip("dc:type." + label) // the form's default, for an identifier that was not given
	if doi := f.text("citation_doi"); doi != "" {
		return view.Value{Text: doi, Type: "doi"}
	}
	if internal {
		return view.Value{Text: landingPage(f), Type: "uri"}
	}
	return view.Value{}
}

// isGlobal reports whether an identifier is unique beyond its institution.
func isGlobal(identifier view.Value) bool {
	return strings.Contains(identifier.Text, "://") ||
		strings.ContainsAny(identifier.Text, ":/") && slices.Contains([]string{"doi", "handle", "ark", "purl", "uri", "infouri"}, identifier.Type)
}

func (r *reader) mint(title string, identifier view.Value, line int) triples.Term {
	f := r.form
	switch oid := f.text("redboxOid"); {
	case oid != "": // it stays the same when a DOI is added
		return r.reading.Mint(record.Collections, oid, "redbox")
	case isGlobal(identifier):
		return r.reading.MintGlobal(record.Collections, identifier.Text)
	case identifier.Text != "":
		return r.reading.Mint(record.Collections, identifier.Text, r.reading.Institution, "redbox")
	case landingPage(f) != "":
		return r.reading.Mint(record.Collections, landingPage(f), "landing page")
	}
	r.reading.Warn(line, "the record has no identifier, so its IRI follows from its title, dates, creators and locations, and changes if they do")
	return r.reading.Mint(record.Collections, title, append([]string{r.reading.Institution}, fingerprint(f)...)...)
}

// fingerprint returns what tells apart records of one title and is seldom edited.
// IRIs depend on it, so it must not change.
func fingerprint(f form) []string {
	var parts []string
	for _, key := range []string{
		"dc:created", interval + ".vivo:start", interval + ".vivo:end", "startDate", "endDate", "dataRecord.oid",
		"vivo:Location.vivo:GeographicLocation.gn:name",
	} {
		parts = append(parts, f.text(key))
	}
	for _, row := range f.rows(creators, "creators") {
		if name := personName(row); name != "" {
			parts = append(parts, name)
		}
	}
	for _, row := range f.rows("dc:additionalidentifier", "bibo:Website") {
		if text := row.text(plainLiteral, id); text != "" {
			parts = append(parts, text)
		}
	}
	return parts
}

func (r *reader) identifiers(main view.Value) {
	add := func(v view.Value, labelOfType string) {
		if v.Text != "" && v.Type+labelOfType != "" {
			r.Qualified(vocab.ADMSIdentifier, v).Text(typeLabel, labelOfType)
		} else {
			r.OtherIdentifier(v.Text, "")
		}
	}
	r.citable = main.Text
	r.Text(vocab.DCIdentifier, main.Text)
	if own := r.form.at(id); own.text(plainLiteral, "") != "" {
		add(main, own.text("dc:type."+label))
	} else {
		add(main, "")
	}
	if isGlobal(main) {
		r.Text(record.RegistryKey, main.Text)
	}
	for _, row := range r.form.rows("dc:additionalidentifier") {
		v := view.Value{Text: row.text(plainLiteral, ""), Type: row.text("type."+plainLiteral, "dc:type."+plainLiteral)}
		if add(v, row.text("type."+label, "dc:type."+label)); v.Type == "doi" && main.Type != "doi" {
			r.citable = cmp.Or(v.Text, r.citable)
		}
	}
	r.Private().Text(vocab.Lode.Term("identifierOrigin"), r.form.text(id+".redbox:origin"))
	r.Private().Text(vocab.Lode.Term("objectId"), r.form.text("redboxOid"))
}

func (r *reader) general() {
	f := r.form
	typ := f.text("dc:type."+plainLiteral, "dc:type", "datatype")
	r.Text(vocab.DCType, typ)
	r.Text(typeLabel, f.text("dc:type."+label))
	if strings.EqualFold(typ, "dataset") {
		r.Add(vocab.RDFType, vocab.VIVODataset)
	}
	created := r.date(f, "dc:created")
	r.Date(vocab.DCTermsCreated, created)
	r.Date(record.Accessioned, created)
	r.Date(vocab.DCTermsModified, r.date(f, "dc:modified"))
	r.Text(vocab.DCTermsExtent, f.prose("dc:extent"))

	code, name := f.text("dc:language."+id, "dc:language"), f.text("dc:language."+label)
	language := record.LinkTerm(cmp.Or(code, name))
	if r.Add(vocab.DCLanguage, language); language.IsIRI() {
		r.About(language).Text(vocab.SKOSPrefLabel, name)
	}
	r.Text(record.RecordLanguage, cmp.Or(input.LanguageTag(lastStep(code)), input.LanguageTag(name)))
}

func lastStep(uri string) string {
	uri = strings.TrimRight(uri, "/")
	return uri[strings.LastIndexAny(uri, "/#")+1:]
}

// date returns a field as W3CDTF or, with a warning, as it is.
func (r *reader) date(f form, keys ...string) string {
	text := f.text(keys...)
	date, ok := input.Date(text)
	if !ok && text != "" {
		r.warn("%s is kept as text, since it is not clearly one date: write it as YYYY-MM-DD", keys[0])
		return text
	}
	return date
}

func (r *reader) descriptions() {
	found := false
	for _, row := range r.form.rows("dc:description") {
		v := view.Value{Text: row.prose("text", "", "shadow"), Type: row.text("type")}
		if row.skip("shadow"); v.Type == "full" {
			v.Type = ""
		}
		r.Value(vocab.DCDescription, v)
		found = found || v.Text != ""
	}
	if !found {
		r.Text(vocab.DCDescription, r.form.prose("description"))
	}
}

// codedLabel matches "0402 - Geochemistry". The words may hold dashes too.
var codedLabel = regexp.MustCompile(`^(\d+) [-–—] (.+)$`)

func (r *reader) subjects() {
	for _, row := range r.form.rows("dc:subject.vivo:keyword", "finalKeywords", "keywords") {
		r.Subject(view.Subject{Label: row.line(plainLiteral, "")})
	}
	for _, scheme := range []string{"for", "seo", "toa"} {
		for _, row := range r.form.rows("dc:subject.anzsrc:" + scheme) {
			resource := row.text("rdf:resource", "about")
			s := view.Subject{Scheme: "anzsrc-" + scheme, Label: row.line(label, "name", ""), Code: cmp.Or(row.text("notation"), lastStep(resource))}
			if m := codedLabel.FindStringSubmatch(s.Label); m != nil {
				s.Code, s.Label = cmp.Or(s.Code, m[1]), m[2]
			}
			s.Label = cmp.Or(row.line("label"), s.Label)
			if record.LinkTerm(resource).IsIRI() {
				s.IRI = resource
			}
			r.Subject(s)
		}
	}
}

func (r *reader) rights() {
	f := r.form
	access := f.at("dc:accessRights")
	v := view.Value{Text: access.prose(label, plainLiteral, ""), Link: cmp.Or(access.text(id), f.text("accessRights_url")), Type: f.text("dc:accessRightsType")}
	if word := strings.ToLower(v.Text); v.Type == "" && slices.Contains([]string{"open", "conditional", "restricted"}, word) {
		v.Type = word
	}
	if v.String() == "" {
		v.Text = v.Type
	}
	r.Value(vocab.DCTermsAccessRights, v)

	statement := access.at("dc:RightsStatement")
	r.Value(vocab.DCRights, view.Value{Text: statement.prose(label, ""), Link: statement.text(id)})
	r.Value(vocab.DCRights, view.Value{Text: f.prose("license_statement"), Link: f.text("license_statement_url")})

	for _, licence := range f.rows("dc:license", "dc:license.rdf:Alt", "redbox:creativeCommonsLicense") {
		r.Licence(view.Value{Text: licence.prose(label, ""), Link: licence.text(id)})
	}
	r.Licence(view.Value{Link: f.text("license_identifier")})
	r.Licence(view.Value{Text: f.prose("license_notes"), Link: f.text("license_other_url")})
}

// visibility makes a record private unless nothing in it says to hold it back.
func (r *reader) visibility() {
	f := r.form
	stage, kind := f.text("workflow.stage"), f.text("packageType")
	switch {
	case f.ticked("redbox:embargo.redbox:isEmbargoed", "embargoByDate"):
		r.warn("the record is embargoed, so it is private until it is imported without the embargo")
	case !slices.Contains([]string{"", "live", "published"}, strings.ToLower(stage)):
		r.warn("the record's workflow stage is %q, so it is private", stage)
	case !slices.Contains([]string{"", "dataset", "collection", "datapublication"}, strings.ToLower(kind)):
		r.warn("the package's type is %q, not a published dataset, so it is private", kind)
	default:
		return
	}
	r.Unpublished = true
}
