package registry

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/lodestone-rdf/lodestone/triples/sparql"
)

// Limits bound what one request or file may cost. A zero field has its default.
type Limits struct {
	// BodyMB limits a file sent over HTTP.
	BodyMB int64 `toml:"body_mb"`
	// UnpackedMB limits what one gzip or zip file may grow to.
	UnpackedMB int64 `toml:"unpacked_mb"`
	// ValidateMB limits a file, packed or unpacked, that anyone may send to be validated.
	ValidateMB int64 `toml:"validate_mb"`
	// QuerySeconds limits a query or update over HTTP.
	QuerySeconds float64 `toml:"query_seconds"`
	// QueryMB limits the memory that one query may hold.
	QueryMB int64 `toml:"query_mb"`
	// HarvestPageMB limits one page of a harvest, unpacked.
	HarvestPageMB int64 `toml:"harvest_page_mb"`
	// HarvestSeconds limits the wait for one page.
	HarvestSeconds float64 `toml:"harvest_seconds"`
}

const megabyte = 1 << 20

func (l Limits) withDefaults() Limits {
	return Limits{
		BodyMB:       cmp.Or(l.BodyMB, 2048),
		UnpackedMB:   cmp.Or(l.UnpackedMB, 65536),
		ValidateMB:   cmp.Or(l.ValidateMB, 16),
		QuerySeconds: cmp.Or(l.QuerySeconds, 60),
		QueryMB:      cmp.Or(l.QueryMB, 1024),

		HarvestPageMB:  cmp.Or(l.HarvestPageMB, 256),
		HarvestSeconds: cmp.Or(l.HarvestSeconds, 300),
	}
}

// QueryTime returns QuerySeconds as a duration.
func (l Limits) QueryTime() time.Duration {
	return time.Duration(l.QuerySeconds * float64(time.Second))
}

// LimitError is a refusal that names the limit and the setting that raises it.
type LimitError struct {
	What    string // such as "the unpacked file"
	Limit   string // such as "100 MB"
	Setting string // the key under [limits]
}

func (e *LimitError) Error() string {
	return fmt.Sprintf("%s is over the limit of %s (the setting is limits.%s)", e.What, e.Limit, e.Setting)
}

// MegabyteLimit returns the LimitError for a size.
func MegabyteLimit(what string, megabytes int64, setting string) *LimitError {
	return &LimitError{What: what, Limit: fmt.Sprintf("%d MB", megabytes), Setting: setting}
}

// WithSetting adds to a query's or an update's error the setting that would have allowed it.
func WithSetting(err error) error {
	switch {
	case errors.Is(err, sparql.ErrMemory):
		return fmt.Errorf("%w (the setting is limits.query_mb)", err)
	case errors.Is(err, sparql.ErrRefused) && strings.Contains(err.Error(), "host"):
		return fmt.Errorf("%w (the setting is remote_hosts)", err)
	default:
		return err
	}
}
