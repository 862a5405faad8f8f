package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// remote is a running server's store.
type remote struct {
	address *url.URL
	token   string
	// expected are the settings that were asked for, which the server must share.
	expected map[string]string
	// store is the folder that an import does not enter.
	store  string
	config registry.Config
}

func (a *app) newRemote() (*remote, error) {
	address, err := url.Parse(a.server)
	if err != nil || address.Host == "" || address.Scheme != "http" && address.Scheme != "https" {
		return nil, wrongCall("--server is an address such as http://localhost:8080")
	}
	r := &remote{address: address, token: a.token, expected: map[string]string{"base": a.base}, store: a.store, config: a.config}
	if a.choseDefaultGraph {
		r.expected["default-graph"] = a.defaultGraph
	}
	return r, nil
}

// onOff spells an option that is on or off. One that is off is not sent.
func onOff(on bool) string {
	if on {
		return "true"
	}
	return ""
}

// askReport is ask for the commands whose report is never nil.
func askReport(ctx context.Context, r *remote, c call) (*registry.Report, error) {
	c.options["progress"] = onOff(c.observer.Progress != nil)
	report, err := ask[registry.Report](ctx, r, c)
	return &report, err
}

// mayHaveLanded says of a write whose answer was lost that its outcome is not known.
func mayHaveLanded(err error) error {
	if errors.Is(err, errCut) {
		return fmt.Errorf("%w; the change may or may not have been made", err)
	}
	return err
}

// pipe returns what write writes. Its wait ends it, and returns write's own failure.
func pipe(write func(io.Writer) error) (out io.Reader, wait func() error) {
	r, w := io.Pipe()
	failed := make(chan error, 1)
	go func() {
		err := buffered(w, write)
		if !errors.Is(err, io.ErrClosedPipe) {
			failed <- err
		}
		w.CloseWithError(err)
	}()
	return r, func() error {
		_ = r.Close()
		select {
		case err := <-failed:
			return err
		default: // it was cut off, or still waits for standard input
			return nil
		}
	}
}

func (r *remote) Import(ctx context.Context, inputs []registry.Input, o registry.ImportOptions) (*registry.Report, error) {
	bundle, wait := pipe(func(w io.Writer) error { return registry.WriteBundle(w, inputs, r.store) })
	report, err := askReport(ctx, r, call{route: "admin/import", body: bundle, observer: o.Observer, options: map[string]string{
		"from": o.From, "encoding": o.Encoding, "graph": o.Graph.Value(), "replace": onOff(o.Replace), "strict": onOff(o.Strict),
		"language": cmp.Or(o.Language, r.config.Language), "keep-names": onOff(o.KeepNames || r.config.KeepNames),
	}})
	return report, cmp.Or(wait(), mayHaveLanded(err))
}

// Harvest sends the address as the body, since it may hold a password and proxies log URLs.
func (r *remote) Harvest(ctx context.Context, address string, o registry.HarvestOptions) (*registry.Report, error) {
	report, err := askReport(ctx, r, call{route: "admin/harvest", body: strings.NewReader(address), observer: o.Observer, options: map[string]string{
		"prefix": o.Prefix, "set": o.Set, "full": onOff(o.Full),
	}})
	return report, mayHaveLanded(err)
}

func (r *remote) Export(ctx context.Context, out registry.Output, o registry.ExportOptions) (*registry.Report, error) {
	if o.Files != "" {
		return r.exportCopy(ctx, out, o)
	}
	iris := make([]string, len(o.IRIs))
	for i, iri := range o.IRIs {
		iris[i] = iri.Value()
	}
	body, err := json.Marshal(iris)
	if err != nil {
		return nil, err
	}
	output := &markedOutput{Writer: out.Writer}
	report, err := askReport(ctx, r, call{
		route: "read/export", body: bytes.NewReader(body), observer: o.Observer, output: output,
		options: map[string]string{"to": o.To, "premis": o.PREMIS, "private": onOff(o.Private), "split": onOff(out.Dir != "")},
		file:    func(name string, content io.Reader) error { return saveFile(out.Dir, name, content) },
	})
	return report, output.end(err)
}

