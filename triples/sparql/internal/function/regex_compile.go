package function

import "regexp"

// Regexp compiles an XPath regular expression with its flags.
func Regexp(pattern, flags string) (*regexp.Regexp, error) {
	source, err := translateRegex(pattern, flags)
	if err != nil {
		return nil, err
	}
	return regexp.Compile(source)
}
