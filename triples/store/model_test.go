package store

import (
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/kv"
	"github.com/lodestone-rdf/lodestone/triples/internal/view"
	"github.com/lodestone-rdf/lodestone/vocab"
)

type quadSet = map[triples.Quad]bool

// collect fails if an item comes twice.
func collect[T comparable](t fataler, items iter.Seq[T]) map[T]bool {
	t.Helper()
	set := map[T]bool{}
	for item := range items {
		if set[item] {
			t.Fatalf("%v came twice", item)
		}
		set[item] = true
	}
	return set
}

func sameSet[T comparable](t fataler, what string, got, want map[T]bool) {
	t.Helper()
	if !maps.Equal(got, want) {
		t.Fatalf("%s:\ngot  %v\nwant %v", what, got, want)
	}
}

// model is the plain store that the real one is compared with.
type model struct {
	quads quadSet
	seq   uint64
	meta  string
}

func (m model) clone() model {
	m.quads = maps.Clone(m.quads)
	return m
}

var (
	subjects   = []triples.Term{iri("a"), iri("b"), iri("c"), triples.Blank("a"), triples.IRI(triples.PrivatePrefix + "1")}
	predicates = []triples.Term{iri("p"), iri("q"), iri("a")}
	graphs     = []triples.Term{none, iri("g"), iri("a"), triples.Blank("g"), triples.IRI(triples.PrivatePrefix + "1"), triples.IRI(triples.PrivatePrefix + "2")}
	objects    = []triples.Term{
		iri("a"), iri("b"), triples.Blank("a"), triples.String("a"), triples.String(""), triples.LangString("a", "en-GB"),
		triples.DirLangString("a", "en-GB", triples.RTL), triples.Typed("a", iri("type")), integer(7), triples.Typed("007", vocab.XSDInteger),
		triples.Typed("2020-01-01T00:00:00Z", vocab.XSDDateTime),
		triples.TripleTerm(triples.Triple{S: iri("a"), P: iri("p"), O: triples.TripleTerm(triples.Triple{S: triples.Blank("z"), P: iri("p"), O: integer(1)})}),
	}
	someQuad = rapid.Custom(func(t *rapid.T) triples.Quad {
		pick := func(terms []triples.Term) triples.Term { return rapid.SampledFrom(terms).Draw(t, "") }
		q := triples.Quad{S: pick(subjects), P: pick(predicates), O: pick(objects), G: pick(graphs)}
		if rapid.IntRange(0, 3).Draw(t, "") == 3 {
			q.O = triples.String(fmt.Sprint(rapid.IntRange(0, 300).Draw(t, "")))
		}
		return q
	})
)

// drawQuad returns a quad of the model as often as a random one.
func (m model) drawQuad(t *rapid.T) triples.Quad {
	if len(m.quads) == 0 || rapid.Bool().Draw(t, "random") {
		return someQuad.Draw(t, "quad")
	}
	quads := slices.SortedFunc(maps.Keys(m.quads), func(a, b triples.Quad) int {
		return slices.CompareFunc([]triples.Term{a.S, a.P, a.O, a.G}, []triples.Term{b.S, b.P, b.O, b.G}, triples.Compare)
	})
	return rapid.SampledFrom(quads).Draw(t, "quad")
}

// compare checks a snapshot that has private graphs, and its public side.
func (m model) compare(t *rapid.T, snap *Snapshot) {
	if snap.Seq() != m.seq || snap.Meta("key") != m.meta {
		t.Fatalf("seq %d and meta %q, want %d and %q", snap.Seq(), snap.Meta("key"), m.seq, m.meta)
	}
	q := m.drawQuad(t)
	for _, term := range []*triples.Term{&q.S, &q.P, &q.O, &q.G} {
		if rapid.Bool().Draw(t, "wildcard") {
			*term = none
		}
	}
	public := maps.Clone(m.quads)
	maps.DeleteFunc(public, func(q triples.Quad, _ bool) bool { return triples.IsPrivateGraph(q.G) })
	compareReads(t, snap, m.quads, q)
	compareReads(t, snap.Public(), public, q)
	must(t, snap.Err())
}

