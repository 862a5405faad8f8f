package api_test

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/testdata/testenv"
)

const asBrowser = "Accept: text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,*/*;q=0.8"

func (s *server) importSamples() *server {
	s.t.Helper()
	report, err := s.registry.Import(s.t.Context(), registry.Paths(testenv.Root(s.t, "testdata", "samples")), registry.ImportOptions{})
	if err != nil || report.Failed > 0 {
		s.t.Fatal(err, report.Failures)
	}
	return s
}

// titled returns the path of the record with a title or a name.
func (s *server) titled(title string) string {
	s.t.Helper()
	iri := s.csv(`SELECT ?s { ?s dc:title|foaf:name ?t FILTER (STR(?t) = "`+title+`") } LIMIT 1`, bearer)
	return strings.TrimPrefix(iri, s.registry.Base())
}

// webPage is a reply in HTML, or a part of one.
type webPage struct {
	reply
	root *html.Node
}

// browse asks as a browser does, and holds the answer to what every page must be.
func (s *server) browse(path string, headers ...string) webPage {
	s.t.Helper()
	return s.get(path, append(headers, asBrowser)...).page()
}

var (
	safeAddress  = regexp.MustCompile(`^(/$|/[^/\\]|#[a-z]|https?://[^/]|mailto:)`)
	pageElements = strings.Fields(`html head meta title link script body a header div img span form input nav p main footer h1 h2 h3 button ul ol li strong
		section figure svg rect text figcaption pre code details summary label aside mark dl dt dd article path circle textarea table thead tbody tr th td select option`)
)

func (r reply) page() webPage {
	r.t.Helper()
	r.has("Content-Type", "text/html; charset=utf-8").has("Content-Security-Policy", "default-src 'none'; style-src 'self'; script-src 'self';")
	root, err := html.Parse(strings.NewReader(r.body))
	if err != nil {
		r.t.Fatal(err)
	}
	p, ids := webPage{r, root}, map[string]bool{}
	for n := range root.Descendants() {
		if n.Type != html.ElementNode {
			continue
		}
		if fault := faultOf(n); fault != "" {
			r.t.Errorf("%s\n<%s %v> %s", r.request, n.Data, n.Attr, fault)
		}
		if id := attribute(n, "id"); id != "" && ids[id] {
			r.t.Errorf("%s\nthe id %q repeats", r.request, id)
		}
		ids[attribute(n, "id")] = true
	}
	if n := len(p.all("h1")); n != 1 {
		r.t.Errorf("%s\nhas %d main headings", r.request, n)
	}
	return p
}

func faultOf(n *html.Node) string {
	for _, a := range n.Attr {
		switch {
		case a.Key == "style" || strings.HasPrefix(a.Key, "on"):
			return "has inline style or script"
		case (a.Key == "href" || a.Key == "src" || a.Key == "action") && !safeAddress.MatchString(a.Val):
			return "has an unsafe address"
		case (a.Key == "src" || a.Key == "href" && n.Data == "link") && !strings.HasPrefix(a.Val, "/"):
			return "loads from elsewhere"
		}
	}
	isControl := n.Data == "select" || n.Data == "input" && attribute(n, "type") != "hidden"
	switch {
	case !slices.Contains(pageElements, n.Data):
		return "is in no template"
	case n.Data == "script" && attribute(n, "src") == "" && attribute(n, "type") != "application/ld+json":
		return "is an inline script"
	case isControl && n.Parent.Data != "label" && attribute(n, "aria-label") == "":
		return "has no label"
	case n.Data == "a" && textIn(n) == "":
		return "has no text"
	}
	return ""
}

func attribute(n *html.Node, name string) string {
	for _, a := range n.Attr {
		if a.Key == name {
			return a.Val
		}
	}
	return ""
}

func textIn(n *html.Node) string {
	var text strings.Builder
	for d := range n.Descendants() {
		if d.Type == html.TextNode {
			text.WriteString(d.Data)
		}
	}
	return strings.Join(strings.Fields(text.String()), " ")
}

// all finds elements by steps such as "#contents .name a".
func (p webPage) all(selector string) []*html.Node {
	found := []*html.Node{p.root}
	for step := range strings.FieldsSeq(selector) {
		var next []*html.Node
		for _, outer := range found {
			for n := range outer.Descendants() {
				fits := n.Data == step || "#"+attribute(n, "id") == step ||
					step[0] == '.' && slices.Contains(strings.Fields(attribute(n, "class")), step[1:])
				if n.Type == html.ElementNode && fits && !slices.Contains(next, n) {
					next = append(next, n)
				}
			}
		}
		found = next
	}
	return found
}

// text joins the texts of the elements with "|".
func (p webPage) text(selector string) string {
	var texts []string
	for _, n := range p.all(selector) {
		texts = append(texts, textIn(n))
	}
	return strings.Join(texts, "|")
}

// link returns the address of the first link within the elements whose text starts so, or "".
func (p webPage) link(selector, text string) string {
	for _, a := range p.all(selector + " a") {
		if strings.HasPrefix(textIn(a), text) {
			address, _, _ := strings.Cut(attribute(a, "href"), "#")
			return address
		}
	}
	return ""
}

// field returns the text beside a label.
func (p webPage) field(label string) string {
	for _, dt := range p.all(".fields dt") {
		if textIn(dt) == label {
			return strings.TrimSpace(strings.TrimPrefix(textIn(dt.Parent), label))
		}
	}
	return ""
}

func (p webPage) lacks(phrases ...string) webPage {
	p.t.Helper()
	for _, phrase := range phrases {
		if strings.Contains(p.body, phrase) {
			p.t.Errorf("%s\nthe page holds %q", p.request, phrase)
		}
	}
	return p
}
