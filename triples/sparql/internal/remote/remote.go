// Package remote fetches what SERVICE and LOAD name, from listed hosts only.
//
// The list is of host names as written in URLs. It does not look at the
// addresses that they resolve to: listing a host is trusting its DNS.
package remote

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"
)

var (
	// ErrRefused is a request for something that the caller has not allowed.
	ErrRefused = errors.New("not allowed")
	// ErrFailed is a fault of the other side, or of the way there.
	ErrFailed = errors.New("remote request failed")
)

const (
	defaultMaxBytes = 256 << 20
	maxRedirects    = 10
	// maxGetLength is the longest URL that servers reliably take.
	maxGetLength = 2000
)

// Client makes requests. The zero Client refuses all.
type Client struct {
	Hosts     []string
	Transport http.RoundTripper
	MaxBytes  int64
}

// Response is a successful answer, whose body the caller closes.
type Response struct {
	io.ReadCloser
	MediaType string
	URL       *url.URL // after any redirects
}

func (c *Client) check(u *url.URL) error {
	port, ok := map[string]string{"http": "80", "https": "443"}[u.Scheme]
	if !ok {
		return fmt.Errorf("%w: only http and https URLs can be fetched", ErrRefused)
	}
	host, hostPort := u.Hostname(), net.JoinHostPort(u.Hostname(), cmp.Or(u.Port(), port))
	listed := func(entry string) bool {
		return strings.EqualFold(strings.Trim(entry, "[]"), host) || strings.EqualFold(entry, hostPort)
	}
	if host == "" || !slices.ContainsFunc(c.Hosts, listed) {
		return fmt.Errorf("%w: %q is not among the allowed remote hosts", ErrRefused, u.Host)
	}
	return nil
}

// Get fetches a document.
func (c *Client) Get(ctx context.Context, address, accept string) (*Response, error) {
	return c.do(ctx, http.MethodGet, address, accept, "")
}

// Query sends a query by the SPARQL protocol.
func (c *Client) Query(ctx context.Context, endpoint, query, accept string) (*Response, error) {
	endpoint, _, _ = strings.Cut(endpoint, "#")
	form := url.Values{"query": {query}}.Encode()
	switch {
	case len(endpoint)+len(form) >= maxGetLength:
		return c.do(ctx, http.MethodPost, endpoint, accept, form)
	case strings.Contains(endpoint, "?"):
		return c.Get(ctx, endpoint+"&"+form, accept)
	default:
		return c.Get(ctx, endpoint+"?"+form, accept)
	}
}

func (c *Client) do(ctx context.Context, method, address, accept, form string) (*Response, error) {
	request, err := http.NewRequestWithContext(ctx, method, address, strings.NewReader(form))
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrRefused, withoutURL(err))
	}
	if err := c.check(request.URL); err != nil {
		return nil, err
	}
	request.Header.Set("Accept", accept)
	request.Header.Set("User-Agent", "Lodestone")
	if form != "" {
		request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	}
	client := http.Client{Transport: c.Transport, CheckRedirect: c.checkRedirect}
	response, err := client.Do(request)
	if errors.Is(err, ErrRefused) {
		return nil, fmt.Errorf("redirected: %w", withoutURL(err))
	}
	if err != nil {
		return nil, Failure(withoutURL(err))
	}
	if response.StatusCode/100 != 2 {
		response.Body.Close()
		return nil, Failure(fmt.Errorf("the server answered %s", response.Status))
	}
	limit := cmp.Or(max(c.MaxBytes, 0), defaultMaxBytes)
	if response.Request != nil {
		request = response.Request
	}
	return &Response{&bounded{response.Body, limit, limit}, response.Header.Get("Content-Type"), request.URL}, nil
}

func (c *Client) checkRedirect(request *http.Request, via []*http.Request) error {
	if len(via) >= maxRedirects {
		return fmt.Errorf("more than %d redirects", maxRedirects)
	}
	return c.check(request.URL)
}

// Failure marks an error as the other side's.
func Failure(err error) error { return fmt.Errorf("%w: %w", ErrFailed, err) }

// withoutURL drops the URL from an error, since it may hold a whole query.
func withoutURL(err error) error {
	if e, ok := errors.AsType[*url.Error](err); ok {
		return e.Err
	}
	return err
}

// bounded fails, rather than ends, past its limit.
type bounded struct {
	io.ReadCloser
	left, limit int64
}

func (b *bounded) Read(p []byte) (int, error) {
	n, err := b.ReadCloser.Read(p)
	if b.left -= int64(n); b.left < 0 {
		return 0, fmt.Errorf("the response is longer than the limit of %d bytes (MaxBytes)", b.limit)
	}
	return n, err
}
