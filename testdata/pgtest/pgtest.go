// Package pgtest gives tests a PostgreSQL database: the one that
// LODESTONE_TEST_POSTGRES names, or a throwaway cluster on loopback, made with
// the system's binaries. Tests skip under -short, and when there is neither.
package pgtest

import (
	"context"
	"crypto/rand"
	"os"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
)

// Database is a database that a test may make schemas in.
type Database struct{ url string }

// Open returns a database that lasts until the test ends. Starting one takes a
// second or two, so share it among subtests.
func Open(t testing.TB) Database {
	t.Helper()
	if url := os.Getenv("LODESTONE_TEST_POSTGRES"); url != "" && !testing.Short() {
		return Database{url}
	}
	return Start(t).Database
}

// NewStore returns the URL of an empty schema, which is dropped when the test ends.
func (d Database) NewStore(t testing.TB) string {
	t.Helper()
	schema := "test_" + strings.ToLower(rand.Text())
	Exec(t, d.url, "CREATE SCHEMA "+schema)
	t.Cleanup(func() { Exec(t, d.url, "DROP SCHEMA "+schema+" CASCADE") })
	if strings.Contains(d.url, "?") {
		return d.url + "&search_path=" + schema
	}
	return d.url + "?search_path=" + schema
}

// Exec runs a statement, and returns how many rows it changed or selected.
func Exec(t testing.TB, url, sql string) int {
	t.Helper()
	ctx := context.Background() // the test's has ended by the time of its cleanups
	conn, err := pgx.Connect(ctx, url)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close(ctx)
	tag, err := conn.Exec(ctx, sql)
	if err != nil {
		t.Fatalf("%s: %v", sql, err)
	}
	return int(tag.RowsAffected())
}
