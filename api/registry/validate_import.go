package registry

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// maxScreenedTriples bounds what is held of an RDF file to check it against the configured shapes.
const maxScreenedTriples = 1_000_000

// screen stands between reading and storing. It validates each record by itself,
// on a goroutine of its own. A record that it refuses becomes a reader's failure,
// so nothing of it is stored and nothing is withdrawn for want of it.
func (im *importer) screen(ctx context.Context, in <-chan event) <-chan event {
	if im.scratch && im.origins == nil {
		return in
	}
	out := make(chan event, cap(in))
	send := func(e event) {
		select {
		case out <- e:
		case <-ctx.Done():
		}
	}
	go func() {
		defer close(out)
		var file *screening
		first := true
		for e := range in {
			if file == nil {
				file = &screening{importer: im, ctx: ctx, name: e.file, send: send}
			}
			if first {
				file.warnOfShapes()
				first = false
			}
			if file.take(e); e.done {
				file = nil
			}
		}
	}()
	return out
}

// screening is the validation of one file.
type screening struct {
	*importer
	ctx  context.Context
	name string
	send func(event)
	err  error

	groups []*findingGroup
	byText map[string]*findingGroup
	rdf    triples.Graph
	read   map[triples.Term]origin

	// With Strict, a unit shares the fate of the level above, which may be read after it.
	accepted map[triples.Term]bool
	waiting  map[triples.Term][]heldUnit
	orphans  int
}

// findingGroup is the records of a file that have the same things wrong.
type findingGroup struct {
	title, text string
	line, count int
}

type heldUnit struct {
	event
	valid bool
}

func (s *screening) notice(kind mappers.NoticeKind, line int, message string) {
	s.send(event{file: s.name, notice: &mappers.Notice{Kind: kind, Line: line, Message: message}})
}

func (s *screening) warnOfShapes() {
	for _, p := range s.shapes {
		if caveat := p.caveat(); caveat != "" && !s.scratch {
			s.notice(mappers.Warning, 0, caveat)
		}
	}
}

func (s *screening) take(e event) {
	switch {
	case s.scratch:
		s.locate(e)
	case e.record != nil:
		s.takeRecord(e)
		return
	case e.done && e.err == nil:
		e.err = s.finish()
	case len(s.shapes) > 0 && s.rdf.Len() <= maxScreenedTriples:
		for _, q := range e.quads {
			s.rdf.Add(q.Triple())
		}
	}
	s.send(e)
}

// locate notes where each record, and each subject of an RDF file, was read.
func (s *screening) locate(e event) {
	if s.read == nil {
		s.read = map[triples.Term]origin{}
	}
	note := func(node triples.Term, line int) {
		if _, known := s.read[node]; !known {
			s.read[node] = origin{file: s.name, line: line, order: len(s.origins) + len(s.read) + 1}
		}
	}
	if e.record != nil {
		note(e.record.IRI, e.record.Line)
	}
	for _, q := range e.quads {
		note(q.S, 0)
	}
	if e.done && e.err == nil {
		maps.Copy(s.origins, s.read)
	}
}

func (s *screening) takeRecord(e event) {
	rec := e.record
	src := sourceOf(rec.Public, rec.Private)
	findings := s.check(profileOfSource(rec.Format), src, rec)
	for _, p := range s.shapes {
		findings = append(findings, s.check(p, src, rec)...)
	}
	valid := !s.options.Strict || !slices.ContainsFunc(findings, isViolation)
	if !valid {
		s.notice(mappers.Failure, rec.Line, fmt.Sprintf("%s is refused: %s", quotedTitle(src, rec.IRI), sentences(findings)))
	} else if len(findings) > 0 {
		s.group(src, rec.IRI, rec.Line, findings)
	}
	if s.options.Strict && !rec.Whole.IsZero() {
		s.admit(heldUnit{e, valid}, levelAbove(src, rec))
	} else if valid {
		s.send(e)
	}
}

func isViolation(f Finding) bool { return f.Severity == Violation }

// check returns what is worth a warning. Quality levels are not: they depend on other records.
func (s *screening) check(p *profile, src triples.Source, rec *mappers.Record) []Finding {
	nodes := []triples.Term{rec.IRI}
	if p.coversParts() {
		for t := range src.Match(triples.Term{}, vocab.RDFType, triples.Term{}) {
			nodes = append(nodes, t.S)
		}
		slices.SortFunc(nodes, triples.Compare)
		nodes = slices.Compact(nodes)
	}
	v := p.NewValidator(s.ctx, src)
	defer v.Close()
	results, _ := checkAll(v, nodes)
	if s.err == nil {
		s.err = v.Err()
	}
	return slices.DeleteFunc(p.findings(src, rec.IRI, rec.Format, results), func(f Finding) bool {
		return f.Severity == Advice || p.hasLevels() && f.Level > 1
	})
}

func quotedTitle(src triples.Source, node triples.Term) string {
	if titleOf(src, node) == "" {
		return excerpt(src, node)
	}
	return `"` + excerpt(src, node) + `"`
}

