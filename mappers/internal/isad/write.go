package isad

import (
	"cmp"
	"slices"

	"github.com/lodestone-rdf/lodestone/mappers/internal/record"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// emit hands on the unit's record, and that of its finding aid. The top unit
// always has a finding aid, and a part has one if it says how it was described.
func (f *Fonds) emit(u *Unit) error {
	b := f.newRecord(u, u.iri, "collection.archive")
	u.write(b.Node, false)
	f.writeAgents(b, u)
	f.writeRepositories(b.Node, u)
	writeSubjects(b.Node, u.Subjects)
	if u.parent != nil {
		b.PartOf(u.parent.iri, u.position)
	}
	exists, public := u.hasFindingAid()
	if !exists {
		return f.reading.Emit(b)
	}
	aid := f.findingAid(u)
	aid.Unpublished = aid.Unpublished || !public
	b.PrivateIf(!public).Add(vocab.RSLPHasDescription, aid.IRI)
	if err := f.reading.Emit(b); err != nil {
		return err
	}
	return f.reading.Emit(aid)
}

func (f *Fonds) newRecord(u *Unit, iri triples.Term, typ string) *record.Builder {
	b := record.New(iri, view.Collection)
	b.Whole, b.Line, b.Institution, b.Unpublished = f.top.iri, u.Line, f.holder, u.isPrivate()
	b.Text(vocab.DCType, typ)
	return b
}

func (u *Unit) hasFindingAid() (exists, public bool) {
	if u.parent == nil {
		return true, true
	}
	for _, v := range u.values {
		if v.field.ofFindingAid() {
			exists, public = true, public || v.text.Public != ""
		}
	}
	for _, date := range u.Dates {
		if date.Kind == Description {
			exists, public = true, public || date.Words.Public != ""
		}
	}
	return exists, public
}

func (f *Fonds) findingAid(u *Unit) *record.Builder {
	aid := f.newRecord(u, f.reading.Mint(record.FindingAids, u.Code, f.reading.Local(u.iri)), "finding-aid.archive")
	aid.Add(vocab.RSLPIsDescriptionOf, u.iri)
	u.write(aid.Node, true)
	if name := cmp.Or(u.PublicTitle(false), u.Code); name != "" && u.PublicTitle(true) == "" {
		aid.Text(vocab.DCTitle, "Finding aid: "+name)
	}
	return aid
}

// PublicTitle returns the main public title of the unit or of its finding aid, or "".
func (u *Unit) PublicTitle(ofFindingAid bool) string {
	for _, title := range u.sortedTitles() {
		if title.OfFindingAid == ofFindingAid && title.Public != "" {
			return title.Public
		}
	}
	return ""
}

func (u *Unit) sortedTitles() []Title {
	if len(u.Titles) < 2 {
		return u.Titles
	}
	main := slices.DeleteFunc(slices.Clone(u.Titles), func(t Title) bool { return t.Secondary })
	return append(main, slices.DeleteFunc(slices.Clone(u.Titles), func(t Title) bool { return !t.Secondary })...)
}

// versions calls write with the public text, and with the private text and a private node.
func (t Text) versions(n record.Node, write func(n record.Node, text string)) {
	if t.Public != "" {
		write(n, t.Public)
	}
	if t.Private != "" {
		write(n.Private(), t.Private)
	}
}

func (t Text) write(n record.Node, p triples.Term) {
	t.versions(n, func(n record.Node, text string) { n.LangText(p, text, t.Lang) })
}

// write adds what is said of the unit itself, or of its finding aid.
func (u *Unit) write(n record.Node, findingAid bool) {
	u.writeTitles(n, findingAid)
	for _, v := range u.values {
		if v.field.ofFindingAid() == findingAid {
			v.write(n)
		}
	}
	hasPeriod := map[DateKind]bool{}
	for _, date := range u.Dates {
		hasPeriod[date.Kind] = hasPeriod[date.Kind] || len(date.Periods) > 0 && !date.isPrivate()
	}
	for _, date := range u.Dates {
		if date.Kind == Description == findingAid {
			writeDate(n, date, hasPeriod[date.Kind])
		}
	}
	for _, link := range u.Links {
		if link.Field.ofFindingAid() == findingAid {
			link.write(n)
		}
	}
}

// writeTitles gives one title to a language; the rest are alternatives.
func (u *Unit) writeTitles(n record.Node, findingAid bool) {
	titled := map[string]bool{}
	for _, title := range u.sortedTitles() {
		if title.OfFindingAid != findingAid {
			continue
		}
		if titled[title.Lang] || title.Secondary && len(titled) > 0 {
			title.write(n, vocab.DCTermsAlternative)
			continue
		}
		if title.write(n, vocab.DCTitle); title.Public != "" {
			titled[title.Lang] = true
		}
	}
}

func (v value) write(n record.Node) {
	p := properties[v.field]
	v.text.versions(n, func(n record.Node, text string) {
		switch v.field {
		case ReferenceCode, AidIdentifier:
			n.Identifier(text, v.typ)
		case OtherIdentifier, AidOtherIdentifier:
			n.OtherIdentifier(text, v.typ)
		case AidIssued, AidRevised:
			n.Date(p, text)
		default:
			n.LangText(p, text, v.text.Lang)
		}
	})
}

func (l Link) write(n record.Node) {
	n = n.PrivateIf(l.Private)
	p, v := properties[l.Field], view.Value{Link: l.URL, Type: l.Type, Lang: l.Label.Lang}
	if l.Label.Public == "" && (!l.Private || l.Label.IsEmpty()) {
		n.Value(p, v)
	}
	l.Label.versions(n, func(n record.Node, label string) {
		v.Text = label
		n.Value(p, v)
	})
}

func (d Date) isPrivate() bool { return d.Private || d.Words.Private != "" }

// writeDate gives the periods, or the words where the unit has no period of that kind.
func writeDate(n record.Node, date Date, hasPeriod bool) {
	for _, period := range date.Periods {
		text := period.Start
		if period.End != period.Start {
			text = period.String()
		}
		writePeriod(n.PrivateIf(date.isPrivate()), date.Kind, text, "")
	}
	date.Words.versions(n, func(n record.Node, words string) {
		if !hasPeriod && len(date.Periods) == 0 {
			writePeriod(n, date.Kind, words, date.Words.Lang)
		}
		if date.Kind == Bulk {
			words = bulkWords(words)
		}
		n.LangText(vocab.DCDate, words, date.Words.Lang)
	})
}

func writePeriod(n record.Node, kind DateKind, text, lang string) {
	switch kind {
	case Creation:
		n.LangText(vocab.RSLPContentsDateRange, text, lang)
		n.LangText(vocab.DCTermsTemporal, text, lang)
	case Accumulation:
		n.LangText(vocab.RSLPAccumulationDateRange, text, lang)
	case Bulk:
		n.Value(bulkDates, view.Value{Text: text, Lang: lang, Type: "bulk"})
	case Description:
		n.LangText(vocab.RSLPContentsDateRange, text, lang)
	}
}

func writeSubjects(n record.Node, subjects []Subject) {
	for _, s := range subjects {
		s.Label.versions(n, func(n record.Node, label string) {
			n.Subject(view.Subject{Label: label, Lang: s.Label.Lang, Scheme: s.Source, IRI: s.Authority})
		})
	}
}

func (f *Fonds) writeRepositories(n record.Node, u *Unit) {
	for _, repository := range u.Repositories {
		name := cmp.Or(repository.Name.Public, repository.Name.Private)
		if name == "" {
			repository.Address.write(n, postalAddress)
			continue
		}
		holder := n.PrivateIf(repository.Name.Public == "")
		location := holder.About(f.reading.Mint(record.Locations, name, f.institution))
		holder.Add(vocab.RSLPHasLocation, location.IRI)
		location.Add(vocab.RDFType, locationClass)
		repository.Name.write(location, vocab.DCTitle)
		repository.Address.write(location, postalAddress)
	}
}
