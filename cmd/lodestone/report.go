package main

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

// shownFields is how many unmapped fields are listed without --verbose.
const shownFields = 15

func plural[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

func (a *app) printImport(w io.Writer, r *registry.Report) { a.printRead(w, r, "file") }

func (a *app) printRead(w io.Writer, r *registry.Report, unit string) {
	fmt.Fprintf(w, "Read %s. Records: %d added, %d changed, %d unchanged, %d deleted, %d failed.\n",
		plural(r.Files, unit), r.Added, r.Changed, r.Unchanged, r.Deleted, r.Failed)
	if r.Triples > 0 {
		fmt.Fprintf(w, "RDF: %s read, %d new.\n", plural(r.Triples, "statement"), r.NewTriples)
	}
	if r.Private > 0 {
		fmt.Fprintf(w, "Private, as the source marks them: %s.\n", plural(r.Private, "record"))
	}
	a.printLeftOut(w, r)
}

func (a *app) printWritten(w io.Writer, r *registry.Report, dir string) {
	if dir != "" {
		fmt.Fprintf(w, "Wrote %s to %s; %d failed.\n", plural(r.Written, "record"), dir, r.Failed)
	} else if r.Failed > 0 {
		fmt.Fprintf(w, "Wrote %s; %d failed.\n", plural(r.Written, "record"), r.Failed)
	}
	if r.Private > 0 && !a.private {
		fmt.Fprintf(w, "Left out as private: %s; --private includes them.\n", plural(r.Private, "record"))
	}
	a.printLeftOut(w, r)
}

func (a *app) printLeftOut(w io.Writer, r *registry.Report) {
	if r.SkippedCount > 0 {
		fmt.Fprintf(w, "Skipped, as not records: %s.\n", plural(r.SkippedCount, "file"))
	}
	a.printFields(w, "Left unmapped:", r.Unmapped, shownFields)
	a.printFields(w, "Excluded by the mapping:", r.Excluded, len(r.Excluded))
}

func (a *app) printFields(w io.Writer, heading string, counts map[string]int, most int) {
	if len(counts) == 0 {
		return
	}
	fields := slices.SortedFunc(maps.Keys(counts), func(x, y string) int {
		return cmp.Or(cmp.Compare(counts[y], counts[x]), cmp.Compare(x, y))
	})
	fmt.Fprintln(w, heading)
	for i, field := range fields {
		if i == most && !a.verbose {
			fmt.Fprintf(w, "  ... and %s; --verbose shows all\n", plural(len(fields)-i, "more field"))
			break
		}
		fmt.Fprintf(w, "%7d  %s\n", counts[field], printable(field))
	}
}
