package store

import (
	"flag"
	"testing"

	"pgregory.net/rapid"

	"github.com/lodestone-rdf/lodestone/testdata/pgtest"
)

// locatedTests are tests by name, each of which is given the location of a new store.
type locatedTests map[string]func(t *testing.T, location string)

func (tests locatedTests) run(t *testing.T, newLocation func(testing.TB) string) {
	for name, test := range tests {
		t.Run(name, func(t *testing.T) { test(t, newLocation(t)) })
	}
}

var everyBackEndTests = locatedTests{
	"terms of any length":               testTermsOfAnyLength,
	"Add keeps no strings":              testAddKeepsNoStrings,
	"misuse":                            testMisuse,
	"a cancelled snapshot says so":      testCancelledSnapshotSaysSo,
	"concurrent counter":                testConcurrentCounter,
	"Range pages through upkeep":        testRangePagesThroughTiesRestartsAndCompaction,
	"change log":                        testChangeLog,
	"large writes are logged as many":   testLargeWritesAreLoggedAsMany,
	"Check finds every damaged value":   testCheckFindsEveryDamagedValue,
	"Check finds indexes that disagree": testCheckFindsIndexesThatDisagree,
	"killed process":                    testKilledProcess,
}

func TestOnBadger(t *testing.T) { everyBackEndTests.run(t, testing.TB.TempDir) }

func TestOnPostgreSQL(t *testing.T) {
	db := pgtest.Open(t)
	everyBackEndTests.run(t, db.NewStore)
	sharingTests.run(t, db.NewStore)
	t.Run("against the model", func(t *testing.T) { threeStoresAgainstModel(t, db) })
}

func threeStoresAgainstModel(t *testing.T, db pgtest.Database) {
	if checks := flag.Lookup("rapid.checks"); checks.Value.String() == checks.DefValue {
		must(t, checks.Value.Set("8"))
		defer func() { must(t, checks.Value.Set(checks.DefValue)) }()
	}
	rapid.Check(t, func(rt *rapid.T) {
		url := db.NewStore(t)
		m := &machine{
			stores:  make([]*Store, 3),
			connect: func(options Options) *Store { return open(t, url, options) },
			closed:  func() { noSharedOrphans(t, url) },
		}
		m.run(rt)
	})
}

// noSharedOrphans checks that collecting, with no sweep, leaves only the keys that are needed.
func noSharedOrphans(t *testing.T, url string) {
	t.Helper()
	s := open(t, url, Options{})
	must(t, s.collect(background))
	must(t, s.takeTurn(background))
	must(t, s.sweep(background))
	orphans := pgtest.Exec(t, url, `SELECT FROM lodestone_retired`)
	s.endTurn()
	if must(t, s.Close()); orphans > 0 {
		t.Fatalf("%d keys were orphans", orphans)
	}
}

// expireLeases does what time would to processes that have stopped.
func expireLeases(t *testing.T, url string) {
	t.Helper()
	pgtest.Exec(t, url, `
		UPDATE lodestone_leases SET expires = now() - INTERVAL '1 second';
		UPDATE lodestone_state SET expires = now() - INTERVAL '1 second' WHERE holder <> ''`)
}
