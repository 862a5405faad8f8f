package registry

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/hex"
	"errors"
	"io"
	"net/url"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/zeebo/xxh3"

	"github.com/lodestone-rdf/lodestone/api/internal/limit"
	"github.com/lodestone-rdf/lodestone/api/registry/internal/unpack"
	"github.com/lodestone-rdf/lodestone/mappers"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/syntax"
)

// Input is a file, a folder or a stream, any of which may be gzipped or zipped.
type Input struct {
	// Name is a path, or what to call the Stream.
	Name string
	// Stream, if not nil, is read in place of a path. If it has ReadAt and Size
	// methods, its blank nodes get the same labels whenever it is imported.
	Stream io.Reader

	// What the walk that made a bundle knew of the file.
	found bool
	err   error
}

// Paths returns the Inputs for files and folders.
func Paths(paths ...string) []Input {
	inputs := make([]Input, len(paths))
	for i, name := range paths {
		inputs[i].Name = name
	}
	return inputs
}

// ReadOptions say how to read Inputs.
type ReadOptions struct {
	// From names the format. Empty means that each file's content decides.
	From string
	// Encoding names the character encoding of files that do not say or say wrongly.
	Encoding string
	// Graph takes the triples of RDF files that are in no named graph.
	Graph triples.Term
	// Language and KeepNames, if set, override the configuration.
	Language  string
	KeepNames bool
	Observer
}

// event is one step in the reading of a file. Each file ends with done.
type event struct {
	file   string
	record *mappers.Record
	notice *mappers.Notice
	quads  []triples.Quad
	done   bool
	err    error // with done: nothing of the file may be kept
	skip   bool  // with err: the file only lay among the records
}

// weight is about how many triples the event holds.
func (e event) weight() int {
	if e.record != nil {
		return len(e.record.Public) + len(e.record.Private)
	}
	return 1 + len(e.quads)
}

// size is about how many bytes the event's triples take in a store in memory.
func (e event) size() int64 {
	var size int64
	add := func(t triples.Triple) {
		size += int64(bytesPerTriple + len(t.S.Value()) + len(t.P.Value()) + len(t.O.Value()))
	}
	for _, q := range e.quads {
		add(q.Triple())
	}
	if e.record != nil {
		for _, t := range slices.Concat(e.record.Public, e.record.Private) {
			add(t)
		}
	}
	return size
}

// parser reads Inputs on a goroutine of its own, ahead of whoever uses the events.
type parser struct {
	*settings
	options ReadOptions
	ctx     context.Context
	events  chan event
	crew    *crew
	held    atomic.Int64 // the size of all events so far, if inMemory
}

// parse starts reading. The channel closes at the end or when ctx is done.
func (s *settings) parse(ctx context.Context, inputs []Input, options ReadOptions) <-chan event {
	p := &parser{settings: s, options: options, ctx: ctx, events: make(chan event, 64), crew: newCrew()}
	go func() {
		defer close(p.events)
		defer p.crew.wait()
		walker := p.walker(inputs)
		for _, in := range inputs {
			var err error
			if in.Stream != nil {
				err = walker.Stream(unpack.File{Name: in.Name, Found: in.found, Err: in.err}, in.Stream)
			} else {
				err = walker.Path(in.Name)
			}
			if err != nil {
				return
			}
		}
	}()
	return p.events
}

func (p *parser) walker(inputs []Input) *unpack.Walker {
	most := p.config.Limits.UnpackedMB
	w := &unpack.Walker{
		Visit: p.file, Skip: p.folder, MaxUnpacked: most * megabyte,
		TooLarge: limit.Megabytes("the unpacked file", most, cmp.Or(p.unpackSetting, "unpacked_mb")),
	}
	if p.options.Progress == nil {
		return w
	}
	var done, total int64
	if !slices.ContainsFunc(inputs, func(in Input) bool { return in.Stream != nil }) {
		for _, in := range inputs {
			total += w.Size(in.Name)
		}
	}
	w.Progress = func(n int64) {
		done += n
		p.options.Progress(done, total)
	}
	return w
}

func (p *parser) send(e event) error {
	select {
	case p.events <- e:
		return nil
	case <-p.ctx.Done():
		return p.ctx.Err()
	}
}

// sendWithin sends triples, unless they are more than may be held in memory.
func (p *parser) sendWithin(send func(event) error, e event) error {
	if most := p.config.Limits.QueryMB; p.inMemory && p.held.Add(e.size()) > most*megabyte {
		return limit.Megabytes("the memory that the upload's triples need", most, "query_mb")
	}
	return send(e)
}

func (p *parser) file(f unpack.File) error {
	if f.Err != nil {
		p.crew.wait()
		return p.send(endOf(f, f.Err))
	}
	content, size, whole := preload(f.Content)
	in, err := p.open(f, content)
	if err != nil {
		p.crew.wait()
		return p.send(endOf(f, err))
	}
	// RDF is read in turn: its blank nodes may need the file to be opened again.
	if format, content, ok := in.RDF(); ok {
		p.crew.wait()
		return p.send(endOf(f, p.readRDF(f, format, content)))
	}
	read := func(send func(event) error) error { return send(endOf(f, p.readRecords(f.Name, in, send))) }
	if whole {
		return p.crew.start(p.ctx, size, read, p.send)
	}
	p.crew.wait()
	return read(p.send)
}

