package registry_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/mappers/view"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// stepper runs each write a day after the last, and says which items it stamped.
func stepper(t *testing.T, r *registry.Registry) func(write func(), want ...string) {
	now := time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC)
	r.SetClock(func() time.Time { return now })
	labels := map[triples.Term]string{}
	return func(write func(), want ...string) {
		t.Helper()
		now = now.AddDate(0, 0, 1)
		write()
		s := snapshot(t, r, store.Public)
		var got []string
		for item := range s.Items("", now, triples.Term{}) {
			if item.Withdrawn {
				got = append(got, "-"+labels[item.IRI])
			} else {
				labels[item.IRI] = view.Of(s, item.IRI).Label()
				got = append(got, labels[item.IRI])
			}
		}
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Errorf("stamped %q, want %q", got, want)
		}
	}
}

func TestDatestampsFollowWhatIsExported(t *testing.T) {
	r := open(t)
	step := stepper(t, r)
	put := func(file string) func() {
		return func() { importInputs(t, r, registry.ImportOptions{}, streams(file)) }
	}
	hidden := func(id string) string { return strings.Replace(unit(id), "<c>", `<c audience="internal">`, 1) }
	const note = "<scopecontent><p>Letters.</p></scopecontent>"

	step(put(fonds("A", "Papers", unit("1"), unit("2"), hidden("3"))), "Guide A", "Maker of A", "Papers", "Unit 1", "Unit 2")
	step(put(fonds("A", "Papers", unit("1"), unit("2"), hidden("3"))))
	step(put(fonds("B", "Other")), "Guide B", "Maker of B", "Other")
	step(put(fonds("A", "Papers", unit("1", note), unit("2"), hidden("3"))), "Unit 1")
	step(put(fonds("A", "Papers", unit("1", note), unit("2"))))
	step(put(fonds("A", "Papers", unit("1", note), hidden("2"))), "-Unit 2", "Papers")
	step(put(fonds("A", "Papers", unit("1", note), unit("2"))), "Papers", "Unit 2")
	step(put(fmt.Sprintf(`%v <http://xmlns.com/foaf/0.1/homepage> <http://x/> .`, named(t, r, "Maker of B"))), "Maker of B", "Other")
	step(put(`<http://x/unrelated> <http://x/p> 1 .`))
}

func TestItemsPageWithinOneSecondAndBySet(t *testing.T) {
	r := open(t)
	load(t, r, [5]int{5}, fonds("A", "Papers", unit("1"), unit("2"), unit("3")))
	s := snapshot(t, r, store.Public)
	for set, want := range map[string]int{
		"": 6, "kind": 6, "kind:collection": 5, "kind:person": 1, "source:ead": 6, "source:ddi": 0, "institution:test-archive": 6,
	} {
		seen := map[triples.Term]bool{}
		for last, more := (registry.Item{}), true; more && len(seen) <= want; {
			more = false
			for item := range s.Items(set, last.Datestamp, last.IRI) {
				if seen[item.IRI] {
					t.Fatalf("set %q repeats %v", set, item.IRI)
				}
				last, more, seen[item.IRI] = item, true, true
				break
			}
		}
		if len(seen) != want {
			t.Errorf("set %q has %d items, want %d", set, len(seen), want)
		}
	}
}
