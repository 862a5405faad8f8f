package ddi

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/lodestone-rdf/lodestone/mappers/view"
)

// author is one name out of an AuthEnty.
type author struct {
	name        string
	kind        view.Kind
	affiliation string
}

var (
	listSeparator = regexp.MustCompile(`\s*,\s*(?:(?:and|&)\s+)?|\s+(?:and|&)\s+`)
	// Those with Unicode classes are compiled when needed, or they would slow the start of every command.
	initials   = lazyRegexp(`^(?:\p{Lu}\p{M}*\.?[ -]?){1,5}$`)
	endsNoName = lazyRegexp(`^(?:\p{Lu}\p{M}*|(?:\p{Lu}\p{M}*\.-?)+\p{Lu}?|[JS]r\.?|II|III|IV)$`)
)

// splitAuthors returns the names in one AuthEnty. Most hold one "Last, First",
// so commas part names only if mayBeList and every part is a full name.
// A split is doubtful if it may have cut a double surname from two given names.
func splitAuthors(text string, mayBeList bool) (authors []author, doubtful bool) {
	pieces := trimmed(strings.Split(text, ";"))
	for _, piece := range pieces {
		if one, ok := withOrganisation(piece); ok {
			authors = append(authors, one)
			continue
		}
		names := trimmed(listSeparator.Split(piece, -1))
		pair := len(names) == 2 && strings.Contains(piece, ",")
		// Who parts names with semicolons means "Last, First" by a comma.
		if !mayBeList || len(names) < 2 || pair && len(pieces) > 1 || !all(names, isFullName) {
			authors = append(authors, author{name: piece, kind: kindOf(piece)})
			continue
		}
		doubtful = doubtful || pair
		for _, name := range names {
			authors = append(authors, author{name: name, kind: view.Person})
		}
	}
	return authors, doubtful
}

// withOrganisation reads an organisation, or "Surname, initials, organisation".
func withOrganisation(text string) (author, bool) {
	parts := strings.Split(text, ",")
	if len(parts) > 2 && initials().MatchString(strings.TrimSpace(parts[1])) && isOrganisation(parts[2]) && !isOrganisation(parts[0]) {
		return author{
			name: parts[0] + "," + parts[1], kind: view.Person,
			affiliation: strings.TrimSpace(strings.Join(parts[2:], ",")),
		}, true
	}
	// "Bank, Maria" is a surname.
	surname := len(parts) == 2 && len(strings.Fields(parts[0])) == 1 &&
		!isOrganisation(parts[1]) && all(strings.Fields(parts[1]), isCapitalised) &&
		slices.Contains(alsoSurnames, strings.ToLower(parts[0]))
	return author{name: text, kind: view.Organization}, isOrganisation(parts[0]) && !surname
}

func kindOf(name string) view.Kind {
	if strings.Contains(name, ",") || isFullName(name) {
		return view.Person
	}
	return view.Agent
}

func isFullName(name string) bool {
	words := strings.Fields(name)
	if len(words) < 2 || isOrganisation(name) {
		return false
	}
	last := words[len(words)-1]
	return isCapitalised(words[0]) && isCapitalised(last) && !endsNoName().MatchString(last) &&
		all(words, func(word string) bool { return isCapitalised(word) || slices.Contains(particles, word) })
}

var capitalised = lazyRegexp(`^(?:d['’]|al-|el-)?\p{Lu}[\p{L}\p{M}.'’-]*$`)

func lazyRegexp(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

func isCapitalised(word string) bool { return capitalised().MatchString(word) }

func isOrganisation(text string) bool {
	words := strings.FieldsFunc(strings.ToLower(text), func(c rune) bool { return !unicode.IsLetter(c) })
	return slices.ContainsFunc(words, func(word string) bool {
		return slices.Contains(organisationWords, word) ||
			slices.ContainsFunc(organisationEndings, func(ending string) bool { return strings.HasSuffix(word, ending) })
	})
}

var (
	particles = strings.Fields(`af al av bin da das de del della den der di do dos du el ibn la le ten ter van von y zu`)

	organisationWords = strings.Fields(`
		university department ministry office institute center centre bureau council agency administration
		service services survey research group society association foundation archive bank statistics
		academy archives college commission committee company consortium corporation directorate division
		faculty government gmbh inc institution laboratory library llc ltd museum nations network observatory
		organisation organization program programme project school study team trust trusts union
		centro instituto istituto ministère ministerio universidad universidade università université`)

	// Languages that join words have these at the end of one.
	organisationEndings = strings.Fields(`
		gruppe institut institutet instituut ministerium ministeriö stiftung universität universiteit
		universitet yliopisto zentrum`)

	alsoSurnames = []string{"bank", "center", "council", "service"}
)

func trimmed(parts []string) []string {
	for i, part := range parts {
		parts[i] = strings.TrimSpace(part)
	}
	return slices.DeleteFunc(parts, func(part string) bool { return strings.Trim(part, ", ") == "" })
}

func all(texts []string, is func(string) bool) bool {
	return !slices.ContainsFunc(texts, func(text string) bool { return !is(text) })
}