func saveFile(dir, name string, content io.Reader) error {
	if dir == "" || !filepath.IsLocal(name) || filepath.Base(name) != name {
		return fmt.Errorf("the server sent a file that was not asked for: %q", name)
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	return writeWhole(filepath.Join(dir, name), 0o666, func(f *os.File) error {
		_, err := io.Copy(f, content)
		return err
	})
}

// exportCopy exports from a copy of the store in memory, as the data files are here and not there.
func (r *remote) exportCopy(ctx context.Context, out registry.Output, o registry.ExportOptions) (*registry.Report, error) {
	reg, err := registry.Open(ctx, registry.Options{Config: r.config})
	if err != nil {
		return nil, err
	}
	defer reg.Close()
	backup, wait := pipe(func(w io.Writer) error {
		_, err := r.Backup(ctx, w)
		return err
	})
	_, err = reg.Restore(ctx, backup)
	if err = cmp.Or(wait(), err); err != nil {
		return nil, err
	}
	return reg.Current().Export(ctx, out, o)
}

// markedOutput keeps output that was cut at the end of a line from looking whole.
type markedOutput struct {
	io.Writer
	started bool
}

func (m *markedOutput) Write(p []byte) (int, error) {
	m.started = true
	return m.Writer.Write(p)
}

func (m *markedOutput) end(err error) error {
	if m.started && errors.Is(err, errCut) {
		_, _ = fmt.Fprintf(m.Writer, "\n!!! incomplete: %q\n", err.Error())
	}
	return err
}

func (r *remote) Answer(ctx context.Context, w io.Writer, q registry.Question) error {
	output := &markedOutput{Writer: w}
	_, err := ask[struct{}](ctx, r, call{route: "read/query", body: strings.NewReader(q.Text), output: output, options: map[string]string{
		"format": q.Format, "width": strconv.Itoa(q.Width), "explain": onOff(q.Explain), "private": onOff(q.Private),
	}})
	return output.end(err)
}

func (r *remote) Update(ctx context.Context, text string, o registry.UpdateOptions) (store.Commit, error) {
	commit, err := ask[store.Commit](ctx, r, call{
		route: "admin/update", body: strings.NewReader(text), options: map[string]string{"private": onOff(o.Private)},
	})
	return commit, mayHaveLanded(err)
}

func (r *remote) Delete(ctx context.Context, iri triples.Term) (int, error) {
	count, err := ask[int](ctx, r, call{route: "admin/delete", options: map[string]string{"iri": iri.Value()}})
	return count, mayHaveLanded(err)
}

func (r *remote) Validate(ctx context.Context, w io.Writer, v validation) (verdict, error) {
	type file struct {
		Name    string `json:"name"`
		Content []byte `json:"content"`
	}
	files := make([]file, len(v.Shapes))
	for i, path := range v.Shapes {
		content, err := os.ReadFile(path)
		if err != nil {
			return verdict{}, wrongCall(fmt.Sprintf("the shapes in %s: %v", path, err))
		}
		files[i] = file{filepath.ToSlash(path), content}
	}
	body, err := json.Marshal(files)
	if err != nil {
		return verdict{}, err
	}
	output := &markedOutput{Writer: w}
	result, err := ask[verdict](ctx, r, call{route: "admin/validate", body: bytes.NewReader(body), output: output, options: map[string]string{
		"profile": v.Profile, "format": v.format, "verbose": onOff(v.inFull), "private": onOff(v.private),
	}})
	return result, output.end(err)
}

func (r *remote) Backup(ctx context.Context, w io.Writer) (registry.Contents, error) {
	return ask[registry.Contents](ctx, r, call{route: "admin/backup", output: w})
}

func (r *remote) Restore(ctx context.Context, in io.Reader) (registry.Contents, error) {
	contents, err := ask[registry.Contents](ctx, r, call{route: "admin/restore", body: io.NopCloser(in)})
	return contents, mayHaveLanded(err)
}

func (r *remote) Check(ctx context.Context) (registry.Health, error) {
	return ask[registry.Health](ctx, r, call{route: "admin/check"})
}

func (r *remote) Compact(ctx context.Context) error {
	_, err := ask[struct{}](ctx, r, call{route: "admin/compact"})
	return err
}

func (r *remote) Rebase(ctx context.Context, base string) (registry.Move, error) {
	move, err := ask[registry.Move](ctx, r, call{route: "admin/rebase", options: map[string]string{"to": base}})
	return move, mayHaveLanded(err)
}
