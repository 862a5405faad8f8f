package web

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// value is text from data, ready to show.
type value struct {
	Text, Lang string
	// Direction is "ltr", "rtl" or "".
	Direction string
	Href      string
	// Outside says that Href leads to another site.
	Outside bool
	// Note qualifies the value, as a role does a name.
	Note    string
	Private bool
	// Details are the other properties of a value that is a node.
	Details []field

	term triples.Term // the resource that the value names, if any
}

// Dir returns the text's dir attribute.
func (v value) Dir() string { return cmp.Or(v.Direction, "auto") }

// foldAfter is about how much of a long text shows before "Show more".
const foldAfter = 600

// prose is a text by paragraph.
type prose struct{ Shown, Folded []string }

// Prose returns the paragraphs of a text that has several lines, or else nil.
func (v value) Prose() *prose {
	if v.Href != "" || !strings.Contains(v.Text, "\n") {
		return nil
	}
	paragraphs := strings.Split(v.Text, "\n\n")
	shown, size := 0, 0
	for shown < len(paragraphs) && (size < foldAfter || len(v.Text)-size < foldAfter) {
		size, shown = size+len(paragraphs[shown]), shown+1
	}
	return &prose{paragraphs[:shown], paragraphs[shown:]}
}

func textOf(literal triples.Term) value {
	return value{Text: literal.Value(), Lang: literal.Lang(), Direction: literal.Direction().String()}
}

const (
	// maxDepth and maxNodes bound the nesting and the number of a page's nodes.
	maxDepth = 4
	maxNodes = 2000
)

// presenter turns one snapshot's resources into what pages show. It is for one goroutine.
type presenter struct {
	links  links
	source *bounded
	// public is the same state without private data, or nil if source has none.
	public *presenter
	// detached leaves out links to our own pages, for data that is not stored.
	detached bool
	nodes    int
}

func newPresenter(l links, snapshot *store.Snapshot, private bool) *presenter {
	p := &presenter{links: l, source: newBounded(snapshot)}
	if private {
		p.public = newPresenter(l, snapshot.Public(), false)
	}
	return p
}

func (p *presenter) view(t triples.Term) *view.Resource { return view.Of(p.source, t) }

func (p *presenter) describes(t triples.Term) bool { return p.source.Count(t, none, none) > 0 }

// isPrivate reports whether only private data describes a resource.
func (p *presenter) isPrivate(t triples.Term) bool {
	return p.public != nil && p.describes(t) && !p.public.describes(t)
}

// linked makes a value lead to a resource's page, if the store describes it, or else to the web.
func (p *presenter) linked(v value, target triples.Term) value {
	v.term = target
	switch {
	case target.IsIRI() && p.describes(target):
		if !p.detached {
			v.Href = p.links.page(target)
		}
	case !p.links.isMinted(target) && !p.links.isMinted(triples.IRI(v.Text)):
		v.Href = cmp.Or(outside(target.Value()), outside(v.Text))
		v.Outside = v.Href != ""
	}
	return v
}

// name returns a link to a resource, by its title.
func (p *presenter) name(r *view.Resource) value {
	v := textOf(r.Title())
	if strings.TrimSpace(v.Text) == "" {
		v = value{Text: cmp.Or(strings.TrimSpace(r.Label()), r.Term.Value())}
	}
	if v.Text == r.Term.Value() && r.Term.IsIRI() {
		switch minted := p.links.isMinted(r.Term); {
		case minted && !r.Exists():
			v.Text = "A record that is not published here (" + localName(v.Text) + ")"
		case minted && r.Text(referenceKey) != "": // all that a record says of another that it links to
			v.Text = r.Text(referenceKey)
		case minted && r.Kind() != view.Other:
			v.Text = "Untitled"
		default:
			v.Text = abbreviated(v.Text)
		}
	}
	v.Private = p.isPrivate(r.Term)
	return p.linked(v, r.Term)
}

var prefixes = vocab.Prefixes()

