package web

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

const (
	linksShown   = 8
	linksPerPage = 50
	maxGroups    = 30
)

// group is the links to or from a resource by one property.
type group struct {
	Label string
	Total int
	Cards []card
	// All leads to the paged list, if Cards is not all.
	All string
}

// inbound returns what links to a resource, and how many links it leaves out.
// Shown holds the resources that the page names already.
func (p *presenter) inbound(t triples.Term, shown map[triples.Term]bool) (groups []group, missed int) {
	found := p.source.tally(none, t)
	uses := slices.DeleteFunc(slices.Clone(found.uses), func(u use) bool { return isStructural(u.property) })
	// The more telling properties go first, so that a vaguer one is the one dropped as a repeat.
	slices.SortFunc(uses, func(a, b use) int {
		return cmp.Or(cmp.Compare(vagueness(a.property), vagueness(b.property)), cmp.Compare(b.count, a.count), triples.Compare(a.property, b.property))
	})
	listed := map[triples.Term]bool{}
	for _, u := range uses {
		if len(groups) == maxGroups {
			found.missed += u.count
			continue
		}
		subjects := p.linksTo(t, u.property, none, linksShown)
		isNews := func(s triples.Term) bool {
			s = p.links.owner(s)
			isGraph := u.property == vocab.FOAFPrimaryTopic && strings.HasPrefix(s.Value(), triples.PrivatePrefix) || p.links.isRecordGraph(s)
			return !isGraph && !shown[s] && (vagueness(u.property) == 0 || !listed[s])
		}
		twin := vagueness(u.property) > 0 && slices.ContainsFunc(groups, func(g group) bool { return g.Total == u.count })
		if (u.count <= linksShown || twin) && !slices.ContainsFunc(subjects, isNews) {
			continue
		}
		g := group{Label: p.backLabel(u.property), Total: u.count, Cards: p.linkingCards(subjects, u.property, t)}
		if u.count > linksShown {
			g.All = p.links.page(t, "in", u.property.Value())
		}
		for _, s := range subjects {
			listed[p.links.owner(s)] = true
		}
		groups = append(groups, g)
	}
	return groups, found.missed
}

func vagueness(property triples.Term) int {
	return 1 + slices.Index(terms{participant, attributedTo, relatedObject}, property)
}

// isStructural is true of links that the contents show, or that only keep order or provenance.
func isStructural(property triples.Term) bool {
	local, _ := vocab.RDF.Local(property)
	return strings.HasPrefix(local, "_") || property == vocab.DCTermsIsPartOf || property == importedWith
}

func (p *presenter) backLabel(property triples.Term) string {
	if label, ok := backLabels[property]; ok {
		return label
	}
	return "Linked as “" + strings.ToLower(p.forwardLabel(property)) + "” from"
}

func (p *presenter) forwardLabel(property triples.Term) string {
	if label := byProperty[property].label; label != "" {
		return label
	}
	return p.propertyLabel(property)
}

// linksTo returns the subjects that follow one, at the same cost anywhere in the list.
func (p *presenter) linksTo(t, property, after triples.Term, limit int) []triples.Term {
	var subjects []triples.Term
	for triple := range take(p.source.Range(property, t, after), limit) {
		if triple.O != t {
			break
		}
		subjects = append(subjects, triple.S)
	}
	return subjects
}

func (p *presenter) linkingCards(subjects []triples.Term, property, object triples.Term) []card {
	var cards []card
	seen := map[triples.Term]bool{}
	for _, s := range subjects {
		if owner := p.links.owner(s); !seen[owner] {
			seen[owner] = true
			c := p.card(owner)
			c.Title.Private = p.public != nil && p.public.source.Count(s, property, object) == 0
			cards = append(cards, c)
		}
	}
	slices.SortStableFunc(cards, func(a, b card) int {
		return strings.Compare(strings.ToLower(a.Title.Text), strings.ToLower(b.Title.Text))
	})
	return cards
}

// overflow returns the properties of which a resource has more values than its
// page reads, and how many of its triples the page does not reach at all.
func (p *presenter) overflow(t triples.Term) (groups []group, missed int) {
	found := p.source.tally(t, none)
	for _, u := range found.uses {
		if u.count > maxValues && u.property != vocab.DCTermsHasPart {
			groups = append(groups, group{Label: p.forwardLabel(u.property), Total: u.count, All: p.links.page(t, "out", u.property.Value())})
		}
	}
	return groups, found.missed
}

// uses returns some resources that have a property.
func (p *presenter) uses(property triples.Term) []group {
	total := p.source.Count(none, property, none)
	if total == 0 {
		return nil
	}
	g := group{Label: "Used as a property by", Total: total}
	for t := range take(p.source.Match(none, property, none), linksShown) {
		g.Cards = append(g.Cards, p.linkingCards([]triples.Term{t.S}, property, t.O)...)
	}
	if total > linksShown {
		g.All = p.links.at("/sparql", "q", "SELECT * WHERE { ?resource "+property.String()+" ?value } LIMIT 500")
	}
	return []group{g}
}

// listingPage is one page of a group.
type listingPage struct {
	frame
	group
	Of          card
	First, Next string
	Pager       *pager
}

func (p *presenter) listingIn(c *gin.Context, t, property triples.Term) *listingPage {
	page := &listingPage{Of: p.card(t), group: group{Label: p.backLabel(property), Total: p.source.Count(none, property, t)}}
	if page.Total == 0 {
		return page
	}
	after := iriOrNone(c.Query("after"))
	if label, blank := strings.CutPrefix(after.Value(), "_:"); blank {
		after = triples.Blank(label)
	}
	// Starting after what the request cannot see would tell that it exists.
	if after.IsZero() || p.source.Count(after, property, t) == 0 {
		after = none
	} else {
		page.First = p.links.page(t, "in", property.Value())
	}
	subjects := p.linksTo(t, property, after, linksPerPage+1)
	if len(subjects) > linksPerPage {
		subjects = subjects[:linksPerPage]
		last := subjects[linksPerPage-1]
		page.Next = p.links.page(t, "in", property.Value(), "after", strings.Trim(last.String(), "<>"))
	}
	page.Cards = p.linkingCards(subjects, property, t)
	return page
}

func (p *presenter) listingOut(c *gin.Context, t, property triples.Term) *listingPage {
	page := &listingPage{Of: p.card(t), group: group{Label: p.forwardLabel(property), Total: p.source.Count(t, property, none)}}
	current := pageNumber(c)
	skip := (current - 1) * linksPerPage
	for triple := range take(p.source.Snapshot.Match(t, property, none), current*linksPerPage) {
		if skip--; skip < 0 {
			one := p.card(triple.O)
			one.Title.Private = p.public != nil && p.public.source.Count(t, property, triple.O) == 0
			page.Cards = append(page.Cards, one)
		}
	}
	page.Pager = newPager(current, pageCount(page.Total, linksPerPage), func(n int) string {
		return p.links.page(t, "out", property.Value(), "page", strconv.Itoa(n))
	})
	return page
}
