package search

import (
	"slices"
	"strings"
)

const (
	maxFragments  = 3
	fragmentWords = 36
	leadingWords  = 8 // before a fragment's first match
)

// highlight returns an entry's title and the texts that show why it was found.
func highlight(e *entry, asked []zoned) (title []Run, fragments []Fragment) {
	words, marked := mark(text{inTitle, e.title}, asked)
	title = runsOf(e.title, words, marked, 0, len(words))
	for _, t := range e.texts {
		if t.value == e.title || len(fragments) == maxFragments || len(asked) == 0 {
			continue
		}
		words, marked := mark(t, asked)
		if at := slices.Index(marked, true); at >= 0 {
			from := max(0, min(at-leadingWords, len(words)-fragmentWords))
			fragments = append(fragments, fragmentOf(t, words, marked, from))
		}
	}
	if i := slices.IndexFunc(e.texts, func(t text) bool { return t.zones&inDescription != 0 }); i >= 0 && len(fragments) == 0 {
		words, marked := mark(e.texts[i], nil)
		fragments = append(fragments, fragmentOf(e.texts[i], words, marked, 0))
	}
	return title, fragments
}

func fragmentOf(t text, words []word, marked []bool, from int) Fragment {
	f := Fragment{Field: "other", Runs: runsOf(t.value, words, marked, from, min(len(words), from+fragmentWords))}
	switch {
	case t.zones&(inTitle|inName) != 0:
		f.Field = "title"
	case t.zones&inDescription != 0:
		f.Field = "description"
	case t.zones&inSubject != 0:
		f.Field = "subject"
	}
	return f
}

// mark returns a text's words, and which of them are part of a wanted phrase.
func mark(t text, asked []zoned) (words []word, marked []bool) {
	words = wordsOf(t.value)
	marked = make([]bool, len(words))
	for _, a := range asked {
		if a.zones&t.zones == 0 {
			continue
		}
		for _, c := range a.wanted() {
			for at := range words {
				if c.starts(words[at:]) {
					for i := range c.terms {
						marked[at+i] = true
					}
				}
			}
		}
	}
	return words, marked
}

// starts reports whether some words begin with the phrase.
func (c *clause) starts(words []word) bool {
	if len(words) < len(c.terms) {
		return false
	}
	for i, term := range c.terms {
		w := words[i]
		isPrefix := c.prefix && i == len(c.terms)-1 && (strings.HasPrefix(w.term, term) || strings.HasPrefix(w.whole, term))
		if w.term != term && w.whole != term && !isPrefix {
			return false
		}
	}
	return true
}

// runsOf returns the text around the words from..to, with an ellipsis where it is cut.
func runsOf(value string, words []word, marked []bool, from, to int) (runs []Run) {
	add := func(piece string, isMatch bool) {
		if last := len(runs) - 1; last >= 0 && runs[last].Match == isMatch {
			runs[last].Text += piece
		} else if piece != "" {
			runs = append(runs, Run{piece, isMatch})
		}
	}
	at := 0
	if from > 0 {
		add("…", false)
		at = words[from].start
	}
	for i := from; i < to; i++ {
		start := max(at, words[i].start) // one character can hold several words, as ½ does
		add(value[at:start], marked[i] && i > from && marked[i-1])
		add(value[start:words[i].end], marked[i])
		at = words[i].end
	}
	if to < len(words) {
		add("…", false)
	} else {
		add(value[at:], false)
	}
	return runs
}
