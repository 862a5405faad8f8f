package record

import (
	"context"
	"fmt"
)

// Reading is one pass over one file.
type Reading struct {
	Options
	// Header is that of the OAI-PMH record being read, if any.
	Header Header

	ctx     context.Context
	handler Handler
}

// NewReading starts a pass that reports to a handler.
func NewReading(ctx context.Context, options Options, handler Handler) *Reading {
	return &Reading{Options: options, ctx: ctx, handler: handler}
}

// Emit hands a finished record on. The reader must return its error.
func (r *Reading) Emit(b *Builder) error {
	if err := r.ctx.Err(); err != nil {
		return err
	}
	rec := b.finish()
	rec.Format, rec.Header = r.Format, r.Header
	return r.handler.Record(rec)
}

// Notify hands a notice on.
func (r *Reading) Notify(n Notice) {
	if r.handler.Notice != nil {
		r.handler.Notice(n)
	}
}

// Warn reports something assumed, repaired or missing.
func (r *Reading) Warn(line int, message string) {
	r.Notify(Notice{Kind: Warning, Line: line, Message: message})
}

// Unmapped reports fields, by name or path and never by value, that no triple holds.
func (r *Reading) Unmapped(fields ...string) {
	for _, field := range fields {
		r.Notify(Notice{Kind: Unmapped, Message: field})
	}
}

// Excluded reports fields that the mapping leaves out on purpose.
func (r *Reading) Excluded(fields ...string) {
	for _, field := range fields {
		r.Notify(Notice{Kind: Excluded, Message: field})
	}
}

// Refuse reports one record that cannot be read, by its identifier if it has one.
func (r *Reading) Refuse(line int, identifier string, cause error) {
	message := cause.Error()
	if identifier != "" {
		message = fmt.Sprintf("record %q: %s", identifier, message)
	}
	r.Notify(Notice{Kind: Failure, Line: line, Message: message})
}