func compareReads(t *rapid.T, snap *Snapshot, all quadSet, p triples.Quad) {
	fits := func(pattern, term triples.Term) bool { return pattern.IsZero() || pattern == term }
	quads, names := quadSet{}, map[triples.Term]bool{}
	union, graph, ofPredicate := map[triples.Triple]bool{}, map[triples.Triple]bool{}, map[triples.Triple]bool{}
	for q := range all {
		names[q.G] = true
		if q.P == p.P {
			ofPredicate[q.Triple()] = true
		}
		if fits(p.S, q.S) && fits(p.P, q.P) && fits(p.O, q.O) {
			union[q.Triple()] = true
			if fits(p.G, q.G) {
				quads[q] = true
			}
			if p.G == q.G {
				graph[q.Triple()] = true
			}
		}
	}
	sameSet(t, "all quads", collect(t, snap.Quads(none, none, none, none)), all)
	sameSet(t, "Quads", collect(t, snap.Quads(p.S, p.P, p.O, p.G)), quads)
	sameSet(t, "Match", collect(t, snap.Match(p.S, p.P, p.O)), union)
	sameSet(t, "Graph", collect(t, snap.Graph(p.G).Match(p.S, p.P, p.O)), graph)
	sameSet(t, "Range", collect(t, snap.Range(p.P, none, none)), ofPredicate)
	if got := snap.Count(p.S, p.P, p.O); got != len(union) {
		t.Fatalf("Count = %d, want %d", got, len(union))
	}
	if snap.HasGraph(p.G) != names[p.G] {
		t.Fatalf("HasGraph(%v) = %v", p.G, !names[p.G])
	}
	delete(names, none)
	sameSet(t, "Graphs", collect(t, snap.Graphs()), names)
}

func (m model) changesTo(next model) map[Change]bool {
	changes := map[Change]bool{}
	for q := range m.quads {
		if !next.quads[q] {
			changes[Change{q, true}] = true
		}
	}
	for q := range next.quads {
		if !m.quads[q] {
			changes[Change{q, false}] = true
		}
	}
	return changes
}

type heldSnapshot struct {
	*Snapshot
	model model
}

type machine struct {
	connect func(Options) *Store
	closed  func()   // checks what is left when all stores are closed
	stores  []*Store // several, if the back end is shared
	store   *Store   // the one in use
	model   model
	held    []heldSnapshot
}

func (m *machine) open(t *rapid.T) {
	for i := range m.stores {
		m.stores[i] = m.connect(drawOptions(t))
	}
	m.store = m.stores[0]
}

func drawOptions(t *rapid.T) Options {
	return Options{
		CacheBytes: rapid.SampledFrom([]int{1, 3000, 0}).Draw(t, "cache"),
		BlockRows:  rapid.IntRange(2, 8).Draw(t, "block"),
		SpillQuads: rapid.SampledFrom([]int{0, 2, 9, 30}).Draw(t, "spill"),
		FoldQuads:  rapid.SampledFrom([]int{20, 1, 6, 0}).Draw(t, "fold"),
		History:    rapid.IntRange(1, 4).Draw(t, "history"),
	}
}

func (m *machine) close(t *rapid.T) {
	for len(m.held) > 0 {
		m.release(t)
	}
	for _, s := range m.stores {
		must(t, s.Close())
	}
	m.closed()
}

func (m *machine) release(t *rapid.T) {
	if len(m.held) == 0 {
		t.Skip()
	}
	i := rapid.IntRange(0, len(m.held)-1).Draw(t, "held")
	m.held[i].model.compare(t, m.held[i].Snapshot)
	m.held[i].Close()
	m.held = slices.Delete(m.held, i, i+1)
}

var errAbort = errors.New("abort")

func (m *machine) update(t *rapid.T) {
	next, abort := m.model.clone(), rapid.IntRange(0, 7).Draw(t, "abort") == 7
	commit, err := m.store.Update(background, func(tx *Tx) error {
		held := []heldSnapshot{{tx.Before(), m.model}}
		for range rapid.IntRange(0, 14).Draw(t, "operations") {
			held = append(held, m.operate(t, tx, &next)...)
		}
		for _, h := range held {
			h.model.compare(t, h.Snapshot)
		}
		if abort {
			return errAbort
		}
		return nil
	})
	if abort && errors.Is(err, errAbort) {
		return
	}
	must(t, err)
	m.compareCommit(t, commit, &next)
	m.model = next
}

