package web

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples"
)

// recordsListed bounds the import page's list of records.
const recordsListed = 50

type importPage struct {
	frame
	Formats   []registry.Format
	PreviewMB int64
	Problem   string

	// Name, From and Carried describe the file that was sent.
	Name, From, Carried string
	Stored              bool
	Report              *importReport
	Preview             *preview
}

type importReport struct {
	*registry.Report
	Total              int
	Listed             []listedRecord
	Unlisted           int
	Unmapped, Excluded []fieldCount
}

type listedRecord struct {
	registry.Outcome
	Href    string
	Current bool
}

type fieldCount struct {
	Field string
	Count int
}

func (s *Site) newImportPage() *importPage {
	return &importPage{
		frame:     frame{Title: "Import", Section: "import"},
		Formats:   slices.DeleteFunc(registry.Formats(), func(f registry.Format) bool { return !f.Reads() }),
		PreviewMB: s.registry.Config().Limits.ValidateMB,
	}
}

func (s *Site) importForm(c *gin.Context) { s.render(c, http.StatusOK, "import", s.newImportPage()) }

func (s *Site) importFile(c *gin.Context) {
	page, status := s.newImportPage(), http.StatusOK
	if !httpx.LimitBody(c, s.registry.Config().Limits) {
		return
	}
	u, err := s.receive(c)
	defer u.close()
	page.Name, page.From = u.name, u.from
	allowed := u.trusted || isStaff(c)
	switch {
	case err != nil:
	case u.store && allowed:
		if !u.trusted && !httpx.MayWrite(c) { // a browser's remembered token must not serve another site's form
			return
		}
		err = s.store(c.Request.Context(), page, u)
	default:
		err = s.preview(c.Request.Context(), page, u)
	}
	switch {
	case u.store && !allowed:
		status, page.Problem = http.StatusForbidden, "The token is wrong, so nothing was stored."
		if s.token == "" {
			page.Problem = "This server is read-only, so nothing was stored."
		}
	case errors.Is(err, context.DeadlineExceeded):
		status = http.StatusServiceUnavailable
		page.Problem = fmt.Sprintf("The preview ran over the limit of %g s (the setting is limits.query_seconds).", s.registry.Config().Limits.QuerySeconds)
	case err != nil && httpx.Status(err) == http.StatusInternalServerError:
		s.Fail(c, err)
		return
	case err != nil:
		status, page.Problem = httpx.Status(err), sentence(reason(err))
	case page.Report.IsEmpty():
		status = http.StatusUnprocessableEntity
	}
	httpx.NoteLimit(c, page.Problem)
	s.render(c, status, "import", page)
}

func (s *Site) store(ctx context.Context, page *importPage, u *upload) error {
	report, err := s.registry.Import(ctx, u.inputs(), registry.ImportOptions{ReadOptions: registry.ReadOptions{From: u.from}})
	if err != nil {
		return err
	}
	page.Stored, page.Report = true, newImportReport(report)
	for i, r := range page.Report.Listed {
		page.Report.Listed[i].Href = s.links.page(triples.IRI(r.IRI))
	}
	return nil
}

func newImportReport(report *registry.Report) *importReport {
	r := &importReport{
		Report: report, Total: report.Added + report.Changed + report.Unchanged,
		Unmapped: fieldCounts(report.Unmapped), Excluded: fieldCounts(report.Excluded),
	}
	for _, outcome := range report.Records[:min(len(report.Records), recordsListed)] {
		outcome.Title = excerpt(cmp.Or(outcome.Title, "Untitled"), 120)
		r.Listed = append(r.Listed, listedRecord{Outcome: outcome})
	}
	r.Unlisted = len(report.Records) - len(r.Listed)
	return r
}

// IsEmpty reports whether nothing could be read.
func (r *importReport) IsEmpty() bool { return r.Total+r.Deleted == 0 && r.Triples == 0 }

func fieldCounts(counts map[string]int) []fieldCount {
	var list []fieldCount
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		list = append(list, fieldCount{name, counts[name]})
	}
	return list
}
