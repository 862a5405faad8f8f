package function

import (
	"errors"
	"fmt"
	"regexp"
	"regexp/syntax"
	"strings"

	"github.com/lodestone-rdf/lodestone/triples/sparql/internal/value"
)

// maxPatterns bounds the compiled patterns that a request keeps.
const maxPatterns = 128

type patternKey struct{ text, flags string }

// pattern is a compiled regular expression. re is nil if it is not valid.
type pattern struct {
	patternKey
	re      *regexp.Regexp
	needles needles
}

// pattern compiles args: a regular expression and perhaps its flags.
func (env *Env) pattern(text value.Value, flags []value.Value) *pattern {
	if text.Kind() != value.KindString || !allStrings(flags) {
		return nil
	}
	key := patternKey{text: text.Text()}
	if len(flags) > 0 {
		key.flags = flags[0].Text()
	}
	p := env.lastPattern
	if p == nil || p.patternKey != key {
		if p = env.patterns[key]; p == nil {
			p = env.compile(key)
		}
		env.lastPattern = p
	}
	if p.re == nil {
		return nil
	}
	return p
}

func (env *Env) compile(key patternKey) *pattern {
	if env.patterns == nil || len(env.patterns) >= maxPatterns {
		env.patterns = make(map[patternKey]*pattern)
	}
	p := &pattern{patternKey: key}
	env.patterns[key] = p
	source, err := translateRegex(key.text, key.flags)
	if err == nil {
		p.re, err = regexp.Compile(source)
	}
	if err == nil {
		p.findNeedles(source)
	} else if beyondEngine(err) {
		// A valid pattern that quietly matched nothing would mislead.
		env.fail(fmt.Errorf("%w: regular expression %.80q: %w", ErrInvalid, key.text, err))
	}
	return p
}

func beyondEngine(err error) bool {
	if e, ok := errors.AsType[*syntax.Error](err); ok {
		return e.Code == syntax.ErrInvalidRepeatSize || e.Code == syntax.ErrLarge || e.Code == syntax.ErrNestingDepth
	}
	return errors.Is(err, errors.ErrUnsupported)
}

func (p *pattern) findNeedles(source string) {
	if tree, err := syntax.Parse(source, syntax.Perl); err == nil {
		p.needles = needlesOf(tree)
	}
}

func (p *pattern) matches(text string) bool {
	if matches, known := p.needles.decide(text); known {
		return matches
	}
	return p.re.MatchString(text)
}

// Matcher returns REGEX for one pattern and its flags, or nil if they have a fault.
func Matcher(text, flags string) func(string) bool {
	if p := new(Env).compile(patternKey{text, flags}); p.re != nil {
		return p.matches
	}
	return nil
}

func regex(env *Env, args []value.Value) value.Value {
	p := env.pattern(args[1], args[2:])
	if p == nil || !args[0].IsText() {
		return value.Value{}
	}
	return value.Bool(p.matches(args[0].Text()))
}

func replace(env *Env, args []value.Value) value.Value {
	p := env.pattern(args[1], args[3:])
	if p == nil || !args[0].IsText() || args[2].Kind() != value.KindString || p.matches("") {
		return value.Value{}
	}
	template, references, ok := p.template(args[2].Text())
	text := args[0].Text()
	if !ok {
		return value.Value{}
	}
	// Each match writes the template once, and each reference at most the whole text.
	size := len(text) * (1 + references)
	if env.MaxText > 0 && int64(size+len(text)*len(template)) > env.MaxText {
		p.re.ReplaceAllStringFunc(text, func(string) string {
			size += len(template)
			return ""
		})
	}
	if !env.fits(size) {
		return value.Value{}
	}
	return args[0].WithText(p.re.ReplaceAllString(text, template))
}

// template turns fn:replace's replacement string into that of package regexp.
func (p *pattern) template(replacement string) (template string, references int, ok bool) {
	if strings.Contains(p.flags, "q") {
		return strings.ReplaceAll(replacement, "$", "$$"), 0, true
	}
	var out []byte
	for rest := replacement; rest != ""; {
		switch {
		case strings.HasPrefix(rest, `\\`):
			out, rest = append(out, '\\'), rest[2:]
		case strings.HasPrefix(rest, `\$`):
			out, rest = append(out, "$$"...), rest[2:]
		case rest[0] == '$' && startsWithDigit(rest[1:]):
			group := int(rest[1] - '0')
			for rest = rest[2:]; startsWithDigit(rest) && group*10+int(rest[0]-'0') <= p.re.NumSubexp(); rest = rest[1:] {
				group = group*10 + int(rest[0]-'0')
			}
			out = fmt.Appendf(out, "${%d}", group)
			references++
		case rest[0] == '$' || rest[0] == '\\':
			return "", 0, false
		default:
			out, rest = append(out, rest[0]), rest[1:]
		}
	}
	return string(out), references, true
}

func startsWithDigit(text string) bool { return text != "" && text[0] >= '0' && text[0] <= '9' }
