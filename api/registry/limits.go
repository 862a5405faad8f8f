package registry

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"strings"
	"time"

	"github.com/lodestone-rdf/lodestone/triples/sparql"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

// Limits bound what one request or file may cost. A zero field has its default.
// docs/limits.md describes them.
type Limits struct {
	// BodyMB limits a file sent over HTTP, less any Content-Encoding.
	BodyMB int64 `toml:"body_mb"`
	// UnpackedMB limits what one gzip or zip file may grow to.
	UnpackedMB int64 `toml:"unpacked_mb"`
	// ValidateMB limits a file, packed or unpacked, that anyone may send to be validated.
	ValidateMB int64 `toml:"validate_mb"`
	// JSONMB limits a JSON or JSON-LD file, which is held in memory.
	JSONMB int64 `toml:"json_mb"`
	// LiteralMB limits one literal, IRI, tag, run of text or cell in a file.
	LiteralMB int64 `toml:"literal_mb"`
	// ExpansionMB limits what entities, prefixes and contexts may add to a file,
	// beyond ten times its size.
	ExpansionMB int64 `toml:"expansion_mb"`
	// Nesting limits the depth of XML, JSON, Turtle and SPARQL.
	Nesting int64 `toml:"nesting"`

	// QuerySeconds limits a query or update over HTTP.
	QuerySeconds float64 `toml:"query_seconds"`
	// QueryMB limits the memory that one query may hold.
	QueryMB int64 `toml:"query_mb"`
	// AllQueriesMB limits the memory that the queries which run at once may hold together.
	AllQueriesMB int64 `toml:"all_queries_mb"`
	// QueryTextMB limits the text of a SPARQL request without the token.
	QueryTextMB int64 `toml:"query_text_mb"`
	// UpdateTextMB limits the text of a SPARQL request with the token.
	UpdateTextMB int64 `toml:"update_text_mb"`
	// RemoteMB limits one response to SERVICE or LOAD.
	RemoteMB int64 `toml:"remote_mb"`

	// ConcurrentQueries limits the long queries that run at once over HTTP.
	ConcurrentQueries int64 `toml:"concurrent_queries"`
	// ConcurrentJobs limits the uploads and commands without the token that run at once.
	ConcurrentJobs int64 `toml:"concurrent_jobs"`
	// ConcurrentRequests limits the requests of any kind without the token.
	ConcurrentRequests int64 `toml:"concurrent_requests"`
	// Queue limits how many long queries, and how many jobs, wait for their turn.
	Queue int64 `toml:"queue"`
	// QueueSeconds limits that wait.
	QueueSeconds float64 `toml:"queue_seconds"`

	// HeaderSeconds limits the time to send a request's headers.
	HeaderSeconds float64 `toml:"header_seconds"`
	// ClientSeconds limits how far a client may fall behind a kilobyte a second,
	// in sending a body or reading an answer.
	ClientSeconds float64 `toml:"client_seconds"`

	// HarvestPageMB limits one page of a harvest, unpacked.
	HarvestPageMB int64 `toml:"harvest_page_mb"`
	// HarvestSeconds limits the wait for one page.
	HarvestSeconds float64 `toml:"harvest_seconds"`
}

const megabyte = 1 << 20

// The greatest values, which keep sizes and durations from overflowing and
// recursion within a goroutine's stack.
const (
	maxFileMB   = 1 << 30
	maxMemoryMB = 2047 // as an int of bytes, on any platform
	maxNesting  = 20_000
	maxCount    = 1_000_000
	maxSeconds  = 365 * 24 * 60 * 60
)

// settled returns the limits with defaults filled in, or says which are out of range.
func (l Limits) settled() (Limits, error) {
	err := errors.Join(
		settle(&l.BodyMB, "body_mb", 2048, maxFileMB),
		settle(&l.UnpackedMB, "unpacked_mb", 65536, maxFileMB),
		settle(&l.ValidateMB, "validate_mb", 16, maxFileMB),
		settle(&l.JSONMB, "json_mb", 256, maxMemoryMB),
		settle(&l.LiteralMB, "literal_mb", 64, maxMemoryMB),
		settle(&l.ExpansionMB, "expansion_mb", 16, maxMemoryMB),
		settle(&l.Nesting, "nesting", 1000, maxNesting),
		settle(&l.QuerySeconds, "query_seconds", 60, maxSeconds),
		settle(&l.QueryMB, "query_mb", min(1024, affordableMB()), maxFileMB),
		settle(&l.AllQueriesMB, "all_queries_mb", max(min(l.QueryMB, maxFileMB), min(8192, affordableMB())), maxFileMB),
		settle(&l.QueryTextMB, "query_text_mb", 4, maxMemoryMB),
		settle(&l.UpdateTextMB, "update_text_mb", 256, maxMemoryMB),
		settle(&l.RemoteMB, "remote_mb", 256, maxFileMB),
		settle(&l.ConcurrentQueries, "concurrent_queries", max(8, 2*int64(runtime.GOMAXPROCS(0))), maxCount),
		settle(&l.ConcurrentJobs, "concurrent_jobs", 8, maxCount),
		settle(&l.ConcurrentRequests, "concurrent_requests", 2048, maxCount),
		settle(&l.Queue, "queue", 64, maxCount),
		settle(&l.QueueSeconds, "queue_seconds", 15, maxSeconds),
		settle(&l.HeaderSeconds, "header_seconds", 10, maxSeconds),
		settle(&l.ClientSeconds, "client_seconds", 60, maxSeconds),
		settle(&l.HarvestPageMB, "harvest_page_mb", 256, maxFileMB),
		settle(&l.HarvestSeconds, "harvest_seconds", 300, maxSeconds),
	)
	return l, err
}

