package main

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"time"
	"unicode"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

const (
	// shownWarnings is how many warnings are printed without --verbose. Failures always are.
	shownWarnings = 20
	// barDelay keeps the bar from flashing by on a short job.
	barDelay = 300 * time.Millisecond
)

// console shows progress and problems on standard error.
type console struct {
	doing          string
	bytes, verbose bool
	started        time.Time

	mu       sync.Mutex
	terminal bool
	bar      *progressbar.ProgressBar
	warnings int
}

func (a *app) newConsole(doing string, bytes bool) *console {
	return &console{doing: doing, bytes: bytes, verbose: a.verbose, started: time.Now(), terminal: term.IsTerminal(int(os.Stderr.Fd()))}
}

func (c *console) hideProgress() { c.terminal = false }

func (c *console) observer() registry.Observer {
	observer := registry.Observer{Problem: c.problem}
	if c.terminal {
		observer.Progress = c.progress
	}
	return observer
}

func (c *console) progress(done, total int64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.terminal || time.Since(c.started) < barDelay {
		return
	}
	if c.bar != nil && done == total && total > 0 {
		// Storing and indexing a large file take longer than reading it, and a full bar looks stuck.
		c.clearBar()
		fmt.Fprintf(os.Stderr, "%s: all is read; finishing...", c.doing)
		return
	}
	if c.bar == nil {
		if total == 0 {
			total = -1 // a spinner
		}
		c.bar = progressbar.NewOptions64(total,
			progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetDescription(c.doing),
			progressbar.OptionShowBytes(c.bytes), progressbar.OptionShowCount(),
			progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionSetSpinnerChangeInterval(0))
	}
	_ = c.bar.Set64(done) // a bar that cannot be drawn is no reason to stop
}

func (c *console) clearBar() {
	if c.bar != nil {
		fmt.Fprint(os.Stderr, "\r\x1b[K")
	}
}

func (c *console) problem(severity registry.Severity, p registry.Problem) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if severity != registry.Failure {
		if c.warnings++; c.warnings > shownWarnings && !c.verbose {
			return
		}
	}
	c.clearBar()
	fmt.Fprintf(os.Stderr, "%s: %s\n", severity, printable(p.String()))
}

func (c *console) finish() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.clearBar()
	c.terminal = false
	if more := c.warnings - shownWarnings; more > 0 && !c.verbose {
		fmt.Fprintf(os.Stderr, "... and %d more; --verbose shows all\n", more)
	}
}

// printable keeps text from a file from steering the terminal.
func printable(text string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) && c != '\n' && c != '\t' {
			return unicode.ReplacementChar
		}
		return c
	}, text)
}