// sentences joins one record's findings, each profile's after its name.
func sentences(findings []Finding) string {
	const most = 10
	var parts []string
	for i, f := range findings[:min(len(findings), most)] {
		if i == 0 || f.Profile != findings[i-1].Profile {
			parts = append(parts, "("+f.Profile+")")
		}
		parts = append(parts, f.String())
	}
	if len(findings) > most {
		parts = append(parts, fmt.Sprintf("And %d more.", len(findings)-most))
	}
	return strings.Join(parts, " ")
}

func (s *screening) group(src triples.Source, node triples.Term, line int, findings []Finding) {
	general := slices.Clone(findings)
	for i := range general {
		general[i].Part, general[i].Value = "", ""
	}
	key := sentences(general)
	if s.byText[key] == nil {
		if s.byText == nil {
			s.byText = map[string]*findingGroup{}
		}
		s.byText[key] = &findingGroup{title: quotedTitle(src, node), text: sentences(findings), line: line}
		s.groups = append(s.groups, s.byText[key])
	}
	s.byText[key].count++
}

// levelAbove returns the unit that a unit or a finding aid's own record belongs to, or zero for the top.
func levelAbove(src triples.Source, rec *mappers.Record) triples.Term {
	for _, p := range [...]triples.Term{vocab.RSLPIsDescriptionOf, vocab.DCTermsIsPartOf} {
		if t, ok := triples.First(src, rec.IRI, p, triples.Term{}); ok && rec.IRI != rec.Whole {
			return t.O
		}
	}
	return triples.Term{}
}

func (s *screening) admit(u heldUnit, above triples.Term) {
	if s.accepted == nil {
		s.accepted, s.waiting = map[triples.Term]bool{}, map[triples.Term][]heldUnit{}
	}
	if accepted, known := s.accepted[above]; known || above.IsZero() {
		s.settle(u, accepted || above.IsZero())
	} else {
		s.waiting[above] = append(s.waiting[above], u)
	}
}

// settle passes on or drops a unit and those that waited for it.
func (s *screening) settle(u heldUnit, aboveAccepted bool) {
	iri, accepted := u.record.IRI, u.valid && aboveAccepted
	if s.accepted[iri] = accepted; accepted {
		s.send(u.event)
	} else if u.valid {
		s.orphans++
	}
	below := s.waiting[iri]
	delete(s.waiting, iri)
	for _, part := range below {
		s.settle(part, accepted)
	}
}

// finish reports on the file. An error refuses all of it.
func (s *screening) finish() error {
	if err := s.checkRDF(); err != nil {
		return err
	}
	for _, units := range s.waiting { // the reader refused the level above them
		s.orphans += len(units)
	}
	if s.orphans > 0 {
		s.notice(mappers.Warning, 0, fmt.Sprintf("left out, as below a unit that was refused: %s", counted(s.orphans, "record")))
	}
	for _, g := range s.groups {
		if g.count > 1 {
			g.title += fmt.Sprintf(" and %s like it", counted(g.count-1, "more record"))
		}
		s.notice(mappers.Warning, g.line, g.title+": "+g.text)
	}
	if s.err != nil && s.options.Strict {
		return fmt.Errorf("it could not be validated: %w", s.err)
	} else if s.err != nil {
		s.notice(mappers.Warning, 0, "it could not be validated: "+s.err.Error())
	}
	return nil
}

// checkRDF applies the configured shapes to an RDF file, which has no records and so is refused whole.
func (s *screening) checkRDF() error {
	if s.rdf.Len() > maxScreenedTriples {
		s.err = fmt.Errorf("it has over %d triples; validate the store instead", maxScreenedTriples)
	}
	if s.rdf.Len() == 0 || s.err != nil {
		return nil
	}
	for _, p := range s.shapes {
		v := p.NewValidator(s.ctx, &s.rdf)
		defer v.Close()
		for _, node := range v.Targets() {
			_, described := triples.First(&s.rdf, node, triples.Term{}, triples.Term{})
			if _, mentioned := triples.First(&s.rdf, triples.Term{}, triples.Term{}, node); !described && !mentioned {
				continue
			}
			results, _ := v.Check(node)
			findings := slices.DeleteFunc(p.findings(&s.rdf, node, "", results), func(f Finding) bool { return f.Severity == Advice })
			if s.options.Strict && v.Err() == nil && slices.ContainsFunc(findings, isViolation) {
				return errors.New("the file is refused for " + quotedTitle(&s.rdf, node) + ": " + sentences(findings))
			}
			if len(findings) > 0 {
				s.group(&s.rdf, node, 0, findings)
			}
		}
		s.err = v.Err()
	}
	return nil
}

// shortRecord is a record's triples, few enough that scanning them is quicker than indexing them.
type shortRecord []triples.Triple

const shortRecordLimit = 128

func sourceOf(public, private []triples.Triple) triples.Source {
	if len(private) == 0 && len(public) <= shortRecordLimit {
		return shortRecord(public)
	}
	return triples.NewGraph(slices.Concat(public, private)...)
}

func (shortRecord) Err() error { return nil }

func (r shortRecord) Match(s, p, o triples.Term) iter.Seq[triples.Triple] {
	return func(yield func(triples.Triple) bool) {
		for i := range r {
			if t := &r[i]; (p.IsZero() || t.P == p) && (s.IsZero() || t.S == s) && (o.IsZero() || t.O == o) && !yield(*t) {
				return
			}
		}
	}
}
