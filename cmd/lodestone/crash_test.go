//go:build unix

package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

var (
	crashRounds = flag.Int("crash.rounds", 4, "how many times TestCrashes kills the binary")
	crashSeed   = flag.Uint64("crash.seed", 1, "the seed of the moments at which it does")
)

const (
	units = 20
	// bulkTriples is more than one log entry holds, so the import writes new blocks.
	bulkTriples = 70_000
	// roundsPerStore lets damage add up, and keeps the rounds short.
	roundsPerStore = 40
)

// slot is something that each write replaces whole: a finding aid, or the bulk graph.
type slot struct {
	name string
	// acknowledged is the version that must be there, unless the later attempted one is.
	acknowledged, attempted int
}

// word is in every title of one version, and stays as it is in the search index.
func (s *slot) word(version int) string {
	return s.name + strings.Map(func(digit rune) rune { return rune("bcdfkmpqvx"[digit-'0']) }, fmt.Sprintf("%06d", version))
}

func (s *slot) findingAid(version int) string {
	var parts strings.Builder
	for i := 1; i < units; i++ {
		fmt.Fprintf(&parts, `<c><did><unitid>%d</unitid><unittitle>%s %[1]d</unittitle></did></c>`, i, s.word(version))
	}
	return fmt.Sprintf(`<ead><eadheader><eadid>%[1]s</eadid><filedesc><titlestmt><titleproper>Guide</titleproper></titlestmt></filedesc></eadheader>
<archdesc level="fonds"><did><unitid>%[1]s</unitid><unittitle>%s 0</unittitle></did><dsc>%s</dsc></archdesc></ead>`, s.name, s.word(version), &parts)
}

func (s *slot) bulk(version int) string {
	var text strings.Builder
	for i := range bulkTriples {
		fmt.Fprintf(&text, "<urn:x:%d> <urn:x:value> \"%d %[1]d\" .\n", i, version)
	}
	for i := range units {
		fmt.Fprintf(&text, "<urn:x:%d> <http://purl.org/dc/elements/1.1/title> \"%s %[1]d\" .\n", i, s.word(version))
	}
	return text.String()
}

type crashes struct {
	site
	random *rand.Rand
	aids   [3]*slot
	graph  *slot
	// takes is how long each kind of command ran when it was last left alone.
	takes map[string]time.Duration

	writes, landed, lost int // acknowledged; cut off and there; cut off and not there
}

// TestCrashes kills the binary with SIGKILL in imports, updates and compactions.
// docs/operations.md has the command for a long run.
func TestCrashes(t *testing.T) {
	c := &crashes{site: newSite(t), random: rand.New(rand.NewPCG(*crashSeed, 0)), takes: map[string]time.Duration{}}
	kinds := []func(){c.inSmallImport, c.inLargeImport, c.inUpdates, c.inCompaction}
	for round := range *crashRounds {
		if round%roundsPerStore == 0 {
			c.startStore()
		}
		kinds[round%len(kinds)]()
		c.verify()
		if t.Failed() {
			t.Fatalf("in round %d of seed %d", round, *crashSeed)
		}
		if kills := round + 1; kills%10 == 0 || kills == *crashRounds {
			t.Logf("%d kills; %d writes acknowledged; of those cut off, %d are there whole and %d not at all", kills, c.writes, c.landed, c.lost)
		}
	}
}

func (c *crashes) store() string { return filepath.Join(c.dir, "lodestone-data") }

func (c *crashes) startStore() {
	if err := os.RemoveAll(c.store()); err != nil {
		c.t.Fatal(err)
	}
	c.aids, c.graph = [3]*slot{{name: "aida"}, {name: "aidb"}, {name: "aidc"}}, &slot{name: "bulk"}
	args := []string{"import"}
	for _, aid := range c.aids {
		args = append(args, c.write(aid.name+".xml", aid.findingAid(0)))
	}
	c.run(0, args...)
	c.run(0, c.bulkImport()...)
}

func (c *crashes) bulkImport() []string {
	return []string{"import", "--graph", "urn:x:bulk", "--replace", c.write("bulk.nt", c.graph.bulk(c.graph.attempted))}
}

// killed runs a command, and kills it at a random point of the time that it last took.
// It reports false if the command ended first, as the first of each kind does.
func (c *crashes) killed(kind string, args ...string) bool {
	var out bytes.Buffer
	cmd := c.command(args...)
	cmd.Stdout, cmd.Stderr = &out, &out
	if err := cmd.Start(); err != nil {
		c.t.Fatal(err)
	}
	began := time.Now()
	if takes := c.takes[kind]; takes > 0 {
		defer time.AfterFunc(time.Duration(c.random.Float64()*float64(takes)), func() { _ = cmd.Process.Kill() }).Stop()
	}
	switch err := cmd.Wait(); exitStatus(err) {
	case -1:
		c.takes[kind] += c.takes[kind] / 8 // or on a machine that slows down, every kill would come early
		return true
	case 0:
		c.takes[kind] = time.Since(began)
	default:
		c.t.Fatalf("lodestone %q: %v\n%s", args, err, &out)
	}
	return false
}

