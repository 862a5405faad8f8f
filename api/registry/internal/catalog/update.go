package catalog

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"maps"
	"slices"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/lodestone-rdf/lodestone/api/registry/internal/names"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// latestKey is the store's note of the last datestamp given.
const latestKey = "datestamp"

// IsEmpty reports whether nothing was ever published.
func IsEmpty(snapshot *store.Snapshot) bool { return snapshot.Meta(latestKey) == "" }

// Counts are net numbers of quads.
type Counts struct{ Added, Removed int }

// Update brings the catalog in line with a transaction's writes, as its last
// step, and returns what it added to the commit's counts. It undoes any write to the catalog
// itself: a DROP ALL withdraws every item and forgets none.
func Update(tx *store.Tx, n names.Names, stamp func(floor time.Time) time.Time) (Counts, error) {
	after, err := tx.Snapshot()
	if err != nil {
		return Counts{}, err
	}
	u := updater{tx: tx, named: map[string]bool{}, affected: newAffected(n, tx.Before().Public(), after.Public())}
	if err := u.readChanges(); err != nil {
		return Counts{}, err
	}
	u.finish()
	if len(u.items) > 0 {
		floor, _ := time.Parse(time.RFC3339, tx.Before().Meta(latestKey))
		u.stamp = stamp(floor)
		tx.SetMeta(latestKey, u.stamp.Format(time.RFC3339))
	}
	for _, iri := range slices.SortedFunc(maps.Keys(u.items), triples.Compare) {
		if err := u.restamp(iri); err != nil {
			return Counts{}, err
		}
	}
	return u.Counts, errors.Join(tx.Before().Err(), u.before.Err(), u.after.Err())
}

type updater struct {
	affected
	tx    *store.Tx
	stamp time.Time
	named map[string]bool
	Counts
}

func (u *updater) readChanges() error {
	for change, err := range u.tx.Changes() {
		switch q := change.Quad; {
		case err != nil:
		case q.G == Graph && change.Removed:
			err = u.tx.Add(q)
		case q.G == Graph:
			err = u.tx.Remove(q)
		case !triples.IsPrivateGraph(q.G):
			u.add(change)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (u *updater) restamp(iri triples.Term) error {
	old, known := Get(u.tx.Before(), iri)
	item := Item{IRI: iri, Datestamp: u.stamp}
	switch kind := kindOf(u.after, iri); {
	case kind != view.Other:
		for _, set := range u.setsOf(iri, kind) {
			item.Sets = append(item.Sets, set.Spec)
			if err := u.name(set); err != nil {
				return err
			}
		}
	case known && !old.Withdrawn:
		item.Withdrawn, item.Sets = true, old.Sets
	default:
		return nil
	}
	if known {
		item.First = cmp.Or(old.First, old.Datestamp)
		item.FormerKinds = slices.DeleteFunc(old.indexed(), func(spec string) bool {
			return !strings.HasPrefix(spec, "kind:") || slices.Contains(item.Sets, spec)
		})
	}
	stale, fresh := old.quads(), item.quads()
	for _, q := range stale {
		if !slices.Contains(fresh, q) {
			u.Removed++
		}
		if err := u.tx.Remove(q); err != nil {
			return err
		}
	}
	for _, q := range fresh {
		if !slices.Contains(stale, q) {
			u.Added++
		}
		if err := u.tx.Add(q); err != nil {
			return err
		}
	}
	return nil
}

func (u *updater) name(set Set) error {
	if u.named[set.Spec] {
		return nil
	}
	u.named[set.Spec] = true
	subject := triples.IRI(setPrefix + set.Spec)
	if _, named := triples.First(u.tx.Before().Graph(Graph), subject, setName, triples.Term{}); named {
		return nil
	}
	u.Added++
	return u.tx.Add(triples.Quad{S: subject, P: setName, O: triples.String(set.Name), G: Graph})
}

func (u *updater) setsOf(iri triples.Term, kind view.Kind) []Set {
	sets := []Set{{Spec: "kind:" + string(kind), Name: string(kind)}}
	graph, _ := u.names.Graphs(iri)
	if !u.after.HasGraph(graph) {
		// An agent with no record of its own belongs where it is mentioned.
		for q := range u.after.Quads(iri, vocab.RDFType, triples.Term{}, triples.Term{}) {
			graph = q.G
			break
		}
	}
	if graph.IsZero() {
		return sets
	}
	provenance := view.Of(u.after, graph)
	if format := provenance.Text(names.SourceFormat); format != "" {
		sets = append(sets, Set{Spec: "source:" + specOf(format), Name: format})
	}
	if institution := provenance.Text(names.Institution); institution != "" {
		sets = append(sets, Set{Spec: "institution:" + specOf(institution), Name: institution})
	}
	return sets
}

// specOf spells a name in the characters that OAI-PMH allows in a setSpec. A
// name in another script gets a hash in place of the letters that are lost.
func specOf(name string) string {
	lossy := false
	words := strings.Fields(strings.Map(func(c rune) rune {
		switch c = unicode.ToLower(c); {
		case c >= 'a' && c <= 'z' || c >= '0' && c <= '9' || c == '_':
			return c
		case unicode.Is(unicode.Mn, c):
			return -1
		default:
			lossy = lossy || unicode.IsLetter(c)
			return ' '
		}
	}, norm.NFD.String(name)))
	if lossy || len(words) == 0 {
		sum := sha256.Sum256([]byte(name))
		words = append(words, hex.EncodeToString(sum[:4]))
	}
	return strings.Join(words, "-")
}