func endOf(f unpack.File, err error) event {
	return event{file: f.Name, done: true, err: WithSetting(err), skip: f.Found && isBystander(f.Name, err)}
}

// isBystander tells a README or a picture from a record file that we fail to recognise.
func isBystander(name string, err error) bool {
	if errors.Is(err, unpack.ErrHidden) || errors.Is(err, unpack.ErrOffice) {
		return true
	}
	name = strings.TrimSuffix(strings.ToLower(name), ".gz")
	_, isRDF := syntax.ByExtension(name)
	return errors.Is(err, mappers.ErrUnknownFormat) && !isRDF &&
		!slices.Contains([]string{".xml", ".csv", ".json", ".tfpackage", ".mrc"}, path.Ext(name))
}

func (p *parser) open(f unpack.File, content io.Reader) (*mappers.Input, error) {
	limits := p.syntaxOptions("")
	return mappers.Open(content, mappers.ReadOptions{
		Name: strings.TrimSuffix(filepath.Base(f.Name), ".gz"), Format: p.options.From, Encoding: p.options.Encoding,
		Base: p.base, Institution: p.config.Institution,
		Language: cmp.Or(p.options.Language, p.config.Language), KeepNames: p.options.KeepNames || p.config.KeepNames, Lookups: p.config.Lookups,
		MaxDepth: limits.MaxDepth, MaxText: limits.MaxLiteralBytes, MaxExpansion: limits.MaxExpansion, MaxJSONBytes: limits.MaxJSONBytes,
	})
}

func (p *parser) readRecords(file string, in *mappers.Input, send func(event) error) error {
	return in.Read(p.ctx, mappers.Handler{
		Record: func(r mappers.Record) error { return p.sendWithin(send, event{file: file, record: &r}) },
		// A failed send means that ctx is done, which the reader sees too.
		Notice: func(n mappers.Notice) { _ = send(event{file: file, notice: &n}) },
	})
}

const quadsPerEvent = 1024

// spareQuads holds the arrays of events that have been applied, for a large file to fill again.
var spareQuads = sync.Pool{New: func() any { return new([quadsPerEvent]triples.Quad) }}

func (e event) recycle() {
	if cap(e.quads) >= quadsPerEvent {
		spareQuads.Put((*[quadsPerEvent]triples.Quad)(e.quads[:quadsPerEvent]))
	}
}

func (p *parser) readRDF(f unpack.File, format syntax.Format, content io.Reader) error {
	options := p.syntaxOptions(p.documentBase(f.Name))
	options.Encoding = p.options.Encoding
	options.BlankScope = func() string { return blankScope(f) }
	options.Warn = func(e *syntax.Error) {
		_ = p.send(event{file: f.Name, notice: &mappers.Notice{Kind: mappers.Warning, Line: e.Line, Message: e.Message}})
	}
	explain := p.withinMemory(&options)
	var quads []triples.Quad
	for q, err := range syntax.NewReader(content, format, options).All() {
		if err != nil {
			return explain(err)
		}
		if q.G.IsZero() {
			q.G = p.options.Graph
		}
		if quads = append(quads, q); len(quads) == quadsPerEvent {
			if err := p.sendWithin(p.send, event{file: f.Name, quads: quads}); err != nil {
				return err
			}
			quads = spareQuads.Get().(*[quadsPerEvent]triples.Quad)[:0]
		}
	}
	return p.sendWithin(p.send, event{file: f.Name, quads: quads})
}

// documentBase is what a file's relative IRIs resolve against. A file: IRI
// would publish a local path, and change when the file moves.
func (p *parser) documentBase(name string) string {
	if graph := p.options.Graph; graph.IsIRI() && !triples.IsPrivateGraph(graph) {
		return graph.Value()
	}
	return p.base + "/file/" + url.PathEscape(filepath.Base(name))
}

// blankScope keeps two files' blank nodes apart. It follows from the content
// where that can be read twice, so that importing a file again adds nothing.
func blankScope(f unpack.File) string {
	if f.Reopen != nil {
		if r, err := f.Reopen(); err == nil {
			defer r.Close()
			hash := xxh3.New()
			if _, err := io.Copy(hash, r); err == nil {
				return "f" + hex.EncodeToString(hash.Sum(nil))
			}
		}
	}
	return "f" + strings.ToLower(rand.Text()[:16])
}

// note files what a reader had to say, other than a deletion.
func (r reporter) note(file string, n *mappers.Notice) {
	p := Problem{File: file, Line: n.Line, Message: optionSettings.Replace(n.Message)}
	switch n.Kind {
	case mappers.Unmapped:
		r.Unmapped[n.Message]++
	case mappers.Excluded:
		r.Excluded[n.Message]++
	case mappers.Failure:
		r.problem(Failure, p)
	case mappers.Warning:
		r.problem(Warning, p)
	case mappers.Deletion:
	}
}

// end files the outcome of a file's last event.
func (r reporter) end(e event) {
	switch {
	case e.err == nil:
		r.Files++
	case e.skip:
		r.problem(Skip, Problem{File: e.file, Message: e.err.Error()})
	default:
		r.problem(Failure, Problem{File: e.file, Message: e.err.Error()})
	}
}
