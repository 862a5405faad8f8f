package registry

import (
	"context"
	"errors"
	"slices"

	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/shapes"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// Assess checks one record against its source's profile, and for readiness. It
// reads only what the snapshot holds, and a public one is not asked for private fields.
func (s *Snapshot) Assess(ctx context.Context, iri triples.Term) (*Assessment, error) {
	resource, err := s.Lookup(iri)
	if err != nil {
		return nil, err
	}
	e := s.newExaminer(ctx)
	defer e.close()
	from := e.originOf(iri)
	own := profileOfSource(from.format)
	if own.hasLevels() || from.record != iri {
		own = builtIn[coreProfile]()
	}
	a := &Assessment{Profile: own.name, ProfileTitle: own.title}
	for _, p := range append([]*profile{own}, s.registry.shapes...) {
		results, _ := e.check(p, iri, p.coversParts())
		a.Findings = append(a.Findings, p.findings(s, iri, from.format, results)...)
	}
	sortFindings(a.Findings)
	if rda := builtIn[rdaProfile](); resource.Kind() != view.Other && e.isObject(iri) && e.isPublic(iri) {
		results, _ := e.check(rda, iri, false)
		a.Readiness = readinessOf(rda.findings(s, iri, from.format, results))
	}
	if err := e.err(); err != nil {
		return nil, err
	}
	return a, nil
}

func readinessOf(findings []Finding) *Readiness {
	sortFindings(findings)
	r := &Readiness{Level: levelOf(findings)}
	for _, f := range findings {
		if f.Severity == Violation {
			r.Rejections = append(r.Rejections, f)
		} else if f.Level > 0 {
			r.ToRaise = append(r.ToRaise, f)
		}
	}
	return r
}

// examiner validates the records of a snapshot.
type examiner struct {
	*Snapshot
	ctx        context.Context
	public     *store.Snapshot
	seesAll    bool
	validators map[examination]*shapes.Validator
}

type examination struct {
	profile *profile
	data    *store.Snapshot
}

func (s *Snapshot) newExaminer(ctx context.Context) *examiner {
	return &examiner{
		Snapshot: s, ctx: ctx, public: s.Public(), seesAll: s.Snapshot == s.all,
		validators: map[examination]*shapes.Validator{},
	}
}

func (e *examiner) validator(p *profile, data *store.Snapshot) *shapes.Validator {
	key := examination{p, data}
	if e.validators[key] == nil {
		e.validators[key] = p.NewValidator(e.ctx, data)
	}
	return e.validators[key]
}

func (e *examiner) close() {
	for _, v := range e.validators {
		v.Close()
	}
}

func (e *examiner) err() error {
	for _, v := range e.validators {
		if err := v.Err(); err != nil {
			return err
		}
	}
	return errors.Join(e.Err(), e.ctx.Err())
}

func (e *examiner) isPublic(node triples.Term) bool {
	_, ok := triples.First(e.public, node, vocab.RDFType, triples.Term{})
	return ok
}

// isObject reports whether a node can be a RIF-CS object, which a fragment of a record cannot.
func (e *examiner) isObject(node triples.Term) bool {
	whole, minted := e.registry.names.Resource(node)
	return node.IsIRI() && (!minted || whole == node)
}

// check validates a node, and reports whether the profile applies to it. A record
// that is wholly private is judged as it would be if it were published.
func (e *examiner) check(p *profile, node triples.Term, withParts bool) (results []shapes.Result, applies bool) {
	data := e.Snapshot.Snapshot
	if p.judgesExport() && e.isPublic(node) {
		data = e.public
	}
	nodes := []triples.Term{node}
	if withParts {
		nodes = append(nodes, e.partsOf(node)...)
	}
	results, applies = checkAll(e.validator(p, data), nodes)
	if !e.seesAll {
		results = p.withoutPrivate(results)
	}
	return results, applies
}

func checkAll(v *shapes.Validator, nodes []triples.Term) (results []shapes.Result, applies bool) {
	for _, node := range nodes {
		found, targeted := v.Check(node)
		results, applies = append(results, found...), applies || targeted
	}
	return results, applies
}

// partsOf returns what a record describes besides its topic, and no record of their own does.
func (e *examiner) partsOf(record triples.Term) (parts []triples.Term) {
	public, private := e.registry.names.Graphs(record)
	for _, graph := range [...]triples.Term{public, private} {
		for q := range e.Quads(triples.Term{}, vocab.RDFType, triples.Term{}, graph) {
			if q.S != record && !e.registry.isRecord(e.Snapshot.Snapshot, q.S) {
				parts = append(parts, q.S)
			}
		}
	}
	slices.SortFunc(parts, triples.Compare)
	return slices.Compact(parts)
}

// origin says where a node is described.
type origin struct {
	// record is the node itself, unless it is only a part of another's record.
	record       triples.Term
	format, file string
	line         int
	// order is the node's place in the input, from 1.
	order int
}

func (e *examiner) originOf(node triples.Term) origin {
	if !node.IsIRI() {
		return origin{record: node}
	}
	record := node
	if !e.registry.isRecord(e.Snapshot.Snapshot, node) {
		for q := range e.Quads(node, vocab.RDFType, triples.Term{}, triples.Term{}) {
			topic, _ := triples.First(e.Graph(q.G), q.G, vocab.FOAFPrimaryTopic, triples.Term{})
			if public, private := e.registry.names.Graphs(topic.O); q.G == public || q.G == private {
				record = topic.O
				break
			}
		}
	}
	from, _ := e.Provenance(record)
	return origin{record: record, format: from.Format, file: from.Source}
}