func (m *machine) operate(t *rapid.T, tx *Tx, next *model) []heldSnapshot {
	switch rapid.SampledFrom([]string{"many", "add", "remove", "remove", "clear", "snapshot", "changes", "meta"}).Draw(t, "operation") {
	case "many":
		for _, q := range rapid.SliceOfN(someQuad, 3, 25).Draw(t, "quads") {
			must(t, tx.Add(q))
			next.quads[q] = true
		}
	case "add":
		q := m.model.drawQuad(t)
		must(t, tx.Add(q))
		next.quads[q] = true
	case "remove":
		q := next.drawQuad(t)
		must(t, tx.Remove(q))
		delete(next.quads, q)
	case "clear":
		g := rapid.SampledFrom(graphs).Draw(t, "graph")
		must(t, tx.ClearGraph(g))
		maps.DeleteFunc(next.quads, func(q triples.Quad, _ bool) bool { return q.G == g })
	case "meta":
		next.meta = rapid.SampledFrom([]string{"", "x", "y"}).Draw(t, "meta")
		tx.SetMeta("key", next.meta)
	case "changes":
		got := collect(t, func(yield func(Change) bool) {
			for change, err := range tx.Changes() {
				must(t, err)
				yield(change)
			}
		})
		sameSet(t, "Changes", got, m.model.changesTo(*next))
	case "snapshot":
		snap, err := tx.Snapshot()
		must(t, err)
		return []heldSnapshot{{snap, next.clone()}}
	}
	return nil
}

func (m *machine) compareCommit(t *rapid.T, got Commit, next *model) {
	want := Commit{Time: got.Time}
	touchedGraphs, touchedSubjects := map[triples.Term]bool{}, map[triples.Term]bool{}
	for change := range m.model.changesTo(*next) {
		touchedGraphs[change.Quad.G], touchedSubjects[change.Quad.S] = true, true
		if change.Removed {
			want.Removed++
		} else {
			want.Added++
		}
	}
	if want.Changed = len(touchedGraphs) > 0 || next.meta != m.model.meta; want.Changed {
		next.seq++
	}
	if want.Seq = next.seq; got != want {
		t.Fatalf("commit = %+v, want %+v", got, want)
	}
	seq := m.model.seq
	for entry, err := range m.store.Changes(background, seq) {
		must(t, err)
		if seq++; entry.Seq != seq || !entry.Time.Equal(got.Time) || entry.ManyGraphs || entry.ManySubjects {
			t.Fatalf("log entry %+v for commit %+v", entry, got)
		}
		sameSet(t, "logged graphs", collect(t, slices.Values(entry.Graphs)), touchedGraphs)
		sameSet(t, "logged subjects", collect(t, slices.Values(entry.Subjects)), touchedSubjects)
	}
	if seq != next.seq {
		t.Fatalf("the log ends at %d, want %d", seq, next.seq)
	}
}

func TestAgainstModel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		backend := kv.NewMemory()
		m := &machine{
			stores:  make([]*Store, 1),
			connect: func(options Options) *Store { return openOn(t, backend, options) },
			closed:  func() { noOrphans(t, backend) },
		}
		m.run(t)
	})
}

func (m *machine) run(t *rapid.T) {
	m.model = model{quads: quadSet{}}
	m.open(t)
	t.Repeat(map[string]func(*rapid.T){
		"update":       m.update,
		"update again": m.update,
		"hold":         func(t *rapid.T) { m.held = append(m.held, heldSnapshot{snapshot(t, m.store, WithPrivate), m.model}) },
		"release":      m.release,
		"compact":      func(t *rapid.T) { must(t, m.store.Compact(background)) },
		"check":        func(t *rapid.T) { must(t, m.store.Check(background)) },
		"reopen":       func(t *rapid.T) { m.close(t); m.open(t) },
		"": func(t *rapid.T) {
			if m.store = m.stores[rapid.IntRange(0, len(m.stores)-1).Draw(t, "store")]; m.store.shared != nil {
				must(t, m.store.collect(background))
			}
			snap := snapshot(t, m.store, WithPrivate)
			defer snap.Close()
			m.model.compare(t, snap)
		},
	})
	m.close(t)
}

func TestPublicEstimatesIgnorePrivateGraphs(t *testing.T) {
	s := OpenMemory(tiny)
	defer s.Close()
	private := triples.IRI(triples.PrivatePrefix + "x")
	var quads []triples.Quad
	for i := range 60 {
		public := triples.Quad{S: iri(i / 2), P: iri("p"), O: integer(i % 5), G: iri("g")}
		quads = append(quads, public, public.Triple().In(iri("h")), triples.Quad{S: iri("s", i), P: iri("p"), O: iri("o", i), G: private})
	}
	update(t, s, addAll(quads...))
	snap := snapshot(t, s, Public)
	defer snap.Close()
	v := (*view.View)(snap)
	p := v.Lookup(iri("p"))
	if got, want := v.Predicate(p), (view.Stats{Triples: 60, Subjects: 30, Objects: 5}); got != want {
		t.Errorf("stats = %+v, want %+v", got, want)
	}
	if tag := v.Lookup(integer(0)).Tag(); !v.ObjectTags(p).Only(tag) || !v.ObjectTags(p).Has(tag) {
		t.Errorf("object tags = %b", v.ObjectTags(p))
	}
}
