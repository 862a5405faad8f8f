package web

import (
	"context"
	"errors"
	"log/slog"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples"
)

// quality is what the profiles say of a record.
type quality struct{ *registry.Assessment }

// Steps says, for each quality level, whether the record reaches it.
func (q quality) Steps() []bool {
	return []bool{q.Readiness.Level >= 1, q.Readiness.Level >= 2, q.Readiness.Level >= 3}
}

// assess returns nil if there is nothing to say: a page is worth having without it.
func assess(ctx context.Context, snapshot *registry.Snapshot, iri triples.Term) *quality {
	assessment, err := snapshot.Assess(ctx, iri)
	if err != nil && ctx.Err() == nil && !errors.Is(err, registry.ErrNotFound) {
		slog.WarnContext(ctx, "record not assessed", "error", err)
	}
	if err != nil || assessment == nil || assessment.Readiness == nil && len(assessment.Findings) == 0 {
		return nil
	}
	return &quality{assessment}
}
