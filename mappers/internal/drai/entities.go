package drai

import (
	"cmp"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/lodestone-rdf/lodestone/mappers/internal/iesr/profile"
	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// entity starts a service or an agent in the collection's record.
func (m *mapping) entity(kind profile.Entity, iri triples.Term, title string) profile.Node {
	n := profile.Describe(m.builder, kind, iri)
	n.AssignKey()
	set(n, vocab.DCTitle, "", title)
	return n
}

func (m *mapping) addOwners() {
	for _, owner := range m.owners {
		names := slices.Concat(owner.own("agent"), owner.texts("name"), owner.own("owner"))
		if len(names) == 0 {
			continue // its other fields stay unread, and so are reported
		}
		athens, site := owner.first("athens_institution_identifier"), owner.first("url")
		iri := m.Mint(record.Agents, names[0], "drai", m.Institution, athens, host(site))
		agent := m.entity(profile.Agent, iri, names[0])
		set(agent, vocab.DCDescription, "", join(distinct(slices.Concat(owner.list("agent_types"), owner.list("agent_type")))))
		set(agent, vocab.DCIdentifier, profile.AthensInst, athens)
		set(agent, profile.Address, "", strings.Join(owner.addressLines(), ", "))
		set(agent, profile.Postcode, "", owner.first("postcode"))
		set(agent, profile.Country, "", owner.first("country"))
		set(agent, vocab.DCRelation, "", site)
		m.collection.Join(vocab.RSLPOwner, iri)
		m.builder.Institution = cmp.Or(m.builder.Institution, names[0])
	}
}

// addressLines returns the address, less a postcode or country nested in it.
func (f fields) addressLines() []string {
	var lines []string
	for _, address := range f["address"] {
		lines = append(lines, cleanText(address.OwnText()))
		for _, line := range address.Children() {
			if !slices.Contains(ownerFields, name(line)) && !isExcluded(line) {
				lines = append(lines, clean(line))
			}
		}
	}
	return distinct(lines)
}

func (m *mapping) addServices() {
	page, endpoint := m.first("collection_url"), m.first("machine_readable_address")
	var services []profile.Node
	if page == "" {
		m.warn("it has no collection_url, and so no web-page service")
	} else {
		service := m.service("webpage", "web page", page)
		m.setRequired(service, vocab.DCTermsAccessRights, profile.AuthList, "access_control")
		if profile.IsURI(page) {
			m.collection.Link(vocab.FOAFPage, page)
		}
		services = append(services, service)
	}
	if endpoint != "" {
		service := m.service("oai-pmh", "OAI-PMH", endpoint)
		set(service, vocab.DCTermsAccessRights, profile.AuthList, "none")
		services = append(services, service)
	}
	if len(services) == 0 {
		return
	}
	for _, administrator := range m.administrators(cmp.Or(page, endpoint)) {
		for _, service := range services {
			service.Join(vocab.RSLPAdministrator, administrator)
		}
	}
}

func (m *mapping) service(method, label, locator string) profile.Node {
	service := m.entity(profile.Service, m.Mint(record.Services, method, m.Local(m.collection.IRI)), m.title+" ("+label+")")
	if !profile.IsURI(locator) {
		m.warn("the address %q of its %s is not a URL, and is kept as text", locator, label)
	}
	set(service, vocab.RSLPLocator, "", locator)
	set(service, vocab.DCType, profile.AccMthdList, method)
	m.collection.Join(profile.HasService, service.IRI)
	return service
}

var email = regexp.MustCompile(`[\pL\d_.+'%-]+@([\pL\d-]+(?:\.[\pL\d-]+)+)`)

// administrators makes an agent of each contact's e-mail address, named by its
// domain. Without one, the host of the contact or of the service names the agent.
func (m *mapping) administrators(locator string) []triples.Term {
	var agents []triples.Term
	add := func(domain, contact string) {
		iri := m.Mint(record.Agents, domain, "drai", m.Institution, "administrator", strings.ToLower(contact))
		set(m.entity(profile.Agent, iri, domain), profile.Email, "", contact)
		agents = append(agents, iri)
	}
	contact := join(m.texts("collection_contact"))
	for _, address := range email.FindAllStringSubmatch(contact, -1) {
		add(strings.ToLower(address[1]), address[0])
	}
	if len(agents) > 0 {
		if rest := strings.ReplaceAll(email.ReplaceAllString(contact, ""), "mailto:", ""); strings.ContainsFunc(rest, unicode.IsLetter) {
			m.Unmapped("collection_contact, besides its e-mail address")
		}
		return agents
	}
	if domain := cmp.Or(host(contact), host(locator)); domain != "" {
		add(domain, contact)
	} else {
		m.warn("it has no domain to name an administrator by, which IESR requires")
	}
	return agents
}

// host returns the host of a URL without "www.", or "".
func host(address string) string {
	if strings.HasPrefix(address, "www.") {
		address = "http://" + address
	}
	u, err := url.Parse(address)
	if err != nil {
		return ""
	}
	return strings.TrimPrefix(strings.ToLower(u.Hostname()), "www.")
}
