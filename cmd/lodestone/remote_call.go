package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/url"
	"strings"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

const eventsType = "application/vnd.lodestone.events"

// call is a request to one of a server's command routes, which docs/http.md describes.
type call struct {
	route    string
	options  map[string]string
	body     io.Reader
	observer registry.Observer
	// output takes the command's output, and file each file of an export.
	output io.Writer
	file   func(name string, content io.Reader) error
}

// event is one line of the answer. Bytes of output follow it.
type event struct {
	Bytes    int64
	File     string
	Progress *[2]int64
	Severity registry.Severity
	Problem  *registry.Problem

	End          bool
	Result       json.RawMessage
	Error, Cause string
}

// remoteError is a failure that the server reported.
type remoteError struct{ message, cause string }

func (e *remoteError) Error() string { return e.message }

func (e *remoteError) Is(other error) bool { return e.cause == "usage" && other == registry.ErrUsage }

// errCut is wrapped when an answer stops before its last event.
var errCut = errors.New("the server's answer was cut short")

// ask makes a call. As with a local command, there may be a result beside an error.
func ask[R any](ctx context.Context, r *remote, c call) (result R, err error) {
	response, err := r.send(ctx, c)
	if err != nil {
		return result, err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK || response.Header.Get("Content-Type") != eventsType {
		return result, r.refusal(response)
	}
	end, err := c.follow(bufio.NewReaderSize(response.Body, 64<<10))
	switch {
	case err != nil && ctx.Err() != nil:
		return result, ctx.Err()
	case err != nil:
		return result, err
	}
	if err := json.Unmarshal(end.Result, &result); err != nil {
		return result, fmt.Errorf("the server's result: %w", err)
	}
	if end.Error != "" {
		return result, &remoteError{end.Error, end.Cause}
	}
	return result, nil
}

func (r *remote) send(ctx context.Context, c call) (*http.Response, error) {
	address, query := r.address.JoinPath(c.route), url.Values{}
	options := maps.Clone(r.expected)
	maps.Copy(options, c.options)
	for name, value := range options {
		if value != "" {
			query.Set(name, value)
		}
	}
	address.RawQuery = query.Encode()
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, address.String(), c.body)
	if err != nil {
		return nil, err
	}
	if r.token != "" {
		request.Header.Set("Authorization", "Bearer "+r.token)
	}
	if c.body != nil && request.ContentLength == 0 {
		request.Header.Set("Expect", "100-continue") // a refusal comes before a long upload
	}
	// A redirect would turn the POST into a GET.
	client := http.Client{CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	response, err := client.Do(request)
	if failure, ok := errors.AsType[*url.Error](err); ok {
		err = fmt.Errorf("no answer from %s: %w", r.address.Redacted(), failure.Err)
	}
	return response, err
}

func (r *remote) refusal(response *http.Response) error {
	text, _ := io.ReadAll(io.LimitReader(response.Body, 2000))
	message, server := strings.TrimSpace(string(text)), r.address.Redacted()
	switch status := response.StatusCode; {
	case response.Header.Get("Location") != "":
		return fmt.Errorf("%s redirects to %s; give --server the final address", server, response.Header.Get("Location"))
	case status == http.StatusOK, status == http.StatusNotFound, status == http.StatusMethodNotAllowed:
		return fmt.Errorf("%s is not the address of a Lodestone server that has this command (%s)", server, response.Status)
	case !strings.HasPrefix(response.Header.Get("Content-Type"), "text/plain"):
		return fmt.Errorf("%s: %s", server, response.Status)
	case status == http.StatusBadRequest:
		return wrongCall(message)
	case status == http.StatusUnauthorized && r.token == "":
		return fmt.Errorf("%s: this needs the server's token, as --token or LODESTONE_TOKEN", server)
	default:
		return fmt.Errorf("%s: %s", server, message)
	}
}

// follow passes the events on, and returns the last.
func (c call) follow(in *bufio.Reader) (event, error) {
	for {
		var e event
		line, err := in.ReadBytes('\n')
		if err != nil {
			return e, errCut
		}
		if err := json.Unmarshal(line, &e); err != nil {
			return e, fmt.Errorf("%w: %w", errCut, err)
		}
		content := &exactly{in, e.Bytes}
		switch {
		case e.End:
			return e, nil
		case e.File != "" && c.file != nil:
			err = c.file(e.File, content)
		case e.Bytes > 0 && c.output != nil:
			_, err = io.Copy(c.output, content)
		case e.Problem != nil && c.observer.Problem != nil:
			c.observer.Problem(e.Severity, *e.Problem)
		case e.Progress != nil && c.observer.Progress != nil:
			c.observer.Progress(e.Progress[0], e.Progress[1])
		}
		if err == nil && content.left > 0 { // of an event that this release does not know
			_, err = io.Copy(io.Discard, content)
		}
		if err != nil {
			return e, err
		}
	}
}

// exactly reads so many bytes, and fails if there are fewer.
type exactly struct {
	in   io.Reader
	left int64
}

func (e *exactly) Read(p []byte) (int, error) {
	if e.left <= 0 {
		return 0, io.EOF
	}
	n, err := e.in.Read(p[:min(int64(len(p)), e.left)])
	if e.left -= int64(n); err != nil && e.left > 0 {
		return n, errCut
	}
	return n, nil
}