// abbreviated writes an IRI of a usual vocabulary with its prefix.
func abbreviated(iri string) string {
	for prefix, namespace := range prefixes {
		if local, ok := strings.CutPrefix(iri, namespace); ok && local != "" && !strings.ContainsAny(local, "/#") {
			return prefix + ":" + local
		}
	}
	return iri
}

// value shows any term. Depth counts the nodes that it is within.
func (p *presenter) value(t triples.Term, depth int) value {
	switch {
	case t.IsLiteral():
		return p.linked(textOf(t), none)
	case t.IsTriple():
		return value{Text: t.String()}
	case t.IsBlank() || p.links.owner(t) != t && p.describes(t):
		return p.node(p.view(t), depth)
	default:
		return p.name(p.view(t))
	}
}

// The properties that give a node its text, its link and its note.
var (
	nodeTexts = slices.Concat(terms{vocab.RDFValue, vocab.Lode.Term("value"), relatedObject, attributedTo},
		view.TitleProperties(), terms{vocab.PREMIS.Term("originalName")})
	nodeLinks = terms{vocab.RDFSSeeAlso, vocab.DCAT.Term("downloadURL")}
	nodeNotes = terms{vocab.Schema.Term("roleName"), vocab.DCType}
)

// node shows a blank node, or a fragment of a record, in place.
func (p *presenter) node(r *view.Resource, depth int) value {
	if p.nodes++; depth >= maxDepth || p.nodes > maxNodes {
		return value{Text: "…", Note: "the RDF downloads have the rest"}
	}
	if len(r.Objects(vocab.RDFFirst)) > 0 {
		return p.list(r, depth)
	}
	used := map[triples.Term]bool{vocab.RDFType: !r.Term.IsBlank()}
	pick := func(properties []triples.Term) triples.Term {
		for _, property := range properties {
			if objects := r.Objects(property); len(objects) > 0 {
				used[property] = len(objects) == 1
				return objects[0]
			}
		}
		return none
	}
	var v value
	if text := pick(nodeTexts); !text.IsZero() {
		v = p.value(text, depth+1)
	}
	if link := pick(nodeLinks); outside(link.Value()) != "" || v.Text == "" {
		v.Text = cmp.Or(v.Text, link.Value())
		v = p.linked(v, link)
	} else if !link.IsZero() {
		v.Details = append(v.Details, field{Label: "Link", Values: []value{p.value(link, depth+1)}})
	}
	v.Note = spaced(pick(nodeNotes).Value())
	for _, property := range r.Properties() {
		if !used[property] && property != vocab.SchemaPosition {
			v.Details = append(v.Details, field{Label: p.propertyLabel(property), Values: p.values(r, property, depth+1)})
		}
	}
	return v
}

// list shows the members of an RDF list in order.
func (p *presenter) list(cell *view.Resource, depth int) value {
	members := field{Label: "List"}
	for len(cell.Objects(vocab.RDFFirst)) > 0 {
		if p.nodes++; len(members.Values) == maxValues || p.nodes > maxNodes {
			members.Values = append(members.Values, value{Text: "…"})
			break
		}
		members.Values = append(members.Values, p.value(cell.Objects(vocab.RDFFirst)[0], depth+1))
		rest := cell.Linked(vocab.RDFRest)
		if len(rest) == 0 {
			break
		}
		cell = rest[0]
	}
	return value{Details: []field{members}}
}

// values shows a property's values, in the source's order where the triples keep it.
func (p *presenter) values(r *view.Resource, property triples.Term, depth int) []value {
	objects := r.Linked(property)
	if depth == 0 && (property == vocab.DCCreator || property == vocab.DCTermsCreator) {
		objects = r.Creators()
	} else {
		slices.SortStableFunc(objects, func(a, b *view.Resource) int { return cmp.Compare(positionOf(a), positionOf(b)) })
	}
	values := make([]value, len(objects))
	for i, o := range objects {
		values[i] = p.value(o.Term, depth)
	}
	return values
}

// propertyLabel goes by the label that the data gives a property, or else by its name.
func (p *presenter) propertyLabel(property triples.Term) string {
	return capitalised(cmp.Or(p.view(property).Title().Value(), spaced(localName(property.Value())), property.Value()))
}
