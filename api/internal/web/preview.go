package web

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

const (
	// previewsAtOnce bounds the memory that people with no token can use.
	previewsAtOnce = 2
	maxOutputBytes = 48 << 10
)

// preview is one record of a file, as it would be if stored.
type preview struct {
	Card     card
	Sections []section
	Parts    []card
	Quality  *quality
	Outputs  []output
}

// output is a crosswalk's result, or the reason that it has none.
type output struct {
	Name, Title, Text, Refusal string
	Cut                        bool
}

// preview imports a file into a registry in memory.
func (s *Site) preview(ctx context.Context, page *importPage, u *upload) error {
	config := s.registry.Config()
	ctx, cancel := context.WithTimeout(ctx, config.Limits.QueryTime())
	defer cancel()
	select {
	case s.previews <- struct{}{}:
		defer func() { <-s.previews }()
	case <-ctx.Done():
		return ctx.Err()
	}
	scratch, err := registry.Open(ctx, registry.Options{Base: s.links.base, Config: config, Untrusted: true})
	if err != nil {
		return err
	}
	defer scratch.Close()
	report, err := scratch.Import(ctx, u.inputs(), registry.ImportOptions{ReadOptions: registry.ReadOptions{From: u.from}})
	if err != nil {
		return err
	}
	page.Report, page.Carried = newImportReport(report), u.carried()
	chosen := none
	if listed := page.Report.Listed; len(listed) > 0 {
		i := max(0, slices.IndexFunc(listed, func(r listedRecord) bool { return r.IRI == u.record }))
		listed[i].Current, chosen = true, triples.IRI(listed[i].IRI)
	}
	page.Preview, err = s.previewOf(ctx, scratch, chosen)
	return err
}

// previewOf shows a record or, given none, the first resource of an RDF file.
func (s *Site) previewOf(ctx context.Context, scratch *registry.Registry, iri triples.Term) (*preview, error) {
	all, err := scratch.Snapshot(ctx, store.WithPrivate)
	if err != nil {
		return nil, err
	}
	defer all.Close()
	public, err := scratch.Snapshot(ctx, store.Public)
	if err != nil {
		return nil, err
	}
	defer public.Close()
	if iri = cmp.Or(iri, firstSubject(public)); iri.IsZero() {
		return nil, public.Err()
	}
	p := newPresenter(s.links, all.Snapshot, true)
	p.detached, p.public.detached = true, true
	r := p.view(iri)
	shown := &preview{Card: p.card(iri), Sections: p.sections(r), Quality: assess(ctx, all, iri)}
	parts, err := p.parts(ctx, iri, 0, valuesShown)
	for _, part := range parts {
		shown.Parts = append(shown.Parts, p.card(part))
	}
	if err == nil && !p.isPrivate(iri) {
		shown.Outputs, err = outputs(public, iri, r.Kind())
	}
	return shown, cmp.Or(err, all.Err())
}

func firstSubject(snapshot *registry.Snapshot) triples.Term {
	for t := range take(snapshot.Match(none, none, none), scanLimit) {
		if t.S.IsIRI() {
			return t.S
		}
	}
	return none
}

func outputs(snapshot *registry.Snapshot, iri triples.Term, kind view.Kind) ([]output, error) {
	var records, rdf []output
	for _, f := range registry.Formats() {
		if !f.Writes() || !f.Applies(kind) || f.MediaTypes[0] == "application/zip" {
			continue
		}
		var start head
		err := snapshot.Write(&start, iri, registry.WriteOptions{To: f.Name})
		one := output{Name: shortName(f), Title: f.Title, Text: start.kept.String(), Cut: start.cut}
		if _, unfit := errors.AsType[*mappers.RecordError](err); unfit || errors.Is(err, syntax.ErrUnwritable) {
			one.Text, one.Refusal = "", sentence(strings.TrimPrefix(err.Error(), iri.Value()+": "))
		} else if err != nil {
			return nil, err
		}
		if f.IsRDF() {
			rdf = append(rdf, one)
		} else {
			records = append(records, one)
		}
	}
	return append(records, rdf...), nil
}

// head keeps the start of what is written to it.
type head struct {
	kept bytes.Buffer
	cut  bool
}

func (h *head) Write(p []byte) (int, error) {
	room := maxOutputBytes - h.kept.Len()
	h.kept.Write(p[:min(len(p), room)])
	h.cut = h.cut || len(p) > room
	return len(p), nil
}
