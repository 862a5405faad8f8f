package sparql

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/algebra"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/function"
	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/remote"
	"github.com/lodestone-rdf/lodestone/triples/sparql/results"
)

const acceptResults = "application/sparql-results+json, application/sparql-results+xml;q=0.9"

// service returns the solutions of a SERVICE at one endpoint, with an id for each of vars.
func (e *evaluation) service(service *algebra.Service, endpoint triples.Term, vars []algebra.Var) ([][]ids.ID, error) {
	rows, err := e.ask(service, endpoint, vars)
	switch {
	case e.Err() != nil:
		return nil, e.Err() // SILENT excuses the endpoint, not our own limits
	case err == nil:
		return rows, nil
	case service.Silent:
		return [][]ids.ID{make([]ids.ID, len(vars))}, nil
	case endpoint.IsZero():
		return nil, fmt.Errorf("SERVICE %s: %w", service.Endpoint, err)
	default:
		return nil, fmt.Errorf("SERVICE %s: %w", endpoint, err)
	}
}

func (e *evaluation) ask(service *algebra.Service, endpoint triples.Term, vars []algebra.Var) ([][]ids.ID, error) {
	if !endpoint.IsIRI() {
		return nil, fmt.Errorf("%w: the endpoint is not bound to an IRI", ErrInvalid)
	}
	response, err := e.options.client().Query(e.Context(), endpoint.Value(), service.Prologue+"SELECT * "+service.Text, acceptResults)
	if err != nil {
		return nil, err
	}
	defer response.Close()
	rows, err := e.readSolutions(response, vars)
	if err != nil {
		return nil, remote.Failure(err)
	}
	return rows, nil
}

func (e *evaluation) readSolutions(response *remote.Response, vars []algebra.Var) (rows [][]ids.ID, err error) {
	format, ok := results.ByMediaType(response.MediaType)
	if !ok {
		return nil, fmt.Errorf("the answer is %q, not SPARQL results", response.MediaType)
	}
	reader, err := format.NewReader(response)
	if err != nil {
		return nil, err
	}
	if _, isBoolean := reader.Boolean(); isBoolean {
		return nil, errors.New("the answer is a boolean, not solutions")
	}
	columns := make([]int, len(vars))
	for i, name := range vars {
		columns[i] = slices.Index(reader.Vars(), string(name))
	}
	var blanks function.Env // the labels of one answer mean nothing outside it
	for e.Err() == nil {
		terms, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		row := make([]ids.ID, len(vars))
		for i, column := range columns {
			if column >= 0 {
				row[i] = e.Intern(freshen(terms[column], &blanks, 0))
			}
		}
		rows = append(rows, row)
		e.Charge(rowBytes(len(row)))
	}
	return rows, nil
}

// rowBytes is the memory of a slice of ids in a growing list.
func rowBytes(width int) int { return 48 + 8*width }
