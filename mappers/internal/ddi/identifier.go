package ddi

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/biblio"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/triples"
)

// identifier is an IDNo.
type identifier struct {
	value
	scheme     biblio.Scheme
	bare       string
	ofCodebook bool
}

func (id identifier) isGlobal() bool { return id.scheme == biblio.Handle || id.scheme == biblio.DOI }

func (id identifier) key() string { return string(id.scheme) + ":" + strings.ToLower(id.bare) }

func (id identifier) typeName() string {
	switch id.scheme {
	case biblio.Handle:
		return "hdl"
	case biblio.DOI:
		return "doi"
	default:
		return "local"
	}
}

func (id identifier) rank() int {
	switch {
	case id.scheme == biblio.Handle:
		return 0
	case id.scheme == biblio.DOI:
		return 1
	case !id.ofCodebook:
		return 2
	default:
		return 3
	}
}

// identifiers returns the IDNos of every language, the best first.
func (c *codebook) identifiers() []identifier {
	var ids []identifier
	for _, citation := range []string{docCitation, studyCitation} {
		for _, v := range values(c.root.All(citation+"titlStmt/IDNo"), verbatim) {
			scheme, bare := biblio.Classify(v.text, v.Attr("agency"))
			ids = append(ids, identifier{value: v, scheme: scheme, bare: bare, ofCodebook: citation == docCitation})
		}
	}
	slices.SortStableFunc(ids, func(a, b identifier) int { return cmp.Compare(a.rank(), b.rank()) })
	seen := map[string]bool{}
	return slices.DeleteFunc(ids, func(id identifier) bool {
		repeated := seen[id.key()]
		seen[id.key()] = true
		return repeated
	})
}

func (c *codebook) addIdentifiers(b *record.Builder, ids []identifier) {
	for i, id := range ids {
		switch {
		case i == 0:
			b.Identifier(id.text, id.typeName())
		case id.ofCodebook && !id.isGlobal():
			c.pass(id.Element, "") // it names the codebook, not the study
		default:
			b.OtherIdentifier(id.text, id.typeName())
		}
	}
}

// mint returns the study's IRI. It reads the first value of a field, whatever its
// language, so that the choice of language does not make another record.
func (c *codebook) mint(ids []identifier, files []file) triples.Term {
	first := func(paths ...string) string {
		for _, path := range paths {
			for _, e := range c.root.All(path) {
				if text := peek(e); text != "" {
					return text
				}
			}
		}
		return ""
	}
	holder := cmp.Or(first(studyCitation+"distStmt/distrbtr", docCitation+"prodStmt/producer",
		docCitation+"distStmt/distrbtr", studyCitation+"prodStmt/producer"), c.Institution)
	if len(ids) > 0 {
		switch id := ids[0]; id.scheme {
		case biblio.DOI, biblio.ARK, biblio.URN, biblio.Web:
			return c.MintGlobal(record.Collections, id.bare)
		case biblio.Handle:
			return c.MintGlobal(record.Collections, "hdl:"+id.bare)
		default:
			return c.Mint(record.Collections, id.text, holder, id.Attr("agency"))
		}
	}
	title := first(studyCitation+"titlStmt/titl|parTitl", docCitation+"titlStmt/titl")
	if c.Header.Identifier != "" {
		return c.Mint(record.Collections, c.Header.Identifier, holder)
	}
	c.Warn(c.root.Line, "the study has no identifier (IDNo), so its IRI depends on its title, first author and first file")
	scope := []string{holder, first(studyCitation + "rspStmt/AuthEnty"), first("fileDscr/fileTxt/fileName")}
	if title == "" {
		// Files alone tell one export from another.
		title = cmp.Or(scope[2], files[0].Name)
		scope = append(scope, files[0].ID, files[0].URL, first("fileDscr/notes"))
	}
	return c.Mint(record.Collections, title, scope...)
}
