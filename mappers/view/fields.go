package view

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// TitleProperties returns the properties that name a resource, the preferred first.
func TitleProperties() []triples.Term { return slices.Clone(titleProperties) }

var titleProperties = []triples.Term{
	vocab.DCTitle, vocab.DCTermsTitle, vocab.FOAFName, vocab.SKOSPrefLabel, vocab.RDFSLabel, vocab.Schema.Term("name"),
}

// Titles returns the titles or names, usually one to a language.
func (r *Resource) Titles() []triples.Term {
	if r.Term.IsLiteral() {
		return []triples.Term{r.Term}
	}
	for _, p := range titleProperties {
		if titles := r.Literals(p); len(titles) > 0 {
			return titles
		}
	}
	return nil
}

// Title returns the first of the Titles, or the zero Term.
func (r *Resource) Title() triples.Term { return first(r.Titles()) }

// Label returns something to show for the resource even if it has no title,
// as many archival units have none: its identifier, its dates or its IRI.
func (r *Resource) Label() string {
	if title := r.Title().Value(); title != "" {
		return title
	}
	return cmp.Or(r.Text(vocab.DCIdentifier, vocab.DCDate, vocab.RSLPContentsDateRange, vocab.RDFValue), r.Term.Value())
}

// AlternativeTitles returns every title but the one that Title returns.
func (r *Resource) AlternativeTitles() []triples.Term {
	title := r.Title()
	return slices.DeleteFunc(distinct(append(r.Titles(), r.Literals(vocab.DCTermsAlternative)...)),
		func(t triples.Term) bool { return t == title })
}

// Identifiers returns the main identifiers, each with its Type if known.
func (r *Resource) Identifiers() []Value { return r.identifiers(true) }

// OtherIdentifiers returns the identifiers that the source gives as additional.
func (r *Resource) OtherIdentifiers() []Value { return r.identifiers(false) }

func (r *Resource) identifiers(main bool) []Value {
	mains := slices.Sorted(slices.Values(r.Texts(vocab.DCIdentifier, vocab.DCTermsIdentifier)))
	var identifiers []Value
	for _, v := range r.Values(vocab.DCIdentifier, vocab.DCTermsIdentifier, vocab.ADMSIdentifier) {
		v.Text = v.String()
		if _, isMain := slices.BinarySearch(mains, v.Text); isMain == main {
			identifiers = append(identifiers, v)
		}
	}
	return identifiers
}

// Descriptions returns abstracts and descriptions. Type is empty for a full one.
func (r *Resource) Descriptions() []Value {
	return r.Values(vocab.DCTermsAbstract, vocab.DCDescription, vocab.DCTermsDescription, vocab.Schema.Term("description"))
}

// Types returns the source's words for what the resource is, such as "dataset".
func (r *Resource) Types() []Value { return r.Values(vocab.DCType, vocab.DCTermsType) }

// Creators returns the creators in the source's order. One given only as a
// name is a literal.
func (r *Resource) Creators() []*Resource {
	rank := map[triples.Term]int{}
	for _, list := range r.Linked(vocab.BIBOAuthorList) {
		for _, p := range list.Properties() {
			local, _ := vocab.RDF.Local(p)
			if n, err := strconv.Atoi(strings.TrimPrefix(local, "_")); err == nil {
				member := list.objects(p)[0]
				rank[member] = min(n, cmp.Or(rank[member], n))
			}
		}
	}
	creators := r.Linked(vocab.DCCreator, vocab.DCTermsCreator)
	slices.SortStableFunc(creators, func(a, b *Resource) int {
		return cmp.Compare(cmp.Or(rank[a.Term], math.MaxInt), cmp.Or(rank[b.Term], math.MaxInt))
	})
	return creators
}

// Contributors returns the contributors, as agents or literals.
func (r *Resource) Contributors() []*Resource {
	return r.Linked(vocab.DCContributor, vocab.DCTermsContributor)
}

