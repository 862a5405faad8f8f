package ead

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/lodestone-rdf/lodestone/mappers/internal/input"
	"github.com/lodestone-rdf/lodestone/mappers/internal/isad"
	"github.com/lodestone-rdf/lodestone/mappers/view"
)

func (c *component) readDid(did *input.Element) {
	var containers []isad.Text
	for _, e := range did.Children() {
		switch e.Name {
		case "unitid":
			c.readIdentifier(e)
		case "unittitle":
			c.readTitle(e)
		case "unitdate":
			c.readDate(e)
		case "unitdatestructured":
			c.readStructuredDate(e)
		case "physdesc", "physdescstructured", "physdescset":
			c.readExtent(e)
		case "origination":
			c.readOrigination(e)
		case "repository":
			c.readRepository(e)
		case "langmaterial":
			c.readLanguages(e, isad.Language, isad.Remark)
		case "container":
			containers = append(containers, containerText(e))
		default:
			c.read(e)
		}
	}
	c.Add(isad.Storage, join(", ", containers...))
}

// The ranks of a unitid as the unit's reference code.
const (
	notACode = iota
	systemCode
	typedCode
	plainCode
	mainCode
)

var (
	systemWords = strings.Fields(`system internal structure former previous old alt alternative alternate obsolete
		barcode handle uri url ark uuid guid aspace database accession ancienne vorsignatur`)
	mainWords = strings.Fields(`main primary preferred`)
)

func hasAnyWord(text string, words []string) bool {
	for word := range strings.FieldsFuncSeq(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) }) {
		if slices.Contains(words, word) {
			return true
		}
	}
	return false
}

func rankOf(unitid *input.Element) int {
	switch sort := typeOf(unitid) + " " + unitid.Attr("label"); {
	case hasAnyWord(sort, mainWords):
		return mainCode
	case hasAnyWord(sort, systemWords):
		return systemCode
	case typeOf(unitid) != "":
		return typedCode
	}
	return plainCode
}

// chooseCode picks the first public unitid of the best rank.
func (c *component) chooseCode() {
	best := notACode
	for _, e := range c.element.All("did/unitid") {
		text := lineOf(e).Public
		if rank := rankOf(e); rank > best && !isad.IsPlaceholder(text) {
			best, c.Code, c.codeAt = rank, text, e
		}
	}
}

func (c *component) readIdentifier(e *input.Element) {
	text := lineOf(e)
	c.readLinks(e, isad.SeeAlso)
	c.Add(isad.OtherIdentifier, attrText(e, e.Attr("identifier")))
	if e != c.codeAt && rankOf(e) == systemCode {
		c.AddTyped(isad.OtherIdentifier, text, cmp.Or(typeOf(e), e.Attr("label")))
		return
	}
	c.AddTyped(isad.ReferenceCode, text, typeOf(e))
	if repository := e.Attr("repositorycode"); repository != "" {
		country := strings.ToUpper(e.Attr("countrycode"))
		c.Add(isad.ReferenceCode, text.Map(func(local string) string { return fullCode(country, repository, local) }))
	}
}

// fullCode joins the three parts of ISAD(G) 3.1.1, unless they are there already.
func fullCode(country, repository, local string) string {
	switch {
	case slices.Contains(strings.Fields(local), repository) && local != repository:
		return local
	case country == "" || strings.HasPrefix(strings.ToUpper(repository), country+"-"):
		return repository + " " + local
	}
	return country + " " + repository + " " + local
}

var secondaryTitles = strings.Fields(`short sort filing alternative alternate other former abbreviated subtitle sous`)

func (c *component) readTitle(e *input.Element) {
	c.Titles = append(c.Titles, isad.Title{Text: lineOf(e), Secondary: hasAnyWord(typeOf(e)+" "+e.Attr("label"), secondaryTitles)})
	c.readLinks(e, isad.SeeAlso)
	for _, date := range e.All("//unitdate") {
		c.readDate(date)
	}
}

