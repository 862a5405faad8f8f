package rif

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/internal/xmlout"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// object writes one collection, party, activity or service.
type object struct {
	*document
	*view.Resource
	native bool
	lang   string // of untagged text
	out    *xmlout.Element
}

func isBlank(text string) bool { return strings.TrimSpace(xmlout.Clean(text)) == "" }

func (o *object) element(links []link) *xmlout.Element {
	o.out = xmlout.New(className(o.Kind()), "type", objectType(o.Resource), "dateModified", o.Text(vocab.DCTermsModified))
	o.identifiers()
	o.names()
	if o.Kind() == view.Collection {
		o.out.Set("dateAccessioned", o.Text(record.Accessioned))
		o.dates()
	} else {
		o.existence()
	}
	o.locations()
	o.coverage()
	for _, rel := range o.byKey(links) {
		e := o.out.Add("relatedObject").Leaf("key", rel.key)
		for _, l := range rel.links {
			e.Children = append(e.Children, l.element())
		}
	}
	o.subjects()
	o.descriptions()
	o.rights()
	o.relatedInfo()
	o.namedParties()
	switch o.Kind() {
	case view.Collection:
		o.citations()
	case view.Service:
		for _, policy := range slices.DeleteFunc(o.Texts(record.AccessPolicy), o.refusesURI) {
			o.out.Leaf("accessPolicy", policy)
		}
	}
	return o.out
}

func (o *object) warn(message string) { o.Warning(o.Resource, message) }

// refusesURI warns of a link that the schema would not take.
func (o *object) refusesURI(link string) bool {
	if link == "" || isAnyURI(link) {
		return false
	}
	o.warn(strconv.Quote(link) + " is left out where the schema requires a URI")
	return true
}

func (o *object) has(name string) bool {
	return slices.ContainsFunc(o.out.Children, func(e *xmlout.Element) bool { return e.Name == name })
}

func (o *object) identifiers() {
	for _, v := range append(o.Identifiers(), o.OtherIdentifiers()...) {
		if o.native && v.Type == "" && v.Text == key(o.Resource) {
			continue // it stood in for an identifier
		}
		o.out.Leaf("identifier", v.Text, "type", o.identifierType(v.Text, v.Type))
	}
}

func (o *object) names() {
	// A name keeps its parts and dates for as long as its text is unchanged.
	detailed := map[string][]*view.Resource{}
	for _, node := range nameShape.nodes(o.Resource) {
		text := node.Text(vocab.RDFValue)
		detailed[text] = append(detailed[text], node)
	}
	add := func(name triples.Term, typ string) {
		if nodes, ok := detailed[name.Value()]; ok {
			for _, node := range nodes {
				o.out.Append(nameShape.element(node))
			}
			detailed[name.Value()] = nil
			return
		}
		e := xmlout.New("name", "type", typ, "xml:lang", o.language(name.Lang()))
		if typ != "primary" || !o.personalName(e, name.Value()) {
			e.Leaf("namePart", name.Value())
		}
		o.out.Append(e)
	}
	if title := o.Title(); !title.IsZero() {
		add(title, "primary")
	} else if label := o.Label(); label != o.Term.Value() && !o.native {
		add(triples.String(label), "primary")
	}
	for _, title := range o.AlternativeTitles() {
		add(title, "alternative")
	}
	if !o.has("name") {
		o.warn("it has no title or name, which Research Data Australia expects")
	}
}

func (o *object) language(tag string) string { return cmp.Or(validLanguage(tag), o.lang) }

// personalName writes a name's parts, if they still make up the whole of it.
func (o *object) personalName(e *xmlout.Element, name string) bool {
	title, given, family := o.Text(vocab.FOAFTitle), o.Text(vocab.FOAFGivenName), o.Text(vocab.FOAFFamilyName)
	words := func(text string) []string {
		words := strings.Fields(strings.ReplaceAll(text, ",", " "))
		slices.Sort(words)
		return words
	}
	if !slices.Equal(words(name), words(given+" "+family)) && !slices.Equal(words(name), words(title+" "+given+" "+family)) {
		return false
	}
	e.Leaf("namePart", title, "type", "title").Leaf("namePart", given, "type", "given").Leaf("namePart", family, "type", "family")
	return true
}

// addPeriod writes a period's ends as dates.
func addPeriod(e *xmlout.Element, p view.Period) *xmlout.Element {
	return e.Leaf("date", p.Start, "type", "dateFrom", "dateFormat", "W3CDTF").Leaf("date", p.End, "type", "dateTo", "dateFormat", "W3CDTF")
}

func (o *object) dates() {
	detailed := o.Linked(datesShape.property(), citationShape.property())
	for _, core := range coreDates {
		for _, text := range o.Texts(core.property) {
			if slices.ContainsFunc(detailed, func(node *view.Resource) bool { return node.Text(core.property) == text }) {
				continue
			}
			p := view.ParsePeriod(text)
			if isDate(text) {
				p.End = ""
			}
			o.out.Append(addPeriod(xmlout.New("dates", "type", core.typ), p))
		}
	}
	o.out.Append(datesShape.elements(o.Resource)...)
}

func (o *object) existence() {
	e := xmlout.New("existenceDates")
	if start := o.Text(vocab.SchemaStartDate); isDate(start) {
		e.Leaf("startDate", start, "dateFormat", "W3CDTF")
	}
	if end := o.Text(vocab.SchemaEndDate); isDate(end) {
		e.Leaf("endDate", end, "dateFormat", "W3CDTF")
	}
	o.out.Append(e).Append(existenceShape.elements(o.Resource)...)
}

