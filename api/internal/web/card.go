package web

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/display"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// card is a resource in brief, as lists show it.
type card struct {
	Title value
	Kind  string
	// Tone is the family of Kind, which decides its colour.
	Tone string
	// Facts are short: an identifier, dates, counts.
	Facts []string
	Blurb value
}

var timeOfDay = regexp.MustCompile(`(\d{4}-\d\d-\d\d)T\d[^/]*`)

func (p *presenter) card(t triples.Term) card {
	if !t.IsIRI() {
		return card{Title: p.value(t, 0)}
	}
	r := p.view(t)
	c := card{Title: p.name(r)}
	c.Kind, c.Tone = p.kindOf(r)
	c.Title.Text = excerpt(c.Title.Text, 300)
	when := cmp.Or(r.Text(vocab.DCTermsIssued), r.Text(vocab.DCDate), r.Text(vocab.RSLPContentsDateRange, vocab.DCTermsTemporal))
	for _, fact := range []string{shortIdentifier(r), readableDates(timeOfDay.ReplaceAllString(when, "$1"))} {
		if fact != "" && fact != c.Title.Text {
			c.Facts = append(c.Facts, excerpt(fact, 60))
		}
	}
	if n := p.roughPartCount(t); n > 0 {
		c.Facts = append(c.Facts, count(n, "part"))
	}
	if descriptions := append(r.Descriptions(), r.Values(vocab.RSLPAgentHistory, vocab.RDFSComment)...); len(descriptions) > 0 {
		c.Blurb = value{Text: excerpt(descriptions[0].Text, 220), Lang: descriptions[0].Lang}
	}
	return c
}

// shortIdentifier returns an identifier that people would quote, or "".
func shortIdentifier(r *view.Resource) string {
	const longest = 40
	identifiers := slices.DeleteFunc(r.Texts(vocab.DCIdentifier), func(id string) bool { return len(id) > longest || strings.Contains(id, "://") })
	if len(identifiers) == 0 {
		return ""
	}
	return slices.MinFunc(identifiers, func(a, b string) int { return cmp.Compare(len(a), len(b)) })
}

func isDataset(r *view.Resource) bool {
	return r.Is(vocab.VIVODataset, vocab.DCMIType.Term("Dataset"), vocab.DCAT.Term("Dataset"), vocab.Schema.Term("Dataset"))
}

// named leaves out the agents that are known only by a key.
func named(agents []*view.Resource) []*view.Resource {
	return slices.DeleteFunc(agents, func(agent *view.Resource) bool { return agent.Title().IsZero() })
}

// plainType returns the source's word for a resource, such as "thesis", or "".
func plainType(r *view.Resource) string {
	for _, t := range r.Types() {
		if word := localName(t.String()); len(word) > 2 && len(word) <= 24 && !strings.ContainsAny(word, ".0123456789") {
			return spaced(word)
		}
	}
	return ""
}

// kindOf says in a word or two what a resource is.
func (p *presenter) kindOf(r *view.Resource) (kind, tone string) {
	switch k := r.Kind(); {
	case k == view.Collection && isDataset(r):
		return "Dataset", "data"
	case k == view.Collection && r.Text(vocab.DCType) == "finding-aid.archive":
		return "Finding aid", "other"
	case k == view.Collection && isArchival(r) && r.Text(vocab.SchemaPosition) != "":
		return capitalised(excerpt(cmp.Or(r.Text(levelProperty), "part"), 30)), "holding"
	case k == view.Collection:
		return capitalised(excerpt(cmp.Or(r.Text(levelProperty), plainType(r), "collection"), 30)), "holding"
	case k == view.Organization:
		return "Organisation", "agent"
	case k.IsAgent():
		return capitalised(string(k)), "agent"
	case k != view.Other:
		return capitalised(string(k)), "data"
	case r.Is(repositoryType) && p.links.isMinted(r.Term):
		return "Repository", "agent"
	}
	if types := r.Objects(vocab.RDFType); len(types) > 0 && types[0].IsIRI() {
		return excerpt(p.propertyLabel(types[0]), 30), "other"
	}
	return "Resource", "other"
}

// briefCounts returns the brief display's numbers of services and agents.
func briefCounts(r *view.Resource) []string {
	var counts []string
	for _, row := range display.Brief(r) {
		if plural, ok := strings.CutPrefix(row.Label, "Number of "); ok {
			n, _ := strconv.Atoi(row.Values[0].Text)
			counts = append(counts, count(n, strings.ToLower(strings.TrimSuffix(plural, "s"))))
		}
	}
	return counts
}

// party is an agent or a service of a record, with the ways to reach it.
type party struct {
	card
	Contacts []value
}

func (p *presenter) parties(r *view.Resource) []party {
	const most = 6
	var parties []party
	seen := map[triples.Term]bool{r.Term: true}
	candidates := slices.Concat(display.Related(r), r.Creators())
	for _, holder := range p.inherited(r, vocab.RSLPHasLocation) {
		candidates = append(candidates, p.view(holder.term))
	}
	for _, related := range candidates {
		if seen[related.Term] || !related.Term.IsIRI() || !related.Exists() {
			continue
		}
		seen[related.Term] = true
		one := party{card: p.card(related.Term)}
		one.Facts = nil
		for _, contact := range related.Texts(postalAddress, vocab.FOAFMbox, vocab.IESR.Term("email"), vocab.RSLPLocator, vocab.FOAFHomepage, vocab.FOAFPage) {
			if len(one.Contacts) < 3 {
				v := p.styled(p.linked(value{Text: contact}, none), contacts)
				v.Text = excerpt(strings.ReplaceAll(v.Text, "\n", ", "), 120)
				one.Contacts = append(one.Contacts, v)
			}
		}
		// A bare name is among the fields already.
		if len(one.Contacts) > 0 || one.Blurb.Text != "" || related.Kind() == view.Service {
			if parties = append(parties, one); len(parties) == most {
				break
			}
		}
	}
	return parties
}
