package web

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples"
)

// neighbour is a resource that a record links to, or that links to it.
type neighbour struct {
	value
	Relation string
	Inward   bool
	Short    string
	Y        int
	Curve    string
}

// diagram fans a record's neighbours out to its right, so that it reads as well on a phone.
type diagram struct {
	Height, Middle int
	Neighbours     []neighbour
}

// newDiagram picks a few of each relation. It returns nil if none has a page.
func newDiagram(centre triples.Term, candidates []neighbour) *diagram {
	const most, mostAlike, row = 9, 3, 40
	d := new(diagram)
	seen, alike := map[triples.Term]bool{centre: true, none: true}, map[string]int{}
	for _, n := range candidates {
		hasPage := n.Href != "" && !n.Outside && !strings.HasPrefix(n.Href, "mailto:")
		if hasPage && !seen[n.term] && alike[n.Relation] < mostAlike && len(d.Neighbours) < most {
			seen[n.term] = true
			alike[n.Relation]++
			d.Neighbours = append(d.Neighbours, n)
		}
	}
	if len(d.Neighbours) == 0 {
		return nil
	}
	d.Height = row * len(d.Neighbours)
	d.Middle = d.Height / 2
	for i := range d.Neighbours {
		n := &d.Neighbours[i]
		n.Y, n.Short, n.Relation = i*row+row/2, excerpt(n.Text, 29), clip(n.Relation, 34)
		n.Curve = fmt.Sprintf("M14 %[1]d C46 %[1]d 34 %[2]d 66 %[2]d", d.Middle, n.Y)
	}
	return d
}

// chart is a bar for each decade. Its horizontal measures are percentages, so
// that it fills any width and its labels keep their size.
type chart struct {
	Bars []bar
	// Summary says in words what the chart shows, and Peak is its highest count.
	Summary string
	Peak    int
	// Earlier leads to what lies before the first bar.
	Earlier *link
}

type bar struct {
	Name, Href       string
	X, Width, Middle string
	Y, Height        string
	// Tick is the label below the bar, if any. A Minor one shows only on a wide chart.
	Tick  string
	Minor bool
}

// newChart returns nil if there is too little to draw. Search gives the address
// of the records between two years, either of which may be "".
func newChart(decades []registry.DecadeCount, search func(from, until string) string) *chart {
	const mostBars = 36
	decades = slices.DeleteFunc(slices.Clone(decades), func(d registry.DecadeCount) bool { return d.Start > time.Now().Year() || d.Start < 0 })
	if len(decades) < 2 {
		return nil
	}
	year := func(n int) string { return fmt.Sprintf("%04d", n) }
	c, last := new(chart), decades[len(decades)-1].Start
	shown := slices.DeleteFunc(slices.Clone(decades), func(d registry.DecadeCount) bool { return d.Start <= last-10*mostBars })
	first := shown[0].Start
	if len(shown) < len(decades) {
		c.Earlier = &link{Text: "Before " + strconv.Itoa(first), Href: search("", year(first-1))}
	}
	peak := slices.MaxFunc(shown, func(a, b registry.DecadeCount) int { return cmp.Compare(a.Count, b.Count) })
	c.Peak = peak.Count
	c.Summary = fmt.Sprintf("Records by decade, from the %ds to the %ds. The %ds have the most: %s.", first, last, peak.Start, number(peak.Count))
	bars := (last-first)/10 + 1
	step := 10
	if bars > 14 {
		step = 50
	} else if bars > 6 {
		step = 20
	}
	for start := first; start <= last; start += 10 {
		b := newBar((start-first)/10, bars)
		if i := slices.IndexFunc(shown, func(d registry.DecadeCount) bool { return d.Start == start }); i >= 0 {
			b.Name, b.Href = fmt.Sprintf("%ds: %s", start, count(shown[i].Count, "record")), search(year(start), year(start+9))
			height := max(plotHeight*float64(shown[i].Count)/float64(max(peak.Count, 1)), 1.5)
			b.Y, b.Height = percent(plotHeight-height), percent(height)
		}
		if start%step == 0 {
			b.Tick, b.Minor = strconv.Itoa(start), bars > 4 && start%(2*step) != 0
		}
		c.Bars = append(c.Bars, b)
	}
	return c
}

// plotHeight is the percentage of a chart's height that the bars may fill.
const plotHeight = 100

func newBar(index, bars int) bar {
	slot := 100 / float64(bars)
	return bar{X: percent(slot * (float64(index) + 0.08)), Width: percent(slot * 0.84), Middle: percent(slot * (float64(index) + 0.5))}
}

func percent(n float64) string { return strconv.FormatFloat(n, 'f', 2, 64) + "%" }
