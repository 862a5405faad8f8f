package isad

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

type collector struct {
	node record.Node
	name string
}

func (f *Fonds) writeAgents(b *record.Builder, u *Unit) {
	var public, private []collector
	for _, agent := range u.Agents {
		if agent.Name.IsEmpty() {
			continue
		}
		switch node := f.writeAgent(b, agent); {
		case agent.Contributor:
		case agent.Name.Public != "":
			public = append(public, collector{node, agent.Name.Public})
		default:
			private = append(private, collector{node, agent.Name.Private})
		}
	}
	publicHistories := slices.DeleteFunc(slices.Clone(u.Histories), func(t Text) bool { return t.Public == "" })
	for i, history := range publicHistories {
		if len(publicHistories) != len(public) {
			i = 0
		}
		history.write(subjectOf(history.Public, public, i, b.Node), vocab.RSLPAgentHistory)
	}
	private = append(private, public...)
	for _, history := range u.Histories {
		if history.Public == "" {
			history.write(subjectOf(history.Private, private, 0, b.Node), vocab.RSLPAgentHistory)
		}
	}
}

func (f *Fonds) writeAgent(b *record.Builder, agent Agent) record.Node {
	unit := b.PrivateIf(agent.Name.Public == "")
	node := unit.About(f.agentIRI(agent)).Is(agent.Kind)
	agent.Name.write(node, vocab.FOAFName)
	if agent.Kind == view.Organization {
		agent.Name.write(node, vcardOrg)
	} else {
		agent.Name.write(node, vcardName)
	}
	node.Identifier(agent.Authority, agent.Source)
	for _, history := range agent.Histories {
		history.write(node, vocab.RSLPAgentHistory)
	}
	if agent.Contributor {
		unit.Add(vocab.DCContributor, node.IRI)
	} else {
		b.Creator(node)
		agent.Name.write(unit, vocab.RSLPAgentName)
	}
	if agent.Role != "" {
		attribution := unit.Fragment("role", f.reading.Local(node.IRI), agent.Role)
		unit.Add(hasAttribution, attribution.IRI)
		attribution.Add(attributedTo, node.IRI)
		attribution.Text(roleName, agent.Role)
	}
	return node
}

// agentIRI merges agents across sources on a URI or an ORCID, within an
// institution on an authority number, and within the fonds on a name.
func (f *Fonds) agentIRI(agent Agent) triples.Term {
	switch id := agent.Authority; {
	case IsPlaceholder(id):
		return f.reading.Mint(record.Agents, cmp.Or(agent.Name.Public, agent.Name.Private), f.scope)
	case record.LinkTerm(id).IsIRI() && strings.Contains(id, "://"), strings.EqualFold(agent.Source, "orcid"):
		return f.reading.MintGlobal(record.Agents, id)
	default:
		return f.reading.Mint(record.Agents, id, f.institution, agent.Source)
	}
}

// subjectOf returns the collector that a history is about: the one whose name
// it opens with most of, else the likeliest, else the unit if it has none.
func subjectOf(history string, collectors []collector, likeliest int, unit record.Node) record.Node {
	switch len(collectors) {
	case 0:
		return unit
	case 1:
		return collectors[0].node
	}
	const opening, candidates = 200, 100 // which keep the work linear
	words := nameWords(history[:min(len(history), opening)])
	score := func(c collector) (n int) {
		for _, word := range nameWords(c.name) {
			if slices.Contains(words, word) {
				n++
			}
		}
		return n
	}
	best := collectors[likeliest]
	for _, c := range collectors[:min(len(collectors), candidates)] {
		if score(c) > score(best) {
			best = c
		}
	}
	return best.node
}

// nameWords returns the capitalised words of a text, less initials.
func nameWords(text string) []string {
	return slices.DeleteFunc(strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) }), func(word string) bool {
		letters := []rune(word)
		return len(letters) < 2 || unicode.IsLower(letters[0])
	})
}
