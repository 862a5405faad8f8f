// Package oaiclient asks an OAI-PMH 2.0 repository for one response at a time,
// and bears with the ways in which real ones fail. It reads the envelope only.
package oaiclient

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/lodestone-rdf/lodestone/triples/syntax/decode"
)

const (
	maxAttempts = 5
	// maxWaits is how often one request may be told to come back later.
	maxWaits = 20
	// maxWait is the longest Retry-After that is waited for.
	maxWait = 15 * time.Minute
)

var (
	// ErrTooLarge is returned for a response over MaxBytes.
	ErrTooLarge = errors.New("the response is too large")
	// ErrBusy is wrapped when the repository asks for more waiting than is done.
	ErrBusy = errors.New("the repository is busy")
)

// Client asks one repository.
type Client struct {
	// Address is the base URL. Any query that it has goes with each request.
	Address *url.URL
	// MaxBytes bounds a response, after unpacking.
	MaxBytes int64
	// XML bounds its nesting, text and entities.
	XML decode.Options
	// Timeout bounds one attempt, to the end of its body.
	Timeout time.Duration
	// Retrying hears why a request is to be made again, and after how long.
	Retrying func(cause error, wait time.Duration)
	// Sleep is a timer if nil.
	Sleep func(context.Context, time.Duration) error
}

// passing is a failure that may not happen again.
type passing struct {
	error
	retryAfter time.Duration // if the server named one
}

// Get makes a request. The error is an *Error if the repository answered with one.
func (c *Client) Get(ctx context.Context, args url.Values) (*Response, error) {
	for failures, waits := 0, 0; ; {
		response, err := c.attempt(ctx, args)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		failure, again := errors.AsType[*passing](err)
		if !again {
			return response, err
		}
		wait := failure.retryAfter
		if wait > 0 {
			waits++
		} else {
			wait = time.Second / 2 << failures
			failures++
		}
		switch {
		case wait > maxWait:
			return nil, fmt.Errorf("%w: %w, and asks for a wait of %s", ErrBusy, failure.error, wait)
		case waits > maxWaits:
			return nil, fmt.Errorf("%w: %w (tried %d times)", ErrBusy, failure.error, failures+waits)
		case failures == maxAttempts:
			return nil, fmt.Errorf("%w (tried %d times)", failure.error, failures+waits)
		}
		c.Retrying(failure.error, wait)
		if err := c.sleep(ctx, wait); err != nil {
			return nil, err
		}
	}
}

func (c *Client) sleep(ctx context.Context, wait time.Duration) error {
	if c.Sleep != nil {
		return c.Sleep(ctx, wait)
	}
	select {
	case <-time.After(wait):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (c *Client) attempt(ctx context.Context, args url.Values) (*Response, error) {
	ctx, cancel := context.WithTimeout(ctx, c.Timeout)
	defer cancel()
	address, query := *c.Address, c.Address.Query()
	maps.Copy(query, args)
	address.RawQuery = strings.ReplaceAll(query.Encode(), "+", "%20") // not every server takes + for a space
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address.String(), nil)
	if err != nil {
		return nil, err
	}
	request.Header.Set("User-Agent", "Lodestone")
	answer, err := http.DefaultClient.Do(request) // which asks for gzip and unpacks it
	if err != nil {
		return nil, c.broken(err)
	}
	defer answer.Body.Close()
	body, err := io.ReadAll(io.LimitReader(answer.Body, c.MaxBytes+1))
	switch {
	case int64(len(body)) > c.MaxBytes:
		return nil, ErrTooLarge
	case err != nil && answer.StatusCode == http.StatusOK:
		return nil, c.broken(err)
	}
	return c.interpret(answer, body, args.Get("verb"))
}

// broken leaves the address out, as its query may hold a key.
func (c *Client) broken(err error) error {
	if wrapped, ok := errors.AsType[*url.Error](err); ok {
		err = wrapped.Err
	}
	if errors.Is(err, context.DeadlineExceeded) {
		err = fmt.Errorf("no whole answer came in %s", c.Timeout)
	} else if errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("the answer was cut short")
	}
	return &passing{error: err}
}

func (c *Client) interpret(answer *http.Response, body []byte, verb string) (*Response, error) {
	status := fmt.Errorf("the server answered %d %s", answer.StatusCode, http.StatusText(answer.StatusCode))
	if code := answer.StatusCode; code >= http.StatusInternalServerError || code == http.StatusTooManyRequests || code == http.StatusRequestTimeout {
		return nil, &passing{status, retryAfter(answer.Header)}
	}
	response, err := Parse(body, verb, c.XML)
	if response != nil && response.Date.IsZero() {
		response.Date, _ = http.ParseTime(answer.Header.Get("Date"))
	}
	_, refused := errors.AsType[*Error](err)
	switch {
	case refused: // some servers send these with a 4xx status
		return response, err
	case answer.StatusCode != http.StatusOK:
		return nil, status
	case err != nil:
		return nil, &passing{error: err}
	}
	return response, nil
}

// retryAfter reads seconds, or a date by the server's own clock. It is 0 if there is neither.
func retryAfter(header http.Header) time.Duration {
	value := strings.TrimSpace(header.Get("Retry-After"))
	if seconds, err := strconv.ParseUint(value, 10, 31); err == nil || errors.Is(err, strconv.ErrRange) {
		return time.Duration(seconds) * time.Second
	}
	then, err := http.ParseTime(value)
	if err != nil {
		return 0
	}
	now, err := http.ParseTime(header.Get("Date"))
	if err != nil {
		now = time.Now()
	}
	return max(0, then.Sub(now))
}
