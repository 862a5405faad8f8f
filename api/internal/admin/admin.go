// Package admin lets the lodestone command work through a running server.
//
// The routes under /admin need the token. Those under /read are open to all, for
// public data and within the time limit of a query. Each answers with a stream
// of events whose last says how it ended; docs/http.md has the protocol. No
// request makes the server open or write a path of the client's choosing.
package admin

import (
	"context"
	"encoding/json"
	"io"
	"net/http"
	"strconv"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// Register adds the routes.
func Register(router gin.IRoutes, reg *registry.Registry) {
	for path, serve := range map[string]func(*call){
		"/read/query": query, "/read/export": export,
		"/admin/import": importFiles, "/admin/harvest": harvest,
		"/admin/update": update, "/admin/delete": deleteRecord, "/admin/validate": validate,
		"/admin/backup": backup, "/admin/restore": restore, "/admin/check": check, "/admin/compact": compact, "/admin/rebase": rebase,
	} {
		open := path == "/read/query" || path == "/read/export"
		router.POST(path, func(request *gin.Context) {
			c := &call{request: request, registry: reg, trusted: httpx.Visibility(request) == store.WithPrivate}
			if c.admit(open) {
				serve(c)
			}
		})
	}
}

// call is one request.
type call struct {
	request  *gin.Context
	registry *registry.Registry
	trusted  bool
}

func (c *call) option(name string) string { return c.request.Query(name) }
func (c *call) flag(name string) bool     { return c.option(name) == "true" }

// admit refuses a request that lacks the token, or expects another store than this.
func (c *call) admit(open bool) bool {
	if (!open || c.flag("private")) && !httpx.MayWrite(c.request) {
		return false
	}
	if err := c.registry.CheckBase(c.option("base")); err != nil {
		httpx.Fail(c.request, err)
		return false
	}
	ours := "union"
	if c.registry.OwnDefaultGraph() {
		ours = "own"
	}
	if asked := c.option("default-graph"); asked != "" && asked != ours {
		httpx.Refuse(c.request, http.StatusBadRequest, "the server runs with --default-graph="+ours)
		return false
	}
	return true
}

// openBodyBytes bounds what a client without the token can make the server hold.
const openBodyBytes = 1 << 20

// body reads a request's body into memory, or refuses the request.
func (c *call) body() ([]byte, bool) {
	if !httpx.LimitBody(c.request, c.registry.Config().Limits) {
		return nil, false
	}
	in := io.Reader(c.request.Request.Body)
	if !c.trusted {
		in = io.LimitReader(in, openBodyBytes+1)
	}
	body, err := io.ReadAll(in)
	if err != nil {
		httpx.FailBody(c.request, err)
	} else if !c.trusted && len(body) > openBodyBytes {
		httpx.Refuse(c.request, http.StatusRequestEntityTooLarge, "a request of over 1 MB needs the token")
	}
	return body, !c.request.IsAborted()
}

// spool reads a request's body into a file, or refuses the request.
func (c *call) spool() (*httpx.Spool, bool) {
	if !httpx.LimitBody(c.request, c.registry.Config().Limits) {
		return nil, false
	}
	spool, err := httpx.NewSpool(c.request.Request.Body)
	if err != nil {
		httpx.FailBody(c.request, err)
	}
	return spool, err == nil
}

func (c *call) decode(into any) bool {
	body, ok := c.body()
	if ok && len(body) > 0 {
		if err := json.Unmarshal(body, into); err != nil {
			httpx.Refuse(c.request, http.StatusBadRequest, "the request's body: "+err.Error())
			return false
		}
	}
	return ok
}

// none is the result of a command that has only output.
type none struct{}

func query(c *call) {
	text, ok := c.body()
	if !ok {
		return
	}
	width, _ := strconv.ParseUint(c.option("width"), 10, 12) // 0 if absent, and bounded
	question := registry.Question{Text: string(text), Private: c.flag("private"), Explain: c.flag("explain")}
	question.Format, question.Width = c.option("format"), int(width)
	answer(c, func(ctx context.Context, out *events) (none, error) {
		return none{}, c.registry.Answer(ctx, out, question)
	})
}

func update(c *call) {
	text, ok := c.body()
	if !ok {
		return
	}
	answer(c, func(ctx context.Context, _ *events) (map[string]int, error) {
		commit, err := c.registry.Update(ctx, string(text), registry.UpdateOptions{Private: c.flag("private")})
		return map[string]int{"added": commit.Added, "removed": commit.Removed}, err
	})
}

func export(c *call) {
	var iris []string
	if !c.decode(&iris) {
		return
	}
	options := registry.ExportOptions{Private: c.flag("private")}
	options.To, options.PREMIS = c.option("to"), c.option("premis")
	for _, iri := range iris {
		options.IRIs = append(options.IRIs, triples.IRI(iri))
	}
	answer(c, func(ctx context.Context, out *events) (*registry.Report, error) {
		output := registry.Output{Writer: out}
		if options.Observer = out.observer(c.flag("progress")); c.flag("split") {
			output = registry.Output{Save: out.file}
		}
		return c.registry.Export(ctx, output, options)
	})
}

func importFiles(c *call) {
	spool, ok := c.spool()
	if !ok {
		return
	}
	defer spool.Close()
	inputs, err := registry.ReadBundle(spool.SectionReader)
	if err != nil {
		httpx.Fail(c.request, err)
		return
	}
	options := registry.ImportOptions{Replace: c.flag("replace"), Strict: c.flag("strict"), Index: true}
	options.From, options.Encoding = c.option("from"), c.option("encoding")
	options.Language, options.KeepNames = c.option("language"), c.flag("keep-names")
	if graph := c.option("graph"); graph != "" {
		options.Graph = triples.IRI(graph)
	}
	answer(c, func(ctx context.Context, out *events) (*registry.Report, error) {
		options.Observer = out.observer(c.flag("progress"))
		if progress := options.Progress; progress != nil {
			options.Progress = func(done, _ int64) { progress(done, spool.Size()) }
		}
		return c.registry.Import(ctx, inputs, options)
	})
}

func harvest(c *call) {
	address, ok := c.body()
	if !ok {
		return
	}
	options := registry.HarvestOptions{Prefix: c.option("prefix"), Set: c.option("set"), Full: c.flag("full")}
	answer(c, func(ctx context.Context, out *events) (*registry.Report, error) {
		options.Observer = out.observer(c.flag("progress"))
		return c.registry.Harvest(ctx, string(address), options)
	})
}

func deleteRecord(c *call) {
	answer(c, func(ctx context.Context, _ *events) (int, error) {
		return c.registry.Delete(ctx, triples.IRI(c.option("iri")))
	})
}

func backup(c *call) {
	answer(c, func(ctx context.Context, out *events) (registry.Contents, error) { return c.registry.Backup(ctx, out) })
}

func restore(c *call) {
	spool, ok := c.spool()
	if !ok {
		return
	}
	defer spool.Close()
	answer(c, func(ctx context.Context, _ *events) (registry.Contents, error) { return c.registry.Restore(ctx, spool) })
}

func check(c *call) {
	answer(c, func(ctx context.Context, _ *events) (registry.Health, error) { return c.registry.Check(ctx) })
}

func compact(c *call) {
	answer(c, func(ctx context.Context, _ *events) (none, error) { return none{}, c.registry.Compact(ctx) })
}

func rebase(c *call) {
	answer(c, func(ctx context.Context, _ *events) (registry.Move, error) {
		return c.registry.Rebase(ctx, c.option("to"))
	})
}
