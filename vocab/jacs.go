package vocab

import (
	_ "embed" // for the code list
	"strings"
)

//go:embed jacs.tsv
var jacs string

// JACS returns a new map from the names of HESA's subject areas to the letters
// of their JACS subject groups, as of 2008. An area that spans several groups
// has their letters with spaces between.
func JACS() map[string]string {
	codes := map[string]string{}
	for line := range strings.Lines(jacs) {
		name, letters, _ := strings.Cut(strings.TrimSpace(line), "\t")
		codes[name] = letters
	}
	return codes
}
