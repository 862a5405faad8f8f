package function

import (
	"math/rand/v2"
	"strings"
	"testing"
)

func TestNeedlesAgreeWithTheRegularExpression(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	some := func(parts []string, most int) string {
		var b strings.Builder
		for range random.IntN(most + 1) {
			b.WriteString(parts[random.IntN(len(parts))])
		}
		return b.String()
	}
	letters := []string{"a", "A", "k", "K", "\u212a", "s", "\u017f", "é", "É", "1", "ak", "sa"}
	pieces := append([]string{"|", "|", "(ak|Sa)", "(a|)", "[aA]", "[kK]s", "+", "?", "*", "{2}", "^", "$", "."}, letters...)
	decided := 0
	for range 3000 {
		key := patternKey{some(pieces, 6), some([]string{"i"}, 1)}
		p := new(Env).compile(key)
		for i := 0; p.re != nil && i < 30; i++ {
			text := some(letters, 4)
			if got, known := p.needles.decide(text); known {
				if decided++; got != p.re.MatchString(text) {
					t.Fatalf("REGEX(%q, %q, %q) = %v by its needles %+v", text, key.text, key.flags, got, p.needles)
				}
			}
		}
	}
	if decided < 10_000 {
		t.Errorf("the needles decided only %d cases", decided)
	}
}
