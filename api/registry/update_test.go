package registry_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

func update(t *testing.T, r *registry.Registry, text string) store.Commit {
	t.Helper()
	commit, err := r.Update(t.Context(), text, registry.UpdateOptions{Private: true})
	if err != nil {
		t.Fatal(err)
	}
	return commit
}

func retitle(from, to string) string {
	return fmt.Sprintf(`DELETE { ?c dc:title %[1]q } INSERT { ?c dc:title %[2]q } WHERE { ?c dc:title %[1]q }`, from, to)
}

func TestAnEditBecomesPartOfItsRecord(t *testing.T) {
	r := open(t)
	source := fonds("A", "Papers", unit("1"), strings.Replace(unit("2"), "<c>", `<c audience="internal">`, 1))
	load(t, r, [5]int{4}, source)
	if commit := update(t, r, retitle("Unit 1", "Unit one")); commit.Added != 1 || commit.Removed != 1 {
		t.Errorf("the edit counts as %+v", commit)
	}
	update(t, r, retitle("Unit 2", "Unit two"))
	update(t, r, fmt.Sprintf(`INSERT DATA { %v dc:title "Unit deux"@fr }`, named(t, r, "Unit two")))
	wantUnits(t, r, "one")
	load(t, r, [5]int{0, 2, 2}, source)
	wantUnits(t, r, "1")
}

func TestDroppingAllWithdrawsEveryItem(t *testing.T) {
	r := open(t)
	step := stepper(t, r)
	step(func() { load(t, r, [5]int{2}, fonds("A", "Papers")) }, "Guide A", "Maker of A", "Papers")
	papers := named(t, r, "Papers")
	step(func() { update(t, r, "DROP ALL") }, "-Guide A", "-Maker of A", "-Papers")
	step(func() { update(t, r, "DROP ALL") })
	if _, err := snapshot(t, r, store.Public).Lookup(papers); !errors.Is(err, registry.ErrWithdrawn) {
		t.Errorf("looking it up: %v", err)
	}
}

func TestAnEditShowsInEveryExport(t *testing.T) {
	r := open(t)
	load(t, r, [5]int{2}, fonds("A", "Papers"))
	update(t, r, retitle("Papers", "Retitled"))
	s, iri := snapshot(t, r, store.Public), named(t, r, "Retitled")
	for _, to := range []string{"turtle", "jsonld", "rdfxml", "rslp", "oai_dc", "rif", "marcxml", "mods", "mets", "iesr", "sutrs", "bsutrs"} {
		var out strings.Builder
		if err := s.Write(&out, iri, registry.WriteOptions{To: to}); err != nil {
			t.Errorf("%s: %v", to, err)
		} else if !strings.Contains(out.String(), "Retitled") || strings.Contains(out.String(), "Papers") {
			t.Errorf("%s shows the old title:\n%s", to, out.String())
		}
	}
	if _, err := s.Describe(triples.IRI("http://x/unknown")); !errors.Is(err, registry.ErrNotFound) {
		t.Errorf("describing what is unknown: %v", err)
	}
}