// affordableMB is what queries may hold within the runtime's limit on memory. A
// table that doubles briefly takes three times what it is charged, and the store needs room too.
func affordableMB() int64 { return max(16, debug.SetMemoryLimit(-1)/5/megabyte) }

func settle[N int64 | float64](value *N, setting string, standard, most N) error {
	if *value == 0 {
		*value = standard
	}
	if *value > 0 && *value <= most { // which NaN is not
		return nil
	}
	return usageError(fmt.Sprintf("limits.%s must be over 0 and at most %d, not %v", setting, int64(most), *value))
}

// distrust tightens the limits for a stranger's upload of some files.
func (s *settings) distrust(files int) {
	s.inMemory = true
	if share := max(1, s.config.Limits.ValidateMB/int64(max(1, files))); share < s.config.Limits.UnpackedMB {
		s.config.Limits.UnpackedMB, s.unpackSetting = share, "validate_mb"
	}
}

// What an upload takes in memory, at worst.
const (
	bytesPerTriple     = 512
	bytesPerJSONLDByte = 256
)

// withinMemory bounds what a reader holds before it yields a stranger's first
// triple. It returns what names the right setting in the reader's errors.
func (s *settings) withinMemory(options *syntax.ReadOptions) (explain func(error) error) {
	explain = func(err error) error { return err }
	if !s.inMemory {
		return explain
	}
	budget := min(s.config.Limits.QueryMB*megabyte, math.MaxInt32*bytesPerJSONLDByte)
	options.MaxHeldQuads = int(budget / bytesPerTriple)
	if most := int(budget / bytesPerJSONLDByte); most < options.MaxJSONBytes {
		options.MaxJSONBytes = most
		explain = func(err error) error {
			return reworded{err, strings.Replace(err.Error(), "(MaxJSONBytes)", "without the token (the setting is limits.query_mb)", 1)}
		}
	}
	return explain
}

func seconds(s float64) time.Duration { return time.Duration(s * float64(time.Second)) }

// QueryTime returns QuerySeconds as a duration.
func (l Limits) QueryTime() time.Duration { return seconds(l.QuerySeconds) }

// QueueTime returns QueueSeconds as a duration.
func (l Limits) QueueTime() time.Duration { return seconds(l.QueueSeconds) }

// HeaderTime returns HeaderSeconds as a duration.
func (l Limits) HeaderTime() time.Duration { return seconds(l.HeaderSeconds) }

// ClientTime returns ClientSeconds as a duration.
func (l Limits) ClientTime() time.Duration { return seconds(l.ClientSeconds) }

// optionSettings rewords the readers' refusals, which name their Go options.
var optionSettings = strings.NewReplacer(
	"(MaxDepth)", "(the setting is limits.nesting)",
	"(MaxText)", "(the setting is limits.literal_mb)",
	"(MaxLiteralBytes)", "(the setting is limits.literal_mb)",
	"(MaxExpansion)", "(the setting is limits.expansion_mb)",
	"(MaxJSONBytes)", "(the setting is limits.json_mb)",
	"(MaxHeldQuads)", "(the setting is limits.query_mb)",
	"(MaxBytes)", "(the setting is limits.remote_mb)",
)

// reworded is an error with another message.
type reworded struct {
	cause   error
	message string
}

func (e reworded) Error() string { return e.message }
func (e reworded) Unwrap() error { return e.cause }

// WithSetting adds to an error the setting that would have allowed what failed.
func WithSetting(err error) error {
	switch {
	case err == nil || strings.Contains(err.Error(), "(the setting is "):
		return err
	case errors.Is(err, sparql.ErrPool):
		return fmt.Errorf("%w (the setting is limits.all_queries_mb)", err)
	case errors.Is(err, sparql.ErrMemory):
		return fmt.Errorf("%w (the setting is limits.query_mb)", err)
	case errors.Is(err, sparql.ErrTooDeep):
		return fmt.Errorf("%w (the setting is limits.nesting)", err)
	case errors.Is(err, sparql.ErrRefused) && strings.Contains(err.Error(), "host"):
		return fmt.Errorf("%w (the setting is remote_hosts)", err)
	}
	if message := optionSettings.Replace(err.Error()); message != err.Error() {
		return reworded{err, message}
	}
	return err
}
