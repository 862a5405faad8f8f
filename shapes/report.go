package shapes

import (
	"iter"
	"strconv"

	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/vocab"
)

// Report yields the standard validation report for some results. Its own blank
// nodes are labelled report1, report2 and so on.
func Report(results []Result) iter.Seq[triples.Triple] {
	return func(yield func(triples.Triple) bool) {
		w := &reportWriter{yield: yield}
		report, conforms := w.blank(), literalTrue
		if len(results) > 0 {
			conforms = literalFalse
		}
		w.add(report, vocab.RDFType, sh("ValidationReport"))
		w.add(report, sh("conforms"), conforms)
		nodes := make([]triples.Term, len(results))
		for i := range results {
			nodes[i] = w.blank()
			w.add(report, sh("result"), nodes[i])
		}
		for i := 0; i < len(results) && !w.done; i++ {
			w.result(nodes[i], &results[i])
		}
	}
}

type reportWriter struct {
	yield  func(triples.Triple) bool
	done   bool
	blanks int
}

func (w *reportWriter) blank() triples.Term {
	w.blanks++
	return triples.Blank("report" + strconv.Itoa(w.blanks))
}

func (w *reportWriter) add(s, p, o triples.Term) {
	w.done = w.done || !o.IsZero() && !w.yield(triples.Triple{S: s, P: p, O: o})
}

func (w *reportWriter) result(node triples.Term, r *Result) {
	w.add(node, vocab.RDFType, sh("ValidationResult"))
	w.add(node, sh("focusNode"), r.Focus)
	w.add(node, sh("value"), r.Value)
	w.add(node, sh("resultSeverity"), r.Severity)
	w.add(node, sh("sourceShape"), r.Shape)
	w.add(node, sh("sourceConstraintComponent"), r.Component)
	w.add(node, sh("sourceConstraint"), r.Constraint)
	for _, message := range r.Messages {
		w.add(node, sh("resultMessage"), message)
	}
	if r.path == nil {
		w.add(node, sh("resultPath"), r.Path)
	} else {
		w.path(node, sh("resultPath"), r.path)
	}
}

// path writes a copy of a path as the value of a property.
func (w *reportWriter) path(s, property triples.Term, p *path) {
	switch p.kind {
	case predicatePath:
		w.add(s, property, p.node)
	case sequencePath:
		w.list(s, property, p.parts)
	default:
		node := w.blank()
		w.add(s, property, node)
		if p.kind == alternativePath {
			w.list(node, sh(string(p.kind)), p.parts)
		} else {
			w.path(node, sh(string(p.kind)), p.parts[0])
		}
	}
}

func (w *reportWriter) list(s, property triples.Term, members []*path) {
	for _, member := range members {
		cell := w.blank()
		w.add(s, property, cell)
		w.path(cell, vocab.RDFFirst, member)
		s, property = cell, vocab.RDFRest
	}
	w.add(s, property, vocab.RDFNil)
}
