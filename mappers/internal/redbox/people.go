package redbox

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const creators = "dc:creator.foaf:Person"

var (
	primaryInvestigator = vocab.LocRel.Term("rth")
	coInvestigator      = vocab.LocRel.Term("rtm")
)

func (r *reader) people() {
	f := r.form
	for _, row := range f.rows(creators, "creators") {
		primary, co := row.ticked("redbox:isPrimaryInvestigator"), row.ticked("redbox:isCoPrimaryInvestigator")
		person := r.person(r.Node, row, typedKey(row, "creatorName"))
		if r.Creator(person); primary {
			r.Add(primaryInvestigator, person.IRI)
		}
		if co {
			r.Add(coInvestigator, person.IRI)
		}
	}
	r.Add(primaryInvestigator, r.person(r.Node, f.at("contributor_ci"), "").IRI)
	r.Add(record.PrimaryContact, r.person(r.Node, f.at("locrel:prc.foaf:Person"), "pcName.identifierText").IRI)
	r.Private().Add(custodian, r.person(r.Private(), f.at("contributor_data_manager"), "").IRI)
	for _, row := range f.rows("swrc:supervisor.foaf:Person", "contributor_supervisor", "contributor_supervisors") {
		r.Add(vocab.SWRC.Term("supervisor"), r.person(r.Node, row, typedKey(row, "supName")).IRI)
	}
	collaborator := vocab.LocRel.Term("clb")
	for _, row := range f.rows("dc:contributor.locrel:clb") {
		r.Text(collaborator, row.line("foaf:Agent", "foaf:Agent.foaf:name"))
	}
	for _, row := range f.numbered("identifierText") {
		r.typed(fmt.Sprintf("identifierText.%d.collaborativeName.input", row.slot))
	}
	for _, row := range f.numbered("contributors") {
		r.Add(collaborator, r.person(r.Node, row, "").IRI)
	}
	unit := r.organization(r.Node, f.at("foaf:Organization"))
	r.Add(vocab.RSLPAdministrator, unit)
	r.Add(vocab.DCContributor, unit)
}

// typedKey returns the key of the box in which a row's identifier may have been typed.
func typedKey(row form, box string) string {
	return fmt.Sprintf("identifierText.%d.%s.input", row.slot, box)
}

// typed keeps what was typed in a look-up box, and returns it if it is a URL.
func (r *reader) typed(key string) string {
	text := r.form.text(key)
	r.Private().Text(vocab.Lode.Term("typedIdentifier"), text)
	if !strings.Contains(text, "://") {
		return ""
	}
	return text
}

func nameParts(row form) (given, family string) {
	return row.line("foaf:givenName", "given_name"), row.line("foaf:familyName", "family_name")
}

func personName(row form) string {
	// The form joins the parts with a comma even when one is missing.
	name := strings.Trim(row.line("foaf:name", "full_name_family_name_first"), ", ")
	return cmp.Or(name, record.PersonName(nameParts(row)), row.line("text_full_name", ""))
}

// person describes a row's person as publicly as the node in. The Node has no IRI for a blank row.
func (r *reader) person(in record.Node, row form, typedKey string) record.Node {
	key := cmp.Or(row.text(id, "orcid"), r.typed(typedKey))
	person := r.agent(in, view.Person, key, personName(row))
	email, role := row.text("foaf:email", "email"), row.text("role")
	affiliation := r.organization(in, row.at("foaf:Organization"))
	row.skip("text_full_name", "full_name_honorific")
	if person.IRI.IsZero() {
		r.Private().Text(vocab.Lode.Term("contactEmail"), email)
		row.skip("foaf:title", "honorific")
		return person
	}
	given, family := nameParts(row)
	person.Text(vocab.FOAFGivenName, given)
	person.Text(vocab.FOAFFamilyName, family)
	person.Text(vocab.FOAFTitle, row.line("foaf:title", "honorific"))
	person.Add(record.MemberOf, affiliation)
	person.Private().Mailbox(email)
	person.Private().Text(vocab.FOAF.Term("accountName"), row.text("username"))
	person.Private().Text(vocab.Lode.Term("role"), role)
	return person
}

func (r *reader) organization(in record.Node, row form) triples.Term {
	return r.agent(in, view.Organization, row.text(id, id+".1"), row.line(label, "dc:title")).IRI
}

func (r *reader) agent(in record.Node, kind view.Kind, key, name string) record.Node {
	if key == "" && name == "" {
		return record.Node{}
	}
	agent := r.keyed(in, record.Agents, key, name).Is(kind)
	agent.Text(vocab.FOAFName, name)
	agent.Identifier(key, "")
	return agent
}

// keyed returns what a key refers to. What has only a name is this record's alone.
func (r *reader) keyed(in record.Node, segment record.Segment, key, name string) record.Node {
	if key == "" {
		return in.About(r.reading.Mint(segment, name, r.reading.Local(r.IRI)))
	}
	node := in.About(r.reading.MintKey(segment, key, r.reading.Institution))
	node.Key(key)
	node.Text(record.RegistryKey, r.curated[key])
	return node
}

func (r *reader) funding() {
	for _, row := range r.form.rows("foaf:fundedBy.foaf:Agent") {
		r.Add(record.FundedBy, r.organization(r.Node, row))
	}
	for _, row := range r.form.rows("foaf:fundedBy.vivo:Grant") {
		key, title := row.text(id, id+".1"), row.line(label, "dc:title")
		number, internal := row.text("redbox:grantNumber", "grant_number", "grant_number.1"), row.ticked("redbox:internalGrant")
		var grant record.Node
		switch {
		case key != "":
			grant = r.keyed(r.Node, record.Activities, key, "").Is(view.Activity)
			grant.Add(vocab.RDFType, vocab.VIVO.Term("Grant"))
			grant.Identifier(key, "")
			// Mint's own record of the grant has its true title, which then comes first.
			grant.Text(vocab.SKOSPrefLabel, title)
		case title+number != "":
			// With no identifier there is nothing that a registry could link to.
			grant = r.Fragment("grant", title, number)
			grant.Add(vocab.RDFType, vocab.Schema.Term("Grant"))
			grant.Text(vocab.SKOSPrefLabel, title)
		default:
			continue
		}
		r.Add(record.FundedBy, grant.IRI)
		grant.OtherIdentifier(number, "")
		if internal {
			grant.Typed(vocab.Lode.Term("internalGrant"), "true", vocab.XSDBoolean)
		}
	}
	r.Text(vocab.Lode.Term("projectTitle"), r.form.line("swrc:ResearchProject.dc:title"))
}