func (c *component) readExtent(e *input.Element) {
	if e.Is("physdescset") {
		for _, member := range e.Children("physdescstructured") {
			c.readExtent(member)
		}
		return
	}
	e.Attr("physdescstructuredtype")
	e.Attr("otherphysdescstructuredtype")
	if slices.ContainsFunc(e.Content(), func(n input.Node) bool { return strings.TrimSpace(n.Text) != "" }) {
		c.Add(isad.Extent, textOf(e))
		return
	}
	// With no prose between them, the parts are a list.
	parts := []isad.Text{join(" ", lineOf(e.Find("quantity")), lineOf(e.Find("unittype")))}
	for _, part := range e.Children() {
		if !part.Is("quantity", "unittype") {
			parts = append(parts, withUnit(part))
		}
	}
	c.Add(isad.Extent, join("; ", parts...))
}

func withUnit(e *input.Element) isad.Text {
	unit := e.Attr("unit")
	return lineOf(e).Map(func(text string) string {
		if strings.Contains(text, unit) {
			return text
		}
		return text + " " + unit
	})
}

func containerText(e *input.Element) isad.Text {
	typ := typeOf(e)
	return lineOf(e).Map(func(text string) string {
		if strings.HasPrefix(strings.ToLower(text), strings.ToLower(typ)) {
			return text
		}
		return typ + " " + text
	})
}

var (
	agentKinds = map[string]view.Kind{"persname": view.Person, "corpname": view.Organization, "famname": view.Agent, "name": view.Agent}
	// donorWords mark those whom ArchivesSpace lists under origination, though they created nothing.
	donorWords = strings.Fields(`source donor dnr subject`)
)

func (c *component) readOrigination(e *input.Element) {
	label, names := e.Attr("label"), e.All("//persname|corpname|famname|name")
	if len(names) == 0 {
		c.Agents = append(c.Agents, isad.Agent{Name: lineOf(e), Kind: view.Agent, Contributor: hasAnyWord(label, donorWords)})
		return
	}
	for _, name := range names {
		role := cmp.Or(name.Attr("relator"), name.Attr("role"))
		agent := isad.Agent{
			Name: textOr(name, "normal").Map(trimSeparators), Kind: agentKinds[name.Name],
			Authority: authorityOf(name), Source: sourceOf(name), Contributor: hasAnyWord(label+" "+role, donorWords),
		}
		if _, isCreator := isad.KindOfEvent(role); !isCreator {
			agent.Role = role
		}
		c.Agents = append(c.Agents, agent)
	}
	if hasWordsBeside(e, func(child *input.Element) bool { return agentKinds[child.Name] != "" }) {
		c.Add(isad.Remark, lineOf(e).Labelled("Origination"))
	}
	e.MarkTextRead()
}

func trimSeparators(name string) string { return strings.TrimRight(name, " ;,") }

// hasWordsBeside reports whether an element has text outside some of its descendants.
// Internal text does not count, or a public value would betray it.
func hasWordsBeside(e *input.Element, parts func(*input.Element) bool) bool {
	rest := textWithout(e, parts)
	if inInternal(e) {
		rest.Public = rest.Private
	}
	return strings.ContainsFunc(rest.Public, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) })
}

func isAddress(e *input.Element) bool { return e.Is("address", "addressline") }

func repositoryName(e *input.Element) isad.Text { return textWithout(e, isAddress).Map(input.OneLine) }

func (c *component) readRepository(e *input.Element) {
	var lines []isad.Text
	for _, line := range e.All("//addressline") {
		lines = append(lines, lineOf(line))
	}
	c.Repositories = append(c.Repositories, isad.Repository{Name: repositoryName(e), Address: join("\n", lines...)})
	c.readLinks(e, isad.SeeAlso)
}

// readLanguages reads langmaterial, langusage or languagedeclaration. Prose
// around coded languages is a remark; with none coded, it is the value.
func (c *component) readLanguages(e *input.Element, field, remark isad.Field) {
	coded := e.All("//language|script")
	if len(coded) == 0 {
		c.AddLanguage(field, lineOf(e))
		return
	}
	for _, part := range coded {
		c.AddScript(field, attrText(part, part.Attr("scriptcode")))
		if code := part.Attr("langcode"); code != "" {
			c.AddLanguage(field, attrText(part, code))
		} else if part.Is("language") {
			c.AddLanguage(field, lineOf(part))
		} else if part.Attr("scriptcode") == "" {
			c.AddScript(field, lineOf(part))
		}
	}
	if note := e.Find("//descriptivenote"); note != nil {
		c.Add(remark, textOf(note))
	} else if hasWordsBeside(e, func(child *input.Element) bool { return child.Is("language", "script") }) {
		c.Add(remark, lineOf(e))
	}
	e.MarkTextRead()
}
