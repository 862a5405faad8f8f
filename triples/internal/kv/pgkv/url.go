package pgkv

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
)

const (
	leaseParameter = "lodestone_lease"
	defaultLease   = 15 * time.Second
	shortestLease  = time.Second

	defaultConnections = 8
	connectTimeout     = 10 * time.Second
)

// IsURL reports whether a store's location is for this back end.
func IsURL(location string) bool {
	return strings.HasPrefix(location, "postgres://") || strings.HasPrefix(location, "postgresql://")
}

// Name returns a URL without its user, password and parameters, for messages.
func Name(url string) string {
	scheme, rest, _ := strings.Cut(url, "://")
	if hasStrayAt(rest) {
		return scheme + "://..."
	}
	rest, _, _ = strings.Cut(rest[strings.LastIndex(rest, "@")+1:], "?")
	return scheme + "://" + rest
}

// hasStrayAt reports whether part of a password could be taken for a host, a
// database or a parameter, and so be shown.
func hasStrayAt(afterScheme string) bool {
	at := strings.LastIndex(afterScheme, "@")
	return at >= 0 && strings.ContainsAny(afterScheme[:at], "@/?#")
}

var secrets = regexp.MustCompile(`(//[^:@]*):[^@]*(@)|([?&](?:ssl)?password=)[^&]*`)

var errEncoding = errors.New("write the special characters of the URL's user, password and parameters as %40 for @, %2F for /, %25 for % and so on")

func parseURL(url string) (*pgxpool.Config, time.Duration, error) {
	if _, rest, _ := strings.Cut(url, "://"); hasStrayAt(rest) {
		return nil, 0, errEncoding
	}
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		// The parser quotes what it could not read, so ask it about a URL with no secrets.
		if _, err := pgxpool.ParseConfig(secrets.ReplaceAllString(url, "$1$2$3")); err != nil {
			return nil, 0, err
		}
		return nil, 0, errEncoding
	}
	lease, parameters := defaultLease, config.ConnConfig.RuntimeParams
	if text, given := parameters[leaseParameter]; given {
		if lease, err = time.ParseDuration(text); err != nil || lease < shortestLease {
			return nil, 0, fmt.Errorf("%s must be a time of at least %v, such as 30s", leaseParameter, shortestLease)
		}
		delete(parameters, leaseParameter)
	}
	if parameters["application_name"] == "" {
		parameters["application_name"] = "lodestone"
	}
	if !strings.Contains(url, "pool_max_conns=") {
		config.MaxConns = defaultConnections
	}
	if config.ConnConfig.ConnectTimeout == 0 {
		config.ConnConfig.ConnectTimeout = connectTimeout
	}
	config.AfterConnect = prepareConnection
	config.ShouldPing = func(context.Context, pgxpool.ShouldPingParams) bool { return false } // statements are retried instead
	return config, lease, nil
}

func prepareConnection(ctx context.Context, conn *pgx.Conn) error {
	var mode string
	if err := conn.QueryRow(ctx, `SHOW synchronous_commit`).Scan(&mode); err != nil && stateOf(err) != unknownSetting {
		return err
	}
	if mode == "off" || mode == "local" {
		if _, err := conn.Exec(ctx, `SET synchronous_commit = on`); err != nil {
			return err
		}
	}
	// A plan made while the store was small would scan all of it for each block
	// of a bulk load.
	return suggest(ctx, conn, `SET enable_seqscan = off`, `SET jit = off`)
}

// prepareLeaseConnection does not wait for the disk. If a crash loses a renewal,
// a place in the queue or the end of a turn, the cost is at most a delay or an error.
func prepareLeaseConnection(ctx context.Context, conn *pgx.Conn) error {
	return suggest(ctx, conn, `SET synchronous_commit = off`)
}

// suggest makes settings that a database is free to refuse.
func suggest(ctx context.Context, conn *pgx.Conn, hints ...string) error {
	for _, hint := range hints {
		if _, err := conn.Exec(ctx, hint); err != nil && stateOf(err) == "" {
			return err
		}
	}
	return nil
}