func (o *object) coverage() {
	e := xmlout.New("coverage")
	for _, node := range o.Linked(vocab.DCTermsSpatial) {
		v := node.Value()
		typ := cmp.Or(o.word(spatialTypes, cmp.Or(v.Type, v.Scheme)), "text")
		e.Leaf("spatial", v.String(), "type", typ, "xml:lang", o.language(v.Lang))
	}
	detailed := map[string]bool{}
	for _, node := range o.Linked(vocab.DCTermsTemporal) {
		if temporal := temporalShape.element(node); temporal != nil {
			e.Append(temporal)
			detailed[node.Text(vocab.RDFValue)] = true
		}
	}
	for _, p := range o.Temporal() {
		if !detailed[p.String()] {
			e.Append(addPeriod(xmlout.New("temporal"), p).Leaf("text", p.Text))
		}
	}
	o.out.Append(e)
}

// word returns a source's type if RIF-CS has it or the source was RIF-CS, else "".
func (o *object) word(vocabulary []string, typ string) string {
	if o.native {
		return typ
	}
	return listed(vocabulary, typ)
}

func (o *object) subjects() {
	spelling := map[string]string{} // the view folds the case of schemes
	for _, concept := range o.Linked(vocab.DCTermsSubject) {
		if scheme := concept.Text(vocab.DCSource); o.native {
			spelling[strings.ToLower(scheme)] = scheme
		}
	}
	for _, s := range o.Subjects() {
		text, term, lang := s.String(), s.IRI, o.language(s.Lang)
		if isCoded(s.Scheme) && s.Code != "" {
			text = s.Code
		} else if s.Label != "" {
			term = cmp.Or(s.IRI, s.Code)
		}
		o.out.Leaf("subject", text, "type", cmp.Or(spelling[s.Scheme], s.Scheme, "local"), "termIdentifier", term, "xml:lang", lang)
	}
}

// otherDescriptions are the archival notes that have a type of description.
var otherDescriptions = []struct {
	property triples.Term
	typ      string
}{
	{vocab.RSLPAgentHistory, "full"},
	{vocab.RSLPCustodialHistory, "lineage"},
	{vocab.DCTermsProvenance, "lineage"},
	{vocab.RSLPAccrualStatus, "note"},
	{vocab.RSLPNote, "note"},
}

func (o *object) descriptions() {
	written := map[view.Value]bool{}
	add := func(v view.Value, typ string) {
		if v = (view.Value{Text: v.String(), Lang: v.Lang, Type: typ}); !written[v] {
			written[v] = true
			o.out.Leaf("description", v.Text, "type", typ, "xml:lang", o.language(v.Lang))
		}
	}
	described := false
	// Values would drop a full description that a brief one repeats.
	for _, node := range o.Linked(vocab.DCTermsAbstract, vocab.DCDescription, vocab.DCTermsDescription, vocab.Schema.Term("description")) {
		v := node.Value()
		typ := cmp.Or(o.word(descriptionTypes, cmp.Or(v.Type, "full")), "note")
		add(v, typ)
		described = described || (typ == "full" || typ == "brief") && !isBlank(v.String())
	}
	if !described && !o.native && o.Kind() == view.Collection {
		add(view.Value{Text: o.summary()}, "brief")
	}
	for _, other := range otherDescriptions {
		for _, v := range o.Values(other.property) {
			add(v, other.typ)
		}
	}
	if o.Kind() == view.Collection && !o.has("description") {
		o.warn("it has no description, so Research Data Australia will reject it")
	}
}

// summary stands in for the description that most archival units lack, with
// facts that the record has.
func (o *object) summary() string {
	var sentences []string
	add := func(lead string, texts ...string) {
		if text := strings.Join(texts, "; "); text != "" {
			sentences = append(sentences, lead+strings.TrimSuffix(text, ".")+".")
		}
	}
	add("Finding aid for ", titles(o.Linked(vocab.RSLPIsDescriptionOf))...)
	add("Part of ", titles(o.Parents())...)
	add("Dates: ", o.Texts(vocab.DCDate)...)
	add("Extent: ", o.Texts(vocab.DCFormat)...)
	return strings.Join(sentences, " ")
}

func titles(resources []*view.Resource) (titles []string) {
	for _, r := range resources {
		if label := r.Label(); label != r.Term.Value() || r.Term.IsLiteral() {
			titles = append(titles, label)
		}
	}
	return titles
}

func (o *object) rights() {
	// A rights element holds at most one of each sort.
	var all []*xmlout.Element
	add := func(name string, values []view.Value, typeOf func(view.Value) string) {
		for i, v := range values {
			if i == len(all) {
				all = append(all, xmlout.New("rights"))
			}
			text := v.String()
			if o.refusesURI(v.Link) {
				v.Link = ""
			}
			all[i].Leaf(name, text, "rightsUri", v.Link, "type", typeOf(v))
		}
	}
	add("rightsStatement", o.Rights(), func(view.Value) string { return "" })
	add("licence", o.Licences(), func(v view.Value) string {
		if o.native {
			return v.Type
		}
		return licenceType(v.Link)
	})
	add("accessRights", o.AccessRights(), func(v view.Value) string { return o.word(accessTypes, v.Type) })
	o.out.Append(all...)
}