func (c *crashes) inSmallImport() {
	for aid := c.aids[c.random.IntN(len(c.aids))]; ; c.writes++ {
		aid.attempted++
		if c.killed("small", "import", c.write("aid.xml", aid.findingAid(aid.attempted))) {
			return
		}
		aid.acknowledged = aid.attempted
	}
}

func (c *crashes) inLargeImport() {
	for ; ; c.writes++ {
		c.graph.attempted++
		if c.killed("large", c.bulkImport()...) {
			return
		}
		c.graph.acknowledged = c.graph.attempted
	}
}

func (c *crashes) inCompaction() {
	for done := false; !done; {
		done = c.killed("compact", "compact")
	}
}

// inUpdates has a client for each finding aid, which edits it and imports it in turn.
func (c *crashes) inUpdates() {
	running := c.serve()
	var clients sync.WaitGroup
	answered := make(chan struct{}, 100)
	for _, aid := range c.aids {
		c.writes -= aid.acknowledged
		clients.Go(func() {
			for {
				aid.attempted++
				if err := c.send(running, aid); errors.Is(err, errRefused) {
					c.t.Error(err)
					return
				} else if err != nil {
					return
				}
				aid.acknowledged = aid.attempted
				select {
				case answered <- struct{}{}:
				default:
				}
			}
		})
	}
	// Counting answers first puts the kill among the writes, however slow the machine.
	stopped := make(chan struct{})
	go func() { clients.Wait(); close(stopped) }()
	for range 1 + c.random.IntN(20) {
		select {
		case <-answered:
		case <-stopped:
			c.t.Fatal("the server failed before it was killed")
		}
	}
	time.Sleep(time.Duration(c.random.Int64N(int64(20 * time.Millisecond))))
	running.kill()
	<-stopped
	for _, aid := range c.aids {
		c.writes += aid.acknowledged
	}
}

func (c *crashes) send(running *server, aid *slot) (err error) {
	if aid.attempted%3 == 0 {
		_, err = running.post(c.t.Context(), "/records", "application/xml", strings.NewReader(aid.findingAid(aid.attempted)))
		return err
	}
	_, err = running.sparql(c.t.Context(), "update", fmt.Sprintf(`DELETE { ?c dc:title ?old } INSERT { ?c dc:title ?new }
		WHERE { ?c dc:title ?old FILTER(STRSTARTS(?old, %q)) BIND(CONCAT("%s ", STRAFTER(?old, " ")) AS ?new) }`, aid.name, aid.word(aid.attempted)))
	return err
}

func (c *crashes) verify() {
	c.run(0, "check")
	reg, err := registry.Open(c.t.Context(), registry.Options{Store: c.store(), MustExist: true})
	if err != nil {
		c.t.Fatal(err)
	}
	defer reg.Close()
	for _, s := range append(c.aids[:], c.graph) {
		c.verifySlot(reg, s)
	}
	got := c.rows(reg, `SELECT ?version (COUNT(*) AS ?n) { ?s <urn:x:value> ?o } GROUP BY (STRBEFORE(?o, " ") AS ?version)`)
	if want := fmt.Sprintf("%d,%d", c.graph.acknowledged, bulkTriples); got != want {
		c.t.Errorf("the bulk graph has versions and counts %q, want %q", got, want)
	}
}

func (c *crashes) verifySlot(reg *registry.Registry, s *slot) {
	whole := func(version int) string { return fmt.Sprintf("%s,%d", s.word(version), units) }
	there, gone := s.acknowledged, s.attempted
	switch got := c.rows(reg, fmt.Sprintf(`SELECT ?word (COUNT(*) AS ?n) { ?c dc:title ?t FILTER(STRSTARTS(?t, %q)) }
		GROUP BY (STRBEFORE(?t, " ") AS ?word)`, s.name)); {
	case got == whole(there) && there == gone:
		gone++
	case got == whole(there):
		c.lost++
	case got == whole(gone):
		there, gone = gone, there
		c.landed++
	default:
		c.t.Errorf("%s has titles %q, want %q or %q", s.name, got, whole(there), whole(gone))
	}
	for version, want := range map[int]int{there: units, gone: 0} {
		found, err := reg.Search(c.t.Context(), registry.SearchQuery{Q: s.word(version)})
		if err != nil || found.Total != want {
			c.t.Errorf("a search for %s gave %+v (%v), want %d hits", s.word(version), found, err, want)
		}
	}
	s.acknowledged, s.attempted = there, there
}

func (c *crashes) rows(reg *registry.Registry, query string) string {
	var answer strings.Builder
	if err := reg.Answer(c.t.Context(), &answer, registry.Question{Text: query, AnswerOptions: registry.AnswerOptions{Format: "csv"}}); err != nil {
		c.t.Fatal(err)
	}
	return strings.Join(strings.Fields(answer.String())[1:], " ")
}