// Publishers returns the publishers, as agents or literals.
func (r *Resource) Publishers() []*Resource {
	return r.Linked(vocab.DCPublisher, vocab.DCTermsPublisher)
}

// Holders returns who keeps the resource: its repository, owner or manager.
func (r *Resource) Holders() []*Resource {
	return slices.DeleteFunc(r.Linked(vocab.RSLPHasLocation, vocab.RSLPOwner, vocab.RSLPAdministrator),
		func(holder *Resource) bool { return holder.Title().IsZero() })
}

// Languages returns the languages, as codes where the source has codes.
func (r *Resource) Languages() []string {
	var languages []string
	for _, o := range r.Objects(vocab.DCLanguage, vocab.DCTermsLanguage) {
		if o.IsIRI() {
			languages = append(languages, lastSegment(o.Value()))
		} else if o.IsLiteral() {
			languages = append(languages, o.Value())
		}
	}
	return distinct(languages)
}

// Created returns when the resource was made, or "".
func (r *Resource) Created() string { return r.Text(vocab.DCTermsCreated) }

// Issued returns when the resource was published, or "".
func (r *Resource) Issued() string { return r.Text(vocab.DCTermsIssued, vocab.DCTermsAvailable) }

// Temporal returns the periods that the resource covers or its contents date from.
func (r *Resource) Temporal() []Period {
	return r.Periods(vocab.DCTermsTemporal, vocab.RSLPContentsDateRange)
}

// Spatial returns the places that the resource covers. Type is empty for a name.
func (r *Resource) Spatial() []Value { return r.Values(vocab.DCTermsSpatial) }

// Extents returns statements of size and form.
func (r *Resource) Extents() []string { return r.Texts(vocab.DCTermsExtent, vocab.DCFormat) }

// AccessRights returns the conditions of access.
func (r *Resource) AccessRights() []Value {
	return r.Values(vocab.DCTermsAccessRights, vocab.RSLPAccessControl)
}

// Rights returns statements of copyright and of use.
func (r *Resource) Rights() []Value {
	return r.Values(vocab.DCRights, vocab.DCTermsRights, vocab.IESR.Term("useRights"))
}

// Licences returns the licences.
func (r *Resource) Licences() []Value { return r.Values(vocab.DCTermsLicense) }

// Pages returns the URLs at which the resource is found.
func (r *Resource) Pages() []string {
	return r.Texts(vocab.FOAFPage, vocab.FOAFHomepage, vocab.RSLPLocator, vocab.DCAT.Term("landingPage"))
}

// Related returns related publications, sites and resources.
func (r *Resource) Related() []Value {
	return r.Values(vocab.DCRelation, vocab.DCTermsRelation, vocab.DCTermsIsReferencedBy,
		vocab.DCTermsReferences, vocab.RSLPHasAssociation, vocab.RSLPHasPublication)
}

// Parents returns what the resource is part of.
func (r *Resource) Parents() []*Resource { return r.Linked(vocab.DCTermsIsPartOf) }

// Parts returns the resource's parts, in the source's order.
func (r *Resource) Parts() []*Resource {
	terms := append(r.Objects(vocab.DCTermsHasPart), triples.Subjects(r.Source, vocab.DCTermsIsPartOf, r.Term)...)
	position := make(map[triples.Term]int, len(terms))
	for _, part := range terms {
		if _, known := position[part]; known {
			continue
		}
		position[part] = math.MaxInt
		if t, ok := triples.First(r.Source, part, vocab.SchemaPosition, triples.Term{}); ok {
			if n, err := strconv.Atoi(t.O.Value()); err == nil {
				position[part] = n
			}
		}
	}
	slices.SortFunc(terms, func(a, b triples.Term) int {
		return cmp.Or(cmp.Compare(position[a], position[b]), triples.Compare(a, b))
	})
	return r.viewsOf(slices.Compact(terms))
}
