package web

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"slices"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// recordPage is the page of any resource.
type recordPage struct {
	frame
	Card        card
	IRI         string
	Self        string
	Visit       string // the IRI as a link, if it is another site's
	Online      string // where the thing described is on the web
	Breadcrumbs []value
	Sections    []section
	Parties     []party
	Contents    *contents
	Tree        []branch
	Inbound     []group
	Overflow    []group
	// Missed counts the statements that only the downloads have.
	Missed     int
	Neighbours *diagram
	Downloads  downloads
	Provenance []field
	Quality    *quality
	// Assess leads to the page with its Quality, if that was too costly to give unasked.
	Assess string
	Schema *schemaThing
}

// Opening returns the section that comes before the contents, and Later the others.
func (page *recordPage) Opening() []section { return page.Sections[:min(1, len(page.Sections))] }

func (page *recordPage) Later() []section { return page.Sections[len(page.Opening()):] }

// ContentsFirst reports whether the contents are too few to bury the rest of the description.
func (page *recordPage) ContentsFirst() bool {
	return page.Contents != nil && page.Contents.Total <= valuesShown
}

// Resource answers with the page of a resource that the snapshot has.
func (s *Site) Resource(c *gin.Context, snapshot *registry.Snapshot, iri triples.Term) {
	ctx, cancel := context.WithTimeout(c.Request.Context(), s.registry.Config().Limits.QueryTime())
	defer cancel()
	p := newPresenter(s.links, snapshot.Snapshot, isStaff(c))
	var (
		name    = "listing"
		content page
		err     error
	)
	switch in, out := c.Query("in"), c.Query("out"); {
	case in != "":
		content = titled(p.listingIn(c, iri, triples.IRI(in)))
	case out != "":
		content = titled(p.listingOut(c, iri, triples.IRI(out)))
	default:
		name = "record"
		content, err = s.record(ctx, c, snapshot, p, iri)
	}
	if err = cmp.Or(err, snapshot.Err()); err != nil {
		s.Fail(c, err)
		return
	}
	s.render(c, http.StatusOK, name, content)
}

func titled(l *listingPage) *listingPage {
	l.frame = frame{Title: l.Of.Title.Text + ": " + l.Label, Unlisted: true}
	return l
}

// fewLinks is the most triples in and out that a resource may have for its page
// to do work that reads them all.
const fewLinks = 1000

func (s *Site) record(ctx context.Context, c *gin.Context, snapshot *registry.Snapshot, p *presenter, iri triples.Term) (*recordPage, error) {
	r := p.view(iri)
	page := &recordPage{Card: p.card(iri), IRI: iri.Value(), Self: s.links.page(iri), Sections: p.sections(r), Parties: p.parties(r)}
	page.frame = frame{Title: page.Card.Title.Text, Description: page.Card.Blurb.Text}
	page.Card.Title.Text = p.name(r).Text
	if !s.links.isMinted(iri) && !s.links.isRecordGraph(iri) {
		page.Visit = outside(iri.Value())
	}
	for _, address := range r.Pages() {
		page.Online = cmp.Or(page.Online, outside(address))
	}
	if err := page.addHierarchy(ctx, p, iri, pageNumber(c)); err != nil {
		return nil, err
	}
	page.addLinks(p, iri)
	page.Provenance = provenanceOf(snapshot, p, iri)
	if public := cmp.Or(p.public, p); public.describes(iri) {
		page.Schema = public.schema(public.view(iri))
	}
	small := snapshot.Count(iri, none, none)+snapshot.Count(none, none, iri)-snapshot.Count(none, importedWith, iri) <= fewLinks
	page.Downloads = s.downloads(snapshot, p, r, small)
	if _, isRecord := snapshot.Provenance(iri); isRecord && (small || c.Query("assess") != "") {
		page.Quality = assess(ctx, snapshot, iri)
	} else if isRecord {
		page.Assess = s.links.page(iri, "assess", "true") + "#quality"
	}
	return page, nil
}

func (page *recordPage) addHierarchy(ctx context.Context, p *presenter, iri triples.Term, number int) error {
	ancestors := p.ancestors(iri)
	for _, ancestor := range ancestors {
		page.Breadcrumbs = append(page.Breadcrumbs, p.branch(ancestor).Title)
	}
	var contentsErr, treeErr error
	page.Contents, contentsErr = p.contents(ctx, iri, number)
	if len(ancestors) > 0 {
		page.Tree, treeErr = p.tree(ctx, ancestors, iri)
	}
	return errors.Join(contentsErr, treeErr)
}

func (page *recordPage) addLinks(p *presenter, iri triples.Term) {
	var near []neighbour
	shown := map[triples.Term]bool{iri: true}
	if n := len(page.Breadcrumbs); n > 0 {
		near = append(near, neighbour{value: page.Breadcrumbs[n-1], Relation: "Part of"})
		shown[page.Breadcrumbs[n-1].term] = true
	}
	for _, section := range page.Sections {
		for _, f := range section.Fields {
			for _, v := range f.Values {
				shown[v.term] = true
				near = append(near, neighbour{value: v, Relation: f.Label})
			}
		}
	}
	var missedIn, missedOut int
	page.Inbound, missedIn = p.inbound(iri, shown)
	page.Inbound = slices.Concat(page.Inbound, p.uses(iri))
	page.Overflow, missedOut = p.overflow(iri)
	page.Missed = missedIn + missedOut
	groups := page.Inbound
	if page.Contents != nil {
		groups = slices.Concat([]group{{Label: "Contains", Cards: page.Contents.Parts}}, groups)
	}
	for _, g := range groups {
		for _, c := range g.Cards {
			near = append(near, neighbour{value: c.Title, Relation: g.Label, Inward: true})
		}
	}
	page.Neighbours = newDiagram(iri, near)
}

func provenanceOf(snapshot *registry.Snapshot, p *presenter, iri triples.Term) []field {
	var fields []field
	add := func(label, text string) {
		if text != "" {
			fields = append(fields, field{Label: label, Values: []value{p.linked(value{Text: text}, none)}})
		}
	}
	if source, ok := snapshot.Provenance(iri); ok {
		format, _ := mappers.Lookup(source.Format)
		add("Institution", source.Institution)
		add("Read from", source.Source)
		add("Read as", cmp.Or(format.Title, source.Format))
		add("Harvested as", source.OAIIdentifier)
	} else if graphs := p.graphsOf(iri); len(graphs) > 0 {
		fields = append(fields, field{Label: "Described in", Values: graphs})
	}
	if item, ok := snapshot.Item(iri); ok && !item.Withdrawn {
		add("Last changed", item.Datestamp.UTC().Format("2 January 2006"))
	}
	return fields
}

// graphsOf names a few of the records and graphs that describe a resource.
func (p *presenter) graphsOf(iri triples.Term) []value {
	const most = 3
	var graphs []value
	seen := map[triples.Term]bool{none: true, catalogGraph: true}
	for q := range take(p.source.Quads(iri, none, none, none), maxValues) {
		if seen[q.G] || len(graphs) == most {
			continue
		}
		seen[q.G] = true
		if topic, ok := triples.First(p.source, q.G, vocab.FOAFPrimaryTopic, none); ok {
			title := p.card(topic.O).Title
			title.Text = clip(title.Text, 50)
			graphs = append(graphs, title)
		} else {
			graphs = append(graphs, value{Text: q.G.Value(), Private: triples.IsPrivateGraph(q.G)})
		}
	}
	return graphs
}
