package index

import (
	"iter"
	"sync"

	"github.com/lodestone-rdf/lodestone/triples/internal/huge"
)

// Set is one set of quads in every order.
type Set [Orders]Tree

// Spill says when and where Propagate sorts on disk.
type Spill struct {
	Edits int    // the most edits sorted in memory
	Dir   string // for temporary files; empty for the system's
}

// Propagate applies edits of GSPO, in that order, to the other trees of a set.
func (w *Writer) Propagate(set Set, edits iter.Seq[Edit], spill Spill) Set {
	file := runFile{dir: spill.Dir}
	defer file.close()
	if buffer := w.sortRuns(edits, &file, max(spill.Edits/2, 1)); buffer != nil {
		return w.propagateInMemory(set, buffer)
	}
	if w.Stopped() {
		return set
	}
	var merges sync.WaitGroup
	for order := range GSPO {
		merges.Go(func() {
			editor := w.Edit(set[order])
			w.Fail(file.merge(order, editor))
			set[order] = editor.Tree()
		})
	}
	merges.Wait()
	return set
}

// sortRuns returns the edits if they are fewer than a limit. Otherwise it writes
// them as runs of that length, sorting two at a time.
func (w *Writer) sortRuns(edits iter.Seq[Edit], file *runFile, limit int) *Buffer {
	var (
		buffer = new(Buffer)
		free   chan *Buffer // nil until the first run
		sorts  sync.WaitGroup
	)
	defer sorts.Wait()
	for e := range edits {
		if buffer.Add(e); len(buffer.Edits) < limit {
			continue
		}
		if free == nil {
			free = make(chan *Buffer, 2)
			free <- &Buffer{Edits: huge.Make[Edit](limit)[:0]}
		}
		full := buffer
		sorts.Go(func() {
			w.Fail(file.spill(full))
			free <- full
		})
		if buffer = <-free; w.Stopped() {
			return nil
		}
	}
	if free == nil {
		return buffer
	}
	w.Fail(file.spill(buffer))
	return nil
}

func (w *Writer) propagateInMemory(set Set, buffer *Buffer) Set {
	if len(buffer.Edits) == 0 {
		return set
	}
	pending := make([]Edit, 0, min(len(buffer.Edits), w.MaxOverlay+1))
	buffer.reorder(func(order Order) {
		editor := Editor{writer: w, tree: set[order], pending: pending}
		for i := range buffer.Edits {
			editor.Add(buffer.Edits[i].in(order))
		}
		set[order] = editor.Tree()
	})
	return set
}
