package registry

import (
	"context"
	"errors"

	"github.com/lodestone-rdf/lodestone/triples"
)

// Assess checks one record against its source's profile and for readiness.
func (s *Snapshot) Assess(context.Context, triples.Term) (*Assessment, error) {
	return nil, errors.ErrUnsupported
}
